"""What the user sees: messages, tables, progress, and errors as exit statuses. Users' text is never markup."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum

import typer
from rich import box
from rich.console import Console, JustifyMethod
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from tyaga.engine.language import language, later, speaking
from tyaga.engine.language.messages import _, joined, message_of, ngettext, spoken

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


STAGES = (
    later("library"),
    later("runs"),
    later("tables"),
    later("traces"),
    later("sheets"),
    later("brake sheets"),
    later("card sheets"),
    later("route sheets"),
    later("norm tables"),
    later("norm sheets"),
    later("trips"),
    later("audit"),
    later("appendix"),
)
"""The labels of progress, for the catalogues."""


class Status(IntEnum):
    OK = 0
    TASK_FAILED = 1
    REFUSED = 2
    BROKE_OFF = 3


def _plain(text: object) -> str:
    return _CONTROL.sub("�", spoken(text))


def say(text: str = "") -> None:
    typer.echo(_plain(text))


def complain(lines: Iterable[object], prefix: str = "") -> None:
    for line in lines:
        typer.echo(_plain(prefix) + _plain(line), err=True)


def warn(lines: Iterable[object]) -> None:
    complain(_("warning: {text}", text=line) for line in lines)


def bad_parameter(message: str, option: str | None = None) -> typer.BadParameter:
    return typer.BadParameter(spoken(message), param_hint=option)


def worded(group: str, code: str) -> str:
    """In English a code is shown as the result tables spell it, and in other languages by its word."""
    from tyaga.reports.printing.words import WORDS

    return code if language() == "en" else WORDS[group].get(code, code)


def direction_text(direction: str, variant: str = "") -> str:
    return joined(", ", worded("direction", direction), variant)


def numeric(heading: str) -> str:
    """Marks the heading of a column of numbers."""
    return joined("", ">", heading)


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """In a pipe, a row stays on one line."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in map(_plain, headings):
        justify: JustifyMethod = "right" if heading.startswith(">") else "left"
        table.add_column(Text(heading.removeprefix(">")), justify=justify, overflow="fold")
    for row in rows:
        table.add_row(*(Text(_plain(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 1000).print(table)


@contextmanager
def progress_display() -> Iterator[Callable[[str, int, int], None]]:
    """Bars on a terminal. In a log, a line at each tenth of a long stage and at the end of a short one."""
    lang = language()

    def label(stage: str) -> str:
        """A stage may report while it speaks the language of its documents."""
        with speaking(lang):
            return spoken(_(stage))

    if not sys.stderr.isatty():
        tenths: dict[str, int] = {}

        def log(stage: str, done: int, total: int) -> None:
            if total and (done == total or total >= 20) and done * 10 // total > tenths.get(stage, 0):
                tenths[stage] = done * 10 // total
                complain([f"{label(stage)}: {done}/{total}"])

        yield log
        return
    columns = (TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:
        tasks: dict[str, TaskID] = {}

        def draw(stage: str, done: int, total: int) -> None:
            if total and stage not in tasks:
                tasks[stage] = bars.add_task(label(stage), total=total)
            if total:
                bars.update(tasks[stage], completed=done)

        yield draw


def _system_text(error: OSError) -> str:
    """As Python words it, with the system's cause translated."""
    from tyaga.pipelines.reading.faults import system_cause

    before, cause, after = f"{error}".partition(f"{error.strerror}")
    return joined("", before, cause and system_cause(error), after)


@contextmanager
def errors_as_messages() -> Iterator[None]:
    """End the command with a message and a status, and no traceback, for all that is not a bug."""
    from concurrent.futures import BrokenExecutor

    from tyaga.models.errors import StoreFailedError, StoreRefusedError
    from tyaga.pipelines.reading.faults import LibraryError
    from tyaga.reports.printing.errors import RendererMissingError

    try:
        yield
    except LibraryError as error:
        warn(error.warnings)
        verdict = ngettext(
            "Refused: {n} fault. Nothing was changed.", "Refused: {n} faults. Nothing was changed.", len(error.faults)
        )
        complain([*error.faults, verdict])
        raise typer.Exit(Status.REFUSED) from None
    except StoreRefusedError as error:
        complain([_("Refused: {cause}.", cause=message_of(error))])
        raise typer.Exit(Status.REFUSED) from None
    except BrokenPipeError:
        raise
    except (StoreFailedError, RendererMissingError, BrokenExecutor, OSError) as error:
        cause = _system_text(error) if isinstance(error, OSError) else message_of(error)
        complain(
            [
                _("Stopped: {cause}", cause=cause),
                _("What was stored before is whole. Mend the cause and run the command again."),
            ]
        )
        raise typer.Exit(Status.BROKE_OFF) from None
