"""Norm tables in the database, each made once, and in the output folder."""

from collections.abc import Iterable
from functools import lru_cache

from tyaga.engine.cases.task import Case
from tyaga.engine.consumption.tabulation import norm_table
from tyaga.engine.edition import Edition
from tyaga.engine.values import Value, digest
from tyaga.engine.values.version import engine_version
from tyaga.models.schema import tables
from tyaga.models.schema.consumption import Tabled
from tyaga.models.store.issued import Document
from tyaga.pipelines.publishing.issuing import reconcile_documents, render_and_issue
from tyaga.pipelines.runtime.batches import compute_batch
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.consumption.norm_rows import NORM_TABLES
from tyaga.reports.files.csv_files import csv_writer
from tyaga.reports.files.output_folder import file_stems
from tyaga.reports.version import reports_version

_BATCH = 20
_version = lru_cache(64)(Value.fingerprint)
_norms_version = lru_cache(1)(Edition.norms_fingerprint)


def _keys(cases: list[Case]) -> list[str]:
    return [
        digest(
            engine_version(),
            _norms_version(case.edition),
            [
                _version(each)
                for each in (case.section, case.consist, case.task, case.locomotive, *case.others.values())
            ],
            case.direction,
        )
        for case in cases
    ]


def stored_tables(workspace: Workspace, wanted: Iterable[Case]) -> list[Tabled]:
    """In the order of the cases. Those that the database lacks are computed first."""
    cases = list(wanted)
    keys = _keys(cases)
    with workspace.database.transaction() as connection:
        known = tables.norm_tables.load(connection, keys)
    lacking = [pair for pair in dict(zip(keys, cases, strict=True)).items() if pair[0] not in known]
    batches = [dict(lacking[start : start + _BATCH]) for start in range(0, len(lacking), _BATCH)]
    jobs = ((norm_table, [(case,) for case in batch.values()]) for batch in batches)
    done = 0
    workspace.progress("norm tables", done, len(lacking))
    for batch, outcomes in zip(batches, workspace.in_order(compute_batch, jobs, len(batches) // 2), strict=True):
        new = dict(zip(batch, outcomes, strict=True))
        with workspace.database.transaction() as connection:
            tables.norm_tables.save(connection, new)
        known, done = known | new, done + len(batch)
        workspace.progress("norm tables", done, len(lacking))
    return [Tabled(key, case, known[key]) for key, case in zip(keys, cases, strict=True)]


def publish_norms(workspace: Workspace, norms: list[Tabled]) -> None:
    """Three tables, and a sheet for each section. Those that are current are left alone."""
    by_section: dict[str, list[Tabled]] = {}
    for each in norms:
        by_section.setdefault(each.case.section.section, []).append(each)
    files = {f"norms/{name}.csv": norms for name in NORM_TABLES}
    files |= {f"norms/{stem}.pdf": by_section[name] for name, stem in file_stems(by_section).items()}
    look = workspace.look()
    of_look = look.fingerprint()
    shared = digest(reports_version(), norms[0].case.edition.fingerprint() if norms else None)
    keys = {
        name: digest(shared, name.endswith(".pdf") and of_look, [each.key for each in own])
        for name, own in files.items()
    }
    lacking = reconcile_documents(workspace, "norms", keys)[0]
    for table, (columns, rows) in NORM_TABLES.items():
        if (name := f"norms/{table}.csv") in lacking:
            workspace.output.announce([name])
            with workspace.output.writing(name, keys[name]) as path, csv_writer(path, columns.split()) as write:
                write(row for each in norms for row in rows(each))
    if workspace.options.sheets and (
        sheets := [Document(name, keys[name]) for name in lacking if name.endswith(".pdf")]
    ):
        from tyaga.reports.consumption.norm_sheet import norm_sheet_pdf

        render_and_issue(workspace, "norm sheets", sheets, norm_sheet_pdf, look, (files[each.name] for each in sheets))
