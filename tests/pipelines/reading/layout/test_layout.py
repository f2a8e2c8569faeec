import pytest

from tests.libraries import SMALL
from tests.pipelines.reading.forms import ONE, read, refusal, section, warnings

RUSSIAN = {
    "01 Участки.csv": "Скорость, км/ч;Шифр участка;Длина приёмо-отправочных путей, м\n80;hill;1 050\n70;flat;850\n",
    "данные/ПРОФИЛЬ.CSV": (
        "Продольный профиль;;;\nУчасток:;hill;;\n;;;\nУчасток;Длина;Уклон;Станция\n;км;‰;\n1;2;3;4\n"
        "HILL;1,5;–;A\n;2;−3;-\n;9;+9;\n\n;1,5;0;B\n;3;-6;\n;1,5;0;C\nИтого;18,5;;\n"
        "Участок;Длина;Уклон;Станция\nflat;2;0;X\n;4;1;\n;2;0;Y\nВсего:;26,5;;\n\nСоставил;Иванов\n"
    ),
    "Склади.txt": "Склад\tТип вагона\tМаса брутто, кг\tКолодки\nloaded\t4-вісний роликовий\t80 000\tЧавунні\n",
    "Задания.csv": (
        "sep=;\nЗадание;Участок;Серия;Состав;Направление;Масса состава, кН\n"
        "T1;hill;2te116;loaded;Туда;\nT2;hill;вл-80т;LOADED;туда и обратно;норма\nT3;flat;ВЛ10;loaded;вперед;29430\n"
    ),
}


def test_a_library_as_an_engineer_keeps_it():
    reading = read(RUSSIAN, {})
    assert reading.library == read({}).library
    assert [(each.place.row, each.cause) for each in reading.warnings] == [
        (6, "is taken for the numbers of the columns, and is not used"),
        (21, "is taken for a remark, and is not used"),
    ]


def test_messages_use_the_users_own_heading_and_row():
    files = {**RUSSIAN, "данные/ПРОФИЛЬ.CSV": RUSSIAN["данные/ПРОФИЛЬ.CSV"].replace("+9", "9б")}
    assert refusal(files, {}) == 'данные/ПРОФИЛЬ.CSV, row 9, Уклон ‰: "9б" is not a number'


def test_a_heading_over_two_columns():
    text = "Участок;Элемент;;Кривая;\n;длина, м;уклон;радиус R, м;длина, м\nS;1500;2;600;400\nS;900;0;0;0\n"
    curved, straight = section({"profile.csv": text}).elements
    assert (curved.length_m, curved.curve_radius_m, curved.curve_length_m) == (1500, 600, 400)
    assert (straight.curve_radius_m, straight.curve_length_m) == (None, None)


def test_a_row_of_units_under_names_that_have_them():
    text = "section,length_m,grade_permille\n,{},‰\nS,1500,2\n"
    assert section({"profile.csv": text.format("m")}).elements[0].length_m == 1500
    assert '"km" is not a number' in refusal({"profile.csv": text.format("km")}, ONE)


def test_a_total_that_is_not_the_sum():
    assert "the rows add up to 5000 m" in warnings({"profile.csv": ONE["profile.csv"] + "Total,5700,\n"}, ONE)


def test_a_task_may_be_called_total():
    assert list(read({"tasks.csv": ONE["tasks.csv"].replace("T,", "Total,")}, ONE).library.tasks) == ["Total"]


def test_a_forgotten_section_is_not_filled_in():
    files = {"profile.csv": SMALL["profile.csv"].replace("flat,2000,0,X", ",2000,0,X")}
    assert "row 8, section: is empty" in refusal(files)


def test_an_unquoted_decimal_comma_does_not_become_a_station():
    files = {"profile.csv": SMALL["profile.csv"].replace("hill,2000,-3,", "hill,2000,-3,5,")}
    assert "row 3: has more cells than there are headings" in refusal(files)


def test_quotes():
    assert section({"sections.csv": 'section, name, speed_kmh\nS, "a, b" , 80\n'}).name == "a, b"
    assert "in row 2 a quote is not closed" in refusal({"sections.csv": 'section,speed_kmh\n"S,80\nR,70\n'}, ONE)


@pytest.mark.parametrize("heading", ["sidng_m", "siding_ft", "sidinq", "Полезная длинна, м"])
def test_a_misspelt_optional_column_is_refused(heading):
    assert 'did you mean "siding_m"' in refusal({"sections.csv": f"section;speed_kmh;{heading}\nS;80;850\n"}, ONE)


def test_a_heading_without_its_unit_is_read():
    library = read(
        {name: SMALL[name].replace("siding_m", "siding").replace("mass_t", "mass") for name in SMALL}
    ).library
    assert (library.sections["flat"].siding_m, library.tasks["T3"].mass_t) == (850, 3000)


def test_other_columns_are_named_in_a_warning():
    text = "Номер элемента;Участок;Длина;Уклон;Длина прямой;#длина;Примечание\n1;S;1500;0;900;5;мост\n"
    found = read({"profile.csv": text}, ONE).warnings
    assert [each.place.column for each in found] == ["Номер элемента", "Длина прямой", "Примечание"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("section,length_m,Длина,grade\nS,1500,1500,0\n", 'stands twice, as "length_m" and "Длина"'),
        ("section,length_m\nS,1500\n", "grade_permille: the column is missing"),
        ("S,1500,0\n", "the column is missing"),
        ("1500|0\n", "has no headings"),
    ],
)
def test_faults_of_headings(text, cause):
    assert cause in refusal({"profile.csv": text}, ONE)
