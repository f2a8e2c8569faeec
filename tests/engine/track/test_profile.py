from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, book_section, random_sections, section
from tyaga.engine.track.profile import actual_profile, merge, straightened_profile
from tyaga.engine.track.section import PlanCurve

# Bobyr et al., appendix А: the first element of each group, and its grade with curves, recomputed.
A1 = {
    1: 0, 2: -6.8, 3: 1.64, 6: 1.72, 13: 2.83, 19: 6.9, 20: 4.65, 24: 0, 25: 5.23, 28: -0.63, 33: -4.38, 38: -3.16,
    44: -3.47, 48: 0.33, 51: -0.20, 55: -3.20, 60: 1.35, 61: -1.69, 64: 3.17, 68: 4.68, 71: 5.6, 72: 1, 73: -1.59,
    75: 0.25, 80: -3.98, 83: -9, 84: -5.96, 86: -10, 87: -6.47, 96: -2.01, 103: 0.7, 104: -0.58, 109: -2.4,
}  # fmt: skip


def allowed(rows):
    """§1.4.7 for one group of elements, written out on its own."""
    mean = sum(row.length_m * row.grade_permille for row in rows) / sum(row.length_m for row in rows)
    one_sign = all(row.grade_permille >= 0 for row in rows) or all(row.grade_permille <= 0 for row in rows)
    return one_sign and all(row.length_m * abs(row.grade_permille - mean) <= 2000 + 1e-6 for row in rows)


def groups(where):
    return [(each.first_source, each.last_source) for each in straightened_profile(where, "forward", PTR).elements]


def test_t4_2_groups_in_both_directions():
    forward = merge(book_section("4.3"), [0, 1, 4, 5, 8], PTR)
    assert [forward.elements[index].total_permille for index in (1, 3, 4)] == approx([-3.25, 1.05, 9.59], abs=0.02)
    assert [forward.mirrored().elements[index].total_permille for index in (3, 1, 0)] == approx(
        [3.68, -0.60, -9.21], abs=0.02
    )


def test_a1_the_books_groups():
    merged = merge(book_section("А-Д"), [first - 1 for first in A1], PTR)
    assert [element.total_permille for element in merged.elements] == approx(list(A1.values()), abs=0.015)


def test_a1_fewer_groups_than_the_book_with_stations_and_steepest_grades_alone():
    where = book_section("А-Д")
    found = groups(where)
    assert len(found) < len(A1)
    assert {(row, row) for row in (1, 24, 60, 77, 109, 19, 86)} <= set(found)
    assert all(allowed(where.elements[first - 1 : last]) for first, last in found)


@given(
    st.lists(
        st.tuples(st.sampled_from([100, 400, 900, 2000]), st.integers(-3, 9)),
        min_size=3,
        max_size=9,
        unique_by=lambda row: row[1],
    )
)
def test_no_lawful_grouping_has_fewer_elements(rows):
    where, grades = section(rows), [grade for _, grade in rows]
    alone = {0, len(rows) - 1} | {
        index for index, grade in enumerate(grades) if 0 < grade == max(grades) or 0 > grade == min(grades)
    }

    def lawful(cuts):
        spans = pairwise([0, *cuts, len(rows)])
        return all(
            end - start == 1 or (allowed(where.elements[start:end]) and alone.isdisjoint(range(start, end)))
            for start, end in spans
        )

    fewest = next(count for count in range(len(rows)) if any(map(lawful, combinations(range(1, len(rows)), count))))
    found = groups(where)
    assert len(found) == fewest + 1
    assert lawful([last for _, last in found[:-1]])


@given(random_sections(), st.sampled_from(["forward", "back"]))
def test_straightening_keeps_length_rise_and_the_work_of_curves(where, direction):
    elements, sign = straightened_profile(where, direction, PTR).elements, 1 if direction == "forward" else -1
    assert sum(each.length_m for each in elements) == approx(sum(each.length_m for each in where.elements))
    rise = sum(each.length_m * each.grade_permille for each in where.elements)
    assert sum(each.length_m * each.grade_permille for each in elements) == approx(sign * rise, abs=1e-6)
    work = sum(700 * each.length_m / each.curve_radius_m for each in where.elements if each.curve_radius_m)
    assert sum(each.length_m * each.curve_permille for each in elements) == approx(work)


def test_a_profile_written_by_pickets_straightens_like_the_plain_one():
    plain = [(500, 0), (3000, 2), (3000, 7), (200, 9), (500, 0)]
    pickets = [(100, grade) for length, grade in plain for _ in range(length // 100)]
    grades = [each.grade_permille for each in straightened_profile(section(pickets), "forward", PTR).elements]
    assert max(grade for grade in grades if grade < 9) == approx(7)


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        (PlanCurve(from_m=900, length_m=400, radius_m=700), [0.1, 0.3]),
        (PlanCurve(from_m=1000, angle_deg=10), [0, 0.122]),
        (PlanCurve(from_m=2000, angle_deg=10), [0, 0.122]),
    ],
)
def test_a_placed_curve_is_shared_among_the_elements_under_it(curve, expected):
    profile = actual_profile(section([(1000, 0), (1000, 0)], curves=[curve]), "forward", PTR)
    assert [each.curve_permille for each in profile.elements] == approx(expected)
