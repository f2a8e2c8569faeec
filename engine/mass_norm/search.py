"""The mass norm of a case: the heaviest consist that every check allows, and that the judge admits (§1.4)."""

from collections.abc import Iterator
from dataclasses import replace

from tyaga.engine import kernel as k
from tyaga.engine.braking import BrakeError
from tyaga.engine.cases.task import Case, Pusher
from tyaga.engine.mass_norm.admission import Admission, norm_line
from tyaga.engine.mass_norm.climbs import Found, Spot
from tyaga.engine.mass_norm.figures import Figures, HaulMass, LimitedBy, MassNorm
from tyaga.engine.mass_norm.station_checks import station_checks
from tyaga.engine.mass_norm.stop_checks import critical_mass_t, no_restart, stop_figures
from tyaga.engine.notes import Note, note
from tyaga.engine.simulation.alignment import Alignment
from tyaga.engine.simulation.judge import Fault
from tyaga.engine.simulation.line import Line
from tyaga.engine.simulation.runner import TrialRunner, haul_legs
from tyaga.engine.track.profile import Profile, straightened_profile
from tyaga.engine.train.mass_formulas import Rating, steady_grade_permille, steady_mass_t
from tyaga.engine.values import rounding

_LIMITS: dict[str, LimitedBy] = {"heating": "heating", "gathering": "gathering", "stepped": "gathering"}
_FAILURES = {"brakes": "runaway", "neutral": "stall_unpowered", "stall": "stall_at_any_mass", "heating": "no_cool_mass"}
_REMARKS = {"brakes": "brakes_limit", "neutral": "neutral_limits", "gathering": "dip_limits", "stepped": "steps_limit"}
"""By the cause of a fault: the check that it counts under, and its note where it leaves no norm or lowers one."""


def _rated(rating: Rating, grade: float | None) -> Figures:
    return {
        "ruling_grade_permille": grade,
        "steady_mass_t": None if grade is None else max(steady_mass_t(rating, grade), 0.0),
        "design_speed_kmh": rating.speed_kmh,
        "design_force_kgf": rating.force_kgf,
        "locomotives_t": rating.mass_t,
        "locomotive_resistance_kgf_t": rating.own_kgf_t,
        "consist_resistance_kgf_t": rating.consist_kgf_t,
    }


def _allowed(norm: Figures, step_t: float, *, by_momentum: bool = False) -> dict[LimitedBy, float]:
    """What each check allows, rounded for a norm; of equal ones the first is named."""
    allowed: dict[LimitedBy, float] = {}
    steady_t, momentum_t = None if by_momentum else norm["steady_mass_t"], norm["momentum_mass_t"]
    if steady_t is not None:
        allowed["steady"] = rounding.nearest(steady_t, step_t)
    # Rounding to the nearest step (§1.1.2) may pass the momentum mass by one step, if the judge admits that.
    if momentum_t is not None and (steady_t is None or momentum_t < rounding.down(steady_t, step_t)):
        allowed["momentum"] = momentum_t
    for kind in ("starting", "siding"):
        if norm[f"{kind}_mass_t"] is not None:
            allowed[kind] = rounding.down(norm[f"{kind}_mass_t"], step_t)
    return allowed


def _why_none(norm: Figures, limited_by: LimitedBy, alignment: Alignment) -> Note:
    for kind, code in (("starting", "no_start"), ("siding", "no_room")):
        if limited_by == kind:
            field = f"{kind}_mass_t"
            return note(
                code, station=next(each.station for each in norm["stations"] if getattr(each, field) == norm[field])
            )
    if limited_by == "momentum":
        return note("no_climb_passed", **alignment.place(alignment.position_m(norm["momentum_at_m"])))
    return note("no_steady_mass", grade=norm["ruling_grade_permille"] or 0.0)


def _least(norm: Figures, allowed: dict[LimitedBy, float], alignment: Alignment) -> Figures:
    if not allowed:
        return norm | {"failure": note("no_limit")}
    limited_by = min(allowed, key=allowed.__getitem__)
    if allowed[limited_by] <= 0:
        return norm | {"failure": _why_none(norm, limited_by, alignment)}
    return norm | {"mass_norm_t": allowed[limited_by], "limited_by": limited_by}


def steepest_spot(line: Line) -> Spot:
    alignment, steepest = line.alignment, int(line.alignment.grades.argmax())
    from_m, to_m = alignment.bounds_m[steepest : steepest + 2].tolist()
    return Spot(line.train_model.usual, line.grip(from_m + 1e-3, to_m - 1e-3), (from_m, to_m))


def _untried(line: Line, checks: MassNorm) -> Figures:
    """With no trial run to show what momentum carries the train over, the steepest element rules."""
    alignment, grade = line.alignment, line.case.task.ruling_grade_permille
    steepest = float(alignment.grades.max())
    norm = vars(checks) | {"notes": (*checks.notes, note("no_trial_runs", grade=steepest))}
    spot = Spot(line.train_model.usual)
    if grade is None:
        grade, spot = max(steepest, 0.0), steepest_spot(line)
        norm["ruling_at_m"] = alignment.position_m(alignment.bounds_m[int(alignment.grades.argmax()) + 1])
    norm |= _rated(line.train_model.rating(spot.regime, spot.grip), grade)
    return _least(norm, _allowed(norm, line.case.mass_step_t), alignment)


def ruling_place(admission: Admission, found: Found) -> tuple[Spot, float | None]:
    """With the ruling grade. Where momentum takes the train over the hardest climb, that is an equivalent (§1.4.3)."""
    train_model, named = admission.line.train_model, admission.line.case.task.ruling_grade_permille
    if named is not None or found.ruling is None:
        return Spot(train_model.usual), named
    climb, rating = found.climbs[0], train_model.rating(found.ruling.regime)
    if climb.allowed_t is None or climb.allowed_t == climb.steady_mass_t or not admission.reserve:
        return found.ruling, climb.grade_permille
    return Spot(found.ruling.regime), max(steady_grade_permille(rating, climb.allowed_t), 0.0)


def _by_climbs(admission: Admission, checks: MassNorm, found: Found) -> Figures:
    """The norm before it is judged."""
    line, climbs, task = admission.line, admission.climbs, admission.line.case.task
    spot, grade = ruling_place(admission, found)
    norm = (
        vars(checks) | _rated(line.train_model.rating(spot.regime, spot.grip), grade) | {"climbs": tuple(found.climbs)}
    )
    if found.ruling:
        norm |= {"momentum_mass_t": found.momentum_t, "momentum_at_m": found.momentum_at_m}
        norm["ruling_at_m"] = found.climbs[0].at_m if task.ruling_grade_permille is None else None
    allowed = _allowed(norm, admission.step_t, by_momentum=task.mass_method == "momentum")
    if allowed and min(allowed.values()) > climbs.level_t:
        norm |= _rated(line.train_model.rating(climbs.level_regime), 0.0) | {"ruling_at_m": None}
        allowed = {"steady": climbs.level_t}
    return _least(norm, allowed, line.alignment)


def _cut(norm: Figures, mass_t: float, fault: Fault, alignment: Alignment) -> Figures:
    """The norm, where the judge admits no more than this mass."""
    limited_by, place = _LIMITS.get(fault.cause, "momentum"), alignment.place(fault.at_m)
    norm = norm | {f"{limited_by}_mass_t": mass_t, "mass_norm_t": mass_t, "limited_by": limited_by}
    if limited_by == "momentum":
        norm["momentum_at_m"] = alignment.position_m(fault.at_m)
    if not mass_t:
        failure = note(_FAILURES.get(fault.cause, "no_climb_passed"), **place)
        return norm | {"mass_norm_t": None, "limited_by": None, "failure": failure}
    code = "unhindered_limits" if fault.unhindered else _REMARKS.get(fault.cause)
    return norm | {"notes": (*norm["notes"], note(code, **place))} if code else norm


def _judged(admission: Admission, norm: Figures) -> Figures:
    mass_t, fault = admission.judged(norm["mass_norm_t"] or 0.0, admission.line.stops)
    if norm["momentum_mass_t"] is not None:
        norm = norm | {"momentum_mass_t": max(norm["momentum_mass_t"], mass_t)}
    if fault is None:
        return norm
    if norm["limited_by"] == "steady" and mass_t >= rounding.down(norm["steady_mass_t"], admission.step_t) > 0:
        return norm | {"mass_norm_t": mass_t}
    return _cut(norm, mass_t, fault, admission.runner.line.alignment)


def _haul_masses(case: Case, straightened: Profile, mass_t: float) -> Iterator[HaulMass]:
    runner = TrialRunner(case, straightened)
    attempt, alignment = runner.run(mass_t), runner.line.alignment
    task = case.task.replace(route=None, mass_t=None, ruling_grade_permille=None)
    for index, leg in enumerate(haul_legs(attempt.leg, alignment) if attempt.trip.status == k.DONE else ()):
        first, last = alignment.stations[index : index + 2]
        ends = sorted((each.replace(siding_m=None) for each in (first, last)), key=lambda each: each.position_m)
        entry_kmh, exit_kmh = leg.steps[[0, -1], k.SPEED]
        alone = replace(
            case,
            section=case.section.replace(stations=ends, siding_m=None),
            task=task.replace(stops=(), entry_kmh=entry_kmh, exit_kmh=exit_kmh),
        )
        pusher = Pusher(locomotive=task.locomotive, from_m=ends[0].position_m, to_m=ends[1].position_m)
        own, pushed = (
            _norm(alone, straightened, whole=False),
            _norm(replace(case, task=task.replace(pushers=(*task.pushers, pusher))), straightened, whole=False),
        )
        yield HaulMass(
            from_station=first.station,
            to_station=last.station,
            length_km=round(leg.change(k.POSITION) / 1000, 9),
            ruling_grade_permille=own.ruling_grade_permille,
            mass_t=own.mass_norm_t,
            pushed_norm_t=pushed.mass_norm_t,
        )


def _norm(case: Case, straightened: Profile | None, *, whole: bool) -> MassNorm:
    line = norm_line(case)
    checks, locomotives = station_checks(line), [loco_group.locomotive for loco_group in line.train_model.loco_groups]
    if checks.failure or not case.consist.groups or (case.passenger and case.task.mass_t):
        return checks
    if unrated := [each.series for each in locomotives if not (each.design_speed_kmh and each.starting_force_kgf)]:
        return checks.replace(failure=note("no_ratings", series=unrated[0]))
    if case.passenger:
        checks = checks.replace(notes=(*checks.notes, note("passenger_norm")))
    if not all(each.force_kgf for each in locomotives):
        return MassNorm(**_untried(line, checks))
    straightened = straightened or straightened_profile(case.section, case.direction, case.edition)
    try:
        admission = Admission(line, straightened)
        found = admission.climbs.hardest(line.stops, admission.reserve, listed=whole)
        norm = _judged(admission, _by_climbs(admission, checks, found))
        if whole and (mass_t := norm["mass_norm_t"]):
            norm |= stop_figures(admission, norm) | {"no_restart": no_restart(admission, mass_t)}
            norm["critical_mass_t"] = critical_mass_t(admission, norm)
            norm["hauls"] = tuple(_haul_masses(case, straightened, mass_t)) if case.task.route else ()
    except BrakeError as error:
        return checks.replace(failure=note("no_brakes", cause=str(error)))
    return MassNorm(**norm)


def mass_norm(case: Case, straightened: Profile | None = None) -> MassNorm:
    """The norm of a case's main variant.

    A light engine or a multiple unit has no norm, nor has a passenger train whose mass is given (§1.4.1).
    """
    return _norm(replace(case, variant="") if case.variant else case, straightened, whole=True)
