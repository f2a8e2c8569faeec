"""The values of the appendix's tables. The PDF and the workbook print these and nothing else."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from itertools import groupby
from typing import NamedTuple

from tyaga.engine.values.rounding import nearest
from tyaga.reports.printing.numbers import NOTHING, exact, rounded

DERIVED, REMARK = "*", "†"


class Cell(NamedTuple):
    value: float | str | None = None
    """A number is rounded already."""
    step: float | None = None
    """It gives the decimals to show. None for an input, which is shown as it is. A word with it stands as a figure."""
    mark: str = ""
    span: int = 1
    bold: bool = False
    sign: str = ""
    """Stands before the number."""

    @property
    def text(self) -> str:
        if self.value is None:
            return NOTHING
        if isinstance(self.value, str):
            return self.value + self.mark
        return self.sign + (rounded(self.value, self.step) if self.step else exact(self.value)) + self.mark

    @property
    def alignment(self) -> str:
        """As the style sheet names it."""
        if isinstance(self.value, str) and self.step is None:
            return "text"
        return "centre" if self.span > 1 else "figure"


Row = list[Cell]


def figure(value: float | None, step: float, mark: str = "", *, bold: bool = False) -> Cell:
    return Cell() if value is None else Cell(nearest(value, step), step, mark, bold=bold)


@cache
def decimals(number: float) -> int:
    return max(-int(Decimal(repr(float(number))).normalize().as_tuple().exponent), 0)


class Column(NamedTuple):
    heading: tuple[str, ...]
    """From the top down. Neighbours share what they begin with."""
    width: float
    """In characters; on paper the columns share the page in proportion."""


class Heading(NamedTuple):
    text: str
    column: int
    columns: int
    rows: int


@dataclass(frozen=True)
class Form:
    """One kind of table."""

    title: str
    tab: str
    """The name of its worksheet."""
    columns: tuple[Column, ...]
    notes: tuple[str, ...] = ()

    def headings(self) -> list[list[Heading]]:
        """Row by row."""
        paths = [column.heading for column in self.columns]
        depth = max(map(len, paths))

        def row(level: int) -> Iterator[Heading]:
            column = 0
            for path, alike in groupby(path[: level + 1] for path in paths):
                count = len(list(alike))
                if len(path) > level:
                    yield Heading(path[level], column, count, depth - level if paths[column] == path else 1)
                column += count

        return [list(row(level)) for level in range(depth)]


@dataclass(frozen=True)
class Block:
    """One table of one section."""

    form: Form
    section: str | None
    """None for tasks that were refused, whose section is not known."""
    rows: list[Row]
    caption: tuple[str, ...] = ()
    """Lines above the headings, repeated with them on each page."""


@dataclass(frozen=True)
class Part:
    title: str
    forms: tuple[Form, ...]
    blocks: list[Block] = field(default_factory=list)


def columns(*given: tuple[float, *tuple[str, ...]]) -> tuple[Column, ...]:
    """Each as its width and its heading."""
    return tuple(Column(tuple(heading), width) for width, *heading in given)


def blocks(form: Form, section: str, rows: Iterable[Row], caption: Iterable[str] = ()) -> list[Block]:
    """The table, if it has a row."""
    own = list(rows)
    return [Block(form, section, own, tuple(caption))] if own else []
