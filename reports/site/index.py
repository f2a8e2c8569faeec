"""The site's one page, which holds the list of tasks, its styles and its program."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

from markupsafe import Markup

from tyaga.engine.language import _, pgettext
from tyaga.models.schema.records import Calculation
from tyaga.reports.printing.pdf import render_html
from tyaga.reports.running_chart.scene import PENS
from tyaga.reports.site.task_file import Row, as_script, headings, refused_row


@dataclass(frozen=True)
class TaskFiles:
    """Names within the output folder."""

    script: str
    sheets: list[str]


def index_html(calculation: Calculation, rows: list[Row], files: Mapping[str, TaskFiles], bound: list[str]) -> str:
    """`bound` are the files of the whole calculation that are there to link to."""
    data = {
        "headings": headings(),
        "rows": [*map(refused_row, calculation.library.refusals), *rows],
        "files": [[task, [each.script, *each.sheets]] for task, each in files.items()],
        "pens": {name: asdict(pen) for name, pen in PENS.items()},
        "folders": {
            "sheets": pgettext("site", "Task sheet"),
            "brakes": pgettext("site", "Brake sheet"),
            "routes": pgettext("site", "Route sheet"),
            "cards": pgettext("site", "Driving card"),
        },
        "words": {
            "shown": _("Rows shown: {shown} of {all}"),
            "zoom_in": pgettext("site", "Zoom in"),
            "zoom_out": pgettext("site", "Zoom out"),
            "whole": pgettext("site", "Whole section"),
            "help": _("Drag to move; Ctrl and the wheel, or + and −, to zoom. Readings are taken off the curves."),
            "unknown": _("This calculation has no such task."),
            "lost": _("The file of this task is missing or out of date. `tyaga sheets` writes it again."),
        },
    }
    return render_html("site/index.html", calculation=calculation, data=Markup(as_script(data)), bound=bound)
