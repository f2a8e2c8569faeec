"""Finding a table's headings among its first rows, and the column and unit that each one names."""

import difflib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from tyaga.pipelines.reading.cells.grids import Cell, Line
from tyaga.pipelines.reading.cells.spelling import DASHES, phrase, words
from tyaga.pipelines.reading.cells.units import UNITS
from tyaga.pipelines.reading.layout.columns import Column, Position, Row

_TIERS = 3
"""Headings may take so many rows: a group, a name and a unit."""
_PLACE_PARTS = ("km", "picket", "plus", "km and picket")
_SYMBOL = re.compile(r"[^\W\d]|[a-z][а-я]{1,2}")
_ALIKE = 0.7


@dataclass(frozen=True)
class Heading:
    text: str
    column: Column | None = None
    unit: str | None = None
    tiers: int = 0
    """How many cells, one above another, name the column together."""


def _readings(parts: list[str]) -> Iterator[tuple[list[str], str | None]]:
    """Each way to take the words as a name and a unit."""
    yield parts, None
    yield from (
        (parts[:at] + parts[at + 1 :], UNITS[parts[at]]) for at in range(len(parts))[::-1] if parts[at] in UNITS
    )


def _look_up(kind: type[Row], text: str, *, alone: bool = True) -> tuple[Column, str | None] | None:
    """`alone` is False under a heading that is not understood, where a bare unit is that heading's."""
    if len(text) > 200 or text.startswith("#"):
        return None
    parts = words(text)
    # `length_m` may stand above `м`.
    if len(parts) > 2 and UNITS.get(parts[-1], 1) == UNITS.get(parts[-2], 2):
        parts.pop()
    for name, unit in _readings(parts):
        if found := kind.by_phrase.get(phrase(name)):
            return found, unit
    # A symbol may follow the name of a quantity: `Уклон i, ‰`.
    for name, unit in _readings(parts):
        has_symbol = len(name) > 1 and _SYMBOL.fullmatch(name[-1]) and name[-1] not in UNITS
        if has_symbol and (found := kind.by_phrase.get(phrase(name[:-1]))) and found.number:
            return found, unit
    if alone and len(parts) == 1 and UNITS.get(parts[0]) in _PLACE_PARTS and not kind.one_each:
        places = [each for each in kind.columns.values() if isinstance(each.kind, Position)]
        return (places[0], UNITS[parts[0]]) if places else None
    return None


_named: Callable[..., tuple[Column, str | None] | None] = lru_cache(maxsize=4096)(_look_up)


def headings_in(kind: type[Row], cells: Sequence[Cell]) -> int:
    named = (_named(kind, cell) for cell in cells if isinstance(cell, str) and not cell.isdigit())
    return len({(each[0].name, each[1]) for each in named if each})


def _stacked(kind: type[Row], tiers: Sequence[Sequence[Cell]]) -> list[Heading]:
    headings, groups = [], [""] * len(tiers)
    for index in range(max(map(len, tiers))):
        own = [str(cells[index]).strip(DASHES) if index < len(cells) else "" for cells in tiers]
        # In CSV, a heading that was merged over several columns stands above the first of them.
        groups = [text or (groups[at] if any(own[at:]) and not any(own[:at]) else "") for at, text in enumerate(own)]
        parts = list(dict.fromkeys(filter(None, groups)))
        heading = Heading(" ".join(" ".join(dict.fromkeys(filter(None, own))).split()))
        for skipped in range(len(parts)):
            if found := _named(kind, text := " ".join(parts[skipped:]), alone=not skipped or parts[0] not in own):
                heading = Heading(" ".join(text.split()), *found, sum(bool(words(part)) for part in parts[skipped:]))
                break
        headings.append(heading)
    return headings


def find_headings(kind: type[Row], head: Sequence[Line]) -> tuple[list[Heading], range] | None:
    """The headings, and the indices of the lines that they take. None if no line names a column."""
    counts = [headings_in(kind, cells) for _, cells in head]
    if not any(counts):
        return None
    best = counts.index(max(counts))
    spans = [
        range(first, first + size)
        for size in range(1, _TIERS + 1)
        for first in range(max(best - size + 1, 0), min(best, len(head) - size) + 1)
    ]

    def merit(option: tuple[list[Heading], range]) -> tuple[int, int]:
        named = {(each.column.name, each.unit) for each in option[0] if each.column}
        return len(named), sum(each.tiers for each in option[0])

    return max(((_stacked(kind, [head[at][1] for at in span]), span) for span in spans), key=merit)


def resembled(kind: type[Row], text: str, absent: Sequence[str]) -> str | None:
    """The absent column of which a heading may be a misspelling, or which it names with an unknown unit."""
    known = {spelling: each.name for spelling, each in kind.by_phrase.items() if each.name in absent}
    known |= {phrase(words(name)): name for name in absent}
    parts = words(text[:200])
    for guess in (parts, [part for part in parts if part not in UNITS]):
        for near in difflib.get_close_matches(phrase(guess), known, 3, _ALIKE):
            # Word by word too: `Номер элемента` is no slip for `Конец элемента`.
            if all(word in UNITS or difflib.get_close_matches(word, guess, 1, _ALIKE) for word in near.split()):
                return known[near]
    return None
