"""docs/database.md names every table, and its queries give what the CSV tables say."""

import re
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa

from tests.libraries import SMALL, Folder, tyaga
from tyaga.models import tables

PAGE = (Path(__file__).parents[2] / "docs" / "database.md").read_text("utf-8")


def blocks(kind):
    return re.findall(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)


def as_written(rows, *columns):
    """In the form of the CSV tables."""
    return [tuple("" if row[column] is None else str(row[column]) for column in columns) for row in rows]


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Calculation 1 is approved; calculation 2 has a slower section and a train that stalls."""
    library = Folder(tmp_path_factory.mktemp("history"), SMALL)
    library.run()
    library.command("approve", 1, "--by", "Example")
    library.approved = library.table("totals"), library.table("mass_norms")
    library.edit("sections.csv", "flat,70", "flat,60")
    library.append("tasks.csv", "T4,hill,2М62,loaded,forward,12000\n")
    library.run(status=1)
    return library


def test_every_table_is_named():
    assert set(tables.metadata.tables) <= set(re.findall(r"`(\w+)`", PAGE.partition("## Tables")[2]))


def test_the_examples_give_the_published_figures(history, any_database):
    assert tyaga("db", "copy", history.db, any_database).exit_code == 0
    url = f"duckdb:///{any_database}" if isinstance(any_database, Path) else any_database.replace(":", "+psycopg:", 1)
    names = {"url": url}
    exec(blocks("python")[0], names)
    pd.testing.assert_series_equal(names["calculations"]["number"], pd.Series([1, 2], name="number"), check_dtype=False)
    with names["engine"].connect() as connection:
        in_force, hauls, times, doubtful = (connection.execute(sa.text(sql)).mappings().all() for sql in blocks("sql"))

    totals, norms = history.approved
    assert as_written(in_force, "task", "direction", "run_min") == as_written(totals, "task", "direction", "run_min")
    assert [row["mass_norm_t"] for row in in_force] == [float(row["mass_norm_t"]) for row in norms]
    assert as_written(hauls, *hauls[0]) == as_written(history.table("hauls"), *hauls[0])
    flat = [(row["number"], row["run_min"]) for row in times if row["section"] == "flat"]
    assert flat == [(1, float(totals[-1]["run_min"])), (2, float(history.table("totals", task="T3")[0]["run_min"]))]
    expected = [row for row in history.table("totals") if row["heating"] != "pass"]
    assert as_written(doubtful, "task", "direction") == as_written(expected, "task", "direction")
    assert [row["task"] for row in doubtful if row["failure"]] == ["T4"]
