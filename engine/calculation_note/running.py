"""The running times, and two checks of the integration that gave them: by balancing speeds, and by energy."""

from itertools import groupby, pairwise

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, summed
from tyaga.engine.calculation_note.writing.steps import ABOVE, INPUT, INTEGRATED, READ, Chapter, Place, Table, confirm
from tyaga.engine.kernel.balancing import estimate_min
from tyaga.engine.language import _
from tyaga.engine.simulation.figures import Measures, Run
from tyaga.engine.simulation.runner import Attempt
from tyaga.engine.values import KGF_M_PER_KWH

_DISTRIBUTED_ROW_M = 1000


def _hauls(chapter: Chapter, run: Run) -> None:
    table = chapter.table(_("Hauls, in the run without stops"))
    for haul in run.hauls:
        row = table.row()
        row.label(_("Haul"), f"{haul.from_station} — {haul.to_station}")
        length = row.given(_("Length of the haul"), "L", haul.length_km, u.KILOMETRES)
        time = row.given(_("Running time"), "t", haul.run_min, u.MINUTES, INTEGRATED, cite("§1.4.8, formula 92"))
        row.step(_("Mean speed"), "v", 60 * length / time, u.KMH)
        for title, symbol, minutes in (
            (_("What a start adds"), "t_acc", haul.start_min),
            (_("What a stop adds"), "t_dec", haul.stop_min),
            (_("Time by balancing speeds"), "t_bal", haul.estimate_min),
        ):
            if minutes is None:
                row.label(symbol, "—")
            else:
                row.given(title, symbol, minutes, u.MINUTES, ABOVE if symbol == "t_bal" else INTEGRATED)
    chapter.step(_("Running time without stops"), "t_thru", summed(table.column("t")), u.MINUTES, key=True)


def _stretches(table: Table, stock: Stock, attempt: Attempt) -> None:
    """Those of the run without stops, joined while the speed and its cause stay the same."""
    case, simulation = stock.case, attempt.simulation
    course = simulation.drive(()).course
    rated = (
        stock.groups
        and not case.passenger
        and all(each.loco_group.locomotive.design_speed_kmh for each in stock.engines)
    )
    least_kmh = max(simulation.line.train_model.rating().speed_kmh if rated else 0.0, k.CRAWL_KMH)
    minutes, lengths_m = np.diff(estimate_min(simulation.dynamics, course, least_kmh)), np.diff(course.bounds_m)
    grades, limits_kmh = course.stretches[:, k.STRETCH_GRADE], course.stretches[:, k.STRETCH_LIMIT]

    def mark(index: int) -> tuple[str, float]:
        if case.task.profile == "distributed":
            return _("mean over the stretch"), course.bounds_m[index] // _DISTRIBUTED_ROW_M
        speed_kmh = round(0.06 * lengths_m[index] / minutes[index], 4)
        causes = {
            round(least_kmh, 4): _("the least speed, by momentum"),
            round(limits_kmh[index], 4): _("a speed limit"),
        }
        return causes.get(speed_kmh, _("the balance of forces")), speed_kmh

    for (cause, _same), joined in groupby(np.flatnonzero(lengths_m > 1e-4).tolist(), key=mark):
        own, row = list(joined), table.row()
        length_m, own_min = lengths_m[own].sum(), minutes[own].sum()
        row.label(_("Ends at"), Place(simulation.alignment.position_m(course.bounds_m[own[-1] + 1])))
        row.label(_("Speed is set by"), cause)
        length = row.given(_("Length of the stretch"), "s", length_m, u.METRES, ABOVE)
        row.given(_("Mean grade with curves"), "i_c", lengths_m[own] @ grades[own] / length_m, u.PERMILLE, ABOVE)
        speed = row.given(_("Steady speed"), "v", 0.06 * length_m / own_min, u.KMH, READ)
        row.step(_("Time on the stretch"), "Δt", 60 * length / (1000 * speed), u.MINUTES, own_min)


def _estimate(chapter: Chapter, stock: Stock, attempt: Attempt, time: Figure, held_min: float) -> None:
    simulation, motion = attempt.simulation, stock.edition.motion
    clause = stock.clauses.of("motion.estimate_start_min", "Bobyr et al., §8.1")
    chapter.heading(_("Check by balancing speeds"))
    chapter.remark(
        _(
            "On each stretch the train is taken to run at the speed where the accelerating force of the diagram "
            "equals the grade, but not above the limit. This leaves out its inertia, so it is only an estimate, "
            "and a rough one on a profile of short climbs."
        )
    )
    table = chapter.table(_("Stretches of one speed"))
    _stretches(table, stock, attempt)
    at_rest = simulation.stopping(simulation.alignment.station_indices(stock.case.task.stops))
    last = len(simulation.alignment.stations) - 1
    starts = chapter.given(_("Number of starts"), "n_acc", sum(each < last for each in at_rest), u.COUNT)
    stops = chapter.given(_("Number of stops"), "n_dec", sum(each > 0 for each in at_rest), u.COUNT)
    steady = chapter.step(_("Time at these speeds"), "t′_bal", summed(table.column("Δt")), u.MINUTES)
    formula = steady + motion.estimate_start_min * starts + motion.estimate_stop_min * stops
    estimate = chapter.step(_("Time by balancing speeds"), "t_bal", formula, u.MINUTES, held_min, clause)
    chapter.step(_("Its departure from the integration"), "δ", 100 * (estimate - time) / time, u.PER_CENT)


def _balance(chapter: Chapter, stock: Stock, attempt: Attempt, total: Measures) -> Figure:
    """Returns the work of traction."""
    simulation, steps = attempt.simulation, attempt.trip.steps
    chapter.heading(_("Check by the balance of energy"))
    chapter.remark(
        _(
            "In the task's run, the work of traction must equal that of the resistance and the brakes, with what "
            "the train gains in height and speed. The rise H is the sum of grade times length, with curves."
        )
    )
    masses_t = simulation.dynamics.masses_t[steps[:, k.REGIME].astype(int)]
    grades = attempt.trip.course.stretches[steps[1:, k.STRETCH].astype(int), k.STRETCH_GRADE]
    heights_m = np.concatenate(([0.0], np.cumsum(grades * np.diff(steps[:, k.POSITION])) / 1000))
    at_stations = np.searchsorted(steps[:, k.POSITION], simulation.alignment.stations_m).clip(max=len(steps) - 1)
    cuts = sorted(
        {0, len(steps) - 1, *at_stations[1:-1].tolist(), *(np.flatnonzero(np.diff(masses_t[1:])) + 1).tolist()}
    )
    zeta, table = stock.zeta(chapter, simulation.dynamics.zeta), chapter.table(_("Work between stations"))
    works = (
        (_("Work of traction"), "A_F", k.TRACTION_WORK, total.work_kwh),
        (_("Work of the basic resistance"), "A_w", k.RESISTANCE_WORK, total.resistance_kwh),
        (_("Work of the brakes"), "A_b", k.BRAKE_WORK, total.brake_kwh),
    )
    for first, last in pairwise(cuts):
        row, change = table.row(), steps[last] - steps[first]
        row.label(_("Ends at"), Place(simulation.alignment.position_m(steps[last, k.POSITION])))
        mass = row.given(_("Mass of the train"), "M", masses_t[last], u.TONNES, INPUT)
        rise = row.given(_("Rise, with curves"), "H", heights_m[last] - heights_m[first], u.FINE_METRES, ABOVE)
        before = row.given(_("Speed at the start"), "v_in", steps[first, k.SPEED], u.KMH, INTEGRATED)
        after = row.given(_("Speed at the end"), "v_out", steps[last, k.SPEED], u.KMH, INTEGRATED)
        for title, symbol, column, _held_kwh in works:
            row.given(title, symbol, change[column] / KGF_M_PER_KWH, u.KWH, INTEGRATED)
        row.step(_("Work against grades and curves"), "A_i", mass * u.G * rise / 3600, u.KWH)
        row.step(_("Gain in kinetic energy"), "A_v", mass * u.G * (after**2 - before**2) / (7200 * zeta), u.KWH)
    rest = ((_("Work against grades and curves"), "A_i", 0, None), (_("Gain in kinetic energy"), "A_v", 0, None))
    traction, resistance, brakes, climbing, speeding = (
        chapter.step(title, symbol, summed(table.column(symbol)), u.KWH, held_kwh)
        for title, symbol, _column, held_kwh in (*works, *rest)
    )
    chapter.step(_("What is left of the balance"), "ΔA", traction - resistance - brakes - climbing - speeding, u.KWH)
    return traction


def running_times(stock: Stock, attempt: Attempt, run: Run, total: Measures) -> tuple[Chapter, Figure]:
    """And the work of traction. `attempt` is the stored run made again, for its steps."""
    chapter, title = Chapter(_("Running times"), stock.case.derived_force), _("Running time with the task's stops")
    confirm(title, total.run_min, attempt.leg.run_min)
    chapter.remark(
        _(
            "The times come from integrating the equation of motion (formula 92) in steps of at most 50 m and "
            "1 km/h, with the forces above and the driving of §6.3.2. A calculator cannot repeat that, so two "
            "checks follow the table. A start or a stop adds nothing where the run is at rest already."
        )
    )
    _hauls(chapter, run)
    time = chapter.given(title, "t", total.run_min, u.MINUTES, INTEGRATED, cite("§1.4.8, formula 92"), key=True)
    length = chapter.given(_("Length of the run"), "L", total.length_km, u.KILOMETRES)
    chapter.step(_("Mean speed in motion"), "v", 60 * length / time, u.KMH, key=True)
    if total.estimate_min is not None:
        _estimate(chapter, stock, attempt, time, total.estimate_min)
    return chapter, _balance(chapter, stock, attempt, total)
