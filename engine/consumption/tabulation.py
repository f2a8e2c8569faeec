"""Filling a norm table by runs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.braking import BrakeError
from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case
from tyaga.engine.consumption.factors import Factors, by_factors, mean_axle_load_t, work_permille
from tyaga.engine.consumption.table import Cell, Consumption, Extra, Medium, NormTable
from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.notes import Note, note
from tyaga.engine.results.energy import derived_for_energy, standard_fuel_factor
from tyaga.engine.simulation.loads import idle_per_min, missing_for_energy
from tyaga.engine.simulation.meters import Leg, auxiliaries_per_min, steam_usage
from tyaga.engine.simulation.runner import Attempt, TrialRunner
from tyaga.engine.stock.resistance import consist_resistance, locomotive_resistance
from tyaga.engine.track.profile import actual_profile, straightened_profile
from tyaga.engine.track.section import Limit, Station
from tyaga.engine.train.suitability import cannot_run

_ROUND_MASSES_T = [
    each * 10**power for power in range(1, 5) for each in (1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
]
_PAST_THE_NORM, _PAST_A_GIVEN_MASS = 1.25, 2.0
"""How far the table reaches, as trains do run overweight."""


def _masses_t(case: Case, norm_t: float | None) -> list[float]:
    """Round masses, with the norm and the task's own."""
    given_t = case.task.mass_t or 0.0
    top_t = _PAST_THE_NORM * max(norm_t, given_t) if norm_t else _PAST_A_GIVEN_MASS * given_t
    masses_t = [max(each for each in _ROUND_MASSES_T if each <= max(min(top_t / 16, 300), _ROUND_MASSES_T[0]))]
    for mass_t in _ROUND_MASSES_T:
        if masses_t[-1] < top_t and mass_t >= min(masses_t[-1] + top_t / 30, 1.4 * masses_t[-1]):
            masses_t.append(mass_t)
    return sorted({*masses_t, *filter(None, (norm_t, given_t))})


def _is_broad_freight(case: Case) -> bool:
    kinds = [case.edition.wagons[group.wagon] for group in case.consist.groups]
    return bool(kinds) and all(kind.service != "passenger" and kind.gauge_mm == BROAD_GAUGE_MM for kind in kinds)


def _unfit(case: Case) -> Note | None:
    if failure := cannot_run(case):
        return failure
    head = [case.by_series(series) for series in case.task.head()]
    if len({each.traction for each in head}) > 1:
        return note("two_media")
    curves = (note("no_curve", series=each.series, curve=name) for each in head for name in missing_for_energy(each))
    return next(curves, None)


class _Tabulation:
    def __init__(self, case: Case) -> None:
        self.planned = case
        self.case = replace(case, task=case.task.replace(stops=(), dwell_min=0.0))
        self.straightened = straightened_profile(case.section, case.direction, case.edition)
        self.actual = actual_profile(case.section, case.direction, case.edition)
        self.medium: Medium = "energy_kwh" if case.locomotive.traction in ("dc", "ac") else "fuel_kg"
        self.own_load_t = round(mean_axle_load_t(case.consist, case.edition), 9) if case.consist.groups else 0.0

    def runner(self, variant: str = "", **section: object) -> TrialRunner:
        return TrialRunner(
            replace(self.case, section=self.case.section.replace(**section), variant=variant), self.straightened
        )

    def _measured(self, attempt: Attempt, leg: Leg) -> Consumption:
        usage = attempt.meters.usage(leg, pushers=False)
        return Consumption(
            mass_t=attempt.simulation.train.mass_t,
            amount=getattr(usage, self.medium),
            regen_kwh=usage.regen_kwh or 0.0,
            run_min=leg.run_min,
        )

    def _runs(self, runner: TrialRunner, masses_t: list[float]) -> Iterator[tuple[Attempt, Consumption]]:
        """Those that reach the end."""
        for mass_t in masses_t:
            try:
                attempt = runner.run(mass_t)
            except BrakeError:
                continue
            if attempt.trip.status == k.DONE:
                yield attempt, self._measured(attempt, attempt.leg)

    def _factors(self, attempt: Attempt) -> Factors | None:
        case, mass_t = attempt.simulation.case, attempt.simulation.train.mass_t
        locomotive, edition, track = case.locomotive, case.edition, case.section.track
        if len(attempt.meters.loco_groups) > 1 or case.task.units > 1 or not _is_broad_freight(case):
            return None
        length_km = attempt.leg.change(k.POSITION) / 1000
        speed_kmh, stations_m = 60 * length_km / attempt.leg.run_min, attempt.simulation.alignment.stations_m
        # Formula Б.14.
        own_kgf = locomotive.mass_t * locomotive_resistance(speed_kmh, track, edition, powered=True)
        wagons_kgf = mass_t * consist_resistance(case.consist, speed_kmh, track, edition)
        resistance_kgf_t = (own_kgf + wagons_kgf) / (locomotive.mass_t + mass_t)
        return by_factors(
            locomotive,
            case.consist,
            mass_t,
            edition,
            track=track,
            speed_kmh=speed_kmh,
            length_km=length_km,
            work=work_permille(self.actual, (stations_m[0], stations_m[-1]), resistance_kgf_t, edition),
            air_c=weather.air_c(conditions_of(case)),
            stops=0 if case.task.exit_kmh else 1,
        )

    def cells(self, masses_t: list[float]) -> Iterator[Cell]:
        case = self.case
        loads_t = case.edition.norming.axle_loads_t if _is_broad_freight(case) else ()
        for load_t in sorted({self.own_load_t, *loads_t}):
            scale = load_t / self.own_load_t if loads_t else 1.0
            groups = [group.replace(gross_t=round(group.gross_t * scale, 6)) for group in case.consist.groups]
            runner = TrialRunner(replace(case, consist=case.consist.replace(groups=groups)), self.straightened)
            for attempt, used in self._runs(runner, masses_t):
                yield Cell(**dict(used), axle_load_t=load_t, factors=self._factors(attempt))

    def extras(self, masses_t: list[float]) -> Iterator[Extra]:
        section, norms = self.case.section, self.case.edition.norming
        middles_m = [(one.position_m + other.position_m) / 2 for one, other in pairwise(section.stations)]
        through = {used.mass_t: used for _, used in self._runs(self.runner(), masses_t)}
        masses_t = list(through)

        def extra(kind: str, name: str, used: Consumption, base: Consumption, count: int = 1) -> Extra:
            added = {
                field: (getattr(used, field) - getattr(base, field)) / count
                for field in ("amount", "regen_kwh", "run_min")
            }
            return Extra.model_validate({"kind": kind, "name": name, "mass_t": used.mass_t, **added})

        # A section of one haul has no station to stop at, so its stop is in the middle.
        first, *inner, last = section.stations
        stopping = self.runner(stations=(first, *(inner or [Station(station="", position_m=middles_m[0])]), last))
        planned = stopping.line.alignment.station_indices(self.planned.task.stops)
        for attempt, base in self._runs(stopping, masses_t):
            stations = attempt.simulation.alignment.stations
            ways = [("stop", stations[index].station, [index]) for index in range(1, len(stations) - 1)]
            for kind, name, stops in (*ways, ("planned_stops", "", planned)):
                if (trip := attempt.simulation.drive(stops)).status == k.DONE:
                    yield extra(kind, name, self._measured(attempt, attempt.meters.read(trip)), base)
        for speed_kmh in norms.warning_speeds_kmh:
            warnings = [Limit(from_m=at_m, to_m=at_m + norms.warning_m, speed_kmh=speed_kmh) for at_m in middles_m]
            for _, used in self._runs(self.runner(limits=(*section.limits, *warnings)), masses_t):
                yield extra("warning", f"{speed_kmh:g}", used, through[used.mass_t], len(warnings))
        for variant in section.variants(self.case.direction):
            for _, used in self._runs(self.runner(variant), masses_t):
                yield extra("variant", variant, used, through[used.mass_t])


def _planned_dwell_min(case: Case) -> float:
    task = case.task
    standing = (each for each in case.section.stations[1:-1] if each.station in task.stops)
    return sum((each.dwell_min if task.dwell_min is None else task.dwell_min) or 0.0 for each in standing)


def norm_table(case: Case) -> NormTable:
    """In the season of the case's task. Pushers work as the task has them, and their own consumption is left out."""
    if failure := _unfit(case):
        return NormTable(failure=failure)
    tabulation, norm = _Tabulation(case), mass_norm(case)
    if case.consist.groups and not (norm.mass_norm_t or case.task.mass_t):
        return NormTable(failure=norm.failure)
    masses_t = _masses_t(case, norm.mass_norm_t) if case.consist.groups else [0.0]
    if not (cells := tuple(tabulation.cells(masses_t))):
        return NormTable(failure=note("no_run"))
    runner = tabulation.runner()
    head = [loco_group for loco_group in runner.line.train_model.loco_groups if not loco_group.pushing]
    idling = sum(
        each.count * (idle_per_min(each.locomotive, case.edition) + auxiliaries_per_min(case, each)) for each in head
    )
    return NormTable(
        medium=tabulation.medium,
        length_km=float(np.ptp(runner.line.alignment.stations_m)) / 1000,
        head_t=runner.line.train_model.head_t,
        mass_norm_t=norm.mass_norm_t,
        own_axle_load_t=tabulation.own_load_t,
        idle_per_min=steam_usage(case, head[0], idling)[0] if case.locomotive.traction == "steam" else idling,
        planned_dwell_min=_planned_dwell_min(case),
        standard_factor=standard_fuel_factor(case, case.locomotive.traction),
        derived=tuple(
            dict.fromkeys((*case.derived_force, *(name for each in head for name in derived_for_energy(each))))
        ),
        cells=cells,
        extras=tuple(tabulation.extras(masses_t)),
    )
