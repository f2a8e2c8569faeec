"""What the descents of a profile ask of the driver (§1.4.8, §6.3.2). They are told on the profile as a whole.

A harmful descent is one that is steeper, on the mean, than the train's resistance. Over a sag in it the train coasts,
as what follows gives the speed back. A long descent is a part of one that table 13 covers.
"""

import math
from typing import NamedTuple

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel import descent_search
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.course import ZERO, put_span
from tyaga.engine.kernel.forces import read
from tyaga.engine.values import Array

_next_descent = compiled(descent_search.next_descent)
_SPARE = 1.02
"""On the depth of a sag, so that a coasting train does not just touch the speed at which it would pull."""


class _Coasting(NamedTuple):
    drag: float
    scale: float
    """The u that 1 kgf/t takes over a metre."""
    top_kmh: float
    deepest_u: float


@compiled
def _drop_kmh(table: Array, descent: float) -> float:
    for at in range(1, table.shape[1]):
        if descent < table[0, at]:
            part = max(descent - table[0, at - 1], 0.0) / (table[0, at] - table[0, at - 1])
            return float(table[1, at - 1] + part * (table[1, at] - table[1, at - 1]))
    return float(table[1, -1])


@compiled
def _foot(bounds_m: Array, grades: Array, end: int, least_permille: float, gap_m: float, drag: float) -> int:
    """A last steep piece just past a long descent belongs to it, if a coasting train has to brake there again."""
    foot, gained = end, 0.0
    for at in range(end, len(grades)):
        if bounds_m[at + 1] - bounds_m[end] > gap_m:
            break
        gained -= (grades[at] + drag) * (bounds_m[at + 1] - bounds_m[at])
        if gained > 0 and -grades[at] > least_permille:
            foot, gained = at + 1, 0.0
    return foot


@compiled
def _long_descents(rule: k.Descending, bounds_m: Array, grades: Array, drag: float, sag: float, spans: Array) -> int:
    """Fills in a span for each: of cycles, or of Δv by its mean grade. Returns their number."""
    count = end = ZERO
    least, steepest = max(rule.drops_kmh[0, 0] - rule.noise_permille, drag), rule.steepest_permille
    while end < len(grades):
        first, end = _next_descent(bounds_m, grades, end, len(grades), least, rule.gap_m, drag, sag)
        length_m, fall = bounds_m[end] - bounds_m[first], 0.0
        if length_m < rule.shortest_m:
            continue
        for at in range(first, end):
            fall -= grades[at] * (bounds_m[at + 1] - bounds_m[at])
        end = _foot(bounds_m, grades, end, least, rule.gap_m, drag)
        if length_m > rule.longest_m + 1e-6:
            count = put_span(spans, count, bounds_m[first], bounds_m[end], float(k.STRETCH_CYCLES), 1.0)
            continue
        drop_kmh, foot = _drop_kmh(rule.drops_kmh, fall / length_m), first
        count = put_span(spans, count, bounds_m[first], bounds_m[end], float(k.STRETCH_DROP), drop_kmh)
        while foot < end:
            top, foot = _next_descent(
                bounds_m, grades, foot, end, steepest + rule.noise_permille, rule.gap_m, drag, sag
            )
            if bounds_m[foot] - bounds_m[top] >= rule.shortest_m:
                count = put_span(spans, count, bounds_m[top], bounds_m[foot], float(k.STRETCH_CYCLES), 1.0)
                count = put_span(spans, count, bounds_m[top], bounds_m[foot], float(k.STRETCH_DROP), 0.0)
    return count


@compiled
def _sags(
    bounds_m: Array, grades: Array, drops_kmh: Array, kept: Array, train: _Coasting, spans: Array, count: int
) -> int:
    """Adds a span for each sag of one harmful descent: from where a coasting train falls behind the speed that it
    is to keep, until it has caught up. That speed is not chased where it rises, by the brakes or by Δv.
    """
    at, row, position_m = 0, 0, bounds_m[0]
    from_m, lacking, most, before_u = position_m, 0.0, 0.0, math.inf
    while at < len(grades):
        while kept[row, k.KEPT_TO] <= position_m and row + 1 < len(kept):
            row += 1
        to_m = min(kept[row, k.KEPT_TO], bounds_m[at + 1]) if row + 1 < len(kept) else bounds_m[at + 1]
        own_u = max(min(kept[row, k.KEPT_SPEED], train.top_kmh) - drops_kmh[at], 0.0) ** 2
        lacking = min(max(lacking + own_u - before_u, 0.0), max(lacking, train.deepest_u))
        from_m, most = from_m if most > 0 else position_m, max(most, lacking)
        loss = train.scale * (grades[at] + train.drag)
        if most > 0 and lacking + loss * (to_m - position_m) < 0:
            caught_m = position_m - lacking / loss
            count, most = put_span(spans, count, from_m, caught_m, float(k.STRETCH_SAG), _SPARE * most), 0.0
        lacking = max(lacking + loss * (to_m - position_m), 0.0)
        position_m, before_u, most = to_m, own_u, max(most, lacking)
        at += to_m == bounds_m[at + 1]
    return put_span(spans, count, from_m, position_m, float(k.STRETCH_SAG), _SPARE * most) if most > 0 else count


@allocating
def lay_descents(
    dynamics: k.Dynamics,
    rule: k.Descending,
    elements_m: Array,
    element_grades: Array,
    bounds_m: Array,
    grades: Array,
    kept: Array,
    top_kmh: float,
) -> tuple[Array, Array]:
    """Δv between each two of bounds_m, and the spans of `Way.placed`.

    Long descents are told by the elements of the profile, and sags by the grades that the train feels. Neither
    depends on the line's limits or on stops, so those cannot change how the train is driven elsewhere.
    """
    spans, speed_kmh = np.empty((3 * len(element_grades) + len(grades) + 3 * len(kept), 4)), 0.0
    for row in range(len(kept)):
        speed_kmh = max(speed_kmh, min(kept[row, k.KEPT_SPEED], top_kmh))
    drag, scale = read(dynamics.forces, ZERO, k.COASTING_RESISTANCE, speed_kmh), dynamics.zeta / 500
    deepest_u = speed_kmh**2 * (1 - (1 - rule.sag_share) ** 2)

    found = _long_descents(rule, elements_m, element_grades, drag, deepest_u / scale, spans)
    drops_kmh, count, end = np.zeros(len(grades)), ZERO, ZERO
    for row in range(found):
        from_m, to_m, column, value = spans[row, 0], spans[row, 1], spans[row, 2], spans[row, 3]
        if column == k.STRETCH_CYCLES:
            count = put_span(spans, count, from_m, to_m, column, value)
            continue
        for at in range(len(grades)):
            if from_m < (bounds_m[at] + bounds_m[at + 1]) / 2 < to_m:
                drops_kmh[at] = value
    while end < len(grades):
        first, end = _next_descent(bounds_m, grades, end, len(grades), drag, rule.gap_m, drag, deepest_u / scale)
        if first < end:
            train = _Coasting(drag, scale, top_kmh, deepest_u)
            count = _sags(bounds_m[first : end + 1], grades[first:end], drops_kmh[first:end], kept, train, spans, count)
    for row in range(len(kept)):
        if kept[row, k.KEPT_SPEED] < top_kmh:
            from_m, to_m = kept[row, k.KEPT_FROM], kept[row, k.KEPT_TO]
            count = put_span(spans, count, from_m, to_m, float(k.STRETCH_LIMIT), kept[row, k.KEPT_SPEED])
    return drops_kmh, spans[:count]


@allocating
def held_by_brakes(steps: Array, course: k.Course, kept: Array, top_kmh: float) -> Array:
    """For each cause: the metres over which its speeds held a train back, and the row of the lowest of them."""
    held, row, counted = np.zeros((len(k.CAUSES), 2)), 0, -1
    for at in range(1, len(steps)):
        while kept[row, k.KEPT_TO] < steps[at, k.POSITION] and row + 1 < len(kept):
            row += 1
        speed_kmh, cause = kept[row, k.KEPT_SPEED], int(kept[row, k.KEPT_CAUSE])
        if row == counted or not steps[at, k.LIMIT] == speed_kmh < top_kmh:
            continue
        stretch = course.stretches[int(steps[at, k.STRETCH])]
        least_u = (speed_kmh - stretch[k.STRETCH_DROP]) ** 2 - stretch[k.STRETCH_SAG]
        if steps[at, k.SPEED] > math.sqrt(max(least_u, 0.0)) - 0.01 or stretch[k.STRETCH_CYCLES] > 0:
            if held[cause, 0] == 0 or speed_kmh < kept[int(held[cause, 1]), k.KEPT_SPEED]:
                held[cause, 1] = row
            from_m = max(kept[row, k.KEPT_FROM], steps[0, k.POSITION])
            held[cause, 0] += min(kept[row, k.KEPT_TO], steps[-1, k.POSITION]) - from_m
            counted = row
    return held
