"""How the appendix names a section's directions and trains, and marks what its reader must know."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from tyaga.engine.cases.task import Case
from tyaga.engine.language import _, pgettext
from tyaga.engine.results.brake_speeds import BrakeSpeeds
from tyaga.engine.results.timetable import train_kind
from tyaga.engine.track.section import Direction, Section, Station
from tyaga.models.schema.records import Result
from tyaga.reports.appendix.grid import DERIVED, REMARK, Cell, Row, figure
from tyaga.reports.printing.words import WORDS, note_text, place_text

_AMISS = ("fail", "unverified")
_METRE_KM = 0.001
_CAPTION_NAME = 160


def brief(name: str) -> str:
    """A name for a caption. Headings that leave no room on a page for a row would not be printed at all."""
    return name if len(name) <= _CAPTION_NAME else name[: _CAPTION_NAME - 1] + "…"


@dataclass(frozen=True)
class SectionResults:
    section: Section
    results: list[Result]
    """Variants too."""
    brakes: Mapping[str, BrakeSpeeds]
    """By result key."""
    odd: Direction = "forward"

    @property
    def ways(self) -> tuple[Direction, Direction]:
        """The odd direction and the even one."""
        return ("forward", "back") if self.odd == "forward" else ("back", "forward")

    @property
    def mains(self) -> list[Result]:
        return [each for each in self.results if each.main is None]

    def parity(self, direction: Direction) -> str:
        return pgettext("parity", "odd") if direction == self.odd else pgettext("parity", "even")

    def ends(self, direction: Direction) -> str:
        ends = [brief(self.section.stations[end].station) for end in (0, -1)]
        return " → ".join(ends if direction == "forward" else ends[::-1])

    def convention(self) -> str:
        odd, even = map(self.ends, self.ways)
        return _("Odd direction: {odd}. Even direction: {even}.", odd=odd, even=even)

    def caption(self, results: Iterable[Result], derived: Iterable[str]) -> list[str]:
        return [self.convention(), *legend(results, derived)]

    def task(self, result: Result) -> Row:
        """The two cells with which a task's row begins."""
        name, variant = result.entry.task, result.entry.variant
        name = _("{task}, with the warnings “{variant}”", task=name, variant=variant) if variant else name
        return [Cell(name, mark=REMARK if has_remarks(result) else ""), Cell(self.parity(result.entry.direction))]

    def hauls(self, direction: Direction) -> list[tuple[Station, Station]]:
        """As a train meets them."""
        stations = self.section.stations
        return list(pairwise(stations if direction == "forward" else stations[::-1]))

    def place(self, position_m: float) -> Cell:
        if self.section.chainage:
            return Cell(place_text(position_m, self.section))
        return figure(position_m / 1000, _METRE_KM)


def has_remarks(result: Result) -> bool:
    return bool(result.notes) or result.heating.verdict in _AMISS


def star(derived: Iterable[str]) -> str:
    return DERIVED if any(derived) else ""


def curve_names(derived: Iterable[str]) -> str:
    return ", ".join(WORDS["curve"][name] for name in dict.fromkeys(derived))


def legend(results: Iterable[Result], derived: Iterable[str]) -> Iterator[str]:
    """What the marks of a table mean, as one line."""
    marks = []
    if names := curve_names(derived):
        marks += [DERIVED, _("Rests on a derived curve: {curves}.", curves=names)]
    if any(map(has_remarks, results)):
        marks += [REMARK, _("See the remarks in the last part.")]
    if marks:
        yield " ".join(marks)


def haul_name(ends: tuple[Station, Station]) -> Cell:
    return Cell(" — ".join(each.station for each in ends))


def locomotives(case: Case) -> str:
    head = " + ".join(case.task.head())
    pushers = " + ".join(
        each.locomotive
        for each in case.task.pushers
        if each.direction in (None, case.direction)
        for _unit in range(each.units)
    )
    return _("{head}, pushed by {pushers}", head=head, pushers=pushers) if pushers else head


def train(case: Case) -> str:
    """Its kind, with the name of its consist."""
    kinds = {
        "freight": pgettext("train", "freight"),
        "passenger": pgettext("train", "passenger"),
        "multiple-unit": pgettext("train", "multiple unit"),
        "light": pgettext("train", "light engine"),
    }
    return ", ".join(filter(None, (kinds[train_kind(case)], case.task.consist)))


def heating(result: Result) -> Cell:
    verdict = result.heating.verdict
    if verdict is None:
        return Cell() if result.run.total else Cell(_("run not computed"), bold=True)
    return Cell(WORDS["verdict"][verdict], mark=star(result.heating.verdict_derived), bold=verdict in _AMISS)


def failure_text(result: Result) -> str:
    cause = result.run.failure or result.norm.failure
    return _("Not computed. {cause}", cause=note_text(cause) if cause else "")


def failure(result: Result, span: int) -> Cell:
    return Cell(failure_text(result), span=span, bold=True)
