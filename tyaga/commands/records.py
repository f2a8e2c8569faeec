"""Commands that work from the database alone: history, sheets, diff, approve and export."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands import options as o
from tyaga.commands.terminal import complain, counted, errors_as_messages, progress_display, say, show_table

if TYPE_CHECKING:
    from tyaga.models.comparison import Comparison
    from tyaga.models.database import Database
    from tyaga.models.records import Approval
    from tyaga.pipelines.workspace import Options

app = typer.Typer()

_TIME = "%Y-%m-%d %H:%M"
_SHORT = 10


def _open(out: Path, db: str | None) -> "Database":
    from tyaga.models.database import Database
    from tyaga.pipelines.workspace import Options

    database = Database(Options(out=out, db=db).database)
    complain(database.notices, "warning: ")
    return database


def _approved(approval: "Approval | None") -> str:
    if approval is None:
        return "draft"
    status = "in force" if approval.in_force else "superseded"
    return f"{status}: approved by {approval.approved_by}, {approval.approved_at:{_TIME}}"


@app.command()
def history(
    number: Annotated[
        int | None, typer.Argument(metavar="[N]", help="List the versions behind each result of this one.")
    ] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
) -> None:
    """List the calculations, or what one of them rests on."""
    from tyaga.models import calculations

    with errors_as_messages(), _open(out, db).transaction() as connection:
        summaries = calculations.history(connection)
        whole = None if number is None else calculations.load_calculation(connection, number)
    show_table(
        (">N", "Made, UTC", "Edition", "Library", "Engine", ">Runs", ">Failed", "Status"),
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
        say(f"\nEdition version {whole.plan.edition_version[:_SHORT]}. The versions behind each result:")
        kinds = ("task", "section", "locomotive", "consist")
        show_table(
            ("Direction", *(kind.capitalize() for kind in kinds), "Result"),
            (
                [
                    ", ".join(filter(None, (entry.direction, entry.variant))),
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
    traces: o.Traces = False,
    jobs: o.Jobs = o.ALL_CORES,
) -> None:
    """Render a calculation's sheets and tables again, from the database alone."""
    from tyaga.models.calculations import load_calculation
    from tyaga.pipelines.publishing import publish_sheets, publish_tables
    from tyaga.pipelines.workspace import Options, Workspace

    with errors_as_messages():
        with _open(out, db).transaction() as connection:
            calculation = load_calculation(connection, number)
        with (
            progress_display() as progress,
            Workspace(Options(out=out, db=db, traces=traces, jobs=jobs), progress) as workspace,
        ):
            publish_tables(workspace, calculation)
            rendered = publish_sheets(workspace, calculation)
    say(
        f"Calculation {calculation.number} ({_approved(calculation.approval)}): "
        f"{counted(rendered, 'sheet')} and the tables are in {out}."
    )


def give_account(options: "Options", comparison: "Comparison", *, proposed: bool = False) -> None:
    """On the screen, as CSV and as a change sheet."""
    from tyaga.commands.displays import show_changes
    from tyaga.pipelines.publishing import publish_changes
    from tyaga.pipelines.workspace import Workspace

    show_changes(comparison, "the proposed change" if proposed else f"calculation {comparison.new.number}")
    with Workspace(options) as workspace:
        names = publish_changes(workspace, comparison, proposed=proposed)
    say(f"Wrote {' and '.join(str(options.out / name) for name in names)}.")


@app.command()
def diff(
    old: Annotated[int | None, typer.Argument(metavar="[A]", help="By default the one before the last.")] = None,
    new: Annotated[int | None, typer.Argument(metavar="[B]", help="By default the last.")] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
    no_sheets: o.NoSheets = False,
) -> None:
    """Show which norms moved from calculation A to calculation B, and which inputs differ."""
    from tyaga.models.calculations import load_calculation
    from tyaga.models.comparison import compare
    from tyaga.models.errors import StoreRefusedError
    from tyaga.pipelines.workspace import Options

    with errors_as_messages():
        database = _open(out, db)
        with database.transaction() as connection:
            after = load_calculation(connection, new)
            if old is None and after.number == 1:
                raise StoreRefusedError("there is only one calculation, and nothing to compare it with")
            before = load_calculation(connection, after.number - 1 if old is None else old)
        give_account(Options(out=out, db=db, sheets=not no_sheets), compare(database, before, after))


@app.command()
def approve(
    number: Annotated[int, typer.Argument(metavar="N", help="The calculation.")],
    by: Annotated[str, typer.Option("--by", metavar="NAME", help="Who approves it.")],
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
) -> None:
    """Make a calculation the norms in force. Sheets of any other carry a draft mark."""
    from tyaga.models import calculations

    if not by.strip():
        raise typer.BadParameter("the name is empty", param_hint="--by")
    with errors_as_messages(), _open(out, db).transaction() as connection:
        approval = calculations.approve(connection, number, by.strip())
        summary = next(each for each in calculations.history(connection) if each.number == number)
    if summary.failed:
        complain(
            [f"{summary.failed} of its {counted(summary.cases, 'run')} could not be computed, and so set no norm"],
            "warning: ",
        )
    say(
        f"Calculation {number} is {_approved(approval)} UTC. "
        f"`tyaga sheets {number}` renders its sheets without the draft mark."
    )


@app.command()
def export(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    number: Annotated[int | None, typer.Option("--calculation", metavar="N", help="By default the last.")] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
) -> None:
    """Write a calculation's library to DIR, as files that load to the same results."""
    from tyaga.models.calculations import load_calculation
    from tyaga.pipelines.export import export_library

    with errors_as_messages():
        with _open(out, db).transaction() as connection:
            calculation = load_calculation(connection, number)
        export_library(calculation.library, folder)
    refused = dict.fromkeys(each.task for each in calculation.library.refusals)
    complain((f"task {task} had faults, so it was not stored and is not exported" for task in refused), "warning: ")
    say(f"Wrote the library of calculation {calculation.number} to {folder}.")
