"""The store on a real PostgreSQL server: what it refuses, its keys, and many users at once."""

import math
import struct
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa

from tests.libraries import SMALL, Folder, tyaga
from tests.postgres import PASSWORD, name_of, shows_password
from tyaga.migrations import revisions, upgrade
from tyaga.models.connections.locations import locate
from tyaga.models.connections.postgres import copy_rows
from tyaga.models.database import Database, database_exists
from tyaga.models.errors import StoreFailedError
from tyaga.models.schema import tables
from tyaga.models.schema.looks import Look
from tyaga.models.schema.references import REFERENCES
from tyaga.models.store import calculations
from tyaga.models.store.libraries import save_library
from tyaga.models.store.looks import save_look
from tyaga.pipelines.reading.library import read_library


@pytest.fixture(scope="module")
def calculated(postgres_server, tmp_path_factory):
    """The name of a database with one calculation, for others to be made from."""
    with postgres_server.database() as url:
        Folder(tmp_path_factory.mktemp("calculated"), SMALL).run("--db", url)
        yield name_of(url)


@pytest.fixture
def filled(postgres_server, calculated):
    with postgres_server.database(f"TEMPLATE {calculated}", owner=calculated) as url:
        yield url


def refusal(*arguments):
    outcome = tyaga(*arguments)
    assert (outcome.exit_code, shows_password(outcome.output)) == (2, False), outcome.output
    return outcome.output


def at_once(work, count=4):
    """The outcomes of so many threads that start together."""
    barrier = threading.Barrier(count)

    def start(index):
        barrier.wait()
        return work(index)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(start, range(count)))


def test_a_server_that_is_not_running_is_refused(library, closed_port):
    url = f"postgresql://ivan:Xq7secret@127.0.0.1:{closed_port}/norms"
    expected = f"cannot connect to postgresql://ivan@127.0.0.1:{closed_port}/norms: Connection refused"
    assert expected in refusal("run", library.path, "--out", library.out, "--db", url)
    assert not library.out.exists()


def test_a_wrong_password_or_database_is_refused(postgres_url):
    assert "password authentication failed" in refusal("history", "--db", postgres_url.replace("Zk9", "Zk9x"))
    assert "does not exist" in refusal("history", "--db", f"{postgres_url}x")


def test_reading_an_empty_database_makes_no_tables(postgres_url):
    assert "holds no tables of tyaga yet" in refusal("history", "--db", postgres_url)
    assert not database_exists(postgres_url)


@pytest.mark.parametrize("encoding", ["WIN1251", "SQL_ASCII"])
def test_a_database_in_another_encoding_is_refused(postgres_server, encoding):
    with postgres_server.database(f"ENCODING '{encoding}' TEMPLATE template0") as url:
        assert f"keeps text in {encoding}" in refusal("history", "--db", url)


def test_someone_elses_tables_are_left_alone_and_a_schema_beside_them_will_do(postgres_server, postgres_url, library):
    name = name_of(postgres_url)
    theirs = ("CREATE TABLE alembic_version AS SELECT 'abc' AS version_num", "CREATE TABLE runs (id integer)")
    postgres_server.execute(*theirs, f"CREATE SCHEMA norms AUTHORIZATION {name}", database=name)
    assert "is not a tyaga database" in refusal("run", library.path, "--out", library.out, "--db", postgres_url)

    with Database(f"{postgres_url}?options=-csearch_path%3Dnorms,public", create=True).transaction() as connection:
        copy_rows(connection, tables.profiles.table, [("a key",)])
    query = "SELECT (SELECT count(*) FROM norms.profiles), (SELECT count(*) FROM runs), * FROM alembic_version"
    assert postgres_server.execute(query, database=name) == [(1, 0, "abc")]


def test_a_database_from_a_newer_release_is_refused(postgres_server, filled):
    postgres_server.execute("UPDATE alembic_version SET version_num = '9999'", database=name_of(filled))
    assert "written by a newer tyaga (format 9999" in refusal("history", "--db", filled)


def test_a_role_that_may_not_make_tables_is_refused(postgres_server, postgres_url, library):
    run = ("run", library.path, "--out", library.out, "--db", postgres_server.guest(postgres_url))
    postgres_server.execute("REVOKE CREATE ON SCHEMA public FROM PUBLIC", database=name_of(postgres_url))
    assert "lacks a privilege" in refusal(*run)
    postgres_server.execute("REVOKE ALL ON SCHEMA public FROM PUBLIC", database=name_of(postgres_url))
    assert "no schema that it may use" in refusal(*run)


def test_a_reading_role_sees_the_history_even_during_a_write_and_changes_nothing(postgres_server, filled):
    guest = postgres_server.guest(filled)
    assert "lacks a privilege" in refusal("history", "--db", guest)
    postgres_server.execute("GRANT SELECT ON ALL TABLES IN SCHEMA public TO PUBLIC", database=name_of(filled))
    with Database(filled).transaction() as connection:
        calculations.approve(connection, 1, "Example")
        outcome = tyaga("history", 1, "--db", f"{guest}?options=-clock_timeout%3D5s")
    assert (outcome.exit_code, "draft" in outcome.output) == (0, True), outcome.output
    postgres_server.execute("DELETE FROM approvals", database=name_of(filled))
    assert "lacks a privilege" in refusal("approve", 1, "--by", "Example", "--db", guest)


@pytest.mark.parametrize("source", ["query", "PGPASSWORD", "pgpass"])
def test_the_password_may_come_from_elsewhere(filled, tmp_path, monkeypatch, source):
    url = str(locate(filled))
    assert "no password supplied" in refusal("history", "--db", url)
    if source == "query":
        url += f"?password={filled.split(':')[2].partition('@')[0]}"
    elif source == "PGPASSWORD":
        monkeypatch.setenv("PGPASSWORD", PASSWORD)
    else:
        (tmp_path / ".pgpass").touch(0o600)
        (tmp_path / ".pgpass").write_text("*:*:*:*:" + PASSWORD.replace(":", "\\:"))
        monkeypatch.setenv("HOME", str(tmp_path))
    assert tyaga("history", "--db", url).exit_code == 0


def test_numbers_and_text_come_back_to_the_bit_whatever_the_servers_defaults(postgres_server, filled):
    postgres_server.execute(
        f"ALTER DATABASE {name_of(filled)} SET extra_float_digits = -3",
        f"ALTER DATABASE {name_of(filled)} SET client_encoding = 'WIN1251'",
    )
    numbers = [0.1 + 0.2, math.pi * 1e-7, -0.0, 5e-324, 1.7976931348623157e308, math.nextafter(1, 2), 1e22]
    texts = ["", None, "\\N", "a\tb\r\nc\\", "\\.", "'); DROP TABLE runs; -- %s", "Їжак ‰ 🚂"]
    table = sa.Table("trial", sa.MetaData(), sa.Column("to", sa.Double), sa.Column("text", sa.String))
    with Database(filled).transaction() as connection:
        table.create(connection)
        copy_rows(connection, table, zip(numbers, texts, strict=True))
        stored_numbers, stored_texts = zip(*connection.execute(table.select()), strict=True)
    assert (struct.pack("7d", *stored_numbers), list(stored_texts)) == (struct.pack("7d", *numbers), texts)


def test_every_table_of_parts_has_a_foreign_key():
    parts = {name for name, table in tables.metadata.tables.items() if {"key", "ordinal"} <= set(table.c.keys())}
    assert parts <= {child for child, column, *_ in REFERENCES if column == "key"}


@pytest.mark.parametrize("table", ["calculations", "plans", "sections", "editions", "runs", "mass_norms"])
def test_what_others_refer_to_cannot_be_deleted(filled, table):
    database = Database(filled)
    with database.transaction() as connection:
        calculations.approve(connection, 1, "Example")
    with pytest.raises(StoreFailedError, match="violates foreign key"), database.transaction() as connection:
        connection.execute(tables.metadata.tables[table].delete())


def test_many_that_make_the_tables_and_save_one_library_at_once_agree(postgres_url, library):
    stored = read_library(library.path).library

    def save(_):
        with Database(postgres_url, create=True).transaction() as connection:
            return save_library(connection, stored)[0]

    assert len(set(at_once(save))) == 1


def test_of_many_that_open_an_older_database_one_migrates_it(postgres_url):
    engine = sa.create_engine(postgres_url.replace(":", "+psycopg:", 1), poolclass=sa.NullPool)
    with engine.begin() as connection:
        upgrade(connection, revisions()[0])
    notices = [notice for each in at_once(lambda _: Database(postgres_url).notices) for notice in each]
    assert notices == [f"the database was migrated from format {revisions()[0]} to {revisions()[-1]}"]


def test_many_that_number_and_approve_at_once_each_get_a_turn(postgres_server, filled):
    postgres_server.execute(f"ALTER DATABASE {name_of(filled)} SET default_transaction_isolation = 'repeatable read'")
    with Database(filled).transaction() as connection:
        plan = calculations.load_calculation(connection).plan
        tables.plans.save(connection, {f"plan {index}": plan for index in range(4)})

    def record(index):
        with Database(filled).transaction() as connection:
            number, _ = calculations.record_calculation(connection, f"plan {index}", plan)
            save_look(connection, number, Look(lang="uk"))
            calculations.approve(connection, number, "Example")
            return number

    assert sorted(at_once(record)) == [2, 3, 4, 5]
    with Database(filled).transaction() as connection:
        in_force = {number: each.in_force for number, each in calculations.approvals(connection).items()}
    assert in_force == {2: False, 3: False, 4: False, 5: True}


def test_a_held_connection_is_reused_and_keeps_nobody_out(filled):
    database, backends = Database(filled), set()
    with database.held():
        for _ in range(2):
            with database.transaction() as connection, database.transaction() as inner:
                backends |= {each.scalar(sa.func.pg_backend_pid().select()) for each in (connection, inner)}
            with Database(f"{filled}?options=-clock_timeout%3D5s").transaction() as other:
                calculations.approve(other, 1, "Example")
    assert len(backends) == 1


def test_a_server_that_goes_away_between_transactions_is_a_failure_and_not_a_refusal(postgres_server, filled):
    database, name = Database(filled), name_of(filled)
    with database.held():
        with database.transaction() as connection:
            backend = connection.scalar(sa.func.pg_backend_pid().select())
        postgres_server.execute(
            f"ALTER DATABASE {name} ALLOW_CONNECTIONS false", f"SELECT pg_terminate_backend({backend}, 10000)"
        )
        for message in ("was lost", "cannot connect"):
            with pytest.raises(StoreFailedError, match=message), database.transaction():
                pass
        postgres_server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        with database.transaction() as connection:
            assert calculations.numbers(connection) == [1]
