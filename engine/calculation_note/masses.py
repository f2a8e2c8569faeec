"""The steps of the starting and siding checks, and of the norm that all the checks leave (§1.4.4, §1.4.5)."""

from tyaga.engine.calculation_note import traction
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.straightening import Curves
from tyaga.engine.calculation_note.writing import expressions
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, added, apply
from tyaga.engine.calculation_note.writing.steps import ABOVE, NORM, TRIED, Chapter, Place, Writer, confirm
from tyaga.engine.language import _
from tyaga.engine.mass_norm.figures import MassNorm, StationCheck
from tyaga.engine.simulation.line import Line
from tyaga.engine.stock.consist import wagon_counts
from tyaga.engine.track.profile import Profile, elements_at
from tyaga.engine.train.mass_formulas import needed_siding_m
from tyaga.engine.train.model import Regime
from tyaga.engine.values import rounding

_FORMULA_79 = "§1.4.4, formula 79"


def _starting_resistance(chapter: Chapter, stock: Stock, value: float | None) -> Figure:
    parts = []
    for group in stock.groups:
        norm = getattr(stock.edition.resistance.starting, stock.edition.wagons[group.wagons.wagon].bearings)
        parts.append(group.part(expressions.term(norm.axle_kgf)) / (group.axle_load + norm.offset_t))
    clause = stock.clauses.of("resistance.starting")
    return chapter.step(_("Resistance to starting"), "w_st", added(parts), stock.forces.specific, value, clause)


class _Starts:
    def __init__(self, chapter: Chapter, stock: Stock, line: Line, norm: MassNorm) -> None:
        self.chapter, self.stock, self.line = chapter, stock, line
        self.resistance = _starting_resistance(chapter, stock, norm.starting_resistance_kgf_t)
        self._regimes = line.regimes(0.0)

    def _conditions(self, station: StationCheck) -> tuple[Regime, float, float]:
        """The regime, the grip and the force at a station."""
        at_m = self.line.alignment.position_m(station.position_m)
        regime = next((each for _from_m, to_m, each in self._regimes if to_m > at_m), self.line.train_model.usual)
        grip = self.line.grip(at_m, at_m)
        return regime, grip, self.line.train_model.starting(station.grade_permille, regime, grip)[0]

    def _grade(self, station: StationCheck, actual: Profile, curves: Curves) -> Figure:
        """That of the station's element; on a boundary, of the harder one."""
        alignment, title = self.line.alignment, _("Grade at the station, with curves")
        indices = elements_at(alignment.bounds_m.tolist(), alignment.position_m(station.position_m))
        element = actual.elements[max(indices, key=lambda index: alignment.grades[index])]
        if not element.curve_permille:
            confirm(title, station.grade_permille, element.grade_permille)
            return self.chapter.given(title, "i_st", station.grade_permille, u.PERMILLE)
        grade = self.chapter.given(_("Grade of the element"), "i′_c", element.grade_permille, u.PERMILLE)
        whole = grade + curves.grade(self.chapter, element, expressions.figure("s_c", element.length_m))
        return self.chapter.step(title, "i_st", whole, u.PERMILLE, station.grade_permille, cite("§1.4.7, formula 91"))

    def _mass(self, writer: Writer, station: StationCheck, force: Figure, mass: Figure, grade: Figure) -> Figure:
        forces, title = self.stock.forces, _("Mass that starts from rest")
        formula = forces.pull(force) / forces.weight(self.resistance + grade) - mass
        return writer.step(title, "Q_st", formula, u.TONNES, station.starting_mass_t, cite(_FORMULA_79), key=True)

    def worked(self, station: StationCheck, actual: Profile, curves: Curves) -> Figure:
        chapter, stock = self.chapter, self.stock
        regime, share, force_kgf = self._conditions(station)
        grade, grip = self._grade(station, actual, curves), traction.curve_grip(chapter, stock, share)
        present = stock.present(regime)
        mass = chapter.step(_("Mass of the locomotives"), "P", stock.mass_of(present), u.TONNES)
        force = added([traction.starting_force(chapter, stock, each, grip) for each in stock.head])
        head_t, couplers = stock.mass_of(stock.head), stock.edition.traction.couplers
        margin_kgf = expressions.evaluate(head_t) * min(self.resistance.value + grade.value, 0.0)
        if expressions.evaluate(force) / stock.forces.force.scale > couplers.starting_kgf + margin_kgf:
            bears = traction.coupler_limit(chapter, stock, starting=True)
            force = apply("min", force, bears + stock.forces.drag(head_t, self.resistance + grade))
        if pushes := [
            traction.starting_force(chapter, stock, each, grip) for each in present if each.loco_group.pushing
        ]:
            force += apply("min", added(pushes), traction.compression_limit(chapter, stock))
        whole = chapter.step(
            _("Force at the start"), "F_st", force, stock.forces.force, force_kgf, cite("§1.4.4, §1.4.6")
        )
        return self._mass(chapter, station, whole, mass, grade)

    def tabled(self, stations: tuple[StationCheck, ...]) -> None:
        table = self.chapter.table(_("Starting at each station"), worked=True)
        for station in stations:
            (regime, _grip, force_kgf), row = self._conditions(station), table.row()
            row.label(_("Station"), station.station)
            row.label(_("Its axis"), Place(station.position_m))
            grade = row.given(_("Grade at the station, with curves"), "i_st", station.grade_permille, u.PERMILLE, ABOVE)
            force = row.given(_("Force at the start"), "F_st", force_kgf, self.stock.forces.force, ABOVE)
            mass_t = expressions.evaluate(self.stock.mass_of(self.stock.present(regime)))
            mass = row.given(_("Mass of the locomotives"), "P", mass_t, u.TONNES)
            if station.starting_mass_t is None:
                row.label("Q_st", _("not limited"))
            else:
                self._mass(row, station, force, mass, grade)


def starting(
    stock: Stock, line: Line, actual: Profile, curves: Curves, norm: MassNorm
) -> tuple[Chapter, Figure | None]:
    chapter = Chapter(_("Starting from rest"))
    if norm.starting_force_kgf is None:
        chapter.remark(_("Not checked: a locomotive has no starting force."))
        return chapter, None
    starts = _Starts(chapter, stock, line, norm)
    limiting = [each for each in norm.stations if each.starting_mass_t is not None]
    if not limiting:
        chapter.remark(_("Every station lies on a descent on which any consist starts by itself."))
        return chapter, None
    hardest = min(limiting, key=lambda each: each.starting_mass_t or 0.0)
    chapter.heading(_("The hardest start: {station}"), station=hardest.station)
    mass = starts.worked(hardest, actual, curves)
    confirm(_("Mass that starts from rest"), norm.starting_mass_t, mass.value)
    starts.tabled(norm.stations)
    return chapter, mass


def _siding(writer: Writer, stock: Stock, station: StationCheck) -> tuple[Figure, Figure, Figure]:
    """The length of a siding, the heaviest consist that it holds, and the length that this train needs."""
    consist, margin_m, mass_t = stock.case.consist, stock.edition.mass.siding_margin_m, station.siding_mass_t or 0.0
    siding = writer.given(_("Useful length of the siding"), "l_sid", station.siding_m or 0.0, u.METRES)
    counts, wagons, title = wagon_counts(consist, mass_t), [], _("Wagons that fit")
    clause = stock.clauses.of("mass.siding_margin_m", "§1.4.5, formula 80")
    for group, count in zip(stock.groups, counts, strict=True):
        if len(counts) == 1 and count:
            fit = apply("floor", (siding - stock.head_length - margin_m) / group.length)
            wagons.append(writer.step(title, f"n_{group.number}", fit, u.COUNT, count, clause))
        else:
            wagons.append(writer.given(title, f"n_{group.number}", count, u.COUNT, TRIED))
    pairs = list(zip(stock.groups, wagons, strict=True))
    whole = added(count * group.length for group, count in pairs) + stock.head_length + margin_m
    needed_m = needed_siding_m(expressions.evaluate(stock.head_length), consist, counts, stock.edition)
    needed = writer.step(_("Length that the train needs"), "l_need", whole, u.FINE_METRES, needed_m, clause)
    masses = (count * group.gross / group.share if group.share else count * group.gross for group, count in pairs)
    title, clause = _("Mass that the siding holds"), cite("§1.4.5, formula 81")
    return siding, writer.step(title, "Q_sid", apply("min", *masses), u.TONNES, mass_t, clause, key=True), needed


def sidings(stock: Stock, norm: MassNorm) -> tuple[Chapter, Figure | None]:
    chapter = Chapter(_("Length of the sidings"))
    stations = [each for each in norm.stations if each.siding_mass_t is not None]
    if not stations:
        chapter.remark(_("Not checked: no siding length is given."))
        return chapter, None
    shortest = min(stations, key=lambda each: each.siding_m or 0.0)
    chapter.heading(_("The shortest siding: {station}"), station=shortest.station)
    siding, mass, needed = _siding(chapter, stock, shortest)
    chapter.check(_("The train fits"), needed, siding, cite("§1.4.5"))
    confirm(_("Mass that the siding holds"), norm.siding_mass_t, mass.value)
    if len({each.siding_m for each in stations}) > 1:
        table = chapter.table(_("The siding of each station"), worked=True)
        for station in stations:
            row = table.row()
            row.label(_("Station"), station.station)
            _siding(row, stock, station)
    return chapter, mass


def the_norm(stock: Stock, norm: MassNorm, masses: dict[str, Figure | None]) -> tuple[Chapter, Figure | None]:
    """From the mass that each check allows, by the names of `MassNorm.limited_by`."""
    case, clause = stock.case, cite("§1.1.2")
    chapter = Chapter(_("Norm of mass"), case.derived_force)
    if norm.mass_norm_t is None:
        chapter.remark(_("The checks leave no norm; the reason is given at the head of this part."))
        return chapter, None
    key = "rounding.passenger_mass_t" if case.passenger else "rounding.mass_t"
    step = chapter.given(_("Step of rounding"), "ΔQ", case.mass_step_t, u.TONNES, NORM, stock.clauses.of(key))
    steady, momentum, allowed = masses["steady"], masses["momentum"], list[Term]()
    tried = all(each.loco_group.locomotive.force_kgf for each in stock.engines)
    if tried and case.task.mass_method == "momentum" and norm.limited_by != "steady":
        chapter.remark(_("The task asks for the momentum method, so the mass by formula 76 sets no limit."))
        steady = None
    if steady and norm.limited_by == "steady" and norm.mass_norm_t < rounding.nearest(steady.value, step.value):
        title = _("By the ruling grade, rounded down, as the nearest step is too heavy")
        allowed.append(chapter.step(title, "Q′_r", expressions.down(steady, step), u.TONNES, clause=clause))
    elif steady:
        title = _("By the ruling grade, to the nearest step")
        allowed.append(chapter.step(title, "Q′_r", expressions.nearest(steady, step), u.TONNES, clause=clause))
    if momentum and steady and momentum.value >= rounding.down(steady.value, step.value):
        chapter.remark(_("The mass by trial runs is not below that by formula 76 rounded down, so it sets no limit."))
    elif momentum:
        allowed.append(momentum)
    for name, title, symbol in (
        ("starting", _("By starting, rounded down"), "Q′_st"),
        ("siding", _("By the sidings, rounded down"), "Q′_sid"),
    ):
        if mass := masses[name]:
            allowed.append(chapter.step(title, symbol, expressions.down(mass, step), u.TONNES, clause=clause))
    if norm.heating_mass_t is not None:
        title, clause = _("Mass that the heating allows"), cite("§2.2.1, §6.3.2")
        allowed.append(chapter.given(title, "Q_heat", norm.heating_mass_t, u.TONNES, TRIED, clause))
    if norm.gathering_mass_t is not None:
        title, clause = _("Mass that gathers speed after a start"), cite("§1.4.8, §2.2.3")
        allowed.append(chapter.given(title, "Q_acc", norm.gathering_mass_t, u.TONNES, TRIED, clause))
    least = apply("min", *allowed)
    mass = chapter.step(_("Norm of mass"), "Q_n", least, u.TONNES, norm.mass_norm_t, cite("§1.4.1"), key=True)
    if norm.critical_mass_t is not None:
        chapter.given(_("Critical mass"), "Q_cr", norm.critical_mass_t, u.TONNES, TRIED, cite("§1.4.3"))
    if norm.stop_anywhere_mass_t is not None and len(norm.stations) > 2:
        title = _("Mass that may stop at any station")
        chapter.given(title, "Q_stop", norm.stop_anywhere_mass_t, u.TONNES, TRIED, cite("§1.4.8"))
    return chapter, mass
