"""Writing CSV: UTF-8, a decimal point, and users' text that stays text in a spreadsheet."""

import csv
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_SIGNS) else value


def _cells(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> Iterator[list[Any]]:
    """A column that a row lacks is empty, and a field with no column is dropped."""
    for row in rows:
        yield [each if each is None or type(each) is float else cell(each) for each in map(row.get, columns)]


def csv_lines(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> bytes:
    """With no headings."""
    text = io.StringIO()
    csv.writer(text).writerows(_cells(columns, rows))
    return text.getvalue().encode()


def csv_headings(columns: Sequence[str]) -> bytes:
    return csv_lines(columns, [{column: column for column in columns}])


@contextmanager
def csv_writer(
    path: Path, columns: Sequence[str], encoding: str = "utf-8"
) -> Iterator[Callable[[Iterable[Mapping[str, Any]]], None]]:
    """Yield a function that adds rows."""
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        yield lambda rows: writer.writerows(_cells(columns, rows))
