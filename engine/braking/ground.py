"""The grades ahead of a train that begins to brake: which descents are steep, and which one rules a haul."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.edition import Edition
from tyaga.engine.kernel.descent_search import next_descent
from tyaga.engine.track.profile import Profile
from tyaga.engine.values import Array


def steep_descents(bounds_m: Sequence[float], grades: Sequence[float], edition: Edition) -> list[tuple[int, int]]:
    """Those that have the longer braking distance, each by its first element and the one after its last.

    A descent is steep by its mean grade, to the precision of §1.1.2. One shorter than the braking distance must
    fall as far as a steep one does over that distance.
    """
    norm = edition.brakes.distance
    least, found, end = norm.steep_over_permille + edition.rounding.grade_permille / 2, [], 0
    while end < len(grades):
        first, end = next_descent(bounds_m, grades, end, len(grades), least, norm.gentle_m, 0.0, math.inf)
        if sum([-grades[at] * (bounds_m[at + 1] - bounds_m[at]) for at in range(first, end)]) > least * norm.gentle_m:
            found.append((first, end))
    return found


def steepest_means(bounds_m: Array, grades: Array, marks_m: Array, span_m: float) -> Array:
    """Between each two marks, the lowest mean grade of a stretch of `span_m` that has its middle there."""
    heights = np.concatenate(([0.0], (grades * np.diff(bounds_m)).cumsum()))
    half_m = min(span_m, bounds_m[-1] - bounds_m[0]) / 2
    middles_m = np.sort(np.concatenate((marks_m, bounds_m - half_m, bounds_m + half_m)))
    inside_m = middles_m.clip(bounds_m[0] + half_m, bounds_m[-1] - half_m)
    rises = np.interp(inside_m + half_m, bounds_m, heights) - np.interp(inside_m - half_m, bounds_m, heights)
    rows = middles_m.searchsorted(marks_m)
    return np.asarray(np.minimum(np.minimum.reduceat(rises, rows)[:-1], rises[rows[1:]]) / (2 * half_m))


def ruling_descents(bounds_m: Array, bare_grades: Array, stations_m: Array, edition: Edition) -> Array:
    """Of each haul, as a magnitude: its steepest mean grade over the braking distance of a steep descent.

    Curves are left out, so that a tighter one never permits more.
    """
    step = edition.rounding.grade_permille
    means = steepest_means(bounds_m, bare_grades, stations_m, edition.brakes.distance.steep_m)
    return (np.floor(np.maximum(-means, 0.0) / step + 0.5) * step).round(9)


_SPREAD_STEP_M = 25.0
_ENDLESS_M = 1e5


@dataclass(frozen=True)
class Ground:
    """Distances run from where the braking begins. Grades have their curves in them."""

    bounds_m: tuple[float, ...]
    grades: tuple[float, ...]

    @classmethod
    def even(cls, grade_permille: float) -> "Ground":
        """One endless grade."""
        return cls((0.0, math.inf), (grade_permille,))

    @classmethod
    def ahead(cls, profile: Profile, from_m: float, train_length_m: float = 0.0) -> "Ground":
        """From a distance along a profile, for a point, or for the middle of a train spread over its length."""
        bounds_m = tuple(accumulate((element.length_m for element in profile.elements), initial=-from_m))
        point = cls(bounds_m, tuple(element.total_permille for element in profile.elements))
        if not train_length_m:
            return point
        pieces = max(math.ceil(point.end_m / _SPREAD_STEP_M), 1)
        marks_m = tuple(point.end_m * index / pieces for index in range(pieces + 1))
        sums_m = (one_m + other_m for one_m, other_m in pairwise(marks_m))
        return cls(marks_m, tuple(point.mean((m - train_length_m) / 2, (m + train_length_m) / 2) for m in sums_m))

    @property
    def end_m(self) -> float:
        return self.bounds_m[-1]

    def _index(self, at_m: float) -> int:
        return min(max(bisect_right(self.bounds_m, at_m) - 1, 0), len(self.grades) - 1)

    def piece(self, at_m: float) -> tuple[float, float]:
        """The grade just past a distance, and where it ends."""
        index = self._index(at_m)
        return self.grades[index], self.bounds_m[index + 1]

    def mean(self, from_m: float, to_m: float) -> float:
        """Over as much of the stretch as is known."""
        first, last = self._index(from_m), self._index(to_m)
        if first == last:
            return self.grades[first]
        spans_m = [min(self.bounds_m[at + 1], to_m) - max(self.bounds_m[at], from_m) for at in range(first, last + 1)]
        return sum(span_m * self.grades[at] for at, span_m in enumerate(spans_m, first)) / sum(spans_m)

    def continued(self, span_m: float) -> "Ground":
        """Past its end the mean grade of its last `span_m` goes on. No climb is counted on there."""
        grade = min(self.mean(self.end_m - span_m, self.end_m), 0.0)
        return Ground((*self.bounds_m, math.inf), (*self.grades, grade))

    def for_kernel(self, edition: Edition) -> Array:
        """An endless ground, in the rows that `kernel.stopping` reads."""
        rows = np.zeros((4, len(self.grades) + 1))
        rows[k.AHEAD_BOUND], rows[k.AHEAD_GRADE, :-1] = self.bounds_m, self.grades
        rows[k.AHEAD_BOUND, -1] = self.bounds_m[-2] + _ENDLESS_M
        lengths_m, steep = np.diff(rows[k.AHEAD_BOUND]), np.zeros(len(self.grades))
        for first, after in steep_descents(self.bounds_m, self.grades, edition):
            steep[first:after] = 1.0
        rows[k.AHEAD_HEIGHT, 1:] = (lengths_m * rows[k.AHEAD_GRADE, :-1]).cumsum()
        rows[k.AHEAD_STEEP, 1:] = (lengths_m * steep).cumsum()
        return rows
