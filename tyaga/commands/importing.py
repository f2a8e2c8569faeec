"""The command that brings other programs' files into a library."""

from pathlib import Path
from typing import Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import bad_parameter, errors_as_messages, say, warn
from tyaga.commands.stock import Force, filled, positive
from tyaga.engine.language.messages import _

app = typer.Typer()

_WORKBOOK = "Locomotive workbooks"


@app.command("import")
def import_file(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A locomotive's workbook, or a running path.", show_default=False)
    ],
    library: Annotated[Path, typer.Argument(metavar="LIBRARY", file_okay=False, help="The library to add it to.")],
    section: Annotated[
        str | None, typer.Option(metavar="NAME", callback=filled, help="The name for the section of a running path.")
    ] = None,
    series: Annotated[
        str | None,
        typer.Option(metavar="NAME", callback=filled, help="By default the workbook's.", rich_help_panel=_WORKBOOK),
    ] = None,
    design_speed_kmh: Annotated[
        float | None,
        typer.Option(
            callback=positive, help="By default one is proposed, and marked derived.", rich_help_panel=_WORKBOOK
        ),
    ] = None,
    design_force_kgf: Annotated[
        float | None,
        typer.Option(callback=positive, help="By default the curve's at that speed.", rich_help_panel=_WORKBOOK),
    ] = None,
    top_notch: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The notch of full power. By default the last.", rich_help_panel=_WORKBOOK),
    ] = None,
    cars: Annotated[
        tuple[int, int] | None,
        typer.Option(metavar="ALL MOTOR", help="The cars of a multiple unit.", rich_help_panel=_WORKBOOK),
    ] = None,
    force: Force = False,
    lang: o.Lang = None,
) -> None:
    """Add a locomotive from its workbook, or a section from a running path, to a library."""
    from tyaga.pipelines.importing.locomotives import Choices, import_locomotive
    from tyaga.pipelines.importing.paths import PATH_SUFFIXES, import_path

    choices = Choices(series, design_speed_kmh, design_force_kgf, top_notch, cars)
    if design_force_kgf and not design_speed_kmh:
        raise bad_parameter(_("--design-force-kgf needs --design-speed-kmh"))
    if cars and not 0 < cars[1] <= cars[0]:
        raise bad_parameter(_("--cars takes all the cars, and then those of them that have motors"))
    is_path = file.suffix.casefold() in PATH_SUFFIXES
    if (is_path and (choices != Choices() or force)) or (section and not is_path):
        raise bad_parameter(_("--section is for running paths, and the other options are for workbooks"))
    with errors_as_messages():
        if is_path:
            lines = import_path(file, library, section=section)
        else:
            lines, warnings = import_locomotive(file, library, choices, force=force)
            warn(warnings)
    for line in lines:
        say(line)
