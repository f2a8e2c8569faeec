"""The speeds that a run keeps for its brakes. Tables П1 and П2 and their clauses are Smagin's appendix 1."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, case, random_sections, run, section, simulation, wagons
from tyaga.engine import kernel as k
from tyaga.engine.braking.coasting import coasting_resistance
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.problems import norm_distance_m
from tyaga.engine.braking.stopping import Braking, stop
from tyaga.engine.braking.wagons import consist_wagons
from tyaga.engine.simulation.brake_limits import brake_limits
from tyaga.engine.stock.consist import NO_CONSIST
from tyaga.engine.track.profile import actual_profile

LEVEL = section([(40_000, 0)], 160)
EP = {"brakes": "electro-pneumatic"}


def limits(of):
    way = simulation(of)
    return brake_limits(way.line, way.train)


def limit_at(of, at_m):
    return min((speed for from_m, to_m, speed in limits(of) if from_m <= at_m < to_m), default=of.section.speed_kmh)


def noted(of, code):
    [found] = [note for note in run(of)[0].notes if note.code == code]
    return found


def test_a_short_dip_is_no_endless_descent():
    plain, dipped = (run(case(section([(6000, 0), (25, grade), (6000, 0)], 70), mass_t=3000))[0] for grade in (0, -55))
    assert (dipped.brake_speed_kmh, dipped.notes) == (None, ())
    assert dipped.total.run_min == approx(plain.total.run_min, abs=0.01)


@pytest.mark.parametrize("grade", [0, -6, -10, -20])
@pytest.mark.parametrize("other", [-45, 45])
def test_one_metre_flips_nothing_on_the_very_threshold_of_a_norm(grade, other):
    plain, marked = (
        case(section([(4200, grade), (1, own), (4000, grade)], 100), "ВЛ80Т", wagons(84), mass_t=7200)
        for own in (grade, grade + other)
    )
    for at_m in range(0, 8200, 500):
        assert limit_at(marked, at_m) == approx(limit_at(plain, at_m), abs=0.2)


@settings(max_examples=25)
@given(
    random_sections(steepest=24),
    st.sampled_from([(84, 7000), (84, 1500), (24, 900)]),
    st.sampled_from(["forward", "back"]),
    st.sampled_from(["actual", "straightened", "distributed"]),
)
def test_from_its_limit_at_any_place_the_train_stops_in_time(where, load, direction, profile):
    """By the desk's own intervals, which go forwards."""
    of = case(where, "ВЛ80Т", wagons(load[0]), direction, mass_t=load[1], profile=profile)
    way, actual = simulation(of), actual_profile(where, direction, PTR)
    coasting = coasting_resistance(consist_wagons(of.consist, load[1]), 190, where.track, PTR, of.locomotive)
    course = way.drive(()).course
    for at_m in np.linspace(0, course.bounds_m[-1], 60, endpoint=False).tolist():
        limit_kmh = course.stretches[course.bounds_m.searchsorted(at_m, side="right") - 1, k.STRETCH_LIMIT]
        braking = Braking(way.train.brakes, coasting, Ground.ahead(actual, at_m).continued(1000))
        assert stop(braking, limit_kmh).distance_m <= norm_distance_m(braking, limit_kmh)


@given(random_sections(steepest=18), st.integers(20, 160))
def test_the_limits_are_in_order_and_are_those_of_the_simulation(where, fifties):
    of = case(where.replace(limits=[]), "ВЛ80Т", wagons(84), mass_t=50 * fifties)
    rows, course = limits(of), simulation(of).drive(()).course
    assert (np.diff(rows[:, :2].ravel()) >= 0).all()
    assert (rows[:, 2] < where.speed_kmh).all()
    middles_m = (course.bounds_m[1:] + course.bounds_m[:-1]) / 2
    assert course.stretches[::7, k.STRETCH_LIMIT].tolist() == [limit_at(of, at_m) for at_m in middles_m[::7]]


def test_past_the_end_of_the_profile_its_last_descent_goes_on():
    """Bobyr et al., appendix А: 77.4 km/h on 10‰."""
    of = case(section([(3000, 0), (3000, -10)], 100), "ВЛ80Т", wagons(84, brake_ratio=0.334), mass_t=7200)
    assert limit_at(of, 5999) == approx(77.4, abs=0.25)


@pytest.mark.parametrize(
    ("series", "consist", "speed_kmh"),
    [
        ("ВЛ80Т", wagons(84), 80),
        ("ВЛ80Т", wagons(88), 75),
        ("ВЛ80Т", wagons(88, shoes="composite"), 80),
        ("ВЛ80Т", wagons(84, brake_ratio=0.6), 80),
        ("ВЛ80Т", wagons(84, shoes="composite", brake_ratio=0.16), 80),
        ("ВЛ80Т", wagons(23), 90),
        ("ВЛ80Т", wagons(23, shoes="composite"), 100),
        ("ЧС2Т", wagons(58, "passenger", brake_ratio=0.8, **EP), 160),
        ("ЧС2Т", wagons(58, "passenger", brake_ratio=0.78, **EP), 140),
        ("ЧС2Т", wagons(58, "passenger", brake_ratio=0.8), 120),
        ("ЧС2Т", wagons(58, "passenger", shoes="composite", **EP), 130),
    ],
)
def test_on_the_level_a_train_runs_at_the_speed_of_its_provision(series, consist, speed_kmh):
    """Table П1; 31.8 tf loses 2 km/h for each of two tonnes (§4.4), unless the shoes are composite (§3.3)."""
    outcome, trace = run(case(LEVEL, series, consist, mass_t=700))
    assert trace["speed_kmh"].max() == approx(speed_kmh)
    held = [note.figures["speed_kmh"] for note in outcome.notes if note.code == "held_by_provision"]
    assert held == ([speed_kmh] if speed_kmh < 160 else [])


def test_each_haul_has_the_speed_of_its_own_ruling_descent_whatever_its_curves():
    where = section([(9000, 0), (3000, -11, 300), (3000, 0)], 80, {"A": 0, "B": 7000, "C": 15_000})
    of = case(where, "ВЛ80Т", wagons(84), mass_t=3000)
    assert limits(of).tolist() == [[7000, 15_000, 70]]
    assert str(noted(of, "held_by_provision")) == (
        "the norms of brake provision hold the train below 80 km/h over 8.0 km. The lowest speed is 70 km/h from "
        "km 7.0, for 33.3 tf on 100 t and a ruling descent of 11.0‰."
    )


@given(st.sampled_from([84, 23, None]), st.integers(15, 90), st.integers(0, 22), st.integers(1, 10))
def test_less_force_never_gives_more_speed_nor_does_a_steeper_descent_by_provision(gross_t, force_tf, descent, more):
    def train_and_speed(own_tf):
        ratio = {"brake_ratio": own_tf / 100}
        consist = wagons(gross_t, **ratio) if gross_t else wagons(58, "passenger", **ratio, **EP)
        way = simulation(case(section([(5000, -descent)], 160), "ЧС2Т", consist, mass_t=700))
        return way.train, way.permitted_kmh.min()

    (train, speed_kmh), (_, stronger_kmh) = train_and_speed(force_tf), train_and_speed(force_tf + more)
    assert speed_kmh <= stronger_kmh
    assert train.permit(descent + more).speed_kmh <= train.permit(descent).speed_kmh


def test_where_the_norms_give_no_speed_the_run_keeps_the_nearest_and_says_who_sets_it():
    """Table П1 ends at 15‰ with 70 km/h. Short of 28 tf, §5.1 takes 20% off the speed of the nomograms."""
    steep = case(section([(6000, 0), (2000, -16), (2000, 0)]), "ВЛ80Т", wagons(84), mass_t=2000)
    assert (limit_at(steep, 1000), noted(steep, "too_steep_for_provision").figures["speed_kmh"]) == (70, 70)
    weak = case(LEVEL, "ВЛ80Т", wagons(84, brake_ratio=0.25), mass_t=1000)
    assert limit_at(weak, 1000) == approx(0.8 * simulation(weak).train.permitted_speeds_kmh(np.zeros(1))[0])
    assert "the head of the railway sets it" in str(noted(weak, "short_of_brakes"))


@pytest.mark.parametrize("series", ["ЭР2", "ЧС2Т"])
def test_a_unit_or_a_light_engine_is_held_by_the_braking_problem_alone(series):
    of = case(LEVEL, series, NO_CONSIST)
    [(_, _, speed_kmh)], brakes = limits(of), simulation(of).train.brakes
    coasting = coasting_resistance((), 1.0, "jointed", PTR, of.locomotive)
    assert 997 < stop(Braking(brakes, coasting, Ground.even(0)), speed_kmh).distance_m <= 1000
    assert noted(of, "held_by_stopping").figures["speed_kmh"] == int(speed_kmh)


def test_a_train_that_never_comes_up_to_the_speed_of_its_brakes_is_not_held_by_them():
    outcome, trace = run(case(section([(9000, 6)], 100, siding_m=1500), mass_t=4000))
    assert trace["speed_kmh"].max() < 50
    assert (outcome.brake_speed_kmh, outcome.notes) == (80, ())


def test_a_speed_at_the_exit_that_is_not_reached_is_noted():
    where = section([(9000, 6)], 60, siding_m=1500)
    outcome, trace = run(case(where, mass_t=4000, exit_kmh=60))
    [note] = outcome.notes
    assert (note.code, note.figures["speed_kmh"]) == ("slower_exit", approx(trace["speed_kmh"][-1], abs=0.1))
    assert run(case(where, mass_t=4000, exit_kmh=20))[0].notes == ()


def test_a_passenger_train_above_the_speed_of_the_braking_problem_is_told_what_that_rests_on():
    """Table П1: with 80 tf it may run at 160 km/h, where obstacles are protected at 1700 m."""
    consist = wagons(58, "passenger", brake_ratio=0.8, **EP)
    assert "up to 160 km/h by the norms of brake provision, with obstacles protected at 1700 m" in str(
        noted(case(LEVEL, "ЧС2Т", consist, mass_t=700), "speed_by_provision")
    )
    slower, _ = run(case(section([(20_000, 0)], 100), "ЧС2Т", consist, mass_t=700))
    assert "speed_by_provision" not in [note.code for note in slower.notes]
