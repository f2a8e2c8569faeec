"""The arguments that several commands share."""

import datetime
import os
from pathlib import Path
from typing import Annotated, Literal

import typer

from tyaga.engine.language import Language, _, speaking


def _speak(context: typer.Context, lang: Language | None) -> Language | None:
    if lang:
        context.with_resource(speaking(lang))
    return lang


def parse_date(text: str) -> datetime.date:
    for form in ("%Y-%m-%d", "%d.%m.%Y"):
        try:
            return datetime.datetime.strptime(text, form).date()
        except ValueError:
            continue
    raise typer.BadParameter(_('"{text}" is not a date such as 2027-01-31 or 31.01.2027', text=text))


DEFAULT_OUT = Path("out")
ALL_CORES = os.cpu_count() or 1

LibraryFolder = Annotated[
    Path, typer.Argument(metavar="LIBRARY", help="The folder of the library.", show_default=False)
]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", file_okay=False, help="The folder of the results.")]
Db = Annotated[
    str | None,
    typer.Option(
        "--db", metavar="PATH_OR_URL", help="A DuckDB file or a postgresql:// URL. By default tyaga.duckdb in --out."
    ),
]
EditionName = Annotated[
    str | None, typer.Option("--edition", metavar="NAME", help="The edition of the norms. By default the one in force.")
]
AsOf = Annotated[
    datetime.date | None,
    typer.Option("--as-of", metavar="DATE", parser=parse_date, help="Use the edition in force on this date."),
]
Lang = Annotated[
    Language | None,
    typer.Option(
        "--lang",
        envvar="TYAGA_LANG",
        callback=_speak,
        is_eager=True,
        help="Of documents and messages. By default documents follow the library, and messages are English.",
    ),
]
Forces = Annotated[
    Literal["kgf", "kN"] | None,
    typer.Option("--forces", case_sensitive=False, help="The unit of forces in documents. By default the library's."),
]
NoSheets = Annotated[bool, typer.Option("--no-sheets", help="Write no PDF.")]
Traces = Annotated[bool, typer.Option("--traces", help="Also write the curves of each run to tables/traces.csv.")]
Jobs = Annotated[int, typer.Option("--jobs", min=1, metavar="N", show_default="all cores", help="Worker processes.")]
Scheduler = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="A Dask scheduler, whose workers take the place of --jobs."),
]
KeepGoing = Annotated[
    bool, typer.Option("--keep-going", help="Compute the tasks whose input is sound, and report the others.")
]
