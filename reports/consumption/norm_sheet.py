"""The sheet of one section's norm tables."""

from itertools import groupby

from tyaga.engine.values import digest
from tyaga.engine.values.version import engine_version
from tyaga.models.schema.consumption import Tabled
from tyaga.reports.consumption.norm_rows import depot_rates
from tyaga.reports.printing.pdf import html_to_pdf, render_html


def norm_sheet_html(norms: list[Tabled]) -> str:
    """Seasons whose tables are the same share a page."""
    pages = [
        list(seasons)
        for _, seasons in groupby(
            norms, lambda each: (each.case.direction, each.case.task.replace(season=None), each.table)
        )
    ]
    return render_html(
        "consumption/norms.html",
        pages=pages,
        case=norms[0].case,
        depot=list(dict.fromkeys(rate for each in norms for rate in depot_rates(each))),
        fingerprint=digest([each.key for each in norms]),
        engine_version=engine_version(),
    )


def norm_sheet_pdf(norms: list[Tabled]) -> bytes:
    return html_to_pdf(norm_sheet_html(norms))
