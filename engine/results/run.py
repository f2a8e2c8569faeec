"""The run of a case (§1.4.8, §6.3.2): with the task's stops, without any, and with a start and a stop on each haul."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.braking import BrakeError
from tyaga.engine.cases.task import Case
from tyaga.engine.kernel.balancing import estimate_min
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.notes import Note, note
from tyaga.engine.results import run_notes
from tyaga.engine.results.hauls import Fields, Hauls
from tyaga.engine.simulation.figures import Alternative, Run
from tyaga.engine.simulation.judge import Fault, heaviest, least_speed_kmh, motion_fault
from tyaga.engine.simulation.meters import Leg, Meters
from tyaga.engine.simulation.runner import Attempt, TrialRunner, shared_runner
from tyaga.engine.simulation.simulation import STEP_M, Simulation, Trip
from tyaga.engine.simulation.trace import pack_trace
from tyaga.engine.track.profile import Profile
from tyaga.engine.train.suitability import cannot_run


def _failure(runner: TrialRunner, simulation: Simulation, trip: Trip) -> Note:
    """Why a trip was not finished; for a stall, with the heaviest consist that does not stall."""

    def stalls(mass_t: float) -> Fault | None:
        lighter = runner.simulation(mass_t)
        faults = (motion_fault(lighter, lighter.drive(stops), rated=False) for stops in ((), runner.stops))
        return next(filter(None, faults), None)

    if cause := simulation.stuck(trip):
        return cause
    (mass_t, _), place = (
        heaviest(stalls, simulation.train.mass_t, runner.case.mass_step_t),
        simulation.alignment.place(trip.end_m),
    )
    return note("stall", **place, mass_t=mass_t) if mass_t else note("stall_at_any_mass", **place)


def _alternatives(attempt: Attempt, stops: list[int], through: Attempt) -> Iterator[Alternative]:
    simulation = attempt.simulation
    trips: dict[Any, tuple[Meters, Trip]] = {} if through is attempt else {"non_stop": (through.meters, through.trip)}
    if simulation.line.limits:
        coasting = simulation.case.task.approach != "coasting"
        if (trip := simulation.drive(stops, coasting=coasting, after=attempt.trip)).status == k.DONE:
            trips["coasting" if coasting else "braking"] = attempt.meters, trip
    for kind, (meters, trip) in trips.items():
        used, run_min = meters.amounts_of_trip(trip), Leg(trip.steps, []).run_min
        yield Alternative(kind=kind, run_min=run_min, energy_kwh=used.get("energy_kwh"), fuel_kg=used.get("fuel_kg"))


def _too_slow(*attempts: Attempt) -> list[Note]:
    """What the judge has against a finished run, heating apart."""
    codes = {"climb": "slow_on_climb", "gathering": "slow_start"}
    faults = ((each.fault, each.simulation.alignment) for each in attempts if each.fault and each.fault.cause in codes)
    return [note(codes[fault.cause], **alignment.place(fault.at_m)) for fault, alignment in faults][:1]


def _described(simulation: Simulation) -> Fields:
    """Those of Run that tell of the train."""
    train, by_brakes_kmh = simulation.train, min(simulation.permitted_kmh.tolist())
    return {
        "mass_t": train.mass_t,
        "wagons": train.wagons,
        "axles": train.axles,
        "train_length_m": train.length_m,
        "brake_ratio": train.brakes.ratio(),
        "brake_speed_kmh": by_brakes_kmh if by_brakes_kmh < simulation.line.top_kmh else None,
    }


def _finished(runner: TrialRunner, attempt: Attempt, through: Attempt, notes: list[Note]) -> Run:
    case, simulation, meters = runner.case, attempt.simulation, attempt.meters
    hottest, motion = meters.hottest(attempt.leg), case.edition.motion
    # A passenger train and a light engine have no design speed to keep.
    rated = (
        case.consist.groups
        and not case.passenger
        and all(each.locomotive.design_speed_kmh for each in meters.loco_groups)
    )
    design_kmh = simulation.line.train_model.rating().speed_kmh if rated else 0.0
    by_balance = estimate_min(through.simulation.dynamics, through.trip.course, max(design_kmh, k.CRAWL_KMH))
    at_stations = map(
        by_balance.item, through.trip.course.bounds_m.searchsorted(simulation.alignment.stations_m).tolist()
    )
    estimates_min = [after - before for before, after in pairwise(at_stations)]

    hauls = Hauls(through.meters, through.trip, through.leg)
    at_rest = simulation.stopping(runner.stops)
    allowances_min = sum(
        motion.estimate_start_min * (each < len(estimates_min)) + motion.estimate_stop_min * (each > 0)
        for each in at_rest
    )
    ends = np.array([0, len(attempt.leg.steps) - 1])
    return Run(
        **_described(simulation),
        total=meters.measures(attempt.leg, ends, hottest, [sum(estimates_min) + allowances_min])[0],
        hauls=list(hauls.measured(hottest, estimates_min)),
        slow_stretches=hauls.slow_stretches(least_speed_kmh(simulation) if rated else 0.0),
        peaks=[meters.peak(attempt.leg, index) for index in meters.heated],
        alternatives=list(_alternatives(attempt, runner.stops, through)),
        notes=[*notes, *_too_slow(attempt, through), *hauls.notes(), *run_notes.about_the_run(attempt)],
    )


def run_case(case: Case, straightened: Profile, norm: MassNorm, step_m: float = STEP_M) -> tuple[Run, bytes | None]:
    """The run at the task's mass, or at the norm, and its packed trace."""
    mass_t = case.task.mass_t or norm.mass_norm_t if case.consist.groups else 0.0
    if (failure := cannot_run(case)) or mass_t is None:
        return Run(failure=failure or norm.failure), None
    runner = shared_runner(case, straightened, step_m)
    try:
        attempt = runner.run(mass_t)
    except BrakeError as error:
        return Run(failure=note("no_brakes", cause=str(error))), None
    simulation = attempt.simulation
    notes = list(run_notes.about_the_train(simulation, norm))
    through = (
        attempt if simulation.stopping(runner.stops) == simulation.stopping(()) else runner.run(mass_t, through=True)
    )
    for each in (attempt, through):
        if each.trip.status != k.DONE:
            return Run(
                **_described(simulation), notes=notes, failure=_failure(runner, each.simulation, each.trip)
            ), None
    shown = attempt.leg.readings[attempt.meters.hottest(attempt.leg) or 0]
    return _finished(runner, attempt, through, notes), pack_trace(simulation.alignment, attempt.leg.steps, shown)
