"""Runs `tyaga run` again and again, each time in a forked child that gets SIGKILL at a later moment.

A moment is just before a transaction that wrote is committed, or a file takes its final name. Each child starts
from a copy of START and leaves its output in SCRATCH/killed-N.

    killer.py LIBRARY START SCRATCH EVERY
"""

import os
import shutil
import signal
import sys
from itertools import count
from pathlib import Path

import sqlalchemy as sa

import tyaga.commands.console.displays
import tyaga.pipelines.orchestration.materializing
import tyaga.reports.task_sheet.sheet  # noqa: F401 - loaded once, before the forks
from tyaga.cli import app


def run_until(moment, library, out):
    moments, replace, inserts = count(), Path.replace, []

    def tick():
        if next(moments) == moment:
            os.kill(os.getpid(), signal.SIGKILL)

    @sa.event.listens_for(sa.Engine, "before_cursor_execute")
    def note_insert(connection, _cursor, statement, *_):
        if connection.dialect.name == "duckdb" and statement.startswith("INSERT"):
            inserts.append(statement)

    @sa.event.listens_for(sa.Engine, "commit")
    def before_commit(_):
        if inserts:
            inserts.clear()
            tick()

    def before_replace(self, target):
        tick()
        return replace(self, target)

    Path.replace = before_replace
    app(["run", library, "--out", str(out), "--jobs", "1"], standalone_mode=False)


def main(library, start, scratch, every):
    for moment in range(0, 100, int(every)):
        out = Path(scratch) / f"killed-{moment}"
        if Path(start).exists():
            shutil.copytree(start, out)
        if not (child := os.fork()):
            run_until(moment, library, out)
            os._exit(0)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status != -signal.SIGKILL:
            shutil.rmtree(out)
            sys.exit(status)


if __name__ == "__main__":
    main(*sys.argv[1:])
