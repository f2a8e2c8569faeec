"""The rows of sections, put away until their section is built. As cells they take thirty times the room."""

import hashlib
import pickle
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from tyaga.pipelines.reading.cells.grids import Cell

Lines = list[tuple[int, tuple[Cell, ...]]]
Rows = list[tuple[int, dict[str, Cell]]]
"""Each with its number, and its filled cells by the names of their columns."""


def named(names: Sequence[str], lines: Iterable[tuple[int, Sequence[Cell]]]) -> Rows:
    return [
        (number, {name: cell for name, cell in zip(names, cells, strict=True) if cell != ""}) for number, cells in lines
    ]


@dataclass(frozen=True, slots=True)
class PackedRows:
    """Rows that follow one another, and have the same cell for their section."""

    owner: Cell | None
    numbers: Sequence[int]
    cells: bytes

    def rows(self) -> Rows:
        names, cells = pickle.loads(self.cells)
        return named(names, zip(self.numbers, cells, strict=True))

    def checksum(self) -> str:
        """Of the cells alone, so that a row added above changes no other section's."""
        return hashlib.sha256(self.cells).hexdigest()


def bundled(names: Sequence[str], lines: Lines, owners: Sequence[Cell]) -> Iterator[PackedRows]:
    """`owners` has the cell for the section of each line."""
    first = 0
    for owner, group in groupby(owners):
        numbers, cells = zip(*lines[first : first + len(list(group))], strict=True)
        yield PackedRows(None if owner == "" else owner, array("l", numbers), pickle.dumps((names, cells)))
        first += len(numbers)
