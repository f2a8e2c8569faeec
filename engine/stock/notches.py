"""How the notches of a locomotive make up its curve of full power (§2.2.4)."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.stock.locomotive import Locomotive, Notch, Supply
from tyaga.engine.values import Array
from tyaga.engine.values.curve import Curve, Point, tidy

_SAMPLES = 2000


@dataclass(frozen=True)
class Transition:
    """A step to the next stage of field weakening."""

    from_notch: str
    to_notch: str
    speed_kmh: float
    from_force_kgf: float
    to_force_kgf: float
    from_current_a: float | None
    to_current_a: float | None
    """Of one motor."""


def exit_speed_kmh(force: Curve, limit: Callable[[Array], Array]) -> float:
    """Where a notch's force first falls to the limit, or its nearer end if it never does."""
    speeds = np.linspace(force.first, force.last, _SAMPLES)
    excess = force.at(speeds) - limit(speeds)
    if excess[0] <= 0 or excess.min() > 0:
        return force.first if excess[0] <= 0 else force.last
    below = int(np.argmax(excess <= 0))
    return round(float(np.interp(0, excess[[below, below - 1]], speeds[[below, below - 1]])), 2)


def spliced(low: Curve, high: Curve, speed_kmh: float) -> Curve:
    """One curve below a speed, and another from it on. It has the provenance of the first."""
    before = [point for point in low.points if point[0] < speed_kmh]
    after = [point for point in high.points if point[0] > speed_kmh]
    return low.replace(points=tidy([*before, (speed_kmh, high(speed_kmh)), *after]))


def ladder(supply: Supply) -> dict[str, Notch]:
    """The notches that a start passes: each position at full field, then the last one's weaker fields."""
    notches = supply.notches
    if not notches:
        return {}
    top = list(notches.values())[-1].position
    fields = len(supply.drive.fields) - supply.drive.reserve_fields if supply.drive else len(notches)
    return {
        name: notch
        for name, notch in notches.items()
        if notch.field == 0 or (notch.position == top and notch.field < fields)
    }


def current_at(currents_by_force: Iterable[Point], force_kgf: float) -> float:
    """Past the strongest point the iron is saturated, so a chord goes on; below the weakest, a power law does."""
    curve = Curve(points=tuple(sorted(dict(currents_by_force).items())))
    if force_kgf >= curve.first or len(curve.points) < 2 or min(curve.points[0]) == 0 or min(curve.points[1]) == 0:
        return float(curve.extended_at(np.asarray(force_kgf)))
    (weakest_kgf, least_a), (next_kgf, next_a) = curve.points[:2]
    power = math.log(next_a / least_a) / math.log(next_kgf / weakest_kgf)
    return float(least_a * (force_kgf / weakest_kgf) ** min(max(power, 0.0), 1.0))


def at_force(notch: Notch, current: Curve, force_kgf: float) -> float:
    """A notch's current where it gives this force."""
    known = [(kgf, current(speed)) for speed, kgf in notch.force_kgf.points if current.first <= speed <= current.last]
    return current_at(known, force_kgf) if known else current(notch.force_kgf.first)


def transitions(locomotive: Locomotive, edition: Edition) -> Iterator[Transition]:
    """A weaker field is taken once its force has fallen to the edition's factor times the limit."""
    limit, factor = locomotive.force_kgf, edition.adhesion.transition_factor
    if limit is None or locomotive.traction == "diesel":
        return
    for (name, notch), (next_name, weaker) in pairwise(ladder(locomotive).items()):
        speed_kmh = exit_speed_kmh(weaker.force_kgf, lambda speeds: factor * limit.at(speeds))
        # At an end of the notch's points, the crossing itself is not known.
        if weaker.field > notch.field and weaker.force_kgf.first < speed_kmh < weaker.force_kgf.last:
            forces = [each.force_kgf(speed_kmh) for each in (notch, weaker)]
            amperes = [each.motor_current_a(speed_kmh) if each.motor_current_a else None for each in (notch, weaker)]
            yield Transition(name, next_name, speed_kmh, forces[0], forces[1], amperes[0], amperes[1])
