"""What a running chart is made of. Along it are kilometres as the train meets them; down it, millimetres of paper."""

from dataclasses import dataclass, field

import numpy as np

from tyaga.engine.values import Array

TEXT_MM = 2.2
SMALL_MM = 1.9
_TOLERANCE_MM = 0.04


@dataclass(frozen=True)
class Pen:
    """Black and greys, for any printer. With no width it fills its lines as shapes."""

    width_mm: float
    grey: str = "#000"
    dashes_mm: tuple[float, ...] = ()


PENS = {
    "ground": Pen(0, "#ddd"),
    "pulling": Pen(0),
    "braking": Pen(0, "#999"),
    "fine": Pen(0.06, "#c4c4c4"),
    "grid": Pen(0.1, "#999"),
    "rule": Pen(0.15),
    "station": Pen(0.2),
    "axis": Pen(0.4),
    "design": Pen(0.2, "#000", (0.3, 0.7)),
    "limit": Pen(0.25, "#000", (2, 0.8)),
    "time": Pen(0.2, "#000", (3, 0.7, 0.4, 0.7)),
    "current": Pen(0.25, "#666"),
    "speed": Pen(0.5),
    "overheat": Pen(0.5),
    "stretch": Pen(0.3),
}
"""In the order in which they are drawn."""


@dataclass(frozen=True)
class Gauge:
    """The scale of a curve: millimetres above its zero line become its unit."""

    name: str
    zero_mm: float
    per_mm: float
    carry: float = 0
    """What each line of the curve goes on from, beyond the one before it."""

    def down_mm(self, values: Array | float) -> Array:
        return np.asarray(self.zero_mm - np.asarray(values, float) / self.per_mm)


@dataclass(frozen=True)
class Stroke:
    pen: str
    lines: list[Array]
    """Each has rows of a kilometre and a millimetre, and never turns back unless it is filled."""
    least_scale: float = 0
    """In millimetres to the kilometre. At a smaller one it is left out."""
    gauge: Gauge | None = None


@dataclass(frozen=True)
class Label:
    """A text in a box, which is left out if it does not fit at the scale."""

    text: str
    from_km: float
    to_km: float
    top_mm: float
    height_mm: float
    at_km: float | None = None
    """The place that it names. By default it is in the middle of what is seen of its box."""
    size_mm: float = SMALL_MM
    is_name: bool = False
    """A name is bold, and is wrapped or shortened to fit."""
    least_scale: float = 0


@dataclass(frozen=True)
class Caption:
    """A text beside the chart, on every page of it."""

    text: str
    middle_mm: float
    right: bool = False
    upright: bool = False


@dataclass(frozen=True)
class Key:
    """An entry of the legend, with a sample of its pen. A shape's sample covers these shares of its band's height."""

    text: str
    pen: str | None = None
    shares: tuple[float, float] | None = None


@dataclass
class Scene:
    length_km: float
    height_mm: float = 0
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    panels: list[tuple[float, float]] = field(default_factory=list)
    """The top and bottom of each part that has a grid."""
    bands: list[tuple[float, float]] = field(default_factory=list)

    def add(self, height_mm: float, *, grid: bool = False, gap_mm: float = 0) -> tuple[float, float]:
        """Make room below what is there, and return its top and bottom."""
        room = self.height_mm + gap_mm, self.height_mm + gap_mm + height_mm
        (self.panels if grid else self.bands).append(room)
        self.height_mm = room[1]
        self.across("axis" if grid else "rule", room[1])
        self.across("rule", room[0])
        return room

    def across(self, pen: str, *downs_mm: float) -> None:
        self.strokes.append(Stroke(pen, [line((0, self.length_km), (each, each)) for each in downs_mm]))


def line(along_km: Array | tuple[float, ...], down_mm: Array | tuple[float, ...]) -> Array:
    return np.array((along_km, down_mm), float).T


def thinned(points: Array) -> Array:
    """Without the points that lie, at any scale, within a hair of the line through the rest."""
    along, down = points.T
    kept = np.zeros(len(points), bool)
    kept[[0, -1]] = True
    upright = np.flatnonzero((np.diff(along) == 0) & (np.diff(down) != 0))
    kept[upright] = kept[upright + 1] = True
    while True:
        starts = np.flatnonzero(kept)
        errors = np.where(kept, 0, np.abs(np.interp(along, along[starts], down[starts]) - down))
        worst = np.repeat(np.maximum.reduceat(errors, starts), np.diff(starts, append=len(points)))
        if not (more := (errors == worst) & (errors > _TOLERANCE_MM)).any():
            return points[kept]
        kept |= more
