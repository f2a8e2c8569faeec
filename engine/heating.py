"""The heating check of the traction motors, for summer and winter (§2.3, §3.3)."""

import math
from collections.abc import Iterator
from typing import Literal

from tyaga.engine import rounding
from tyaga.engine.edition.running import Season
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.haulers import Hauler
from tyaga.engine.locomotive import Locomotive
from tyaga.engine.memory import remembered
from tyaga.engine.notes import Note, note
from tyaga.engine.outcome import Peak, Run
from tyaga.engine.sharing import shared_haulage
from tyaga.engine.task import Case
from tyaga.engine.values import Value

Verdict = Literal["pass", "fail", "unverified"]
SEASONS: tuple[Season, ...] = ("summer", "winter")


class SeasonCheck(Value):
    series: str
    pushing: bool = False
    season: Season
    peak_overheat_c: float
    peak_at_m: float
    air_c: float
    snow_factor: float
    air_factor: float
    overheat_c: float
    """The peak, reduced by formula 109."""
    limit_c: float
    verdict: Verdict


class HeatingCheck(Value):
    verdict: Verdict | None = None
    """For the task's season, or the worse of the two. None if the run failed, or has steam locomotives alone."""
    limit_c: float | None = None
    """Of the series that comes nearest to its limit."""
    derived: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    seasons: tuple[SeasonCheck, ...] = ()


def missing_for_heating(hauler: Hauler) -> list[str]:
    return [name for name in ("motor_current_a", "motor") if getattr(hauler.locomotive, name) is None]


@remembered(64)
def doubts(hauler: Hauler) -> tuple[str, ...]:
    """The derived curves that its heating rests on, and the braking current if that is derived or not known."""
    derived = hauler.locomotive.derived("force_kgf", "motor_current_a", "steady_overheat_c", "time_constant_min")
    brake = hauler.electric_brake()
    doubtful = brake and (brake.motor_current_a is None or brake.motor_current_a.provenance == "derived")
    return (*derived, "braking_current_a") if doubtful else derived


def limit_c(case: Case, locomotive: Locomotive) -> float:
    """Tables 18 and 27, less what the air is hotter than they allow for."""
    norms, motor = case.edition.heating, locomotive.motor
    if motor is None:
        return math.inf
    hotter_c = 0.0 if case.section.max_air_c is None else max(case.section.max_air_c - norms.limit_air_c, 0.0)
    return float(getattr(getattr(norms, motor.winding).limit_c, motor.insulation) - hotter_c)


@remembered(64)
def _seasons(hauler: Hauler) -> list[tuple[Season, float, float, float]]:
    """For each: the temperature of the air, and the factors of formula 109 for snow and for that air."""
    case, motor = hauler.case, hauler.locomotive.motor
    if motor is None:
        return []
    norms, seasons = case.edition.heating, []
    for season in SEASONS:
        least_c, snow_factor = getattr(norms, season).least_air_c, getattr(norms, season).snow_factor
        given_c = getattr(case.section, f"{season}_air_c")
        air_c = least_c if given_c is None else max(given_c, least_c)
        air_factor = float(look_up(getattr(norms, motor.winding).air_factor, air_c))
        seasons.append((season, air_c, snow_factor, air_factor))
    return seasons


def season_checks(case: Case, hauler: Hauler, peak: Peak) -> Iterator[SeasonCheck]:
    """Formula 109. A derived curve can neither pass nor fail a train."""
    for season, air_c, snow_factor, air_factor in _seasons(hauler):
        reduced_c, most_c = peak.overheat_c * snow_factor * air_factor, limit_c(case, hauler.locomotive)
        yield SeasonCheck(
            series=peak.series,
            pushing=bool(hauler.pushing),
            season=season,
            peak_overheat_c=peak.overheat_c,
            peak_at_m=peak.at_m,
            air_c=air_c,
            snow_factor=snow_factor,
            air_factor=air_factor,
            overheat_c=reduced_c,
            limit_c=most_c,
            verdict="unverified" if doubts(hauler) else "fail" if _too_hot(case, reduced_c, most_c) else "pass",
        )


def _too_hot(case: Case, overheat_c: float, most_c: float) -> bool:
    return rounding.nearest(overheat_c, case.edition.rounding.overheat_c) > most_c


def fails(case: Case, hauler: Hauler, peak_c: float) -> bool:
    """Whether a peak fails the check in the task's season."""
    return not doubts(hauler) and any(
        _too_hot(case, peak_c * snow_factor * air_factor, limit_c(case, hauler.locomotive))
        for season, _, snow_factor, air_factor in _seasons(hauler)
        if case.task.season in (None, season)
    )


def heating_check(case: Case, run: Run) -> HeatingCheck:
    motored = (
        [hauler for hauler in shared_haulage(case).haulers if hauler.locomotive.traction != "steam"]
        if run.total
        else []
    )
    if not motored:
        return HeatingCheck()
    notes = [
        note("no_curve", series=each.locomotive.series, curve=name)
        for each in motored
        for name in missing_for_heating(each)
    ]
    heated = [hauler for hauler in motored if not missing_for_heating(hauler)]
    derived = tuple(dict.fromkeys(name for hauler in heated for name in doubts(hauler)))
    checks = [
        check for hauler, peak in zip(heated, run.peaks, strict=True) for check in season_checks(case, hauler, peak)
    ]
    verdict: Verdict = "unverified" if notes or derived else "pass"
    for check in checks:
        if _too_hot(case, check.overheat_c, check.limit_c) and case.task.season in (None, check.season):
            verdict = "fail" if check.verdict == "fail" else verdict
            figures = check.model_dump(include={"series", "season", "overheat_c", "limit_c"})
            notes.append(note("overheats" if check.verdict == "fail" else "may_overheat", **figures))
    nearest = max(checks, key=lambda check: check.peak_overheat_c / check.limit_c, default=None)
    return HeatingCheck(
        verdict=verdict,
        limit_c=nearest.limit_c if nearest else None,
        derived=derived,
        notes=tuple(notes),
        seasons=tuple(checks),
    )
