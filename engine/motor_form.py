"""A locomotive stripped to its motor's curves, so that it can be built again with another gearing."""

from tyaga.engine.curve import Curve, tidy
from tyaga.engine.drive import Drive
from tyaga.engine.locomotive import Locomotive, MissingDataError, Supply
from tyaga.engine.messages import _


def _speeds(supply: Supply, position: str, field: int) -> Curve | None:
    """v(I), read back from a notch."""
    for notch in supply.notches.values():
        if (notch.position, notch.field) == (position, field) and notch.motor_current_a:
            return Curve(
                points=tidy(sorted((amperes, speed) for speed, amperes in notch.motor_current_a.points)),
                provenance="derived",
                source="По силе тяги ходовой позиции и электротяговой характеристике двигателя",
            )
    return None


def _drive(supply: Supply, *, by_adhesion: bool) -> Drive:
    """With every speed that the notches give, and with the starting current where adhesion sets no limit."""
    if (drive := supply.drive) is None:
        raise MissingDataError(_("has no curves of its motor"))
    *lower, top = drive.positions
    fields = {
        name: stage.replace(speed_kmh=stage.speed_kmh or _speeds(supply, top, field))
        for field, (name, stage) in enumerate(drive.fields.items())
    }
    positions = {
        name: each.replace(speed_kmh=each.speed_kmh or _speeds(supply, name, 0)) if name in lower else each
        for name, each in drive.positions.items()
    }
    limit_a = drive.current_limit_a
    if limit_a is None and not by_adhesion and supply.motor_current_a:
        limit_a = round(supply.motor_current_a(0))
    return drive.replace(fields=fields, positions=positions, current_limit_a=limit_a)


def motor_form(locomotive: Locomotive) -> Locomotive:
    """Without all that the gearing changes: forces, currents, the design point and electric braking."""
    by_adhesion = locomotive.adhesion is not None
    return locomotive.replace(
        **dict(Supply(drive=_drive(locomotive, by_adhesion=by_adhesion))),
        on_ac=locomotive.on_ac and Supply(drive=_drive(locomotive.on_ac, by_adhesion=by_adhesion)),
        design_speed_kmh=None,
        design_force_kgf=None,
        design_derived=False,
        starting_force_kgf=None,
        electric_brake=None,
    )
