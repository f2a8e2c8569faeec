"""Whole trips of a train on an alignment. Each is a single call."""

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.course import ZERO, lay_course, put_span
from tyaga.engine.kernel.driving import drive_after
from tyaga.engine.values import Array

# Columns of the outcomes of `from_and_to_rest`.
STATUS, END_M, FIRST_ROW, AFTER_ROW = range(4)


@allocating
def course_of(way: k.Way, at_rest: Array, first: int, last: int) -> k.Course:
    """Between two stations, for a train that is at rest at each station where `at_rest` is not 0.

    The train is a point at its middle: a limit holds from when the head enters until the tail leaves.
    """
    limits, placed, stations, half_m = way.limits, way.placed, way.stations, way.length_m / 2
    spans = np.empty((len(limits) + len(placed) + len(way.spans) + 2 * len(stations), 4))
    count, limit = ZERO, float(k.STRETCH_LIMIT)
    for row in range(len(limits)):
        count = put_span(spans, count, limits[row, 0] - half_m, limits[row, 1] + half_m, limit, limits[row, 2])
    for row in range(len(placed)):
        if placed[row, 1] >= stations[first, k.AXIS] and placed[row, 0] <= stations[last, k.AXIS]:
            count = put_span(spans, count, placed[row, 0], placed[row, 1], placed[row, 2], placed[row, 3])
    for row in range(len(way.spans)):
        count = put_span(spans, count, way.spans[row, 0], way.spans[row, 1], way.spans[row, 2], way.spans[row, 3])
    for row in range(len(stations)):
        if at_rest[row] and stations[row, k.SIDE_SPEED]:
            from_m, to_m = stations[row, k.ENTRY] - half_m, stations[row, k.EXIT] + half_m
            count = put_span(spans, count, from_m, to_m, limit, stations[row, k.SIDE_SPEED])
        if at_rest[row]:
            at_m, dwell_min = stations[row, k.AXIS], stations[row, k.DWELL] if row < last else 0.0
            count = put_span(spans, count, at_m, at_m, float(k.STRETCH_DWELL), dwell_min)
    marks_m = stations[first : last + 1, k.AXIS].copy()
    return lay_course(way.bounds_m, way.grades, way.drops_kmh, spans[:count], marks_m)


@allocating
def _passing_kmh(steps: Array, stations: Array) -> Array:
    speeds_kmh, row = np.empty(len(stations)), 0
    for station in range(len(stations)):
        while steps[row, k.POSITION] < stations[station, k.AXIS] and row + 1 < len(steps):
            row += 1
        speeds_kmh[station] = steps[row, k.SPEED]
    return speeds_kmh


@allocating
def from_and_to_rest(
    dynamics: k.Dynamics, way: k.Way, at_rest: Array, through: k.Driven, driving: k.Driving
) -> tuple[Array, Array]:
    """Each haul twice: from rest at its first station, and to rest at its last. The other is passed as by `through`.

    Returns a row of outcomes for each, and all their steps. Where the train is at rest anyway, there are no steps.
    """
    outcomes, resting = np.zeros((2 * len(at_rest) - 2, 4)), at_rest.copy()
    steps, count = np.empty((int(3 * way.bounds_m[-1] / driving.step_m), 12)), ZERO
    passing_kmh = _passing_kmh(through.steps, way.stations)
    for trip in range(len(outcomes)):
        haul, station = trip // 2, (trip + 1) // 2
        outcomes[trip, FIRST_ROW] = outcomes[trip, AFTER_ROW] = count
        if at_rest[station]:
            continue
        resting[station] = 1.0
        # A train that has started cannot pass the next station faster than one that ran through.
        entry_kmh = 0.0 if resting[haul] else passing_kmh[haul]
        own = k.Driving(entry_kmh, passing_kmh[haul + 1], driving.step_m, driving.coast_to_limits)
        status, made, end_m, _ = drive_after(dynamics, course_of(way, resting, haul, haul + 1), own, through)
        resting[station] = 0.0
        if count + len(made) > len(steps):
            roomier = np.empty((2 * (count + len(made)), 12))
            _copy(steps[:count], roomier, ZERO)
            steps = roomier
        count = _copy(made, steps, count)
        outcomes[trip, STATUS], outcomes[trip, END_M], outcomes[trip, AFTER_ROW] = status, end_m, count
    return outcomes, steps[:count]


@compiled
def _copy(rows: Array, into: Array, first: int) -> int:
    into = into[first:]
    for row in range(len(rows)):
        for column in range(12):
            into[row, column] = rows[row, column]
    return first + len(rows)
