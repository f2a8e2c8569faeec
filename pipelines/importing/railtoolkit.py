"""Running paths in railtoolkit's schema, versions 2022.05 and 2024.07."""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

import yaml

from tyaga.engine.language.messages import _, any_of, joined
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import UnreadableError
from tyaga.pipelines.reading.layout.columns import clean_text

VERSIONS = ("2022.05", "2024.07")
_FIELDS = ("position", "speed", "resistance")


@dataclass(frozen=True)
class Stretch:
    from_m: float
    to_m: float
    value: float


@dataclass(frozen=True)
class RunningPath:
    """Positions are metres from its first point."""

    code: str
    name: str
    start_m: float
    """The file's own position of its first point."""
    resistances_permille: list[Stretch]
    """One for each row of the file."""
    speeds_kmh: list[Stretch]
    points_of_interest: int


def _load(text: str) -> Any:
    """Every scalar stays text: PyYAML follows YAML 1.1, which would read the code 010 as 8."""
    try:
        if text.lstrip().startswith("{"):
            return json.loads(text, parse_float=str, parse_int=str)
        return yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, ValueError) as error:
        cause = " ".join(f"{error}".split())[:300]
        raise UnreadableError(_("cannot be read as YAML or JSON: {cause}", cause=cause)) from None
    except RecursionError:
        raise UnreadableError(_("is nested too deep to be a running path")) from None


def _at(path: str, number: int) -> str:
    return _("{path}, characteristic section {number}", path=path, number=number)


def _number(value: Any, path: str, number: int, name: str) -> float:
    with suppress(ValueError):
        if isinstance(value, str) and math.isfinite(figure := float(value)):
            return figure
    where = joined(", ", _at(path, number), name)
    raise UnreadableError(
        _('{where}: "{text}" is not a number', where=where, text=value[:40])
        if isinstance(value, str)
        else _("{where}: needs a number", where=where)
    )


def _points(rows: list[Any], where: str) -> Iterator[tuple[float, float, float]]:
    """In 2024.07 a row may leave out the speed or the resistance, which then stays as it was."""
    known: dict[str, Any] = {}
    for number, row in enumerate(rows, 1):
        if isinstance(row, list) and len(row) == len(_FIELDS):
            row = dict(zip(_FIELDS, row, strict=True))
        if not isinstance(row, dict) or "position" not in row or not row.keys() <= set(_FIELDS):
            raise UnreadableError(
                _(
                    "{where}: should hold a position, a speed and a resistance, and nothing else",
                    where=_at(where, number),
                )
            )
        known |= row
        position_m, speed_kmh, resistance = (_number(known.get(name), where, number, name) for name in _FIELDS)
        yield position_m, speed_kmh, resistance


def _path(entry: Any, number: int) -> RunningPath:
    code = clean_text(entry["id"]) if isinstance(entry, dict) and isinstance(entry.get("id"), str) else ""
    if not code:
        raise UnreadableError(_("path {number} has no id", number=number))
    where, rows = _('path "{code}"', code=code), entry.get("characteristic_sections")
    if not isinstance(rows, list) or not 2 <= len(rows) <= size_limits.SECTION_ELEMENTS + 1:
        raise UnreadableError(
            _(
                "{where} needs from 2 to {most} characteristic_sections",
                where=where,
                most=size_limits.SECTION_ELEMENTS + 1,
            )
        )
    points = list(_points(rows, where))
    start_m = points[0][0]
    resistances, speeds = [], []
    for index, ((from_m, speed_kmh, resistance), (to_m, __, __)) in enumerate(pairwise(points), 2):
        if to_m <= from_m:
            raise UnreadableError(
                _("{where}: {to_m:.10g} m is not past the one before", where=_at(where, index), to_m=to_m)
            )
        span_m = round(from_m - start_m, 6), round(to_m - start_m, 6)
        resistances.append(Stretch(*span_m, resistance))
        speeds.append(Stretch(*span_m, speed_kmh))
    runs = [list(run) for _, run in groupby(speeds, key=lambda each: each.value)]
    name, interests = entry.get("name") or entry.get("description"), entry.get("points_of_interest")
    return RunningPath(
        code,
        clean_text(name)[:200] if isinstance(name, str) else "",
        start_m,
        resistances,
        [Stretch(run[0].from_m, run[-1].to_m, run[0].value) for run in runs],
        len(interests) if isinstance(interests, list) else 0,
    )


def read_paths(text: str) -> list[RunningPath]:
    document = _load(text)
    schema = document.get("schema") if isinstance(document, dict) else None
    if not (isinstance(schema, str) and schema.endswith("running-path.json")):
        raise UnreadableError(_("is not a railtoolkit running path: its schema should end in running-path.json"))
    if document.get("schema_version") not in VERSIONS:
        raise UnreadableError(_("should have the schema_version {versions}", versions=any_of(VERSIONS)))
    if not isinstance(entries := document.get("paths"), list) or not entries:
        raise UnreadableError(_("has no paths"))
    # Through YAML's aliases a small file can repeat one long list many times.
    lists = (entry.get("characteristic_sections") for entry in entries if isinstance(entry, dict))
    if sum(len(rows) for rows in lists if isinstance(rows, list)) > size_limits.ROWS:
        raise UnreadableError(
            _("has more than {most} characteristic sections, which is the limit", most=size_limits.ROWS)
        )
    return [_path(entry, number) for number, entry in enumerate(entries, 1)]
