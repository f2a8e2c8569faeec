"""Whatever is saved, in whatever form, loads to the same values; and nothing at all crashes the readers."""

import contextlib
import tempfile
from pathlib import Path

from hypothesis import given
from hypothesis import strategies as st

from tests.libraries import SMALL
from tests.pipelines.reading.forms import BOOKS, ONE, csv_bytes, read
from tyaga.engine.track.chainage import kilometre_and_picket
from tyaga.pipelines.exporting.library import export_library
from tyaga.pipelines.reading.faults import LibraryError
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.reading.rows import ROW_TYPES

HEADINGS = {
    "section": ["section", "УЧАСТОК", "Дільниця"],
    "length": ["length_m", "Длина элемента, м", "Довжина (м)"],
    "grade": ["Grade", "уклон", "Ухил"],
    "station": ["station", "Станция", "Станція"],
}
elements = st.lists(st.tuples(st.integers(1000, 99_999), st.integers(-400, 400)), min_size=2, max_size=8)
# A leading apostrophe is a spreadsheet's mark, and no part of a name.
names = st.text("АБвгд019 ,;\"'=+-@.", min_size=1, max_size=6).map(
    lambda text: " ".join(f"{text}ж".lstrip("' ").split())
)


def exported(library):
    with tempfile.TemporaryDirectory() as folder:
        export_library(library, Path(folder) / "copy")
        return read_library(Path(folder) / "copy").library


@given(elements, st.data())
def test_a_profile_in_any_form(tenths, data):
    form = data.draw(st.sampled_from([*BOOKS, "utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866"]))
    language = data.draw(st.integers(0, 1 if form == "cp866" else 2))
    order, sign = data.draw(st.permutations(list(HEADINGS))), data.draw(st.sampled_from(",."))
    as_text = form not in BOOKS or data.draw(st.booleans())

    def number(value):
        return f"{value / 10:+,.1f}".replace(",", "\xa0").replace(".", sign) if as_text else value / 10

    stations = {0: "Южная", len(tenths) - 1: "Северная, парк 2"}
    cells = [
        {"section": "S", "length": number(length), "grade": number(grade), "station": stations.get(index, "-")}
        for index, (length, grade) in enumerate(tenths)
    ]
    rows = [
        *[["Продольный профиль главного пути"], []] * data.draw(st.booleans()),
        [HEADINGS[key][language] for key in order],
        *[[1, 2, 3, 4]] * data.draw(st.booleans()),
        *([row[key] for key in order] for row in cells),
        *[[], [{"section": "Итого"}.get(key, "") for key in order]] * data.draw(st.booleans()),
    ]
    if form in BOOKS:
        files = {"profile.csv": None, f"book.{form}": BOOKS[form]({"Профиль": rows})}
    else:
        files = {"profile.csv": csv_bytes(rows, data.draw(st.sampled_from(",;\t")), form)}
    section = read(files, ONE).library.sections["S"]
    assert [(each.length_m, each.grade_permille) for each in section.elements] == [(a / 10, b / 10) for a, b in tenths]
    assert [each.station for each in section.stations] == list(stations.values())


@given(
    st.lists(st.tuples(st.floats(100, 5000), st.floats(-40, 40)), min_size=3, max_size=6),
    st.lists(names, min_size=3, max_size=3, unique_by=lambda name: name.casefold().replace(" ", "").replace(",", ".")),
    st.lists(st.integers(1, 100), min_size=1, max_size=4),
    names,
)
def test_export_gives_the_same_bits(profile, stations, weights, code):
    stops = ", ".join('"{}"'.format(name.replace('"', '""')) for name in stations[:2])
    files = {
        "sections.csv": [["section", "speed_kmh", "name"], [code, 80, stations[0]]],
        "profile.csv": [
            ["section", "length_m", "grade_permille", "station"],
            *([code, *each, name] for each, name in zip(profile, [*stations, "", "", ""], strict=False)),
        ],
        "limits.csv": [["section", "from_m", "to_m", "speed_kmh", "direction"], [code, 0.125, 200, 40, "back"]],
        "consists.csv": [
            ["consist", "wagon", "gross_t", "share", "brake_ratio"],
            *([code, "freight-6", 100.125, round(weight / sum(weights), 3), 0.33] for weight in weights),
        ],
        "tasks.csv": [["task", "section", "locomotive", "consist", "stops"], [code, code, "ВЛ10", code, stops]],
    }
    library = read({name: csv_bytes(rows) for name, rows in files.items()}, {}).library
    assert next(iter(library.tasks.values())).stops and exported(library) == library


counts = st.tuples(st.integers(0, 9), st.sampled_from([0, 0, 37.5]), st.sampled_from(["rising", "falling"]))


@given(
    counts,
    st.dictionaries(st.sampled_from([200, 800, 1000, 2062.5, 4000, 5000]), counts, max_size=3),
    st.dictionaries(st.integers(96, 104), st.sampled_from([950, 1000.5, 1130]), max_size=3),
    st.integers(0, 5000),
)
def test_a_chainage_is_exported_and_names_the_place_that_it_finds(start, breaks, irregular, position_m):
    rows = [
        [f"{100 * (index + 1)} км {picket + 1} пк + {plus}", at_m, count, ""]
        for index, (at_m, (picket, plus, count)) in enumerate([(0, start), *sorted(breaks.items())])
    ]
    files = {
        "S/chainage.csv": csv_bytes(
            [["mark", "position", "count", "length"], *rows, *([km, "", "", size] for km, size in irregular.items())]
        )
    }
    library = read(files, ONE).library
    assert exported(library) == library

    km, picket = kilometre_and_picket(library.sections["S"], position_m)
    limits = f"section,from,to,speed\nS,{km} км {picket} пк,{km} км {picket} пк,40"
    try:
        found_m = read({**files, "limits.csv": limits}, ONE).library.sections["S"].limits[0].to_m
    except LibraryError:
        # Only a picket that an end or a break cuts may begin off the section.
        assert min(abs(position_m - each) for each in (0, 5000, *breaks)) <= 100
    else:
        assert abs(found_m - position_m) <= 100


def test_a_library_with_refusals_exports_its_sound_tasks():
    library = read({"profile.csv": SMALL["profile.csv"].replace("9000", "x")}, keep_going=True).library
    copy = exported(library)
    assert library.refusals
    assert (copy.tasks, copy.sections, copy.refusals) == (library.tasks, library.sections, ())


ODD = '||-|0|1|100|700|1500|-3|0,5|1e308|nan|S|A|loaded|falling|Итого|5 км 1 пк|6 км 11 пк|4 км|пк 3|7+100|ВЛ10|"|%|км'
odd_cells = st.sampled_from(ODD.split("|"))


@given(st.data(), st.booleans())
def test_no_table_crashes_the_readers(data, keep_going):
    files = {"sections.csv": f"section,speed,start\nS,80,{data.draw(st.sampled_from(['', '5 км 1 пк']))}"}
    kind = data.draw(st.sampled_from(list(ROW_TYPES.values())))
    extra = data.draw(st.lists(st.sampled_from(list(kind.columns)[3:] or ["#"]), unique=True, max_size=3))
    columns = [*list(kind.columns)[:3], *extra]
    rows = data.draw(st.lists(st.lists(odd_cells, min_size=len(columns) - 1, max_size=len(columns)), max_size=3))
    files[f"{kind.table}.csv"] = csv_bytes([columns, *(["S", *row] for row in rows)], ";")
    with contextlib.suppress(LibraryError):
        library = read(files, ONE, keep_going=keep_going).library
        for task in library.tasks.values():
            assert library.case(task.task, "forward").section.elements
