"""Cases of every kind for the calculation note, and an auditor who reads it with a calculator."""

import datetime
import html
import math
import re
from decimal import ROUND_HALF_UP, Decimal

from tests.cases import PTR, book_section, case, curve_in_newtons, locomotive, mixed, section, wagons
from tyaga.engine.calculation_note.chapters import Stored, work_out
from tyaga.engine.calculation_note.writing.steps import Step
from tyaga.engine.cases.task import Pusher
from tyaga.engine.edition.amendment import build_edition
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.results.run import run_case
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.stock.consist import NO_CONSIST, Consist, WagonGroup
from tyaga.engine.track.profile import straightened_profile
from tyaga.engine.track.section import Element, Limit, PlanCurve, Station, Stretch, TrackStretch, Voltage
from tyaga.models.schema.looks import Look
from tyaga.models.schema.records import Entry, Result
from tyaga.reports.calculation_note.sheet import Part, note_html
from tyaga.reports.printing.look import looking
from tyaga.reports.printing.stamp import Stamp

# All made up, but for the book's profile.
HILL = [(1500, 0), (700, -3, 800, 300), (900, -2), (5000, 9, 450, 400), (1200, 1.5), (2000, -7), (1000, 0)]
STATIONS = {"A": 500, "B": Station(station="B", position_m=8700, siding_m=850, dwell_min=4), "C": 11_900}
AMENDED = build_edition(
    {
        "name": "amended",
        "wagons": {"freight-4-roller": {"jointed": {"loaded": {"clause": "item <1>", "base_n_t": [7.5]}}}},
        "adhesion": {"formulas": {"diesel": {"a": 0.08}}},
        "locomotives": {"2ТЭ116": {"clause": "item 2", "design_force_kn": 480}},
    },
    PTR,
)


def hill(speed_kmh=80, **fields):
    return section(HILL, speed_kmh, STATIONS, **{"siding_m": 1050, **fields})


def steam():
    boiler = locomotive("Л").boiler.replace(heating_surface_m2=200, firing="stoker")
    return locomotive("Л", boiler=boiler, force_kgf=curve_in_newtons((0, 21, 80), (265_000, 217_300, 50_000)))


def kinds():
    coaches = wagons(58, "passenger", shoes="composite", electric_heating=True, brakes="electro-pneumatic")
    shoes = Consist(
        consist="test",
        groups=[
            WagonGroup(wagon="freight-4-plain", gross_t=22, share=1 / 3),
            WagonGroup(wagon="freight-8", gross_t=160, share=2 / 3, shoes="composite", brake_ratio=0.16),
        ],
    )
    curves = [
        PlanCurve(from_m=2900, length_m=5000, radius_m=900, cant_mm=80),
        PlanCurve(from_m=9000, angle_deg=20),
        PlanCurve(from_m=2000, radius_m=700, angle_deg=35),
    ]
    by_angle = hill().replace(
        elements=[Element(length_m=1500, grade_permille=0, curve_angle_deg=15), *hill().elements[1:]]
    )
    cold = hill(wind_m_s=7, winter_air_c=-37, winter_adhesion_loss=0.1, max_air_c=43)
    narrow = section([(600, 0), (2500, 12, 100, 80), (1500, -14), (600, 0)], 35, gauge_mm=750, siding_m=200)
    lowered = hill(voltages=[Voltage(from_m=3000, to_m=9000, voltage_v=2700)], regeneration=True)
    welded = hill(tracks=[TrackStretch(from_m=3000, to_m=9000, track="welded")])
    warned = hill(limits=[Limit(from_m=9500, to_m=9900, speed_kmh=25, variant="works")])
    push = [Pusher(locomotive="2М62", from_m=2000, to_m=8700)]
    return {
        "book": case(book_section("А-Д", siding_m=1550), "ВЛ80Т", wagons(84, length_m=15), "back", stops=["Б"]),
        "mixed": case(by_angle, "2М62", mixed((0.75, "freight-4-roller", 88), (0.25, "freight-6", 126)), stops=["B"]),
        "shoes": case(hill(curves=curves), "2ТЭ10М", shoes, profile="actual", mass_method="momentum"),
        "passenger": case(hill(140), "ЧС2", coaches, mass_t=900, season="winter", entry_kmh=100, exit_kmh=60),
        "passenger norm": case(hill(100), "ТЭП70", wagons(58, "passenger"), profile="distributed"),
        "multiple unit": case(hill(100), "ЭР2", NO_CONSIST, stops=["B"]),
        "light engine": case(hill(), "2ТЭ116", NO_CONSIST, "back"),
        "three units": case(hill(siding_m=None), units=3),
        "coupled": case(welded, "ВЛ80Т", coupled=["2ТЭ116"], new_line=True),
        "pusher": case(hill(), pushers=push, summit_speed="reduced"),
        "narrow": case(narrow, "ТУ2", wagons(28, "freight-750-loaded", length_m=11)),
        "winter": case(cold, "ВЛ10", season="winter", power_share=0.9),
        "mountains": case(hill(summer_air_c=33, altitude_m=900), mass_t=4700, ruling_grade_permille=8),
        "voltage": case(lowered, "ВЛ10У", max_notch=list(locomotive("ВЛ10У").notches)[7]),
        "amended": case(hill(), edition=AMENDED),
        "steep": case(section([(1000, 0), (3000, -24), (1500, 0)], 60), "ВЛ80С", mass_t=2000),
        "hot": case(section([(2000, 0), (45_000, 8), (3000, 0)]), locomotive("ВЛ10", notches={})),
        "steam": case(hill(), steam(), fuel_equivalent=0.8, season="winter"),
        "no curve": case(hill(curves=curves), "Л"),
        "stall": case(hill(), mass_t=9000),
        "runaway": case(section([(1000, 0), (6000, -40), (1000, 0)]), consist=wagons(80, brake_ratio=0.1), mass_t=3000),
        "neutral": case(hill(neutral_sections=[Stretch(from_m=7000, to_m=7400)]), "ВЛ80Т"),
        "misfit": case(narrow),
        "variant": case(warned, "ВЛ10", variant="works"),
    }


def stored(of):
    profile = straightened_profile(of.section, of.direction, of.edition)
    norm = mass_norm(of, profile)
    run, _ = run_case(of, profile, norm)
    return Stored(of, profile, norm, run, heating_check(of, run), energy_norm(of, run))


def results(chapters, symbol):
    """The printed results of the steps with a symbol."""
    steps = (block for chapter in chapters for block in chapter.blocks if isinstance(block, Step))
    return [step.result.printed for step in steps if step.result.quantity.symbol == symbol]


def page(of, lang="en", forces="kgf"):
    keys = dict.fromkeys((name for name in Entry.model_fields if name.endswith(("_key", "_version"))), "0" * 32)
    entry = Entry(task=of.case.task.task, direction=of.case.direction, variant=of.case.variant, **keys)
    result = Result(entry, of.case, of.profile, of.norm, of.run, of.heating, of.energy)
    with looking(Look(lang=lang, forces=forces)):
        part = Part(result, work_out(of, kilonewtons=forces == "kN"))
        return note_html(Stamp(1, datetime.datetime(2027, 1, 1), "test", None), [part])


def keyed(markup, lang):
    """What a calculator makes of printed numbers and signs."""
    text = html.unescape(re.sub(r"<sup>(\d)</sup>", r"**\1", markup))
    text = text.replace(",", "") if lang == "en" else text.replace("\N{NO-BREAK SPACE}", "").replace(",", ".")
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text)
    for sign, key in zip("−·;√⌊⌋⌈⌉", ("-", "*", ",", "sqrt", "floor(1e-9+", ")", "ceil(-1e-9+", ")"), strict=True):
        text = text.replace(sign, key)
    assert re.fullmatch(r"([\d.,+\-*/() ]|min|max|abs|sqrt|floor|ceil|1e)+", text), text
    return eval(text, {"sqrt": math.sqrt, "floor": math.floor, "ceil": math.ceil})


def miss(found, printed, lang):
    """By how many units of its last digit a printed result differs from a calculator's."""
    decimals = len(printed.partition("." if lang == "en" else ",")[2])
    unit = Decimal(1).scaleb(-decimals)
    shown = Decimal(f"{found:.{decimals + 7}f}").quantize(unit, ROUND_HALF_UP)
    return abs(round((float(shown) - keyed(printed, lang)) / float(unit)))


def audit(page, lang):
    """The substitutions of a page that do not give their printed results, and how many were tried."""
    steps = re.findall(r'<td class="numbers">(.*?)</td>\s*<td class="result[^>]*>([−\d.,\xa0]+)', page)
    cells = re.findall(r'<span class="numbers">(.*?)</span> = <span class="result">(.*?)</span>', page)
    assert len(steps) + len(cells) == page.count('class="numbers"')
    wrong = [
        (numbers, printed)
        for pairs, slack in ((steps, 0), (cells, 1))
        for numbers, printed in pairs
        if miss(keyed(numbers, lang), printed, lang) > slack
    ]
    return wrong, len(steps) + len(cells)
