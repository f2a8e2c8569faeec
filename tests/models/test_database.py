import sqlite3

import duckdb
import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from tests.libraries import spawn
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.migrations import revisions, upgrade
from tyaga.models.database import Database
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema.references import schema_for
from tyaga.models.store.calculations import load_calculation, read_results, record_calculation
from tyaga.models.store.libraries import load_library, save_library
from tyaga.pipelines.exporting.example_library import EXAMPLE
from tyaga.pipelines.reading.library import read_library


def test_the_migrations_make_the_schema_of_the_models(any_database):
    with Database(any_database, create=True).transaction() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema_for(connection.dialect)) == []


def test_a_library_comes_back_exactly_as_it_was_stored(any_database):
    library = read_library(EXAMPLE, edition="example-amendment").library
    with Database(any_database, create=True).transaction() as connection:
        _, plan = save_library(connection, library)
        assert load_library(connection, plan) == library


def test_a_stored_result_is_the_engines_to_the_last_bit(library, any_database):
    library.run("--db", any_database)
    database = Database(any_database)
    with database.transaction() as connection:
        calculation = load_calculation(connection)
    results = list(read_results(database, calculation.library, calculation.plan.entries))
    assert [result.norm for result in results] == [mass_norm(result.case) for result in results]


def test_a_calculation_without_all_its_results_is_not_recorded(any_database):
    with Database(any_database, create=True).transaction() as connection:
        key, plan = save_library(connection, read_library(EXAMPLE).library)
        with pytest.raises(StoreRefusedError, match="not whole"):
            record_calculation(connection, key, plan)


def test_a_database_from_a_newer_release_is_refused_untouched(library):
    library.run()
    with duckdb.connect(library.db) as connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    before = library.db.read_bytes()
    process = spawn("run", library.path, "--out", library.out)
    assert "written by a newer tyaga" in process.communicate()[0]
    assert process.returncode == 2
    assert library.db.read_bytes() == before


def in_the_first_format(library):
    """The tables, less the columns that later formats have added."""
    added = ("rectified_", "slow_pulling_min", "initial_c", "current_factor", "stop_fault", "may_stop")
    added += ("gathering_mass_t", "critical_mass_t", "stop_anywhere_mass_t", "barred_stations")
    return {
        name: [
            {key: cell for key, cell in row.items() if not key.startswith(added)} for row in library.table(name[:-4])
        ]
        for name in library.tables().keys() - {"climbs.csv", "no_restart.csv"}
    }


def test_an_older_database_is_backed_up_and_then_migrated_whole(library, tmp_path):
    library.run()
    expected = in_the_first_format(library)
    old = tmp_path / "old.duckdb"
    with sa.create_engine(f"duckdb:///{old}", poolclass=sa.NullPool).begin() as connection:
        upgrade(connection, revisions()[0])
    with duckdb.connect(old) as connection:
        names = [name for (name,) in connection.execute("SHOW TABLES").fetchall() if name != "alembic_version"]
        connection.execute(f"ATTACH '{library.db}' AS current (READ_ONLY)")
        for name in names:
            columns = ", ".join(f'"{row[0]}"' for row in connection.execute(f"DESCRIBE {name}").fetchall())
            connection.execute(f"INSERT INTO {name} SELECT {columns} FROM current.{name}")

    process = spawn("approve", 1, "--by", "Example", "--db", old)
    assert "migrated" in process.communicate()[0]
    assert process.returncode == 0
    with duckdb.connect(tmp_path / f"old.duckdb.format-{revisions()[0]}.bak", read_only=True) as backup:
        assert backup.execute("SELECT version_num FROM alembic_version").fetchall() == [(revisions()[0],)]
        assert backup.execute("SELECT number FROM calculations").fetchall() == [(1,)]
    library.out = tmp_path / "again"
    assert "Calculation 1 (unchanged)" in library.run("--db", old).output
    assert in_the_first_format(library) == expected


@pytest.mark.parametrize("kind", ["text", "sqlite", "duckdb"])
def test_someone_elses_file_is_refused_untouched(library, tmp_path, kind):
    path = tmp_path / "theirs.db"
    if kind == "text":
        path.write_text("notes\n" * 3000)
    else:
        connection = (sqlite3 if kind == "sqlite" else duckdb).connect(path)
        connection.execute("CREATE TABLE notes (line TEXT)")
        connection.close()
    before = path.read_bytes()
    assert "is not a tyaga database" in library.run("--db", path, status=2).output
    assert path.read_bytes() == before


def test_a_database_held_by_another_program_is_refused(library):
    library.run()
    with duckdb.connect(library.db):
        process = spawn("history", "--out", library.out)
        assert "open in another program" in process.communicate()[0]
    assert process.returncode == 2


def test_reading_a_database_that_is_not_there_creates_nothing(library):
    assert "there is no database" in library.command("history", status=2).output
    assert not library.out.exists()
