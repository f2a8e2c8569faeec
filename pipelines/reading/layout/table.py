"""A table as people lay it out: a title, headings, column numbers, merged cells, totals and signatures."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from operator import itemgetter

from tyaga.engine.language.messages import _, all_of
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.grids import HEAD_LINES, BadCell, Cell, Grid, Line, cell_text
from tyaga.pipelines.reading.cells.spelling import DASHES
from tyaga.pipelines.reading.cells.units import COUNT
from tyaga.pipelines.reading.faults import Findings, Place, UnreadableError
from tyaga.pipelines.reading.layout.columns import REQUIRED, Position, Row
from tyaga.pipelines.reading.layout.headings import Heading, find_headings, resembled
from tyaga.pipelines.reading.layout.packed_rows import Lines, Rows, named

_TOTAL = "итого|всего|усього|всього|total|subtotal|grand total"
_TOTAL_FIRST = re.compile(rf"({_TOTAL}|итог|разом)([\s:].*)?|(sum|сумма|сума|σ):?", re.IGNORECASE)
_TOTAL_ANYWHERE = re.compile(rf"({_TOTAL})(:| по .*)?", re.IGNORECASE)
_REMARK = re.compile(
    r"\*|(примечани[ея]|составил|проверил|исполнитель|источник|примітк[аи]|склав|перевірив|джерело|notes?|source)\b",
    re.IGNORECASE,
)
_PLACE_WORDS = {"km": "{} км", "picket": "{} пк", "plus": "+ {}", "m": "+ {}"}


@dataclass
class Table:
    """A table's rows of data, as the cells of its known columns."""

    place: Place
    units: dict[str, str | None]
    """By the name of each column that it has."""
    indices: dict[str, int]
    width: int
    """Where each of those columns begins, and how many headings there are."""
    names: tuple[str, ...] = ()
    """Of the cells of each of `lines` and `totals`."""
    lines: Lines = field(default_factory=list)
    totals: Lines = field(default_factory=list)
    faults: list[tuple[Place, str]] = field(default_factory=list)
    """Those of its headings. With any, it has no rows."""
    overfull: set[int] = field(default_factory=set)
    """Rows with more cells than headings, so that their cells may have shifted."""

    def column(self, name: str) -> list[Cell]:
        """Empty cells, if the table lacks it."""
        at = self.names.index(name) if name in self.names else None
        return [""] * len(self.lines) if at is None else [cells[at] for __, cells in self.lines]

    def rows(self) -> Rows:
        return named(self.names, self.lines)


def is_dash(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip(DASHES)


def _merged_cells(grid: Grid) -> dict[int, dict[int, tuple[Cell, bool]]]:
    """By row and column, each cell that a merge covers: the value shown, and whether it is in the first column."""
    covered: dict[int, dict[int, tuple[Cell, bool]]] = defaultdict(dict)
    rows, area = dict(grid.lines) if grid.merges else {}, 0
    for top, left, bottom, right in grid.merges:
        columns = range(left, min(right + 1, size_limits.COLUMNS))
        if (area := area + (bottom - top + 1) * max(len(columns), 1)) > size_limits.CELLS:
            raise UnreadableError(_("has more than {most} merged cells, which is the limit", most=size_limits.CELLS))
        value = rows[top][left] if left < len(rows.get(top, ())) else ""
        for number in filter(rows.__contains__, range(top, bottom + 1)):
            covered[number] |= {at: (value, at == left) for at in columns if (number, at) != (top, left)}
    return covered


def _with(cells: list[Cell], changes: dict[int, Cell]) -> list[Cell]:
    width = max(len(cells), max(changes, default=-1) + 1)
    return [changes.get(at, cells[at] if at < len(cells) else "") for at in range(width)]


def _is_numbering(cells: Sequence[Cell], headings: Sequence[Heading]) -> bool:
    numbers = [cell_text(cell).strip("().") for cell in cells if cell != ""]
    complete = len(numbers) >= max(sum(bool(each.column) for each in headings), 2)
    return complete and numbers == [str(count + 1) for count in range(len(numbers))]


class _Layout:
    def __init__(self, kind: type[Row], grid: Grid, headings: list[Heading], place: Place, findings: Findings) -> None:
        self.kind, self.grid, self.headings, self.findings = kind, grid, headings, findings
        self.indices: dict[str, list[int]] = defaultdict(list)
        for index, heading in enumerate(headings):
            if heading.column:
                self.indices[heading.column.name].append(index)
        texts = {name: headings[indices[0]].text for name, indices in self.indices.items()}
        units = {name: headings[at[0]].unit if len(at) == 1 else None for name, at in self.indices.items()}
        self.table = Table(
            Place(place.file, headings=texts), units, {name: at[0] for name, at in self.indices.items()}, len(headings)
        )
        self.key_texts = [
            self.indices[name][0]
            for name, each in kind.columns.items()
            if each.default is REQUIRED and name != kind.owner and name in self.indices and not each.number
        ]

    def check_headings(self, body: Sequence[Line], *, owner_is_implied: bool) -> None:
        place, faults = self.table.place, self.table.faults
        for name, indices in self.indices.items():
            column, units = self.kind.columns[name], [self.headings[at].unit for at in indices]
            is_place = isinstance(column.kind, Position)
            if len(units) > 1:
                parts = {_PLACE_WORDS.get(unit or "") for unit in units}
                if not (is_place and None not in parts and len(parts) == len(units)):
                    twins = all_of(f'"{self.headings[at].text}"' for at in indices[:3])
                    faults.append(
                        (Place(place.file, column=name), _("the column stands twice, as {twins}", twins=twins))
                    )
            elif (unit := units[0]) and not (is_place and unit in ("picket", "km and picket")):
                if not column.number or unit not in column.number.quantity.factors:
                    faults.append((place.at(name), (column.number.quantity if column.number else COUNT).refusal(unit)))
                elif doubt := column.number.quantity.doubtful.get(unit):
                    self.findings.warn(place.at(name), doubt)
        absent = [name for name in self.kind.columns if name not in self.indices]
        required = [(name,) for name in absent if self.kind.columns[name].default is REQUIRED]
        for names in (*required, *self.kind.needs):
            if self.indices.keys().isdisjoint(names) and not (owner_is_implied and names == (self.kind.owner,)):
                heading = self.kind.columns[names[0]].heading
                faults.append(
                    (
                        place.at(names[0]),
                        _('the column is missing; its Russian heading is "{heading}"', heading=heading),
                    )
                )
        self._check_unused(body, absent)

    def _check_unused(self, body: Sequence[Line], absent: list[str]) -> None:
        width = max((len(cells) for _, cells in body), default=0) if not self.grid.delimiter else 0
        for index, heading in enumerate([*self.headings, *[Heading("")] * (width - len(self.headings))]):
            if heading.column or heading.text.startswith("#"):
                continue
            is_filled = any(index < len(cells) and cells[index] != "" for _, cells in body)
            place = Place(self.table.place.file, column=heading.text[:100] or _("column {number}", number=index + 1))
            if is_filled and (meant := resembled(self.kind, heading.text, absent)):
                cause = _(
                    'is not a known heading; did you mean "{meant}" ({heading})? If not, put # before it',
                    meant=meant,
                    heading=self.kind.columns[meant].heading,
                )
                self.table.faults.append((place, cause))
            elif heading.text:
                self.findings.warn(
                    place,
                    _("the column is not used; {hint}", hint=self.findings.hint(heading.text[:100], self.kind.columns)),
                )
            elif is_filled:
                self.findings.warn(place, _("the column has no heading, and is not used"))

    def _is_total(self, cells: Sequence[Cell]) -> bool:
        labels = [at for at, cell in enumerate(cells) if isinstance(cell, str) and _TOTAL_FIRST.fullmatch(cell)]
        if not labels:
            return False
        is_first = all(cell == "" for cell in cells[: labels[0]])
        others = [cells[at] for at in self.key_texts if at < len(cells) and at != labels[0]]
        return (is_first or bool(_TOTAL_ANYWHERE.fullmatch(str(cells[labels[0]])))) and all(map(is_dash, others))

    def _without_remarks(self, body: list[Line]) -> list[Line]:
        """Notes and signatures under the table: rows of a few words, set off by an empty row or by their first word."""
        end = len(body)
        for at in range(len(body) - 1, 0, -1):
            number, cells = body[at]
            filled = [cell for cell in cells if cell != ""]
            if len(filled) > 3 or not all(isinstance(cell, str) and cell.strip("0123456789+-., ") for cell in filled):
                break
            if _REMARK.match(str(filled[0])) or (len(filled) == 1 and number > body[at - 1][0] + 1):
                end = at
        for number, cells in body[end:]:
            if not self._is_total(cells):
                self.findings.warn(Place(self.table.place.file, number), _("is taken for a remark, and is not used"))
        return body[:end]

    def _overfull(self, body: Sequence[Line]) -> Iterator[int]:
        """An unquoted decimal comma pushes out the last cell, which may well be an empty one."""
        width = len(self.headings)
        named = max(at for at, each in enumerate(self.headings) if each.text) + 1
        widths = {len(cells) for _, cells in body}
        all_alike = len(widths) == 1
        for number, cells in body if self.grid.delimiter and max(widths, default=0) > width else ():
            if not (extra := cells[width:]):
                continue
            split = (
                self.grid.delimiter == ","
                and not all_alike
                and any(
                    re.fullmatch(r"[+\-−]?\d+,\d+", f"{one},{other}") for one, other in pairwise(cells[: named + 1])
                )
            )
            if any(extra) or split:
                yield number

    def _place(self, indices: list[int], cells: Sequence[Cell], last_km: dict[int, Cell]) -> Cell:
        """One place from its columns of kilometre, picket and metres. A kilometre may be written once."""
        parts = {
            self.headings[at].unit or "": cells[at] for at in indices if at < len(cells) and not is_dash(cells[at])
        }
        if bad := next((cell for cell in parts.values() if isinstance(cell, BadCell)), None):
            return bad
        if "km" in parts:
            last_km[indices[0]] = parts["km"]
        elif "picket" in parts and indices[0] in last_km and not (self.kind.part or self.kind.one_each):
            parts["km"] = last_km[indices[0]]
        elif parts and any(self.headings[at].unit == "km" for at in indices):
            return BadCell(" ".join(map(cell_text, parts.values())), _("has no kilometre"))
        forms = {**_PLACE_WORDS, **({} if "km" in parts else {"picket": "пк {}"})}
        return " ".join(form.format(cell_text(parts[unit])) for unit, form in forms.items() if unit in parts)

    def read(self, body: list[Line], covered: dict[int, dict[int, tuple[Cell, bool]]], head: list[list[Cell]]) -> None:
        body = self._without_remarks(body)
        self.table.overfull = set(self._overfull(body))
        single = [(name, at[0]) for name, at in self.indices.items() if len(at) == 1]
        spread = [(name, at) for name, at in self.indices.items() if len(at) > 1]
        last_km: dict[int, Cell] = {}
        self.table.names, width = tuple(name for name, __ in (*single, *spread)), len(self.headings)
        picked = [at for __, at in single]
        pick = itemgetter(*picked) if len(picked) > 1 else lambda cells: tuple(cells[at] for at in picked)
        # A long table repeats few cells many times, so each is looked at once.
        texts = [cell for cell in set(chain.from_iterable(cells for __, cells in body)) if isinstance(cell, str)]
        labels, dashes = set(filter(_TOTAL_FIRST.fullmatch, texts)), set[Cell](filter(is_dash, ["", *texts]))
        dashes |= {value for row in covered.values() for value, __ in row.values() if is_dash(value)}
        for number, cells in body:
            if cells in head:
                continue
            is_total = not labels.isdisjoint(cells) and self._is_total(cells)
            if number in covered and not is_total:
                cells = _with(cells, {at: self._shown(at, *each) for at, each in covered[number].items()})
            own = pick(cells if len(cells) >= width else [*cells, *[""] * width])
            if spread:
                own += tuple(self._place(at, cells, last_km) for __, at in spread)
            if not dashes.issuperset(own):
                (self.table.totals if is_total else self.table.lines).append((number, own))
        self._repeat_owner()

    def _shown(self, index: int, value: Cell, is_below: bool) -> Cell:
        column = self.headings[index].column if index < len(self.headings) else None
        if is_below and column and column.adds_up and not is_dash(value):
            return BadCell(
                cell_text(value), _("is merged with the cell above, so it would count twice; part the cells")
            )
        return value if is_below else ""

    def _repeat_owner(self) -> None:
        """A name written once, above empty cells, holds for them all. Among names in every row, one is forgotten."""
        table, owner = self.table, self.kind.owner
        if self.kind.one_each or owner not in table.names:
            return
        if any(name != "" and name == after for name, after in pairwise(table.column(owner))):
            return
        at, lines = table.names.index(owner), table.lines
        for row, (number, cells) in enumerate(lines):
            if row and cells[at] == "":
                lines[row] = number, (*cells[:at], lines[row - 1][1][at], *cells[at + 1 :])


def lay_out(kind: type[Row], grid: Grid, place: Place, findings: Findings, *, owner_is_implied: bool) -> Table:
    covered = _merged_cells(grid)
    head = [
        (number, _with(cells, {at: value for at, (value, _) in covered.get(number, {}).items()}))
        for number, cells in grid.lines[:HEAD_LINES]
    ]
    if not (found := find_headings(kind, head)):
        wanted = ", ".join(list(kind.columns)[:3])
        raise UnreadableError(
            _("has no headings such as {wanted}, with commas, semicolons or tabs between them", wanted=wanted)
        )
    headings, span = found
    for number, cells in grid.lines[: span.start]:
        if sum(bool(re.fullmatch(r"[+\-−]?[\d.,]+", cell_text(cell))) for cell in cells) > 1:
            findings.warn(Place(place.file, number), _("stands above the headings, and is not used"))
    body, repeated = grid.lines[span.stop :], [grid.lines[at][1] for at in span]
    if body and _is_numbering(body[0][1], headings):
        if any(each.unit == "km" for each in headings):
            findings.warn(Place(place.file, body[0][0]), _("is taken for the numbers of the columns, and is not used"))
        repeated.append(body[0][1])
        body = body[1:]
    layout = _Layout(kind, grid, headings, place, findings)
    layout.check_headings(body, owner_is_implied=owner_is_implied)
    if not layout.table.faults:
        layout.read(body, covered, repeated)
    return layout.table
