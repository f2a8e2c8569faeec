"""The Dagster assets of norm tables and the audit. They are a job of their own, as they take many runs for a task."""

import dagster as dg

from tyaga.engine.consumption.basis import library_cases
from tyaga.pipelines.consumption.audit import audit_trips, publish_audit
from tyaga.pipelines.consumption.tables import publish_norms, stored_tables
from tyaga.pipelines.reading.library import Reading, read_library
from tyaga.pipelines.runtime.workspace import Workspace


def _read(workspace: Workspace) -> Reading:
    options = workspace.options
    reading = read_library(options.library, edition=options.edition, as_of=options.as_of, keep_going=options.keep_going)
    workspace.report.warnings += map(str, reading.warnings)
    workspace.report.faults += map(str, reading.faults)
    workspace.library_look = reading.look
    return reading


@dg.asset(group_name="norming")
def norm_tables(workspace: dg.ResourceParam[Workspace]) -> dg.MaterializeResult[None]:
    """Fuel and energy by mass and axle load, for each task's section, direction and train, in OUT/norms."""
    workspace.norms = stored_tables(workspace, library_cases(_read(workspace).library))
    publish_norms(workspace, workspace.norms)
    failed = sum(bool(each.table.failure) for each in workspace.norms)
    cells = sum(len(each.table.cells) for each in workspace.norms)
    return dg.MaterializeResult(metadata={"dagster/row_count": cells, "tables": len(workspace.norms), "failed": failed})


@dg.asset(group_name="norming")
def trip_audit(workspace: dg.ResourceParam[Workspace]) -> dg.MaterializeResult[None]:
    """Each trip against its own norm, by the edition in force on its date, in OUT/tables/audit.csv and OUT/audit."""
    workspace.audit = audit = audit_trips(workspace, _read(workspace))
    if audit is None:
        return dg.MaterializeResult(metadata={"dagster/row_count": 0})
    publish_audit(workspace, audit)
    counts = {"unjudged": len(audit.unjudged), "flagged": len(audit.flagged), "findings": len(audit.findings)}
    return dg.MaterializeResult(metadata={"dagster/row_count": len(audit.trips), **counts})


NORMING = [norm_tables, trip_audit]
