"""Several locomotives on one section, calculated by the same assets as any library."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from tyaga.engine.cases.task import Library, Task
from tyaga.engine.language.messages import _
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.parsing import suggestion
from tyaga.models.schema.records import Result
from tyaga.models.store.calculations import read_results
from tyaga.pipelines.exporting.library import export_library
from tyaga.pipelines.exporting.stock import refuse
from tyaga.pipelines.orchestration.materializing import materialize
from tyaga.pipelines.runtime.workspace import Options, Workspace

_Item = TypeVar("_Item")


def _named(kind: str, name: str | None, known: Mapping[str, _Item]) -> _Item:
    """A library's only one needs no name."""
    if name is None and len(known) == 1:
        return next(iter(known.values()))
    if name is None:
        refuse(f"--{kind}", _("is needed, as the library has several; {hint}", hint=suggestion("", known)))
    if name not in known:
        hint = suggestion(name, known)
        causes = {
            "task": _('there is no task "{name}"; {hint}', name=name, hint=hint),
            "section": _('there is no section "{name}"; {hint}', name=name, hint=hint),
            "consist": _('there is no consist "{name}"; {hint}', name=name, hint=hint),
        }
        refuse(f"--{kind}", causes[kind])
    return known[name]


def conditions(library: Library, task: str | None, section: str | None, consist: str | None, **changes: Any) -> Task:
    """What the locomotives share: a task of the library, or a section and a consist. Changes of None are none."""
    base = _named("task", task, library.tasks) if task else None
    places = {
        "section": _named("section", section or (base.section if base else None), library.sections).section,
        "consist": _named("consist", consist or (base.consist if base else None), library.consists).consist,
    }
    if base and base.section != places["section"]:
        refuse(
            "--section", _('differs from that of the task "{task}", whose stops and grade belong to its own', task=task)
        )
    given = {name: value for name, value in changes.items() if value is not None}
    # Notches and coupled locomotives go with the task's own series, and its route with its other tasks.
    alone = {
        "coupled": (),
        "min_notch": None,
        "max_notch": None,
        "route": None,
        "target_min": None,
        "margin_pct": None,
        "timetable": False,
    }
    return (base or Task(task="", locomotive="", section="", consist="")).replace(**places, **alone, **given)


def compare_locomotives(library: Library, shared: Task, locomotives: Sequence[Locomotive]) -> list[Result]:
    """By direction, and then in the order given. The user's database is left alone."""
    names = [each.series for each in locomotives]
    if twice := next((name for name in names if names.count(name) > 1), None):
        refuse(twice, _("is named twice; give one of them another series"))
    tasks = {f"T{number}": name for number, name in enumerate(names, 1)}
    trial = replace(
        library,
        sections={shared.section: library.sections[shared.section]},
        consists={shared.consist: library.consists[shared.consist]},
        locomotives={**library.locomotives, **dict(zip(names, locomotives, strict=True))},
        tasks={task: shared.replace(task=task, locomotive=name) for task, name in tasks.items()},
        refusals=(),
    )
    with tempfile.TemporaryDirectory(prefix="tyaga-") as scratch:
        folder = Path(scratch) / "library"
        export_library(trial, folder)
        with Workspace(Options(folder, Path(scratch) / "out", publish=False)) as workspace:
            materialize(workspace)
        calculation = workspace.calculation(workspace.report.calculation)
        results = list(
            read_results(
                workspace.database, calculation.library, [each for each in calculation.plan.entries if not each.variant]
            )
        )
    return sorted(results, key=lambda each: (each.entry.direction == "back", names.index(each.case.locomotive.series)))
