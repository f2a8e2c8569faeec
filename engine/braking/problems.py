"""The two problems that invert the braking distance: the permitted speed, and the needed brake ratio.

Each answer is one that was tried and stops the train in time, so it never errs to the unsafe side.
"""

from collections.abc import Callable
from dataclasses import replace

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.ground import steep_descents
from tyaga.engine.braking.stopping import Braking, Stop, stop
from tyaga.engine.language.messages import _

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


def norm_distance_m(braking: Braking, speed_kmh: float = 0.0) -> float:
    """The edition's distance. That of a steep descent holds in the share of the way ahead that lies on one."""
    edition, bounds_m = braking.brakes.edition, braking.ground.bounds_m
    norm = edition.brakes.distance
    steep_m = sum(
        max(min(bounds_m[after], norm.gentle_m) - max(bounds_m[first], 0.0), 0.0)
        for first, after in steep_descents(bounds_m, braking.ground.grades, edition)
    )
    distance_m = round(norm.gentle_m + (norm.steep_m - norm.gentle_m) * steep_m / norm.gentle_m, 6)
    return max(distance_m, norm.fast_m) if speed_kmh > braking.brakes.fast_over_kmh else distance_m


def permitted_speed_kmh(braking: Braking, distance_m: float) -> float | None:
    """The highest speed from which the train stops within a distance; None if there is none."""

    def passes(speed_kmh: float) -> bool:
        return _stops_within(braking, speed_kmh, distance_m)

    if not passes(LOWEST_KMH):
        return None
    return HIGHEST_KMH if passes(HIGHEST_KMH) else _boundary(passes, LOWEST_KMH, HIGHEST_KMH)


def speed_within_norm(braking: Braking) -> tuple[float | None, float]:
    """The highest speed at which, and below which, the train stops within the edition's distance; and that distance.

    The longer distance of a fast train thus helps only one that meets the shorter at every speed that has it.
    """
    distance_m = norm_distance_m(braking)
    speed_kmh = permitted_speed_kmh(braking, distance_m)
    if speed_kmh and (fast_m := norm_distance_m(braking, speed_kmh)) > distance_m:
        return permitted_speed_kmh(braking, fast_m), fast_m
    return speed_kmh, distance_m


def at_ratio(braking: Braking, ratio: float) -> Braking:
    """The same braking with another full ϑ, shared among the kinds of shoes as the train's own is."""
    brakes, locomotive = braking.brakes, braking.counts_locomotive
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
