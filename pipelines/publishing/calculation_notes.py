"""Calculation notes, for the tasks that are asked for."""

import math
from collections.abc import Sequence

from tyaga.engine.calculation_note import MismatchError
from tyaga.engine.calculation_note.chapters import Stored, work_out
from tyaga.engine.language import _
from tyaga.engine.track.section import Direction
from tyaga.engine.values import digest
from tyaga.engine.values.parsing import suggestion
from tyaga.engine.values.version import engine_version
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema.looks import Look
from tyaga.models.schema.records import Calculation, Entry, Result
from tyaga.models.store.calculations import read_results
from tyaga.pipelines.publishing.issuing import issue
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.calculation_note.sheet import Part, note_html
from tyaga.reports.files.output_folder import file_stems
from tyaga.reports.printing.look import looking
from tyaga.reports.printing.pdf import html_to_pdf
from tyaga.reports.printing.stamp import stamp_of
from tyaga.reports.version import reports_version


def _entries(calculation: Calculation, task: str, direction: Direction | None) -> list[Entry]:
    library, figures = calculation.library, {"task": task, "number": calculation.number}
    own = [entry for entry in calculation.plan.entries if entry.task == task]
    if chosen := [entry for entry in own if direction in (None, entry.direction)]:
        return chosen
    if own:
        raise StoreRefusedError(_('task "{task}" was not calculated in that direction', task=task))
    if any(refusal.task == task for refusal in library.refusals):
        raise StoreRefusedError(_('task "{task}" had faults, and calculation {number} left it out', **figures))
    hint = suggestion(task, library.tasks)
    raise StoreRefusedError(_('calculation {number} has no task "{task}"; {hint}', hint=hint, **figures))


def _refusal(calculation: Calculation, entry: Entry, error: MismatchError) -> StoreRefusedError:
    held, found = ("—" if math.isnan(each) else f"{each:.8g}" for each in (error.held, error.found))
    figures = {"task": entry.label, "figure": error.title, "held": held, "found": found}
    if calculation.plan.engine_version == engine_version():
        return StoreRefusedError(
            _(
                'task {task}: the steps of "{figure}" give {found}, and the calculation holds {held}. '
                "No note is written; the database was altered, or this is a fault of tyaga",
                **figures,
            )
        )
    return StoreRefusedError(
        _(
            'task {task}: the steps of "{figure}" now give {found}, and calculation {number} holds {held}. '
            "It was made by tyaga {made}, and this is {now}. Write the note with that version, or calculate again",
            number=calculation.number,
            made=calculation.plan.engine_version,
            now=engine_version(),
            **figures,
        )
    )


def _part(calculation: Calculation, result: Result, look: Look) -> Part:
    stored = Stored(result.case, result.profile, result.norm, result.run, result.heating, result.energy)
    try:
        with looking(look):
            return Part(result, work_out(stored, kilonewtons=look.forces == "kN"))
    except MismatchError as error:
        raise _refusal(calculation, result.entry, error) from None


def publish_notes(
    workspace: Workspace, calculation: Calculation, tasks: Sequence[str], direction: Direction | None = None
) -> list[str]:
    """Returns the files' names. If any task is refused, none is written. Notes of other tasks stay as they are."""
    look, stems = workspace.look(calculation.number), file_stems(calculation.library.tasks)
    chosen = {task: _entries(calculation, task, direction) for task in tasks}
    stamp = stamp_of(calculation)
    pages = {}
    for task, entries in chosen.items():
        parts = [
            _part(calculation, each, look) for each in read_results(workspace.database, calculation.library, entries)
        ]
        with looking(look):
            pages[f"notes/{stems[task]}.pdf"] = note_html(stamp, parts), entries
    workspace.progress(_("notes"), 0, len(pages))
    for done, (name, (html, entries)) in enumerate(pages.items(), 1):
        with looking(look):
            pdf = html_to_pdf(html)
        workspace.output.announce([name])
        issue(workspace, name, digest(html, reports_version(), look.fingerprint()), pdf, calculation, entries)
        workspace.progress(_("notes"), done, len(pages))
    return list(pages)
