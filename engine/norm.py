"""The mass norm of a case: the heaviest consist that every check allows, and that the judge admits (§1.4)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from tyaga.engine import kernel as k
from tyaga.engine import rounding
from tyaga.engine.braking import BrakeError
from tyaga.engine.cooling import Runner, haul_legs, shared_runner, stops_fault
from tyaga.engine.journey import STEP_M
from tyaga.engine.judge import Fault, heaviest
from tyaga.engine.line import Line
from tyaga.engine.mass import Rating, steady_grade_permille, steady_mass_t
from tyaga.engine.momentum import Climbs, Found, Spot
from tyaga.engine.norm_figures import HaulMass, LimitedBy, Place, StationCheck
from tyaga.engine.norm_figures import MassNorm as MassNorm
from tyaga.engine.notes import Note, note
from tyaga.engine.profile import Profile, straightened_profile
from tyaga.engine.route import Route, actual_route
from tyaga.engine.sharing import shared_haulage
from tyaga.engine.station_checks import station_checks
from tyaga.engine.task import Case, Pusher
from tyaga.engine.trial import Trial

Figures = dict[str, Any]
"""Fields of a MassNorm, which is checked when it is put together."""

_LIMITS: dict[str, LimitedBy] = {"heating": "heating", "gathering": "gathering", "stepped": "gathering"}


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


def _why_none(norm: Figures, limited_by: LimitedBy, route: Route) -> Note:
    for kind, code in (("starting", "no_start"), ("siding", "no_room")):
        if limited_by == kind:
            field = f"{kind}_mass_t"
            return note(
                code, station=next(each.station for each in norm["stations"] if getattr(each, field) == norm[field])
            )
    if limited_by == "momentum":
        return note("no_climb_passed", **route.place(route.position_m(norm["momentum_at_m"])))
    return note("no_steady_mass", grade=norm["ruling_grade_permille"] or 0.0)


def _least(norm: Figures, allowed: dict[LimitedBy, float], route: Route) -> Figures:
    if not allowed:
        return norm | {"failure": note("no_limit")}
    limited_by = min(allowed, key=allowed.__getitem__)
    if allowed[limited_by] <= 0:
        return norm | {"failure": _why_none(norm, limited_by, route)}
    return norm | {"mass_norm_t": allowed[limited_by], "limited_by": limited_by}


def steepest_spot(line: Line) -> Spot:
    route, steepest = line.route, int(line.route.grades.argmax())
    from_m, to_m = route.bounds_m[steepest : steepest + 2].tolist()
    return Spot(line.haulage.usual, line.grip(from_m + 1e-3, to_m - 1e-3), (from_m, to_m))


def _untried(line: Line, checks: MassNorm) -> Figures:
    """With no trial run to show what momentum carries the train over, the steepest element rules."""
    route, grade, steepest = line.route, line.case.task.ruling_grade_permille, float(line.route.grades.max())
    norm, spot = (
        vars(checks) | {"notes": (*checks.notes, note("no_trial_runs", grade=steepest))},
        Spot(line.haulage.usual),
    )
    if grade is None:
        grade, spot = max(steepest, 0.0), steepest_spot(line)
        norm["ruling_at_m"] = route.position_m(route.bounds_m[int(route.grades.argmax()) + 1])
    norm |= _rated(line.haulage.rating(spot.regime, spot.grip), grade)
    return _least(norm, _allowed(norm, line.case.mass_step_t), route)


class Trials:
    """The norm of a case with any stops. Climbs are tried on the actual profile, and runs judged on the task's."""

    def __init__(self, line: Line, checks: MassNorm, runner: Runner) -> None:
        task, self.step_t = line.case.task, line.case.mass_step_t
        self.line, self.checks, self.runner = line, checks, runner
        self.reserve = 0.0 if task.mass_method == "momentum" else line.case.edition.mass.momentum_reserve
        self._reserved = self.reserve > 0 and task.ruling_grade_permille is None
        """Whether the reserve bears on the norm. It does not with a named ruling grade."""
        steepest_t = steady_mass_t(line.haulage.rating(), max(float(line.route.grades.max()), 0.0))
        likely_t = min(steepest_t, checks.siding_mass_t or steepest_t)
        self.climbs = Climbs(line, max(rounding.down(likely_t, self.step_t), self.step_t))

    def ruling(self, found: Found) -> tuple[Spot, float | None]:
        """Where momentum takes the train over the hardest climb, the ruling grade is a gentler one (§1.4.3)."""
        haulage, named = self.line.haulage, self.line.case.task.ruling_grade_permille
        if named is not None:
            return Spot(haulage.usual), named
        if found.ruling is None:
            return Spot(haulage.usual), None
        climb, rating = found.climbs[0], haulage.rating(found.ruling.regime)
        if climb.allowed_t in (climb.steady_mass_t, None) or not self.reserve:
            return found.ruling, climb.grade_permille
        return Spot(found.ruling.regime), max(steady_grade_permille(rating, climb.allowed_t), 0.0)

    def _unjudged(self, found: Found) -> Figures:
        haulage, task = self.line.haulage, self.line.case.task
        spot, grade = self.ruling(found)
        norm = (
            vars(self.checks) | _rated(haulage.rating(spot.regime, spot.grip), grade) | {"climbs": tuple(found.climbs)}
        )
        if found.ruling:
            norm |= {"momentum_mass_t": found.momentum_t, "momentum_at_m": found.momentum_at_m}
            norm["ruling_at_m"] = found.climbs[0].at_m if task.ruling_grade_permille is None else None
        allowed = _allowed(norm, self.step_t, by_momentum=not self.reserve and task.mass_method == "momentum")
        if allowed and min(allowed.values()) > self.climbs.level_t:
            norm |= _rated(haulage.rating(self.climbs.level_regime), 0.0) | {"ruling_at_m": None}
            allowed = {"steady": self.climbs.level_t}
        return _least(norm, allowed, self.line.route)

    def _cut(self, norm: Figures, mass_t: float, fault: Fault) -> Figures:
        """The norm, where the judge admits no more than this mass."""
        route = self.runner.line.route
        if mass_t and norm["limited_by"] == "steady" and mass_t >= rounding.down(norm["steady_mass_t"], self.step_t):
            return norm | {"mass_norm_t": mass_t}
        limited_by = _LIMITS.get(fault.cause, "momentum")
        norm = norm | {f"{limited_by}_mass_t": mass_t}
        if limited_by == "momentum":
            norm["momentum_at_m"] = route.position_m(fault.at_m)
        if not mass_t:
            codes = {
                "brakes": "runaway",
                "neutral": "stall_unpowered",
                "stall": "stall_at_any_mass",
                "heating": "no_cool_mass",
            }
            failure = note(codes.get(fault.cause, "no_climb_passed"), **route.place(fault.at_m))
            return norm | {"mass_norm_t": None, "limited_by": None, "failure": failure}
        codes = {
            "neutral": "neutral_limits",
            "brakes": "brakes_limit",
            "gathering": "dip_limits",
            "stepped": "steps_limit",
        }
        if fault.cause in codes:
            norm["notes"] = (*norm["notes"], note(codes[fault.cause], **route.place(fault.at_m)))
        return norm | {"mass_norm_t": mass_t, "limited_by": limited_by}

    def norm(self, *, listed: bool = True) -> Figures:
        """With the task's stops."""
        norm = self._unjudged(self.climbs.hardest(self.line.stops, self.reserve, listed=listed))
        mass_t, fault = heaviest(partial(self.runner.fault, keep=True), norm["mass_norm_t"] or 0.0, self.step_t)
        if norm["momentum_mass_t"] is not None:
            norm["momentum_mass_t"] = max(norm["momentum_mass_t"], mass_t)
        return self._cut(norm, mass_t, fault) if fault else norm

    def _stop_faults(self, through: Trial, stations: list[int]) -> dict[int, Fault | None]:
        """Of a stop at each of the stations beside the task's. Those that the climbs allow are first tried together."""
        mass_t, faults = through.journey.train.mass_t, dict[int, Fault | None]()
        if self._reserved:
            places_m = self.climbs.not_taken_m(stations, mass_t - self.step_t / 2, self.reserve)
            faults = {station: Fault("climb", at_m) for station, at_m in places_m.items()}

        def fault(*added: int) -> Fault | None:
            return stops_fault(through.with_stops(sorted((*self.line.stops, *added))), through)

        left = [station for station in stations if station not in faults]
        if len(left) == 1 or (left and fault(*left)):
            faults |= {station: fault(station) for station in left}
        return faults

    def stops(self, norm: Figures) -> Figures:
        """What a stop at each intermediate station does to the norm (§1.4.8)."""
        mass_t, route = norm["mass_norm_t"], self.line.route
        inner, through = range(1, len(route.stations) - 1), self.runner.trials(mass_t)[0]
        others, anywhere_t = [index for index in inner if index not in self.line.stops], mass_t

        def fault_everywhere(trial_t: float) -> Fault | None:
            trial = through.with_stops(inner) if trial_t == mass_t else self.runner.trial(trial_t, inner)
            return stops_fault(trial, through)

        if others:
            reserve = self.reserve if self._reserved else 0.0
            most_t = self.climbs.allowed_t(inner, reserve, mass_t + self.step_t)
            most_t = (rounding.nearest if self._reserved else rounding.down)(most_t, self.step_t)
            anywhere_t, _ = heaviest(fault_everywhere, min(most_t, mass_t), self.step_t)
        faults = self._stop_faults(through, others) if anywhere_t < mass_t else {}
        stations: list[StationCheck] = list(norm["stations"])
        for index in inner:
            fault = faults.get(index)
            verdict = (False, fault.cause, route.position_m(fault.at_m)) if fault else (True, None, None)
            stations[index] = StationCheck._make((*stations[index][: -len(verdict)], *verdict))
        barred, notes = ", ".join(each.station for each in stations if each.may_stop is False), norm["notes"]
        if anywhere_t < mass_t:
            figures = {"stations": barred, "norm_t": mass_t, "mass_t": anywhere_t}
            code = "stops_together" if not barred else "barred_stops" if anywhere_t else "barred_at_any_mass"
            notes = (*notes, note(code, **figures))
        return {"stations": tuple(stations), "stop_anywhere_mass_t": anywhere_t, "notes": notes}

    def critical_mass_t(self, norm: Figures) -> float | None:
        """None where nothing but level track would limit it."""
        if norm["limited_by"] in ("momentum", "heating", "gathering"):
            return float(norm["mass_norm_t"])
        if norm["momentum_mass_t"] is None or norm["momentum_mass_t"] >= self.climbs.level_t:
            return None
        starts = zip(norm["stations"][:-1], self.line.at_rest(self.line.stops).tolist(), strict=False)
        most_t = [each.starting_mass_t for each, rests in starts if rests and each.starting_mass_t is not None]
        mass_t, _ = heaviest(self.runner.fault, min([norm["momentum_mass_t"], *most_t]), self.step_t)
        return max(mass_t, float(norm["mass_norm_t"]))

    def no_restart(self, mass_t: float) -> tuple[Place, ...]:
        climbs = Climbs(self.line, mass_t) if self.line.varies_with_length else self.climbs
        return tuple(Place(*map(self.line.route.position_m, each)) for each in climbs.no_restart_m(mass_t))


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
    line = Line(shared_haulage(case, with_margin=True), actual_route(case.section, case.direction, case.edition), case)
    checks, locomotives = station_checks(line), [hauler.locomotive for hauler in line.haulage.haulers]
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
        trials = Trials(line, checks, shared_runner(case, straightened, STEP_M))
        norm = trials.norm(listed=whole)
        if whole and (mass_t := norm["mass_norm_t"]):
            norm |= {"critical_mass_t": trials.critical_mass_t(norm), "no_restart": trials.no_restart(mass_t)}
            norm |= trials.stops(norm)
            norm["hauls"] = tuple(_haul_masses(case, straightened, mass_t)) if case.task.route else ()
    except BrakeError as error:
        return checks.replace(failure=note("no_brakes", cause=str(error)))
    return MassNorm(**norm)


def mass_norm(case: Case, straightened: Profile | None = None) -> MassNorm:
    """The norm of a case's main variant.

    A light engine or a multiple unit has no norm, nor has a passenger train whose mass is given (§1.4.1).
    """
    return _norm(replace(case, variant="") if case.variant else case, straightened, whole=True)
