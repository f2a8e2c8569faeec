"""Commands that start from a library's files: init, check, run and serve."""

import os
import subprocess
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import Status, complain, errors_as_messages, progress_display, say, warn
from tyaga.engine.language.messages import _, joined, ngettext

if TYPE_CHECKING:
    from tyaga.pipelines.runtime.workspace import Options, RunReport

app = typer.Typer()


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    excel: Annotated[
        bool, typer.Option("--excel", help="Write the tables as one workbook, with notes and drop-down lists.")
    ] = False,
    lang: o.Lang = None,
) -> None:
    """Write the example library to DIR."""
    from tyaga.pipelines.exporting.example_library import write_example

    with errors_as_messages():
        write_example(folder, excel=excel)
    say(_("Wrote the example library to {folder}. Calculate it with: tyaga run {folder}", folder=folder))


@app.command()
def check(library: o.LibraryFolder, edition: o.EditionName = None, as_of: o.AsOf = None, lang: o.Lang = None) -> None:
    """Read and check a library, and store nothing."""
    from tyaga.pipelines.reading.library import read_library

    with errors_as_messages():
        reading = read_library(library, edition=edition, as_of=as_of)
    warn(reading.warnings)
    sound = reading.library
    contents = joined(
        ", ",
        ngettext("{n} section", "{n} sections", len(sound.sections)),
        ngettext("{n} consist", "{n} consists", len(sound.consists)),
        ngettext("{n} task", "{n} tasks", len(sound.tasks)),
    )
    say(_("The library is sound: {contents}; edition {edition}.", contents=contents, edition=sound.edition.name))


def _summary(report: "RunReport", out: Path) -> str:
    sheets = joined(
        ", ",
        ngettext("{n} sheet rendered", "{n} sheets rendered", report.sheets_rendered),
        report.sheets_removed and _("{count} removed", count=report.sheets_removed),
    )
    return _(
        "Calculation {number}, edition {edition}: {runs}; {sheets}. Results are in {out}.",
        number=report.calculation if report.is_new else _("{number} (unchanged)", number=report.calculation),
        edition=report.edition,
        runs=ngettext("{done} of {n} run computed", "{done} of {n} runs computed", report.cases, done=report.computed),
        sheets=sheets,
        out=out,
    )


def _run(options: "Options") -> "RunReport":
    from tyaga.commands.console.displays import show_results
    from tyaga.pipelines.orchestration.materializing import materialize
    from tyaga.pipelines.runtime.workspace import Workspace

    with Workspace(options) as workspace:
        with progress_display() as workspace.progress:
            materialize(workspace)
        report = workspace.report
        written = report.sheets_rendered + report.other_sheets_rendered + report.tables_written + report.sheets_removed
        if not (report.is_new or written):
            number = report.calculation
            say(_("Nothing changed since calculation {number}: nothing computed, nothing rendered.", number=number))
            return report
        show_results(workspace.database, workspace.calculation(report.calculation))
    say(_summary(report, options.out))
    if report.is_new and report.calculation > 1:
        say(_("`tyaga diff` shows what moved."))
    return report


def _dry_run(options: "Options") -> "RunReport":
    from tyaga.commands.records import give_account
    from tyaga.pipelines.orchestration.materializing import dry_run

    with progress_display() as progress:
        report, comparison = dry_run(options, progress)
    give_account(options, comparison, proposed=True)
    say(_("Nothing was stored."))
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
    scheduler: o.Scheduler = None,
    keep_going: o.KeepGoing = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show what would move, and store nothing.")] = False,
) -> None:
    """Calculate what has changed in a library, and write its tables and sheets."""
    from tyaga.pipelines.runtime.workspace import Options

    options = Options(
        library,
        out,
        db,
        edition,
        as_of,
        not no_sheets,
        traces,
        jobs,
        keep_going,
        lang=lang,
        forces=forces,
        scheduler=scheduler,
    )
    with errors_as_messages():
        report = _dry_run(options) if dry_run else _run(options)
    warn(report.warnings)
    complain([*report.faults, *report.failures])
    if report.overheated:
        say(
            ngettext(
                "The heating check fails in {n} run.", "The heating check fails in {n} runs.", len(report.overheated)
            )
        )
    raise typer.Exit(Status.TASK_FAILED if report.failures or report.faults else Status.OK)


@app.command()
def serve(
    library: o.LibraryFolder,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    edition: o.EditionName = None,
    jobs: o.Jobs = o.ALL_CORES,
    scheduler: o.Scheduler = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    port: Annotated[int, typer.Option(min=1, max=65535, help="The port of the web UI, on this machine alone.")] = 3000,
) -> None:
    """Start Dagster's web UI and daemon, which recalculate on schedule and when the library changes."""
    from tyaga.pipelines.orchestration.serving import HOST, dagster_command, require_servable
    from tyaga.pipelines.runtime.workspace import Options

    options = Options(library, out, db, edition, jobs=jobs, lang=lang, forces=forces, scheduler=scheduler)
    with errors_as_messages():
        require_servable(options, port)
        command, environment = dagster_command(options, port)
    address = f"http://{HOST}:{port}"
    say(_("Serving {library} at {address}. Ctrl-C stops it.", library=library, address=address))
    if os.name == "posix":
        # Dagster takes this process's place, so a signal reaches it and it stops its own children.
        os.execve(command[0], command, environment)
    raise typer.Exit(subprocess.call(command, env=environment))
