"""Several locomotives on one section: the figures of their comparison, its table and its sheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import cycle, groupby
from pathlib import Path

from markupsafe import Markup
from matplotlib.figure import Figure

from tyaga.engine.language import _, pgettext, speaking
from tyaga.engine.track.section import Direction
from tyaga.engine.values import digest
from tyaga.engine.values.version import engine_version
from tyaga.models.schema.records import Result
from tyaga.reports.files.csv_files import csv_writer
from tyaga.reports.printing.charts import drawing, svg
from tyaga.reports.printing.numbers import force_unit, in_force_unit
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.words import in_document_language
from tyaga.reports.stock.charts import from_zero
from tyaga.reports.tables.columns import TABLES

_PER_TABLE = 6
"""Locomotives that fit across a page."""


@dataclass(frozen=True)
class Measure:
    column: str
    title: str
    """In the language that was spoken when the measures were listed."""
    step: float
    of: Callable[[Result], float | None]
    derived: Callable[[Result], tuple[str, ...]] = lambda result: result.case.locomotive.derived("force_kgf")


@dataclass(frozen=True)
class Cell:
    value: float | None
    change_pct: float | None
    """Against the first locomotive."""
    derived: bool


def _used(result: Result, *, diesel: bool) -> float | None:
    total = result.run.total
    return None if total is None else total.fuel_kg if diesel else total.energy_kwh


def _per_work(amount: float | None, result: Result) -> float | None:
    """For 10⁴ t·km of the consist, so that locomotives of unlike mass are judged by the same work."""
    run = result.run
    return amount * 1e4 / (run.mass_t * run.total.length_km) if amount and run.mass_t and run.total else None


def _speed_kmh(result: Result) -> float | None:
    return 60 * result.run.total.length_km / result.run.total.run_min if result.run.total else None


def _overheat_c(result: Result) -> float | None:
    seasons = (each for each in result.heating.seasons if result.case.task.season in (None, each.season))
    return max((each.overheat_c for each in seasons), default=None)


def measures(results: Sequence[Result]) -> list[Measure]:
    """Those that some locomotive has."""
    step = results[0].case.edition.rounding

    def energy(result: Result) -> tuple[str, ...]:
        return result.energy.derived

    def heat(result: Result) -> tuple[str, ...]:
        return result.heating.derived

    every = [
        Measure(
            "ruling_grade_permille",
            pgettext("measure", "Ruling grade, ‰"),
            step.grade_permille,
            lambda each: each.norm.ruling_grade_permille,
        ),
        Measure("mass_norm_t", pgettext("measure", "Mass norm, t"), 1, lambda each: each.norm.mass_norm_t),
        Measure(
            "mass_t",
            pgettext("measure", "Mass hauled, t"),
            1,
            lambda each: each.run.mass_t,
            lambda each: () if each.case.task.mass_t else each.case.locomotive.derived("force_kgf"),
        ),
        Measure(
            "run_min",
            pgettext("measure", "Time, min"),
            step.time_min,
            lambda each: each.run.total.run_min if each.run.total else None,
        ),
        Measure("mean_speed_kmh", pgettext("measure", "Mean speed, km/h"), step.speed_kmh, _speed_kmh),
        Measure(
            "work_kwh",
            pgettext("measure", "Work at the wheel, kWh"),
            step.energy_kwh,
            lambda each: each.run.total.work_kwh if each.run.total else None,
        ),
        Measure(
            "energy_kwh",
            pgettext("measure", "Energy, kWh"),
            step.energy_kwh,
            lambda each: _used(each, diesel=False),
            energy,
        ),
        Measure(
            "energy_kwh_1e4tkm",
            pgettext("measure", "Energy, kWh per 10⁴ t·km"),
            step.specific,
            lambda each: _per_work(_used(each, diesel=False), each),
            energy,
        ),
        Measure(
            "fuel_kg", pgettext("measure", "Fuel, kg"), step.fuel_kg, lambda each: _used(each, diesel=True), energy
        ),
        Measure(
            "fuel_kg_1e4tkm",
            pgettext("measure", "Fuel, kg per 10⁴ t·km"),
            step.specific,
            lambda each: _per_work(_used(each, diesel=True), each),
            energy,
        ),
        Measure("overheat_c", pgettext("measure", "Overheating, °C"), step.overheat_c, _overheat_c, heat),
        Measure("limit_c", pgettext("measure", "Its limit, °C"), 1, lambda each: each.heating.limit_c, lambda each: ()),
    ]
    return [measure for measure in every if any(measure.of(each) is not None for each in results)]


def cells(measure: Measure, results: Sequence[Result]) -> list[Cell]:
    """A grade or a temperature has no meaningful percentage."""
    values = [measure.of(each) for each in results]
    base = None if measure.column.endswith(("_permille", "_c")) else values[0]
    return [
        Cell(
            value,
            100 * (value / base - 1) if number and base and value is not None else None,
            value is not None and bool(measure.derived(result)),
        )
        for number, (value, result) in enumerate(zip(values, results, strict=True))
    ]


def by_direction(results: Sequence[Result]) -> dict[Direction, list[Result]]:
    return {direction: list(own) for direction, own in groupby(results, key=lambda each: each.entry.direction)}


def write_comparison_csv(path: Path, results: Sequence[Result]) -> None:
    shown = measures(results)
    columns = ["locomotive", "direction", "section", "consist", "edition", "status", *(each.column for each in shown)]
    with speaking("en"), csv_writer(path, [*columns, "limited_by", "heating", "derived", "message"]) as write:
        for result in results:
            own = {"limited_by": result.norm.limited_by, **{each.column: each.of(result) for each in shown}}
            write([{**next(TABLES["totals"].rows(result)), **own}])


def _force_chart(results: Sequence[Result]) -> Markup | None:
    drawn = [each.case.locomotive for each in results if each.case.locomotive.force_kgf]
    if not drawn:
        return None
    looks = zip(cycle(["-", "--", "-.", ":"]), cycle(["o", "s", "^", "v", "D"]))
    with drawing():
        figure = Figure(figsize=(10.6, 6.3), layout="constrained")
        axes = figure.subplots()
        for locomotive, (dashes, marker) in zip(drawn, looks, strict=False):
            curve = locomotive.force_curve
            mark = "*" if curve.provenance == "derived" else ""
            points = [(kmh, in_force_unit(kgf)) for kmh, kgf in curve.points if kmh <= locomotive.top_speed_kmh]
            style = {"color": "black", "linestyle": dashes, "marker": marker, "markersize": 3}
            # A label that begins with an underscore would be left out of the legend.
            axes.plot(*zip(*points, strict=True), label=f" {locomotive.series}{mark}", **style)  # type: ignore[arg-type]
        from_zero(axes, _("v, km/h"), _("F, {unit}", unit=force_unit()))
        axes.legend(handlelength=5)
        return svg(figure)


@in_document_language()
def comparison_html(results: Sequence[Result]) -> str:
    directions = by_direction(results)
    first = next(iter(directions.values()))
    return render_html(
        "stock/comparison.html",
        case=results[0].case,
        results=results,
        first=first,
        engine_version=engine_version(),
        fingerprint=digest([each.entry.result_key for each in results]),
        directions=directions,
        measures=measures(results),
        cells=cells,
        spans=[(start, start + _PER_TABLE) for start in range(0, len(first), _PER_TABLE)],
        chart=_force_chart(first),
    )


def comparison_pdf(results: Sequence[Result]) -> bytes:
    return html_to_pdf(comparison_html(results))
