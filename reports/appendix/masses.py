"""The norms of mass and length."""

from tyaga.engine.edition import Edition
from tyaga.engine.language import _, pgettext
from tyaga.engine.results.timetable import length_norm
from tyaga.models.schema.records import Result
from tyaga.reports.appendix import wording
from tyaga.reports.appendix.grid import Block, Cell, Form, Part, Row, blocks, columns, figure
from tyaga.reports.appendix.wording import SectionResults
from tyaga.reports.printing.look import look
from tyaga.reports.printing.numbers import exact, force_unit, in_force_unit
from tyaga.reports.printing.words import WORDS, note_text, stretches_text

_NORM_COLUMNS, _STOP_COLUMNS = 9, 4
_FORCE_STEP_KN = 0.1


def part(edition: Edition) -> Part:
    title, at_norm, run = _("Norms of mass and length"), _("Consist at the mass norm"), _("In the run")
    headings = columns(
        (17, _("Task")),
        (12.5, _("Direction")),
        (12, _("Locomotive")),
        (17, _("Kind of train, consist")),
        (14, _("Ruling grade, ‰")),
        (14, _("Design force, {unit}", unit=force_unit())),
        (10, _("Mass norm, t")),
        (15, _("Norm limited by")),
        (9, _("Siding, m")),
        (9, _("Length norm, conv. wagons")),
        (8, at_norm, _("wagons")),
        (8, at_norm, _("metres")),
        (8, at_norm, _("conv. wagons")),
        (8.5, run, _("consist, t")),
        (17, run, _("motor heating")),
    )
    notes = (
        _(
            "A conventional wagon is {length} m long. The length norm is the number of whole conventional wagons that "
            "the section's shortest siding holds beside the locomotives and the margin of formula 80. The mass norm "
            "is checked against the sidings in metres, so its consist may pass the length norm by a part of a wagon.",
            length=exact(edition.mass.conventional_wagon_m),
        ),
        _("Times, heating, brakes and energy are for the consist in the run. A task may set its mass off the norm."),
    )
    return Part(title, (Form(title, _("Mass and length"), headings, notes), _stops_form()))


def _stops_form() -> Form:
    headings = columns(
        (20, _("Task")),
        (13, _("Direction")),
        (10, _("Mass norm, t")),
        (40, _("Stations where the norm may not stop")),
        (14, _("May stop at any station, t")),
        (14, _("Critical mass, t")),
        (60, _("Places where a train at the norm could not go on after a stop")),
    )
    notes = (
        _(
            "A stop is checked for gathering speed, for the climbs beyond it and for heating (§1.4.8). Places are "
            "those of the middle of the train."
        ),
        _(
            "The critical mass is the heaviest that passes with no reserve of momentum, whatever the sidings hold. "
            "It is no norm."
        ),
    )
    return Form(_("Stops at the mass norm"), _("Stops at the norm"), headings, notes)


def _norm(result: Result) -> Row:
    case, norm = result.case, result.norm
    if norm.failure:
        return [Cell(_("No norm. {cause}", cause=note_text(norm.failure)), span=_NORM_COLUMNS, bold=True)]
    step, mark, length = case.edition.rounding, wording.star(case.derived_force), length_norm(case, norm)
    force = None if norm.design_force_kgf is None else in_force_unit(norm.design_force_kgf)
    return [
        figure(norm.ruling_grade_permille, step.grade_permille, "" if norm.ruling_at_m is None else mark),
        figure(force, step.force_kgf if look().forces == "kgf" else _FORCE_STEP_KN, mark),
        Cell(norm.mass_norm_t, mark=wording.star(result.norm_derived), bold=True),
        Cell(WORDS["limited_by"][norm.limited_by]) if norm.limited_by else Cell(),
        Cell(length.siding_m),
        figure(length.room, 1, bold=True),
        figure(length.wagons, 1, mark),
        figure(length.length_m, 1, mark),
        figure(length.conventional, 0.1, mark),
    ]


def _stops(result: Result) -> Row:
    norm, section, mark = result.norm, result.case.section, wording.star(result.norm_derived)
    if not norm.stops_checked:
        return [Cell(norm.mass_norm_t, mark=mark), Cell(_("not checked"), span=_STOP_COLUMNS)]
    barred = ", ".join(each.station for each in norm.barred_stations)
    places = stretches_text(norm.no_restart, section)
    return [
        Cell(norm.mass_norm_t, mark=mark),
        Cell(barred or pgettext("places", "none"), bold=bool(barred)),
        Cell(norm.stop_anywhere_mass_t or None, mark=mark, bold=True),
        Cell(norm.critical_mass_t, mark=mark),
        Cell(places or pgettext("places", "none")),
    ]


def tables(own: Part, section: SectionResults) -> list[Block]:
    mains = section.mains
    rows = (
        [
            *section.task(result),
            Cell(wording.locomotives(result.case)),
            Cell(wording.train(result.case)),
            *_norm(result),
            Cell(result.run.mass_t or None),
            wording.heating(result),
        ]
        for result in mains
    )
    derived = (name for each in mains for name in (*each.norm_derived, *each.heating.derived))
    normed, name = [each for each in mains if each.norm.mass_norm_t], section.section.section
    stops = ([*section.task(result), *_stops(result)] for result in normed)
    of_norms = (curve for each in normed for curve in each.norm_derived)
    return [
        *blocks(own.forms[0], name, rows, section.caption(mains, derived)),
        *blocks(own.forms[1], name, stops, section.caption(normed, of_norms)),
    ]
