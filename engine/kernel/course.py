"""Cutting a profile into stretches over which nothing changes."""

from typing import cast

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.values import Array

ZERO = cast(int, np.int64(0))
"""For a literal 0, numba would compile the function that takes it a second time."""


@compiled
def put_span(spans: Array, row: int, from_m: float, to_m: float, column: float, value: float) -> int:
    """Returns the next row."""
    spans[row, 0], spans[row, 1], spans[row, 2], spans[row, 3] = from_m, to_m, column, value
    return row + 1


@compiled
def _first_from(sorted_m: Array, count: int, position_m: float) -> int:
    """The first of so many positions that is not before the one given."""
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if sorted_m[middle] < position_m else (low, middle)
    return low


@compiled
def _add_cuts(cuts_m: Array, count: int, more_m: Array, from_m: float, to_m: float) -> int:
    """Keeps the first `count` cuts in order, and returns how many there are now."""
    for cut_m in more_m:
        if from_m <= cut_m <= to_m:
            at = count
            while at > 0 and cuts_m[at - 1] > cut_m:
                cuts_m[at] = cuts_m[at - 1]
                at -= 1
            cuts_m[at] = cut_m
            count += 1
    return count


@allocating
def _cuts_m(bounds_m: Array, spans: Array, marks_m: Array) -> Array:
    """Distinct and in order. The few of the spans and marks are sorted, and then merged with the many bounds."""
    few_m, count = np.empty(2 * len(spans) + len(marks_m)), 0
    for row in range(len(spans)):
        count = _add_cuts(few_m, count, spans[row, :2], marks_m[0], marks_m[-1])
    count = _add_cuts(few_m, count, marks_m, marks_m[0], marks_m[-1])
    cuts_m, made, bound = np.empty(len(bounds_m) + count + 1), 1, _first_from(bounds_m, len(bounds_m), marks_m[0])
    cuts_m[0] = marks_m[0]
    for cut_m in few_m[:count]:
        while bound < len(bounds_m) and bounds_m[bound] < cut_m:
            cuts_m[made] = bounds_m[bound]
            made += bounds_m[bound] > cuts_m[made - 1]
            bound += 1
        cuts_m[made] = cut_m
        made += cut_m > cuts_m[made - 1]
    return cuts_m[:made]


@allocating
def lay_course(bounds_m: Array, grades: Array, drops_kmh: Array, spans: Array, marks_m: Array) -> k.Course:
    """The course from the first mark to the last, cut at every element, span and mark.

    A span is a row of from, to, a column of the stretches, and its value there. Of overlapping limits or grips
    the lowest holds. A brake test or a dwell is a point: its from and to are the same.
    """
    cuts_m = _cuts_m(bounds_m, spans, marks_m)
    starts_m, count = cuts_m[:-1], len(cuts_m)
    stretches = np.zeros((len(starts_m), k.STRETCH_COLUMNS))
    element = 0
    for index in range(len(starts_m)):
        while element < len(grades) - 1 and bounds_m[element + 1] <= starts_m[index]:
            element += 1
        stretches[index, k.STRETCH_GRADE], stretches[index, k.STRETCH_DROP] = grades[element], drops_kmh[element]
        stretches[index, k.STRETCH_LIMIT], stretches[index, k.STRETCH_GRIP] = np.inf, 1.0
        stretches[index, k.STRETCH_DWELL] = -1.0
    for row in range(len(spans)):
        from_m, column, value = spans[row, 0], int(spans[row, 2]), spans[row, 3]
        first = after = _first_from(cuts_m, count - 1, from_m)
        while after < count - 1 and cuts_m[after] < spans[row, 1]:
            after += 1
        if column == k.STRETCH_DWELL and marks_m[0] < from_m <= marks_m[-1]:
            first -= 1
        elif column == k.STRETCH_TEST and marks_m[0] <= from_m < marks_m[-1]:
            after += 1
        lowest = column in (k.STRETCH_LIMIT, k.STRETCH_GRIP)
        for index in range(first, after):
            stretches[index, column] = min(stretches[index, column], value) if lowest else value
    return k.Course(cuts_m, stretches)
