"""Keeping a folder of sheets in line with one calculation: only what is out of date is rendered."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from tyaga.engine.results.brake_speeds import BrakeSpeeds
from tyaga.engine.values import digest
from tyaga.models.schema.records import Calculation, Entry, Result
from tyaga.models.store.calculations import read_brake_speeds, read_cards, read_results, read_runs, read_traces
from tyaga.models.store.issued import Document
from tyaga.pipelines.publishing.issuing import reconcile_documents, render_and_issue
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.files.output_folder import file_stems
from tyaga.reports.printing.stamp import Stamp, stamp_of
from tyaga.reports.version import reports_version

_SHEETS_PER_READ = 50

Groups = list[list[Entry]]


@dataclass(frozen=True)
class SheetSet:
    folder: str
    label: str
    name_of: Callable[[Calculation, Entry], str | None]
    """The sheet that a case belongs on, if any."""
    contents: Callable[[Workspace, Calculation, Stamp, Groups], Iterator[Any]]
    """What the renderer takes, for each group of cases."""
    renderer: str
    """Its module and function. Charts take a second to import, which a run that renders nothing is spared."""


def _flat(groups: Groups) -> list[Entry]:
    return [entry for group in groups for entry in group]


def with_traces(
    workspace: Workspace, calculation: Calculation, groups: Groups
) -> Iterator[tuple[list[Result], dict[str, bytes]]]:
    """The results of each group, and their traces by result key."""
    traces = read_traces(workspace.database, _flat(groups))
    results = read_results(workspace.database, calculation.library, _flat(groups))
    for group in groups:
        own = {entry.result_key: traces[entry.result_key] for entry in group if entry.result_key in traces}
        yield [next(results) for _ in group], own


def _task_sheets(workspace: Workspace, calculation: Calculation, stamp: Stamp, groups: Groups) -> Iterator[Any]:
    from tyaga.reports.task_sheet.sheet import TaskSheet

    return (TaskSheet(stamp, *each) for each in with_traces(workspace, calculation, groups))


def _brake_sheets(workspace: Workspace, calculation: Calculation, stamp: Stamp, groups: Groups) -> Iterator[Any]:
    from tyaga.reports.brakes.section_sheet import BrakedCase, SectionSheet

    runs, speeds = read_runs(workspace.database, _flat(groups)), read_brake_speeds(workspace.database, _flat(groups))

    def braked(entry: Entry) -> BrakedCase:
        case, key = calculation.library.case(entry.task, entry.direction), entry.result_key
        return BrakedCase(case, runs[key], speeds.get(key, BrakeSpeeds()), stored=key in speeds)

    for group in groups:
        yield SectionSheet(stamp, digest([entry.result_key for entry in group]), list(map(braked, group)))


def _route_sheets(workspace: Workspace, calculation: Calculation, stamp: Stamp, groups: Groups) -> Iterator[Any]:
    results = read_results(workspace.database, calculation.library, _flat(groups))
    return ((stamp, [next(results) for _ in group]) for group in groups)


def _card_sheets(workspace: Workspace, calculation: Calculation, stamp: Stamp, groups: Groups) -> Iterator[Any]:
    cards = read_cards(workspace.database, _flat(groups))
    results = read_results(workspace.database, calculation.library, _flat(groups))
    return ((stamp, [(next(results), cards[entry.result_key]) for entry in group]) for group in groups)


def route_of(calculation: Calculation, entry: Entry) -> str | None:
    return None if entry.variant else calculation.library.tasks[entry.task].route


TASK_SHEETS = SheetSet(
    "sheets", "sheets", lambda _, entry: entry.task, _task_sheets, "tyaga.reports.task_sheet.sheet:sheet_pdf"
)
BRAKE_SHEETS = SheetSet(
    "brakes",
    "brake sheets",
    lambda calculation, entry: None if entry.variant else calculation.library.tasks[entry.task].section,
    _brake_sheets,
    "tyaga.reports.brakes.section_sheet:section_sheet_pdf",
)
ROUTE_SHEETS = SheetSet("routes", "route sheets", route_of, _route_sheets, "tyaga.reports.route_sheet.sheet:route_pdf")
CARD_SHEETS = SheetSet(
    "cards",
    "card sheets",
    lambda calculation, entry: entry.task if entry.has_card(calculation.library) else None,
    _card_sheets,
    "tyaga.reports.consumption.card_sheet:card_pdf",
)
SHEET_SETS = (TASK_SHEETS, BRAKE_SHEETS, ROUTE_SHEETS, CARD_SHEETS)


@dataclass(frozen=True)
class Published:
    sheets: int
    rendered: int
    removed: int


def grouped(calculation: Calculation, name_of: Callable[[Calculation, Entry], str | None]) -> dict[str, list[Entry]]:
    groups: dict[str, list[Entry]] = defaultdict(list)
    for entry in calculation.plan.entries:
        if name := name_of(calculation, entry):
            groups[name].append(entry)
    return groups


def content_key(shared: str, entries: list[Entry]) -> str:
    """Of a file that shows these cases. `shared` is the key of all else that it rests on."""
    return digest(shared, [entry.model_dump() for entry in entries])


def publish_set(workspace: Workspace, calculation: Calculation, kind: SheetSet, *, renumber: bool = False) -> Published:
    """A draft whose figures still hold is kept, under the number of the calculation that it was rendered from,
    unless `renumber` is set. With sheets turned off, outdated ones are still removed.
    """
    groups, folder = grouped(calculation, kind.name_of), workspace.output.folder
    if not (workspace.options.sheets or any((folder / kind.folder).glob("*.pdf"))):
        return Published(len(groups), 0, workspace.output.reconcile(kind.folder, {})[1])
    files = {f"{kind.folder}/{stem}.pdf": groups[name] for name, stem in file_stems(groups).items()}
    look = workspace.look(calculation.number)
    approval = calculation.approval and (calculation.number, str(calculation.approval))
    shared = digest(calculation.plan.edition_version, approval, reports_version(), look.fingerprint())
    keys = {
        name: content_key(shared, entries)
        for name, entries in files.items()
        if workspace.options.sheets or (folder / name).exists()
    }
    lacking, removed = reconcile_documents(workspace, kind.folder, keys)
    names = list(files) if renumber else lacking
    if not (workspace.options.sheets and names):
        return Published(len(files), 0, removed)

    stamp = stamp_of(calculation)
    batches = (names[start : start + _SHEETS_PER_READ] for start in range(0, len(names), _SHEETS_PER_READ))
    contents = (
        each
        for batch in batches
        for each in kind.contents(workspace, calculation, stamp, [files[name] for name in batch])
    )
    module, function = kind.renderer.split(":")
    documents = [Document(name, keys[name], calculation, files[name]) for name in names]
    render_and_issue(workspace, kind.label, documents, getattr(import_module(module), function), look, contents)
    return Published(len(files), len(names), removed)
