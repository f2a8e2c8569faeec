"""What every chart shares: matplotlib's style, and a figure as markup for a page."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from tyaga.reports.printing.numbers import exact
from tyaga.reports.printing.words import in_document_language

STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "tyaga",
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "text.parse_math": False,
    "axes.linewidth": 1.1,
    "grid.linewidth": 0.3,
    "grid.color": "0.7",
    "lines.linewidth": 1.0,
    "legend.frameon": False,
}


@contextmanager
def drawing() -> Iterator[None]:
    with in_document_language(), matplotlib.rc_context(STYLE):
        yield


def plain_ticks() -> FuncFormatter:
    """Numbers as the sheets print them."""
    return FuncFormatter(lambda value, position: exact(value))


def svg(figure: Figure) -> Markup:
    """A figure as markup to place in a page. Matplotlib escapes the text in it."""
    text = io.StringIO()
    with warnings.catch_warnings():
        # The text stays text, so a letter that the chart's font lacks is the page's to find.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return Markup(text.getvalue()[text.getvalue().index("<svg") :])
