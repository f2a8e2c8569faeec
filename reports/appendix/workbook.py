"""The appendix as a workbook: a title sheet, and a worksheet for each kind of table."""

import io
import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import xlsxwriter

from tyaga.engine.language import _
from tyaga.reports.appendix.contents import Appendix
from tyaga.reports.appendix.grid import Block, Cell, Form, Row, decimals
from tyaga.reports.printing.look import look

ROWS_PER_SHEET = 1_000_000
"""With the headings, fewer than a worksheet holds. Further tables go on to another."""
_SECTION_WIDTH, _LINE_PT, _TALLEST_PT = 14, 13, 409
_CHARACTER_WIDTH = 0.88
"""Of the tables' font, in the unit of a column's width."""
_A4, _INPUT_DECIMALS, _MARGIN_CHARACTERS = 9, 4, 110


def _number_format(cell: Cell, value: float) -> str:
    places = decimals(cell.step or round(value, _INPUT_DECIMALS))
    sign, mark = (f'"{text}"' if text else "" for text in (cell.sign, cell.mark))
    return f"{sign}0{'.' if places else ''}{'0' * places}{mark}"


def _lines(text: str, width: float) -> int:
    """How many a text takes. A spreadsheet does not fit a row to merged cells by itself."""
    return 1 if len(text) < width - 1 else max(len(textwrap.wrap(text, max(math.floor(width) - 1, 1))), 1)


def _in_margin(text: str) -> str:
    """There `&` begins a code, and the length is limited."""
    return "&7 " + text[:_MARGIN_CHARACTERS].replace("&", "&&")


def _origin(appendix: Appendix, edition: str) -> str:
    return _(
        "Calculation No. {number} · edition {edition} · input fingerprint {fingerprint}",
        number=appendix.stamp.number,
        edition=edition,
        fingerprint=appendix.fingerprint,
    )


def _status(appendix: Appendix) -> str:
    approval = appendix.stamp.approval
    return _("Approved") if approval and approval.in_force else _("DRAFT — not approved")


class _Book:
    def __init__(self, appendix: Appendix, file: io.BytesIO) -> None:
        self.appendix, self.book = appendix, xlsxwriter.Workbook(file, {"in_memory": True})
        self.book.set_properties({"title": appendix.title, "created": appendix.stamp.created_at})
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}

    def format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            plain = {"font_name": "Arial", "font_size": 9, "valign": "vcenter", "text_wrap": True}
            self._formats[key] = self.book.add_format(plain | properties)
        return self._formats[key]


class _Sheet:
    """Written row by row. Text goes in through `write_string` alone, so none becomes a formula or a link."""

    def __init__(self, book: _Book, name: str, widths: Sequence[float]) -> None:
        self.book, self.widths, self.row = book, widths, 0
        self.sheet = sheet = book.book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width * _CHARACTER_WIDTH)
        appendix = book.appendix
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.6, 0.5, 0.7, 0.7)
        sheet.hide_gridlines(2)
        numbering = _("Sheet {page} of {pages}", page="&P", pages="&N")
        sheet.set_header(f"&R{_in_margin(_status(appendix))}")
        sheet.set_footer(f"&L{_in_margin(_origin(appendix, appendix.edition.name[:35]))}&R&7 {numbering}")

    def _text(self, row: int, column: int, text: str, style: Any, rows: int = 1, columns: int = 1) -> None:
        if rows * columns > 1:
            self.sheet.merge_range(row, column, row + rows - 1, column + columns - 1, "", style)
        if text:
            # XlsxWriter takes a string within <r> and </r> for its own markup of rich text.
            self.sheet.write_string(row, column, text + " " if text.startswith("<r>") else text, style)

    def _next(self, lines: float) -> None:
        self.sheet.set_row(self.row, min(lines * _LINE_PT + 2, _TALLEST_PT))
        self.row += 1

    def line(self, text: str, **style: object) -> None:
        self._text(self.row, 0, text, self.book.format(**style), columns=len(self.widths))
        self._next(_lines(text, sum(self.widths)) * (1.5 if "font_size" in style else 1))

    def cells(self, cells: Iterable[Cell]) -> None:
        column, lines = 0, 1
        for cell in cells:
            if isinstance(cell.value, int | float):
                style = self.book.format(border=1, bold=cell.bold, num_format=_number_format(cell, cell.value))
                self.sheet.write_number(self.row, column, cell.value, style)
            else:
                align = {"text": "left", "centre": "center", "figure": "right"}[cell.alignment]
                style = self.book.format(border=1, bold=cell.bold, align=align)
                self._text(self.row, column, cell.text, style, columns=cell.span)
                lines = max(lines, _lines(cell.text, sum(self.widths[column : column + cell.span])))
            column += cell.span
        self._next(lines)

    def headings(self, form: Form) -> None:
        """With a column for the section before the form's own. They stay in view, and on each printed page."""
        style, rows = self.book.format(border=1, align="center", bg_color="#E7E7E7"), form.headings()
        self._text(self.row, 0, _("Section"), style, rows=len(rows))
        for row in rows:
            lines = 1.0
            for each in row:
                self._text(self.row, each.column + 1, each.text, style, each.rows, each.columns)
                width = sum(self.widths[each.column + 1 : each.column + 1 + each.columns])
                lines = max(lines, _lines(each.text, width) / each.rows)
            self._next(lines)
        self.sheet.freeze_panes(self.row, 2)
        self.sheet.repeat_rows(0, self.row - 1)


def _title_sheet(book: _Book) -> None:
    appendix, chosen, sheet = book.appendix, look(), _Sheet(book, _("Title page"), (70, 40))
    edition, approval = appendix.edition, appendix.stamp.approval
    sheet.line(chosen.organisation)
    sheet.line(appendix.title, bold=True, font_size=14)
    sheet.line(chosen.order)
    sheet.line(_status(appendix), bold=True)
    if approval and approval.in_force:
        sheet.line(f"{approval.approved_by}, {approval.approved_at:%Y-%m-%d %H:%M} UTC")
    sheet.line(_origin(appendix, " — ".join(filter(None, (edition.name, edition.title)))))
    if edition.example:
        sheet.line(_("This is an example, not a standard"), bold=True)
    for text in (appendix.scope, appendix.convention, ""):
        sheet.line(text)
    for label, count in appendix.summary():
        sheet.cells([Cell(label), Cell(count)])
    sheet.line(_("The last part lists each failure and remark."))
    for each in filter(None, (chosen.approver, *chosen.signatories)):
        sheet.cells([Cell(each.position), Cell(each.name or " ")])


def _filled_sheets(blocks: Iterable[Block]) -> Iterator[list[Block]]:
    """At least one."""
    own: list[Block] = []
    rows = 0
    for block in blocks:
        height = len(block.rows) + len(block.caption) + 1
        if own and rows + height > ROWS_PER_SHEET:
            yield own
            own, rows = [], 0
        own.append(block)
        rows += height
    yield own


def _table_sheet(book: _Book, name: str, form: Form, blocks: list[Block]) -> None:
    appendix, sheet = book.appendix, _Sheet(book, name, [_SECTION_WIDTH, *(each.width for each in form.columns)])
    sheet.line(" · ".join((form.title, appendix.title, _status(appendix))), bold=True)
    sheet.headings(form)
    for block in blocks:
        sheet.line(appendix.section_title(block.section), bold=True, bg_color="#F5F5F5")
        for line in block.caption:
            sheet.line(line, bg_color="#F5F5F5")
        for row in block.rows:
            cells: Row = [Cell(block.section), *row]
            sheet.cells(cells)
    for line in (*(() if blocks else [_("None.")]), "", *form.notes):
        sheet.line(line)


def workbook(appendix: Appendix) -> bytes:
    file = io.BytesIO()
    book = _Book(appendix, file)
    _title_sheet(book)
    for number, part in enumerate(appendix.parts, 1):
        for form in part.forms:
            for index, blocks in enumerate(_filled_sheets(each for each in part.blocks if each.form is form), 1):
                _table_sheet(book, f"{number} {form.tab}{f' {index}' if index > 1 else ''}", form, blocks)
    book.book.close()
    return file.getvalue()
