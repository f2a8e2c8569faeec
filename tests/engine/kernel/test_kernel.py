"""The kernel against closed forms, conservation of energy, a fine step and the books' runs."""

import numpy as np
import pytest
from hypothesis import given
from pytest import approx

from tests.cases import (
    UNHELD,
    at,
    bare_run,
    case,
    curve_in_newtons,
    locomotive,
    phases,
    random_cases,
    run,
    section,
    simulation,
    train_model,
    wagons,
)
from tyaga.engine import kernel
from tyaga.engine.track.section import Limit


def steps_of(of, step_m=50):
    way = simulation(of, step_m=step_m)
    trip = way.drive(way.alignment.station_indices(of.task.stops))
    assert trip.status == kernel.DONE
    return trip.steps


def test_constant_forces_give_the_closed_form():
    forces = np.outer([10.0, 2.0, 2.0, 36.0, 0, 0], np.ones(1000))[np.newaxis]
    dynamics = kernel.Dynamics(forces, np.ones(1), np.zeros(1), 120.0, 0.5, np.array([[0.5, 0.0, 0.0]]))
    steps = bare_run(dynamics, [0, 10_000], [0], exit_kmh=0, limit_kmh=60)
    # At 60 km/h a kilometre takes a minute; speeding up and slowing down each add half their own time.
    assert steps[-1, kernel.TIME] == approx(10 + 60 * (60 / (120 * 8) + 60 / (120 * 20)) / 2)
    assert steps[-1, kernel.BRAKE_WORK] == approx(18 * 1000 * 60**2 / (2 * 120 * 20))


@given(random_cases())
def test_work_at_the_wheel_is_resistance_brakes_height_and_kinetic_energy(of):
    steps = steps_of(of)
    elements = of.section.elements if of.direction == "forward" else of.section.elements[::-1]
    sign = 1 if of.direction == "forward" else -1
    climbs = [each.length_m * (sign * each.grade_permille + 700 / (each.curve_radius_m or np.inf)) for each in elements]
    height = np.interp(
        steps[:, kernel.POSITION], np.cumsum([0, *(each.length_m for each in elements)]), np.cumsum([0, *climbs])
    )
    kinetic = 1000 * steps[:, kernel.SPEED] ** 2 / (2 * 120)
    mass_t = of.task.mass_t + of.locomotive.mass_t
    spent = steps[:, kernel.RESISTANCE_WORK] + steps[:, kernel.BRAKE_WORK] + mass_t * (height + kinetic)
    assert np.abs(steps[:, kernel.TRACTION_WORK] - spent).max() <= 0.002 * steps[-1, kernel.TRACTION_WORK]


@given(random_cases())
def test_time_is_within_a_thousandth_of_a_run_in_one_metre_steps(of):
    assert steps_of(of)[-1, kernel.TIME] == approx(steps_of(of, 1)[-1, kernel.TIME], rel=0.001)


@given(random_cases())
def test_no_part_of_the_train_ever_exceeds_a_limit(of):
    outcome, trace = run(of)
    assert trace["speed_kmh"].max() <= of.section.speed_kmh + 1e-4
    for limit in of.section.limits:
        half_m = outcome.train_length_m / 2
        under = (trace["position_m"] >= limit.from_m - half_m) & (trace["position_m"] <= limit.to_m + half_m)
        assert trace["speed_kmh"][under].max() <= limit.speed_kmh + 1e-4
    for station in of.section.stations:
        if station.station in (*of.task.stops, "start", "end"):
            assert trace["speed_kmh"][
                np.isclose(trace["position_m"], station.position_m, rtol=0, atol=1e-6)
            ].min() == approx(0, abs=1e-3)


def practicum_run(series, mass_t, adhesion_n, power_n, knee_kmh):
    speeds = np.arange(0, 100.1, 0.25)
    force = curve_in_newtons(speeds, [adhesion_n(speed) if speed <= knee_kmh else power_n(speed) for speed in speeds])
    dynamics = (
        train_model(locomotive(series, mass_t=mass_t, force_kgf=force), wagons(86), UNHELD).train(5848).dynamics()
    )
    steps = bare_run(dynamics, [0, 5000, 10_000, 15_000], [0, 3, -4])
    rows = steps[np.isin(steps[:, kernel.POSITION], (5000, 10_000))]
    return rows[:, kernel.TIME] * 60, rows[:, kernel.SPEED]


def test_p9_diesel_run_from_rest():
    """Against the book's run recomputed in fine steps: its own 20 s steps are too coarse."""
    seconds, speeds = practicum_run(
        "2М62", 238, lambda v: 2.33e6 * (0.118 + 5 / (27.5 + v)), lambda v: 6_368_213 * v**-0.94, 11.5
    )
    assert seconds == approx([503, 927], rel=0.005)
    assert speeds == approx([52.1, 36.0], abs=0.5)


def test_p10_electric_run_from_rest():
    seconds, speeds = practicum_run(
        "ВЛ10У", 200, lambda v: 1.96e6 * (0.28 + 3 / (50 + 20 * v) - 0.0007 * v), lambda v: 10.105e9 * v**-2.48, 56
    )
    assert seconds == approx([390, 640], rel=0.005)
    assert speeds == approx([75.1, 69.9], abs=0.5)


def test_a_limit_holds_from_the_heads_entry_until_the_tail_leaves():
    outcome, trace = run(
        case(section([(20_000, 0)], 60, limits=[Limit(from_m=10_000, to_m=10_100, speed_kmh=25)]), mass_t=4000)
    )
    assert outcome.train_length_m == 50 * 14 + 36
    held = trace["position_m"][np.isclose(trace["speed_kmh"], 25, atol=1e-4)]
    assert (held.min(), held.max()) == approx((10_000 - 368, 10_100 + 368))
    assert phases(trace) == ["traction", "part_power", "braking", "part_power", "traction", "part_power", "braking"]


@pytest.mark.parametrize(
    ("grade", "speed", "mode"),
    [(-1, 60, "part_power"), (-3.9, 60, "regulating"), (-4, 56, "regulating"), (-13, 54.5, "regulating")],
)
def test_on_a_harmful_descent_the_speed_is_the_limit_less_table_13(grade, speed, mode):
    _, trace = run(case(section([(5000, 0), (6000, grade), (3000, 0)], 60), mass_t=3000))
    assert at(trace, 8000) == approx(speed)
    assert kernel.MODES[trace["mode"][np.searchsorted(trace["position_m"], 8000)]] == mode


def test_the_train_meets_a_heavy_climb_at_the_full_limit():
    _, trace = run(case(section([(3000, 0), (6000, -8), (3000, 8), (2000, 0)], 60), mass_t=4000))
    assert (at(trace, 7000), at(trace, 9000)) == approx((56, 60))
    assert phases(trace)[-4:] == ["regulating", "coasting", "traction", "braking"]


def test_the_brakes_limit_the_speed_on_a_descent():
    """A7: 77.4 km/h on 10‰, less the 4 km/h of table 13."""
    _, trace = run(
        case(section([(2000, 0), (9000, -10), (3000, 0)], 100), "ВЛ80Т", wagons(84, brake_ratio=0.334), mass_t=7200)
    )
    assert at(trace, 8000) == approx(73.4, abs=0.2)


def test_stopping_takes_half_the_brake_ratio():
    """From 60 km/h on the level, by formula 67 in intervals of 1 km/h with formulas 3, 14 and 59."""
    speeds = np.arange(0.5, 60)
    held = np.maximum(speeds, 10)
    resistance = (
        4000 * (0.7 + (3 + 0.1 * held + 0.0025 * held**2) / 20) + 276 * (2.4 + 0.011 * held + 0.00035 * held**2)
    ) / 4276
    distance_m = np.sum(
        500 * 2 * speeds / (120 * (1000 * 0.5 * 0.33 * 0.27 * (speeds + 100) / (5 * speeds + 100) + resistance))
    )
    _, trace = run(case(section([(20_000, 0)], 60), consist=wagons(80, brake_ratio=0.33), mass_t=4000))
    assert 20_000 - trace["position_m"][trace["mode"] == kernel.PART_POWER].max() == approx(distance_m, rel=0.002)
