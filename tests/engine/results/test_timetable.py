import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import PTR, case, run, section, wagons
from tyaga.engine.results.timetable import allowance_min, apportioned, timetable_times, timetable_total_min
from tyaga.engine.simulation.figures import Haul, Run
from tyaga.engine.stock.consist import NO_CONSIST

LEVEL = section([(30_000, 0)], 160)
FREIGHT = case(LEVEL, mass_t=3000)
TRAINS = [
    (FREIGHT, 1),
    (case(LEVEL, "ЧС2", wagons(58, "passenger"), mass_t=600), 0.5),
    (case(LEVEL.replace(speed_kmh=140), "ЧС2", wagons(58, "passenger"), mass_t=600), 1),
    (case(LEVEL, "ЭР2", NO_CONSIST), 0.5),
]
HAULS = st.tuples(st.floats(0.01, 90), st.floats(0, 6), st.floats(0, 3))


def run_of(*hauls):
    """From the time, the start and the stop of each haul. The stations are numbered from 0."""
    rest = {"length_km": 1, "work_kwh": 0, "resistance_kwh": 0, "brake_kwh": 0}
    return Run(
        hauls=[
            Haul(from_station=str(at), to_station=str(at + 1), run_min=time, start_min=start, stop_min=stop, **rest)
            for at, (time, start, stop) in enumerate(hauls)
        ]
    )


def by_rule(rule):
    return case(LEVEL, edition=PTR.replace(rounding=PTR.rounding.replace(timetable_rule=rule)), mass_t=3000)


def rows(times):
    return list(zip(times.run_min, times.start_min, times.stop_min, strict=True))


@pytest.mark.parametrize(
    ("of", "expected"),
    [
        (FREIGHT, [(13, 0, 1), (10, 3, 1), (6, None, 0), (9, 2, 0)]),
        (TRAINS[3][0], [(12.5, 0, 0.5), (9.5, 2.5, 1), (6, None, 0), (8.5, 1.5, 0)]),
        (by_rule("nearest"), [(12, 0, 1), (9, 2, 1), (6, None, 0), (8, 1, 0)]),
        (by_rule("shared"), [(13, 0, 1), (9, 2, 1), (6, None, 0), (8, 1, 0)]),
    ],
)
def test_each_rule_by_hand(of, expected):
    hauls = run_of((12.4, 0, 0.3), (9.3, 2.1, 0.8), (6.0, None, 0), (8.2, 1.2, 0))
    assert rows(timetable_times(of, hauls)) == expected


def test_an_edition_that_was_stored_without_a_rule_keeps_its_shared_minutes():
    stored = PTR.rounding.model_dump(exclude={"timetable_rule"})
    of = case(LEVEL, edition=PTR.replace(rounding=stored), mass_t=3000)
    assert timetable_times(of, run_of((10.4, 0, 0), (12.45, 0, 0), (11.35, 0, 0))).run_min == [10, 13, 11]


@given(st.sampled_from(TRAINS), st.lists(HAULS, max_size=6), HAULS, st.lists(HAULS, max_size=6))
def test_a_haul_gets_the_fewest_steps_that_can_be_kept_whatever_the_other_hauls(train, before, haul, after):
    of, step = train
    (alone,) = rows(timetable_times(of, run_of(haul)))
    assert rows(timetable_times(of, run_of(*before, haul, *after)))[len(before)] == alone
    for printed, exact in zip(alone, haul, strict=True):
        assert printed % step == 0 and -1e-8 <= printed - exact < step


def test_the_total_takes_the_allowances_of_the_tasks_stops_alone():
    hauls = run_of((12.4, 0, 0.3), (9.3, 2.1, 0.8), (8.2, 1.2, 0))
    assert timetable_total_min(FREIGHT, hauls) == 13 + 10 + 9
    assert timetable_total_min(case(LEVEL, stops=["1", "3"]), hauls) == 13 + 1 + 3 + 10 + 9


@given(st.sampled_from(["forward", "back"]), st.sets(st.sampled_from("BC")), st.integers(-5, 6), st.integers(10, 40))
def test_on_hauls_of_a_usual_length_the_minutes_can_be_kept_with_any_stops(direction, stops, grade, hundreds_t):
    stations = {"A": 0, "B": 11_000, "C": 23_000, "D": 36_000}
    where = section([(8000, 0), (9000, grade), (10_000, -2), (9000, 1)], stations=stations)
    of = case(where, direction=direction, mass_t=100 * hundreds_t, stops=sorted(stops))
    outcome, _ = run(of)
    assert timetable_total_min(of, outcome) >= outcome.total.run_min


def test_the_largest_remainders_take_the_minutes_that_the_total_needs():
    """By hand: 34.2 rounds to 34, and the nearest minutes make only 33."""
    assert apportioned([10.4, 12.45, 11.35], 1) == [10, 13, 11]
    assert apportioned([10.6, 12.55, 11.65], 1) == [11, 12, 12]
    assert apportioned([3.3, 4.8], 0.5) == [3.5, 4.5]


def test_a_short_haul_never_takes_no_time():
    assert apportioned([0.3, 5.6], 1) == [1, 5]
    assert apportioned([0.2, 0.2, 0.2], 1) == [1, 1, 1]


@given(st.lists(st.floats(1, 90), min_size=1, max_size=60), st.sampled_from([0.1, 0.5, 1]))
def test_parts_add_up_to_the_rounded_whole_and_stay_beside_their_exact_values(parts, step):
    shares = apportioned(parts, step)
    assert abs(math.fsum(shares) - math.fsum(parts)) <= step / 2 + 1e-6
    for share, part in zip(shares, parts, strict=True):
        assert abs(share - part) < step
        assert share / step == pytest.approx(round(share / step))


@pytest.mark.parametrize(("minutes", "expected"), [(None, None), (0.04, 0), (0.3, 1), (1.4, 1), (1.5, 2)])
def test_an_allowance_that_shows_in_the_calculation_shows_in_the_timetable(minutes, expected):
    assert allowance_min(minutes, 1, 0.1) == expected
