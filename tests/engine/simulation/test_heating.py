"""Multiple traction, the warm start, the rectified current, and when a diesel needs the heating check."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import at, case, locomotive, run, section, wagons
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Pusher
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.stock.currents import RECTIFIED_PER_ACTIVE
from tyaga.engine.track.section import Limit
from tyaga.engine.train.locomotive_groups import loco_groups, motor_current_factor
from tyaga.engine.values.curve import Curve

CLIMB = section([(4000, 0), (18_000, 9), (3000, 0)], stations={"A": 0, "B": 12_000, "C": 25_000})


def checked(of):
    return heating_check(of, run(of)[0])


def pusher(series, from_m=4000, to_m=22_000, **fields):
    return Pusher(locomotive=series, from_m=from_m, to_m=to_m, **fields)


@pytest.mark.parametrize(
    ("engine", "task", "factors"),
    [
        ("ВЛ11", {}, [1]),
        ("ВЛ11-3", {}, [1.06]),
        ("ВЛ23", {"units": 2}, [1.04]),
        ("ВЛ11-3", {"units": 2}, [1.02]),
        ("ВЛ11-3", {"coupled": ["ВЛ11"]}, [1.03, 1.03]),
        ("ВЛ10", {"coupled": ["2М62"]}, [1, 1]),
        ("ВЛ10", {"pushers": [pusher("ВЛ11-3")]}, [1, 1.06]),
        ("ВЛ10", {"pushers": [pusher("ВЛ10"), pusher("ВЛ8", 10_000)]}, [1, 1.04, 1.04]),
        ("ВЛ10", {"pushers": [pusher("ВЛ10", 0, 5000), pusher("ВЛ8", 5000)]}, [1, 1, 1]),
        ("ВЛ10", {"pushers": [pusher("ВЛ11-3"), pusher("ВЛ11", 10_000)]}, [1, 1.06, 1.03]),
        (locomotive("ВЛ80С", counts_as=1.5), {}, [1.06]),
        ("ЭР2", {"units": 2}, [1]),
    ],
)
def test_the_factor_of_formula_101(engine, task, factors):
    assert [motor_current_factor(each) for each in loco_groups(conditions_of(case(CLIMB, engine, **task)))] == approx(
        factors
    )


def test_three_sections_carry_more_current_and_so_less_than_half_as_much_again():
    (_, two), (_, three) = (
        run(case(CLIMB, name, mass_t=mass_t)) for name, mass_t in (("ВЛ11", 1000), ("ВЛ11-3", 1500))
    )
    assert at(three, 100, "current_a") == approx(1.06 * at(two, 100, "current_a"), rel=0.005)
    norms = [mass_norm(case(CLIMB, name, wagons(84))) for name in ("ВЛ11", "ВЛ11-3")]
    assert norms[1].limited_by == "heating" and norms[1].mass_norm_t < 1.45 * norms[0].mass_norm_t


@pytest.mark.parametrize(
    ("engine", "layover", "initial_c"),
    [
        ("ВЛ10", {}, 100),
        ("ВЛ10", {"layover_min": 30, "layover_fans": True}, 100 * math.exp(-30 / 20)),
        ("ВЛ10", {"layover_min": 30}, 100 * math.exp(-30 / 60)),
        ("ВЛ10", {"layover_min": 100, "layover_fans": True}, 15),
        ("ВЛ8", {"layover_min": 120}, 100 * math.exp(-120 / 132)),
        ("ВЛ8", {"layover_min": 121}, 15),
        ("2М62", {"layover_min": 20}, 100 * math.exp(-20 / 24.3)),
    ],
)
def test_the_motors_set_out_as_the_layover_leaves_them(engine, layover, initial_c):
    of = case(CLIMB, engine, mass_t=1500, arrival_overheat_c=100, **layover)
    outcome, trace = run(of)
    assert (trace["overheat_c"][0], heating_check(of, outcome).seasons[0].initial_c) == approx((initial_c,) * 2)


def test_a_warm_start_fades_by_formula_108_and_lowers_the_norm():
    """T of ТЛ-2К1 is 20 min at any current. The cold task comes second, as the two share their train model."""
    warm, cold = (run(case(CLIMB, "ВЛ10", mass_t=2000, arrival_overheat_c=given))[0].total for given in (55, None))
    assert warm.end_overheat_c - cold.end_overheat_c == approx(40 * math.exp(-cold.run_min / 20))
    norms = [mass_norm(case(CLIMB, "ВЛ10", arrival_overheat_c=given)) for given in (100, None)]
    assert norms[0].limited_by == "heating" and norms[0].mass_norm_t < norms[1].mass_norm_t


def test_a_pusher_joins_at_the_initial_overheating_however_late():
    peaks = []
    for approach_m in (5000, 60_000):
        where = section([(approach_m, 0), (4000, 9), (2000, 0)], 60)
        pushers = [pusher("ВЛ80С", approach_m, approach_m + 4000)]
        peaks.append(run(case(where, "ВЛ80Т", mass_t=5000, pushers=pushers, arrival_overheat_c=90))[0].peaks[1])
    assert 15 < peaks[0].overheat_c == approx(peaks[1].overheat_c, abs=0.1)


def test_the_rectified_current_is_the_printed_one_with_the_auxiliaries():
    """Figure 4.71 has 445 A at 61 km/h, and table 20 has 18 A. Two locomotives draw twice that (formula 103)."""
    one, two = (run(case(CLIMB, "ВЛ80Р", mass_t=3000 * units, units=units))[0] for units in (1, 2))
    assert (one.total.rectified_peak_a, two.total.rectified_peak_a) == approx((463, 926), rel=0.015)
    mean_a = sum(haul.rectified_mean_a * haul.run_min for haul in one.hauls) / one.total.run_min
    assert one.total.rectified_mean_a == approx(mean_a)


def test_a_coasting_train_draws_the_current_of_table_20():
    of = case(section([(5000, -6)]), "ВЛ80Т", mass_t=3000, entry_kmh=80, exit_kmh=80)
    total = run(of)[0].total
    assert (total.rectified_peak_a, total.rectified_mean_a, total.rectified_derived) == (approx(16), approx(16), False)


def test_the_rectified_current_has_its_own_mark_and_gives_no_energy():
    where = section([(6000, 9)], 100)
    own = locomotive("ВЛ80Т", rectified_current_a=Curve(points=[(0, 500), (110, 500)]))
    cases = [case(where, each, mass_t=3000, exit_kmh=100) for each in ("ВЛ80Т", own)]
    derived, given = (run(of)[0] for of in cases)
    assert (derived.total.rectified_derived, given.total.rectified_derived) == (True, False)
    assert given.total.rectified_mean_a == approx(516)
    assert (derived.total.energy_kwh, energy_norm(cases[0], derived).derived) == (given.total.energy_kwh, ())
    assert run(case(where, "ВЛ10", mass_t=3000))[0].total.rectified_peak_a is None


def test_the_derived_rectified_current_meets_the_printed_ones():
    """Those of full power from 30 km/h, and notch 33 of ВЛ80С in figure 4.70."""
    speeds_kmh = np.arange(30, 60.0)
    for engine in (
        locomotive("ВЛ80Р"),
        locomotive("ВЛ80К"),
        *(locomotive(each).on("ac") for each in ("ВЛ82", "ВЛ82М")),
    ):
        derived_a = RECTIFIED_PER_ACTIVE * engine.line_current_a.at(speeds_kmh)
        printed_a = engine.rectified_current_a.at(speeds_kmh)
        running = speeds_kmh >= (engine.design_speed_kmh if engine.starts_on_resistors else 0)
        assert derived_a[running] == approx(printed_a[running], rel=0.1), engine.series
    active_a = locomotive("ВЛ80С").notches["33п"].line_current_a.at(np.array([50, 60, 70]))
    assert RECTIFIED_PER_ACTIVE * active_a == approx([379, 264, 189], rel=0.03)


def limited(from_m, to_m):
    return CLIMB.replace(limits=[Limit(from_m=from_m, to_m=to_m, speed_kmh=15)])


@pytest.mark.parametrize("series", ["2ТЭ116", "ТЭ3"])
@pytest.mark.parametrize(
    ("where", "task", "verdict"),
    [
        (CLIMB, {}, "not_required"),
        (limited(500, 2000), {}, "not_required"),
        (CLIMB, {"mass_t": 1500, "stops": ["B"]}, "not_required"),
        (limited(10_000, 14_000), {}, "unverified"),
        (limited(10_000, 14_000), {"mass_t": 1000}, "unverified"),
        (CLIMB, {"stops": ["B"]}, "unverified"),
        (CLIMB, {"mass_t": 5000}, "unverified"),
        (CLIMB, {"mass_t": 1500, "summit_speed": "reduced"}, "unverified"),
    ],
)
def test_a_diesel_needs_the_check_only_where_it_pulls_below_design_speed(series, where, task, verdict):
    if series == "ТЭ3" and task.get("mass_t") == 5000:
        task = {"mass_t": 4000}
    if "stops" in task and "mass_t" not in task:
        task = task | {"mass_t": mass_norm(case(CLIMB, series)).mass_norm_t - 100}
    check = checked(case(where, series, **task))
    assert check.verdict == verdict
    assert bool(check.notes) == (verdict == "unverified") or "summit_speed" in task


@given(st.integers(20, 100), st.sampled_from(["2ТЭ116", "2ТЭ10М", "ТЭ3"]))
def test_the_check_is_waived_only_if_the_train_tops_the_climb_at_design_speed(fifties, series):
    of = case(CLIMB, series, mass_t=50 * fifties)
    outcome, trace = run(of)
    if outcome.total:
        share, waived = at(trace, 21_900) / of.locomotive.design_speed_kmh, heating_check(of, outcome).verdict
        assert (share > 0.98) if waived == "not_required" else (share < 1)


def test_an_overheating_is_never_hidden_by_the_waiver():
    assert checked(case(CLIMB, "2М62", mass_t=2000)).verdict == "pass"
    assert checked(case(CLIMB, "2М62", mass_t=2000, arrival_overheat_c=150)).verdict == "fail"
    check = checked(case(CLIMB, "2ТЭ116", mass_t=2000, arrival_overheat_c=170))
    assert (check.verdict, check.notes[0].code) == ("unverified", "may_overheat")


def test_a_diesel_pusher_that_needs_no_check_leaves_the_verdict_to_the_electric():
    assert checked(case(CLIMB, "ВЛ10", mass_t=3000, pushers=[pusher("ТЭ3")])).verdict == "pass"
