"""The steps of the ruling grade, and of the mass that is hauled up it (§1.4.2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.consist import consist_length_m, wagon_counts
from tyaga.engine.language import _
from tyaga.engine.line import Line
from tyaga.engine.mass import Rating
from tyaga.engine.momentum import level_mass_t
from tyaga.engine.norm import MassNorm
from tyaga.engine.profile import Profile, curve_span_m
from tyaga.engine.train import Regime
from tyaga.engine.workings import MismatchError, traction
from tyaga.engine.workings import units as u
from tyaga.engine.workings.clauses import cite
from tyaga.engine.workings.lines import TRIED, Chapter, Place, agrees
from tyaga.engine.workings.resistance import Resistances
from tyaga.engine.workings.stock import Stock
from tyaga.engine.workings.straightening import CURVE_GRADE, Curves
from tyaga.engine.workings.terms import Figure, Term, added, apply, figure, summed

_FORMULA_76 = "§1.4.2, formula 76"


@dataclass(frozen=True)
class Spot:
    """Where the design point of a norm was taken: a stretch of the route, or none in particular."""

    regime: Regime
    grip: float = 1.0
    stretch_m: tuple[float, float] | None = None


def _is_rating(norm: MassNorm, rating: Rating) -> bool:
    held = (norm.design_speed_kmh, norm.design_force_kgf, norm.locomotives_t, norm.consist_resistance_kgf_t)
    found = (rating.speed_kmh, rating.force_kgf, rating.mass_t, rating.consist_kgf_t)
    return all(agrees(one or 0.0, other) for one, other in zip(held, found, strict=True))


def ruling_spot(line: Line, norm: MassNorm) -> Spot:
    """A norm keeps where the failing train stood. Its length is the one that gives the stored grade and force."""
    case, route, haulage = line.case, line.route, line.haulage
    if norm.ruling_at_m is None:
        return Spot(haulage.usual)
    at_m, grade = route.position_m(norm.ruling_at_m), norm.ruling_grade_permille or 0.0
    if norm.momentum_mass_t is None:
        from_m = float(route.bounds_m[np.searchsorted(route.bounds_m, at_m - 1e-3) - 1])
        return Spot(haulage.usual, line.grip(from_m + 1e-3, at_m - 1e-3), (from_m, at_m))
    step_t, first = case.mass_step_t, math.nan
    masses_t = (norm.momentum_mass_t + step_t, *np.arange(step_t, level_mass_t(line) + 2 * step_t, step_t).tolist())
    for mass_t in masses_t:
        length_m = haulage.head_m + consist_length_m(case.consist, wagon_counts(case.consist, mass_t), case.edition)
        found = line.mean_grade(at_m - length_m, at_m, norm.design_speed_kmh or 0.0)
        first = found if math.isnan(first) else first
        if agrees(found, grade):
            stretches = line.regimes(length_m)
            regime = next((each for _from_m, to_m, each in stretches if to_m >= at_m), stretches[-1][2])
            grip = line.grip(at_m - length_m + k.U_NOISE, at_m - k.U_NOISE)
            if _is_rating(norm, haulage.rating(regime, grip)):
                return Spot(regime, grip, (max(at_m - length_m, 0.0), at_m))
    raise MismatchError(_("Ruling grade"), grade, first)


def _mean_grade(
    chapter: Chapter,
    line: Line,
    actual: Profile,
    curves: Curves,
    stretch_m: tuple[float, float],
    speed_kmh: float | None,
) -> Term:
    """With a speed, curves with cant resist as they do at it."""
    overlaps_m = np.diff(np.clip(line.route.bounds_m, *stretch_m))
    under = np.flatnonzero(overlaps_m > 1e-5).tolist() or [0]
    canted = speed_kmh is not None and not agrees(
        line.mean_grade(*stretch_m, speed_kmh), line.route.mean_grade(*stretch_m)
    )
    even = not canted and np.ptp(line.route.grades[under]) == 0
    table, parts = chapter.table(_("Rows of the actual profile at that place"), spelt=(CURVE_GRADE,)), []
    for index in under[-1:] if even else under:
        element, row = actual.elements[index], table.row()
        row.label(_("Rows of the profile"), str(element.first_source))
        length = row.given(_("Length of the element"), "s_c", element.length_m, u.METRES)
        grade = row.given(_("Grade of the element"), "i′_c", element.grade_permille, u.PERMILLE)
        whole = grade + curves.grade(row, element, length)
        if even:
            return whole
        part = row.given(_("Length under the train"), "s", overlaps_m[index], u.FINE_METRES, TRIED)
        parts.append((whole, part))
    work = summed(whole * part for whole, part in parts)
    work = work + summed(_cants(chapter, line, stretch_m, speed_kmh or 0.0)) if canted else work
    return work / summed(part for _whole, part in parts)


def _cants(chapter: Chapter, line: Line, stretch_m: tuple[float, float], speed_kmh: float) -> Iterator[Term]:
    """The work against what the cant of each curve under the train leaves unbalanced at design speed."""
    norms, table = line.case.edition.resistance.cant, chapter.table(_("Curves with cant under the train"))
    for curve in line.case.section.curves:
        from_m, to_m = line.route.as_met(*curve_span_m(curve))
        length_m = min(to_m, stretch_m[1]) - max(from_m, stretch_m[0])
        if curve.cant_mm is None or not curve.radius_m or length_m <= 0:
            continue
        row = table.row()
        length = row.given(_("Length under the train"), "s_cur", length_m, u.FINE_METRES, TRIED)
        radius = row.given(_("Radius of the curve"), "R", curve.radius_m, u.METRES)
        cant = row.given(_("Cant"), "h", curve.cant_mm, u.MILLIMETRES)
        speed = row.given(_("Design speed"), "v", speed_kmh, u.KMH)
        unbalanced = (speed / 3.6) ** 2 / radius - u.G * cant / norms.wheel_spacing_mm
        formula, clause = norms.acceleration_factor_kgf_t * apply("abs", unbalanced), cite("§1.2.7, formulas 46, 50")
        yield row.step(_("What unbalanced cant adds"), "i_cant", formula, u.PERMILLE, clause=clause) * length


def ruling_grade(
    line: Line, actual: Profile, curves: Curves, norm: MassNorm, spot: Spot
) -> tuple[Chapter, Figure | None]:
    title, held = _("Ruling grade"), norm.ruling_grade_permille
    chapter = Chapter(title, line.case.derived_force if spot.stretch_m else ())
    if held is None:
        chapter.remark(_("No climb of the section limits the mass, so there is no ruling grade."))
        return chapter, None
    if spot.stretch_m is None or norm.ruling_at_m is None:
        chapter.remark(_("The task names the ruling grade."))
        return chapter, chapter.given(title, "i_r", held, u.PERMILLE, clause=cite("§1.4.2"))
    if norm.momentum_mass_t is None:
        pattern = _(
            "With no traction curve there are no trial runs, so the steepest element rules. It ends at {place}."
        )
    else:
        pattern = _(
            "Trial runs on the actual profile find where too heavy a train fails: at {place}. The ruling grade is "
            "the mean grade, with curves, over the length of that train behind the place."
        )
    chapter.remark(pattern, place=Place(norm.ruling_at_m))
    speed_kmh = None if norm.momentum_mass_t is None else norm.design_speed_kmh
    formula = _mean_grade(chapter, line, actual, curves, spot.stretch_m, speed_kmh)
    formula = formula if held > 0 else apply("max", formula, 0)
    return chapter, chapter.step(title, "i_r", formula, u.PERMILLE, held, cite("§1.4.2"), key=True)


class DesignPoint:
    """The speed, the resistances and the force of the locomotives on the ruling climb."""

    def __init__(self, chapter: Chapter, stock: Stock, line: Line, norm: MassNorm, spot: Spot) -> None:
        self.stock, self.norm, self.rating = stock, norm, line.haulage.rating(spot.regime, spot.grip)
        self.present = stock.present(spot.regime)
        powered = [(each, spot.regime.voltages[each.number - 1] or 1.0) for each in self.present]
        speed = traction.design_speed(chapter, stock, powered, norm.design_speed_kmh or 0.0)
        resistances = Resistances(chapter, stock, speed, spot.regime.track)
        self.own = resistances.locomotives(self.present, powered=True, value=norm.locomotive_resistance_kgf_t)
        self.consist = resistances.consist(norm.consist_resistance_kgf_t)
        mass = stock.mass_of(self.present)
        self.mass = chapter.step(_("Mass of the locomotives"), "P", mass, u.TONNES, norm.locomotives_t)
        grip = traction.curve_grip(chapter, stock, spot.grip)
        exact = figure("v", self.rating.speed_kmh) if speed.value != self.rating.speed_kmh else speed
        forces = {
            each.number: traction.design_force(chapter, stock, each, share, exact, grip) for each, share in powered
        }
        whole, unit = added(forces[each.number] for each in stock.head), stock.forces.force
        self.pushers = [each for each in self.present if each.hauler.pushing]
        self.push: Figure | None = None
        if self.pushers:
            most = traction.compression_limit(chapter, stock) + stock.forces.drag(stock.mass_of(self.pushers), self.own)
            push = apply("min", added(forces[each.number] for each in self.pushers), most)
            self.push = chapter.step(_("Force of the pushers"), "F_push", push, unit, clause=cite("§1.4.6"))
            whole += self.push
        self.force = chapter.step(_("Design force"), "F_d", whole, unit, norm.design_force_kgf, cite("§1.4.2"))

    def steady_mass(self, chapter: Chapter, grade: Figure) -> Figure:
        """Formula 76, and formula 83 where the couplers may limit the force."""
        stock, forces, held = self.stock, self.stock.forces, self.norm.steady_mass_t
        title, drag = _("Mass hauled at design speed"), forces.weight(self.consist + grade)
        formula = (forces.pull(self.force) - (self.own + grade) * forces.weight(self.mass)) / drag
        if len(self.present) > 1 or self.present[0].count or self.rating.force_kgf > self.rating.pull_kgf:
            by_force = chapter.step(_("Mass by the force"), "Q_F", formula, u.TONNES, clause=cite(_FORMULA_76))
            bears: Term = traction.coupler_limit(chapter, stock, starting=False)
            bears = forces.pull(bears + self.push if self.push else bears)
            if self.pushers:
                bears -= (self.own + grade) * forces.weight(stock.mass_of(self.pushers))
            clause = cite("§1.4.6, formula 83")
            by_couplers = chapter.step(_("Mass by the couplers"), "Q_cpl", bears / drag, u.TONNES, clause=clause)
            formula = apply("min", by_force, by_couplers)
        formula = formula if held else apply("max", formula, 0)
        return chapter.step(title, "Q_r", formula, u.TONNES, held, cite(_FORMULA_76), key=True)
