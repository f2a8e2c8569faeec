"""Lists in editions and locomotives, where a decimal comma makes two numbers of one. The figures are made up."""

import tomllib
from pathlib import Path

import pytest
import tomlkit
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, wagons
from tests.libraries import tyaga
from tyaga.engine.edition import Edition
from tyaga.engine.edition.amendment import as_amendment, build_edition, norms
from tyaga.engine.stock import catalogue
from tyaga.engine.stock.resistance import consist_resistance
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.files.toml_files import read_figures
from tyaga.pipelines.reading.settings.editions import read_editions
from tyaga.pipelines.reading.trains.locomotives import read_locomotive

HEADING = 'extends = "ptr-1985"\norder = "No. 1,5 [0,9]"  # [0,9]\nvalid_from = 2020-01-01\n'
LOADED = "wagons.freight-4-roller.jointed.loaded"
POWERED = "resistance.locomotive.jointed.powered_kgf_t"
OWN = 'like = "ВЛ10"\nseries = "own"\nown_resistance.jointed.coasting_kgf_t = [2.4, 0.011, 0.00035]\n'


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("lists") / "own.toml"


def edition(file, text):
    file.write_text(text if "extends" in text else HEADING + text, "utf-8")
    findings = Findings()
    return read_editions({file.name: file}, findings).by_name.get("own"), findings


def engine(file, text):
    file.write_text(OWN + text, "utf-8")
    findings = Findings()
    return read_locomotive(file, file.name, PTR, findings), findings


@pytest.mark.parametrize(
    ("key", "written", "words"),
    [
        (f"{LOADED}.base_kgf_t", "[0,8]", "write 0.8"),
        (f"{LOADED}.base_kgf_t", "[0, 8]", "write 0.8"),
        (f"{LOADED}.base_n_t", "[5,2]", "write 5.2"),
        (f"{LOADED}.axle_kgf", "[3, 0,1, 0,0025]", "write 0.0025"),
        (f"{LOADED}.axle_kgf", "[3; 0,1; 0.0025]", "write 0.1"),
        (f"{LOADED}.axle_kgf", "[3, 0,1]", "write 0.1"),
        (POWERED, "[1,9, 0.01]", "write 1.9"),
        (POWERED, "[2,0,0.01]", "write 2.0"),
        (POWERED, "[\n  1,9,  # a\n  0.01,  # b\n]", "write 1.9"),
        (POWERED, "[2.1, 0.01, 3,1e-4]", "write 3.1e-4"),
        (POWERED, "[2.1, −0,1]", "write −0.1"),
        (POWERED, "[2.1, 0.0003]", "coefficients is 2, and its formula has 3"),
        (f"{LOADED}.base_kgf_t", "[0.7, 0.01, 0.0002]", "{ terms = 3, coefficients = [0.7, 0.01, 0.0002] }"),
        (POWERED, "{ coefficients = [2.1, 0.01] }", "terms and the list"),
        ("norming.axle_loads_t", "[6, 17,5, 21]", "write 17.5"),
        ("norming.warning_speeds_kmh", "[15,25,5,40]", "decimal comma"),
        ("norming.depot.electrics.own.outing_kwh", "[10,5]", "write 10.5"),
    ],
)
def test_a_slip_in_an_edition_is_refused_by_its_file_key_and_cause(file, key, written, words):
    found, findings = edition(file, f"{key} = {written}\n")
    (fault,) = map(str, findings.faults)
    assert found is None
    assert fault.startswith(f"own.toml, {key}: ") and words in fault


@pytest.mark.parametrize("written", ["[[4, 0.8], [6, 0,85]]", "[[4,0.8],[6,0,85]]"])
def test_a_slip_in_a_table_names_its_row(file, written):
    (fault,) = map(str, edition(file, f"steam.tender_share = {written}\n")[1].faults)
    assert "steam.tender_share[2]: " in fault and "decimal comma" in fault


def test_the_stated_number_of_terms_is_checked(file):
    (fault,) = edition(file, f"{POWERED} = {{ terms = 3, coefficients = [2.1, 0.01] }}\n")[1].faults
    assert f"{POWERED}.terms: must be the number of coefficients, which is 2" in str(fault)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("base_kgf_t = [0.9]", 0.9 + 14.25 / 20),
        ("base_kgf_t = [0.9,0,0]", 0.9 + 14.25 / 20),
        ("axle_kgf = [4,0.1,0.0025]", 0.7 + 15.25 / 20),
        ("axle_kgf = [3, 0, 0.0025]", 0.7 + 9.25 / 20),
        ("axle_kgf = [0]", 0.7),
        ("base_kgf_t = { terms = 4, coefficients = [0.7, 0, 0, 1e-6] }", 0.825 + 14.25 / 20),
        ("base_n_t = { terms = 2, coefficients = [9.81, 0.0981] }", 1.5 + 14.25 / 20),
    ],
)
def test_a_sound_formula_of_any_form_is_read_and_exported(file, text, expected):
    """By hand, at 50 km/h and 20 t on an axle, where formula 3 gives 0.7 + 14.25 / 20."""
    found, findings = edition(file, f"[{LOADED}]\n{text}\n")
    assert (findings.faults, findings.warnings) == ([], [])
    assert consist_resistance(wagons(80), 50, "jointed", found) == approx(expected)
    assert found.origins[f"{LOADED}.{text[:4]}_kgf{'_t' * text.startswith('base')}"].edition == "own"
    assert norms(edition(file, tomlkit.dumps(as_amendment(found, PTR)))[0]) == norms(found)


def test_lists_with_no_spaces_are_read_where_nothing_can_be_split(file):
    found, _ = edition(
        file, "norming.warning_speeds_kmh = [15,25,40]\nmotion.descents.speed_drop_kmh = [[6,4],[9,5]]\n"
    )
    assert (found.norming.warning_speeds_kmh, found.motion.descents.speed_drop_kmh) == ((15, 25, 40), ((6, 4), (9, 5)))


def test_an_edition_that_was_stored_with_the_slip_still_loads_and_exports(file):
    slip = {"wagons": {"freight-4-roller": {"jointed": {"loaded": {"base_kgf_t": [0, 8]}}}}}
    stored = build_edition({"name": "own", **tomllib.loads(HEADING), **slip}, PTR).model_dump_json()
    loaded = Edition.model_validate_json(stored)
    found, findings = edition(file, tomlkit.dumps(as_amendment(loaded, PTR)))
    assert found.wagons["freight-4-roller"].jointed.loaded.base_kgf_t == (0, 8)
    assert "fivefold" in str(findings.warnings[0])


@given(
    st.lists(st.tuples(st.integers(0, 40), st.from_regex(r"[0-9]{0,4}[1-9]", fullmatch=True)), min_size=1, max_size=3),
    st.sets(st.integers(0, 2), min_size=1),
    st.sampled_from([",", ", ", " , ", ",\n  ", "; "]),
    st.sampled_from([POWERED, f"{LOADED}.base_n_t", f"{LOADED}.axle_kgf"]),
)
def test_no_polynomial_with_a_decimal_comma_is_read(file, numbers, slips, separator, key):
    commas = {each % len(numbers) for each in slips}
    written = (f"{whole}{',' if at in commas else '.'}{decimals}" for at, (whole, decimals) in enumerate(numbers))
    found, findings = edition(file, f"{key} = [{separator.join(written)}]\n")
    assert found is None
    assert f"{key}: " in str(findings.faults[0]) and "decimal comma" in str(findings.faults[0])


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("own_resistance.jointed.powered_kgf_t = [1,9, 0.01]", "own_resistance.jointed.powered_kgf_t"),
        ("own_resistance.jointed.powered_n_t = [18, 6, 0.1]", "own_resistance.jointed.powered_n_t"),
        ("force_kn.points = [[0, 600], [46,7, 450], [100, 110]]", "force_kn.points[2]"),
    ],
)
def test_a_slip_in_a_locomotive_is_refused(file, text, key):
    found, findings = engine(file, text)
    assert (found, findings.spoilt()) == (None, {("locomotive", "own")})
    assert f"own.toml, {key}: " in str(findings.faults[0]) and "decimal comma" in str(findings.faults[0])


@pytest.mark.parametrize(("written", "warnings"), [("[2, 0.02]", 1), ("{ terms = 2, coefficients = [2, 0.02] }", 0)])
def test_a_measured_resistance_of_another_form_draws_a_warning_unless_it_states_its_terms(file, written, warnings):
    found, findings = engine(file, f"own_resistance.jointed.powered_kgf_t = {written}")
    assert (found.own_resistance.jointed.powered_kgf_t, len(findings.warnings)) == ((2, 0.02), warnings)


def test_any_built_in_file_may_be_copied():
    paths = list((Path(catalogue.__file__).parents[1] / "data").rglob("*.toml"))
    assert paths and [path.name for path in paths if read_figures(path, path.name, Findings())[1]] == []


def test_nothing_is_calculated_by_an_edition_with_a_slip_and_settings_keep_their_lists(library):
    library.write("settings.toml", "winter_months = [12,1,2]\n")
    assert tyaga("check", library.path).exit_code == 0
    library.write("editions/slip.toml", f"{HEADING}[{LOADED}]\nbase_kgf_t = [0,8]\n")
    assert f"editions/slip.toml, {LOADED}.base_kgf_t: 0,8 looks" in library.run("--keep-going", status=2).output
