"""Laying pages that were printed apart onto the empty pages of one PDF, which keeps its metadata and bookmarks."""

import io
from collections.abc import Iterable
from contextlib import ExitStack
from typing import NamedTuple

import pikepdf


class Spot(NamedTuple):
    page: int
    """From 0."""
    down_pt: float
    """From the top of the page."""


def _spots(pdf: pikepdf.Pdf) -> dict[str, Spot]:
    if "/Names" not in pdf.Root or "/Dests" not in pdf.Root.Names:
        return {}
    pages = {page.obj.objgen: (index, float(page.mediabox[3])) for index, page in enumerate(pdf.pages)}
    spots = {}
    for name, target in pikepdf.NameTree(pdf.Root.Names.Dests).items():
        index, top_pt = pages[target[0].objgen]
        spots[str(name)] = Spot(index, top_pt - float(target[3]))
    return spots


def survey(document: bytes) -> tuple[int, dict[str, Spot]]:
    """How many pages it has, and where each element with an id is."""
    with pikepdf.open(io.BytesIO(document)) as pdf:
        return len(pdf.pages), _spots(pdf)


def bind(frame: bytes, first_anchor: str, leaves: Iterable[bytes]) -> bytes:
    """From the page of an anchor on, the frame has an empty page for each page of the leaves."""
    with ExitStack() as opened:
        book = opened.enter_context(pikepdf.open(io.BytesIO(frame)))
        blanks = list(book.pages)[_spots(book)[first_anchor].page :]
        printed = (page for leaf in leaves for page in opened.enter_context(pikepdf.open(io.BytesIO(leaf))).pages)
        draw, keep = book.make_stream(b"Q /Leaf Do\n"), book.make_stream(b"q\n")
        for blank, page in zip(blanks, printed, strict=False):
            form = book.copy_foreign(page.as_form_xobject())
            # The frame's pages share their resources, and Page.add_overlay would name the form at random.
            own = pikepdf.Dictionary(dict(blank.obj.Resources.get("/XObject", pikepdf.Dictionary()).items()))
            own.Leaf = form
            blank.obj.Resources = pikepdf.Dictionary({**blank.obj.Resources.as_dict(), "/XObject": own})
            blank.contents_add(keep, prepend=True)
            blank.contents_add(draw)
        bound = io.BytesIO()
        book.save(
            bound,
            deterministic_id=True,
            fix_metadata_version=False,
            object_stream_mode=pikepdf.ObjectStreamMode.generate,
        )
        return bound.getvalue()
