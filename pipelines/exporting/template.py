"""The template workbook: a sheet for each table, with Russian headings, notes and drop-down lists."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.models.atomic import replacing
from tyaga.pipelines.reading.layout.columns import REQUIRED, Choice, Column, Number, Position, Row
from tyaga.pipelines.reading.rows import ROW_TYPES

_LISTS = "#Списки"
"""The # keeps a sheet from being read."""
_LAST_ROW = 20_000
"""As far as the lists and checks of cells reach."""


def _title(kind: type[Row]) -> str:
    return kind.titles.split("|")[0]


def _is_needed(kind: type[Row], column: Column) -> bool:
    return column.default is REQUIRED or any(column.name == group[0] for group in kind.needs)


class _Template:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.sheets = {kind: book.add_worksheet(_title(kind)) for kind in ROW_TYPES.values()}
        self.lists, self.list_count = book.add_worksheet(_LISTS), 0
        self.lists.hide()
        heading = {"text_wrap": True, "valign": "vcenter", "align": "center", "border": 1}
        self.needed = book.add_format({**heading, "bold": True, "bg_color": "#FFE699"})
        self.optional = book.add_format({**heading, "bg_color": "#EDEDED"})
        # As text, a code keeps its leading zeros, and 7.3 does not become a date.
        self.text = book.add_format({"num_format": "@", "align": "left", "indent": 1})

    def _listed(self, values: Sequence[str]) -> str:
        letter = xl_col_to_name(self.list_count)
        for row, value in enumerate(values):
            self.lists.write_string(row, self.list_count, value)
        self.list_count += 1
        return f"='{_LISTS}'!${letter}$1:${letter}${len(values)}"

    def _validation(self, kind: type[Row], column: Column) -> dict[str, Any]:
        definers = [each for each in ROW_TYPES.values() if each.owner == column.name and each.is_required]
        # Users' own locomotives and wagons are in no list, so those lists only offer.
        offer = {"validate": "list", "show_error": False}
        if definers and definers[0] is not kind:
            return {**offer, "source": f"='{_title(definers[0])}'!$A$2:$A${_LAST_ROW}"}
        if column.name == "locomotive":
            return {**offer, "source": self._listed(sorted(builtin_locomotives()))}
        if isinstance(choice := column.kind, Choice):
            values = builtin_edition().wagons if column.name == "wagon" else choice.options
            source = self._listed([choice.label(value) for value in values])
            return {**offer, "source": source, "show_error": not choice.is_open}
        if isinstance(number := column.kind, Number) and not isinstance(number, Position):
            limits = {"minimum": 0 if number.zero_is_nothing else number.low, "maximum": number.high}
            return {"validate": "decimal", "criteria": "between", "error_type": "warning", **limits}
        return {"validate": "any"}

    def fill(self, kind: type[Row], rows: Sequence[dict[str, str]]) -> None:
        sheet = self.sheets[kind]
        sheet.freeze_panes(1, 1)
        sheet.set_row(0, 48)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        for index, column in enumerate(each for each in kind.columns.values() if each.in_template):
            choice = column.kind if isinstance(column.kind, Choice) else None
            is_number = bool(column.number) and not isinstance(column.kind, Position)
            cells = [row.get(column.name, "") for row in rows]
            cells = [choice.label(cell) for cell in cells] if choice else cells
            labels = map(choice.label, choice.options) if choice else ()
            widest = max(map(len, [*column.heading.split(), *cells, *labels]))
            least = 20 if isinstance(column.kind, Position) else 16
            sheet.set_column(index, index, min(max(widest + 3, least), 60), None if is_number else self.text)
            sheet.write_string(0, index, column.heading, self.needed if _is_needed(kind, column) else self.optional)
            sheet.write_comment(
                0, index, f"{column.note}\n\n{kind.table}: {column.name}", {"x_scale": 2.5, "y_scale": 1.6}
            )
            sheet.data_validation(
                1, index, _LAST_ROW, index, {**self._validation(kind, column), "input_message": column.note}
            )
            for row, cell in enumerate(cells, 1):
                if cell and is_number:
                    sheet.write_number(row, index, float(cell))
                elif cell:
                    sheet.write_string(row, index, cell, self.text)


def write_template(path: Path, example: Path) -> None:
    """Its rows are those of the example's CSV files."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        template = _Template(book)
        for kind in ROW_TYPES.values():
            source = example / f"{kind.table}.csv"
            text = source.read_text("utf-8") if source.exists() else ""
            template.fill(kind, list(csv.DictReader(io.StringIO(text))))
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())
