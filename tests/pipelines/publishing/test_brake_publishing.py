import datetime
import shutil
from itertools import pairwise

from pytest import approx

from tests.cases import case, run, section
from tests.libraries import Folder, pdf_text
from tyaga.engine.results.brake_speeds import BrakeSpeeds, Descent
from tyaga.reports.brakes.section_sheet import BrakedCase, SectionSheet, section_sheet_html
from tyaga.reports.printing.stamp import Stamp

# Example A7 of Bobyr et al. on made-up descents: 75.3 km/h on 6‰ and 77.4 km/h on 10‰.
FILES = {
    "sections.csv": "section,speed_kmh\n<b>fall,80\nrise,80\n",
    "profile.csv": (
        "section,length_m,grade_permille\n<b>fall,6000,0\n<b>fall,4000,-6\n<b>fall,4000,-10\n<b>fall,2000,-1\n"
        "rise,3000,1\n"
    ),
    "consists.csv": "consist,wagon,gross_t,brake_ratio\nc,freight-4-roller,84,0.334\n",
    "tasks.csv": (
        "task,section,locomotive,consist,direction,mass_t\n=T1,<b>fall,ВЛ80Т,c,forward,7200\nT2,rise,ВЛ80Т,c,forward,900\n"
    ),
}


def test_the_stored_speeds_are_the_limits_of_the_run(tmp_path):
    library = Folder(tmp_path, FILES)
    library.run("--traces")
    rows = library.table("brake_speeds")
    trace = [(float(row["position_m"]), float(row["limit_kmh"])) for row in library.table("traces", task="'=T1")]
    for (before_m, _), (at_m, limit_kmh) in pairwise(trace):
        own = [row for row in rows if float(row["from_m"]) < (before_m + at_m) / 2 < float(row["to_m"])]
        assert ([float(row["speed_kmh"]) for row in own] or [80]) == approx([limit_kmh], abs=1e-4)
    for at_m, distance_m, speed_kmh in ((8000, 1000, 75.3), (12_000, 1200, 77.4)):
        [row] = [row for row in rows if float(row["from_m"]) <= at_m < float(row["to_m"])]
        assert (float(row["distance_m"]), row["limits"], row["cause"]) == (distance_m, "yes", "stopping")
        assert float(row["speed_kmh"]) == approx(speed_kmh, abs=0.25)
    assert (rows[-1]["limits"], rows[-1]["cause"], float(rows[-1]["speed_kmh"])) == ("no", "provision", 80)


def test_speeds_stored_without_a_cause_are_printed_by_element():
    of = case(section([(2000, 0), (4000, -10)]), mass_t=7200)
    speeds = BrakeSpeeds(descents=(Descent(2, 2000, 6000, -10, -10, 1200, 77.4, False, True),))
    stamp = Stamp(1, datetime.datetime(2027, 1, 1), "test", None)
    text = section_sheet_html(SectionSheet(stamp, "key", [BrakedCase(of, run(of)[0], speeds)]))
    assert "<b>77</b>" in text
    assert "Ограничения, принятые" not in text


def test_sheets_follow_their_sections_and_come_back_from_the_database(tmp_path):
    library = Folder(tmp_path, FILES)
    folder = library.out / "brakes"
    library.run(sheets=True)
    [fall] = folder.glob("_b_fall*.pdf")
    text, written = pdf_text(fall), fall.stat().st_mtime_ns
    assert all(part in text for part in ("<b>fall", "ПРОЕКТ", "1200 77 тормозная задача", "i = −10,0 ‰"))
    assert "спусков нет" in pdf_text(folder / "rise.pdf")

    library.edit("tasks.csv", "T2,rise,ВЛ80Т,c,forward,900\n", "")
    library.run(sheets=True)
    assert (list(folder.iterdir()), fall.stat().st_mtime_ns) == ([fall], written)

    library.edit("consists.csv", "0.334", "0.3")
    library.run()
    assert not fall.exists()

    shutil.rmtree(library.path)
    library.command("sheets", 1, "--jobs", 1)
    assert pdf_text(fall) == text
