"""OpenDocument workbooks, read directly: calamine tells nothing of their merged cells, errors and number formats."""

import re
import zipfile
from dataclasses import dataclass, field

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.grids import Cell, Grid, Line, Merge, check_extent
from tyaga.pipelines.reading.faults import UnreadableError
from tyaga.pipelines.reading.files.workbooks.sheets import (
    NOT_CALCULATED,
    Sheet,
    as_shown,
    date_cell,
    error_cell,
    scan_xml,
)

_CELLS = ("table:table-cell", "table:covered-table-cell")


def _cell(attributes: dict[str, str], pieces: list[str]) -> Cell:
    kind, shown = attributes.get("office:value-type"), "".join(pieces).strip()
    if attributes.get("calcext:value-type") == "error" or (
        "table:formula" in attributes and shown.startswith(("#", "Err:"))
    ):
        return error_cell(shown)
    if kind in ("float", "currency", "percentage"):
        number = float(attributes["office:value"])
        padded = re.fullmatch(r"0\d+", shown) and float(shown) == number
        return shown if padded else as_shown(number, "0%" if kind == "percentage" else "")
    if kind in ("date", "time"):
        return date_cell(attributes.get("office:date-value", shown))
    # A formula that gives "" has no type either, but it has an empty paragraph.
    if kind is None and not pieces and "table:formula" in attributes:
        return NOT_CALCULATED
    return shown or attributes.get("office:string-value", "").strip()


@dataclass
class _Table:
    name: str
    hidden: bool
    lines: list[Line] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)

    def grid(self) -> Grid:
        return Grid(self.lines, self.merges)


class _Reader:
    """A run of like rows or cells is written once, with a count. Empty runs fill the sheet, and are only counted."""

    def __init__(self) -> None:
        self.tables: list[_Table] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.row = self.row_count = self.column = self.cell_count = self.notes_open = 0
        self.cells: list[Cell] = []
        self.cell: dict[str, str] = {}
        self.shown: list[str] = []
        self.in_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "office:annotation" or tag.startswith("draw:") or self.notes_open:
            self.notes_open += 1
        elif tag in _CELLS:
            self.cell, self.shown = attributes, []
        elif tag == "text:p":
            self.in_paragraph = True
            self.shown.append("\n")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.shown.append(" ")
        elif tag == "table:table-row":
            self.row_count = max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self.cells, self.column = [], 0
        elif tag == "table:table":
            self.row = 1
            self.tables.append(
                _Table(attributes["table:name"], attributes.get("table:style-name") in self.hidden_styles)
            )
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.in_paragraph and not self.notes_open:
            self.shown.append(text)

    def end(self, tag: str) -> None:
        if self.notes_open:
            self.notes_open -= 1
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag in _CELLS:
            self._end_cell()
        elif tag == "table:table-row":
            if self.cells:
                check_extent(self.row + self.row_count - 1, len(self.cells))
                self.cell_count += self.row_count * len(self.cells)
                if self.cell_count > size_limits.CELLS:
                    raise UnreadableError(_("has more than {most} cells, which is the limit", most=size_limits.CELLS))
                self.tables[-1].lines += [(self.row + step, self.cells) for step in range(self.row_count)]
            self.row += self.row_count

    def _end_cell(self) -> None:
        count = max(int(self.cell.get("table:number-columns-repeated", 1)), 1)
        if (value := _cell(self.cell, self.shown)) != "":
            check_extent(0, self.column + count)
            self.cells += [""] * (self.column - len(self.cells))
            self.cells += [value] * count
        rows, columns = (int(self.cell.get(f"table:number-{each}-spanned", 1)) for each in ("rows", "columns"))
        if rows * columns > 1:
            self.tables[-1].merges.append((self.row, self.column, self.row + rows - 1, self.column + columns - 1))
        self.column += count


def ods_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    reader = _Reader()
    scan_xml(archive.open("content.xml"), reader.start, reader.end, reader.text)
    return [Sheet(table.name, table.hidden, table.grid) for table in reader.tables]
