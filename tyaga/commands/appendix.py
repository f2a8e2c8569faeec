"""The command that binds the timetable appendix."""

import typer

app = typer.Typer()
