"""What must hold of a norm on any section: worse never gives more, a small change moves it little, and it runs."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.worse import MOST_MOVE, drawn_case, moves_t, one_per_cent_less_force
from tests.cases import case, run, section, wagons
from tyaga.engine import kernel
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.track.section import Limit

seeds = st.integers(10_000, 10**6)


def with_task(of, **changes):
    return replace(of, task=of.task.replace(**changes))


def norm_t(where, engine="2ТЭ116", **task):
    return mass_norm(case(where, engine, wagons(84), **task)).mass_norm_t


@settings(max_examples=60)
@given(seeds)
def test_worse_never_gives_more_and_one_per_cent_of_force_moves_little(seed):
    mass_t, moves = moves_t(seed)
    assert {way: move_t for way, move_t in moves.items() if move_t > 50} == {}
    assert abs(moves[one_per_cent_less_force.__name__]) <= MOST_MOVE * mass_t


def longest_loss_m(trace, design_kmh):
    """The longest way over which the train loses speed at full power, below design speed."""
    speeds_kmh, lengths_m = trace["speed_kmh"], np.diff(trace["position_m"])
    losing = (
        (trace["mode"][1:] == kernel.FULL_POWER) & (np.diff(speeds_kmh) <= 0) & (speeds_kmh[:-1] < 0.98 * design_kmh)
    )
    pieces = groupby(zip(losing, lengths_m, strict=True), key=lambda each: each[0])
    return max((sum(length_m for _, length_m in own) for slow, own in pieces if slow), default=0)


def assert_runs_as_the_rules_ask(of):
    outcome, trace = run(of)
    assert outcome.failure is None
    assert heating_check(of, outcome).verdict != "fail"
    assert longest_loss_m(trace, of.locomotive.design_speed_kmh) <= 500
    assert {"slow_on_climb", "slow_start"}.isdisjoint(each.code for each in outcome.notes)


@given(seeds, st.sampled_from(["straightened", "actual", "distributed"]), st.sampled_from(["steady", "momentum"]))
def test_a_norm_runs_with_its_stops_and_without_and_so_does_the_critical_mass(seed, profile, method):
    of = with_task(drawn_case(seed), profile=profile, mass_method=method)
    norm = mass_norm(of)
    for mass_t in filter(None, {norm.mass_norm_t, norm.critical_mass_t}):
        assert mass_t >= norm.mass_norm_t
        assert_runs_as_the_rules_ask(with_task(of, mass_t=mass_t))
        assert_runs_as_the_rules_ask(with_task(of, mass_t=mass_t, stops=()))


@given(seeds)
def test_what_a_norm_says_of_stops_is_what_tasks_with_those_stops_find(seed):
    of = drawn_case(seed)
    norm, inner = mass_norm(of), [each.station for each in of.section.stations[1:-1]]
    assert norm.stop_anywhere_mass_t == min(mass_norm(with_task(of, stops=inner)).mass_norm_t, norm.mass_norm_t)
    for station in norm.stations[1:-1]:
        stopping = with_task(of, stops=[*of.task.stops, station.station])
        assert station.may_stop == (mass_norm(stopping).mass_norm_t >= norm.mass_norm_t)
        assert_runs_as_the_rules_ask(with_task(stopping, stops=[station.station], mass_t=norm.stop_anywhere_mass_t))


def test_a_stop_before_a_second_climb_does_not_make_the_first_forgotten():
    """Formula 76 gives 2ТЭ116 with 84 t wagons 5312 t on the long 8‰."""
    where = section(
        [(3000, 0), (14_000, 8), (6000, -2), (1200, 0), (2500, 4), (2000, 0)],
        stations={"A": 0, "B": 23_600, "C": 28_700},
    )
    assert norm_t(where) == norm_t(where, stops=["B"]) == 5300


@pytest.mark.parametrize("engine", ["2ТЭ116", "ВЛ80Т"])
def test_a_limit_at_the_foot_of_a_climb_lowers_the_norm_all_the_way_down_through_design_speed(engine):
    def limited(speed_kmh):
        limits = [Limit(from_m=8500, to_m=9000, speed_kmh=speed_kmh)]
        return norm_t(section([(9000, -1), (1800, 9), (3000, 0)], limits=limits, siding_m=5000), engine)

    norms_t = [limited(speed_kmh) for speed_kmh in (80, 70, 60, 50, 44, 43, 40, 25, 24, 15)]
    assert norms_t == sorted(norms_t, reverse=True)
    assert norms_t[0] > 1.3 * norms_t[-1]


def test_a_climb_that_grows_by_a_hundred_metres_lowers_the_norm_by_little_at_a_time():
    norms_t = [norm_t(section([(8000, -1), (length_m, 9), (2000, 0)])) for length_m in range(2500, 6001, 100)]
    assert norms_t[0] > 6000 > norms_t[-1] == 4750
    assert all(0 <= before - after <= 0.07 * before for before, after in pairwise(norms_t))


@pytest.mark.parametrize("grade", [30, -50])
def test_thirty_metres_of_any_grade_on_the_level_leave_the_norm_alone_even_under_a_low_limit(grade):
    def line(bump):
        limits = [Limit(from_m=14_000, to_m=15_000, speed_kmh=20)]
        return section([(2500, 0), (7000, 6), (5000, 0), (30, bump), (4000, 0)], 70, limits=limits)

    assert norm_t(line(grade)) == norm_t(line(0)) == 6850
