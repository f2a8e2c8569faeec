"""The speeds that the brakes permit on the descents of a case, and wherever else they limit it (§1.3.6).

They are the very limits that its run keeps.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from tyaga.engine import kernel as k
from tyaga.engine.braking.coasting import coasting_resistance
from tyaga.engine.braking.ground import Ground, steepest_means
from tyaga.engine.braking.nomogram import Nomogram, nomograms
from tyaga.engine.braking.stopping import Braking
from tyaga.engine.braking.wagons import consist_wagons
from tyaga.engine.cases.task import Case
from tyaga.engine.edition import Edition
from tyaga.engine.simulation.alignment import Alignment, actual_alignment, task_alignment
from tyaga.engine.simulation.brake_limits import kept_by_brakes
from tyaga.engine.simulation.figures import Run
from tyaga.engine.simulation.sharing import shared_train_model
from tyaga.engine.track.profile import Profile
from tyaga.engine.train.model import Train
from tyaga.engine.values import Tuples, Value
from tyaga.engine.values.rounding import nearest


class Descent(NamedTuple):
    """An element, or as much of one as has a single speed. One that does not descend is there only if it limits."""

    element: int
    """Of the profile that the task runs on, from 1, as the train meets them."""
    from_m: float
    to_m: float
    grade_permille: float
    total_permille: float
    distance_m: float
    """Within which emergency braking must stop the train; by provision, at which obstacles are protected."""
    speed_kmh: float
    at_top_speed: bool
    """The brakes allow the train's top speed, which speed_kmh then is."""
    limits: bool
    """Whether the speed is below both the section's and the train's."""
    cause: str | None = None
    """One of the kernel's CAUSES. None in a calculation from before it was stored."""


class BrakeSpeeds(Value):
    """Empty for a case that has no train, for want of a mass."""

    descents: Tuples[Descent] = ()
    nomogram: Nomogram | None = None
    """On the steepest mean grade of a braking distance."""

    def limits(self) -> list[Descent]:
        """The stretches with one limit each, in whole km/h. Each has the figures of its slowest part."""
        found: list[Descent] = []
        for each in (each for each in self.descents if each.limits):
            last = found[-1] if found else None
            if last and (last.to_m, int(last.speed_kmh), last.cause) == (each.from_m, int(each.speed_kmh), each.cause):
                slower = min(last, each, key=lambda own: (own.speed_kmh, own.total_permille))
                found[-1] = slower._replace(from_m=last.from_m, to_m=each.to_m)
            else:
                found.append(each)
        return found

    def by_element(self) -> list[Descent]:
        """Each element that descends, whole, with the lowest of its speeds."""
        elements = (list(own) for _, own in groupby(self.descents, key=lambda each: each.element))
        return [
            min(own, key=lambda each: each.speed_kmh)._replace(from_m=own[0].from_m, to_m=own[-1].to_m)
            for own in elements
            if own[0].grade_permille < 0
        ]


@lru_cache(512)
def _nomograms(train: Train, counts_locomotive: bool) -> Callable[[float], Nomogram]:
    train_model, conditions = train.train_model, train.train_model.conditions
    wagons = consist_wagons(conditions.consist, train.mass_t)
    coasting = coasting_resistance(
        wagons, train_model.head_t, conditions.track, conditions.edition, train_model.head[0]
    )
    braking = Braking(train.brakes, coasting, Ground.even(-math.inf if counts_locomotive else 0.0))
    return lru_cache(4)(nomograms(braking, train.train_model.train_speed_kmh))


@lru_cache(4)
def _elements(alignment: Alignment) -> list[tuple[int, float, float, float, float, float]]:
    """Where each element ends along the alignment, and the first fields of its Descent, the same for every train."""
    bounds_m, totals = alignment.bounds_m.tolist(), alignment.grades.tolist()
    places_m = [alignment.position_m(each_m) for each_m in bounds_m]
    return [
        (at + 1, places_m[at], places_m[at + 1], grade, totals[at], bounds_m[at + 1])
        for at, grade in enumerate(alignment.bare_grades.tolist())
    ]


@lru_cache(4)
def _steepest(alignment: Alignment, edition: Edition) -> float:
    means = steepest_means(
        alignment.bounds_m, alignment.grades, alignment.bounds_m[[0, -1]], edition.brakes.distance.gentle_m
    )
    return min(nearest(means.item(), edition.rounding.grade_permille), 0.0)


def _descents(alignment: Alignment, kept: list[list[float]], limit_kmh: float) -> list[Descent]:
    speeds = [
        (to_m, (allowed_m, speed_kmh, cause == k.BY_TOP_SPEED, speed_kmh < limit_kmh, k.CAUSES[int(cause)]))
        for _, to_m, speed_kmh, cause, _, allowed_m in kept
    ]
    speeds[-1] = math.inf, speeds[-1][1]
    found, rest, make = [], iter(speeds), tuple.__new__
    until_m, own = next(rest)
    for element, from_m, to_m, grade, total, end_m in _elements(alignment):
        while until_m < end_m:
            turn_m = alignment.position_m(until_m)
            if turn_m != from_m and (grade < 0 or own[3]):
                found.append(make(Descent, (element, from_m, turn_m, grade, total, *own)))
            from_m, (until_m, own) = turn_m, next(rest)
        if grade < 0 or own[3]:
            found.append(make(Descent, (element, from_m, to_m, grade, total, *own)))
    return found


def brake_speeds(case: Case, straightened: Profile, run: Run) -> BrakeSpeeds:
    """A run that failed has them too, as they may show why."""
    if run.mass_t is None:
        return BrakeSpeeds()
    train = shared_train_model(case).train(run.mass_t)
    limit_kmh = min(case.section.speed_kmh, train.train_model.train_speed_kmh)
    descents = _descents(task_alignment(case, straightened), kept_by_brakes(case, train).tolist(), limit_kmh)
    if not descents:
        return BrakeSpeeds()
    steepest = _steepest(actual_alignment(case.section, case.direction, case.edition), case.edition)
    nomogram = _nomograms(train, bool(train.brakes.counts_locomotive(steepest)))(steepest)
    return BrakeSpeeds(descents=tuple(descents), nomogram=nomogram)
