"""What the steps of a run come to: the figures of its parts, where it is slow, and the points that a trace keeps."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.values import Array

# Columns of `parts_of_trip`, after the change in each column of the steps.
STANDING_MIN, PEAK_C, PEAK_M, END_C, METERED = range(12, 17)


@allocating
def outline(steps: Array, spacing_m: float, change_kmh: float) -> Array:
    """1 for the rows that a trace keeps: around each change of mode or stretch, and enough between them."""
    kept = np.ones(len(steps))
    last = 0
    for row in range(1, len(steps) - 1):
        same = steps[row + 1, k.STRETCH] == steps[row, k.STRETCH]
        same = same and steps[row - 1, k.MODE] == steps[row, k.MODE] == steps[row + 1, k.MODE]
        near = steps[row + 1, k.POSITION] - steps[last, k.POSITION] <= spacing_m
        if same and near and abs(steps[row + 1, k.SPEED] - steps[last, k.SPEED]) <= change_kmh:
            kept[row] = 0
        else:
            last = row
    return kept


@compiled
def _hottest_row(readings: Array, first: int, last: int) -> int:
    hottest = first
    for row in range(first, last + 1):
        if readings[row, k.OVERHEAT] > readings[hottest, k.OVERHEAT]:
            hottest = row
    return hottest


@allocating
def fill_trace(trace: NDArray[Any], kept: Array, steps: Array, readings: Array, back_from_m: float) -> int:
    """With the rows kept and the hottest one; returns their count. Positions fall from back_from_m, if not 0."""
    count = 0
    kept[_hottest_row(readings, 0, len(steps) - 1)] = 1
    for row in range(len(steps)):
        point = trace[count]
        point["position_m"] = back_from_m - steps[row, k.POSITION] if back_from_m else steps[row, k.POSITION]
        point["time_min"], point["mode"] = steps[row, k.TIME], steps[row, k.MODE]
        point["speed_kmh"], point["limit_kmh"] = steps[row, k.SPEED], steps[row, k.LIMIT]
        point["current_a"], point["overheat_c"] = readings[row, k.CURRENT], readings[row, k.OVERHEAT]
        count += kept[row] > 0
    return count


@compiled
def standing_min(steps: Array) -> float:
    minutes = 0.0
    for row in range(1, len(steps)):
        if steps[row, k.MODE] == k.STANDING:
            minutes += steps[row, k.TIME] - steps[row - 1, k.TIME]
    return minutes


@allocating
def parts_of_trip(steps: Array, readings: Array, rows: NDArray[np.intp]) -> Array:
    """A row for the part between each two of `rows`. From METERED on are the changes in the readings."""
    parts = np.empty((len(rows) - 1, METERED + k.CURRENT))
    for part in range(len(parts)):
        first, last, own = rows[part], rows[part + 1], parts[part]
        for column in range(STANDING_MIN):
            own[column] = steps[last, column] - steps[first, column]
        for column in range(k.CURRENT):
            own[METERED + column] = readings[last, column] - readings[first, column]
        hottest = _hottest_row(readings, first, last)
        own[STANDING_MIN], own[PEAK_C] = standing_min(steps[first : last + 1]), readings[hottest, k.OVERHEAT]
        own[PEAK_M], own[END_C] = steps[hottest, k.POSITION], readings[last, k.OVERHEAT]
    return parts


@allocating
def slow_stretches_m(steps: Array, parts: Array, floor_kmh: float) -> Array:
    """Rows of a part, from and to, where the train is below a speed and is not braking.

    `parts` has the first row of each, and the one after its last.
    """
    stretches_m, count = np.empty((len(steps) // 2 + len(parts), 3)), 0
    for part in range(len(parts)):
        was_slow = False
        for row in range(int(parts[part, 0]) + 1, int(parts[part, 1])):
            slow = (steps[row, k.SPEED] + steps[row - 1, k.SPEED]) / 2 < floor_kmh and steps[row, k.MODE] != k.BRAKING
            if slow and not was_slow:
                stretches_m[count, 0], stretches_m[count, 1] = part, steps[row - 1, k.POSITION]
                count += 1
            if slow:
                stretches_m[count - 1, 2] = steps[row, k.POSITION]
            was_slow = slow
    return stretches_m[:count]


@compiled
def gaining_under_brakes(steps: Array) -> int:
    """The first row in which the train gathers speed though it brakes; 0 if there is none."""
    for row in range(1, len(steps)):
        if steps[row, k.MODE] == k.BRAKING and steps[row, k.SPEED] - steps[row - 1, k.SPEED] > 1e-6:
            return row
    return 0


@allocating
def peaks_and_sums(steps: Array, currents_a: Array, derived_a: Array, rows: NDArray[np.intp]) -> Array:
    """For the part between each two of `rows`: the highest current and its derived part, and both in A·min."""
    parts = np.empty((len(rows) - 1, 4))
    for part in range(len(parts)):
        peak_a = derived_peak_a = total = derived_total = 0.0
        for row in range(rows[part] + 1, rows[part + 1] + 1):
            minutes = steps[row, k.TIME] - steps[row - 1, k.TIME]
            total += currents_a[row] * minutes
            derived_total += derived_a[row] * minutes
            if currents_a[row] > peak_a and minutes > 0:
                peak_a, derived_peak_a = currents_a[row], derived_a[row]
        parts[part, 0], parts[part, 1], parts[part, 2], parts[part, 3] = peak_a, derived_peak_a, total, derived_total
    return parts


@compiled
def slow_pulling_min(steps: Array, readings: Array, floor_kmh: float, start_min: float, hard_kgf: float) -> float:
    """The time for which a locomotive pulls hard below a speed.

    That is at full power, unless the train gathers speed all the while and for no longer than start_min; and at
    part power, where the train's force is hard_kgf or more.
    """
    total_min, stretch_min, gaining = 0.0, 0.0, True
    for row in range(1, len(steps) + 1):
        slow = row < len(steps) and steps[row, k.SPEED] + steps[row - 1, k.SPEED] < 2 * floor_kmh
        minutes = readings[row, k.WORKED_MIN] - readings[row - 1, k.WORKED_MIN] if slow else 0.0
        if slow and steps[row, k.MODE] == k.FULL_POWER:
            stretch_min += minutes
            gaining = gaining and (minutes == 0 or steps[row, k.SPEED] >= steps[row - 1, k.SPEED])
            continue
        if stretch_min > start_min or not gaining:
            total_min += stretch_min
        stretch_min, gaining = 0.0, True
        if slow and steps[row, k.MODE] == k.PART_POWER:
            work = steps[row, k.TRACTION_WORK] - steps[row - 1, k.TRACTION_WORK]
            if work >= hard_kgf * (steps[row, k.POSITION] - steps[row - 1, k.POSITION]):
                total_min += minutes
    return total_min
