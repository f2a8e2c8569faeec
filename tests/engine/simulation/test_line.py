"""What the line asks of a run: its contact line, its descents, its tests and its stops."""

from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import (
    PTR,
    G,
    at,
    bare_run,
    book_section,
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
from tyaga.engine.edition.amendment import build_edition
from tyaga.engine.kernel.balancing import balancing_speed_kmh, surplus_kgf_t
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.simulation.alignment import distributed_grades
from tyaga.engine.track.section import Limit, PlanCurve, Point, Stretch, TrackStretch, Voltage

LEVEL = section([(20_000, 0)], 60)
# 4000 t of 80 t wagons behind 2ТЭ116, at a steady 60 km/h from end to end.
PASSING = {"mass_t": 4000, "entry_kmh": 60, "exit_kmh": 60}
KWH = G / 3.6e6
# The book's examples know no norms of provision.
UNPROVIDED = build_edition(
    {"name": "unprovided", "brakes": {"provision": {"categories": {"freight": {"gentle": {"speed_kmh": 200}}}}}}, PTR
)


def test_a_train_that_enters_and_leaves_at_speed_has_allowances_at_the_ends():
    outcome, _ = run(case(LEVEL, **PASSING))
    (haul,) = outcome.hauls
    assert outcome.total.run_min == approx(20)
    assert 20 + haul.start_min + haul.stop_min == approx(run(case(LEVEL, mass_t=4000))[0].total.run_min)
    assert [note.code for note in run(case(LEVEL, **{**PASSING, "entry_kmh": 70}))[0].notes] == ["slower_entry"]


def test_the_track_changes_by_stretch():
    jointed, welded, half = (
        run(case(LEVEL.replace(**track), **PASSING))[0].total.work_kwh
        for track in ({}, {"track": "welded"}, {"tracks": [TrackStretch(from_m=5000, to_m=15_000, track="welded")]})
    )
    assert welded < jointed
    assert half == approx((jointed + welded) / 2)


@pytest.mark.parametrize(
    ("cant_mm", "resistance"), [(100, 200 / 600 + 1.5 * 0.152), (0, 200 / 600 + 1.5 * 0.462), (None, 700 / 600)]
)
def test_a_curve_with_cant_resists_by_formula_46(cant_mm, resistance):
    """At 60 km/h and 600 m, 100 mm of cant are too much by 0.152 m/s², and that resists too."""
    curved = LEVEL.replace(curves=[PlanCurve(from_m=8000, length_m=1000, radius_m=600, cant_mm=cant_mm)])
    straight, with_curve = (run(case(where, **PASSING))[0].total for where in (LEVEL, curved))
    # More of the time under power trades some wx for the lower w′0.
    assert with_curve.work_kwh - straight.work_kwh == approx(resistance * 4276 * 1000 * KWH, rel=0.015)


def test_a_locomotive_coasts_through_a_neutral_section():
    outcome, trace = run(
        case(LEVEL.replace(neutral_sections=[Stretch(from_m=10_000, to_m=10_200)]), "ВЛ80Т", **PASSING)
    )
    rows = np.flatnonzero(trace["mode"] == kernel.COASTING)
    head_m = trace["position_m"][[rows[0] - 1, rows[-1]]] + outcome.train_length_m / 2
    assert head_m == approx([10_000, 10_200 + 33])
    assert trace["current_a"][rows].max() == 0


def test_at_a_lower_voltage_the_same_force_and_current_come_at_a_lower_speed():
    """Formula 105. On 2700 V, ВЛ10 gives at 63 km/h the 26 900 kgf and 1870 A that it gives at 70 km/h on 3000 V."""
    resistance_kgf = 184 * (1.9 + 0.63 + 0.0003 * 63**2) + 3000 * (0.7 + (3 + 6.3 + 0.0025 * 63**2) / 20)
    where = section(
        [(10_000, (26_900 - resistance_kgf) / 3184)], 80, voltages=[Voltage(from_m=0, to_m=10_000, voltage_v=2700)]
    )
    where = where.replace(elements=[where.elements[0].replace(length_m=length_m) for length_m in (1000, 8000, 1000)])
    where = where.replace(
        stations=[where.stations[0].replace(position_m=1000), where.stations[1].replace(position_m=9000)]
    )
    total = run(case(where, "ВЛ10", mass_t=3000, entry_kmh=63, exit_kmh=70))[0].total
    assert total.run_min == approx(60 * 8 / 63)
    assert total.energy_kwh - total.auxiliary_kwh == approx(2700 * 1870 * total.run_min / 60_000)


def test_a_dwell_cools_the_motors_and_burns_idling_fuel():
    where = section([(20_000, 3)], 60, {"A": 0, "B": 10_000, "C": 20_000})
    (brief, _), (long, trace) = (
        run(case(where, "2М62", mass_t=3000, stops=["B"], dwell_min=minutes)) for minutes in (0, 30)
    )
    assert (long.total.run_min, long.total.dwell_min) == approx((brief.total.run_min, 30))
    assert long.total.fuel_kg - brief.total.fuel_kg == approx(30 * 0.84)
    (row,) = np.flatnonzero(trace["mode"] == kernel.STANDING)
    assert trace["overheat_c"][row] == approx(trace["overheat_c"][row - 1] * np.exp(-30 / 24.3))


@pytest.mark.parametrize(
    ("engine", "consist", "loss_kmh"), [("2ТЭ116", wagons(80), 20), ("ТЭП70", wagons(60, "passenger"), 10)]
)
def test_a_brake_test_loses_its_speed_at_its_place(engine, consist, loss_kmh):
    where = LEVEL.replace(brake_tests=[Point(position_m=8000, direction="forward")])
    _, trace = run(case(where, engine, consist, **{**PASSING, "mass_t": 1000}))
    assert (at(trace, 8000), trace["speed_kmh"].min()) == approx((60, 60 - loss_kmh))
    assert phases(trace) == ["part_power", "regulating", "traction", "part_power"]
    assert run(case(where, engine, consist, "back", **{**PASSING, "mass_t": 1000}))[0].total.run_min == approx(20)


LONG_DESCENT = section([(2000, 0), (25_000, -8), (2000, 0)], 60)


def test_a_long_descent_is_run_in_cycles_that_let_the_brakes_recharge():
    """Table 6: the first step brakes for 0.2 min at the least, and takes 1.5 min to recharge."""
    outcome, trace = run(case(LONG_DESCENT, mass_t=4000))
    ends = [(mode, list(rows)[-1]) for mode, rows in groupby(range(len(trace)), key=trace["mode"].__getitem__)]
    inside = [
        (mode, trace["time_min"][last] - trace["time_min"][before])
        for (_, before), (mode, last) in pairwise(ends)
        if trace["position_m"][before] > 4000 and trace["position_m"][last] < 27_000
    ]
    assert {mode for mode, _ in inside} == {kernel.REGULATING, kernel.COASTING}
    assert min(minutes for mode, minutes in inside if mode == kernel.REGULATING) >= 0.2
    assert [minutes for mode, minutes in inside if mode == kernel.COASTING] == approx(
        [1.5] * sum(mode == kernel.COASTING for mode, _ in inside), rel=0.01
    )
    assert (trace["speed_kmh"].max(), outcome.notes) == (60, ())


def test_a_descent_too_steep_to_recharge_on_is_flagged():
    outcome, _ = run(case(section([(2000, 0), (9000, -19), (2000, 0)], 50), mass_t=3000))
    assert "no_recharge" in [note.code for note in outcome.notes]


def test_an_electric_brake_holds_a_steady_speed_and_regeneration_returns_most_of_its_work():
    where = LONG_DESCENT.replace(regeneration=True)
    outcome, trace = run(case(where, "ВЛ10", mass_t=3000))
    assert (at(trace, 10_000), at(trace, 20_000)) == (56, 56)
    assert at(trace, 15_000, "current_a") > 100
    held_kwh = 3184 * (8 - 1.67) * 25_000 * KWH
    assert 0.75 * held_kwh < outcome.total.regen_kwh < 0.92 * held_kwh
    for unreturned in (
        case(LONG_DESCENT, "ВЛ10", mass_t=3000),
        case(where, "ВЛ10", mass_t=3000, electric_braking=False),
        case(where, "ВЛ80Т", mass_t=3000),
    ):
        assert run(unreturned)[0].total.regen_kwh == 0


def test_a_warning_holds_in_its_own_variant_alone_and_leaves_the_norm():
    where = section(
        [(3000, 0), (3000, 12), (3000, 0)], limits=[Limit(from_m=2500, to_m=2900, speed_kmh=25, variant="works")]
    )
    assert run(case(where, mass_t=3000))[0].total == run(case(where.replace(limits=[]), mass_t=3000))[0].total
    assert at(run(case(where, mass_t=3000, variant="works"))[1], 2700) == approx(25)
    assert mass_norm(case(where, variant="works")) == mass_norm(case(where.replace(limits=[])))


def test_coasting_to_a_limit_takes_longer_and_uses_less_than_braking():
    where = LEVEL.replace(limits=[Limit(from_m=15_000, to_m=15_500, speed_kmh=40)])
    (braking, _), (coasting, trace) = (
        run(case(where, **PASSING, approach=approach)) for approach in ("braking", "coasting")
    )
    assert phases(trace) == ["part_power", "coasting", "part_power", "traction", "part_power"]
    speeds = np.arange(40.5, 60)
    resistance = (
        4000 * (0.7 + (3 + 0.1 * speeds + 0.0025 * speeds**2) / 20) + 276 * (2.4 + 0.011 * speeds + 0.00035 * speeds**2)
    ) / 4276
    begins_m = trace["position_m"][np.argmax(trace["mode"] == kernel.COASTING) - 1]
    assert 15_000 - 368 - begins_m == approx(np.sum(1000 * speeds / (120 * resistance)), rel=0.001)
    assert coasting.total.run_min > braking.total.run_min
    assert coasting.total.fuel_kg < braking.total.fuel_kg
    assert [(each.kind, each.run_min) for each in braking.alternatives] == [("coasting", coasting.total.run_min)]


def test_t6_2_acceleration_on_the_level():
    """The book takes the mean of the net force over each interval."""
    speeds, net = np.arange(1000) / 10, np.array([17.88, 14.75, 13.00, 10.59, 8.45])
    forces = np.zeros((1, 6, 1000))
    forces[0, kernel.TRACTION] = ((net[1:] + net[:-1]) / 2)[np.searchsorted([10, 19.5, 24.2], speeds)]
    forces[0, kernel.COASTING_RESISTANCE : kernel.EMERGENCY_BRAKE + 1] = 1
    dynamics = kernel.Dynamics(forces, np.ones(1), np.zeros(1), 120.0, 0.5, np.array([[0.5, 0.0, 0.0]]))
    steps = bare_run(dynamics, [0, 1000], [0], step_m=5)
    distance_m, minutes = (
        np.interp(30, steps[:, kernel.SPEED], steps[:, column]) for column in (kernel.POSITION, kernel.TIME)
    )
    assert (distance_m, minutes) == (approx(320.1, abs=1), approx(1.153, abs=0.02))


# Bobyr et al., chapter 8: 1600 kN of locomotive and 29 400 kN of wagons with 14.7 t on an axle.
T8_FORCE = curve_in_newtons((20, 40, 60, 80, 100), (375_700, 196_200, 133_416, 101_043, 71_613))
T8_ENGINE = locomotive("2М62", mass_t=1600 / G, force_kgf=T8_FORCE, adhesion=None, design_force_kgf=375_700 / G)
T8_WAGONS = wagons(58.8, "freight-4-plain", brake_ratio=0.33)


def test_t8_1_balancing_speeds_and_the_time_by_them():
    forces = train_model(T8_ENGINE, T8_WAGONS).train(29_400 / G).dynamics().forces[0]
    speeds_kmh = [balancing_speed_kmh(surplus_kgf_t(forces), grade) for grade in (0.0, 3.0, 6.0, 9.0, 10.0)]
    assert speeds_kmh == approx([83.5, 52.0, 35.1, 25.4, 22.1], abs=0.5)
    assert np.interp(2, forces[kernel.COASTING_RESISTANCE], np.arange(forces.shape[1]) / 10) == approx(45.7, abs=0.5)
    where = section([(each.length_m, each.grade_permille) for each in book_section("8.1").elements], 90)
    strong_brakes = wagons(58.8, "freight-4-plain", brake_ratio=0.6)
    total = run(case(where, T8_ENGINE, strong_brakes, edition=UNPROVIDED, mass_t=29_400 / G, profile="actual"))[0].total
    # The book's 17.85 min come from speeds read off a smooth curve; these are the recomputed ones.
    assert total.estimate_min == approx(60 * (4.3 / 83.5 + 0.7 / 90 + 2.5 / 25.4 + 3 / 35.1) + 3, abs=0.05)
    assert total.estimate_min == approx(17.85, rel=0.02)


def test_t8_2_forces_and_the_run_from_stop_to_stop():
    forces = train_model(T8_ENGINE, T8_WAGONS).train(29_400 / G).dynamics().forces[0][:, 200:1001:200]
    assert forces[kernel.TRACTION] - forces[kernel.POWERED_RESISTANCE] == approx(
        [10.63, 4.49, 1.97, 0.29, -1.43], abs=0.03
    )
    service = forces[kernel.COASTING_RESISTANCE] + forces[kernel.EMERGENCY_BRAKE] / 2
    assert service == approx([28.25, 22.66, 20.19, 19.05, 18.65], abs=0.03)
    where = section([(each.length_m, each.grade_permille) for each in book_section("8.1").elements], 90)
    run_min = run(case(where, T8_ENGINE, T8_WAGONS, mass_t=29_400 / G, profile="actual"))[0].total.run_min
    assert (run_min, run_min) == (approx(16.9, abs=0.1), approx(18.1, rel=0.1))


def test_t8_3_the_grade_averaged_over_the_train():
    """The tail stands on a picket's boundary, so the locomotive and 35 m of the consist share a picket."""
    grades, parts = np.array([-5.6, -4.8, -0.3, -2.2, -2.5, 0, 0.9, 5.7, 9.5, 11]), ((25, 160), (635, 2000))
    found = [
        distributed_grades(100.0 * np.arange(11), grades, tail_m + 330 + np.array([0, 1e-3]), parts)[0]
        for tail_m in (0, 100, 200, 300)
    ]
    assert found == approx([-2.13, -0.58, 1.42, 3.04], abs=0.02)
    assert [(one + other) / 2 for one, other in pairwise(found)] == approx([-1.36, 0.42, 2.23], abs=0.02)


def test_a_distributed_train_barely_feels_a_hump_shorter_than_itself():
    where = section([(8000, 0), (100, 20), (100, -20), (8000, 0)], 60)
    point, spread = (
        run(case(where, "2М62", **PASSING, profile=profile))[1]["speed_kmh"].min()
        for profile in ("actual", "distributed")
    )
    assert 60 - spread < (60 - point) / 3


@settings(max_examples=25)
@given(random_cases(), st.data())
def test_energy_is_conserved_and_time_converges_with_every_feature_of_the_line(of, data):
    length_m = of.section.bounds_m()[-1]
    from_m = data.draw(st.integers(int(0.3 * length_m), int(0.6 * length_m)))
    where = of.section.replace(
        elements=[each.replace(curve_radius_m=None) for each in of.section.elements],
        brake_tests=[Point(position_m=from_m)],
        voltages=[Voltage(from_m=from_m, to_m=length_m, voltage_v=2500 if of.locomotive.traction == "dc" else 21_000)],
        tracks=[TrackStretch(from_m=0, to_m=from_m, track="welded")],
    )
    cycles = PTR.replace(motion=PTR.motion.replace(descents=PTR.motion.descents.replace(longest_m=1000)))
    of = case(
        where,
        of.locomotive,
        of.consist,
        edition=cycles,
        mass_t=of.task.mass_t,
        profile="actual",
        approach="coasting",
        electric_braking=False,
    )
    steps, fine = (simulation(of, step_m=step_m).drive(()).steps for step_m in (50, 1))
    rise = sum(each.length_m * each.grade_permille for each in where.elements) * (of.task.mass_t + of.locomotive.mass_t)
    assert steps[-1, kernel.RESISTANCE_WORK] + steps[-1, kernel.BRAKE_WORK] + rise == approx(
        steps[-1, kernel.TRACTION_WORK], rel=0.002
    )
    assert steps[-1, kernel.TIME] == approx(fine[-1, kernel.TIME], rel=0.001)
    assert np.all(steps[:, kernel.SPEED] <= steps[:, kernel.LIMIT] + 1e-6)
