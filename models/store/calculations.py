"""Numbered calculations: recording a whole one, approving it, and reading its results back."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, TypeVar

import sqlalchemy as sa

from tyaga.engine.cases.task import Library
from tyaga.engine.consumption.card import Card
from tyaga.engine.language import _
from tyaga.engine.results.brake_speeds import BrakeSpeeds
from tyaga.engine.simulation.figures import Run
from tyaga.engine.values import Value
from tyaga.models.database import Database
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema import tables
from tyaga.models.schema.records import Approval, Calculation, Entry, Plan, Result
from tyaga.models.schema.value_store import ValueStore
from tyaga.models.store.libraries import load_library

RESULT_SHELVES: tuple[ValueStore[Any], ...] = (
    tables.profiles,
    tables.mass_norms,
    tables.runs,
    tables.heating_checks,
    tables.energy_norms,
    tables.brake_speeds,
)
_RESULTS_PER_READ = 1000

_Value = TypeVar("_Value", bound=Value)


def _now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(tzinfo=None, microsecond=0)


def numbers(connection: sa.Connection) -> list[int]:
    """Of all calculations, oldest first."""
    return list(connection.scalars(sa.select(tables.calculations.c.number).order_by(tables.calculations.c.number)))


def record_calculation(connection: sa.Connection, plan_key: str, plan: Plan) -> tuple[int, bool]:
    """Give a plan whose results are all stored a number, unless it is the last calculation's; and whether it is new.

    This one row is what makes a calculation exist: results stored before an interruption belong to none.
    """
    last = connection.execute(
        sa.select(tables.calculations).order_by(tables.calculations.c.number.desc()).limit(1)
    ).first()
    if last and last.plan_key == plan_key:
        return last.number, False
    wanted = {store: set(map(attrgetter(tables.key_column(store)), plan.entries)) for store in RESULT_SHELVES}
    if lacking := [store.table.name for store, keys in wanted.items() if store.missing(connection, keys)]:
        raise StoreRefusedError(
            _("the calculation is not whole; materialize these first: {assets}", assets=", ".join(lacking))
        )
    number = last.number + 1 if last else 1
    connection.execute(tables.calculations.insert().values(number=number, created_at=_now(), plan_key=plan_key))
    return number, True


def _existing(connection: sa.Connection, number: int | None) -> int:
    known = numbers(connection)
    if not known:
        raise StoreRefusedError(_("the database holds no calculation yet; make one with `tyaga run`"))
    if number is not None and number not in known:
        raise StoreRefusedError(
            _(
                "there is no calculation {number}; the last is {last}. `tyaga history` lists them",
                number=number,
                last=known[-1],
            )
        )
    return known[-1] if number is None else number


def approvals(connection: sa.Connection) -> dict[int, Approval]:
    """The last approval of each calculation that has one."""
    rows = connection.execute(sa.select(tables.approvals).order_by(tables.approvals.c.ordinal)).all()
    return {row.calculation: Approval(row.approved_by, row.approved_at, row is rows[-1]) for row in rows}


def approve(connection: sa.Connection, number: int, name: str) -> Approval:
    """Make a calculation the norms in force. Earlier approvals stay on record."""
    standing = approvals(connection).get(_existing(connection, number))
    if standing and standing.in_force:
        if standing.approved_by == name:
            return standing
        raise StoreRefusedError(
            _("calculation {number} is already in force, approved by {name}", number=number, name=standing.approved_by)
        )
    ordinal = connection.scalar(sa.select(sa.func.count()).select_from(tables.approvals)) or 0
    approval = Approval(name, _now(), in_force=True)
    connection.execute(
        tables.approvals.insert().values(
            ordinal=ordinal + 1, calculation=number, approved_by=name, approved_at=approval.approved_at
        )
    )
    return approval


def load_calculation(
    connection: sa.Connection, number: int | None = None, known: Mapping[str, tuple[Plan, Library]] | None = None
) -> Calculation:
    """By default the last. Plans with their libraries that are `known` by key are not loaded again."""
    number = _existing(connection, number)
    row = connection.execute(sa.select(tables.calculations).where(tables.calculations.c.number == number)).one()
    if known and row.plan_key in known:
        plan, library = known[row.plan_key]
    else:
        plan = tables.plans.load(connection, [row.plan_key])[row.plan_key]
        library = load_library(connection, plan, (known or {}).values())
    return Calculation(number, row.created_at, row.plan_key, plan, library, approvals(connection).get(number))


def _read_batch(database: Database, library: Library, entries: Sequence[Entry]) -> list[Result]:
    norm_keys = {entry.norm_key for entry in entries}
    keys = norm_keys | {entry.result_key for entry in entries}
    with database.transaction() as connection:
        profiles = tables.profiles.load(connection, {entry.profile_key for entry in entries})
        norms, runs = tables.mass_norms.load(connection, norm_keys), tables.runs.load(connection, keys)
        heating, energy = tables.heating_checks.load(connection, keys), tables.energy_norms.load(connection, keys)

    def result(entry: Entry) -> Result:
        key, case = entry.result_key, library.case(entry.task, entry.direction, entry.variant)
        main = result(entry.main) if entry.variant else None
        return Result(
            entry, case, profiles[entry.profile_key], norms[entry.norm_key], runs[key], heating[key], energy[key], main
        )

    return [result(entry) for entry in entries]


def read_results(database: Database, library: Library, entries: Sequence[Entry]) -> Iterator[Result]:
    """In the order of the entries, a batch at a time, so that a network need not fit in memory."""
    for start in range(0, len(entries), _RESULTS_PER_READ):
        yield from _read_batch(database, library, entries[start : start + _RESULTS_PER_READ])


def _by_result_key(database: Database, store: ValueStore[_Value], entries: Sequence[Entry]) -> dict[str, _Value]:
    if not entries:
        return {}
    with database.transaction() as connection:
        return store.load(connection, {entry.result_key for entry in entries})


def read_runs(database: Database, entries: Sequence[Entry]) -> dict[str, Run]:
    """By result key."""
    return _by_result_key(database, tables.runs, entries)


def read_brake_speeds(database: Database, entries: Sequence[Entry]) -> dict[str, BrakeSpeeds]:
    """By result key. A calculation of a release that did not store them has none."""
    return _by_result_key(database, tables.brake_speeds, entries)


def read_cards(database: Database, entries: Sequence[Entry]) -> dict[str, Card]:
    """By result key."""
    return _by_result_key(database, tables.cards, entries)


def read_traces(database: Database, entries: Sequence[Entry]) -> dict[str, bytes]:
    """Packed traces by result key. A failed run has none."""
    keys = {entry.result_key for entry in entries}
    # On DuckDB this table has no index. Keys that are spelled out filter its scan, six times sooner than `select_keys`.
    query = sa.select(tables.traces).where(tables.traces.c.key.in_(keys))
    with database.transaction() as connection:
        return {key: bytes(points) for key, points in connection.execute(query)}


@dataclass(frozen=True)
class Summary:
    """A line of the history. Times are in UTC."""

    number: int
    created_at: datetime.datetime
    edition: str
    library_version: str
    engine_version: str
    cases: int
    failed: int
    approval: Approval | None


def history(connection: sa.Connection) -> list[Summary]:
    """Every calculation, oldest first."""
    calculations, plans, editions, runs = (
        tables.calculations,
        tables.plans.table,
        tables.editions.table,
        tables.runs.table,
    )
    entries, refusals = (tables.metadata.tables[name] for name in ("plan_entries", "library_refusals"))
    of_plan = sa.select(sa.func.count()).select_from(entries).where(entries.c.key == plans.c.key)
    failed = of_plan.join(runs, runs.c.key == entries.c.result_key).where(runs.c.failure.is_not(None)).scalar_subquery()
    refused = sa.select(sa.func.count()).where(refusals.c.key == plans.c.library_version).scalar_subquery()
    query = (
        sa.select(
            calculations.c.number,
            calculations.c.created_at,
            editions.c.name,
            plans.c.library_version,
            plans.c.engine_version,
            of_plan.scalar_subquery() + refused,
            failed + refused,
        )
        .join_from(calculations, plans, plans.c.key == calculations.c.plan_key)
        .join(editions, editions.c.key == plans.c.edition_version)
        .order_by(calculations.c.number)
    )
    approved = approvals(connection)
    return [Summary(*row[:7], approval=approved.get(row.number)) for row in connection.execute(query)]
