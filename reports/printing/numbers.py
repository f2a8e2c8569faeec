"""Numbers as a sheet prints them in its language."""

import math
from decimal import Decimal

from babel.numbers import format_decimal

from tyaga.engine.language import _
from tyaga.engine.values import NEWTONS_PER_KGF
from tyaga.engine.values.rounding import nearest
from tyaga.reports.printing.look import look

NOTHING = "—"


def _localized(value: float, pattern: str) -> str:
    # Four digits stand together; longer numbers are grouped.
    return format_decimal(value, pattern, locale=look().lang, group_separator=abs(value) >= 10_000).replace("-", "−")


def rounded(value: float | None, step: float = 1) -> str:
    """To a step of §1.1.2, with as many decimals as the step has."""
    if value is None:
        return NOTHING
    decimals = max(-int(Decimal(repr(float(step))).normalize().as_tuple().exponent), 0)
    return _localized(nearest(value, step), "#,##0" + ("." + "0" * decimals if decimals else ""))


def exact(value: float | None) -> str:
    """An input, with the decimals that it has, up to four."""
    return NOTHING if value is None else _localized(value, "#,##0.####")


def in_force_unit(kgf: float) -> float:
    """A force, or anything proportional to one, in the document's unit: kgf become kN."""
    return kgf if look().forces == "kgf" else kgf * NEWTONS_PER_KGF / 1000


def force(kgf: float | None, step_kgf: float = 1) -> str:
    """In kN, to about the same precision."""
    if kgf is None or look().forces == "kgf":
        return rounded(kgf, step_kgf)
    return rounded(in_force_unit(kgf), 10.0 ** math.floor(math.log10(step_kgf / 100)))


def force_unit() -> str:
    return _("kgf") if look().forces == "kgf" else _("kN")


def specific_force_unit() -> str:
    """A kgf per tonne is a newton per kilonewton of weight, so the figure is the same in both."""
    return _("kgf/t") if look().forces == "kgf" else _("N/kN")


def signed(value: float | None, step: float = 1) -> str:
    return ("+" if value is not None and nearest(value, step) > 0 else "") + rounded(value, step)
