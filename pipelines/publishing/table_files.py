"""Keeping the CSV tables in line with one calculation."""

from contextlib import ExitStack

from tyaga.engine.results.brake_speeds import BrakeSpeeds
from tyaga.engine.values import digest
from tyaga.models.schema.records import Calculation, Entry
from tyaga.models.store.calculations import read_brake_speeds, read_cards, read_results, read_traces
from tyaga.pipelines.publishing.sheet_sets import grouped, route_of
from tyaga.pipelines.runtime.workspace import Workspace
from tyaga.reports.consumption.card_rows import CARD_TABLES
from tyaga.reports.files.csv_files import csv_headings, csv_lines, csv_writer
from tyaga.reports.tables import case_rows, routes
from tyaga.reports.tables.columns import TABLES, TRACE_COLUMNS, refused_total, trace_rows
from tyaga.reports.version import reports_version

_TRACES, _ROUTES = "tables/traces.csv", "tables/routes.csv"
_COLUMNS = {"profile": TABLES["profile"].columns, **case_rows.CASE_COLUMNS}
_CASES_PER_READ = 100
_LINES_PER_READ = 500
_BUFFER_BYTES = 2**20


def _lines(
    workspace: Workspace, calculation: Calculation, cases: dict[str, Entry], profiles: dict[str, Entry]
) -> dict[str, bytes]:
    """By key. The workers that computed a case have left its lines in the cache; others come from the database."""
    cache, database = workspace.cache("rows"), workspace.database
    lines = cache.get([*cases, *profiles])
    lacking = {key: entry for key, entry in (cases | profiles).items() if key not in lines}
    entries = list(lacking.values())
    speeds = read_brake_speeds(database, entries)
    results = dict(zip(lacking, read_results(database, calculation.library, entries), strict=True))
    own = {
        key: (each, speeds.get(each.entry.result_key, BrakeSpeeds())) for key, each in results.items() if key in cases
    }
    made = dict(zip(own, case_rows.case_lines(list(own.values())), strict=True))
    made |= {key: case_rows.profile_lines(each) for key, each in results.items() if key in profiles}
    cache.put(made)
    return lines | made


def _write_tables(workspace: Workspace, calculation: Calculation, key: str) -> None:
    entries, version, used = calculation.plan.entries, case_rows.rows_version(calculation.plan), set[str]()
    with ExitStack() as stack:
        files = {}
        for name, columns in _COLUMNS.items():
            path = stack.enter_context(workspace.output.writing(f"tables/{name}.csv", key))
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
    with workspace.output.writing(_ROUTES, key) as path, csv_writer(path, routes.COLUMNS) as write:
        for entries in grouped(calculation, route_of).values():
            write(routes.route_rows(list(read_results(workspace.database, library, entries))))


def _write_cards(workspace: Workspace, entries: list[Entry], key: str) -> None:
    cards = read_cards(workspace.database, entries)
    for name, (columns, rows) in CARD_TABLES.items() if entries else ():
        headings = ["task", "direction", *columns.split(), "derived"]
        with workspace.output.writing(f"tables/{name}.csv", key) as path, csv_writer(path, headings) as write:
            for entry in entries:
                card = cards[entry.result_key]
                write({**row, **dict(entry), "derived": " ".join(card.derived)} for row in rows(card))


def _write_traces(workspace: Workspace, calculation: Calculation, key: str) -> None:
    entries = calculation.plan.entries
    with workspace.output.writing(_TRACES, key) as path, csv_writer(path, TRACE_COLUMNS) as write:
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
    names = [*(f"tables/{name}.csv" for name in (*_COLUMNS, *(CARD_TABLES if carded else ()))), _ROUTES]
    lacking, _ = workspace.output.reconcile("tables", dict.fromkeys([*names, _TRACES], key))
    written = (names if set(lacking) - {_TRACES} else []) + (
        [_TRACES] if _TRACES in lacking and workspace.options.traces else []
    )
    workspace.output.announce(written)
    if names[0] in written:
        _write_tables(workspace, calculation, key)
        _write_routes(workspace, calculation, key)
        _write_cards(workspace, carded, key)
    if _TRACES in written:
        _write_traces(workspace, calculation, key)
    return len(written)
