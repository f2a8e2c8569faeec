"""Rounding by §1.1.2, for display and for norms only."""

import math

# Absorbs binary noise, so that 4849.9999999999 t is not cut to 4800 t.
_NOISE = 1e-9


def nearest(value: float, step: float) -> float:
    """The nearest multiple of step; a half goes away from zero, as on paper."""
    steps = math.floor(abs(value) / step + 0.5 + _NOISE)
    return round(steps * step if value >= 0 else -steps * step, 9) + 0.0


def down(value: float, step: float) -> float:
    """The largest multiple of step not above value."""
    return round(math.floor(value / step + _NOISE) * step, 9) + 0.0


def up(value: float, step: float) -> float:
    """The smallest multiple of step not below value."""
    return round(math.ceil(value / step - _NOISE) * step, 9) + 0.0
