"""Trial runs at full power for consists of any mass: what each climb allows by momentum (§1.4.3).

A consist that is too heavy for one climb is helped over it, so that every later climb still gets its own figure.
"""

import math
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.kernel.climbs.judging import DESIGN_KMH, Rule, rated_grade, sustained_grade
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.forces import Ground, read, usable
from tyaga.engine.values import Array

_STEP_M = 200.0
_STEP_KMH = 2.5
_LEAST_SLOWING_KGF_T = 1.0
_TRIALS_KEPT = 64
_ZERO = cast(int, np.int64(0))

WAGONS_RESISTANCE = k.EMERGENCY_BRAKE
"""The row of Pull.forces that is in kgf/t. The others are laid out as those of Dynamics, and are in kgf."""
# Rows of `sustained_grades`.
GRADE, GRADE_FROM, GRADE_TO = range(3)
# Columns of `hardest_climbs`. FOOT and SUMMIT are bounds of the course.
HARDEST, MOMENTUM_T, FOOT, SUMMIT = range(4)


class Pull(NamedTuple):
    """The locomotives and the wagons of a case, whatever the mass."""

    forces: Array
    own_t: Array
    coupled_t: Array
    """By regime: the mass of the locomotives, and of the leading ones if their couplers limit the force."""
    zeta: float
    test_kgf_t: float
    """What slows the train on level track in a brake test."""
    head_m: float
    m_per_t: float


class Limits(NamedTuple):
    """Rows of from, to and speed, in the order of where they begin."""

    of_line: Array
    """They hold for the length of the train."""
    of_brakes: Array
    """By bracket of mass, for the middle of the train. Rows that are not used begin at infinity."""
    brackets_t: Array
    """The heaviest consist of each bracket but the last."""
    entry_kmh: float
    rests_m: Array


class Climbing(NamedTuple):
    """All that the trials with one choice of stops need."""

    pull: Pull
    course: k.Course
    limits: Limits
    rule: Rule
    steady_t: Array
    """By stretch: the mass by formula 76."""
    starts_alone: bool
    """Whether a trial ends once it has reached design speed."""


Plain = tuple[Any, ...]


def plain(pull: Pull, course: k.Course, limits: Limits, rule: Rule, steady_t: Array, starts_alone: bool) -> Plain:
    """A Climbing with the names taken off its tuples. numba would read every name at every call."""
    return tuple(pull), tuple(course), tuple(limits), tuple(rule), steady_t, starts_alone


@allocating
def _named(plain: Plain) -> Climbing:
    return Climbing(Pull(*plain[0]), k.Course(*plain[1]), Limits(*plain[2]), Rule(*plain[3]), plain[4], plain[5])


@compiled
def _ground(pull: Pull, stretches: Array, index: int) -> Ground:
    own, regime = stretches[index], int(stretches[index, k.STRETCH_REGIME])
    cant, cant_u = own[k.STRETCH_CANT], own[k.STRETCH_CANT_U]
    return Ground(regime, own[k.STRETCH_GRADE], own[k.STRETCH_GRIP], cant, cant_u, pull.coupled_t[regime], pull.zeta)


@compiled
def _slope(forces: Array, ground: Ground, consist_t: float, per_t: float, u: float) -> float:
    """du per metre at full power. `per_t` is one over the mass of the train."""
    speed_kmh, regime = math.sqrt(max(u, 0.0)), ground.regime
    pull_kgf = usable(forces, ground, read(forces, regime, k.TRACTION, speed_kmh), speed_kmh)
    drag_kgf = read(forces, regime, k.POWERED_RESISTANCE, speed_kmh)
    drag_kgf += consist_t * read(forces, regime, WAGONS_RESISTANCE, speed_kmh)
    return ground.zeta / 500 * ((pull_kgf - drag_kgf) * per_t - ground.grade - ground.cant * abs(u - ground.cant_u))


@compiled
def _step_m(slope: float, u: float, room_m: float) -> float:
    length_m, change_u = min(room_m, _STEP_M), _STEP_KMH * (2 * math.sqrt(u) + _STEP_KMH)
    return change_u / abs(slope) if abs(slope) * length_m > change_u else length_m


@compiled
def _limit(rows: Array, reach_m: float, at_m: float, first: int) -> tuple[float, float, int]:
    """The lowest limit at a place, where that may next change, and the first row that is not yet behind."""
    while first < len(rows) and rows[first, 1] + reach_m <= at_m:
        first += 1
    speed_kmh, until_m = math.inf, math.inf
    for row in range(first, len(rows)):
        if rows[row, 0] - reach_m > at_m:
            return speed_kmh, min(until_m, rows[row, 0] - reach_m), first
        if rows[row, 1] + reach_m > at_m:
            speed_kmh, until_m = min(speed_kmh, rows[row, 2]), min(until_m, rows[row, 1] + reach_m)
    return speed_kmh, until_m, first


@compiled
def _trial(climbing: Climbing, mass_t: float, first: int, to_m: float, entered_u: Array, slow: Array) -> int:
    """From a stretch that is entered with its `entered_u` on to a place. Returns the stretch after the last.

    Sets `slow` to 1 for the stretches too steep for this consist that it does not take. It also fills in `entered_u`,
    wherever that is all there is to know of the train.
    """
    pull, course, limits, rule, steady_t, starts_alone = climbing
    forces, stretches, bounds_m = pull.forces, course.stretches, course.bounds_m
    half_m, bracket = (pull.head_m + mass_t * pull.m_per_t) / 2, 0
    while bracket < len(limits.brackets_t) and mass_t > limits.brackets_t[bracket]:
        bracket += 1
    of_brakes, line_row, brake_row, rest = limits.of_brakes[bracket], _ZERO, _ZERO, 0
    u, release_u, limit_kmh, change_m, below_m, unmarked = entered_u[first], math.inf, 0.0, -math.inf, math.nan, 0
    while rest < len(limits.rests_m) and limits.rests_m[rest] < bounds_m[first]:
        rest += 1
    for stretch in range(first, len(stretches)):
        at_m, end_m = bounds_m[stretch], bounds_m[stretch + 1]
        if at_m >= to_m + (0.0 if math.isnan(below_m) else rule.summit_m):
            return stretch
        while rest < len(limits.rests_m) and limits.rests_m[rest] <= at_m:
            u, release_u, rest = 0.0, math.inf, rest + 1
        entered_u[stretch] = u if release_u == math.inf and (rule.summit_m == 0 or math.isnan(below_m)) else math.nan
        ground, steep = _ground(pull, stretches, stretch), mass_t > steady_t[stretch]
        per_t, design_kmh = 1 / (mass_t + pull.own_t[ground.regime]), rule.ratings[ground.regime, DESIGN_KMH]
        design_u, least_u = design_kmh**2 - k.U_NOISE, min(design_kmh, rule.summit_kmh) ** 2
        helped_u = least_u if forces[ground.regime, k.TRACTION, 0] > 0 else 0.0
        slow[stretch] = 0.0
        if stretches[stretch, k.STRETCH_TEST] > 0:
            release_u = max(math.sqrt(u) - stretches[stretch, k.STRETCH_TEST], 0.0) ** 2
        while at_m < end_m:
            if at_m >= change_m:
                line_kmh, line_m, line_row = _limit(limits.of_line, half_m, at_m, line_row)
                brake_kmh, brake_m, brake_row = _limit(of_brakes, 0.0, at_m, brake_row)
                limit_kmh, change_m = min(line_kmh, brake_kmh), min(line_m, brake_m)
            top_u, next_m = min(limit_kmh, stretches[stretch, k.STRETCH_LIMIT]) ** 2, min(end_m, change_m)
            u, length_m = min(u, top_u), next_m - at_m
            if u > release_u + k.U_NOISE:
                slope = -ground.zeta / 500 * max(pull.test_kgf_t + ground.grade, _LEAST_SLOWING_KGF_T)
                length_m = min(length_m, (release_u - u) / slope)
                reached_u = end_u = u + slope * length_m
            else:
                release_u, slope = math.inf, _slope(forces, ground, mass_t, per_t, u)
                if not (u == top_u if slope >= 0 else u <= helped_u):
                    length_m = _step_m(slope, u, length_m)
                    slope = _slope(forces, ground, mass_t, per_t, u + slope * length_m / 2)
                reached_u = u + slope * length_m
                end_u = min(max(reached_u, min(u, helped_u)), top_u)
            lowest_u, after_m = min(u, reached_u), next_m if length_m >= next_m - at_m else at_m + length_m
            if steep and lowest_u < design_u and math.isnan(below_m):
                below_m, unmarked = at_m + (length_m * (u - design_u) / (u - reached_u) if u > design_u else 0), stretch
            if not math.isnan(below_m):
                regained = end_u >= design_u > u
                last_m = at_m + length_m * (design_u - u) / (end_u - u) if regained else after_m
                if last_m - below_m > rule.summit_m or lowest_u < least_u - k.U_NOISE:
                    for each in range(unmarked, stretch + 1):
                        slow[each] = mass_t > steady_t[each]
                    unmarked = stretch + 1
                if end_u >= design_u:
                    below_m = math.nan
            if starts_alone and end_u >= design_u:
                return stretch + 1
            u, at_m = end_u, after_m
    return len(stretches)


@allocating
def sustained_grades(course: k.Course, rule: Rule) -> Array:
    """As `sustained_grade` gives them, for the stretches that climb."""
    found = np.zeros((3, len(course.stretches)))
    for stretch in range(len(course.stretches)):
        if rated_grade(course.stretches, rule.ratings, stretch) > 0:
            grade, from_m, to_m = sustained_grade(course, rule.ratings, rule.window_m, stretch)
            found[GRADE, stretch], found[GRADE_FROM, stretch], found[GRADE_TO, stretch] = grade, from_m, to_m
    return found


@compiled
def _shared_start(masses: Array, entered_u: Array, tried: int, target: int) -> int:
    """The last stretch up to the target that a lighter and a heavier trial entered alike, and so the new one does."""
    lighter, heavier = -1, -1
    for other in range(tried):
        if math.isnan(entered_u[other, target]):
            continue
        if masses[other] < masses[tried] and (lighter < 0 or masses[other] > masses[lighter]):
            lighter = other
        if masses[other] > masses[tried] and (heavier < 0 or masses[other] < masses[heavier]):
            heavier = other
    for stretch in range(target if min(lighter, heavier) >= 0 else 0, 0, -1):
        if entered_u[lighter, stretch] == entered_u[heavier, stretch]:
            entered_u[tried, stretch] = entered_u[lighter, stretch]
            return stretch
    return 0


@allocating
def hardest_climbs(given: Plain, step_t: float, top_t: float, reserves: Array) -> Array:
    """For each of the reserves, the place that allows least: max(S, M / (1 + reserve)), with M in whole steps.

    A run of equal reserves finds as many different climbs, and an infinite one the steepest. HARDEST is -1 where M
    is not below top_t anywhere.
    """
    climbing = _named(given)
    course, steady_t = climbing.course, climbing.steady_t
    count, top = len(steady_t), math.floor(top_t / step_t + k.M_NOISE)
    # Each stretch is known to be taken by so many steps of mass, and not by so many.
    passes, fails, slow = np.empty(count), np.full(count, top + 1.0), np.empty(count)
    for stretch in range(count):
        passes[stretch] = math.floor(min(steady_t[stretch] / step_t + k.M_NOISE, top))
    found, listed, row = np.full((len(reserves), 4), -1.0), np.zeros(count), 0
    masses, entered_u, made = np.empty(_TRIALS_KEPT), np.empty((_TRIALS_KEPT, count)), _ZERO
    while row < len(reserves):
        hardest, least_t, per_step_t = -1, math.inf, step_t / (1 + reserves[row])
        for stretch in range(count):
            allowed_t = max(steady_t[stretch], passes[stretch] * per_step_t)
            if allowed_t < least_t and (passes[stretch] if per_step_t else 0) < top and not listed[stretch]:
                hardest, least_t = stretch, allowed_t
        if hardest >= 0 and fails[hardest] - passes[hardest] > 1:
            low, high = passes[hardest], fails[hardest]
            tried = masses[made] = min(math.ceil(1.5 * max(low, 1.0)), top) if high > top else (low + high) // 2
            entered_u[made] = math.nan
            entered_u[made, 0] = climbing.limits.entry_kmh**2
            first = _shared_start(masses, entered_u, made, hardest)
            to_m = course.bounds_m[-1] if high > top and first == 0 else course.bounds_m[hardest + 1]
            for stretch in range(first, _trial(climbing, tried * step_t, first, to_m, entered_u[made], slow)):
                if passes[stretch] < tried < fails[stretch] and course.bounds_m[stretch] < to_m:
                    (fails if slow[stretch] else passes)[stretch] = tried
            made = min(made + 1, _TRIALS_KEPT - 1)
            continue
        if hardest >= 0:
            foot, summit = hardest, hardest + 1
            while foot > 0 and course.stretches[foot - 1, k.STRETCH_GRADE] > 0:
                foot -= 1
            while summit < count and course.stretches[summit, k.STRETCH_GRADE] > 0:
                summit += 1
            own = found[row]
            own[HARDEST], own[MOMENTUM_T], own[FOOT], own[SUMMIT] = hardest, passes[hardest] * step_t, foot, summit
            listed[foot:summit] = 1.0
        row += 1
        if row < len(reserves) and reserves[row] != reserves[row - 1]:
            listed[:] = 0.0
    return found


@compiled
def _first_slow_m(climbing: Climbing, mass_t: float, below_t: float, stop_m: float, scratch: Array) -> float:
    """After a stop: the end of the first stretch with a steady mass under below_t that is not taken, or NaN."""
    bounds_m, steady_t, entered_u, slow = climbing.course.bounds_m, climbing.steady_t, scratch[0], scratch[1]
    first, last = _ZERO, len(steady_t)
    while bounds_m[first] < stop_m:
        first += 1
    while last > first and steady_t[last - 1] >= below_t:
        last -= 1
    entered_u[first] = 0.0
    for stretch in range(first, _trial(climbing, mass_t, first, bounds_m[last], entered_u, slow)):
        if slow[stretch] and steady_t[stretch] < below_t:
            return float(bounds_m[stretch + 1])
    return math.nan


@allocating
def not_taken_m(given: Plain, mass_t: float, below_t: float, stops_m: Array) -> Array:
    """After a stop at each of the places: where this consist first fails on a stretch that allows under below_t."""
    climbing = _named(given)
    scratch, found_m = np.empty((2, len(climbing.steady_t))), np.empty(len(stops_m))
    for stop in range(len(stops_m)):
        found_m[stop] = _first_slow_m(climbing, mass_t, below_t, stops_m[stop], scratch)
    return found_m


@allocating
def heaviest_starts(given: Plain, step_t: float, top_t: float, stops_m: Array) -> Array:
    """For a start at each of the places: the heaviest consist in whole steps that passes, and where the next fails.

    Both are infinite if top_t passes.
    """
    climbing = _named(given)
    scratch, found = np.empty((2, len(climbing.steady_t))), np.full((len(stops_m), 2), math.inf)
    for stop in range(len(stops_m)):
        low, high, tried = 0.0, math.inf, np.ceil(top_t / step_t)
        while high - low > 1 and low < tried:
            at_m = _first_slow_m(climbing, tried * step_t, tried * step_t, stops_m[stop], scratch)
            low, high = (tried, high) if math.isnan(at_m) else (low, tried)
            if high < math.inf:
                found[stop, 0], tried = low * step_t, (low + high) // 2
                found[stop, 1] = found[stop, 1] if math.isnan(at_m) else at_m
    return found


@allocating
def no_restart_m(pull: Pull, course: k.Course, mass_t: float, starts: NDArray[Any], gap_m: float) -> Array:
    """Rows of from and to, last first: where a train at rest cannot start, or stalls before it has gathered speed.

    `starts` tells for each stretch whether formula 79 allows the mass. Places less than gap_m apart are joined.
    """
    places_m, count, needed_u = np.empty((len(starts), 2)), 0, 0.0
    top_u = ((pull.forces.shape[2] - 2) / k.SAMPLES_PER_KMH) ** 2
    for stretch in range(len(starts) - 1, -1, -1):
        ground, from_m = _ground(pull, course.stretches, stretch), course.bounds_m[stretch]
        at_m = to_m = course.bounds_m[stretch + 1]
        per_t = 1 / (mass_t + pull.own_t[ground.regime])
        # Back from the end: the least speed at each place that takes the train through all that follows.
        while at_m > from_m:
            slope = _slope(pull.forces, ground, mass_t, per_t, max(needed_u, k.CRAWL_KMH**2))
            if needed_u == 0 and slope > 0:
                break
            length_m = _step_m(slope, needed_u, at_m - from_m)
            slope = _slope(pull.forces, ground, mass_t, per_t, max(needed_u - slope * length_m / 2, k.CRAWL_KMH**2))
            if slope * length_m >= needed_u > 0:
                at_m, needed_u = at_m - needed_u / slope, 0.0
            else:
                at_m, needed_u = max(at_m - length_m, from_m), min(max(needed_u - slope * length_m, 0.0), top_u)
        at_m = at_m if starts[stretch] else from_m
        if at_m < to_m and count and places_m[count - 1, 0] - to_m < gap_m:
            places_m[count - 1, 0] = at_m
        elif at_m < to_m:
            places_m[count, 0], places_m[count, 1], count = at_m, to_m, count + 1
    return places_m[:count]
