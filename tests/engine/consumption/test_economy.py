"""The search that makes driving cards, with another program's model of a train, against its published optimum.

The conditions and the 440.14 kWh are those of ms-eetc (github.com/dkouzoup/ms-eetc, BSD-2), which solves the problem
by multiple shooting.
"""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from tests.libraries import read_csv
from tyaga.engine import kernel as k
from tyaga.engine.consumption.economy import FastestRun, Search
from tyaga.engine.kernel.course import lay_course
from tyaga.engine.kernel.driving import drive

OPTIMUM = Path(__file__).parents[4] / "shared" / "public" / "ms-eetc" / "optimum.csv"
PUBLISHED_KWH, TIME_S = 440.14, 1541
LENGTH_M, ENDS_KMH = 48_531.0, 3.6
LIMITS = ((0, LENGTH_M, 140), (25_000, 35_000, 100))
MASS_T, ROTATING, EFFICIENCY = 391.0, 1.06, 0.73
MOST_N, MOST_W = 213_900, 3_129_277
G = 9.81


def force_n(speeds_ms):
    """In traction and in regeneration alike. The train has no other brake."""
    return np.minimum(MOST_N, MOST_W / np.maximum(speeds_ms, 1e-9))


def resistance_n(speeds_ms):
    return 5854 + 74.16 * speeds_ms + 12.96 * speeds_ms**2


def meter(steps):
    speeds_ms = (steps[1:, k.SPEED] + steps[:-1, k.SPEED]) / 2 / 3.6
    kwh_per_n = speeds_ms * np.diff(steps[:, k.TIME]) * 60 / 3.6e6
    readings = np.zeros((len(steps), 2))
    readings[1:, k.CONSUMED] = steps[1:, k.POWER_SHARE] * force_n(speeds_ms) * kwh_per_n / EFFICIENCY
    readings[1:, k.RETURNED] = np.minimum(G * steps[1:, k.BRAKE_FORCE], force_n(speeds_ms)) * kwh_per_n * EFFICIENCY
    return readings.cumsum(axis=0)


def net_kwh(steps):
    readings = meter(steps)[-1]
    return readings[k.CONSUMED] - readings[k.RETURNED]


@pytest.fixture(scope="module")
def found():
    speeds_ms = np.arange(1500) / k.SAMPLES_PER_KMH / 3.6
    forces = np.zeros((1, 6, len(speeds_ms)))
    forces[0, [k.TRACTION, k.EMERGENCY_BRAKE]] = force_n(speeds_ms) / G / MASS_T
    forces[0, [k.POWERED_RESISTANCE, k.COASTING_RESISTANCE]] = resistance_n(speeds_ms) / G / MASS_T
    zeta = G * 3.6**2 / ROTATING
    dynamics = k.Dynamics(forces, np.array([MASS_T]), np.zeros(1), zeta, 1.0, np.array([[1.0, 0.0, 0.0]]))
    bounds_m = np.array([0, LENGTH_M])
    spans = np.array([(from_m, to_m, k.STRETCH_LIMIT, kmh) for from_m, to_m, kmh in LIMITS])
    course = lay_course(bounds_m, np.zeros(1), np.zeros(1), spans, bounds_m)
    status, steps, *_ = drive(dynamics, course, k.Driving(ENDS_KMH, ENDS_KMH, 50.0, False))
    assert status == k.DONE
    return Search(FastestRun(dynamics, course, steps, meter, net_kwh, MOST_N / G, 15.0)).within(TIME_S / 60)


def test_the_least_energy_is_within_one_per_cent_of_the_published(found):
    assert 60 * found[-1, k.TIME] <= TIME_S
    assert net_kwh(found) == approx(PUBLISHED_KWH, rel=0.01)


def test_the_run_obeys_the_published_model(found):
    """From its places and speeds alone, by Newton's law, with none of the kernel's forces or times."""
    places_m, speeds_ms = found[:, k.POSITION], found[:, k.SPEED] / 3.6
    lengths_m, means_ms = np.diff(places_m), (speeds_ms[1:] + speeds_ms[:-1]) / 2
    needed_n = 1000 * MASS_T * ROTATING * np.diff(speeds_ms**2) / (2 * lengths_m) + resistance_n(means_ms)
    assert (places_m[-1], speeds_ms[0], speeds_ms[-1]) == approx((LENGTH_M, 1, 1), abs=0.01)
    assert np.all(np.abs(needed_n) <= 1.005 * force_n(means_ms))
    for from_m, to_m, kmh in LIMITS:
        assert found[(places_m >= from_m) & (places_m <= to_m), k.SPEED].max() <= kmh + 1e-6
    assert np.sum(lengths_m / means_ms) <= TIME_S + 1e-6
    drawn_n = np.where(needed_n > 0, needed_n / EFFICIENCY, needed_n * EFFICIENCY)
    assert drawn_n @ lengths_m / 3.6e6 == approx(PUBLISHED_KWH, rel=0.01)


@pytest.mark.skipif(not OPTIMUM.is_file(), reason="the published run of ms-eetc is not beside the checkout")
def test_the_speeds_follow_the_published_run(found):
    places_m, speeds_ms = np.array([(row["Position [m]"], row["Velocity [m/s]"]) for row in read_csv(OPTIMUM)], float).T
    apart_kmh = np.interp(places_m, found[:, k.POSITION], found[:, k.SPEED]) - 3.6 * speeds_ms
    assert np.abs(apart_kmh).max() < 2
