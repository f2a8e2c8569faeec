"""The Dagster assets from the files to a stored calculation. Each hands on the key of the plan that it worked on."""

from collections.abc import Iterator
from typing import Any

import dagster as dg

from tyaga.engine.language import _
from tyaga.models.schema import tables
from tyaga.models.store import counts
from tyaga.models.store.calculations import read_cards, record_calculation
from tyaga.models.store.libraries import save_library
from tyaga.models.store.looks import save_look
from tyaga.models.store.packing import packed
from tyaga.pipelines.computing.missing_results import compute_stages
from tyaga.pipelines.computing.stages import CARDS, PROFILES, STAGES
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.reading.sections.section_cache import SectionCache
from tyaga.pipelines.runtime.workspace import Workspace

ROW_COUNT = "dagster/row_count"


@dg.asset(group_name="input")
def library(workspace: dg.ResourceParam[Workspace]) -> dg.MaterializeResult[str]:
    """The user's files, checked and stored as a version of the library. Refused input stores nothing."""
    options, report = workspace.options, workspace.report
    workspace.progress("library", 0, 1)
    section_cache = SectionCache(
        workspace.cache("sections"), workspace.in_order if options.jobs > 1 or options.scheduler else None
    )
    reading = read_library(
        options.library,
        edition=options.edition,
        as_of=options.as_of,
        keep_going=options.keep_going,
        section_cache=section_cache,
    )
    report.warnings += map(str, reading.warnings)
    report.faults += map(str, reading.faults)
    with workspace.database.transaction() as connection:
        key, plan = save_library(connection, reading.library)
    if options.publish:
        section_cache.keep()
    workspace.plans[key], workspace.library_look = (plan, reading.library), reading.look
    report.edition, report.cases = reading.library.edition.name, len(plan.entries) + len(reading.library.refusals)
    workspace.progress("library", 1, 1)
    metadata: dict[str, Any] = {
        ROW_COUNT: sum(section.elements for section in packed(reading.library.sections).values()),
        "sections": len(reading.library.sections),
        "tasks": len(reading.library.tasks),
        "edition": report.edition,
        "warnings": dg.MetadataValue.json(report.warnings),
    }
    return dg.MaterializeResult(value=key, metadata=metadata)


def _warn_of_cards(workspace: Workspace, plan_key: str) -> None:
    plan, stored = workspace.plan(plan_key)
    entries = [entry for entry in plan.entries if entry.has_card(stored)]
    cards = read_cards(workspace.database, entries)
    workspace.report.warnings += [
        _("Task {task} has no driving card: {cause}", task=entry.label, cause=failure)
        for entry in entries
        if (failure := cards[entry.result_key].failure)
    ]


@dg.multi_asset(
    ins={"library": dg.AssetIn()},
    outs={
        name: dg.AssetOut(dagster_type=str, description=stage.description, group_name="traction", is_required=False)
        for name, stage in STAGES.items()
    },
    internal_asset_deps={name: {dg.AssetKey(("library", *stage.needs)[-1])} for name, stage in STAGES.items()},
    can_subset=True,
)
def traction(
    context: dg.AssetExecutionContext, workspace: dg.ResourceParam[Workspace], library: str
) -> Iterator[dg.Output[str]]:
    """The stages share one step, in which a case passes through all that are selected while its train is at hand."""
    lacked = compute_stages(workspace, library, context.op_execution_context.selected_output_names)
    workspace.report.computed = max([0, *(count for name, count in lacked.items() if name != PROFILES)])
    if CARDS in lacked:
        _warn_of_cards(workspace, library)
    for name, computed in lacked.items():
        stage = STAGES[name]
        with workspace.database.transaction() as connection:
            rows = counts.row_count(connection, library, stage.main_table, tables.key_column(stage.store))
        yield dg.Output(library, name, metadata={ROW_COUNT: rows, "computed": computed})


@dg.asset(group_name="output")
def calculation(
    workspace: dg.ResourceParam[Workspace],
    heating_checks: str,
    energy_norms: str,
    brake_speeds: str,
    driving_cards: str,
) -> dg.MaterializeResult[str]:
    """The numbered record of a whole calculation. A run that changes nothing keeps the last number."""
    if not heating_checks == energy_norms == brake_speeds == driving_cards:
        raise dg.Failure("the assets before this one come from different libraries; materialize all")
    plan = workspace.plan(energy_norms)[0]
    report = workspace.report
    if workspace.options.publish:
        # Taken before the number, so that of two runs at once the later calculation also publishes later.
        workspace.output  # noqa: B018
    with workspace.database.transaction() as connection:
        report.calculation, report.is_new = record_calculation(connection, energy_norms, plan)
        if workspace.library_look:
            save_look(connection, report.calculation, workspace.library_look)
    metadata = {ROW_COUNT: len(plan.entries), "number": report.calculation, "new": report.is_new}
    return dg.MaterializeResult(value=str(report.calculation), metadata=metadata)


COMPUTING = [library, traction, calculation]
