"""`tyaga import` on locomotive workbooks."""

import copy
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, book_section, case, locomotive, run
from tests.libraries import tyaga
from tyaga.engine.simulation.heating import heating_check
from tyaga.pipelines.importing.locomotives import Choices, read_workbook
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.library import read_library

PUBLIC = Path(__file__).parents[4] / "shared" / "public" / "workbooks"
needs_public = pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public workbooks are not beside the checkout")
HEADINGS = ["Название позиции", "V, км/ч", "Fк, кгс", "Iдв, А", "Iэ (Id), А", "Ida, А"]
RATINGS, TRACTION, BRAKING, HEAT = "Основные параметры", "Хар. тяг. режима", "Хар. рекуп. торм.", "Тепловые хар. двиг."


def block(name, *rows):
    return [[name], *([number, *row] for number, row in enumerate(rows, 1)), [len(rows) + 1]]


# A few points of ВЛ10, from figures 4.2, 4.28 and 4.43 of the Rules.
BOOK = {
    RATINGS: [
        ["Серия, наименование", "Т10 «Пример»"],
        ["Назначение, род службы", "груз"],
        ["Номинальное напряжение, В", 3000],
        ["Масса, т", 184],
        ["Длина, м", 33],
        ["Конструкционная скорость, км/ч", 100],
        ["Тип тягового двигателя", "ТЛ-2К1"],
        ["Мощность собств. нужд, кВт", 124.8],
    ],
    "Осн. удельн. сопр. движ.": [
        ["Коэффициенты", "B", "C", "D"],
        ["Звеньевой путь, под током wо'", 1.5, 0.01, 0.0003],
        ["на холостом ходу wх", 2.4, 0.011, 0.00035],
    ],
    TRACTION: [
        HEADINGS,
        *block("Огранич.", (0, 62600, 685, 685), (22, 49800, 575, 1150), (22, 49800, 575, 2300),
               (46.7, 46000, 535, 2140), (61.5, 44000, 680, 2720)),
        *block("П", (45, 54000, 610, 2440), (50, 36100, 450, 1800), (100, 6000, 140, 560)),
        *block("П-ОП3", (55, 52300, 725, 2900), (60, 40100, 605, 2420), (100, 11200, 302, 1210), (200, 900, 50, 200)),
    ],
    BRAKING: [
        [each.replace("F", "B") for each in HEADINGS],
        *block("Огранич. рекуп.", (16.2, 40700, 463, 463), (90, 32200, 543, 2172)),
        *block("Макс. рекуп.", (90, 32200, 543, 2172), (100, 22400, 424, 1696)),
    ],
    HEAT: [
        ["Допустимое превышение температуры обмотки, °C", 130],
        ["Тепловая постоянная T, мин", 20],
        ["", 1, 2, 3],
        ["Ток двигателя Iдв, А", 200, 400, 700],
        ["Установившаяся температура tуст, °C", 36.2, 90, 355],
    ],
}  # fmt: skip


def saved(folder, *edits):
    """With each (sheet, row, column, value) put in; rows count from 1, as on the screen."""
    book = openpyxl.Workbook()
    for name, rows in copy.deepcopy(BOOK).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for name, row, column, value in edits:
        book[name].cell(row, column).value = value
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def read(path, **choices):
    findings = Findings()
    return read_workbook(path, Choices(**choices), PTR, findings), findings


def test_a_workbook_becomes_a_locomotive_of_the_library(library, tmp_path):
    outcome = tyaga("import", saved(tmp_path), library.path)
    assert outcome.exit_code == 0 and "marked derived: 46000 kgf at 46.7 km/h" in outcome.stdout
    engine = read_library(library.path).library.locomotives["Т10"]
    # The limit and the top notch cross between 55 and 60 km/h.
    crossing = 55 + (52300 - 46000 + 8.3 * 2000 / 14.8) / (2440 - 2000 / 14.8)
    assert [speed for speed, _ in engine.force_kgf.points] == approx([0, 22, 22, 46.7, crossing, 60, 100], abs=0.01)
    assert (engine.line_current_a(100), engine.motor_current_a(0), engine.auxiliary_kwh_min) == (1210, 685, 2.08)
    assert [(each.position, each.field) for each in engine.notches.values()] == [("П", 0), ("П", 3)]
    assert (engine.motor.winding, engine.motor.insulation, engine.motor.steady_overheat_c(400)) == ("poles", "B", 90)
    assert [engine.electric_brake.force_kgf(speed) for speed in (10, 90, 100)] == [0, 32200, 22400]
    assert engine.own_resistance.jointed.powered_kgf_t == (1.5, 0.01, 0.0003)
    assert engine.derived("force_kgf") == ("design_point",)

    changed = tyaga("import", saved(tmp_path), library.path, "--design-speed-kmh", 22)
    assert changed.exit_code == 2 and "--force" in changed.output
    tyaga("import", saved(tmp_path), library.path, "--design-speed-kmh", 22, "--top-notch", "П", "--force")
    engine = read_library(library.path).library.locomotives["Т10"]
    assert (engine.design_point, engine.derived("force_kgf"), engine.force_kgf(100)) == ((22, 49800), (), 6000)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ((RATINGS, 4, 2, None), 'sheet "Основные параметры", row 4, Масса, т: is missing'),
        ((RATINGS, 3, 2, 1500), "1500 V is neither 3000 nor 25000"),
        ((RATINGS, 6, 2, 900), "top_speed_kmh: should be less than or equal to 400"),
        ((TRACTION, 4, 3, "49,800"), 'row 4, Fк, кгс: "49,800" is text that can be read in two ways'),
        ((TRACTION, 4, 3, "много"), 'row 4, Fк, кгс: "много" is not a number'),
        ((TRACTION, 4, 3, "=A1*2"), "is a formula with no saved value"),
        ((TRACTION, 4, 3, None), "row 4, Fк, кгс: is empty"),
        ((TRACTION, 6, 2, 4.67), "row 6, V, км/ч: 4.67 follows 22"),
        ((TRACTION, 2, 1, "С"), 'has no block "Огранич."'),
        ((TRACTION, 14, 1, "П"), 'row 14: "П" stands twice'),
        ((HEAT, 5, 3, None), "one temperature under each current"),
    ],
)
def test_a_faulty_workbook_is_refused_with_its_cell(library, tmp_path, edit, message):
    outcome = tyaga("import", saved(tmp_path, edit), library.path)
    assert outcome.exit_code == 2 and message in outcome.output
    assert not (library.path / "locomotives").exists()


def test_other_files_are_refused(library):
    for name, message in (("tasks.csv", "is not a workbook"), ("absent.xlsx", "cannot be read")):
        outcome = tyaga("import", library.path / name, library.path)
        assert outcome.exit_code == 2 and message in outcome.output


def test_text_numbers_and_kilonewtons_are_read(tmp_path):
    engine, _ = read(saved(tmp_path, (TRACTION, 6, 2, "46,7"), (TRACTION, 3, 3, "62 600")))
    assert engine == read(saved(tmp_path))[0]
    assert read(saved(tmp_path, (TRACTION, 1, 3, "Fк, кН")))[0].force_kgf(0) == approx(62600 * 1000 / 9.81, rel=1e-4)


def test_on_ac_the_rectified_current_is_not_taken_for_the_active_one(tmp_path):
    assert read(saved(tmp_path, (RATINGS, 3, 2, 25000)))[0].line_current_a is None


@given(
    st.lists(
        st.tuples(
            st.sampled_from(list(BOOK)),
            st.integers(1, 18),
            st.integers(1, 5),
            st.sampled_from([None, 0, -1, 1, 30, 0.001, 1e30, "x", "ОП", "Огранич.", True]),
        ),
        max_size=4,
    )
)
def test_any_cell_gives_a_locomotive_or_a_fault(tmp_path, edits):
    engine, findings = read(saved(tmp_path, *edits))
    assert (engine is None) == bool(findings.faults)


@needs_public
@pytest.mark.parametrize(
    ("file", "series", "notches", "design_point"),
    [
        ("2ES5K", "2ЭС5К", 1, (50.5, 50000)),
        ("2ES6", "2ЭС6", 1, (46.4, 48127)),
        ("CHS7", "ЧС7", 15, (83, 30900)),
        ("ER2-PR", "ЭР2", 3, (46.8, 7600)),
        ("VL80CT", "ВЛ80СТ", 10, (49.5, 50100)),
    ],
)
def test_the_public_workbooks_are_read(file, series, notches, design_point):
    """Each design point is the row of the limit after which the field is weakened."""
    engine, _ = read(PUBLIC / f"{file}.xlsx")
    assert (engine.series, len(engine.notches), engine.design_point) == (series, notches, design_point)
    assert engine.force_kgf.last == engine.top_speed_kmh


@needs_public
def test_the_workbook_of_vl80s_runs_as_the_catalogues():
    figures = []
    for engine in (read(PUBLIC / "VL80CT.xlsx")[0], locomotive("ВЛ80С")):
        of = case(book_section("А-Д"), engine, mass_t=5000, electric_braking=False)
        outcome, _ = run(of)
        assert heating_check(of, outcome).verdict == "pass"
        figures.append([outcome.total.run_min, outcome.total.energy_kwh, outcome.total.peak_overheat_c])
    assert figures[0] == approx(figures[1], rel=0.02)


@needs_public
def test_er2_from_its_motor_agrees_with_its_workbook():
    """The workbook is of one motor car, and the catalogue's train has five."""
    book, built = read(PUBLIC / "ER2-PR.xlsx")[0], locomotive("ЭР2")
    for speed in (0, 45, 65, 70, 80, 100, 130):
        assert built.force_kgf(speed) / 5 == approx(book.force_kgf(speed), rel=0.03)
        assert built.line_current_a(speed) / 5 == approx(book.line_current_a(speed), rel=0.03)
