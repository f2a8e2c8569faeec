"""The file of one task: its rows of the list, and its charts. It is a script, as a page on disk can load no data."""

import json
from dataclasses import asdict, astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from tyaga.engine.cases.task import Refusal
from tyaga.engine.language import pgettext
from tyaga.models.schema.records import Result
from tyaga.reports.printing.numbers import NOTHING, exact, rounded
from tyaga.reports.printing.words import WORDS, note_text
from tyaga.reports.running_chart.chart import running_scene
from tyaga.reports.running_chart.scene import Scene

Cell = tuple[str, float | str | None]
"""What is shown, and what it is sorted by."""
Row = dict[str, Any]

_STATES = ("refused", "failed", "overheated", "remarks", "ok")
"""From the worst."""


@dataclass(frozen=True)
class TaskResults:
    results: list[Result]
    """One for each direction and variant."""
    traces: dict[str, bytes]


def headings() -> list[str]:
    return [
        pgettext("site", "Outcome"),
        pgettext("site", "Task"),
        pgettext("site", "Direction"),
        pgettext("site", "Section"),
        pgettext("site", "Locomotive"),
        pgettext("site", "Mass norm, t"),
        pgettext("site", "Mass, t"),
        pgettext("site", "Running time, min"),
        pgettext("site", "Electricity, kWh"),
        pgettext("site", "Fuel, kg"),
        pgettext("site", "Heating"),
    ]


def _row(task: str, state: str, cells: list[Cell], notes: list[str], about: str = "") -> Row:
    names = (
        pgettext("site", "input refused"),
        pgettext("site", "not computed"),
        pgettext("site", "overheated"),
        pgettext("site", "with remarks"),
        pgettext("site", "computed"),
    )
    rank = _STATES.index(state)
    cells = [(names[rank], rank), (task, task), *cells]
    cells += [(NOTHING, None)] * (len(headings()) - len(cells))
    return {"task": task, "state": state, "cells": cells, "notes": notes, "about": about}


def refused_row(refusal: Refusal) -> Row:
    direction = WORDS["direction"][refusal.direction]
    return _row(refusal.task, "refused", [(direction, direction)], [refusal.message])


def _figure(value: float | None, text: str, derived: object) -> Cell:
    return text + ("*" if derived and value is not None else ""), value


def _result_row(result: Result) -> Row:
    case, total, step = result.case, result.run.total, result.case.edition.rounding
    way = ", ".join(filter(None, (WORDS["direction"][case.direction], case.variant)))
    norm_t, mass_t = None if result.main else result.norm.mass_norm_t, result.run.mass_t or None
    cells: list[Cell] = [(text, text) for text in (way, case.section.section, " + ".join(case.task.series()))]
    cells += [_figure(norm_t, exact(norm_t), result.norm_derived), (exact(mass_t), mass_t)]
    if total:
        verdict = WORDS["verdict"][result.heating.verdict] if result.heating.verdict else None
        cells += [
            _figure(total.run_min, rounded(total.run_min, step.time_min), case.derived_force),
            _figure(total.energy_kwh, rounded(total.energy_kwh, step.energy_kwh), result.energy.derived),
            _figure(total.fuel_kg, rounded(total.fuel_kg, step.fuel_kg), result.energy.derived),
            (verdict + ("*" if result.heating.verdict_derived else ""), verdict) if verdict else (NOTHING, None),
        ]
    notes = [note_text(note) for note in result.notes]
    state = (
        "failed" if not total else "overheated" if result.heating.verdict == "fail" else "remarks" if notes else "ok"
    )
    ends = (case.section.stations[0].station, case.section.stations[-1].station)
    return _row(case.task.task, state, cells, notes, " ".join((case.section.name, *ends, case.task.consist or "")))


def _chart(scene: Scene) -> dict[str, Any]:
    """Lines are flat lists of metres along and hundredths of a millimetre down."""
    strokes = [
        {
            "pen": stroke.pen,
            "least_scale": stroke.least_scale,
            "gauge": stroke.gauge and asdict(stroke.gauge),
            "lines": [np.rint(points * (1000, 100)).astype(int).ravel().tolist() for points in stroke.lines],
        }
        for stroke in scene.strokes
    ]
    labels = [
        [round(each, 3) if isinstance(each, float) else each for each in vars(label).values()] for label in scene.labels
    ]
    return {
        **vars(scene),
        "strokes": strokes,
        "labels": labels,
        "captions": [list(vars(caption).values()) for caption in scene.captions],
        "keys": [astuple(key) for key in scene.keys],
    }


def as_script(value: Any) -> str:
    """JSON on one line, which can close no element that it stands in."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def task_script(task: TaskResults) -> str:
    """The rows have a line to themselves, so that the list is made again without the database."""
    charts = [
        _chart(running_scene(result, packed)) if (packed := task.traces.get(result.entry.result_key)) else None
        for result in task.results
    ]
    return f"tyagaTask(\n{as_script([_result_row(each) for each in task.results])}\n,{as_script(charts)});\n"


def rows_in(script: Path) -> list[Row]:
    with script.open("rb") as file:
        file.readline()
        return list(json.loads(file.readline()))
