"""Commands about editions of the norms."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import complain, errors_as_messages, say, show_table, warn
from tyaga.engine.language.messages import _, pgettext

if TYPE_CHECKING:
    from tyaga.engine.edition import Edition

app = typer.Typer(help="Editions of the norms.", no_args_is_help=True)

_Library = Annotated[
    Path | None,
    typer.Option(
        "--library",
        metavar="DIR",
        help="The library whose editions to read. By default this folder, if it has editions/.",
    ),
]


def _editions(
    library: Path | None, name: str | None, out: Path, db: str | None
) -> tuple[dict[str, "Edition"], "Edition"]:
    """All editions at hand, and the one that is named or in force.

    A name that no file defines is looked for among the editions that the database has calculated by.
    """
    from tyaga.models.database import Database, database_exists
    from tyaga.models.store.libraries import last_edition
    from tyaga.pipelines.reading.faults import Findings, LibraryError
    from tyaga.pipelines.reading.library import library_editions, require_folder
    from tyaga.pipelines.reading.settings.editions import read_editions
    from tyaga.pipelines.reading.settings.file import Settings, read_settings
    from tyaga.pipelines.runtime.workspace import Options

    findings = Findings()
    folder = library or (Path() if Path("editions").is_dir() else None)
    if folder:
        require_folder(folder)
    editions = library_editions(folder, findings) if folder else read_editions({}, findings)
    location = Options(out=out, db=db).database
    if name and not library and name not in {*editions.by_name, *editions.files} and database_exists(location):
        with Database(location).transaction() as connection:
            if stored := last_edition(connection, name):
                say(_("As stored in {location}:", location=location))
                return editions.by_name, stored
    chosen = editions.choose(name, None, read_settings(folder, findings) if folder else Settings(), findings)
    if findings.faults:
        if folder is None:
            complain([_("Your own editions are found with --library DIR.")])
        raise LibraryError(findings.faults, findings.warnings)
    warn(findings.warnings)
    return editions.by_name, chosen


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    return f"{value:.7g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


@app.command("list")
def list_editions(library: _Library = None, lang: o.Lang = None) -> None:
    """List the editions, and say which one a run would use."""
    with errors_as_messages():
        editions, used = _editions(library, None, o.DEFAULT_OUT, None)
    show_table(
        (
            pgettext("heading", "Edition"),
            pgettext("heading", "Extends"),
            pgettext("heading", "Valid from"),
            pgettext("heading", "Order"),
            "",
        ),
        (
            [
                each.name,
                each.extends or "",
                str(each.valid_from or ""),
                each.order or "",
                _("in use") if each.name == used.name else pgettext("edition", "example") if each.example else "",
            ]
            for each in editions.values()
        ),
    )


@app.command()
def show(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The edition.")],
    library: _Library = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
) -> None:
    """Print every value of an edition, in the Rules' units, with its clause and the edition that set it."""
    from tyaga.engine.edition import HEADING
    from tyaga.engine.edition.amendment import norms
    from tyaga.engine.values.parsing import leaves

    with errors_as_messages():
        __, edition = _editions(library, name, out, db)
    for field in HEADING:
        if value := getattr(edition, field):
            say(f"{field}: {value}")
    rows = []
    for key, value in leaves(norms(edition)):
        origin = edition.origins.get(key)
        rows.append([key, _shown(value), *((origin.edition, origin.clause) if origin else ("", _("no such term")))])
    show_table(
        (
            pgettext("heading", "Key"),
            pgettext("heading", "Value"),
            pgettext("heading", "Set by"),
            pgettext("heading", "Clause"),
        ),
        rows,
    )
