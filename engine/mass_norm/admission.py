"""Which masses a case admits, with any stops. Climbs are tried on the actual profile, and runs on the task's."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property

from tyaga.engine.cases.task import Case
from tyaga.engine.mass_norm.climbs import Climbs
from tyaga.engine.simulation.alignment import actual_alignment
from tyaga.engine.simulation.judge import Fault, heaviest
from tyaga.engine.simulation.line import Line
from tyaga.engine.simulation.runner import shared_runner
from tyaga.engine.simulation.sharing import shared_train_model
from tyaga.engine.simulation.simulation import STEP_M
from tyaga.engine.track.profile import Profile
from tyaga.engine.train.mass_formulas import steady_mass_t
from tyaga.engine.values import rounding

Admitted = tuple[float, Fault | None]
"""A mass in whole steps, and what keeps it below the one that was asked about."""


def norm_line(case: Case) -> Line:
    """On the actual profile, with the margin of force for a new line."""
    return Line(
        shared_train_model(case, with_margin=True), actual_alignment(case.section, case.direction, case.edition), case
    )


class Admission:
    def __init__(self, line: Line, straightened: Profile) -> None:
        case, self.step_t = line.case, line.case.mass_step_t
        self.line, self.runner, self._straightened = line, shared_runner(case, straightened, STEP_M), straightened
        self.reserve = 0.0 if case.task.mass_method == "momentum" else case.edition.mass.momentum_reserve
        self._norm_reserve = self.reserve if case.task.ruling_grade_permille is None else 0.0
        steepest_t = steady_mass_t(line.train_model.rating(), max(float(line.alignment.grades.max()), 0.0))
        self.climbs = Climbs(line, max(rounding.down(steepest_t, self.step_t), self.step_t))
        self._stepped_starts = self.climbs.stepped_starts()

    @cached_property
    def _rated(self) -> "Admission | None":
        """With rated voltage and every notch. Less of either lowers the design speed, which must not raise a norm."""
        case = self.line.case
        lowered = case.section.voltages and any(loco_group.electric for loco_group in self.line.train_model.loco_groups)
        if not (lowered or case.task.max_notch):
            return None
        rated = replace(case, section=case.section.replace(voltages=()), task=case.task.replace(max_notch=None))
        return Admission(norm_line(rated), self._straightened)

    def _before_trials(self, most_t: float, stops: Collection[int], *, reserved: bool) -> Admitted:
        """By the stepped starts of §2.2.3, and by what the rated train may haul."""
        starts = zip(self._stepped_starts, self.line.at_rest(stops).tolist(), strict=False)
        stepped_t, at_m = min((start for start, rests in starts if rests), default=(math.inf, math.inf))
        mass_t, fault = (stepped_t, Fault("stepped", at_m)) if stepped_t < most_t else (most_t, None)
        if self._rated:
            rated_t, of_rated = self._rated.allowed(mass_t, stops, reserved=reserved)
            if of_rated:
                return rated_t, of_rated._replace(unhindered=True)
        return mass_t, fault

    def _fault_with(self, stops: Collection[int], *, keep: bool) -> Callable[[float], Fault | None]:
        if sorted(stops) == self.line.stops:
            return lambda mass_t: self.runner.fault(mass_t, keep=keep)
        return lambda mass_t: self.runner.other_fault(mass_t, stops)

    def judged(self, most_t: float, stops: Collection[int], *, reserved: bool = True) -> Admitted:
        """The heaviest up to most_t that the judge admits. Unless `reserved`, it is for the critical mass."""
        most_t, limit = self._before_trials(most_t, stops, reserved=reserved)
        mass_t, fault = heaviest(self._fault_with(stops, keep=reserved), most_t, self.step_t)
        return mass_t, fault or limit

    def allowed(self, most_t: float, stops: Collection[int], *, reserved: bool = True) -> Admitted:
        """The same, within what the climbs allow."""
        reserve = self._norm_reserve if reserved else 0.0
        allowed_t, at_m = self.climbs.allowed_t(stops, reserve, most_t + self.step_t)
        allowed_t = (rounding.nearest if reserved and self.reserve else rounding.down)(allowed_t, self.step_t)
        mass_t, fault = self.judged(min(allowed_t, most_t), stops, reserved=reserved)
        return mass_t, fault or (Fault("climb", at_m) if allowed_t < most_t else None)

    def stop_faults(self, mass_t: float, stations: list[int]) -> dict[int, Fault]:
        """Of a stop at each of the stations beside the task's. Those that the climbs allow are first tried together."""
        stops, faults = self.line.stops, dict[int, Fault | None]()
        if self._norm_reserve:
            places_m = self.climbs.not_taken_m(stations, mass_t - self.step_t / 2, self.reserve)
            faults = {station: Fault("climb", at_m) for station, at_m in places_m.items()}
        for station in stations if self._stepped_starts or self._rated else ():
            faults[station] = faults.get(station) or self._before_trials(mass_t, [*stops, station], reserved=True)[1]
        left = [station for station in stations if not faults.get(station)]
        if len(left) == 1 or (left and self.runner.other_fault(mass_t, sorted(stops + left))):
            faults |= {station: self.runner.other_fault(mass_t, sorted([*stops, station])) for station in left}
        return {station: fault for station, fault in faults.items() if fault}
