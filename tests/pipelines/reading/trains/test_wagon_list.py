import openpyxl
import pytest

from tests.cases import PTR
from tyaga.engine.braking.wagons import Wagons
from tyaga.pipelines.reading.faults import LibraryError
from tyaga.pipelines.reading.rows import ROW_TYPES
from tyaga.pipelines.reading.trains.wagon_list import read_wagon_list

RUSSIAN = [
    ["№ вагона", "Род вагона", "Тара, т", "Масса груза, т", "Колодки", "Режим", "Тормоз", "Ручных осей"],
    [52345671, "", 22.5, 65, "К", "средний", "вкл", 4],
    ["02345672", "рефрижератор", 39, 0, "чугунные", "", "выкл.", ""],
]
EXPECTED = [
    Wagons("freight-4-roller", 87.5, tare_t=22.5, shoes="composite", mode="medium", hand_axles=4, number="52345671"),
    Wagons("reefer", 39, tare_t=39, braked=False, number="02345672"),
]


def test_windows_csv_in_russian(tmp_path):
    lines = ["Натурный лист", *(";".join(str(cell).replace(".5", ",5") for cell in row) for row in RUSSIAN)]
    (tmp_path / "поезд.csv").write_bytes("\r\n".join(lines).encode("cp1251"))
    assert read_wagon_list(tmp_path / "поезд.csv", "iron", PTR)[0] == EXPECTED
    assert "wagon list" not in ROW_TYPES


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [*RUSSIAN, ["Итого", "", 61.5, 65]]:
        book.active.append(row)
    book.save(tmp_path / "train.xlsx")
    assert read_wagon_list(tmp_path / "train.xlsx", "iron", PTR) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("number,gross_t\n1,80\n1,80\n", "row 3, number: wagon 1 already stands in row 2"),
        ("gross_t,brake\n80,maybe\n", "row 2, brake"),
        ("gross_t,brake\n80,-\n", "a dash may mean either"),
        ("gross_t,tare_t,load_t\n80,22,68\n", "does not agree"),
        ("number,tare_t\n1,22\n", "give gross_t"),
        ("gross_t,wagon\n80,hoper\n", 'did you mean "hopper"'),
        ("gross_t,wagon,mode\n80,hopper,medium\n", "no medium mode"),
        ("gross_t,count\n80,2.5\n", "whole number"),
        ("gross_t,count\n800,10\n", "on an axle"),
        ("gross_t,hand_axles\n80,5\n", "more than one wagon has"),
        ("gross_t,brakes\n80,off\n", 'did you mean "brake"'),
        ("gross_t,brake\n", "has no wagons"),
    ],
)
def test_faults_name_their_place(tmp_path, text, message):
    (tmp_path / "train.csv").write_text(text, "utf-8")
    with pytest.raises(LibraryError, match=message):
        read_wagon_list(tmp_path / "train.csv", "iron", PTR)
