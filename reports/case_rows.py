"""The lines that one case gives the result tables, as they stand in the files."""

import json
from itertools import accumulate, pairwise

from tyaga.engine.descents import BrakeSpeeds
from tyaga.engine.values import digest
from tyaga.models.records import Entry, Plan, Result
from tyaga.reports.brakes import table as brake_table
from tyaga.reports.csv_files import csv_lines
from tyaga.reports.tables import TABLES
from tyaga.reports.version import reports_version

_OF_A_CASE = {name: table for name, table in TABLES.items() if name != "profile"}
CASE_COLUMNS = {**{name: table.columns for name, table in _OF_A_CASE.items()}, "brake_speeds": brake_table.COLUMNS}


def rows_version(plan: Plan) -> str:
    """Of all that the lines depend on beside their case."""
    return digest(reports_version(), plan.edition_version, plan.engine_version)


def case_key(version: str, entry: Entry) -> str:
    return f"{version} {entry.result_key} {entry.task}"


def profile_key(version: str, entry: Entry) -> str:
    return f"{version} {entry.profile_key}"


def profile_lines(result: Result) -> bytes:
    """Tasks on one section share its profile."""
    return csv_lines(TABLES["profile"].columns, TABLES["profile"].rows(result))


def case_lines(result: Result, speeds: BrakeSpeeds) -> bytes:
    """Those of each of CASE_COLUMNS, after a line with their sizes."""
    parts = [csv_lines(table.columns, table.rows(result)) for table in _OF_A_CASE.values()]
    parts.append(csv_lines(brake_table.COLUMNS, () if result.main else brake_table.descent_rows(result.case, speeds)))
    return b"".join([json.dumps(list(map(len, parts))).encode(), b"\n", *parts])


def by_table(lines: bytes) -> list[bytes]:
    """What `case_lines` has joined."""
    start = lines.index(b"\n") + 1
    return [lines[first:after] for first, after in pairwise(accumulate(json.loads(lines[:start]), initial=start))]
