"""The profile of a section in one direction, as it lies and straightened (§1.4.7)."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.stock.resistance import curve_work
from tyaga.engine.track.section import Direction, Element, PlanCurve, Section
from tyaga.engine.values import Array, KeyedValue, Value


class ProfileElement(Value):
    first_source: int
    last_source: int
    """Rows of the section's profile, from 1; first_source is the lower in both directions."""
    length_m: float
    grade_permille: float
    curve_permille: float

    @property
    def total_permille(self) -> float:
        """Formula 91."""
        return self.grade_permille + self.curve_permille


class Profile(KeyedValue):
    elements: tuple[ProfileElement, ...]
    """In the order in which the train meets them."""

    def figures(self) -> Array:
        """Rows of the elements' lengths, grades and curves."""
        return np.array([(each.length_m, each.grade_permille, each.curve_permille) for each in self.elements]).T

    def mirrored(self) -> "Profile":
        """The other direction: grades change sign, curves still resist."""
        return Profile(
            elements=[{**vars(each), "grade_permille": 0.0 - each.grade_permille} for each in reversed(self.elements)]
        )


def _own_curve_work(element: Element, section: Section, edition: Edition) -> float:
    if not (element.curve_radius_m or element.curve_angle_deg):
        return 0.0
    length_m = element.curve_length_m or (None if element.curve_angle_deg else element.length_m)
    return curve_work(element.curve_radius_m, length_m, element.curve_angle_deg, edition, section.gauge_mm)


def curve_span_m(curve: PlanCurve) -> tuple[float, float]:
    """Where a curve begins and ends. One known only by its angle is a point."""
    length_m = curve.length_m or (curve.radius_m or 0.0) * math.radians(curve.angle_deg or 0.0)
    return curve.from_m, curve.from_m + length_m


def _curve_shares(curve: PlanCurve, bounds_m: Sequence[float]) -> Iterator[tuple[int, float]]:
    """The elements that a curve lies on, each with its share of the curve."""
    from_m, to_m = curve_span_m(curve)
    first = min(bisect_right(bounds_m, from_m), len(bounds_m) - 1) - 1
    if to_m == from_m:
        yield first, 1.0
        return
    for index in range(first, min(bisect_left(bounds_m, to_m), len(bounds_m) - 1)):
        yield index, (min(to_m, bounds_m[index + 1]) - max(from_m, bounds_m[index])) / (to_m - from_m)


@lru_cache(4)
def curve_works(section: Section, edition: Edition) -> list[float]:
    """Work against curves on each element, in kgf·m/t."""
    works = [_own_curve_work(element, section, edition) for element in section.elements]
    bounds_m = section.bounds_m()
    for curve in section.curves:
        work = curve_work(curve.radius_m, curve.length_m, curve.angle_deg, edition, section.gauge_mm)
        if curve.cant_mm is not None and curve.radius_m:
            # The part that depends on the speed is the run's to add.
            from_m, to_m = curve_span_m(curve)
            work = edition.resistance.cant.radius_factor_kgf_t * (to_m - from_m) / curve.radius_m
        for index, share in _curve_shares(curve, bounds_m):
            works[index] += share * work
    return works


@lru_cache(2)
def curves_by_radius(section: Section) -> dict[float, list[tuple[float, float]]]:
    """Where each curve with a known radius begins and ends. An element's covers the element."""

    def radius_m(given_m: float | None, length_m: float | None, angle_deg: float | None) -> float | None:
        return given_m or (length_m / math.radians(angle_deg) if length_m and angle_deg else None)

    found: dict[float, list[tuple[float, float]]] = {}
    for element, span_m in zip(section.elements, pairwise(section.bounds_m()), strict=True):
        if own_m := radius_m(element.curve_radius_m, element.curve_length_m, element.curve_angle_deg):
            found.setdefault(own_m, []).append(span_m)
    for curve in section.curves:
        if own_m := radius_m(curve.radius_m, curve.length_m, curve.angle_deg):
            found.setdefault(own_m, []).append(curve_span_m(curve))
    return found


def elements_at(bounds_m: Sequence[float], position_m: float) -> range:
    """The element that holds a position, or both when it is their boundary."""
    slack_m = 1e-6
    first = max(bisect_left(bounds_m, position_m - slack_m) - 1, 0)
    return range(first, min(bisect_right(bounds_m, position_m + slack_m), len(bounds_m) - 1))


def merge(section: Section, starts: Sequence[int], edition: Edition) -> Profile:
    """The forward profile in groups that begin at the given indices (formulas 86-88)."""
    works = curve_works(section, edition)
    merged = []
    for first, after in pairwise([*starts, len(section.elements)]):
        length_m, grade = section.elements[first].length_m, section.elements[first].grade_permille
        if after > first + 1:
            group = section.elements[first:after]
            length_m = math.fsum([element.length_m for element in group])
            grade = math.fsum([element.length_m * element.grade_permille for element in group]) / length_m
        merged.append(
            {
                "first_source": first + 1,
                "last_source": after,
                "length_m": length_m,
                "grade_permille": grade,
                "curve_permille": math.fsum(works[first:after]) / length_m,
            }
        )
    return Profile(elements=merged)


def _kept_apart(section: Section) -> set[int]:
    """Elements that are never merged: those of stations, the steepest climb and the steepest descent."""
    bounds_m = section.bounds_m()
    grades = [element.grade_permille for element in section.elements]
    steepest = {max(*grades, 0.0), min(*grades, 0.0)} - {0.0}
    at_stations = {index for station in section.stations for index in elements_at(bounds_m, station.position_m)}
    return at_stations | {index for index, grade in enumerate(grades) if grade in steepest}


def _fewest_groups(stretches: Sequence[tuple[float, float, bool]], tolerance: float) -> list[int]:
    """Where groups of (length, grade, kept apart) begin: the fewest that formula 84 allows, then the truest."""
    best = [(0, 0.0, 0)]  # for each prefix: its groups, their squared error, the start of the last group
    # For each stretch: the least and the most grade of a group that holds it, and its terms of the group's sums.
    terms = [
        (grade - tolerance / own_m, grade + tolerance / own_m, own_m, own_m * grade, own_m * grade**2, apart)
        for own_m, grade, apart in stretches
    ]
    for end in range(1, len(stretches) + 1):
        options = []
        length_m = rise = squares = 0.0
        low, high = -math.inf, math.inf
        for start in range(end - 1, -1, -1):
            least, most, own_m, own_rise, own_square, apart = terms[start]
            low, high = least if least > low else low, most if most < high else high
            # A group does not both climb and descend.
            if (apart and start < end - 1) or own_rise * rise < 0 or low > high + 1e-9:
                break
            length_m, rise, squares = length_m + own_m, rise + own_rise, squares + own_square
            if low - 1e-9 <= rise / length_m <= high + 1e-9:
                groups, error, _ = best[start]
                options.append((groups + 1, error + squares - rise**2 / length_m, start))
            if apart:
                break
        best.append(min(options))
    starts = [len(stretches)]
    while starts[-1]:
        starts.append(best[starts[-1]][2])
    return starts[:0:-1]


@lru_cache(4)
def actual_profile(section: Section, direction: Direction, edition: Edition) -> Profile:
    """Every element on its own, with its curves spread over it."""
    if direction == "back":
        return actual_profile(section, "forward", edition).mirrored()
    return merge(section, range(len(section.elements)), edition)


@lru_cache(4)
def actual_figures(section: Section, direction: Direction, edition: Edition) -> Array:
    """The `figures` of the actual profile, without the cost of making its elements."""
    if direction == "back":
        lengths_m, grades, curves = actual_figures(section, "forward", edition)[:, ::-1]
        return np.array([lengths_m, 0.0 - grades, curves])
    lengths_m, grades = [each.length_m for each in section.elements], [each.grade_permille for each in section.elements]
    return np.array([lengths_m, grades, np.divide(curve_works(section, edition), lengths_m)])


@lru_cache(4)
def straightened_profile(section: Section, direction: Direction, edition: Edition) -> Profile:
    """The fewest elements that §1.4.7 allows.

    Neighbouring rows of one grade are one element to formula 84: otherwise a profile written picket by picket
    would pass it whatever its grades.
    """
    if direction == "back":
        return straightened_profile(section, "forward", edition).mirrored()
    apart = _kept_apart(section)
    firsts: list[int] = []
    stretches: list[tuple[float, float, bool]] = []
    for index, element in enumerate(section.elements):
        if stretches and index not in apart and stretches[-1][1:] == (element.grade_permille, False):
            stretches[-1] = (stretches[-1][0] + element.length_m, element.grade_permille, False)
        else:
            firsts.append(index)
            stretches.append((element.length_m, element.grade_permille, index in apart))
    starts = _fewest_groups(stretches, edition.straightening.tolerance_m_permille)
    return merge(section, [firsts[start] for start in starts], edition)
