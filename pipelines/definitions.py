"""What Dagster loads, for `dagster dev` and `tyaga serve`.

TYAGA_LIBRARY, TYAGA_OUT, TYAGA_DB, TYAGA_EDITION, TYAGA_JOBS, TYAGA_LANG, TYAGA_FORCES and TYAGA_SCHEDULER stand
for the arguments of `tyaga run`. Without a library, the example is shown, and its schedule and sensor start turned
off.
"""

import datetime
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args

import dagster as dg

from tyaga.engine.language import Language, _, speaking
from tyaga.models.connections.locations import Address, locate
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema.looks import ForceUnit
from tyaga.pipelines.exporting.example_library import EXAMPLE
from tyaga.pipelines.orchestration.assets import COMPUTING
from tyaga.pipelines.orchestration.automation import change_sensor, schedule
from tyaga.pipelines.orchestration.checks import CHECKS
from tyaga.pipelines.orchestration.consumption_assets import NORMING
from tyaga.pipelines.orchestration.io_manager import KeyIOManager
from tyaga.pipelines.orchestration.output_assets import PUBLISHING
from tyaga.pipelines.orchestration.serving import CHOICES
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.settings.file import read_settings
from tyaga.pipelines.runtime.workspace import Options, Workspace


def _shown_database() -> str | None:
    """Dagster shows and stores a resource's config, so the password stays behind in the environment."""
    own = os.environ.get("TYAGA_DB")
    return str(locate(own)) if own else None


def _database(configured: str | None) -> str | None:
    """The environment's password goes to the environment's database, and to no other that a run may name."""
    if not configured:
        return None
    if configured == _shown_database():
        return os.environ["TYAGA_DB"]
    place = locate(configured)
    if isinstance(place, Address) and place.secrets:
        raise StoreRefusedError(
            _("Dagster shows a run's config to everyone; leave the password out of `db` and keep it in ~/.pgpass")
        )
    return configured


class Recalculation(dg.ConfigurableResource[Workspace]):
    """The options of `tyaga run` and `tyaga audit`, which the launchpad can change for one run."""

    library: str
    out: str
    db: str | None = None
    edition: str | None = None
    as_of: str | None = None
    sheets: bool = True
    traces: bool = False
    jobs: int = 1
    keep_going: bool = True
    first_day: str | None = None
    last_day: str | None = None
    lang: str | None = None
    forces: str | None = None
    scheduler: str | None = None

    def options(self) -> Options:
        fields: dict[str, Any] = {name: getattr(self, name) for name in type(self).model_fields}
        # Dagster's config has no type for an optional choice.
        for name, choices in (("lang", get_args(Language)), ("forces", get_args(ForceUnit))):
            if fields[name] not in (None, *choices):
                raise dg.Failure(_("{name} must be one of: {choices}", name=name, choices=", ".join(choices)))
        days = {
            name: datetime.date.fromisoformat(fields[name]) if fields[name] else None
            for name in ("as_of", "first_day", "last_day")
        }
        places = {"library": Path(self.library), "out": Path(self.out), "db": _database(self.db)}
        return Options(**{**fields, **places, **days})

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Iterator[Workspace]:
        def progress(stage: str, done: int, total: int) -> None:
            if context.log and total and (done == total or done % 200 == 0):
                context.log.info(f"{stage}: {done} of {total}")

        options = self.options()
        with speaking(options.lang or "en"), Workspace(options, progress) as workspace:
            yield workspace


@dg.definitions
def defs() -> dg.Definitions:
    own = os.environ.get("TYAGA_LIBRARY")
    chosen: dict[str, Any] = {name: os.environ.get(f"TYAGA_{name.upper()}") or None for name in CHOICES}
    recalculation = Recalculation(
        library=str(Path(own or EXAMPLE).resolve()),
        out=str(Path(os.environ.get("TYAGA_OUT", "out")).resolve()),
        db=_shown_database(),
        jobs=int(os.environ.get("TYAGA_JOBS", "1")),
        **chosen,
    )
    options = recalculation.options()
    settings = read_settings(options.library, Findings())
    job = dg.define_asset_job(
        "recalculate", [*COMPUTING, *PUBLISHING], description="From the library's files to the sheets."
    )
    status = "RUNNING" if own else "STOPPED"
    return dg.Definitions(
        assets=[*COMPUTING, *PUBLISHING, *NORMING],
        asset_checks=CHECKS,
        jobs=[job, dg.define_asset_job("audit", NORMING, description="Norm tables, and the audit of trips.")],
        schedules=[schedule(options, settings, job, dg.DefaultScheduleStatus(status))],
        sensors=[change_sensor(options, settings, job, dg.DefaultSensorStatus(status))],
        resources={"workspace": recalculation, "io_manager": KeyIOManager()},
        # DuckDB admits one process at a time.
        executor=dg.in_process_executor,
    )
