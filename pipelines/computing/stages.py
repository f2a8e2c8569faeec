"""The stages of a calculation, and the work that a worker does on a batch of cases.

Cases pass through all their stages at once, while their trains and lines are at hand. Nothing here loads Dagster or
pandas, so a worker starts quickly.
"""

import pickle
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any

from tyaga.engine.cases.task import CASES_AT_HAND, Case, Library, Task
from tyaga.engine.consumption.card import driving_card
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.brake_speeds import brake_speeds
from tyaga.engine.results.energy import energy_norm
from tyaga.engine.results.run import run_case
from tyaga.engine.simulation.heating import heating_check
from tyaga.engine.track.profile import Profile, straightened_profile
from tyaga.models.connections.bulk import Block
from tyaga.models.schema import tables
from tyaga.models.schema.records import Entry, Result
from tyaga.models.schema.value_store import Rows, ValueStore
from tyaga.models.store.packing import PackedSections
from tyaga.reports.tables import case_rows


@dataclass(frozen=True)
class Stage:
    store: ValueStore[Any]
    main_table: str
    """Whose rows Dagster is told the count of."""
    description: str
    compute: Callable[..., Any]
    """Takes a case, then its value from each of `needs`."""
    needs: tuple[str, ...] = ()
    """The last is the asset before it."""
    takes: Callable[[Entry, Library], bool] = lambda entry, library: True

    @cached_property
    def key(self) -> Callable[[Entry], str]:
        return attrgetter(tables.key_column(self.store))


def _straighten(case: Case) -> Profile:
    return straightened_profile(case.section, case.direction, case.edition)


PROFILES, NORMS, RUNS = "straightened_profiles", "mass_norms", "runs"
HEATING, ENERGY, BRAKES, CARDS = "heating_checks", "energy_norms", "brake_speeds", "driving_cards"
STAGES = {
    PROFILES: Stage(
        tables.profiles,
        "profile_elements",
        "Each section's profile with its curves, straightened by §1.4.7.",
        _straighten,
    ),
    NORMS: Stage(
        tables.mass_norms,
        "mass_norms",
        "The ruling grade and the mass norm, with the checks of §1.4.2-1.4.5.",
        mass_norm,
        (PROFILES,),
    ),
    RUNS: Stage(
        tables.runs,
        "run_hauls",
        "Running times with start and stop allowances, haul by haul (§1.4.8, §6.3.2).",
        run_case,
        (PROFILES, NORMS),
    ),
    HEATING: Stage(
        tables.heating_checks,
        "heating_checks",
        "The overheating of the motors against its limit, in summer and winter (§2.3, §3.3).",
        heating_check,
        (RUNS,),
    ),
    ENERGY: Stage(
        tables.energy_norms,
        "energy_hauls",
        "Electricity with auxiliaries, or fuel: total and specific, haul by haul (§2.4, §3.4).",
        energy_norm,
        (RUNS,),
    ),
    BRAKES: Stage(
        tables.brake_speeds,
        "brake_descents",
        "The speed that the brakes permit on each descent, and a nomogram for the steepest (§1.3.6).",
        brake_speeds,
        (PROFILES, RUNS),
    ),
    CARDS: Stage(
        tables.cards,
        "card_phases",
        "For tasks that set a running time: the driving that keeps it with the least energy.",
        driving_card,
        (PROFILES, RUNS),
        takes=Entry.has_card,
    ),
}
"""By the name of each one's asset, in the order of the work."""

Values = dict[str, dict[str, Any]]
"""By stage and key."""


@dataclass(frozen=True)
class Batch:
    stock: bytes
    """From `pack_stock`."""
    sections: PackedSections
    tasks: dict[str, Task]
    entries: list[Entry]
    wanted: dict[str, set[str]]
    """The keys to compute, by stage."""
    known: Values
    """What those need of the results that are stored already."""
    rows_version: str | None
    """None if the lines of the result tables are not asked for."""


@dataclass(frozen=True)
class Computed:
    blocks: dict[str, dict[str, Block]]
    """By stage and table."""
    lines: dict[str, bytes]


def pack_stock(library: Library) -> bytes:
    """The same bytes for every batch, so that a worker unpacks them once and its trains serve all batches."""
    return pickle.dumps((library.consists, library.locomotives, library.edition))


_unpack_stock = lru_cache(1)(pickle.loads)


def _result(entry: Entry, case_of: Callable[..., Case], values: Values) -> Result:
    case, key = case_of(entry.task, entry.direction, entry.variant), entry.result_key
    profile, norm = values[PROFILES][entry.profile_key], values[NORMS][entry.norm_key]
    main = _result(entry.main, case_of, values) if entry.variant else None
    return Result(entry, case, profile, norm, values[RUNS][key], values[HEATING][key], values[ENERGY][key], main)


def _lines(entries: list[Entry], version: str, case_of: Callable[..., Case], values: Values) -> dict[str, bytes]:
    """For the cases whose results are all at hand."""
    lines, cases = dict[str, bytes](), {}
    for entry in entries:
        try:
            own, speeds = _result(entry, case_of, values), values[BRAKES][entry.result_key]
        except KeyError:
            continue
        cases[case_rows.case_key(version, entry)] = own, speeds
        if (key := case_rows.profile_key(version, entry)) not in lines:
            lines[key] = case_rows.profile_lines(own)
    return lines | dict(zip(cases, case_rows.case_lines(list(cases.values())), strict=True))


class _Work:
    """Takes a few cases through each stage in turn, and keeps only their rows: both suit the processor's cache."""

    def __init__(self, batch: Batch) -> None:
        consists, locomotives, edition = _unpack_stock(batch.stock)
        self.batch, self.library = batch, Library(batch.sections, consists, locomotives, batch.tasks, edition)
        self.rows: dict[str, Rows] = {name: defaultdict(dict) for name in batch.wanted}
        self.left = {name: set(keys) for name, keys in batch.wanted.items()}
        self.lines: dict[str, bytes] = {}

    def _stage(self, name: str, entries: list[Entry], case_of: Callable[..., Case], values: Values) -> None:
        stage, left, rows = STAGES[name], self.left[name], self.rows[name]
        for entry in entries:
            if (key := stage.key(entry)) in self.batch.wanted[name] and key not in values[name]:
                needed = [values[need][STAGES[need].key(entry)] for need in stage.needs]
                value, trace = stage.compute(case_of(entry.task, entry.direction, entry.variant), *needed), None
                if name == RUNS:
                    value, trace = value
                values[name][key] = value
                if key in left:
                    left.remove(key)
                    stage.store.add_rows(rows, key, value)
                    if trace:
                        rows[tables.traces.name][key] = [(trace,)]

    def add(self, entries: list[Entry], profiles: dict[str, Profile]) -> None:
        case_of = cache(self.library.case)
        values: Values = {name: dict(self.batch.known.get(name, {})) for name in STAGES} | {PROFILES: profiles}
        for name in self.batch.wanted:
            self._stage(name, entries, case_of, values)
        if self.batch.rows_version:
            self.lines |= _lines(entries, self.batch.rows_version, case_of, values)


def in_groups(entries: Iterable[Entry], size: int) -> Iterator[list[Entry]]:
    """Of about that size. A variant stays with its main one, whose norm it takes."""
    group: list[Entry] = []
    for entry in entries:
        if len(group) >= size and not entry.variant:
            yield group
            group = []
        group.append(entry)
    if group:
        yield group


def compute_cases(batch: Batch) -> Computed:
    work = _Work(batch)
    for _, on_section in groupby(batch.entries, attrgetter("section_version")):
        profiles = dict(batch.known.get(PROFILES, {}))
        for entries in in_groups(on_section, CASES_AT_HAND):
            work.add(entries, profiles)
    return Computed({name: STAGES[name].store.blocks(rows) for name, rows in work.rows.items()}, work.lines)
