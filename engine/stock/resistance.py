"""Specific resistance to motion in kgf/t (§1.2)."""

from typing import Any, TypeVar

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.edition.stock import BROAD_GAUGE_MM, Gauge, Track
from tyaga.engine.edition.tabular import Polynomial
from tyaga.engine.stock.consist import Consist, WagonGroup, axle_load_t
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values import NEWTONS_PER_KGF, Array

Speed = TypeVar("Speed", float, Array)


def _at(polynomial: Polynomial, speed_kmh: Any, edition: Edition) -> Any:
    held_kmh = np.maximum(speed_kmh, edition.resistance.hold_below_kmh)
    return sum(coefficient * held_kmh**power for power, coefficient in enumerate(polynomial))


def locomotive_resistance(
    speed_kmh: Speed, track: Track, edition: Edition, *, powered: bool = True, of: Locomotive | None = None
) -> Speed:
    """w′0 under power, wx without it (§1.2.3, §1.2.4, §5.1.4). For no series in particular, formulas 13-16."""
    named = edition.resistance.formulas[of.resistance] if of and of.resistance else edition.resistance.locomotive
    tracks = (of and of.own_resistance) or named
    formulas = getattr(tracks, track) or tracks.jointed
    resistance: Speed = _at(formulas.powered_kgf_t if powered else formulas.coasting_kgf_t, speed_kmh, edition)
    if of and (unit := of.formation):
        resistance += _at(formulas.per_car_kgf_t, speed_kmh, edition) / unit.cars
        if not powered:
            resistance += _at(formulas.transmission_kgf_t, speed_kmh, edition) * unit.motor_cars / unit.cars
    return resistance


def wagon_resistance(group: WagonGroup, speed_kmh: Speed, track: Track, edition: Edition) -> Speed:
    """w″0 of one kind of wagon (§1.2.1, §1.2.2, formulas 1-12; §5.1.4, formulas 138-147)."""
    load_t = axle_load_t(group, edition)
    kind = edition.wagons[edition.wagons[group.wagon].like or group.wagon]
    formulas: Any = getattr(kind, track) or kind.jointed
    formula = formulas.loaded if load_t > edition.resistance.empty_axle_t else formulas.empty or formulas.loaded
    resistance: Speed = _at(formula.base_kgf_t, speed_kmh, edition) + _at(formula.axle_kgf, speed_kmh, edition) / load_t
    return resistance


def consist_resistance(consist: Consist, speed_kmh: Speed, track: Track, edition: Edition) -> Speed:
    """w″0 of a consist: the mean of its groups by mass."""
    total: Any = sum(group.share * wagon_resistance(group, speed_kmh, track, edition) for group in consist.groups)
    resistance: Speed = total
    return resistance


def starting_resistance(consist: Consist, edition: Edition) -> float:
    """Resistance of a consist to starting on the level (§1.2.5, formulas 39, 40)."""
    total = 0.0
    for group in consist.groups:
        formula = getattr(edition.resistance.starting, edition.wagons[group.wagon].bearings)
        total += group.share * formula.axle_kgf / (axle_load_t(group, edition) + formula.offset_t)
    return total


def generator_resistance(consist: Consist, speed_kmh: Speed, edition: Edition) -> Speed:
    """What the axle generators of passenger coaches add (§1.2.9, formulas 52, 53)."""
    norms = edition.resistance.generators
    powers_kw = {
        "none": 0.0,
        "service": norms.service_kw,
        "air-conditioning": norms.service_kw + norms.air_conditioning_kw,
    }
    total = 0.0
    for group in consist.groups:
        kind = edition.wagons[group.wagon]
        usual = "service" if kind.service == "passenger" and kind.gauge_mm == BROAD_GAUGE_MM else "none"
        total += group.share * norms.factor_kgf * powers_kw[group.generator or usual] / axle_load_t(group, edition)
    resistance: Speed = (speed_kmh >= norms.from_kmh) * total / np.maximum(speed_kmh, norms.from_kmh)
    return resistance


def curve_work(
    radius_m: float | None,
    length_m: float | None,
    angle_deg: float | None,
    edition: Edition,
    gauge_mm: Gauge = BROAD_GAUGE_MM,
) -> float:
    """Work against one curve in kgf·m/t: the term under the sum of formulas 87 and 88, or 148-151."""
    norms = edition.resistance.curve if gauge_mm == BROAD_GAUGE_MM else getattr(edition.resistance, f"curve_{gauge_mm}")
    if radius_m and length_m:
        return float(norms.radius_factor_kgf_t * length_m / radius_m)
    return float(norms.angle_factor_kgf_t * (angle_deg or 0.0))


def cant_resistance(radius_m: float, cant_mm: float, edition: Edition) -> tuple[float, float]:
    """1.5·|τ| of formulas 46 and 50 as a·|v² − v0²|: returns a, and the square of the balanced speed v0.

    The Rules print τ with its sign, by which too much cant would pull the train along.
    """
    norms, kmh_squared = edition.resistance.cant, 3.6**2
    balanced_u = kmh_squared * radius_m * cant_mm / norms.wheel_spacing_mm * NEWTONS_PER_KGF
    return norms.acceleration_factor_kgf_t / (kmh_squared * radius_m), balanced_u
