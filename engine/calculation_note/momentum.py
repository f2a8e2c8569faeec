"""The trial runs on each side of the momentum mass, in intervals that formula 78 can check (§1.4.3)."""

from itertools import pairwise

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, apply, figure
from tyaga.engine.calculation_note.writing.steps import ABOVE, INTEGRATED, NORM, TRIED, Chapter, Place, Table
from tyaga.engine.language import _
from tyaga.engine.mass_norm.climbs import Found
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.simulation.line import Line
from tyaga.engine.simulation.simulation import Simulation, Trip
from tyaga.engine.values import Array

_INTERVAL_KMH = 10
_MOST_INTERVALS = 15


def _climb(steps: Array, at_m: float, *, to_summit: bool) -> Array:
    """The steps at full power that lead to a place from the last highest speed, or on to the lowest speed."""
    last = min(int(np.searchsorted(steps[:, k.POSITION], at_m - 1e-5)), len(steps) - 1)
    full, speeds_kmh = steps[:, k.MODE] == k.FULL_POWER, steps[:, k.SPEED]
    while to_summit and last + 1 < len(steps) and full[last + 1] and speeds_kmh[last + 1] <= speeds_kmh[last]:
        last += 1
    # The step in which a train stalls is cut short, and follows no formula.
    last -= int(last > 0 and speeds_kmh[last] == 0)
    first = last
    while first > 0 and full[first]:
        first -= 1
    fastest = first + int(speeds_kmh[first : last + 1].argmax())
    return steps[fastest if fastest < last else first : last + 1]


def _intervals(table: Table, stock: Stock, zeta: Figure, simulation: Simulation, trip: Trip, steps: Array) -> None:
    grades = trip.course.stretches[steps[:, k.STRETCH].astype(int), k.STRETCH_GRADE]
    bands = (steps[:, k.SPEED] // _INTERVAL_KMH).tolist()
    marks = [(grade, regime, band) for grade, regime, band in zip(grades, steps[:, k.REGIME], bands, strict=True)]
    cuts = [0, *(row for row in range(1, len(steps) - 1) if marks[row] != marks[row + 1]), len(steps) - 1]
    unit = stock.forces.specific
    for first, last in list(pairwise(cuts))[-_MOST_INTERVALS:]:
        change = steps[last] - steps[first]
        if change[k.POSITION] < 0.05:
            continue
        tonne_metres = simulation.dynamics.masses_t[int(steps[last, k.REGIME])] * change[k.POSITION]
        row = table.row()
        row.label(_("Ends at"), Place(simulation.alignment.position_m(steps[last, k.POSITION])))
        length = row.given(_("Length of the interval"), "s", change[k.POSITION], u.METRES, INTEGRATED)
        grade = row.given(_("Grade with curves"), "i_c", grades[last], u.PERMILLE, ABOVE)
        force = row.given(_("Mean specific force"), "f", change[k.TRACTION_WORK] / tonne_metres, unit, INTEGRATED)
        drag = row.given(_("Mean resistance"), "w_0", change[k.RESISTANCE_WORK] / tonne_metres, unit, INTEGRATED)
        before = row.given(_("Speed at the start"), "v_in", steps[first, k.SPEED], u.KMH, INTEGRATED)
        after = apply("root", before**2 + zeta * (force - drag - grade) * length / 500)
        row.step(_("Speed at the end"), "v_out", after, u.KMH, steps[last, k.SPEED], cite("§1.4.3, formula 78"))


def _failing_stops(heavier: Simulation, at_m: float) -> list[int]:
    """No stops, if the train fails at the place even so; or else the task's."""
    steps, train_model = heavier.drive(()).steps, heavier.line.train_model
    design_kmh = max(train_model.rating(regime).speed_kmh for regime in heavier.regimes)
    slow = len(steps) and np.interp(at_m, steps[:, k.POSITION], steps[:, k.SPEED]) <= design_kmh + 0.05
    return [] if slow else heavier.alignment.station_indices(heavier.case.task.stops)


def momentum(stock: Stock, line: Line, norm: MassNorm, found: Found | None) -> tuple[Chapter, Figure | None]:
    case, title = stock.case, _("Heaviest consist that takes every climb")
    chapter = Chapter(_("Climbs taken with momentum"), case.derived_force)
    if found is None:
        chapter.remark(_("Not checked: a locomotive has no traction curve."))
        return chapter, None
    if norm.momentum_mass_t is None or norm.momentum_at_m is None:
        chapter.remark(_("In trial runs, the consist that could be hauled on the level takes every climb."))
        return chapter, None
    mass = chapter.given(title, "Q_mom", norm.momentum_mass_t, u.TONNES, TRIED, cite("§1.4.3"), key=True)
    if found.momentum_t is None or mass.value < found.momentum_t:
        pattern = _(
            "The climbs alone allow more. A consist one step heavier fails at {place} in the run as it is driven."
        )
        chapter.remark(pattern, place=Place(norm.momentum_at_m))
        return chapter, mass
    passing_t = found.momentum_t
    if passing_t < mass.value:
        chapter.remark(
            _(
                "This consist falls short of design speed only by the rounding of its mass (§1.1.2), and so passes. "
                "Below, it is the one that is a step heavier."
            )
        )
    at_m, heavier = line.alignment.position_m(norm.momentum_at_m), Simulation(line, passing_t + case.mass_step_t)
    least_kmh = line.train_model.rating(heavier.regime_at(at_m)).speed_kmh
    chapter.given(_("Design speed at that place"), "v", least_kmh, u.KMH, NORM)
    if case.task.summit_speed == "reduced":
        summit_kmh = max(stock.edition.mass.summit_speeds_kmh[series] for series in case.task.series())
        clause = stock.clauses.of("mass.summit_speeds_kmh", "§1.4.3")
        chapter.given(_("Least speed allowed at a summit"), "v_min", summit_kmh, u.KMH, NORM, clause)
        summit_m, clause = stock.edition.mass.summit_m, stock.clauses.of("mass.summit_m")
        chapter.given(_("Distance allowed below design speed"), "s_max", summit_m, u.METRES, NORM, clause)
    zeta = stock.zeta(chapter, heavier.dynamics.zeta)
    chapter.remark(
        _(
            "The equation of motion is integrated on the actual profile for masses {step} t apart. On a climb too "
            "steep for it by formula 76, a train must not be below design speed. A consist one step heavier fails "
            "at {place}. The tables give the last intervals at full power there; their mean forces come from the "
            "integration."
        ),
        step=figure("", case.mass_step_t),
        place=Place(norm.momentum_at_m),
    )
    stops = _failing_stops(heavier, at_m)
    if stops:
        chapter.remark(_("These runs are with the task's stops."))
    runs = [(_("The consist that passes"), Simulation(line, passing_t))] if passing_t else []
    for name, simulation in (*runs, (_("The consist one step heavier"), heavier)):
        trip, table = simulation.drive(stops), Table(name)
        if len(trip.steps) > 1:
            steps = _climb(trip.steps, at_m, to_summit=simulation is not heavier)
            _intervals(table, stock, zeta, simulation, trip, steps)
        if table.rows:
            table.worked = any(isinstance(block, Table) for block in chapter.blocks)
            chapter.blocks.append(table)
    return chapter, mass
