"""Which stored norms moved between two calculations, and with which inputs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from tyaga.engine.results.timetable import timetable_times, timetable_total_min
from tyaga.engine.values import rounding
from tyaga.models.database import Database
from tyaga.models.history.differences import Difference, input_differences
from tyaga.models.schema.records import Calculation, Result
from tyaga.models.store.calculations import read_results

Figure = float | str | None
Key = tuple[tuple[str, str] | None, str]
"""The ends of a haul, or None for the whole run, and the name of a figure."""
Crossing = Literal["timetable_minute", "mass_step"]

# The least move that counts, by the unit that ends a figure's name: half of the last digit that is shown.
_LEAST_MOVE = {"min": 0.005, "t": 0.5, "kwh": 0.05, "kg": 0.05, "c": 0.05, "permille": 0.005}
_OF_A_NORM = (
    "mass_norm_t",
    "limited_by",
    "steady_mass_t",
    "ruling_grade_permille",
    "critical_mass_t",
    "stop_anywhere_mass_t",
)
_TIMES = ("run_min", "start_min", "stop_min")
_USAGE = ("energy_kwh", "regen_kwh", "fuel_kg", "water_kg")
# The figures whose share of movement an asset check watches. An allowance is small, so its share is not telling.
_WATCHED = ("mass_norm_t", "run_min", "energy_kwh", "fuel_kg")


@dataclass(frozen=True)
class Change:
    """One figure of a whole run, or of one haul."""

    task: str
    direction: str
    variant: str
    haul: tuple[str, str] | None
    figure: str
    old: Figure
    new: Figure
    crosses: Crossing | None
    inputs: tuple[Difference, ...]
    derived: bool = False
    """Whether the figure rests on a derived curve."""
    old_timetable_min: float | None = None
    new_timetable_min: float | None = None
    """Of a time: as the appendix of each calculation has it."""

    @property
    def place(self) -> str:
        return ", ".join(filter(None, (self.task, self.direction, self.variant, " – ".join(self.haul or ()))))

    @property
    def change(self) -> float | None:
        return self.new - self.old if isinstance(self.old, float) and isinstance(self.new, float) else None

    @property
    def share(self) -> float | None:
        return (
            self.change / abs(self.old)
            if self.change is not None and isinstance(self.old, float) and self.old
            else None
        )

    def exceeds(self, share: float) -> bool:
        return self.figure in _WATCHED and self.share is not None and abs(self.share) > share


@dataclass(frozen=True)
class Comparison:
    old: Calculation | None
    new: Calculation
    changes: list[Change]
    """Those with no measure first (a task added, removed or failed, a verdict), then by falling share."""


def _figures(result: Result) -> dict[Key, Figure]:
    """A variant has no norm of its own."""
    figures: dict[Key, Figure] = {}
    if result.main is None:
        figures |= {(None, name): getattr(result.norm, name) for name in _OF_A_NORM}
        figures[None, "barred_stations"] = ", ".join(each.station for each in result.norm.barred_stations) or None
    if total := result.run.total:
        figures |= {(None, name): getattr(total, name) for name in ("run_min", "peak_overheat_c", *_USAGE)}
        figures[None, "heating"] = result.heating.verdict
    for haul in result.run.hauls:
        ends = (haul.from_station, haul.to_station)
        figures |= {(ends, name): getattr(haul, name) for name in (*_TIMES, *_USAGE)}
    return figures


def _timetable(result: Result) -> dict[Key, float | None]:
    """The minutes of each time, by the rule of the result's own edition."""
    if result.run.total is None:
        return {}
    times = timetable_times(result.case, result.run)
    minutes: dict[Key, float | None] = {(None, "run_min"): timetable_total_min(result.case, result.run)}
    for index, haul in enumerate(result.run.hauls):
        ends = (haul.from_station, haul.to_station)
        minutes |= {(ends, name): getattr(times, name)[index] for name in _TIMES}
    return minutes


def _crossing(
    figure: str, old: Figure, new: Figure, minutes: list[float | None], before: Result, after: Result
) -> Crossing | None:
    """Whether the figure, rounded for the timetable or as a mass norm, is another one."""
    if not (isinstance(old, float) and isinstance(new, float)):
        return None
    if figure in _TIMES:
        return "timetable_minute" if minutes[0] != minutes[1] else None
    crosses = figure.endswith("_t") and rounding.nearest(old, before.case.mass_step_t) != rounding.nearest(
        new, after.case.mass_step_t
    )
    return "mass_step" if crosses else None


def _rests_on_derived(figure: str, result: Result) -> bool:
    if figure in ("peak_overheat_c", "heating"):
        return bool(result.heating.derived)
    if figure in _USAGE:
        return bool(result.energy.derived)
    return bool(result.norm_derived if figure == "mass_norm_t" else result.case.derived_force)


def _changes(before: Result, after: Result, engines: tuple[str, str]) -> Iterator[Change]:
    inputs = tuple(input_differences(before.case, after.case))
    if engines[0] != engines[1]:
        inputs += (Difference("engine", "", "", *engines),)
    case = after.entry.case_name
    old, new = _figures(before), _figures(after)
    timetables = _timetable(before), _timetable(after)
    keys = {**old, **new}
    if (before.run.total is None) != (after.run.total is None):
        old_status, new_status = ("ok" if each.run.total else "failed" for each in (before, after))
        yield Change(*case, None, "status", old_status, new_status, None, inputs)
        keys = {key: None for key in keys if key in old and key in new}
    for haul, figure in keys:
        one, other = old.get((haul, figure)), new.get((haul, figure))
        minutes = [each.get((haul, figure)) for each in timetables]
        crosses = _crossing(figure, one, other, minutes, before, after)
        if isinstance(one, float) and isinstance(other, float):
            moved = abs(other - one) >= _LEAST_MOVE[figure.rpartition("_")[2]]
        else:
            moved = one != other
        if moved or crosses:
            derived = _rests_on_derived(figure, before) or _rests_on_derived(figure, after)
            yield Change(*case, haul, figure, one, other, crosses, inputs, derived, *minutes)


def _presence(calculation: Calculation | None) -> dict[tuple[str, str, str], str]:
    if calculation is None:
        return {}
    computed = {entry.case_name: "present" for entry in calculation.plan.entries}
    return computed | {(each.task, each.direction, ""): "refused" for each in calculation.library.refusals}


def compare(database: Database, old: Calculation | None, new: Calculation) -> Comparison:
    """Only results whose keys differ are read. Against no calculation, every task is new."""
    was, now = _presence(old), _presence(new)
    changes = [
        Change(*case, None, "task", was.get(case, "absent"), now.get(case, "absent"), None, ())
        for case in {**was, **now}
        if was.get(case) != now.get(case)
    ]
    if old:
        earlier = {entry.case_name: entry for entry in old.plan.entries}
        pairs = [(earlier.get(entry.case_name, entry), entry) for entry in new.plan.entries]
        pairs = [pair for pair in pairs if pair[0].result_key != pair[1].result_key]
        befores = read_results(database, old.library, [pair[0] for pair in pairs])
        afters = read_results(database, new.library, [pair[1] for pair in pairs])
        for before, after in zip(befores, afters, strict=True):
            changes += _changes(before, after, (old.plan.engine_version, new.plan.engine_version))
    changes.sort(key=lambda change: -math.inf if change.share is None else -abs(change.share))
    return Comparison(old, new, changes)
