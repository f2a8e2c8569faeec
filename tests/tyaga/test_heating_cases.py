"""Warm starts, derived notch currents, rectified current and the diesel's waiver, from files to tables and sheets."""

import math

import pytest
from pytest import approx

from tests.libraries import SMALL, Folder, pdf_text, tyaga

TASKS = (
    "task,section,locomotive,consist,direction,mass_t,Перегрев по прибытии,Стоянка до відправлення,fans\n"
    "warm,hill,ВЛ80Т,loaded,forward,3000,90,23,да\n"
    "slow,slow,ВЛ10,loaded,forward,3000,,,\n"
    "diesel,hill,ТЭ3,loaded,forward,2000,,,\n"
    "long,long,ВЛ8,loaded,forward,,,,\n"
)


@pytest.fixture
def folder(tmp_path):
    own = Folder(tmp_path, SMALL | {"tasks.csv": TASKS})
    own.append("sections.csv", "slow,25,1050\nlong,80,1050\n")
    own.append("profile.csv", "slow,15000,1,\nlong,3000,0,\nlong,35000,9,\nlong,2000,0,\n")
    return own


def test_the_tables_and_sheets_say_what_each_figure_rests_on(folder):
    assert "not_required" in folder.run("--lang", "en", sheets=True).output
    totals = {row["task"]: row for row in folder.table("totals")}
    assert (totals["slow"]["derived"], totals["slow"]["heating"]) == ("notch_current_a", "pass")
    assert (totals["diesel"]["heating"], totals["diesel"]["message"]) == ("not_required", "")
    assert (totals["warm"]["derived"], totals["warm"]["rectified_derived"]) == ("", "True")
    assert totals["slow"]["rectified_peak_a"] == ""
    (norm,) = folder.table("mass_norms", task="long")
    assert (norm["limited_by"], norm["derived"]) == ("heating", "notch_current_a")
    # T of НБ-418К is 23 min.
    assert float(folder.table("heating", task="warm")[0]["initial_c"]) == approx(90 / math.e, abs=0.01)
    sheets = {name: pdf_text(folder.out / "sheets" / f"{name}.pdf") for name in totals}
    assert "layover 23 min with the fans running" in sheets["warm"]
    assert "The initial overheating is 33.1 °C" in sheets["warm"] and "Reduced rectified current" in sheets["warm"]
    assert "current of a notch below full power" in sheets["slow"]
    assert "§3.3.1 asks for no heating check" in sheets["diesel"]


def test_a_warm_start_survives_the_export_and_is_worked_in_the_note(folder, tmp_path):
    folder.run()
    copy = Folder(tmp_path / "copy", {})
    folder.command("export", copy.path)
    copy.run()
    assert copy.table("heating") == folder.table("heating")
    folder.command("note", "warm", "--lang", "en")
    assert "Time constant with the fans running" in pdf_text(next(folder.out.rglob("warm*.pdf")))


def test_a_layover_needs_the_overheating_on_arrival(folder):
    folder.edit("tasks.csv", "3000,90,23", "3000,,23")
    outcome = tyaga("check", folder.path)
    assert outcome.exit_code and "needs arrival_overheat_c" in outcome.output
