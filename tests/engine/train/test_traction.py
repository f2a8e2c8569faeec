"""Kinds of train, several locomotives, and the conditions that change their force."""

import numpy as np
import pytest
from pytest import approx

from tests.cases import PTR, G, at, case, curve_in_newtons, locomotive, run, section, simulation, wagons
from tyaga.engine import kernel
from tyaga.engine.cases.task import Pusher
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.mass_norm.unified import unified_mass
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.stock.adhesion import curve_factor
from tyaga.engine.stock.consist import NO_CONSIST, Consist, WagonGroup
from tyaga.engine.stock.resistance import generator_resistance
from tyaga.engine.track.profile import actual_profile
from tyaga.engine.track.section import Voltage

CLIMB = section([(3000, 0), (25_000, 9), (2000, 0)])
LEVEL = section([(20_000, 0)], 60)


def formula_76(force_kgf, mass_t, speed_kmh, grade, factor=1):
    """For 80 t wagons, by formulas 3 and 13."""
    own = factor * (1.9 + 0.01 * speed_kmh + 0.0003 * speed_kmh**2)
    return (force_kgf - (own + grade) * mass_t) / (
        factor * (0.7 + (3 + 0.1 * speed_kmh + 0.0025 * speed_kmh**2) / 20) + grade
    )


def steady_t(where=CLIMB, engine="2ТЭ116", **task):
    return mass_norm(case(where, engine, **task)).steady_mass_t


def test_two_units_haul_twice_the_mass_in_the_same_time_on_twice_the_fuel():
    assert steady_t(units=2) == approx(2 * formula_76(50_600, 276, 24.2, 9))
    one, two = (
        run(case(section([(20_000, 0)], 100), "ТЭМ2", mass_t=1600 * units, units=units))[0].total for units in (1, 2)
    )
    assert (two.run_min, two.fuel_kg) == approx((one.run_min, 2 * one.fuel_kg))


def test_the_couplers_limit_the_force_at_the_head():
    """Formulas 82 and 83: three units give 151 800 kgf at design speed, and 243 900 kgf at rest."""
    norm = mass_norm(case(CLIMB, units=3))
    assert norm.steady_mass_t == approx(130_000 / (1.0442 + 9), abs=1)
    assert norm.starting_mass_t == approx(95_000 / (28 / 27))
    way = simulation(case(CLIMB, units=3, mass_t=12_000))
    steps = way.drive(()).steps
    force_kgf = np.diff(steps[:, kernel.TRACTION_WORK]) / np.diff(steps[:, kernel.POSITION])
    assert force_kgf[steps[1:, kernel.SPEED] < 9].max() == approx(95_000 + 828 * 2.03)
    assert force_kgf.max() == approx(130_000 + 828 * 2.4, rel=0.002)


def test_mixed_series_work_at_the_higher_design_speed_and_use_both_kinds_of_energy():
    """§1.4.6. At 43.5 km/h 2ТЭ116 gives 288 316 N (Bobyr et al., table 6.3)."""
    assert steady_t(engine="ВЛ80Т", coupled=["2ТЭ116"]) == approx(formula_76(51_200 + 288_316 / G, 466, 43.5, 9), abs=1)
    total = run(case(LEVEL, "ВЛ80Т", coupled=["2ТЭ116"], mass_t=6000))[0].total
    assert min(total.energy_kwh, total.fuel_kg) > 50


def test_of_two_electrics_the_more_loaded_motor_takes_four_per_cent_more_current():
    """With no notches to choose from, overheating cannot change how the pair is driven."""
    plain = locomotive("ВЛ10", notches={})
    one, two = (run(case(CLIMB, plain, mass_t=3000 * units, units=units))[1] for units in (1, 2))
    assert at(two, 20_000, "current_a") == approx(1.04 * at(one, 20_000, "current_a"), rel=0.002)


def test_a_pusher_raises_the_norm_and_burns_fuel_on_its_stretch_alone():
    pusher = Pusher(locomotive="2ТЭ116", from_m=2500, to_m=28_500)
    assert steady_t(pushers=[pusher]) == approx(2 * formula_76(50_600, 276, 24.2, 9))
    assert steady_t(pushers=[pusher.replace(direction="back")]) == approx(formula_76(50_600, 276, 24.2, 9))
    outcome, trace = run(case(CLIMB, "ВЛ80Т", mass_t=6000, pushers=[pusher.replace(from_m=3000, to_m=28_000)]))
    assert outcome.total.fuel_kg == approx(
        16 * (at(trace, 28_000, "time_min") - at(trace, 3000, "time_min")), rel=0.002
    )


def test_pushers_keep_within_what_light_wagons_bear():
    """§1.4.6: 50 tf for four-axle wagons with up to 12 t on an axle."""
    norm = mass_norm(
        case(CLIMB, consist=wagons(40), pushers=[Pusher(locomotive="2ТЭ116", units=2, from_m=0, to_m=30_000)])
    )
    assert norm.design_force_kgf == approx(50_600 + 50_000 + 552 * 2.318, abs=1)


@pytest.mark.parametrize(
    ("engine", "conditions", "task", "expected_t"),
    [
        ("2ТЭ116", {}, {"new_line": True}, formula_76(0.93 * 50_600, 276, 24.2, 9)),
        ("ВЛ80Т", {}, {"new_line": True}, formula_76(0.95 * 51_200, 190, 43.5, 9)),
        ("2ТЭ116", {}, {"power_share": 0.8}, formula_76(0.8 * 50_600, 276, 24.2, 9)),
        (
            "2ТЭ116",
            {"summer_air_c": 40, "pressure_hpa": 933},
            {},
            formula_76((1 - 0.08 - 0.066) * 50_600, 276, 24.2, 9),
        ),
        ("2М62", {"altitude_m": 690}, {}, formula_76((1 - 0.086) * 40_000, 240, 20, 9)),
        ("2ТЭ116", {"summer_air_c": 40}, {"season": "winter"}, formula_76(50_600, 276, 24.2, 9)),
        ("2М62", {"wind_m_s": 10}, {}, formula_76(40_000, 240, 20, 9, 1.28)),
        ("ВЛ80Т", {"winter_air_c": -40}, {"season": "winter"}, formula_76(51_200, 190, 43.5, 9, 1.04525)),
        ("ВЛ80Т", {"winter_air_c": -25}, {"season": "winter"}, formula_76(51_200, 190, 43.5, 9)),
        ("ВЛ80Т", {"winter_adhesion_loss": 0.15}, {"season": "winter"}, formula_76(0.85 * 51_218, 190, 43.5, 9)),
        (
            "ВЛ80Т",
            {"voltages": [Voltage(from_m=0, to_m=30_000, voltage_v=20_000)]},
            {},
            formula_76(51_200, 190, 0.8 * 43.5, 9),
        ),
    ],
    ids=[
        "new line, diesel",
        "new line, electric",
        "share",
        "heat",
        "altitude",
        "winter",
        "wind",
        "frost",
        "no frost",
        "ice",
        "voltage",
    ],
)
def test_conditions_enter_formula_76(engine, conditions, task, expected_t):
    assert steady_t(CLIMB.replace(**conditions), engine, **task) == approx(expected_t, abs=2)


def test_the_margin_for_new_lines_leaves_the_run_alone():
    assert run(case(CLIMB, mass_t=4000, new_line=True))[0].total == run(case(CLIMB, mass_t=4000))[0].total


def test_a_tight_curve_on_the_ruling_climb_lowers_the_adhesion():
    """Formula 99 at 300 m gives 715/830, and formula 95 at 43.5 km/h gives 51 218 kgf."""
    where = section([(3000, 0), (25_000, 7, 300), (2000, 0)])
    assert steady_t(where, "ВЛ80Т") == approx(formula_76(51_218 * 715 / 830, 190, 43.5, 7 + 700 / 300), abs=1)
    assert [curve_factor(locomotive(series), 100, PTR) for series in ("ТУ2", "ТГ16", "Л")] == approx(
        [0.85, 550 / 715, 1]
    )


def test_a_highest_notch_caps_the_force_and_lowers_the_design_speed():
    """Figure 4.12: notch 25 gives 13 600 kgf at 60 km/h, and leaves the adhesion limit at 37.5 km/h."""
    of = case(CLIMB, "ВЛ80С", max_notch="25п", mass_t=2000)
    assert simulation(of).dynamics.forces[0, kernel.TRACTION, 600] * 2190 == approx(13_600)
    assert mass_norm(of).design_speed_kmh == approx(37.5, abs=0.6)


def test_part_power_alternates_the_two_neighbouring_notches():
    """At 60 km/h notches 17 and 21 give 5300 and 8700 kgf for 43 and 66 A, and full power 43 200 kgf for 312 A."""
    force_kgf = 4000 * 1.6 + 190 * 4.2

    def amperes(**task):
        (haul,) = run(case(LEVEL, "ВЛ80С", mass_t=4000, entry_kmh=60, exit_kmh=60, **task))[0].hauls
        return (haul.energy_kwh - haul.auxiliary_kwh) / haul.run_min * 60 / 25

    assert amperes() == approx(np.interp(force_kgf, (5300, 8700), (43, 66)), rel=0.01)
    assert amperes(min_notch="33п-ОП2") == approx(312 * force_kgf / 43_200, rel=0.01)


def test_the_reduced_summit_speed_allows_more_but_for_no_more_than_500_m():
    where = section([(8000, -2), (3000, 12), (3000, 0)])
    usual_t, reduced_t = (
        mass_norm(case(where, mass_method="momentum", summit_speed=kind)).mass_norm_t for kind in ("design", "reduced")
    )
    _, trace = run(case(where, mass_t=reduced_t, profile="actual"))
    climbing = trace[(trace["position_m"] > 8000) & (trace["position_m"] < 12_500)]
    assert reduced_t > usual_t
    assert 20 <= climbing["speed_kmh"].min() < 24.2
    assert np.ptp(climbing["position_m"][climbing["speed_kmh"] < 24.2]) <= 500


@pytest.mark.parametrize(
    ("engine", "conditions", "task", "code"),
    [
        ("ВЛ10", {"power": "ac"}, {}, "other_power"),
        ("ВЛ80Т", {"power": "none"}, {}, "other_power"),
        ("2ТЭ116", {"power": "dc"}, {"pushers": [Pusher(locomotive="ВЛ80Т", from_m=0, to_m=100)]}, "other_power"),
        ("ВЛ10", {}, {"coupled": ["ВЛ80Т"]}, "two_systems"),
        ("2ТЭ116", {"gauge_mm": 750}, {}, "other_gauge"),
        ("2ТЭ116", {"wind_m_s": 15}, {}, "strong_wind"),
        ("ВЛ80Т", {"voltages": [Voltage(from_m=0, to_m=100, voltage_v=2700)]}, {}, "odd_voltage"),
        ("ВЛ80Т", {}, {"max_notch": "34"}, "no_notch"),
        ("2ТЭ116", {}, {"electric_braking": True}, "no_electric_brake"),
        ("ТЭМ2", {}, {"summit_speed": "reduced"}, "no_summit_speed"),
    ],
)
def test_what_does_not_fit_is_refused_with_its_cause(engine, conditions, task, code):
    of = case(LEVEL.replace(**conditions), engine, mass_t=1000, **task)
    assert (mass_norm(of).failure.code, run(of)[0].failure.code) == (code, code)
    assert str(run(of)[0].failure)


def test_t4_4_axle_generators():
    coaches = [
        WagonGroup(wagon="passenger", gross_t=60.4, share=share, generator=kind)
        for share, kind in ((0.4, None), (0.6, "air-conditioning"))
    ]
    found = generator_resistance(Consist(consist="test", groups=coaches), np.array([19.9, 50]), PTR)
    assert found == approx([0, 1.333], abs=0.01)


def test_a_passenger_train_has_its_own_braking_drop_and_heating():
    where, coaches = section([(8000, 0), (8000, -8), (8000, 0)], 100), wagons(60, "passenger", electric_heating=True)
    summer, winter = (run(case(where, "ЧС2", coaches, mass_t=900, season=season)) for season in ("summer", "winter"))
    assert simulation(case(where, "ЧС2", coaches, mass_t=900)).dynamics.service_share == 0.6
    assert at(summer[1], 12_000) == approx(97)
    assert mass_norm(case(where, "ЧС2", coaches, mass_t=900)).mass_norm_t is None
    extra_kwh = winter[0].total.energy_kwh - summer[0].total.energy_kwh
    assert extra_kwh == approx((15 * 0.8 + 0.14) * summer[0].total.run_min)


@pytest.mark.parametrize(
    ("series", "zeta", "share"), [("ВЛ10", 107, 0.5), ("2ТЭ116", 112, 0.5), ("ТЭП70", 118, 0.5), ("ЭР2", 119, 0.6)]
)
def test_light_engines_and_multiple_units_run_with_their_own_zeta(series, zeta, share):
    of = case(LEVEL, series, NO_CONSIST)
    assert (simulation(of).dynamics.zeta, simulation(of).dynamics.service_share) == (zeta, share)
    outcome, _ = run(of)
    assert (outcome.mass_t, outcome.train_length_m, mass_norm(of).failure) == (0, of.locomotive.length_m, None)
    assert 20 < outcome.total.run_min < 21.5


def test_narrow_gauge_has_its_own_curves_and_brakes():
    where = section([(1000, 0), (8000, 10, 200), (1000, 0)], 40, gauge_mm=750)
    assert actual_profile(where, "forward", PTR).elements[1].curve_permille == approx(425 / 200)
    assert actual_profile(where.replace(gauge_mm=1067), "forward", PTR).elements[1].curve_permille == approx(640 / 200)
    of = case(where, "ТУ2", wagons(28, "freight-750-loaded", length_m=10))
    assert mass_norm(of).ruling_grade_permille == approx(12.125)
    assert run(of)[0].total
    assert simulation(case(where, "ТУ2", of.consist, mass_t=200)).train.brakes.narrow


def test_r1_steam_water_and_coal():
    """The force curve and the boiler's surface are made up: no source gives them."""
    boiler = locomotive("Л").boiler.replace(heating_surface_m2=200, firing="stoker", tender_water_t=4, tender_axles=4)
    engine = locomotive("Л", boiler=boiler, force_kgf=curve_in_newtons((0, 21, 80), (265_000, 217_300, 50_000)))
    of = case(section([(9000, 5), (500, 0)], 80), engine, mass_t=2000, fuel_equivalent=0.8)
    outcome, trace = run(of)
    open_h = trace["time_min"][trace["mode"] == kernel.FULL_POWER].max() / 60
    steam_kg = 1.05 * 200 * 70 * open_h + 200 * 4 * (outcome.total.run_min / 60 - open_h)
    assert PTR.steam.evaporation == approx(29_308 / 2680, rel=0.01)
    assert outcome.total.fuel_kg * 0.8 == approx(0.1045 * steam_kg, rel=0.001)
    assert outcome.total.water_kg == approx(steam_kg * 1.05 * 1.1)
    assert energy_norm(of, outcome).standard_specific == approx(0.1045 * steam_kg * 1e4 / (2000 * 9.5), rel=0.001)
    assert ([note.code for note in outcome.notes], heating_check(of, outcome).verdict) == (["short_of_water"], None)


def test_overheating_is_cured_by_less_field_weakening_on_that_haul_alone():
    where = section([(5000, 0), (45_000, 8), (3000, 0)], stations={"A": 0, "B": 4000, "C": 53_000})
    of = case(where, "ВЛ10", mass_t=3300)
    outcome, _ = run(of)
    (lowered,) = (note.figures for note in outcome.notes if note.code == "weaker_field")
    assert (lowered["station"], heating_check(of, outcome).verdict) == ("B", "pass")
    plain_of = case(where, locomotive("ВЛ10", notches={}), mass_t=3300)
    plain, _ = run(plain_of)
    assert heating_check(plain_of, plain).verdict == "fail"
    assert plain.hauls[0].run_min == approx(outcome.hauls[0].run_min)
    assert plain.hauls[1].run_min < outcome.hauls[1].run_min


def test_failing_that_the_norm_comes_down_to_the_heaviest_mass_that_stays_cool():
    where = section([(2000, 0), (45_000, 8), (3000, 0)])
    norm = mass_norm(case(where, "ВЛ10"))
    assert (norm.limited_by, norm.heating_mass_t) == ("heating", norm.mass_norm_t)
    assert norm.mass_norm_t < norm.steady_mass_t - 200
    cases = [case(where, "ВЛ10", mass_t=norm.mass_norm_t + extra_t) for extra_t in (0, 50)]
    assert [heating_check(each, run(each)[0]).verdict for each in cases] == ["pass", "fail"]


def test_the_unified_mass_and_the_haul_where_a_pusher_gains_most():
    def two_hauls(first, second):
        rows = [(3000, 0), (15_000, first), (6000, 0), (15_000, second), (3000, 0)]
        return section(rows, stations={"A": 0, "B": 21_000, "C": 42_000})

    norms = [mass_norm(case(two_hauls(*grades), route="R")) for grades in ((7, 9), (8, 6))]
    masses_t = {grade: 50 * round(formula_76(50_600, 276, 24.2, grade) / 50) for grade in (6, 7, 8, 9)}
    unified = unified_mass(norms)
    assert [each.haul.mass_t for each in unified.hauls] == [masses_t[grade] for grade in (7, 9, 8, 6)]
    assert unified.mass_t == masses_t[9]
    assert (unified.best.section, unified.best.haul.from_station, unified.best.pusher_gain_t) == (
        0,
        "B",
        masses_t[8] - masses_t[9],
    )
