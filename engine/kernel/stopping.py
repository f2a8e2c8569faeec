"""The speeds from which the brakes stop a train in time (§1.3.6)."""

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
    count, last = len(grades), curves.shape[1] - 1
    braked_m, within_m, over_m, passed = np.zeros(count), np.zeros(count), np.zeros(count), np.zeros(count)
    # Speeds in the outer loop, and no branch in the inner one, so that the processor takes several grades at once.
    for at in range(1, last + 1):
        speed_kmh, brake_kgf_t = curves[0, at], max(curves[1, at], 1e-9)
        work = 500 * (speed_kmh**2 - curves[0, at - 1] ** 2)
        mean_kgf_t = ((curves[1, at] + curves[2, at]) + (curves[1, at - 1] + curves[2, at - 1])) / 2
        for row in range(count):
            braked_m[row] += work / (zeta * max(mean_kgf_t + grades[row], 0.0))
            distance_m = speed_kmh / 3.6 * max(delay[0] - delay[1] * grades[row] / brake_kgf_t, 0.0) + braked_m[row]
            open_, short = passed[row] == at - 1, distance_m <= allowed_m[row]
            over_m[row] = distance_m if open_ else over_m[row]
            within_m[row] = distance_m if open_ & short else within_m[row]
            passed[row] += open_ & short
    highest_kmh = np.empty(count)
    for row in range(count):
        at = int(passed[row])
        highest_kmh[row] = curves[0, at]
        if at < last:
            part = (allowed_m[row] - within_m[row]) / (over_m[row] - within_m[row])
            highest_kmh[row] += part * (curves[0, at + 1] - curves[0, at])
    return highest_kmh


@allocating
def permitted_kmh(train: k.Stopping, slopes: Array) -> Array:
    """The same on each of the slopes, but no higher than the train's top speed."""
    count = slopes.shape[1]
    speeds_kmh, rows, steep = np.empty(count), np.empty(count, np.int64), np.empty((2, count))
    for counted in range(2):
        own = 0
        for row in range(count):
            if slopes[k.SLOPE_COUNTED, row] == counted:
                rows[own], speeds_kmh[row] = row, train.top_kmh
                steep[0, own], steep[1, own] = slopes[k.SLOPE_GRADE, row], slopes[k.SLOPE_ALLOWED_M, row]
                own += steep[0, own] < train.free_permille
        if own:
            own_kmh = highest_speeds_kmh(steep[0, :own], steep[1, :own], train.curves[counted], train.delay, train.zeta)
            for at in range(own):
                speeds_kmh[rows[at]] = min(own_kmh[at], train.top_kmh)
    return speeds_kmh
