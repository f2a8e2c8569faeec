"""Smagin's appendix 1 and problem 2. They solve no example, so the figures are its tables or are worked here."""

import pytest
from pytest import approx

from tests.cases import PTR
from tests.trains import freight
from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.certificate import certificate
from tyaga.engine.braking.holding import holding
from tyaga.engine.braking.provision import Conditions, provision
from tyaga.engine.braking.rigging import Cylinder, lever_ratio, rigging_forces
from tyaga.engine.braking.wagons import Wagons

FREIGHT = Conditions("freight", 8)


@pytest.mark.parametrize(
    ("category", "least_tf", "speeds"),
    [
        ("passenger", 45, [105, 90, 80]),
        ("passenger-130", 60, [120, 110, None]),
        ("passenger-140", 68, [130, 120, None]),
        ("passenger-160", 70, [150, 140, None]),
        ("reefer-100", 50, [95, 90, 80]),
        ("reefer-120", 50, [110, 100, 80]),
        ("mixed", 38, [80, 75, 65]),
        ("freight", 28, [70, 70, 60]),
        ("empty", 50, [90, 90, 80]),
        ("joined", 28, [55, 55, 50]),
        ("joined-separate", 28, [50, 50, 50]),
        ("head-and-tail", 28, [65, 65, 55]),
        ("heavy", 28, [60, 60, 55]),
    ],
)
def test_the_reduction_of_4_4_leads_from_table_p1_to_table_p2(category, least_tf, speeds):
    """But for reefer-120 on steep descents, where table П2 prints 90: more than §4.4 gives for a greater force."""
    assert [provision(least_tf, Conditions(category, descent), PTR).speed_kmh for descent in (6, 10, 12)] == speeds
    short = provision(least_tf - 0.01, Conditions(category, 6), PTR)
    assert (short.verdict, short.speed_kmh) == ("short", None)


@pytest.mark.parametrize(
    ("force_tf", "conditions", "verdict", "speed", "protection_m"),
    [
        (33, Conditions("freight", 10), "provided", 80, 1200),
        (33, Conditions("freight", 10, green=True), "provided", 90, 1500),
        (33, Conditions("freight", 10.1, green=True), "provided", 70, 1200),
        (32.9, Conditions("freight", 10, green=True), "reduced", 75, 1200),
        (30.5, Conditions("freight", 5), "reduced", 70, 1200),
        (50, Conditions("freight", 15.1), "too-steep", None, None),
        (50, Conditions("joined", 12.1), "too-steep", None, None),
        (60, Conditions("passenger", 8, pneumatic=True), "provided", 120, 1300),
        (80, Conditions("passenger-160", 8, pneumatic=True), "provided", 150, 1700),
    ],
)
def test_verdicts(force_tf, conditions, verdict, speed, protection_m):
    found = provision(force_tf, conditions, PTR)
    assert (found.verdict, found.speed_kmh, found.protection_m) == (verdict, speed, protection_m)


def test_the_certificate_of_variant_0_of_problem_1():
    consist = [Wagons("freight-8", 168, 6), *freight(61, 88), *freight(8, 84), Wagons("reefer", 75, 5, number="87")]
    found = certificate(consist, ["ВЛ80С"], FREIGHT, PTR)
    assert [(line.axle_force_tf, line.axles) for line in found.lines] == [(7, 324), (9, 20)]
    assert (found.mass_t, found.axles, found.required_tf, found.actual_tf) == (7423, 344, 2450, 2448)
    assert (found.provision.verdict, found.provision.speed_kmh, found.tail_wagon) == ("reduced", 75, "87")


@pytest.mark.parametrize(
    ("composite", "gross_t", "off", "verdict"),
    [
        (45, 88, 0, "relieved"),
        (44, 88, 0, "reduced"),
        (60, 93, 0, "relieved"),
        (59, 93, 0, "reduced"),
        (59, 86, 1, "reduced"),
    ],
)
def test_composite_shoes_relieve_heavy_trains_whose_brakes_are_all_on(composite, gross_t, off, verdict):
    groups = [freight(composite, gross_t, shoes="composite"), freight(60 - composite - off, gross_t)]
    consist = [each for group in (*groups, freight(off, gross_t, braked=False)) for each in group if each.count]
    assert certificate(consist, [], FREIGHT, PTR).provision.verdict == verdict


def test_a_passenger_certificate_counts_the_locomotive():
    coaches = [Wagons("passenger", 60, 15, shoes="composite")]
    slow, fast = (certificate(coaches, ["ЧС2"], Conditions(name, 6), PTR) for name in ("passenger", "passenger-160"))
    assert (slow.mass_t, slow.axles, slow.actual_tf, fast.actual_tf) == (1020, 66, 600 + 72, 1.3 * 600 + 72)
    with pytest.raises(BrakeError, match="counts the locomotive"):
        certificate(coaches, [], Conditions("passenger", 6), PTR)


def test_a_slowed_train_loses_the_gain_of_its_composite_shoes():
    """With the gain it has 61.8 tf, and so 115 km/h; there the gain is gone, and 50.6 tf is below the least."""
    coaches = [Wagons("passenger", 60, 12, shoes="composite"), Wagons("passenger", 60, 4, braked=False)]
    assert certificate(coaches, ["ЧС2"], Conditions("passenger-130", 8), PTR).provision.verdict == "short"


@pytest.mark.parametrize(
    ("consist", "category", "message"),
    [
        (freight(50, 22), "empty", "composite shoes"),
        (freight(88, 22, shoes="composite"), "empty", "up to 350 axles"),
        ([Wagons("freight-1067", 60)], "freight", "1520 mm"),
    ],
)
def test_a_train_outside_its_category_is_refused(consist, category, message):
    with pytest.raises(BrakeError, match=message):
        certificate(consist, [], Conditions(category, 6), PTR)


def test_holding_by_formula_75():
    """ВЛ10 has 8 × 14 tf, a quarter of which is 28 000 kgf. A hand axle holds 500 kgf."""
    consist, loco_groups = freight(50, 80), [PTR.brakes.locomotives["ВЛ10"]]
    found = holding(consist, loco_groups, -6, PTR)
    assert (found.auxiliary_kgf, found.auxiliary_holds, found.hand_axles_needed) == (28_000, True, 48)
    assert found.auxiliary_steepest_permille == approx(28_000 / 4184)
    assert not holding(consist, loco_groups, -7, PTR).auxiliary_holds
    assert holding(consist, [], -6, PTR, 0.61).hand_axles_needed == 25


def test_rigging_of_a_four_axle_wagon():
    """Table 3's cylinder: 0.4 MPa on 995.4 cm² at 0.98 is 39 019 N, less 1540 + 12.5 × 62.9 + 1300."""
    ratio = lever_ratio([(195, 305), (560, 160)], 4, 10)
    found = rigging_forces(Cylinder(356, 0.4, 125, 1540, 62.9, 1300), ratio, 0.95, 8, 1, "iron", 88, PTR)
    assert (found.rod_kn, found.lever_ratio, found.shoe_kn) == approx((35.393, 8.815, 37.05), rel=2e-4)
    design_kn = 2.22 * 37.05 * (1.6 * 37.05 + 100) / (8 * 37.05 + 100)
    assert found.design_shoe_kn == approx(design_kn, rel=0.01)
    assert found.brake_coefficient == approx(8 * design_kn / 880, rel=0.02)
    with pytest.raises(BrakeError, match="does not overcome"):
        rigging_forces(Cylinder(356, 0.02, 125, 1540, 62.9), ratio, 0.95, 8, 1, "iron", 88, PTR)
