"""Materializing the assets in this process, as `tyaga run` does."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import dagster as dg

from tyaga.models.database import Database, database_exists
from tyaga.models.history.comparison import Comparison, compare
from tyaga.models.store.calculations import load_calculation, numbers
from tyaga.pipelines.orchestration.assets import COMPUTING
from tyaga.pipelines.orchestration.checks import CHECKS
from tyaga.pipelines.orchestration.io_manager import KeyIOManager
from tyaga.pipelines.orchestration.output_assets import PUBLISHING
from tyaga.pipelines.runtime.workspace import DATABASE_FILE, Options, Progress, RunReport, Workspace


def materialize(workspace: Workspace, assets: Sequence[dg.AssetsDefinition] = ()) -> dg.ExecuteInProcessResult:
    """By default a calculation's assets. An error is raised as it is, and Dagster's log of it is not shown."""
    with dg.DagsterInstance.ephemeral(settings={"telemetry": {"enabled": False}}) as instance:
        # Nobody will read this instance's log, and Dagster has no setting that turns it off. Writing it takes 0.2 s:
        # a twentieth of the benchmark's run with no change. Dagster's version is pinned, so the method stays.
        vars(instance.event_log_storage)["store_event"] = lambda event: None
        return dg.materialize(
            assets or [*COMPUTING, *CHECKS, *(PUBLISHING if workspace.options.publish else [])],
            resources={"workspace": dg.ResourceDefinition.hardcoded_resource(workspace), "io_manager": KeyIOManager()},
            run_config={"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}},
            instance=instance,
        )


def run_library(options: Options, progress: Progress | None = None) -> RunReport:
    with Workspace(options, progress) as workspace:
        materialize(workspace)
    return workspace.report


def dry_run(options: Options, progress: Progress | None = None) -> tuple[RunReport, Comparison]:
    """Calculate in a scratch copy of the database, and compare with the last calculation."""
    with tempfile.TemporaryDirectory(prefix="tyaga-") as folder:
        scratch, last = Path(folder) / DATABASE_FILE, None
        if database_exists(options.database):
            Database(options.database).copy_to(scratch)
            with Database(scratch).transaction() as connection:
                last = load_calculation(connection) if numbers(connection) else None
        report = run_library(replace(options, db=scratch, publish=False), progress)
        database = Database(scratch)
        with database.transaction() as connection:
            proposed = load_calculation(connection)
        return report, compare(database, last, proposed)
