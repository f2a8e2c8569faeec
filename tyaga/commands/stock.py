"""Commands about the rolling stock: list, wagons, show and export."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import bad_parameter, errors_as_messages, numeric, say, show_table, warn
from tyaga.engine.language.messages import _, joined, pgettext, spoken

if TYPE_CHECKING:
    from tyaga.engine.stock.locomotive import Locomotive

app = typer.Typer(help="The catalogue of rolling stock, and your own locomotives.", no_args_is_help=True)

_FOLDER = "stock"
_ORDER = ("dc", "ac", "diesel", "steam")


_TRACTIONS = {
    "dc": pgettext("series kind", "dc"),
    "ac": pgettext("series kind", "ac"),
    "diesel": pgettext("series kind", "diesel"),
    "steam": pgettext("series kind", "steam"),
}
_SERVICES = {
    "freight": pgettext("series kind", "freight"),
    "passenger": pgettext("series kind", "passenger"),
    "shunting": pgettext("series kind", "shunting"),
    "multiple-unit": pgettext("series kind", "multiple-unit"),
}
_PROVENANCES = {
    "printed": pgettext("source", "printed"),
    "corrected": pgettext("source", "corrected"),
    "secondary": pgettext("source", "secondary"),
    "derived": pgettext("source", "derived"),
    "user": pgettext("source", "user"),
}


def positive(value: float | None) -> float | None:
    """The callback of an option that takes a magnitude."""
    if value is not None and not (math.isfinite(value) and 1e-3 <= value <= 1e6):
        raise bad_parameter(_("must be a number from 0.001 to 1000000"))
    return value


def filled(value: str | None) -> str | None:
    """The callback of an option that takes a name."""
    if value is not None and not value.strip():
        raise bad_parameter(_("must not be empty"))
    return value and value.strip()


Force = Annotated[bool, typer.Option("--force", help="Replace a file that is there already.")]
NoDb = Annotated[str | None, typer.Option("--db", metavar="PATH", help="Not used: this command stores nothing.")]
_Series = Annotated[
    str, typer.Argument(metavar="SERIES", help="A series, or a locomotive's .toml file.", show_default=False)
]
_Library = Annotated[
    Path | None, typer.Option("--library", metavar="DIR", help="Also use this library's locomotives and edition.")
]


def _kind(locomotive: "Locomotive") -> str:
    kind = _("{traction} {service}", traction=_TRACTIONS[locomotive.traction], service=_SERVICES[locomotive.service])
    return kind if locomotive.gauge_mm == 1520 else _("{kind}, {gauge_mm} mm", kind=kind, gauge_mm=locomotive.gauge_mm)


@app.command("list")
def list_series(
    part: Annotated[str, typer.Argument(metavar="[TEXT]", help="Only series or kinds that hold this.")] = "",
    library: _Library = None,
    lang: o.Lang = None,
) -> None:
    """Show what each series can compute, and on what provenance."""
    from dataclasses import astuple

    from tyaga.engine.stock.capabilities import abilities
    from tyaga.pipelines.exporting.stock import is_builtin, read_stock
    from tyaga.pipelines.reading.trains.series import match_series

    with errors_as_messages():
        stock = read_stock(library)
    warn(stock.warnings)
    rows = []
    # A dual-system locomotive has a row for each system.
    builtin = {series for series, each in stock.locomotives.items() if is_builtin(each)}
    on_systems = (each.on(system) for each in stock.locomotives.values() for system in each.systems)
    for each in sorted(on_systems, key=lambda each: (_ORDER.index(each.traction), bool(each.formation), each.series)):
        begins = any(match_series(part, [each.series[: end + 1]]) for end in range(len(each.series)))
        if begins or part.casefold() in f"{each.series} {_kind(each)} {spoken(_kind(each))}".casefold():
            able = astuple(abilities(each, builtin=each.series in builtin))
            rows.append([each.series, _kind(each), *(_PROVENANCES.get(provenance, "—") for provenance in able)])
    if not rows:
        say(_('No series or kind holds "{part}".', part=part))
        return
    show_table(
        (
            pgettext("heading", "Series"),
            pgettext("heading", "Kind"),
            pgettext("heading", "Mass"),
            pgettext("ability", "Run"),
            pgettext("heading", "Energy"),
            pgettext("heading", "Heating"),
            pgettext("heading", "Notches"),
            pgettext("heading", "El. brake"),
        ),
        rows,
    )
    say(_("Each cell names the weakest source that the result rests on; — means that data are missing."))
    say(_("`tyaga stock show SERIES` gives the sources, and `tyaga stock export SERIES` a file to complete."))


@app.command()
def wagons(library: _Library = None, lang: o.Lang = None) -> None:
    """Show the wagon kinds and models that a consist may name."""
    from tyaga.pipelines.exporting.stock import read_stock

    with errors_as_messages():
        kinds = read_stock(library).edition.wagons
    rows = []
    for name, kind in kinds.items():
        figures = (kind.gauge_mm, kind.axles, kind.length_m, kind.tare_t, kind.capacity_t)
        rows.append(
            [
                name,
                kind.like or pgettext("formulas", "own"),
                *("—" if each is None else f"{each:g}" for each in figures),
                kind.title,
            ]
        )
    headings = (
        pgettext("heading", "Gauge, mm"),
        pgettext("heading", "Axles"),
        pgettext("heading", "Length, m"),
        pgettext("heading", "Tare, t"),
        pgettext("heading", "Load, t"),
    )
    show_table(
        (
            pgettext("heading", "Wagon"),
            pgettext("heading", "Formulas"),
            *map(numeric, headings),
            pgettext("heading", "Title"),
        ),
        rows,
    )


@app.command()
def show(
    series: _Series,
    library: _Library = None,
    out: o.Out = o.DEFAULT_OUT,
    db: NoDb = None,
    lang: o.Lang = None,
    forces: o.Forces = None,
) -> None:
    """Write a locomotive's data sheet, with its curves and their sources, as a PDF."""
    from tyaga.models.atomic import replacing
    from tyaga.pipelines.exporting.stock import file_name, is_builtin, read_stock

    with errors_as_messages():
        stock = read_stock(library)
        locomotive = stock.find(series)
        warn(stock.warnings)

        from tyaga.commands.console.looks import chosen_look
        from tyaga.reports.printing.look import looking
        from tyaga.reports.stock.data_sheet import data_sheet_pdf

        with looking(chosen_look(library, lang, forces)):
            pdf = data_sheet_pdf(locomotive, stock.edition, builtin=is_builtin(locomotive))
        path = out / _FOLDER / file_name(locomotive.series, ".pdf")
        with replacing(path) as scratch:
            scratch.write_bytes(pdf)
    say(_("Wrote the data sheet of {series} to {path}.", series=locomotive.series, path=path))


@app.command()
def export(
    series: _Series,
    to: Annotated[
        Path | None, typer.Option("--to", metavar="LIBRARY", file_okay=False, help="Write it into this library.")
    ] = None,
    name: Annotated[str | None, typer.Option("--as", metavar="SERIES", callback=filled, help="Its new name.")] = None,
    from_motor: Annotated[
        bool, typer.Option("--from-motor", help="Keep the motor's curves alone; the rest is built from them.")
    ] = False,
    gear_ratio: Annotated[float | None, typer.Option(callback=positive, help="Build it with this gear ratio.")] = None,
    wheel_mm: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="OLD NEW", help="Build it with wheels of the new diameter in place of the old."),
    ] = None,
    force: Force = False,
    library: _Library = None,
    out: o.Out = o.DEFAULT_OUT,
    db: NoDb = None,
    lang: o.Lang = None,
) -> None:
    """Write a locomotive as a file to edit."""
    from tyaga.pipelines.exporting.stock import (
        editable_text,
        file_name,
        is_builtin,
        read_stock,
        with_gearing,
        write_new,
    )

    for each in wheel_mm or ():
        positive(each)
    with errors_as_messages():
        stock = read_stock(library)
        locomotive = stock.find(series)
        like = locomotive.series if is_builtin(locomotive) else None
        if from_motor or gear_ratio or wheel_mm:
            locomotive = with_gearing(locomotive, gear_ratio, wheel_mm)
        elif name:
            source = f"Задан пользователем на основе {locomotive.series}; исходные данные: {locomotive.source or '—'}"
            locomotive = locomotive.replace(source=source)
        locomotive = locomotive.replace(series=name or locomotive.series)
        path = (to / "locomotives" if to else out / _FOLDER) / file_name(locomotive.series, ".toml")
        write_new(path, editable_text(locomotive, like), force=force)
    warn(stock.warnings)
    advice = "" if to else _("Edit it, and put it in a library's locomotives/.")
    say(joined(" ", _("Wrote {series} to {path}.", series=locomotive.series, path=path), advice))
