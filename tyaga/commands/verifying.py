"""The command that checks a sheet against the database."""

from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.opening import open_database
from tyaga.commands.console.terminal import complain, direction_text, errors_as_messages, say, worded
from tyaga.engine.language import _, ngettext
from tyaga.engine.language.messages import spoken

if TYPE_CHECKING:
    from tyaga.models.history.comparison import Change, Figure
    from tyaga.models.history.verification import Standing, Verdict, Verifier
    from tyaga.models.store.issued import Issued

app = typer.Typer()

_LISTED = 10
_TIME = "%Y-%m-%d %H:%M"


class Finding(IntEnum):
    """Exit statuses, from the best to the worst. 3 is that of any command that breaks off."""

    HOLDS = 0
    NOT_COMPARED = 6
    MOVED = 1
    UNKNOWN = 5
    ALTERED = 4
    UNREADABLE = 2


def _origin(issued: "Issued") -> str:
    figures = {"name": issued.name, "moment": f"{issued.issued_at:{_TIME}}", "number": issued.calculation}
    if issued.calculation is None:
        return _("It was issued as {name} on {moment} UTC.", **figures)
    if issued.draft:
        return _("It was issued as {name} on {moment} UTC, as a DRAFT of calculation {number}.", **figures)
    return _("It was issued as {name} on {moment} UTC, from calculation {number}, then in force.", **figures)


def _figure(value: "Figure") -> str:
    if isinstance(value, float):
        return f"{round(value, 3):.10g}"
    return "—" if value is None else worded("state", value)


def _change(change: "Change") -> str:
    place = (change.task, spoken(direction_text(change.direction, change.variant)), " – ".join(change.haul or ()))
    figure = worded("figure", change.figure) + ("*" if change.derived else "")
    return f"{', '.join(filter(None, place))}: {figure} {_figure(change.old)} → {_figure(change.new)}"


def _listed(lines: list[str]) -> Iterator[str]:
    yield from (f"  {line}" for line in lines[:_LISTED])
    if len(lines) > _LISTED:
        yield "  " + _("… and {count} more", count=len(lines) - _LISTED)


def _account(standing: "Standing") -> Iterator[str]:
    against, changes = standing.against, standing.changes
    if against.approval and against.approval.in_force:
        yield _("Calculation {number} is in force, and it is compared with that one.", number=against.number)
    else:
        yield _("No calculation is approved, so it is compared with the last, number {number}.", number=against.number)
    if changes:
        yield ngettext("{n} figure of its cases differs:", "{n} figures of its cases differ:", len(changes))
        yield from _listed([_change(change) for change in changes])
        if any(change.derived for change in changes[:_LISTED]):
            yield _("* rests on a derived curve")
    if standing.inputs:
        yield _("Inputs that differ:") if changes else _("These inputs differ, and move no figure:")
        yield from _listed([worded("input", each.kind) + str(each).removeprefix(each.kind) for each in standing.inputs])


def _judged(verdict: "Verdict") -> tuple[Finding, str, list[str]]:
    """The status, the verdict in a line, and its grounds."""
    if verdict.issued and verdict.standing:
        grounds = [_origin(verdict.issued), *_account(verdict.standing)]
        if verdict.standing.changes:
            return Finding.MOVED, _("issued by this database, but its figures DO NOT HOLD"), grounds
        return Finding.HOLDS, _("issued by this database, and its figures hold"), grounds
    if verdict.issued:
        grounds = [_origin(verdict.issued), _("It shows no task of a calculation, so there is nothing to compare.")]
        if verdict.successor:
            moment = f"{verdict.successor.last_issued_at:{_TIME}}"
            grounds.append(_("Another document was issued under this name on {moment} UTC.", moment=moment))
        return Finding.NOT_COMPARED, _("issued by this database; its figures are not compared"), grounds
    if verdict.original:
        how = (
            _("The issued file is whole, but more follows it: a signature, a comment or an edit, which is not checked.")
            if verdict.appended
            else _("It bears the identifier of an issued document, but its bytes differ.")
        )
        return Finding.ALTERED, _("ALTERED since it was issued"), [how, _origin(verdict.original)]
    grounds = [
        _("It comes from another database or program, or was altered beyond recognition."),
        _(
            "Sheets made before tyaga kept a register are not in it either; `tyaga sheets N` issues them anew. "
            "Nor are brake certificates, locomotive data sheets and comparisons, which use no database."
        ),
    ]
    return Finding.UNKNOWN, _("NOT in this database's register"), grounds


def _report(verifier: "Verifier", file: Path) -> Finding:
    from tyaga.pipelines.reading.faults import unreadable

    try:
        pdf = file.read_bytes()
    except OSError as error:
        complain([f"{file}: {spoken(unreadable(error))}"])
        return Finding.UNREADABLE
    finding, line, grounds = _judged(verifier.verify(pdf))
    if finding is Finding.UNKNOWN and b"%PDF-" not in pdf[:1024]:
        grounds = [_("It is not a PDF file.")]
    say("\n  ".join((f"{file}: {line}", *grounds)))
    return finding


@app.command()
def verify(
    files: Annotated[list[Path], typer.Argument(metavar="FILE.pdf...", show_default=False, readable=False)],
    out: o.Out = o.DEFAULT_OUT,
    db: o.Db = None,
    lang: o.Lang = None,
) -> None:
    """Say whether this database issued a PDF, and whether its figures still hold.

    Exit status, the worst of the files':
    0 issued, and holds; 6 issued, with nothing to compare; 1 issued, but figures have moved;
    5 not in the register; 4 altered; 2 no such file or database.
    """
    from tyaga.models.history.verification import Verifier

    with errors_as_messages():
        database = open_database(out, db)
        verifier = Verifier(database)
        findings = [_report(verifier, file) for file in files]
    raise typer.Exit(max(findings, key=list(Finding).index))
