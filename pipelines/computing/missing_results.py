"""Computing the results that the database lacks, in batches, and storing them as they come."""

import time
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from operator import attrgetter

from tyaga.engine.cases.task import Library
from tyaga.engine.language import _
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema.records import Entry
from tyaga.models.store.packing import PackedSections, packed
from tyaga.pipelines.computing.stages import STAGES, Batch, Computed, Values, compute_cases, in_groups, pack_stock
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.tables.case_rows import rows_version

_BATCH = 250
"""Cases to a job. A worker takes about as long to start as to compute so many."""
_BATCHES_PER_TRANSACTION = 8
"""Loading the twenty tables takes a fifth of a second, however few the rows."""
_MOST_UNSAVED_S = 20
"""Slow batches, such as those with driving cards, are stored sooner: an interruption loses what is not."""


def _batches(entries: Sequence[Entry]) -> Iterator[list[Entry]]:
    """The cases of a section stay together where they can, as they share its profiles."""
    batch: list[Entry] = []
    by_section = attrgetter("section_version")
    for _version, group in groupby(sorted(entries, key=by_section), by_section):
        *full, batch = in_groups([*batch, *group], 2 * _BATCH)
        yield from full
        if len(batch) >= _BATCH:
            yield batch
            batch = []
    if batch:
        yield batch


def _known(workspace: Workspace, entries: Sequence[Entry], wanted: dict[str, set[str]]) -> Values:
    """The stored results that the wanted ones rest on."""
    needed: dict[str, set[str]] = {}
    for name, keys in wanted.items():
        own = [entry for entry in entries if STAGES[name].key(entry) in keys]
        for need in STAGES[name].needs:
            needed.setdefault(need, set()).update(set(map(STAGES[need].key, own)) - wanted.get(need, set()))
    known: Values = {}
    for name, keys in needed.items():
        if keys:
            with workspace.database.transaction() as connection:
                known[name] = STAGES[name].store.load(connection, keys)
            if len(known[name]) < len(keys):
                raise StoreRefusedError(_("the results of {asset} are missing; materialize those first", asset=name))
    return known


def _missing(workspace: Workspace, entries: Sequence[Entry], library: Library, name: str) -> set[str]:
    stage = STAGES[name]
    keys = {stage.key(entry) for entry in entries if stage.takes(entry, library)}
    with workspace.database.transaction() as connection:
        return stage.store.missing(connection, keys)


def _store(workspace: Workspace, outcomes: Sequence[Computed]) -> None:
    with workspace.database.transaction() as connection:
        for name in outcomes[0].blocks:
            STAGES[name].store.save_blocks(connection, [each.blocks[name] for each in outcomes])
    workspace.cache("rows").put({key: lines for each in outcomes for key, lines in each.lines.items()})


def compute_stages(workspace: Workspace, plan_key: str, names: Collection[str]) -> dict[str, int]:
    """Returns, for each of the stages named, how many of the plan's cases lacked their result."""
    plan, library = workspace.plan(plan_key)
    missing = {name: _missing(workspace, plan.entries, library, name) for name in STAGES if name in names}
    lacking = [(STAGES[name].key, keys) for name, keys in missing.items() if keys]
    entries = [entry for entry in plan.entries if any(key(entry) in keys for key, keys in lacking)]
    batches, sections = list(_batches(entries)), packed(library.sections)
    stock, version = pack_stock(library), rows_version(plan) if workspace.options.publish else None

    def job(batch: list[Entry]) -> Batch:
        tasks = {entry.task: library.tasks[entry.task] for entry in batch}
        own = PackedSections({task.section: sections[task.section] for task in tasks.values()})
        wanted = {name: keys.intersection(map(STAGES[name].key, batch)) for name, keys in missing.items()}
        return Batch(stock, own, tasks, batch, wanted, _known(workspace, batch, wanted), version)

    done, unsaved, due_s = 0, [], time.monotonic() + _MOST_UNSAVED_S
    workspace.progress("runs", done, len(entries))
    outcomes = workspace.in_order(compute_cases, map(job, batches), len(entries) // _BATCH)
    for batch, computed in zip(batches, outcomes, strict=True):
        unsaved.append(computed)
        done += len(batch)
        if len(unsaved) == _BATCHES_PER_TRANSACTION or done == len(entries) or time.monotonic() >= due_s:
            _store(workspace, unsaved)
            unsaved, due_s = [], time.monotonic() + _MOST_UNSAVED_S
        workspace.progress("runs", done, len(entries))
    return {name: sum(STAGES[name].key(entry) in keys for entry in entries) for name, keys in missing.items()}
