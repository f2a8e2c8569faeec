"""Each short cut of the kernel against the long way to the same figures."""

from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tests.cases import PTR, case, random_cases, random_sections, section, simulation, train_model, wagons
from tyaga.engine import kernel as k
from tyaga.engine.kernel.stopping import stopping_speeds
from tyaga.engine.simulation.brake_limits import stopping_on, terrain
from tyaga.engine.track.profile import actual_figures, actual_profile
from tyaga.engine.track.section import Point, Stretch


@st.composite
def hard_cases(draw):
    """With descents that need cycles of braking, brake tests and neutral sections."""
    of, where = draw(random_cases()), draw(random_sections(steepest=22))
    places = st.lists(st.integers(500, int(where.bounds_m()[-1]) - 500), max_size=1)
    where = where.replace(
        brake_tests=[Point(position_m=at_m) for at_m in draw(places)],
        neutral_sections=[Stretch(from_m=at_m, to_m=at_m + 200) for at_m in draw(places)],
    )
    stops = draw(st.sets(st.sampled_from([each.station for each in where.stations])))
    task = of.task.replace(stops=sorted(stops), mass_t=of.task.mass_t / 2)
    return replace(of, section=where, task=task)


@given(hard_cases(), st.booleans())
def test_a_drive_after_another_is_the_drive_made_alone(of, coasting):
    way = simulation(of)
    alone = way.drive(way.line.stops, coasting=coasting)
    after = way.drive(way.line.stops, coasting=coasting, after=way.drive(()))
    assert after.status == alone.status
    np.testing.assert_allclose(after.steps, alone.steps, rtol=1e-9, atol=1e-5)


def test_a_drive_takes_over_the_steps_of_the_earlier_one_up_to_the_element_of_its_stop():
    way = simulation(
        case(section([(4000, 0), (4000, 2), (4000, 0)], stations={"A": 0, "B": 8000, "C": 12_000}), mass_t=3000)
    )
    earlier = way.drive(())
    earlier.steps[1:, k.BRAKE_FORCE] = -1
    steps = way.drive([1], after=earlier).steps
    before = steps[steps[:, k.POSITION] <= 8000][1:]
    assert ((before[:, k.BRAKE_FORCE] == -1) == (before[:, k.POSITION] <= 4000)).all()


@given(random_sections(steepest=19), st.integers(60, 160), st.sampled_from(["ВЛ10", "2ТЭ116"]))
def test_the_speeds_that_heavy_trains_share_are_barely_below_their_own(where, fifties, series):
    train, ahead = train_model(series, wagons(80)).train(50.0 * fifties), terrain(where, "forward", PTR)
    own, shared = (
        stopping_speeds(each, ahead.ahead, ahead.ends_m[-1], 90.0)[:, k.BLOCK_SPEED]
        for each in (train.stopping, stopping_on(ahead, train))
    )
    assert -0.02 <= (own - shared).min() <= (own - shared).max() < 0.5


@given(random_sections(), st.sampled_from(["forward", "back"]))
def test_the_figures_of_the_actual_profile_are_those_of_its_elements(where, direction):
    assert actual_figures(where, direction, PTR).tolist() == actual_profile(where, direction, PTR).figures().tolist()
