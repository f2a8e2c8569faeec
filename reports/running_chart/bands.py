"""The lower part of a running chart: the profile, what stands along the line, grades, curves, kilometres, stations."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from tyaga.engine.cases.task import Case
from tyaga.engine.language import _, pgettext
from tyaga.engine.simulation.alignment import Alignment
from tyaga.engine.track.profile import Profile, curve_span_m
from tyaga.engine.track.section import Section
from tyaga.engine.values import Array
from tyaga.reports.printing.numbers import exact, rounded
from tyaga.reports.running_chart.curves import panel, scale
from tyaga.reports.running_chart.scene import TEXT_MM, Caption, Key, Label, Scene, Stroke, line

_ROW_MM = 2.6
_POSTS = (100, 50, 10, 5, 1)
"""Every so many kilometres are numbered, once their numbers are far enough apart."""
_POSTS_APART_MM = 9


def _band(scene: Scene, name: str, height_mm: float) -> tuple[float, float]:
    room = scene.add(height_mm)
    scene.captions.append(Caption(name, sum(room) / 2))
    return room


def _uprights(places_km: Sequence[float] | Array, rooms: Sequence[tuple[float, float]]) -> list[Array]:
    return [line((each, each), room) for each in places_km for room in rooms]


def _cells(scene: Scene, places_km: Sequence[float]) -> list[tuple[float, float]]:
    """The room of each of some ordered places, which reaches halfway to its neighbours."""
    return list(pairwise([0.0, *((one + other) / 2 for one, other in pairwise(places_km)), scene.length_km]))


def draw_heights(scene: Scene, alignment: Alignment, profile: Profile) -> None:
    rises_m = np.cumsum([0.0, *(element.length_m * element.grade_permille / 1000 for element in profile.elements)])
    room = panel(scene, 1, 3)
    gauge = scale(scene, room, pgettext("axis", "h, m"), max(np.ptp(rises_m), 10))
    ground = line(alignment.bounds_m / 1000, gauge.down_mm(rises_m - rises_m.min()))
    scene.strokes.append(Stroke("ground", [np.vstack(([0, room[1]], ground, [scene.length_km, room[1]]))]))
    scene.strokes.append(Stroke("rule", [ground]))


Lineside = tuple[str, str, list[tuple[float, float, str]]]
"""A kind of thing and its sign, with where each begins and ends, and its name."""


def lineside(case: Case, alignment: Alignment) -> list[Lineside]:
    section = case.section
    points = (
        (pgettext("chart", "signal"), "○", section.signals),
        (pgettext("chart", "substation"), "□", section.substations),
        (pgettext("chart", "brake test"), "▽", section.brake_tests),
    )
    stretches = (
        (pgettext("chart", "neutral section"), "×", section.neutral_sections),
        (pgettext("chart", "lowered voltage"), "U", section.voltages),
        (pgettext("chart", "pushing"), "▷", case.task.pushers),
    )
    kinds = [
        (
            kind,
            sign,
            [(*alignment.as_met(each.position_m, each.position_m), each.name) for each in alignment.in_force(things)],
        )
        for kind, sign, things in points
    ]
    kinds += [
        (kind, sign, [(*alignment.as_met(each.from_m, each.to_m), "") for each in alignment.in_force(things)])
        for kind, sign, things in stretches
    ]
    return [(kind, sign, sorted(things)) for kind, sign, things in kinds if things]


def draw_lineside(scene: Scene, kinds: list[Lineside]) -> None:
    """Each kind on a row, as a tick or a bar, with names where they have room."""
    for kind, sign, things in kinds:
        top_mm, bottom_mm = _band(scene, sign, _ROW_MM)
        scene.keys.append(Key(f"{sign} {kind}"))
        low, middle, high = bottom_mm - 0.3, (top_mm + bottom_mm) / 2, top_mm + 0.3
        spans = [(from_m / 1000, to_m / 1000) for from_m, to_m, _name in things]
        marks = [
            line((one, one, one, other, other, other), (low, high, middle, middle, high, low)) for one, other in spans
        ]
        scene.strokes.append(Stroke("stretch", marks))
        nexts_km = [*(one for one, _other in spans[1:]), scene.length_km]
        scene.labels += [
            Label(name, from_m / 1000, next_km, top_mm, _ROW_MM, from_m / 1000)
            for (from_m, _to_m, name), next_km in zip(things, nexts_km, strict=True)
            if name
        ]


def draw_grades(scene: Scene, alignment: Alignment, profile: Profile, step_permille: float) -> None:
    """A box for each element, with its slope across it, its grade above and its length below."""
    top_mm, bottom_mm = room = scene.add(9.5)
    scene.captions += [
        Caption(pgettext("chart", "grade, ‰"), top_mm + 3.25),
        Caption(pgettext("chart", "length, m"), top_mm + 7.8),
    ]
    scene.keys.append(Key(_("grades include the resistance of curves")))
    slopes = []
    for element, (from_km, to_km) in zip(profile.elements, pairwise(alignment.bounds_m / 1000), strict=True):
        tilt_mm = float(np.sign(element.grade_permille)) * 3.25
        slopes.append(line((from_km, to_km), (top_mm + 3.25 + tilt_mm, top_mm + 3.25 - tilt_mm)))
        scene.labels += [
            Label(rounded(element.total_permille, step_permille), from_km, to_km, top_mm, 6.5),
            Label(rounded(element.length_m), from_km, to_km, top_mm + 6.5, bottom_mm - top_mm - 6.5),
        ]
    scene.across("fine", top_mm + 6.5)
    scene.strokes += [Stroke("grid", slopes), Stroke("rule", _uprights(alignment.bounds_m / 1000, [room]))]


def _curves(section: Section) -> Iterator[tuple[float, float, float | None, float | None]]:
    """Ends, radius and angle. A curve that is given with its element is put in the middle of it."""
    for element, (from_m, to_m) in zip(section.elements, pairwise(section.bounds_m()), strict=True):
        radius_m, angle_deg = element.curve_radius_m, element.curve_angle_deg
        if radius_m or angle_deg:
            by_angle_m = (radius_m or 0) * np.radians(angle_deg) if angle_deg else element.length_m
            spare_m = max(element.length_m - (element.curve_length_m or by_angle_m), 0) / 2
            yield from_m + spare_m, to_m - spare_m, radius_m, angle_deg
    for curve in section.curves:
        yield *curve_span_m(curve), curve.radius_m, curve.angle_deg


def draw_curves(scene: Scene, alignment: Alignment) -> None:
    top_mm, bottom_mm = _band(scene, pgettext("chart", "curves R, m"), 5.5)
    straight_mm, bent_mm = top_mm + 2.2, top_mm + 0.7
    curves = []
    for from_m, to_m, radius_m, angle_deg in _curves(alignment.section):
        one_m, other_m = alignment.as_met(from_m, to_m)
        curves.append((one_m / 1000, other_m / 1000, rounded(radius_m) if radius_m else f"{exact(angle_deg)}°"))
    scene.across("grid", straight_mm)
    bends = [
        line((one, one, other, other), (straight_mm, bent_mm, bent_mm, straight_mm)) for one, other, _text in curves
    ]
    scene.strokes.append(Stroke("stretch", bends))
    named = sorted(((one + other) / 2, text) for one, other, text in curves)
    for (at_km, text), cell in zip(named, _cells(scene, [each[0] for each in named]), strict=False):
        scene.labels.append(Label(text, *cell, straight_mm + 0.3, bottom_mm - straight_mm - 0.3, at_km))


def _posts(alignment: Alignment) -> list[tuple[float, int]]:
    """Where each kilometre begins, and its number. Where the chainage falls, that is at the far end of its stretch."""
    length_m, chainage = alignment.bounds_m[-1], alignment.section.chainage
    if not chainage:
        return [(alignment.position_m(km * 1000) / 1000, km) for km in range(int(length_m // 1000) + 1)]
    ends_m = [*(each.from_m for each in chainage[1:]), length_m]
    return [
        (alignment.position_m(post_m) / 1000, each.km)
        for each, end_m in zip(chainage, ends_m, strict=True)
        if each.from_m - 1e-3
        <= (post_m := each.from_m + (-each.offset_m if each.rising else each.offset_m))
        <= end_m + 1e-3
    ]


def draw_kilometres(scene: Scene, alignment: Alignment) -> None:
    """With the upright lines of the grid."""
    top_mm, bottom_mm = _band(scene, pgettext("axis", "s, km"), 4.5)
    scene.keys.append(
        Key(_("kilometres by the chainage") if alignment.section.chainage else _("kilometres from the profile's start"))
    )
    posts: dict[int, list[float]] = {every: [] for every in _POSTS}
    for at_km, km in _posts(alignment):
        every = next(each for each in _POSTS if km % each == 0)
        posts[every].append(at_km)
        box = (at_km - every / 2, at_km + every / 2, top_mm + 1.2, bottom_mm - top_mm - 1.2)
        scene.labels.append(Label(str(km), *box, at_km, TEXT_MM, least_scale=_POSTS_APART_MM / every))
    for every, places_km in posts.items():
        scene.strokes += [
            Stroke("fine" if every == 1 else "grid", _uprights(places_km, scene.panels), 3 / every),
            Stroke("rule", _uprights(places_km, [(top_mm, top_mm + (0.7 if every == 1 else 1.2))]), 1.5 / every),
        ]


def draw_stations(scene: Scene, alignment: Alignment) -> None:
    top_mm, bottom_mm = _band(scene, pgettext("chart", "stations"), 15)
    places_km = (alignment.stations_m / 1000).tolist()
    scene.strokes += [
        Stroke("station", _uprights(places_km, scene.panels)),
        Stroke("axis", _uprights(places_km, [(top_mm, top_mm + 1.5)])),
    ]
    scene.labels += [
        Label(station.station, *cell, top_mm + 1.6, bottom_mm - top_mm - 1.6, at_km, TEXT_MM, is_name=True)
        for station, at_km, cell in zip(alignment.stations, places_km, _cells(scene, places_km), strict=True)
    ]
