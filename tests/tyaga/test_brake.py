import json
import subprocess
import sys
from typing import get_args

import pytest
from pytest import approx
from typer.testing import CliRunner

from tests.libraries import Folder, pdf_text, read_csv
from tyaga.commands.brakes import options
from tyaga.commands.brakes.commands import app
from tyaga.engine.braking.train import Application, Control
from tyaga.engine.edition.brakes import ShoeKind

P5 = "--wagons 50x88 --locomotive вл10 --track welded --grade -2 --ratio 0,3054"
RIGGING = "rigging --bore 356 --pressure 0.4 --stroke 125 --spring 1540 --stiffness 62.9 --efficiency 0.95 --mass 88"


def brake(line, *more, status=0):
    outcome = CliRunner().invoke(app, [*line.split(), *map(str, more)], catch_exceptions=False)
    assert outcome.exit_code == status, outcome.output
    return outcome


def figures(line, *more):
    return json.loads(brake(line, *more, "--json").stdout)


@pytest.mark.parametrize(
    ("line", "name", "value", "text"),
    [
        (f"distance --speed 90 {P5}", "distance_m", approx(1205.2, abs=1), "in 1206 m"),
        (f"speed --braking full-service {P5}", "speed_kmh", approx(75.3, abs=0.1), "km/h, to stop within 1000 m"),
        (f"ratio --speed 90 --distance 1205.2 {P5}", "needed_ratio", approx(0.3054, abs=3e-4), "of 0.306"),
        (
            "force --speed 60 --wagons 48x68:composite --wagons 12x68:off --shoe-force 24",
            "brake_kgf_t",
            approx(59.4, abs=0.1),
            "59.4",
        ),
        ("force --speed 60 --wagons 5x80 --ratio 0.242 --composite-ratio 0.054", "brake_kgf_t", approx(41.256), "41.3"),
        ("force --speed 60 --locomotive ЭР2 --cars motor=1,trailer=1", "brake_ratio", approx(76 / 114), "0.667"),
        (
            "force --speed 9 --wagons 5x80 --control hand --hand-axles 10",
            "brake_ratio",
            approx(20 / 400),
            "name it with",
        ),
        ("provision --descent -8 --force 31", "speed_kmh", 75, "falls from 80 to 75"),
        ("provision --descent 8 --wagons 50x88 --wagons 9x88:off", "speed_kmh", None, "not provided"),
        ("hold --descent 7 --wagons 50x80 --locomotive ВЛ10", "auxiliary_holds", False, "does not hold"),
        (
            f"{RIGGING} --shoe-count 8 --beams 4 --lever 195:305 --lever 560:160",
            "lever_ratio",
            approx(8.951, 1e-4),
            "8.95",
        ),
    ],
)
def test_answers_as_json_and_as_text(line, name, value, text):
    assert figures(line)[name] == value
    assert text in brake(line).stdout


@pytest.mark.parametrize(
    ("line", "name"),
    [("distance --speed 60", "distance_m"), ("speed", "speed_kmh"), ("ratio --speed 80 --distance 20", "needed_ratio")],
)
def test_a_train_that_cannot_stop_gets_that_answer(line, name):
    line += " --grade -40 --wagons 50x88 --ratio 0.05"
    assert (figures(line)["stops"], figures(line)[name]) == (False, None)
    assert "cannot stop" in brake(line).stdout


def test_the_steps_add_up():
    found = figures(f"distance --speed 85 {P5} --method time --steps")
    assert sum(each["distance_m"] for each in found["intervals"]) == approx(found["distance_m"])


def test_from_a_place_on_a_section(library):
    """The 9‰ climb from 3500 to 12 500 m is a descent on the way back."""

    def distance_m(place):
        return figures(f"distance --speed 70 --wagons 50x80 {place}", "--library", library.path)["distance_m"]

    assert distance_m("--section hill --at 9000 --direction back") == approx(distance_m("--grade -9"))
    assert distance_m("--section hill --at 3300") == approx(distance_m("--ahead 200:-3 --ahead 9000:9"))
    assert distance_m("--section hill --at 18400") is None


@pytest.mark.parametrize("direction", ["forward", "back"])
def test_a_run_keeps_what_the_desk_permits_at_each_place(tmp_path, direction):
    files = {
        "sections.csv": "section,speed_kmh\ns,100\n",
        "profile.csv": "section,length_m,grade_permille\ns,3000,0\ns,4000,-5\ns,3000,0\ns,3000,13\ns,900,-8\n",
        "stations.csv": "section,station,position_m\ns,A,0\ns,B,8500\ns,C,13900\n",
        "consists.csv": "consist,wagon,gross_t\nc,freight-4-roller,84\n",
        "tasks.csv": f"task,section,locomotive,consist,direction,mass_t,units\nT,s,ВЛ80Т,c,{direction},6720,2\n",
    }
    library = Folder(tmp_path, files)
    library.run("--traces")
    trace, gaps = library.table("traces"), []
    for row in trace[1 :: len(trace) // 8]:
        line = f"speed --wagons 80x84 --locomotive ВЛ80Т --locomotive ВЛ80Т --section s --at {row['position_m']}"
        found = figures(line, "--direction", direction, "--library", library.path)
        gaps.append(found["run_kmh"] - float(row["limit_kmh"]))
    assert min(gaps) == approx(0, abs=0.3)
    assert min(gaps) > -1e-4


def test_the_speed_of_a_freight_train_comes_with_that_of_its_provision():
    """Table П1, row 9: 70 km/h on a ruling descent over 10‰."""
    line = "speed --wagons 50x84 --grade -12"
    assert (figures(line)["provision_kmh"], figures(line)["run_kmh"]) == (70, 70)
    assert f"permit {int(figures(line)['speed_kmh'])} km/h, to stop within 1200 m" in brake(line).stdout


def test_a_passenger_train_with_the_force_of_its_category_has_its_speed():
    """Table П1, row 4: 160 km/h for 80 tf, with obstacles protected at 1700 m."""
    found = figures("speed --wagons 12x58:passenger --ratio 0.8 --control electro-pneumatic --grade 0")
    assert (found["speed_kmh"], found["allowed_m"], found["category"]) == (160, 1700, "passenger-160")
    assert found["stopping_kmh"] < 140
    assert 1200 < found["distance_m"] < 1700


def test_provision_takes_the_best_category_unasked():
    """Table П1, rows 11.1 and 7: empty wagons, with iron shoes and with composite ones."""
    speeds = [figures(f"provision --descent 5 --wagons 50x23:{shoes}")["speed_kmh"] for shoes in ("iron", "composite")]
    assert speeds == [90, 100]


def test_an_edition_changes_the_answer(library):
    heading = 'name = "own"\nextends = "ptr-1985"\norder = "1"\nvalid_from = 2099-01-01\n'
    library.write("editions/own.toml", heading + "[brakes.delays]\nautostop_s = 7\n")
    line = f"distance --speed 72 --braking autostop {P5}"
    own = figures(line, "--library", library.path, "--edition", "own")
    assert (own["edition"], figures(line)["distance_m"] - own["distance_m"]) == ("own", approx(7 * 20))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("distance --speed nan --grade 0 --wagons 5x88", "is not a number"),
        ("distance --speed 50 --wagons 5x88", "give the place"),
        ("distance --speed 50 --grade 0", "describe the train"),
        ("speed --grade 0 --wagons 88", "as 50x88 does"),
        ("speed --grade 0 --wagons 5x300", "75.0 t on an axle"),
        ("speed --grade 0 --wagons 5x88:compsite", 'did you mean "composite"'),
        ("speed --grade 0 --wagons 5x88:composite --ratio 0.3", "--ratio is for iron shoes"),
        ("speed --grade 0 --locomotive ВЛ99", "no brakes for the series"),
        ("speed --grade 0 --wagons 5x88 --locomotive ЭР2", "multiple unit"),
        ("speed --grade 0 --wagons 120x88 --method time", "end at 1600 m"),
        ("speed --grade 0 --wagons 5x25:freight-750-loaded --method time", "narrow gauge"),
        ("speed --ahead 500 --wagons 5x88", "the grade"),
        ("speed --section a --at 5 --wagons 5x88", "needs the --library"),
        ("provision --descent 5 --force 40 --category frieght", 'did you mean "freight"'),
        ("hold --descent 5 --locomotive ТУ2", "narrow gauge"),
        ("certificate absent.csv --descent 5", "absent.csv"),
        (f"{RIGGING} --shoe-count 8", "--lever"),
    ],
)
def test_bad_input_is_refused_with_its_cause(line, message):
    assert message in brake(line, status=2).stderr


def test_a_certificate_on_paper(tmp_path):
    wagons = tmp_path / "train.csv"
    wagons.write_text("number,count,gross_t,shoes,brake\n,39,84,composite,on\n01234567,1,22,iron,off\n", "utf-8")
    names = ("--train", "../<i>7", "--locomotive", "2ЭС5К")
    [path] = figures("certificate --descent 9 --hand-norm 0.6 --pdf", wagons, *names, "--out", tmp_path)["files"]
    assert path.startswith(str(tmp_path / "desk" / "certificate-"))
    text = pdf_text(path)
    for part in ("../<i>7", "2ЭС5К", "3298", "1089 (33)", "1092 (33,1)", "К-97%", "осей 20", "01234567", "80 км/ч"):
        assert part in text
    assert "Тормоз хвостового вагона выключен" in text


def test_nomograms(tmp_path):
    """The Rules' nomogram for 6‰ gives 520 m from 60 km/h at 0.35 (Bobyr et al., §9.7)."""
    brake("nomogram --wagons 50x70 --grade -6", "--out", tmp_path)
    rows = read_csv(tmp_path / "desk" / "nomograms.csv")
    [row] = [row for row in rows if (float(row["speed_kmh"]), float(row["brake_ratio"])) == (60, 0.35)]
    assert float(row["distance_m"]) == approx(520, rel=0.02)
    assert "i = −6,0 ‰" in pdf_text(tmp_path / "desk" / "nomograms.pdf")
    brake("nomogram --wagons 50x70 --no-sheets", "--out", tmp_path)
    assert [path.name for path in (tmp_path / "desk").iterdir()] == ["nomograms.csv"]


def test_the_options_name_what_the_engine_knows():
    pairs = ((options.Shoes, ShoeKind), (options.Control, Control), (options.Braking, Application))
    assert all(get_args(own) == get_args(engine) for own, engine in pairs)


def test_the_desk_loads_no_heavy_library(library, tmp_path):
    (tmp_path / "train.csv").write_text("gross_t\n80\n", "utf-8")
    lines = [
        ["speed", "--wagons", "50x80", "--library", str(library.path), "--section", "hill", "--at", "100"],
        ["certificate", "train.csv", "--descent", "5"],
        ["nomogram", "--wagons", "50x80", "--no-sheets"],
    ]
    code = (
        "import sys; from tyaga.commands.brakes.commands import app\n"
        f"assert not any(app(line, standalone_mode=False) for line in {lines!r})\n"
        "print({'dagster', 'weasyprint', 'numba', 'matplotlib', 'duckdb'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"set()"
