"""Fitting a chart's labels into their boxes on paper."""

from dataclasses import dataclass

from tyaga.reports.printing.fonts import text_width
from tyaga.reports.running_chart.scene import SMALL_MM, Label

LEADING = 1.15
_CLEAR_MM = 0.3
_WIDEST_NAME_MM = 45


@dataclass(frozen=True)
class Lettering:
    lines: list[str]
    size_mm: float
    bold: bool
    upright: bool

    @property
    def length_mm(self) -> float:
        return max(text_width(each, self.size_mm, bold=self.bold) for each in self.lines)

    @property
    def depth_mm(self) -> float:
        return self.size_mm * (1 + LEADING * (len(self.lines) - 1))

    @property
    def width_mm(self) -> float:
        return self.depth_mm if self.upright else self.length_mm


def _wrapped(text: str, length_mm: float, size_mm: float, bold: bool, *, in_words: bool) -> list[str] | None:
    """Broken at spaces and hyphens. A word that is too long is broken too if `in_words`, and else gives None."""
    lines = []
    while text:
        fitting, used_mm = 0, 0.0
        while fitting < len(text) and (used_mm := used_mm + text_width(text[fitting], size_mm, bold=bold)) <= length_mm:
            fitting += 1
        if fitting < len(text) and not (in_words and fitting):
            fitting = max(text.rfind(" ", 0, fitting + 1), text.rfind("-", 0, fitting) + 1)
        if fitting <= 0:
            return None
        lines.append(text[:fitting].strip())
        text = text[fitting:].strip()
    return lines


def _name(text: str, width_mm: float, height_mm: float, size_mm: float) -> Lettering | None:
    """Whole if it can be, across or upright. Else its middle is left out, as names often differ at the end alone."""

    def attempt(text: str, size_mm: float, upright: bool, in_words: bool = False) -> Lettering | None:
        length_mm, depth_mm = (height_mm, width_mm) if upright else (min(width_mm, _WIDEST_NAME_MM), height_mm)
        bold = size_mm > SMALL_MM
        lines = _wrapped(text, length_mm, size_mm, bold, in_words=in_words)
        lettering = Lettering(lines, size_mm, bold, upright) if lines else None
        return lettering if lettering and lettering.depth_mm <= depth_mm else None

    for size, upright in ((size_mm, False), (SMALL_MM, False), (size_mm, True), (SMALL_MM, True)):
        if whole := attempt(text, size, upright):
            return whole
    room = int(min(width_mm, _WIDEST_NAME_MM) * height_mm / SMALL_MM**2 * 2)
    for kept in range(min(len(text), room), 2, -1):
        short = text if kept == len(text) else f"{text[: kept - kept // 2]}…{text[-(kept // 2) :]}"
        if shortened := attempt(short, SMALL_MM, width_mm < height_mm, in_words=True):
            return shortened
    return None


def clearance_mm(label: Label) -> float:
    """More where no line parts a number from the next."""
    return _CLEAR_MM if label.at_km is None or label.is_name else 3 * _CLEAR_MM


def fitted(label: Label, width_mm: float) -> Lettering | None:
    width_mm, height_mm = width_mm - clearance_mm(label), label.height_mm - _CLEAR_MM
    if label.is_name:
        return _name(" ".join(label.text.split()), width_mm, height_mm, label.size_mm)
    length_mm = text_width(label.text, label.size_mm)
    if length_mm <= width_mm:
        return Lettering([label.text], label.size_mm, bold=False, upright=False)
    if label.at_km is None and length_mm <= height_mm and 0.8 * label.size_mm <= width_mm:
        return Lettering([label.text], label.size_mm, bold=False, upright=True)
    return None
