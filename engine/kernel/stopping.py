"""The speeds from which the brakes stop a train in time on the profile ahead of it (§1.3.6, formulas 65-72).

The intervals are those of `braking.stopping`, taken backwards from the place where the train must be at rest. One
pass then gives the speed, where the desk has to search for it.
"""

import math

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.course import ZERO
from tyaga.engine.values import Array

BLOCK_M = 500.0
"""The speed changes from place to place. A train keeps the lowest of each such block of track."""
_NARROWEST_RISE = 3
"""In blocks. A higher speed that would hold for fewer is not taken up."""
_MARGIN_KMH = 0.05
"""For the places between those that are tried, and for reading the forces between whole km/h."""
_DRIFT_M = 100.0
_NEAR_KMH = 0.3
"""So much can the speed sink between the places where it turns. A block that comes so near to limiting is scanned."""
_SCAN_M, _FINE_SCAN_M, _BROKEN_PERMILLE = 100.0, 10.0, 20.0
"""The finer scan is for a stop whose grades differ by more than this."""
_BALANCE_KGF_T, _BALANCE_M, _BALANCE_KMH = 10.0, 200.0, 1.0
"""Where brakes and descent all but balance, intervals taken forwards and backwards part. Over so many metres with
less retarding force than this, the margin grows by so many km/h."""


@compiled
def _force(curves: Array, row: int, speed_kmh: float) -> float:
    below = min(int(speed_kmh), curves.shape[1] - 2)
    low, high = curves[row, np.uint64(below)], curves[row, np.uint64(below + 1)]
    return float(low + (high - low) * (speed_kmh - below))


@compiled
def _piece(ahead: Array, near: int, at_m: float) -> int:
    """The element that holds a place, looked for from one near it."""
    while near > 0 and ahead[k.AHEAD_BOUND, near] > at_m:
        near -= 1
    while near + 2 < ahead.shape[1] and ahead[k.AHEAD_BOUND, near + 1] <= at_m:
        near += 1
    return near


@compiled
def _height(ahead: Array, piece: int, at_m: float) -> float:
    return float(ahead[k.AHEAD_HEIGHT, piece] + ahead[k.AHEAD_GRADE, piece] * (at_m - ahead[k.AHEAD_BOUND, piece]))


@compiled
def _steep_m(ahead: Array, piece: int, at_m: float) -> float:
    steep = ahead[k.AHEAD_STEEP, piece + 1] > ahead[k.AHEAD_STEEP, piece]
    return float(ahead[k.AHEAD_STEEP, piece] + steep * (at_m - ahead[k.AHEAD_BOUND, piece]))


@compiled
def _allowed_m(train: k.Stopping, ahead: Array, near: int, at_m: float, least_m: float) -> float:
    first = _piece(ahead, near, at_m)
    last = _piece(ahead, first, at_m + train.gentle_m)
    steep_m = _steep_m(ahead, last, at_m + train.gentle_m) - _steep_m(ahead, first, at_m)
    return max(train.gentle_m + (train.steep_m - train.gentle_m) * steep_m / train.gentle_m, least_m)


@compiled
def _spare_m(train: k.Stopping, curves: Array, run_m: float, rise: float, speed_kmh: float) -> float:
    """What is left of a way, with this rise, after the preparation from this speed (formulas 66, 68-72)."""
    time_s = train.base_s - train.grade_s * rise / max(run_m * _force(curves, 0, speed_kmh), 1e-9)
    return run_m - speed_kmh / 3.6 * max(time_s, 0.0)


@compiled
def _before_kmh(curves: Array, speed_kmh: float, guess_kmh: float, grade: float, per_force: float) -> float:
    """Formula 67 for the speed at the start of a stretch, with the forces at the mean of a guess and the end."""
    return math.sqrt(max(speed_kmh**2 + per_force * (_force(curves, 1, (speed_kmh + guess_kmh) / 2) + grade), 0.0))


@compiled
def _speed_kmh(
    train: k.Stopping, curves: Array, ahead: Array, first: int, at_m: float, allowed_m: float, top_kmh: float
) -> float:
    """The highest up to top_kmh from which the train stops in time."""
    piece = _piece(ahead, first, at_m + allowed_m)
    rise = _height(ahead, piece, at_m + allowed_m) - _height(ahead, first, at_m)
    run_m, speed_kmh, scale, step_kmh = allowed_m, 0.0, train.zeta / 500, train.interval_kmh
    while True:
        grade, room_m = ahead[k.AHEAD_GRADE, piece], run_m - max(ahead[k.AHEAD_BOUND, piece] - at_m, 0.0)
        if _force(curves, 1, speed_kmh) + grade > 0:
            to_kmh = min(step_kmh * (math.floor(speed_kmh / step_kmh + 1e-9) + 1), top_kmh)
        else:
            to_kmh = step_kmh * max(math.ceil(speed_kmh / step_kmh - 1e-9) - 1, 0)
        length_m = (to_kmh**2 - speed_kmh**2) / (scale * (_force(curves, 1, (speed_kmh + to_kmh) / 2) + grade))
        if not 0 < length_m < room_m:
            length_m, to_kmh = room_m if length_m > 0 else min(room_m, _DRIFT_M), speed_kmh
            for _ in range(4):
                to_kmh = _before_kmh(curves, speed_kmh, to_kmh, grade, scale * length_m)
        over_m = _spare_m(train, curves, run_m - length_m, rise - grade * length_m, to_kmh)
        if over_m <= 0 or (length_m == room_m and piece == first):
            break
        if to_kmh >= top_kmh:
            return top_kmh
        run_m, rise, speed_kmh = run_m - length_m, rise - grade * length_m, to_kmh
        piece -= length_m == room_m

    # The preparation ends within this interval: by false position.
    short_m, long_m, spare_m = 0.0, length_m, _spare_m(train, curves, run_m, rise, speed_kmh)
    gain_u = (to_kmh**2 - speed_kmh**2) / max(length_m, k.M_NOISE)
    for _ in range(40):
        own_m = short_m + (long_m - short_m) * spare_m / max(spare_m - over_m, k.M_NOISE)
        guess_kmh = math.sqrt(max(speed_kmh**2 + gain_u * own_m, 0.0))
        to_kmh = _before_kmh(curves, speed_kmh, guess_kmh, grade, scale * own_m)
        left_m = _spare_m(train, curves, run_m - own_m, rise - grade * own_m, to_kmh)
        if abs(left_m) < 0.1:
            break
        if left_m > 0:
            short_m, spare_m = own_m, left_m
        else:
            long_m, over_m = own_m, left_m
    return min(to_kmh, top_kmh)


@compiled
def _try(train: k.Stopping, ahead: Array, near: int, at_m: float, least_m: float, counted: int, block: Array) -> None:
    """Lower the block's speed to that at a place."""
    first = _piece(ahead, near, at_m)
    allowed_m = _allowed_m(train, ahead, first, at_m, least_m)
    # No higher speed than the block has already is of any interest.
    top_kmh = block[k.BLOCK_SPEED]
    speed_kmh = _speed_kmh(train, train.curves[counted], ahead, first, at_m, allowed_m, top_kmh)
    if speed_kmh < block[k.BLOCK_SPEED]:
        block[k.BLOCK_SPEED], block[k.BLOCK_AT], block[k.BLOCK_ALLOWED] = speed_kmh, at_m, allowed_m


@compiled
def _preparation_m(train: k.Stopping, curves: Array, ahead: Array, bound: int, speed_kmh: float) -> float:
    """The length of a preparation that ends at a bound."""
    bound_m, run_m = ahead[k.AHEAD_BOUND, bound], speed_kmh / 3.6 * train.base_s
    for _ in range(4):
        rise = ahead[k.AHEAD_HEIGHT, bound] - _height(ahead, _piece(ahead, bound - 1, bound_m - run_m), bound_m - run_m)
        run_m -= _spare_m(train, curves, run_m, rise, speed_kmh)
    return run_m


@compiled
def _mean_grades(train: k.Stopping, ahead: Array, first: int, from_m: float, to_m: float) -> tuple[float, float]:
    """The lowest and the highest mean grade of the braking distance ahead, between two places."""
    lowest, highest = math.inf, -math.inf
    for bound in range(first, _piece(ahead, first, to_m + train.gentle_m) + 2):
        for behind_m in (0.0, train.gentle_m):
            at_m = min(max(ahead[k.AHEAD_BOUND, bound] - behind_m, from_m), to_m)
            far = _height(ahead, _piece(ahead, first, at_m + train.gentle_m), at_m + train.gentle_m)
            mean = (far - _height(ahead, _piece(ahead, first, at_m), at_m)) / train.gentle_m
            lowest, highest = min(lowest, mean), max(highest, mean)
    return lowest, highest


@compiled
def _lowest(
    train: k.Stopping, ahead: Array, from_m: float, to_m: float, first: int, least_m: float, counted: int, block: Array
) -> None:
    """Between two places the speed is least at either end, or where a change of grade is met by the train's
    middle, by the end of its preparation, or by its place of rest.
    """
    curves = train.curves[counted]
    _try(train, ahead, first, from_m, least_m, counted, block)
    _try(train, ahead, first, to_m, least_m, counted, block)
    for bound in range(first + 1, _piece(ahead, first, to_m + max(train.gentle_m, train.steep_m, least_m)) + 1):
        bound_m = ahead[k.AHEAD_BOUND, bound]
        turn = ahead[k.AHEAD_GRADE, bound] - ahead[k.AHEAD_GRADE, bound - 1]
        steep, was_steep = (
            ahead[k.AHEAD_STEEP, bound + 1] > ahead[k.AHEAD_STEEP, bound],
            ahead[k.AHEAD_STEEP, bound] > ahead[k.AHEAD_STEEP, bound - 1],
        )
        if bound_m < to_m and (turn < 0 or steep != was_steep):
            _try(train, ahead, first, bound_m, least_m, counted, block)
        if steep != was_steep and from_m < bound_m - train.gentle_m < to_m:
            _try(train, ahead, first, bound_m - train.gentle_m, least_m, counted, block)
        at_m = bound_m - _preparation_m(train, curves, ahead, bound, block[k.BLOCK_SPEED]) if turn != 0 else to_m
        if from_m < at_m < to_m:
            _try(train, ahead, first, at_m, least_m, counted, block)
        if turn > 0 and bound_m - min(train.gentle_m, train.steep_m) > from_m:
            at_m = bound_m - train.gentle_m
            for _ in range(3):
                at_m = bound_m - _allowed_m(train, ahead, first, max(at_m, from_m), least_m)
            if from_m < at_m < to_m:
                _try(train, ahead, first, at_m, least_m, counted, block)


@allocating
def _free_permille(train: k.Stopping, top_kmh: float) -> float:
    """From this grade up the train stops in time from top_kmh."""
    even, curves = np.zeros((4, 2)), train.curves[int(train.counted_below_permille > 0)]
    low, high = -20.0 if train.counted_below_permille > 0 else train.counted_below_permille, 12.0
    for _ in range(9):
        even[k.AHEAD_GRADE, 0] = middle = (low + high) / 2
        speed_kmh = _speed_kmh(train, curves, even, ZERO, 0.0, min(train.gentle_m, train.steep_m), top_kmh)
        low, high = (low, middle) if speed_kmh >= top_kmh else (middle, high)
    return high if high < 12.0 else math.inf


@compiled
def _margin_kmh(curves: Array, ahead: Array, first: int, last: int, speed_kmh: float) -> float:
    least, balanced_m = _BALANCE_KGF_T - _force(curves, 1, speed_kmh), 0.0
    for piece in range(first, last + 1):
        if ahead[k.AHEAD_GRADE, piece] < least:
            balanced_m += ahead[k.AHEAD_BOUND, piece + 1] - ahead[k.AHEAD_BOUND, piece]
    return _MARGIN_KMH + _BALANCE_KMH * min(balanced_m / _BALANCE_M, 1.0)


@allocating
def stopping_speeds(train: k.Stopping, ahead: Array, length_m: float, top_kmh: float) -> Array:
    """A row for each block of an alignment, with the lowest speed in it up to top_kmh."""
    blocks, first = np.empty((max(math.ceil(length_m / BLOCK_M - 1e-9), 1), 3)), ZERO
    sought_kmh, reach_m = top_kmh + _NEAR_KMH, max(train.gentle_m, train.steep_m, train.fast_m)
    free_permille, below = _free_permille(train, sought_kmh), train.counted_below_permille
    for index in range(len(blocks)):
        block, from_m, to_m = blocks[index], index * BLOCK_M, min((index + 1) * BLOCK_M, length_m)
        first, lowest, highest = _piece(ahead, first, from_m), math.inf, -math.inf
        last = _piece(ahead, first, to_m + reach_m)
        for piece in range(first, last + 1):
            lowest, highest = min(lowest, ahead[k.AHEAD_GRADE, piece]), max(highest, ahead[k.AHEAD_GRADE, piece])
        block[k.BLOCK_SPEED], block[k.BLOCK_AT], block[k.BLOCK_ALLOWED] = top_kmh, from_m, train.gentle_m
        if lowest >= free_permille:
            continue
        scan_m = _FINE_SCAN_M if highest - lowest > _BROKEN_PERMILLE else _SCAN_M if highest > lowest else BLOCK_M
        if lowest < below < 0:
            lowest, highest = _mean_grades(train, ahead, first, from_m, to_m)
        for least_m in (0.0, train.fast_m):
            block[k.BLOCK_SPEED] = sought_kmh
            for counted in range(highest < below, 1 + (lowest < below)):
                _lowest(train, ahead, from_m, to_m, first, least_m, counted, block)
                for place in range(1, math.ceil((to_m - from_m) / scan_m) if block[k.BLOCK_SPEED] < sought_kmh else 0):
                    _try(train, ahead, first, from_m + place * scan_m, least_m, counted, block)
            if not train.fast_over_kmh + _MARGIN_KMH < block[k.BLOCK_SPEED] < sought_kmh:
                break
        speed_kmh = block[k.BLOCK_SPEED]
        if speed_kmh < sought_kmh:
            speed_kmh -= _margin_kmh(train.curves[int(lowest < below)], ahead, first, last, speed_kmh)
        block[k.BLOCK_SPEED] = min(max(math.floor(speed_kmh * 100) / 100, 0.0), top_kmh)
    return blocks


@compiled
def _levelled(blocks: Array, index: int) -> int:
    """The block whose speed a block keeps: its own, unless it lies on a rise too narrow to take up."""
    best = -1
    for first in range(index - _NARROWEST_RISE + 1, index + 1):
        lowest = index
        for other in range(max(first, 0), min(first + _NARROWEST_RISE, len(blocks))):
            lowest = other if blocks[other, k.BLOCK_SPEED] < blocks[lowest, k.BLOCK_SPEED] else lowest
        best = lowest if best < 0 or blocks[lowest, k.BLOCK_SPEED] > blocks[best, k.BLOCK_SPEED] else best
    return best


@allocating
def kept_speeds(train: k.Stopping, ahead: Array, permits: Array) -> Array:
    """Rows from end to end of an alignment, with the lower of what the braking problem and each haul's permit leave."""
    length_m, sought_kmh = permits[-1, k.PERMIT_TO], 1.0
    for haul in range(len(permits)):
        sought_kmh = max(sought_kmh, permits[haul, k.PERMIT_SPEED] / max(permits[haul, k.PERMIT_SHARE], 0.01))
    blocks = stopping_speeds(train, ahead, length_m, sought_kmh)
    rows, count, index, from_m = np.empty((len(blocks) + len(permits), 6)), 0, 0, 0.0
    for permit in permits:
        while from_m < permit[k.PERMIT_TO]:
            block_end_m = (index + 1) * BLOCK_M if index + 1 < len(blocks) else length_m
            to_m, block = min(block_end_m, permit[k.PERMIT_TO]), blocks[_levelled(blocks, index)]
            speed_kmh, cause = permit[k.PERMIT_SPEED], permit[k.PERMIT_CAUSE]
            at_m, allowed_m, share = math.nan, permit[k.PERMIT_ALLOWED], permit[k.PERMIT_SHARE]
            if share * block[k.BLOCK_SPEED] < speed_kmh - 1e-9:
                speed_kmh, cause = share * block[k.BLOCK_SPEED], k.BY_STOPPING if share == 1 else k.BY_RAILWAY
                at_m, allowed_m = block[k.BLOCK_AT], block[k.BLOCK_ALLOWED]
            if not count or rows[count - 1, k.KEPT_SPEED] != speed_kmh or rows[count - 1, k.KEPT_CAUSE] != cause:
                row, count = rows[count], count + 1
                row[k.KEPT_FROM], row[k.KEPT_SPEED], row[k.KEPT_CAUSE] = from_m, speed_kmh, cause
                row[k.KEPT_AT], row[k.KEPT_ALLOWED] = at_m, allowed_m
            rows[count - 1, k.KEPT_TO] = from_m = to_m
            index += to_m == block_end_m
    return rows[:count]
