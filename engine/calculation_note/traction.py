"""The steps from the ratings of each locomotive to the force of them all (§1.4.6, §2.1.2, §3.1.2, §3.2.5)."""

from dataclasses import replace

from tyaga.engine.calculation_note.stock import Engines, Stock
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, apply, figure, polynomial
from tyaga.engine.calculation_note.writing.steps import INPUT, NORM, READ, Chapter, agrees
from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.language import _
from tyaga.engine.stock import adhesion
from tyaga.engine.track.profile import curves_by_radius
from tyaga.engine.train.locomotive_groups import LocomotiveGroup, compression_limit_kgf, rated_voltage_v


def curve_grip(chapter: Chapter, stock: Stock, grip: float) -> Figure | None:
    """What the tightest curve under the train leaves of the adhesion."""
    if grip >= 1:
        return None
    radius_m, locomotive = next(
        (radius_m, each.loco_group.locomotive)
        for radius_m in curves_by_radius(stock.case.section)
        for each in stock.engines
        if adhesion.curve_factor(each.loco_group.locomotive, radius_m, stock.edition) == grip
    )
    title = _("Share of the adhesion left in the curve")
    radius = chapter.given(_("Radius of the curve"), "R", radius_m, u.METRES)
    if locomotive.gauge_mm == 750:
        return chapter.given(title, "K_cur", grip, u.FACTOR, NORM, stock.clauses.of("adhesion.curves_750"))
    broad = "diesel_curves" if locomotive.traction == "diesel" else "electric_curves"
    name = "curves_1067" if locomotive.gauge_mm == 1067 else broad
    k = getattr(stock.edition.adhesion, name)
    formula = polynomial((k.a, k.b), radius) / polynomial((k.c, k.d), radius)
    return chapter.step(title, "K_cur", formula, u.FACTOR, grip, stock.clauses.of(f"adhesion.{name}"))


def _adhesion_force(chapter: Chapter, stock: Stock, engines: Engines, speed: Figure) -> Figure:
    """Of one locomotive that has a formula of adhesion."""
    locomotive, number = engines.loco_group.locomotive, engines.number
    psi = stock.edition.adhesion.formulas[locomotive.adhesion or ""]
    formula = psi.b / polynomial((psi.c, psi.d), speed)
    formula = psi.a + formula if psi.a else formula
    formula = formula - psi.e * speed if psi.e else formula
    clause = stock.clauses.of(f"adhesion.formulas.{locomotive.adhesion}")
    coefficient = chapter.step(_("Coefficient of adhesion"), f"ψ_{number}", formula, u.FACTOR, clause=clause)
    mass = chapter.given(_("Adhesive mass"), f"P_adh.{number}", locomotive.adhesive_mass_t or 0.0, u.TONNES)
    return chapter.step(
        _("Force that the adhesion allows"),
        f"F_adh.{number}",
        stock.forces.grip(mass, coefficient),
        stock.forces.force,
        adhesion.adhesion_force_kgf(locomotive, speed.value, stock.edition),
        clause,
    )


def _within_adhesion(
    chapter: Chapter, stock: Stock, engines: Engines, force: Term, speed: Figure, grip: Figure | None
) -> Term:
    """The force of one locomotive, where a curve or the winter brings the limit down."""
    locomotive, kept = engines.loco_group.locomotive, weather.adhesion_share(conditions_of(stock.case))
    factors = [grip] if grip and locomotive.adhesion else []
    if kept < 1:
        title = _("Share of the adhesion left in winter")
        factors.append(chapter.given(title, "K_win", kept, u.FACTOR, INPUT, cite("§2.1.2, §3.1.2")))
    if not factors:
        return force
    if locomotive.adhesion:
        return apply("min", force, apply("*", *factors, _adhesion_force(chapter, stock, engines, speed)))
    at_rest = figure(f"F_st.{engines.number}", (locomotive.starting_force_kgf or 0.0) * stock.forces.force.scale)
    return apply("min", force, factors[0] * at_rest)


def _shares(chapter: Chapter, stock: Stock, engines: Engines, *, running: bool) -> list[Term]:
    """What the task, a new line, heat and altitude leave of a force. Only the first holds at the start."""
    case, locomotive, number = stock.case, engines.loco_group.locomotive, engines.number
    shares: list[Term] = []
    if case.task.power_share != 1:
        shares.append(chapter.given(_("Share of the power in use"), "K_use", case.task.power_share, u.FACTOR))
    if running and case.task.new_line and locomotive.traction != "steam":
        name = "new_line_electric_share" if engines.loco_group.electric else "new_line_diesel_share"
        margin, clause = getattr(stock.edition.traction, name), stock.clauses.of(f"traction.{name}")
        shares.append(chapter.given(_("Factor for a new line"), f"K_new.{number}", margin, u.FACTOR, NORM, clause))
    if running and (left := weather.diesel_share(conditions_of(case), locomotive) or 1.0) != 1:
        low = replace(case, section=case.section.replace(pressure_hpa=None, altitude_m=None))
        by_heat = 1 - (weather.diesel_share(conditions_of(low), locomotive) or 1.0)
        clause = stock.clauses.of(f"weather.diesels.{locomotive.diesel_type}", "§3.2.5, formula 118, tables 25, 26")
        heat = chapter.given(_("Share of the force lost to heat"), f"k_t.{number}", by_heat, u.FACTOR, NORM, clause)
        title = _("Share of the force lost to thin air")
        shares.append(1 - heat - chapter.given(title, f"k_p.{number}", 1 - by_heat - left, u.FACTOR, NORM, clause))
    return shares


def design_speed(chapter: Chapter, stock: Stock, present: list[tuple[Engines, float]], value: float) -> Figure:
    """Of the train: the highest of its locomotives', each at its share of the rated voltage."""
    speeds: list[Term] = []
    for engines, voltage in present:
        loco_group = engines.loco_group
        rated = loco_group.design_speed_kmh() == loco_group.locomotive.design_speed_kmh
        if len(present) == 1 and rated and voltage == 1 and agrees(value, loco_group.design_speed_kmh()):
            return chapter.given(_("Design speed"), "v", value, u.KMH, clause=stock.rated(engines, "design_speed_kmh"))
        own = chapter.given(
            _("Design speed of the locomotive") if rated else _("Speed of its design force on the notches allowed"),
            f"v_{engines.number}",
            loco_group.design_speed_kmh(),
            u.KMH,
            INPUT if rated else READ,
            stock.rated(engines, "design_speed_kmh"),
        )
        if voltage == 1:
            speeds.append(own)
            continue
        rated_v = rated_voltage_v(loco_group.locomotive, stock.edition)
        lowered = chapter.given(_("Lowered voltage"), "U′", voltage * rated_v, u.VOLTS, INPUT, cite("formula 105"))
        speeds.append(own * lowered / rated_v)
    return chapter.step(_("Design speed"), "v", apply("max", *speeds), u.KMH, value, cite("§1.4.6, §2.2.6"))


def design_force(
    chapter: Chapter, stock: Stock, engines: Engines, voltage: float, speed: Figure, grip: Figure | None
) -> Term:
    """Of all the like locomotives, at the design speed of the train."""
    loco_group, unit, symbol = engines.loco_group, stock.forces.force, f"F_d.{engines.number}"
    own_kmh, locomotive = loco_group.design_speed_kmh(voltage), loco_group.locomotive
    if speed.value > own_kmh and locomotive.force_kgf:
        summer = replace(stock.case, section=stock.case.section.replace(winter_adhesion_loss=None))
        force_kgf = LocomotiveGroup(conditions_of(summer), locomotive, 1, 1.0).design_force_kgf(speed.value, voltage)
        title = _("Force of one locomotive at the train's design speed")
        force: Term = chapter.given(title, symbol, force_kgf, unit, READ, cite("§1.4.6"))
    else:
        rated_kgf, clause = locomotive.design_point[1], stock.rated(engines, "design_force_kgf")
        force = chapter.given(_("Design force of one locomotive"), symbol, rated_kgf, unit, clause=clause)
        if adhesion.design_force_kgf(locomotive, stock.edition) != rated_kgf:
            force = _amended_limit(chapter, stock, engines, locomotive.design_point[0])
        if speed.value != own_kmh:
            force = force * figure(f"v_{engines.number}", own_kmh) / speed
    force = apply("*", *_shares(chapter, stock, engines, running=True), force)
    return engines.all(_within_adhesion(chapter, stock, engines, force, speed, grip))


def _amended_limit(chapter: Chapter, stock: Stock, engines: Engines, speed_kmh: float) -> Term:
    chapter.remark(_("The rated force is above the adhesion limit of this edition, which takes its place."))
    return _adhesion_force(chapter, stock, engines, figure("v", speed_kmh))


def starting_force(chapter: Chapter, stock: Stock, engines: Engines, grip: Figure | None) -> Term:
    """Of all the like locomotives."""
    locomotive, title = engines.loco_group.locomotive, _("Starting force of one locomotive")
    rated_kgf, clause = locomotive.starting_force_kgf or 0.0, stock.rated(engines, "starting_force_kgf")
    force: Term = chapter.given(title, f"F_st.{engines.number}", rated_kgf, stock.forces.force, clause=clause)
    if adhesion.starting_force_kgf(locomotive, stock.edition) != rated_kgf:
        force = _amended_limit(chapter, stock, engines, 0.0)
    force = apply("*", *_shares(chapter, stock, engines, running=False), force)
    return engines.all(_within_adhesion(chapter, stock, engines, force, figure("v", 0.0), grip))


def coupler_limit(chapter: Chapter, stock: Stock, *, starting: bool) -> Figure:
    name = "starting_kgf" if starting else "running_kgf"
    limit_kgf, clause = getattr(stock.edition.traction.couplers, name), stock.clauses.of(f"traction.couplers.{name}")
    return chapter.given(_("Pull that the couplers bear"), "F_cpl", limit_kgf, stock.forces.force, NORM, clause)


def compression_limit(chapter: Chapter, stock: Stock) -> Figure:
    limit_kgf, clause = (
        compression_limit_kgf(conditions_of(stock.case)),
        stock.clauses.of("traction.couplers", "§1.4.6"),
    )
    return chapter.given(_("Push that the wagons bear"), "F_cmp", limit_kgf, stock.forces.force, NORM, clause)
