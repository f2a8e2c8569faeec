"""Commands on the database as a whole."""

import typer

app = typer.Typer()
