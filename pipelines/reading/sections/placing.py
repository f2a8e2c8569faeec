"""The rows of a table with their places on a section turned into metres."""

from collections.abc import Sequence
from typing import Any

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading.cells.numerals import Mark
from tyaga.pipelines.reading.faults import Place
from tyaga.pipelines.reading.layout.columns import Position, Row
from tyaga.pipelines.reading.sections.survey import Survey

Located = list[tuple[Place, dict[str, Any]]]
"""The filled cells of rows, with every place in metres."""


def located_rows(kind: type[Row], rows: Sequence[tuple[Place, Row]], survey: Survey) -> Located:
    """The rows whose places are on the section, and whose ends are in order."""
    names = [name for name, column in kind.columns.items() if isinstance(column.kind, Position)]
    located, plain_m = [], []
    for place, row in rows:
        given = {name: where for name in names if (where := getattr(row, name)) is not None}
        found = {name: survey.position_m(place.at(name), where) for name, where in given.items()}
        plain_m += [where for where in given.values() if not isinstance(where, Mark)]
        if None in found.values():
            continue
        cells = vars(row) | found
        if "from_m" in cells and "to_m" in cells and cells["to_m"] < cells["from_m"]:
            # Where the chainage falls, a stretch is still written from its lower kilometre.
            if all(each.rising for each in survey.chainage) or not isinstance(given["to_m"], Mark):
                survey.fault(
                    place.at("to_m"), _("the end, {place}, is before the start", place=survey.name(cells["to_m"]))
                )
                continue
            cells["from_m"], cells["to_m"] = cells["to_m"], cells["from_m"]
        if cells.get("direction") == "both":
            del cells["direction"]
        located.append((place, cells))
    if 0 < max(plain_m, default=0) <= survey.length_m / 1000 * 1.001:
        cause = _(
            "every place is within {plain_m:g} m of the start; if these are km, say so in the heading",
            plain_m=max(plain_m),
        )
        survey.findings.warn(rows[0][0].at(names[0]), cause)
    return located
