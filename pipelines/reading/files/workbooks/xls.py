"""Workbooks of Excel 97-2003. xlrd reads them, as calamine tells nothing of their errors and number formats."""

import io
from functools import partial
from typing import Any

import xlrd

from tyaga.pipelines.reading.cells.grids import Cell, Grid, check_extent, filled_lines
from tyaga.pipelines.reading.files.workbooks.sheets import Sheet, as_shown, date_cell, error_cell


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        form = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return as_shown(float(cell.value), (form and form.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return date_cell(f"{xlrd.xldate_as_datetime(cell.value, book.datemode):%Y-%m-%d}")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _grid(book: Any, sheet: Any) -> Grid:
    check_extent(sheet.nrows, sheet.ncols)
    lines = filled_lines([_cell(book, cell) for cell in sheet.row(index)] for index in range(sheet.nrows))
    return Grid(lines, [(top + 1, left, bottom, right - 1) for top, bottom, left, right in sheet.merged_cells])


def xls_sheets(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    return [Sheet(sheet.name, bool(sheet.visibility), partial(_grid, book, sheet)) for sheet in book.sheets()]
