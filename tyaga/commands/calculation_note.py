"""The command that writes a calculation note."""

from typing import Annotated, Literal

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.opening import open_database
from tyaga.commands.console.terminal import errors_as_messages, progress_display, say
from tyaga.engine.language import _

app = typer.Typer()


@app.command()
def note(
    tasks: Annotated[list[str], typer.Argument(metavar="TASK...", help="The tasks.", show_default=False)],
    number: Annotated[int | None, typer.Option("--calculation", metavar="N", help="By default the last.")] = None,
    direction: Annotated[
        Literal["forward", "back", "both"], typer.Option("--direction", help="Of those that the task has.")
    ] = "both",
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
) -> None:
    """Write each task's calculation note: every step with its formula, numbers, result and clause."""
    from tyaga.models.store.calculations import load_calculation
    from tyaga.pipelines.publishing.calculation_notes import publish_notes
    from tyaga.pipelines.runtime.workspace import Options, Workspace

    options = Options(out=out, db=db, lang=lang, forces=forces)
    with errors_as_messages():
        database = open_database(out, db)
        with database.transaction() as connection:
            calculation = load_calculation(connection, number)
        with progress_display() as progress, Workspace(options, progress) as workspace:
            names = publish_notes(workspace, calculation, tasks, None if direction == "both" else direction)
    for name in names:
        say(_("Wrote {file}.", file=out / name))
