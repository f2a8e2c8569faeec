"""The timetable appendix. The library is made up for the tests."""

import io
import math
import re
import shutil
import zipfile
from dataclasses import replace

import openpyxl
import pikepdf
import pytest
from pypdf import PdfReader

from tests.libraries import SMALL, Folder, pdf_text
from tyaga.models.database import Database
from tyaga.models.schema import tables
from tyaga.models.schema.looks import Look
from tyaga.models.store.looks import save_look
from tyaga.pipelines.publishing.appendix import gather_appendix, publish_appendix, read_sections
from tyaga.pipelines.runtime.cache import CACHE_FILE
from tyaga.pipelines.runtime.workspace import Options, Workspace
from tyaga.reports.appendix import printing, workbook
from tyaga.reports.appendix import times as running_times
from tyaga.reports.appendix.contents import gather
from tyaga.reports.printing.look import looking

HOSTILE = ("=1+1", "<b>{{7*7}}", "<r>x</r>")
FILES = {
    **SMALL,
    "sections.csv": "section,speed_kmh,siding_m\nhill,80,1050\n../x,160,850\nidle,60,\n",
    "profile.csv": (
        "section,length_m,grade_permille,station\n"
        "hill,1500,0,A\nhill,2000,-3,\nhill,9000,9,\nhill,1500,0,B\nhill,3000,-14,\nhill,1500,0,C\n"
        "../x,2000,0,=1+1\n../x,4000,1,<b>{{7*7}}\n../x,2000,0,<r>x</r>\nidle,3000,0,\n"
    ),
    "stations.csv": "section,station,side_speed_kmh\n../x,=1+1,40\n../x,<b>{{7*7}},40\n../x,<r>x</r>,40\n",
    "limits.csv": "section,from_m,to_m,speed_kmh,direction,variant\nhill,2000,2500,25,back,works\n",
    "consists.csv": (
        "consist,wagon,gross_t,length_m,brake_ratio\nloaded,freight-4-roller,80,15,0.33\ncoaches,passenger,58,,\n"
    ),
    "tasks.csv": (
        "task,section,locomotive,consist,direction,mass_t\n"
        "T1,hill,2ТЭ116,loaded,forward,\nT2,hill,ВЛ80Т,loaded,both,\nT3,hill,2ТЭ116,loaded,back,2000\n"
        "heavy,hill,2М62,loaded,forward,9000\nfast,../x,ЧС2,coaches,forward,600\nfaulty,hill,НЕТ,loaded,forward,\n"
    ),
    "settings.toml": (
        '[documents]\nlang = "en"\norganisation = "=Test railway"\ntimetable_year = "2030"\norder = "Order 5"\n'
        'approver = { position = "Head of the railway" }\nsignatories = [{ position = "Head of traction" }]\n'
    ),
}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Printed in small batches, as a large appendix is."""
    folder = Folder(tmp_path_factory.mktemp("appendix"), FILES)
    folder.run("--keep-going", status=1)
    assert not list(folder.out.glob("appendix*"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(printing, "ROWS_PER_BATCH", 70)
        folder.said = folder.command("appendix", "--jobs", 1).output
    return folder


@pytest.fixture(scope="module")
def pages(made):
    return [" ".join(page.extract_text().split()) for page in PdfReader(made.out / "appendix.pdf").pages]


@pytest.fixture(scope="module")
def book(made):
    return openpyxl.load_workbook(made.out / "appendix.xlsx")


@pytest.fixture(scope="module")
def stored(made):
    with Workspace(Options(out=made.out)) as workspace:
        calculation = workspace.calculation(1)
        return calculation, list(read_sections(workspace, calculation, ["hill"]))


def rows(sheet, section):
    return [row[1:] for row in sheet.iter_rows(values_only=True) if row[0] == section]


def times(book, caption):
    """The rows of the first table of running times whose caption has these words."""
    lines = iter(book["2 Running times"].iter_rows(values_only=True))
    next(row for row in lines if row[0] and caption in row[0])
    found = []
    while not found or found[-1][0] != "Whole section":
        found += [row[1:] for row in [next(lines)] if row[1]]
    return found


def test_the_title_page_has_the_railways_approval_block(pages):
    for text in ("=Test railway", "timetable for 2030", "Order 5", "Head of the railway", "Head of traction"):
        assert text in pages[0]


def test_every_page_is_numbered_once_and_names_its_origin(pages, stored):
    for number, text in enumerate(pages, 1):
        assert re.findall(r"Sheet \d+ of \d+", text) == [f"Sheet {number} of {len(pages)}"]
        assert "Calculation No. 1 · edition ptr-1985" in text
        assert stored[0].plan_key[:10] in text
        assert "DRAFT" in text


def test_contents_links_and_bookmarks_lead_to_the_pages_of_their_headings(made, pages):
    reader = PdfReader(made.out / "appendix.pdf")
    parts, sections = reader.outline[2::2], reader.outline[3::2]
    assert len(parts) == len(sections) == 6
    hill = []
    for part, own in zip(parts, sections, strict=True):
        page = reader.get_destination_page_number(part)
        assert part.title in pages[page]
        assert f"{part.title} {page + 1} " in pages[1]
        for each in own:
            page = reader.get_destination_page_number(each)
            assert f". {each.title} " in pages[page]
            hill += [str(page + 1)] if each.title == "Section hill" else []
    assert f"Section hill {' '.join(hill)} " in pages[1]
    links = {each.get_object()["/Dest"] for each in reader.pages[1]["/Annots"]}
    assert len(links) == len(parts) + sum(map(len, sections))
    assert links <= set(reader.named_destinations)


def test_binding_keeps_pdf_a_and_the_fonts(made):
    with pikepdf.open(made.out / "appendix.pdf") as pdf:
        assert pdf.open_metadata().pdfa_status.startswith("2")
        assert pdf.Root.OutputIntents[0].S == "/GTS_PDFA1"
        fonts = [each for each in pdf.objects if isinstance(each, pikepdf.Dictionary) and "/FontBBox" in each]
        assert fonts
        assert all("/FontFile2" in each for each in fonts)


def test_times_stand_side_by_side_add_up_and_are_those_of_the_calculation(made, book):
    *hauls, total = times(book, "A → C: task T2")
    assert [row[:2] for row in hauls] == [("A — B", 12.5), ("B — C", 4.5)]
    for direction, first, order in (("forward", 2, 1), ("back", 8, -1)):
        exact = made.table("hauls", task="T2", direction=direction, variant="")[::order]
        exact_min = [float(row["run_min"]) for row in exact]
        assert [row[first] for row in hauls] == [math.ceil(each) for each in exact_min]
        assert [row[first + 3] for row in hauls] == pytest.approx(exact_min, abs=0.1)
        assert total[first + 3] == pytest.approx(sum(exact_min), abs=0.05)
        for column in (first, first + 3):
            assert sum(row[column] for row in hauls) == pytest.approx(total[column])
        start, stop = (row[first + 4 : first + 6] for row in hauls[::order])
        assert start == ("incl.", pytest.approx(float(exact[::order][0]["stop_min"]), abs=0.05))
        assert stop == (pytest.approx(float(exact[::order][1]["start_min"]), abs=0.05), "incl.")


def test_one_way_tasks_of_one_train_share_a_table(made, book):
    back = made.table("hauls", task="T3", variant="")
    assert times(book, "A → C: task T1")[-1][8] == sum(math.ceil(float(row["run_min"])) for row in back)


def test_the_notes_give_the_rule_of_the_calculations_own_edition(stored, pages):
    assert "is rounded up for the timetable" in " ".join(pages)
    edition = stored[0].library.edition
    for rule, words in (("shared", "by the largest remainders"), ("nearest", "may be less than the train needs")):
        (form,) = running_times.part(edition.replace(rounding=edition.rounding.replace(timetable_rule=rule))).forms
        assert words in form.notes[1]


def test_a_card_keeps_the_printed_minutes_and_both_say_where_those_are_too_few(library):
    library.write("sections.csv", "section,speed_kmh\nS,80\n")
    library.write("profile.csv", "section,length_m,grade_permille\nS,6000,0\nS,9000,6\nS,9000,0\n")
    library.write("stations.csv", "section,station,position_m\nS,A,0\nS,B,7000\nS,C,7200\nS,D,17000\nS,E,24000\n")
    library.write(
        "tasks.csv",
        "task,section,locomotive,consist,direction,mass_t,stops,timetable\n"
        "kept,S,2ТЭ116,loaded,forward,5000,D,yes\nshort,S,2ТЭ116,loaded,forward,5000,B,yes\n",
    )
    library.run()
    library.command("appendix", "--lang", "en", "--jobs", 1)
    book = openpyxl.load_workbook(library.out / "appendix.xlsx")
    *hauls, total = times(book, "task kept")
    kept, short = library.table("cards")
    assert float(kept["target_min"]) == total[2] + hauls[2][4] + hauls[3][3]
    assert (kept["status"], short["status"]) == ("ok", "ok")
    assert "cannot keep" in short["message"] and "cannot keep" not in kept["message"]
    (caption,) = (row[0] for row in book["2 Running times"].values if "beyond its own haul" in (row[0] or ""))
    assert "task short" in caption


def test_a_fast_passenger_train_is_timed_in_half_minutes(book):
    formats = {
        row[0].value: row[3].number_format for row in book["2 Running times"] if isinstance(row[3].value, int | float)
    }
    assert formats["../x"].startswith("0.0")
    assert formats["hill"] == "0"


def test_norms_of_mass_and_length(made, book):
    """By hand: (1050 - 33 of ВЛ80Т - 10) / 14 = 71.9 conventional wagons."""
    row = next(row for row in rows(book["1 Mass and length"], "hill") if row[0].startswith("T2") and row[1] == "odd")
    norm_t = float(made.table("mass_norms", task="T2", direction="forward")[0]["mass_norm_t"])
    wagons = -(-norm_t // 80)
    assert (row[5], row[6], *row[8:13]) == (51200, norm_t, 1050, 71, wagons, wagons * 15, round(wagons * 15 / 14, 1))


def test_speeds_brakes_and_energy(made, book):
    assert ("warning “works”", "even", 2, 2.5, 500, 25) in rows(book["3 Speeds on the line"], "hill")
    listed = [row[2:] for row in rows(book["4 Limiting descents"], "hill") if row[0].startswith("T2")]
    assert listed == [("B — C", 13.25, 17.75, -14, 1200, 70, "norms of provision")]
    fuel_kg = float(made.table("totals", task="T1")[0]["fuel_kg"])
    assert next(row[9] for row in rows(book["5 Energy and fuel"], "hill") if row[0] == "T1†") == round(fuel_kg, -1)


def test_nothing_that_failed_or_is_in_doubt_is_left_out(made, pages, book):
    remarks = {row[1]: row[3] for row in book["6 Remarks"].iter_rows(values_only=True)}
    assert (remarks["heavy"], remarks["faulty"], remarks["T1"]) == ("not computed", "refused", "computed")
    assert "No task was computed" in rows(book["6 Remarks"], "idle")[0][0]
    assert "not computed 1 refused for faults in the input 1" in pages[0]
    assert "task heavy†. Not computed. The train stalls" in " ".join(pages)
    assert "not required" in pages[2]
    assert "* Rests on a derived curve" in pages[2]
    assert "set no norm: 2" in made.said


def test_figures_from_a_derived_force_curve_are_starred_and_stay_numbers(stored):
    calculation, (hill,) = stored
    own = next(each for each in hill.results if each.entry.task == "T2")
    engine = own.case.locomotive
    engine = engine.replace(force_kgf=engine.force_kgf.replace(provenance="derived"))
    section = replace(hill, results=[replace(own, case=replace(own.case, locomotive=engine))])
    with looking(Look(lang="en")):
        book = openpyxl.load_workbook(io.BytesIO(workbook.workbook(gather(calculation, [section], extract=True))))
    for name, column in (("1 Mass and length", 7), ("2 Running times", 3)):
        cell = next(row[column] for row in book[name] if row[0].value == "hill")
        assert (cell.data_type, cell.number_format) == ("n", '0"*"')


def test_users_text_stays_text(made, pages, book):
    assert tuple(row[0].strip() for row in rows(book["3 Speeds at stations"], "../x")) == HOSTILE
    assert all(name in " ".join(pages) for name in HOSTILE)
    with zipfile.ZipFile(made.out / "appendix.xlsx") as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_worksheets_keep_their_headings_and_name_their_origin_in_print(book, stored):
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes
        assert sheet.print_title_rows
        assert stored[0].plan_key[:10] in sheet.oddFooter.left.text


def test_tables_too_long_for_a_worksheet_go_on_to_the_next(stored, book, monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_PER_SHEET", 10)
    with looking(Look(lang="en")):
        split = openpyxl.load_workbook(io.BytesIO(workbook.workbook(gather(*stored, extract=True))))
    sheets = [sheet for sheet in split if sheet.title.startswith("2 ")]
    assert len(sheets) > 1
    assert [row for sheet in sheets for row in rows(sheet, "hill")] == rows(book["2 Running times"], "hill")


def test_the_longest_names_leave_room_for_the_headings(stored):
    calculation, (hill,) = stored
    name = "Щ " * 999
    stations = [each.replace(station=name + each.station) for each in hill.section.stations]
    section = replace(hill, section=hill.section.replace(name=name, stations=stations), results=[])
    with looking(Look(lang="en")):
        (batch,) = printing.batches(gather(calculation, [section], extract=True))
        leaf = next(each for each in batch if each.block)
        (page,) = PdfReader(io.BytesIO(printing.batch_pdf([leaf]))).pages
    assert "Permitted speed" in page.extract_text().partition("Even direction")[2]


def test_the_odd_direction_may_be_the_way_back(stored):
    calculation, (hill,) = stored
    with looking(Look(lang="en")):
        usual, turned = (gather(calculation, [replace(hill, odd=way)], extract=True) for way in ("forward", "back"))
    usual, turned = (next(each for each in own.parts[1].blocks if "T2" in each.caption[1]) for own in (usual, turned))
    assert turned.caption[1].startswith("Odd, C → A")
    assert turned.rows[0][0].value == "C — B"
    assert turned.rows[0][1:8] == [usual.rows[1][1], *usual.rows[1][8:]]


def test_the_settings_name_the_sections_whose_odd_direction_is_back(library):
    library.write("settings.toml", '[documents]\nodd_back = ["hil"]\n')
    assert 'documents.odd_back: there is no section "hil"; did you mean "hill"?' in library.run(status=2).output
    library.edit("settings.toml", "hil", "hill")
    library.run()
    with Workspace(Options(out=library.out)) as workspace, looking(workspace.look(1)):
        sections = read_sections(workspace, workspace.calculation(1), ["hill", "flat"])
        assert [each.odd for each in sections] == ["back", "forward"]


@pytest.mark.parametrize(
    ("look", "texts"),
    [
        (Look(lang="ru"), ("Нечётное направление: A → C", "кгс", "12,5")),
        (Look(lang="uk", forces="kN"), ("Непарний напрямок: A → C", "кН", ">502,3<", ">324<")),
    ],
)
def test_languages_and_kilonewtons(made, look, texts):
    """51 200 kgf are 502.3 kN, and 33 tf on 100 t are 324 kN."""
    with Workspace(Options(out=made.out)) as workspace, looking(look):
        appendix = gather_appendix(workspace, workspace.calculation(1))
        html = "".join(map(printing.batch_html, printing.batches(appendix)))
        names = openpyxl.load_workbook(io.BytesIO(workbook.workbook(appendix))).sheetnames
    assert [text for text in texts if text not in html] == []
    assert not re.search("[a-z]", "".join(names))


def test_the_database_knows_it_as_its_own(made):
    assert "issued by this database" in made.command("verify", made.out / "appendix.pdf").output


def test_a_calculation_from_before_brake_speeds_were_stored_is_printed_and_says_that_it_lacks_them(library):
    library.write("tasks.csv", "task,section,locomotive,consist,direction\nT1,hill,2ТЭ116,loaded,forward\n")
    library.run()
    with Database(library.db).transaction() as connection:
        for name in ("brake_descents", "brake_speeds"):
            connection.execute(tables.metadata.tables[name].delete())
    library.command("sheets", "--lang", "en", "--jobs", 1)
    book = openpyxl.load_workbook(library.out / "appendix.xlsx")
    for tab in ("4 Brakes of trains", "4 Limiting descents"):
        texts = {cell for row in book[tab].values for cell in row}
        assert "not computed" in texts
        assert "no descents" not in texts
    sheet = pdf_text(library.out / "brakes" / "hill.pdf")
    assert "not computed" in sheet
    assert "no descents" not in sheet


def test_an_unknown_section_is_refused(made):
    assert 'no section "hil"' in made.command("appendix", "--section", "hil", status=2).output
    assert not (made.out / "appendices").exists()


def test_it_is_kept_while_it_holds_and_removed_when_it_does_not(made, tmp_path):
    folder = Folder(tmp_path, FILES)
    shutil.copytree(made.out, folder.out)
    assert "up to date" in folder.command("appendix").output
    with Workspace(Options(out=folder.out, sheets=False)) as workspace:
        publish_appendix(workspace, workspace.calculation(1))
    assert len(list(folder.out.glob("appendix.*"))) == 2
    folder.edit("tasks.csv", "2000", "2100")
    folder.run("--keep-going", status=1)
    assert not list(folder.out.glob("appendix.*"))


def test_after_an_edit_only_the_pages_that_changed_are_printed_and_the_whole_is_as_if_printed_anew(
    made, tmp_path, monkeypatch
):
    folder, printed, print_batch = Folder(tmp_path, FILES), [], printing.batch_pdf
    shutil.copytree(made.out, folder.out)
    monkeypatch.setattr(printing, "ROWS_PER_BATCH", 70)
    monkeypatch.setattr(printing, "batch_pdf", lambda batch: printed.append(batch) or print_batch(batch))
    folder.edit("sections.csv", "hill,80,1050", "hill,80,1250")
    folder.run("--keep-going", status=1)
    folder.command("appendix", "--jobs", 1)
    patched, some = (folder.out / "appendix.pdf").read_bytes(), len(printed)

    for name in ("appendix.pdf", CACHE_FILE):
        (folder.out / name).unlink()
    folder.command("appendix", "--jobs", 1)
    assert (folder.out / "appendix.pdf").read_bytes() == patched
    assert 0 < some < len(printed) - some


def test_an_approved_extract_says_what_it_is_honours_the_style_and_comes_out_the_same(made, tmp_path):
    folder = Folder(tmp_path, {})
    shutil.copytree(made.out, folder.out, ignore=shutil.ignore_patterns("appendix.*"))
    with Database(folder.db).transaction() as connection:
        save_look(connection, 1, Look(lang="en", style="@page { size: A3 landscape }"))
    folder.command("approve", 1, "--by", "Head of the railway")
    folder.command("appendix", "--section", "idle", "--jobs", 1)
    files = {path: path.read_bytes() for path in sorted((folder.out / "appendices").iterdir())}
    assert [path.name for path in files] == ["1-idle.pdf", "1-idle.xlsx"]
    assert not list(folder.out.glob("appendix.*"))
    pdf = next(iter(files))
    text = pdf_text(pdf)
    assert "Extract from the appendix" in text
    assert "Chosen sections only: 1 of 3" in text
    assert "DRAFT" not in text
    assert "T2" not in text
    assert round(PdfReader(pdf).pages[-1]["/Resources"]["/XObject"]["/Leaf"]["/BBox"][2]) == 1191
    shutil.rmtree(folder.out / "appendices")
    folder.command("appendix", "--section", "idle", "--jobs", 1)
    assert {path: path.read_bytes() for path in files} == files
