"""Only what changed is computed and rendered, and the outcome is that of a fresh database."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tyaga
from tests.libraries import SMALL, Folder
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.results.run import run_case
from tyaga.engine.track.profile import straightened_profile
from tyaga.models.database import Database
from tyaga.models.store.libraries import save_library
from tyaga.pipelines.computing import missing_results
from tyaga.pipelines.orchestration.materializing import run_library
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.runtime.workspace import Options

AMENDMENT = 'extends = "ptr-1985"\norder = "made up for a test"\nvalid_from = 2000-01-01\n'


def run(library, **options):
    return tyaga.run(library.path, out=library.out, **{"sheets": False, **options})


def test_each_edit_recomputes_just_the_cases_that_it_touches(library, monkeypatch):
    def counts():
        report = run(library)
        return report.calculation, report.computed

    assert counts() == (1, 4)
    library.edit("profile.csv", "flat,4000,1,", "flat,4000,2,")
    assert counts() == (2, 1)
    library.write("editions/a.toml", AMENDMENT + '[locomotives."ВЛ80Т"]\ndesign_force_kgf = 50000\n')
    assert counts() == (3, 2)
    library.edit("tasks.csv", "T1,", "renamed,")
    assert counts() == (4, 0)
    monkeypatch.setattr("tyaga.models.store.libraries.engine_version", lambda: "another")
    assert counts() == (5, 4)


def test_sheets_are_rendered_only_when_they_change_and_leave_with_their_tasks(library):
    library.write(
        "tasks.csv",
        "task,section,locomotive,consist,direction\nT1,hill,2М62,loaded,forward\nT3,flat,2М62,loaded,forward\n",
    )
    sheets = library.out / "sheets"
    assert run(library, sheets=True).sheets_rendered == 2
    (sheets / "mine.pdf").write_text("the user's own")
    stamps = {path: path.stat().st_mtime_ns for path in library.out.glob("*/*")}
    assert "nothing computed, nothing rendered" in library.run(sheets=True).output
    assert {path: path.stat().st_mtime_ns for path in library.out.glob("*/*")} == stamps

    library.edit("sections.csv", "flat,70", "flat,60")
    assert run(library, sheets=True).sheets_rendered == 1
    assert (sheets / "T1.pdf").stat().st_mtime_ns == stamps[sheets / "T1.pdf"]

    library.edit("tasks.csv", "T1,hill,2М62,loaded,forward\n", "")
    (sheets / "T3.pdf").write_text("damaged")
    report = run(library, sheets=True)
    assert (report.sheets_rendered, report.sheets_removed) == (1, 1)
    assert sorted(path.name for path in sheets.iterdir()) == ["T3.pdf", "mine.pdf"]


def test_traces_of_an_earlier_calculation_do_not_linger(library):
    run(library, traces=True)
    library.edit("sections.csv", "flat,70", "flat,60")
    run(library)
    assert "traces.csv" not in library.tables()


def test_workers_give_the_results_of_one_process(library, tmp_path, monkeypatch):
    run(library, traces=True)
    expected = library.tables()
    monkeypatch.setattr(missing_results, "_BATCH", 2)
    library.out = tmp_path / "parallel"
    run(library, traces=True, jobs=2)
    assert library.tables() == expected


@pytest.mark.parametrize(("name", "value", "left"), [("_BATCHES_PER_TRANSACTION", 2, 2), ("_MOST_UNSAVED_S", 0, 1)])
def test_an_interrupted_run_keeps_the_batches_that_were_due(library, monkeypatch, name, value, left):
    def stop_after_three(stage, done, total):
        if (stage, done) == ("runs", 3):
            raise OSError("stopped")

    monkeypatch.setattr(missing_results, "_batches", lambda entries: ([entry] for entry in entries))
    monkeypatch.setattr(missing_results, name, value)
    with pytest.raises(OSError, match="stopped"):
        run_library(Options(library=library.path, out=library.out, sheets=False), stop_after_three)
    assert run(library).computed == left


# Each edit swaps one text for another, so that making it twice undoes it.
EDITS = [
    ("profile.csv", "hill,9000,9,", "hill,9000,8.5,"),
    ("profile.csv", "flat,4000,1,", "flat,4000,1,M"),
    ("sections.csv", "hill,80,1050", "hill,60,850"),
    ("consists.csv", "roller,80", "plain,80"),
    ("tasks.csv", "T1,hill,2ТЭ116", "T1,flat,2М62"),
    ("tasks.csv", "forward,3000", "both,90000"),
    ("tasks.csv", "T2,hill,ВЛ80Т,loaded,both,", "T9,hill,ВЛ80Т,loaded,back,"),
    ("limits.csv", "hill,3000,3500,40", "hill,3000,3500,25"),
    ("curves.csv", "hill,5000,20", "hill,9000,90"),
    ("editions/a.toml", "mass_t = 50", "mass_t = 100"),
    ("editions/a.toml", "tolerance_m_permille = 2000", "tolerance_m_permille = 20000"),
    ("editions/a.toml", "angle_factor_kgf_t = 12.2", "angle_factor_kgf_t = 20"),
    ("editions/a.toml", "auxiliary_kwh_min = 5", "auxiliary_kwh_min = 6"),
]
EDITED = {
    **SMALL,
    "profile.csv": SMALL["profile.csv"].replace("hill,3000,-6,", "hill,1000,-7,\nhill,1000,-1,\nhill,1000,-6,"),
    "limits.csv": "section,from_m,to_m,speed_kmh\nhill,3000,3500,40\n",
    "curves.csv": "section,from_m,angle_deg\nhill,5000,20\n",
    "editions/a.toml": AMENDMENT
    + "rounding.mass_t = 50\nstraightening.tolerance_m_permille = 2000\nresistance.curve.angle_factor_kgf_t = 12.2\n"
    + 'locomotives."ВЛ80Т".auxiliary_kwh_min = 5\n',
}


def swap(library, name, one, other):
    text = (library.path / name).read_text("utf-8")
    library.write(name, text.replace(other, one) if other in text else text.replace(one, other))


@settings(max_examples=4)
@given(st.lists(st.sets(st.sampled_from(EDITS), min_size=1, max_size=4), min_size=2, max_size=3))
def test_after_any_edits_the_results_are_those_of_a_fresh_database(rounds):
    with tempfile.TemporaryDirectory() as folder:
        library = Folder(Path(folder), EDITED)
        for edits in [(), *rounds]:
            for edit in sorted(edits):
                swap(library, *edit)
            run(library)
        kept = library.tables()
        library.out = Path(folder) / "fresh"
        run(library)
        assert library.tables() == kept


def test_no_edit_changes_a_result_and_leaves_its_key(tmp_path):
    """The property above samples; this goes through every edit, by the engine alone."""
    library, seen = Folder(tmp_path, EDITED), {}
    with Database(tmp_path / "keys.duckdb", create=True).transaction() as connection:
        for edit in [None, *EDITS]:
            if edit:
                swap(library, *edit)
            stored = read_library(library.path).library
            for entry in save_library(connection, stored)[1].entries:
                case = stored.case(entry.task, entry.direction)
                profile, norm = straightened_profile(case.section, case.direction, case.edition), mass_norm(case)
                outcome = run_case(case, profile, norm)[0]
                result = (norm, outcome, energy_norm(case, outcome))
                assert seen.setdefault(entry.profile_key, profile) == profile
                assert seen.setdefault(entry.result_key, result) == result
