"""Copying every table from one database to another, of the same kind or not."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from tyaga.engine.language import _
from tyaga.models.connections.bulk import block, insert_block
from tyaga.models.errors import StoreFailedError
from tyaga.models.schema import tables

_ROWS_PER_BATCH = 20_000
_LARGE_ROWS_PER_BATCH = 500

_Rows = Sequence[tuple[Any, ...]]


@dataclass
class _Tally:
    """Of a table's rows, in whatever order they come. A float's repr holds every bit of it."""

    rows: int = 0
    checksum: int = 0

    def add(self, rows: _Rows) -> None:
        self.rows += len(rows)
        self.checksum += sum(int.from_bytes(hashlib.sha256(repr(row).encode()).digest()) for row in rows)


def _batches(connection: sa.Connection, table: sa.Table) -> Iterator[_Rows]:
    large = any(isinstance(column.type, sa.LargeBinary) for column in table.columns)
    query = sa.select(table).execution_options(stream_results=connection.dialect.name == "postgresql")
    try:
        with connection.execute(query) as result:
            for batch in result.partitions(_LARGE_ROWS_PER_BATCH if large else _ROWS_PER_BATCH):
                yield [tuple(row) for row in batch]
    except sa.exc.DBAPIError as error:
        # Left as it is, the other database's transaction would report it as its own.
        cause = str(error.orig).partition("\n")[0]
        raise StoreFailedError(_("the table {table} cannot be read: {cause}", table=table.name, cause=cause)) from None


def holds_data(connection: sa.Connection) -> bool:
    return any(connection.scalar(sa.select(sa.exists().select_from(each))) for each in tables.metadata.sorted_tables)


def copy_and_verify(source: sa.Connection, target: sa.Connection, progress: Callable[[int, int], None]) -> int:
    """Into empty tables, a batch at a time, with each table read back and compared. Returns the count of rows.

    `progress` is given the rows done and the rows in all.
    """
    every = tables.metadata.sorted_tables
    done, total = 0, sum(source.scalar(sa.select(sa.func.count()).select_from(table)) or 0 for table in every)
    for table in every:
        written, read_back = _Tally(), _Tally()
        for rows in _batches(source, table):
            insert_block(target, table, block(list(table.columns), rows))
            written.add(rows)
            done += len(rows)
            progress(done, total)
        for rows in _batches(target, table):
            read_back.add(rows)
        if read_back != written:
            raise StoreFailedError(
                _("the copy of the table {table} differs from its source, so nothing was kept", table=table.name)
            )
    return done
