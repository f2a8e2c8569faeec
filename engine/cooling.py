"""The runs of a case as they are finally driven: with less field weakening where the motors would overheat (§6.3.2)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.heating import doubts, fails, limit_c, missing_for_heating
from tyaga.engine.journey import STEP_M, Journey, Trip
from tyaga.engine.judge import Fault, keeps_design_speed, motion_fault
from tyaga.engine.kernel.run_ups import needed_u, spared_stretches
from tyaga.engine.line import Fields, Line
from tyaga.engine.memory import CASES_AT_HAND, remembered
from tyaga.engine.meters import Leg, Meters
from tyaga.engine.notches import ladder
from tyaga.engine.profile import Profile
from tyaga.engine.route import Route, task_route
from tyaga.engine.sharing import load_curves, shared_haulage
from tyaga.engine.task import Case
from tyaga.engine.train import Haulage, Regime
from tyaga.engine.values import Array

_WARM = 0.8
"""Below this share of their limit with no stop and with all, motors are not overheated by some of the stops."""
_KEPT = 4


@dataclass(frozen=True)
class Attempt:
    meters: Meters
    trip: Trip
    leg: Leg
    fault: Fault | None = None
    """Of the run as it is driven here."""
    stages: Mapping[int, int] = field(default_factory=dict)
    """The highest stage of field weakening on some hauls, by their index."""

    @property
    def journey(self) -> Journey:
        return self.meters.journey


def station_rows(leg: Leg, route: Route) -> NDArray[np.intp]:
    """Where a finished trip over the whole route reaches each station."""
    return leg.steps[:, k.POSITION].searchsorted(route.stations_m)


def haul_legs(leg: Leg, route: Route) -> list[Leg]:
    """A finished trip over the whole route, haul by haul. A dwell belongs to the haul that follows it."""
    return [leg[first : last + 1] for first, last in pairwise(station_rows(leg, route).tolist())]


@lru_cache(64)
def _field_stages(haulage: Haulage) -> tuple[int, int]:
    """The lowest stage of field weakening that gives the design force at design speed, and the highest of all."""
    electric = [hauler for hauler in haulage.haulers if hauler.electric]
    weakest = max((notch.field for each in electric for notch in ladder(each.locomotive).values()), default=0)
    rated = [(each, np.array([each.design_speed_kmh()])) for each in electric if each.locomotive.design_speed_kmh]
    share = 1 - 2 * haulage.case.edition.adhesion.tolerance
    enough = (
        stage
        for stage in range(weakest)
        if all(each.force_kgf(at, 1.0, stage)[0] >= share * each.design_force_kgf(at[0]) for each, at in rated)
    )
    return next(enough, weakest), weakest


@lru_cache(64)
def _spared_kgf(haulage: Haulage, *regimes: Regime) -> Array:
    """The force of the train by regime, highest stage of the field, and sample of speed."""
    stages = range(_field_stages(haulage)[1])
    return np.array(
        [[haulage.sampled(each._replace(field=stage)).rows_kgf[k.TRACTION] for stage in stages] for each in regimes]
    )


def _without_dwells(trip: Trip) -> Trip:
    steps = trip.steps.copy()
    steps[1:, k.TIME] -= (np.diff(steps[:, k.TIME]) * (steps[1:, k.MODE] == k.STANDING)).cumsum()
    return replace(trip, steps=steps)


class _Run:
    """One train with one choice of stops and of the field. Each thing about it is worked out when asked for."""

    def __init__(self, runner: "Runner", journey: Journey, stops: Collection[int], after: Trip | None = None) -> None:
        self.runner, self.journey, self.stops = runner, journey, stops
        self.trip = journey.drive(stops, after=after)
        self.motion_fault = motion_fault(journey, self.trip, rated=runner.rated)
        self._cured: dict[tuple[tuple[int, int], ...], _Run] = {}

    @cached_property
    def meters(self) -> Meters:
        return Meters(self.journey, self.runner.curves)

    @cached_property
    def leg(self) -> Leg:
        return self.meters.read(self.trip)

    @cached_property
    def hurried(self) -> Leg:
        """As if the train left each stop at once."""
        dwells = self.stops and self.runner.line.stations[list(self.stops), k.DWELL].any()
        return self.meters.read(_without_dwells(self.trip)) if dwells else self.leg

    def warmth(self, leg: Leg) -> float:
        """The highest share of its limit that a motor reaches, before formula 109."""
        return max(leg.peak_c(index) / most_c for index, most_c in self.runner.limits_c.items())

    def heat_fault(self, leg: Leg) -> Fault | None:
        for index, most_c in self.runner.limits_c.items():
            if fails(self.runner.case, self.meters.haulers[index], peak_c := leg.peak_c(index)):
                at_m = leg.steps.item(int(leg.readings[index][:, k.OVERHEAT].argmax()), k.POSITION)
                return Fault("heating", at_m, max(peak_c / most_c, 1.0))
        return None

    @cached_property
    def _needed(self) -> Array:
        journey, haulage = self.journey, self.runner.line.haulage
        design_kmh = [haulage.rating(each).speed_kmh if self.runner.rated else 0.0 for each in journey.regimes]
        return needed_u(self.trip.steps, journey.dynamics, self.trip.course, np.array(design_kmh, float))

    def cured(self, stages: Mapping[int, int]) -> "_Run":
        """With no more than these stages on these hauls, but for the run-ups that design speed calls for."""
        key, journey, trip = tuple(sorted(stages.items())), self.journey, self.trip
        if key not in self._cured:
            at_m = journey.route.stations_m.tolist()
            wanted = np.array([(at_m[haul], at_m[haul + 1], stage) for haul, stage in key], float)
            forces = _spared_kgf(journey.line.haulage, *journey.regimes)
            left = spared_stretches(trip.steps, journey.dynamics, trip.course, self._needed, forces, wanted).tolist()
            fields = tuple((from_m, to_m, int(stage)) for from_m, to_m, stage in left)
            self._cured[key] = _Run(self.runner, self.runner.journey(journey.train.mass_t, fields), self.stops)
        return self._cured[key]

    def keeps_up(self, cured: "_Run") -> bool:
        """Whether a cure breaks no rule of motion that this run keeps."""
        return cured.trip.status == k.DONE and (cured.motion_fault is None or self.motion_fault is not None)

    def coolest(self, *, hurried: bool) -> tuple[dict[int, int], Fault | None]:
        """The stages of the strongest cure, and the overheating that it leaves. No stages, if it cures nothing."""
        fault = self.heat_fault(self.hurried if hurried else self.leg)
        design, weakest = _field_stages(self.runner.line.haulage)
        for stage in range(min(design + 1, weakest)) if fault else ():
            stages = dict.fromkeys(range(len(self.journey.route.stations) - 1), stage)
            if self.keeps_up(cured := self.cured(stages)):
                if (left := cured.heat_fault(cured.hurried if hurried else cured.leg)) is None:
                    return stages, None
                fault = min(left, fault or left, key=lambda each: each.excess)
        return {}, fault

    def attempt(self, fault: Fault | None, stages: Mapping[int, int]) -> Attempt:
        return Attempt(self.meters, self.trip, self.leg, fault, stages)


class Runner:
    """Runs of a case at any mass, on the profile that its task names."""

    def __init__(self, case: Case, straightened: Profile, step_m: float = STEP_M) -> None:
        self.case, self.step_m = case, step_m
        self.line = Line(shared_haulage(case), task_route(case, straightened), case)
        self.stops, self.rated = self.line.stops, keeps_design_speed(case)
        self.curves = load_curves(self.line.haulage)
        self.limits_c = {
            index: limit_c(case, hauler.locomotive)
            for index, hauler in enumerate(self.line.haulage.haulers)
            if not (missing_for_heating(hauler) or doubts(hauler))
        }
        """Of the haulers whose overheating can fail a train."""
        self._plain_runs: dict[float, dict[tuple[int, ...], _Run]] = {}

    def journey(self, mass_t: float, fields: Fields = ()) -> Journey:
        distributed = self.case.task.profile == "distributed"
        return Journey(self.line, mass_t, fields, distributed=distributed, step_m=self.step_m)

    def _plain(self, mass_t: float, stops: Collection[int]) -> _Run:
        runs = self._plain_runs[mass_t] = self._plain_runs.pop(mass_t, {})
        if len(self._plain_runs) > _KEPT:
            del self._plain_runs[next(iter(self._plain_runs))]
        passed = self.line.at_rest(())
        key = tuple(sorted(stop for stop in set(stops) if not passed[stop]))
        if () not in runs:
            runs[()] = _Run(self, self.journey(mass_t), ())
        if key not in runs:
            runs[key] = _Run(self, runs[()].journey, key, runs[()].trip)
        return runs[key]

    def _fault(self, mass_t: float, stops: Collection[int]) -> Fault | None:
        plain = self._plain(mass_t, stops)
        return plain.motion_fault or (plain.coolest(hurried=True)[1] if self.limits_c else None)

    def fault(self, mass_t: float, stops: Collection[int]) -> Fault | None:
        """Why a mass is not admissible without stops, or with these, or with any one of them.

        No time at a stop is counted on to cool the motors, as a train may be let go at once.
        """
        if fault := self._fault(mass_t, ()) or (self._fault(mass_t, stops) if stops else None):
            return fault
        if len(stops) > 1 and self.limits_c:
            runs = self._plain(mass_t, ()), self._plain(mass_t, stops)
            if max(each.warmth(each.hurried) for each in runs) > _WARM:
                return next(filter(None, (self._fault(mass_t, [stop]) for stop in stops)), None)
        return None

    def run(self, mass_t: float, stops: Collection[int] | None = None) -> Attempt:
        """By default with the task's stops. If no cure helps, the plain run stands.

        Each round takes a stage off the first haul that overheats, or else off the nearest one before it.
        """
        plain = run = self._plain(mass_t, self.stops if stops is None else stops)
        cured = plain.trip.status == k.DONE and self.limits_c
        coolest, fault = plain.coolest(hurried=False) if cured else ({}, None)
        weakest, stages = _field_stages(self.line.haulage)[1] if coolest else 0, dict[int, int]()
        while coolest and (run.heat_fault(run.leg) or not plain.keeps_up(run)):
            hot = [haul for haul, leg in enumerate(haul_legs(run.leg, self.line.route)) if run.heat_fault(leg)]
            left = [haul for haul, least in coolest.items() if stages.get(haul, weakest) > least]
            lowered = {max((each for each in left if each <= haul), default=-1) for haul in hot} - {-1}
            stages = stages | {haul: stages.get(haul, weakest) - 1 for haul in lowered}
            if not lowered or not plain.keeps_up(run := plain.cured(stages)):
                stages, run = coolest, plain.cured(coolest)
        return run.attempt(run.motion_fault or fault, stages)


shared_runner = remembered(CASES_AT_HAND)(Runner)
"""The trial of a norm is also the run of its case."""
