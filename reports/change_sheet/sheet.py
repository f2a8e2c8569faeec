"""The account of what changed between two calculations, as CSV and as a change sheet."""

from pathlib import Path

from tyaga.models.history.comparison import Change, Comparison
from tyaga.models.history.differences import Difference
from tyaga.reports.files.csv_files import csv_writer

SHEET_ROWS = 2000
"""The change sheet prints this many of the largest changes; the CSV holds all."""

_COLUMNS = [
    "task",
    "direction",
    "variant",
    "from_station",
    "to_station",
    "figure",
    "old",
    "new",
    "change",
    "change_pct",
    "crosses",
    "derived",
    "inputs",
    "old_timetable_min",
    "new_timetable_min",
]
_STEPS = {"min": 0.01, "t": 1, "permille": 0.01}


def step_of(figure: str) -> float:
    """A figure is shown a digit finer than in a task's sheet, so that a small move can be seen."""
    return _STEPS.get(figure.rpartition("_")[2], 0.1)


def numbered_inputs(changes: list[Change]) -> dict[Difference, int]:
    """Each differing input once, numbered in the order in which the changes first cite it."""
    cited = dict.fromkeys(difference for change in changes for difference in change.inputs)
    return {difference: number for number, difference in enumerate(cited, 1)}


def citation(change: Change, numbers: dict[Difference, int]) -> str:
    """The numbers of a change's inputs, with runs as ranges: "1–3, 7"."""
    runs: list[list[int]] = []
    for number in sorted(numbers[difference] for difference in change.inputs):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def write_changes_csv(path: Path, comparison: Comparison) -> None:
    with csv_writer(path, _COLUMNS) as write:
        write(
            {
                **vars(change),
                **dict(zip(("from_station", "to_station"), change.haul or (), strict=False)),
                "change": change.change,
                "change_pct": None if change.share is None else 100 * change.share,
                "derived": "yes" if change.derived else None,
                "inputs": "; ".join(map(str, change.inputs)),
            }
            for change in comparison.changes
        )


def change_sheet_html(comparison: Comparison, *, proposed: bool) -> str:
    """A proposed change has no calculation of its own to name."""
    from tyaga.reports.printing.pdf import render_html

    changes = comparison.changes[:SHEET_ROWS]
    return render_html(
        "changes.html",
        comparison=comparison,
        proposed=proposed,
        changes=changes,
        inputs=numbered_inputs(changes),
        citation=citation,
        step_of=step_of,
    )


def change_sheet_pdf(comparison: Comparison, *, proposed: bool) -> bytes:
    from tyaga.reports.printing.pdf import html_to_pdf

    return html_to_pdf(change_sheet_html(comparison, proposed=proposed))
