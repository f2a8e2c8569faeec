"""The braking distance, by intervals of speed (§1.3.6, formulas 65-67) or of time (formulas 73, 74)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice, repeat
from typing import Any, Literal, NamedTuple

import numpy as np

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.filling import filling
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.shoes import total_force_kgf_t
from tyaga.engine.braking.train import Application, TrainBrakes, preparation_distance_m
from tyaga.engine.language.messages import _

Method = Literal["speed", "time"]

_MOST_INTERVALS = 20_000
_REFINEMENTS, _MOST_REFINEMENTS = 5, 60
_DRIFT_M = 100.0
"""The step where the forces all but balance, and no mark of speed is reached."""


@dataclass(frozen=True)
class Braking:
    """A train, the ground ahead of it, and how it brakes."""

    brakes: TrainBrakes
    coasting_kgf_t: Callable[[Any], Any]
    """The basic resistance of the whole train without power, by speed."""
    ground: Ground
    application: Application = "emergency"
    method: Method = "speed"
    interval_kmh: float | None = None
    """In place of the edition's."""

    def __post_init__(self) -> None:
        if self.brakes.control == "hand" and self.application != "emergency":
            raise BrakeError(
                _("hand brakes have no {application} braking; they act in full", application=self.application)
            )

    @property
    def counts_locomotive(self) -> bool:
        """§1.3.1, on the mean grade of the braking distance ahead, which one short element cannot decide."""
        return bool(self.brakes.counts_locomotive(self.ground.mean(0.0, self.brakes.edition.brakes.distance.gentle_m)))


class Interval(NamedTuple):
    """The forces are those at the mean speed."""

    from_kmh: float
    to_kmh: float
    brake_kgf_t: float
    resistance_kgf_t: float
    grade_permille: float
    distance_m: float
    time_s: float


@dataclass(frozen=True)
class Stop:
    intervals: tuple[Interval, ...]
    counts_locomotive: bool
    preparation_m: float = 0.0
    preparation_s: float = 0.0
    """Intervals of time have no preparation apart."""

    @property
    def distance_m(self) -> float:
        return self.preparation_m + sum(interval.distance_m for interval in self.intervals)

    @property
    def time_s(self) -> float:
        return self.preparation_s + sum(interval.time_s for interval in self.intervals)


@dataclass(frozen=True)
class NoStop:
    """`runaway`: the descent is stronger than the brakes. `end`: the train still moves where the profile ends."""

    cause: Literal["runaway", "end"]
    counts_locomotive: bool


class _Forces:
    def __init__(self, braking: Braking, locomotive: bool) -> None:
        self.braking, self.locomotive, self.ground = braking, locomotive, braking.ground
        self.zeta, self.resistance = braking.brakes.zeta, braking.coasting_kgf_t
        self._parts = braking.brakes.parts(braking.application, locomotive=locomotive)

    def brake(self, speed_kmh: Any) -> Any:
        return total_force_kgf_t(self._parts, speed_kmh, self.braking.brakes.edition)

    def net(self, speed_kmh: Any, grade_permille: float, share: float = 1.0) -> Any:
        return share * self.brake(speed_kmh) + self.resistance(speed_kmh) + grade_permille

    def runs_away(self, speed_kmh: float, at_m: float) -> bool:
        """On an endless grade, whether some speed on the way to rest has no retarding force."""
        grade, end_m = self.ground.piece(at_m)
        return end_m == math.inf and bool(self.net(np.linspace(0.0, speed_kmh, 400), grade).min() <= 0)

    def interval(
        self, from_kmh: float, to_kmh: float, grade: float, distance_m: float, time_s: float, share: float = 1.0
    ) -> Interval:
        mean_kmh = (from_kmh + to_kmh) / 2
        forces = (share * self.brake(mean_kmh), self.resistance(mean_kmh))
        return Interval(*map(float, (from_kmh, to_kmh, *forces, grade, distance_m, time_s)))


def _preparation_s(forces: _Forces, speed_kmh: float) -> float:
    """On the mean grade of the distance that the preparation itself takes. With no brakes there is none."""
    braking, brake_kgf_t = forces.braking, forces.brake(speed_kmh)
    if not brake_kgf_t:
        return 0.0

    def on(grade: float) -> float:
        return float(braking.brakes.preparation_time_s(grade, brake_kgf_t, braking.application))

    short_s, long_s = on(max(forces.ground.grades)), on(min(forces.ground.grades))
    # Several times can fit a broken profile. The first holds: ground beyond it has no part in the preparation.
    for bound_m in (each for each in forces.ground.bounds_m if each > 0):
        if (time_s := 3.6 * bound_m / speed_kmh) >= long_s or time_s >= on(forces.ground.mean(0.0, bound_m)):
            long_s = min(time_s, long_s)
            break
    while long_s - short_s > 1e-9 * max(long_s, 1.0):
        time_s = (short_s + long_s) / 2
        needed_s = on(forces.ground.mean(0.0, preparation_distance_m(speed_kmh, time_s)))
        short_s, long_s = (time_s, long_s) if needed_s > time_s else (short_s, time_s)
    return long_s


def _speed_interval(forces: _Forces, speed_kmh: float, grade: float, room_m: float) -> Interval:
    """To the next multiple of the step of speed, or to the end of the grade if that comes first (formula 67)."""
    step_kmh = forces.braking.interval_kmh or forces.braking.brakes.edition.brakes.intervals.speed_kmh
    if forces.net(speed_kmh, grade) > 0:
        to_kmh = step_kmh * max(math.ceil(speed_kmh / step_kmh - 1e-9) - 1, 0)
    else:
        to_kmh = step_kmh * (math.floor(speed_kmh / step_kmh + 1e-9) + 1)
    net = forces.net((speed_kmh + to_kmh) / 2, grade)
    distance_m = 500 * (speed_kmh**2 - to_kmh**2) / (forces.zeta * net) if net else -1.0
    if not 0 <= distance_m <= room_m:
        distance_m, to_kmh = room_m if distance_m > 0 else min(room_m, _DRIFT_M), speed_kmh
        for __ in range(_MOST_REFINEMENTS):
            net, tried_kmh = forces.net((speed_kmh + to_kmh) / 2, grade), to_kmh
            to_kmh = math.sqrt(max(speed_kmh**2 - forces.zeta * net * distance_m / 500, 0.0))
            if abs(to_kmh - tried_kmh) < 1e-9:
                break
    return forces.interval(speed_kmh, to_kmh, grade, distance_m, 7.2 * distance_m / (speed_kmh + to_kmh))


def _by_speed(forces: _Forces, speed_kmh: float) -> Stop | NoStop:
    preparation_s = _preparation_s(forces, speed_kmh)
    at_m = preparation_m = preparation_distance_m(speed_kmh, preparation_s)
    intervals: list[Interval] = []
    if forces.runs_away(speed_kmh, at_m):
        return NoStop("runaway", forces.locomotive)
    for __ in range(_MOST_INTERVALS):
        if at_m >= forces.ground.end_m:
            return NoStop("end", forces.locomotive)
        grade, end_m = forces.ground.piece(at_m)
        intervals.append(last := _speed_interval(forces, speed_kmh, grade, end_m - at_m))
        speed_kmh, at_m = last.to_kmh, end_m if last.distance_m == end_m - at_m else at_m + last.distance_m
        if speed_kmh == 0:
            return Stop(tuple(intervals), forces.locomotive, preparation_m, preparation_s)
    return NoStop("runaway", forces.locomotive)


def _schedule(braking: Braking) -> Iterator[tuple[float, float]]:
    """Each interval of time with its share of the force. Hand brakes and the autostop begin with a wait."""
    brakes = braking.brakes
    step_s, hand = brakes.edition.brakes.intervals.time_s, brakes.control == "hand"
    autostop_s = brakes.edition.brakes.delays.autostop_s if braking.application == "autostop" else 0.0
    wait_s = brakes.delay.base_s if hand else autostop_s
    yield from ((min(step_s, wait_s - step_s * at), 0.0) for at in range(math.ceil(wait_s / step_s)))
    yield from () if hand else filling(brakes, braking.application)
    yield from repeat((step_s, 1.0))


def _time_interval(forces: _Forces, speed_kmh: float, at_m: float, step_s: float, share: float) -> Interval:
    """Formulas 73 and 74, refined until the forces are those of the mean speed. The last interval ends at rest."""
    to_kmh, time_s, grade = speed_kmh, step_s, 0.0
    for __ in range(_REFINEMENTS):
        mean_kmh = (speed_kmh + to_kmh) / 2
        grade = forces.ground.mean(at_m, at_m + time_s * mean_kmh / 3.6)
        loss_kmh = forces.zeta * forces.net(mean_kmh, grade, share) * step_s / 3600
        to_kmh = max(speed_kmh - loss_kmh, 0.0)
        time_s = step_s if to_kmh else step_s * speed_kmh / loss_kmh
    return forces.interval(speed_kmh, to_kmh, grade, time_s * (speed_kmh + to_kmh) / 7.2, time_s, share)


def _by_time(forces: _Forces, speed_kmh: float) -> Stop | NoStop:
    at_m, checked = 0.0, False
    intervals: list[Interval] = []
    for step_s, share in islice(_schedule(forces.braking), _MOST_INTERVALS):
        if share >= 1 and not checked:
            if forces.runs_away(speed_kmh, at_m):
                break
            checked = True
        intervals.append(last := _time_interval(forces, speed_kmh, at_m, step_s, share))
        speed_kmh, at_m = last.to_kmh, at_m + last.distance_m
        if at_m > forces.ground.end_m:
            return NoStop("end", forces.locomotive)
        if speed_kmh == 0:
            return Stop(tuple(intervals), forces.locomotive)
    return NoStop("runaway", forces.locomotive)


def stop(braking: Braking, speed_kmh: float) -> Stop | NoStop:
    """From a speed above zero to rest."""
    method = _by_speed if braking.method == "speed" else _by_time
    return method(_Forces(braking, braking.counts_locomotive), speed_kmh)
