import pytest

from tests.pipelines.reading.forms import ONE, read, refusal, section, warnings
from tyaga.engine.track.chainage import kilometre_and_picket


def files(start="1245 км 3 пк", count="", chainage=(), place="0"):
    """A section of 5000 m with a limit that ends at the place."""
    return {
        "sections.csv": f"section;speed_kmh;start;count\nS;80;{start};{count}\n",
        "limits.csv": f"section;from;to;speed\nS;0;{place};40\n",
        "S/chainage.csv": "\n".join(("mark;position;count;length", *chainage)),
    }


@pytest.mark.parametrize(
    ("count", "chainage", "km", "picket", "position_m"),
    [
        ("", (), 1245, 3, 0),
        ("", (), 1246, 1, 800),
        ("", (), 1250, 3, 5000),
        ("убывает", (), 1245, 1, 200),
        ("убывает", (), 1244, 10, 300),
        ("убывает", (), 1240, 3, 5000),
        ("", ("1246;;;870",), 1247, 2, 800 + 870 + 100),
        ("", ("1246;;;1130",), 1246, 12, 800 + 1100),
        ("убывает", ("1244;;;870",), 1243, 10, 200 + 870 + 100),
        ("", ("1300 км 6 пк;1246 км 5 пк;;",), 1301, 1, 1200 + 500),
        ("", ("12 км 1 пк;2000;falling;",), 11, 8, 2300),
    ],
)
def test_a_place_is_found_and_named_back(count, chainage, km, picket, position_m):
    found = section(files(count=count, chainage=chainage, place=f"{km} км {picket} пк"))
    assert found.limits[0].to_m == position_m
    assert kilometre_and_picket(found, position_m) == (km, picket)


@pytest.mark.parametrize(("count", "end"), [("rising", (15, 1)), ("falling", (5, 1))])
def test_a_section_from_post_to_post(count, end):
    found = section(files("10 км 1 пк", count))
    assert [kilometre_and_picket(found, each) for each in (0, 5000)] == [(10, 1), end]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (
            files(place="1251 км 1 пк"),
            "1251 км 1 пк is off the section, whose profile runs from 1245 км 3 пк to 1250 км 3 пк",
        ),
        (files(place="1245 км 1 пк"), "is off the section"),
        (files(place="1246 км 11 пк"), "kilometre 1246 is 1000 m long"),
        (files(place="1246 км 0 пк"), "count from 1"),
        (files(place="1246 км 10 пк", chainage=["1246;;;870"]), "kilometre 1246 is 870 m long"),
        (files(place="1260 км 1 пк", chainage=["1300 км 1 пк;2000;;"]), "falls in a break"),
        (files(place="1246 км 5 пк", chainage=["1246 км 1 пк;2000;;"]), "twice, 1200 m and 2400 m"),
        (files(chainage=["1300;3000;;", "1400;2000;;"]), "breaks are listed in order"),
        (files(chainage=["1300;6000;;"]), "1000 m past the end"),
        (files(chainage=["1246;;;870", "1246;;;900"]), "listed once"),
        (files(start="", place="1246 км 1 пк"), "give the section's start"),
        (files(start="", chainage=["1246;;;870"]), "nothing to count from"),
        (files(start="3 км 1 пк", count="falling"), "falls below kilometre 0"),
    ],
)
def test_faults(given, cause):
    assert cause in refusal(given, ONE)


def test_kilometres_are_a_distance_where_there_is_no_chainage():
    assert section(files(start="", place="1,25 км")).limits[0].to_m == 1250


def test_two_notations_in_one_section_draw_a_warning():
    assert "both with pickets and without" in warnings(files(place="1246+250"), ONE)


def test_a_limit_may_be_written_against_a_falling_chainage():
    given = {**files(count="falling"), "limits.csv": "section;from;to;speed\nS;1243 км 1 пк;1244 км 1 пк;40\n"}
    (limit,) = read(given, ONE).library.sections["S"].limits
    assert (limit.from_m, limit.to_m) == (1200, 2200)
