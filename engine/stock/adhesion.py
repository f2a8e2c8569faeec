"""The limit that adhesion sets on the force of traction (§2.1.2, §3.1.2)."""

import math

from tyaga.engine.edition import Edition
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.language.messages import _
from tyaga.engine.stock.locomotive import Locomotive, MissingDataError
from tyaga.engine.stock.resistance import Speed
from tyaga.engine.values.curve import Curve


def adhesion_force_kgf(locomotive: Locomotive, speed_kmh: Speed, edition: Edition) -> Speed:
    """1000·ψ·P (formulas 93-95, 113, 114, 117, 123, 131, 132). Without a formula there is no limit."""
    if locomotive.adhesion is None or locomotive.adhesive_mass_t is None:
        return 0 * speed_kmh + math.inf
    psi = edition.adhesion.formulas[locomotive.adhesion]
    return 1000 * locomotive.adhesive_mass_t * (psi.a + psi.b / (psi.c + psi.d * speed_kmh) - psi.e * speed_kmh)


def curve_factor(locomotive: Locomotive, radius_m: float, edition: Edition) -> float:
    """What a tight curve leaves of the adhesion (formulas 99, 116, 134; §5.1.2). The Rules give none for steam."""
    norms = edition.adhesion
    if locomotive.traction == "steam":
        return 1.0
    if locomotive.gauge_mm == 750:
        return float(look_up(norms.curves_750, radius_m)) if radius_m <= norms.curves_750[-1][0] else 1.0
    broad = norms.diesel_curves if locomotive.traction == "diesel" else norms.electric_curves
    k = norms.curves_1067 if locomotive.gauge_mm == 1067 else broad
    return (k.a + k.b * radius_m) / (k.c + k.d * radius_m) if radius_m < k.radius_m else 1.0


def usable_force_kgf(locomotive: Locomotive, force_kgf: float, speed_kmh: float, edition: Edition) -> float:
    """A rated force, or the adhesion limit where the edition puts that clearly lower."""
    limit_kgf = max(adhesion_force_kgf(locomotive, speed_kmh, edition), 1.0)
    return limit_kgf if force_kgf > limit_kgf * (1 + edition.adhesion.tolerance) else force_kgf


def design_force_kgf(locomotive: Locomotive, edition: Edition) -> float:
    speed_kmh, force_kgf = locomotive.design_point
    return usable_force_kgf(locomotive, force_kgf, speed_kmh, edition)


def starting_force_kgf(locomotive: Locomotive, edition: Edition) -> float:
    if locomotive.starting_force_kgf is None:
        raise MissingDataError(_("{series} has no starting_force_kgf", series=locomotive.series))
    return usable_force_kgf(locomotive, locomotive.starting_force_kgf, 0.0, edition)


def usable_curve(locomotive: Locomotive, edition: Edition) -> Curve:
    """The force curve with each of its points held to the adhesion limit."""
    points = tuple(
        (speed_kmh, usable_force_kgf(locomotive, force_kgf, speed_kmh, edition))
        for speed_kmh, force_kgf in locomotive.force_curve.points
    )
    return locomotive.force_curve.model_copy(update={"points": points})
