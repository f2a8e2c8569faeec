"""The run that a norm is judged on, and what a norm says of stops."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, at, case, locomotive, run, section, wagons
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.simulation.judge import Fault, heaviest
from tyaga.engine.track.section import Stretch, Voltage


def codes(result):
    return [each.code for each in result.notes]


def formula_76(force_kgf, own_t, speed_kmh, grade, gross_t=84):
    own = 1.9 + 0.01 * speed_kmh + 0.0003 * speed_kmh**2
    consist = 0.7 + (3 + 0.1 * speed_kmh + 0.0025 * speed_kmh**2) / (gross_t / 4)
    return (force_kgf - (own + grade) * own_t) / (consist + grade)


@given(st.integers(0, 300), st.integers(0, 300), st.floats(1, 3))
def test_the_search_finds_the_last_step_with_no_fault_whatever_it_is_told_of_the_excess(last, most, excess):
    def fault_of(mass_t):
        return Fault("heating", mass_t, excess) if mass_t > 50 * last else None

    mass_t, fault = heaviest(fault_of, 50 * most + 20, 50)
    assert (mass_t, fault and fault.at_m) == (50 * min(last, most), 50 * (last + 1) if last < most else None)


HILLS = section(
    [(6000, -1), (1500, 11), (6000, -4), (2000, 0), (16_000, 6), (3000, -3), (12_000, 5), (1500, 0)], siding_m=2500
)


def test_the_hardest_climbs_show_why_one_rules():
    norm = mass_norm(case(HILLS, consist=wagons(84)))
    assert [(each.from_m, each.to_m, each.grade_permille) for each in norm.climbs] == [
        (15_500, 31_500, 6),
        (6000, 7500, 11),
        (34_500, 46_500, 5),
    ]
    for climb in norm.climbs:
        assert climb.steady_mass_t == approx(formula_76(50_600, 276, 24.2, climb.grade_permille), abs=1)
        assert climb.allowed_t == approx(max(climb.steady_mass_t, climb.momentum_mass_t / 1.25))
    assert (norm.ruling_grade_permille, norm.mass_norm_t, norm.ruled_by_momentum) == (6, 6850, False)


def test_a_climb_taken_by_momentum_rules_by_the_grade_that_gives_its_mass_less_the_reserve():
    where = section([(8000, -2), (3000, 12), (3000, 0)])
    norm, bare = (mass_norm(case(where, consist=wagons(84), mass_method=each)) for each in ("steady", "momentum"))
    assert norm.ruled_by_momentum
    assert norm.critical_mass_t == approx(bare.mass_norm_t, abs=50)
    assert formula_76(50_600, 276, 24.2, norm.ruling_grade_permille) == approx(norm.momentum_mass_t / 1.25, abs=1)
    assert formula_76(50_600, 276, 24.2, 12) + 100 < norm.mass_norm_t < bare.mass_norm_t - 500


def test_a_short_steep_element_counts_with_the_mean_grade_of_the_track_around_it():
    norm = mass_norm(case(section([(2000, 0), (15_000, 7), (100, 12), (2000, 0)])))
    assert norm.ruling_grade_permille == approx((400 * 7 + 100 * 12) / 500)


def test_the_steepest_climb_is_listed_though_momentum_takes_any_train_over_it():
    norm = mass_norm(case(section([(9000, -8), (600, 14), (3000, 0)], siding_m=1050)))
    assert [(each.grade_permille, each.allowed_t) for each in norm.climbs] == [(14, None)]
    assert (norm.ruling_grade_permille, norm.critical_mass_t, norm.limited_by) == (None, None, "siding")


def test_a_level_section_with_no_sidings_is_held_to_formula_76_on_the_level():
    norm = mass_norm(case(section([(10_000, 0)]), consist=wagons(84)))
    assert (norm.ruling_grade_permille, norm.limited_by) == (0, "steady")
    assert norm.mass_norm_t == approx(formula_76(50_600, 276, 24.2, 0) - 25, abs=25)


def test_a_norm_is_rounded_down_where_the_nearest_step_would_settle_below_design_speed():
    """At the limit of adhesion the force hardly grows as the speed falls."""
    norm = mass_norm(case(section([(12_000, 7.46), (1000, 0)]), "ВЛ80Т", wagons(84)))
    assert formula_76(51_200, 192, 43.5, 7.46) == approx(5635, abs=5)
    assert (norm.mass_norm_t, norm.limited_by) == (5600, "steady")


def test_the_cure_for_overheating_leaves_the_run_up_to_a_climb_its_weak_field():
    of = case(section([(2500, 0), (14_000, 4.5), (2500, 0), (1800, 10), (2000, 0)]), "ВЛ10", wagons(84))
    of = case(of.section, "ВЛ10", wagons(84), mass_t=mass_norm(of).critical_mass_t)
    outcome, trace = run(of)
    assert "weaker_field" in codes(outcome)
    assert heating_check(of, outcome).verdict == "pass"
    assert trace["speed_kmh"][(trace["position_m"] > 6000) & (trace["position_m"] <= 20_800)].min() >= 46.65
    # At full field ВЛ10 has 535 A at design speed, and less at any higher one.
    assert at(trace, 18_000, "current_a") > at(trace, 12_000, "current_a")


def test_a_train_that_crawls_up_a_climb_is_told_so():
    outcome, _ = run(case(section([(3000, 0), (9000, 9), (2000, 0)]), mass_t=5500))
    slow = next(each for each in outcome.notes if each.code == "slow_on_climb")
    assert (slow.figures["grade"], 3 < slow.figures["km"] < 12) == (9, True)


def test_a_force_curve_that_does_not_bear_out_its_design_point_gives_no_more_than_it_hauls():
    engine = locomotive("2ТЭ116")
    weak = engine.replace(force_kgf=engine.force_kgf.scaled(0.5))
    norm = mass_norm(case(section([(3000, 0), (20_000, 9), (2000, 0)]), weak, wagons(84)))
    assert norm.mass_norm_t == approx(formula_76(25_300, 276, 24.2, 9), abs=50)


def test_a_train_that_cannot_run_has_no_norm():
    engine = locomotive("2ТЭ116")
    of = case(
        section([(2000, 0), (9000, 10), (3000, 0)], siding_m=1050),
        engine.replace(force_kgf=engine.force_kgf.scaled(0.02)),
    )
    norm = mass_norm(of)
    assert (norm.mass_norm_t, norm.limited_by, norm.critical_mass_t, norm.stop_anywhere_mass_t) == (None,) * 4
    assert run(of)[0].failure == norm.failure


def test_a_resistance_that_stalls_all_but_a_light_train_gives_a_norm_that_runs():
    kind = PTR.wagons["freight-4-roller"]
    slipped = kind.jointed.replace(loaded=kind.jointed.loaded.replace(base_kgf_t=(0, 9)))
    edition = PTR.replace(wagons={**PTR.wagons, "freight-4-roller": kind.replace(jointed=slipped)})
    of = case(section([(2500, 0), (8000, 8), (2500, 0)], siding_m=1250), "ВЛ80Т", edition=edition)
    assert mass_norm(of).mass_norm_t <= 51_200 / (9 * 43.5)
    assert run(of)[0].total


def test_a_stepped_start_on_the_climb_is_checked_by_the_dashed_line():
    """Figure 4.2 of the Rules: 42 200 kgf at 46.7 km/h, against 46 000."""
    starting, running = (section([(run_up_m, 0), (5000, 8), (3000, 0)]) for run_up_m in (100, 2000))
    norm = mass_norm(case(starting, "ВЛ10", wagons(84)))
    assert (norm.limited_by, codes(norm)[-1]) == ("gathering", "steps_limit")
    assert norm.mass_norm_t == approx(formula_76(42_200, 184, 46.7, 8) - 25, abs=30)
    assert mass_norm(case(running, "ВЛ10", wagons(84))).mass_norm_t >= formula_76(46_000, 184, 46.7, 8) - 50


def test_a_low_line_speed_that_spares_the_motors_raises_no_norm():
    fast, slow = (mass_norm(case(section([(45_000, 1.2)], speed_kmh), "ВЛ10", wagons(84))) for speed_kmh in (80, 25))
    assert (slow.mass_norm_t, slow.limited_by, codes(slow)[-1]) == (fast.mass_norm_t, "heating", "unhindered_limits")


def test_a_lowered_voltage_raises_no_norm_though_it_lowers_the_design_speed():
    where = section([(9000, -2), (2500, 9), (3000, 0)], 60)
    lowered = where.replace(voltages=[Voltage(from_m=0, to_m=14_500, voltage_v=21_000)])
    rated, low = (mass_norm(case(each, "ВЛ80Т", wagons(84))) for each in (where, lowered))
    assert low.design_speed_kmh == approx(43.5 * 21 / 25)
    assert low.steady_mass_t > rated.mass_norm_t + 100
    assert (low.mass_norm_t, codes(low)[-1]) == (rated.mass_norm_t, "unhindered_limits")


def test_a_train_may_lose_no_more_than_3_kmh_while_it_gathers_speed():
    where = section([(150, 0), (90, 15), (6000, 0), (9000, 4.4), (1000, 0)])
    norm = mass_norm(case(where, profile="actual"))
    assert (norm.limited_by, codes(norm)[-1]) == ("gathering", "dip_limits")
    traces = (run(case(where, profile="actual", mass_t=norm.mass_norm_t + more_t))[1] for more_t in (0, 50))
    passing, failing = (at(trace, 150) - at(trace, 240) for trace in traces)
    assert passing <= 3 < failing


FOOT = section(
    [(9000, -1), (2200, 9), (5000, -2), (5000, 0)],
    stations={"A": 0, "foot": 8900, "plain": 18_000, "D": 21_200},
    siding_m=1550,
)


def test_the_station_at_the_foot_of_a_momentum_climb_is_named_with_the_mass_that_may_stop_there():
    norm = mass_norm(case(FOOT, consist=wagons(84)))
    assert [(each.may_stop, each.stop_fault) for each in norm.stations] == [
        (None, None),
        (False, "climb"),
        (True, None),
        (None, None),
    ]
    assert norm.stop_anywhere_mass_t == approx(formula_76(50_600, 276, 24.2, 9), abs=50)
    assert str(norm.notes[-1]).startswith(f"a train of {norm.mass_norm_t:g} t may not stop at foot ")


def test_a_stop_that_overheats_the_motors_is_named_however_long_the_train_may_stand():
    stations = {"A": 0, "B": 17_500, "C": 40_000}
    where = section([(2000, 0), (15_000, 5.5), (1000, 0), (16_000, 6), (6000, 0)], stations=stations)
    norm = mass_norm(case(where, "ВЛ80Т", wagons(84)))
    assert [(each.station, each.stop_fault) for each in norm.barred_stations] == [("B", "heating")]
    of = case(where, "ВЛ80Т", wagons(84), mass_t=norm.mass_norm_t, stops=["B"])
    assert heating_check(of, run(of)[0]).verdict == "fail"
    assert (
        mass_norm(case(where, "ВЛ80Т", wagons(84), stops=["B"], dwell_min=60)).mass_norm_t == norm.stop_anywhere_mass_t
    )


def test_a_station_from_which_the_head_stands_in_a_neutral_section_is_named():
    neutral = [Stretch(from_m=6300, to_m=6700)]
    where = section([(12_000, 1)], 60, {"A": 0, "B": 6000, "C": 12_000}, neutral_sections=neutral, siding_m=850)
    norm = mass_norm(case(where, "ВЛ80Т"))
    assert [each.stop_fault for each in norm.barred_stations] == ["neutral"]
    assert [each.from_m < 6000 < each.to_m for each in norm.no_restart] == [True]


@pytest.mark.parametrize("direction", ["forward", "back"])
def test_a_train_stalls_after_a_stop_in_the_places_named_and_nowhere_else(direction):
    elements = [(9000, -1), (1500, 12), (3000, 0)]
    elements = elements if direction == "forward" else [(length_m, -grade) for length_m, grade in reversed(elements)]
    norm = mass_norm(case(section(elements, siding_m=1550), "ВЛ80Т", direction=direction))
    ((first_m, last_m),) = norm.no_restart
    assert last_m == (10_500 if direction == "forward" else 3000)
    assert norm.mass_norm_t > 66_200 / 12

    def stalls(at_m):
        where = section(elements, stations={"A": 0, "stop": at_m, "C": 13_500})
        of = case(where, "ВЛ80Т", direction=direction, mass_t=norm.mass_norm_t, stops=["stop"], profile="actual")
        return run(of)[0].failure is not None

    way_m = 30 * np.sign(last_m - first_m)
    places_m = (first_m - way_m, first_m + way_m, last_m - way_m, last_m + way_m)
    assert [stalls(at_m) for at_m in places_m] == [False, True, True, False]
