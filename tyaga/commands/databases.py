"""Commands on the database as a whole."""

from functools import partial
from typing import Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import errors_as_messages, progress_display, say, warn
from tyaga.engine.language import _

app = typer.Typer(help="The database as a whole.", no_args_is_help=True)


@app.command()
def copy(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A DuckDB file or a postgresql:// URL.")],
    target: Annotated[str, typer.Argument(metavar="TARGET", help="A new file, or the URL of an empty database.")],
    lang: o.Lang = None,
) -> None:
    """Copy a database with all its history, from DuckDB to PostgreSQL or back, and verify the copy."""
    from tyaga.models.database import Database, copy_database
    from tyaga.models.store.calculations import numbers

    with errors_as_messages():
        original = Database(source)
        warn(original.notices)
        duplicate = Database(target, create=True)
        with progress_display() as progress:
            rows = copy_database(original, duplicate, partial(progress, _("rows copied")))
        with duplicate.snapshot() as connection:
            calculations = len(numbers(connection))
    say(
        _(
            "Copied {source} to {target}, and verified the copy. Calculations: {calculations}; rows: {rows}.",
            source=original.name,
            target=duplicate.name,
            calculations=calculations,
            rows=rows,
        )
    )
