import pytest
from pytest import approx

from tests.cases import book_section, case, section, wagons
from tests.workings import hill, results, stored
from tyaga.engine.calculation_note import MismatchError
from tyaga.engine.calculation_note.chapters import work_out
from tyaga.engine.calculation_note.writing import units
from tyaga.engine.calculation_note.writing.digits import settle
from tyaga.engine.calculation_note.writing.expressions import figure, nearest
from tyaga.engine.calculation_note.writing.steps import Chapter, Check, Table


def column(chapters, title, symbol):
    table = next(b for each in chapters for b in each.blocks if isinstance(b, Table) and b.title == title)
    return [each.printed for each in table.column(symbol)]


@pytest.fixture(scope="module")
def appendix():
    """Bobyr et al., appendix А, which works in newtons."""
    of = case(book_section("А-Д", siding_m=1550), "ВЛ80Т", wagons(84, length_m=15), ruling_grade_permille=5.6)
    return work_out(stored(of), kilonewtons=True)


def test_the_mass_starting_and_length_of_the_books_project(appendix):
    assert (results(appendix, "Q_r"), results(appendix, "Q_n")) == ([approx(7207, abs=6)], [7200])
    # The book leaves out the station's curve, and gets 29 900 t.
    assert results(appendix, "Q_st") == [approx(27_980, rel=0.002)]
    assert (results(appendix, "n_1")[-1], results(appendix, "z"), results(appendix, "l")) == (86, [344], [1333 - 10])


def test_its_table_of_specific_forces(appendix):
    speeds = column(appendix, "Under power", "v")
    for title, symbol, printed, tolerance in (
        ("Under power", "r_tr", (7.14, 5.35, 0.95, -1.45), 0.015),
        ("In coasting and braking", "w_0x", (0.94, 1.44, 2.08, 2.94), 0.015),
        ("In coasting and braking", "r_em", (67.04, 40.14, 34.48, 31.94), 0.2),
    ):
        forces = dict(zip(speeds, column(appendix, title, symbol), strict=True))
        assert [forces[speed] for speed in (10, 50, 80, 110)] == approx(printed, abs=tolerance)


def test_its_braking_problem_is_worked_where_the_profile_ahead_allows_least(appendix):
    """The book finds 75 km/h for an endless 6‰ and 1000 m."""
    braking = [each for each in appendix if each.title == "Braking problem"]
    assert results(braking, "v_b") == [approx(75, abs=1)]
    assert 970 < results(braking, "s_b")[-1] <= 1000


def test_energy_is_conserved_and_the_hand_check_of_heating_is_near(appendix):
    assert abs(results(appendix, "ΔA")[0]) < 0.001 * results(appendix, "A_F")[0]
    by_hand = column(appendix, "The approach to the peak", "τ′")[-1]
    assert by_hand == approx(results(appendix, "τ")[0], abs=5)


def test_a_ruling_grade_is_found_with_its_curve_and_the_trial_runs_bracket_design_speed():
    """Bobyr et al., chapter 7, example 1: 4491 t, rounded to 4500 t."""
    chapters = work_out(stored(case(section([(3000, 0), (25_000, 9, 1400), (2000, 0)]))))
    assert (results(chapters, "i_r"), results(chapters, "Q_n")) == ([9.5], [4500])
    assert results(chapters, "Q_r") == [approx(4491, abs=3)]
    passing, failing = (
        column(chapters, title, "v_out")[-1] for title in ("The consist that passes", "The consist one step heavier")
    )
    assert passing >= 24.2 >= failing


def test_a_given_mass_is_checked_against_each_limit():
    """The siding of 850 m holds ⌊(850 − 36 − 10) / 14⌋ = 57 wagons, or 4560 t."""
    chapters = work_out(stored(case(hill(), mass_t=4600)))
    checks = {block.title: block for each in chapters for block in each.blocks if isinstance(block, Check)}
    assert (checks["The train fits every siding"].high.printed, checks["The train fits every siding"].holds) == (
        4560,
        False,
    )
    assert checks["The train starts at every station"].holds


def test_a_figure_gets_the_digit_that_decides_its_rounding():
    chapter = Chapter("")
    mass = chapter.step("", "Q", figure("F", 44_749.6) / 10, units.TONNES)
    norm = chapter.step("", "Q_n", nearest(mass, 50), units.TONNES)
    settle([chapter])
    assert (mass.printed, norm.printed) == (4474.96, 4450)


@pytest.fixture(scope="module")
def plain():
    of = stored(case(hill(100), "ВЛ80Т"))
    assert results(work_out(of), "Q_n") == [of.norm.mass_norm_t]
    return of


def moved(value, path):
    name, _, rest = path.partition(".")
    return value.replace(**{name: moved(getattr(value, name), rest) if rest else getattr(value, name) * 1.001})


@pytest.mark.parametrize(
    "path",
    [
        *(f"norm.{name}_mass_t" for name in ("steady", "momentum", "starting", "siding")),
        *(f"norm.{name}" for name in ("ruling_grade_permille", "mass_norm_t", "design_force_kgf", "design_speed_kmh")),
        *(f"run.{name}" for name in ("train_length_m", "brake_ratio", "brake_speed_kmh")),
        *(f"run.total.{name}" for name in ("run_min", "work_kwh", "energy_kwh")),
    ],
)
def test_a_stored_figure_that_the_steps_do_not_lead_to_is_refused(plain, path):
    name, _, rest = path.partition(".")
    with pytest.raises(MismatchError):
        work_out(type(plain)(**{**vars(plain), name: moved(getattr(plain, name), rest)}))
