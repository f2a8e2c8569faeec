"""Engine values for tests: the books' trains and profiles, and random ones."""

from itertools import accumulate, groupby
from pathlib import Path

import numpy as np
from hypothesis import strategies as st

from tests.libraries import read_csv
from tyaga.engine import kernel
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case, Task
from tyaga.engine.kernel.course import lay_course
from tyaga.engine.kernel.driving import drive
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.run import run_case
from tyaga.engine.simulation.runner import TrialRunner
from tyaga.engine.simulation.trace import unpack_trace
from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.engine.stock.consist import Consist, WagonGroup
from tyaga.engine.stock.locomotive import Curve
from tyaga.engine.track.profile import straightened_profile
from tyaga.engine.track.section import Element, Limit, Section, Station
from tyaga.engine.train.model import TrainModel
from tyaga.pipelines.exporting.example_library import EXAMPLE

PTR = builtin_edition()
G = 9.81
# Some books do not hold the resistance at its 10 km/h value below that speed.
UNHELD = PTR.replace(resistance=PTR.resistance.replace(hold_below_kmh=0))
FREIGHT_SERIES = ("ВЛ10", "ВЛ10У", "ВЛ80Т", "ВЛ80С", "2М62", "2ТЭ116", "2ТЭ10М")


def locomotive(series, **changes):
    return builtin_locomotives()[series].replace(**changes)


def curve_in_newtons(speeds, forces):
    return Curve(points=[(speed, force / G) for speed, force in zip(speeds, forces, strict=True)])


def wagons(gross_t, wagon="freight-4-roller", **fields):
    return Consist(consist="test", groups=[WagonGroup(wagon=wagon, gross_t=gross_t, **fields)])


def mixed(*groups, **fields):
    """From (share, wagon, gross_t)."""
    return Consist(consist="test", groups=[WagonGroup(share=s, wagon=w, gross_t=g, **fields) for s, w, g in groups])


def section(elements, speed_kmh=80, stations=None, **fields):
    """From (length, grade) or (length, grade, radius, curve length), with stations by name and position."""
    names = ("length_m", "grade_permille", "curve_radius_m", "curve_length_m")
    built = [Element(**dict(zip(names, row, strict=False))) for row in elements]
    stations = stations or {"start": 0, "end": sum(row[0] for row in elements)}
    placed = [
        each if isinstance(each, Station) else Station(station=name, position_m=each) for name, each in stations.items()
    ]
    return Section(section="test", speed_kmh=speed_kmh, elements=built, stations=placed, **fields)


def book_section(name, speed_kmh=80, **fields):
    """A profile of the example library, or table 4.3 of Bobyr et al."""
    if name == "4.3":
        rows = read_csv(Path(__file__).parent / "data" / "bobyr-table-4-3.csv")
    else:
        rows = [row for row in read_csv(EXAMPLE / "profile.csv") if row["section"] == name]
    columns = ("length_m", "grade_permille", "curve_radius_m", "curve_length_m")
    elements = [[float(row[column]) if row[column] else None for column in columns] for row in rows]
    ends = accumulate(element[0] for element in elements)
    stations = {
        row["station"]: end - float(row["length_m"]) / 2 for row, end in zip(rows, ends, strict=True) if row["station"]
    }
    return section(elements, speed_kmh, stations if len(stations) > 1 else None, **fields)


def case(where, engine="2ТЭ116", consist=None, direction="forward", edition=PTR, variant="", **task):
    engine = locomotive(engine) if isinstance(engine, str) else engine
    task = Task(task="test", section=where.section, locomotive=engine.series, consist="test", **task)
    others = {series: locomotive(series) for series in task.series()[1:]}
    return Case(task, direction, where, engine, consist or wagons(80), edition, others, variant)


def run(of, **options):
    """The run of a case, and its trace."""
    outcome, packed = run_case(of, straightened_profile(of.section, of.direction, of.edition), mass_norm(of), **options)
    return outcome, packed and unpack_trace(packed)


def train_model(engine, consist, edition=PTR):
    """On jointed track, in calm summer weather."""
    return TrainModel(conditions_of(case(section([(1000, 0)]), engine, consist, edition=edition)))


def simulation(of, **options):
    return TrialRunner(of, straightened_profile(of.section, of.direction, of.edition), **options).simulation(
        of.task.mass_t or 0
    )


def bare_run(dynamics, bounds_m, grades, entry_kmh=0, exit_kmh=100, limit_kmh=100, step_m=50):
    """The kernel's steps over a profile with one limit, and nothing else."""
    bounds_m = np.array(bounds_m, dtype=float)
    spans = np.array([[bounds_m[0], bounds_m[-1], kernel.STRETCH_LIMIT, limit_kmh]])
    course = lay_course(bounds_m, np.array(grades, dtype=float), np.zeros(len(grades)), spans, bounds_m)
    return drive(dynamics, course, kernel.Driving(float(entry_kmh), float(exit_kmh), float(step_m), False))[1]


def phases(trace):
    return [kernel.MODES[mode] for mode, _ in groupby(trace["mode"][1:])]


def at(trace, position_m, field="speed_kmh"):
    """A forward trace's value at a position."""
    return float(np.interp(position_m, trace["position_m"], trace[field]))


@st.composite
def random_sections(draw, steepest=12):
    element = st.tuples(
        st.integers(1, 60).map(lambda n: 50 * n),
        st.integers(-10 * steepest, 10 * steepest).map(lambda n: n / 10),
        st.sampled_from([None, None, 600, 1200]),
    )
    elements = [(1000, 0), *draw(st.lists(element, min_size=2, max_size=14)), (1000, 0)]
    length_m = sum(row[0] for row in elements)
    inside = st.integers(600, length_m - 600)
    stations = {"start": 0, **{f"s{at_m}": at_m for at_m in sorted(draw(st.sets(inside, max_size=3)))}, "end": length_m}
    limits = [
        Limit(from_m=from_m, to_m=min(from_m + span_m, length_m), speed_kmh=speed)
        for from_m, span_m, speed in draw(
            st.lists(st.tuples(inside, st.integers(0, 2000), st.sampled_from([15, 25, 40, 60])), max_size=3)
        )
    ]
    return section(
        elements,
        draw(st.sampled_from([60, 80, 100])),
        stations,
        limits=limits,
        track=draw(st.sampled_from(["jointed", "welded"])),
    )


@st.composite
def random_cases(draw):
    """With masses that every one of the locomotives takes up the steepest of the climbs."""
    where = draw(random_sections())
    stops = draw(st.sets(st.sampled_from([station.station for station in where.stations])))
    return case(
        where,
        draw(st.sampled_from(FREIGHT_SERIES)),
        wagons(draw(st.sampled_from([24, 60, 84]))),
        draw(st.sampled_from(["forward", "back"])),
        mass_t=draw(st.integers(10, 40)) * 50,
        stops=sorted(stops),
        profile="actual",
    )
