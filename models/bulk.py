"""Loading many rows at once."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import sqlalchemy as sa

Row = dict[str, Any]
_FRAME_TYPES = {sa.Double: "float64", sa.Integer: "Int64", sa.Boolean: "boolean"}


def insert(connection: sa.Connection, table: sa.Table, rows: Sequence[Row]) -> None:
    """Bulk load. A registered DataFrame is ten times faster on DuckDB than an INSERT of the same rows."""
    if not rows:
        return
    frame = pd.DataFrame(
        {
            column.name: pd.Series(
                [row[column.name] for row in rows], dtype=_FRAME_TYPES.get(type(column.type), "object")
            )
            for column in table.columns
        }
    )
    duckdb: Any = connection.connection.driver_connection
    duckdb.register("incoming", frame)
    source = sa.table("incoming", *(sa.column(name) for name in frame.columns))
    connection.execute(table.insert().from_select(list(frame.columns), sa.select(source)))
    duckdb.unregister("incoming")
