"""An audit as CSV files and as a workbook."""

import io
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
import xlsxwriter

from tyaga.engine.language import _, pgettext
from tyaga.engine.language.messages import spoken
from tyaga.models.schema.consumption import Audit
from tyaga.reports.files.csv_files import FORMULA_SIGNS, cell, csv_writer
from tyaga.reports.printing.words import WORDS, in_document_language

_TRIPS = (
    "trip", "norm", "actual", "deviation_pct", "flag", "excess", "medium", "score", "date", "section", "direction",
    "locomotive", "mass_t", "unit", "crew", "depot", "season", "edition", "derived", "reason", "file", "row",
)  # fmt: skip
_SUMS = ("name", "medium", "trips", "flagged", "left_out", "norm", "actual", "excess", "deviation_pct")
_FINDINGS = (
    "finding", "name", "locomotive", "direction", "edition", "trips", "deviation_pct", "low_pct", "high_pct", "rival",
)  # fmt: skip
_WORDED = {
    "flag": "flag",
    "medium": "medium",
    "direction": "direction",
    "season": "season",
    "finding": "finding",
    "rival": "finding",
}
WORKBOOK_TRIPS = 5000
"""A sheet of the workbook lists no more; tables/audit.csv has them all."""


def records(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    """With None for an empty cell."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def guarded_trips(audit: Audit) -> pd.DataFrame:
    """The columns of tables/audit.csv, with no text that a spreadsheet would run."""
    frame = audit.trips[list(_TRIPS)]
    numbers = [f"'{each}" if each.startswith(FORMULA_SIGNS) else each or None for each in frame["trip"].tolist()]
    guarded: dict[str, Any] = {"trip": pd.Series(numbers, dtype=object)}
    for name in frame.select_dtypes("category"):
        # DuckDB takes no column without labels, hence the spare one.
        recoded, labels = pd.factorize(np.array([*map(cell, frame[name].cat.categories), ""], object))
        codes = frame[name].cat.codes.to_numpy()
        guarded[str(name)] = pd.Categorical.from_codes(
            np.where(codes < 0, -1, recoded[codes]), pd.Index(labels, dtype=object)
        )
    return frame.assign(**guarded)


def write_trips(path: Path, trips: pd.DataFrame) -> None:
    """DuckDB writes a million rows in a fraction of pandas's time."""
    try:
        with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
            connection.from_df(trips).write_csv(str(path), header=True, use_tmp_file=False, compression="none")
    except duckdb.IOException as error:
        raise OSError(str(error)) from error


def write_sums(path: Path, audit: Audit) -> None:
    with csv_writer(path, ["by", *_SUMS]) as write:
        write(records(audit.sums))


def _findings(audit: Audit) -> Iterator[dict[str, Any]]:
    for named in audit.findings:
        found = named.finding
        shares = {"deviation_pct": 100 * found.share, "low_pct": 100 * found.low, "high_pct": 100 * found.high}
        yield {**vars(named), **vars(found), **shares, "finding": found.kind}


def write_findings(path: Path, audit: Audit) -> None:
    with csv_writer(path, list(_FINDINGS)) as write:
        write(_findings(audit))


def _headings(columns: Iterable[str]) -> dict[str, str]:
    every = {
        "trip": _("Trip"),
        "norm": _("Norm"),
        "actual": _("Actual"),
        "deviation_pct": _("Deviation, %"),
        "flag": _("Flag"),
        "excess": _("Excess (+), saving (−)"),
        "medium": pgettext("of measure", "Unit"),
        "score": _("Deviation in spreads"),
        "date": _("Date"),
        "section": _("Section"),
        "direction": _("Direction"),
        "locomotive": _("Series"),
        "mass_t": _("Mass of the consist, t"),
        "unit": _("Locomotive number"),
        "crew": _("Crew"),
        "depot": _("Depot"),
        "season": _("Season"),
        "edition": _("Edition"),
        "derived": _("Derived curves"),
        "reason": _("Why it is not judged"),
        "file": _("File"),
        "row": _("Row"),
        "name": _("Name"),
        "trips": pgettext("count", "Trips"),
        "flagged": _("Of them flagged"),
        "left_out": _("Left out of the sums"),
        "finding": _("Cause"),
        "low_pct": _("From, %"),
        "high_pct": _("To, %"),
        "rival": _("Cannot be told from"),
    }
    return {column: every[column] for column in columns}


def _sheet(book: Any, title: str, headings: dict[str, str], rows: Iterable[dict[Any, Any]], remark: str = "") -> None:
    sheet, decimal = book.add_worksheet(title), book.add_format({"num_format": "#,##0.0"})
    sheet.write_row(
        0, 0, list(headings.values()), book.add_format({"bold": True, "text_wrap": True, "bottom": 1, "valign": "top"})
    )
    sheet.set_row(0, 48)
    sheet.set_column(0, len(headings) - 1, 16)
    sheet.freeze_panes(1, 1)
    number = 0
    for number, row in enumerate(rows, 1):
        for index, name in enumerate(headings):
            if isinstance(value := row[name], str):
                sheet.write_string(
                    number, index, WORDS[_WORDED[name]].get(value, value) if name in _WORDED else spoken(value)
                )
            elif value is not None:
                sheet.write_number(number, index, value, decimal if isinstance(value, float) else None)
    sheet.autofilter(0, 0, number, len(headings) - 1)
    if remark:
        sheet.write_string(number + 2, 0, remark)


@in_document_language()
def write_workbook(path: Path, audit: Audit) -> None:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        _sheet(
            book,
            _("Findings"),
            _headings(_FINDINGS) | {"deviation_pct": _("Deviation, or correction to the norm, %")},
            _findings(audit),
        )
        for by, sums in audit.sums.groupby("by", sort=False):
            _sheet(book, WORDS["summed_by"][str(by)], _headings(_SUMS), records(sums))
        lists = {_("Flagged"): audit.flagged, _("Not judged"): audit.unjudged}
        for title, trips in (
            lists | ({_("All trips"): audit.trips} if len(audit.trips) <= WORKBOOK_TRIPS else {})
        ).items():
            more = (
                _("{shown} of {all} are shown; tables/audit.csv has them all", shown=WORKBOOK_TRIPS, all=len(trips))
                if len(trips) > WORKBOOK_TRIPS
                else ""
            )
            _sheet(book, title, _headings(_TRIPS), records(trips.head(WORKBOOK_TRIPS)), more)
    path.write_bytes(content.getvalue())
