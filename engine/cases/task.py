"""A task (§6.3.1), the library that holds tasks, and a case: one task in one direction with all it needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

from tyaga.engine.edition import Edition
from tyaga.engine.edition.running import Season
from tyaga.engine.stock.consist import NO_CONSIST, Consist
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.stock.motors import Count
from tyaga.engine.track.section import Direction, Section, Stretch
from tyaga.engine.values import NonNegative, Positive, Share, Value

CASES_AT_HAND = 12
"""So many cases may be worked on side by side, and each still finds what was cached for it."""


class Pusher(Stretch):
    """Locomotives at the tail, while the middle of the train is on the stretch."""

    locomotive: str
    units: Count = 1


class Task(Value):
    task: str
    section: str
    locomotive: str
    consist: str
    """Empty for a light engine or a multiple unit."""
    direction: Literal["forward", "back", "both"] = "both"
    units: Count = 1
    """Of `locomotive`."""
    coupled: tuple[str, ...] = ()
    """Locomotives of other series at the head."""
    mass_t: Positive | None = None
    ruling_grade_permille: NonNegative | None = None
    mass_method: Literal["steady", "momentum"] = "steady"
    summit_speed: Literal["design", "reduced"] = "design"
    """The least speed at the top of a momentum grade (§1.4.3)."""
    new_line: bool = False
    """Whether the norm keeps the margin of force for a line under design (§1.4.1)."""
    stops: tuple[str, ...] = ()
    dwell_min: NonNegative | None = None
    entry_kmh: NonNegative = 0.0
    exit_kmh: NonNegative = 0.0
    profile: Literal["straightened", "actual", "distributed"] = "straightened"
    season: Season | None = None
    power_share: Share = 1.0
    min_notch: str | None = None
    max_notch: str | None = None
    """Of `locomotive`."""
    electric_braking: bool | None = None
    """By default it is used where the locomotive's curves and the line allow (§2.2.5)."""
    approach: Literal["braking", "coasting"] = "braking"
    """How the train comes down to a lower limit."""
    fuel_equivalent: Positive | None = None
    """Of a steam locomotive's fuel (formula 129). Without it, the fuel is standard fuel."""
    arrival_overheat_c: NonNegative | None = None
    """Of the leading locomotives, at the end of their previous trip (§2.3.2, §3.3.2). Without it they start cold."""
    layover_min: NonNegative | None = None
    """From that arrival to this departure."""
    layover_fans: bool | None = None
    """Whether the motors' fans run meanwhile. By default an electric's do not, and a diesel's do."""
    route: str | None = None
    """Tasks that name one route make it up, in their order."""
    target_min: Positive | None = None
    margin_pct: NonNegative | None = None
    timetable: bool = False
    """Any one of these three sets the time of a driving card: outright, over the fastest run, or by rounded hauls."""
    pushers: tuple[Pusher, ...] = ()

    @property
    def has_card(self) -> bool:
        return self.target_min is not None or self.margin_pct is not None or self.timetable

    def directions(self) -> tuple[Direction, ...]:
        return ("forward", "back") if self.direction == "both" else (self.direction,)

    def head(self) -> list[str]:
        """The series of each locomotive at the head."""
        return [self.locomotive] * self.units + list(self.coupled)

    def series(self) -> list[str]:
        """Each series that it names, the leading one first."""
        return list(dict.fromkeys((self.locomotive, *self.coupled, *(each.locomotive for each in self.pushers))))


@lru_cache(64)
def _derived_force(locomotive: Locomotive) -> tuple[str, ...]:
    return locomotive.derived("force_kgf")


@dataclass(frozen=True, eq=False)
class Case:
    task: Task
    direction: Direction
    section: Section
    locomotive: Locomotive
    consist: Consist
    edition: Edition
    others: Mapping[str, Locomotive] = field(default_factory=dict)
    """The task's other series."""
    variant: str = ""

    def by_series(self, series: str) -> Locomotive:
        return self.locomotive if series == self.task.locomotive else self.others[series]

    @property
    def derived_force(self) -> tuple[str, ...]:
        """What is derived in the force of any of its locomotives. Every figure of the case rests on that."""
        return tuple(
            dict.fromkeys(name for series in self.task.series() for name in _derived_force(self.by_series(series)))
        )

    @property
    def passenger(self) -> bool:
        """Whether it is a passenger train: one of coaches alone, or a multiple unit."""
        if not self.consist.groups:
            return self.locomotive.service == "multiple-unit"
        return all(self.edition.wagons[group.wagon].service == "passenger" for group in self.consist.groups)

    @property
    def mass_step_t(self) -> float:
        return self.edition.rounding.passenger_mass_t if self.passenger else self.edition.rounding.mass_t


class Refusal(Value):
    """A task that was left out because its input has faults."""

    task: str
    direction: Direction
    message: str


@lru_cache(256)
def _rated(locomotive: Locomotive, edition: Edition, on_ac: bool) -> Locomotive:
    rated = locomotive.amended(edition)
    return rated.on("ac") if rated.on_ac and on_ac else rated


@dataclass(frozen=True)
class Library:
    """A checked library: every name in a task is a key here."""

    sections: Mapping[str, Section]
    consists: dict[str, Consist]
    locomotives: dict[str, Locomotive]
    """The user's own, and those of the catalogue that tasks name."""
    tasks: dict[str, Task]
    edition: Edition
    refusals: tuple[Refusal, ...] = ()

    def case(self, task_name: str, direction: Direction, variant: str = "") -> Case:
        """With each locomotive as the edition rates it, and on the section's system if it has two."""
        task = self.tasks[task_name]
        section = self.sections[task.section]
        others = {
            series: _rated(self.locomotives[series], self.edition, section.power == "ac") for series in task.series()
        }
        consist = self.consists[task.consist] if task.consist else NO_CONSIST
        return Case(task, direction, section, others.pop(task.locomotive), consist, self.edition, others, variant)
