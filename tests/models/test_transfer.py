"""`tyaga db copy`."""

import shutil

import duckdb
import sqlalchemy as sa

from tests.libraries import Folder, tyaga
from tests.postgres import name_of, shows_password
from tyaga.migrations import upgrade
from tyaga.models import transfer
from tyaga.models.database import Database, database_exists
from tyaga.models.schema import tables


def copy(source, target, status=0):
    outcome = tyaga("db", "copy", source, target)
    assert (outcome.exit_code, shows_password(outcome.output)) == (status, False), outcome.output
    return outcome.output


def contents(path):
    """By DuckDB itself, and of every table that the file has."""
    with duckdb.connect(path, read_only=True) as connection:
        names = [name for (name,) in connection.execute("SHOW TABLES").fetchall()]
        return {name: repr(connection.execute(f"FROM {name} ORDER BY ALL").fetchall()) for name in names}


def test_the_history_goes_to_postgresql_and_back_unchanged(history, postgres_url, tmp_path, monkeypatch):
    monkeypatch.setattr(transfer, "_ROWS_PER_BATCH", 20)
    assert "Calculations: 2;" in copy(history.db, postgres_url)
    assert tyaga("history", "--db", postgres_url).output == history.command("history").output
    copy(postgres_url, tmp_path / "back.duckdb")
    assert contents(tmp_path / "back.duckdb") == contents(history.db)

    moved = Folder(tmp_path, {})
    moved.path = history.path
    assert "Calculation 2 (unchanged), edition ptr-1985: 0 of 5" in moved.run("--db", postgres_url, status=1).output
    assert moved.tables() == history.tables()
    assert "already holds data" in copy(history.db, postgres_url, status=2)
    assert "already holds data" in copy(postgres_url, history.db, status=2)


def test_a_file_of_the_first_release_is_copied(history, postgres_url, tmp_path):
    old = tmp_path / "old.duckdb"
    with sa.create_engine(f"duckdb:///{old}", poolclass=sa.NullPool).begin() as connection:
        upgrade(connection, "0004")
    with duckdb.connect(old) as connection:
        names = {name for (name,) in connection.execute("SHOW TABLES").fetchall()} - {"alembic_version"}
        connection.execute(f"ATTACH '{history.db}' AS current (READ_ONLY)")
        for name in names:
            columns = ", ".join(f'"{row[0]}"' for row in connection.execute(f"DESCRIBE {name}").fetchall())
            connection.execute(f"INSERT INTO {name} SELECT {columns} FROM current.{name}")
    assert "was migrated" in copy(old, postgres_url)
    assert tyaga("history", 2, "--db", postgres_url).output == history.command("history", 2).output


def test_a_copy_that_differs_or_breaks_a_reference_leaves_nothing(history, postgres_server, postgres_url, tmp_path):
    damaged = shutil.copy(history.db, tmp_path)
    with duckdb.connect(damaged) as connection:
        connection.execute("DELETE FROM calculations WHERE number = 1")
    assert "violates foreign key" in copy(damaged, postgres_url, status=3)

    postgres_server.execute("ALTER TABLE run_hauls ALTER run_min TYPE real", database=name_of(postgres_url))
    assert "the table run_hauls differs from its source" in copy(history.db, postgres_url, status=3)
    with Database(postgres_url).transaction() as connection:
        assert not any(connection.execute(table.select()).first() for table in tables.metadata.sorted_tables)


def test_a_source_that_is_missing_or_is_the_target_is_refused(history, postgres_url, tmp_path):
    assert "there is no database" in copy(tmp_path / "none.duckdb", postgres_url, status=2)
    assert not database_exists(postgres_url)
    assert "the same database" in copy(history.db, f"duckdb:///{history.db}", status=2)
