"""The audit's report, with its charts."""

from datetime import date

import numpy as np
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from tyaga.engine.language import _, pgettext
from tyaga.engine.values.version import engine_version
from tyaga.models.schema.consumption import Audit
from tyaga.reports.consumption.audit_tables import records
from tyaga.reports.printing.charts import drawing, plain_ticks, svg
from tyaga.reports.printing.pdf import render_html
from tyaga.reports.printing.words import WORDS, in_document_language

_LISTED = 20
"""Rows of a table in the report. The workbook has the rest."""
_EDGE_PCT = 40


def _charts(audit: Audit) -> Markup:
    deviations = audit.trips["deviation_pct"].dropna().to_numpy()
    months = audit.sums[audit.sums["by"] == "month"]
    names = sorted(set(months["name"]))
    with drawing():
        figure = Figure(figsize=(10.6, 2.3))
        spread, trend = figure.add_axes((0.07, 0.19, 0.41, 0.76)), figure.add_axes((0.56, 0.19, 0.43, 0.76))
        counts, edges = np.histogram(deviations.clip(-_EDGE_PCT, _EDGE_PCT), np.arange(-_EDGE_PCT - 0.5, _EDGE_PCT + 1))
        spread.stairs(counts, edges, fill=True, facecolor="0.85", edgecolor="black", linewidth=0.7)
        spread.set(
            xlabel=_("deviation from the norm, % (beyond ±{edge}: in the end bars)", edge=_EDGE_PCT),
            ylabel=pgettext("count", "trips"),
        )
        for (medium, own), style in zip(months.groupby("medium"), ("o-", "s--"), strict=False):
            places = [names.index(name) for name in own["name"]]
            trend.plot(
                places, own["deviation_pct"], style, color="black", markersize=3, label=WORDS["medium"][str(medium)]
            )
        trend.xaxis.set_major_locator(MaxNLocator(8, integer=True, min_n_ticks=1))
        trend.xaxis.set_major_formatter(
            FuncFormatter(lambda at, position: names[int(at)] if 0 <= at < len(names) else "")
        )
        trend.axhline(0, color="black", linewidth=0.6)
        trend.set(xlabel=_("month"), ylabel=_("deviation from the norm, %"))
        trend.legend(ncols=2)
        for axis in (spread.xaxis, spread.yaxis, trend.yaxis):
            axis.set_major_formatter(plain_ticks())
        spread.grid()
        trend.grid()
        return svg(figure)


@in_document_language()
def report_html(audit: Audit) -> str:
    sums = [
        (
            by,
            len(own),
            records(own if len(own) <= _LISTED else own.sort_values("excess", key=abs, ascending=False).head(_LISTED)),
        )
        for by, own in audit.sums.groupby("by", sort=False)
    ]
    flagged, unjudged = audit.flagged, audit.unjudged
    days = sorted(audit.trips["date"].cat.categories)
    return render_html(
        "consumption/audit.html",
        audit=audit,
        period=[audit.first_day or date.fromisoformat(days[0]), audit.last_day or date.fromisoformat(days[-1])]
        if days
        else [],
        judged=len(audit.trips) - len(unjudged),
        derived=int((audit.trips["derived"].notna() & audit.trips["norm"].notna()).sum()),
        charts=_charts(audit) if len(audit.sums) else None,
        sums=sums,
        flagged_count=len(flagged),
        flagged=records(flagged.head(_LISTED)),
        causes=[
            (cause, len(own), own["trip"].head(8).tolist()) for cause, own in unjudged.groupby("cause", observed=True)
        ],
        listed=_LISTED,
        date_of=date.fromisoformat,
        engine_version=engine_version(),
    )
