"""A consist: groups of like wagons in given shares of its mass (§6.2.9), and how many of them there are."""

from collections.abc import Callable
from typing import Literal

from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Shoes
from tyaga.engine.language.messages import _
from tyaga.engine.values import KeyedValue, Positive, Share, Value, rounding


class WagonGroup(Value):
    wagon: str
    """A key of the edition's `wagons`."""
    gross_t: Positive
    share: Share = 1.0
    length_m: Positive | None = None
    shoes: Shoes = "iron"
    brake_ratio: Positive | None = None
    """ϑ for the group's own kind of shoes."""
    speed_kmh: Positive | None = None
    generator: Literal["none", "service", "air-conditioning"] | None = None
    """What its axle generator feeds. By default a coach of the 1520 mm gauge has one for its own services."""
    electric_heating: bool = False
    """Whether an electric locomotive heats it in winter."""
    brakes: Literal["pneumatic", "electro-pneumatic"] = "pneumatic"


class Consist(KeyedValue):
    consist: str
    groups: tuple[WagonGroup, ...]


NO_CONSIST = Consist(consist="", groups=())
"""What a light engine or a multiple unit hauls."""


def axle_load_t(group: WagonGroup, edition: Edition) -> float:
    """q0: the mass on one axle."""
    return group.gross_t / edition.wagons[group.wagon].axles


def wagon_length_m(group: WagonGroup, edition: Edition) -> float:
    """The group's own length, or that of table 12."""
    length_m = group.length_m or edition.wagons[group.wagon].length_m
    if length_m is None:
        raise ValueError(_('the norms give no length for "{wagon}", so its group needs length_m', wagon=group.wagon))
    return length_m


def wagon_counts(
    consist: Consist, mass_t: float, whole: Callable[[float, float], float] = rounding.up
) -> tuple[int, ...]:
    """Wagons of each group (§1.4.5, formula 81). A part of a wagon takes a whole wagon's length, hence up."""
    return tuple(int(whole(mass_t * group.share / group.gross_t, 1)) for group in consist.groups)


def consist_length_m(consist: Consist, counts: tuple[int, ...], edition: Edition) -> float:
    return sum(count * wagon_length_m(group, edition) for count, group in zip(counts, consist.groups, strict=True))


def axle_count(consist: Consist, counts: tuple[int, ...], edition: Edition) -> int:
    return sum(count * edition.wagons[group.wagon].axles for count, group in zip(counts, consist.groups, strict=True))
