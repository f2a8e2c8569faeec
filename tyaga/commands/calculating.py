"""Commands that start from a library's files: init, check, run and serve."""

import os
import subprocess
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands import options as o
from tyaga.commands.terminal import Status, complain, counted, errors_as_messages, progress_display, say

if TYPE_CHECKING:
    from tyaga.pipelines.workspace import Options, RunReport

app = typer.Typer()


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    excel: Annotated[
        bool, typer.Option("--excel", help="Write the tables as one workbook, with notes and drop-down lists.")
    ] = False,
) -> None:
    """Write the example library to DIR."""
    from tyaga.pipelines.example_library import write_example

    with errors_as_messages():
        write_example(folder, excel=excel)
    say(f"Wrote the example library to {folder}. Calculate it with: tyaga run {folder}")


@app.command()
def check(library: o.LibraryFolder, edition: o.EditionName = None, as_of: o.AsOf = None) -> None:
    """Read and check a library, and store nothing."""
    from tyaga.pipelines.reading.library import read_library

    with errors_as_messages():
        reading = read_library(library, edition=edition, as_of=as_of)
    complain(reading.warnings, "warning: ")
    sound = reading.library
    parts = (
        counted(len(sound.sections), "section"),
        counted(len(sound.consists), "consist"),
        counted(len(sound.tasks), "task"),
    )
    say(f"The library is sound: {', '.join(parts)}; edition {sound.edition.name}.")


def _run(options: "Options") -> "RunReport":
    from tyaga.commands.displays import show_results
    from tyaga.pipelines.runner import materialize
    from tyaga.pipelines.workspace import Workspace

    with progress_display() as progress, Workspace(options, progress) as workspace:
        materialize(workspace)
    report = workspace.report
    if not (
        report.is_new
        or report.sheets_rendered
        or report.other_sheets_rendered
        or report.tables_written
        or report.sheets_removed
    ):
        say(f"Nothing changed since calculation {report.calculation}: nothing computed, nothing rendered.")
        return report
    show_results(workspace.database, workspace.calculation(report.calculation))
    removed = f", {report.sheets_removed} removed" if report.sheets_removed else ""
    say(
        f"Calculation {report.calculation}{'' if report.is_new else ' (unchanged)'}, edition {report.edition}: "
        f"{report.computed} of {counted(report.cases, 'run')} computed; "
        f"{counted(report.sheets_rendered, 'sheet')} rendered{removed}. "
        f"Results are in {options.out}."
    )
    if report.is_new and report.calculation > 1:
        say("`tyaga diff` shows what moved.")
    return report


def _dry_run(options: "Options") -> "RunReport":
    from tyaga.commands.records import give_account
    from tyaga.pipelines.runner import dry_run

    with progress_display() as progress:
        report, comparison = dry_run(options, progress)
    give_account(options, comparison, proposed=True)
    say("Nothing was stored.")
    return report


@app.command()
def run(
    library: o.LibraryFolder,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    edition: o.EditionName = None,
    as_of: o.AsOf = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    no_sheets: o.NoSheets = False,
    traces: o.Traces = False,
    jobs: o.Jobs = o.ALL_CORES,
    keep_going: o.KeepGoing = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would move, and store nothing.")] = False,
) -> None:
    """Calculate what has changed in a library, and write its tables and sheets."""
    from tyaga.pipelines.workspace import Options

    options = Options(
        library, out, db, edition, as_of, not no_sheets, traces, jobs, keep_going, lang=lang, forces=forces
    )
    with errors_as_messages():
        report = _dry_run(options) if dry_run else _run(options)
    complain(report.warnings, "warning: ")
    complain([*report.faults, *report.failures])
    if report.overheated:
        say(f"The heating check fails in {counted(len(report.overheated), 'run')}.")
    raise typer.Exit(Status.TASK_FAILED if report.failures or report.faults else Status.OK)


@app.command()
def serve(
    library: o.LibraryFolder,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    edition: o.EditionName = None,
    jobs: o.Jobs = o.ALL_CORES,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port of the web UI, on this machine alone.")] = 3000,
) -> None:
    """Start Dagster's web UI and daemon, which recalculate on schedule and when the library changes."""
    from tyaga.pipelines.serving import HOST, dagster_command, require_servable
    from tyaga.pipelines.workspace import Options

    options = Options(library, out, db, edition, jobs=jobs)
    with errors_as_messages():
        require_servable(options, port)
        command, environment = dagster_command(options, port)
    say(f"Serving {library} at http://{HOST}:{port}. Ctrl-C stops it.")
    if os.name == "posix":
        # Dagster takes this process's place, so a signal reaches it and it stops its own children.
        os.execve(command[0], command, environment)
    raise typer.Exit(subprocess.call(command, env=environment))
