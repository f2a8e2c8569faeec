"""The results site as an asset."""

import dagster as dg

from tyaga.pipelines import appendix_assets
from tyaga.pipelines.site import publish_site
from tyaga.pipelines.workspace import Workspace


@dg.asset(group_name="output", deps=["brake_sheets", "route_sheets", "card_sheets", *appendix_assets.ASSETS])
def site(workspace: dg.ResourceParam[Workspace], sheets: str) -> dg.MaterializeResult[str]:
    """OUT/index.html: the list of tasks, each with its chart and links to its sheets."""
    calculation = workspace.calculation(int(sheets))
    rows = len(calculation.plan.entries) + len(calculation.library.refusals)
    metadata = {"dagster/row_count": rows, "written": publish_site(workspace, calculation)}
    return dg.MaterializeResult(value=sheets, metadata=metadata)


ASSETS: list[dg.AssetsDefinition] = [site]
