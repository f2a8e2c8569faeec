"""The command that puts several locomotives side by side on one section."""

import math
from collections.abc import Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import (
    Status,
    bad_parameter,
    errors_as_messages,
    numeric,
    say,
    show_table,
    warn,
    worded,
)
from tyaga.commands.stock import NoDb, positive
from tyaga.engine.language.messages import _, all_of, pgettext

if TYPE_CHECKING:
    from tyaga.models.schema.records import Result

app = typer.Typer()


class _Direction(StrEnum):
    FORWARD = "forward"
    BACK = "back"
    BOTH = "both"


def _grade(value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and value >= 0):
        raise bad_parameter(_("must be a climb in ‰, from 0 up"))
    return value


def _show(results: Sequence["Result"]) -> None:
    from tyaga.engine.values.rounding import nearest
    from tyaga.reports.stock.comparison import Cell, by_direction, cells, measures

    def text(cell: Cell, step: float) -> str:
        if cell.value is None:
            return "—"
        change = "" if cell.change_pct is None else f" ({cell.change_pct:+.1f}%)"
        return f"{nearest(cell.value, step):.{0 if step >= 1 else 1}f}{'*' if cell.derived else ''}{change}"

    for direction, own in by_direction(results).items():
        rows = [[each.title, *(text(cell, each.step) for cell in cells(each, own))] for each in measures(results)]
        rows.append(
            [
                pgettext("heading", "Norm limited by"),
                *(worded("limited_by", each.norm.limited_by or "—") for each in own),
            ]
        )
        rows.append([pgettext("heading", "Heating"), *(worded("verdict", each.heating.verdict or "—") for each in own)])
        names = [numeric(each.case.locomotive.series) for each in own]
        show_table([worded("direction", direction).capitalize(), *names], rows)
        for result in own:
            for note in result.notes:
                say(_("Note on {name}: {note}", name=result.case.locomotive.series, note=note))
        say()
    if any(result.derived for result in results):
        say(_("* rests on a derived curve"))


@app.command()
def compare(
    library: o.LibraryFolder,
    series: Annotated[
        list[str],
        typer.Argument(metavar="SERIES...", help="Series or .toml files. The others are set against the first."),
    ],
    section: Annotated[str | None, typer.Option(metavar="NAME", help="Needed if the library has several.")] = None,
    consist: Annotated[str | None, typer.Option(metavar="NAME", help="Needed if the library has several.")] = None,
    task: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take the section, the consist and all else from this task.")
    ] = None,
    direction: Annotated[_Direction | None, typer.Option(help="By default both.")] = None,
    mass_t: Annotated[
        float | None, typer.Option(callback=positive, help="One mass for all. By default each hauls its norm.")
    ] = None,
    ruling_grade_permille: Annotated[
        float | None, typer.Option(callback=_grade, help="By default it is found for each.")
    ] = None,
    out: o.Out = o.DEFAULT_OUT,
    db: NoDb = None,
    edition: o.EditionName = None,
    as_of: o.AsOf = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
    no_sheets: o.NoSheets = False,
) -> None:
    """Put several locomotives side by side on one section: mass, time, energy and heating."""
    from tyaga.models.atomic import replacing
    from tyaga.pipelines.exporting.stock import Stock, file_name
    from tyaga.pipelines.orchestration.locomotive_comparison import compare_locomotives, conditions
    from tyaga.pipelines.reading.library import read_library
    from tyaga.reports.printing.look import looking
    from tyaga.reports.stock.comparison import comparison_pdf, write_comparison_csv

    with errors_as_messages():
        reading = read_library(library, edition=edition, as_of=as_of)
        sound = reading.library
        stock = Stock(sound.locomotives, sound.edition, list(reading.warnings))
        locomotives = [stock.find(each) for each in series]
        changes = {"direction": direction and direction.value, "ruling_grade_permille": ruling_grade_permille}
        shared = conditions(sound, task, section, consist, mass_t=mass_t, **changes)
        warn(stock.warnings)
        results = compare_locomotives(sound, shared, locomotives)
        _show(results)
        table, sheet = (out / "comparisons" / file_name(shared.section, suffix) for suffix in (".csv", ".pdf"))
        with replacing(table) as scratch:
            write_comparison_csv(scratch, results)
        # An earlier sheet would now contradict the table beside it.
        sheet.unlink(missing_ok=True)
        if not no_sheets:
            with looking(reading.look.overridden(lang, forces)), replacing(sheet) as scratch:
                scratch.write_bytes(comparison_pdf(results))
    say(_("Wrote {files}.", files=all_of(map(str, [table] if no_sheets else [table, sheet]))))
    raise typer.Exit(Status.OK if all(result.run.total for result in results) else Status.TASK_FAILED)
