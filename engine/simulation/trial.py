"""One run of one train with the judge's verdict on it, and the same run with less field weakening (§6.3.2)."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import attrgetter

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.climbs.run_ups import needed_u, spared_stretches
from tyaga.engine.simulation.heating import fails
from tyaga.engine.simulation.judge import Fault, motion_fault
from tyaga.engine.simulation.line import Fields, Line
from tyaga.engine.simulation.loads import LoadCurves
from tyaga.engine.simulation.meters import Leg, Meters
from tyaga.engine.simulation.simulation import Simulation, Trip
from tyaga.engine.stock.notches import ladder
from tyaga.engine.train.model import Regime, TrainModel
from tyaga.engine.values import Array

_WARM = 0.9
"""Motors that stay below this share of their limit with some stops are not overheated by leaving any of them out."""


@dataclass(frozen=True)
class TrialSetting:
    """What the trials of a case share."""

    line: Line
    step_m: float
    curves: LoadCurves
    rated: bool
    """Whether the train has a design speed to keep."""
    limits_c: Mapping[int, float]
    """Of the locomotive groups whose overheating can fail a train, by their index."""

    def simulation(self, mass_t: float, fields: Fields = ()) -> Simulation:
        distributed = self.line.case.task.profile == "distributed"
        return Simulation(self.line, mass_t, fields, distributed=distributed, step_m=self.step_m)


@lru_cache(64)
def field_stages(train_model: TrainModel) -> tuple[int, int]:
    """The lowest stage of field weakening that gives the design force at design speed, and the highest of all."""
    electric = [loco_group for loco_group in train_model.loco_groups if loco_group.electric]
    weakest = max((notch.field for each in electric for notch in ladder(each.locomotive).values()), default=0)
    rated = [(each, np.array([each.design_speed_kmh()])) for each in electric if each.locomotive.design_speed_kmh]
    share = 1 - 2 * train_model.conditions.edition.adhesion.tolerance
    enough = (
        stage
        for stage in range(weakest)
        if all(each.force_kgf(at, 1.0, stage)[0] >= share * each.design_force_kgf(at[0]) for each, at in rated)
    )
    return next(enough, weakest), weakest


@lru_cache(64)
def _spared_kgf(train_model: TrainModel, *regimes: Regime) -> Array:
    """The force of the train by regime, highest stage of the field, and sample of speed."""
    stages = range(field_stages(train_model)[1])
    return np.array(
        [[train_model.sampled(each._replace(field=stage)).rows_kgf[k.TRACTION] for stage in stages] for each in regimes]
    )


def _without_dwells(trip: Trip) -> Trip:
    steps = trip.steps.copy()
    steps[1:, k.TIME] -= (np.diff(steps[:, k.TIME]) * (steps[1:, k.MODE] == k.STANDING)).cumsum()
    return replace(trip, steps=steps)


class Trial:
    """Each thing about it is worked out when it is first asked for."""

    def __init__(
        self, setting: TrialSetting, simulation: Simulation, stops: Collection[int], after: Trip | None = None
    ) -> None:
        self.setting, self.simulation, self.stops = setting, simulation, stops
        self.trip = simulation.drive(stops, after=after)
        self.motion_fault = motion_fault(simulation, self.trip, rated=setting.rated)
        self._cured: dict[tuple[tuple[int, int], ...], Trial] = {}

    def with_stops(self, stops: Collection[int]) -> "Trial":
        return Trial(self.setting, self.simulation, stops, self.trip)

    @cached_property
    def meters(self) -> Meters:
        return Meters(self.simulation, self.setting.curves)

    @cached_property
    def leg(self) -> Leg:
        return self.meters.read(self.trip)

    @cached_property
    def _hurried(self) -> Leg:
        """As if the train left each stop at once."""
        dwells = self.stops and self.setting.line.stations[list(self.stops), k.DWELL].any()
        return self.meters.read(_without_dwells(self.trip)) if dwells else self.leg

    def heat_fault(self, leg: Leg) -> Fault | None:
        for index, most_c in self.setting.limits_c.items():
            if fails(self.simulation.case, self.meters.loco_groups[index], peak_c := leg.peak_c(index)):
                at_m = leg.steps.item(int(leg.readings[index][:, k.OVERHEAT].argmax()), k.POSITION)
                return Fault("heating", at_m, max(peak_c / most_c, 1.0))
        return None

    @cached_property
    def _needed(self) -> Array:
        simulation, train_model = self.simulation, self.setting.line.train_model
        design_kmh = [train_model.rating(each).speed_kmh if self.setting.rated else 0.0 for each in simulation.regimes]
        return needed_u(self.trip.steps, simulation.dynamics, self.trip.course, np.array(design_kmh, float))

    def cured(self, stages: Mapping[int, int]) -> "Trial":
        """With no more than these stages on these hauls, but for the run-ups that design speed calls for."""
        key, simulation, trip = tuple(sorted(stages.items())), self.simulation, self.trip
        if key not in self._cured:
            at_m = simulation.alignment.stations_m.tolist()
            wanted = np.array([(at_m[haul], at_m[haul + 1], stage) for haul, stage in key], float)
            forces = _spared_kgf(simulation.line.train_model, *simulation.regimes)
            left = spared_stretches(trip.steps, simulation.dynamics, trip.course, self._needed, forces, wanted).tolist()
            fields = tuple((from_m, to_m, int(stage)) for from_m, to_m, stage in left)
            self._cured[key] = Trial(self.setting, self.setting.simulation(simulation.train.mass_t, fields), self.stops)
        return self._cured[key]

    def keeps_up(self, cured: "Trial") -> bool:
        """Whether a cure breaks no rule of motion that this run keeps."""
        return cured.trip.status == k.DONE and (cured.motion_fault is None or self.motion_fault is not None)

    def _strongest_cures(self) -> Iterator[tuple[dict[int, int], "Trial"]]:
        """Full field all the way, or the next stages if it does not give the design force."""
        design, weakest = field_stages(self.setting.line.train_model)
        for stage in range(min(design + 1, weakest)):
            stages = dict.fromkeys(range(len(self.simulation.alignment.stations) - 1), stage)
            if self.keeps_up(cured := self.cured(stages)):
                yield stages, cured

    def coolest(self, *, hurried: bool) -> tuple[dict[int, int], Fault | None]:
        """The stages of the strongest cure, if one is needed and helps; and the overheating that is left."""
        fault = self.heat_fault(self._hurried if hurried else self.leg)
        if fault is None:
            return {}, None
        for stages, cured in self._strongest_cures():
            if (left := cured.heat_fault(cured._hurried if hurried else cured.leg)) is None:
                return stages, None
            fault = min(left, fault, key=attrgetter("excess"))
        return {}, fault

    @cached_property
    def fault(self) -> Fault | None:
        """No time at a stop is counted on to cool the motors, as a train may be let go at once."""
        return self.motion_fault or (self.coolest(hurried=True)[1] if self.setting.limits_c else None)

    @cached_property
    def warm(self) -> bool:
        """Whether the motors come near their limit, whatever the cure."""

        def near(trial: Trial) -> bool:
            return any(trial._hurried.peak_c(at) > _WARM * most_c for at, most_c in self.setting.limits_c.items())

        return near(self) and all(near(cured) for _, cured in self._strongest_cures())
