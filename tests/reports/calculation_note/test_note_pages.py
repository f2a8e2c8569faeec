import re
from dataclasses import replace
from itertools import cycle, product

import pytest

from tests.cases import case, section
from tests.workings import audit, keyed, kinds, page, stored
from tyaga.reports.calculation_note import sheet

KINDS = kinds()
LOOKS = dict(zip(KINDS, cycle(product(("en", "ru", "uk"), ("kN", "kgf"))), strict=False))


@pytest.fixture(autouse=True)
def _no_diagram(monkeypatch):
    """It takes longer than all the rest of a page."""
    monkeypatch.setattr(sheet, "force_diagram", lambda diagram: "")


@pytest.mark.parametrize("kind", KINDS)
def test_a_calculator_gives_every_printed_result_and_the_stored_ones_are_among_them(kind):
    of, (lang, forces) = stored(KINDS[kind]), LOOKS[kind]
    text = page(of, lang, forces)
    wrong, tried = audit(text, lang)
    assert (wrong, tried > 0) == ([], True)
    shown = [keyed(each, lang) for each in re.findall(r'class="result key">([−\d.,\xa0]+)', text)]
    total, energy = of.run.total, of.energy
    held = [] if of.case.variant else [of.norm.mass_norm_t, of.norm.steady_mass_t, of.run.train_length_m]
    held += [total.run_min, total.energy_kwh, total.fuel_kg, energy.specific_wh_tkm] if total else []
    for value in filter(None, held):
        assert pytest.approx(value, abs=0.5, rel=0) in shown


def test_the_auditor_notices_a_wrong_last_digit():
    row = '<td class="numbers">(50,600 − 2.5·276) / 10<sup>2</sup></td><td class="result">{} t</td>'
    assert [len(audit(row.format(each), "en")[0]) for each in ("499.1", "499.2")] == [0, 1]


def test_formula_76_reads_as_in_the_rules_and_holds_in_kilonewtons():
    of = stored(case(section([(3000, 0), (25_000, 9.5), (2000, 0)])))
    kgf, kn = (re.sub("</?sub>", "", page(of, "ru", forces)) for forces in ("kgf", "kN"))
    assert "Qр = (Fкр − (w′0 + iр)·P) / (w″0 + iр)" in kgf
    assert "Qр = (1000·Fкр − (w′0 + iр)·P·g) / ((w″0 + iр)·g)" in kn
    assert "п. 1.4.2, ф. 76" in kgf


def test_derived_curves_amendments_and_failures_are_told():
    assert re.search(r"Norm of mass\*</h3>\s*<p[^>]*>\* An estimate", page(stored(KINDS["narrow"])))
    assert "§1.2.1, formula 3; amended: item &lt;1&gt;" in page(stored(KINDS["amended"]))
    stalled = page(stored(KINDS["stall"]))
    assert ("The run was not computed" in stalled, "Running times" in stalled) == (True, False)


def test_users_text_stays_text():
    name, of = "<b>{{7*7}}{place}$x$</style>", KINDS["light engine"]
    stations = [each.replace(station=f"{name}{index}") for index, each in enumerate(of.section.stations)]
    of = replace(KINDS["mixed"], section=of.section.replace(stations=stations, name=name))
    of = replace(of, task=of.task.replace(task=name, stops=()))
    text = page(stored(of))
    assert ("<b>{{" in text, text.count("</style>")) == (False, text.count("<style"))
    assert "The hardest start: &lt;b&gt;{{7*7}}{place}$x$&lt;/style&gt;" in text
