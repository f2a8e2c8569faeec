"""The audit of a library's trips: their verdicts, sums and findings, and the files that hold them."""

import datetime
import hashlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tyaga.engine.consumption import statistics
from tyaga.engine.values import digest
from tyaga.models.atomic import replacing
from tyaga.models.schema.consumption import Audit, NamedFinding
from tyaga.pipelines.consumption.judging import Judgement, group_codes
from tyaga.pipelines.publishing.issuing import issue
from tyaga.pipelines.reading.faults import Findings
from tyaga.pipelines.reading.library import Reading
from tyaga.pipelines.reading.settings.file import Settings
from tyaga.pipelines.reading.trains.trips import Columns, read_trips
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.consumption import audit_tables
from tyaga.reports.printing.look import looking

_SHEET = "audit/audit.pdf"
_TEXTS = (
    "section",
    "direction",
    "locomotive",
    "unit",
    "crew",
    "depot",
    "medium",
    "edition",
    "season",
    "derived",
    "cause",
    "file",
)


def _category(column: NDArray[Any], label: Callable[[Any], str] = lambda text: text) -> pd.Categorical:
    """With no value for an empty label. A message stays one, so that it can still be translated."""
    codes, distinct = pd.factorize(column)
    recoded, labels = pd.factorize(np.array([*(label(each) or None for each in distinct), None], object))
    return pd.Categorical.from_codes(recoded[codes], pd.Index(labels, dtype=object))


def _day(ordinal: float) -> str:
    return datetime.date.fromordinal(int(ordinal)).isoformat()


def _frame(trips: Columns) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "trip": pd.Series(trips["trip"], dtype=object),
            **{name: trips[name] for name in ("norm", "actual", "mass_t", "row")},
            "deviation_pct": 100 * (trips["actual"] / trips["norm"] - 1),
            "excess": trips["actual"] - trips["norm"],
            **{name: _category(trips[name]) for name in _TEXTS},
            "date": _category(trips["date"], _day),
            "month": _category(trips["date"], lambda ordinal: _day(ordinal)[:7]),
            "reason": _category(trips["fault"]),
        },
        copy=False,
    )


def _assess(frame: pd.DataFrame, settings: Settings) -> Iterator[NamedFinding]:
    """Adds each trip's score and flag. A number names a locomotive within its series, and a crew within its depot."""
    rows = np.flatnonzero(frame["norm"].notna())

    def grouped(name: str, *within: str) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        own = [frame[each].cat.codes.to_numpy()[rows] for each in (name, *within)]
        codes, examples = group_codes(*own)
        return np.where(own[0] < 0, -1, codes), rows[examples]

    groups = {
        "norm": grouped("section", "direction", "locomotive", "edition"),
        "unit": grouped("unit", "locomotive"),
        "crew": grouped("crew", "depot"),
    }
    norms, units, crews = (codes for codes, _ in groups.values())
    deviations = np.log((frame["actual"] / frame["norm"]).to_numpy()[rows])
    screened, scores, own_flags = statistics.screen(deviations, norms, settings.audit_score)
    flags, all_scores = np.full(len(frame), len(statistics.FLAGS)), np.full(len(frame), np.nan)
    flags[rows], all_scores[rows] = own_flags, scores
    frame["score"], frame["flag"] = all_scores, _category(flags, [*statistics.FLAGS, "unjudged"].__getitem__)
    for found in statistics.findings(
        deviations, screened, norms, units, crews, settings.audit_score, settings.audit_tolerance
    ):
        trip = frame.iloc[groups[found.kind][1][found.code]].dropna()
        if found.kind == "norm":
            yield NamedFinding(
                found, trip["section"], trip["locomotive"], trip["direction"], "derived" in trip, trip["edition"]
            )
        elif found.kind == "unit":
            yield NamedFinding(found, trip["unit"], trip["locomotive"])
        else:
            yield NamedFinding(found, ", ".join(trip[name] for name in ("crew", "depot") if name in trip))


def _sums(frame: pd.DataFrame) -> pd.DataFrame:
    """Of judged trips, fuel apart from electricity. A slipped decimal point is counted, and left out of the amounts."""
    judged = frame["norm"].notna()
    slipped = frame["flag"] == "decimal_point"
    figures = pd.DataFrame(
        {
            "trips": judged,
            "flagged": judged & frame["flag"].notna(),
            "left_out": slipped,
            **{name: frame[name].where(judged & ~slipped) for name in ("norm", "actual")},
        }
    )
    parts = []
    for by, names in {
        "all": [],
        "section": ["section"],
        "series": ["locomotive"],
        "unit": ["locomotive", "unit"],
        "crew": ["crew", "depot"],
        "depot": ["depot"],
        "month": ["month"],
    }.items():
        own = figures.groupby([frame[name] for name in ("medium", *names)], observed=True, dropna=False).sum()
        keys = own.index.to_frame().astype(object).fillna("")
        labels = [" ".join(filter(None, key[1:])) for key in keys.itertuples(index=False)]
        named = (keys["locomotive" if by == "series" else by] != "").to_numpy() if names else True
        parts.append(
            own.assign(by=by, name=labels, medium=keys["medium"])[named & (own["trips"] > 0)]
            .reset_index(drop=True)
            .sort_values(["medium", "name"])
        )
    sums = pd.concat(parts, ignore_index=True)
    return sums.assign(excess=sums["actual"] - sums["norm"], deviation_pct=100 * (sums["actual"] / sums["norm"] - 1))


def audit_trips(workspace: Workspace, reading: Reading) -> Audit | None:
    """None if the library has no table of trips."""
    options, findings = workspace.options, Findings()
    workspace.progress("trips", 0, 1)
    trips = read_trips(options.library, findings)
    workspace.progress("trips", 1, 1)
    workspace.report.warnings += map(str, findings.warnings)
    if trips is None:
        return None
    days = ((options.first_day or datetime.date.min).toordinal(), (options.last_day or datetime.date.max).toordinal())
    judgement = Judgement(workspace, reading, trips, days)
    judgement.give_norms()
    frame = _frame(trips)
    found = list(_assess(frame, reading.settings))
    figures = hashlib.sha256(
        b"".join(trips[name].tobytes() for name in ("date", "mass_t", "actual", "norm"))
    ).hexdigest()
    return Audit(
        first_day=options.first_day,
        last_day=options.last_day,
        trips=frame,
        sums=_sums(frame),
        findings=found,
        repeated=judgement.repeated,
        outside=judgement.outside,
        editions=[judgement.libraries[name].edition for name in frame["edition"].cat.categories],
        fingerprint=digest(figures, sorted(each.key for each in judgement.tables)),
        score_limit=reading.settings.audit_score,
        tolerance=reading.settings.audit_tolerance,
    )


def publish_audit(workspace: Workspace, audit: Audit) -> None:
    """All of an earlier audit goes first, so that no mix of two is left."""
    from tyaga.reports.consumption.audit_report import report_html
    from tyaga.reports.printing.pdf import html_to_pdf

    output, table = workspace.output, workspace.options.out / "tables" / "audit.csv"
    writers = {
        "audit/sums.csv": audit_tables.write_sums,
        "audit/findings.csv": audit_tables.write_findings,
        "audit/audit.xlsx": audit_tables.write_workbook,
    }
    names, look = [*writers, *([_SHEET] if workspace.options.sheets else [])], workspace.look()
    table.unlink(missing_ok=True)
    output.reconcile("audit", {})
    output.announce(names)
    trips = audit_tables.guarded_trips(audit)
    # The table is not listed with those of a calculation, whose next run would remove it. DuckDB writes it meanwhile.
    with replacing(table) as scratch, ThreadPoolExecutor(1) as pool:
        writing = pool.submit(audit_tables.write_trips, scratch, trips)
        for done, name in enumerate(names, 1):
            with looking(look):
                if name == _SHEET:
                    issue(workspace, name, audit.fingerprint, html_to_pdf(report_html(audit)))
                else:
                    with output.writing(name, audit.fingerprint) as path:
                        writers[name](path, audit)
            workspace.progress("audit", done, len(names))
        writing.result()
