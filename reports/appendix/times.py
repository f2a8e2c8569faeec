"""Running times haul by haul, a train's two directions side by side."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest

from tyaga.engine.edition import Edition
from tyaga.engine.language import _, pgettext
from tyaga.engine.results.timetable import (
    calculated_times,
    haul_lengths_km,
    timetable_times,
    timetable_total_min,
    train_kind,
)
from tyaga.engine.track.section import Direction
from tyaga.engine.values import rounding
from tyaga.models.schema.records import Result
from tyaga.reports.appendix import wording
from tyaga.reports.appendix.grid import REMARK, Block, Cell, Form, Part, Row, columns, figure
from tyaga.reports.appendix.wording import SectionResults
from tyaga.reports.printing.numbers import exact

Pair = tuple[Result | None, Result | None]
"""Odd and even."""

_WAY_COLUMNS = 6


def _rounding_note(edition: Edition) -> str:
    steps = edition.rounding
    fine = {"speed": exact(steps.fine_over_kmh), "step": exact(steps.fine_timetable_min)}
    if steps.timetable_rule == "shared":
        return _(
            "Times are rounded by §1.1.2; for the timetable, multiple units and passenger trains above {speed} km/h "
            "take a step of {step} min. The section's time is rounded to the nearest step and shared among the hauls "
            "by the largest remainders, so that each column adds up and no haul is a whole step from its exact time. "
            "Lengths are shared likewise. No time or allowance is rounded to nought.",
            **fine,
        )
    by_rule = {
        "up": _("Each haul's time and each allowance is rounded up for the timetable, from its exact value."),
        "nearest": _(
            "Each haul's time and each allowance goes to the nearest step of the timetable, but not to nought, and so "
            "may be less than the train needs."
        ),
    }
    return _(
        "Times are rounded by §1.1.2; for the timetable, multiple units and passenger trains above {speed} km/h "
        "take a step of {step} min. {rule} The section's time is the sum of the hauls'. Times as calculated and "
        "lengths are rounded so that they add up to the rounded total.",
        rule=by_rule[steps.timetable_rule],
        **fine,
    )


def part(edition: Edition) -> Part:
    title = _("Running times")
    minutes = (pgettext("time", "run"), pgettext("time", "start"), pgettext("time", "stop"))
    headings = columns(
        (50, _("Haul, in the odd direction")),
        (9, _("Length, km")),
        *(
            (9, way, basis, name)
            for way in (_("Odd direction, min"), _("Even direction, min"))
            for basis in (_("for the timetable"), _("as calculated"))
            for name in minutes
        ),
    )
    notes = (
        _(
            "A haul's time is that of a train which stops nowhere between the section's ends. A start or a stop adds "
            "its allowance. “incl.” marks one that the time already holds; a dash, one that the train cannot make. "
            "Even trains take the hauls from the bottom up, and start at the second station named."
        ),
        _rounding_note(edition),
    )
    return Part(title, (Form(title, title, headings, notes),))


def _pairs(section: SectionResults) -> Iterator[Pair]:
    """A task's two directions stand together, and so do one-way tasks of the same locomotives and consist."""
    alike: dict[object, dict[Direction, list[Result]]] = defaultdict(lambda: {"forward": [], "back": []})
    for result in section.results:
        task = result.case.task
        train = task.task if task.direction == "both" else (*task.head(), task.consist)
        alike[train, result.entry.variant][result.entry.direction].append(result)
    odd, even = section.ways
    for ways in alike.values():
        yield from zip_longest(ways[odd], ways[even])


def _way(result: Result | None, hauls: int) -> list[Row]:
    """A row for each haul as the train meets them, and the total."""
    if result is None or result.run.total is None:
        return [[Cell(_("not computed") if result else None, span=_WAY_COLUMNS)] for _row in range(hauls + 1)]
    case, mark = result.case, wording.star(result.case.derived_force)
    rows: list[Row] = [[] for _row in range(hauls + 1)]
    included = Cell(_("incl."), step=1)
    for times, bold in ((timetable_times(case, result.run), True), (calculated_times(case, result.run), False)):
        step_min = times.step_min
        for haul, row in enumerate(rows[:-1]):
            row += [
                figure(times.run_min[haul], step_min, mark, bold=bold),
                included if haul == 0 and not case.task.entry_kmh else figure(times.start_min[haul], step_min, mark),
                included
                if haul == hauls - 1 and not case.task.exit_kmh
                else figure(times.stop_min[haul], step_min, mark),
            ]
        rows[-1] += [figure(times.total_min, step_min, mark, bold=True), Cell("", span=2)]
    return rows


def _described(result: Result | None) -> str:
    if result is None:
        return _("no task.")
    task = wording.brief(result.entry.task) + (REMARK if wording.has_remarks(result) else "")
    if result.run.total is None:
        return _("task {task}. {failure}", task=task, failure=wording.failure_text(result))
    return _(
        "task {task}; {locomotives}; consist, t: {mass}; heating: {heating}.",
        task=task,
        locomotives=wording.brief(wording.locomotives(result.case)),
        mass=exact(result.run.mass_t or None),
        heating=wording.heating(result).text,
    )


def _shortfall(result: Result | None) -> Iterator[str]:
    """An allowance holds what a start or a stop costs within its haul, and on a short haul that is not all of it."""
    if result is None or result.run.total is None or result.case.edition.rounding.timetable_rule != "up":
        return
    given_min = timetable_total_min(result.case, result.run)
    needed_min = rounding.up(result.run.total.run_min, result.case.edition.rounding.time_min)
    if given_min < needed_min:
        yield _(
            "With its stops this train needs {needed} min, and the hauls and allowances give only {given}: a start "
            "or a stop costs time beyond its own haul.",
            needed=exact(needed_min),
            given=exact(given_min),
        )


def _caption(section: SectionResults, pair: Pair, present: list[Result]) -> Iterator[str]:
    case = present[0].case
    train = "; ".join(map(wording.brief, (" + ".join(case.task.head()), wording.train(case))))
    variant = wording.brief(case.variant)
    yield _("{task}, with the warnings “{variant}”", task=train, variant=variant) if variant else train
    for direction, result in zip(section.ways, pair, strict=True):
        described = " ".join((_described(result), *_shortfall(result)))
        yield f"{section.parity(direction).capitalize()}, {section.ends(direction)}: {described}"
    derived = (name for each in present for name in (*each.case.derived_force, *each.heating.derived))
    yield from wording.legend(present, derived)


def _table(form: Form, section: SectionResults, pair: Pair) -> Block:
    present = [each for each in pair if each]
    case = present[0].case
    lengths_km, total_km = haul_lengths_km(case)
    if section.odd == "back":
        lengths_km.reverse()
    step_km = case.edition.rounding.haul_km
    (*odd, odd_total), (*even, even_total) = (_way(each, len(lengths_km)) for each in pair)
    rows = [
        [wording.haul_name(ends), figure(length_km, step_km), *there, *back]
        for ends, length_km, there, back in zip(section.hauls(section.odd), lengths_km, odd, even[::-1], strict=True)
    ]
    total = [Cell(_("Whole section"), bold=True), figure(total_km, step_km, bold=True), *odd_total, *even_total]
    computed = any(each.run.total for each in present)
    return Block(
        form, case.section.section, [*(rows if computed else ()), total], tuple(_caption(section, pair, present))
    )


def _order(pair: Pair) -> tuple[list[str], str]:
    case = next(each.case for each in pair if each)
    return case.task.head(), train_kind(case)


def tables(own: Part, section: SectionResults) -> list[Block]:
    """By locomotive and kind of train."""
    return [_table(own.forms[0], section, pair) for pair in sorted(_pairs(section), key=_order)]
