"""Faults planted among generated deviations."""

import numpy as np
from pytest import approx

from tyaga.engine.consumption.statistics import FLAGS, findings, screen


def generated(count=1500, seed=0):
    draw = np.random.default_rng(seed)
    return draw.normal(0, 0.03, count), *(draw.integers(size, size=count) for size in (6, 20, 30))


def audit(deviations, norms, units, crews):
    screened, _, flags = screen(deviations, norms, 3.5)
    found = findings(deviations, screened, norms, units, crews, 3.5, 0.03)
    return [FLAGS[each] for each in flags], {(each.kind, each.code): each for each in found}


def test_each_planted_fault_is_laid_at_its_own_door():
    deviations, norms, units, crews = generated()
    deviations += np.log(1.12) * (units == 3) - np.log(0.92) * (norms == 1) + np.log(1.07) * (crews == 5)
    deviations[:3] += np.log([10, 0.1, 1.6])
    flags, found = audit(deviations, norms, units, crews)
    assert flags[:3] == ["decimal_point", "decimal_point", "high"]
    expected = {("unit", 3): 0.12, ("norm", 1): 1 / 0.92 - 1, ("crew", 5): 0.07}
    assert {key: each.share for key, each in found.items()} == approx(expected, abs=0.012)
    assert not any(each.rival for each in found.values())


def test_sound_trips_raise_few_alarms():
    audits = [audit(*generated(seed=seed)) for seed in range(20)]
    assert sum(bool(flag) for flags, _ in audits for flag in flags) < 0.002 * 20 * 1500
    assert sum(bool(found) for _, found in audits) <= 1


def test_a_wrong_norm_does_not_flag_its_trips():
    deviations, norms, units, crews = generated()
    flags, _ = audit(deviations + 0.3 * (norms == 1), norms, units, crews)
    assert sum(map(bool, flags)) < 5


def test_a_section_with_one_locomotive_does_not_blame_the_norm_alone():
    deviations, norms, units, crews = generated()
    _, found = audit(deviations + 0.1 * (norms == 1), norms, np.where(norms == 1, 20, units), crews)
    assert {key: each.rival for key, each in found.items()} == {("norm", 1): "unit"}


def test_a_locomotive_with_its_own_crew_is_not_told_from_it():
    deviations, norms, units, _ = generated()
    _, found = audit(deviations + 0.1 * (units == 2), norms, units, units)
    assert found["unit", 2].rival == "crew"


def test_trips_with_no_locomotives_or_crews_and_no_trips_at_all():
    deviations, norms, *_ = generated()
    unnamed = np.full(len(norms), -1)
    assert list(audit(deviations + 0.1 * (norms == 1), norms, unnamed, unnamed)[1]) == [("norm", 1)]
    assert audit(deviations[:0], *[norms[:0]] * 3) == ([], {})
