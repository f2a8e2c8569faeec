"""Loading many rows at once."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
import sqlalchemy as sa
from numpy.typing import NDArray

Row = dict[str, Any]
Block = dict[str, NDArray[Any]]
"""Rows of one table, column by column: the form that passes between processes, and into DuckDB, most quickly."""


def _array(column: sa.Column[Any], values: Sequence[Any]) -> NDArray[Any]:
    """NULL is NaN among floats, and None elsewhere."""
    if isinstance(column.type, sa.Double):
        return np.array(values, dtype=float)
    if isinstance(column.type, sa.Integer | sa.Boolean) and not column.nullable:
        return np.array(values, dtype=column.type.python_type)
    return np.fromiter(values, object, len(values))


def block(columns: Collection[sa.Column[Any]], rows: Sequence[Sequence[Any]]) -> Block:
    """Of rows whose values are in the order of the columns."""
    cells = zip(*rows, strict=True) if rows else [()] * len(columns)
    return {column.name: _array(column, values) for column, values in zip(columns, cells, strict=True)}


def keyed_block(table: sa.Table, rows: Mapping[str, Sequence[Sequence[Any]]]) -> Block:
    """Of the rows under each key. They hold the columns after `key`, or after `key` and `ordinal`."""
    counts = np.fromiter(map(len, rows.values()), int, len(rows))
    keys = {"key": np.fromiter(rows, object, len(rows)).repeat(counts)}
    if "ordinal" in table.columns:
        keys["ordinal"] = np.arange(1, counts.sum() + 1) - (counts.cumsum() - counts).repeat(counts)
    return keys | block(list(table.columns)[len(keys) :], list(chain.from_iterable(rows.values())))


def with_keys(rows: Block, keys: Collection[str]) -> Block:
    kept = np.fromiter(map(keys.__contains__, rows["key"]), bool)
    return rows if kept.all() else {name: values[kept] for name, values in rows.items()}


def joined(blocks: Sequence[Block]) -> Block:
    return {name: np.concatenate([each[name] for each in blocks]) for name in blocks[0]}


def _tuples(rows: Block) -> Iterator[tuple[Any, ...]]:
    columns = (
        np.where(np.isnan(each), np.array(None), each) if each.dtype == float else each for each in rows.values()
    )
    return zip(*(each.tolist() for each in columns), strict=True)


def insert_block(connection: sa.Connection, table: sa.Table, rows: Block) -> None:
    """By COPY on PostgreSQL. On DuckDB a registered frame is ten times faster than an INSERT of the same rows."""
    if not len(next(iter(rows.values()))):
        return
    if connection.dialect.name == "postgresql":
        from tyaga.models.connections.postgres import copy_rows

        copy_rows(connection, table, _tuples(rows))
        return
    # Workers make blocks too, and are spared this import. DuckDB fails on a bare array that is nearly all None.
    import pandas as pd

    columns = {name: pd.Series(each, dtype=each.dtype, copy=False) for name, each in rows.items()}
    duckdb: Any = connection.connection.driver_connection
    duckdb.register("incoming", pd.DataFrame(columns, copy=False))
    source = sa.table("incoming", *map(sa.column, rows))
    connection.execute(table.insert().from_select(list(rows), sa.select(source)))
    duckdb.unregister("incoming")


def insert(connection: sa.Connection, table: sa.Table, rows: Sequence[Row]) -> None:
    names = table.columns.keys()
    insert_block(connection, table, block(list(table.columns), [[row[name] for name in names] for row in rows]))
