"""Commands that work from the database alone: history, sheets, diff, approve and export."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.opening import open_database
from tyaga.commands.console.terminal import (
    bad_parameter,
    direction_text,
    errors_as_messages,
    numeric,
    progress_display,
    say,
    show_table,
    warn,
)
from tyaga.engine.language.messages import _, all_of, ngettext, pgettext

if TYPE_CHECKING:
    from tyaga.models.history.comparison import Comparison
    from tyaga.models.schema.records import Approval
    from tyaga.pipelines.runtime.workspace import Options

app = typer.Typer()

_TIME = "%Y-%m-%d %H:%M"
_SHORT = 10


def _approved(approval: "Approval | None") -> str:
    if approval is None:
        return pgettext("calculation", "draft")
    by, when = approval.approved_by, f"{approval.approved_at:{_TIME}}"
    return (
        _("in force: approved by {by}, {when}", by=by, when=when)
        if approval.in_force
        else _("superseded: approved by {by}, {when}", by=by, when=when)
    )


@app.command()
def history(
    number: Annotated[
        int | None, typer.Argument(metavar="[N]", help="List the versions behind each result of this one.")
    ] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
) -> None:
    """List the calculations, or what one of them rests on."""
    from tyaga.models.store import calculations

    with errors_as_messages(), open_database(out, db).transaction() as connection:
        summaries = calculations.history(connection)
        whole = None if number is None else calculations.load_calculation(connection, number)
    show_table(
        (
            numeric(pgettext("calculation", "N")),
            pgettext("heading", "Made, UTC"),
            pgettext("heading", "Edition"),
            pgettext("heading", "Library"),
            pgettext("heading", "Engine"),
            numeric(pgettext("heading", "Runs")),
            numeric(pgettext("heading", "Failed")),
            pgettext("heading", "Status"),
        ),
        (
            [
                str(each.number),
                f"{each.created_at:{_TIME}}",
                each.edition,
                each.library_version[:_SHORT],
                each.engine_version,
                str(each.cases),
                str(each.failed),
                _approved(each.approval),
            ]
            for each in summaries
            if number in (None, each.number)
        ),
    )
    if whole:
        say()
        say(
            _(
                "Edition version {edition_version}. The versions behind each result:",
                edition_version=whole.plan.edition_version[:_SHORT],
            )
        )
        kinds = ("task", "section", "locomotive", "consist")
        show_table(
            (
                pgettext("heading", "Direction"),
                pgettext("heading", "Task"),
                pgettext("heading", "Section"),
                pgettext("heading", "Locomotive"),
                pgettext("heading", "Consist"),
                pgettext("heading", "Result"),
            ),
            (
                [
                    direction_text(entry.direction, entry.variant),
                    *(
                        f"{getattr(whole.library.tasks[entry.task], kind)} {getattr(entry, f'{kind}_version')[:_SHORT]}"
                        for kind in kinds
                    ),
                    entry.result_key[:_SHORT],
                ]
                for entry in whole.plan.entries
            ),
        )


@app.command()
def sheets(
    number: Annotated[int | None, typer.Argument(metavar="[N]", help="The calculation. By default the last.")] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    traces: o.Traces = False,
    jobs: o.Jobs = o.ALL_CORES,
    scheduler: o.Scheduler = None,
) -> None:
    """Render a calculation's sheets and tables again, from the database alone."""
    from tyaga.models.store.calculations import load_calculation
    from tyaga.pipelines.publishing.documents import publish_sheets
    from tyaga.pipelines.publishing.table_files import publish_tables
    from tyaga.pipelines.runtime.workspace import Options, Workspace

    with errors_as_messages():
        with open_database(out, db).transaction() as connection:
            calculation = load_calculation(connection, number)
        with (
            progress_display() as progress,
            Workspace(
                Options(out=out, db=db, traces=traces, jobs=jobs, lang=lang, forces=forces, scheduler=scheduler),
                progress,
            ) as workspace,
        ):
            publish_tables(workspace, calculation)
            rendered = publish_sheets(workspace, calculation)
    say(
        ngettext(
            "Calculation {number} ({status}): {n} sheet and the tables are in {out}.",
            "Calculation {number} ({status}): {n} sheets and the tables are in {out}.",
            rendered,
            number=calculation.number,
            status=_approved(calculation.approval),
            out=out,
        )
    )


def give_account(options: "Options", comparison: "Comparison", *, proposed: bool = False) -> None:
    """On the screen, as CSV and as a change sheet."""
    from tyaga.commands.console.displays import show_changes
    from tyaga.commands.console.looks import chosen_look
    from tyaga.pipelines.publishing.documents import publish_changes
    from tyaga.pipelines.runtime.workspace import Workspace

    show_changes(
        comparison,
        pgettext("compared", "the proposed change")
        if proposed
        else pgettext("compared", "calculation {number}", number=comparison.new.number),
    )
    with Workspace(options) as workspace:
        if proposed:
            workspace.library_look = chosen_look(options.library, None, None)
        names = publish_changes(workspace, comparison, proposed=proposed)
    say(_("Wrote {files}.", files=all_of(str(options.out / name) for name in names)))


@app.command()
def diff(
    old: Annotated[int | None, typer.Argument(metavar="[A]", help="By default the one before the last.")] = None,
    new: Annotated[int | None, typer.Argument(metavar="[B]", help="By default the last.")] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    no_sheets: o.NoSheets = False,
) -> None:
    """Show which norms moved from calculation A to calculation B, and which inputs differ."""
    from tyaga.models.errors import StoreRefusedError
    from tyaga.models.history.comparison import compare
    from tyaga.models.store.calculations import load_calculation
    from tyaga.pipelines.runtime.workspace import Options

    with errors_as_messages():
        database = open_database(out, db)
        with database.transaction() as connection:
            after = load_calculation(connection, new)
            if old is None and after.number == 1:
                raise StoreRefusedError(_("there is only one calculation, and nothing to compare it with"))
            before = load_calculation(connection, after.number - 1 if old is None else old)
        options = Options(out=out, db=db, sheets=not no_sheets, lang=lang, forces=forces)
        give_account(options, compare(database, before, after))


@app.command()
def approve(
    number: Annotated[int, typer.Argument(metavar="N", help="The calculation.")],
    by: Annotated[str, typer.Option("--by", metavar="NAME", help="Who approves it.")],
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
) -> None:
    """Make a calculation the norms in force. Sheets of any other carry a draft mark."""
    from tyaga.models.store import calculations

    if not by.strip():
        raise bad_parameter(_("the name is empty"), "--by")
    with errors_as_messages(), open_database(out, db).transaction() as connection:
        approval = calculations.approve(connection, number, by.strip())
        summary = next(each for each in calculations.history(connection) if each.number == number)
    if summary.failed:
        warning = ngettext(
            "{failed} of its {n} run could not be computed, and so set no norm",
            "{failed} of its {n} runs could not be computed, and so set no norm",
            summary.cases,
            failed=summary.failed,
        )
        warn([warning])
    say(
        _(
            "Calculation {number} is {approved} UTC. `tyaga sheets {number}` renders its sheets without the "
            "draft mark.",
            number=number,
            approved=_approved(approval),
        )
    )


@app.command()
def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    number: Annotated[int | None, typer.Option("--calculation", metavar="N", help="By default the last.")] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
) -> None:
    """Write a calculation's library to DIR, as files that load to the same results."""
    from tyaga.models.store.calculations import load_calculation
    from tyaga.pipelines.exporting.library import export_library

    with errors_as_messages():
        with open_database(out, db).transaction() as connection:
            calculation = load_calculation(connection, number)
        export_library(calculation.library, folder)
    refused = dict.fromkeys(each.task for each in calculation.library.refusals)
    warn(_("task {task} had faults, so it was not stored and is not exported", task=task) for task in refused)
    say(_("Wrote the library of calculation {number} to {folder}.", number=calculation.number, folder=folder))
