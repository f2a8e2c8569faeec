"""The lines that one case gives the result tables, as they stand in the files."""

import struct
from collections.abc import Sequence
from itertools import accumulate, chain, pairwise

from tyaga.engine.results.brake_speeds import BrakeSpeeds
from tyaga.engine.values import digest
from tyaga.models.schema.records import Entry, Plan, Result
from tyaga.reports.brakes import table as brake_table
from tyaga.reports.files.csv_files import csv_lines, csv_rows
from tyaga.reports.tables.columns import TABLES, Row
from tyaga.reports.version import reports_version

_OF_A_CASE = {name: table for name, table in TABLES.items() if name != "profile"}
CASE_COLUMNS = {**{name: table.columns for name, table in _OF_A_CASE.items()}, "brake_speeds": brake_table.COLUMNS}
_SIZES = struct.Struct(f"<{len(CASE_COLUMNS)}Q")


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


def _by_case(columns: Sequence[str], rows: list[list[Row]]) -> list[bytes]:
    lines = csv_rows(columns, list(chain.from_iterable(rows)))
    return [b"".join(lines[first:after]) for first, after in pairwise(accumulate(map(len, rows), initial=0))]


def case_lines(cases: Sequence[tuple[Result, BrakeSpeeds]]) -> list[bytes]:
    """For each case, its lines in each of CASE_COLUMNS, after their sizes."""
    tables = [
        _by_case(table.columns, [list(table.rows(result)) for result, _ in cases]) for table in _OF_A_CASE.values()
    ]
    tables.append([b"" if result.main else brake_table.descent_lines(result.case, own) for result, own in cases])
    return [b"".join([_SIZES.pack(*map(len, parts)), *parts]) for parts in zip(*tables, strict=True)]


def by_table(lines: bytes) -> list[bytes]:
    """What `case_lines` has joined."""
    return [lines[first:after] for first, after in pairwise(accumulate(_SIZES.unpack_from(lines), initial=_SIZES.size))]
