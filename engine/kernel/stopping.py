"""The speeds from which the brakes stop a train in time (§1.3.6), and the limits that they set."""

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating
from tyaga.engine.values import Array


@allocating
def highest_speeds_kmh(
    grades: Array, allowed_m: Array, curves: Array, delay: tuple[float, float], zeta: float
) -> Array:
    """On each grade, the highest speed from which the train stops within the distance allowed (formulas 65-68).

    The rows of `curves` are speeds that rise from 0, and at them the specific brake force and the resistance. The
    last speed is the answer where the brakes allow more. Reading between two samples errs towards the lower.
    """
    speeds_kmh, brake_kgf_t, retarding = curves[0], np.maximum(curves[1], 1e-9), curves[1] + curves[2]
    highest_kmh = np.full(len(grades), speeds_kmh[-1])
    braked_m, within_m, settled = np.zeros(len(grades)), np.zeros(len(grades)), np.zeros(len(grades), np.bool_)
    # Speeds in the outer loop, so that the processor takes several grades at once.
    for at in range(1, len(speeds_kmh)):
        lower_kmh, speed_kmh, mean_kgf_t = speeds_kmh[at - 1], speeds_kmh[at], (retarding[at] + retarding[at - 1]) / 2
        for row in range(len(grades)):
            braked_m[row] += 500 * (speed_kmh**2 - lower_kmh**2) / (zeta * max(mean_kgf_t + grades[row], 0.0))
            distance_m = speed_kmh / 3.6 * max(delay[0] - delay[1] * grades[row] / brake_kgf_t[at], 0.0) + braked_m[row]
            if distance_m > allowed_m[row] and not settled[row]:
                part = (allowed_m[row] - within_m[row]) / (distance_m - within_m[row])
                highest_kmh[row], settled[row] = lower_kmh + part * (speed_kmh - lower_kmh), True
            within_m[row] = distance_m
    return highest_kmh


@allocating
def limit_spans(limits: Array, bounds_m: Array, permitted_kmh: Array, length_m: float) -> Array:
    """Spans for rows of from, to and speed, the first of which is the top speed, and for lower speeds on elements.

    The train is a point at its middle: a limit holds from when the head enters until the tail leaves.
    """
    lower = np.flatnonzero(permitted_kmh < limits[0, 2])
    spans = np.empty((len(limits) + len(lower), 4))
    for row in range(len(spans)):
        if row < len(limits):
            from_m, to_m, speed_kmh = limits[row, 0], limits[row, 1], limits[row, 2]
        else:
            element = lower[row - len(limits)]
            from_m, to_m, speed_kmh = bounds_m[element], bounds_m[element + 1], permitted_kmh[element]
        spans[row, 0], spans[row, 1] = from_m - length_m / 2, to_m + length_m / 2
        spans[row, 2], spans[row, 3] = k.STRETCH_LIMIT, speed_kmh
    return spans
