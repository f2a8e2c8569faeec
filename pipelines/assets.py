"""The Dagster assets. Each hands on the key of the plan, or the number of the calculation, that it worked on."""

from typing import Any

import dagster as dg

from tyaga.models import census, tables
from tyaga.models.calculations import read_cards, record_calculation
from tyaga.models.libraries import save_library
from tyaga.models.stored_looks import save_look
from tyaga.pipelines import appendix_assets, sheet_sets, site_assets, stages
from tyaga.pipelines.publishing import publish_tables
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.workspace import Workspace

_ROW_COUNT = "dagster/row_count"


def _stage(workspace: Workspace, plan_key: str, stage: stages.Stage, table: str) -> dg.MaterializeResult[str]:
    """Run a stage. Its row count is that of the plan's rows in its main table."""
    computed = stages.compute_stage(workspace, plan_key, stage)
    if stage is not stages.PROFILES:
        workspace.report.computed = max(workspace.report.computed, computed)
    with workspace.database.transaction() as connection:
        rows = census.row_count(connection, plan_key, table, tables.key_column(stage.shelf))
    return dg.MaterializeResult(value=plan_key, metadata={_ROW_COUNT: rows, "computed": computed})


@dg.asset(group_name="input")
def library(workspace: dg.ResourceParam[Workspace]) -> dg.MaterializeResult[str]:
    """The user's files, checked and stored as a version of the library. Refused input stores nothing."""
    options, report = workspace.options, workspace.report
    workspace.progress("library", 0, 1)
    reading = read_library(options.library, edition=options.edition, as_of=options.as_of, keep_going=options.keep_going)
    report.warnings += map(str, reading.warnings)
    report.faults += map(str, reading.faults)
    with workspace.database.transaction() as connection:
        key, plan = save_library(connection, reading.library)
    workspace.plans[key], workspace.library_look = (plan, reading.library), reading.look
    report.edition, report.cases = reading.library.edition.name, len(plan.entries) + len(reading.library.refusals)
    workspace.progress("library", 1, 1)
    metadata: dict[str, Any] = {
        _ROW_COUNT: sum(len(section.elements) for section in reading.library.sections.values()),
        "sections": len(reading.library.sections),
        "tasks": len(reading.library.tasks),
        "edition": report.edition,
        "warnings": dg.MetadataValue.json(report.warnings),
    }
    return dg.MaterializeResult(value=key, metadata=metadata)


@dg.asset(group_name="traction")
def straightened_profiles(workspace: dg.ResourceParam[Workspace], library: str) -> dg.MaterializeResult[str]:
    """Each section's profile with its curves, straightened by §1.4.7."""
    return _stage(workspace, library, stages.PROFILES, "profile_elements")


@dg.asset(group_name="traction")
def mass_norms(workspace: dg.ResourceParam[Workspace], straightened_profiles: str) -> dg.MaterializeResult[str]:
    """The ruling grade and the mass norm, with the checks of §1.4.2-1.4.5."""
    return _stage(workspace, straightened_profiles, stages.MASS_NORMS, "mass_norms")


@dg.asset(group_name="traction")
def runs(workspace: dg.ResourceParam[Workspace], mass_norms: str) -> dg.MaterializeResult[str]:
    """Running times with start and stop allowances, haul by haul (§1.4.8, §6.3.2)."""
    return _stage(workspace, mass_norms, stages.RUNS, "run_hauls")


@dg.asset(group_name="traction")
def heating_checks(workspace: dg.ResourceParam[Workspace], runs: str) -> dg.MaterializeResult[str]:
    """The overheating of the motors against its limit, in summer and winter (§2.3, §3.3)."""
    return _stage(workspace, runs, stages.HEATING_CHECKS, "heating_checks")


@dg.asset(group_name="traction")
def energy_norms(workspace: dg.ResourceParam[Workspace], runs: str) -> dg.MaterializeResult[str]:
    """Electricity with auxiliaries, or fuel: total and specific, haul by haul (§2.4, §3.4)."""
    return _stage(workspace, runs, stages.ENERGY_NORMS, "energy_hauls")


@dg.asset(group_name="traction")
def brake_speeds(workspace: dg.ResourceParam[Workspace], runs: str) -> dg.MaterializeResult[str]:
    """The speed that the brakes permit on each descent, and a nomogram for the steepest (§1.3.6)."""
    return _stage(workspace, runs, stages.BRAKE_SPEEDS, "brake_descents")


@dg.asset(group_name="traction")
def driving_cards(workspace: dg.ResourceParam[Workspace], runs: str) -> dg.MaterializeResult[str]:
    """For tasks that set a running time: the driving that keeps it with the least energy."""
    outcome = _stage(workspace, runs, stages.CARDS, "card_phases")
    plan, stored = workspace.plan(runs)
    entries = [entry for entry in plan.entries if entry.has_card(stored)]
    cards = read_cards(workspace.database, entries)
    workspace.report.warnings += [
        f"Task {entry.label} has no driving card: {failure}"
        for entry in entries
        if (failure := cards[entry.result_key].failure)
    ]
    return outcome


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
        _ = workspace.outbox
    with workspace.database.transaction() as connection:
        report.calculation, report.is_new = record_calculation(connection, energy_norms, plan)
        if workspace.library_look:
            save_look(connection, report.calculation, workspace.library_look)
    metadata = {_ROW_COUNT: len(plan.entries), "number": report.calculation, "new": report.is_new}
    return dg.MaterializeResult(value=str(report.calculation), metadata=metadata)


@dg.asset(group_name="output")
def result_tables(workspace: dg.ResourceParam[Workspace], calculation: str) -> dg.MaterializeResult[str]:
    """The CSV tables in OUT/tables."""
    whole = workspace.calculation(int(calculation))
    workspace.report.tables_written = publish_tables(workspace, whole)
    metadata = {
        _ROW_COUNT: len(whole.plan.entries) + len(whole.library.refusals),
        "written": workspace.report.tables_written,
    }
    return dg.MaterializeResult(value=calculation, metadata=metadata)


def _sheet_set(workspace: Workspace, calculation: str, kind: sheet_sets.SheetSet) -> dg.MaterializeResult[str]:
    published = sheet_sets.publish_set(workspace, workspace.calculation(int(calculation)), kind)
    if kind is sheet_sets.TASK_SHEETS:
        workspace.report.sheets_rendered, workspace.report.sheets_removed = published.rendered, published.removed
    else:
        workspace.report.other_sheets_rendered += published.rendered
    metadata = {_ROW_COUNT: published.sheets, "rendered": published.rendered, "removed": published.removed}
    return dg.MaterializeResult(value=calculation, metadata=metadata)


@dg.asset(group_name="output")
def sheets(workspace: dg.ResourceParam[Workspace], result_tables: str) -> dg.MaterializeResult[str]:
    """One PDF sheet for each task in OUT/sheets. They come after the tables, which need no Pango."""
    return _sheet_set(workspace, result_tables, sheet_sets.TASK_SHEETS)


@dg.asset(group_name="output")
def brake_sheets(workspace: dg.ResourceParam[Workspace], result_tables: str) -> dg.MaterializeResult[str]:
    """One PDF sheet for each section in OUT/brakes, with the permitted speeds and a nomogram."""
    return _sheet_set(workspace, result_tables, sheet_sets.BRAKE_SHEETS)


@dg.asset(group_name="output")
def route_sheets(workspace: dg.ResourceParam[Workspace], result_tables: str) -> dg.MaterializeResult[str]:
    """One PDF sheet for each route in OUT/routes, with its tonne-kilometre diagram and unified mass."""
    return _sheet_set(workspace, result_tables, sheet_sets.ROUTE_SHEETS)


@dg.asset(group_name="output")
def card_sheets(workspace: dg.ResourceParam[Workspace], result_tables: str) -> dg.MaterializeResult[str]:
    """One driving card in OUT/cards for each task that sets a running time."""
    return _sheet_set(workspace, result_tables, sheet_sets.CARD_SHEETS)


COMPUTING = [
    library,
    straightened_profiles,
    mass_norms,
    runs,
    heating_checks,
    energy_norms,
    brake_speeds,
    driving_cards,
    calculation,
]
PUBLISHING = [
    result_tables,
    sheets,
    brake_sheets,
    route_sheets,
    card_sheets,
    *appendix_assets.ASSETS,
    *site_assets.ASSETS,
]
