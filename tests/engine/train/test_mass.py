"""Formulas 76-81 against the books' worked examples."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, G, bare_run, curve_in_newtons, locomotive, mixed, train_model, wagons
from tyaga.engine import kernel
from tyaga.engine.stock.consist import wagon_counts
from tyaga.engine.stock.resistance import consist_resistance, locomotive_resistance
from tyaga.engine.train.mass_formulas import needed_siding_m, siding_mass_t, steady_mass_t
from tyaga.engine.values import rounding

PRACTICUM_2TE116 = locomotive("2ТЭ116", mass_t=271, design_force_kgf=496_000 / G, starting_force_kgf=797_500 / G)
# The book gives no adhesion formula for it; the adhesive mass here only keeps that limit out of the way.
EL5K = locomotive(
    "ВЛ80Т",
    mass_t=192,
    adhesive_mass_t=220,
    length_m=35,
    design_speed_kmh=51,
    design_force_kgf=531_000 / G,
    starting_force_kgf=725_000 / G,
)


def steady(engine, gross_t, grade):
    return steady_mass_t(train_model(engine, wagons(gross_t)).rating(), grade)


def starting(engine, consist, grade):
    return train_model(engine, consist).starting(grade)[1]


def slowing(engine, gross_t, mass_t, grade, from_kmh, to_kmh):
    """The kernel's steps for a train that slows under full power on a grade."""
    steps = bare_run(
        train_model(engine, wagons(gross_t)).train(mass_t).dynamics(), [0, 20_000], [grade], from_kmh, step_m=10
    )
    return steps[steps[:, kernel.SPEED] > to_kmh - 2]


def slowing_m(engine, force_n, gross_t, mass_t, grade, from_kmh):
    """Over one 10 km/h interval of formula 78, with the book's force at its mean speed."""
    engine = engine.replace(force_kgf=curve_in_newtons((0, 100), (force_n, force_n)), adhesive_mass_t=1000)
    steps = slowing(engine, gross_t, mass_t, grade, from_kmh, from_kmh - 10)
    return np.interp(10 - from_kmh, -steps[:, kernel.SPEED], steps[:, kernel.POSITION])


def test_p2_mass_on_eight_per_mille_in_a_curve():
    assert G * locomotive_resistance(24.2, "jointed", PTR) == approx(22.74, abs=0.01)
    assert G * consist_resistance(wagons(88), 24.2, "jointed", PTR) == approx(9.94, abs=0.01)
    assert steady(PRACTICUM_2TE116, 88, 8.7) == approx(4898, abs=2)


def test_p3_momentum_grade():
    assert slowing_m(PRACTICUM_2TE116, 149_300, 88, 4898, 11, 90) == approx(691.6, rel=0.003)
    assert slowing_m(PRACTICUM_2TE116, 168_930, 88, 4898, 11, 80) == approx(650.4, rel=0.003)


def test_p4_starting_and_length():
    consist = wagons(88, length_m=13.92)
    assert starting(PRACTICUM_2TE116, consist, 0) == approx(83_927, rel=0.005)
    counts = wagon_counts(consist, 4898, rounding.down)
    assert counts == (55,)
    assert needed_siding_m(PRACTICUM_2TE116.length_m, consist, counts, PTR) == approx(811.6, abs=0.1)


@pytest.mark.parametrize(
    ("engine", "mass_t", "starting_t", "count", "length_m"),
    [
        (locomotive("2М62", mass_t=238), 9740, 72_437, 113, 1710.49),
        (locomotive("ВЛ10У", design_force_kgf=492_500 / G), 11_406, 69_014, 132, 1987.36),
    ],
    ids=["P7", "P8"],
)
def test_p7_p8_mass_starting_and_length(engine, mass_t, starting_t, count, length_m):
    consist = wagons(86, length_m=14.73)
    assert steady(engine, 86, 3) == approx(mass_t, abs=3)
    assert starting(engine, consist, 0) == approx(starting_t, rel=0.005)
    assert wagon_counts(consist, mass_t, rounding.down) == (count,)
    assert needed_siding_m(engine.length_m, consist, (count,), PTR) == approx(length_m)
    assert siding_mass_t(engine.length_m, consist, 1050, PTR) == approx(5848)


def test_t7_1_mass_on_nine_per_mille_in_a_curve():
    assert steady(locomotive("2ТЭ116"), 80, 9.5) == approx(4489.5, abs=3)
    assert rounding.nearest(steady(locomotive("2ТЭ116"), 80, 9.5), 50) == 4500


@pytest.mark.parametrize(
    ("grade", "steady_t", "mass_t", "distances_m"), [(9, 4727, 4750, (819, 790, 766)), (7, 5971, 6000, (754, 711, 666))]
)
def test_t7_2_momentum_on_nine_per_mille(grade, steady_t, mass_t, distances_m):
    engine = locomotive("2ТЭ116")
    assert steady(engine, 80, grade) == approx(steady_t, abs=4)
    found = [
        slowing_m(engine, force * G, 80, mass_t, 9, speed)
        for speed, force in ((80, 17_220), (70, 19_897), (60, 23_201))
    ]
    assert found == approx(distances_m, rel=0.005)


def test_t7_2_exit_speed_with_the_whole_force_curve():
    steps = slowing(locomotive("2ТЭ116"), 80, 6000, 9, 80, 50)
    assert np.interp(2000, steps[:, kernel.POSITION], steps[:, kernel.SPEED]) == approx(52.1, abs=0.3)


@pytest.mark.parametrize(("wagon", "mass_t"), [("freight-4-plain", 4665), ("freight-4-roller", 6936)])
def test_t7_3_starting_on_ten_per_mille(wagon, mass_t):
    assert starting(locomotive("2ТЭ116"), wagons(60, wagon), 10) == approx(mass_t, rel=0.001)


def test_t7_4_length():
    counts = wagon_counts(wagons(84), 6000, rounding.nearest)
    assert (counts, needed_siding_m(locomotive("2ТЭ116").length_m, wagons(84), counts, PTR)) == ((71,), 1040)


@pytest.mark.parametrize(
    ("engine", "steady_t", "mass_t", "force_n", "momentum_m", "starting_t", "count", "length_m"),
    [
        (locomotive("ВЛ80Т"), 7212, 7200, 257_022, 1183, 29_901, 86, 1333),
        (EL5K, 7497, 7500, 318_500, 1357, 33_401, 90, 1395),
    ],
    ids=["ВЛ80Т", "2ЕЛ5К"],
)
def test_a2_to_a5_mass_and_its_checks(engine, steady_t, mass_t, force_n, momentum_m, starting_t, count, length_m):
    consist = wagons(84, length_m=15)
    assert steady(engine, 84, 5.6) == approx(steady_t, abs=6)
    assert rounding.nearest(steady(engine, 84, 5.6), 50) == mass_t
    # Formula 78 rounds 500/ζ up to 4.17, which the kernel does not.
    assert slowing_m(engine, force_n, 84, mass_t, 6.9, 80) * 4.17 / (500 / 120) == approx(momentum_m, abs=2)
    assert starting(engine, consist, 1.2) == approx(starting_t, abs=5)
    assert wagon_counts(consist, mass_t) == (count,)
    assert needed_siding_m(engine.length_m, consist, (count,), PTR) == length_m


def test_any_mass_starts_down_a_slope_steeper_than_its_resistance():
    assert starting(locomotive("ВЛ10"), wagons(84), -1) is None


@given(st.integers(60, 2000), st.integers(1, 9))
def test_the_siding_mass_fits_and_a_tonne_more_does_not(siding_m, tenths):
    engine, consist = (
        locomotive("ВЛ10"),
        mixed((tenths / 10, "freight-4-roller", 70), (1 - tenths / 10, "freight-8", 168)),
    )
    mass_t = siding_mass_t(engine.length_m, consist, siding_m, PTR)
    fitting, longer = (
        needed_siding_m(engine.length_m, consist, wagon_counts(consist, each), PTR) for each in (mass_t, mass_t + 1)
    )
    assert fitting <= siding_m < longer


def test_a_half_rounds_away_from_zero_and_binary_noise_does_not_cut():
    assert [rounding.nearest(each, 50) for each in (4925, 4975, 4924.9)] == [4950, 5000, 4900]
    assert [rounding.nearest(each, 0.1) for each in (0.25, 1.15, -0.25)] == [0.3, 1.2, -0.3]
    assert rounding.down(4849.999999999999, 50) == 4850
