"""P is Kuzmenko et al., practicum; T and A are Bobyr et al., chapters and appendix А. Figures are as recomputed."""

from dataclasses import replace
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.cases import PTR, section
from tests.trains import braking, freight, with_brakes
from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.filling import filling
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.nomogram import nomogram
from tyaga.engine.braking.problems import (
    at_ratio,
    needed_ratio,
    norm_distance_m,
    permitted_speed_kmh,
    speed_within_norm,
)
from tyaga.engine.braking.shoes import ShoeRatio
from tyaga.engine.braking.stopping import NoStop, Stop, stop
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.kernel.stopping import stopping_speeds
from tyaga.engine.track.profile import actual_profile

AIR = ["emergency", "autostop", "full-service", "service", "step-1", "step-2", "step-3"]


def practicum(**fields):
    """It counts the locomotive's 184 t and not its brakes, hence 0.3054."""
    return braking(freight(50, 88), -2, ratio=1400 / 4584, locomotive_t=184, track="welded", **fields)


def bobyr(of, consist_t):
    """With the resistance and the ζ of examples 3 and 5 of chapter 9."""

    def coasting(speed):
        v = np.maximum(speed, 10)
        wagons, locomotive = 0.889 + 0.00629 * v + 0.0001572 * v**2, 2.4 + 0.011 * v + 0.00035 * v**2
        return (wagons * consist_t + locomotive * 120) / (consist_t + 120)

    return replace(with_brakes(of, zeta=123.2), coasting_kgf_t=coasting)


def ahead(elements, from_m=0.0, length_m=0.0):
    return Ground.ahead(actual_profile(section(elements), "forward", PTR), from_m, length_m)


def test_p5_emergency_stop():
    found = stop(practicum(), 90)
    assert (found.preparation_s, found.preparation_m) == (approx(7.70, abs=0.01), approx(192.7, abs=0.3))
    assert found.distance_m == approx(1205.2, abs=1)


def test_p5_by_the_rules_leaves_the_locomotive_out():
    own = braking(freight(50, 88), -2, series=["ВЛ10"], track="welded")
    assert own.brakes.ratio() == approx(0.318, abs=0.001)
    assert stop(own, 90).distance_m == approx(1167, abs=1)
    assert permitted_speed_kmh(replace(own, application="full-service"), 1000) == approx(76.4, abs=0.2)


def test_p6_full_service():
    found = stop(practicum(application="full-service"), 90)
    assert (found.preparation_s, found.distance_m) == (approx(7.88, abs=0.01), approx(1269.0 + 197.1, abs=1))
    assert permitted_speed_kmh(practicum(application="full-service"), 1000) == approx(75.3, abs=0.2)


@pytest.mark.parametrize(
    ("series", "own_t", "speed", "as_printed_m", "distance_m"),
    [("2М62", 238, 75.2, 626, 1191), ("ВЛ10У", 200, 78.3, 669, 1290)],
)
def test_p11_a_cast_iron_equivalent_goes_with_cast_iron_friction(series, own_t, speed, as_printed_m, distance_m):
    """The book pairs table 3's 8.5 tf with composite friction, which halves the distance."""
    consist = freight(68, 86, shoes="composite", mode="loaded")
    own = braking(consist, locomotive_t=own_t, series=[series], application="service")
    ratio = 68 * 4 * 8.5 / (5848 + own_t)
    assert [(part.shoes, part.ratio) for part in own.brakes.parts()] == [("iron", approx(8.5 * 4 / 86))]
    assert stop(at_ratio(own, ratio), speed).distance_m == approx(distance_m, rel=0.02)
    mispaired = replace(own, brakes=own.brakes.with_ratio(ShoeRatio(ratio, "composite")))
    assert stop(mispaired, speed).distance_m == approx(as_printed_m, rel=0.02)


def test_t5_2_full_service_on_the_level():
    found = stop(braking(freight(60, 80), ratio=0.33, application="full-service"), 50)
    assert found.preparation_m == approx(139, abs=0.2)
    assert (found.distance_m, found.time_s) == (approx(417.1, abs=1), approx(45.9, abs=0.2))


@pytest.mark.parametrize(("grade", "speed"), [(0, 84.8), (-10, 72.5), (-20, 61.3)])
def test_t9_1_permitted_speeds(grade, speed):
    own = braking(freight(3800 / 70, 70), grade, ratio=0.33, locomotive_t=184)
    assert permitted_speed_kmh(own, 1000) == approx(speed, abs=0.2)


def test_t9_2_needed_ratio():
    own = braking(freight(80, 70), -12, ratio=0.33, locomotive_t=276, track="welded")
    stops = [stop(at_ratio(own, ratio), 80) for ratio in (0.33, 0.4, 0.5)]
    assert [each.preparation_m for each in stops] == approx([416.6, 390.4, 365.7], rel=0.005)
    assert [each.distance_m for each in stops] == approx([1389, 1141, 933], rel=0.005)
    assert needed_ratio(own, 80, 1300) == approx(0.351, abs=0.003)


def test_t9_3_mixed_shoes():
    own = bobyr(braking(freight(31, 2100 / 31), -5.4, ratio=0.242, composite=0.054), 2100)
    found = stop(own, 60)
    assert own.brakes.force_kgf_t(60.0) == approx(41.26, abs=0.01)
    assert (found.preparation_m, found.distance_m) == approx((138.6, 475.1), abs=1)
    assert found.time_s == approx(44.9, abs=0.2)


def test_t9_4_filling_of_a_950_m_consist():
    percent = [100 * share for _, share in filling(braking(freight(50, 84, length_m=19)).brakes, "emergency")]
    printed = [0, 10.125, 29.4, 44.4, 59.4, 69.4, 79.4, 89.4, 93.1, 96.2, 97.8, 98.5, 99.2, 100]
    assert percent[:14] == approx(printed, abs=0.06)


def test_t9_4a_resistance_of_a_mixed_consist():
    shares = [(0.4, "freight-6", 114), (0.3, "freight-4-roller", 60), (0.2, "freight-8", 160)]
    consist = [Wagons(kind, gross_t, share / gross_t) for share, kind, gross_t in [*shares, (0.1, "freight", 22)]]
    speeds = np.array([10.0, 50, 90])
    assert braking(consist).coasting_kgf_t(speeds) == approx(1.018 + 0.008885 * speeds + 0.00014763 * speeds**2, 1e-3)


def test_t9_5_by_intervals_of_time():
    """The book gives a grade for each interval; here they lie where its table has the train."""
    ground = Ground((0, 100.08, 197.41, 287.11, 398.74, 503.82, 1000), (-2.9, -2.43, -1.94, -1.64, -3.28, -1.52))
    own = braking(freight(50, 84, length_m=19), ground, ratio=0.212, composite=0.074, method="time")
    found = stop(bobyr(own, 4200), 60)
    assert [found.intervals[at].to_kmh for at in (4, 9)] == approx([53.8, 33.1], abs=0.2)
    assert (found.distance_m, found.time_s) == (approx(509.3, abs=2), approx(46.3, abs=0.3))


def test_t9_6_agrees_with_the_nomograms_of_the_rules():
    def distance_m(speed, ratio, grade):
        return stop(braking(freight(50, 70), grade, ratio=ratio), speed).distance_m

    assert distance_m(57, 0.37, -7.4) == approx(460.6, abs=1) == approx(466.53, rel=0.02)
    nodes = [distance_m(speed, ratio, grade) for grade in (-6, -8) for ratio in (0.35, 0.4) for speed in (55, 60)]
    assert nodes == approx([436, 520, 391, 464, 460, 549, 410, 487], rel=0.02)


@pytest.mark.parametrize(("grade", "within_m", "speed"), [(0, 1000, 82.9), (-6, 1000, 75.3), (-10, 1200, 77.4)])
def test_a7_permitted_speeds_within_the_norm(grade, within_m, speed):
    own = braking(freight(86, 84), grade, ratio=0.334, locomotive_t=190)
    assert norm_distance_m(own) == within_m
    assert permitted_speed_kmh(own, within_m) == approx(speed, abs=0.2)


@pytest.mark.parametrize(
    ("elements", "distance_m"),
    [
        ([(3000, -6)], 1000),
        ([(400, -6), (1, -50), (3000, -6)], 1000),
        ([(300, 0), (30, -50), (3000, 0)], 1000),
        ([(3000, -6.1)], 1200),
        ([(200, -11), (200, -3)] * 8, 1200),
        ([(200, -9), (200, -2)] * 8, 1000),
        ([(750, 0), (3000, -10)], 1050),
    ],
)
def test_the_longer_distance_goes_by_the_descent_as_a_whole(elements, distance_m):
    assert norm_distance_m(braking(freight(50, 88), ahead(elements))) == approx(distance_m)


@pytest.mark.parametrize(("consist", "fast_kmh"), [(freight(50, 24), 100), ([Wagons("passenger", 58, 12)], 140)])
def test_a_fast_train_has_1200_m_only_if_it_stops_in_1000_m_from_every_lower_speed(consist, fast_kmh):
    """Bobyr et al., §5.1."""
    own = braking(consist)
    assert [norm_distance_m(own, speed) for speed in (fast_kmh, fast_kmh + 1)] == [1000, 1200]
    ratio = needed_ratio(own, fast_kmh, 1000)
    (weak_kmh, weak_m), (strong_kmh, strong_m) = (speed_within_norm(at_ratio(own, ratio * by)) for by in (0.99, 1.01))
    assert (weak_m, strong_m) == (1000, 1200)
    assert weak_kmh < fast_kmh < strong_kmh


def test_the_autostop_adds_14_seconds_at_speed():
    plain, auto = (stop(practicum(application=each), 72) for each in ("emergency", "autostop"))
    assert auto.distance_m - plain.distance_m == approx(14 * 20)


@pytest.mark.parametrize("method", ["speed", "time"])
def test_hand_brakes_wait_60_seconds(method):
    own = braking(freight(20, 40, hand_axles=4), 0, series=["ВЛ10"], control="hand", method=method)
    assert own.brakes.ratio() == approx((80 * 2 + 4 * 5) / (800 + 184))
    found = stop(own, 36)
    assert found.preparation_s + sum(each.time_s for each in found.intervals if not each.brake_kgf_t) == approx(60)
    with pytest.raises(BrakeError, match="hand brakes have no step-1"):
        replace(own, application="step-1")


@pytest.mark.parametrize(
    ("consist", "application", "percent"),
    [
        (freight(50, 80, length_m=10), "step-2", [0, 15, 35, 45, 50]),
        (freight(80, 80, length_m=20), "step-3", [0, 0, 10, 20, 30, 40, 45]),
        (freight(50, 22, length_m=10), "step-1", [0, 10 * 5 / 3, 25 * 5 / 3, 50]),
        (freight(50, 80, length_m=16), "full-service", [0, 0.8 * 2, 0.8 * 25]),
        ([Wagons("passenger", 60, 18)], "emergency", [2, 65, 90, 95, 100]),
        ([Wagons("passenger", 60, 19)], "emergency", [0, 35, 60, 80, 95]),
        ([Wagons("passenger", 60, 26)], "step-3", [0, 10, 35, 60, 70, 80, 85]),
    ],
)
def test_the_force_builds_up_by_tables_8_to_11(consist, application, percent):
    own = braking(consist, application=application, method="time")
    shares = [
        100 * each.brake_kgf_t / own.brakes.force_kgf_t((each.from_kmh + each.to_kmh) / 2)
        for each in stop(own, 80).intervals
    ]
    assert shares[: len(percent)] == approx(percent)


@pytest.mark.parametrize("method", ["speed", "time"])
def test_a_train_that_cannot_stop_gets_no_number(method):
    weak = braking(freight(50, 88), -19, ratio=0.05, method=method)
    assert stop(weak, 60) == NoStop("runaway", False)
    assert permitted_speed_kmh(braking(freight(50, 88), -19, ratio=0.01, method=method), 1200) is None
    assert needed_ratio(weak, 80, 50) is None


def test_with_every_brake_off_only_resistance_stops_the_train():
    off = replace(braking(freight(50, 88, braked=False), -0.5), coasting_kgf_t=lambda speed: 1.5 + 0 * speed)
    assert stop(off, 30).distance_m == approx(500 * 30**2 / 120)


def test_brakes_that_hold_at_the_mean_speed_but_not_at_the_first_do_not_stop():
    own = braking(freight(50, 88), ratio=0.15)
    retarding = [own.brakes.force_kgf_t(speed) + own.coasting_kgf_t(speed) for speed in (30.0, 25.0)]
    assert isinstance(stop(replace(own, ground=Ground.even(-sum(retarding) / 2)), 30), NoStop)


@pytest.mark.parametrize("method", ["speed", "time"])
def test_on_a_section(method):
    def from_80(ground):
        return stop(braking(freight(50, 88), ground, method=method), 80)

    assert from_80(ahead([(500, 9), (333, -6), (3000, -6)], 500)).distance_m == approx(from_80(-6).distance_m, rel=1e-3)
    assert from_80(ahead([(600, -6)])) == NoStop("end", False)
    assert from_80(0).distance_m < from_80(ahead([(500, -10), (3000, 0)])).distance_m < from_80(-10).distance_m
    assert from_80(ahead([(20, 0), (3000, -21)])).counts_locomotive
    assert not from_80(ahead([(300, 0), (30, -50), (3000, 0)])).counts_locomotive
    assert not from_80(ahead([(3000, 0), (3000, -21)])).counts_locomotive


def test_the_work_of_all_forces_on_a_section_takes_the_kinetic_energy():
    """The train gathers speed on the steep part, which its brakes cannot hold, and stops on the climb."""
    elements = [(700, -3), (900, -19), (9000, 4)]
    found = stop(braking(freight(50, 88), ahead(elements), ratio=0.1), 50)
    assert any(each.to_kmh > each.from_kmh for each in found.intervals)
    marks_m = [0, *accumulate(length for length, _ in elements)]
    heights = [0, *accumulate(length * grade for length, grade in elements)]
    rise = np.diff(np.interp([found.preparation_m, found.distance_m], marks_m, heights))[0]
    work = sum((each.brake_kgf_t + each.resistance_kgf_t) * each.distance_m for each in found.intervals)
    assert work + rise == approx(500 * 50**2 / 120, rel=1e-4)


def test_a_spread_train_feels_the_mean_grade_under_it():
    ground = ahead([(1000, -10), (3000, 0)], 1000, 800)
    assert [ground.piece(at_m)[0] for at_m in (0, 200, 400)] == approx([-5, -2.5, 0], abs=0.2)


trains = st.builds(
    braking,
    st.builds(freight, st.integers(10, 100), st.sampled_from([24, 60, 88])),
    st.integers(-12, 4),
    ratio=st.floats(0.25, 0.6),
    composite=st.sampled_from([0, 0.05]),
    application=st.sampled_from(AIR[:4]),
    method=st.sampled_from(["speed", "time"]),
)


@given(trains, st.floats(15, 70))
@pytest.mark.filterwarnings("error")
def test_distance_grows_with_speed_and_descent(own, speed):
    def distance_m(of, from_kmh):
        return found.distance_m if isinstance(found := stop(of, from_kmh), Stop) else float("inf")

    steeper = replace(own, ground=Ground.even(own.ground.grades[0] - 1))
    assert distance_m(own, speed) < min(distance_m(own, speed + 0.5), distance_m(steeper, speed))
    assert distance_m(at_ratio(own, own.brakes.ratio() * 1.05), speed) < distance_m(own, speed)


@pytest.mark.parametrize("method", ["speed", "time"])
@pytest.mark.parametrize("application", AIR)
def test_the_three_problems_invert_one_another(application, method):
    random = np.random.default_rng([AIR.index(application), len(method)])
    ratio, speed, grade = random.uniform(0.35, 0.6), random.uniform(20, 80), random.uniform(-6, 2)
    ground = ahead([(300, grade), (9000, grade + 2)]) if random.random() < 0.5 else grade
    own = braking(freight(60, 80), ground, ratio=ratio, application=application, method=method)
    distance_m = stop(own, speed).distance_m
    assert permitted_speed_kmh(own, distance_m) == approx(speed, abs=1e-3)
    assert needed_ratio(own, speed, distance_m) == approx(ratio, abs=1e-5)


@given(trains)
def test_the_fast_permitted_speeds_agree_with_the_search(own):
    own, speeds = replace(own, application="emergency", method="speed"), np.arange(205.0)
    train = own.brakes.stopping(speeds, own.coasting_kgf_t(speeds))
    [(fast_kmh, _, allowed_m)] = stopping_speeds(train, own.ground.for_kernel(PTR), 1.0, 200.0)
    speed_kmh, distance_m = speed_within_norm(own)
    assert (allowed_m, speed_kmh - fast_kmh) == approx((distance_m, 0.05), abs=0.03)


@pytest.mark.parametrize(("grade", "application"), [(0, "emergency"), (-20, "autostop"), (-14, "step-2")])
def test_a_nomogram_holds_the_distances_of_single_stops(grade, application):
    own = braking(freight(50, 88), grade, application=application)
    found = nomogram(own, 95)
    assert found.speeds_kmh == tuple(range(10, 100, 10))
    for speed, row in zip(found.speeds_kmh, found.distances_m, strict=True):
        stops = (stop(at_ratio(own, ratio), speed) for ratio in found.ratios[::8])
        assert list(row[::8]) == [
            approx(each.distance_m + 0.5, abs=0.5) if isinstance(each, Stop) else None for each in stops
        ]
