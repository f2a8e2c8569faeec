"""One train on one alignment: all that the line asks of it, laid out for the kernel."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.descents import lay_descents
from tyaga.engine.kernel.driving import drive
from tyaga.engine.kernel.repeating import NOT_DRIVEN
from tyaga.engine.kernel.trips import course_of, from_and_to_rest
from tyaga.engine.notes import Note, note
from tyaga.engine.simulation.alignment import distributed_grades
from tyaga.engine.simulation.brake_limits import kept_by_brakes
from tyaga.engine.simulation.line import Fields, Line
from tyaga.engine.train.model import Regime, TrainModel
from tyaga.engine.values import Array

STEP_M = 50.0
"""The longest step of the integration. But for many cycles of braking, times stay within 0.1% of those at 1 m."""


@dataclass(frozen=True)
class Trip:
    """What the kernel made of one drive."""

    status: int
    steps: Array
    end_m: float
    course: k.Course
    driven: k.Driven = NOT_DRIVEN


@lru_cache(16)
def _descending(train_model: TrainModel, passenger: bool, control: str) -> k.Descending:
    """An electric brake holds a steady speed on any descent (§2.2.5), and so needs no cycles."""
    edition = train_model.conditions.edition
    norms = edition.motion.descents
    table = norms.passenger_drop_kmh if passenger else norms.speed_drop_kmh
    if control == "electro-pneumatic":
        table = norms.electro_pneumatic_drop_kmh
    electric = any(loco_group.electric_brake() for loco_group in train_model.loco_groups)
    cycles = (math.inf, math.inf) if electric else (norms.longest_m, norms.speed_drop_kmh[-1][0])
    figures = (norms.shortest_m, *cycles, norms.gap_m, norms.sag_share, edition.rounding.grade_permille / 2)
    return k.Descending(np.array(table, float).T.copy(), *map(float, figures))


class Simulation:
    def __init__(
        self,
        line: Line,
        mass_t: float,
        fields: Fields = (),
        *,
        distributed: bool = False,
        step_m: float = STEP_M,
    ) -> None:
        alignment = line.alignment
        self.line, self.alignment, self.case, self.step_m = line, alignment, line.case, step_m
        self.fields = fields
        self.train = train = line.train_model.train(mass_t)
        self.stretches, self.regimes, spans = line.laid_out(train, self.fields)
        self.dynamics = train.dynamics(self.regimes)
        self.by_brakes = kept_by_brakes(line.case, train)
        self.permitted_kmh = self.by_brakes[:, k.KEPT_SPEED]
        """By the brakes on each stretch of the alignment, up to the train's top speed."""
        bounds_m, grades = alignment.bounds_m, alignment.grades
        if distributed:
            bounds_m = np.append(np.arange(0, alignment.length_m - 1e-3, STEP_M), alignment.length_m)
            parts = (
                (line.train_model.head_m, line.train_model.head_t),
                (train.length_m - line.train_model.head_m, mass_t),
            )
            grades = distributed_grades(alignment.bounds_m, alignment.grades, bounds_m, parts)
        rule = _descending(line.train_model, train.brakes.passenger, train.brakes.control)
        drops_kmh, placed = lay_descents(
            self.dynamics, rule, alignment.bounds_m, alignment.grades, bounds_m, grades, self.by_brakes, line.top_kmh
        )
        self._way = k.Way(
            bounds_m, grades, drops_kmh, placed, line.speed_limits, spans, line.stations, float(train.length_m)
        )

    def regime_at(self, distance_m: float) -> Regime:
        """The one that brought the train there."""
        return next((regime for _, to_m, regime in self.stretches if to_m >= distance_m), self.stretches[-1][2])

    def stopping(self, stops: Collection[int]) -> list[int]:
        """The stations at which the train is at rest: those named, and each end unless the task passes it."""
        return [index for index, rests in enumerate(self.line.at_rest(stops).tolist()) if rests]

    def _driving(self, at_rest: Array, coasting: bool | None = None) -> k.Driving:
        task = self.case.task
        glides = task.approach == "coasting" if coasting is None else coasting
        return k.Driving(0.0 if at_rest[0] else float(task.entry_kmh), float(task.exit_kmh), float(self.step_m), glides)

    def drive(self, stops: Collection[int], *, coasting: bool | None = None, after: Trip | None = None) -> Trip:
        """Over the whole alignment. By default it comes down to lower limits as its task says.

        It takes less time `after` another trip of this simulation.
        """
        at_rest = self.line.at_rest(stops)
        course = course_of(self._way, at_rest, 0, len(at_rest) - 1)
        earlier = after.driven if after else NOT_DRIVEN
        status, steps, end_m, plan = drive(self.dynamics, course, self._driving(at_rest, coasting), earlier)
        return Trip(status, steps, end_m, course, k.Driven(plan, course.stretches, steps))

    def from_and_to_rest(self, through: Trip) -> tuple[Array, Array]:
        """As the kernel's function of that name, beside the finished trip without stops."""
        at_rest = self.line.at_rest(())
        return from_and_to_rest(self.dynamics, self._way, at_rest, through.driven, self._driving(at_rest))

    def stuck(self, trip: Trip) -> Note | None:
        """Why a trip was not finished, if it was no climb that stopped the train."""
        if trip.status == k.RUNAWAY:
            return note("runaway", **self.alignment.place(trip.end_m))
        if trip.status == k.STALLED and trip.steps[-1, k.MODE] == k.COASTING:
            return note("stall_unpowered", **self.alignment.place(trip.end_m))
        return None
