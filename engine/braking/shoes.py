"""Friction and force of brake shoes (§1.3.2, §1.3.3)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import ActualFriction, ShoeKind
from tyaga.engine.stock.resistance import Speed

Friction = ShoeKind | Literal["narrow"]


def friction(shoes: ShoeKind, speed_kmh: Speed, edition: Edition) -> Speed:
    """The design coefficient of friction (formulas 59, 60)."""
    norms = getattr(edition.brakes.shoes, shoes)
    offset_kmh = norms.friction_offset_kmh
    value: Speed = norms.friction_factor * (speed_kmh + offset_kmh) / (norms.friction_slope * speed_kmh + offset_kmh)
    return value


def _force_term(law: ActualFriction, shoe_tf: float) -> float:
    return (law.a * shoe_tf + law.c) / (law.b * shoe_tf + law.c)


def actual_friction(shoes: Friction, shoe_tf: float, speed_kmh: Speed, edition: Edition) -> Speed:
    """The coefficient of friction under an actual force on one shoe (formulas 56-58, 152)."""
    law = edition.brakes.narrow.friction if shoes == "narrow" else getattr(edition.brakes.shoes, shoes).actual
    return law.factor * _force_term(law, shoe_tf) * (law.d * speed_kmh + law.f) / (law.e * speed_kmh + law.f)


def design_force_tf(shoes: ShoeKind, shoe_tf: float, edition: Edition) -> float:
    """The design force that stands for an actual force on one shoe (formulas 61-63)."""
    norms = getattr(edition.brakes.shoes, shoes)
    return float(norms.design_factor * shoe_tf * _force_term(norms.actual, shoe_tf))


@dataclass(frozen=True)
class ShoeRatio:
    """The part of a train's brake ratio ϑ (formula 64) that one kind of shoes gives.

    The force and its friction travel together, so a cast-iron equivalent never meets composite friction.
    """

    ratio: float
    shoes: Friction = "iron"
    shoe_tf: float | None = None
    """The actual force on one shoe, if the ratio is one of actual forces; narrow gauge has no other."""
    empty: bool = False
    """Whether these brakes are in the empty mode, whose steps are stronger (table 6)."""
    gains: tuple[tuple[float, float], ...] = ()
    """Factors on the ratio, each while the speed is above its own."""

    def times(self, factor: float) -> "ShoeRatio":
        return ShoeRatio(self.ratio * factor, self.shoes, self.shoe_tf, self.empty, self.gains)

    def force_kgf_t(self, speed_kmh: Speed, edition: Edition) -> Speed:
        """1000·ϑ·φ (formula 55)."""
        if self.shoe_tf is None and self.shoes != "narrow":
            coefficient = friction(self.shoes, speed_kmh, edition)
        else:
            coefficient = actual_friction(self.shoes, self.shoe_tf or 0.0, speed_kmh, edition)
        gain: Any = 1.0
        for over_kmh, factor in self.gains:
            gain = np.where(speed_kmh > over_kmh, factor, gain)
        force: Speed = 1000 * self.ratio * gain * coefficient
        return force


def total_force_kgf_t(parts: Iterable[ShoeRatio], speed_kmh: Speed, edition: Edition) -> Speed:
    total = 0.0 * speed_kmh
    for part in parts:
        total = total + part.force_kgf_t(speed_kmh, edition)
    return total
