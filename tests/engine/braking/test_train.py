"""Expected values are worked from the Rules' tables 3-7, 37 and 38 and their formulas."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import PTR, G, locomotive, train_model, wagons
from tests.trains import freight
from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.shoes import actual_friction, design_force_tf, friction
from tyaga.engine.braking.train import train_brakes, unit_brakes
from tyaga.engine.braking.wagons import Wagons, mode_and_force
from tyaga.engine.stock.catalogue import builtin_locomotives

COACHES = [Wagons("passenger", 60, 15)]


def test_t5_1_force_from_the_actual_force_on_a_shoe():
    """48 of the 60 wagons brake, with 24 kN on a shoe."""
    gross_t = 40_000 / G / 60
    consist = [*freight(48, gross_t, shoes="composite", shoe_tf=24 / G), *freight(12, gross_t, braked=False)]
    brakes = train_brakes(PTR, consist)
    assert brakes.ratio() * 40_000 == approx(9216)
    assert actual_friction("composite", 24 / G, 60.0, PTR) == approx(0.258, abs=0.001)
    assert brakes.force_kgf_t(60.0) == approx(59.4, rel=0.002)


@pytest.mark.parametrize(("shoes", "reference_tf"), [("iron", 2.7), ("composite", 1.6)])
def test_the_design_force_equals_the_actual_one_at_the_reference(shoes, reference_tf):
    assert design_force_tf(shoes, reference_tf, PTR) == approx(reference_tf, rel=0.01)


@pytest.mark.parametrize("shoes", ["iron", "phosphorous", "composite"])
@pytest.mark.parametrize("shoe_tf", [0.8, 4.0])
def test_design_and_actual_forces_brake_alike(shoes, shoe_tf):
    """Formula 55."""
    speeds = np.array([0.0, 50, 120])
    design = design_force_tf(shoes, shoe_tf, PTR) * friction(shoes, speeds, PTR)
    assert design == approx(shoe_tf * actual_friction(shoes, shoe_tf, speeds, PTR), rel=0.003)


@pytest.mark.parametrize(
    ("wagons", "mode", "force_tf"),
    [
        (Wagons("freight-8", 168), "loaded", 7),
        (Wagons("freight", 47, tare_t=22), "loaded", 7),
        (Wagons("freight", 46, tare_t=22), "medium", 5),
        (Wagons("freight", 88, shoes="composite"), "medium", 7),
        (Wagons("freight", 88, shoes="composite", mode="loaded"), "loaded", 8.5),
        (Wagons("reefer", 75), "loaded", 9),
        (Wagons("reefer", 45), "empty", 3.5),
        (Wagons("hopper", 42), "empty", 2.5),
        (Wagons("passenger", 58, tare_t=53), "loaded", 10),
        (Wagons("passenger", 58, tare_t=52.9), "loaded", 9),
        (Wagons("passenger", 46, tare_t=42), "loaded", 8),
        (Wagons("passenger", 46, tare_t=41), "loaded", 6.5),
        (Wagons("passenger-ric", 56, mode="high-speed"), "high-speed", 15),
        (Wagons("freight-1067", 60), "loaded", 18 / 4),
        (Wagons("freight-750-empty", 8), "empty", 4 / 4),
    ],
)
def test_forces_of_wagons(wagons, mode, force_tf):
    assert mode_and_force(wagons, PTR) == (mode, force_tf)


def test_every_wagon_of_the_edition_has_brakes_of_its_gauge():
    for name, kind in PTR.wagons.items():
        brakes = train_brakes(PTR, [Wagons(name, 10 * kind.axles)])
        assert (brakes.narrow, brakes.kind) == (kind.gauge_mm < 1520, kind.service), name


def test_tables_4_and_5_agree_with_the_catalogue():
    for series, own in builtin_locomotives().items():
        if own.shoe_force_tf and not own.formation:
            brakes = train_brakes(PTR, (), [own], locomotive_mode="high-speed")
            ratio = brakes.force_kgf_t(70.0) / (1000 * friction("iron", 70.0, PTR))
            row = PTR.brakes.locomotives[series]
            assert ratio * row.mass_t == approx(own.shoe_force_tf, rel=0.01), series
            assert row.mass_t == approx(own.mass_t, abs=4), series


def test_a_freight_locomotive_counts_on_descents_steeper_than_20():
    brakes = train_brakes(PTR, freight(10, 24), ["ВЛ10"])
    assert brakes.counts_locomotive(np.array([25, -20, -20.1])).tolist() == [False, False, True]
    assert (brakes.ratio(), brakes.ratio(locomotive=True)) == approx((140 / 240, (140 + 8 * 6) / (240 + 184)))
    alone, counted = train_model("ВЛ10", wagons(24)).train(240).permitted_speeds_kmh(np.array([-20, -20.1]))
    assert alone - counted > 10


def test_a_passenger_train_counts_its_locomotive():
    brakes = train_brakes(PTR, COACHES, ["ЧС2"])
    assert (brakes.ratio(), brakes.service_share, brakes.zeta) == approx(((600 + 72) / (900 + 120), 0.6, 120))
    assert brakes.force_kgf_t(50.0, "step-2") == approx(0.6 * brakes.force_kgf_t(50.0))


def test_composite_shoes_of_coaches_gain_above_120():
    composite = train_brakes(PTR, [Wagons("passenger", 60, 15, shoes="composite")])
    speeds = np.array([120.0, 130, 150])
    assert composite.force_kgf_t(speeds) / train_brakes(PTR, COACHES).force_kgf_t(speeds) == approx([1, 1.25, 1.3])


@pytest.mark.parametrize(
    ("consist", "series", "control", "zeta", "seconds"),
    [
        (COACHES, ["ЧС2"], "pneumatic", 120, 4 + 5 * 0.2),
        (COACHES, ["ЧС2"], "electro-pneumatic", 120, 2 + 3 * 0.2),
        ((), ["ВЛ80Т"], "pneumatic", 107, 7 + 10 * 0.2),
        ((), ["ТЭП60"], "pneumatic", 118, 4 + 5 * 0.2),
        ((), ["2ТЭ116"], "hand", 112, 60),
        ((), ["Л"], "pneumatic", 121, 7 + 10 * 0.2),
        ((), ["ЭР2"], "electro-pneumatic", 119, 2 + 3 * 0.2),
        ((), ["Д1"], "pneumatic", 116, 4 + 5 * 0.2),
        ([Wagons("freight-750-loaded", 25, 10)], ["ТУ2"], "pneumatic", 120, 5 + 7 * 0.2),
        ([Wagons("freight-750-loaded", 25, 10)], ["ТУ2"], "hand", 120, 20),
    ],
)
def test_zeta_and_preparation_by_kind_of_train(consist, series, control, zeta, seconds):
    brakes = train_brakes(PTR, consist, series, control=control)
    assert (brakes.zeta, brakes.preparation_time_s(-10, 50)) == approx((zeta, seconds))


def test_narrow_gauge_brakes_by_formula_152():
    """18 tf on eight shoes is 2.25 tf on each."""
    brakes = train_brakes(PTR, [Wagons("freight-1067", 60, 10)], ["ТГ16"])
    assert brakes.force_kgf_t(25.0) == approx(1000 * 18 / 60 * 0.45 * 12.25 / 28 * 0.5)


def test_multiple_units():
    assert train_brakes(PTR, (), [locomotive("ЭР2")]).ratio() == approx(380 / 570)
    assert unit_brakes(PTR, "ЭР2", {"motor": 5, "trailer": 3, "head": 2}).ratio() == approx(380 / 570)
    assert unit_brakes(PTR, "ЭР2", phosphorous=True).ratio() == approx(1.1 * 40 / 64)


def test_a_series_that_the_edition_lacks():
    own = locomotive("ВЛ10").replace(series="own", mass_t=200, shoe_force_tf=100)
    assert train_brakes(PTR, freight(10, 80), [own]).ratio(locomotive=True) == approx((280 + 100) / 1000)
    unknown = train_brakes(PTR, freight(10, 80), [own.replace(shoe_force_tf=None)])
    assert (unknown.ratio(locomotive=True), unknown.unbraked) == (approx(280 / 1000), ("own",))
    with pytest.raises(BrakeError, match='no brakes for "own"'):
        train_brakes(PTR, (), [own.replace(shoe_force_tf=None)])


@pytest.mark.parametrize(
    ("consist", "series", "control", "message"),
    [
        (freight(10, 80), ["ТУ2"], "pneumatic", "narrow gauge"),
        (freight(10, 80), [], "electro-pneumatic", "passenger stock"),
        ([Wagons("hopper", 80, mode="medium")], [], "pneumatic", "has no medium mode"),
    ],
)
def test_trains_that_the_norms_do_not_cover(consist, series, control, message):
    with pytest.raises(BrakeError, match=message):
        train_brakes(PTR, consist, series, control=control)
