"""The command that writes a calculation note."""

import typer

app = typer.Typer()
