"""Brakes as the run uses them (§1.3, §5.2.2). The rest of braking is in `tyaga.engine.braking`.

One frozen value describes the brakes of any train:

    brakes = train_brakes(edition, consist_wagons(consist, mass_t), [locomotive] * units, axles=axles)

With no wagons it is a light engine, or a multiple unit if the locomotive is one. The wagons settle the gauge, and
freight or passenger unless `kind` does; `control` is `pneumatic`, `electro-pneumatic` or `hand`. A train that the
norms do not cover raises `BrakeError`. Speeds and grades may be arrays:

    brakes.force_kgf_t(speeds)                     emergency force, the locomotive counted as on the level
    brakes.force_kgf_t(speeds, locomotive=True)    with its mass and brakes; False, without
    brakes.force_kgf_t(speeds, "service")          also "full-service", "step-1", "step-2", "step-3"
    brakes.counts_locomotive(grades)               §1.3.1
    brakes.ratio(), brakes.service_share, brakes.zeta
    brakes.steps                                   tables 6, 7: share, least_min and recharge_min of each step
    brakes.preparation_time_s(grades, force)
    brakes.unbraked                                series that count with their mass and no force, for lack of data

The functions below are the case of a freight consist whose locomotive is left out.
"""

from typing import Any

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.shoes import friction, total_force_kgf_t
from tyaga.engine.braking.train import (
    TrainBrakes,
    delay_s,
    freight_delay,
    preparation_distance_m,
    train_brakes,
    unit_brakes,
)
from tyaga.engine.braking.wagons import automatic_force, consist_wagons
from tyaga.engine.consist import Consist
from tyaga.engine.edition import Edition
from tyaga.engine.resistance import Speed

__all__ = [
    "BrakeError",
    "TrainBrakes",
    "brake_force",
    "brake_ratio",
    "consist_wagons",
    "friction",
    "preparation_distance_m",
    "preparation_time_s",
    "train_brakes",
    "unit_brakes",
]


def brake_ratio(consist: Consist, edition: Edition) -> float:
    """ϑ of the consist (§1.3.5, formula 64)."""
    return sum(automatic_force(each, edition).ratio for each in consist_wagons(consist, 1.0))


def brake_force(consist: Consist, speed_kmh: Speed, edition: Edition) -> Speed:
    """Specific force of emergency braking in kgf/t (§1.3.2, formula 55)."""
    parts = (automatic_force(each, edition) for each in consist_wagons(consist, 1.0))
    return total_force_kgf_t(parts, speed_kmh, edition)


def preparation_time_s(axles: int, grade_permille: Any, brake_kgf_t: Any, edition: Edition) -> Any:
    """Time before the brakes act (§1.3.6, formulas 68-70), with the brake force at the initial speed."""
    return delay_s(freight_delay(axles, edition), grade_permille, brake_kgf_t)
