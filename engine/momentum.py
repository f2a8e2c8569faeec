"""The heaviest consist that takes every climb with the help of its momentum (§1.4.3), found by trial runs."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine import rounding
from tyaga.engine.journey import Journey
from tyaga.engine.kernel.judging import Judging, first_failure
from tyaga.engine.line import Line
from tyaga.engine.mass import Rating, steady_mass_t
from tyaga.engine.notes import Note


class NoTrialError(Exception):
    """No trial run is possible, whatever the mass."""

    def __init__(self, cause: Note) -> None:
        super().__init__(str(cause))
        self.cause = cause


@dataclass(frozen=True)
class Climb:
    """Where a trial run failed, as a distance along the route, and what lay under the train there."""

    at_m: float
    grade_permille: float
    rating: Rating
    cause: Note | None = None
    """If it was no climb that stopped the train."""


@dataclass(frozen=True)
class Momentum:
    mass_t: float
    failure: Climb
    """Of a train one step heavier."""
    ruling: Climb


def heaviest(passes: Callable[[float], bool], failing_t: float, step_t: float) -> float:
    """By bisection, a multiple of step_t below failing_t that passes while the next fails; 0 if there is none."""
    low, high = 0, round(rounding.up(failing_t, step_t) / step_t)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if passes(middle * step_t) else (low, middle)
    return low * step_t


def _rule(journey: Journey, dips: bool) -> Judging:
    haulage, regimes, dynamics = journey.line.haulage, journey.regimes, journey.dynamics
    case, norms = haulage.case, haulage.case.edition.mass
    ratings = [haulage.rating(regime) for regime in regimes]
    reduced = case.task.summit_speed == "reduced"
    return Judging(
        design_kmh=np.array([rating.speed_kmh for rating in ratings]),
        design_forces=np.array([rating.force_kgf for rating in ratings]) / dynamics.masses_t,
        summit_kmh=max(norms.summit_speeds_kmh[series] for series in case.task.series()) if reduced else math.inf,
        summit_m=norms.summit_m,
        dip_kmh=math.inf if dips else norms.gathering.dip_kmh,
        dip_m=math.inf if dips else norms.gathering.dip_m,
        gain_kmh=norms.gathering.gain_kmh,
        longest_m=norms.gathering.longest_m,
    )


def _search(line: Line, up_to_t: float, passed: set[float], *, dips: bool = False) -> tuple[float, Climb] | None:
    """`passed` holds the masses that need no trial, and gains those that pass one."""
    step_t, failures = line.case.mass_step_t, {}

    def passes(mass_t: float) -> bool:
        if mass_t in passed:
            return True
        journey = Journey(line, mass_t)
        for stops in ((), line.stops) if line.stops else ((),):
            trip = journey.drive(stops)
            at_m, cause = trip.end_m, journey.stuck(trip)
            if cause and trip.status == k.RUNAWAY:
                raise NoTrialError(cause)
            failure_m = first_failure(trip.steps, journey.dynamics, trip.course, _rule(journey, dips))
            if not math.isnan(failure_m):
                at_m, cause = failure_m, None
            elif trip.status == k.DONE:
                continue
            failures[round(mass_t / step_t)] = journey, at_m - journey.train.length_m, at_m, cause
            return False
        passed.add(mass_t)
        return True

    if passes(up_to_t):
        return None
    mass_t = heaviest(passes, up_to_t, step_t)
    journey, tail_m, at_m, cause = failures[round(mass_t / step_t) + 1]
    rating = line.haulage.rating(journey.regime_at(at_m), line.grip(tail_m + k.U_NOISE, at_m - k.U_NOISE))
    return mass_t, Climb(at_m, line.mean_grade(tail_m, at_m, rating.speed_kmh), rating, cause)


def level_mass_t(line: Line) -> float:
    """The steady mass on level track, in whole steps: a consist that passes with it is limited by no climb."""
    step_t = line.case.mass_step_t
    return max(rounding.down(steady_mass_t(line.haulage.rating(), 0.0), step_t), step_t)


def find_momentum(line: Line, up_to_t: float | None = None) -> Momentum | None:
    """The momentum mass and the ruling climb; None if up_to_t, by default the level mass, passes."""
    passed: set[float] = set()
    found = _search(line, up_to_t or level_mass_t(line), passed)
    if found is None:
        return None
    mass_t, failure = found
    if (
        failure.grade_permille > 0
        and steady_mass_t(failure.rating, failure.grade_permille) < mass_t + line.case.mass_step_t
    ):
        return Momentum(mass_t, failure, failure)
    # The grade under the failing train is one that it could hold for ever: it dipped on a short rise while
    # gathering speed. That limits the mass, but the ruling climb is the one that stops a train allowed to dip.
    _, climb = _search(line, level_mass_t(line), passed, dips=True) or found
    return Momentum(mass_t, failure, climb if climb.grade_permille > failure.grade_permille else failure)
