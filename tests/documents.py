"""Every kind of document, from one made-up library whose only Cyrillic is in the series."""

import re
from functools import partial
from html import unescape

from tests.cases import PTR
from tests.libraries import Folder
from tests.trains import braking, freight
from tyaga.engine.braking.certificate import certificate
from tyaga.engine.braking.nomogram import nomogram
from tyaga.engine.braking.provision import Conditions
from tyaga.models.history.comparison import compare
from tyaga.pipelines.orchestration import consumption_assets
from tyaga.pipelines.orchestration.materializing import materialize
from tyaga.pipelines.publishing import sheet_sets
from tyaga.pipelines.runtime.workspace import Options, Workspace
from tyaga.reports.brakes.desk_files import certificate_html, nomograms_html
from tyaga.reports.brakes.section_sheet import section_sheet_html
from tyaga.reports.change_sheet.sheet import change_sheet_html
from tyaga.reports.consumption.audit_report import report_html
from tyaga.reports.consumption.card_sheet import card_html
from tyaga.reports.consumption.norm_sheet import norm_sheet_html
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.route_sheet.sheet import route_html
from tyaga.reports.stock.comparison import comparison_html
from tyaga.reports.stock.data_sheet import data_sheet_html
from tyaga.reports.task_sheet.sheet import TaskSheet, sheet_html

ODD = "<b>{{7*7}}$x$=1+1"
"""The name of a task, a section, a consist, a route, a variant, a crew and a train."""
ODD_STATIONS = ("<b>$x$", "{{7*7}}", "=1+1")

_HILL = "{0},2000,0,{1}\n{0},6000,9,\n{0},2000,0,{2}\n{0},4000,-6,\n{0},2000,0,{3}\n"
_TRIPS = "".join(
    f"{ODD}{kwh},2026-0{5 + kwh % 2}-10,{ODD},forward,ВЛ10,3000,{kwh},7,{ODD}\n" for kwh in (9000, *range(1400, 1411))
)
FILES = {
    "sections.csv": f"section,speed_kmh,siding_m,power,regeneration,wind_m_s\n{ODD},80,1050,dc,yes,8\n",
    "profile.csv": "section,length_m,grade_permille,station\n" + _HILL.format(ODD, *ODD_STATIONS),
    "limits.csv": f"section,from_m,to_m,speed_kmh,variant\n{ODD},12000,12500,60,\n{ODD},9000,9500,25,{ODD}\n",
    "neutral_sections.csv": f"section,from_m,to_m\n{ODD},13000,13200\n",
    "consists.csv": f"consist,wagon,gross_t\n{ODD},freight-4-roller,80\n",
    "tasks.csv": (
        "task,section,locomotive,consist,direction,mass_t,route,target_min\n"
        f"{ODD},{ODD},ВЛ10,{ODD},forward,3000,{ODD},22\ndiesel,{ODD},2ТЭ116,{ODD},forward,,,\n"
        f"heavy,{ODD},2ТЭ116,{ODD},forward,12000,,\n"
    ),
    "trips.csv": (
        f"trip,date,section,direction,locomotive,mass_t,energy_kwh,unit,crew\n{_TRIPS}"
        "lost,2026-05-01,?,back,ВЛ10,1,1,,\n"
    ),
}


def _calculated(folder, *stages):
    with Workspace(Options(folder.path, folder.out, sheets=False)) as workspace:
        materialize(workspace, *stages)
    return workspace


def documents(root, files=FILES):
    """By kind, a function that gives the HTML in the current look. Task sheets come without running charts."""
    folder = Folder(root, files)
    first = _calculated(folder).report.calculation
    folder.edit("consists.csv", "roller,80", "roller,84")
    workspace = _calculated(folder)
    whole = workspace.calculation(workspace.report.calculation)
    stamp = Stamp(whole.number, whole.created_at, whole.plan.engine_version, None)

    def contents(kind):
        groups = sheet_sets.grouped(whole, kind.name_of)
        return dict(zip(groups, kind.contents(workspace, whole, stamp, list(groups.values())), strict=True))

    tasks = {name: TaskSheet(stamp, sheet.results, {}) for name, sheet in contents(sheet_sets.TASK_SHEETS).items()}
    normed = _calculated(folder, [consumption_assets.norm_tables, consumption_assets.trip_audit])
    wagons = freight(60, 80, hand_axles=0.1)
    stop = braking(wagons, -6.0, series=["ВЛ10"])
    provided = certificate(wagons, ["ВЛ10"], Conditions("freight", 9), PTR)
    changes = compare(workspace.database, workspace.calculation(first), whole)
    return {
        "task": partial(sheet_html, tasks[ODD]),
        "diesel task": partial(sheet_html, tasks["diesel"]),
        "failed task": partial(sheet_html, tasks["heavy"]),
        "brakes": partial(section_sheet_html, contents(sheet_sets.BRAKE_SHEETS)[ODD]),
        "route": partial(route_html, contents(sheet_sets.ROUTE_SHEETS)[ODD]),
        "card": partial(card_html, contents(sheet_sets.CARD_SHEETS)[ODD]),
        "norms": partial(norm_sheet_html, normed.norms),
        "audit": partial(report_html, normed.audit),
        "changes": partial(change_sheet_html, changes, proposed=False),
        "comparison": partial(comparison_html, [tasks[name].results[0] for name in (ODD, "diesel")]),
        "data sheet": partial(
            data_sheet_html, whole.library.locomotives["ВЛ10"].replace(series=ODD), PTR, builtin=False
        ),
        "certificate": partial(certificate_html, provided, ["ВЛ10"], ODD, ODD_STATIONS[0], PTR),
        "nomograms": partial(nomograms_html, [nomogram(stop, 80)], stop, wagons, [ODD]),
    }


def text_of(html):
    """What a reader sees, in the charts too. Cells are set apart by a bar."""
    html = re.sub(r"(?s)<(style|title)\b.*?</\1>|</?b>|\xad", "", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", re.sub(r"</t[dh]>", " | ", html))).split())
