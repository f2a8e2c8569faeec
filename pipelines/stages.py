"""The stages of a calculation, and the work that a worker does on a batch of cases.

A case passes through all its stages at once, while its train and its line are at hand. Nothing here loads Dagster or
pandas, so a worker starts quickly.
"""

import pickle
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from tyaga.engine.descents import brake_speeds
from tyaga.engine.energy import energy_norm
from tyaga.engine.heating import heating_check
from tyaga.engine.norm import mass_norm
from tyaga.engine.norming.card import driving_card
from tyaga.engine.profile import Profile, straightened_profile
from tyaga.engine.run import run_case
from tyaga.engine.task import Case, Library, Task
from tyaga.models import tables
from tyaga.models.bulk import Block, block
from tyaga.models.packing import PackedSections
from tyaga.models.records import Entry, Result
from tyaga.models.shelf import Shelf
from tyaga.reports import case_rows


@dataclass(frozen=True)
class Stage:
    shelf: Shelf[Any]
    main_table: str
    """Whose rows Dagster is told the count of."""
    description: str
    compute: Callable[..., Any]
    """Takes a case, then its value from each of `needs`."""
    needs: tuple[str, ...] = ()
    """The last is the asset before it."""
    takes: Callable[[Entry, Library], bool] = lambda entry, library: True

    def key(self, entry: Entry) -> str:
        return str(getattr(entry, tables.key_column(self.shelf)))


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


def _lines(batch: Batch, version: str, case_of: Callable[..., Case], values: Values) -> dict[str, bytes]:
    """For the cases whose results are all at hand."""

    def result(entry: Entry) -> Result:
        profile, norm, run, heating, energy = (
            values[name][STAGES[name].key(entry)] for name in (PROFILES, NORMS, RUNS, HEATING, ENERGY)
        )
        main = result(entry.main) if entry.variant else None
        return Result(
            entry, case_of(entry.task, entry.direction, entry.variant), profile, norm, run, heating, energy, main
        )

    lines: dict[str, bytes] = {}
    for entry in batch.entries:
        if all(
            STAGES[name].key(each) in values[name] for name in STAGES if name != CARDS for each in (entry, entry.main)
        ):
            own = result(entry)
            lines[case_rows.case_key(version, entry)] = case_rows.case_lines(own, values[BRAKES][entry.result_key])
            if (key := case_rows.profile_key(version, entry)) not in lines:
                lines[key] = case_rows.profile_lines(own)
    return lines


def compute_cases(batch: Batch) -> Computed:
    consists, locomotives, edition = _unpack_stock(batch.stock)
    case_of = cache(Library(batch.sections, consists, locomotives, batch.tasks, edition).case)
    values: Values = {name: dict(batch.known.get(name, {})) for name in STAGES}
    traces: list[tuple[str, bytes]] = []
    for entry in batch.entries:
        case = case_of(entry.task, entry.direction, entry.variant)
        keys = {name: stage.key(entry) for name, stage in STAGES.items()}
        for name, wanted in batch.wanted.items():
            if (key := keys[name]) in wanted and key not in values[name]:
                value = STAGES[name].compute(case, *(values[need][keys[need]] for need in STAGES[name].needs))
                if name == RUNS:
                    value, trace = value
                    traces += [(key, trace)] if trace else []
                values[name][key] = value
    blocks = {
        name: STAGES[name].shelf.blocks({key: values[name][key] for key in sorted(wanted)})
        for name, wanted in batch.wanted.items()
    }
    if RUNS in blocks:
        blocks[RUNS][tables.traces.name] = block(tables.traces, traces)
    return Computed(blocks, _lines(batch, batch.rows_version, case_of, values) if batch.rows_version else {})
