"""Reading the steps of a run: what one locomotive consumes and how it heats, and which points a trace keeps."""

import math

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.values import Array


@compiled
def _sample(speed_kmh: float, samples: int) -> int:
    return min(int(speed_kmh * k.SAMPLES_PER_KMH + 0.5), samples - 1)


@compiled
def _between_levels(ladder: Array, sample: int, force_kgf: float) -> tuple[int, float]:
    """The upper of the two neighbouring levels that alternate to give a force, and its share of the time."""
    upper = len(ladder) - 1
    while upper > 1 and ladder[upper - 1, k.LEVEL_FORCE, sample] >= force_kgf:
        upper -= 1
    below_kgf, above_kgf = ladder[upper - 1, k.LEVEL_FORCE, sample], ladder[upper, k.LEVEL_FORCE, sample]
    return upper, min((force_kgf - below_kgf) / (above_kgf - below_kgf), 1.0) if above_kgf > below_kgf else 0.0


@compiled
def _mix(low: float, high: float, share: float) -> float:
    return low + (high - low) * share


@allocating
def meter(steps: Array, loads: k.Loads, initial_c: float) -> Array:
    """Consumption (formulas 110, 111, 122), energy returned, mean motor current and overheating (107, 108)."""
    ladder, braking, samples = loads.ladder, loads.braking, loads.ladder.shape[2]
    used_kgf, voltages, train_braking_kgf = loads.used_kgf, loads.voltages, loads.train_braking_kgf
    readings = np.zeros((len(steps), 5))
    overheat_c = initial_c
    if len(steps):
        readings[0, k.OVERHEAT] = initial_c
    for row in range(1, len(steps)):
        minutes, regime = steps[row, k.TIME] - steps[row - 1, k.TIME], int(steps[row, k.REGIME])
        speed_kmh, voltage = (steps[row, k.SPEED] + steps[row - 1, k.SPEED]) / 2, voltages[regime]
        sample = _sample(speed_kmh, samples)
        rate, pace = ladder[0, k.LEVEL_RATE, 0], ladder[0, k.LEVEL_PACE, 0]
        returned = current_a = heat = 0.0
        if steps[row, k.POWER_SHARE] > 0 and voltage > 0:
            # At a lower voltage the same force and current come at a lower speed (formula 105).
            rated = _sample(speed_kmh / voltage, samples)
            level, share = _between_levels(ladder, rated, steps[row, k.POWER_SHARE] * used_kgf[regime, sample])
            rate = voltage * _mix(ladder[level - 1, k.LEVEL_RATE, rated], ladder[level, k.LEVEL_RATE, rated], share)
            current_a = _mix(ladder[level - 1, k.LEVEL_CURRENT, rated], ladder[level, k.LEVEL_CURRENT, rated], share)
            heat = _mix(ladder[level - 1, k.LEVEL_HEAT, rated], ladder[level, k.LEVEL_HEAT, rated], share)
            pace = _mix(ladder[level - 1, k.LEVEL_PACE, rated], ladder[level, k.LEVEL_PACE, rated], share)
        elif steps[row, k.MODE] == k.REGULATING and voltage > 0 and braking[k.LEVEL_FORCE, sample] > 0:
            share = min(min(steps[row, k.BRAKE_FORCE], loads.braking_cap_kgf) / train_braking_kgf[regime, sample], 1.0)
            returned, current_a = share * braking[k.LEVEL_RATE, sample], share * braking[k.LEVEL_CURRENT, sample]
            heat, pace = share * braking[k.LEVEL_HEAT, sample], _mix(pace, braking[k.LEVEL_PACE, sample], share)
        if not math.isnan(initial_c):
            overheat_c = heat / pace + (overheat_c - heat / pace) * math.exp(-pace * minutes)
        worked_min = minutes if voltage >= 0 else 0.0
        readings[row, k.CONSUMED] = readings[row - 1, k.CONSUMED] + rate * worked_min
        readings[row, k.RETURNED] = readings[row - 1, k.RETURNED] + returned * worked_min
        readings[row, k.WORKED_MIN] = readings[row - 1, k.WORKED_MIN] + worked_min
        readings[row, k.CURRENT], readings[row, k.OVERHEAT] = current_a, overheat_c
    if len(steps) > 1:
        readings[0, k.CURRENT] = readings[1, k.CURRENT]
    return readings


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


@allocating
def trace_points(steps: Array, readings: Array, spacing_m: float, change_kmh: float) -> Array:
    """The outline and the hottest point: a row for each of position, time, speed, limit, mode, current and heat."""
    kept, hottest = outline(steps, spacing_m, change_kmh), 0
    for row in range(len(steps)):
        hottest = row if readings[row, k.OVERHEAT] > readings[hottest, k.OVERHEAT] else hottest
    kept[hottest] = 1
    points, count = np.empty((7, len(steps))), 0
    for row in range(len(steps)):
        if kept[row]:
            for field, column in enumerate((k.POSITION, k.TIME, k.SPEED, k.LIMIT, k.MODE)):
                points[field, count] = steps[row, column]
            points[5, count], points[6, count] = readings[row, k.CURRENT], readings[row, k.OVERHEAT]
            count += 1
    return points[:, :count]


@compiled
def standing_min(steps: Array) -> float:
    minutes = 0.0
    for row in range(1, len(steps)):
        if steps[row, k.MODE] == k.STANDING:
            minutes += steps[row, k.TIME] - steps[row - 1, k.TIME]
    return minutes


@allocating
def consumed_by_trips(steps: Array, rows: Array, loads: k.Loads) -> Array:
    """The last readings of several trips, whose steps lie between each two of `rows`. Heating is left out."""
    totals = np.zeros((len(rows) - 1, 3))
    for trip in range(len(totals)):
        readings = meter(steps[int(rows[trip]) : int(rows[trip + 1])], loads, math.nan)
        for column in range(3 if len(readings) else 0):
            totals[trip, column] = readings[-1, column]
    return totals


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
