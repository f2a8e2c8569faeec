import io
import zipfile

import pytest

from tests.libraries import SMALL
from tests.pipelines.reading.forms import BOOKS, ONE, ods, read, refusal, warnings, xls, xlsx
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import LibraryError
from tyaga.pipelines.reading.library import read_library

each_book = pytest.mark.parametrize("suffix", BOOKS)
HEADINGS = ["Участок", "Длина", "Уклон"]


def with_profile(suffix, rows, merges=(), **options):
    return {"profile.csv": None, f"book.{suffix}": BOOKS[suffix]({"Профиль": rows}, {"Профиль": merges}, **options)}


@each_book
def test_merged_cells(suffix):
    rows = [
        ["Профиль участка"],
        ["Участок", "Элемент", "", "Кривая"],
        ["", "Длина, км", "Уклон", "Радиус", "Длина"],
        ["S", 1.16, 2.5, 600, 400],
        ["", 0.3, ""],
        ["S", 2, -1],
    ]
    merges = [(0, 0, 0, 4), (1, 0, 2, 0), (1, 1, 1, 2), (1, 3, 1, 4), (3, 0, 4, 0), (3, 2, 4, 2)]
    elements = read(with_profile(suffix, rows, merges), ONE).library.sections["S"].elements
    assert [(each.length_m, each.grade_permille, each.curve_length_m) for each in elements] == [
        (1160, 2.5, 400),
        (300, 2.5, None),
        (2000, -1, None),
    ]
    doubled = refusal(with_profile(suffix, rows, [*merges, (3, 4, 4, 4)]), ONE)
    assert doubled.startswith(f'book.{suffix}, sheet "Профиль", row 5, Кривая Длина: "400" is merged')


@each_book
def test_number_formats_that_change_the_meaning(suffix):
    book = BOOKS[suffix](
        {
            "sections": [["section", "speed_kmh"], [(12, "0000"), 80]],
            "profile": [HEADINGS, ["0012", 1500, 0]],
            "consists": [
                ["Состав", "Вагон", "Масса", "Доля, %"],
                [7.3, "freight-6", 120, (0.75, "0%")],
                [7.3, "freight-8", 160, 25],
            ],
            "tasks": [["task", "section", "locomotive", "consist"], [1, "0012", "ВЛ10", "7.3"]],
        }
    )
    library = read({f"library.{suffix}": book}, {}).library
    assert (list(library.sections), list(library.tasks)) == (["0012"], ["1"])
    assert [group.share for group in library.consists["7.3"].groups] == [0.75, 0.25]


@each_book
def test_a_date_in_place_of_a_grade(suffix):
    assert "taken it for a date" in refusal(with_profile(suffix, [HEADINGS, ["S", 1500, (46175, "dd.mm.yy")]]), ONE)


def test_the_error_of_a_formula_is_not_an_empty_cell():
    rows = [[*HEADINGS, "Радиус"], ["S", 1500, 0]]
    cells = '<table:table-cell table:number-columns-repeated="3"/><table:table-cell table:formula="of:=1/0">'
    for files in (
        with_profile(
            "xlsx", rows, change=lambda book: book.worksheets()[0].write_formula("D2", "=1/0", None, "#DIV/0!")
        ),
        with_profile("xls", rows, change=lambda book: book.get_sheet(0).row(1).set_cell_error(3, "#DIV/0!")),
        with_profile(
            "ods", rows, extra=f"<table:table-row>{cells}<text:p>#DIV/0!</text:p></table:table-cell></table:table-row>"
        ),
    ):
        assert 'Радиус: "#DIV/0!" is the error of a formula' in refusal(files, ONE)


def test_a_formula_is_read_by_its_saved_value():
    def files(value):
        rows = [[*HEADINGS, "Радиус"], ["S", 1500, 0]]
        return with_profile(
            "xlsx", rows, change=lambda book: book.worksheets()[0].write_formula("D2", "=2*300", None, value)
        )

    assert read(files(600), ONE).library.sections["S"].elements[0].curve_radius_m == 600
    assert "a formula with no saved value" in refusal(files(""), ONE)


def test_an_ods_formula_that_gives_empty_text_is_an_empty_cell():
    def files(content):
        cells = f'<table:table-cell/><table:table-cell table:formula="of:=D1">{content}</table:table-cell>'
        return with_profile("ods", [HEADINGS, ["S", 1500, 0]], extra=f"<table:table-row>{cells}</table:table-row>")

    assert len(read(files("<text:p/>"), ONE).library.sections["S"].elements) == 1
    assert "a formula with no saved value" in refusal(files(""), ONE)


def per_section():
    hill = [[1500, 0, "A"], [2000, -3], [9000, 9], [1500, 0, "B"], [3000, -6], [1500, 0, "C"]]
    flat = [[2000, 0, "X"], [4000, 1], [2000, 0, "Y"]]
    headings = ["Длина", "Уклон", "Станция"]
    return {
        "sections.csv": None,
        "profile.csv": None,
        "hill.xlsx": xlsx({"Профиль": [headings, *hill], "Участок": [["Скорость", "Длина путей"], [80, 1050]]}),
        "any name.xls": xls(
            {"Профіль": [headings, *flat], "Дільниця": [["section", "speed", "siding"], ["flat", 70, 850]]}
        ),
    }


def test_a_workbook_per_section():
    assert read(per_section()).library == read({}).library


def test_a_folder_or_a_sheet_per_section():
    rows = [["length_m", "grade_permille"], [1500, 0], [2000, -3.5], [1500, 9]]
    text = "length_m,grade_permille\n1500,0\n2000,-3.5\n1500,9\n"
    for files in ({"S/profile.csv": text}, {"profile.ods": ods({"S": rows, "Лист2": []})}):
        assert read({"profile.csv": None, **files}, ONE).library == read({}, ONE).library


@pytest.mark.parametrize(
    "hill",
    [b"PK\x03\x04 cut short", xlsx({"Участок": [["speed"], [80]], "profile": [["length"], [5]]})],
    ids=["damaged", "no grades"],
)
def test_a_spoilt_workbook_sets_aside_its_section_alone(hill):
    library = read({**per_section(), "hill.xlsx": hill}, keep_going=True).library
    assert (list(library.tasks), {each.task for each in library.refusals}) == (["T3"], {"T1", "T2"})


def test_a_damaged_workbook_of_no_section_stops_everything():
    assert "cannot be read as a workbook" in refusal({"more.xlsx": b"PK\x03\x04 cut short"}, keep_going=True)


@each_book
def test_a_workbook_cut_anywhere_is_refused(suffix):
    files = with_profile(suffix, [HEADINGS, ["S", 1500, 0]])
    whole = files[f"book.{suffix}"]
    for size in range(0, len(whole) // 2, len(whole) // 16):
        assert refusal({**files, f"book.{suffix}": whole[:size]}, ONE).startswith(f"book.{suffix}")


def test_litter_is_passed_over_and_the_rest_is_named():
    litter = dict.fromkeys(["~$book.xlsx", ".~lock.book.ods#", ".old/profile.csv", "Thumbs.db", "README.md"], "x")
    book = xlsx(
        {"limits": [["section"]], "Расчёт мостов": [[1]], "curves": []},
        change=lambda book: (book.worksheets()[1].activate(), book.worksheets()[0].hide()),
    )
    found = read({**litter, "profile (копия).csv": "x", "scan.pdf": "x", "book.xlsx": book}).warnings
    assert sorted(each.place.file for each in found) == [
        'book.xlsx, sheet "limits"',
        'book.xlsx, sheet "Расчёт мостов"',
        "profile (копия).csv",
        "scan.pdf",
    ]


def test_a_misspelt_table_is_refused():
    assert 'did you mean "limits"' in refusal({"limts.csv": "section,from_m,to_m,speed_kmh\nhill,0,500,25\n"})


def test_a_link_that_leads_round_or_nowhere(library):
    (library.path / "round").symlink_to(library.path)
    (library.path / "limits.csv").symlink_to(library.path / "gone")
    assert [str(each) for each in read_library(library.path).warnings] == [
        "limits.csv: is not used: it leads to no file"
    ]


def test_a_stray_cell_far_away_is_refused_before_it_takes_memory():
    files = with_profile("xlsx", [HEADINGS], change=lambda book: book.worksheets()[0].write(1_048_575, 16_383, 1))
    assert "more than 256 columns" in refusal(files, ONE)


def test_a_small_ods_file_cannot_repeat_a_row_without_end():
    cell = '<table:table-cell office:value-type="float" office:value="1"/>'
    extra = f'<table:table-row table:number-rows-repeated="2000000000">{cell}</table:table-row>'
    assert "more than 1048576 rows" in refusal(with_profile("ods", [HEADINGS], extra=extra), ONE)


def test_a_workbook_with_entities():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("content.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>')
    assert "declares a document type" in refusal({"book.ods": content.getvalue()})


def test_a_file_past_the_limit_is_not_opened(library):
    with (library.path / "profile.csv").open("r+b") as file:
        file.truncate(size_limits.FILE_BYTES + 2**20)
    with pytest.raises(LibraryError, match=r"has 65\.0 MB, and the limit is 64 MB"):
        read_library(library.path)


@pytest.mark.parametrize(
    ("ceiling", "value", "files", "cause"),
    [
        ("UNPACKED_BYTES", 1000, {"book.xlsx": xlsx({"limits": []})}, "unpacks to"),
        ("ROWS", 5, {}, "more than 5 rows"),
        ("FILES", 3, {}, "more than 3 files"),
        ("SECTION_ELEMENTS", 5, {}, "more than 5 elements"),
        ("SECTION_M", 10_000, {}, "the limit is 10 km"),
        ("FOLDER_DEPTH", 2, {"a/b/c/limits.csv": ""}, "more than 2 folders deep"),
        ("CELL_CHARACTERS", 10, {}, "longer than 10 characters"),
    ],
)
def test_the_other_limits(monkeypatch, ceiling, value, files, cause):
    monkeypatch.setattr(size_limits, ceiling, value)
    assert cause in refusal(files)


def test_many_faults_of_one_section_are_counted():
    message = refusal({"profile.csv": SMALL["profile.csv"] + "flat,x,0,\n" * 1000})
    assert len(message.splitlines()) == 26
    assert message.endswith('975 more faults follow in section "flat"')


def test_an_empty_sheet_is_no_table():
    assert warnings({"book.xlsx": xlsx({"limits": []})}) == ""
