"""The runs of a case as they are finally driven: with less field weakening where the motors would overheat (§6.3.2)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import CASES_AT_HAND, Case
from tyaga.engine.simulation.alignment import Alignment, task_alignment
from tyaga.engine.simulation.heating import doubts, limit_c, missing_for_heating
from tyaga.engine.simulation.judge import Fault, keeps_design_speed
from tyaga.engine.simulation.line import Fields, Line
from tyaga.engine.simulation.meters import Leg, Meters
from tyaga.engine.simulation.sharing import load_curves, shared_train_model
from tyaga.engine.simulation.simulation import STEP_M, Simulation, Trip
from tyaga.engine.simulation.trial import Trial, TrialSetting, field_stages
from tyaga.engine.track.profile import Profile

_SLOW, _SLOW_SHARE = 1.5, 0.05
"""A limit above so many design speeds hardly holds back a train at full field, nor do lower ones on less of the way."""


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
    def simulation(self) -> Simulation:
        return self.meters.simulation


def station_rows(leg: Leg, alignment: Alignment) -> NDArray[np.intp]:
    """Where a finished trip over the whole alignment reaches each station."""
    return leg.steps[:, k.POSITION].searchsorted(alignment.stations_m)


def haul_legs(leg: Leg, alignment: Alignment) -> list[Leg]:
    """A finished trip over the whole alignment, haul by haul. A dwell belongs to the haul that follows it."""
    return [leg[first : last + 1] for first, last in pairwise(station_rows(leg, alignment).tolist())]


class TrialRunner:
    """Runs of a case at any mass, on the profile that its task names."""

    def __init__(self, case: Case, straightened: Profile, step_m: float = STEP_M) -> None:
        self.case, self.line = case, Line(shared_train_model(case), task_alignment(case, straightened), case)
        self.stops, train_model = self.line.stops, self.line.train_model
        limits_c = {
            index: limit_c(case, loco_group.locomotive)
            for index, loco_group in enumerate(train_model.loco_groups)
            if not (missing_for_heating(loco_group) or doubts(loco_group))
        }
        self._setting = TrialSetting(self.line, step_m, load_curves(train_model), keeps_design_speed(case), limits_c)
        self._straightened = straightened
        self._kept: dict[float, tuple[Trial, Trial]] = {}

    def simulation(self, mass_t: float, fields: Fields = ()) -> Simulation:
        return self._setting.simulation(mass_t, fields)

    def trial(self, mass_t: float, stops: Collection[int]) -> Trial:
        return Trial(self._setting, self.simulation(mass_t), stops)

    def trials(self, mass_t: float) -> tuple[Trial, Trial]:
        """Without stops, and with the task's. They are one if it has none."""
        if mass_t in self._kept:
            return self._kept[mass_t]
        through = self.trial(mass_t, ())
        stopping = through.simulation.stopping(self.stops) != through.simulation.stopping(())
        return through, through.with_stops(self.stops) if stopping else through

    @cached_property
    def _weakened(self) -> bool:
        return self.case.task.power_share < 1 or weather.adhesion_share(conditions_of(self.case)) < 1

    @cached_property
    def _held_back(self) -> bool:
        """Whether a lower force or low limits may cool the motors by much."""
        limits = self.line.speed_limits
        slow = limits[:, 2] < _SLOW * self.line.train_model.rating().speed_kmh
        return self._weakened or (limits[slow, 1] - limits[slow, 0]).sum() > _SLOW_SHARE * self.line.alignment.length_m

    @cached_property
    def _unhindered(self) -> list["TrialRunner"]:
        """With full force; and with that and no speed limits."""
        section, task = self.case.section.replace(winter_adhesion_loss=None), self.case.task.replace(power_share=1.0)
        stations = [each.replace(main_speed_kmh=None, side_speed_kmh=None) for each in section.stations]
        free = section.replace(speed_kmh=self.line.train_model.train_speed_kmh, limits=(), stations=stations)
        sections = (section, free) if self._weakened else (free,)
        return [TrialRunner(replace(self.case, section=each, task=task), self._straightened) for each in sections]

    def _stops_fault(self, trial: Trial, through: Trial) -> Fault | None:
        """That of a run, or of one with any one of its stops alone, which can heat the motors more.

        A freight train must not overheat unhindered either, or a lower limit would raise its norm. `through` is a run
        without stops of a train that is no lighter.
        """
        if trial.fault or not self._setting.limits_c:
            return trial.fault
        warm = trial.warm or through.warm
        singles = [[stop] for stop in trial.stops] if warm and len(trial.stops) > 1 else []
        fault = next(filter(None, (trial.with_stops(stops).fault for stops in singles)), None)
        if fault or self.case.passenger or not (warm or self._held_back):
            return fault
        free = (runner.trial(trial.simulation.train.mass_t, trial.stops) for runner in self._unhindered)
        faults = (each.fault for own in free for each in chain([own], map(own.with_stops, singles)))
        return next((each._replace(unhindered=True) for each in faults if each and each.cause == "heating"), None)

    def fault(self, mass_t: float, *, keep: bool = False) -> Fault | None:
        """Why a mass is not admissible, without stops or with the task's. The run of a norm is worth a `keep`."""
        through, own = self.trials(mass_t)
        fault = self._stops_fault(through, through) or (None if own is through else self._stops_fault(own, through))
        if keep and fault is None:
            self._kept = {mass_t: (through, own)}
        return fault

    def other_fault(self, mass_t: float, stops: Collection[int]) -> Fault | None:
        """The same with other stops, for a mass that is no more than the one kept."""
        if mass_t in self._kept or not self._kept:
            through = self.trials(mass_t)[0]
            return self._stops_fault(through.with_stops(stops), through)
        ((through, _),) = self._kept.values()
        return self._stops_fault(self.trial(mass_t, stops), through)

    def run(self, mass_t: float, *, through: bool = False) -> Attempt:
        """With the task's stops, or `through` without them. If no cure helps, the plain run stands.

        Each round takes a stage off each haul that overheats, or else off the nearest one before it.
        """
        self._kept = {mass_t: self.trials(mass_t)}
        plain = run = self._kept[mass_t][not through]
        curable = plain.trip.status == k.DONE and self._setting.limits_c
        coolest, fault = plain.coolest(hurried=False) if curable else ({}, None)
        weakest, stages = field_stages(self.line.train_model)[1] if coolest else 0, dict[int, int]()
        while coolest and run.heat_fault(run.leg):
            hot = [haul for haul, leg in enumerate(haul_legs(run.leg, self.line.alignment)) if run.heat_fault(leg)]
            left = [haul for haul, least in coolest.items() if stages.get(haul, weakest) > least]
            lowered = {max((each for each in left if each <= haul), default=-1) for haul in hot} - {-1}
            stages = stages | {haul: stages.get(haul, weakest) - 1 for haul in lowered}
            if not lowered or not plain.keeps_up(run := plain.cured(stages)):
                stages, run = coolest, plain.cured(coolest)
        return Attempt(run.meters, run.trip, run.leg, run.motion_fault or fault, stages)


shared_runner = lru_cache(CASES_AT_HAND)(TrialRunner)
"""The trial of a norm is also the run of its case."""
