"""From the cells of a table to typed rows."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from tyaga.engine.messages import _, joined, message_of
from tyaga.pipelines.reading import ceilings
from tyaga.pipelines.reading.columns import REQUIRED, Column, Context, Row
from tyaga.pipelines.reading.faults import Findings, Owner, Place
from tyaga.pipelines.reading.grids import BadCell, Cell, cell_text
from tyaga.pipelines.reading.layout import is_dash
from tyaga.pipelines.reading.numerals import decimal_sign
from tyaga.pipelines.reading.sources import Source
from tyaga.pipelines.reading.spelling import Names

_Row = TypeVar("_Row", bound=Row)

_FAULTS_SHOWN = 25
"""Of one section, consist or task in one table. More would hide the faults of the others."""
_ERROR_OF_FORMULA = re.compile(r"#(N/A|Н/Д|[A-ZА-ЯІ/0]+[!?]|#+)")


@dataclass
class Parsed(Generic[_Row]):
    """The rows of one kind from all files, by the name of what they belong to."""

    rows: dict[str, list[tuple[Place, _Row]]] = field(default_factory=lambda: defaultdict(list))
    places: dict[str, Place] = field(default_factory=dict)
    """Where each name first stands, whether or not that row is sound."""
    broken: set[str] = field(default_factory=set)
    """The names that have rows with faults."""
    whole: bool = True
    """False if a table could not be read at all, so that a name missing here proves nothing."""


class ColumnReader:
    """A table repeats few values many times, so each is read once."""

    def __init__(self, column: Column, context: Context) -> None:
        self.column, self.context = column, context
        self.known: dict[Cell, Any] = {}
        self.unusual: list[tuple[int, float]] = []
        self.usual = column.number.usual if column.number else None

    def _read(self, cell: Cell) -> Any:
        if isinstance(cell, BadCell):
            raise ValueError(cell.cause)
        if isinstance(cell, str):
            if len(cell) > ceilings.CELL_CHARACTERS:
                raise ValueError(
                    _("is longer than {most} characters, which is the limit", most=ceilings.CELL_CHARACTERS)
                )
            if _ERROR_OF_FORMULA.fullmatch(cell):
                raise ValueError(_("is the error of a formula"))
            if is_dash(cell):
                return self.column.number.dash if self.column.number else None
        return self.column.kind.read(cell, self.context)

    def read(self, cell: Cell, row: int) -> Any:
        if cell not in self.known:
            self.known[cell] = self._read(cell)
        value = self.known[cell]
        if self.usual and value and not self.usual[0] <= value <= self.usual[1]:
            self.unusual.append((row, value))
        return value

    def warn(self, place: Place, findings: Findings) -> None:
        if self.unusual and self.column.number:
            (row, value), more = self.unusual[0], len(self.unusual) - 1
            amount = self.column.number.quantity.amount(value)
            findings.warn(
                Place(place.file, row, headings=place.headings).at(self.column.name),
                _("{amount} is unusual here, as are {more} more; is it in the right unit?", amount=amount, more=more)
                if more
                else _("{amount} is unusual here; is it in the right unit?", amount=amount),
            )


def _decimal_sign(source: Source) -> str | None:
    """The one that the table's numbers use, if they agree."""
    numeric = [name for name in source.table.units if source.kind.columns[name].number]
    texts = {row.get(name) for _, row in source.table.rows for name in numeric}
    signs = {decimal_sign(text) for text in texts if isinstance(text, str)} - {None}
    return signs.pop() if len(signs) == 1 else None


def _check_totals(source: Source, reader: ColumnReader, findings: Findings) -> None:
    """A total of lengths that is not their sum may tell of a lost row."""
    name, table = reader.column.name, source.table
    lines = sorted(
        [(*line, False) for line in table.rows] + [(*line, True) for line in table.totals], key=lambda each: each[0]
    )
    since_last = since_start = 0.0
    for number, row, is_total in lines:
        try:
            value = reader.read(row.get(name, ""), number) or 0.0
        except ValueError:
            continue
        if not is_total:
            since_last, since_start = since_last + value, since_start + value
            continue
        if value and min(abs(value - since_last), abs(value - since_start)) > 0.5:
            place = Place(table.place.file, number, headings=table.place.headings).at(name)
            findings.warn(
                place,
                _(
                    "the total is {total:.10g} m, but the rows add up to {added:.10g} m",
                    total=value,
                    added=since_last or since_start,
                ),
            )
        since_last = 0.0


def _more_faults(count: int, owner: Owner | None) -> str:
    match owner:
        case "section", name:
            return _('{count} more faults follow in section "{name}"', count=count, name=name)
        case "consist", name:
            return _('{count} more faults follow in consist "{name}"', count=count, name=name)
        case "task", name:
            return _('{count} more faults follow in task "{name}"', count=count, name=name)
    return _("{count} more faults follow", count=count)


def _parse(source: Source, parsed: Parsed[Any], names: Names | None, findings: Findings) -> None:
    kind, table = source.kind, source.table
    sign = source.decimal_sign or _decimal_sign(source)
    readers = {name: ColumnReader(kind.columns[name], Context(unit, sign)) for name, unit in table.units.items()}
    required = [name for name, each in kind.columns.items() if each.default is REQUIRED]
    shown: Counter[Owner | None] = Counter()
    first_unshown: dict[Owner | None, Place] = {}
    for number, cells in table.rows:
        place, causes = Place(table.place.file, number, None, table.place.headings), {}
        values: dict[str, Any] = {"section": source.section} if source.section else {}
        for name, cell in cells.items():
            try:
                if (value := readers[name].read(cell, number)) is not None:
                    values[name] = value
            except ValueError as error:
                text = cell_text(cell)
                causes[name] = joined(" ", f'"{text[:80]}{"…" if len(text) > 80 else ""}"', message_of(error))
        causes |= {
            name: _("is empty, but must be filled") for name in required if name not in values and name not in causes
        }
        if number in table.overfull:
            causes = {"": _("has more cells than there are headings; a cell that holds the separator needs quotes")}
        owner: Owner | None = None
        if kind.owner in values:
            owner = kind.owner, (names and names.find(values[kind.owner])) or values[kind.owner]
            values[kind.owner] = owner[1]
            parsed.places.setdefault(owner[1], place)
            if not causes:
                parsed.rows[owner[1]].append((place, kind(values)))
                continue
            parsed.broken.add(owner[1])
        for name, cause in causes.items():
            shown[owner] += 1
            if shown[owner] <= _FAULTS_SHOWN:
                findings.fault(place.at(name), cause, owner)
            else:
                first_unshown.setdefault(owner, place)
    for owner, place in first_unshown.items():
        findings.fault(place, _more_faults(shown[owner] - _FAULTS_SHOWN, owner), owner)
    for reader in readers.values():
        reader.warn(table.place, findings)
    if table.totals and "length_m" in readers and readers["length_m"].column.adds_up:
        _check_totals(source, readers["length_m"], findings)


def parse_rows(
    sources: Iterable[Source], kind: type[_Row], findings: Findings, names: Names | None = None
) -> Parsed[_Row]:
    """`names` are the owners that another table defines."""
    parsed: Parsed[_Row] = Parsed()
    for source in (each for each in sources if each.kind is kind):
        name = source.section and ((names and names.find(source.section)) or source.section)
        for place, cause in source.table.faults:
            findings.fault(place, cause, ("section", name) if name else None)
            if name:
                parsed.places.setdefault(name, source.table.place)
                parsed.broken.add(name)
            else:
                parsed.whole = False
        _parse(source, parsed, names, findings)
    return parsed
