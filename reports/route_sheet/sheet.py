"""The sheet of one route: its tonne-kilometre diagram, its unified mass, and where a pusher gains most."""

from itertools import pairwise

import numpy as np
from markupsafe import Markup
from matplotlib.figure import Figure

from tyaga.engine.language import _
from tyaga.engine.values import digest
from tyaga.models.schema.records import Result
from tyaga.reports.printing.charts import drawing, plain_ticks, svg
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.printing.words import in_document_language
from tyaga.reports.tables.routes import Way, ways

_HIGHEST = 2.5
"""Of the lowest haul's mass. A level haul bears many times more, which would flatten the rest."""


def _diagram(way: Way) -> Markup:
    hauls = [each.haul for each in way.unified.hauls]
    edges_km = np.cumsum([0.0, *(haul.length_km for haul in hauls)])
    masses_t = np.array([haul.mass_t or np.inf for haul in hauls])
    known_t = [*masses_t[np.isfinite(masses_t)], way.unified.mass_t or 0.0]
    top_t = 1.15 * min(max(known_t), _HIGHEST * min(masses_t.min(), max(known_t))) or 1.0
    with drawing():
        figure = Figure(figsize=(10.6, 3.2))
        axes = figure.add_axes((0.06, 0.13, 0.92, 0.76))
        heights_t = np.minimum(masses_t, top_t)
        axes.bar(
            edges_km[:-1],
            heights_t,
            np.diff(edges_km),
            align="edge",
            color="0.9",
            edgecolor="black",
            linewidth=0.7,
            label=_("mass for the haul"),
        )
        for number, (from_km, to_km) in enumerate(pairwise(edges_km), 1):
            if to_km - from_km > 0.012 * edges_km[-1]:
                axes.text((from_km + to_km) / 2, 0.04 * top_t, str(number), ha="center", size=6.5)
        if unified_t := way.unified.mass_t:
            axes.axhline(unified_t, color="black", linewidth=1.5, label=_("unified mass"))
            if best := way.unified.best:
                axes.axhline(unified_t + best.pusher_gain_t, color="black", dashes=(5, 2), label=_("with a pusher"))
        axes.set(xlim=(0, edges_km[-1]), ylim=(0, top_t), xlabel=_("s, km"), ylabel=_("Q, t"))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(plain_ticks())
        axes.grid()
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
        return svg(figure)


@in_document_language()
def route_html(sheet: tuple[Stamp, list[Result]]) -> str:
    stamp, results = sheet
    drawn = [(way, _diagram(way) if way.unified.hauls else None) for way in ways(results)]
    return render_html(
        "route.html",
        stamp=stamp,
        results=results,
        case=results[0].case,
        ways=drawn,
        fingerprint=digest([each.entry.result_key for each in results]),
    )


def route_pdf(sheet: tuple[Stamp, list[Result]]) -> bytes:
    return html_to_pdf(route_html(sheet))
