"""The steps from the hardest climbs to the ruling grade (§1.4.2, §1.4.3)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.straightening import CURVE_GRADE, Curves
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, apply, figure, summed
from tyaga.engine.calculation_note.writing.steps import ABOVE, NORM, TRIED, Chapter, Place, agrees, confirm
from tyaga.engine.language import _
from tyaga.engine.mass_norm.admission import Admission
from tyaga.engine.mass_norm.climbs import Found, Spot
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.mass_norm.search import ruling_place, steepest_spot
from tyaga.engine.simulation.line import Line
from tyaga.engine.track.profile import Profile, curve_span_m


@dataclass(frozen=True)
class Ruling:
    """How the ruling grade of a norm came about."""

    spot: Spot
    found: Found | None = None
    """None with no trial runs."""
    reserve: float = 0.0


def ruling_of(line: Line, norm: MassNorm, admission: Admission | None) -> Ruling:
    named = line.case.task.ruling_grade_permille is not None
    if admission is None:
        return Ruling(Spot(line.train_model.usual) if named else steepest_spot(line))
    found = admission.climbs.hardest(line.stops, admission.reserve)
    spot, grade = ruling_place(admission, found)
    if norm.ruling_grade_permille == 0 and norm.ruling_at_m is None and grade != 0:
        return Ruling(Spot(admission.climbs.level_regime), found, admission.reserve)
    confirm(_("Ruling grade"), norm.ruling_grade_permille, grade)
    return Ruling(spot, found, admission.reserve)


def _mean_grade(
    chapter: Chapter,
    line: Line,
    actual: Profile,
    curves: Curves,
    stretch_m: tuple[float, float],
    speed_kmh: float | None,
) -> Term:
    """With a speed, curves with cant resist as they do at it."""
    overlaps_m = np.diff(np.clip(line.alignment.bounds_m, *stretch_m))
    under = np.flatnonzero(overlaps_m > 1e-5).tolist() or [0]
    canted = speed_kmh is not None and not agrees(
        line.mean_grade(*stretch_m, speed_kmh), line.alignment.mean_grade(*stretch_m)
    )
    even = not canted and np.ptp(line.alignment.grades[under]) == 0
    table, parts = chapter.table(_("Rows of the actual profile at that place"), spelt=(CURVE_GRADE,)), []
    for index in under[-1:] if even else under:
        element, row = actual.elements[index], table.row()
        row.label(_("Rows of the profile"), str(element.first_source))
        length = row.given(_("Length of the element"), "s_c", element.length_m, u.METRES)
        grade = row.given(_("Grade of the element"), "i′_c", element.grade_permille, u.PERMILLE)
        whole = grade + curves.grade(row, element, length)
        if even:
            return whole
        part = row.given(_("Length that counts"), "s", overlaps_m[index], u.FINE_METRES, TRIED)
        parts.append((whole, part))
    work = summed(whole * part for whole, part in parts)
    work = work + summed(_cants(chapter, line, stretch_m, speed_kmh or 0.0)) if canted else work
    return work / summed(part for _whole, part in parts)


def _cants(chapter: Chapter, line: Line, stretch_m: tuple[float, float], speed_kmh: float) -> Iterator[Term]:
    """The work against what the cant of each curve of the stretch leaves unbalanced at design speed."""
    norms, table = line.case.edition.resistance.cant, chapter.table(_("Curves with cant at that place"))
    for curve in line.case.section.curves:
        from_m, to_m = line.alignment.as_met(*curve_span_m(curve))
        length_m = min(to_m, stretch_m[1]) - max(from_m, stretch_m[0])
        if curve.cant_mm is None or not curve.radius_m or length_m <= 0:
            continue
        row = table.row()
        length = row.given(_("Length that counts"), "s_cur", length_m, u.FINE_METRES, TRIED)
        radius = row.given(_("Radius of the curve"), "R", curve.radius_m, u.METRES)
        cant = row.given(_("Cant"), "h", curve.cant_mm, u.MILLIMETRES)
        speed = row.given(_("Design speed"), "v", speed_kmh, u.KMH)
        unbalanced = (speed / 3.6) ** 2 / radius - u.G * cant / norms.wheel_spacing_mm
        formula, clause = norms.acceleration_factor_kgf_t * apply("abs", unbalanced), cite("§1.2.7, formulas 46, 50")
        yield row.step(_("What unbalanced cant adds"), "i_cant", formula, u.PERMILLE, clause=clause) * length


def _hardest(chapter: Chapter, stock: Stock, ruling: Ruling, found: Found) -> None:
    clause = stock.clauses.of("mass.momentum_reserve")
    reserve = chapter.given(_("Reserve of the mass by momentum"), "r", ruling.reserve, u.FACTOR, NORM, clause)
    chapter.remark(
        _(
            "Each climb has a mass by formula 76, and one by momentum from trial runs on the actual profile. An "
            "element shorter than {length} m counts with no more than the mean grade over that length."
        ),
        length=figure("", stock.edition.mass.gathering.dip_m),
    )
    table = chapter.table(_("The hardest climbs"), spelt=("Q_cl",))
    for climb in found.climbs:
        if climb.momentum_mass_t is not None:
            row = table.row()
            row.label(_("Ends at"), Place(climb.at_m))
            row.given(_("Grade with curves"), "i_c", round(climb.grade_permille, 2), u.PERMILLE, TRIED)
            steady = row.given(_("Mass hauled at design speed"), "Q_bal", climb.steady_mass_t, u.TONNES, ABOVE)
            momentum = row.given(_("Mass by momentum"), "Q_kin", climb.momentum_mass_t, u.TONNES, ABOVE)
            formula = apply("max", steady, momentum / (1 + reserve))
            row.step(_("Mass that the climb allows"), "Q_cl", formula, u.TONNES, climb.allowed_t, cite("§1.4.3"))


def ruling_grade(
    stock: Stock, line: Line, actual: Profile, curves: Curves, norm: MassNorm, ruling: Ruling
) -> tuple[Chapter, Figure | None]:
    title, held, clause = _("Ruling grade"), norm.ruling_grade_permille, cite("§1.4.2")
    chapter = Chapter(title, () if norm.ruling_at_m is None else line.case.derived_force)
    if held is None:
        chapter.remark(_("No climb of the section limits the mass, so there is no ruling grade."))
        return chapter, None
    if norm.ruling_at_m is None and held == line.case.task.ruling_grade_permille:
        chapter.remark(_("The task names the ruling grade."))
        return chapter, chapter.given(title, "i_r", held, u.PERMILLE, clause=clause)
    if norm.ruling_at_m is None:
        chapter.remark(_("No climb of the section limits the mass, so it is held to that of level track."))
        return chapter, chapter.given(title, "i_r", held, u.PERMILLE, TRIED, clause)
    if ruling.found:
        _hardest(chapter, stock, ruling, ruling.found)
    if ruling.spot.stretch_m is None:
        pattern = _(
            "The climb up to {place} allows least, and momentum takes the train over it. The ruling grade is the "
            "one on which formula 76 gives the mass that it allows."
        )
        chapter.remark(pattern, place=Place(norm.ruling_at_m))
        return chapter, chapter.given(title, "i_r", held, u.PERMILLE, TRIED, cite("§1.4.3"), key=True)
    if ruling.found:
        pattern = _("The climb up to {place} allows least, so its grade with curves is the ruling one.")
    else:
        pattern = _(
            "With no traction curve there are no trial runs, so the steepest element rules. It ends at {place}."
        )
    chapter.remark(pattern, place=Place(norm.ruling_at_m))
    speed_kmh = norm.design_speed_kmh if ruling.found else None
    formula = _mean_grade(chapter, line, actual, curves, ruling.spot.stretch_m, speed_kmh)
    formula = formula if held > 0 else apply("max", formula, 0)
    return chapter, chapter.step(title, "i_r", formula, u.PERMILLE, held, clause, key=True)
