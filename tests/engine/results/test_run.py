import math

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

from tests.cases import (
    PTR,
    book_section,
    case,
    locomotive,
    random_cases,
    run,
    section,
    simulation,
    wagons,
)
from tyaga.engine import kernel
from tyaga.engine.results.energy import energy_norm, specific_energy_wh_tkm, specific_fuel_kg_1e4tkm
from tyaga.engine.simulation.figures import Measures, Run
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.simulation.loads import LoadCurves
from tyaga.engine.simulation.meters import Meters
from tyaga.engine.simulation.simulation import Trip
from tyaga.engine.stock.locomotive import Curve
from tyaga.engine.track.section import Kilometre, Limit, Point, Station

THREE_STATIONS = section([(24_000, 0)], 60, {"A": 0, "B": 12_000, "C": 24_000})


def appendix_a(speed_kmh, edition=PTR, **task):
    return case(book_section("А-Д", speed_kmh), "ВЛ80Т", wagons(84, length_m=15), edition=edition, mass_t=7200, **task)


def test_a_d_without_table_13_takes_the_time_of_an_independent_calculation():
    descents = PTR.motion.descents.replace(speed_drop_kmh=[(4, 0), (18, 0)])
    bare = run(appendix_a(70, PTR.replace(motion=PTR.motion.replace(descents=descents)), profile="actual"))[0]
    assert bare.total.run_min == approx(48.4, abs=0.1)
    assert 48.4 < run(appendix_a(70, profile="actual"))[0].total.run_min < 49.5


def test_a_d_under_the_books_conditions_is_within_1_per_cent_in_time_and_3_in_energy():
    """Table А.7 runs from end to end of the profile, tests the brakes at km 1.4, and holds 50 km/h through each
    station. That is taken as its siding of 1550 m, about the axis.
    """
    of = appendix_a(110)
    first, *others, last = of.section.stations
    end_m = of.section.bounds_m()[-1]
    where = of.section.replace(
        stations=[first.replace(position_m=0), *others, last.replace(position_m=end_m)],
        limits=[
            Limit(from_m=each.position_m - 775, to_m=min(each.position_m + 775, end_m), speed_kmh=50)
            for each in (*others, last)
        ],
        brake_tests=[Point(position_m=1420)],
    )
    outcome, _ = run(case(where, of.locomotive, of.consist, mass_t=7200))
    assert outcome.total.run_min == approx(54.1, rel=0.01)
    assert outcome.total.energy_kwh == approx(3967, rel=0.03)


def test_allowances_add_up_to_the_run_with_the_stop():
    through, stopping = (run(case(THREE_STATIONS, mass_t=3000, stops=stops))[0] for stops in ([], ["B"]))
    first, second = through.hauls
    assert (first.start_min, second.stop_min) == (0, 0)
    assert stopping.hauls == through.hauls
    assert through.total.run_min == approx(first.run_min + second.run_min)
    assert stopping.total.run_min == approx(through.total.run_min + first.stop_min + second.start_min, abs=1e-6)
    # With the stop the two hauls are alike.
    assert first.run_min + first.stop_min == approx(second.run_min + second.start_min, abs=1e-6)


@settings(max_examples=20)
@given(random_cases())
def test_hauls_add_up_to_the_run_without_stops(of):
    of = case(of.section, of.locomotive, of.consist, of.direction, mass_t=of.task.mass_t)
    outcome, _ = run(of)
    for field in (
        "length_km",
        "run_min",
        "energy_kwh" if of.locomotive.traction != "diesel" else "fuel_kg",
        "work_kwh",
    ):
        assert sum(getattr(haul, field) for haul in outcome.hauls) == approx(getattr(outcome.total, field))
    assert max(haul.peak_overheat_c for haul in outcome.hauls) == outcome.total.peak_overheat_c


def test_the_side_speed_holds_only_where_the_train_stops():
    middle = Station(station="B", position_m=12_000, entry_m=700, exit_m=900, main_speed_kmh=50, side_speed_kmh=25)
    where = section([(24_000, 0)], 60, {"A": 0, "B": middle, "C": 24_000})
    for stops, speed in (([], 50), (["B"], 25)):
        _, trace = run(case(where, mass_t=3000, stops=stops))
        assert trace["speed_kmh"][(trace["position_m"] >= 11_300) & (trace["position_m"] <= 12_900)].max() == approx(
            speed
        )


def test_a_limit_for_one_direction_leaves_the_other_alone():
    where = section([(12_000, 0)], 60, limits=[Limit(from_m=3000, to_m=4000, speed_kmh=25, direction="back")])
    assert run(case(where, mass_t=2000))[0].total == run(case(where.replace(limits=[]), mass_t=2000))[0].total
    _, trace = run(case(where, direction="back", mass_t=2000))
    assert trace["speed_kmh"][abs(trace["position_m"] - 3500) <= 500].max() == approx(25)


STEEP = section([(3000, 0), (9000, 12), (2000, 0)])


def test_a_stall_names_the_place_the_grade_and_the_heaviest_mass_that_passes():
    failure = run(case(STEEP, mass_t=9000))[0].failure
    heaviest_t = failure.figures["mass_t"]
    assert str(failure).startswith("the train stalls at km ")
    assert 3 < failure.figures["km"] < 12
    assert f"on a 12.0‰ climb. The heaviest that passes is {heaviest_t:.0f} t." in str(failure)
    assert run(case(STEEP, mass_t=heaviest_t))[0].failure is None
    assert run(case(STEEP, mass_t=heaviest_t + 50))[0].failure.code == "stall"


def test_a_stall_is_placed_by_the_chainage():
    chainage = [Kilometre(from_m=1000 * index, km=1260 - index, offset_m=1000, rising=False) for index in range(14)]
    km = run(case(STEEP, mass_t=9000))[0].failure.figures["km"]
    failure = run(case(STEEP.replace(chainage=chainage), mass_t=9000))[0].failure
    assert f"at km {1260 - int(km)} pk {10 - int(km % 1 * 10)} on" in str(failure)


def test_a_start_that_stalls_has_no_allowance_and_the_task_stands():
    where = section([(9000, -2), (900, 14), (3000, 0)], stations={"A": 0, "B": 8950, "C": 12_900})
    outcome, _ = run(case(where, mass_t=7000))
    assert outcome.hauls[1].start_min is None
    assert "stall_on_start" in [note.code for note in outcome.notes]


def test_a_mass_above_the_norm_is_computed_and_flagged():
    outcome, _ = run(case(section([(8000, 0)], siding_m=850), mass_t=6000))
    assert outcome.total
    assert [note.code for note in outcome.notes] == ["over_norm", "over_siding"]


def metered(engine, *legs):
    """The kernel's meter over (minutes, speed, share of power) legs."""
    steps = [np.zeros(12)]
    for minutes, speed_kmh, share in legs:
        for elapsed in (0, minutes):
            row = np.zeros(12)
            row[[kernel.TIME, kernel.SPEED, kernel.POWER_SHARE]] = steps[-1][kernel.TIME] + elapsed, speed_kmh, share
            steps.append(row)
    way = simulation(case(THREE_STATIONS, engine, mass_t=4000))
    meters = Meters(way, LoadCurves(way.line.train_model.loco_groups, way.line.train_model.speeds_kmh))
    leg = meters.read(Trip(kernel.DONE, np.array(steps), 0.0, None))
    return meters.usage(leg), leg.readings[0][-1, kernel.OVERHEAT]


def norm_of(usage, engine, mass_t, length_km):
    total = Measures(**dict(usage), length_km=length_km, run_min=0, work_kwh=0, resistance_kwh=0, brake_kwh=0)
    return energy_norm(case(THREE_STATIONS, engine), Run(mass_t=mass_t, total=total))


def test_p12_fuel():
    usage, _ = metered(locomotive("2М62"), (19.5, 40, 1), (1.33, 40, 0))
    assert usage.fuel_kg == approx(227.32, abs=0.01)
    assert specific_fuel_kg_1e4tkm(usage.fuel_kg, 6086, 15.821) / 10 == approx(2.36, abs=0.01)


def test_t11_1_fuel_specific_and_standard():
    usage, _ = metered(locomotive("2ТЭ116"), (0.8, 10, 1), (112, 50, 1), (44.6, 50, 0))
    norm = norm_of(usage, "2ТЭ116", 4800, 129)
    assert (usage.fuel_kg, norm.specific_kg_1e4tkm, norm.standard_specific) == approx((1826.46, 29.5, 42.8), abs=0.05)


@pytest.mark.parametrize(
    ("changes", "mass_t", "ampere_minutes", "minutes", "traction_kwh", "total_kwh", "per_consist", "per_train"),
    [
        ({}, 7200, 8807, 54.1, 3669.6, 3967.2, 10.54, 10.26),
        ({"mass_t": 192, "auxiliary_kwh_min": 3.33}, 7500, 8283.9, 53.6, 3451.6, 3630.1, 9.25, 9.02),
    ],
    ids=["ВЛ80Т", "2ЕЛ5К"],
)
def test_a8_electricity(changes, mass_t, ampere_minutes, minutes, traction_kwh, total_kwh, per_consist, per_train):
    engine = locomotive("ВЛ80Т", line_current_a=Curve(points=[(0, 200)]), **changes)
    usage, _ = metered(engine, (ampere_minutes / 200, 43.5, 1), (minutes - ampere_minutes / 200, 50, 0))
    assert (usage.energy_kwh - usage.auxiliary_kwh, usage.energy_kwh) == approx((traction_kwh, total_kwh), abs=0.2)
    assert specific_energy_wh_tkm(usage.energy_kwh, mass_t, 52.3) == approx(per_consist, abs=0.01)
    assert norm_of(usage, engine, mass_t, 52.3).specific_wh_tkm == approx(per_train, abs=0.01)


def test_formula_110_for_direct_current():
    assert metered(locomotive("ВЛ10"), (1, 46.7, 1))[0].energy_kwh == approx(3000 * 2140 / 60_000 + 2.08)


def test_heating_and_cooling_follow_formulas_107_and_108():
    """Bobyr et al., table 10.1: at 20 km/h, 600 A, τ∞ 81 °C and T 30.2 min; without current T is 24.3 min."""
    overheat_c = 15.0
    for _ in range(2000):
        overheat_c += (81 - overheat_c) * 0.01 / 30.2
    assert metered(locomotive("2М62"), (20, 20, 1))[1] == approx(overheat_c, abs=0.01)
    assert metered(locomotive("2М62"), (20, 20, 1), (10, 20, 0))[1] == approx(
        overheat_c * math.exp(-10 / 24.3), abs=0.01
    )


LONG_CLIMB = section([(2000, 0), (40_000, 8), (3000, 0)])


def heating(of):
    outcome, _ = run(of)
    return outcome, heating_check(of, outcome)


def test_the_peak_is_at_the_summit_and_is_reduced_for_each_season():
    outcome, check = heating(case(LONG_CLIMB.replace(summer_air_c=30, winter_air_c=-20), "ВЛ10", mass_t=4600))
    peak_c = outcome.total.peak_overheat_c
    assert outcome.total.peak_at_m == approx(42_000, abs=1000)
    assert [season.overheat_c for season in check.seasons] == approx([peak_c * 1.02, peak_c * 1.1 * 0.9])
    assert (check.verdict, check.limit_c) == ("fail", 130)


def test_air_above_forty_degrees_lowers_the_limit():
    assert heating(case(THREE_STATIONS.replace(max_air_c=45), "ВЛ80Т", mass_t=3000))[1].limit_c == 115


@pytest.mark.parametrize(
    ("engine", "verdict"),
    [
        (locomotive("2М62"), "pass"),
        (locomotive("ВЛ60К"), "unverified"),
        (locomotive("ВЛ10", motor=None), "unverified"),
    ],
)
def test_only_a_curve_that_is_not_derived_passes_a_train(engine, verdict):
    assert heating(case(THREE_STATIONS, engine, mass_t=2000))[1].verdict == verdict


def test_a_missing_current_gives_no_energy_rather_than_zero():
    of = case(THREE_STATIONS, locomotive("ВЛ10", line_current_a=None), mass_t=2000)
    outcome, _ = run(of)
    norm = energy_norm(of, outcome)
    assert (outcome.total.energy_kwh, norm.specific_wh_tkm) == (None, None)
    assert "line_current_a" in str(norm.notes[0])
