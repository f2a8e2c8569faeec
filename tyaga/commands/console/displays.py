"""Results and changes on the screen."""

from tyaga.commands.console.terminal import direction_text, numeric, say, show_table, worded
from tyaga.engine.language.messages import _, joined, ngettext, pgettext, spoken
from tyaga.engine.values.rounding import nearest
from tyaga.models.database import Database
from tyaga.models.history.comparison import Change, Comparison, Figure
from tyaga.models.history.differences import Difference
from tyaga.models.schema.records import Calculation, Result
from tyaga.models.store.calculations import read_results
from tyaga.reports.change_sheet.sheet import citation, numbered_inputs, step_of

_ROWS = 40
_DERIVED = _("* rests on a derived curve")


def _number(value: Figure, step: float, sign: str = "") -> str:
    if not isinstance(value, float):
        return "—" if value is None else value
    return f"{nearest(value, step):{sign}.{len(f'{step:g}'.partition('.')[2])}f}"


def _result_row(result: Result) -> list[str]:
    step, total, norm = result.case.edition.rounding, result.run.total, result.norm
    mark = "*" if result.case.derived_force else ""
    row = [result.entry.task, direction_text(result.entry.direction, result.entry.variant)]
    row += [
        _number(norm.mass_norm_t, 1) + ("*" if norm.mass_norm_t and result.norm_derived else ""),
        worded("limited_by", norm.limited_by or "—"),
        _number(result.run.mass_t or None, 1),
    ]
    if total is None:
        return [*row, worded("state", "failed")]
    amounts = (
        (total.energy_kwh, step.energy_kwh, pgettext("input unit", "kWh")),
        (total.fuel_kg, step.fuel_kg, pgettext("input unit", "kg")),
    )
    used = " + ".join(
        f"{_number(amount, own_step)} {spoken(unit)}" for amount, own_step, unit in amounts if amount is not None
    )
    return [
        *row,
        _number(total.run_min, step.time_min) + mark,
        used + ("*" if result.energy.derived else "") if used else "—",
        worded("verdict", result.heating.verdict or "—") + ("*" if result.heating.verdict_derived else ""),
    ]


def show_results(database: Database, calculation: Calculation) -> None:
    entries = calculation.plan.entries
    results = list(read_results(database, calculation.library, entries[:_ROWS]))
    headings = (
        pgettext("heading", "Task"),
        pgettext("heading", "Direction"),
        numeric(pgettext("heading", "Norm, t")),
        pgettext("heading", "Limited by"),
        numeric(pgettext("heading", "Mass, t")),
        numeric(pgettext("heading", "Time, min")),
        numeric(pgettext("heading", "Uses")),
        pgettext("heading", "Heating"),
    )
    show_table(headings, map(_result_row, results))
    if any(result.derived for result in results):
        say(_DERIVED)
    for result in (result for result in results if result.run.total):
        for note in result.own_notes:
            name = joined(", ", result.entry.task, direction_text(result.entry.direction, result.entry.variant))
            say(_("Note on {name}: {note}", name=name, note=note))
    if len(entries) > _ROWS:
        say(_("… and {count} more, with their notes, in tables/totals.csv", count=len(entries) - _ROWS))


def _change_row(change: Change, inputs: dict[Difference, int]) -> list[str]:
    group = {"limited_by": "limited_by", "heating": "verdict"}.get(change.figure, "state")
    shown = [_number(value, step_of(change.figure)) for value in (change.old, change.new)]
    minutes = (
        f"{change.old_timetable_min:g} → {change.new_timetable_min:g}" if change.crosses == "timetable_minute" else ""
    )
    return [
        joined(", ", change.task, direction_text(change.direction, change.variant), " – ".join(change.haul or ())),
        worded("figure", change.figure) + ("*" if change.derived else ""),
        *(shown if change.figure == "barred_stations" else (worded(group, each) for each in shown)),
        _number(change.share and 100 * change.share, 0.1, "+"),
        joined(" ", worded("crosses", change.crosses or ""), minutes),
        citation(change, inputs),
    ]


def show_changes(comparison: Comparison, new_name: str) -> None:
    changes = comparison.changes
    old_name = (
        pgettext("compared", "calculation {number}", number=comparison.old.number)
        if comparison.old
        else pgettext("compared", "an empty database")
    )
    if not changes:
        say(_("No norm moved from {old_name} to {new_name}.", old_name=old_name, new_name=new_name))
        return
    crossing = sum(bool(change.crosses) for change in changes)
    say(
        ngettext(
            "From {old} to {new}: {n} figure moved, {crossing} across a timetable minute or a mass step.",
            "From {old} to {new}: {n} figures moved, {crossing} across a timetable minute or a mass step.",
            len(changes),
            old=old_name,
            new=new_name,
            crossing=crossing,
        )
    )
    # A small move that changes the timetable matters more than its share says.
    shown = changes[:_ROWS] + [change for change in changes[_ROWS:] if change.crosses][:_ROWS]
    inputs = numbered_inputs(shown)
    show_table(
        (
            pgettext("heading", "Task, direction, haul"),
            pgettext("heading", "Figure"),
            numeric(pgettext("heading", "Old")),
            numeric(pgettext("heading", "New")),
            numeric("%"),
            pgettext("heading", "Crosses"),
            pgettext("heading", "Inputs"),
        ),
        (_change_row(change, inputs) for change in shown),
    )
    if len(changes) > len(shown):
        say(_("… and {count} more in the CSV", count=len(changes) - len(shown)))
    if any(change.derived for change in shown):
        say(_DERIVED)
    if inputs:
        say(_("Inputs that differ:"))
    for difference, number in list(inputs.items())[:_ROWS]:
        say(f"  {number}. {worded('input', difference.kind)}{str(difference).removeprefix(difference.kind)}")
    if len(inputs) > _ROWS:
        say(joined("", "  ", _("… and {count} more in the CSV", count=len(inputs) - _ROWS)))
