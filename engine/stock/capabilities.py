"""What can be computed for a locomotive, and on how good a source."""

from dataclasses import dataclass

from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.curve import Curve, Provenance

_FROM_WEAKEST: tuple[Provenance, ...] = ("derived", "user", "secondary", "corrected", "printed")


@dataclass(frozen=True)
class Abilities:
    """For each result, the weakest provenance among the data that it needs. None if some of them are missing."""

    mass: Provenance | None
    """Formula 76, and the checks of starting and length."""
    run: Provenance | None
    consumption: Provenance | None
    heating: Provenance | None
    notches: Provenance | None
    electric_brake: Provenance | None


def _weakest(*curves: Curve | None) -> Provenance | None:
    found = [curve.provenance for curve in curves if curve]
    return min(found, key=_FROM_WEAKEST.index) if found and len(found) == len(curves) else None


def abilities(locomotive: Locomotive, *, builtin: bool) -> Abilities:
    """The ratings of the catalogue are printed ones; those of any other locomotive are the user's."""
    force, motor, brake = locomotive.force_kgf, locomotive.motor, locomotive.electric_brake
    rated = locomotive.design_speed_kmh and locomotive.starting_force_kgf and not locomotive.formation
    rate, standing = (
        (locomotive.fuel_kg_min, locomotive.idle_fuel_kg_min)
        if locomotive.traction == "diesel"
        else (locomotive.line_current_a, locomotive.auxiliary_kwh_min)
    )
    thermal = (motor.steady_overheat_c, motor.time_constant_min) if motor else (None,)
    return Abilities(
        mass=None if not rated else "derived" if locomotive.design_derived else "printed" if builtin else "user",
        run=_weakest(force),
        consumption=None if standing is None else _weakest(force, rate),
        heating=_weakest(force, locomotive.motor_current_a, *thermal),
        notches=_weakest(*(notch.force_kgf for notch in locomotive.notches.values())),
        electric_brake=brake.force_kgf.provenance if brake else None,
    )
