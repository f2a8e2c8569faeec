"""The two problems that invert the braking distance: the permitted speed, and the needed brake ratio.

Each answer is one that was tried and stops the train in time, so it never errs to the unsafe side.
"""

from collections.abc import Callable
from dataclasses import replace

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.stopping import Braking, Stop, stop
from tyaga.engine.braking.train import allowed_distance_m
from tyaga.engine.messages import _

LOWEST_KMH, HIGHEST_KMH = 0.1, 200.0
HIGHEST_RATIO = 2.0
"""The bounds of the searches."""


def _boundary(passes: Callable[[float], bool], good: float, bad: float) -> float:
    for __ in range(28):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good


def _stops_within(braking: Braking, speed_kmh: float, distance_m: float) -> bool:
    outcome = stop(braking, speed_kmh)
    return isinstance(outcome, Stop) and outcome.distance_m <= distance_m


def norm_distance_m(braking: Braking) -> float:
    """The edition's distance for the mean grade ahead."""
    edition = braking.brakes.edition
    grade = braking.ground.mean(0.0, edition.brakes.distance.gentle_m)
    return float(allowed_distance_m(round(grade, 9), edition))


def permitted_speed_kmh(braking: Braking, distance_m: float) -> float | None:
    """The highest speed from which the train stops within a distance; None if there is none."""

    def passes(speed_kmh: float) -> bool:
        return _stops_within(braking, speed_kmh, distance_m)

    if not passes(LOWEST_KMH):
        return None
    return HIGHEST_KMH if passes(HIGHEST_KMH) else _boundary(passes, LOWEST_KMH, HIGHEST_KMH)


def at_ratio(braking: Braking, ratio: float) -> Braking:
    """The same braking with another full ϑ, shared among the kinds of shoes as the train's own is."""
    brakes = braking.brakes
    locomotive = bool(brakes.counts_locomotive(braking.ground.lowest(0.0)))
    own = brakes.ratio(locomotive=locomotive)
    if not own:
        raise BrakeError(_("the train has no brakes whose kind of shoes the ratio could be found for"))
    parts = (part.times(ratio / own) for part in brakes.parts(locomotive=locomotive))
    return replace(braking, brakes=brakes.with_ratio(*parts))


def needed_ratio(braking: Braking, speed_kmh: float, distance_m: float) -> float | None:
    """The least full ϑ that stops the train within a distance; None if there is none."""

    def passes(ratio: float) -> bool:
        return _stops_within(at_ratio(braking, ratio), speed_kmh, distance_m)

    if passes(0.0):
        return 0.0
    return _boundary(passes, HIGHEST_RATIO, 0.0) if passes(HIGHEST_RATIO) else None
