"""The sheet of the speeds that the brakes permit on one section."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from tyaga.engine.cases.task import Case
from tyaga.engine.results.brake_speeds import BrakeSpeeds, Descent
from tyaga.engine.simulation.figures import Run
from tyaga.reports.brakes.nomogram_chart import nomogram_chart
from tyaga.reports.brakes.words import TERMS
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.printing.words import in_document_language

_TRAINS_PER_TABLE = 6


@dataclass(frozen=True)
class BrakedCase:
    case: Case
    run: Run
    speeds: BrakeSpeeds
    stored: bool = True
    """False in a calculation from before the speeds were stored."""

    @cached_property
    def descents(self) -> list[Descent]:
        return self.speeds.by_element()

    @property
    def lowest_kmh(self) -> float | None:
        return min((descent.speed_kmh for descent in self.speeds.descents), default=None)


@dataclass(frozen=True)
class SectionSheet:
    stamp: Stamp
    key: str
    cases: list[BrakedCase]


def _tables(cases: list[BrakedCase]) -> list[list[BrakedCase]]:
    """Trains that run one way over one kind of profile meet the same descents, and stand side by side."""
    alike = defaultdict(list)
    for each in cases:
        if each.descents:
            alike[each.case.direction != "forward", each.case.task.profile].append(each)
    return [
        group[start : start + _TRAINS_PER_TABLE]
        for _, group in sorted(alike.items())
        for start in range(0, len(group), _TRAINS_PER_TABLE)
    ]


@in_document_language()
def section_sheet_html(sheet: SectionSheet) -> str:
    """The nomogram is that of the train which the brakes hold to the lowest speed."""
    drawn = [each for each in sheet.cases if each.speeds.nomogram]
    slowest = min(drawn, key=lambda each: each.lowest_kmh or 0.0, default=None)
    nomogram = slowest.speeds.nomogram if slowest else None
    return render_html(
        "brakes/section.html",
        sheet=sheet,
        stamp=sheet.stamp,
        tables=_tables(sheet.cases),
        slowest=slowest,
        causes=TERMS["cause"],
        by_elements=any(descent.cause is None for each in sheet.cases for descent in each.speeds.descents),
        chart=nomogram_chart(nomogram, 3.6) if nomogram else None,
    )


def section_sheet_pdf(sheet: SectionSheet) -> bytes:
    return html_to_pdf(section_sheet_html(sheet))
