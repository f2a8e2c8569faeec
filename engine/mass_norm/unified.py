"""The unified mass over a route of several sections, and where a pusher gains most (Bobyr et al., §7.6, §7.7)."""

from collections.abc import Sequence
from dataclasses import dataclass

from tyaga.engine.mass_norm.figures import HaulMass, MassNorm


@dataclass(frozen=True)
class RouteHaul:
    section: int
    """Its index in the route."""
    haul: HaulMass
    pusher_gain_t: float
    """What a pusher on this haul alone adds to the unified mass."""


@dataclass(frozen=True)
class Unified:
    mass_t: float | None
    """The lowest of the sections' norms; None if one of them has none."""
    hauls: list[RouteHaul]

    @property
    def best(self) -> RouteHaul | None:
        """The haul where a pusher gains most, the shortest of equals; None if it gains nothing on any one haul."""
        gaining = (each for each in self.hauls if each.pusher_gain_t > 0)
        return max(gaining, key=lambda each: (each.pusher_gain_t, -each.haul.length_km), default=None)


def unified_mass(norms: Sequence[MassNorm]) -> Unified:
    """From the norms of a route's sections, in the order in which the train meets them."""
    masses_t = [norm.mass_norm_t or 0.0 for norm in norms]
    unified_t = min(masses_t)
    hauls = [
        RouteHaul(
            index,
            haul,
            max(min([haul.pushed_norm_t or 0.0, *masses_t[:index], *masses_t[index + 1 :]]) - unified_t, 0.0)
            if unified_t
            else 0.0,
        )
        for index, norm in enumerate(norms)
        for haul in norm.hauls
    ]
    return Unified(unified_t or None, hauls)
