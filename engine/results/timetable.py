"""Results as a timetable takes them: in rounded minutes (§1.1.2), and in conventional wagons."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.simulation.figures import Haul, Run
from tyaga.engine.stock.consist import consist_length_m, wagon_counts
from tyaga.engine.train.model import TrainModel
from tyaga.engine.values import rounding

TrainKind = Literal["freight", "passenger", "multiple-unit", "light"]
TimetableRule = Literal["up", "nearest", "shared"]


def train_kind(case: Case) -> TrainKind:
    if case.consist.groups:
        return "passenger" if case.passenger else "freight"
    return "multiple-unit" if case.passenger else "light"


def top_speed_kmh(case: Case) -> float:
    """The most that the section, the locomotives and the wagons allow. The locomotives must have force curves."""
    return min(case.section.speed_kmh, TrainModel(conditions_of(case)).train_speed_kmh)


def timetable_step_min(case: Case) -> float:
    """§1.1.2 н. A multiple unit counts as a suburban train."""
    kind, steps = train_kind(case), case.edition.rounding
    fine = kind == "multiple-unit" or (kind == "passenger" and top_speed_kmh(case) > steps.fine_over_kmh)
    return min(steps.timetable_min, steps.fine_timetable_min) if fine else steps.timetable_min


def apportioned(parts: Sequence[float], step: float) -> list[float]:
    """Multiples of a step that add up to the rounded sum of the parts, by the largest remainders.

    Each part goes to one of the two multiples beside it, and as few as can be to the farther one. None goes to
    nought, so the sum is larger if too many parts are shorter than a step.
    """
    counts = [max(round(rounding.down(part, step) / step), 1) for part in parts]
    spare = round(rounding.nearest(math.fsum(parts), step) / step) - sum(counts)
    by_remainder = sorted(range(len(parts)), key=lambda index: round(counts[index] - parts[index] / step, 9))
    for index in by_remainder[: max(spare, 0)]:
        counts[index] += 1
    return [round(count * step, 9) for count in counts]


def allowance_min(minutes: float | None, step_min: float, shown_step_min: float) -> float | None:
    """To the nearest step, but not to nought if the calculation shows any."""
    if minutes is None:
        return None
    return max(rounding.nearest(minutes, step_min), step_min) if rounding.nearest(minutes, shown_step_min) else 0.0


@dataclass(frozen=True)
class Times:
    """Of the hauls, as the train meets them. An allowance is None where the train cannot start or stop."""

    step_min: float
    run_min: list[float]
    start_min: list[float | None]
    stop_min: list[float | None]

    @property
    def total_min(self) -> float:
        return round(math.fsum(self.run_min), 9)


def rounded_times(hauls: Sequence[Haul], step_min: float, rule: TimetableRule, shown_step_min: float) -> Times:
    """By `up` and `nearest` a haul's figures depend on that haul alone. Only those of `up` can always be kept."""

    def allowance(minutes: float | None) -> float | None:
        if rule == "up" and minutes is not None:
            return rounding.up(minutes, step_min)
        return allowance_min(minutes, step_min, shown_step_min)

    exact_min = [haul.run_min for haul in hauls]
    if rule == "shared":
        run_min = apportioned(exact_min, step_min)
    else:
        rounded = rounding.up if rule == "up" else rounding.nearest
        run_min = [max(rounded(minutes, step_min), step_min) for minutes in exact_min]
    return Times(
        step_min, run_min, [allowance(haul.start_min) for haul in hauls], [allowance(haul.stop_min) for haul in hauls]
    )


def timetable_times(case: Case, run: Run) -> Times:
    """The timetable minutes of a finished run's hauls, by the edition's rule. All that shows one takes it from here."""
    steps = case.edition.rounding
    return rounded_times(run.hauls, timetable_step_min(case), steps.timetable_rule, steps.time_min)


def calculated_times(case: Case, run: Run) -> Times:
    """To the precision of a calculation, in a column that adds up to the section's time."""
    step_min = case.edition.rounding.time_min
    return rounded_times(run.hauls, step_min, "shared", step_min)


def timetable_total_min(case: Case, run: Run) -> float:
    """What the timetable gives the task's own run: the hauls' minutes, and the allowances of its stops."""
    times, stops = timetable_times(case, run), case.task.stops
    starts = (each for haul, each in zip(run.hauls, times.start_min, strict=True) if haul.from_station in stops)
    halts = (each for haul, each in zip(run.hauls, times.stop_min, strict=True) if haul.to_station in stops)
    return round(math.fsum(filter(None, (*times.run_min, *starts, *halts))), 9)


def haul_lengths_km(case: Case) -> tuple[list[float], float]:
    """In the order of the profile, and their sum."""
    positions_m = [station.position_m for station in case.section.stations]
    exact_km = [(end_m - start_m) / 1000 for start_m, end_m in pairwise(positions_m)]
    lengths_km = apportioned(exact_km, case.edition.rounding.haul_km)
    return lengths_km, round(math.fsum(lengths_km), 9)


@dataclass(frozen=True)
class LengthNorm:
    """Lengths are of the consist, without the locomotives."""

    siding_m: float | None = None
    """The shortest on the section."""
    room: float | None = None
    """The whole conventional wagons that it holds beside the locomotives and the margin (§1.4.5, formula 80)."""
    wagons: int | None = None
    length_m: float | None = None
    conventional: float | None = None
    """These three are of a consist at the mass norm."""


def length_norm(case: Case, norm: MassNorm) -> LengthNorm:
    siding_m = min((each.siding_m for each in norm.stations if each.siding_m), default=None)
    room, wagon_m = None, case.edition.mass.conventional_wagon_m
    if siding_m and case.consist.groups:
        head_m = sum(case.by_series(series).length_m for series in case.task.head())
        room = max(rounding.down((siding_m - head_m - case.edition.mass.siding_margin_m) / wagon_m, 1), 0)
    if not norm.mass_norm_t:
        return LengthNorm(siding_m, room)
    counts = wagon_counts(case.consist, norm.mass_norm_t)
    length_m = consist_length_m(case.consist, counts, case.edition)
    return LengthNorm(siding_m, room, sum(counts), length_m, length_m / wagon_m)


def shoe_force_kgf_100t(brake_ratio: float) -> float:
    """The design force of the shoes on each 100 t, which is ϑ in the form that brake certificates give it."""
    return brake_ratio * 100 * 1000
