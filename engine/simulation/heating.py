"""The heating check of the traction motors, for summer and winter (§2.3, §3.3)."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal

from tyaga.engine.cases.task import Case
from tyaga.engine.edition.running import Season
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.notes import Note, note
from tyaga.engine.simulation.figures import Measures, Peak, Run
from tyaga.engine.simulation.sharing import shared_train_model
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.train.locomotive_groups import LocomotiveGroup, motor_current_factor
from tyaga.engine.train.part_power import NOTCH_CURRENT
from tyaga.engine.train.warm_start import initial_overheat_c
from tyaga.engine.values import Value, rounding

Verdict = Literal["pass", "fail", "unverified", "not_required"]
_FROM_WORST: tuple[Verdict, ...] = ("fail", "unverified", "pass", "not_required")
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
    initial_c: float | None = None
    current_factor: float | None = None
    """Of formula 101."""


class HeatingCheck(Value):
    verdict: Verdict | None = None
    """For the task's season, or the worse of the two. None if the run failed, or has steam locomotives alone."""
    limit_c: float | None = None
    """Of the series that comes nearest to its limit."""
    derived: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    seasons: tuple[SeasonCheck, ...] = ()

    @property
    def verdict_derived(self) -> tuple[str, ...]:
        """What marks the verdict. That no check is required does not rest on the estimate given beside it."""
        return () if self.verdict == "not_required" else self.derived


def missing_for_heating(loco_group: LocomotiveGroup) -> list[str]:
    return [name for name in ("motor_current_a", "motor") if getattr(loco_group.locomotive, name) is None]


@lru_cache(64)
def doubts(loco_group: LocomotiveGroup) -> tuple[str, ...]:
    """The derived curves that its heating rests on, and the braking current if that is derived or not known.

    Derived currents of notches are no doubt: they are marked where a run rests on them, and the verdict stands. Were
    it withdrawn, a limit or a load that brought a notch into use would free the norm from the check.
    """
    derived = loco_group.locomotive.derived("force_kgf", "motor_current_a", "steady_overheat_c", "time_constant_min")
    brake = loco_group.electric_brake()
    doubtful = brake and (brake.motor_current_a is None or brake.motor_current_a.provenance == "derived")
    return (*derived, "braking_current_a") if doubtful else derived


def limit_c(case: Case, locomotive: Locomotive) -> float:
    """Tables 18 and 27, less what the air is hotter than they allow for."""
    norms, motor = case.edition.heating, locomotive.motor
    if motor is None:
        return math.inf
    hotter_c = 0.0 if case.section.max_air_c is None else max(case.section.max_air_c - norms.limit_air_c, 0.0)
    return float(getattr(getattr(norms, motor.winding).limit_c, motor.insulation) - hotter_c)


@lru_cache(64)
def _seasons(loco_group: LocomotiveGroup) -> list[tuple[Season, float, float, float]]:
    """For each: the temperature of the air, and the factors of formula 109 for snow and for that air."""
    conditions, motor = loco_group.conditions, loco_group.locomotive.motor
    if motor is None:
        return []
    norms, seasons = conditions.edition.heating, []
    for season in SEASONS:
        least_c, snow_factor = getattr(norms, season).least_air_c, getattr(norms, season).snow_factor
        given_c = getattr(conditions, f"{season}_air_c")
        air_c = least_c if given_c is None else max(given_c, least_c)
        air_factor = float(look_up(getattr(norms, motor.winding).air_factor, air_c))
        seasons.append((season, air_c, snow_factor, air_factor))
    return seasons


def season_checks(
    case: Case, loco_group: LocomotiveGroup, peak: Peak, *, excused: bool = False
) -> Iterator[SeasonCheck]:
    """Formula 109. A derived curve can neither pass nor fail a train, and one that warns is never excused."""
    for season, air_c, snow_factor, air_factor in _seasons(loco_group):
        reduced_c, most_c = peak.overheat_c * snow_factor * air_factor, limit_c(case, loco_group.locomotive)
        hot = _too_hot(case, reduced_c, most_c)
        undecided: Verdict = "not_required" if excused and not hot else "unverified"
        yield SeasonCheck(
            series=peak.series,
            pushing=bool(loco_group.pushing),
            season=season,
            peak_overheat_c=peak.overheat_c,
            peak_at_m=peak.at_m,
            air_c=air_c,
            snow_factor=snow_factor,
            air_factor=air_factor,
            overheat_c=reduced_c,
            limit_c=most_c,
            verdict=undecided if doubts(loco_group) else "fail" if hot else "pass",
            initial_c=initial_overheat_c(case, loco_group),
            current_factor=motor_current_factor(loco_group),
        )


def _too_hot(case: Case, overheat_c: float, most_c: float) -> bool:
    return rounding.nearest(overheat_c, case.edition.rounding.overheat_c) > most_c


def fails(case: Case, loco_group: LocomotiveGroup, peak_c: float) -> bool:
    """Whether a peak is above the limit in the task's season. It is not rounded, so rounding adds nothing to a norm."""
    return not doubts(loco_group) and any(
        peak_c * snow_factor * air_factor > limit_c(case, loco_group.locomotive)
        for season, _, snow_factor, air_factor in _seasons(loco_group)
        if case.task.season in (None, season)
    )


def _excused(case: Case, loco_group: LocomotiveGroup, total: Measures) -> bool:
    """Whether §3.3.1 asks for no check: of a diesel that neither pulls below its design speed, nor is meant to."""
    unseen_warmth = case.task.arrival_overheat_c is not None and missing_for_heating(loco_group)
    return (
        loco_group.locomotive.traction == "diesel"
        and total.slow_pulling_min == 0
        and case.task.summit_speed == "design"
        and not unseen_warmth
    )


def heating_check(case: Case, run: Run) -> HeatingCheck:
    total = run.total
    motored = (
        [each for each in shared_train_model(case).loco_groups if each.locomotive.traction != "steam"] if total else []
    )
    if total is None or not motored:
        return HeatingCheck()
    notes = [
        note("no_curve", series=each.locomotive.series, curve=name)
        for each in motored
        for name in missing_for_heating(each)
        if not _excused(case, each, total)
    ]
    heated = [loco_group for loco_group in motored if not missing_for_heating(loco_group)]
    names = [name for loco_group in heated for name in doubts(loco_group)]
    derived = tuple(dict.fromkeys(names + [NOTCH_CURRENT for peak in run.peaks if peak.notches_derived]))
    checks = [
        check
        for loco_group, peak in zip(heated, run.peaks, strict=True)
        for check in season_checks(case, loco_group, peak, excused=_excused(case, loco_group, total))
    ]
    in_season = [check for check in checks if case.task.season in (None, check.season)]
    found = {check.verdict for check in in_season} | {"unverified" if notes else "not_required"}
    verdict = next(each for each in _FROM_WORST if each in found)
    for check in in_season:
        if _too_hot(case, check.overheat_c, check.limit_c):
            figures = check.model_dump(include={"series", "season", "overheat_c", "limit_c"})
            notes.append(note("overheats" if check.verdict == "fail" else "may_overheat", **figures))
    if verdict == "unverified" and total.slow_pulling_min:
        notes.append(note("heating_due", minutes=max(total.slow_pulling_min, 0.1)))
    nearest = max(checks, key=lambda check: check.peak_overheat_c / check.limit_c, default=None)
    return HeatingCheck(
        verdict=verdict,
        limit_c=nearest.limit_c if nearest else None,
        derived=derived,
        notes=tuple(notes),
        seasons=tuple(checks),
    )
