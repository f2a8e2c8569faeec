"""Keeping the timetable appendix in line with one calculation."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

from tyaga.engine.language import _
from tyaga.engine.track.section import Direction
from tyaga.engine.values import digest
from tyaga.engine.values.parsing import suggestion
from tyaga.engine.values.version import engine_version
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema.looks import Look
from tyaga.models.schema.records import Calculation, Entry
from tyaga.models.store.calculations import read_brake_speeds, read_results
from tyaga.pipelines.publishing.issuing import issue, reconcile_documents
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.files.output_folder import file_stems
from tyaga.reports.printing.look import look, looking, rendered
from tyaga.reports.version import reports_version

if TYPE_CHECKING:
    from tyaga.reports.appendix.contents import Appendix
    from tyaga.reports.appendix.wording import SectionResults

_WHOLE, _EXTRACTS = "appendix", "appendices"
_SECTIONS_PER_READ, _DIGITS = 25, 12


@dataclass(frozen=True)
class Bound:
    pdf: str
    workbook: str
    """These two are names within the output folder."""
    rendered: bool
    """False if both were up to date, or sheets are turned off."""


def _with_numbers_by_value(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(_DIGITS), name.casefold()), name


def chosen_sections(calculation: Calculation, names: Sequence[str]) -> list[str]:
    """By name, each once: a library lists them in one order from its files and in another from the database."""
    known = sorted(calculation.library.sections, key=_with_numbers_by_value)
    for name in names:
        if name not in known:
            raise StoreRefusedError(
                _(
                    'calculation {number} has no section "{section}" ({hint})',
                    number=calculation.number,
                    section=name,
                    hint=suggestion(name, known),
                )
            )
    return [name for name in known if not names or name in names]


def _entries(calculation: Calculation, sections: Sequence[str]) -> dict[str, list[Entry]]:
    by_section = defaultdict(list)
    for entry in calculation.plan.entries:
        by_section[calculation.library.tasks[entry.task].section].append(entry)
    return {name: by_section[name] for name in sections}


def read_sections(workspace: Workspace, calculation: Calculation, names: Sequence[str]) -> Iterator["SectionResults"]:
    """A few at a time, so that a network's results need not fit in memory."""
    from tyaga.reports.appendix.wording import SectionResults

    library, entries = calculation.library, _entries(calculation, names)
    for start in range(0, len(names), _SECTIONS_PER_READ):
        batch = names[start : start + _SECTIONS_PER_READ]
        own = [entry for name in batch for entry in entries[name]]
        mains = [entry for entry in own if not entry.variant]
        brakes = read_brake_speeds(workspace.database, mains)
        results = read_results(workspace.database, library, own)
        for name in batch:
            odd: Direction = "back" if name in look().odd_back else "forward"
            yield SectionResults(library.sections[name], list(islice(results, len(entries[name]))), brakes, odd)


def gather_appendix(workspace: Workspace, calculation: Calculation, sections: Sequence[str] = ()) -> "Appendix":
    """The tables' values, in the look that is now taken."""
    from tyaga.reports.appendix.contents import gather

    results = read_sections(workspace, calculation, chosen_sections(calculation, sections))
    return gather(calculation, results, extract=bool(sections))


def _pdf(workspace: Workspace, appendix: "Appendix", own_look: Look, *, extract: bool) -> bytes:
    """Only those batches of pages are printed that the last whole appendix did not have."""
    from tyaga.reports.appendix import printing

    batches, cache = printing.batches(appendix), workspace.cache("appendix")
    shared = digest(own_look.fingerprint(), reports_version(), engine_version())
    keys = [digest(shared, repr(each)) for each in batches]
    printed = cache.get(keys)
    lacking = {key: batch for key, batch in zip(keys, batches, strict=True) if key not in printed}
    jobs = ((printing.batch_pdf, own_look, each) for each in lacking.values())
    workspace.progress("appendix", 0, len(lacking) + 1)
    for done, (key, pdf) in enumerate(zip(lacking, workspace.in_order(rendered, jobs, len(lacking)), strict=True), 1):
        printed[key] = pdf
        if not extract:
            cache.put({key: pdf})
        workspace.progress("appendix", done, len(lacking) + 1)
    if not extract:
        cache.keep_only(set(keys))
    whole = printing.bound(appendix, zip(batches, map(printed.__getitem__, keys), strict=True))
    workspace.progress("appendix", len(lacking) + 1, len(lacking) + 1)
    return whole


def _stem(calculation: Calculation, chosen: list[str], *, extract: bool) -> str:
    if not extract:
        return _WHOLE
    name = chosen[0] if len(chosen) == 1 else f"{' '.join(chosen)[:40]} {digest(chosen)[:8]}"
    # Among all the sections' names, so that two which differ only in case never share a file.
    return f"{_EXTRACTS}/{calculation.number}-{file_stems({*calculation.library.sections, name})[name]}"


def publish_appendix(workspace: Workspace, calculation: Calculation, sections: Sequence[str] = ()) -> Bound:
    """The whole appendix, or an extract of some sections, unless it is up to date.

    With sheets turned off, an outdated one is still removed. An extract has its calculation's number in its name,
    and stays.
    """
    chosen, own_look = chosen_sections(calculation, sections), workspace.look(calculation.number)
    stem = _stem(calculation, chosen, extract=bool(sections))
    pdf_name, workbook_name = names = f"{stem}.pdf", f"{stem}.xlsx"
    stamp = (calculation.number, str(calculation.created_at), str(calculation.approval))
    key = digest(calculation.plan_key, stamp, chosen, own_look.fingerprint(), reports_version(), engine_version())
    lacking, _removed = reconcile_documents(workspace, _WHOLE, dict.fromkeys(names, key))
    if not (workspace.options.sheets and lacking):
        return Bound(*names, rendered=False)

    from tyaga.reports.appendix.workbook import workbook

    workspace.output.announce(lacking)
    with looking(own_look):
        appendix = gather_appendix(workspace, calculation, sections)
        if workbook_name in lacking:
            with workspace.output.writing(workbook_name, key) as path:
                path.write_bytes(workbook(appendix))
        pdf = _pdf(workspace, appendix, own_look, extract=bool(sections)) if pdf_name in lacking else None
    if pdf:
        entries = [entry for own in _entries(calculation, chosen).values() for entry in own]
        issue(workspace, pdf_name, key, pdf, calculation, entries)
    workspace.report.other_sheets_rendered += 1
    return Bound(*names, rendered=True)
