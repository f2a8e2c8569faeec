"""Derived curves against printed ones, and a locomotive built from its motor."""

import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, locomotive
from tests.derivation_trials import TRIALS, rebuilt, without_currents
from tyaga.engine.stock.catalogue import builtin_documents
from tyaga.engine.stock.currents import wheel_power_kw
from tyaga.engine.stock.definition import assemble, resolved
from tyaga.engine.stock.derivation import Derive, completed
from tyaga.engine.stock.notches import transitions
from tyaga.engine.stock.plausibility import doubts
from tyaga.engine.values.parsing import DocumentError


@pytest.mark.parametrize("method", TRIALS)
def test_a_derived_curve_records_no_less_than_its_real_error(method):
    found = TRIALS[method]()
    assert len(found.errors_pct) > 1
    assert abs(found.worst_pct) <= found.recorded_pct
    assert found.mean_pct < (15 if method in ("fuel rate", "steady overheating") else 5)


@pytest.mark.parametrize(("series", "printed"), [("ВЛ10", (46.7, 46000)), ("ВЛ82", (51, 47400))])
def test_the_design_point_is_where_adhesion_meets_the_full_field(series, printed):
    """Table 16."""
    built = rebuilt(series)
    assert built.design_point == approx(printed, rel=0.01) and built.design_derived


def test_a_series_known_by_its_motor_alone_meets_tables_16_and_17():
    force = locomotive("ВЛ22М-ДПЭ400").force_kgf
    assert force.provenance == "derived"
    assert (force(0), force(36.8)) == approx((38600, 34300), rel=0.01)


@pytest.mark.parametrize(
    ("series", "printed"),
    [
        ("ВЛ80К", [(52, 51200, 1045), (55.7, 50400, 1095)]),
        ("ВЛ82", [(52.2, 52000, 690), (55, 51000, 695), (58, 50600, 725)]),
    ],
)
def test_field_weakening_comes_where_the_figures_have_it(series, printed):
    """Speed, and force and current after the step: figures 4.11 and 4.61, 4.14 and 4.50."""
    found = list(transitions(rebuilt(series), PTR))
    assert [each.speed_kmh for each in found] == approx([row[0] for row in printed], abs=0.7)
    assert [each.to_force_kgf for each in found] == approx([row[1] for row in printed], rel=0.04)
    assert [each.to_current_a for each in found] == approx([row[2] for row in printed], rel=0.03)


def test_the_line_current_doubles_at_each_change_of_connection():
    """Figure 4.43: 595 to 1190 A at 10 km/h, and 1150 to 2300 A at 22."""
    current = rebuilt("ВЛ10").line_current_a
    assert [current(speed) for speed in (9, 11, 21, 23)] == approx([599, 1184, 1151, 2291], rel=0.02)


def test_the_active_current_of_a_start_is_a_straight_line():
    """Figure 4.80. At rest, where next to no energy goes, the line is twice too high."""
    current = without_currents("ВЛ80Р").line_current_a
    assert [current(speed) for speed in (8.5, 15, 29, 43.5)] == approx([86, 118, 189, 262], rel=0.05)
    assert current(0) == approx(2 * 24, rel=0.05)


@pytest.mark.parametrize(("series", "gear_ratio", "twin"), [("ВЛ60К", 2.73, "ВЛ60ПК"), ("ЧС2", 2.27, "ЧС3")])
def test_another_gear_ratio_gives_the_printed_series_that_has_it(series, gear_ratio, twin):
    built, printed = rebuilt(series, gear_ratio=gear_ratio).drive, locomotive(twin).drive
    for own, other in zip(built.fields.values(), printed.fields.values(), strict=True):
        for amperes in (550, 600, 700):
            assert own.force_kgf(amperes) == approx(other.force_kgf(amperes), rel=0.01)
            assert own.speed_kmh(amperes) == approx(other.speed_kmh(amperes), rel=0.015)


@given(st.sampled_from(["ВЛ80С", "ВЛ10", "ЧС2"]), st.floats(0.8, 1.2), st.floats(1150, 1300))
def test_gearing_trades_speed_for_force_at_the_same_power(series, share, wheel_mm):
    plain = rebuilt(series)
    drive = plain.drive.replace(wheel_mm=1250)
    geared = rebuilt(series, drive=drive, gear_ratio=drive.gear_ratio * share, wheel_mm=wheel_mm)
    for name, notch in plain.notches.items():
        (speed, kgf), (new_speed, new_kgf) = notch.force_kgf.points[0], geared.notches[name].force_kgf.points[0]
        assert new_speed == approx(speed * wheel_mm / 1250 / share, rel=1e-3)
        assert wheel_power_kw(new_kgf, new_speed) == approx(wheel_power_kw(kgf, speed), rel=1e-3)
    assert completed(geared, Derive(), PTR) == geared
    assert [cause for _, cause in doubts(geared, PTR) if not cause.startswith("ends at")] == []


def _numbers(value):
    """Each place of a document that holds a number, as its container and its key."""
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(each, dict | list):
            yield from _numbers(each)
        elif not isinstance(each, str | bool):
            yield value, key


@given(st.sampled_from(["ТЭ3", "ТУ2", "ЭР2", "ВЛ22М-ДПЭ400", "ВЛ22М", "2ЕЛ5К", "ВЛ60К"]), st.data())
def test_wild_figures_give_a_locomotive_or_a_fault_with_its_key(series, data):
    document = copy.deepcopy(resolved(builtin_documents()[series], builtin_documents()))
    places = list(_numbers(document))
    for _ in range(2):
        holder, key = places[data.draw(st.integers(0, len(places) - 1))]
        holder[key] = data.draw(st.sampled_from([0, 1, 399, 1e-9, 1e9, holder[key] * 9.81, holder[key] / 1000]))
    try:
        engine = assemble(document, {}, PTR)
    except DocumentError as error:
        assert all(cause for _, cause in error.faults)
    else:
        assert all(key and cause for key, cause in doubts(engine, PTR))
        assert assemble(engine.model_dump(mode="json", exclude_defaults=True), {}, PTR) == engine
