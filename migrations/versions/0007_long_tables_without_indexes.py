"""On DuckDB, the long tables lose their primary keys, and keep their rows and columns.

No query uses those indexes, and the store adds a value's rows only together with the one row that holds its key.
DuckDB keeps each index in memory, and at every checkpoint writes anew both it and the last rows of its table.
"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_LONG = (
    "section_elements",
    "section_chainage",
    "library_items",
    "plan_entries",
    "profile_elements",
    "station_checks",
    "run_hauls",
    "run_slow_stretches",
    "heating_seasons",
    "energy_hauls",
    "brake_descents",
    "traces",
)


def upgrade() -> None:
    connection = op.get_bind()
    for name in _LONG if connection.dialect.name == "duckdb" else ():
        described = connection.execute(sa.text(f"SELECT name, type, \"notnull\" FROM pragma_table_info('{name}')"))
        columns = ", ".join(f'"{column}" {kind}{" NOT NULL" * needed}' for column, kind, needed in described)
        op.execute(f"CREATE TABLE unindexed ({columns})")
        op.execute(f"INSERT INTO unindexed SELECT * FROM {name}")
        op.execute(f"DROP TABLE {name}")
        op.execute(f"ALTER TABLE unindexed RENAME TO {name}")
