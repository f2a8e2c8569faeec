"""The task's own run, with less field weakening on the hauls where the motors would overheat (§6.3.2)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.heating import fails
from tyaga.engine.journey import STEP_M, Journey, Trip
from tyaga.engine.line import Line
from tyaga.engine.memory import CASES_AT_HAND, remembered
from tyaga.engine.meters import Leg, Meters
from tyaga.engine.notches import ladder
from tyaga.engine.profile import Profile
from tyaga.engine.route import Route, task_route
from tyaga.engine.sharing import load_curves, shared_haulage
from tyaga.engine.task import Case


@dataclass(frozen=True)
class Attempt:
    meters: Meters
    trip: Trip
    leg: Leg
    hot_hauls: list[int]
    stages: dict[int, int]
    """The highest stage of field weakening on some hauls, by their index."""

    @property
    def journey(self) -> Journey:
        return self.meters.journey

    @property
    def sound(self) -> bool:
        return self.trip.status == k.DONE and not self.hot_hauls


def station_rows(leg: Leg, route: Route) -> NDArray[np.intp]:
    """Where a finished trip over the whole route reaches each station."""
    return leg.steps[:, k.POSITION].searchsorted(route.stations_m)


def haul_legs(leg: Leg, route: Route) -> list[Leg]:
    """A finished trip over the whole route, haul by haul. A dwell belongs to the haul that follows it."""
    return [leg[first : last + 1] for first, last in pairwise(station_rows(leg, route).tolist())]


class Runner:
    """Runs of a case at any mass, on the profile that its task names."""

    def __init__(self, case: Case, straightened: Profile, step_m: float = STEP_M) -> None:
        self.case, self.step_m = case, step_m
        self.line = Line(shared_haulage(case), task_route(case, straightened), case)
        self.stops = self.line.stops
        self._curves = load_curves(self.line.haulage)
        self._last: tuple[float, Attempt] | None = None

    def journey(self, mass_t: float, fields: dict[int, int] | None = None) -> Journey:
        at_m = self.line.route.stations_m.tolist()
        spans = tuple((at_m[haul], at_m[haul + 1], stage) for haul, stage in sorted((fields or {}).items()))
        return Journey(
            self.line, mass_t, spans, distributed=self.case.task.profile == "distributed", step_m=self.step_m
        )

    def _attempt(self, mass_t: float, fields: dict[int, int]) -> Attempt:
        meters = Meters(self.journey(mass_t, fields), self._curves)
        trip = meters.journey.drive(self.stops)
        leg = meters.read(trip)

        def hot(part: Leg) -> bool:
            return any(fails(self.case, meters.haulers[index], part.peak_c(index)) for index in meters.heated)

        overheats = trip.status == k.DONE and hot(leg)
        return Attempt(
            meters,
            trip,
            leg,
            [haul for haul, part in enumerate(haul_legs(leg, self.line.route)) if hot(part)] if overheats else [],
            fields,
        )

    def run(self, mass_t: float) -> Attempt:
        if self._last is None or self._last[0] != mass_t:
            self._last = mass_t, self._cooled(mass_t)
        return self._last[1]

    def _cooled(self, mass_t: float) -> Attempt:
        """Each round takes a stage off the hauls that overheat. If that cures nothing, the plain run stands."""
        plain = attempt = self._attempt(mass_t, {})
        electric = (
            [hauler.locomotive for hauler in self.line.haulage.haulers if hauler.electric] if plain.hot_hauls else []
        )
        weakest = max((notch.field for each in electric for notch in ladder(each).values()), default=0)
        while attempt.hot_hauls:
            fields = attempt.stages
            lowered = {
                haul: fields.get(haul, weakest) - 1 for haul in attempt.hot_hauls if fields.get(haul, weakest) > 0
            }
            if not lowered:
                break
            attempt = self._attempt(mass_t, fields | lowered)
        return attempt if attempt.sound else plain


shared_runner = remembered(CASES_AT_HAND)(Runner)
"""The last trial of a norm against overheating is also the run of its case."""
