"""When a library is recalculated with nobody asking: on schedule, and once for each change."""

import hashlib
import json
import time
from pathlib import Path
from typing import Any

import dagster as dg
import psutil

from tyaga.engine.values import digest
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.library import input_files, library_editions
from tyaga.pipelines.reading.rows.sources import TABLE_SUFFIXES
from tyaga.pipelines.reading.settings.file import Settings, read_settings
from tyaga.pipelines.runtime.workspace import Options


def _watched(folder: Path) -> list[Path]:
    return [path for path in input_files(folder) if path.suffix.lower() in (*TABLE_SUFFIXES, ".toml")]


def _glance(folder: Path) -> str:
    """Changes with every write, and is cheap to take."""
    return digest([(str(path), path.stat().st_size, path.stat().st_mtime_ns) for path in _watched(folder)])


def _content(folder: Path) -> str:
    return digest(
        [
            (path.relative_to(folder).as_posix(), hashlib.sha256(path.read_bytes()).hexdigest())
            for path in _watched(folder)
        ]
    )


def _open_for_writing(folder: Path) -> bool:
    """Whether a process that this user can see holds a file open to write, as a stalled copy does.

    Only Linux tells. Windows refuses to read a file that is being copied, which serves the same end. Workbooks
    are left out: an office program holds one open for as long as it shows it, and half of one cannot be read.
    """
    if not psutil.LINUX:
        return False
    paths = {str(path.resolve()) for path in _watched(folder) if path.suffix.lower() in (".csv", ".toml")}
    processes = psutil.process_iter(["open_files"], ad_value=None)
    return any(
        file.path in paths and file.mode in ("w", "a") for each in processes for file in each.info["open_files"] or ()
    )


def _edition_in_force(options: Options, settings: Settings) -> str:
    # Faults are the run's to report.
    findings = Findings()
    return library_editions(options.library, findings).choose(options.edition, None, settings, findings).name


def look_for_change(options: Options, cursor: str | None, now_s: float) -> tuple[str | None, str]:
    """The key of a run to start, if any, and the cursor for the next look.

    Files are taken once they have stayed as they are for quiet_s by this sensor's own clock, as a copied file
    keeps its old time. Saving a file unchanged starts nothing; undoing a change is a change.
    """
    state = json.loads(cursor or '{"count": 0}')
    settings = read_settings(options.library, Findings())
    glance = _glance(options.library)
    if glance != state.get("glance"):
        return None, json.dumps({**state, "glance": glance, "since_s": now_s, "content": None})
    if now_s - state["since_s"] < settings.quiet_s or (not state["content"] and _open_for_writing(options.library)):
        return None, json.dumps(state)
    state["content"] = state["content"] or _content(options.library)
    seen = digest(state["content"], _edition_in_force(options, settings))
    if _glance(options.library) != glance:
        return None, cursor or ""
    if seen == state.get("seen"):
        return None, json.dumps(state)
    count = state["count"] + 1
    return f"{count}-{seen}", json.dumps({**state, "seen": seen, "count": count})


def change_sensor(
    options: Options, settings: Settings, job: Any, status: dg.DefaultSensorStatus
) -> dg.SensorDefinition:
    @dg.sensor(job=job, minimum_interval_seconds=settings.poll_s, default_status=status)
    def library_changed(context: dg.SensorEvaluationContext) -> dg.SensorResult:
        """Recalculates once when the library's files have changed, or another edition has come into force."""
        try:
            run_key, cursor = look_for_change(options, context.cursor, time.time())
        except OSError as error:
            return dg.SensorResult(skip_reason=f"a file is being replaced, or is locked: {error}")
        if run_key is None:
            return dg.SensorResult(skip_reason="nothing new, or the files are still being written", cursor=cursor)
        return dg.SensorResult([dg.RunRequest(run_key)], cursor=cursor)

    return library_changed


def schedule(options: Options, settings: Settings, job: Any, status: dg.DefaultScheduleStatus) -> dg.ScheduleDefinition:
    @dg.schedule(
        job=job, cron_schedule=settings.cron, execution_timezone=settings.time_zone or "UTC", default_status=status
    )
    def on_schedule() -> dg.RunRequest | dg.SkipReason:
        """Recalculates at the times that the library's settings.toml gives."""
        now_s = time.time()
        fresh = any(0 <= now_s - path.stat().st_mtime < settings.quiet_s for path in _watched(options.library))
        if fresh or _open_for_writing(options.library):
            return dg.SkipReason("the files are being written; the sensor takes them once they are quiet")
        return dg.RunRequest()

    return on_schedule
