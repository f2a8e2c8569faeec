"""The coefficient method against the worked examples of Bobyr et al., appendix Б."""

from pytest import approx

from tests.cases import PTR, locomotive, mixed, section, wagons
from tyaga.engine.consumption.factors import base_norm, by_factors, equivalent_permille, work_permille
from tyaga.engine.edition.consumption import SpeedGrid
from tyaga.engine.track.profile import actual_profile

TRIP = {"track": "jointed", "speed_kmh": 50, "length_km": 145, "work": 0.585, "air_c": 2.5, "stops": 1}


def test_b1_base_norm():
    assert base_norm("2ТЭ116", 46, 3000, PTR) == approx(16.85, abs=0.01)


def test_b2_b3_reading_between_the_rows_of_a_table():
    assert SpeedGrid(speeds_kmh=[40, 50], rows=[[3000, 17.6, 18.2]]).at(3000, 46) == approx(17.96, abs=0.01)
    assert SpeedGrid(speeds_kmh=[50], rows=[[0.3, 0.5743], [0.4, 0.7657]]).at(0.33, 50) == approx(0.6317, abs=1e-4)


def test_b4_equivalent_grade():
    """The book prints 0.86: it divides by 19 km of the 20, and takes a curve's angle for its work."""
    rows = [(3000, 0), (2000, 2.5), (2000, -6, 1500, 800), (1000, 1), (2500, -8), (2000, 9), (1500, 8, 900, 350)]
    profile = actual_profile(section([*rows, (3000, -7), (2000, 8), (1000, 0)]), "forward", PTR)
    work = work_permille(profile, (0, 20_000), 1.88, PTR)
    assert (work, equivalent_permille(work, PTR)) == approx((1.055, 0.835), abs=0.005)


def test_b5_norm_of_a_trip():
    """The book prints 24.43: it takes 0.042 for 0.1 × 0.046, whose sign its table has lost."""
    worn = PTR.replace(norming=PTR.norming.replace(factors=PTR.norming.factors.replace(wear=1.049)))
    consist = mixed((0.9, "freight-4-roller", 64), (0.1, "freight-8", 128))
    found = by_factors(locomotive("2ТЭ116"), consist, 3600, worn, **TRIP)
    assert (found.wagons, found.axle_load, found.grade, found.air) == approx((0.996, 1.0506, 1.167, 1.032), abs=0.001)
    assert (found.base, found.stops, found.idling) == approx((16.97, 0.703, 0.394), abs=0.005)
    assert found.norm == approx(23.53, abs=0.03)


def test_there_is_no_norm_past_the_books_tables():
    assert by_factors(locomotive("ТЭ3"), wagons(70), 3600, PTR, **TRIP) is None
    for change in ({"speed_kmh": 20}, {"work": -4}):
        assert by_factors(locomotive("2ТЭ116"), wagons(70), 3600, PTR, **TRIP | change) is None
