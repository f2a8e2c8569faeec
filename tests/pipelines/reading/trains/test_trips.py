"""Trips and their dates, in the forms that people keep them."""

import datetime

import numpy as np
import pytest

from tests.libraries import Folder
from tests.pipelines.reading.forms import BOOKS
from tyaga.pipelines.reading.cells.dates import month_first, read_date
from tyaga.pipelines.reading.faults import Findings, LibraryError
from tyaga.pipelines.reading.trains import trips as reader

DAY = datetime.date(2026, 3, 5)
# Made up for the tests.
RUSSIAN = (
    "Выписка из маршрутов\n\n№ поездки;Дата;Участок;Направление;Серия;Масса, т;Расход топлива, л;Плотность, кг/м³;"
    "Расход электроэнергии, кВт·ч;Машинист\n007;05.03.2026;А-Д;туда;2тэ116;3 200;1 000,5;840;;Б-1\n\n"
    "008;31.02.2026;А-Д;обратно;ВЛ10;2900;;;2500,25;\n009;06.03.2026;А-Д;туда;ВЛ10;29;00;;;1;2\n"
)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-05",
        "2026-03-05T14:30:00",
        "2026/3/5",
        "20260305",
        "05.03.2026",
        "5.3.26",
        "05.03.2026 14:30",
        "05-03-2026",
        "05/03/2026",
        "5 марта 2026 г.",
        "5 березня 2026 р.",
        "05-Mar-26",
        "March 5, 2026",
        "05.03.2026г",
        "46086",
    ],
)
def test_a_date_in_any_usual_spelling(text):
    assert read_date(text) == DAY


@pytest.mark.parametrize("text", ["31.02.2026", "5 марта", "03.2026", "вчера", "5.3.226", "-", "99999"])
def test_what_is_no_date(text):
    with pytest.raises(ValueError, match="is not a date"):
        read_date(text)


def test_the_order_of_day_and_month_follows_from_the_column():
    columns = (["3/5/2026", "3/25/2026"], ["5/3/2026", "25/3/2026"], ["5/3/2026"], ["05.03.2026"])
    assert [month_first(each) for each in columns] == [True, False, None, False]
    assert read_date("3/5/2026", is_american=True) == DAY


@pytest.mark.parametrize("bulk_characters", [0, 10**6])
def test_a_large_file_reads_as_a_small_one(tmp_path, monkeypatch, bulk_characters):
    monkeypatch.setattr(reader, "_BULK_CHARACTERS", bulk_characters)
    (tmp_path / "Поездки 2026-03.csv").write_bytes(RUSSIAN.replace("³", "3").encode("cp1251"))
    trips = reader.read_trips(tmp_path, Findings())
    assert [trips[name][0] for name in ("trip", "date", "mass_t", "fuel_l", "density", "crew")] == [
        "007", DAY.toordinal(), 3200, 1000.5, 0.84, "Б-1",
    ]  # fmt: skip
    assert (trips["row"].tolist(), trips["energy_kwh"][1], np.isnan(trips["fuel_kg"]).all()) == (
        [4, 6, 7],
        2500.25,
        True,
    )
    assert [fault[:22] for fault in trips["fault"]] == ["", 'Дата: "31.02.2026" is ', "the row has more cells"]


@pytest.mark.parametrize("form", BOOKS)
def test_a_sheet_of_any_workbook(tmp_path, form):
    rows = [
        ["trip", "date", "section", "direction", "locomotive", "mass", "fuel"],
        [1, 46086, "S", "back", "М62", 900, 50],
    ]
    (tmp_path / f"library.{form}").write_bytes(BOOKS[form]({"Поїздки": rows}))
    trips = reader.read_trips(tmp_path, Findings())
    assert (trips["trip"][0], trips["date"][0], trips["fuel_kg"][0]) == ("1", DAY.toordinal(), 50)


def test_a_table_with_no_consumption_is_refused(tmp_path):
    folder = Folder(
        tmp_path, {"trips.csv": "trip,date,section,direction,locomotive,mass_t\n1,2026-01-01,S,back,М62,900\n"}
    )
    with pytest.raises(LibraryError, match="fuel_kg: the column is missing"):
        reader.read_trips(folder.path, Findings())
