"""Routes of several sections: their results in the order in which a train meets them, and their table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from tyaga.engine.mass_norm.unified import Unified, unified_mass
from tyaga.engine.track.section import Direction
from tyaga.models.schema.records import Result

COLUMNS = [
    "route", "direction", "task", "from_station", "to_station", "length_km", "ruling_grade_permille", "haul_mass_t",
    "section_norm_t", "unified_mass_t", "pusher_gain_t", "best_for_pusher", "derived",
]  # fmt: skip


@dataclass(frozen=True)
class Way:
    """A route in one direction."""

    direction: Direction
    results: list[Result]
    unified: Unified


def ways(results: Sequence[Result]) -> Iterator[Way]:
    """From the results of a route's tasks, in the order of the tasks."""
    directions: tuple[Direction, ...] = ("forward", "back")
    for direction in directions:
        if own := [each for each in results if each.entry.direction == direction][
            :: 1 if direction == "forward" else -1
        ]:
            yield Way(direction, own, unified_mass([each.norm for each in own]))


def route_rows(results: Sequence[Result]) -> Iterator[dict[str, Any]]:
    for way in ways(results):
        derived = " ".join(dict.fromkeys(name for each in way.results for name in each.norm_derived))
        for each in way.unified.hauls:
            result = way.results[each.section]
            yield {
                **dict(each.haul),
                "route": result.case.task.route,
                "direction": way.direction,
                "task": result.entry.task,
                "haul_mass_t": each.haul.mass_t,
                "section_norm_t": result.norm.mass_norm_t,
                "unified_mass_t": way.unified.mass_t,
                "pusher_gain_t": each.pusher_gain_t,
                "best_for_pusher": "yes" if each is way.unified.best else None,
                "derived": derived,
            }
