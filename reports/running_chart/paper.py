"""A running chart on paper: pages of SVG at one round scale, so that a ruler reads it (§1.1.4 б)."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from markupsafe import Markup, escape

from tyaga.engine.language import _
from tyaga.engine.values import Array
from tyaga.reports.printing.fonts import text_width
from tyaga.reports.running_chart.lettering import LEADING, Lettering, clearance_mm, fitted
from tyaga.reports.running_chart.scene import PENS, SMALL_MM, TEXT_MM, Key, Scene, line

PLOT_MM = 240
SCALES = (100, 50, 40, 20, 10, 8, 5, 4)
"""Millimetres to the kilometre."""
_LEFT_MM, _WIDTH_MM = 18, 269
_UNITS = 100
"""To the millimetre, so that every figure in the SVG is whole."""
_NARROWEST_NAME_MM, _OVERHANG_MM = 2.3, 1
_KEY_ROW_MM, _SAMPLE_MM = 2.9, 6


def paper_scale(length_km: float) -> int:
    """The largest that needs no more pages than the smallest."""
    pages = math.ceil(length_km * SCALES[-1] / PLOT_MM)
    return next(scale for scale in SCALES if length_km * scale <= pages * PLOT_MM)


def _units(mm: float) -> int:
    return round(mm * _UNITS)


def _path(pen_name: str, lines: list[Array]) -> str:
    pen = PENS[pen_name]
    steps = "".join(
        "M" + "L".join(f"{x} {y}" for x, y in np.rint(points * _UNITS).astype(int).tolist()) for points in lines
    )
    if not pen.width_mm:
        return f'<path class="{pen_name}" fill="{pen.grey}" d="{steps}"/>'
    dashes = f' stroke-dasharray="{" ".join(str(_units(each)) for each in pen.dashes_mm)}"' if pen.dashes_mm else ""
    paint = f'fill="none" stroke="{pen.grey}" stroke-width="{_units(pen.width_mm)}" stroke-linejoin="round"{dashes}'
    return f'<path class="{pen_name}" {paint} d="{steps}"/>'


def _texts(lettering: Lettering, x_mm: float, y_mm: float) -> Iterator[str]:
    """Centred on a point. The offsets are worked out here, as WeasyPrint makes a group of each anchored text."""
    size_mm, weight = lettering.size_mm, ' font-weight="bold"' if lettering.bold else ""
    for row, text in enumerate(lettering.lines):
        back_mm = text_width(text, size_mm, bold=lettering.bold) / 2
        down_mm = size_mm * (0.86 + LEADING * row) - lettering.depth_mm / 2
        place = (
            f'transform="matrix(0 -1 1 0 {_units(x_mm + down_mm)} {_units(y_mm + back_mm)})"'
            if lettering.upright
            else f'x="{_units(x_mm - back_mm)}" y="{_units(y_mm + down_mm)}"'
        )
        yield f'<text {place} font-size="{_units(size_mm)}"{weight}>{escape(text)}</text>'


def _clipped(points: Array, from_km: float, to_km: float) -> Array | None:
    """The part of a line or a shape that lies on a page."""
    if points[-1, 0] < from_km or points[0, 0] > to_km:
        return None
    if points[0, 0] >= from_km and points[-1, 0] <= to_km:
        return points
    along, down = points.T
    inside = points[(along >= from_km) & (along <= to_km)]
    first = [[from_km, np.interp(from_km, along, down)]] if along[0] < from_km else []
    last = [[to_km, np.interp(to_km, along, down)]] if along[-1] > to_km else []
    return np.array([*first, *inside, *last])


def _strokes(scene: Scene, scale: float, from_km: float, to_km: float) -> Iterator[str]:
    by_pen: dict[str, list[Array]] = defaultdict(list)
    for stroke in scene.strokes:
        for whole in stroke.lines if scale >= stroke.least_scale else ():
            if (points := _clipped(whole, from_km, to_km)) is not None:
                if points is not whole and not PENS[stroke.pen].width_mm:
                    points = np.vstack(([points[0, 0], whole[0, 1]], points, [points[-1, 0], whole[0, 1]]))
                by_pen[stroke.pen].append((points - (from_km, 0)) * (scale, 1))
    for pen, rooms in (("axis", scene.panels), ("rule", scene.bands)):
        by_pen[pen] += [line((x_mm, x_mm), room) for room in rooms for x_mm in (0, (to_km - from_km) * scale)]
    return (_path(pen, by_pen[pen]) for pen in PENS if by_pen[pen])


def _labels(scene: Scene, scale: float, from_km: float, to_km: float) -> Iterator[str]:
    for label in scene.labels:
        left_mm, right_mm = (max(label.from_km, from_km) - from_km) * scale, (min(label.to_km, to_km) - from_km) * scale
        seen = right_mm > left_mm if label.at_km is None else from_km - 1e-9 <= label.at_km <= to_km + 1e-9
        if label.is_name and right_mm - left_mm < _NARROWEST_NAME_MM:
            # A station at the edge of a page has but half of its room, and may lean over the edge.
            left_mm -= _OVERHANG_MM * (label.from_km <= from_km)
            right_mm += _OVERHANG_MM * (label.to_km >= to_km)
        if seen and scale >= label.least_scale and (lettering := fitted(label, right_mm - left_mm)):
            x_mm = (left_mm + right_mm) / 2 if label.at_km is None else (label.at_km - from_km) * scale
            half_mm = (lettering.width_mm + clearance_mm(label)) / 2
            x_mm = min(max(x_mm, left_mm + half_mm), right_mm - half_mm)
            yield from _texts(lettering, x_mm, label.top_mm + label.height_mm / 2)


def _captions(scene: Scene, right_mm: float) -> Iterator[str]:
    for caption in scene.captions:
        lettering = Lettering([caption.text], TEXT_MM, bold=False, upright=caption.upright)
        away_mm = 9 if caption.upright else 1 + lettering.width_mm / 2
        yield from _texts(lettering, right_mm + away_mm if caption.right else -away_mm, caption.middle_mm)


def _sample(key: Key, x_mm: float, y_mm: float) -> Iterator[str]:
    end_mm = x_mm + _SAMPLE_MM
    if key.shares:
        upper, lower = (y_mm - 1 + 2 * share for share in key.shares)
        if key.pen:
            yield _path(key.pen, [line((x_mm, x_mm, end_mm, end_mm), (lower, upper, upper, lower))])
        yield _path(
            "rule", [line((x_mm, x_mm, end_mm, end_mm, x_mm), tuple(y_mm + each for each in (1, -1, -1, 1, 1)))]
        )
    elif key.pen:
        yield _path(key.pen, [line((x_mm, end_mm), (y_mm, y_mm))])


def _legend(keys: list[Key], top_mm: float) -> tuple[list[str], float]:
    """Its parts, and where it ends. Curves come first, then modes, then remarks."""
    parts: list[str] = []
    x_mm, y_mm = -_LEFT_MM + 1.0, top_mm + _KEY_ROW_MM / 2
    for key in sorted(keys, key=lambda key: (not (key.pen or key.shares), bool(key.shares))):
        lettering = Lettering([key.text], SMALL_MM, bold=False, upright=False)
        lead_mm = _SAMPLE_MM + 1 if key.pen or key.shares else 0
        if x_mm + lead_mm + lettering.width_mm > _WIDTH_MM - _LEFT_MM:
            x_mm, y_mm = -_LEFT_MM + 1, y_mm + _KEY_ROW_MM
        parts += [*_sample(key, x_mm, y_mm), *_texts(lettering, x_mm + lead_mm + lettering.width_mm / 2, y_mm)]
        x_mm += lead_mm + lettering.width_mm + 3.5
    return parts, y_mm + _KEY_ROW_MM / 2


def pages(scene: Scene) -> list[Markup]:
    scale = paper_scale(scene.length_km)
    page_km, charts = PLOT_MM / scale, []
    legend, height_mm = _legend([*scene.keys, Key(_("scale: 1 km is {mm} mm", mm=scale))], scene.height_mm + 1)
    frame = (
        f'<svg class="running" style="width: {_WIDTH_MM}mm; height: {height_mm:.2f}mm" font-family="DejaVu Sans" '
        f'viewBox="{-_units(_LEFT_MM)} 0 {_units(_WIDTH_MM)} {_units(height_mm)}">'
    )
    for page in range(math.ceil(scene.length_km * scale / PLOT_MM)):
        span = scale, page * page_km, min((page + 1) * page_km, scene.length_km)
        parts = (*_strokes(scene, *span), *_labels(scene, *span), *_captions(scene, (span[2] - span[1]) * scale))
        charts.append(Markup("".join((frame, *parts, *legend, "</svg>"))))
    return charts
