"""The command line. Commands import what they need when they run, so that --help answers at once."""

import gc
import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from tyaga.commands import (
    appendix,
    calculating,
    calculation_note,
    comparing,
    consumption,
    databases,
    editions,
    importing,
    records,
    stock,
    verifying,
)
from tyaga.commands.brakes import commands as brakes
from tyaga.engine.language import language, speaking
from tyaga.engine.values.garbage_collection import RARELY

app = typer.Typer(
    help="Railway traction calculations by the Rules (ПТР, 1985).",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.add_typer(calculating.app)
app.add_typer(records.app)
app.add_typer(appendix.app)
app.add_typer(calculation_note.app)
app.add_typer(verifying.app)
app.add_typer(consumption.app)
app.add_typer(comparing.app)
app.add_typer(importing.app)
app.add_typer(stock.app, name="stock")
app.add_typer(editions.app, name="edition")
app.add_typer(brakes.app, name="brake")
app.add_typer(databases.app, name="db")


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"tyaga {version('tyaga')}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    # A command whose arguments are refused would otherwise leave its --lang behind.
    context.with_resource(speaking(language()))


def main() -> None:
    # A console or a pipe in a legacy code page lacks ‰ and →; that must not end a run.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # No work here is shared among threads, and idle ones spin for a while in every process that loads numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python would otherwise spend seconds in looking for cycles among what it imports, and again as it ends.
    gc.set_threshold(RARELY)
    try:
        app(prog_name="tyaga")
    finally:
        gc.freeze()
