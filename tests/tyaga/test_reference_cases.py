"""The reference libraries of norms and running, which are kept beside the checkout, against the values given with them.

Each kind of fault is also tested on data of our own, in tests/engine.
"""

from pathlib import Path

import pytest
from pytest import approx

from tests.libraries import read_csv, tyaga

CASES = Path(__file__).parents[3] / "shared" / "cases"
pytestmark = pytest.mark.skipif(not CASES.is_dir(), reason="needs the reference libraries in ../shared/cases")


class Results:
    def __init__(self, out, name, status=0):
        done = tyaga("run", CASES / name, "--out", out, "--jobs", 1, "--no-sheets", "--traces", "--lang", "en")
        assert done.exit_code == status, done.output
        self.out, self.said = out, " ".join(done.output.split())

    def rows(self, table, task):
        return [row for row in read_csv(self.out / "tables" / f"{table}.csv") if row["task"] == task]

    def text(self, table, task, column):
        return self.rows(table, task)[0][column]

    def norm_t(self, task):
        return float(self.text("mass_norms", task, "mass_norm_t"))

    def total(self, task, column):
        return float(self.text("totals", task, column))

    def speeds_kmh(self, task, from_m=0, to_m=1e9):
        return [
            float(row["speed_kmh"]) for row in self.rows("traces", task) if from_m < float(row["position_m"]) < to_m
        ]


def test_worse_is_not_heavier(tmp_path):
    done = Results(tmp_path, "norms/worse-is-heavier")
    pairs = {"AD-nonstop": "AD-stop-B", "r8": "r8-stop", "r294": "r294-99pct", "r170": "r170-70kmh"}
    assert [worse for task, worse in pairs.items() if done.norm_t(worse) > done.norm_t(task)] == []
    assert done.norm_t("AD-stop-B") == approx(6800, abs=50)
    assert 0.96 * 5300 <= done.norm_t("r294-99pct") <= 5300


def test_the_stations_where_the_norm_may_not_stop_are_named(tmp_path):
    done = Results(tmp_path, "norms/stop-overheats")
    assert "Б" in done.text("mass_norms", "VL10", "barred_stations")
    assert "s1" in done.text("mass_norms", "r3", "barred_stations")
    assert float(done.text("mass_norms", "VL10", "stop_anywhere_mass_t")) == done.norm_t("VL10-all") <= 7250
    assert done.norm_t("VL80T-all") <= 7700


def test_the_run_of_a_norm_keeps_design_speed_after_its_cure(tmp_path):
    done = Results(tmp_path, "norms/weaker-field")
    speeds_kmh = done.speeds_kmh("t")
    top = [at for at, speed_kmh in enumerate(speeds_kmh) if speed_kmh >= 46.7]
    assert "the field is weakened no further" in done.said
    assert min(speeds_kmh[top[0] : top[-1]]) >= 46.65


def test_three_sections_count_as_one_and_a_half(tmp_path):
    done = Results(tmp_path, "norms/three-sections")
    assert (done.norm_t("norm"), done.text("totals", "at6350", "heating")) == (5750, "fail")


def test_a_decimal_comma_in_a_list_is_refused(tmp_path):
    assert "0,9 looks like a number with a decimal comma" in Results(tmp_path, "norms/cannot-move", status=2).said


def test_a_short_dip(tmp_path):
    done = Results(tmp_path, "running/short-dip")
    assert done.norm_t("rise-and-dip") == done.norm_t("rise") == 8050
    assert done.total("dip", "run_min") == approx(done.total("plain", "run_min"), rel=0.002)


def test_an_uneven_descent_costs_what_an_even_one_does(tmp_path):
    done = Results(tmp_path, "running/uneven-descent")
    for profile in ("straightened", "actual", "distributed"):
        even_kwh = done.total(f"even-{profile}", "energy_kwh")
        assert done.total(f"uneven-{profile}", "energy_kwh") == approx(even_kwh, rel=0.03)


def test_delta_v(tmp_path):
    done = Results(tmp_path, "running/delta-v")
    braked = [row for row in done.rows("traces", "short") if row["mode"] in ("regulating", "braking")]
    assert float(braked[0]["speed_kmh"]) == approx(70)
    assert done.total("dips", "energy_kwh") == approx(2107, rel=0.01)
    assert done.total("regen", "regen_kwh") > 100


def test_the_run_keeps_the_speed_of_its_provision(tmp_path):
    done = Results(tmp_path, "running/brake-provision")
    assert [max(done.speeds_kmh(task)) for task in ("p080", "d12", "short")] == approx([160, 70, 75])


def test_brakes_that_hold_a_train_are_noted(tmp_path):
    done = Results(tmp_path, "running/held-by-brakes")
    assert "holds the train below 130 km/h" in done.text("totals", "unit", "message")
    assert "braking problem" in done.text("totals", "p", "message")
    assert "unit.toml, shoe_force_tf" in done.said


def test_part_power_has_the_current_of_its_notch(tmp_path):
    done = Results(tmp_path, "running/part-power")
    assert min(done.norm_t("VL8-20"), done.norm_t("VL8-40")) >= 2700
    assert done.total("VL10-25", "energy_kwh") == approx(1315, rel=0.03)
    assert done.text("totals", "VL10-25", "derived") == "notch_current_a"


def test_each_haul_has_its_own_minute(tmp_path):
    done = Results(tmp_path, "running/timetable-minutes")
    assert [float(row["timetable_min"]) for row in done.rows("hauls", "timetable")] == [17, 15, 8, 10]


def test_the_textbook(tmp_path):
    done = Results(tmp_path, "running/textbook")
    assert done.total("3-ends-test-stations-ВЛ80Т", "run_min") == approx(54.1, rel=0.01)
    assert done.total("3-ends-test-stations-ВЛ80Т", "energy_kwh") == approx(3967, rel=0.03)
    assert done.total("3-ends-test-stations-2ЕЛ5К", "run_min") == approx(53.6, rel=0.01)
