import pytest
import sqlalchemy as sa

from tests.libraries import SMALL, Folder, pdf_text
from tyaga.models.database import Database
from tyaga.models.schema import tables
from tyaga.pipelines.publishing import calculation_notes

TASKS = "task,section,locomotive,consist,direction\n../x,flat,2ТЭ116,none,both\nheavy,hill,2ТЭ116,loaded,forward\n"


@pytest.fixture(scope="module")
def calculated(tmp_path_factory):
    library = Folder(tmp_path_factory.mktemp("note"), {**SMALL, "tasks.csv": TASKS})
    library.run()
    return library


def test_a_note_is_written_from_the_database_even_by_another_version(calculated, monkeypatch):
    monkeypatch.setattr(calculation_notes, "engine_version", lambda: "9.9+other")
    calculated.command("note", "../x", "--direction", "back", "--lang", "uk", "--forces", "kN")
    (path,) = (calculated.out / "notes").iterdir()
    text = pdf_text(path)
    assert all(
        each in text for each in ("Завдання ../x", "1. Y — X", "Гальмова задача", "Н/кН", "екстрене гальмування")
    )
    assert "X — Y" not in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["heavy", "hevy"], 'calculation 1 has no task "hevy"; did you mean "heavy"?'),
        (["heavy", "--direction", "back"], "was not calculated in that direction"),
        (["heavy", "--calculation", 7], "there is no calculation 7"),
    ],
)
def test_what_the_calculation_lacks_is_refused(calculated, arguments, message):
    assert message in calculated.command("note", *arguments, status=2).output
    assert not (calculated.out / "notes" / "heavy.pdf").exists()


def test_a_figure_that_this_version_does_not_reach_is_refused(calculated, monkeypatch):
    monkeypatch.setattr(calculation_notes, "engine_version", lambda: "9.9+other")
    norms = tables.mass_norms.table
    with Database(calculated.db).transaction() as connection:
        connection.execute(sa.update(norms).values(steady_mass_t=norms.c.steady_mass_t + 1))
    output = calculated.command("note", "heavy", "--lang", "en", status=2).output
    assert all(each in output for each in ("heavy, forward", "Mass hauled at design speed", "this is 9.9+other"))
    assert not (calculated.out / "notes" / "heavy.pdf").exists()
