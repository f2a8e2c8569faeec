"""The appendix as a PDF.

WeasyPrint holds all of a document in memory, so the tables are laid out in batches, which workers can share. A frame
of as many empty pages then gives them running heads, numbers, bookmarks and the contents.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from types import SimpleNamespace
from typing import Any, NamedTuple

from tyaga.engine.edition import Edition
from tyaga.reports.appendix.binding import bind, survey
from tyaga.reports.appendix.contents import Appendix
from tyaga.reports.appendix.grid import Block
from tyaga.reports.pdf import html_to_pdf, render_html
from tyaga.reports.stamp import Stamp

ROWS_PER_BATCH = 600
"""About twenty pages. A batch begins on a new page, so smaller ones waste paper."""
_HEADING_ROWS = 7


class Opening(NamedTuple):
    """The heading of a part."""

    anchor: str
    title: str
    notes: list[str]


class Leaf(NamedTuple):
    block: Block | None
    """None in a part with no table."""
    title: str = ""
    anchor: str = ""
    """On a section's first table in a part."""
    opens: Opening | None = None


class Mark(NamedTuple):
    anchor: str
    level: int
    title: str
    down_pt: float


@dataclass(frozen=True)
class Batch:
    stamp: Stamp
    edition: Edition
    leaves: list[Leaf]


def _openings(appendix: Appendix) -> list[Opening]:
    return [
        Opening(f"part-{number}", f"{number}. {part.title}", [note for form in part.forms for note in form.notes])
        for number, part in enumerate(appendix.parts, 1)
    ]


def _anchors(appendix: Appendix) -> list[dict[str | None, str]]:
    """For each part, by the sections that it has a table of."""
    return [
        {
            section: f"part-{number}-{index}"
            for index, section in enumerate(dict.fromkeys(block.section for block in part.blocks))
        }
        for number, part in enumerate(appendix.parts, 1)
    ]


def _leaves(appendix: Appendix) -> Iterator[Leaf]:
    for part, opening, anchors in zip(appendix.parts, _openings(appendix), _anchors(appendix), strict=True):
        pieces = (
            replace(block, rows=block.rows[start : start + ROWS_PER_BATCH])
            for block in part.blocks
            for start in range(0, len(block.rows), ROWS_PER_BATCH)
        )
        leaves = (Leaf(each, appendix.section_title(each.section), anchors.pop(each.section, "")) for each in pieces)
        yield next(leaves, Leaf(None))._replace(opens=opening)
        yield from leaves


def batches(appendix: Appendix) -> list[Batch]:
    found, rows = [Batch(appendix.stamp, appendix.edition, [])], 0
    for leaf in _leaves(appendix):
        own = _HEADING_ROWS + (len(leaf.block.rows) if leaf.block else 0)
        if rows and rows + own > ROWS_PER_BATCH:
            found.append(Batch(appendix.stamp, appendix.edition, []))
            rows = 0
        found[-1].leaves.append(leaf)
        rows += own
    return found


def _html(template: str, stamp: Stamp, edition: Edition, **values: Any) -> str:
    """The shared frame of sheets asks a case for nothing but its edition."""
    return render_html(f"appendix/{template}.html", stamp=stamp, case=SimpleNamespace(edition=edition), **values)


def batch_html(batch: Batch) -> str:
    return _html("leaves", batch.stamp, batch.edition, leaves=batch.leaves)


def batch_pdf(batch: Batch) -> bytes:
    return html_to_pdf(batch_html(batch))


def _marks(batch: Batch, printed: bytes) -> list[list[Mark]]:
    """For each of its pages."""
    count, spots = survey(printed)
    pages: list[list[Mark]] = [[] for _page in range(count)]
    for leaf in batch.leaves:
        opening = [(leaf.opens.anchor, 1, leaf.opens.title)] if leaf.opens else []
        for anchor, level, title in (*opening, (leaf.anchor, 2, leaf.title)):
            # A library's style may hide a heading.
            if spot := spots.get(anchor):
                pages[spot.page].append(Mark(anchor, level, title, round(spot.down_pt, 1)))
    return pages


def bound(appendix: Appendix, printed: Iterable[tuple[Batch, bytes]]) -> bytes:
    """From each batch with its PDF, in order."""
    pdfs, pages = [], []
    for batch, pdf in printed:
        pdfs.append(pdf)
        pages += _marks(batch, pdf)
    anchors = _anchors(appendix)
    refused: list[str | None] = [None] if appendix.tally["refused"] else []
    entries = [
        (appendix.section_title(section), [each.get(section) for each in anchors])
        for section in (*appendix.sections, *refused)
    ]
    values = {"appendix": appendix, "openings": _openings(appendix), "entries": entries, "pages": pages}
    return bind(html_to_pdf(_html("frame", appendix.stamp, appendix.edition, **values)), "first-leaf", pdfs)
