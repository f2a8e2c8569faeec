"""Norms of electricity and fuel for a run over a section."""

from tyaga.engine.language import _
from tyaga.models.schema.records import Result
from tyaga.reports.appendix import wording
from tyaga.reports.appendix.grid import Block, Cell, Form, Part, Row, blocks, columns, figure
from tyaga.reports.appendix.wording import SectionResults

_USAGE_COLUMNS = 9


def part() -> Part:
    title, electricity, fuel = _("Norms of energy and fuel"), _("Electricity"), _("Fuel")
    headings = columns(
        (24, _("Task")),
        (13, _("Direction")),
        (15, _("Locomotive")),
        (17, _("Kind of train, consist")),
        (10, _("Consist mass, t")),
        (11, _("Stops on the way")),
        (11, electricity, _("drawn, kWh")),
        (11, electricity, _("returned, kWh")),
        (11, electricity, _("specific, Wh/(t·km)")),
        (10, fuel, _("burnt, kg")),
        (13, fuel, _("specific, kg/(10⁴ t·km)")),
        (13, fuel, _("the same as standard fuel")),
        (9, _("Water, kg")),
    )
    note = _(
        "For the task's own run with its stops, with auxiliaries and idling, rounded by §1.1.2. Specific electricity "
        "is for the mass of the whole train, less what is returned (formula 112); specific fuel is for the mass of "
        "the consist, or of the train if it has none (formula 130)."
    )
    return Part(title, (Form(title, _("Energy and fuel"), headings, (note,)),))


def _usage(result: Result) -> Row:
    total, energy, step = result.run.total, result.energy, result.case.edition.rounding
    if total is None:
        return [wording.failure(result, _USAGE_COLUMNS)]
    mark, stations = wording.star(energy.derived), result.case.section.stations
    stops = sum(each.station in result.case.task.stops for each in stations[1:-1])
    train = [Cell(result.run.mass_t or None), Cell(stops)]
    if total.energy_kwh is None and total.fuel_kg is None:
        return [*train, Cell(_("Not computed: a locomotive lacks the data."), span=_USAGE_COLUMNS - 2, bold=True)]
    return [
        *train,
        figure(total.energy_kwh, step.energy_kwh, mark, bold=True),
        figure(total.regen_kwh, step.energy_kwh, mark),
        figure(energy.specific_wh_tkm, step.specific, mark),
        figure(total.fuel_kg, step.fuel_kg, mark, bold=True),
        figure(energy.specific_kg_1e4tkm, step.specific, mark),
        figure(energy.standard_specific, step.specific, mark),
        figure(total.water_kg, step.water_kg, mark),
    ]


def tables(own: Part, section: SectionResults) -> list[Block]:
    rows = (
        [*section.task(each), Cell(wording.locomotives(each.case)), Cell(wording.train(each.case)), *_usage(each)]
        for each in section.results
    )
    derived = (name for each in section.results for name in each.energy.derived)
    return blocks(own.forms[0], section.section.section, rows, section.caption(section.results, derived))
