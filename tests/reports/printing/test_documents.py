"""Each kind of document, in English with kilonewtons and in Ukrainian with kilograms-force."""

import re
from dataclasses import replace

import openpyxl
import pytest

from tests.cases import PTR
from tests.documents import ODD, ODD_STATIONS, documents, text_of
from tyaga.models.schema.looks import Look
from tyaga.reports.consumption.audit_tables import write_findings, write_sums, write_workbook
from tyaga.reports.consumption.card_rows import CARD_TABLES
from tyaga.reports.consumption.norm_rows import NORM_TABLES
from tyaga.reports.printing.look import looking
from tyaga.reports.stock.comparison import write_comparison_csv

LOOKS = {"en": Look(lang="en", forces="kN"), "uk": Look(lang="uk")}


@pytest.fixture(scope="module")
def renderers(tmp_path_factory):
    return documents(tmp_path_factory.mktemp("documents"))


@pytest.fixture(scope="module")
def pages(renderers):
    html = {}
    for lang, look in LOOKS.items():
        with looking(look):
            html[lang] = {kind: render() for kind, render in renderers.items()}
    return html


def strings(dump):
    if isinstance(dump, dict):
        return [each for part in (*dump, *dump.values()) for each in strings(part)]
    return [dump] if isinstance(dump, str) else []


def own_words(html, renderers):
    """Without what the data files hold: series, notches, sources and the edition's title."""
    locomotives = [result.case.locomotive for result in renderers["comparison"].args[0]]
    data = {PTR.title, *(text for each in locomotives for text in strings(each.model_dump()))}
    text = text_of(html)
    for each in sorted((each for each in data if re.search("[А-я]", each)), key=len, reverse=True):
        text = text.replace(" ".join(each.split()), "")
    return text


@pytest.mark.parametrize(("lang", "foreign"), [("en", "[\u0400-\u04ff№]"), ("uk", "[ыэъёЫЭЪЁ]")])
def test_a_document_is_all_in_one_language(pages, renderers, lang, foreign):
    strange = {kind: re.findall(rf"\S*{foreign}\S*", own_words(html, renderers)) for kind, html in pages[lang].items()}
    assert {kind: words for kind, words in strange.items() if words} == {}


def test_a_ukrainian_document_has_no_english_sentence(pages, renderers):
    for kind, html in pages["uk"].items():
        assert not re.search(r"\b(the|of|and|by|km|min)\b", own_words(html, renderers)), kind


def test_with_no_language_chosen_a_chart_is_russian_like_its_page(renderers):
    text = text_of(renderers["route"]())
    assert "Тонно-километровая диаграмма" in text and "масса по перегону" in text


def test_each_language_has_its_decimal_sign(pages):
    # The design speed of the ВЛ10, and the Rules' formula for the resistance of a locomotive on jointed track.
    assert "at 46.7 km/h" in text_of(pages["en"]["task"]) and "за 46,7 км/год" in text_of(pages["uk"]["task"])
    assert "1.9 + 0.01v + 0.0003v²" in text_of(pages["en"]["data sheet"])
    assert "1,9 + 0,01v + 0,0003v²" in text_of(pages["uk"]["data sheet"])


@pytest.mark.parametrize(
    ("kind", "in_kgf", "in_kn"),
    [
        # 46,000 kgf × 9.81 = 451.26 kN, and 62,600 kgf × 9.81 = 614.106 kN.
        ("task", "сила тяги 46 000 кгс", "design force 451.3 kN"),
        ("task", "F = 62 600 кгс", "F = 614.1 kN"),
        # 28 / (21 + 7) kgf/t, which is as many newtons on a kilonewton.
        ("task", "1,00 кгс/т", "1.00 N/kN"),
        ("data sheet", "46 000 кгс (451,3 кН)", "Design force | 451.3 kN"),
        # 33 tf on each 100 t of 4800 t are 1584 tf; 240 axles press 7 tf each.
        ("certificate", "| 1584 (33) |", "| 15,539.0 (323.7) |"),
        ("certificate", "| 7 | 240 | 1680 |", "| 68.7 | 240 | 16,480.8 |"),
        ("certificate", "Вага складу, тс | 4800", "Mass of the consist, t | 4800"),
        ("nomograms", "100ϑ, тс на 100 т", "981ϑ, kN per 100 t"),
    ],
)
def test_forces_are_converted(pages, kind, in_kgf, in_kn):
    assert in_kgf in text_of(pages["uk"][kind])
    assert in_kn in text_of(pages["en"][kind])


def test_no_kilogram_force_is_left_among_kilonewtons(pages, renderers):
    for kind, html in pages["en"].items():
        text = re.sub(r"The formulas of the Rules take forces in kgf.*?kgf/t\.", "", own_words(html, renderers))
        assert not re.search(r"\b(kgf|tf)\b", text), kind


@pytest.mark.parametrize("kind", ["data sheet", "comparison"])
def test_the_scale_of_a_force_chart_is_in_the_unit_that_it_names(pages, kind):
    """Both charts rise to about 80,000 kgf, which is about 800 kN."""

    def top(lang, label):
        chart = text_of(pages[lang][kind][pages[lang][kind].index("<svg") :])
        return int(re.search(rf"(\d\d \d{{3}}|\d+) {label}", chart)[1].replace(" ", ""))

    assert 60_000 <= top("uk", "Fк, кгс") <= 90_000
    assert 600 <= top("en", "F, kN") <= 900


def test_names_stay_text(pages):
    for kind, html in pages["en"].items():
        assert ODD in text_of(html), kind
        assert "<b>{{" not in html and "<b>$x$" not in html and "&amp;lt;" not in html, kind
    assert f"A pusher on the haul {ODD_STATIONS[0]} — {ODD_STATIONS[1]} raises" in text_of(pages["en"]["route"])
    card = text_of(re.search("(?s)<svg.*</svg>", pages["en"]["card"])[0])
    assert all(name in card for name in ODD_STATIONS)


def test_every_page_names_what_it_comes_from(pages):
    for kind, html in pages["en"].items():
        origin = text_of(re.search(r'(?s)<div id="origin">(.*?)</div>', html)[1])
        assert re.search(r"[Ee]dition ptr-1985 .* input fingerprint [0-9a-f]{10}", origin), kind
        if kind in ("task", "brakes", "route", "card", "changes"):
            assert "alculation No. 2" in origin, kind


def test_no_list_ends_with_its_separator(pages):
    assert "; |" not in text_of(pages["en"]["task"])


def test_the_audit_workbook_speaks_the_language(renderers, tmp_path):
    with looking(LOOKS["uk"]):
        write_workbook(tmp_path / "audit.xlsx", *renderers["audit"].args)
    crews = openpyxl.load_workbook(tmp_path / "audit.xlsx")["За бригадами"]
    assert [crews[place].value for place in ("A1", "A2", "B2")] == ["Назва", ODD, "кВт·год"]


def test_tables_are_the_same_in_every_language(renderers, tmp_path):
    (audit,), (norms,) = renderers["audit"].args, renderers["norms"].args
    stalled = renderers["failed task"].args[0].results[0]
    card = renderers["card"].args[0][1][0][1].replace(failure=stalled.run.failure)
    tabled = replace(norms[0], table=norms[0].table.replace(failure=stalled.run.failure))

    def written(look):
        with looking(look):
            write_comparison_csv(tmp_path / "comparison.csv", [stalled])
            write_sums(tmp_path / "sums.csv", audit)
            write_findings(tmp_path / "findings.csv", audit)
            rows = [next(CARD_TABLES["cards"][1](card)), next(NORM_TABLES["norms"][1](tabled))]
        return [*(path.read_text("utf-8") for path in sorted(tmp_path.iterdir())), *(row["message"] for row in rows)]

    assert written(LOOKS["uk"]) == written(LOOKS["en"])
    assert sum("train stalls at km" in each for each in written(LOOKS["uk"])) == 3
