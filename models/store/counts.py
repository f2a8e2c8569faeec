"""Counts and verdicts over a plan's stored results, asked of the database without loading them."""

import sqlalchemy as sa

from tyaga.engine.language import _
from tyaga.engine.notes import Note
from tyaga.models.schema import tables
from tyaga.models.schema.records import case_label

_ENTRIES = tables.metadata.tables["plan_entries"]


def row_count(connection: sa.Connection, plan_key: str, table_name: str, key_column: str = "result_key") -> int:
    """Rows of a result table that belong to the plan."""
    table = tables.metadata.tables[table_name]
    keys = sa.select(_ENTRIES.c[key_column]).where(_ENTRIES.c.key == plan_key)
    return connection.scalar(sa.select(sa.func.count()).select_from(table).where(table.c.key.in_(keys))) or 0


def _cases(
    connection: sa.Connection, plan_key: str, column: sa.Column[str], condition: sa.ColumnElement[bool]
) -> list[tuple[str, str]]:
    """The name of each case that meets a condition, with its value in a column."""
    query = (
        sa.select(_ENTRIES.c.task, _ENTRIES.c.direction, _ENTRIES.c.variant, column)
        .join_from(_ENTRIES, column.table, column.table.c.key == _ENTRIES.c.result_key)
        .where(_ENTRIES.c.key == plan_key, condition)
        .order_by(_ENTRIES.c.ordinal)
    )
    return [(case_label(*names), value) for *names, value in connection.execute(query)]


def failures(connection: sa.Connection, plan_key: str) -> list[str]:
    """A message for each case that could not be computed."""
    failure = tables.runs.table.c.failure
    return [
        _("Task {task}: {cause}", task=name, cause=Note.model_validate_json(cause))
        for name, cause in _cases(connection, plan_key, failure, failure.is_not(None))
    ]


def overheated(connection: sa.Connection, plan_key: str) -> list[str]:
    """The cases that fail the heating check."""
    verdict = tables.heating_checks.table.c.verdict
    return [name for name, _ in _cases(connection, plan_key, verdict, verdict == "fail")]
