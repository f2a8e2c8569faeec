"""What one locomotive consumes over the steps of a run, and how it heats."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.levels import DERIVED_HEAT, DERIVED_RATE, DERIVED_RECTIFIED, RECTIFIED, Loads
from tyaga.engine.values import Array


@compiled
def _sample(speed_kmh: float, samples: int) -> Any:
    return np.uint64(min(int(speed_kmh * k.SAMPLES_PER_KMH + 0.5), samples - 1))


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


@compiled
def _mixed(ladder: Array, upper: int, row: int, sample: int, share: float) -> float:
    return _mix(ladder[upper - 1, row, sample], ladder[upper, row, sample], share)


@compiled
def _in_traction(steps: Array, row: int, loads: Loads) -> tuple[int, Any, float]:
    """The upper level, the sample of the ladder and that level's share of the time, over a step under power."""
    regime, speed_kmh = int(steps[row, k.REGIME]), (steps[row, k.SPEED] + steps[row - 1, k.SPEED]) / 2
    sample, voltage = _sample(speed_kmh, loads.used_kgf.shape[1]), loads.voltages[regime]
    # At a lower voltage the same force and current come at a lower speed (formula 105).
    rated = sample if voltage == 1 else _sample(speed_kmh / voltage, loads.samples)
    rated += np.uint64(loads.first_samples[regime])
    level, share = _between_levels(loads.ladder, rated, steps[row, k.POWER_SHARE] * loads.used_kgf[regime, sample])
    return level, rated, share


@compiled
def _mixed_rates(levels: Array, upper: int, sample: int, share: float) -> tuple[float, float, float, float]:
    return (
        _mixed(levels, upper, k.LEVEL_RATE, sample, share),
        _mixed(levels, upper, k.LEVEL_CURRENT, sample, share),
        _mixed(levels, upper, k.LEVEL_HEAT, sample, share),
        _mixed(levels, upper, k.LEVEL_PACE, sample, share),
    )


@compiled
def _rates(steps: Array, row: int, loads: Loads) -> tuple[float, float, float, float, float, float, bool]:
    """Over the step that ends at a row: the minutes worked, consumption and return for each, mean current, heat and
    pace, and whether two levels alternate.
    """
    minutes, regime = steps[row, k.TIME] - steps[row - 1, k.TIME], int(steps[row, k.REGIME])
    rate, pace, voltage = loads.ladder[0, k.LEVEL_RATE, 0], loads.ladder[0, k.LEVEL_PACE, 0], loads.voltages[regime]
    returned = current_a = heat = share = 0.0
    if steps[row, k.POWER_SHARE] > 0 and voltage > 0:
        level, rated, share = _in_traction(steps, row, loads)
        rate, current_a, heat, pace = _mixed_rates(loads.ladder, level, rated, share)
        rate *= voltage
    elif steps[row, k.MODE] == k.REGULATING and voltage > 0:
        braking, top = loads.braking, len(loads.braking) - 1
        sample = _sample((steps[row, k.SPEED] + steps[row - 1, k.SPEED]) / 2, braking.shape[2])
        if braking[top, k.LEVEL_FORCE, sample] > 0:
            needed_kgf = min(steps[row, k.BRAKE_FORCE], loads.braking_cap_kgf)
            height = top * min(needed_kgf / loads.train_braking_kgf[regime, sample], 1.0)
            level = min(int(height) + 1, top)
            share = height - (level - 1)
            returned, current_a, heat, pace = _mixed_rates(braking, level, sample, share)
    return minutes if voltage >= 0 else 0.0, rate, returned, current_a, heat, pace, 0 < share < 1 - 1e-9


@compiled
def _left(time_constants: float) -> float:
    """The share of a difference in overheating that outlasts a time. For a short step the series is as exact."""
    x = time_constants
    return math.exp(-x) if x > 0.01 else 1 - x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120)))))


@compiled
def _equivalent_a(currents_a: Array, steady_c: float) -> float:
    degree = min(int(steady_c), len(currents_a) - 2)
    return _mix(currents_a[degree], currents_a[degree + 1], steady_c - degree)


@allocating
def meter(steps: Array, loads: Loads, initial_c: float) -> Array:
    """Consumption (formulas 110, 111, 122), energy returned, motor current and overheating (107, 108).

    Where two levels alternate, the current is the steady one that heats as they do. A pusher keeps its initial
    overheating until it joins the train.
    """
    readings, overheat_c = np.empty((len(steps), 5)), initial_c
    total = total_returned = total_min = 0.0
    if len(steps):
        readings[0, :], readings[0, k.OVERHEAT] = 0.0, initial_c
    for row in range(1, len(steps)):
        worked_min, rate, returned, current_a, heat, pace, alternating = _rates(steps, row, loads)
        total += rate * worked_min
        total_returned += returned * worked_min
        total_min += worked_min
        steady_c = heat / pace
        if total_min > 0:
            minutes = steps[row, k.TIME] - steps[row - 1, k.TIME]
            overheat_c = steady_c + (overheat_c - steady_c) * _left(pace * minutes)
        if alternating and len(loads.currents_a):
            current_a = _equivalent_a(loads.currents_a, steady_c)
        readings[row, k.CONSUMED], readings[row, k.RETURNED] = total, total_returned
        readings[row, k.WORKED_MIN], readings[row, k.CURRENT] = total_min, current_a
        readings[row, k.OVERHEAT] = overheat_c
    if len(steps) > 1:
        readings[0, k.CURRENT] = readings[1, k.CURRENT]
    return readings


@allocating
def meter_extras(steps: Array, loads: Loads, count: int, auxiliary_a: float) -> Array:
    """A row for each row of Loads.extras, and a column for each step.

    RECTIFIED is the current of `count` locomotives with their auxiliaries, and DERIVED_RECTIFIED its derived part.
    DERIVED_RATE is what one of them has consumed on derived currents so far, and DERIVED_HEAT the overheating that
    those have left.
    """
    readings, extras = np.zeros((4, len(steps))), loads.extras
    total = overheat_c = 0.0
    for row in range(1, len(steps)):
        minutes, voltage = steps[row, k.TIME] - steps[row - 1, k.TIME], loads.voltages[int(steps[row, k.REGIME])]
        rectified_a, heat, pace = auxiliary_a if voltage > 0 else 0.0, 0.0, loads.ladder[0, k.LEVEL_PACE, 0]
        if steps[row, k.POWER_SHARE] > 0 and voltage > 0:
            level, rated, share = _in_traction(steps, row, loads)
            rectified_a += _mixed(extras, level, RECTIFIED, rated, share)
            readings[DERIVED_RECTIFIED, row] = count * _mixed(extras, level, DERIVED_RECTIFIED, rated, share)
            total += voltage * _mixed(extras, level, DERIVED_RATE, rated, share) * minutes
            heat = _mixed(extras, level, DERIVED_HEAT, rated, share)
            pace = _mixed(loads.ladder, level, k.LEVEL_PACE, rated, share)
        if heat > 0 or overheat_c > 0:
            overheat_c = heat / pace + (overheat_c - heat / pace) * _left(pace * minutes)
        readings[RECTIFIED, row] = count * rectified_a
        readings[DERIVED_RATE, row], readings[DERIVED_HEAT, row] = total, overheat_c
    return readings


@compiled
def consumed(steps: Array, loads: Loads) -> tuple[float, float, float]:
    """The first three of the last readings, with no heating worked out."""
    total = total_returned = total_min = 0.0
    for row in range(1, len(steps)):
        worked_min, rate, returned, _, _, _, _ = _rates(steps, row, loads)
        total += rate * worked_min
        total_returned += returned * worked_min
        total_min += worked_min
    return total, total_returned, total_min


@allocating
def consumed_by_trips(steps: Array, rows: NDArray[np.intp], loads: Loads) -> Array:
    """A column for each of several trips, whose steps lie between each two of `rows`."""
    totals = np.empty((3, len(rows) - 1))
    for trip in range(len(rows) - 1):
        totals[0, trip], totals[1, trip], totals[2, trip] = consumed(steps[rows[trip] : rows[trip + 1]], loads)
    return totals
