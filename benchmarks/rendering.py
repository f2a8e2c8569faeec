"""Pages a CPU-second: a whole task sheet, beside bare WeasyPrint on a plain table.

    python benchmarks/rendering.py [ROUNDS]

The sheet is that of the example's ВЛ10 in both directions, from stored results to PDF bytes: charts, template,
layout and fonts. The plain table has as many cells as the sheet, on the same paper in the same font and size, with
no chart, running heads or PDF/A. The two take turns in one warmed process, and the median of the rounds is given.
"""

import gc
import io
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import weasyprint
from pypdf import PdfReader
from weasyprint.text.fonts import FontConfiguration

from tyaga.models.database import Database
from tyaga.models.store.calculations import load_calculation, read_results, read_traces
from tyaga.pipelines.exporting.example_library import EXAMPLE
from tyaga.pipelines.orchestration.materializing import run_library
from tyaga.pipelines.runtime.workspace import Options
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.task_sheet.sheet import TaskSheet, sheet_html, sheet_pdf

TASK, COLUMNS = "АД-ВЛ10", 10
PLAIN_STYLE = """
@page { size: A4 landscape; margin: 15mm }
table { font: 8pt/1.3 "DejaVu Sans"; border-collapse: collapse; table-layout: fixed; width: 100% }
td { border: 0.4pt solid black; padding: 0.6mm 1.2mm; text-align: right }
"""


def example_sheet() -> TaskSheet:
    with tempfile.TemporaryDirectory() as folder:
        options = Options(EXAMPLE, Path(folder), publish=False)
        run_library(options)
        database = Database(options.database)
        with database.transaction() as connection:
            calculation = load_calculation(connection)
        entries = [entry for entry in calculation.plan.entries if entry.task == TASK]
        stamp = Stamp(calculation.number, calculation.created_at, calculation.plan.engine_version, None)
        results = list(read_results(database, calculation.library, entries))
        return TaskSheet(stamp, results, read_traces(database, entries))


def plain_table(cells: int) -> Callable[[], bytes]:
    rows = (
        "".join(f"<td>{cell * 37 % 1000 / 10}</td>" for cell in range(first, min(first + COLUMNS, cells)))
        for first in range(0, cells, COLUMNS)
    )
    html, fonts = "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>", FontConfiguration()
    style = weasyprint.CSS(string=PLAIN_STYLE)
    return lambda: weasyprint.HTML(string=html).write_pdf(stylesheets=[style], font_config=fonts)


def cpu_seconds(render: Callable[[], bytes]) -> float:
    gc.collect()
    start = time.process_time()
    render()
    return time.process_time() - start


def main(rounds: int) -> None:
    sheet = example_sheet()
    html = sheet_html(sheet)
    cells = html.count("</td>") + html.count("</th>")
    renderers = {"task sheet": lambda: sheet_pdf(sheet), "bare WeasyPrint": plain_table(cells)}
    pages = {name: len(PdfReader(io.BytesIO(render())).pages) for name, render in renderers.items()}
    timings = [{name: cpu_seconds(render) for name, render in renderers.items()} for _ in range(rounds)]
    print(f"WeasyPrint {weasyprint.__version__}, {cells} table cells, the median of {rounds} rounds")
    for name in renderers:
        seconds = statistics.median(each[name] for each in timings)
        print(f"{name:16} {pages[name]} pages in {seconds:.2f} CPU-s: {pages[name] / seconds:.1f} pages a CPU-second")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 7)
