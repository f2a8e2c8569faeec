"""The speeds that the brakes permit on the descents of a case: the very limits that its run keeps (§1.3.6)."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from tyaga.engine.braking.coasting import coasting_resistance
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.nomogram import Nomogram, nomograms
from tyaga.engine.braking.stopping import Braking
from tyaga.engine.braking.train import allowed_distance_m
from tyaga.engine.braking.wagons import consist_wagons
from tyaga.engine.edition import Edition
from tyaga.engine.memory import remembered
from tyaga.engine.outcome import Run
from tyaga.engine.profile import Profile
from tyaga.engine.route import Route, task_route
from tyaga.engine.sharing import shared_haulage
from tyaga.engine.task import Case
from tyaga.engine.train import Train
from tyaga.engine.values import Tuples, Value


class Descent(NamedTuple):
    element: int
    """Of the profile that the task runs on, from 1, as the train meets them."""
    from_m: float
    to_m: float
    grade_permille: float
    total_permille: float
    distance_m: float
    """Within which emergency braking must stop the train."""
    speed_kmh: float
    at_top_speed: bool
    """The brakes allow the train's top speed, which speed_kmh then is."""
    limits: bool
    """Whether the speed is below both the section's and the train's."""


class BrakeSpeeds(Value):
    """Empty for a case that has no train, for want of a mass."""

    descents: Tuples[Descent] = ()
    nomogram: Nomogram | None = None
    """On the steepest of the descents."""


@remembered(512)
def _nomograms(train: Train, counts_locomotive: bool) -> Callable[[float], Nomogram]:
    case = train.haulage.case
    wagons = consist_wagons(case.consist, train.mass_t)
    coasting = coasting_resistance(wagons, train.haulage.head_t, case.section.track, case.edition, case.locomotive)
    braking = Braking(train.brakes, coasting, Ground.even(-math.inf if counts_locomotive else 0.0))
    return lru_cache(4)(nomograms(braking, train.haulage.train_speed_kmh))


@remembered(4)
def _descents(route: Route, edition: Edition) -> list[tuple[int, float, float, float, float, float]]:
    """The first fields of each Descent, which are the same for every train."""
    distances_m, totals = allowed_distance_m(route.grades, edition).tolist(), route.grades.tolist()
    bounds_m = route.bounds_m.tolist()
    return [
        (at + 1, route.position_m(bounds_m[at]), route.position_m(bounds_m[at + 1]), grade, totals[at], distances_m[at])
        for at, grade in enumerate(route.bare_grades.tolist())
        if grade < 0
    ]


def brake_speeds(case: Case, straightened: Profile, run: Run) -> BrakeSpeeds:
    """A run that failed has them too, as they may show why."""
    if run.mass_t is None:
        return BrakeSpeeds()
    route, train = task_route(case, straightened), shared_haulage(case).train(run.mass_t)
    top_kmh = float(train.haulage.train_speed_kmh)
    limit_kmh = min(case.section.speed_kmh, top_kmh)
    speeds_kmh = train.permitted_speeds_kmh(route.grades, top_kmh).tolist()
    descents = [
        Descent._make((*own, (speed_kmh := speeds_kmh[own[0] - 1]), speed_kmh >= top_kmh, speed_kmh < limit_kmh))
        for own in _descents(route, case.edition)
    ]
    if not descents:
        return BrakeSpeeds()
    steepest = min([each.total_permille for each in descents])
    nomogram = _nomograms(train, bool(train.brakes.counts_locomotive(steepest)))(steepest)
    return BrakeSpeeds(descents=tuple(descents), nomogram=nomogram)
