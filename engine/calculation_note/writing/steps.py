"""What workings are made of: steps, checks, remarks and tables, in chapters. Texts are in the language spoken."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field

from tyaga.engine.calculation_note import MismatchError
from tyaga.engine.calculation_note.writing.expressions import Figure, Quantity, Term, evaluate, own_decimals
from tyaga.engine.calculation_note.writing.units import Unit
from tyaga.engine.language import _, later
from tyaga.engine.values import Array

INPUT = later("input data")
NORM = later("from the norms")
READ = later("read from the characteristic")
INTEGRATED = later("from the integration")
TRIED = later("found by trials")
ABOVE = later("found above")
_TOLERANCE = 1e-6


def agrees(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)


def confirm(title: str, held: float | None, found: float | None) -> None:
    """Raises MismatchError unless a stored figure is the one that the engine now finds."""
    if (held is None) != (found is None) or not agrees(held or 0.0, found or 0.0):
        raise MismatchError(title, math.nan if held is None else held, math.nan if found is None else found)


@dataclass(frozen=True)
class Step:
    """With no formula, a figure that is taken from its source."""

    title: str
    result: Figure
    formula: Term | None = None
    source: str = ""
    clause: str = ""
    key: bool = False
    """Whether it is one of the results that the calculation is made for."""


@dataclass(frozen=True)
class Check:
    """That one figure is not above another."""

    title: str
    low: Figure
    high: Figure
    clause: str = ""
    decisive: bool = True
    """False if it rests on a derived curve, which can neither pass nor fail a train."""

    @property
    def holds(self) -> bool:
        return self.low.value <= self.high.value + _TOLERANCE


@dataclass(frozen=True)
class Place:
    position_m: float


@dataclass(frozen=True)
class Remark:
    pattern: str
    figures: dict[str, Figure | Place | str]
    heading: bool = False


@dataclass(frozen=True)
class Diagram:
    """Specific forces against the speed. Those that retard are positive."""

    speeds_kmh: Array
    traction: Array
    coasting: Array
    service: Array
    emergency: Array


class Writer(ABC):
    """The same function writes a worked step into a chapter and the cells of a row into a table."""

    @abstractmethod
    def _quantity(self, symbol: str, unit: Unit, decimals: int) -> Quantity: ...

    @abstractmethod
    def _keep(self, step: Step) -> None: ...

    def given(
        self,
        title: str,
        symbol: str,
        value: float,
        unit: Unit,
        source: str = INPUT,
        clause: str = "",
        *,
        key: bool = False,
    ) -> Figure:
        """A value in the engine's unit. An input or a norm keeps its digits."""
        value = float(value) * unit.scale
        decimals = own_decimals(value, 4, unit.decimals) if source in (INPUT, NORM, TRIED) else unit.decimals
        result = Figure(self._quantity(symbol, unit, decimals), value)
        self._keep(Step(title, result, source=_(source), clause=clause, key=key))
        return result

    def step(
        self,
        title: str,
        symbol: str,
        formula: Term,
        unit: Unit,
        value: float | None = None,
        clause: str = "",
        *,
        key: bool = False,
    ) -> Figure:
        """`value` is the engine's figure. Only a link between two such figures goes without one."""
        found = evaluate(formula)
        value = found if value is None else float(value) * unit.scale
        confirm(title, value, found)
        result = Figure(self._quantity(symbol, unit, unit.decimals), value)
        self._keep(Step(title, result, formula, clause=clause, key=key))
        return result


@dataclass
class Row(Writer):
    """Cells go by their column: a step's by its symbol, and a label by its heading."""

    table: "Table"
    cells: dict[str, Step | Place | str] = field(default_factory=dict)

    def _quantity(self, symbol: str, unit: Unit, decimals: int) -> Quantity:
        quantity = self.table.quantities.setdefault(symbol, Quantity(symbol, unit.name and _(unit.name), decimals))
        quantity.decimals = max(quantity.decimals, decimals)
        return quantity

    def _keep(self, step: Step) -> None:
        self.cells[step.result.quantity.symbol] = step

    def label(self, heading: str, text: Place | str) -> None:
        self.cells[heading] = text

    def repeat(self, title: str, shown: Figure) -> None:
        """A figure of another table, with the digits that it has there."""
        self._keep(Step(title, shown))


@dataclass
class Table:
    title: str
    worked: bool = False
    """Whether steps above it work through one of its rows. If not, its columns need a legend."""
    spelt: tuple[str, ...] = ()
    """The symbols of the columns whose cells show their substitution."""
    rows: list[Row] = field(default_factory=list)
    quantities: dict[str, Quantity] = field(default_factory=dict)

    def row(self) -> Row:
        self.rows.append(Row(self))
        return self.rows[-1]

    def steps(self) -> Iterator[Step]:
        return (cell for row in self.rows for cell in row.cells.values() if isinstance(cell, Step))

    def column(self, symbol: str) -> list[Figure]:
        return [step.result for step in self.steps() if step.result.quantity.symbol == symbol]


Block = Step | Check | Remark | Table | Diagram


@dataclass
class Chapter(Writer):
    title: str
    derived: tuple[str, ...] = ()
    """The derived curves that its results rest on."""
    blocks: list[Block] = field(default_factory=list)

    def _quantity(self, symbol: str, unit: Unit, decimals: int) -> Quantity:
        return Quantity(symbol, unit.name and _(unit.name), decimals)

    def _keep(self, step: Step) -> None:
        self.blocks.append(step)

    def remark(self, pattern: str, **figures: Figure | Place | str) -> None:
        self.blocks.append(Remark(pattern, figures))

    def heading(self, pattern: str, **figures: Figure | Place | str) -> None:
        self.blocks.append(Remark(pattern, figures, heading=True))

    def check(self, title: str, low: Figure, high: Figure, clause: str = "", *, decisive: bool = True) -> None:
        self.blocks.append(Check(title, low, high, clause, decisive))

    def table(self, title: str, *, worked: bool = False, spelt: tuple[str, ...] = ()) -> Table:
        self.blocks.append(table := Table(title, worked, spelt))
        return table
