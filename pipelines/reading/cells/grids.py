"""A sheet or a CSV file as rows of cells, before anything is known of their meaning."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import UnreadableError


@dataclass(frozen=True)
class BadCell:
    """A cell with no usable value. It is a fault only where its column is read."""

    text: str
    cause: str

    def __str__(self) -> str:
        return self.text


Cell = str | float | BadCell
"""An empty one is ""."""
Line = tuple[int, list[Cell]]
"""A row, with its number as a spreadsheet shows it."""
Merge = tuple[int, int, int, int]
"""The first row and column, then the last. Columns count from 0."""

HEAD_LINES = 50
"""The headings stand within so many filled rows."""


@dataclass(frozen=True)
class Grid:
    lines: list[Line]
    """Those that hold something."""
    merges: Sequence[Merge] = field(default_factory=list)
    delimiter: str = ""
    """Empty for a sheet."""


def cell_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def check_extent(rows: int, columns: int) -> None:
    if rows > size_limits.ROWS:
        raise UnreadableError(_("has more than {most} rows, which is the limit", most=size_limits.ROWS))
    if columns > size_limits.COLUMNS:
        raise UnreadableError(_("has more than {most} columns, which is the limit", most=size_limits.COLUMNS))
    if rows * columns > size_limits.CELLS:
        raise UnreadableError(_("has more than {most} cells, which is the limit", most=size_limits.CELLS))


def filled_lines(rows: Iterable[Iterable[Cell]]) -> list[Line]:
    lines = []
    for number, row in enumerate(rows, 1):
        cells = [cell.strip() if isinstance(cell, str) else cell for cell in row]
        if cells.count("") < len(cells):
            check_extent(number, len(cells))
            lines.append((number, cells))
    return lines


_QUOTE_THEN_SPACE = re.compile(r'(?<=[^",;\t\n])" +(?=[,;\t]|$)', re.MULTILINE)


def _rows(text: str, delimiter: str, *, strict: bool) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(text: str, headings_in: Callable[[Sequence[Cell]], int]) -> str:
    """The one that yields the most known headings: counting signs would be misled by decimal commas."""

    def score(delimiter: str) -> int:
        rows = islice(filter(any, _rows(text[:100_000], delimiter, strict=False)), HEAD_LINES)
        return max((headings_in(row[: size_limits.COLUMNS]) for row in rows), default=0)

    return max(",;\t", key=score)


def read_csv(text: str, headings_in: Callable[[Sequence[Cell]], int]) -> Grid:
    check_extent(text.count("\n"), 0)
    if declared := re.match(r'"?sep=([^\s"]|\t)"?\n', text, re.IGNORECASE):
        # Excel does not show this line, so it has no number.
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text, headings_in)
    for is_second in (False, True):
        number, lines = 0, list[Line]()
        try:
            for row in _rows(_QUOTE_THEN_SPACE.sub('"', text) if is_second else text, delimiter, strict=True):
                number += 1
                cells: list[Cell] = list(map(str.strip, row))
                if any(cells):
                    lines.append((number, cells))
                    if (
                        len(cells) > size_limits.COLUMNS
                        or number > size_limits.ROWS
                        or number * len(cells) > size_limits.CELLS
                    ):
                        check_extent(number, len(cells))
        except csv.Error:
            continue
        return Grid(lines, delimiter=delimiter)
    raise UnreadableError(
        _("cannot be read as CSV: in row {row} a quote is not closed, or text follows it", row=number + 1)
    )
