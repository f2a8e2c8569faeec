import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.cases import FREIGHT_SERIES, PTR, book_section, case, locomotive, random_sections, run, section, wagons
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.track.section import Limit, Station

# 2ТЭ116 with 80 t wagons on 9‰, by formula 76 (T7.2).
STEADY_ON_NINE_T = 4727


@pytest.mark.parametrize(
    ("name", "gross_t", "grade", "steady_t", "norm_t"), [("7.3", 80, 7, 5971, 5950), ("2.1", 88, 8.7, 4896, 4900)]
)
def test_the_books_ruling_grades_are_found_with_no_hint(name, gross_t, grade, steady_t, norm_t):
    norm = mass_norm(case(book_section(name), "2ТЭ116", wagons(gross_t)))
    assert norm.ruling_grade_permille == approx(grade)
    assert norm.steady_mass_t == approx(steady_t, abs=1)
    assert (norm.mass_norm_t, norm.limited_by) == (norm_t, "steady")


def test_a_named_ruling_grade_gives_the_norm_of_appendix_a():
    norm = mass_norm(
        case(book_section("А-Д", siding_m=1550), "ВЛ80Т", wagons(84, length_m=15), ruling_grade_permille=5.6)
    )
    assert (norm.mass_norm_t, norm.limited_by, norm.siding_mass_t) == (7200, "steady", 100 * 84)
    assert norm.starting_mass_t == approx(27_980, rel=0.002)


def test_a_named_grade_that_is_too_gentle_is_cut_to_what_passes():
    norm = mass_norm(case(section([(3000, 0), (15_000, 9), (2000, 0)]), ruling_grade_permille=5))
    assert (norm.mass_norm_t, norm.limited_by) == (4700, "momentum")


def test_the_momentum_mass_leaves_the_climb_at_design_speed_and_a_step_more_does_not():
    where = section([(8000, -2), (3000, 12), (3000, 0)])
    norm = mass_norm(case(where, mass_method="momentum"))
    assert (norm.mass_norm_t, norm.limited_by) == (norm.momentum_mass_t, "momentum")
    assert norm.momentum_mass_t > norm.steady_mass_t + 500
    traces = (run(case(where, mass_t=norm.mass_norm_t + extra_t))[1] for extra_t in (0, 50))
    passing, failing = (trace["speed_kmh"][trace["position_m"] == 11_000][0] for trace in traces)
    assert failing < 24.2 <= passing


@pytest.mark.parametrize("length_m", [3000, 10_000])
def test_a_train_that_starts_on_the_climb_and_settles_below_design_speed_fails(length_m):
    norm = mass_norm(case(section([(length_m, 9), (2000, 0)])))
    assert norm.ruling_grade_permille == approx(9)
    assert norm.momentum_mass_t == approx(STEADY_ON_NINE_T, abs=50)


def test_a_short_rise_right_after_the_start_is_not_the_ruling_grade():
    norm = mass_norm(case(section([(100, 0), (200, 8), (5000, 0), (15_000, 6), (2000, 0)])))
    assert norm.ruling_grade_permille == approx(6)


def test_a_limit_below_design_speed_on_the_climb_does_not_fail_every_train():
    where = section([(3000, 0), (15_000, 9), (2000, 0)], limits=[Limit(from_m=5000, to_m=5500, speed_kmh=15)])
    assert mass_norm(case(where)).steady_mass_t == approx(STEADY_ON_NINE_T, abs=1)


def test_a_stop_at_the_foot_of_a_climb_takes_its_momentum_away():
    where = section([(9000, 0), (2500, 10), (3000, 0)], stations={"A": 0, "B": 8500, "C": 14_500})
    assert mass_norm(case(where, stops=["B"])).momentum_mass_t < mass_norm(case(where)).momentum_mass_t - 1000


def test_a_level_section_has_no_ruling_grade():
    norm = mass_norm(case(section([(10_000, 0)], siding_m=850)))
    assert (norm.ruling_grade_permille, norm.steady_mass_t, norm.momentum_mass_t) == (None, None, None)
    assert (norm.siding_mass_t, norm.mass_norm_t, norm.limited_by) == (57 * 80, 4550, "siding")


def test_the_worst_station_limits_starting():
    """T7.3: 4665 t on plain bearings start on 10‰."""
    where = section([(6000, -3), (400, 10), (3000, 0)], stations={"A": 0, "B": 6200, "C": 9400})
    norm = mass_norm(case(where, consist=wagons(60, "freight-4-plain")))
    assert (norm.mass_norm_t, norm.limited_by) == (4650, "starting")


def test_a_stations_own_siding_comes_before_the_sections():
    stations = {"A": 0, "B": Station(station="B", position_m=5000, siding_m=606)}
    assert mass_norm(case(section([(5000, 0)], stations=stations, siding_m=1050))).siding_mass_t == 40 * 80


@pytest.mark.parametrize(
    ("where", "code"),
    [
        (section([(5000, -3)]), "no_limit"),
        (section([(5000, 0)], siding_m=50), "no_room"),
        (section([(1000, 0), (20_000, -90), (1000, 0)]), "runaway"),
    ],
)
def test_a_norm_that_cannot_be_found_says_why(where, code):
    norm = mass_norm(case(where))
    assert (norm.mass_norm_t, norm.failure.code) == (None, code)
    assert run(case(where))[0].failure.code == code


def test_lower_adhesion_in_an_edition_lowers_the_design_force():
    formulas = {**PTR.adhesion.formulas, "dc": PTR.adhesion.formulas["dc"].replace(a=0.25)}
    edition = PTR.replace(adhesion=PTR.adhesion.replace(formulas=formulas))
    norm = mass_norm(case(book_section("7.3"), "ВЛ10", edition=edition))
    assert norm.design_force_kgf == approx(184_000 * (0.25 + 3 / (50 + 20 * 46.7) - 0.0007 * 46.7))


@settings(max_examples=25)
@given(random_sections(), st.sampled_from(FREIGHT_SERIES))
def test_a_train_at_its_norm_never_stalls_and_passes_every_check(where, series):
    of = case(where.replace(siding_m=2000), series, profile="actual")
    norm, (outcome, _) = mass_norm(of), run(of)
    assert outcome.failure is None
    assert norm.mass_norm_t % 50 == 0
    assert norm.mass_norm_t <= min(norm.siding_mass_t, norm.starting_mass_t, (norm.momentum_mass_t or 1e9) + 50)
    assert outcome.train_length_m + 10 <= 2000
    assert locomotive(series).length_m < outcome.train_length_m
