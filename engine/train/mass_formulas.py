"""The formulas for the mass of a consist (§1.4.2-1.4.5)."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.stock.consist import Consist, consist_length_m, wagon_counts, wagon_length_m
from tyaga.engine.values import Array, rounding

_Grade = TypeVar("_Grade", float, Array)


@dataclass(frozen=True)
class Rating:
    """The locomotives of a train at its design speed: what formula 76 needs."""

    speed_kmh: float
    force_kgf: float
    mass_t: float
    own_kgf_t: float
    """w′0."""
    consist_kgf_t: float
    """w″0."""
    pull_kgf: float = math.inf
    """The most that the couplers pass to the consist, with what pushers add (formula 83)."""
    pushers_t: float = 0.0


def steady_mass_t(rating: Rating, grade_permille: _Grade) -> _Grade:
    """Mass hauled at design speed up an endless grade (§1.4.2, formula 76)."""
    spare_kgf = rating.force_kgf - (rating.own_kgf_t + grade_permille) * rating.mass_t
    pull_kgf = rating.pull_kgf - (rating.own_kgf_t + grade_permille) * rating.pushers_t
    least = np.minimum if isinstance(grade_permille, np.ndarray) else min
    return least(spare_kgf, pull_kgf) / (rating.consist_kgf_t + grade_permille)


def steady_grade_permille(rating: Rating, mass_t: float) -> float:
    """The grade on which formula 76 gives this mass."""
    return min(
        (force_kgf - rating.own_kgf_t * own_t - rating.consist_kgf_t * mass_t) / (own_t + mass_t)
        for force_kgf, own_t in ((rating.force_kgf, rating.mass_t), (rating.pull_kgf, rating.pushers_t))
    )


def starting_mass_t(force_kgf: float, own_mass_t: float, starting_kgf_t: float, grade_permille: float) -> float | None:
    """Mass that starts from rest on a grade (§1.4.4, formula 79); None where any mass rolls away by itself."""
    drag_kgf_per_t = starting_kgf_t + grade_permille
    return force_kgf / drag_kgf_per_t - own_mass_t if drag_kgf_per_t > 1e-9 else None


def needed_siding_m(locomotives_m: float, consist: Consist, counts: tuple[int, ...], edition: Edition) -> float:
    """Length of a train with the margin for placing it (§1.4.5, formula 80)."""
    return consist_length_m(consist, counts, edition) + locomotives_m + edition.mass.siding_margin_m


def siding_mass_t(locomotives_m: float, consist: Consist, siding_m: float, edition: Edition) -> float:
    """The heaviest consist whose whole wagons fit a siding (§1.4.5, formulas 80, 81)."""
    room_m = siding_m - locomotives_m - edition.mass.siding_margin_m
    mass_t = room_m / sum(group.share * wagon_length_m(group, edition) / group.gross_t for group in consist.groups)
    # The consist's mass for each wagon of a group. The length only changes at multiples of these.
    steps_t = [group.gross_t / group.share for group in consist.groups]
    mass_t = max(rounding.down(mass_t, step_t) for step_t in steps_t)
    while (
        mass_t > 0 and needed_siding_m(locomotives_m, consist, wagon_counts(consist, mass_t), edition) > siding_m + 1e-6
    ):
        mass_t = max(rounding.down(mass_t - 1e-3, step_t) for step_t in steps_t)
    return max(mass_t, 0.0)
