"""Which train a norm table is made for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tyaga.engine.cases.task import Case, Library, Task
from tyaga.engine.edition.running import Season
from tyaga.engine.simulation.heating import SEASONS
from tyaga.engine.track.section import Direction


def table_case(library: Library, task: Task, direction: Direction, season: Season) -> Case:
    """Without what changes no norm, so that like tasks share a table."""
    unnamed = {
        "task": "",
        "route": None,
        "direction": "both",
        "target_min": None,
        "margin_pct": None,
        "timetable": False,
    }
    return replace(library, tasks={"": task.replace(**unnamed, season=season)}).case("", direction)


def library_cases(library: Library) -> Iterator[Case]:
    """One for each section, direction, head, consist and season. Of tasks that share those, the first counts."""
    first: dict[tuple[object, ...], tuple[Task, Direction]] = {}
    for task in library.tasks.values():
        for direction in task.directions():
            first.setdefault((task.section, direction, task.consist, *task.head()), (task, direction))
    return (table_case(library, task, direction, season) for task, direction in first.values() for season in SEASONS)


def trip_task(
    tasks: Sequence[Task], section: str, direction: Direction, series: str, units: int, consist: str | None
) -> Task | None:
    """Of a section's tasks, the first for a trip's train; failing that, a plain one with the first consist there.

    `units` is 0 and `consist` is None where the trip does not say. An empty consist is a light engine's.
    """
    hauling = [task for task in tasks if (task.consist == consist if consist is not None else task.consist)]
    own = [task for task in hauling if task.locomotive == series and not task.coupled and units in (0, task.units)]
    if own:
        return min(own, key=lambda task: (task.units, direction not in task.directions()))
    if consist is None and not hauling:
        return None
    name = hauling[0].consist if consist is None else consist
    return Task(task="", section=section, locomotive=series, units=units or 1, consist=name)
