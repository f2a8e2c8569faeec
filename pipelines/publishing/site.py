"""Keeping the results site in line with one calculation: only the files of tasks that changed are written."""

from collections.abc import Iterator
from itertools import starmap
from typing import TYPE_CHECKING

from tyaga.engine.language import later
from tyaga.engine.values import digest
from tyaga.models.schema.records import Calculation
from tyaga.pipelines.publishing.sheet_sets import SHEET_SETS, TASK_SHEETS, Groups, content_key, grouped, with_traces
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.files.output_folder import file_stems
from tyaga.reports.printing.look import looking, rendered
from tyaga.reports.version import reports_version

if TYPE_CHECKING:
    from tyaga.reports.site.task_file import TaskResults

INDEX, _FOLDER = "index.html", "site"
_BOUND = ("appendix.pdf", "appendix.xlsx", "tables/totals.csv")
_TASKS_PER_READ = 100
_TASKS_PER_WORKER = 100
"""Fewer do not repay the start of a process."""


def _sheets(workspace: Workspace, calculation: Calculation) -> dict[str, list[str]]:
    """Of each task, as far as they are in the output folder."""
    sheets: dict[str, list[str]] = {entry.task: [] for entry in calculation.plan.entries}
    for kind in SHEET_SETS:
        groups = grouped(calculation, kind.name_of)
        for name, stem in file_stems(groups).items():
            if (workspace.output.folder / (file := f"{kind.folder}/{stem}.pdf")).is_file():
                for task in {entry.task for entry in groups[name]}:
                    sheets[task].append(file)
    return sheets


def _contents(workspace: Workspace, calculation: Calculation, tasks: Groups) -> Iterator["TaskResults"]:
    from tyaga.reports.site.task_file import TaskResults

    for start in range(0, len(tasks), _TASKS_PER_READ):
        yield from starmap(TaskResults, with_traces(workspace, calculation, tasks[start : start + _TASKS_PER_READ]))


def publish_site(workspace: Workspace, calculation: Calculation) -> int:
    """Call it after the sheets, which it links to. Returns how many files were written.

    With sheets turned off it writes none, and still removes what is out of date.
    """
    output = workspace.output
    if not (workspace.options.sheets or (output.folder / INDEX).exists() or any((output.folder / _FOLDER).glob("*"))):
        return 0
    groups, look = grouped(calculation, TASK_SHEETS.name_of), workspace.look(calculation.number)
    scripts = {task: f"{_FOLDER}/{stem}.js" for task, stem in file_stems(groups).items()}
    shared = digest(calculation.plan.edition_version, reports_version(), look.lang)
    keys = {scripts[task]: content_key(shared, own) for task, own in groups.items()}
    sheets, bound = _sheets(workspace, calculation), [name for name in _BOUND if (output.folder / name).is_file()]
    stamp = str((calculation.number, calculation.created_at, calculation.approval))
    keys[INDEX] = digest(shared, calculation.plan_key, stamp, look.organisation, sheets, bound)
    lacking = set(output.reconcile(_FOLDER, keys)[0])
    if not (workspace.options.sheets and lacking):
        return 0

    from tyaga.reports.site.index import TaskFiles, index_html
    from tyaga.reports.site.task_file import rows_in, task_script

    tasks = [task for task in groups if scripts[task] in lacking]
    jobs = ((task_script, look, each) for each in _contents(workspace, calculation, [groups[task] for task in tasks]))
    output.announce(lacking)
    texts = workspace.in_order(rendered, jobs, len(tasks) // _TASKS_PER_WORKER)
    for done, (task, text) in enumerate(zip(tasks, texts, strict=True), 1):
        with output.writing(scripts[task], keys[scripts[task]]) as path:
            path.write_bytes(text.encode())
        workspace.progress(later("site"), done, len(tasks))
    if INDEX in lacking:
        rows = [row for script in scripts.values() for row in rows_in(output.folder / script)]
        files = {task: TaskFiles(script, sheets[task]) for task, script in scripts.items()}
        with looking(look), output.writing(INDEX, keys[INDEX]) as path:
            path.write_bytes(index_html(calculation, rows, files, bound).encode())
    return len(lacking)
