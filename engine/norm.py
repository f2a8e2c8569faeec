"""The mass norm of a case, with every check that may limit it (§1.4.1-1.4.5)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from tyaga.engine import kernel as k
from tyaga.engine import rounding
from tyaga.engine.braking import BrakeError
from tyaga.engine.cooling import Runner, haul_legs, shared_runner
from tyaga.engine.fitness import misfit, odd_loads
from tyaga.engine.heating import doubts, missing_for_heating
from tyaga.engine.journey import STEP_M
from tyaga.engine.line import Line
from tyaga.engine.mass import Rating, siding_mass_t, steady_mass_t
from tyaga.engine.memory import remembered
from tyaga.engine.momentum import Momentum, NoTrialError, find_momentum, heaviest, level_mass_t
from tyaga.engine.notes import Note, note
from tyaga.engine.profile import Profile, straightened_profile
from tyaga.engine.resistance import starting_resistance
from tyaga.engine.route import Route, actual_route
from tyaga.engine.sharing import shared_haulage
from tyaga.engine.task import Case, Pusher
from tyaga.engine.values import Tuples, Value

LimitedBy = Literal["steady", "momentum", "starting", "siding", "heating"]

_siding_mass_t = remembered(64)(siding_mass_t)


class StationCheck(NamedTuple):
    station: str
    position_m: float
    grade_permille: float
    """With curves, in the direction of the run."""
    starting_mass_t: float | None
    siding_m: float | None
    siding_mass_t: float | None


class HaulMass(Value):
    """One step of the tonne-kilometre diagram."""

    from_station: str
    to_station: str
    length_km: float
    ruling_grade_permille: float | None
    mass_t: float | None
    """The norm of this haul alone, entered at the speed of the section's train, and with sidings left out."""
    pushed_norm_t: float | None
    """The norm of the whole section, were one more leading locomotive to push on this haul."""


class MassNorm(Value):
    """A mass is None where nothing of its kind limits the consist, and a rating where the locomotive lacks it."""

    ruling_grade_permille: float | None = None
    ruling_at_m: float | None = None
    """Where the ruling grade was found; None if the task names it."""
    momentum_at_m: float | None = None
    """Where a train one step heavier than the momentum mass fails."""
    steady_mass_t: float | None = None
    momentum_mass_t: float | None = None
    starting_mass_t: float | None = None
    siding_mass_t: float | None = None
    heating_mass_t: float | None = None
    """Given only where the motors overheat at the norm that the other checks allow."""
    mass_norm_t: float | None = None
    limited_by: LimitedBy | None = None
    design_speed_kmh: float | None = None
    design_force_kgf: float | None = None
    locomotives_t: float | None = None
    """These three, and the resistances, are of all the locomotives on the ruling climb."""
    starting_force_kgf: float | None = None
    locomotive_resistance_kgf_t: float | None = None
    consist_resistance_kgf_t: float | None = None
    starting_resistance_kgf_t: float | None = None
    failure: Note | None = None
    """Why there is no norm, where one is due."""
    notes: tuple[Note, ...] = ()
    stations: Tuples[StationCheck] = ()
    hauls: tuple[HaulMass, ...] = ()
    """For a task on a route."""


def _station_checks(line: Line, *, fits: bool) -> Iterator[StationCheck]:
    case, route, haulage = line.case, line.route, line.haulage
    hauls = fits and bool(case.consist.groups)
    starts = hauls and all(hauler.locomotive.starting_force_kgf for hauler in haulage.haulers)
    regimes = line.regimes(0.0) if starts else []
    for station, at_m, grade in zip(route.stations, route.stations_m.tolist(), route.station_grades, strict=True):
        siding_m = station.siding_m or case.section.siding_m
        ahead = next((regime for _, to_m, regime in regimes if to_m > at_m), None)
        yield StationCheck(
            station=station.station,
            position_m=station.position_m,
            grade_permille=grade,
            starting_mass_t=haulage.starting(grade, ahead, line.grip(at_m, at_m))[1] if starts else None,
            siding_m=siding_m,
            siding_mass_t=_siding_mass_t(haulage.head_m, case.consist, siding_m, case.edition)
            if hauls and siding_m
            else None,
        )


def _checks(line: Line) -> MassNorm:
    """All of the norm that needs no design point."""
    case, failure = line.case, misfit(line.case)
    stations = tuple(_station_checks(line, fits=failure is None))
    if failure or not case.consist.groups:
        return MassNorm(stations=stations, failure=failure)
    siding_t = min((each.siding_mass_t for each in stations if each.siding_mass_t is not None), default=None)
    starts = all(hauler.locomotive.starting_force_kgf for hauler in line.haulage.haulers)
    return MassNorm(
        starting_mass_t=min(
            (each.starting_mass_t for each in stations if each.starting_mass_t is not None), default=None
        ),
        siding_mass_t=siding_t,
        starting_force_kgf=line.haulage.starting(0.0)[0] if starts else None,
        starting_resistance_kgf_t=starting_resistance(case.consist, case.edition),
        notes=(*([note("no_siding")] if siding_t is None else []), *odd_loads(case)),
        stations=stations,
    )


def _allowed_masses(case: Case, norm: MassNorm, *, by_momentum: bool) -> dict[LimitedBy, float]:
    """What each check allows, rounded for a norm; of equal ones the first is named."""
    step_t = case.mass_step_t
    allowed: dict[LimitedBy, float] = {}
    steady_t = None if by_momentum else norm.steady_mass_t
    if steady_t is not None:
        allowed["steady"] = rounding.nearest(steady_t, step_t)
    # Rounding to the nearest step (§1.1.2) may pass the momentum mass by one step, and no further.
    if norm.momentum_mass_t is not None and (
        steady_t is None or norm.momentum_mass_t < rounding.down(steady_t, step_t)
    ):
        allowed["momentum"] = norm.momentum_mass_t
    if norm.starting_mass_t is not None:
        allowed["starting"] = rounding.down(norm.starting_mass_t, step_t)
    if norm.siding_mass_t is not None:
        allowed["siding"] = rounding.down(norm.siding_mass_t, step_t)
    return allowed


def _why_none(norm: MassNorm, limited_by: LimitedBy, route: Route, momentum: Momentum | None) -> Note:
    for kind, code in (("starting", "no_start"), ("siding", "no_room")):
        if limited_by == kind:
            field = f"{kind}_mass_t"
            return note(
                code,
                station=next(each.station for each in norm.stations if getattr(each, field) == getattr(norm, field)),
            )
    if limited_by == "momentum" and momentum:
        return momentum.failure.cause or note("no_climb_passed", **route.place(momentum.failure.at_m))
    return note("no_steady_mass", grade=norm.ruling_grade_permille or 0.0)


def _with_rating(norm: MassNorm, rating: Rating, grade: float | None) -> MassNorm:
    return norm.replace(
        ruling_grade_permille=grade,
        steady_mass_t=None if grade is None else max(steady_mass_t(rating, grade), 0.0),
        design_speed_kmh=rating.speed_kmh,
        design_force_kgf=rating.force_kgf,
        locomotives_t=rating.mass_t,
        locomotive_resistance_kgf_t=rating.own_kgf_t,
        consist_resistance_kgf_t=rating.consist_kgf_t,
    )


def _settle(line: Line, norm: MassNorm, momentum: Momentum | None, *, tried: bool) -> MassNorm:
    """The norm that the checks and the trial runs leave."""
    case, route = line.case, line.route
    grade, rating = case.task.ruling_grade_permille, line.haulage.rating()
    if momentum:
        # A short climb can stop a train that stands, on the whole, on no climb at all.
        if grade is None and momentum.ruling.grade_permille > 0:
            grade, rating = momentum.ruling.grade_permille, momentum.ruling.rating
            norm = norm.replace(ruling_at_m=route.position_m(momentum.ruling.at_m))
        norm = norm.replace(momentum_mass_t=momentum.mass_t, momentum_at_m=route.position_m(momentum.failure.at_m))
    elif not tried:
        # With no trial run to show what momentum carries the train over, the steepest element rules.
        steepest = int(route.grades.argmax())
        if grade is None:
            grade = max(float(route.grades[steepest]), 0.0)
            rating = line.haulage.rating(
                grip=line.grip(route.bounds_m[steepest] + 1e-3, route.bounds_m[steepest + 1] - 1e-3)
            )
            norm = norm.replace(ruling_at_m=route.position_m(route.bounds_m[steepest + 1]))
        norm = norm.replace(notes=(*norm.notes, note("no_trial_runs", grade=float(route.grades[steepest]))))
    norm = _with_rating(norm, rating, grade)
    allowed = _allowed_masses(case, norm, by_momentum=tried and case.task.mass_method == "momentum")
    if not allowed:
        return norm.replace(failure=note("no_limit"))
    limited_by = min(allowed, key=allowed.__getitem__)
    if allowed[limited_by] <= 0:
        return norm.replace(failure=_why_none(norm, limited_by, route, momentum))
    if limited_by == "momentum" and momentum and momentum.failure.cause:
        norm = norm.replace(notes=(*norm.notes, note("neutral_limits", **route.place(momentum.failure.at_m))))
    return norm.replace(mass_norm_t=allowed[limited_by], limited_by=limited_by)


def _by_trial_runs(line: Line, checks: MassNorm) -> MassNorm:
    norm = _settle(line, checks, find_momentum(line), tried=True)
    # A train still gathering speed is judged more mildly than one that has reached design speed, so a lighter
    # consist can fail where a heavier one passed. The norm itself must pass.
    while norm.mass_norm_t and norm.mass_norm_t < (norm.momentum_mass_t or level_mass_t(line)):
        lighter = find_momentum(line, norm.mass_norm_t)
        if lighter is None:
            break
        norm = _settle(line, checks, lighter, tried=True)
    return norm


def _within_heating(case: Case, straightened: Profile, norm: MassNorm) -> MassNorm:
    """Where less field weakening does not cure overheating, the mass comes down (§2.2.1 в, §6.3.2)."""
    if not norm.mass_norm_t or all(
        missing_for_heating(hauler) or doubts(hauler) for hauler in shared_haulage(case).haulers
    ):
        return norm
    runner = shared_runner(case, straightened, STEP_M)
    if not runner.run(norm.mass_norm_t).hot_hauls:
        return norm
    mass_t = heaviest(lambda trial_t: runner.run(trial_t).sound, norm.mass_norm_t, case.mass_step_t)
    if mass_t == 0:
        return norm.replace(heating_mass_t=0.0, mass_norm_t=None, limited_by=None, failure=note("no_cool_mass"))
    return norm.replace(heating_mass_t=mass_t, mass_norm_t=mass_t, limited_by="heating")


def _haul_masses(case: Case, straightened: Profile, mass_t: float) -> Iterator[HaulMass]:
    runner = Runner(case, straightened)
    attempt, route = runner.run(mass_t), runner.line.route
    task = case.task.replace(route=None, mass_t=None, ruling_grade_permille=None)
    for index, leg in enumerate(haul_legs(attempt.leg, route) if attempt.trip.status == k.DONE else ()):
        first, last = route.stations[index : index + 2]
        ends = sorted((each.replace(siding_m=None) for each in (first, last)), key=lambda each: each.position_m)
        entry_kmh, exit_kmh = leg.steps[[0, -1], k.SPEED]
        alone = replace(
            case,
            section=case.section.replace(stations=ends, siding_m=None),
            task=task.replace(stops=(), entry_kmh=entry_kmh, exit_kmh=exit_kmh),
        )
        pusher = Pusher(locomotive=task.locomotive, from_m=ends[0].position_m, to_m=ends[1].position_m)
        own, pushed = (
            mass_norm(alone, straightened),
            mass_norm(replace(case, task=task.replace(pushers=(*task.pushers, pusher))), straightened),
        )
        yield HaulMass(
            from_station=first.station,
            to_station=last.station,
            length_km=round(leg.change(k.POSITION) / 1000, 9),
            ruling_grade_permille=own.ruling_grade_permille,
            mass_t=own.mass_norm_t,
            pushed_norm_t=pushed.mass_norm_t,
        )


def mass_norm(case: Case, straightened: Profile | None = None) -> MassNorm:
    """The norm of a case's main variant. The trial runs use the actual profile, whichever the task's run uses.

    A light engine or a multiple unit has no norm, nor has a passenger train whose mass is given (§1.4.1).
    """
    case = replace(case, variant="") if case.variant else case
    line = Line(shared_haulage(case, with_margin=True), actual_route(case.section, case.direction, case.edition), case)
    checks, locomotives = _checks(line), [hauler.locomotive for hauler in line.haulage.haulers]
    if checks.failure or not case.consist.groups or (case.passenger and case.task.mass_t):
        return checks
    if unrated := [each.series for each in locomotives if not (each.design_speed_kmh and each.starting_force_kgf)]:
        return checks.replace(failure=note("no_ratings", series=unrated[0]))
    if case.passenger:
        checks = checks.replace(notes=(*checks.notes, note("passenger_norm")))
    if not all(each.force_kgf for each in locomotives):
        return _settle(line, checks, None, tried=False)
    straightened = straightened or straightened_profile(case.section, case.direction, case.edition)
    try:
        norm = _within_heating(case, straightened, _by_trial_runs(line, checks))
    except NoTrialError as error:
        return checks.replace(failure=error.cause)
    except BrakeError as error:
        return checks.replace(failure=note("no_brakes", cause=str(error)))
    if case.task.route and norm.mass_norm_t:
        return norm.replace(hauls=tuple(_haul_masses(case, straightened, norm.mass_norm_t)))
    return norm
