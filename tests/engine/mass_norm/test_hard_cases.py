"""Cases that break simulators."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import at, case, random_cases, run, section, wagons
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.track.section import Limit, Stretch

LEVEL = section([(12_000, 0)], 60)


def codes(outcome):
    return [note.code for note in outcome.notes]


def limited(*limits, where=LEVEL):
    return where.replace(limits=[Limit(from_m=from_m, to_m=to_m, speed_kmh=speed) for from_m, to_m, speed in limits])


def test_a_restart_on_a_grade_too_steep_fails_there_though_the_train_runs_through():
    where = section([(8000, -2), (600, 16), (3000, 0)], stations={"A": 0, "B": 8300, "C": 11_600})
    assert run(case(where, mass_t=5500))[0].total
    failure = run(case(where, mass_t=5500, stops=["B"]))[0].failure
    assert (failure.code, failure.figures["km"], failure.figures["grade"]) == ("stall", 8.3, 16)
    # 81 300 kgf at rest hold 4770 t of train against 16‰ and 0.9 kgf/t; at a crawl the force is already less.
    assert 4300 <= failure.figures["mass_t"] <= 81_300 / 16.9 - 276


def neutral(from_m, to_m):
    return section(
        [(12_000, 1)], 60, {"A": 0, "B": 6000, "C": 12_000}, neutral_sections=[Stretch(from_m=from_m, to_m=to_m)]
    )


def test_a_stop_with_the_locomotive_in_a_neutral_section_fails_and_says_why():
    """The train is 565 m long, so with its middle at B its locomotive stands at 6250-6283 m."""
    where = neutral(6200, 6400)
    assert run(case(where, "ВЛ80Т", mass_t=3000, stops=["B"]))[0].failure.code == "stall_unpowered"
    assert mass_norm(case(neutral(6000, 9000), "ВЛ80Т", stops=["B"])).failure.code == "stall_unpowered"
    assert codes(mass_norm(case(neutral(6200, 11_000).replace(siding_m=1050), "ВЛ80Т", stops=["B"]))) == [
        "neutral_limits"
    ]
    through, _ = run(case(where, "ВЛ80Т", mass_t=3000))
    assert (through.hauls[1].start_min, codes(through)) == (None, ["stall_on_start"])
    assert run(case(where, "2ТЭ116", mass_t=3000, stops=["B"]))[0].total


def test_a_stop_just_before_a_neutral_section_fails_unless_the_train_gathers_enough_speed():
    """Coasting takes 2 kgf/t over 300 m; starting gives about 17 kgf/t, so 35 m of it are needed."""
    assert run(case(neutral(6300, 6567), "ВЛ80Т", mass_t=3000, stops=["B"]))[0].failure.code == "stall_unpowered"
    assert run(case(neutral(6340, 6607), "ВЛ80Т", mass_t=3000, stops=["B"]))[0].total


def test_a_descent_on_which_the_brakes_cannot_hold_the_limit_is_entered_slower_or_refused():
    where = section([(3000, 0), (3000, -25), (3000, 0)], 80)
    outcome, trace = run(case(where, "ВЛ80Т", wagons(80, brake_ratio=0.25), mass_t=2000))
    assert "brakes_cannot_hold" in codes(outcome)
    assert np.all(trace["speed_kmh"] <= trace["limit_kmh"] + 1e-3)
    assert at(trace, 3000) < at(trace, 6000)
    assert run(case(where, "ВЛ80Т", wagons(80, brake_ratio=0.08), mass_t=2000))[0].failure.code == "runaway"


@pytest.mark.parametrize(("grade", "speed"), [(0, 5), (6, 5), (-10, 2.5)])
def test_a_limit_of_five_kmh(grade, speed):
    """Δv takes no more than half a limit."""
    outcome, trace = run(
        case(limited((6000, 6200, 5), where=section([(3000, 0), (6000, grade), (3000, 0)], 60)), mass_t=3000)
    )
    assert at(trace, 6100) == approx(speed)
    assert outcome.total.run_min > 12 + 60 * 0.768 / speed - 1


def test_of_overlapping_limits_the_lowest_holds():
    overlapping = limited((4000, 8000, 40), (5000, 6000, 25), (5500, 7000, 50))
    assert run(case(overlapping, mass_t=3000))[0].total.run_min == approx(
        run(case(limited((4000, 8000, 40), (5000, 6000, 25)), mass_t=3000))[0].total.run_min
    )


def test_a_limit_of_no_length_holds_for_the_length_of_the_train():
    outcome, trace = run(case(limited((6000, 6000, 25)), mass_t=3000))
    assert np.ptp(trace["position_m"][np.isclose(trace["speed_kmh"], 25, atol=1e-4)]) == approx(outcome.train_length_m)


def test_stations_closer_than_the_train_is_long():
    where = section([(12_000, 0)], 60, {"A": 0, "B": 6000, "C": 6150, "D": 12_000})
    through, stopping = (run(case(where, mass_t=4000, stops=stops))[0] for stops in ([], ["B", "C"]))
    assert through.hauls[1].run_min == approx(0.15)
    assert all(haul.start_min >= 0 and haul.stop_min >= 0 for haul in through.hauls)
    assert stopping.total.run_min > through.total.run_min + through.hauls[1].start_min


def test_an_element_of_one_metre_costs_what_its_rise_does():
    plain, bumped = (
        run(case(section([(6000, 0), (1, grade), (6000, 0)], 60), mass_t=3000, profile="actual"))[0].total
        for grade in (0, 30)
    )
    assert bumped.run_min == approx(plain.run_min, abs=1e-3)
    assert bumped.work_kwh - plain.work_kwh == approx(3276 * 30 * 9.81 / 3.6e6, rel=0.02)


@pytest.mark.parametrize("direction", ["forward", "back"])
def test_limits_and_stations_exactly_at_either_end(direction):
    outcome, trace = run(
        case(limited((0, 0, 15), (12_000, 12_000, 15)), direction=direction, mass_t=3000, stops=["start", "end"])
    )
    assert sorted(trace["position_m"][[0, -1]]) == [0, 12_000]
    assert trace["speed_kmh"][abs(trace["position_m"] - 6000) >= 6000 - outcome.train_length_m / 2].max() == approx(15)


def mirror(where):
    length_m = where.bounds_m()[-1]
    return where.replace(
        elements=[each.replace(grade_permille=-each.grade_permille) for each in reversed(where.elements)],
        stations=[each.replace(position_m=length_m - each.position_m) for each in reversed(where.stations)],
        limits=[each.replace(from_m=length_m - each.to_m, to_m=length_m - each.from_m) for each in where.limits],
    )


def figures(where, of, direction, **task):
    of = case(where, of.locomotive, of.consist, direction, mass_t=of.task.mass_t, stops=of.task.stops, **task)
    (outcome, _), norm = run(of), mass_norm(of)
    hauls = [getattr(haul, name) for haul in outcome.hauls for name in ("run_min", "start_min", "stop_min")]
    return [outcome.total.run_min, outcome.total.energy_kwh or outcome.total.fuel_kg, *hauls], norm.momentum_mass_t


@settings(max_examples=15)
@given(random_cases(), st.sampled_from(["actual", "distributed"]))
def test_a_section_run_backwards_equals_its_mirror_image_run_forwards(of, profile):
    (back, back_t), (forward, forward_t) = (
        figures(where, of, way, profile=profile)
        for where, way in ((of.section, "back"), (mirror(of.section), "forward"))
    )
    assert back == approx(forward, rel=1e-6, abs=1e-6)
    assert back_t == forward_t


@settings(max_examples=15)
@given(
    random_cases(), st.integers(0, 100), st.sampled_from([0.02, 0.5, 0.9]), st.sampled_from(["actual", "distributed"])
)
def test_splitting_an_element_changes_nothing(of, choice, share, profile):
    elements = list(of.section.elements)
    whole = elements[index := choice % len(elements)]
    elements[index : index + 1] = [whole.replace(length_m=whole.length_m * part) for part in (share, 1 - share)]
    (before, _), (after, _) = (
        figures(where, of, of.direction, profile=profile)
        for where in (of.section, of.section.replace(elements=elements))
    )
    # The steps fall elsewhere, and that is all.
    assert after == approx(before, rel=1e-3, abs=2e-3)
