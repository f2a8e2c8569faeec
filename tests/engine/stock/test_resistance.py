"""Ids are those of the worked examples: P from the practicum of Kuzmenko et al., T and A from Bobyr et al."""

import numpy as np
import pytest
from pytest import approx

from tests import consist_brakes as brakes
from tests.cases import PTR, UNHELD, G, curve_in_newtons, locomotive, mixed, train_model, wagons
from tyaga.engine import kernel
from tyaga.engine.stock import adhesion
from tyaga.engine.stock.resistance import (
    consist_resistance,
    curve_work,
    locomotive_resistance,
    starting_resistance,
    wagon_resistance,
)


@pytest.mark.parametrize(("speed", "basic", "total"), [(0, 9.24, 114.21), (50, 16.71, 121.68), (100, 29.05, 134.02)])
def test_p1_mixed_consist_on_welded_track_in_a_curve(speed, basic, total):
    consist = mixed((0.2, "freight-4-roller", 22), (0.5, "freight-8", 21.28 * 8), (0.3, "freight-4-roller", 21.83 * 4))
    resistance = consist_resistance(consist, speed, "welded", UNHELD)
    assert G * resistance == approx(basic, abs=0.05)
    assert G * (resistance + 10 + curve_work(1000, 1, None, PTR)) == approx(total, abs=0.05)


def test_t4_1_four_kinds_of_wagon_and_the_train():
    consist = mixed(
        (0.2, "freight-4-plain", 60), (0.3, "freight-4-roller", 70), (0.4, "freight-6", 120), (0.1, "freight-8", 160)
    )
    assert [wagon_resistance(group, 50, "jointed", PTR) for group in consist.groups] == approx(
        [1.98, 1.51, 1.66, 1.36], abs=0.01
    )
    assert consist_resistance(consist, 50, "jointed", PTR) == approx(1.652, abs=0.01)
    assert locomotive_resistance(50, "jointed", PTR) == approx(3.15, abs=0.01)
    forces = train_model(locomotive("2М62"), consist).train(3000).dynamics().forces[0]
    assert forces[kernel.POWERED_RESISTANCE, 500] == approx(1.76, abs=0.01)


def test_t4_3_starting_resistance_by_bearings():
    assert starting_resistance(wagons(84, "freight-4-plain"), PTR) == approx(5.07, abs=0.01)
    assert starting_resistance(wagons(84), PTR) == approx(1.00, abs=0.01)
    assert starting_resistance(mixed((0.5, "freight-4-plain", 84), (0.5, "freight-4-roller", 84)), PTR) == approx(
        3.04, abs=0.01
    )


def test_t11_0_six_tonnes_on_an_axle_is_an_empty_wagon():
    assert 30_000 * consist_resistance(wagons(24), 50, "jointed", PTR) == approx(114_000, rel=1e-3)


@pytest.mark.parametrize(
    ("wagon", "gross_t", "jointed", "welded"),
    [
        ("freight-4-plain", 80, 0.7 + 43 / 20, 0.7 + 36 / 20),
        ("freight-4-plain", 22, 8.7, 7.5),
        ("freight-4-roller", 80, 0.7 + 38 / 20, 0.7 + 32 / 20),
        ("freight-4-roller", 22, 7.8, 6.8),
        ("freight-6", 120, 0.7 + 43 / 20, 0.7 + 36 / 20),
        ("freight-6", 33, 7.8, 6.8),
        ("freight-8", 160, 0.7 + 30.8 / 20, 0.7 + 25.6 / 20),
        ("reefer", 80, 0.7 + 38 / 20, 0.7 + 32 / 20),
    ],
)
def test_formulas_1_to_10_at_100_kmh(wagon, gross_t, jointed, welded):
    found = [consist_resistance(wagons(gross_t, wagon), 100, track, PTR) for track in ("jointed", "welded")]
    assert found == approx([jointed, welded])


def test_formulas_13_to_16_at_100_kmh():
    found = [
        locomotive_resistance(100, track, PTR, powered=on) for track in ("jointed", "welded") for on in (True, False)
    ]
    assert found == approx([5.9, 7.0, 5.2, 6.8])


def test_a_curve_by_its_angle_equals_one_by_its_radius():
    assert curve_work(None, None, 90, PTR) == approx(curve_work(600, 600 * np.pi / 2, None, PTR), rel=0.002)


def test_t1_adhesion_of_a_diesel():
    engine = locomotive("2ТЭ116", adhesive_mass_t=276)
    forces = [G * adhesion.adhesion_force_kgf(engine, speed, PTR) for speed in (0, 10, 20, 40, 50)]
    assert forces == approx([811_775.7, 680_500.1, 604_498.4, 520_052.1, 494_173.4], abs=1)
    assert forces[3] * adhesion.curve_factor(engine, 400, PTR) == approx(455_050, rel=1e-3)


def test_c1_adhesion_of_an_ac_locomotive():
    assert adhesion.adhesion_force_kgf(locomotive("ВЛ80Т", adhesive_mass_t=1), 50, PTR) / 1000 == approx(
        0.2614, abs=0.001
    )


def diagram(engine, consist, mass_t, speeds):
    train = train_model(engine, consist).train(mass_t)
    samples = [round(speed * kernel.SAMPLES_PER_KMH) for speed in speeds]
    forces = train.dynamics().forces[0][:, samples]
    return (
        forces[kernel.TRACTION] - forces[kernel.POWERED_RESISTANCE],
        forces[kernel.COASTING_RESISTANCE],
        forces[kernel.EMERGENCY_BRAKE],
    )


def test_t6_1_diagram_of_specific_forces():
    consist = mixed((0.75, "freight-4-roller", 88), (0.1, "freight-6", 126), (0.15, "freight-8", 168), brake_ratio=0.33)
    traction, coasting, emergency = diagram(locomotive("2ТЭ116", mass_t=274), consist, 4040, (0, 10, 24.2, 50, 80, 100))
    assert traction == approx([17.84, 14.76, 10.60, 4.42, 1.63, 0.35], abs=0.03)
    assert coasting[1:] == approx([1.04, 1.17, 1.53, 2.16, 2.71], abs=0.03)
    assert emergency[1:] == approx([65.34, 50.07, 38.19, 32.08, 29.70], abs=0.03)


def test_a6_diagram_of_vl80t():
    traction, coasting, emergency = diagram(locomotive("ВЛ80Т"), wagons(84), 7200, (10, 50, 80, 110))
    assert brakes.brake_ratio(wagons(84), PTR) == approx(0.334, abs=0.001)
    assert traction == approx([7.14, 5.35, 0.95, -1.45], abs=0.015)
    assert coasting == approx([0.94, 1.44, 2.08, 2.94], abs=0.015)
    assert emergency + coasting == approx([67.00, 40.05, 34.50, 32.04], abs=0.2)


def test_a6_diagram_of_2el5k():
    force = curve_in_newtons((60, 70, 80, 90, 100, 110), (500_000, 362_000, 275_000, 212_000, 175_000, 150_000))
    traction, coasting, _ = diagram(
        locomotive("ВЛ80Т", mass_t=192, adhesive_mass_t=220, force_kgf=force), wagons(84), 7500, (60, 80, 110)
    )
    assert traction == approx([5.02, 1.59, -0.92], abs=0.015)
    assert coasting == approx([1.63, 2.08, 2.94], abs=0.015)
