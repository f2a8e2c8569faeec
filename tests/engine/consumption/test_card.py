"""Driving cards against other ways to keep the same time."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, book_section, case, random_cases, run, section, wagons
from tyaga.engine import kernel as k
from tyaga.engine.consumption.card import driving_card
from tyaga.engine.consumption.economy import Economy, net_amount
from tyaga.engine.simulation.runner import TrialRunner
from tyaga.engine.stock.consist import NO_CONSIST
from tyaga.engine.track.profile import straightened_profile
from tyaga.engine.track.section import Point

LEVEL = section([(30_000, 0)], stations={"A": 0, "B": 14_000, "C": 30_000})


def straightened(of):
    return straightened_profile(of.section, of.direction, of.edition)


def card_of(of):
    return driving_card(of, straightened(of), run(of)[0])


def a_d(series, mass_t, speed_kmh=80, **task):
    return case(book_section("А-Д", speed_kmh), series, wagons(84, length_m=15), mass_t=mass_t, **task)


def least_cost(of, price, step_m=25, speed_step_kmh=0.1, levels=11):
    """The least of consumption + price · time, by dynamic programming that shares no code with the card's.

    Any of so many shares of full power may be held over each step, and changing it is free.
    """
    attempt = TrialRunner(of, straightened(of), step_m).run(of.task.mass_t)
    steps, (forces,), scale = (
        attempt.leg.steps,
        attempt.simulation.dynamics.forces,
        2 * attempt.simulation.dynamics.zeta / 1000,
    )
    loads, samples = attempt.meters._loads[0], np.arange(forces.shape[1]) / k.SAMPLES_PER_KMH
    shares = np.linspace(0, 1, levels)[:, np.newaxis]
    nets = shares * (forces[k.TRACTION] - forces[k.POWERED_RESISTANCE]) - (1 - shares) * forces[k.COASTING_RESISTANCE]
    ladders = zip(loads.used_kgf[0], loads.ladder[:, k.LEVEL_FORCE].T, loads.ladder[:, k.LEVEL_RATE].T, strict=True)
    rates = np.array([np.interp(shares[:, 0] * full, own, rate) for full, own, rate in ladders]).T
    rates += of.locomotive.auxiliary_kwh_min or 0
    speeds, costs, level = np.zeros(1), np.zeros(1), np.arange(levels)[:, np.newaxis]
    for before, after in zip(steps[-2::-1], steps[:0:-1], strict=True):
        length_m = after[k.POSITION] - before[k.POSITION]
        grade = attempt.trip.course.stretches[int(after[k.STRETCH]), k.STRETCH_GRADE]
        starts = np.linspace(0, before[k.SPEED], int(before[k.SPEED] / speed_step_kmh) + 2)
        ends = starts + 0 * shares
        for _ in range(2):
            sample = np.searchsorted(samples, (starts + ends) / 2 - 0.05)
            ends = np.sqrt(np.maximum(starts**2 + scale * length_m * (nets[level, sample] - grade), 0))
        # At the ceiling the train uses only the power that takes it there.
        ends = np.minimum(ends, after[k.SPEED])
        needed = (ends**2 - starts**2) / (scale * length_m) + grade
        used = np.clip((needed - nets[0, sample]) / (nets[-1, sample] - nets[0, sample]), 0, 1) * (levels - 1)
        low = np.minimum(used.astype(int), levels - 2)
        rate = rates[low, sample] + (rates[low + 1, sample] - rates[low, sample]) * (used - low)
        minutes = 0.12 * length_m / np.maximum(starts + ends, 1e-3)
        speeds, costs = starts, ((rate + price) * minutes + np.interp(ends, speeds, costs)).min(axis=0)
    return costs[0]


@pytest.mark.parametrize(("series", "mass_t"), [("ВЛ80Т", 7200), ("2ТЭ116", 5000)])
def test_with_five_per_cent_more_time_on_a_d(series, mass_t):
    of = a_d(series, mass_t, margin_pct=5)
    card = card_of(of)
    assert card.target_min - 0.1 < card.run_min <= card.target_min == approx(1.05 * run(of)[0].total.run_min)

    slower = next(
        total
        for total in (run(a_d(series, mass_t, speed_kmh))[0].total for speed_kmh in np.arange(80, 60, -0.5))
        if total.run_min >= card.target_min
    )
    assert card.amount < (slower.energy_kwh or slower.fuel_kg)

    # At any price, the least cost less the price of the time is a bound under every run that keeps the time.
    times, amounts = np.array([(each.run_min, each.amount) for each in card.curve]).T
    price = np.interp(card.run_min - 0.5, times, amounts) - np.interp(card.run_min + 0.5, times, amounts)
    bound = least_cost(of, price) - price * card.run_min
    assert card.amount == approx(bound, rel=0.01)


def test_on_the_level_a_diesel_pulls_holds_coasts_and_brakes():
    """The sequence that the maximum principle gives."""
    card = card_of(case(section([(30_000, 0)]), mass_t=2000, margin_pct=25))
    assert [each.mode for each in card.phases] == ["traction", "part_power", "coasting", "braking"]


def test_a_time_below_the_fastest_is_impossible():
    card = card_of(case(LEVEL, mass_t=3000, target_min=20))
    assert (card.failure.code, card.amount) == ("too_quick", None)


def test_a_time_too_long_to_use_says_so():
    assert "arrives_early" in [each.code for each in card_of(case(LEVEL, mass_t=3000, target_min=900)).notes]


def test_the_timetable_rounds_each_haul_up_and_a_stop_is_kept():
    of = case(LEVEL, mass_t=3000, timetable=True, stops=["B"], dwell_min=7)
    card, (first, second) = card_of(of), run(of)[0].hauls
    assert card.target_min == np.ceil([first.run_min, first.stop_min, second.start_min, second.run_min]).sum()
    (standing,) = (each for each in card.phases if each.mode == "standing")
    assert (standing.from_m, card.station_times_min[-1]) == (14_000, approx(card.run_min + 7))


def test_the_timetable_of_a_suburban_train_is_in_half_minutes():
    of = case(LEVEL, "ЭР2", NO_CONSIST, timetable=True)
    assert card_of(of).target_min == np.ceil([2 * each.run_min for each in run(of)[0].hauls]).sum() / 2


def test_minutes_that_cannot_be_kept_give_way_to_the_first_that_can_and_the_card_says_so():
    """After a start at B, the train is still far below its speed when it leaves the short haul."""
    where = section([(6000, 0), (9000, 6)], stations={"A": 0, "B": 7000, "C": 7200, "D": 15_000})
    of = case(where, mass_t=5000, timetable=True, stops=["B"])
    card = card_of(of)
    assert (card.failure, card.target_min) == (None, np.ceil(run(of)[0].total.run_min))
    assert "timetable_too_short" in [each.code for each in card.notes]


@settings(max_examples=10)
@given(random_cases(), st.sampled_from(["up", "nearest", "shared"]))
def test_the_timetable_is_never_impossible(of, rule):
    edition = PTR.replace(rounding=PTR.rounding.replace(timetable_rule=rule))
    card = card_of(replace(of, task=of.task.replace(timetable=True), edition=edition))
    assert card.failure is None and card.run_min <= card.target_min + 1e-6


def test_a_brake_test_still_takes_its_speed():
    card = card_of(case(LEVEL.replace(brake_tests=[Point(position_m=12_000)]), mass_t=3000, margin_pct=15))
    (test,) = (each for each in card.phases if each.mode == "regulating")
    assert (test.from_m, test.from_kmh - test.to_kmh) == approx((12_000, PTR.motion.freight_test_kmh), abs=1)


@settings(max_examples=15)
@given(random_cases(), st.floats(0, 40))
def test_any_card_keeps_its_time_and_its_limits_and_conserves_energy(of, margin_pct):
    attempt = TrialRunner(of, straightened(of)).run(of.task.mass_t)
    fastest, target_min = attempt.leg, attempt.leg.run_min * (1 + margin_pct / 100)
    leg = Economy(attempt).within(target_min)
    assert leg.run_min <= target_min and net_amount(attempt, leg) <= net_amount(attempt, fastest)
    assert np.all(leg.steps[:, k.SPEED] <= fastest.steps[:, k.SPEED] + 1e-6)

    def lifting(own):
        return own.change(k.TRACTION_WORK) - own.change(k.RESISTANCE_WORK) - own.change(k.BRAKE_WORK)

    assert lifting(leg) == approx(lifting(fastest), abs=0.002 * fastest.change(k.TRACTION_WORK))
