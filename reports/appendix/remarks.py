"""Failures and remarks: all that keeps a figure of the appendix from being taken as it stands."""

from collections.abc import Iterator, Sequence

from tyaga.engine.cases.task import Refusal
from tyaga.engine.language import _
from tyaga.models.schema.records import Result
from tyaga.reports.appendix import wording
from tyaga.reports.appendix.grid import Block, Cell, Form, Part, Row, blocks, columns
from tyaga.reports.appendix.wording import SectionResults
from tyaga.reports.printing.words import WORDS, note_text


def part() -> Part:
    title = _("Failures and remarks")
    headings = columns((28, _("Task")), (13, _("Direction")), (24, _("Outcome of the run")), (110, _("Remarks")))
    return Part(title, (Form(title, _("Remarks"), headings),))


def _outcome(result: Result) -> Cell:
    if result.run.total is None:
        return Cell(_("not computed"), bold=True)
    if result.heating.verdict == "fail":
        return Cell(_("the motors overheat"), bold=True)
    return Cell(_("heating unverified"), bold=True) if result.heating.verdict == "unverified" else Cell(_("computed"))


def _rows(section: SectionResults) -> Iterator[Row]:
    if not section.results:
        yield [Cell(_("No task was computed on this section, so it has no norms."), span=4, bold=True)]
    for result in section.results:
        texts = list(dict.fromkeys(map(note_text, result.notes)))
        if result.derived and result.run.total:
            texts.append(_("Rests on a derived curve: {curves}.", curves=wording.curve_names(result.derived)))
        if texts or wording.has_remarks(result):
            task, way = section.task(result)
            yield [task._replace(mark=""), way, _outcome(result), Cell(" ".join(texts) or None)]


def tables(own: Part, section: SectionResults) -> list[Block]:
    return blocks(own.forms[0], section.section.section, _rows(section), [section.convention()])


def refused(own: Part, refusals: Sequence[Refusal]) -> list[Block]:
    rows = [
        [Cell(each.task), Cell(WORDS["direction"][each.direction]), Cell(_("refused"), bold=True), Cell(each.message)]
        for each in refusals
    ]
    caption = _("Their input has faults, so no table holds them. All are listed, as their sections are not on record.")
    return [Block(own.forms[0], None, rows, (caption,))] if rows else []
