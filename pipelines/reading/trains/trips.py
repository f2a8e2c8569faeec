"""Reading trips, a column at a time: there may be a million. A row with a fault is kept, with its cause."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tyaga.engine.language.messages import _, joined, message_of
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.dates import month_first, read_date
from tyaga.pipelines.reading.cells.grids import Cell, Grid, cell_text, read_csv
from tyaga.pipelines.reading.cells.numerals import decimal_sign
from tyaga.pipelines.reading.faults import Findings, LibraryError, Place, UnreadableError
from tyaga.pipelines.reading.files.decoding import decode, first_page, read_bytes
from tyaga.pipelines.reading.files.folder import library_files
from tyaga.pipelines.reading.files.workbooks import damage_as_unreadable, is_workbook, workbook_sheets
from tyaga.pipelines.reading.layout.columns import REQUIRED, Context
from tyaga.pipelines.reading.layout.headings import headings_in
from tyaga.pipelines.reading.layout.table import Table, lay_out
from tyaga.pipelines.reading.rows.parsing import ColumnReader
from tyaga.pipelines.reading.rows.sources import TABLE_SUFFIXES, holds_trips
from tyaga.pipelines.reading.rows.trips import TripRow, names_trips

Columns = dict[str, NDArray[Any]]
"""Those of TripRow, and `file`, `row` and `fault`. Numbers are floats with NaN for an empty cell, and a date is its
ordinal. Text is objects, with "" for an empty cell."""

_BULK_CHARACTERS = 2_000_000
_HEAD_CHARACTERS = 50_000


@dataclass
class _Cells:
    """A table's cells: by column, an index for each row into the column's distinct cells."""

    table: Table
    delimiter: str
    rows: NDArray[Any]
    columns: dict[str, tuple[NDArray[Any], Sequence[Cell]]]
    overfull: NDArray[np.bool_]


def _laid_out(grid: Grid, place: Place, findings: Findings) -> _Cells:
    table = lay_out(TripRow, grid, place, findings, owner_is_implied=False)
    for at, cause in table.faults:
        findings.fault(at, cause)
    rows, columns = np.array([number for number, _ in table.lines], int), {}
    for name in table.units:
        distinct: dict[Cell, int] = {}
        codes = [distinct.setdefault(cell, len(distinct)) for cell in table.column(name)]
        columns[name] = np.array(codes, int), list(distinct)
    return _Cells(table, grid.delimiter, rows, dict(columns), np.isin(rows, list(table.overfull)))


def _in_bulk(text: str, place: Place, findings: Findings) -> _Cells:
    """The head of a large file shows its layout, and pandas reads the rows. Totals are not looked for among them."""
    head = text[: text.rfind("\n", 0, _HEAD_CHARACTERS) + 1]
    cells = _laid_out(read_csv(head, partial(headings_in, TripRow)), place, findings)
    if not len(cells.rows):
        return cells
    indices, width, first = cells.table.indices, cells.table.width, int(cells.rows[0])
    try:
        frame = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=cells.delimiter,
            names=range(width + 2),
            index_col=False,
            skiprows=first - 1 + head.casefold().startswith(("sep=", '"sep=')),
            # As text: pandas would turn categories into numbers, and lose their leading zeros.
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        raise UnreadableError(
            _("cannot be read as CSV: {cause}", cause=error.args[0].rpartition(":")[2].strip())
        ) from None

    def coded(at: int) -> tuple[NDArray[Any], list[str]]:
        """Trips' own numbers hardly repeat, so each row keeps its own."""
        texts = frame[at].to_numpy()
        codes, distinct = (np.arange(len(texts)), texts) if at == indices["trip"] else pd.factorize(texts)
        return codes, [*map(str.strip, distinct.tolist()), ""]

    def any_filled(columns: Iterable[tuple[NDArray[Any], list[str]]]) -> NDArray[np.bool_]:
        return np.asarray(np.any([np.array(texts, object).astype(bool)[codes] for codes, texts in columns], axis=0))

    columns = {name: coded(at) for name, at in indices.items()}
    filled = any_filled(columns.values())
    return _Cells(
        cells.table,
        cells.delimiter,
        first + np.flatnonzero(filled),
        {name: (codes[filled], distinct) for name, (codes, distinct) in columns.items()},
        any_filled(map(coded, (width, width + 1)))[filled],
    )


def _tables(folder: Path, path: Path, findings: Findings) -> Iterator[_Cells]:
    place, is_whole = Place(path.relative_to(folder).as_posix()), holds_trips(folder, path)

    if not is_whole and path.suffix.lower() not in (".xlsx", ".xlsm", ".xls", ".ods"):
        return
    data = read_bytes(path, size_limits.TRIPS_BYTES)
    if not is_workbook(data):
        text, data = decode(data, first_page(place, findings)), b""
        is_bulk = len(text) > _BULK_CHARACTERS
        yield (
            _in_bulk(text, place, findings)
            if is_bulk
            else _laid_out(read_csv(text, partial(headings_in, TripRow)), place, findings)
        )
        return
    with damage_as_unreadable():
        sheets = [
            each for each in workbook_sheets(data) if names_trips(each.name) or (is_whole and each.name[:1] != "#")
        ]
        grids = [(sheet, sheet.grid()) for sheet in sheets]
    for sheet, grid in grids:
        at = place.sheet(sheet.name)
        if sheet.hidden:
            findings.warn(at, _("is hidden, so it is not used"))
        elif grid.lines:
            yield _laid_out(grid, at, findings)


def _values(cells: _Cells, name: str, sign: str | None, findings: Findings) -> tuple[list[Any], list[str]]:
    """The value of each distinct cell of a column, and what is wrong with it."""
    column, distinct = TripRow.columns[name], cells.columns[name][1]
    place, missing = cells.table.place.at(name), _("is empty, but must be filled") if column.default is REQUIRED else ""
    if name == "trip":
        texts = list(distinct if cells.delimiter else map(cell_text, distinct))
        return texts, [joined(": ", place.column, missing) if each == "" else "" for each in distinct]
    reader, is_american = (
        ColumnReader(column, Context(cells.table.units[name], sign)),
        name == "date" and month_first(distinct),
    )
    if is_american is None:
        findings.warn(
            place, _("dates with slashes are read with the day first; if the month is first, write them as 2027-01-31")
        )
    values, causes = [], []
    for cell in distinct:
        value, cause = None, ""
        try:
            if cell != "":
                value = (
                    read_date(cell, is_american=bool(is_american)).toordinal()
                    if name == "date"
                    else reader.read(cell, 0)
                )
            cause = missing if value is None else ""
        except ValueError as error:
            cause = joined(" ", f'"{cell_text(cell)[:80]}"', message_of(error))
        values.append(value)
        causes.append(cause and joined(": ", place.column, cause))
    return values, causes


def _columns(cells: _Cells, findings: Findings) -> Columns:
    numeric = [name for name, column in TripRow.columns.items() if column.number]
    texts = (each for name in numeric if name in cells.columns for each in cells.columns[name][1][:1000])
    signs = {decimal_sign(text) for text in texts if isinstance(text, str)} - {None}
    sign = "." if cells.delimiter == "," else signs.pop() if len(signs) == 1 else None
    count = len(cells.rows)
    found: Columns = {"file": np.full(count, None), "row": cells.rows, "fault": np.full(count, None)}
    found["file"][:], found["fault"][:] = cells.table.place.file, ""
    for name in reversed(TripRow.columns):
        is_number, codes, values, causes = name in (*numeric, "date"), np.zeros(count, int), [None], [""]
        if name in cells.columns:
            codes, (values, causes) = cells.columns[name][0], _values(cells, name, sign, findings)
        found[name] = (np.array(values, float) if is_number else np.array([each or "" for each in values], object))[
            codes
        ]
        own = np.array(causes, object)
        faulty = np.flatnonzero(own.astype(bool)[codes])
        found["fault"][faulty] = own[codes[faulty]]
    found["fault"][cells.overfull] = _("the row has more cells than there are headings")
    return found


def read_trips(folder: Path, findings: Findings) -> Columns | None:
    """None if the library has no trips. Raises LibraryError if a table of them cannot be read at all."""
    parts = []
    for path in library_files(folder, Findings()):
        try:
            tables = _tables(folder, path, findings) if path.suffix.lower() in TABLE_SUFFIXES else ()
            parts += [_columns(cells, findings) for cells in tables]
        except UnreadableError as error:
            findings.fault(Place(path.relative_to(folder).as_posix()), message_of(error))
    if findings.faults:
        raise LibraryError(findings.faults, findings.warnings)
    return {name: np.concatenate([part.pop(name) for part in parts]) for name in list(parts[0])} if parts else None
