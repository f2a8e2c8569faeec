"""The sheet of one task."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case
from tyaga.engine.language import _
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.train.locomotive_groups import loco_groups
from tyaga.engine.values import NEWTONS_PER_KGF, digest
from tyaga.engine.values.curve import Curve
from tyaga.models.schema.records import Result
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.printing.words import in_document_language
from tyaga.reports.running_chart.chart import running_charts


@dataclass(frozen=True)
class TaskSheet:
    stamp: Stamp
    results: list[Result]
    """One for each direction and variant."""
    traces: dict[str, bytes]


@dataclass(frozen=True)
class Medium:
    """Electricity or fuel, with the names of its fields in a result."""

    field: str
    specific: str
    title: str
    unit: str
    specific_unit: str


def _media(case: Case) -> list[Medium]:
    electricity = Medium("energy_kwh", "specific_wh_tkm", _("Electricity"), _("kWh"), _("Wh per t·km of the train"))
    fuel_unit = _("kg per 10⁴ t·km of the consist") if case.consist.groups else _("kg per 10⁴ t·km of the train")
    fuel = Medium("fuel_kg", "specific_kg_1e4tkm", _("Fuel"), _("kg"), fuel_unit)
    electric = (case.by_series(series).traction in ("dc", "ac") for series in case.task.series())
    return list(dict.fromkeys(electricity if each else fuel for each in electric))


def _curves_used(case: Case, locomotive: Locomotive) -> Iterator[tuple[str, Curve]]:
    yield from locomotive.curves()
    for loco_group in loco_groups(conditions_of(case)):
        if loco_group.locomotive.series == locomotive.series and (brake := loco_group.electric_brake()):
            curves = {
                "braking_force_kgf": brake.force_kgf,
                "braking_current_a": brake.motor_current_a,
                "returned_current_a": brake.line_current_a,
            }
            yield from ((name, curve) for name, curve in curves.items() if curve)


def input_values(case: Case) -> dict[str, Any]:
    """What the templates of a task's inputs and sources take, beside its case."""
    brakes = sorted(
        {brake.kind for loco_group in loco_groups(conditions_of(case)) if (brake := loco_group.electric_brake())}
    )
    return {"electric_brakes": brakes, "curves_used": _curves_used}


@in_document_language()
def sheet_html(sheet: TaskSheet) -> str:
    mains, case = [result for result in sheet.results if result.main is None], sheet.results[0].case
    variants = [result for result in sheet.results if result.main]
    charts = {
        result.entry.direction: running_charts(result, sheet.traces[result.entry.result_key])
        for result in mains
        if result.entry.result_key in sheet.traces
    }
    return render_html(
        "task.html",
        stamp=sheet.stamp,
        all_results=sheet.results,
        results=mains,
        variants=variants,
        variants_fingerprint=digest([each.entry.result_key for each in variants]) if variants else "",
        newtons_per_kgf=NEWTONS_PER_KGF,
        case=case,
        media=_media(case),
        charts=charts,
        **input_values(case),
    )


def sheet_pdf(sheet: TaskSheet) -> bytes:
    return html_to_pdf(sheet_html(sheet))
