"""Writing CSV: UTF-8, a decimal point, and users' text that stays text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import groupby, starmap
from operator import itemgetter
from pathlib import Path
from typing import Any

from pydantic_core import to_json

FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")

_NOT_OF_FIGURES = (b'"', b"e", b"N", b"I")
"""In JSON, the signs of a text, a truth value, an exponent or what is not finite."""
_TINY = re.compile(rb"\.0000(?<!\d\d\.0000)(?<=0\.0000)")
"""Python gives such a figure an exponent, and JSON does not."""


def cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text."""
    return f"'{value}" if isinstance(value, str) and value.startswith(FORMULA_SIGNS) else value


def _cells(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> Iterator[list[Any]]:
    """A column that a row lacks is empty, and a field with no column is dropped."""
    for row in rows:
        yield [each if each is None or type(each) is float else cell(each) for each in map(row.get, columns)]


def _written(*values: Any) -> bytes:
    text = io.StringIO()
    # Alone in its row, an empty cell would be quoted.
    csv.writer(text).writerow([*map(cell, values), None])
    return text.getvalue().removesuffix(",\r\n").encode()


_written_once = lru_cache(4096, typed=True)(_written)


@lru_cache(256, typed=True)
def csv_texts(*texts: str | bool | None) -> bytes:
    """Cells of one line."""
    return b",".join(map(_written_once, texts))


def csv_figures(rows: list[tuple[Any, ...]]) -> list[bytes]:
    """Cells of each line. Where they are all figures, JSON differs only in its brackets, and is much faster."""
    if not rows:
        return []
    text = to_json(rows)[2:-2]
    if any(map(text.__contains__, _NOT_OF_FIGURES)) or _TINY.search(text):
        half = len(rows) // 2
        return csv_figures(rows[:half]) + csv_figures(rows[half:]) if half else [_written(*rows[0])]
    return (text.replace(b"null", b"") if b"n" in text else text).split(b"],[")


def csv_rows(columns: Sequence[str], rows: Sequence[Mapping[str, Any]]) -> list[bytes]:
    """The line that `csv_writer` would write for each row. Neighbouring columns of one kind are written together."""
    pieces: list[Iterable[bytes]] = []
    kinds = {name: (name in first, isinstance(first.get(name), str | bool)) for first in rows[:1] for name in columns}
    for (_, are_texts), group in groupby(kinds, kinds.__getitem__):
        names = list(group)
        try:
            cells = list(map(itemgetter(*names), rows) if len(names) > 1 else zip(map(itemgetter(*names), rows)))
        except KeyError:
            cells = [tuple(map(row.get, names)) for row in rows]
        pieces.append(starmap(csv_texts, cells) if are_texts else csv_figures(cells))
    return [line + b"\r\n" for line in map(b",".join, zip(*pieces, strict=True))]


def csv_lines(columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> bytes:
    """With no headings."""
    return b"".join(csv_rows(columns, list(rows)))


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
