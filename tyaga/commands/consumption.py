"""Commands for fuel and energy: norms and audit."""

import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import (
    Status,
    bad_parameter,
    complain,
    errors_as_messages,
    numeric,
    progress_display,
    say,
    show_table,
    warn,
    worded,
)
from tyaga.engine.language.messages import _, ngettext, pgettext

if TYPE_CHECKING:
    from tyaga.models.schema.consumption import Audit
    from tyaga.pipelines.runtime.workspace import Options, Workspace

app = typer.Typer()
_SHOWN = 20


def _materialize(asset: str, options: "Options") -> "Workspace":
    from tyaga.pipelines.orchestration import consumption_assets
    from tyaga.pipelines.orchestration.materializing import materialize
    from tyaga.pipelines.runtime.workspace import Workspace

    with errors_as_messages(), progress_display() as progress, Workspace(options, progress) as workspace:
        materialize(workspace, [getattr(consumption_assets, asset)])
    warn(workspace.report.warnings)
    complain(workspace.report.faults)
    return workspace


@app.command()
def norms(
    library: o.LibraryFolder,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    edition: o.EditionName = None,
    as_of: o.AsOf = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    no_sheets: o.NoSheets = False,
    jobs: o.Jobs = o.ALL_CORES,
    scheduler: o.Scheduler = None,
    keep_going: o.KeepGoing = False,
) -> None:
    """Write the tables of fuel and energy norms, by mass and axle load."""
    from tyaga.pipelines.runtime.workspace import Options

    options = Options(
        library,
        out,
        db,
        edition,
        as_of,
        not no_sheets,
        jobs=jobs,
        scheduler=scheduler,
        keep_going=keep_going,
        lang=lang,
        forces=forces,
    )
    workspace = _materialize("norm_tables", options)
    failed = [each for each in workspace.norms if each.table.failure]
    complain(
        dict.fromkeys(
            _(
                "Section {section}, {direction}, {series}: {failure}",
                section=each.case.section.section,
                direction=worded("direction", each.case.direction),
                series=each.case.locomotive.series,
                failure=each.table.failure,
            )
            for each in failed
        )
    )
    count, folder = len(workspace.norms) - len(failed), out / "norms"
    say(ngettext("{n} norm table, in {folder}.", "{n} norm tables, in {folder}.", count, folder=folder))
    raise typer.Exit(Status.TASK_FAILED if failed or workspace.report.faults else Status.OK)


def _trips(count: int) -> str:
    return ngettext("{n} trip", "{n} trips", count)


def _show(found: "Audit") -> None:
    if found.findings:
        show_table(
            (
                pgettext("heading", "Cause"),
                pgettext("heading", "Where"),
                numeric(pgettext("heading", "Trips")),
                numeric(pgettext("heading", "Deviation")),
                pgettext("heading", "95% interval"),
                pgettext("heading", "Or else"),
            ),
            (
                (
                    worded("finding", each.finding.kind),
                    " ".join(filter(None, (each.name, worded("direction", each.direction), each.locomotive))),
                    str(each.finding.trips),
                    f"{each.finding.share:+.1%}",
                    _("{low:+.1%} to {high:+.1%}", low=each.finding.low, high=each.finding.high),
                    worded("finding", each.finding.rival or ""),
                )
                for each in found.findings[:_SHOWN]
            ),
        )
    unjudged = found.unjudged
    findings = ngettext("{n} finding", "{n} findings", len(found.findings))
    repeated = ngettext("{n} repeated row", "{n} repeated rows", found.repeated)
    complain(
        _("Not judged: {file}, row {row}: {reason}", file=each.file, row=each.row, reason=each.reason)
        for each in unjudged.head(_SHOWN).itertuples()
    )
    say(
        _(
            "{trips}: {unjudged} not judged, {flagged} flagged; {findings}. "
            "Left out: {repeated} and {outside} of other dates.",
            trips=_trips(len(found.trips)),
            unjudged=len(unjudged),
            flagged=len(found.flagged),
            findings=findings,
            repeated=repeated,
            outside=_trips(found.outside),
        )
    )


@app.command()
def audit(
    library: o.LibraryFolder,
    first_day: Annotated[
        datetime.date | None, typer.Option("--from", metavar="DATE", parser=o.parse_date, help="The first day.")
    ] = None,
    last_day: Annotated[
        datetime.date | None, typer.Option("--to", metavar="DATE", parser=o.parse_date, help="The last day.")
    ] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    no_sheets: o.NoSheets = False,
    jobs: o.Jobs = o.ALL_CORES,
    scheduler: o.Scheduler = None,
    keep_going: o.KeepGoing = False,
) -> None:
    """Hold the library's trips against their norms, and tell a wrong norm from a bad locomotive or crew."""
    from tyaga.pipelines.runtime.workspace import Options

    if first_day and last_day and last_day < first_day:
        raise bad_parameter(_("is before --from"), "--to")
    options = Options(
        library,
        out,
        db,
        sheets=not no_sheets,
        jobs=jobs,
        scheduler=scheduler,
        keep_going=keep_going,
        first_day=first_day,
        last_day=last_day,
        lang=lang,
        forces=forces,
    )
    workspace = _materialize("trip_audit", options)
    if workspace.audit is None:
        complain([_("Refused: {library} has no trips table (Поездки). Nothing was changed.", library=library)])
        raise typer.Exit(Status.REFUSED)
    _show(workspace.audit)
    table, folder = out / "tables" / "audit.csv", out / "audit"
    say(_("Results are in {table} and {folder}.", table=table, folder=folder))
    raise typer.Exit(Status.TASK_FAILED if workspace.report.faults else Status.OK)
