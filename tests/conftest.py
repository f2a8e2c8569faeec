import os
import socket
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests import postgres
from tests.libraries import SMALL, Folder

# Seeded: the same examples on every run.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", deadline=None, max_examples=2000, suppress_health_check=list(HealthCheck))
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

_SERVER = "TESTS_POSTGRES"
"""Tells pytest's workers the process that they work for, and the folder of the server that they share."""


def pytest_configure(config):
    if not hasattr(config, "workerinput"):
        folder = Path(tempfile.mkdtemp(prefix="tyaga-postgres-"))
        os.environ[_SERVER] = f"{os.getpid()} {folder}"
        config.add_cleanup(lambda: postgres.stop(folder))


@pytest.fixture(scope="session")
def postgres_server():
    pid, folder = os.environ[_SERVER].split(" ", 1)
    return postgres.Server(Path(folder), pid)


@pytest.fixture
def postgres_url(postgres_server):
    """Of an empty database on a real server."""
    with postgres_server.database() as url:
        yield url


@pytest.fixture(params=["duckdb", "postgresql"])
def any_database(request, tmp_path):
    """What --db takes, for a database of each kind that is yet to be filled."""
    return tmp_path / "any.duckdb" if request.param == "duckdb" else request.getfixturevalue("postgres_url")


@pytest.fixture
def closed_port():
    """A port of loopback that is ours, and on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


@pytest.fixture
def library(tmp_path):
    """A small made-up library, with its output folder beside it."""
    return Folder(tmp_path, SMALL)


@pytest.fixture(scope="session")
def history(tmp_path_factory):
    """Two calculations on DuckDB, to be read only, with the text of the tables of each in `published`.

    The first is of the small library, and is approved. In the second, the flat section is slower and a train stalls.
    """
    library = Folder(tmp_path_factory.mktemp("history"), SMALL)
    library.run()
    library.published = {1: library.tables()}
    library.command("approve", 1, "--by", "Пример\t\\N")
    library.edit("sections.csv", "flat,70", "flat,60")
    library.append("tasks.csv", "T4,hill,2М62,loaded,forward,12000\n")
    library.run(status=1)
    library.published[2] = library.tables()
    return library
