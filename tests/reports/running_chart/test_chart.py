"""The running chart, measured as one would with a ruler, on a made-up run whose figures are known."""

import io
import re
from itertools import pairwise
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from tyaga.engine import kernel
from tyaga.engine.cases.task import Library, Task
from tyaga.engine.simulation.heating import HeatingCheck
from tyaga.engine.simulation.trace import _FIELDS
from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.engine.track.profile import actual_profile
from tyaga.engine.track.section import Element, Kilometre, Section, Station
from tyaga.models.schema.looks import Look
from tyaga.reports.printing.fonts import text_width
from tyaga.reports.printing.look import looking
from tyaga.reports.running_chart.chart import running_charts
from tyaga.reports.running_chart.paper import paper_scale
from tyaga.reports.running_chart.scene import line, thinned


def charts(length_km, names=("A", "B"), direction="forward", lang="en", series="ВЛ10", derived=(), **extras):
    """60 km/h under a limit of 80, at 400 A; the first half in traction and the second coasting."""
    places_m = np.linspace(0, length_km * 1000, len(names))
    section = Section(
        section="S",
        speed_kmh=80,
        elements=[
            Element(length_m=length_km * 250, grade_permille=4.5, curve_radius_m=700, curve_length_m=700),
            Element(length_m=length_km * 750, grade_permille=-2),
        ],
        stations=[Station(station=name, position_m=at) for name, at in zip(names, places_m, strict=True)],
        **extras,
    )
    edition, task = builtin_edition(), Task(task="T", section="S", locomotive=series, consist="")
    case = Library({"S": section}, {}, builtin_locomotives(), {"T": task}, edition).case("T", direction)
    trace = np.zeros(length_km * 10 + 1, _FIELDS)
    along_m = np.arange(len(trace)) * 100.0
    trace["position_m"] = along_m if direction == "forward" else along_m[::-1]
    trace["time_min"], trace["speed_kmh"], trace["limit_kmh"] = along_m / 1000, 60, 80
    trace["current_a"], trace["overheat_c"] = 400, 100
    trace["mode"] = np.where(along_m <= length_km * 500, kernel.FULL_POWER, kernel.COASTING)
    packed = io.BytesIO()
    np.save(packed, trace)
    heating = HeatingCheck(limit_c=130, derived=derived)
    result = SimpleNamespace(case=case, profile=actual_profile(section, direction, edition), heating=heating)
    with looking(Look(lang=lang)):
        return [ElementTree.fromstring(each) for each in running_charts(result, packed.getvalue())]


def drawn(page, pen):
    """The lines of a pen in the chart itself, in millimetres."""
    steps = page.find(f"path[@class='{pen}']").get("d")
    return [np.array(re.findall(r"(-?\d+) (-?\d+)", each), float) / 100 for each in steps.split("M")[1:]]


def texts(page):
    return [each.text for each in page.iter("text")]


def test_a_ruler_reads_the_run_off_the_chart():
    (page,) = charts(24)
    (speed,), (limit, _overheat_limit), (mode,) = (drawn(page, pen) for pen in ("speed", "limit", "pulling"))
    zero_mm = drawn(page, "axis")[0][0, 1]
    # 10 mm to the kilometre, and to 20 km/h and to 2 min.
    assert {"scale: 1 km is 10 mm", "v, km/h", "t, min", "120", "12"} <= set(texts(page))
    assert speed.tolist() == [[0, zero_mm - 30], [240, zero_mm - 30]]
    assert set(zero_mm - limit[:, 1]) == {40}
    assert [tooth[-1].tolist() for tooth in drawn(page, "time")] == [
        [100, zero_mm - 50],
        [200, zero_mm - 50],
        [240, zero_mm - 20],
    ]
    assert (mode[:, 0].min(), mode[:, 0].max()) == (0, 120)
    # Formula 42 adds 700/700 ‰ over 700 of the 6000 m.
    assert {"4.6", "6000", "−2.0", "18,000", "700", "10′", "20′"} <= set(texts(page))


def test_going_back_the_train_still_runs_from_left_to_right():
    (page,) = charts(
        24,
        direction="back",
        lang="uk",
        chainage=[Kilometre(from_m=km * 1000, km=700 + km, offset_m=0) for km in range(24)],
    )
    places = {each.text: float(each.get("x", 0)) / 100 for each in page.iter("text")}
    assert places["B"] < places["2,0"] < places["−4,4"] < places["A"]
    assert places["720"] + text_width("720", 2.2) / 2 == approx(40, abs=0.02)
    assert "v, км/год" in places


def test_a_long_section_continues_at_one_scale_with_every_station_named_once():
    names = [f"Ока {number}" for number in range(60)]
    pages = charts(400, names)
    assert [drawn(page, "speed")[0][-1, 0] for page in pages] == [240] * 6 + [160]
    assert len({drawn(page, "speed")[0][0, 1] for page in pages}) == 1
    assert [text for page in pages for text in texts(page) if text in names] == names


def test_crowded_names_stay_text_keep_their_ends_and_do_not_overlap():
    names = [f"<b>$x$ Пассажирская-Сортировочная {number}" for number in range(10, 70)]
    (page,) = charts(60, names)
    upright = [each for each in page.iter("text") if each.get("transform") and each.get("font-size") == "190"]
    assert [each.text[-2:] for each in upright if each.text[-1].isdigit()] == [name[-2:] for name in names]
    assert upright[0].text.startswith("<b>$")
    places_mm = [int(each.get("transform").split()[4]) / 100 for each in upright]
    assert min(other - one for one, other in pairwise(places_mm)) >= 1.9


def test_what_is_derived_is_marked_and_what_is_unknown_is_not_drawn():
    assert "* rests on a derived curve" not in texts(charts(5)[0])
    assert {"overheating τ*", "* rests on a derived curve"} <= set(texts(charts(5, derived=("motor_current_a",))[0]))
    (steam,) = charts(5, series="Л")
    assert steam.find("path[@class='current']") is None


@pytest.mark.parametrize(("length_km", "scale"), [(2, 100), (24, 10), (24.1, 8), (60, 4), (61, 5), (400, 4)])
def test_the_scale_is_the_largest_that_adds_no_page(length_km, scale):
    assert paper_scale(length_km) == scale


def test_thinning_keeps_a_curve_within_a_hair_and_keeps_its_jumps():
    along = np.linspace(0, 10, 2001)
    points = line(along, 20 * np.sin(along))
    kept = thinned(points)
    assert len(kept) < 150
    assert np.abs(np.interp(along, *kept.T) - points[:, 1]).max() <= 0.04
    assert thinned(line((0, 1, 2, 2, 3, 4), (0, 0, 0, 5, 5, 5))).tolist() == [[0, 0], [2, 0], [2, 5], [4, 5]]
