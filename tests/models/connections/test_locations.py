"""What --db may be, and that a password in it is never repeated."""

import re
import subprocess
import sys
import traceback

import pytest

from tests.libraries import tyaga
from tests.postgres import shows_password
from tyaga.models.connections.locations import locate
from tyaga.models.errors import StoreRefusedError


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("postgresql://ivan:Xq7secret%40Zk9@127.0.0.1:6432/norms", "postgresql://ivan@127.0.0.1:6432/norms"),
        ("postgres://localhost/norms?password=Xq7secret%40Zk9&user=ivan", "postgresql://ivan@localhost/norms"),
        ("postgresql+psycopg2://:Xq7secret%40Zk9@localhost?sslmode=require", "postgresql://localhost/?sslmode=require"),
        ("postgresql:///n?host=/run/pg&p%61ssword=Xq7secret%40Zk9", "postgresql:///n?host=/run/pg"),
        ("postgresql://u:Xq7secret%40Zk9@[::1]:5/n?sslpassword=Zk9", "postgresql://u@/n?host=%3A%3A1&port=5"),
    ],
)
def test_an_address_is_shown_without_its_password_and_still_names_the_same_database(url, shown):
    address = locate(url)
    assert (str(address), address.secrets["password"]) == (shown, "Xq7secret@Zk9")
    assert locate(shown).parameters == address.parameters
    assert not shows_password(repr(address))


@pytest.mark.parametrize(
    "text",
    [
        "postgresql://ivan:Xq7secret@Zk9@localhost/norms",
        "postgresql://ivan:Xq7secret/Zk9@localhost/norms",
        "postgresql://ivan:12/Zk9@localhost/norms",
        "postgresql://ivan:Xq7secret%Zk9@localhost/norms",
        "postgresql://ivan:Xq7secret%ffZk9@localhost/norms",
        "postgresql://ivan:Xq7secret Zk9@localhost/norms",
        "postgresql://ivan:Xq7secret/norms",
        "postgresql://ivan:Xq7secret@[::1/norms",
        "postgresql://localhost?password=Xq7secret@Zk9",
        "postgresql://localhost/norms?password=Xq7secret&Zk9",
        "postgresql://localhost/norms&password=Xq7secret",
        "postgresql://localhost/norms?user=ivan;password=Xq7secret",
        "postgresql://localhost/norms?pasword=Xq7secret",
        "postgresql:/ivan:Xq7secret@localhost/norms",
        "postgresql//ivan:Xq7secret@localhost/norms",
        "'postgresql://ivan:Xq7secret@localhost/norms'",
        "jdbc:postgresql://localhost/norms?password=Xq7secret",
        "ivan:Xq7secret@localhost/norms",
        "host=localhost password=Xq7secret",
    ],
)
def test_a_malformed_url_is_refused_without_a_part_of_its_password(text):
    with pytest.raises(StoreRefusedError, match="URL cannot be read") as caught:
        locate(text)
    # Dagster shows an error's context too.
    assert caught.value.__context__ is None
    assert not shows_password("".join(traceback.format_exception(caught.value)))


def test_another_kind_of_database_is_refused_without_its_password():
    outcome = tyaga("history", "--db", "mysql://ivan:Xq7secret@localhost/norms")
    assert (outcome.exit_code, "mysql databases are not supported" in outcome.output) == (2, True)
    assert not shows_password(outcome.output)


@pytest.mark.parametrize("name", ["postgresql.duckdb", "ivan@depot/norms.duckdb", "2027-01-31 02:00.duckdb"])
def test_a_path_or_a_duckdb_url_names_a_file(tmp_path, name):
    assert locate(tmp_path / name) == locate(f"duckdb:///{tmp_path / name}") == tmp_path / name


def test_without_the_driver_the_message_names_the_extra():
    program = (
        "import sys; sys.modules['psycopg'] = None; "
        "from tyaga.models.database import Database; Database('postgresql://localhost/norms')"
    )
    process = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120)
    assert re.search(r"StoreRefusedError: .* pip install 'tyaga\[postgresql]'", process.stderr), process.stderr
