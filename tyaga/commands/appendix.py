"""The command that binds the timetable appendix."""

from typing import Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.opening import open_database
from tyaga.commands.console.terminal import errors_as_messages, progress_display, say, warn
from tyaga.engine.language import _

app = typer.Typer()


@app.command()
def appendix(
    number: Annotated[int | None, typer.Argument(metavar="[N]", help="The calculation. By default the last.")] = None,
    sections: Annotated[
        list[str] | None,
        typer.Option("--section", metavar="NAME", help="Make an extract of this section. May be given many times."),
    ] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    jobs: o.Jobs = o.ALL_CORES,
) -> None:
    """Bind a calculation's norms as the timetable appendix, a PDF and a workbook, from the database alone."""
    from tyaga.models.store.calculations import history, load_calculation
    from tyaga.pipelines.publishing.appendix import publish_appendix
    from tyaga.pipelines.runtime.workspace import Options, Workspace

    options = Options(out=out, db=db, jobs=jobs, lang=lang, forces=forces)
    with errors_as_messages():
        database = open_database(out, db)
        with database.transaction() as connection:
            calculation = load_calculation(connection, number)
            failed = next(each.failed for each in history(connection) if each.number == calculation.number)
        with progress_display() as progress, Workspace(options, progress) as workspace:
            bound = publish_appendix(workspace, calculation, sections or ())
    if failed:
        warn([_("runs of this calculation that were not computed, and so set no norm: {count}", count=failed)])
    figures = {"number": calculation.number, "pdf": out / bound.pdf, "workbook": out / bound.workbook}
    say(
        _("Calculation {number}: wrote {pdf} and {workbook}.", **figures)
        if bound.rendered
        else _("Calculation {number}: {pdf} and {workbook} are up to date.", **figures)
    )
