"""Whether a file is a document that this database issued, and whether its figures still hold."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from tyaga.engine.values import Value
from tyaga.models.database import Database
from tyaga.models.history.comparison import Change, Figure, compare
from tyaga.models.history.differences import Difference, input_differences
from tyaga.models.schema.records import Calculation, CaseName, Entry, Result
from tyaga.models.store import issued
from tyaga.models.store.calculations import (
    approvals,
    load_calculation,
    numbers,
    read_brake_speeds,
    read_cards,
    read_results,
)
from tyaga.models.store.issued import Issued

# A lesser figure has moved if it differs by more than both of these, which no sheet's digits show.
_LEAST_SHARE, _LEAST_MOVE = 1e-5, 0.005


@dataclass(frozen=True)
class Standing:
    """The figures of a document's cases against the calculation in force, or the last if none is."""

    against: Calculation
    changes: list[Change]
    inputs: list[Difference]
    """Those that differ, whether or not a figure moved."""


@dataclass(frozen=True)
class Verdict:
    issued: Issued | None = None
    """The record of exactly these bytes."""
    standing: Standing | None = None
    """None for a document that shows no case of a calculation."""
    successor: Issued | None = None
    original: Issued | None = None
    """For an altered file, the record of what it was."""
    appended: bool = False
    """Whether the original is whole at the start of the file, as it is after an electronic signature."""


def _narrowed(calculation: Calculation, cases: set[CaseName]) -> Calculation:
    entries = tuple(entry for entry in calculation.plan.entries if entry.case_name in cases)
    refusals = tuple(each for each in calculation.library.refusals if (each.task, each.direction, "") in cases)
    library = replace(calculation.library, refusals=refusals)
    return replace(calculation, plan=calculation.plan.replace(entries=entries), library=library)


def _leaves(value: Any, path: str) -> Iterator[tuple[str, Figure]]:
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict | Value):
        for name, each in dict(value).items():
            yield from _leaves(each, f"{path}.{name}")
    elif isinstance(value, list | tuple):
        for number, each in enumerate(value, 1):
            yield from _leaves(each, f"{path}[{number}]")
    elif value is not None:
        yield path, float(value) if type(value) in (int, float) else str(value)


def _everything(
    database: Database, calculation: Calculation, entries: Sequence[Entry]
) -> Iterator[tuple[Result, dict[str, Figure]]]:
    """All that is stored for each case."""
    brakes = read_brake_speeds(database, entries)
    cards = read_cards(database, entries)
    for result in read_results(database, calculation.library, entries):
        parts = {name: getattr(result, name) for name in ("run", "norm", "heating", "energy", "profile")}
        parts |= {"brakes": brakes.get(result.entry.result_key), "card": cards.get(result.entry.result_key)}
        yield result, dict(leaf for name, part in parts.items() if part for leaf in _leaves(part, name))


def _differ(one: Figure, other: Figure) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return not math.isclose(one, other, rel_tol=_LEAST_SHARE, abs_tol=_LEAST_MOVE)
    return one != other


def _standing(database: Database, own: Calculation, against: Calculation, cases: set[CaseName]) -> Standing:
    """The norms that moved; for a case in which none did, any other stored figure, such as a speed on a descent."""
    old, new = _narrowed(own, cases), _narrowed(against, cases)
    changes = compare(database, old, new).changes
    inputs = [difference for change in changes for difference in change.inputs]
    moved = {(change.task, change.direction, change.variant) for change in changes}
    now = {entry.case_name: entry for entry in new.plan.entries}
    rest = [
        entry
        for entry in old.plan.entries
        if entry.case_name not in moved and entry.result_key != now[entry.case_name].result_key
    ]
    befores, afters = (
        _everything(database, old, rest),
        _everything(database, new, [now[each.case_name] for each in rest]),
    )
    for (before, was), (after, figures) in zip(befores, afters, strict=True):
        inputs += input_differences(before.case, after.case)
        changes += [
            Change(*before.entry.case_name, None, path, was.get(path), figures.get(path), None, ())
            for path in {**was, **figures}
            if _differ(was.get(path), figures.get(path))
        ]
    return Standing(against, changes, list(dict.fromkeys(inputs)))


@dataclass
class Verifier:
    """Loads each calculation once, however many files there are."""

    database: Database
    _calculations: dict[int, Calculation] = field(default_factory=dict)

    def verify(self, pdf: bytes) -> Verdict:
        with self.database.transaction() as connection:
            record = issued.find_issued(connection, pdf)
            if record is None:
                original = issued.find_original(connection, pdf)
                whole = original is not None and issued.checksum(pdf[: original.size_bytes]) == original.checksum
                return Verdict(original=original, appended=whole)
            cases = issued.cases_of(connection, record)
            if record.calculation is None or not cases:
                return Verdict(record, successor=issued.find_successor(connection, record))
            in_force = [number for number, approval in approvals(connection).items() if approval.in_force]
            pair = record.calculation, (in_force or numbers(connection))[-1]
            for number in set(pair) - set(self._calculations):
                self._calculations[number] = load_calculation(connection, number)
        own, against = (self._calculations[number] for number in pair)
        return Verdict(record, _standing(self.database, own, against, cases))
