"""Currents below full power and in electric braking, against the motors' own tables and the conservation of energy."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import at, case, locomotive, run, section, simulation, wagons
from tyaga.engine import kernel as k
from tyaga.engine.kernel.metering import meter
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.simulation.runner import TrialRunner
from tyaga.engine.simulation.sharing import load_curves
from tyaga.engine.stock.catalogue import builtin_locomotives
from tyaga.engine.stock.currents import FORCE_POWER
from tyaga.engine.track.profile import straightened_profile
from tyaga.engine.track.section import Voltage

LEVEL = section([(10_000, 0)], 160)
ELECTRICS = [
    each.on(system)
    for each in builtin_locomotives().values()
    for system in each.systems
    if system in ("dc", "ac") and each.force_kgf and not each.formation
]
BARE = [locomotive(series, notches={}, drive=None) for series in ("ВЛ8", "ВЛ10", "ВЛ80С")]
WITH_MOTORS = [each for each in (*ELECTRICS, *BARE, locomotive("2М62")) if each.motor]


class Bench:
    """One locomotive at a steady speed and force, for long enough that its overheating settles."""

    def __init__(self, engine, field=None, voltage=1.0, **task):
        where, self.volts = LEVEL, 3000 if engine.traction == "dc" else 25_000
        if voltage < 1:
            where = where.replace(voltages=[Voltage(from_m=0, to_m=10_000, voltage_v=voltage * self.volts)])
        of = case(where, engine, mass_t=1000, **task)
        way = TrialRunner(of, straightened_profile(where, "forward", of.edition)).simulation(
            1000, () if field is None else ((0.0, where.bounds_m()[-1], field),)
        )
        self.loads, self.regime = load_curves(way.line.train_model).on(way)[0], way.regimes.index(way.regime_at(5000))

    def full_kgf(self, speed_kmh):
        return self.loads.used_kgf[self.regime, round(10 * speed_kmh)]

    def read(self, speed_kmh, share=0.0, brake_kgf=0.0):
        steps = np.zeros((2, 12))
        steps[:, k.SPEED], steps[:, k.REGIME], steps[1, k.TIME] = speed_kmh, self.regime, 6000
        steps[1, [k.POWER_SHARE, k.BRAKE_FORCE, k.MODE]] = share, brake_kgf, k.PART_POWER if share else k.REGULATING
        return meter(steps, self.loads, 0.0)[1]

    def efficiency(self, speed_kmh, share):
        return share * self.full_kgf(speed_kmh) * speed_kmh / 367 / (self.read(speed_kmh, share)[k.CONSUMED] / 100)


@pytest.mark.parametrize("engine", [*ELECTRICS, *BARE], ids=lambda each: f"{each.series}-{each.traction}")
def test_efficiency_is_plausible_at_every_held_speed(engine):
    """Below its lowest running notch a locomotive does burn power in its resistors, as it does at full power.

    Near the top speed light loads are poor by the motors' own tables: НБ-407Б gives 0.63 at 150 A (figure 4.114).
    """
    bench, notches = Bench(engine), engine.notches.values()
    lowest_kmh = min((notch.force_kgf.first for notch in notches), default=25)
    for speed_kmh in range(10, int(min(engine.top_speed_kmh, engine.force_kgf.last))):
        found = [bench.efficiency(speed_kmh, share) for share in (0.1, 0.25, 0.5, 0.75, 1)]
        assert min(found) > min(0.9 * found[-1], 0.5) and max(found) < 1.02, speed_kmh
        assert found[1] > (0.65 if speed_kmh < 90 else 0.5) or speed_kmh <= 1.1 * lowest_kmh, speed_kmh


@given(st.sampled_from(WITH_MOTORS), st.integers(20, 790), st.sampled_from([None, 0, 1]), st.sampled_from([1, 0.8]))
def test_heating_rises_with_the_force_and_is_that_of_the_current(engine, tenths_kmh, field, voltage):
    bench = Bench(engine, field, voltage if engine.traction != "diesel" else 1)
    readings = np.array([bench.read(tenths_kmh / 10, share) for share in np.linspace(1e-6, 1, 400)])
    overheats_c = readings[:, k.OVERHEAT]
    assert overheats_c[0] < 0.1 and np.diff(overheats_c).min() > -1e-9
    assert (overheats_c <= engine.motor.steady_overheat_c.extended_at(readings[:, k.CURRENT]) + 0.5).all()
    assert bench.read(tenths_kmh / 10, 1 - 1e-9)[k.OVERHEAT] == approx(overheats_c[-1], abs=0.1)


@given(st.sampled_from(ELECTRICS), st.integers(55, 74), st.sampled_from([None, 0, 1]), st.sampled_from([1, 0.7, 0.5]))
def test_no_stage_or_voltage_gives_more_work_than_it_draws(engine, speed_kmh, field, voltage):
    bench = Bench(engine, field, voltage)
    assert all(0.55 < bench.efficiency(speed_kmh, share) < 1.02 for share in (0.3, 1))


@pytest.mark.parametrize(("field", "task"), [(0, {}), (None, {"max_notch": "П-ПП"})])
def test_at_full_field_the_current_is_that_of_the_motors_table(field, task):
    """Figure 4.106: ТЛ-2К1 gives 3200 kgf at 350 A, and 810 kgf at 150 A. At 100 km/h the notch's own has ended."""
    bench = Bench(locomotive("ВЛ10"), field, **task)
    assert (bench.full_kgf(55), bench.read(55, 1)[k.CURRENT]) == approx((8 * 3200, 350), rel=0.025)
    assert bench.read(100, 1)[k.CURRENT] == approx(150, rel=0.05)


def test_a_lower_connection_as_the_highest_notch_draws_through_its_own_branches():
    """СП has two: 32 500 kgf at 25 km/h are 4060 kgf a motor, or 415 A by figure 4.106."""
    reading = Bench(locomotive("ВЛ10"), max_notch="СП-ПП").read(25, 1)
    assert (reading[k.CURRENT], reading[k.CONSUMED] / 100 / 3) == approx((415, 830), rel=0.01)


def test_a_share_of_power_is_read_on_the_notch_that_gives_it():
    """Figure 4.63: at 60 km/h notch 33 takes 645 A."""
    engine = locomotive("ВЛ80С")
    share = engine.notches["33п"].force_kgf(60) / engine.force_kgf(60)
    assert Bench(engine, power_share=share).read(60, 1)[k.CURRENT] == approx(645, abs=1)


@pytest.mark.parametrize(("series", "speed_kmh"), [("ВЛ10", 25), ("ВЛ10", 60), ("ВЛ8", 22), ("ВЛ80С", 40)])
def test_with_no_notches_given_the_figures_are_near_those_with_them(series, speed_kmh):
    known, bare = Bench(locomotive(series)), Bench(locomotive(series, notches={}, drive=None))
    assert bare.efficiency(speed_kmh, 0.4) == approx(known.efficiency(speed_kmh, 0.4), rel=0.12)
    assert bare.read(speed_kmh, 0.4)[k.CURRENT] == approx(known.read(speed_kmh, 0.4)[k.CURRENT], rel=0.15)


@pytest.mark.parametrize("series", ["ВЛ8", "ВЛ10", "ВЛ80С", "ВЛ82", "ЧС2", "ЧС3", "ЧС4"])
def test_the_law_of_force_and_current_follows_the_printed_motors(series):
    """From the design force down to a third of it, at full field."""
    engine = locomotive(series)
    amperes, forces_kgf = np.array(next(iter(engine.drive.fields.values())).force_kgf.points).T
    top_kgf, shares = engine.design_force_kgf / engine.drive.motors, np.array([1 / 3, 0.5, 0.75])
    by_law = np.interp(top_kgf, forces_kgf, amperes) * shares ** (1 / FORCE_POWER)
    assert by_law == approx(np.interp(shares * top_kgf, forces_kgf, amperes), rel=0.15)


def test_a_rheostatic_brake_at_part_force_burns_its_power_in_the_same_resistors():
    """Figures 4.35 and 4.92: 27 500 kgf at 79 km/h and 830 A. A quarter of I²R is half the current."""
    assert Bench(locomotive("ВЛ80С")).read(79, brake_kgf=27_500 / 4)[k.CURRENT] == approx(415, rel=0.02)


def test_regeneration_at_part_force_returns_less_current_at_the_same_voltage():
    """Figures 4.28 and 4.86: 32 200 kgf at 90 km/h and 543 A. The factor of formula 101 is 1 in braking."""
    bench = Bench(locomotive("ВЛ10"), electric_braking=True, units=2)
    half, full = (bench.read(90, brake_kgf=kgf) for kgf in (32_200, 64_400))
    assert (half[k.CURRENT], full[k.CURRENT]) == approx((543 / 2, 543), abs=0.5)
    assert half[k.RETURNED] == approx(full[k.RETURNED] / 2)


def test_a_held_low_speed_costs_no_resistor_losses_and_is_marked():
    of = case(section([(30_000, 1.5)], 25), "ВЛ10", mass_t=3500)
    outcome, _ = run(of)
    total, check = outcome.total, heating_check(of, outcome)
    assert 0.85 < total.work_kwh / (total.energy_kwh - total.auxiliary_kwh) < 0.9
    assert energy_norm(of, outcome).derived == check.derived == ("notch_current_a",)
    assert check.verdict == "pass"


@pytest.mark.parametrize(("series", "speed_kmh", "grade"), [("ВЛ80Т", 25, 2), ("ВЛ80Т", 70, 2), ("ВЛ10", 100, 6)])
def test_a_run_on_printed_currents_is_not_marked(series, speed_kmh, grade):
    of = case(section([(15_000, grade)], speed_kmh), series, mass_t=3500)
    outcome, _ = run(of)
    assert energy_norm(of, outcome).derived == heating_check(of, outcome).derived == ()


def test_the_norm_on_an_endless_climb_is_what_the_continuous_current_hauls():
    """НБ-406 settles at its 120 °C at 340 A, which is about 30 300 kgf at full field (figures 4.1 and 4.104)."""
    of = case(section([(3000, 0), (200_000, 8), (2000, 0)]), "ВЛ8", wagons(84))
    norm = mass_norm(of)
    assert (norm.limited_by, norm.mass_norm_t) == ("heating", approx((30_300 - 184 * 11) / (1.3 + 8), rel=0.06))
    _, trace = run(of)
    assert at(trace, 200_000, "current_a") == approx(340, rel=0.04)


def test_a_simulation_with_one_stage_reads_that_stage_only_where_it_holds():
    where = section([(20_000, 8)], stations={"A": 0, "B": 10_000, "C": 20_000})
    of = case(where, "ВЛ10", mass_t=3000)
    runner = TrialRunner(of, straightened_profile(where, "forward", of.edition))
    readings = []
    for way in (simulation(of), runner.simulation(3000, ((*runner.line.alignment.stations_m[1:3].tolist(), 0),))):
        steps = way.drive(()).steps
        own = meter(steps, load_curves(way.line.train_model).on(way)[0], 15.0)
        readings.append(np.interp([9000, 18_000], steps[:, k.POSITION], own[:, k.CURRENT]))
    assert readings[1][0] == approx(readings[0][0]) and readings[1][1] < 0.85 * readings[0][1]
