"""The steps of the heating check (§2.3, §3.3)."""

import math
from itertools import pairwise

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.writing import expressions
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure
from tyaga.engine.calculation_note.writing.steps import ABOVE, INTEGRATED, NORM, READ, Chapter, Place, confirm
from tyaga.engine.language import _
from tyaga.engine.simulation.heating import HeatingCheck, SeasonCheck
from tyaga.engine.simulation.runner import Attempt
from tyaga.engine.stock.locomotive import Motor
from tyaga.engine.train.locomotive_groups import LocomotiveGroup, motor_current_factor
from tyaga.engine.train.warm_start import fans_run, layover_constant_min, starts_warm
from tyaga.engine.values import Array

_MOST_INTERVALS = 12
_SHARE_OF_TIME_CONSTANT = 0.1
"""Formula 107 holds for intervals no longer than this."""


def _approach(chapter: Chapter, attempt: Attempt, motor: Motor, readings: Array) -> None:
    """Formula 107 by hand over the last intervals before the peak, beside the integration."""
    steps, peak = attempt.leg.steps, int(readings[:, k.OVERHEAT].argmax())
    times_min, currents_a = steps[:, k.TIME], readings[:, k.CURRENT]
    longest_min = _SHARE_OF_TIME_CONSTANT * min(minutes for _current_a, minutes in motor.time_constant_min.points)
    cuts = [peak]
    for index in range(peak - 1, -1, -1):
        ends = not index or (currents_a[index] > 0) != (currents_a[index + 1] > 0)
        if (ends or times_min[cuts[-1]] - times_min[index - 1] > longest_min) and times_min[cuts[-1]] > times_min[
            index
        ]:
            cuts.append(index)
        if len(cuts) > _MOST_INTERVALS:
            break
    if len(cuts) == 1:
        return
    chapter.remark(
        _(
            "As a check, formula 107 is followed by hand over the last intervals before the peak, at the mean "
            "current of each. Where the current swings within an interval, that gives less than the integration."
        )
    )
    table, overheat_c = chapter.table(_("The approach to the peak")), readings[cuts[-1], k.OVERHEAT]
    for first, last in pairwise(cuts[::-1]):
        row, spans_min = table.row(), np.diff(times_min[first : last + 1])
        mean_a = np.array(spans_min @ currents_a[first + 1 : last + 1] / spans_min.sum())
        row.label(_("Ends at"), Place(attempt.simulation.alignment.position_m(steps[last, k.POSITION])))
        span = row.given(_("Time of the interval"), "Δt", spans_min.sum(), u.MINUTES, INTEGRATED)
        row.given(_("Mean current of a motor"), "I", float(mean_a), u.AMPERES, INTEGRATED)
        steady_c, constant_min = motor.steady_overheat_c.extended_at(mean_a), motor.time_constant_min.at(mean_a)
        steady = row.given(_("Steady overheating at that current"), "τ_∞", float(steady_c), u.CELSIUS, READ)
        constant = row.given(_("Thermal time constant"), "T", float(constant_min), u.MINUTES, READ)
        before = row.given(_("Overheating at the start"), "τ_0", overheat_c, u.CELSIUS, ABOVE)
        formula = steady * span / constant + before * (1 - span / constant)
        clause = cite("§2.3.4, formulas 107, 108")
        overheat_c = row.step(_("Overheating at the end, by hand"), "τ′", formula, u.CELSIUS, clause=clause).value
        row.given(_("Overheating at the end"), "τ", readings[last, k.OVERHEAT], u.CELSIUS, INTEGRATED)


def _start(chapter: Chapter, stock: Stock, loco_group: LocomotiveGroup, motor: Motor, held_c: float) -> None:
    """What the previous trip leaves of the overheating, and the factor of the current."""
    case, title, clause = stock.case, _("Initial overheating"), stock.clauses.of("heating.initial_c")
    if starts_warm(case, loco_group):
        arrival = chapter.given(_("Overheating on arrival"), "τ_out", case.task.arrival_overheat_c or 0.0, u.CELSIUS)
        layover = chapter.given(_("Layover before departure"), "t_0", case.task.layover_min or 0.0, u.MINUTES)
        fans = fans_run(case, loco_group)
        name = _("Time constant with the fans running") if fans else _("Time constant with the fans off")
        constant_min = layover_constant_min(case, motor, fans=fans)
        constant = chapter.given(name, "T_0", constant_min, u.MINUTES, READ, clause)
        cooled = arrival / expressions.apply("^", expressions.figure("e", math.e), layover / constant)
        formula = expressions.apply("max", cooled, case.edition.heating.initial_c)
        chapter.step(title, "τ_in", formula, u.CELSIUS, held_c, clause)
    else:
        chapter.given(title, "τ_in", held_c, u.CELSIUS, NORM, clause)
    if (factor := motor_current_factor(loco_group)) != 1:
        clause = stock.clauses.of("traction.motor_current_factor")
        chapter.given(_("Factor of the motor current in multiple traction"), "K_I", factor, u.FACTOR, NORM, clause)


def _limit(chapter: Chapter, stock: Stock, motor: Motor, held_c: float) -> Figure:
    norms, title, hottest_c = stock.edition.heating, _("Overheating allowed"), stock.case.section.max_air_c
    clause = stock.clauses.of(f"heating.{motor.winding}.limit_c")
    table_c = getattr(getattr(norms, motor.winding).limit_c, motor.insulation)
    if hottest_c is None or hottest_c <= norms.limit_air_c:
        confirm(title, held_c, table_c)
        return chapter.given(title, "τ_max", held_c, u.CELSIUS, NORM, clause)
    air = chapter.given(_("Highest temperature of the air"), "θ_max", hottest_c, u.CELSIUS)
    return chapter.step(title, "τ_max", table_c - (air - norms.limit_air_c), u.CELSIUS, held_c, clause)


def _season(chapter: Chapter, stock: Stock, motor: Motor, check: SeasonCheck, peak: Figure, limit: Figure) -> None:
    winter, clauses = check.season == "winter", stock.clauses
    title = _("Air temperature in winter") if winter else _("Air temperature in summer")
    chapter.given(title, "θ", check.air_c, u.CELSIUS, NORM, clauses.of(f"heating.{check.season}"))
    clause = clauses.of(f"heating.{check.season}.snow_factor")
    snow = chapter.given(_("Factor for snow screens"), "K_snow", check.snow_factor, u.FACTOR, NORM, clause)
    clause = clauses.of(f"heating.{motor.winding}.air_factor")
    air = chapter.given(_("Factor for that temperature"), "K_air", check.air_factor, u.FACTOR, NORM, clause)
    title, clause = _("Reduced overheating"), cite("§2.3.4, formula 109")
    reduced = chapter.step(title, "τ_red", peak * snow * air, u.CELSIUS, check.overheat_c, clause, key=True)
    step_c = stock.edition.rounding.overheat_c
    formula, unit = expressions.nearest(reduced, step_c), u.Unit(u.CELSIUS.name, expressions.own_decimals(step_c))
    whole = chapter.step(_("The same, rounded"), "τ′_red", formula, unit, clause=cite("§1.1.2"))
    title = _("Within the limit in winter") if winter else _("Within the limit in summer")
    chapter.check(title, whole, limit, cite("§2.3.1, §3.3.1"), decisive=check.verdict in ("pass", "fail"))


def heating(stock: Stock, attempt: Attempt, held: HeatingCheck) -> Chapter:
    chapter = Chapter(_("Heating of the traction motors"), held.derived)
    if held.verdict == "not_required":
        chapter.remark(
            _(
                "§3.3.1 asks for no heating check of the diesel: ordinary starts and the rounding of the norm apart, "
                "it does not pull below its design speed on any hard climb."
            )
        )
    elif not held.seasons:
        chapter.remark(_("Not checked: there are no curves of the motors' current and heating."))
    for number, index in enumerate(attempt.meters.heated if held.seasons else ()):
        locomotive, readings = stock.engines[index].loco_group.locomotive, attempt.leg.readings[index]
        checks, title = held.seasons[2 * number : 2 * number + 2], _("Highest overheating")
        confirm(title, checks[0].peak_overheat_c if checks else None, readings[:, k.OVERHEAT].max())
        assert locomotive.motor is not None
        chapter.heading(
            _("Traction {number}: {series}, hottest at {place}"),
            number=str(index + 1),
            series=locomotive.series,
            place=Place(checks[0].peak_at_m),
        )
        _start(chapter, stock, attempt.meters.loco_groups[index], locomotive.motor, attempt.meters.initial_c[index])
        _approach(chapter, attempt, locomotive.motor, readings)
        peak = chapter.given(title, "τ", checks[0].peak_overheat_c, u.CELSIUS, INTEGRATED, cite("§2.3.4"))
        limit = _limit(chapter, stock, locomotive.motor, checks[0].limit_c)
        for check in checks:
            if stock.case.task.season in (None, check.season) and check.verdict != "not_required":
                _season(chapter, stock, locomotive.motor, check, peak, limit)
    return chapter
