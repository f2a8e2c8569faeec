"""What one locomotive consumes over the steps of a run, and how it heats."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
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
def _rates(steps: Array, row: int, loads: k.Loads) -> tuple[float, float, float, float, float, float]:
    """Over the step that ends at a row: the minutes worked, consumption and return for each, current, heat and pace."""
    ladder, braking, samples = loads.ladder, loads.braking, loads.ladder.shape[2]
    minutes, regime = steps[row, k.TIME] - steps[row - 1, k.TIME], int(steps[row, k.REGIME])
    speed_kmh, voltage = (steps[row, k.SPEED] + steps[row - 1, k.SPEED]) / 2, loads.voltages[regime]
    sample = _sample(speed_kmh, samples)
    rate, pace = ladder[0, k.LEVEL_RATE, 0], ladder[0, k.LEVEL_PACE, 0]
    returned = current_a = heat = 0.0
    if steps[row, k.POWER_SHARE] > 0 and voltage > 0:
        # At a lower voltage the same force and current come at a lower speed (formula 105).
        rated = sample if voltage == 1 else _sample(speed_kmh / voltage, samples)
        level, share = _between_levels(ladder, rated, steps[row, k.POWER_SHARE] * loads.used_kgf[regime, sample])
        rate = voltage * _mixed(ladder, level, k.LEVEL_RATE, rated, share)
        current_a = _mixed(ladder, level, k.LEVEL_CURRENT, rated, share)
        heat = _mixed(ladder, level, k.LEVEL_HEAT, rated, share)
        pace = _mixed(ladder, level, k.LEVEL_PACE, rated, share)
    elif steps[row, k.MODE] == k.REGULATING and voltage > 0 and braking[k.LEVEL_FORCE, sample] > 0:
        needed_kgf = min(steps[row, k.BRAKE_FORCE], loads.braking_cap_kgf)
        share = min(needed_kgf / loads.train_braking_kgf[regime, sample], 1.0)
        returned, current_a = share * braking[k.LEVEL_RATE, sample], share * braking[k.LEVEL_CURRENT, sample]
        heat, pace = share * braking[k.LEVEL_HEAT, sample], _mix(pace, braking[k.LEVEL_PACE, sample], share)
    return minutes if voltage >= 0 else 0.0, rate, returned, current_a, heat, pace


@allocating
def meter(steps: Array, loads: k.Loads, initial_c: float) -> Array:
    """Consumption (formulas 110, 111, 122), energy returned, mean motor current and overheating (107, 108)."""
    readings, overheat_c = np.zeros((len(steps), 5)), initial_c
    if len(steps):
        readings[0, k.OVERHEAT] = initial_c
    for row in range(1, len(steps)):
        worked_min, rate, returned, current_a, heat, pace = _rates(steps, row, loads)
        minutes = steps[row, k.TIME] - steps[row - 1, k.TIME]
        overheat_c = heat / pace + (overheat_c - heat / pace) * math.exp(-pace * minutes)
        readings[row, k.CONSUMED] = readings[row - 1, k.CONSUMED] + rate * worked_min
        readings[row, k.RETURNED] = readings[row - 1, k.RETURNED] + returned * worked_min
        readings[row, k.WORKED_MIN] = readings[row - 1, k.WORKED_MIN] + worked_min
        readings[row, k.CURRENT], readings[row, k.OVERHEAT] = current_a, overheat_c
    if len(steps) > 1:
        readings[0, k.CURRENT] = readings[1, k.CURRENT]
    return readings


@compiled
def consumed(steps: Array, loads: k.Loads) -> tuple[float, float, float]:
    """The first three of the last readings, with no heating worked out."""
    total = total_returned = total_min = 0.0
    for row in range(1, len(steps)):
        worked_min, rate, returned, _, _, _ = _rates(steps, row, loads)
        total += rate * worked_min
        total_returned += returned * worked_min
        total_min += worked_min
    return total, total_returned, total_min


@allocating
def consumed_by_trips(steps: Array, rows: NDArray[np.intp], loads: k.Loads) -> Array:
    """A column for each of several trips, whose steps lie between each two of `rows`."""
    totals = np.empty((3, len(rows) - 1))
    for trip in range(len(rows) - 1):
        totals[0, trip], totals[1, trip], totals[2, trip] = consumed(steps[rows[trip] : rows[trip + 1]], loads)
    return totals
