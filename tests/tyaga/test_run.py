"""The main job, through the command line and the public API."""

import pytest
from pytest import approx

import tyaga as api
from tests.libraries import pdf_text, read_csv, tyaga

FIXED_COLUMNS = {
    "profile": "section direction element first_source last_source length_m grade_permille curve_permille "
    "total_permille",
    "mass_norms": "task direction ruling_grade_permille steady_mass_t momentum_mass_t starting_mass_t siding_mass_t "
    "mass_norm_t limited_by",
    "hauls": "task direction variant from_station to_station length_km run_min start_min stop_min energy_kwh "
    "regen_kwh fuel_kg work_kwh peak_overheat_c",
    "totals": "task direction variant status message mass_t run_min energy_kwh fuel_kg work_kwh peak_overheat_c "
    "heating",
    "traces": "task direction variant position_m speed_kmh time_min limit_kmh mode current_a overheat_c",
}


def test_the_example_library_gives_the_books_norms(tmp_path):
    api.init(tmp_path / "lib")
    assert api.check(tmp_path / "lib") == []
    report = api.run(tmp_path / "lib", out=tmp_path / "out", sheets=False, traces=True)
    assert (report.calculation, report.computed, report.failures) == (1, report.cases, [])
    tables = {name: read_csv(tmp_path / "out" / "tables" / f"{name}.csv") for name in FIXED_COLUMNS}
    for name, columns in FIXED_COLUMNS.items():
        assert set(columns.split()) <= set(tables[name][0])
    norms = {row["task"]: row for row in tables["mass_norms"] if row["direction"] == "forward"}
    steady = [float(norms[task]["steady_mass_t"]) for task in ("7.3-2ТЭ116", "2.1-2ТЭ116", "АД-ВЛ80Т-7200")]
    assert steady == approx([5971, 4896, 7212], abs=1)


def test_the_tables_agree_with_one_another(library):
    library.run("--traces")
    for total in library.table("totals"):
        case = {"task": total["task"], "direction": total["direction"]}
        hauls, trace = library.table("hauls", **case), library.table("traces", **case)
        column, other = ("fuel_kg", "energy_kwh") if total["task"] == "T1" else ("energy_kwh", "fuel_kg")
        for each in ("run_min", "work_kwh", column):
            assert sum(float(haul[each]) for haul in hauls) == approx(float(total[each]))
        assert total[other] == ""
        assert float(trace[-1]["time_min"]) == approx(float(total["run_min"]))
        assert max(float(point["overheat_c"]) for point in trace) == approx(float(total["peak_overheat_c"]))
    assert [row["from_station"] for row in library.table("hauls", task="T2", direction="back")] == ["C", "B"]
    assert library.table("totals", task="T1")[0]["heating"] == "not_required"
    assert library.table("hauls", task="T1")[0]["derived"] == "motor_current_a"


def test_a_train_that_stalls_fails_its_task_alone(library):
    library.append("tasks.csv", "T7,hill,2М62,loaded,forward,12000\n")
    output = library.run(status=1).output
    assert "Task T7, forward: the train stalls at km " in output
    assert "on a 9.0‰ climb. The heaviest that passes is " in output
    assert [row["task"] for row in library.table("totals", status="failed")] == ["T7"]
    assert len(library.table("totals", status="ok")) == 4
    assert "Task T7" in library.run(status=1).output


def test_bad_cells_are_refused_together_and_nothing_changes(library):
    library.run()
    before = library.db.read_bytes(), library.tables()
    library.edit("profile.csv", "hill,9000,9,", "hill,9000,5..2,")
    library.edit("tasks.csv", "ВЛ10,loaded,forward,3000", "ВЛ10,loaded,sideways,3000")
    library.edit("consists.csv", "80", "-80")
    for output in (library.run(status=2).output, tyaga("check", library.path).output):
        assert 'profile.csv, row 4, grade_permille: "5..2" is not a number' in output
        assert "tasks.csv, row 4, direction: " in output
        assert "consists.csv, row 2, gross_t: " in output
    assert (library.db.read_bytes(), library.tables()) == before


def test_refused_input_creates_no_folder(library):
    library.edit("sections.csv", "80", "fast")
    library.run(status=2)
    assert not library.out.exists()
    with pytest.raises(api.LibraryError, match=r"sections\.csv, row 2"):
        api.run(library.path, out=library.out)


def test_keep_going_computes_the_sound_sections_and_lists_the_rest_as_failed(library):
    library.edit("profile.csv", "flat,4000,1,", "flat,4000,x,")
    library.run("--keep-going", status=1)
    (failed,) = library.table("totals", status="failed")
    assert failed["task"] == "T3"
    assert "profile.csv, row 9" in failed["message"]
    assert len(library.table("totals", status="ok")) == 3


def test_init_overwrites_nothing(library):
    before = (library.path / "tasks.csv").read_bytes()
    assert tyaga("init", library.path).exit_code == 2
    assert (library.path / "tasks.csv").read_bytes() == before


def test_results_inside_the_library_are_not_read_as_input(library):
    library.out = library.path / "out"
    library.run()
    output = library.run().output
    assert "Nothing changed" in output
    assert "warning" not in output


def test_a_sheet_holds_the_inputs_results_chart_and_sources(library):
    library.write("tasks.csv", "task,section,locomotive,consist,direction\nT1,hill,2ТЭ116,loaded,forward\n")
    library.run(sheets=True)
    text, total = pdf_text(library.out / "sheets" / "T1.pdf"), library.table("totals")[0]
    for part in (
        "Исходные данные",
        "Спрямлённый профиль",
        "Норма массы",
        "Итоги по перегонам",
        "v, км/ч",
        "τ, °C",
        "ptr-1985",
        "ПРОЕКТ",
    ):
        assert part in text
    # Formula 76 for this train on 9‰ is worked example T7.2: 4727 t.
    assert "4727" in text
    assert f"{float(total['run_min']):.1f}".replace(".", ",") in text
    assert "проверка тепловоза на нагревание не требуется" in text
    assert "выведенной расчётом кривой: ток двигателя" in text


def test_users_names_stay_text(library):
    name = "../<b>{{7*7}}$x$"
    library.write("tasks.csv", f"task,section,locomotive,consist,direction\n{name},flat,ВЛ10,loaded,forward\n")
    library.edit("profile.csv", ",X", ",=1+1")
    library.edit("profile.csv", ",Y", ",$y$<i>")
    assert name in library.run(sheets=True).output
    (sheet,) = (library.out / "sheets").iterdir()
    assert name in pdf_text(sheet)
    assert pdf_text(sheet).count("$y$<i>") >= 4
    assert library.table("hauls")[0]["from_station"] == "'=1+1"


def test_a_failed_task_is_named_in_the_readers_language(library):
    library.edit("tasks.csv", "forward,3000", "forward,90000")
    assert "Задание T3, туда: " in library.run("--lang", "ru", status=1).output
