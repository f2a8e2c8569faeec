"""The command that checks a sheet against the database."""

import typer

app = typer.Typer()
