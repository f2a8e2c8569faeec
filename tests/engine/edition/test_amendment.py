import datetime

import pytest
from pytest import approx

from tests.cases import PTR, locomotive, wagons
from tyaga.engine.edition.amendment import as_amendment, build_edition, in_force, norms, suspect_units
from tyaga.engine.stock.resistance import consist_resistance, locomotive_resistance
from tyaga.engine.values.parsing import DocumentError, leaves


def amend(parent=PTR, **document):
    return build_edition({"name": "mine", "extends": parent.name, **document}, parent)


def faults(**document):
    with pytest.raises(DocumentError) as caught:
        amend(**document)
    return dict(caught.value.faults)


def test_every_value_of_the_builtin_edition_cites_a_clause():
    assert PTR.origins["motion.zeta_per_kgf_t"].clause == "§1.4.8, formula 92"
    assert [key for key, origin in PTR.origins.items() if not origin.clause] == []


def test_an_amendment_changes_only_what_it_names_and_is_credited_with_it():
    edition = amend(rounding={"mass_t": 100, "clause": "order 5, item 2"})
    old, new = dict(leaves(norms(PTR))), dict(leaves(norms(edition)))
    assert {key: value for key, value in new.items() if old[key] != value} == {"rounding.mass_t": 100}
    assert dict(edition.origins["rounding.mass_t"]) == {"edition": "mine", "clause": "order 5, item 2"}
    assert dict(edition.origins["rounding.time_min"]) == {"edition": "ptr-1985", "clause": "§1.1.2"}


def test_coefficients_in_si_give_the_same_forces():
    """The practicum of Kuzmenko et al. works in N/t: w′ 22.74 and w″ 9.94 N/t in its example P2."""
    edition = amend(
        resistance={"locomotive": {"jointed": {"powered_n_t": [18.639, 0.0981, 0.002943]}}},
        wagons={"freight-4-roller": {"jointed": {"loaded": {"base_n_t": [6.867], "axle_n": [29.43, 0.981, 0.024525]}}}},
        motion={"zeta_per_n_t": 12.2},
        locomotives={"2ТЭ116": {"design_force_kn": 490.5}},
    )
    assert 9.81 * locomotive_resistance(24.2, "jointed", edition) == approx(22.74, abs=0.01)
    assert 9.81 * consist_resistance(wagons(88), 24.2, "jointed", edition) == approx(9.94, abs=0.01)
    assert edition.motion.zeta_per_kgf_t == approx(120, abs=0.5)
    assert locomotive("2ТЭ116").amended(edition).design_force_kgf == approx(50_000)
    assert list(suspect_units(edition, PTR)) == []


def test_newtons_under_a_key_in_kgf_are_suspect():
    edition = amend(resistance={"locomotive": {"jointed": {"powered_kgf_t": [18.6, 0.1, 0.003]}}})
    assert list(suspect_units(edition, PTR)) == ["resistance.locomotive.jointed.powered_kgf_t"]


def test_all_faults_come_at_once_and_an_unknown_key_gets_the_nearest():
    found = faults(
        roundin={"mass_t": 100},
        heating={"initial_c": "15,5", "sumer": {}},
        wagons={"freight-4-roler": {"length_m": 15}},
    )
    assert found["roundin"] == 'unknown key; did you mean "rounding"?'
    assert found["heating.sumer"] == 'unknown key; did you mean "summer"?'
    assert found["heating.initial_c"] == 'should be a valid number, not "15,5"'
    assert 'did you mean "freight-4-roller"?' in found["wagons.freight-4-roler"]
    assert len(found) == 4


@pytest.mark.parametrize("value", [0, -1, True, float("nan"), float("inf")])
def test_a_senseless_value_is_refused(value):
    assert list(faults(motion={"zeta_per_kgf_t": value})) == ["motion.zeta_per_kgf_t"]


def test_a_value_in_two_units_at_once_is_refused():
    assert "given twice" in faults(motion={"zeta_per_kgf_t": 120, "zeta_per_n_t": 12.2})["motion.zeta_per_n_t"]


def test_a_chain_of_amendments_flattens_to_one_with_the_same_norms():
    second = amend(amend(rounding={"mass_t": 100}), name="second", locomotives={"ВЛ10": {"design_speed_kmh": 48}})
    assert norms(build_edition(as_amendment(second, PTR), PTR)) == norms(second)


def test_the_edition_in_force_is_the_last_to_have_come_in_and_never_an_example():
    first = amend(name="first", valid_from=datetime.date(2020, 1, 1))
    second = amend(first, name="second", valid_from=datetime.date(2021, 1, 1))
    same_day = amend(second, name="same-day", valid_from=datetime.date(2021, 1, 1))
    example = amend(name="example", valid_from=datetime.date(2022, 1, 1), example=True)
    days = [
        datetime.date(2019, 12, 31),
        datetime.date(2020, 1, 1),
        datetime.date(2020, 12, 31),
        datetime.date(2030, 1, 1),
    ]
    found = [[each.name for each in in_force([PTR, first, second, same_day, example], day)] for day in days]
    assert found == [[], ["first"], ["first"], ["same-day"]]
