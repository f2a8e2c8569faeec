"""The steps of straightening a profile (§1.4.7)."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import Clauses, cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, apply, figure, summed
from tyaga.engine.calculation_note.writing.steps import ABOVE, NORM, Chapter, Row, Table, Writer
from tyaga.engine.cases.task import Case
from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.language import _
from tyaga.engine.track.profile import Profile, ProfileElement, curve_span_m

CURVE_GRADE = "i″_c"


class Curves:
    """The terms of formulas 87-89 on each row of a section's profile."""

    def __init__(self, case: Case) -> None:
        section, resistance = case.section, case.edition.resistance
        name = "curve" if section.gauge_mm == BROAD_GAUGE_MM else f"curve_{section.gauge_mm}"
        self._norms, self._terms = getattr(resistance, name), defaultdict[int, list[Term]](list)
        canted = any(curve.cant_mm is not None for curve in section.curves)
        usual = "" if name != "curve" else "§1.4.7, formulas 87-89" if canted else "§1.4.7, formulas 87, 88"
        self._clause = Clauses(case.edition).of(f"resistance.{name}", usual)
        for index, each in enumerate(section.elements):
            length_m = each.curve_length_m or (None if each.curve_angle_deg else each.length_m)
            self._add(index, each.curve_radius_m, length_m, each.curve_angle_deg)
        bounds_m = section.bounds_m()
        for curve in section.curves:
            from_m, to_m = curve_span_m(curve)
            index = min(bisect_right(bounds_m, from_m), len(bounds_m) - 1) - 1
            while True:
                share = (min(to_m, bounds_m[index + 1]) - max(from_m, bounds_m[index])) / (to_m - from_m or 1)
                share = share if to_m > from_m else 1.0
                if curve.cant_mm is not None and curve.radius_m:
                    length, radius = figure("s_cur", share * (to_m - from_m)), figure("R", curve.radius_m)
                    self._terms[index].append(resistance.cant.radius_factor_kgf_t * length / radius)
                else:
                    self._add(index, curve.radius_m, share * (curve.length_m or 0), share * (curve.angle_deg or 0))
                index += 1
                if index == len(bounds_m) - 1 or bounds_m[index] >= to_m:
                    break

    def _add(self, index: int, radius_m: float | None, length_m: float | None, angle_deg: float | None) -> None:
        if radius_m and length_m:
            self._terms[index].append(
                self._norms.radius_factor_kgf_t * figure("s_cur", length_m) / figure("R", radius_m)
            )
        elif angle_deg:
            self._terms[index].append(self._norms.angle_factor_kgf_t * figure("α°", angle_deg))

    def grade(self, writer: Writer, element: ProfileElement, length: Figure) -> Figure:
        """The climb that stands for the curves of an element."""
        title = _("Climb that stands for the curves")
        terms = [each for index in range(element.first_source - 1, element.last_source) for each in self._terms[index]]
        if not (terms or element.curve_permille):
            return writer.given(title, CURVE_GRADE, 0.0, u.PERMILLE)
        return writer.step(title, CURVE_GRADE, summed(terms) / length, u.PERMILLE, element.curve_permille, self._clause)


def _rows(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def _runs(case: Case, element: ProfileElement) -> Iterator[tuple[str, float, float]]:
    """The rows, length and grade of each stretch of one grade within an element, as the train meets them."""
    numbers, way = range(element.first_source, element.last_source + 1), 1 if case.direction == "forward" else -1
    for grade, run in groupby(numbers[::way], key=lambda number: case.section.elements[number - 1].grade_permille):
        rows = sorted(run)
        yield _rows(rows[0], rows[-1]), sum(case.section.elements[row - 1].length_m for row in rows), way * grade + 0.0


def _element(row: Row, checks: Table, case: Case, curves: Curves, element: ProfileElement, number: str) -> None:
    runs = list(_runs(case, element))
    row.label(_("Element no."), number)
    row.label(_("Rows of the profile"), _rows(element.first_source, element.last_source))
    length = row.given(_("Length of the element"), "s_c", element.length_m, u.METRES)
    title = _("Grade of the element")
    if len(runs) == 1:
        grade = row.given(title, "i′_c", runs[0][2], u.PERMILLE)
    else:
        rise = summed(figure("i", permille) * figure("s", length_m) for _rows_of, length_m, permille in runs)
        grade = row.step(title, "i′_c", rise / length, u.PERMILLE, element.grade_permille, cite("§1.4.7, formula 86"))
    bends = curves.grade(row, element, length)
    row.step(
        _("Grade with curves"), "i_c", grade + bends, u.PERMILLE, element.total_permille, cite("§1.4.7, formula 91")
    )
    for rows, length_m, permille in runs if len(runs) > 1 else ():
        line = checks.row()
        line.label(_("Element no."), number)
        line.label(_("Rows of the profile"), rows)
        own_length = line.given(_("Length of the rows"), "s", length_m, u.METRES)
        own_grade = line.given(_("Grade of the rows"), "i", permille, u.PERMILLE)
        mean = line.given(title, "i′_c", element.grade_permille, u.PERMILLE, ABOVE)
        departure = own_length * apply("abs", mean - own_grade)
        line.step(_("Departure from it"), "D", departure, u.METRE_PERMILLE, clause=cite("§1.4.7, formula 84"))


def straightening(case: Case, profile: Profile, curves: Curves) -> Chapter:
    """Of the profile that the run uses."""
    straightened = case.task.profile == "straightened"
    chapter = Chapter(_("Straightening of the profile") if straightened else _("The profile with its curves"))
    chapter.remark(
        _(
            "Elements are listed as the train meets them, and a climb is positive. A curve of radius R, length s "
            "in metres or angle α° resists in both directions."
        )
    )
    if any(curve.cant_mm is not None and curve.radius_m for curve in case.section.curves):
        chapter.remark(_("Of a curve with cant, the part that depends on the speed is added in the run (formula 46)."))
    elements = chapter.table(_("Elements of the profile"), spelt=("i′_c", CURVE_GRADE))
    checks = Table(_("Check of each grade that was merged"))
    for number, element in enumerate(profile.elements, 1):
        _element(elements.row(), checks, case, curves, element, str(number))
    if checks.rows:
        chapter.blocks.append(checks)
        clause = Clauses(case.edition).of("straightening")
        limit_m = case.edition.straightening.tolerance_m_permille
        limit = chapter.given(_("Departure allowed"), "D_max", limit_m, u.METRE_PERMILLE, NORM, clause)
        worst = max(checks.column("D"), key=lambda each: each.value)
        chapter.check(_("The greatest departure is allowed"), worst, limit, clause)
    return chapter
