import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tyaga.engine.timetable import allowance_min, apportioned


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
