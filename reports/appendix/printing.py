"""The appendix as a PDF.

WeasyPrint holds all of a document in memory, so the tables are laid out in batches, which workers can share. A frame
of as many empty pages then gives them running heads, numbers, bookmarks and the contents.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from types import SimpleNamespace
from typing import NamedTuple

from tyaga.engine.values import digest
from tyaga.reports.appendix.binding import bind, survey
from tyaga.reports.appendix.contents import Appendix
from tyaga.reports.appendix.grid import Block
from tyaga.reports.printing.pdf import html_to_pdf, render_html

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


Batch = list[Leaf]
"""Its pages show nothing of the calculation but these, so they serve every calculation that has the same."""


def _openings(appendix: Appendix) -> list[Opening]:
    return [
        Opening(f"part-{number}", f"{number}. {part.title}", [note for form in part.forms for note in form.notes])
        for number, part in enumerate(appendix.parts, 1)
    ]


def _anchors(appendix: Appendix) -> list[dict[str | None, str]]:
    """For each part, by the sections that it has a table of."""
    return [
        {block.section: f"part-{number}-{digest(block.section)[:16]}" for block in part.blocks}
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


def _may_lead(leaf: Leaf, rows: int) -> bool:
    """Some tables are picked, by their names alone, to begin a batch: about one in a quarter of a batch's rows.

    After a table that has grown, the batches thus soon begin where they did, and need not be printed again.
    """
    return bool(leaf.anchor) and int(digest(leaf.anchor), 16) % (ROWS_PER_BATCH // 4) < rows


def batches(appendix: Appendix) -> list[Batch]:
    found: list[Batch] = [[]]
    rows = 0
    for leaf in _leaves(appendix):
        own = _HEADING_ROWS + (len(leaf.block.rows) if leaf.block else 0)
        is_full = rows + own > ROWS_PER_BATCH or (2 * rows > ROWS_PER_BATCH and (leaf.opens or _may_lead(leaf, own)))
        if rows and is_full:
            found.append([])
            rows = 0
        found[-1].append(leaf)
        rows += own
    return found


def batch_html(batch: Batch) -> str:
    return render_html("appendix/leaves.html", leaves=batch)


def batch_pdf(batch: Batch) -> bytes:
    return html_to_pdf(batch_html(batch))


def _marks(batch: Batch, printed: bytes) -> list[list[Mark]]:
    """For each of its pages."""
    count, spots = survey(printed)
    pages: list[list[Mark]] = [[] for _page in range(count)]
    for leaf in batch:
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
    # The shared frame of sheets asks a case for nothing but its edition.
    frame = render_html(
        "appendix/frame.html", stamp=appendix.stamp, case=SimpleNamespace(edition=appendix.edition), **values
    )
    return bind(html_to_pdf(frame), "first-leaf", pdfs)
