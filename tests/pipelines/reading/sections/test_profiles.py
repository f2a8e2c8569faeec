import pytest

from tests.pipelines.reading.forms import ONE, refusal, section, warnings


def profile(*lines):
    """In the section's own folder, so with no section column."""
    return {"profile.csv": None, "S/profile.csv": "\n".join(lines)}


def shape(files):
    return [(each.length_m, each.grade_permille) for each in section(files).elements]


# By formula 85, −3.5‰ over 2000 m is 7 m down, and 9‰ over 1500 m is 13.5 m up.
@pytest.mark.parametrize(
    "lines",
    [
        ("Начало;Конец;Уклон", "0;1500;0", "1500;3500;-3,5", "3500;5000;9"),
        ("Начало, км;Длина;Уклон", "0;1500;0", "1,5;2000;-3,5", "3,5;1500;9"),
        ("Конец;Уклон", "1500;0", "3500;-3,5", "5000;9"),
        ("Место;Уклон", "0;0", "1500;-3,5", "3500;9", "5000;"),
        ("Место;Отметка", "0;120,1", "1500;120,1", "3500;113,1", "5000;126,6"),
        ("Длина;Отметка", "1500;120,1", "2000;120,1", "1500;113,1", ";126,6"),
        ("Длина;Отметка", "-;120,1", "1500;120,1", "2000;113,1", "1500;126,6"),
        ("Место;Длина;Отметка", "0;;120,1", "1500;1500;120,1", "3500;2000;113,1", "5000;1500;126,6"),
        ("Длина;Отметка начала;Отметка конца", "1500;120,1;120,1", "2000;120,1;113,1", "1500;;126,6"),
        ("Место;Отметка", "1245 км 3 пк;120,1", "1246 км 8 пк;120,1", "1248 км 8 пк;113,1", "1250 км 3 пк;126,6"),
        ("Место;Отметка", "1250 км 3 пк;120,1", "1248 км 8 пк;120,1", "1246 км 8 пк;113,1", "1245 км 3 пк;126,6"),
        ("Начало;;Конец;;Уклон", "км;пк;км;пк;", "9;3;10;8;0", "10;8;12;8;-3,5", "12;8;14;3;9"),
        ("ПК;+;Отметка", "0;40;120,1", "15;40;120,1", "35;40;113,1", "50;40;126,6"),
    ],
)
def test_each_form_gives_the_same_elements(lines):
    assert shape(profile(*lines)) == [(1500, 0), (2000, -3.5), (1500, 9)]
    assert warnings(profile(*lines), ONE) == ""


@pytest.mark.parametrize(
    ("rows", "axis_m"),
    [(("7;9;1", ";10;2", "8;1;3", ";2;4"), 200), (("8;2;1", "8;1;2", "7;10;3", "7;9;4"), 200)],
    ids=["rising", "falling"],
)
def test_by_picket(rows, axis_m):
    """The post of km 8 is two pickets from either end."""
    files = {**profile("км;пк;Уклон", *rows), "stations.csv": "section;station;position\nS;A;0\nS;B;8 км 1 пк\n"}
    assert shape(files) == [(100, 1), (100, 2), (100, 3), (100, 4)]
    assert section(files).stations[1].position_m == axis_m


def test_a_station_stands_at_a_point_or_in_the_middle_of_an_element():
    points = profile("Место;Отметка;Станция", "0;5;A", "1000;6;B", "3000;7;C")
    assert [each.position_m for each in section(points).stations] == [0, 1000, 3000]
    elements = profile("Место;Уклон;Станция", "0;5;A", "1000;6;B", "3000;;")
    assert [each.position_m for each in section(elements).stations] == [500, 2000]


def test_a_picket_beside_a_length_only_labels_the_element():
    assert shape(profile("Начало;Длина;Уклон", "5 км 1 пк;1160;0", "6 км 2 пк;300;2")) == [(1160, 0), (300, 2)]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (("length;grade", "0;1"), 'row 2, length: "0" should be greater than 0'),
        (("length;grade", "-500;1"), "should be greater than 0"),
        (("length;grade", "500;1", ";0"), "row 3, length: is empty"),
        (("length;grade", "500;1", "500;"), "row 3, grade: is empty"),
        (("length;grade", "1,5;1", "2,5;0"), "if these are kilometres"),
        (("from;to;grade", "0;1000;0", "1100;2000;1"), "row 3, from: the element leaves a gap of 100 m"),
        (("from;to;grade", "0;1000;0", "950;2000;1"), "row 3, from: the element overlaps by 50 m"),
        (("from;to;grade", "1 км 1 пк;1 км 9 пк;0", "1 км 10 пк;3 км 1 пк;1"), "listed in the chainage table"),
        (("from;to;length;grade", "0;1000;900;0"), "is 900 m, but the element's ends are 1000 m apart"),
        (("from;to;grade", "12000;13000;0"), "begins 12000 m from the section's start"),
        (("from;grade", "0;1", "700;2", "1500;0"), "end the profile with a row that has a place and no grade"),
        (("from;elevation", "0;1", "700;2", "600;3"), "the rows must be in order"),
        (("length;elevation", "500;100", "500;101"), "elevations of both ends"),
        (("length;elevation", "500;100", ";1010"), "the elevations give a grade of 1820‰"),
        (("length;elevation;end elevation", "500;100;101", "500;102;103"), "the element above ends at 101 m"),
        (("length;grade;radius;curve length", "500;0;600;700"), "longer than its element"),
        (("length;grade;radius;curve length", "500;0;600;0"), "curve length: should be greater than 0"),
        (("length;grade;curve length", "500;0;200"), "needs a radius or an angle"),
    ],
)
def test_faults(lines, cause):
    assert cause in refusal(profile(*lines), ONE)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (("length;grade", "1500;0,009"), "a rise of 9 m in 1 km is written as 9"),
        (("пк;grade", "0;1", "1;1", "2;2", "4;2"), "row 5, пк: is 200 m past the picket above"),
        (("length;grade", "1500;90"), "90 ‰ is unusual here"),
        (("length;grade;elevation", "1000;5;100", ";;95"), "the elevations give -5.0‰"),
    ],
)
def test_warnings(lines, cause):
    assert cause in warnings(profile(*lines), ONE)
