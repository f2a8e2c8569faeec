"""The calculation note of one task."""

from dataclasses import dataclass

from tyaga.engine.calculation_note.writing.steps import Chapter, Check, Place, Step
from tyaga.engine.values import digest
from tyaga.models.schema.records import Result
from tyaga.reports.calculation_note import layout, notation
from tyaga.reports.calculation_note.diagram import force_diagram
from tyaga.reports.printing.pdf import render_html
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.task_sheet.sheet import input_values


@dataclass(frozen=True)
class Part:
    """One direction or variant."""

    result: Result
    chapters: list[Chapter]


def note_html(stamp: Stamp, parts: list[Part]) -> str:
    """The chapters must have been worked out in the look that is current."""
    results = [part.result for part in parts if part.result.main is None]
    case, variants = results[0].case, [part.result.entry.result_key for part in parts if part.result.main]
    return render_html(
        "calculation_note/note.html",
        stamp=stamp,
        parts=parts,
        results=results,
        variants_fingerprint=digest(variants) if variants else "",
        case=case,
        **input_values(case),
        layout=layout,
        notation=notation,
        force_diagram=force_diagram,
        is_step=lambda block: isinstance(block, Step),
        is_check=lambda block: isinstance(block, Check),
        is_place=lambda cell: isinstance(cell, Place),
    )
