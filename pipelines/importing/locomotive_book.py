"""The cells of a locomotive's workbook: five sheets, found by their names, with rows found by their labels."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from tyaga.engine.language.messages import _, joined, message_of
from tyaga.engine.values import NEWTONS_PER_KGF
from tyaga.engine.values.curve import Point
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.grids import BadCell, Cell, Line, cell_text
from tyaga.pipelines.reading.cells.numerals import read_numeral
from tyaga.pipelines.reading.faults import Findings, Place, UnreadableError, unreadable
from tyaga.pipelines.reading.files.workbooks import damage_as_unreadable, workbook_sheets

# In Russian and Ukrainian. The first pattern that a name holds decides.
_SHEETS = {
    "regeneration": "рекуп",
    "heating": "тепл",
    "resistance": "сопр|опір|опору",
    "traction": "тяг",
    "ratings": "параметр",
}
_COLUMNS = {
    "speed": r"[vυ]\b|скорость|швидкість",
    "force": r"[fbв][кkт]?\b|сила",
    "motor": r"[iі]дв?\b",
    "line": r"[iі][эе]\b",
    "active": r"[iі]d[aа]\b",
}
_BLANK = ("", "-", "–", "—")
_LARGEST = 1e7


def _folded(cell: Cell) -> str:
    return " ".join(cell_text(cell).casefold().split())


@dataclass
class Block:
    """The rows of one notch, or of a limit. Its curves are by the keys of _COLUMNS."""

    name: str
    place: Place
    curves: dict[str, list[Point]] = field(default_factory=dict)


@dataclass(frozen=True)
class Page:
    """One sheet."""

    file: str
    name: str
    lines: Sequence[Line]
    findings: Findings

    def place(self, row: int | None = None, column: str | None = None) -> Place:
        return replace(Place(self.file).sheet(self.name), row=row, column=column)

    def number(self, cell: Cell, place: Place, *, signed: bool = False) -> float | None:
        """None for an empty cell, and for a faulty one."""
        if cell in _BLANK:
            return None
        try:
            if isinstance(cell, BadCell):
                raise ValueError(cell.cause)
            numeral = None if isinstance(cell, float) else read_numeral(cell)
            if numeral and (numeral.separator or numeral.unit):
                raise ValueError(_("is text that can be read in two ways; type it as a plain number"))
            value = float(numeral.value if numeral else cell)
            if not abs(value) < _LARGEST or (value < 0 and not signed):
                raise ValueError(_("is negative") if value < 0 else _("is too large"))
        except ValueError as error:
            self.findings.fault(place, joined(" ", f'"{cell_text(cell)}"', message_of(error)))
            return None
        return value

    def labelled(self, pattern: str) -> Iterator[tuple[Place, list[Cell]]]:
        """The cells after each label that holds the pattern."""
        for row, cells in self.lines:
            at = next(index for index, cell in enumerate(cells) if cell != "")
            if re.search(pattern, _folded(cells[at])):
                yield self.place(row, cell_text(cells[at])), [*cells[at + 1 :], ""]

    def text(self, pattern: str) -> tuple[Place, str]:
        place, cells = next(self.labelled(pattern), (self.place(), [""]))
        return place, " ".join(cell_text(cells[0]).split())

    def figure(self, pattern: str, needed_as: str = "") -> float | None:
        """One that is needed must be there, and above zero."""
        place, cells = next(self.labelled(pattern), (self.place(column=needed_as), [""]))
        before, value = len(self.findings.faults), self.number(cells[0], place)
        if needed_as and not value and len(self.findings.faults) == before:
            self.findings.fault(place, _("is missing") if value is None else _("must be above zero"))
        return value

    def _headings(self) -> tuple[int, dict[str, tuple[int, str]]]:
        """The row of the headings, and each column's index and heading."""
        for row, cells in self.lines:
            found: dict[str, tuple[int, str]] = {}
            for index, cell in enumerate(cells):
                for key in (key for key, pattern in _COLUMNS.items() if re.match(pattern, _folded(cell))):
                    found.setdefault(key, (index, cell_text(cell)))
            if {"speed", "force"} <= set(found) and found["speed"][0] > 0:
                return row, found
        self.findings.fault(self.place(), _('has no row of headings with the notch\'s name, "V, км/ч" and "Fк, кгс"'))
        return 0, {}

    def _add(self, block: Block, row: int, cells: list[Cell], columns: dict[str, tuple[int, str]]) -> None:
        values = {
            key: self.number(cells[index], self.place(row, heading), signed=key in ("line", "active"))
            for key, (index, heading) in columns.items()
        }
        for key in (key for key in ("speed", "force") if cells[columns[key][0]] in _BLANK):
            self.findings.fault(self.place(row, columns[key][1]), _("is empty, and the row has other values"))
        speed, force = values.pop("speed"), values["force"]
        if speed is None or force is None:
            return
        if (earlier := block.curves.get("force")) and speed < earlier[-1][0]:
            cause = _(
                "{speed:g} follows {earlier:g}; the speeds of a notch must rise", speed=speed, earlier=earlier[-1][0]
            )
            self.findings.fault(self.place(row, columns["speed"][1]), cause)
            return
        unit = _folded(columns["force"][1])
        factor = 1000 / NEWTONS_PER_KGF if re.search(r"кн|kn", unit) else 1000 if re.search(r"\bтс\b", unit) else 1
        for key, value in (values | {"force": force * factor}).items():
            if value is not None:
                block.curves.setdefault(key, []).append((speed, value))

    def blocks(self) -> list[Block]:
        """Those that hold points. Each begins with its name, and its rows are numbered from 1."""
        first_row, columns = self._headings()
        if not columns:
            return []
        label_at, width = columns["speed"][0] - 1, max(index for index, _ in columns.values()) + 1
        lines = [(row, [*cells, *[""] * width]) for row, cells in self.lines if row > first_row]
        labels = [cell_text(cells[label_at]) for _, cells in lines]
        blocks = [Block("", self.place(first_row + 1))]
        for (row, cells), label, following in zip(lines, labels, [*labels[1:], ""], strict=False):
            if _folded(cells[label_at + 1]) == _folded(columns["speed"][1]):
                continue
            filled = any(cells[index] not in _BLANK for index, _ in columns.values())
            if label and (not label.isdecimal() or (following == "1" and not filled and label != "30")):
                blocks.append(Block(" ".join(label.split()), self.place(row)))
            elif label == "1" and blocks[-1].curves:
                blocks.append(Block("", self.place(row)))
            if filled:
                self._add(blocks[-1], row, cells, columns)
        return [block for block in blocks if block.curves]


def read_pages(path: Path, findings: Findings) -> dict[str, Page]:
    """The sheets that the workbook has, by the keys of _SHEETS."""
    pages: dict[str, Page] = {}
    try:
        if path.stat().st_size > size_limits.FILE_BYTES:
            raise UnreadableError(
                _("is larger than {most} MB, which is the limit", most=size_limits.FILE_BYTES // size_limits.MB)
            )
        data = path.read_bytes()
        with damage_as_unreadable():
            for sheet in (each for each in workbook_sheets(data) if not each.hidden):
                key = next((key for key, pattern in _SHEETS.items() if re.search(pattern, _folded(sheet.name))), None)
                if key in pages:
                    raise UnreadableError(
                        _(
                            'has two sheets of one kind, "{name}" and "{other_name}"',
                            name=pages[key].name,
                            other_name=sheet.name,
                        )
                    )
                if key:
                    pages[key] = Page(path.name, sheet.name, sheet.grid().lines, findings)
    except (OSError, UnreadableError) as error:
        cause = unreadable(error) if isinstance(error, OSError) else message_of(error)
        findings.fault(Place(str(path)), cause)
        return {}
    for key, name in (("ratings", "Основные параметры"), ("traction", "Хар. тяг. режима")):
        if key not in pages:
            findings.fault(Place(str(path)), _('is no locomotive\'s workbook: it has no sheet "{name}"', name=name))
    return pages
