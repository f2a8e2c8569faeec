"""The upper part of a running chart: speed and time, the driving modes, current and overheating."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from tyaga.engine import kernel
from tyaga.engine.language import _, pgettext
from tyaga.engine.values import Array
from tyaga.models.schema.records import Result
from tyaga.reports.printing.numbers import exact
from tyaga.reports.running_chart.scene import Caption, Gauge, Key, Label, Scene, Stroke, line, thinned

DIVISION_MM = 10
_ROUND_STEPS = (1, 2, 2.5, 4, 5, 10)
"""Per division: those that a millimetre ruler reads easily (§1.1.4 б)."""
_TOOTH_MIN = 10
"""The time curve drops to zero so often, as on a chart drawn by hand, and so keeps its scale on any section."""


def panel(scene: Scene, divisions: int, gap_mm: float) -> tuple[float, float]:
    top_mm, bottom_mm = scene.add(divisions * DIVISION_MM, grid=True, gap_mm=gap_mm)
    scene.across("grid", *np.arange(top_mm + DIVISION_MM, bottom_mm, DIVISION_MM))
    scene.across("fine", *np.arange(top_mm + DIVISION_MM / 2, bottom_mm, DIVISION_MM))
    return top_mm, bottom_mm


def scale(scene: Scene, room: tuple[float, float], name: str, peak: float, *, right: bool = False) -> Gauge:
    """From zero, in round divisions that the left and right scales of a panel share."""
    divisions = round((room[1] - room[0]) / DIVISION_MM)
    least = max(peak, 1.0) / divisions
    power = 10 ** math.floor(math.log10(least))
    step = next(each * power for each in _ROUND_STEPS if each * power >= least)
    scene.captions += [
        Caption(exact(step * each), room[1] - each * DIVISION_MM, right) for each in range(divisions + 1)
    ]
    scene.captions.append(Caption(name, sum(room) / 2, right, upright=True))
    return Gauge(name, room[1], step / DIVISION_MM)


def _curve(scene: Scene, pen: str, key: str, gauge: Gauge, along_km: Array, values: Array) -> None:
    scene.strokes.append(Stroke(pen, [thinned(line(along_km, gauge.down_mm(values)))], gauge=gauge))
    scene.keys.append(Key(key, pen))


def _level(scene: Scene, pen: str, key: str, gauge: Gauge, value: float) -> None:
    scene.across(pen, float(gauge.down_mm(value)))
    scene.keys.append(Key(key, pen))


def _starred(text: str, derived: object) -> str:
    return f"{text}*" if derived else text


def _spells(values: Array) -> list[tuple[int, int]]:
    """The first and last point of each run of one value. A point's value is that of the step that ends at it."""
    return list(pairwise([0, *(np.flatnonzero(np.diff(values[1:])) + 1).tolist(), len(values) - 1]))


def _time(scene: Scene, room: tuple[float, float], along_km: Array, times_min: Array) -> None:
    gauge = scale(scene, room, pgettext("axis", "t, min"), _TOOTH_MIN, right=True)
    teeth = []
    for start_min in range(0, math.ceil(times_min[-1]), _TOOTH_MIN):
        end_min = min(start_min + _TOOTH_MIN, times_min[-1])
        own_min = np.array([start_min, *times_min[(times_min > start_min) & (times_min < end_min)], end_min])
        teeth.append(thinned(line(np.interp(own_min, times_min, along_km), gauge.down_mm(own_min - start_min))))
    ends_km = [0.0, *(tooth[-1, 0] for tooth in teeth)]
    top_mm = float(gauge.down_mm(_TOOTH_MIN)) - 3
    edges_km = [0.0, *((one + other) / 2 for one, other in pairwise(ends_km[1:-1])), scene.length_km]
    scene.labels += [
        Label(f"{number * _TOOTH_MIN}′", edges_km[number - 1], edges_km[number], top_mm, 3, ends_km[number])
        for number in range(1, len(teeth))
    ]
    scene.strokes.append(Stroke("time", teeth, gauge=Gauge(gauge.name, gauge.zero_mm, gauge.per_mm, _TOOTH_MIN)))
    scene.keys.append(Key(_("time t, anew every {minutes} min", minutes=_TOOTH_MIN), "time"))


def draw_motion(scene: Scene, result: Result, trace: Any, along_km: Array) -> None:
    room, design_kmh = panel(scene, 6, 2), result.case.locomotive.design_speed_kmh
    peak_kmh = max(trace["limit_kmh"].max(), trace["speed_kmh"].max(), design_kmh or 0)
    gauge = scale(scene, room, pgettext("axis", "v, km/h"), peak_kmh)
    speed = _starred(pgettext("chart", "speed v"), result.case.derived_force)
    _curve(scene, "speed", speed, gauge, along_km, trace["speed_kmh"])
    spells = np.array(_spells(trace["limit_kmh"]))
    limits = line(along_km[spells.ravel()], gauge.down_mm(trace["limit_kmh"][spells[:, 1]].repeat(2)))
    permitted = pgettext("chart", "permitted speed")
    scene.strokes.append(Stroke("limit", [limits], gauge=Gauge(permitted, gauge.zero_mm, gauge.per_mm)))
    scene.keys.append(Key(permitted, "limit"))
    if design_kmh:
        _level(scene, "design", pgettext("chart", "design speed"), gauge, design_kmh)
    _time(scene, room, along_km, trace["time_min"])


def mode_keys() -> dict[int, Key]:
    return {
        kernel.FULL_POWER: Key(pgettext("chart", "full power"), "pulling", (0, 1)),
        kernel.PART_POWER: Key(pgettext("chart", "part power"), "pulling", (0, 0.45)),
        kernel.COASTING: Key(pgettext("chart", "coasting"), None, (0, 1)),
        kernel.REGULATING: Key(pgettext("chart", "regulating braking"), "braking", (0.55, 1)),
        kernel.BRAKING: Key(pgettext("chart", "braking"), "braking", (0, 1)),
    }


def draw_modes(scene: Scene, trace: Any, along_km: Array) -> None:
    top_mm, bottom_mm = scene.add(3, gap_mm=1.5)
    scene.captions.append(Caption(pgettext("chart", "mode"), (top_mm + bottom_mm) / 2))
    spells = _spells(trace["mode"])
    for mode, key in mode_keys().items():
        scene.keys.append(key)
        if key.pen and key.shares:
            upper, lower = (top_mm + share * (bottom_mm - top_mm) for share in key.shares)
            own = [(along_km[first], along_km[last]) for first, last in spells if trace["mode"][last] == mode]
            boxes = [line((one, one, other, other), (lower, upper, upper, lower)) for one, other in own]
            scene.strokes.append(Stroke(key.pen, boxes))


def draw_load(scene: Scene, result: Result, trace: Any, along_km: Array) -> None:
    """Only what is known: a locomotive with no curve of current gets no panel, rather than a line at zero."""
    if result.case.locomotive.motor_current_a is None:
        scene.keys.append(Key(_("current and overheating are not shown: there is no curve of the current")))
        return
    room, limit_c = panel(scene, 4, 2.5), result.heating.limit_c
    doubtful = result.heating.derived or result.case.locomotive.derived("motor_current_a")
    gauge = scale(scene, room, pgettext("axis", "I, A"), trace["current_a"].max())
    _curve(
        scene, "current", _starred(pgettext("chart", "motor current I"), doubtful), gauge, along_km, trace["current_a"]
    )
    if len(result.case.task.series()) > 1:
        scene.keys.append(Key(_("current and overheating are of the series that is nearest to overheating")))
    if limit_c is not None:
        gauge = scale(scene, room, "τ, °C", max(trace["overheat_c"].max(), limit_c) * 1.02, right=True)
        overheat = _starred(pgettext("chart", "overheating τ"), doubtful)
        _curve(scene, "overheat", overheat, gauge, along_km, trace["overheat_c"])
        _level(scene, "limit", pgettext("chart", "permitted overheating"), gauge, limit_c)
