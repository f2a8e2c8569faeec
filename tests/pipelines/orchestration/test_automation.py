"""The sensor's decisions, the schedule, and the definitions that Dagster loads."""

import datetime
import sys

import dagster as dg
import pytest

from tyaga.pipelines.definitions import defs
from tyaga.pipelines.orchestration.automation import look_for_change
from tyaga.pipelines.orchestration.serving import dagster_command
from tyaga.pipelines.reading.settings.file import Settings
from tyaga.pipelines.runtime.workspace import Options


class Watch:
    """The sensor with a clock of its own."""

    def __init__(self, library):
        self.options, self.cursor, self.now_s = Options(library.path), None, 0

    def look(self, *waits_s):
        """How many runs the looks start, each after its wait."""
        keys = []
        for wait_s in waits_s:
            self.now_s += wait_s
            key, self.cursor = look_for_change(self.options, self.cursor, self.now_s)
            keys += filter(None, [key])
        return len(keys)


@pytest.fixture
def watch(library):
    watch = Watch(library)
    assert watch.look(0, 30, 30) == 1
    return watch


def test_one_run_for_each_change_and_for_undoing_it(library, watch):
    for old, new in (("70", "60"), ("60", "70")):
        library.edit("sections.csv", old, new)
        assert watch.look(1, 29) == 0
        assert watch.look(1, 30, 30) == 1


def test_saving_a_file_unchanged_or_adding_one_that_is_no_input_starts_nothing(library, watch):
    library.edit("sections.csv", "70", "70")
    library.write("~$sections.csv", "lock")
    library.write("notes.md", "text")
    assert watch.look(30, 30, 30) == 0


def test_a_file_that_keeps_growing_is_left_until_it_rests(library, watch):
    for _ in range(4):
        library.append("profile.csv", "flat,100,0,\n")
        assert watch.look(30) == 0
    assert watch.look(30, 30) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells who holds a file open")
def test_a_file_held_open_by_a_stalled_writer_is_left_until_it_is_closed(library, watch):
    with (library.path / "profile.csv").open("a") as file:
        file.write("flat,10")
        file.flush()
        assert watch.look(30, 30, 30) == 0
        file.write("0,0,\n")
    assert watch.look(30, 30, 30) == 1


def test_an_edition_coming_into_force_starts_one_run(library, watch, monkeypatch):
    library.write("editions/a.toml", 'extends = "ptr-1985"\norder = "made up"\nvalid_from = 2100-01-01\n')
    assert watch.look(30, 30, 30) == 1
    monkeypatch.setattr(Settings, "today", lambda _: datetime.date(2100, 1, 1))
    assert watch.look(30, 30, 30) == 1


@pytest.fixture
def definitions(library, monkeypatch):
    library.write("settings.toml", 'cron = "30 3 * * 1"\ntime_zone = "Europe/Kyiv"\nquiet_s = 0\n')
    monkeypatch.setenv("TYAGA_LIBRARY", str(library.path))
    monkeypatch.setenv("TYAGA_OUT", str(library.out))
    return defs()


def test_the_schedule_takes_its_time_from_the_settings(definitions):
    schedule = definitions.resolve_schedule_def("on_schedule")
    assert (schedule.cron_schedule, schedule.execution_timezone) == ("30 3 * * 1", "Europe/Kyiv")
    assert isinstance(schedule(dg.build_schedule_context()), dg.RunRequest)


def test_the_options_of_serve_reach_the_runs(library, monkeypatch):
    options = Options(
        library.path,
        library.out,
        str(library.db),
        "ptr-1985",
        jobs=3,
        keep_going=True,
        lang="uk",
        forces="kN",
        scheduler="tcp://127.0.0.1:8786",
    )
    for name, value in dagster_command(options, 3000)[1].items():
        monkeypatch.setenv(name, value)
    assert defs().resources["workspace"].options() == options
    monkeypatch.setenv("TYAGA_LANG", "ua")
    with pytest.raises(dg.Failure, match="lang must be one of: ru, uk, en"):
        defs()


@pytest.mark.parametrize(
    "line", ['cron = "every night"', 'cron = "0 25 * * *"', 'time_zone = "Kyiv"', "moved_shar = 0.1"]
)
def test_a_bad_setting_is_refused(library, line):
    library.write("settings.toml", line)
    assert f"settings.toml, {line.split()[0]}: " in library.run(status=2).output


def test_asset_checks_show_failed_tasks_failed_heating_and_moved_norms(library, definitions):
    config = {
        "resources": {"workspace": {"config": {"library": str(library.path), "out": str(library.out), "sheets": False}}}
    }
    job, instance = definitions.resolve_job_def("recalculate"), dg.DagsterInstance.ephemeral()

    def failed_checks():
        result = job.execute_in_process(run_config=config, instance=instance)
        assert all(
            "dagster/row_count" in event.materialization.metadata for event in result.get_asset_materialization_events()
        )
        return {each.check_name for each in result.get_asset_check_evaluations() if not each.passed}

    assert failed_checks() == set()
    library.edit("sections.csv", "flat,70", "long,80,\nflat,40")
    library.append("profile.csv", "long,2000,0,\nlong,40000,9,\nlong,2000,0,\n")
    library.append(
        "tasks.csv",
        "hot,long,ВЛ10,loaded,forward,4400\nheavy,hill,2М62,loaded,forward,12000\nbad,hill,2М62,other,back,\n",
    )
    assert failed_checks() == {"input_is_sound", "tasks_computed", "motors_within_limit", "norms_steady"}

    # One asset alone, as from the UI, takes up where the last run left off.
    expected = library.tables()
    (library.out / "tables" / "totals.csv").unlink()
    job.execute_in_process(run_config=config, instance=instance, asset_selection=[dg.AssetKey("result_tables")])
    assert library.tables() == expected
