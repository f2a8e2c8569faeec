"""The whole catalogue, swept by physics and held against the Rules' tables."""

import pytest
from pytest import approx

from tests.cases import PTR, book_section, case, locomotive, run, section, train_model, wagons
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.stock import adhesion
from tyaga.engine.stock.capabilities import abilities
from tyaga.engine.stock.catalogue import builtin_documents, builtin_locomotives
from tyaga.engine.stock.definition import assemble
from tyaga.engine.stock.locomotive import MissingDataError
from tyaga.engine.stock.plausibility import doubts
from tyaga.engine.stock.resistance import locomotive_resistance, wagon_resistance
from tyaga.engine.train.mass_formulas import steady_mass_t

ALL = list(builtin_locomotives())
EXAMPLE = book_section("А-Д", siding_m=1550)
HILL = section([(1500, 0), (300, 12), (2000, 0), (8000, 8), (1500, 0)], siding_m=850)

# Design speed, design force and starting force by tables 16, 17, 22-24, 32, 33, 35 and 36.
RATINGS = """
    ВЛ8 43.3 46500 60700, ВЛ8М 43.3 46500 60700, ВЛ10 46.7 46000 62600, ВЛ11 46.7 46000 62600, ВЛ10У 45.8 50200 68000,
    ВЛ22М 35.5 34300 37800, ВЛ22М-ДПЭ400 36.8 34300 38600, ВЛ23 43.3 34900 45500, ВЛ60К 43.5 36800 49680,
    ВЛ60Р 43.5 36800 49680, ВЛ80К 44.2 49000 66200, ВЛ80Т 43.5 51200 66200, ВЛ80Р 43.5 51200 69080,
    ВЛ82 51 47400 65300, ВЛ82М 50.5 49700 68020, ВМЭ1 10.7 9900 18500, ТГМ3А 8.5 12000 22400, ЧМЭ2 12.5 12600 17400,
    ТЭ1 12 16000 35700, ТЭМ1 9 20000 35400, ТЭМ2 11 21000 35400, ЧМЭ3 11.4 23000 36300, ТЭ2 17 21800 50100,
    ТЭ3 20.5 40400 58200, М62 20 20000 35700, 2М62 20 40000 71400, ТЭ10 23.4 25300 38200, 2ТЭ10Л 23.4 50600 76500,
    2ТЭ10В 23.4 50600 81300, 2ТЭ10М 23.4 50600 81300, 3ТЭ10М 23.4 75900 96000, 2ТЭ116 24.2 50600 81300,
    ТЭ7 35.5 23300 33500, ТЭП10 35 17800 34000, ТЭП60 47 12700 20500, ТЭП70 48.3 17000 29400, ЛВ 22 23150 27200,
    Л 21 22150 27000, СО 18 20900 25400, ЕА 20 22150 25000, ЕМ 20 22150 25000, ЭР 15 20200 24200, ЭМ 15 20200 23500,
    ТЭ 14 19600 22000, ТГ16 18 31160 43300, ТУ2 13 4650 8500, ТУ3 12.5 4420 8500, ТУ4 8 4500 5400, ТУ5 8 5750 7200"""
# Top speeds, by tables 15, 22 and 31, of the series that have no row above.
TOP_SPEEDS = """
    ВЛ60ПК 100, ВЛ80С 110, ЧС2 160, ЧС3 120, ЧС2Т 160, ЧС4 160, ЧС4Т 160, СР3 85, СР 85, СМ 85, ЭР9 130, ЭР9П 130,
    ЭР9М 130, ЭР1 130, ЭР2 130, ЭР22В 130, ЭР22 130, 2ТЭП60 160, ДР1 120, Д1 120, Д 120, П36 125, СУ 115"""


def table(text):
    return {name: [float(each) for each in figures] for name, *figures in map(str.split, text.split(","))}


def every_curve(value):
    if isinstance(value, dict):
        yield from [value] if "points" in value else (each for part in value.values() for each in every_curve(part))


def test_every_series_of_the_rules_has_its_printed_ratings():
    """As the calculation uses them: an adhesion formula that cut one would fail this."""
    for series, printed in table(RATINGS).items():
        engine = locomotive(series)
        used = (adhesion.design_force_kgf(engine, PTR), adhesion.starting_force_kgf(engine, PTR))
        assert [engine.design_speed_kmh, *used] == printed, series
    for series, [top_kmh] in table(TOP_SPEEDS).items():
        assert locomotive(series).top_speed_kmh == top_kmh, series
    assert set(ALL) - {*table(RATINGS), *table(TOP_SPEEDS)} == {"2ЕЛ5К", "ВЛ11-3"}


@pytest.mark.parametrize("series", ALL)
def test_a_series_is_physically_sound_and_names_its_sources(series):
    engine = builtin_locomotives()[series]
    assert engine.series == series and engine.source
    assert list(doubts(engine, PTR)) == []
    for curve in every_curve(engine.model_dump()):
        assert curve["provenance"] != "user" and curve["source"]
        untested = "провер" in curve["source"].lower()
        assert curve["provenance"] != "derived" or curve["error_pct"] or untested, curve["source"]


@pytest.mark.parametrize(
    "series",
    "ВЛ8 ВЛ10 ВЛ10У ВЛ11 ВЛ11-3 ВЛ23 ВЛ60К ВЛ80К ВЛ80С ВЛ80Р ВЛ82 ВЛ82М М62 2ТЭ10М 2ТЭ116 2ТЭ10Л ТЭМ2".split(),  # noqa: SIM905
)
def test_a_start_limited_by_adhesion_follows_its_formula(series):
    engine = locomotive(series)
    limit_kmh = 7 if engine.traction == "diesel" else 40
    for system in engine.systems:
        points = [point for point in engine.on(system).force_kgf.points if point[0] <= limit_kmh]
        assert len(points) > 1
        assert [kgf for _, kgf in points] == approx(
            [adhesion.adhesion_force_kgf(engine, speed, PTR) for speed, _ in points], rel=0.02
        )


@pytest.mark.parametrize("series", ["ВЛ10", "ВЛ10У", "ВЛ11", "ВЛ11-3", "ВЛ80Р"])
def test_regeneration_keeps_to_formula_96(series):
    engine = locomotive(series)
    speeds = (20, 40, 55)
    assert [engine.electric_brake.force_kgf(speed) for speed in speeds] == approx(
        [0.8 * adhesion.adhesion_force_kgf(engine, speed, PTR) for speed in speeds], rel=0.02
    )


def test_rheostatic_braking_keeps_to_formula_97():
    brake = locomotive("ВЛ80С").electric_brake
    for speed in (32.5, 52.7, 66.5):
        assert brake.force_kgf(speed) == approx(184_000 * (0.09 + 11 / (56 + speed) - 0.00005 * speed), rel=0.01)


RUNNING = [each for each in ALL if (one := locomotive(each)).force_kgf and one.gauge_mm == 1520 and not one.formation]


@pytest.mark.parametrize("series", RUNNING)
def test_a_series_with_curves_runs_the_example_section(series):
    """With what it hauls up the steepest climb there. What it consumes must be what its work calls for."""
    for engine in map(locomotive(series).on, locomotive(series).systems):
        of = case(EXAMPLE, engine, mass_t=round(steady_mass_t(train_model(engine, wagons(80)).rating(), 7)))
        outcome, _ = run(of)
        assert outcome.failure is None and 52.3 / 80 * 60 < outcome.total.run_min < 240
        able, used = abilities(engine, builtin=True), outcome.total.fuel_kg or outcome.total.energy_kwh
        assert (used is None) == (able.consumption is None)
        if engine.traction == "diesel":
            assert 0.27 < used / outcome.total.work_kwh < 0.45
        else:
            assert 0.65 < outcome.total.work_kwh / used < 0.93
        decided = heating_check(of, outcome).verdict in ("pass", "fail")
        assert decided == (able.heating not in (None, "derived"))


def test_a_series_with_no_curve_gets_its_mass_checks_and_says_what_to_supply():
    """Л on 12‰: w′ = 2.521 by formula 17 and w″ = 1.010 by formula 3, so (22150 − 14.521·170) / 13.010."""
    of = case(HILL, "Л")
    norm = mass_norm(of)
    assert (norm.ruling_grade_permille, norm.steady_mass_t) == (12, approx(1512.8, abs=0.1))
    assert (norm.mass_norm_t, norm.momentum_mass_t) == (1500, None)
    assert norm.starting_mass_t == approx(27000 / (28 / 27) - 170)
    assert norm.siding_mass_t == 80 * ((850 - 23 - 10) // 14)
    assert [note.code for note in norm.notes] == ["no_trial_runs"]
    assert "Add force_kgf" in str(run(of)[0].failure)
    assert mass_norm(case(HILL, "Л", ruling_grade_permille=8, mass_method="momentum")).mass_norm_t == 2250


def test_a_series_with_no_design_point_gets_no_norm_from_its_length_alone():
    norm = mass_norm(case(HILL, "П36"))
    assert (norm.mass_norm_t, norm.failure.code, norm.siding_mass_t) == (None, "no_ratings", 80 * 57)
    with pytest.raises(MissingDataError):
        train_model(locomotive("П36"), wagons(80)).rating()


@pytest.mark.parametrize(
    ("series", "wagon", "message"),
    [
        ("ТУ2", "freight-4-roller", "ТУ2 is of 750 mm gauge"),
        ("ТЭ3", "freight-1067", "freight-1067 is of 1067 mm gauge"),
        ("ЭР2", "passenger", "ЭР2 is a multiple unit"),
    ],
)
def test_stock_that_does_not_belong_gives_no_number(series, wagon, message):
    of = case(HILL, series, wagons(40, wagon), mass_t=200)
    norm, outcome = mass_norm(of), run(of)[0]
    assert (norm.mass_norm_t, norm.starting_mass_t, norm.siding_mass_t, outcome.total) == (None,) * 4
    assert message in str(norm.failure) and message in str(outcome.failure)


def test_a_dual_system_locomotive_has_the_curves_of_each_line():
    """Figures 4.14 and 4.15 at 80 km/h."""
    dual = locomotive("ВЛ82")
    assert [dual.on(system).force_kgf(80) for system in dual.systems] == [18000, 20500]
    assert dual.on("ac").traction == "ac"
    with pytest.raises(MissingDataError):
        locomotive("ВЛ10").on("ac")


@pytest.mark.parametrize(
    ("series", "track", "powered", "coasting"),
    [
        ("Л", "jointed", 2 + 1 + 0.575, 3 + 0.1 + 2.25),
        ("Л", "welded", 3.575, 5.35),
        ("ЭР2", "jointed", 1.1 + 0.6 + 0.6675, 1.24 + 1 + 0.6675),
        ("ЭР9", "welded", 1.1 + 0.5 + 0.5675, 1.24 + 0.9 + 0.5675),
        ("ЭР22", "jointed", 1.1 + 0.6 + 0.6175, 1.22 + 0.9 + 0.6175),
        ("СР3", "welded", 2.35 - 0.5 + 0.925, 2.7 - 0.85 + 1.175),
        ("Д1", "jointed", 1.7 + 0.5425 + 1.1525 / 4, 1.7 + 0.5425 + 1.1525 / 4 + 1.17 * 2 / 4),
        ("ТГ16", "jointed", 1.05 + 2.8 + 0.4175, 1.5 + 5.65 + 0.675),
    ],
)
def test_each_kind_of_traction_has_its_own_resistance_at_50_kmh(series, track, powered, coasting):
    found = [locomotive_resistance(50, track, PTR, powered=each, of=locomotive(series)) for each in (True, False)]
    assert found == approx([powered, coasting])


@pytest.mark.parametrize(
    ("wagon", "gross_t", "track", "expected"),
    [
        ("passenger", 60, "jointed", 0.7 + (8 + 7.2 + 4.8) / 15),
        ("passenger", 20, "welded", 0.7 + (8 + 6.4 + 3.68) / 5),
        ("freight-750-empty", 8, "jointed", 1.2 + 0.8 + 2.72),
        ("freight-750-loaded", 20, "welded", 1 + 1.6 + 0.512),
        ("passenger-750", 14, "jointed", 1.7 + 2.48 + 3.84),
        ("freight-1067", 60, "jointed", 0.7 + (7 + 12 + 12) / 15),
        ("freight-1067", 18, "jointed", 1.35 + 2.8 + 0.72),
        ("reefer-1067-loaded", 48, "jointed", 0.7 + (1.7 + 26.4 + 8.96) / 12),
        ("reefer-1067-empty", 28, "jointed", 1.1 + 4 + 0.608),
        ("freight-1067-regauged", 60, "jointed", 0.7 + (8 + 16 + 14.4) / 15),
        ("freight-1067-regauged", 22, "jointed", 1.45 + 2.4 + 1.2),
        ("passenger-1067", 44, "jointed", 1.2 + 0.272 + 2.8),
        ("15-871", 168, "jointed", 0.7 + (6 + 1.52 + 3.36) / 21),
        ("61-779", 64, "jointed", 0.7 + 20 / 16),
    ],
)
def test_each_wagon_formula_at_40_kmh(wagon, gross_t, track, expected):
    assert wagon_resistance(wagons(gross_t, wagon).groups[0], 40, track, PTR) == approx(expected)


def test_a_wagon_model_brings_its_length_and_knows_its_load():
    norm = mass_norm(case(HILL, "ВЛ10", wagons(90, "13-470")))
    assert norm.siding_mass_t == 90 * ((850 - 33 - 10) // 19.62)
    assert [str(note) for note in norm.notes] == ["a gross mass of 90 t is above the 82 t of a full 13-470."]
    assert [note.code for note in mass_norm(case(HILL, "ВЛ10", wagons(20, "13-470"))).notes] == ["under_tare"]
    assert mass_norm(case(HILL, "ВЛ10", wagons(82, "13-470"))).notes == ()


def test_the_dashed_line_of_a_stepped_start_is_where_the_rules_print_it():
    """Figures 4.2-4.5, 4.16 and 4.17: it ends at the design speed, and lies at most a tenth below full power."""
    supplies = {(name, system): locomotive(name).on(system) for name in ALL for system in locomotive(name).systems}
    stepped = {key: each for key, each in supplies.items() if each.stepped_force_kgf}
    assert {key: each.stepped_force_kgf.points[-1] for key, each in stepped.items()} == {
        ("ВЛ10", "dc"): (46.7, 42200),
        ("ВЛ10У", "dc"): (45.8, 46300),
        ("ВЛ11", "dc"): (46.7, 42200),
        ("ВЛ11-3", "dc"): (46.7, 63300),
        ("ВЛ82М", "dc"): (50.5, 47300),
        ("ВЛ82М", "ac"): (49.4, 47300),
    }
    for each in stepped.values():
        assert all(0.9 <= kgf / each.force_kgf(speed) <= 1 for speed, kgf in each.stepped_force_kgf.points)


def test_a_force_curve_of_ones_own_drops_the_dashed_line_of_the_series():
    def like(series, **changes):
        return assemble({"series": "own", "like": series, **changes}, builtin_documents(), PTR)

    points = {"points": [[0, 400], [50, 300], [110, 70]]}
    assert like("ВЛ10", top_speed_kmh=90).stepped_force_kgf == locomotive("ВЛ10").stepped_force_kgf
    assert like("ВЛ10", force_kn=points).stepped_force_kgf is None
    assert like("ВЛ10", force_kn=points, stepped_force_kgf={"points": [[0, 39000]]}).stepped_force_kgf(0) == 39000
    dual = like("ВЛ82М", on_ac={"force_kn": points})
    assert (dual.stepped_force_kgf(0), dual.on("ac").stepped_force_kgf) == (68000, None)
