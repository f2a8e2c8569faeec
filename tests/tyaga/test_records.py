"""Editions, history, the account of a change, approval and export, through the command line."""

from math import ceil

from pytest import approx

from tests.libraries import pdf_text, read_csv, tyaga

HEADING = 'extends = "ptr-1985"\norder = "made up for a test"\n'
WEAKER_2TE116 = (
    HEADING + 'valid_from = 2100-01-01\n[locomotives."2ТЭ116"]\nclause = "item 1"\ndesign_force_kgf = 45000\n'
)
ONE_TASK = "task,section,locomotive,consist,direction,mass_t\nT3,flat,ВЛ10,loaded,forward,3000\n"


def test_an_edition_is_picked_by_name_by_date_or_as_the_one_in_force(library):
    library.write("editions/past.toml", HEADING + "valid_from = 2000-01-01\n[rounding]\nmass_t = 100\n")
    library.write("editions/future.toml", WEAKER_2TE116.replace("ptr-1985", "past"))
    # Formula 76 on 9‰ gives 4727 t (worked example T7.2), and 4169 t with 5600 kgf less.
    for options, edition, norm_t in (
        ((), "past", 4700),
        (("--as-of", "31.12.1999"), "ptr-1985", 4750),
        (("--edition", "future"), "future", 4200),
    ):
        library.run(*options)
        assert {row["edition"] for row in library.table("totals")} == {edition}
        assert float(library.table("mass_norms", task="T1")[0]["mass_norm_t"]) == norm_t
    assert 'did you mean "future"?' in library.run("--edition", "futur", status=2).output
    assert "not both" in library.run("--edition", "past", "--as-of", "2020-01-01", status=2).output


def test_faults_of_editions_name_the_file_and_the_key(library):
    library.write(
        "editions/a.toml", HEADING + 'valid_from = 2020-01-01\n[locomotives."2ТЭ1166"]\ndesign_force_kgf = 45000\n'
    )
    library.write("editions/b.toml", 'extends = "ptr-1985"\n[rounding]\nmas_t = 100\n')
    library.write("editions/c.toml", HEADING.replace("ptr-1985", "c") + "valid_from = 2020-01-01\n")
    library.write("editions/d.toml", HEADING + "valid_from = 2020-01-01\n")
    output = tyaga("check", library.path).output
    for expected in (
        'editions/a.toml, locomotives.2ТЭ1166: there is no locomotive "2ТЭ1166"; did you mean "2ТЭ116"',
        'editions/b.toml, rounding.mas_t: unknown key; did you mean "mass_t"',
        "editions/b.toml, order: is missing",
        "editions/b.toml, valid_from: is missing",
        "editions/c.toml, extends: ",
        'editions/d.toml, valid_from: "a" comes into force on the same day',
    ):
        assert expected in output


def test_edition_show_gives_each_value_its_clause_and_the_edition_that_set_it(library):
    library.write("editions/weak.toml", WEAKER_2TE116)
    lines = [line.split() for line in tyaga("edition", "show", "weak", "--library", library.path).output.splitlines()]
    assert ["locomotives.2ТЭ116.design_force_kgf", "45000", "weak", "item", "1"] in lines
    assert ["rounding.mass_t", "50", "ptr-1985", "§1.1.2"] in lines
    library.run("--edition", "weak")
    assert "45000" in library.command("edition", "show", "weak").output


def test_diff_lists_what_moved_largest_first_with_the_inputs_behind_it(library):
    library.run()
    library.write("editions/weak.toml", WEAKER_2TE116)
    library.edit("sections.csv", "flat,70", "flat,60")
    library.run("--edition", "weak")
    screen = library.command("diff").output
    rows = read_csv(library.out / "changes" / "1-2.csv")
    shares = [abs(float(row["change_pct"])) for row in rows]
    assert shares == sorted(shares, reverse=True)
    assert {row["task"]: row["inputs"] for row in rows} == {
        "T1": "locomotive 2ТЭ116, design_force_kgf: 50600 → 45000",
        "T3": "section flat, speed_kmh: 70 → 60",
    }
    (norm,) = (row for row in rows if row["figure"] == "mass_norm_t")
    assert (norm["old"], norm["new"], norm["crosses"]) == ("4750.0", "4150.0", "mass_step")
    for row in (row for row in rows if row["figure"].endswith("_min") and row["from_station"]):
        assert bool(row["crosses"]) == (ceil(float(row["old"])) != ceil(float(row["new"])))
    assert "design_force_kgf: 50600 → 45000" in screen
    assert "Норма массы, т 4750 4150 −600 −12,6 ступень массы" in pdf_text(library.out / "changes" / "1-2.pdf")

    history = library.command("history").output.splitlines()
    assert [(line.split()[0], line.split()[3]) for line in history[2:]] == [("1", "ptr-1985"), ("2", "weak")]
    assert "no calculation 3" in library.command("diff", 1, 3, status=2).output


def test_diff_shows_the_minutes_that_a_new_rule_of_rounding_moves(library):
    library.write("editions/old.toml", HEADING + 'valid_from = 2100-01-01\nrounding.timetable_rule = "nearest"\n')
    library.run("--edition", "old")
    library.run()
    library.command("diff", "--no-sheets")
    rows = [row for row in read_csv(library.out / "changes" / "1-2.csv") if row["figure"] == "run_min"]
    exact = {
        (row["task"], row["direction"], row["from_station"]): float(row["run_min"]) for row in library.table("hauls")
    }
    moved = {haul: (round(time), ceil(time)) for haul, time in exact.items() if round(time) != ceil(time)}
    listed = {
        (row["task"], row["direction"], row["from_station"]): (
            float(row["old_timetable_min"]),
            float(row["new_timetable_min"]),
        )
        for row in rows
    }
    assert {haul: minutes for haul, minutes in listed.items() if haul[2]} == moved != {}
    assert {row["crosses"] for row in rows} == {"timetable_minute"}
    for task, direction, _ in moved:
        hauls = [time for haul, time in exact.items() if haul[:2] == (task, direction)]
        assert listed[task, direction, ""] == (sum(map(round, hauls)), sum(map(ceil, hauls)))


def test_diff_shows_tasks_that_came_went_or_failed_and_one_inserted_row_as_one(library):
    library.run()
    library.edit("tasks.csv", "T1,hill,2ТЭ116,loaded,forward,", "T1,hill,2ТЭ116,loaded,forward,15000")
    library.edit("tasks.csv", "T2,hill,ВЛ80Т,loaded,both,\n", "T4,hill,ВЛ80Т,loaded,back,\n")
    library.edit("profile.csv", "flat,4000,1,", "flat,500,2,\nflat,4000,1,")
    library.run(status=1)
    library.command("diff", "--no-sheets")
    rows = read_csv(library.out / "changes" / "1-2.csv")
    found = {(row["task"], row["figure"], row["old"], row["new"]) for row in rows}
    assert {
        ("T1", "status", "ok", "failed"),
        ("T2", "task", "present", "absent"),
        ("T4", "task", "absent", "present"),
    } <= found
    assert next(row["inputs"] for row in rows if row["task"] == "T3").count("profile[") == 1


def test_a_dry_run_gives_the_same_account_and_stores_nothing(library):
    library.run()
    before = library.db.read_bytes(), library.tables()
    library.edit("consists.csv", "80", "70")
    assert "Nothing was stored" in library.run("--dry-run").output
    assert (library.db.read_bytes(), library.tables()) == before
    library.run()
    library.command("diff", "--no-sheets")
    assert read_csv(library.out / "changes" / "proposed.csv") == read_csv(library.out / "changes" / "1-2.csv") != []


def test_a_dry_run_creates_no_database(library):
    library.run("--dry-run")
    assert not library.db.exists()


def test_sheets_come_back_from_the_database_alone_and_only_the_approved_lack_the_draft_mark(library):
    library.write("tasks.csv", ONE_TASK)
    sheet = library.out / "sheets" / "T3.pdf"
    library.run(sheets=True)
    first, first_tables = sheet.read_bytes(), library.tables()
    library.edit("tasks.csv", "3000", "2000")
    library.run()
    assert not sheet.exists()
    (library.path / "profile.csv").unlink()

    library.command("sheets", 1)
    assert (sheet.read_bytes(), library.tables()) == (first, first_tables)
    library.command("approve", 1, "--by", "<Example>")
    library.command("sheets", 1)
    assert "ПРОЕКТ" not in pdf_text(sheet)
    assert "Утверждено <Example>" in pdf_text(sheet)
    assert "already in force" in library.command("approve", 1, "--by", "Other", status=2).output
    library.command("approve", 2, "--by", "Other")
    library.command("sheets", 1)
    assert "ПРОЕКТ" in pdf_text(sheet)
    assert "superseded" in library.command("history", 1).output


def test_an_exported_library_loads_to_the_same_results(library, tmp_path):
    library.write(
        "editions/first.toml",
        HEADING + "valid_from = 2090-01-01\n[resistance.locomotive.jointed]\npowered_n_t = [20, 0.1, 0.003]\n",
    )
    library.write("editions/weak.toml", WEAKER_2TE116.replace("ptr-1985", "first"))
    library.write("limits.csv", "section,from_m,to_m,speed_kmh,direction\nhill,13000,13100.5,40,back\n")
    library.write("curves.csv", "section,from_m,radius_m,angle_deg\nhill,5000,900,30\n")
    library.write(
        "consists.csv",
        "consist,wagon,gross_t,share\n" + "".join(f"loaded,freight-4-roller,{t},0.33\n" for t in (60, 70, 80)),
    )
    library.edit("profile.csv", ",X", ",=1+1")
    library.run("--edition", "weak", "--traces")
    expected = library.tables()
    library.command("export", tmp_path / "exported")
    library.command("export", tmp_path / "exported", status=2)
    library.path, library.out = tmp_path / "exported", tmp_path / "again"
    library.run("--traces")
    assert library.tables() == expected


def test_the_example_amendment_moves_norms_only_when_asked_for(tmp_path):
    tyaga("init", tmp_path / "lib")
    assert "edition ptr-1985" in tyaga("check", tmp_path / "lib", "--as-of", "2099-01-01").output
    tyaga("run", tmp_path / "lib", "--out", tmp_path, "--no-sheets", "--edition", "example-amendment")
    (norm,) = (row for row in read_csv(tmp_path / "tables" / "mass_norms.csv") if row["task"] == "7.3-2ТЭ116")
    assert float(norm["steady_mass_t"]) == approx(
        (480_000 / 9.81 - 276 * (2.318 + 7)) / (7.5 / 9.81 + 0.3442 + 7), abs=1
    )
