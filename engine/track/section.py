"""A section as the user describes it (§6.1.2). Positions are metres from the start of its profile."""

from itertools import accumulate
from typing import Annotated, Literal

from pydantic import Field

from tyaga.engine.edition.stock import BROAD_GAUGE_MM, Gauge, Track
from tyaga.engine.values import KeyedValue, NonNegative, Positive, Value

Direction = Literal["forward", "back"]


class Element(Value):
    """A stretch of one grade. A radius with neither length nor angle curves the whole element."""

    length_m: Positive
    grade_permille: float
    curve_radius_m: Positive | None = None
    curve_length_m: Positive | None = None
    curve_angle_deg: Positive | None = None


class Station(Value):
    station: str
    position_m: NonNegative
    siding_m: Positive | None = None
    entry_m: NonNegative | None = None
    """From the axis to the points on the side of the section's start."""
    exit_m: NonNegative | None = None
    """From the axis to the points on the side of the section's end."""
    main_speed_kmh: Positive | None = None
    side_speed_kmh: Positive | None = None
    dwell_min: NonNegative | None = None
    """How long a train that stops here stands, unless its task says."""


class PlanCurve(Value):
    """A curve placed by position. It has an angle, or a radius and a length."""

    from_m: NonNegative
    length_m: Positive | None = None
    radius_m: Positive | None = None
    angle_deg: Positive | None = None
    cant_mm: NonNegative | None = None
    """With it and a radius, the curve resists by formula 46 instead of 42."""


class Stretch(Value):
    from_m: NonNegative
    to_m: NonNegative
    direction: Direction | None = None
    """None for both."""


class Limit(Stretch):
    speed_kmh: Positive
    variant: str | None = None
    """The one variant in which it holds; None for all."""


class TrackStretch(Stretch):
    track: Track


class Voltage(Stretch):
    voltage_v: Positive


class Point(Value):
    """A brake test, a signal or a substation."""

    position_m: NonNegative
    name: str = ""
    direction: Direction | None = None


class Kilometre(Value):
    """The part of one numbered kilometre that lies on the section, from from_m to where the next part begins."""

    from_m: NonNegative
    km: int
    offset_m: NonNegative
    """How far into the kilometre from_m is. A long kilometre goes past 1000."""
    rising: bool = True
    """Whether the chainage grows along the profile."""


class Section(KeyedValue):
    section: str
    speed_kmh: Positive
    name: str = ""
    track: Track = "jointed"
    siding_m: Positive | None = None
    summer_air_c: float | None = None
    winter_air_c: float | None = None
    max_air_c: float | None = None
    gauge_mm: Gauge = BROAD_GAUGE_MM
    power: Literal["dc", "ac", "none"] | None = None
    """The system of its contact line. None if it is not given, and any locomotive may run."""
    regeneration: bool = False
    """Whether the contact line takes energy back."""
    wind_m_s: NonNegative | None = None
    pressure_hpa: Positive | None = None
    altitude_m: float | None = None
    """Gives the pressure, if that is not known."""
    winter_adhesion_loss: NonNegative | None = None
    elements: Annotated[tuple[Element, ...], Field(min_length=1)]
    stations: Annotated[tuple[Station, ...], Field(min_length=2)]
    """In the order of their positions."""
    curves: tuple[PlanCurve, ...] = ()
    limits: tuple[Limit, ...] = ()
    tracks: tuple[TrackStretch, ...] = ()
    voltages: tuple[Voltage, ...] = ()
    neutral_sections: tuple[Stretch, ...] = ()
    brake_tests: tuple[Point, ...] = ()
    signals: tuple[Point, ...] = ()
    substations: tuple[Point, ...] = ()
    chainage: tuple[Kilometre, ...] = ()
    """In the order of their positions. It names places, and changes no figure."""

    def variants(self, direction: Direction) -> list[str]:
        """Beside the main one: those with a speed warning for the direction."""
        return list(
            dict.fromkeys(each.variant for each in self.limits if each.variant and each.direction in (None, direction))
        )

    def bounds_m(self) -> list[float]:
        """Where each element begins, and where the last one ends."""
        return [0.0, *accumulate(element.length_m for element in self.elements)]
