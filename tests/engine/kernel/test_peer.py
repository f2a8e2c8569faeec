"""The kernel with another program's model of a train, against that program's published times."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from pytest import approx

from tyaga.engine import kernel
from tyaga.engine.kernel.course import lay_course
from tyaga.engine.kernel.driving import drive

TRAINRUNS = Path(__file__).parents[4] / "shared" / "public" / "trainruns"
# TrainRuns.jl's published seconds on its paths const, slope, speed and realworld; then each train's rotating-mass
# factor, braking in m/s², length in m and mass in t.
PUBLISHED = {
    "freight": ((745.07, 840.82, 750.45, 8795.03), 1.04455, 0.225, 204.72, 920),
    "local": ((391.62, 395.52, 523.31, 3437.53), 1.08, 0.4253, 41.7, 88),
    "longdistance": ((330.75, 331.61, 501.02, 2913.11), 1.06743, 0.375, 153.37, 443),
}
PATHS = ("const", "slope", "speed", "realworld")
G = 9.80665
SPEEDS = np.arange(1700) / kernel.SAMPLES_PER_KMH


def load(kind, name):
    return yaml.safe_load((TRAINRUNS / kind / f"{name}.yaml").read_text("utf-8"))


def forces_kgf(name):
    """Traction and resistance as TrainRuns models them, and the top speed."""
    stock = load("trains", name)
    vehicles = {each["id"]: each for each in stock["vehicles"]}
    unit, *wagons = (vehicles[each] for each in stock["trains"][0]["formation"])
    into_wind = ((SPEEDS + 15) / 100) ** 2
    resistance = unit["base_resistance"] * unit["mass_traction"] + unit["air_resistance"] * unit["mass"] * into_wind
    resistance += unit.get("rolling_resistance", 0) * (unit["mass"] - unit["mass_traction"])
    if wagons:
        base, rolling, air = (
            np.mean([each.get(f"{part}_resistance", 0) for each in wagons]) for part in ("base", "rolling", "air")
        )
        drag = into_wind if wagons[0]["vehicle_type"] == "passenger" else (SPEEDS / 100) ** 2
        resistance += sum(each["mass"] + each["load_limit"] for each in wagons) * (
            base + rolling * SPEEDS / 100 + air * drag
        )
    return (
        np.interp(SPEEDS, *np.array(unit["tractive_effort"]).T) / G,
        resistance,
        min(each["speed_limit"] for each in (unit, *wagons)),
    )


def seconds(train, path):
    _, rotating, braking, length_m, mass_t = PUBLISHED[train]
    traction, resistance, top_kmh = forces_kgf(train)
    bounds_m, limits_kmh, grades = np.array(
        load("paths", path)["paths"][0]["characteristic_sections"], dtype=float
    ).T.copy()
    distinct, regimes = np.unique(grades[:-1], return_inverse=True)
    # The point is the head. Braking is the same on any grade, so each grade gets a regime with brakes to match.
    forces = np.zeros((len(distinct), 6, len(SPEEDS)))
    forces[:, kernel.TRACTION] = traction / mass_t
    forces[:, kernel.POWERED_RESISTANCE] = forces[:, kernel.COASTING_RESISTANCE] = resistance / mass_t
    forces[:, kernel.EMERGENCY_BRAKE] = 1000 * braking * rotating / G - resistance / mass_t - distinct[:, np.newaxis]
    ones = np.ones(len(distinct))
    dynamics = kernel.Dynamics(forces, ones, 0 * ones, G * 3.6**2 / rotating, 1.0, np.array([[1.0, 0.0, 0.0]]))
    spans = []
    for from_m, to_m, limit_kmh, regime in zip(bounds_m, bounds_m[1:], limits_kmh, regimes, strict=False):
        spans += [
            (from_m, to_m + length_m, kernel.STRETCH_LIMIT, min(limit_kmh, top_kmh)),
            (from_m, to_m, kernel.STRETCH_REGIME, regime),
        ]
    course = lay_course(bounds_m, grades[:-1].copy(), 0 * grades[:-1], np.array(spans), bounds_m[[0, -1]])
    status, steps, *_ = drive(dynamics, course, kernel.Driving(0.0, 0.0, 50.0, False))
    assert status == kernel.DONE
    return 60 * steps[-1, kernel.TIME]


@pytest.mark.skipif(not TRAINRUNS.is_dir(), reason="TrainRuns.jl's test files are not beside the checkout")
@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("train", PUBLISHED)
def test_trainruns_times_are_met_within_their_step_error(train, path):
    assert seconds(train, path) == approx(PUBLISHED[train][0][PATHS.index(path)], rel=0.007)
