"""Bringing the output folder in line with one calculation: only what is out of date is written."""

from contextlib import ExitStack

from tyaga.engine.descents import BrakeSpeeds
from tyaga.engine.values import digest
from tyaga.models.calculations import read_brake_speeds, read_cards, read_results, read_traces
from tyaga.models.comparison import Comparison
from tyaga.models.records import Calculation, Entry
from tyaga.pipelines.appendix import publish_appendix
from tyaga.pipelines.issuing import issue
from tyaga.pipelines.sheet_sets import SHEET_SETS, TASK_SHEETS, grouped, publish_set, route_of
from tyaga.pipelines.site import publish_site
from tyaga.pipelines.workspace import Workspace
from tyaga.reports import case_rows, routes
from tyaga.reports.csv_files import csv_headings, csv_lines, csv_writer
from tyaga.reports.look import looking
from tyaga.reports.norming.card_rows import CARD_TABLES
from tyaga.reports.tables import TABLES, TRACE_COLUMNS, refused_total, trace_rows
from tyaga.reports.version import reports_version

_TRACES, _BRAKES, _ROUTES = "tables/traces.csv", "tables/brake_speeds.csv", "tables/routes.csv"
_CASES_PER_READ = 100
_LINES_PER_READ = 500
_BUFFER_BYTES = 2**20


def _lines(
    workspace: Workspace, calculation: Calculation, cases: dict[str, Entry], profiles: dict[str, Entry]
) -> dict[str, bytes]:
    """By key. The workers that computed a case have left its lines in the cache; others come from the database."""
    cache, database = workspace.cache("rows"), workspace.database
    lines = cache.get([*cases, *profiles])
    lacking = [(key, entry) for key, entry in (cases | profiles).items() if key not in lines]
    entries = [entry for __, entry in lacking]
    speeds = {entry: own for entry, __, own in read_brake_speeds(database, entries)}
    made = {
        key: case_rows.case_lines(result, speeds.get(entry, BrakeSpeeds()))
        if key in cases
        else case_rows.profile_lines(result)
        for (key, entry), result in zip(lacking, read_results(database, calculation.library, entries), strict=True)
    }
    cache.put(made)
    return lines | made


def _write_tables(workspace: Workspace, calculation: Calculation, key: str) -> None:
    entries, version, used = calculation.plan.entries, case_rows.rows_version(calculation.plan), set[str]()
    with ExitStack() as stack:
        files = {}
        for name, columns in {"profile": TABLES["profile"].columns, **case_rows.CASE_COLUMNS}.items():
            path = stack.enter_context(workspace.outbox.writing(f"tables/{name}.csv", key))
            files[name] = stack.enter_context(path.open("wb", _BUFFER_BYTES))
            files[name].write(csv_headings(columns))
        for start in range(0, len(entries), _LINES_PER_READ):
            batch = entries[start : start + _LINES_PER_READ]
            cases = {case_rows.case_key(version, entry): entry for entry in batch}
            profiles = {own: entry for entry in batch if (own := case_rows.profile_key(version, entry)) not in used}
            lines = _lines(workspace, calculation, cases, profiles)
            files["profile"].writelines(lines[own] for own in profiles)
            for own in cases:
                for name, part in zip(case_rows.CASE_COLUMNS, case_rows.by_table(lines[own]), strict=True):
                    files[name].write(part)
            used.update(lines)
            workspace.progress("tables", start + len(batch), len(entries))
        files["totals"].write(csv_lines(TABLES["totals"].columns, map(refused_total, calculation.library.refusals)))
    workspace.cache("rows").keep_only(used)


def _write_routes(workspace: Workspace, calculation: Calculation, key: str) -> None:
    library = calculation.library
    with workspace.outbox.writing(_ROUTES, key) as path, csv_writer(path, routes.COLUMNS) as write:
        for entries in grouped(calculation, route_of).values():
            write(routes.route_rows(list(read_results(workspace.database, library, entries))))


def _write_cards(workspace: Workspace, entries: list[Entry], key: str) -> None:
    cards = read_cards(workspace.database, entries)
    for name, (columns, rows) in CARD_TABLES.items() if entries else ():
        headings = ["task", "direction", *columns.split(), "derived"]
        with workspace.outbox.writing(f"tables/{name}.csv", key) as path, csv_writer(path, headings) as write:
            for entry in entries:
                card = cards[entry.result_key]
                write({**row, **dict(entry), "derived": " ".join(card.derived)} for row in rows(card))


def _write_traces(workspace: Workspace, calculation: Calculation, key: str) -> None:
    entries = calculation.plan.entries
    with workspace.outbox.writing(_TRACES, key) as path, csv_writer(path, TRACE_COLUMNS) as write:
        for start in range(0, len(entries), _CASES_PER_READ):
            batch = entries[start : start + _CASES_PER_READ]
            traces = read_traces(workspace.database, batch)
            for result in read_results(workspace.database, calculation.library, batch):
                if packed := traces.get(result.entry.result_key):
                    write(trace_rows(result, packed))
            workspace.progress("traces", start + len(batch), len(entries))


def publish_tables(workspace: Workspace, calculation: Calculation) -> int:
    """Returns how many files were written. Traces that are not asked for stay only while they are current."""
    key = digest(calculation.plan_key, reports_version())
    carded = [entry for entry in calculation.plan.entries if entry.has_card(calculation.library)]
    names = [*(f"tables/{name}.csv" for name in (*TABLES, *(CARD_TABLES if carded else ()))), _BRAKES, _ROUTES]
    lacking, _ = workspace.outbox.reconcile("tables", dict.fromkeys([*names, _TRACES], key))
    written = (names if set(lacking) - {_TRACES} else []) + (
        [_TRACES] if _TRACES in lacking and workspace.options.traces else []
    )
    workspace.outbox.announce(written)
    if names[0] in written:
        _write_tables(workspace, calculation, key)
        _write_routes(workspace, calculation, key)
        _write_cards(workspace, carded, key)
    if _TRACES in written:
        _write_traces(workspace, calculation, key)
    return len(written)


def publish_sheets(workspace: Workspace, calculation: Calculation) -> int:
    """Render every sheet of a calculation under its own number. Returns how many are sheets of tasks."""
    published = {kind: publish_set(workspace, calculation, kind, renumber=True) for kind in SHEET_SETS}
    publish_appendix(workspace, calculation)
    publish_site(workspace, calculation)
    return published[TASK_SHEETS].rendered


def publish_changes(workspace: Workspace, comparison: Comparison, *, proposed: bool = False) -> list[str]:
    """Write the account of a change, and return the names of its files."""
    from tyaga.reports.changes import change_sheet_pdf, write_changes_csv

    stem = "proposed" if proposed or comparison.old is None else f"{comparison.old.number}-{comparison.new.number}"
    table, sheet = f"changes/{stem}.csv", f"changes/{stem}.pdf"
    outbox = workspace.outbox
    (outbox.folder / sheet).unlink(missing_ok=True)
    with outbox.writing(table, stem) as path:
        write_changes_csv(path, comparison)
    if not workspace.options.sheets:
        return [table]
    with looking(workspace.look(None if proposed else comparison.new.number)):
        pdf = change_sheet_pdf(comparison, proposed=proposed)
    if proposed:
        # A dry run stores nothing, not even in the register.
        with outbox.writing(sheet, stem) as path:
            path.write_bytes(pdf)
    else:
        issue(workspace, sheet, stem, pdf)
    return [table, sheet]
