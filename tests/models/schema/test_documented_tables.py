"""docs/database.md names every table, and its queries give what the CSV tables say."""

import csv
import re
from pathlib import Path

import sqlalchemy as sa

from tests.libraries import tyaga
from tyaga.models.schema import tables

PAGE = (Path(__file__).parents[3] / "docs" / "database.md").read_text("utf-8")


def blocks(kind):
    return re.findall(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)


def as_written(rows, *columns):
    """In the form of the CSV tables."""
    return [tuple("" if row[column] is None else str(row[column]) for column in columns) for row in rows]


def test_every_table_is_named():
    assert set(tables.metadata.tables) <= set(re.findall(r"`(\w+)`", PAGE.partition("## Tables")[2]))


def test_the_examples_give_the_published_figures(history, any_database):
    url = f"duckdb:///{history.db}"
    if not isinstance(any_database, Path):
        assert tyaga("db", "copy", history.db, any_database).exit_code == 0
        url = any_database.replace(":", "+psycopg:", 1)
    names = {"url": url}
    exec(blocks("python")[0], names)
    assert list(names["calculations"]["number"]) == [1, 2]
    with names["engine"].connect() as connection:
        in_force, hauls, times, doubtful = (connection.execute(sa.text(sql)).mappings().all() for sql in blocks("sql"))

    totals, norms = (
        list(csv.DictReader(history.published[1][name].splitlines())) for name in ("totals.csv", "mass_norms.csv")
    )
    assert as_written(in_force, "task", "direction", "run_min") == as_written(totals, "task", "direction", "run_min")
    assert [row["mass_norm_t"] for row in in_force] == [float(row["mass_norm_t"]) for row in norms]
    assert as_written(hauls, *hauls[0]) == as_written(history.table("hauls"), *hauls[0])
    flat = [(row["number"], row["run_min"]) for row in times if row["section"] == "flat"]
    assert flat == [(1, float(totals[-1]["run_min"])), (2, float(history.table("totals", task="T3")[0]["run_min"]))]
    expected = [row for row in history.table("totals") if row["heating"] not in ("pass", "not_required")]
    assert as_written(doubtful, "task", "direction") == as_written(expected, "task", "direction")
    assert [row["task"] for row in doubtful if row["failure"]] == ["T4"]
