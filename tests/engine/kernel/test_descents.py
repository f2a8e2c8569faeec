"""Driving on descents (§1.4.8, §2.2.5, §6.3.2)."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import G, at, case, phases, random_cases, run, section, simulation, wagons
from tyaga.engine import kernel as k
from tyaga.engine.track.section import Limit

PASSING = {"mass_t": 4000, "entry_kmh": 60, "exit_kmh": 60, "profile": "actual"}
KWH = G / 3.6e6


def between(trace, from_m, to_m):
    return trace[(trace["position_m"] > from_m) & (trace["position_m"] <= to_m)]


def test_it_coasts_from_the_limit_less_delta_v_and_brakes_only_at_the_limit():
    _, trace = run(case(section([(7000, -6), (2000, 0)], 60), mass_t=4000))
    assert phases(trace)[:3] == ["traction", "coasting", "regulating"]
    changes = np.flatnonzero(np.diff(trace["mode"][1:])) + 1
    assert trace["speed_kmh"][changes[:2]] == approx([56, 60])
    assert at(trace, 6000) == approx(56)


def test_short_dips_have_no_delta_v_and_cost_only_what_holding_the_limit_does():
    """Formulas 3 and 13 at 60 km/h, on the climbs alone."""
    outcome, trace = run(case(section([(250, -6), (1750, 1)] * 5, 60), **PASSING))
    drag_kgf = 4000 * (0.7 + (3 + 6 + 9) / 20) + 276 * (1.9 + 0.6 + 1.08) + 4276 * 1
    assert trace["speed_kmh"] == approx(60)
    assert outcome.total.work_kwh == approx(drag_kgf * 5 * 1750 * KWH, rel=0.015)


@pytest.mark.parametrize(("length_m", "speed_kmh"), [(1900, 60), (2100, 56)])
def test_delta_v_is_for_long_descents_alone(length_m, speed_kmh):
    _, trace = run(case(section([(1000, 0), (length_m, -7), (3000, 0)], 60), **PASSING))
    assert at(trace, 2800) == approx(speed_kmh)


def test_the_electric_brake_takes_off_delta_v_and_returns_its_energy():
    of = case(section([(1000, 0), (4000, -7), (2000, 0)], 60, regeneration=True), "ВЛ10", **PASSING)
    outcome, trace = run(of)
    steps = simulation(of).drive(()).steps
    assert "braking" not in phases(trace)
    assert at(trace, 4900) == approx(56)
    assert (steps[:, k.BRAKE_FORCE] <= 1.02 * of.locomotive.electric_brake.force_kgf.at(steps[:, k.SPEED])).all()
    assert 0.75 * outcome.total.brake_kwh < outcome.total.regen_kwh < 0.92 * outcome.total.brake_kwh


@pytest.mark.parametrize("series", ["ВЛ80Т", "2ТЭ116"])
@pytest.mark.parametrize("profile", ["actual", "straightened", "distributed"])
def test_no_power_is_used_on_a_descent_whose_speed_by_the_brakes_keeps_changing(series, profile):
    elements = [(4000, 0), *[(700, -9), (300, 0.5), (1200, -5), (600, -3)] * 3, (1500, -9), (2000, 0)]
    of = case(section(elements, 100), series, wagons(84), mass_t=6500, entry_kmh=80, profile=profile)
    outcome, trace = run(of)
    descent = between(trace, 4700, 13_300)
    assert outcome.brake_speed_kmh < 78
    assert len(set(descent["limit_kmh"])) > 2
    assert not {k.FULL_POWER, k.PART_POWER} & set(descent["mode"])


@pytest.mark.parametrize(
    "descent",
    [[(5000, -8)], [(5000, -8), (100, 0)], [(5000, -8), (100, -3)], [(300, -14), (300, 0)] * 8 + [(300, -14)]],
)
def test_a_heavy_climb_is_entered_at_the_limit_however_the_descent_ends(descent):
    foot_m = 2000 + sum(length_m for length_m, _ in descent)
    _, trace = run(case(section([(2000, 0), *descent, (3000, 9), (1000, 0)], 60), **PASSING))
    assert between(trace, 4000, 5000)["speed_kmh"].max() == approx(56)
    assert at(trace, foot_m) == approx(60, abs=0.05)


def test_a_rough_descent_of_over_ten_km_is_run_in_cycles_that_still_recharge():
    outcome, trace = run(case(section([(2000, 0), *[(400, -13), (400, -1)] * 16, (2000, 0)], 60), **PASSING))
    assert phases(between(trace, 3000, 14_000)).count("coasting") >= 4
    assert k.FULL_POWER not in between(trace, 2000, 14_400)["mode"]
    assert outcome.notes == ()


@given(
    st.sampled_from([6, 7, 8, 12, 14, 16]),
    st.sampled_from([100, 200, 300]),
    st.integers(1, 10),
    st.sampled_from([3600, 8400, 14_400]),
    st.sampled_from(["ВЛ80Т", "2ТЭ116"]),
    st.sampled_from([60, 70, 90]),
    st.sampled_from(["actual", "straightened", "distributed"]),
)
def test_roughening_a_descent_moves_neither_work_nor_time(mean, piece_m, swing, length_m, series, speed, profile):
    """Down to level and slightly rising pieces. Both descents begin and end with a fall, so they are equally long."""
    swing = min(swing, mean + 1)
    steep, gentle = -mean - swing, -mean + swing
    rough = [(piece_m / 2, steep), (piece_m, gentle), (piece_m / 2, steep)] * (length_m // piece_m // 2)
    even, uneven = (
        simulation(case(section([(4000, 0), *own, (3000, 0)], speed), series, wagons(84), mass_t=3000, profile=profile))
        .drive(())
        .steps[-1, [k.TRACTION_WORK, k.TIME]]
        for own in ([(length_m, -mean)], rough)
    )
    assert uneven == approx(even, rel=0.03)


@given(random_cases(), st.floats(0.1, 0.9), st.sampled_from([15, 40, 55, 75]))
def test_a_lower_limit_or_a_stop_makes_the_train_faster_nowhere_by_more_than_delta_v(of, share, speed_kmh):
    """Cycles of braking apart: there the same place may fall in another phase."""
    at_m, way = share * of.section.bounds_m()[-1], simulation(of)
    where = of.section.replace(limits=[*of.section.limits, Limit(from_m=at_m, to_m=at_m, speed_kmh=speed_kmh)])
    slowed = simulation(case(where, of.locomotive, of.consist, of.direction, mass_t=of.task.mass_t, profile="actual"))
    plain = way.drive(())
    assume(not plain.course.stretches[:, k.STRETCH_CYCLES].any())
    for trip in (slowed.drive(()), way.drive(range(len(where.stations)))):
        before_kmh = np.sqrt(
            np.interp(trip.steps[:, k.POSITION], plain.steps[:, k.POSITION], plain.steps[:, k.SPEED] ** 2)
        )
        assert (trip.steps[:, k.SPEED] - before_kmh).max() <= plain.course.stretches[:, k.STRETCH_DROP].max() + 0.1


@pytest.mark.parametrize("piece_m", [100, 300])
def test_the_single_elements_of_a_descent_do_not_choose_the_step_of_its_cycles(piece_m):
    """On 12‰ the first step only just slows this train."""
    rough = [(piece_m, -15), (piece_m, -9)] * (6000 // piece_m)
    even, uneven = (
        run(case(section([(3000, 0), *own, (2000, 0)], 60), "2ТЭ116", wagons(84), mass_t=800))[0].total.run_min
        for own in ([(12_000, -12)], rough)
    )
    assert uneven == approx(even, rel=0.03)


@given(st.lists(st.tuples(st.integers(3, 30), st.integers(-14, -4)), min_size=12, max_size=20), st.integers(-4, -1))
def test_the_length_of_a_step_moves_the_time_of_many_cycles_little(pieces, eased):
    """Each release shifts every later cycle, and one on the threshold of two steps of the brakes may take either."""
    elements = [(3000, 0), *((100 * length, grade) for length, grade in pieces), (800, eased), (2000, 0)]
    way = simulation(case(section(elements, 70), "2ТЭ116", wagons(80), mass_t=3500, profile="actual"))
    usual_min = way.drive(()).steps[-1, k.TIME]
    way.step_m = 1
    assert usual_min == approx(way.drive(()).steps[-1, k.TIME], rel=0.03)
