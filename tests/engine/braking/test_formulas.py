import numpy as np
import pytest
from pytest import approx

from tests import consist_brakes as brakes
from tests.cases import PTR, locomotive, train_model, wagons
from tyaga.engine.braking.train import preparation_distance_m


@pytest.mark.parametrize(("grade", "time_s", "distance_m"), [(-10, 18.19, 556), (-6, 15.71, 480), (0, 12, 367)])
def test_a7_preparation_at_110_kmh(grade, time_s, distance_m):
    found_s = brakes.preparation_time_s(344, grade, brakes.brake_force(wagons(84, brake_ratio=0.334), 110, PTR), PTR)
    assert found_s == approx(time_s, abs=0.02)
    assert preparation_distance_m(110, found_s) == approx(distance_m, abs=1.5)


def test_a7_permitted_speeds_within_1000_and_1200_m():
    train = train_model(locomotive("ВЛ80Т"), wagons(84, brake_ratio=0.334)).train(7200)
    assert train.permitted_speeds_kmh(np.array([0, -6, -6.1, -10])) == approx([82.9, 75.3, 82.4, 77.4], abs=0.2)


def test_t9_1_permitted_speeds_within_1000_m():
    distance = PTR.brakes.distance.replace(steep_m=1000)
    edition = PTR.replace(brakes=PTR.brakes.replace(distance=distance))
    train = train_model(locomotive("ВЛ10"), wagons(70, brake_ratio=0.33), edition).train(3800)
    assert train.permitted_speeds_kmh(np.array([0.0, -10, -20])) == approx([84.8, 72.5, 61.3], abs=0.5)


@pytest.mark.parametrize(("axles", "seconds"), [(200, 7), (201, 10), (300, 10), (301, 12)])
def test_preparation_time_by_axles(axles, seconds):
    assert brakes.preparation_time_s(axles, 0, 30, PTR) == seconds


def test_composite_friction_goes_only_with_a_ratio_given_for_composite_shoes():
    """Table 3's forces are cast-iron equivalents. At 50 km/h formula 59 gives 0.1157, formula 60 gives 0.288."""
    assert brakes.brake_force(wagons(80, shoes="composite"), 50, PTR) == approx(1000 * 7 / 20 * 0.1157, rel=1e-3)
    assert brakes.brake_force(wagons(80, shoes="composite", brake_ratio=0.15), 50, PTR) == approx(1000 * 0.15 * 0.288)


@pytest.mark.parametrize(("gross_t", "force_tf"), [(22, 3.5), (40, 5.0), (80, 7.0)])
def test_the_brake_mode_follows_the_load(gross_t, force_tf):
    assert brakes.brake_ratio(wagons(gross_t), PTR) == approx(4 * force_tf / gross_t)
