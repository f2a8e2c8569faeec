"""`tyaga verify`, on one small calculation that each test takes a copy of."""

import shutil

import pytest
from pypdf import PdfWriter

from tests.libraries import SMALL, Folder, pdf_text, tyaga
from tyaga.models.database import Database
from tyaga.models.errors import StoreFailedError
from tyaga.models.schema import tables
from tyaga.models.store import issued, libraries
from tyaga.pipelines.publishing import sheet_sets
from tyaga.pipelines.publishing.issuing import issue
from tyaga.pipelines.runtime import workspace
from tyaga.pipelines.runtime.workspace import Options, Workspace

FILES = {**SMALL, "tasks.csv": "task,section,locomotive,consist,direction,mass_t\nT3,flat,ВЛ10,loaded,forward,3000\n"}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    library = Folder(tmp_path_factory.mktemp("first"), FILES)
    library.run(sheets=True)
    return library


@pytest.fixture
def library(first, tmp_path):
    library = Folder(tmp_path, FILES)
    shutil.copytree(first.out, library.out)
    library.sheet = shutil.copy(first.out / "sheets" / "T3.pdf", tmp_path / "received.pdf")
    return library


def publish_brakes(library, number=1, **options):
    with Workspace(Options(out=library.out, **options)) as own:
        return sheet_sets.publish_set(own, own.calculation(number), sheet_sets.BRAKE_SHEETS).rendered


def test_every_pdf_of_a_run_is_registered_and_linked_from_the_site(first):
    files = sorted(first.out.rglob("*.pdf"))
    assert [file.name for file in files] == ["appendix.pdf", "flat.pdf", "T3.pdf"]
    assert first.command("verify", *files).output.count("its figures hold") == 3
    index = (first.out / "index.html").read_text("utf-8")
    assert all(f'"{file.relative_to(first.out).as_posix()}"' in index for file in files)


def test_a_draft_holds_until_its_figures_move_in_the_calculation_in_force(library):
    said = library.command("verify", library.sheet).output
    assert "its figures hold" in said
    assert "sheets/T3.pdf" in said
    assert "DRAFT of calculation 1" in said
    before = float(library.table("totals")[0]["run_min"])

    library.edit("sections.csv", "flat,70", "flat,50")
    library.run()
    assert not list(library.out.glob("*/*.pdf"))
    said = library.command("verify", library.sheet, status=1).output
    assert f"T3, forward: run_min {round(before, 3)} → {round(float(library.table('totals')[0]['run_min']), 3)}" in said
    assert "speed_kmh" in said

    library.command("approve", 1, "--by", "Chief engineer")
    assert "Calculation 1 is in force" in library.command("verify", library.sheet).output
    assert publish_brakes(library) == 1
    assert "calculation 1, then in force" in library.command("verify", library.out / "brakes" / "flat.pdf").output


def test_a_new_engine_with_the_same_figures_leaves_a_sheet_holding(library, monkeypatch):
    for module in (libraries, workspace):
        monkeypatch.setattr(module, "engine_version", lambda: "9.9.9")
    assert "1 of 1" in library.run().output
    assert "the last, number 2" in library.command("verify", library.sheet).output


def test_a_figure_that_is_no_norm_counts_too(library):
    library.write("tasks.csv", FILES["tasks.csv"].replace("3000", "3000.2"))
    library.run()
    assert "T3, forward: run.mass_t 3000 → 3000.2" in library.command("verify", library.sheet, status=1).output


def test_a_figure_in_a_long_table_is_named(library):
    library.write("stations.csv", "section,station,siding_m\nflat,X,1250\n")
    library.run()
    assert "norm.stations[1].siding_m" in library.command("verify", library.sheet, status=1).output


def test_altered_foreign_and_missing_files_are_told_apart(library, tmp_path):
    pdf = library.sheet.read_bytes()
    (tmp_path / "flipped.pdf").write_bytes(pdf[:2000] + bytes([pdf[2000] ^ 1]) + pdf[2001:])
    (tmp_path / "text.pdf").write_text("hello")
    for name, writer in {
        "resaved.pdf": PdfWriter(clone_from=library.sheet),
        "appended.pdf": PdfWriter(library.sheet, incremental=True),
        "foreign.pdf": PdfWriter(),
    }.items():
        writer.add_blank_page(100, 100)
        writer.write(tmp_path / name)
    for name, status, text in [
        ("flipped.pdf", 4, "its bytes differ"),
        ("resaved.pdf", 4, "its bytes differ"),
        ("appended.pdf", 4, "more follows it"),
        ("foreign.pdf", 5, "before tyaga kept a register"),
        ("text.pdf", 5, "not a PDF"),
        ("absent.pdf", 2, "No such file"),
    ]:
        assert text in library.command("verify", tmp_path / name, status=status).output
    said = library.command("verify", tmp_path / "flipped.pdf", library.sheet, "--lang", "uk", status=4).output
    assert "ЗМІНЕНО" in said
    assert "розрахунку 1" in said
    assert tyaga("verify", library.sheet, "--out", tmp_path / "nowhere").exit_code == 2
    assert not (tmp_path / "nowhere").exists()


def test_a_document_of_no_calculation_is_not_said_to_hold(library, tmp_path):
    (tmp_path / "old.pdf").write_bytes(b"%PDF-1")
    with Workspace(Options(out=library.out)) as own:
        for pdf in (b"%PDF-1", b"%PDF-2", b"%PDF-1", b"%PDF-3"):
            issue(own, "norms/flat.pdf", "key", pdf)
    assert "Another document" in library.command("verify", tmp_path / "old.pdf", status=6).output
    assert "Another document" not in library.command("verify", library.out / "norms" / "flat.pdf", status=6).output


def test_a_sheet_that_could_not_be_registered_is_not_written(library, monkeypatch):
    def fail(*_):
        raise StoreFailedError("the disk is full")

    monkeypatch.setattr(issued, "register", fail)
    with pytest.raises(StoreFailedError):
        publish_brakes(library, lang="en")
    assert not list(library.out.glob("brakes/*"))


def test_a_sheet_that_the_database_does_not_know_is_issued_again(library):
    assert publish_brakes(library) == 0
    with Database(library.db).transaction() as connection:
        for table in (tables.issued_cases, tables.issued_documents):
            connection.execute(table.delete())
    assert publish_brakes(library) == 1
    library.command("verify", library.out / "brakes" / "flat.pdf")


def test_a_change_of_look_renders_again_and_computes_nothing(library):
    library.write("documents/title_block.html", "<h1>Form 12</h1>{{ title }}")
    assert "nothing computed" in library.run().output
    assert not list(library.out.glob("*/*.pdf"))
    assert publish_brakes(library) == 1
    assert "Form 12" in pdf_text(library.out / "brakes" / "flat.pdf")
