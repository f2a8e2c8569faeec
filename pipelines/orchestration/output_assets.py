"""The Dagster assets that fill the output folder. Each hands on the number of the calculation that it worked on."""

import dagster as dg

from tyaga.pipelines.orchestration.assets import ROW_COUNT
from tyaga.pipelines.publishing import sheet_sets
from tyaga.pipelines.publishing.appendix import publish_appendix
from tyaga.pipelines.publishing.site import publish_site
from tyaga.pipelines.publishing.table_files import publish_tables
from tyaga.pipelines.runtime.workspace import Workspace


@dg.asset(group_name="output")
def result_tables(workspace: dg.ResourceParam[Workspace], calculation: str) -> dg.MaterializeResult[str]:
    """The CSV tables in OUT/tables."""
    whole = workspace.calculation(int(calculation))
    workspace.report.tables_written = publish_tables(workspace, whole)
    metadata = {
        ROW_COUNT: len(whole.plan.entries) + len(whole.library.refusals),
        "written": workspace.report.tables_written,
    }
    return dg.MaterializeResult(value=calculation, metadata=metadata)


def _sheet_set(workspace: Workspace, calculation: str, kind: sheet_sets.SheetSet) -> dg.MaterializeResult[str]:
    published = sheet_sets.publish_set(workspace, workspace.calculation(int(calculation)), kind)
    if kind is sheet_sets.TASK_SHEETS:
        workspace.report.sheets_rendered, workspace.report.sheets_removed = published.rendered, published.removed
    else:
        workspace.report.other_sheets_rendered += published.rendered
    metadata = {ROW_COUNT: published.sheets, "rendered": published.rendered, "removed": published.removed}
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


@dg.asset(group_name="output")
def appendix(workspace: dg.ResourceParam[Workspace], result_tables: str) -> dg.MaterializeResult[str]:
    """The timetable appendix of all sections: OUT/appendix.pdf, and its tables as OUT/appendix.xlsx."""
    calculation = workspace.calculation(int(result_tables))
    bound = publish_appendix(workspace, calculation)
    metadata = {ROW_COUNT: len(calculation.plan.entries), "rendered": int(bound.rendered)}
    return dg.MaterializeResult(value=result_tables, metadata=metadata)


@dg.asset(group_name="output", deps=[brake_sheets, route_sheets, card_sheets, appendix])
def site(workspace: dg.ResourceParam[Workspace], sheets: str) -> dg.MaterializeResult[str]:
    """OUT/index.html: the list of tasks, each with its chart and links to its sheets."""
    calculation = workspace.calculation(int(sheets))
    rows = len(calculation.plan.entries) + len(calculation.library.refusals)
    metadata = {ROW_COUNT: rows, "written": publish_site(workspace, calculation)}
    return dg.MaterializeResult(value=sheets, metadata=metadata)


PUBLISHING = [result_tables, sheets, brake_sheets, route_sheets, card_sheets, appendix, site]
