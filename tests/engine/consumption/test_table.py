"""A norm table against runs of the very trains that are read from it."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from tests.cases import book_section, case, run, section, wagons
from tyaga.engine.cases.task import Pusher
from tyaga.engine.consumption.table import trip_norms
from tyaga.engine.consumption.tabulation import norm_table

WHERE = book_section("А-Д", siding_m=1550)
NONE = np.nan


@cache
def table(series):
    return norm_table(case(WHERE, series, stops=["Б"], dwell_min=10))


def norm(of, mass_t, axles=NONE, stops=NONE, idle_min=NONE):
    return trip_norms(of, *np.array([[mass_t], [axles], [stops], [idle_min]], float))[0][0]


@pytest.mark.parametrize("series", ["2ТЭ116", "ВЛ80Т"])
def test_a_trip_between_the_rows_and_columns_has_the_norm_of_its_own_run(series):
    draw = np.random.default_rng(0)
    for mass_t, load_t in zip(draw.uniform(1000, 5500, 12), draw.uniform(7, 24, 12), strict=True):
        own = run(case(WHERE, series, wagons(4 * load_t), mass_t=mass_t))[0].total
        assert norm(table(series), mass_t, mass_t / load_t, stops=0) == approx(own.fuel_kg or own.energy_kwh, rel=0.03)


def test_a_trip_that_says_nothing_of_its_stops_makes_those_of_its_task():
    own = run(case(WHERE, mass_t=3000, stops=["Б"], dwell_min=10))[0].total
    assert norm(table("2ТЭ116"), 3000) == approx(own.fuel_kg)


def test_stops_and_idle_minutes_add_their_extras():
    """Table 29: 2ТЭ116 idles at 0.5 kg a minute."""
    through, *stopping = (
        run(case(WHERE, mass_t=3000, stops=stops))[0].total.fuel_kg for stops in ([], *map(list, "БВГ"))
    )
    expected = through + 2 * (np.mean(stopping) - through) + 30 * 0.5
    assert norm(table("2ТЭ116"), 3000, stops=2, idle_min=30) == approx(expected)


def test_nothing_is_read_past_the_edges():
    assert np.isnan([norm(table("2ТЭ116"), *each) for each in ((50,), (30_000,), (3000, 30), (3000, 3000))]).all()


def test_the_two_methods_agree_on_the_train_that_the_books_passport_is_for():
    cell = next(each for each in table("2ТЭ116").cells if (each.mass_t, each.axle_load_t) == (3000, 17.5))
    assert table("2ТЭ116").specific(cell) == approx(cell.amount * 1e4 / (3000 * 51.42), rel=1e-4)
    assert cell.factors.norm == approx(table("2ТЭ116").specific(cell), rel=0.1)


def test_a_pushers_fuel_is_not_in_the_norm_of_the_leading_locomotive():
    climb = section([(2000, 0), (15_000, 9), (1000, 0)], siding_m=1550)
    of = case(climb, mass_t=6000, pushers=[Pusher(locomotive="2ТЭ116", from_m=0, to_m=18_000)])
    assert norm(norm_table(of), 6000) == approx(run(of)[0].total.fuel_kg / 2)


def test_a_series_with_no_curve_has_no_table():
    assert norm_table(case(WHERE, "Л")).failure.code == "no_force"
