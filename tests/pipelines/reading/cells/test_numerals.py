import pytest

from tests.pipelines.reading.forms import ONE, refusal, section, warnings
from tyaga.pipelines.reading.cells.numerals import read_mark


def profile(length="1500", grade="0", heading="length_m;grade_permille"):
    return {"profile.csv": f"section;{heading}\nS;{length};{grade}\n"}


@pytest.mark.parametrize(
    ("text", "grade"),
    [("+3,4", 3.4), ("−2,8", -2.8), ("– 2.8", -2.8), (",5", 0.5), ("2,125", 2.125), ("4‰", 4), ("—", 0), ("1E1", 10)],
)
def test_grades(text, grade):
    assert section(profile(grade=text)).elements[0].grade_permille == grade


@pytest.mark.parametrize(
    "text", ["1 160", "1\xa0160,0", "1\u2009160", "1\u202f160", "1'160", "1,160.0", "1.160,0", "1,16 км", "1160 м."]
)
def test_lengths(text):
    assert section(profile(length=text)).elements[0].length_m == 1160


@pytest.mark.parametrize(
    "text", ["5..2", "NaN", "inf", "-Infinity", "1 2", "1,2,3", "3-4", "5-", "(5)", "10²", "1_0", "1e999", "5 т", "1/2"]
)
def test_what_is_no_grade(text):
    assert f'profile.csv, row 2, grade_permille: "{text}" ' in refusal(profile(grade=text), ONE)


def test_the_form_of_a_message():
    assert refusal(profile(grade="5..2"), ONE) == 'profile.csv, row 2, grade_permille: "5..2" is not a number'


def test_a_number_that_became_a_date():
    assert "taken it for a date" in refusal(profile(grade="02.июн"), ONE)


@pytest.mark.parametrize(("length", "grade"), [("1,160", "0"), ("1,160", "2.5"), ("1.160", "2,5")])
def test_a_sign_that_may_part_thousands_is_not_guessed(length, grade):
    assert "may mean 1160 or 1.160" in refusal(profile(length, grade), ONE)


def test_the_other_numbers_settle_the_decimal_sign():
    assert section(profile("500,125", "2,5")).elements[0].length_m == 500.125


def test_units_in_headings():
    assert section(profile("1,160", heading="Длина, км;Уклон i, %о")).elements[0].length_m == 1160
    in_per_cent = profile(grade="0,9", heading="Длина;Уклон, %")
    assert section(in_per_cent).elements[0].grade_permille == 9
    assert "is in per cent" in warnings(in_per_cent, ONE)
    assert "is in t, but the column takes m or km" in refusal(profile(heading="Длина, т;Уклон"), ONE)


def test_degrees_and_minutes():
    files = profile(grade="0;12°30'", heading="length_m;grade_permille;Угол")
    assert section(files).elements[0].curve_angle_deg == 12.5


@pytest.mark.parametrize(
    ("text", "offset_m"),
    [
        ("1245 км 3 пк", 200),
        ("1245км3пк", 200),
        ("км 1245 ПК 3+40", 240),
        ("1245-й км, 3 пк 40,5 м", 240.5),
        ("1245 km 10 pk", 900),
        ("1245+240", 240),
        ("1245 км 240 м", 240),
        ("км 1245,24", 240),
        ("ПК 12452+40", 240),
    ],
)
def test_places(text, offset_m):
    mark = read_mark(text)
    assert (mark.km, mark.offset_m) == (1245, offset_m)
