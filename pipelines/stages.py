"""The stages of a calculation. Each computes the results that the database lacks, and stores them as it goes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from tyaga.engine.descents import brake_speeds
from tyaga.engine.energy import energy_norm
from tyaga.engine.heating import heating_check
from tyaga.engine.norm import mass_norm
from tyaga.engine.norming.card import driving_card
from tyaga.engine.run import run_case
from tyaga.engine.task import Library
from tyaga.models import tables
from tyaga.models.bulk import insert
from tyaga.models.errors import StoreRefusedError
from tyaga.models.records import Entry
from tyaga.models.shelf import Shelf
from tyaga.pipelines.batches import compute_batch, straighten
from tyaga.pipelines.workers import in_order
from tyaga.pipelines.workspace import Workspace

_BATCH = 200
"""Cases to a transaction. Fewer than two batches are not worth starting workers for."""


@dataclass(frozen=True)
class Stage:
    label: str
    shelf: Shelf[Any]
    compute: Callable[..., Any]
    """Takes a case, then its value from each of `needs`."""
    needs: tuple[Shelf[Any], ...] = ()
    heavy: bool = False
    takes: Callable[[Entry, Library], bool] = lambda entry, library: True


PROFILES = Stage("straightened profiles", tables.profiles, straighten)
MASS_NORMS = Stage("mass norms", tables.mass_norms, mass_norm, (tables.profiles,), heavy=True)
RUNS = Stage("runs", tables.runs, run_case, (tables.profiles, tables.mass_norms), heavy=True)
HEATING_CHECKS = Stage("heating checks", tables.heating_checks, heating_check, (tables.runs,))
ENERGY_NORMS = Stage("energy norms", tables.energy_norms, energy_norm, (tables.runs,))
BRAKE_SPEEDS = Stage("brake speeds", tables.brake_speeds, brake_speeds, (tables.profiles, tables.runs))
CARDS = Stage(
    "driving cards", tables.cards, driving_card, (tables.profiles, tables.runs), heavy=True, takes=Entry.has_card
)


def _save(workspace: Workspace, stage: Stage, outcomes: dict[str, Any]) -> None:
    with workspace.database.transaction() as connection:
        if stage is not RUNS:
            stage.shelf.save(connection, outcomes)
            return
        saved = stage.shelf.save(connection, {key: run for key, (run, _) in outcomes.items()})
        insert(
            connection,
            tables.traces,
            [{"key": key, "points": trace} for key, (_, trace) in outcomes.items() if trace and key in saved],
        )


def compute_stage(workspace: Workspace, plan_key: str, stage: Stage) -> int:
    """Returns how many of the plan's cases lacked their result."""
    plan, library = workspace.plan(plan_key)
    key_of = attrgetter(tables.key_column(stage.shelf))
    if not (keys := {key_of(entry) for entry in plan.entries if stage.takes(entry, library)}):
        return 0
    with workspace.database.transaction() as connection:
        missing = stage.shelf.missing(connection, keys)
    entries = list({key_of(entry): entry for entry in plan.entries if key_of(entry) in missing}.values())
    batches = [entries[start : start + _BATCH] for start in range(0, len(entries), _BATCH)]

    def needed(shelf: Shelf[Any], batch: Sequence[Entry]) -> list[Any]:
        keys = [getattr(entry, tables.key_column(shelf)) for entry in batch]
        with workspace.database.transaction() as connection:
            values = shelf.load(connection, keys)
        if len(values) < len(set(keys)):
            raise StoreRefusedError(f"{stage.label} need {shelf.table.name}; materialize those first")
        return [values[key] for key in keys]

    def jobs() -> Iterator[tuple[Callable[..., Any], list[tuple[Any, ...]]]]:
        for batch in batches:
            cases = [library.case(entry.task, entry.direction, entry.variant) for entry in batch]
            yield stage.compute, list(zip(cases, *(needed(shelf, batch) for shelf in stage.needs), strict=True))

    done = 0
    workspace.progress(stage.label, done, len(entries))
    processes = min(workspace.options.jobs, len(batches)) if stage.heavy else 1
    for batch, outcomes in zip(batches, in_order(compute_batch, jobs(), processes), strict=True):
        _save(workspace, stage, dict(zip(map(key_of, batch), outcomes, strict=True)))
        done += len(batch)
        workspace.progress(stage.label, done, len(entries))
    return sum(key_of(entry) in missing for entry in plan.entries)
