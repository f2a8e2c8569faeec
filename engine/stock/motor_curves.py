"""A locomotive's force from its motor's v(I) and F(I) (§2.1.1; steps 1 and 2 of the course project guide).

A locomotive can also be stripped back to those curves, to be built again with another gearing.
"""

from functools import partial

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.language.messages import _
from tyaga.engine.stock.adhesion import adhesion_force_kgf
from tyaga.engine.stock.locomotive import Locomotive, MissingDataError, Notch, Supply
from tyaga.engine.stock.motors import Drive, FieldStage, Position
from tyaga.engine.stock.notches import exit_speed_kmh, ladder
from tyaga.engine.values import Array
from tyaga.engine.values.curve import Curve, tidy

NOTCH_ERROR_PCT = 21.0
ENVELOPE_ERROR_PCT = 6.0
"""The worst errors against printed curves, which the tests measure."""

_LIMIT_SPEEDS_KMH = (0, 2.5, 5, 10, 15, *range(20, 400, 10))


def gearing_factor(drive: Drive, gear_ratio: float | None, wheel_mm: float | None) -> float:
    """How many times the force grows, and the speed falls, with another gear ratio and wheel."""
    by_gear = gear_ratio / drive.gear_ratio if gear_ratio and drive.gear_ratio else 1.0
    return by_gear * (drive.wheel_mm / wheel_mm if wheel_mm and drive.wheel_mm else 1.0)


def regeared(drive: Drive, gear_ratio: float | None, wheel_mm: float | None) -> Drive:
    """At the same current a motor keeps its torque and its revolutions."""
    factor = gearing_factor(drive, gear_ratio, wheel_mm)

    def slower(speeds: Curve | None) -> Curve | None:
        return speeds and speeds.scaled(1 / factor).replace(provenance="derived")

    return drive.replace(
        gear_ratio=gear_ratio or drive.gear_ratio,
        wheel_mm=wheel_mm or drive.wheel_mm,
        fields={
            name: FieldStage(
                force_kgf=stage.force_kgf.scaled(factor).replace(provenance="derived"),
                speed_kmh=slower(stage.speed_kmh),
            )
            for name, stage in drive.fields.items()
        },
        positions={name: each.replace(speed_kmh=slower(each.speed_kmh)) for name, each in drive.positions.items()},
    )


def _speeds(stage: FieldStage, position: Position, *, top: bool) -> Curve | None:
    if top:
        return stage.speed_kmh
    if position.speed_kmh or not (stage.speed_kmh and position.voltage_share):
        return position.speed_kmh
    return stage.speed_kmh.scaled(position.voltage_share)


def motor_notches(drive: Drive) -> dict[str, Notch]:
    """Each position at full field, and the last at every field. One whose speeds are not known is left out."""
    notches = {}
    for number, (position_name, position) in enumerate(drive.positions.items(), 1):
        top = number == len(drive.positions)
        for field, (field_name, stage) in enumerate(list(drive.fields.items())[: None if top else 1]):
            speeds, forces = _speeds(stage, position, top=top), stage.force_kgf
            if speeds is None:
                continue
            low_a, high_a = max(speeds.first, forces.first), min(speeds.last, forces.last)
            currents = sorted({each for each, _ in (*speeds.points, *forces.points) if low_a <= each <= high_a})[::-1]
            if len(currents) < 2:
                continue
            curve = partial(Curve, provenance="derived", interpolation="hyperbolic", error_pct=NOTCH_ERROR_PCT)
            notches[f"{position_name}-{field_name}"] = Notch(
                position=position_name,
                field=field,
                force_kgf=curve(
                    points=tidy((speeds(each), drive.motors * forces(each)) for each in currents),
                    source="Сила тяги двигателя, умноженная на число двигателей, при скорости для того же тока",
                ),
                motor_current_a=curve(
                    points=tidy((speeds(each), each) for each in currents), source="Скоростная характеристика двигателя"
                ),
            )
    return notches


def motor_envelope(locomotive: Locomotive, drive: Drive, edition: Edition) -> Curve | None:
    """The force of full power: along the limit of adhesion or current, then along the last notch in use.

    Between the stages of field weakening it keeps to the limit, the mean of the force's jumps, as the Rules' curves
    do. None if nothing limits the start.
    """
    stages, steps = list(drive.fields.values()), list(ladder(locomotive).values())
    if not steps or (locomotive.adhesion is None and drive.current_limit_a is None):
        return None

    def limit_kgf(field: int, speeds_kmh: Array) -> Array:
        forces = stages[field].force_kgf
        by_current = drive.motors * forces(drive.current_limit_a or forces.last)
        return np.minimum(adhesion_force_kgf(locomotive, speeds_kmh, edition), by_current)

    exits = [
        exit_speed_kmh(notch.force_kgf, partial(limit_kgf, notch.field))
        for notch in steps
        if notch.position == steps[-1].position
    ]
    speeds = np.array([each for each in _LIMIT_SPEEDS_KMH if each < exits[0]], dtype=float)
    points = list(zip(speeds, limit_kgf(0, speeds), strict=True))
    for speed_kmh, notch in zip(exits, steps[-len(exits) :], strict=True):
        if not points or speed_kmh > points[-1][0]:
            points.append((speed_kmh, notch.force_kgf(speed_kmh)))
    points += [point for point in steps[-1].force_kgf.points if point[0] > points[-1][0]]
    curve = Curve(
        points=tidy(points),
        provenance="derived",
        source="По характеристикам двигателя, с ограничением по сцеплению и току",
        error_pct=ENVELOPE_ERROR_PCT,
        interpolation="hyperbolic",
    )
    return curve.up_to(locomotive.top_speed_kmh)


def adhesion_design_point(locomotive: Locomotive) -> tuple[float, float] | None:
    """Where the limit meets the full field at full voltage: point В of the guide."""
    full = [notch for notch in ladder(locomotive).values() if notch.field == 0]
    if not full or locomotive.force_kgf is None:
        return None
    speed_kmh = round(exit_speed_kmh(full[-1].force_kgf, locomotive.force_kgf.at), 1)
    return (speed_kmh, round(locomotive.force_kgf(speed_kmh))) if speed_kmh <= locomotive.top_speed_kmh else None


def _speeds_of_notch(supply: Supply, position: str, field: int) -> Curve | None:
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
        name: stage.replace(speed_kmh=stage.speed_kmh or _speeds_of_notch(supply, top, field))
        for field, (name, stage) in enumerate(drive.fields.items())
    }
    positions = {
        name: each.replace(speed_kmh=each.speed_kmh or _speeds_of_notch(supply, name, 0)) if name in lower else each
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
