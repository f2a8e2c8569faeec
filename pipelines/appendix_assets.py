"""The timetable appendix as an asset."""

import dagster as dg

from tyaga.pipelines.appendix import publish_appendix
from tyaga.pipelines.workspace import Workspace


@dg.asset(group_name="output")
def appendix(workspace: dg.ResourceParam[Workspace], result_tables: str) -> dg.MaterializeResult[str]:
    """The timetable appendix of all sections: OUT/appendix.pdf, and its tables as OUT/appendix.xlsx."""
    calculation = workspace.calculation(int(result_tables))
    bound = publish_appendix(workspace, calculation)
    metadata = {"dagster/row_count": len(calculation.plan.entries), "rendered": int(bound.rendered)}
    return dg.MaterializeResult(value=result_tables, metadata=metadata)


ASSETS: list[dg.AssetsDefinition] = [appendix]
