"""`tyaga stock` and `tyaga compare`, and users' own locomotives and wagons."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, locomotive, run
from tests.libraries import pdf_text, read_csv, tyaga
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.stock.catalogue import builtin_locomotives
from tyaga.engine.stock.definition import assemble
from tyaga.pipelines.exporting.example_library import EXAMPLE
from tyaga.pipelines.exporting.locomotive_text import document_text, locomotive_document
from tyaga.pipelines.exporting.stock import editable_text
from tyaga.pipelines.reading.library import read_library


def own(library, series):
    return read_library(library.path).library.locomotives[series]


def test_the_list_says_what_each_series_can_compute(library):
    library.write("locomotives/mine.toml", 'series = "Мой"\nlike = "тэ3"\nmass_t = 258\n')
    lines = tyaga("stock", "list", "--library", library.path).stdout.splitlines()
    rows = {line.split()[0]: line.split()[-6:] for line in lines}
    assert set(builtin_locomotives()) < set(rows)
    assert rows["2М62"] == ["printed", "printed", "printed", "printed", "—", "—"]
    assert rows["2ТЭ116"][3] == "derived"
    assert rows["Л"] == ["printed", "—", "—", "—", "—", "—"]
    assert rows["Мой"][:2] == ["user", "derived"]
    assert [line.split()[0] for line in tyaga("stock", "list", "vl80").stdout.splitlines()[2:-2]] == [
        f"ВЛ80{letter}" for letter in "КРСТ"
    ]
    assert "26.696" in tyaga("stock", "wagons").stdout


def test_every_series_is_the_same_after_its_export():
    for series, engine in builtin_locomotives().items():
        assert assemble(tomllib.loads(editable_text(engine, series)), {}, PTR) == engine, series


@given(st.text(min_size=1), st.one_of(st.text(), st.text("ab \"\\'#", min_size=100, max_size=300)))
def test_any_text_survives_a_file(series, source):
    document = locomotive_document(locomotive("Л").replace(series=series, source=source + " словами" * 20))
    assert tomllib.loads(document_text(document, [series])) == document


def test_an_export_does_not_overwrite_edits_and_an_edited_curve_is_not_passed_off_as_printed(library):
    assert tyaga("stock", "export", "вл-10", "--to", library.path).exit_code == 0
    assert "warning" not in tyaga("check", library.path).output
    library.edit("locomotives/ВЛ10.toml", "[70, 26900]", "[70, 26000]")
    again = tyaga("stock", "export", "ВЛ10", "--to", library.path)
    assert again.exit_code == 2 and "--force" in again.output
    assert own(library, "ВЛ10").force_kgf(70) == 26000
    assert own(library, "ВЛ10").force_kgf.provenance == "user"
    assert own(library, "ВЛ10").line_current_a.provenance == "corrected"
    library.edit("locomotives/ВЛ10.toml", "length_m = 33", "length_m = 34")
    assert own(library, "ВЛ10").source.endswith("Изменено пользователем: length_m")


def test_a_series_with_no_curve_runs_once_the_user_supplies_it(library):
    library.write("tasks.csv", "task,section,locomotive,consist,direction\nT,hill,ТГМ3А,loaded,forward\n")
    assert "tyaga stock export ТГМ3А" in library.run(status=1, sheets=True).output
    # (12000 − (2.007 + 9)·68) / (0.9125 + 9) = 1135 t.
    assert float(library.table("mass_norms")[0]["mass_norm_t"]) == 1150
    sheet = pdf_text(library.out / "sheets" / "T.pdf")
    assert "Задайте кривую force_kgf" in sheet and "самый крутой элемент" in sheet
    assert "подъёмы массу не ограничивают" not in sheet
    tyaga("stock", "export", "ТГМ3А", "--to", library.path)
    # Made up for the test.
    library.append("locomotives/ТГМ3А.toml", "\n[force_kn]\npoints = [[0, 219.7], [8.5, 117.7], [30, 40], [70, 14]]\n")
    library.run()
    assert library.table("totals")[0]["status"] == "ok"


def test_a_starting_current_is_all_that_a_unit_with_motor_curves_needs(library):
    """Figure 4.120: 1850 kgf from each of 20 motors at 300 A, up to 40.5 km/h."""
    library.write("locomotives/unit.toml", 'like = "ЭР9"\n[drive]\ncurrent_limit_a = 300\n')
    force = own(library, "ЭР9").force_kgf
    assert [force(0), force(40.5), force(66.8), force(89)] == approx([37000, 37000, 24160, 13200], rel=0.002)


def test_a_locomotive_is_exported_for_another_gear_ratio_and_wheel(library):
    options = ("--gear-ratio", 2.73, "--wheel-mm", 1250, 1200, "--as", "Новый", "--to", library.path)
    assert tyaga("stock", "export", "ВЛ60К", *options).exit_code == 0
    # ВЛ60ПК at 600 A by figure 4.111, on the smaller wheels.
    notch = own(library, "Новый").notches["33-НП"]
    assert notch.force_kgf(67.2 * 1200 / 1250) == approx(6 * 4620 * 1250 / 1200, rel=0.005)
    refused = tyaga("stock", "export", "ТЭ3", "--from-motor", "--out", library.out)
    assert refused.exit_code == 2 and "no curves of its motor" in refused.output


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('like = "ВЛ100"', 'like: the catalogue has no "ВЛ100"; did you mean'),
        ("like = 5", "like: the catalogue has no"),
        ('like = "ВЛ10"\ngear_ratio = 3', "drive: differs in gearing"),
        ('like = "ВЛ10"\nmas_t = 3', 'mas_t: unknown key; did you mean "mass_t"?'),
        ('like = "ВЛ10"\nresistance = "stem"', 'resistance: there is no resistance formula "stem"'),
        ('like = "ВЛ10"\n[derive]\nconstant_power = true', "derive.constant_power: does not apply"),
        ('like = "ТЭ3"\n[derive]\nfuel = 1', "derive.fuel: unknown key"),
        ('like = "ТЭ3"\nderive = 1', "derive: "),
        ('like = "Д1"\n[derive]\nconstant_power = true', "derive: needs design_speed_kmh"),
        ('like = "ЭР9"\nwheel_mm = 1000', "drive.wheel_mm: is missing"),
        (
            'like = "ЭР9"\n[drive.fields."НП".force_kgf]\npoints = [[100, 500], [200, 400]]',
            "must rise with the current",
        ),
        ('like = "Л"\n[force_kgf]\npoints = [[0, 9], [20, 5], [10, 7]]', "10 follows 20"),
    ],
)
def test_a_faulty_file_is_refused_with_its_key(library, text, message):
    library.write("locomotives/own.toml", text)
    outcome = tyaga("check", library.path)
    assert outcome.exit_code == 2 and "locomotives/own.toml" in outcome.output and message in outcome.output


def test_the_checks_of_the_catalogue_warn_on_a_users_locomotive(library):
    library.write("locomotives/own.toml", 'series = "Мой"\nlike = "ВЛ10"\ndesign_speed_kmh = 64.7\n')
    outcome = tyaga("check", library.path)
    assert outcome.exit_code == 0
    assert "warning: locomotives/own.toml, design_force_kgf: is 46000 kgf, and the curve has" in outcome.output


def test_a_users_wagon_is_like_a_kind_and_follows_its_amendments(library):
    library.write(
        "editions/road.toml",
        'name = "road"\nextends = "ptr-1985"\norder = "1"\nvalid_from = 2020-01-01\n'
        '[wagons.slow]\nlike = "freight-4-plain"\naxles = 4\nspeed_kmh = 60\n'
        "[wagons.freight-4-plain.jointed.loaded]\nbase_kgf_t = [1.7]\n",
    )
    library.edit("consists.csv", "freight-4-roller", "slow")
    of = read_library(library.path).library.case("T3", "forward")
    norm = mass_norm(of)
    # Formula 39, and formula 1 at 46.7 km/h with the amended first term.
    assert norm.starting_resistance_kgf_t == approx(142 / 27)
    assert norm.consist_resistance_kgf_t == approx(1.7 + (8 + 4.67 + 5.452) / 20, abs=1e-3)
    assert run(of)[1]["speed_kmh"].max() == approx(60)
    library.edit("editions/road.toml", '"freight-4-plain"', '"freight-4-plane"')
    assert 'did you mean "freight-4-plain"?' in tyaga("check", library.path).output


def test_a_data_sheet_holds_the_curves_and_their_sources(library):
    library.write("own.toml", 'series = "<b>$x$ 1/2"\nlike = "ВЛ80С"\n')
    assert tyaga("stock", "show", library.path / "own.toml", "--out", library.out).exit_code == 0
    [file] = (library.out / "stock").iterdir()
    text = pdf_text(file)
    for expected in (
        "<b>$x$ 1/2",
        "Данные пользователя",
        "51 200 кгс",
        "рис. 4.12",
        "33п-ОП2",
        "Реостатное торможение",
    ):
        assert expected in text
    unknown = tyaga("stock", "show", "ВЛ80", "--out", library.out)
    assert unknown.exit_code == 2 and '"ВЛ80К" or "ВЛ80Р"' in unknown.output


def test_a_comparison_repeats_appendix_a(tmp_path):
    """Bobyr et al.: 7200 and 7500 t on 5.6‰, and the stronger locomotive is no slower."""
    options = ("--section", "А-Д", "--consist", "84 т", "--direction", "forward", "--ruling-grade-permille", 5.6)
    outcome = tyaga("compare", EXAMPLE, "вл80т", "2ЕЛ5К", "Л", *options, "--out", tmp_path)
    assert outcome.exit_code == 1 and "7500 (+4.2%)" in outcome.stdout
    old, new, steam = read_csv(tmp_path / "comparisons" / "А-Д.csv")
    assert [(row["locomotive"], float(row["mass_t"])) for row in (old, new)] == [("ВЛ80Т", 7200), ("2ЕЛ5К", 7500)]
    assert float(new["run_min"]) < float(old["run_min"])
    assert (old["heating"], new["heating"], new["derived"]) == ("pass", "unverified", "line_current_a")
    assert (steam["status"], steam["run_min"]) == ("failed", "") and "force_kgf" in steam["message"]
    text = pdf_text(tmp_path / "comparisons" / "А-Д.pdf")
    assert "+4,2 %" in text and "Оценка по выведенной" in text
    assert [path.name for path in tmp_path.iterdir()] == ["comparisons"]


def test_a_comparison_gives_what_a_run_gives(library):
    library.run()
    assert tyaga("compare", library.path, "ВЛ80Т", "--task", "T2", "--out", library.out, "--no-sheets").exit_code == 0
    columns = ("direction", "mass_t", "run_min", "energy_kwh", "heating")
    compared, calculated = (
        [[row[column] for column in columns] for row in rows]
        for rows in (read_csv(library.out / "comparisons" / "hill.csv"), library.table("totals", task="T2"))
    )
    assert compared == calculated


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["ВЛ10"], "--section: is needed"),
        (["ВЛ10", "--section", "hil"], 'did you mean "hill"?'),
        (["ВЛ10", "вл10", "--section", "hill"], "named twice"),
        (["ВЛ10", "--task", "T1", "--section", "flat"], "differs from that of the task"),
        (["ВЛ10", "--section", "hill", "--mass-t", "nan"], "must be a number"),
    ],
)
def test_a_comparison_refuses_unclear_conditions(library, arguments, message):
    outcome = tyaga("compare", library.path, *arguments, "--out", library.out)
    assert outcome.exit_code == 2 and message in outcome.output and not library.out.exists()
