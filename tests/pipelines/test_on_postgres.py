"""Whole runs on a real PostgreSQL server."""

import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import dagster as dg
import psycopg
import pytest

from tests.libraries import SMALL, Folder, pdf_text, spawn, tyaga
from tests.postgres import name_of, shows_password
from tyaga.models.connections.postgres import TURN
from tyaga.models.errors import StoreRefusedError
from tyaga.pipelines.definitions import Recalculation, defs
from tyaga.pipelines.exporting.example_library import EXAMPLE


def numbers(server, url):
    return [row[0] for row in server.execute("SELECT number FROM calculations ORDER BY 1", database=name_of(url))]


def test_the_example_gives_the_tables_that_it_gives_on_duckdb(postgres_url, tmp_path):
    here, there = Folder(tmp_path / "duckdb", {}), Folder(tmp_path / "postgresql", {})
    here.path = there.path = shutil.copytree(EXAMPLE, tmp_path / "example")
    here.run("--traces")
    there.run("--traces", "--db", postgres_url)
    assert there.tables() == here.tables()
    assert "Nothing changed" in there.run("--traces", "--db", postgres_url).output
    assert not there.db.exists()


def test_two_runs_at_once_on_one_empty_database_both_end_right(postgres_server, postgres_url, history, tmp_path):
    here, there = Folder(tmp_path / "here", SMALL), Folder(tmp_path / "there", {})

    def open_when_both_wait(gate):
        waiting = "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()"
        deadline = time.monotonic() + 240
        with gate:
            while gate.execute(waiting).fetchone() != (2,):
                assert time.monotonic() < deadline
                time.sleep(0.1)

    # Both have found the database empty before either may make its tables.
    gate = psycopg.connect(postgres_url, autocommit=True)
    gate.execute(f"SELECT pg_advisory_lock({TURN})")
    process = spawn("run", history.path, "--out", there.out, "--db", postgres_url, "--no-sheets")
    with ThreadPoolExecutor(1) as pool:
        opened = pool.submit(open_when_both_wait, gate)
        here.run("--db", postgres_url)
    output = process.communicate(timeout=240)[0]
    assert (opened.exception(), process.returncode) == (None, 1), output
    assert numbers(postgres_server, postgres_url) == [1, 2]
    assert {1: here.tables(), 2: there.tables()} == history.published


def test_a_lost_connection_stops_the_run_and_the_next_completes_it(postgres_server, postgres_url, library, history):
    def administer(*statements):
        postgres_server.execute(*statements, database=name_of(postgres_url))

    library.run("--db", postgres_url)
    library.path = history.path
    administer(
        "CREATE FUNCTION cut() RETURNS trigger LANGUAGE plpgsql AS "
        "'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(10); RETURN NULL; END'"
    )
    # In the middle of a bulk load, and then at the commit that would number the calculation.
    for table, moment in (("run_hauls", ""), ("calculations", "INITIALLY DEFERRED")):
        administer(
            f"CREATE CONSTRAINT TRIGGER cut AFTER INSERT ON {table} {moment} FOR EACH ROW EXECUTE FUNCTION cut()"
        )
        output = library.run("--db", postgres_url, status=3).output
        assert ("was lost: terminating connection" in output, shows_password(output)) == (True, False), output
        assert (numbers(postgres_server, postgres_url), library.tables()) == ([1], history.published[1])
        administer(f"DROP TRIGGER cut ON {table}")
    library.run("--db", postgres_url, status=1)
    assert (numbers(postgres_server, postgres_url), library.tables()) == ([1, 2], history.published[2])


def test_a_dry_run_stores_nothing_and_a_stored_edition_is_shown(postgres_server, postgres_url, library):
    library.write("editions/own.toml", 'extends = "ptr-1985"\norder = "Made up"\nvalid_from = 2100-01-01\n')
    library.run("--db", postgres_url, "--edition", "own")
    assert "order: Made up" in tyaga("edition", "show", "own", "--db", postgres_url).output

    library.edit("sections.csv", "flat,70", "flat,60")
    output = library.run("--db", postgres_url, "--edition", "own", "--dry-run").output
    assert ("T3" in output, "T1" in output) == (True, False)
    stored = "SELECT (SELECT count(*) FROM plans), (SELECT count(*) FROM runs)"
    assert postgres_server.execute(stored, database=name_of(postgres_url)) == [(1, 4)]


@pytest.fixture
def environment(library, postgres_url, monkeypatch):
    library.write("tasks.csv", "task,section,locomotive,consist,direction\nT3,flat,2М62,loaded,forward\n")
    for name, value in {"LIBRARY": library.path, "OUT": library.out, "DB": postgres_url}.items():
        monkeypatch.setenv(f"TYAGA_{name}", str(value))


@pytest.mark.usefixtures("environment")
def test_the_password_is_in_nothing_that_dagster_keeps_or_a_run_writes(
    postgres_server, postgres_url, library, tmp_path, monkeypatch, capfd
):
    with dg.instance_for_test({"telemetry": {"enabled": False}}, temp_dir=str(tmp_path)) as instance:
        assert defs().resolve_job_def("recalculate").execute_in_process(instance=instance).success
        monkeypatch.setenv("TYAGA_DB", postgres_url.replace("Zk9", "Zk9x"))
        failed = defs().resolve_job_def("recalculate").execute_in_process(instance=instance, raise_on_error=False)
        assert "password authentication failed" in str(instance.all_logs(failed.run_id))
    assert numbers(postgres_server, postgres_url) == [1]
    assert not shows_password(str(capfd.readouterr()))
    assert not shows_password(pdf_text(library.out / "sheets" / "T3.pdf"))
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert not [path for path in files if b"Xq7secret" in path.read_bytes()]


@pytest.mark.usefixtures("environment")
def test_a_run_that_names_another_database_gets_no_password_and_may_hold_none(postgres_url):
    shown = defs().resources["workspace"].db
    assert not shows_password(shown)
    assert Recalculation(library=".", out=".", db=shown).options().db == postgres_url
    assert Recalculation(library=".", out=".", db=f"{shown}_2").options().db == f"{shown}_2"
    with pytest.raises(StoreRefusedError, match="leave the password out"):
        Recalculation(library=".", out=".", db=postgres_url).options()
