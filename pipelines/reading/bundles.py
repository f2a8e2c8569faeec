"""The rows of sections, put away until their section is built. As cells they take thirty times the room."""

import hashlib
import pickle
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from tyaga.pipelines.reading.grids import Cell

Rows = list[tuple[int, dict[str, Cell]]]


@dataclass(frozen=True, slots=True)
class Bundle:
    """Rows that follow one another, and have the same cell for their section."""

    owner: Cell | None
    numbers: Sequence[int]
    cells: bytes

    def rows(self) -> Rows:
        return list(zip(self.numbers, pickle.loads(self.cells), strict=True))

    def checksum(self) -> str:
        """Of the cells alone, so that a row added above changes no other section's."""
        return hashlib.sha256(self.cells).hexdigest()


def bundled(rows: Rows) -> Iterator[Bundle]:
    for owner, group in groupby(rows, lambda row: row[1].get("section")):
        numbers, cells = zip(*group, strict=True)
        yield Bundle(owner, array("l", numbers), pickle.dumps(cells))
