"""What the norms of braking ask of a profile: which descents are steep, and which one rules a haul."""

import math
from collections.abc import Sequence

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.kernel.falls import next_descent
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
