"""Norm tables, the audit and driving cards, through the command line. Every trip here is generated."""

import numpy as np
import openpyxl
from pytest import approx

from tests.libraries import SMALL, Folder, pdf_text, read_csv

TASKS = (
    "task,section,locomotive,consist,direction,mass_t\n"
    "T1,hill,2ТЭ116,loaded,forward,3000\nT3,flat,ВЛ10,loaded,forward,3000\n"
)
HEADINGS = "trip,date,section,direction,locomotive,mass_t,fuel_kg,energy_kwh,unit,crew\n"


def calculated(tmp_path):
    """A library, and the fuel and the electricity of its two tasks."""
    folder = Folder(tmp_path, {**SMALL, "tasks.csv": TASKS})
    folder.run()
    diesel, electric = folder.table("totals")
    return folder, float(diesel["fuel_kg"]), float(electric["energy_kwh"])


def test_planted_faults_are_found_and_no_trip_is_lost_or_counted_twice(tmp_path):
    library, fuel_kg, energy_kwh = calculated(tmp_path)
    noise, rows = np.exp(np.random.default_rng(0).normal(0, 0.025, 400)), []
    for number in range(200):
        unit, crew = number % 8, f"=crew {number % 7}"
        burnt = fuel_kg * noise[number] * (1.12 if unit == 3 else 1) * (10 if number == 0 else 1)
        rows.append(f"D{number},2026-0{5 + number % 3}-10,hill,forward,2ТЭ116,3000,{burnt:.1f},,{unit},{crew}")
        rows.append(
            f"E{number},10.06.2026,flat,туда,вл10,3000,,{energy_kwh / 0.92 * noise[200 + number]:.1f},{unit},{crew}"
        )
    odd = {
        "=late": "someday,hill,forward,2ТЭ116,3000,300,",
        "where": "2026-05-01,nowhere,forward,2ТЭ116,3000,300,",
        "heavy": "2026-05-01,hill,forward,2ТЭ116,25000,300,",
        "unmetered": "2026-05-01,hill,forward,2ТЭ116,3000,,300",
        "steam": "2026-05-01,hill,forward,Л,1000,300,",
        "twice": "2026-05-01,hill,forward,2ТЭ116,3000,300,",
    }
    rows += [f"{name},{row},," for name, row in odd.items()]
    rows += ["twice,2026-05-01,hill,forward,2ТЭ116,3000,310,,,", "old,2025-05-01,hill,forward,2ТЭ116,3000,300,,,"]
    for name in ("trips.csv", "trips (copy).csv"):
        library.write(name, HEADINGS + "\n".join(rows))

    output = library.command("audit", library.path, "--from", "01.01.2026", "--to", "2026-12-31", "--jobs", 1).output
    assert "407 trips: 7 not judged" in output and "407 repeated rows" in output
    assert {row["trip"] for row in library.table("audit", flag="unjudged") if row["reason"]} == {
        "'=late",
        *list(odd)[1:],
    }
    (slipped,) = library.table("audit", flag="decimal_point")
    assert (slipped["trip"], float(slipped["norm"])) == ("D0", approx(fuel_kg))
    found = {
        (row["finding"], row["name"], row["locomotive"]): row
        for row in read_csv(library.out / "audit" / "findings.csv")
    }
    assert {key: float(row["deviation_pct"]) for key, row in found.items()} == approx(
        {("unit", "3", "2ТЭ116"): 12, ("norm", "flat", "ВЛ10"): 8.7}, abs=1.5
    )
    sums = [row for row in read_csv(library.out / "audit" / "sums.csv") if row["medium"] == "fuel_kg"]
    for by in ("all", "section", "series", "unit", "crew", "month"):
        assert sum(float(row["norm"]) for row in sums if row["by"] == by) == approx(199 * fuel_kg)
    crew = openpyxl.load_workbook(library.out / "audit" / "audit.xlsx")["По бригадам"]["A2"]
    assert (crew.value, crew.data_type) == ("=crew 0", "s")
    assert "умножить норму на 1,0" in pdf_text(library.out / "audit" / "audit.pdf")

    assert "warning" not in library.run().output
    assert len(library.table("audit")) == 407


def test_a_trip_has_the_norm_of_its_edition_its_season_and_its_air(tmp_path):
    library, fuel_kg, energy_kwh = calculated(tmp_path)
    assert "has no trips table" in library.command("audit", library.path, status=2).output
    library.write(
        "editions/dearer.toml",
        'extends = "ptr-1985"\norder = "made up"\nvalid_from = 2026-07-01\n'
        '[locomotives."2ТЭ116"]\nidle_fuel_kg_min = 5\n',
    )
    library.write(
        "trips.csv",
        "trip,date,section,direction,locomotive,mass_t,fuel_l,density,energy_kwh,air_c\n"
        "before,2026-06-30,hill,forward,2ТЭ116,3000,400,0.84,,\nafter,2026-07-01,hill,forward,2ТЭ116,3000,400,0.84,,\n"
        "cold,2026-06-30,hill,forward,2ТЭ116,3000,400,0.84,,-20\nwinter,2026-01-10,flat,forward,ВЛ10,3000,,,400,\n"
        "stranger,2026-06-30,flat,back,2М62,2000,80,0.84,,\nlight,2026-06-30,flat,back,ВЛ10,0,,,60,\n",
    )
    library.command("audit", library.path, "--no-sheets", "--jobs", 1)
    trips = {row["trip"]: row for row in library.table("audit")}
    norms = {name: float(row["norm"]) for name, row in trips.items()}
    # Table Б.14 gives 1.089 at −20 °C.
    assert (norms["before"], norms["cold"], float(trips["cold"]["actual"])) == approx((fuel_kg, 1.089 * fuel_kg, 336))
    assert (trips["after"]["edition"], norms["after"] > fuel_kg, norms["winter"] > energy_kwh) == ("dearer", True, True)
    assert "0 trips" in library.command("audit", library.path, "--from", "2030-01-01").output


def test_norm_tables_hold_the_runs_of_their_tasks(tmp_path):
    library, fuel_kg, _ = calculated(tmp_path)
    library.command("norms", library.path, "--jobs", 1)
    rows = read_csv(library.out / "norms" / "norms.csv")
    (own,) = (
        row
        for row in rows
        if [row[name] for name in ("section", "season", "mass_t", "axle_load_t")]
        == ["hill", "summer", "3000.0", "20.0"]
    )
    assert float(own["per_1e4tkm"]) == approx(fuel_kg * 1e4 / (3000 * 17))
    assert float(own["per_1e4tkm_of_train"]) == approx(fuel_kg * 1e4 / (3276 * 17))
    assert {row["kind"] for row in read_csv(library.out / "norms" / "extras.csv")} >= {"stop", "warning", "idle_minute"}
    depot = {
        (row["series"], row["kind"]): (row["least"], row["most"])
        for row in read_csv(library.out / "norms" / "depot.csv")
    }
    assert (depot["ВЛ10", "outing_kwh"], depot["2ТЭ116", "station_kg_min"]) == (("20.0", "30.0"), ("1.0", "1.0"))
    assert "Метод коэффициентов" in pdf_text(library.out / "norms" / "hill.pdf")


def test_a_task_with_a_time_gets_its_card(tmp_path):
    tasks = (
        "task,section,locomotive,consist,direction,mass_t,target_min\n"
        "T,flat,ВЛ10,loaded,back,3000,10\nU,flat,ВЛ10,loaded,back,3000,2\n"
    )
    library = Folder(tmp_path, {**SMALL, "tasks.csv": tasks})
    assert "Task U, back has no driving card: 2.00 min is impossible" in library.run(sheets=True).output
    kept, impossible = library.table("cards")
    assert (kept["status"], impossible["status"]) == ("ok", "impossible")
    assert float(kept["run_min"]) <= 10 and float(kept["saving_pct"]) > 0
    assert library.table("card_phases", task="T")[-1]["to_m"] == "1000.0"
    assert "выбег" in pdf_text(library.out / "cards" / "T.pdf")
    assert "недостижимо" in pdf_text(library.out / "cards" / "U.pdf")
