"""From the cells of a table to typed rows."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from tyaga.engine.language.messages import _, joined, message_of
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.grids import BadCell, Cell, cell_text
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Findings, Owner, Place
from tyaga.pipelines.reading.layout.columns import REQUIRED, Column, Context, Row
from tyaga.pipelines.reading.layout.packed_rows import PackedRows, Rows, named
from tyaga.pipelines.reading.layout.table import is_dash
from tyaga.pipelines.reading.rows.sources import Source, agreed_sign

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
    waiting: dict[str, list[tuple["_Parser", PackedRows]]] = field(default_factory=lambda: defaultdict(list))
    """The rows of sections' parts are parsed when their section is taken, so that few are in memory at once."""
    parsers: list["_Parser"] = field(default_factory=list)

    def origin(self, name: str) -> list[object]:
        """All that the waiting rows of a section are parsed from."""
        return [
            (parser.context, pack.checksum(), parser.source.table.overfull.isdisjoint(pack.numbers))
            for parser, pack in self.waiting.get(name, ())
        ]

    def sources_of(self, names: Iterable[str]) -> list[Source]:
        """The tables again, with only the waiting rows of these sections."""
        packs: dict[_Parser, list[PackedRows]] = {parser: [] for parser in self.parsers}
        for name in names:
            for parser, pack in self.waiting.get(name, ()):
                packs[parser].append(pack)
        return [replace(parser.source, packs=own) for parser, own in packs.items() if own]

    def take(self, name: str) -> bool:
        """Parse the waiting rows of a section. Returns whether they give no cause for a fault or a warning."""
        return all([parser.parse(pack.rows()) for parser, pack in self.waiting.pop(name, ())])  # noqa: C419

    def drop(self, name: str) -> None:
        self.waiting.pop(name, None)
        self.rows.pop(name, None)

    def finish(self) -> None:
        """Parse what nobody took, for its faults, and say what is said once for a whole table."""
        for name in list(self.waiting):
            self.take(name)
            self.drop(name)
        while self.parsers:
            self.parsers.pop(0).finish()


class ColumnReader:
    """A table repeats few values many times, so each is read once."""

    def __init__(self, column: Column, context: Context) -> None:
        self.column, self.context = column, context
        self.known: dict[Cell, Any] = {}
        self.plain: dict[Cell, Any] = {}
        """Those of the known that are filled, and of which there is nothing to say."""
        self.unusual: list[tuple[int, float]] = []
        self.usual = column.number.usual if column.number else None

    def _read(self, cell: Cell) -> Any:
        if isinstance(cell, BadCell):
            raise ValueError(cell.cause)
        if isinstance(cell, str):
            if len(cell) > size_limits.CELL_CHARACTERS:
                raise ValueError(
                    _("is longer than {most} characters, which is the limit", most=size_limits.CELL_CHARACTERS)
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
        elif value is not None:
            self.plain[cell] = value
        return value

    def warn(self, place: Place, findings: Findings) -> None:
        if self.unusual and self.column.number:
            (row, value), more = min(self.unusual), len(self.unusual) - 1
            amount = self.column.number.quantity.amount(value)
            findings.warn(
                Place(place.file, row, headings=place.headings).at(self.column.name),
                _("{amount} is unusual here, as are {more} more; is it in the right unit?", amount=amount, more=more)
                if more
                else _("{amount} is unusual here; is it in the right unit?", amount=amount),
            )


def _check_totals(source: Source, reader: ColumnReader, findings: Findings) -> None:
    """A total of lengths that is not their sum may tell of a lost row."""
    name, table = reader.column.name, source.table
    rows = [*table.rows(), *(row for pack in source.packs for row in pack.rows())]
    lines = sorted(
        [(*line, False) for line in rows] + [(*line, True) for line in named(table.names, table.totals)],
        key=lambda each: each[0],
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


class _Parser:
    """Of one table."""

    def __init__(self, source: Source, parsed: Parsed[Any], names: Names | None, findings: Findings) -> None:
        self.source, self.parsed, self.names, self.findings = source, parsed, names, findings
        kind, table = source.kind, source.table
        sign = source.decimal_sign or agreed_sign(kind, table)
        self.context = str(table.place.file), table.units, sign, source.section
        self.readers = {
            name: ColumnReader(kind.columns[name], Context(unit, sign)) for name, unit in table.units.items()
        }
        self.required = {name: None for name, each in kind.columns.items() if each.default is REQUIRED}
        self.faults = 0
        self.shown: Counter[Owner | None] = Counter()
        self.first_unshown: dict[Owner | None, Place] = {}

    def _place(self, number: int) -> Place:
        return Place(self.source.table.place.file, number, None, self.source.table.place.headings)

    def _known_name(self, name: str) -> str:
        return (self.names and self.names.find(name)) or name

    def _remarks(self) -> int:
        return self.faults + sum(len(reader.unusual) for reader in self.readers.values())

    def put_off(self, pack: PackedRows) -> None:
        """Rows that name no section are parsed at once."""
        name = self.source.section
        with suppress(ValueError):
            name = name if pack.owner is None else self.readers["section"].read(pack.owner, pack.numbers[0])
        if name is None:
            self.parse(pack.rows())
            return
        name = self._known_name(name)
        self.parsed.places.setdefault(name, self._place(pack.numbers[0]))
        self.parsed.waiting[name].append((self, pack))

    def parse(self, rows: Rows) -> bool:
        """Returns whether there is nothing to say of them."""
        source, parsed, readers, before = self.source, self.parsed, self.readers, self._remarks()
        kind, plain = source.kind, {name: reader.plain for name, reader in readers.items()}
        for number, cells in rows:
            place, causes = self._place(number), {}
            values: dict[str, Any] = {"section": source.section} if source.section else {}
            for name, cell in cells.items():
                if cell in (own_plain := plain[name]):
                    values[name] = own_plain[cell]
                    continue
                try:
                    if (value := readers[name].read(cell, number)) is not None:
                        values[name] = value
                except ValueError as error:
                    text = cell_text(cell)
                    causes[name] = joined(" ", f'"{text[:80]}{"…" if len(text) > 80 else ""}"', message_of(error))
            for name in self.required:
                if name not in values and name not in causes:
                    causes[name] = _("is empty, but must be filled")
            if number in source.table.overfull:
                causes = {"": _("has more cells than there are headings; a cell that holds the separator needs quotes")}
            if kind.owner not in values:
                self._report(place, causes, None)
                continue
            own = values[kind.owner] = self._known_name(values[kind.owner])
            parsed.places.setdefault(own, place)
            if causes:
                parsed.broken.add(own)
                self._report(place, causes, (kind.owner, own))
            else:
                parsed.rows[own].append((place, kind(values)))
        return self._remarks() == before

    def _report(self, place: Place, causes: dict[str, str], owner: Owner | None) -> None:
        for name, cause in causes.items():
            self.faults += 1
            self.shown[owner] += 1
            if self.shown[owner] <= _FAULTS_SHOWN:
                self.findings.fault(place.at(name), cause, owner)
            else:
                self.first_unshown.setdefault(owner, place)

    def finish(self) -> None:
        table, readers = self.source.table, self.readers
        for owner, place in self.first_unshown.items():
            self.findings.fault(place, _more_faults(self.shown[owner] - _FAULTS_SHOWN, owner), owner)
        for reader in readers.values():
            reader.warn(table.place, self.findings)
        if table.totals and "length_m" in readers and readers["length_m"].column.adds_up:
            _check_totals(self.source, readers["length_m"], self.findings)


def parse_rows(
    sources: Iterable[Source], kind: type[_Row], findings: Findings, names: Names | None = None
) -> Parsed[_Row]:
    """`names` are the owners that another table defines. For the parts of sections, see `Parsed.take`."""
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
        parser = _Parser(source, parsed, names, findings)
        parser.parse(source.table.rows())
        for pack in source.packs:
            parser.put_off(pack)
        if source.packs:
            parsed.parsers.append(parser)
        else:
            parser.finish()
    return parsed
