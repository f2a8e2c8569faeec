"""What the database records beside engine values: the contents of a library, and of a calculation."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case, Library, Refusal
from tyaga.engine.language import pgettext
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.notes import Note
from tyaga.engine.results.energy import EnergyNorm, Specific
from tyaga.engine.simulation.figures import Haul, Run
from tyaga.engine.simulation.heating import HeatingCheck
from tyaga.engine.track.profile import Profile
from tyaga.engine.track.section import Direction
from tyaga.engine.train.locomotive_groups import loco_groups
from tyaga.engine.train.part_power import NOTCH_CURRENT, has_derived_levels
from tyaga.engine.values import Value

CaseName = tuple[str, str, str]
"""A task, a direction and a variant."""


def case_label(task: str, direction: str, variant: str = "") -> str:
    """As messages name a case. In English its direction is spelt as in the tables."""
    way = pgettext("direction", "forward") if direction == "forward" else pgettext("direction", "back")
    return ", ".join(filter(None, (task, way, variant)))


class StoredDocument(Value):
    """A locomotive or an edition, whole, as JSON."""

    name: str
    document: str


class Item(Value):
    kind: Literal["section", "consist", "locomotive", "task"]
    name: str
    version: str


class Contents(Value):
    """One version of a library: the version of each thing in it."""

    items: tuple[Item, ...]
    refusals: tuple[Refusal, ...] = ()


class Entry(Value):
    """One case of a calculation: the versions of its inputs, and the keys of its results."""

    task: str
    direction: Direction
    variant: str = ""
    task_version: str
    section_version: str
    locomotive_version: str
    consist_version: str
    profile_key: str
    norm_key: str
    """The result_key of the main variant, whose mass norm every variant shares."""
    result_key: str

    @property
    def case_name(self) -> CaseName:
        return self.task, self.direction, self.variant

    @property
    def label(self) -> str:
        """As messages name it."""
        return case_label(*self.case_name)

    @property
    def main(self) -> "Entry":
        """That of the main variant."""
        return self.replace(variant="", result_key=self.norm_key) if self.variant else self

    def has_card(self, library: Library) -> bool:
        return not self.variant and library.tasks[self.task].has_card


class Plan(Value):
    """All that a calculation rests on. The same plan has the same results."""

    library_version: str
    edition_version: str
    engine_version: str
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Approval:
    approved_by: str
    approved_at: datetime.datetime
    in_force: bool
    """False once another calculation has been approved after it."""


@dataclass(frozen=True)
class Calculation:
    """A whole calculation. Times are in UTC."""

    number: int
    created_at: datetime.datetime
    plan_key: str
    plan: Plan
    library: Library
    approval: Approval | None = None


@dataclass(frozen=True)
class Result:
    entry: Entry
    case: Case
    profile: Profile
    norm: MassNorm
    run: Run
    heating: HeatingCheck
    energy: EnergyNorm
    main: "Result | None" = None
    """For a variant, the result that it is compared with."""

    def hauls(self) -> Iterator[tuple[Haul, Specific]]:
        return zip(self.run.hauls, self.energy.hauls, strict=True)

    @property
    def notes(self) -> tuple[Note, ...]:
        """Why the case failed, if it did, and then all that its reader must know."""
        failures = [self.run.failure] if self.run.failure else []
        if self.norm.failure and self.norm.failure != self.run.failure:
            failures.append(self.norm.failure)
        return (*failures, *self.norm.notes, *self.run.notes, *self.heating.notes, *self.energy.notes)

    @property
    def own_notes(self) -> list[Note]:
        """Less those that the main variant has too."""
        return [each for each in self.notes if self.main is None or each not in self.main.notes]

    @property
    def norm_derived(self) -> tuple[str, ...]:
        """The derived curves that the mass norm rests on. A run of another mass cannot tell which notches it took."""
        on_notches = self.norm.limited_by == "heating" and (
            NOTCH_CURRENT in self.heating.derived
            if self.run.mass_t == self.norm.mass_norm_t and self.main is None
            else any(map(has_derived_levels, loco_groups(conditions_of(self.case))))
        )
        return (*self.case.derived_force, NOTCH_CURRENT) if on_notches else self.case.derived_force

    @cached_property
    def derived(self) -> tuple[str, ...]:
        """The derived curves that any figure of this result rests on. The rectified current has a mark of its own."""
        return tuple(dict.fromkeys((*self.norm_derived, *self.energy.derived, *self.heating.derived)))
