"""The driving card (режимная карта): where to pull, hold, coast and brake to keep a time with the least energy."""

from collections.abc import Iterator

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.cases.task import Case
from tyaga.engine.consumption.economy import Economy, net_amount
from tyaga.engine.consumption.table import Medium
from tyaga.engine.kernel.summing import outline
from tyaga.engine.notes import Note, note
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.results.timetable import timetable_step_min, timetable_total_min
from tyaga.engine.simulation.figures import Run
from tyaga.engine.simulation.heating import Verdict, heating_check
from tyaga.engine.simulation.meters import Leg
from tyaga.engine.simulation.runner import Attempt, TrialRunner, haul_legs
from tyaga.engine.track.profile import Profile
from tyaga.engine.values import Value, rounding

_SHORTEST_PHASE_M = 75.0
"""A shorter one is the step in which one mode gives way to the next, and is shown with the phase before it."""
_CURVE_PRICES = np.geomspace(0.03, 100, 22)
_CURVE_REACH = 1.3
_SPARE_MIN = 0.25
"""An earlier arrival is worth a remark."""
_NOISE_MIN = 1e-8


class Phase(Value):
    mode: str
    """One of kernel.MODES."""
    from_m: float
    to_m: float
    from_kmh: float
    to_kmh: float
    time_min: float
    """At its end, from the start of the run, with the standing times."""


class CurvePoint(Value):
    run_min: float
    amount: float


class Card(Value):
    """Amounts are of fuel, or of electricity less what is returned. Times are in motion."""

    target_min: float | None = None
    fastest_min: float | None = None
    failure: Note | None = None
    medium: Medium = "fuel_kg"
    fastest_amount: float | None = None
    run_min: float | None = None
    amount: float | None = None
    heating: Verdict | None = None
    derived: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    station_times_min: tuple[float, ...] = ()
    """Of arrival or passing, with the standing times."""
    speeds: tuple[tuple[float, float, float, float], ...] = ()
    """For its chart: a position, and there the card's speed, the fastest run's and the limit."""
    phases: tuple[Phase, ...] = ()
    curve: tuple[CurvePoint, ...] = ()

    @property
    def saving_pct(self) -> float | None:
        """Against the fastest run."""
        if self.amount is None or not self.fastest_amount or self.fastest_amount < 0:
            return None
        return 100 * (1 - self.amount / self.fastest_amount)


def _target(case: Case, run: Run, fastest_min: float) -> tuple[float, list[Note]]:
    """Timetable minutes that cannot be kept give way to the first that can, with a note."""
    if not case.task.timetable:
        return case.task.target_min or fastest_min * (1 + (case.task.margin_pct or 0.0) / 100), []
    timetable_min, least_min = timetable_total_min(case, run), rounding.up(fastest_min, timetable_step_min(case))
    if timetable_min >= fastest_min - _NOISE_MIN:
        return timetable_min, []
    return least_min, [note("timetable_too_short", timetable_min=timetable_min, target_min=least_min)]


def _phases(attempt: Attempt, leg: Leg) -> Iterator[Phase]:
    steps, alignment = leg.steps, attempt.simulation.alignment
    ends = [*(np.flatnonzero(np.diff(steps[1:, k.MODE])) + 1), len(steps) - 1]
    spans: list[list[int]] = []
    for first, last in zip([0, *ends], ends, strict=False):
        mode, is_short = (
            int(steps[last, k.MODE]),
            steps[last, k.POSITION] - steps[first, k.POSITION] < _SHORTEST_PHASE_M,
        )
        at_rest = 0 in (steps[first, k.SPEED], steps[last, k.SPEED])
        if spans and (spans[-1][0] == mode or (is_short and not at_rest and mode != k.BRAKING)):
            spans[-1][2] = last
        else:
            spans.append([mode, first, last])
    for mode, first, last in spans:
        yield Phase(
            mode=k.MODES[mode],
            from_m=alignment.position_m(steps[first, k.POSITION]),
            to_m=alignment.position_m(steps[last, k.POSITION]),
            from_kmh=steps[first, k.SPEED],
            to_kmh=steps[last, k.SPEED],
            time_min=steps[last, k.TIME],
        )


def _curve(attempt: Attempt, legs: list[Leg], longest_min: float) -> Iterator[CurvePoint]:
    """The runs that no quicker one betters."""
    least = np.inf
    for run_min, amount in sorted((leg.run_min, net_amount(attempt, leg)) for leg in legs):
        if amount < least and run_min <= longest_min:
            least = amount
            yield CurvePoint(run_min=run_min, amount=amount)


def driving_card(case: Case, straightened: Profile, run: Run) -> Card:
    """For the train of a task's run, with its stops."""
    if run.total is None or run.mass_t is None:
        return Card(failure=run.failure)
    attempt = TrialRunner(case, straightened).run(run.mass_t)
    meters, fastest, energy = attempt.meters, attempt.leg, energy_norm(case, run)
    target_min, of_target = _target(case, run, fastest.run_min)
    card = Card(target_min=target_min, fastest_min=fastest.run_min, derived=energy.derived)
    if len({loco_group.locomotive.traction for loco_group in meters.loco_groups}) > 1:
        return card.replace(failure=note("two_media"))
    if run.total.energy_kwh is None and run.total.fuel_kg is None:
        return card.replace(failure=energy.notes[0])
    if target_min < fastest.run_min - _NOISE_MIN:
        return card.replace(failure=note("too_quick", target_min=target_min, fastest_min=fastest.run_min))

    economy = Economy(attempt)
    leg = economy.within(target_min)
    others = filter(None, map(economy.at_price, _CURVE_PRICES))
    total = run.total.replace(slow_pulling_min=meters.slow_pulling_min(leg))
    heating = heating_check(case, run.replace(total=total, peaks=[meters.peak(leg, index) for index in meters.heated]))
    early = [note("arrives_early", spare_min=target_min - leg.run_min)] if target_min - leg.run_min > _SPARE_MIN else []
    kept = (outline(leg.steps, 250.0, 2.0) + outline(fastest.steps, 250.0, 2.0)) > 0
    alignment, steps = attempt.simulation.alignment, leg.steps[kept]
    positions_m = map(alignment.position_m, steps[:, k.POSITION])
    speeds = np.column_stack((steps[:, k.SPEED], fastest.steps[kept, k.SPEED], steps[:, k.LIMIT])).round(2).tolist()
    return card.replace(
        medium="fuel_kg" if run.total.energy_kwh is None else "energy_kwh",
        fastest_amount=net_amount(attempt, fastest),
        run_min=leg.run_min,
        amount=net_amount(attempt, leg),
        heating=heating.verdict,
        notes=(*of_target, *heating.notes, *early),
        station_times_min=[0.0, *(haul.steps[-1, k.TIME] for haul in haul_legs(leg, alignment))],
        speeds=[(position_m, *own) for position_m, own in zip(positions_m, speeds, strict=True)],
        phases=list(_phases(attempt, leg)),
        curve=list(_curve(attempt, [fastest, leg, *others], max(_CURVE_REACH * fastest.run_min, 1.1 * leg.run_min))),
    )
