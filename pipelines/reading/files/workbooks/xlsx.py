"""Workbooks of Excel 2007 and later.

calamine reads the values. It gives an empty cell for an error, knows no number formats, and takes memory for the
whole rectangle round the values, so each sheet is surveyed first.
"""

import io
import posixpath
import zipfile
from functools import cache, partial
from typing import Any

from python_calamine import CalamineWorkbook

from tyaga.pipelines.reading.cells.grids import BadCell, Cell, Grid, check_extent, filled_lines
from tyaga.pipelines.reading.files.workbooks.sheets import (
    NOT_CALCULATED,
    Sheet,
    as_shown,
    changes_meaning,
    date_cell,
    error_cell,
    scan_xml,
)

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _elements(archive: zipfile.ZipFile, part: str) -> list[tuple[str, dict[str, str]]]:
    found: list[tuple[str, dict[str, str]]] = []
    if part in archive.namelist():
        scan_xml(archive.open(part), lambda tag, attributes: found.append((tag.rpartition(":")[2], attributes)))
    return found


def _number_formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """Those that change a number's meaning, by the style's index."""
    codes, in_cells = dict(_BUILT_IN_FORMATS), False
    styles: list[str] = []
    for tag, attributes in _elements(archive, "xl/styles.xml"):
        if tag == "numFmt" and not styles:
            codes[attributes["numFmtId"]] = attributes["formatCode"]
        elif tag in ("cellXfs", "cellStyleXfs"):
            in_cells = tag == "cellXfs"
        elif tag == "xf" and in_cells:
            styles.append(codes.get(attributes.get("numFmtId", ""), ""))
    return {str(index): code for index, code in enumerate(styles) if changes_meaning(code)}


class _Survey:
    """The cells of a sheet that calamine would misreport, by row and column from 1."""

    def __init__(self, formats: dict[str, str]) -> None:
        self.formats = formats
        self.bad: dict[tuple[int, int], BadCell] = {}
        self.formatted: dict[tuple[int, int], str] = {}
        self.row = self.column = self.rows = self.columns = 0
        self.cell: dict[str, str] = {}
        self.awaits_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.awaits_value = False
        if tag == "c":
            self.cell = attributes
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self.row, self.column = int(address[len(letters) :]), _column(letters[:4])
            else:
                self.column += 1
        elif tag in ("v", "is", "f"):
            self._content(tag)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0

    def _content(self, tag: str) -> None:
        if self.row > self.rows or self.column > self.columns:
            self.rows, self.columns = max(self.rows, self.row), max(self.columns, self.column)
            check_extent(self.rows, self.columns)
        kind, at = self.cell.get("t"), (self.row, self.column)
        if tag == "f" and kind not in ("str", "inlineStr"):
            self.bad[at] = NOT_CALCULATED
        self.awaits_value = tag == "v" and (kind == "e" or at in self.bad)
        if form := self.formats.get(self.cell.get("s", "")):
            self.formatted[at] = form

    def text(self, text: str) -> None:
        if self.awaits_value and text.strip():
            self.bad.pop((self.row, self.column), None)
            if self.cell.get("t") == "e":
                self.bad[self.row, self.column] = error_cell(text)


def _cell(value: Any) -> Cell:
    if isinstance(value, str | float):
        return value
    if isinstance(value, int):
        return str(value) if isinstance(value, bool) else float(value)
    return date_cell(str(value))


def _grid(archive: zipfile.ZipFile, book: CalamineWorkbook, formats: dict[str, str], name: str, part: str) -> Grid:
    survey = _Survey(formats)
    scan_xml(archive.open(part), survey.start, text=survey.text)
    sheet = book.get_sheet_by_name(name)
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    rows += [[] for _ in range(survey.rows - len(rows))]
    for row, column in (*survey.formatted, *survey.bad):
        cells = rows[row - 1]
        cells += [""] * (column - len(cells))
        if (row, column) in survey.bad:
            cells[column - 1] = survey.bad[row, column]
        elif isinstance(number := cells[column - 1], float):
            cells[column - 1] = as_shown(number, survey.formatted[row, column])
    merges = [(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()]
    return Grid(filled_lines(rows), merges)


def xlsx_sheets(archive: zipfile.ZipFile, data: bytes) -> list[Sheet]:
    # calamine trusts the archive to be as large as it says, and does not check its sums.
    if damaged := archive.testzip():
        raise zipfile.BadZipFile(damaged)
    archive.getinfo("xl/workbook.xml")
    parts = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        for tag, link in _elements(archive, "xl/_rels/workbook.xml.rels")
        if tag == "Relationship" and link["Type"].endswith("/worksheet")
    }
    read = partial(_grid, archive, CalamineWorkbook.from_filelike(io.BytesIO(data)), _number_formats(archive))
    sheets = []
    for tag, sheet in _elements(archive, "xl/workbook.xml"):
        link_id = next((value for key, value in sheet.items() if key.endswith(":id")), "")
        if tag == "sheet" and link_id in parts:
            hidden = sheet.get("state", "visible") != "visible"
            sheets.append(Sheet(sheet["name"], hidden, partial(read, sheet["name"], parts[link_id])))
    return sheets
