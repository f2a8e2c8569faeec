"""The grades ahead of a train that begins to brake."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.braking.slopes import steep_descents
from tyaga.engine.edition import Edition
from tyaga.engine.profile import Profile
from tyaga.engine.values import Array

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
