"""One train on one route: all that the line asks of it, laid out for the kernel."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.edition import Edition
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.kernel.course import lay_course
from tyaga.engine.kernel.driving import drive
from tyaga.engine.kernel.stopping import limit_spans
from tyaga.engine.line import Line
from tyaga.engine.memory import remembered
from tyaga.engine.notes import Note, note
from tyaga.engine.route import DIGITS, distributed_grades
from tyaga.engine.train import Regime
from tyaga.engine.values import Array

STEP_M = 50.0
"""The longest step of the integration. Times stay within 0.1% of those at 1 m."""


@dataclass(frozen=True)
class Trip:
    """What the kernel made of one drive."""

    status: int
    steps: Array
    end_m: float
    course: k.Course


@remembered(8)
def _speed_drops_kmh(grades: Array, edition: Edition, passenger: bool, control: str) -> Array:
    """Δv of table 13 on each grade."""
    norms = edition.motion.descents
    table = norms.passenger_drop_kmh if passenger else norms.speed_drop_kmh
    if control == "electro-pneumatic":
        table = norms.electro_pneumatic_drop_kmh
    return np.where(-grades.round(DIGITS) >= table[0][0], look_up(table, -grades), 0.0)


class Journey:
    """`fields` gives the highest stage of field weakening on some hauls, by their index."""

    def __init__(
        self,
        line: Line,
        mass_t: float,
        fields: Mapping[int, int] | None = None,
        *,
        distributed: bool = False,
        step_m: float = STEP_M,
    ) -> None:
        self.line, self.route, self.case, self.step_m = line, line.route, line.case, step_m
        self.fields = dict(fields or {})
        self.train = train = line.haulage.train(mass_t)
        self.stretches, self.regimes, spans = line.laid_out(train, self.fields)
        self.dynamics = train.dynamics(self.regimes)
        self.top_kmh = float(line.speed_limits[0, 2])
        self.permitted_kmh = train.permitted_speeds_kmh(self.route.grades)
        self._bounds_m, self._grades = self.route.bounds_m, self.route.grades
        if distributed:
            self._bounds_m = np.append(np.arange(0, self.route.bounds_m[-1] - 1e-3, STEP_M), self.route.bounds_m[-1])
            parts = ((line.haulage.head_m, line.haulage.head_t), (train.length_m - line.haulage.head_m, mass_t))
            self._grades = distributed_grades(self.route.bounds_m, self.route.grades, self._bounds_m, parts)
        self._drops_kmh = _speed_drops_kmh(
            self._grades, self.case.edition, train.brakes.passenger, train.brakes.control
        )
        limits = limit_spans(line.speed_limits, self.route.bounds_m, self.permitted_kmh, float(train.length_m))
        self._spans = np.concatenate((limits, spans))

    def regime_at(self, distance_m: float) -> Regime:
        """The one that brought the train there."""
        return next((regime for _, to_m, regime in self.stretches if to_m >= distance_m), self.stretches[-1][2])

    def stopping(self, stops: Collection[int]) -> list[int]:
        """The stations at which the train is at rest: those named, and each end unless the task passes it."""
        task, last = self.case.task, len(self.route.stations) - 1
        return sorted({*stops, *([] if task.entry_kmh else [0]), *([] if task.exit_kmh else [last])})

    def drive(
        self,
        stops: Collection[int],
        *,
        haul: int | None = None,
        passing_kmh: tuple[float, float] | None = None,
        coasting: bool | None = None,
        rule: k.Judging | None = None,
    ) -> Trip:
        """Drive the whole route, or one haul, whose ends the train passes at the speeds given unless it stops there."""
        route, task, end = self.route, self.case.task, len(self.route.stations) - 1
        first, last = (0, end) if haul is None else (haul, haul + 1)
        stopping = tuple(self.stopping(stops))
        all_spans = np.concatenate((self._spans, self.line.stop_spans(stopping, last, self.train.length_m)))
        course = lay_course(
            self._bounds_m, self._grades, self._drops_kmh, all_spans, route.stations_m[first : last + 1]
        )
        entry_kmh, exit_kmh = passing_kmh or (task.entry_kmh, task.exit_kmh)
        glides = task.approach == "coasting" if coasting is None else coasting
        driving = k.Driving(0.0 if first in stopping else float(entry_kmh), float(exit_kmh), float(self.step_m), glides)
        return Trip(*drive(self.dynamics, course, driving, rule), course)

    def stuck(self, trip: Trip) -> Note | None:
        """Why a trip was not finished, if no lighter consist would mend that."""
        if trip.status == k.RUNAWAY:
            return note("runaway", **self.route.place(trip.end_m))
        if trip.status == k.STALLED and trip.steps[-1, k.MODE] == k.COASTING:
            return note("stall_unpowered", **self.route.place(trip.end_m))
        return None
