"""Whether a run takes its climbs, and gathers speed after its starts, as the Rules ask (§1.4.3, §1.4.8).

Each rule asks for a speed at a place, whatever came before. So a train that is nowhere faster never does better.
"""

import math
from typing import NamedTuple

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import compiled
from tyaga.engine.kernel.forces import ground_of, read, usable
from tyaga.engine.values import Array

PASSED, SLOW_ON_CLIMB, DIPS = range(3)
_MOST_SLACK = 0.02

# Columns of Rule.ratings.
DESIGN_KMH, DESIGN_KGF = range(2)


class Rule(NamedTuple):
    ratings: Array
    """By regime."""
    slack_t: float
    """The speed may fall short of the design speed by the share that so many tonnes are of the train."""
    window_m: float
    """A shorter piece of track counts with the mean grade over this length."""
    summit_kmh: float
    summit_m: float
    """On a climb too steep for formula 76 the speed may fall to summit_kmh, for no more than summit_m in all."""
    dip_kmh: float


@compiled
def least_kmh(rule: Rule, regime: int, train_t: float) -> float:
    """The design speed, less what the rounding of a norm may take off it."""
    return float(rule.ratings[regime, DESIGN_KMH] * (1 - min(rule.slack_t / train_t, _MOST_SLACK)))


@compiled
def rated_grade(stretches: Array, ratings: Array, stretch: int) -> float:
    """With curves, those with cant as they resist at design speed."""
    own = stretches[stretch]
    speed_kmh = ratings[int(own[k.STRETCH_REGIME]), DESIGN_KMH]
    return float(own[k.STRETCH_GRADE] + own[k.STRETCH_CANT] * abs(speed_kmh**2 - own[k.STRETCH_CANT_U]))


@compiled
def _mean_grade(course: k.Course, ratings: Array, near: int, from_m: float, to_m: float) -> float:
    bounds_m, rise = course.bounds_m, 0.0
    while near > 0 and bounds_m[near] > from_m:
        near -= 1
    while near < len(course.stretches) and bounds_m[near] < to_m:
        length_m = min(bounds_m[near + 1], to_m) - max(bounds_m[near], from_m)
        rise += max(length_m, 0.0) * rated_grade(course.stretches, ratings, near)
        near += 1
    return rise / (to_m - from_m)


@compiled
def sustained_grade(course: k.Course, ratings: Array, window_m: float, stretch: int) -> tuple[float, float, float]:
    """The grade that a stretch counts with in formula 76, and the ends of the track that has it.

    That is its own grade, but no more than the mean of the steepest window that meets it: a train does not stand on
    a few metres of track.
    """
    bounds_m, own = course.bounds_m, rated_grade(course.stretches, ratings, stretch)
    from_m, to_m = bounds_m[stretch], bounds_m[stretch + 1]
    window_m = min(window_m, bounds_m[-1] - bounds_m[0])
    if to_m - from_m >= window_m:
        return own, from_m, to_m
    earliest_m, latest_m = max(from_m - window_m, bounds_m[0]), min(to_m, bounds_m[-1] - window_m)
    bound, steepest, steepest_m = stretch, -math.inf, from_m
    while bound > 0 and bounds_m[bound] > earliest_m:
        bound -= 1
    # The steepest window begins or ends at a bound.
    while bound < len(bounds_m) and bounds_m[bound] <= latest_m + window_m:
        for start_m in (bounds_m[bound], bounds_m[bound] - window_m):
            start_m = min(max(start_m, earliest_m), latest_m)
            mean = _mean_grade(course, ratings, stretch, start_m, start_m + window_m)
            if mean >= own - k.M_NOISE:
                return own, from_m, to_m
            if mean > steepest + k.M_NOISE:
                steepest, steepest_m = mean, start_m
        bound += 1
    return steepest, steepest_m, steepest_m + window_m


@compiled
def _too_steep(dynamics: k.Dynamics, course: k.Course, rule: Rule, stretch: int) -> bool:
    """Whether formula 76 does not allow this train on a stretch. No more force counts than its curve bears out."""
    ground, forces = ground_of(dynamics, course.stretches, stretch), dynamics.forces
    regime = ground.regime
    design_kmh = rule.ratings[regime, DESIGN_KMH]
    speed_kmh = least_kmh(rule, regime, dynamics.masses_t[regime])
    on_curve = read(forces, regime, k.TRACTION, speed_kmh)
    gain = max(on_curve - read(forces, regime, k.TRACTION, design_kmh), 0.0)
    force = min(rule.ratings[regime, DESIGN_KGF] / dynamics.masses_t[regime] + gain, on_curve)
    spare = max(usable(forces, ground, force, speed_kmh) - read(forces, regime, k.POWERED_RESISTANCE, speed_kmh), 0.0)
    if rated_grade(course.stretches, rule.ratings, stretch) <= spare:
        return False
    return bool(sustained_grade(course, rule.ratings, rule.window_m, stretch)[0] > spare)


@compiled
def first_fault(steps: Array, dynamics: k.Dynamics, course: k.Course, rule: Rule) -> tuple[int, float]:
    """Which rule a run first breaks, and where.

    A climb too steep for formula 76 must be taken at design speed. From a start until it has reached that speed, a
    train may lose no more than dip_kmh.
    """
    starting, best_kmh, below_m = False, 0.0, math.nan
    judged, steep, rated, design_kmh = -1, False, -1, 0.0
    for row in range(1, len(steps)):
        speed_kmh, before_kmh, regime = steps[row, k.SPEED], steps[row - 1, k.SPEED], int(steps[row, k.REGIME])
        if regime != rated:
            rated, design_kmh = regime, least_kmh(rule, regime, dynamics.masses_t[regime])
        if min(speed_kmh, before_kmh) >= design_kmh:
            starting, below_m = False, math.nan
            continue
        mode, from_m, to_m = steps[row, k.MODE], steps[row - 1, k.POSITION], steps[row, k.POSITION]
        starting = starting or before_kmh == 0
        best_kmh = max(best_kmh, speed_kmh) if mode == k.FULL_POWER and before_kmh > 0 else speed_kmh
        if mode == k.BRAKING:
            below_m = math.nan
        if mode == k.FULL_POWER or mode == k.PART_POWER:
            stretch = int(steps[row, k.STRETCH])
            if stretch != judged:
                judged, steep = stretch, _too_steep(dynamics, course, rule, stretch)
            if steep and math.isnan(below_m):
                part = max(before_kmh - design_kmh, 0.0) / max(before_kmh - speed_kmh, k.U_NOISE)
                below_m = from_m + part * (to_m - from_m)
        if to_m - below_m > rule.summit_m or (to_m >= below_m and min(speed_kmh, before_kmh) < rule.summit_kmh):
            return SLOW_ON_CLIMB, below_m
        if starting and best_kmh - speed_kmh > rule.dip_kmh:
            return DIPS, to_m
    return PASSED, math.nan
