"""One haulage for all the cases that have the same train in the same conditions, wherever it runs."""

from functools import lru_cache
from typing import Any

from tyaga.engine.cases.task import Case, Task
from tyaga.engine.simulation.loads import LoadCurves
from tyaga.engine.track.section import Direction, Section, TrackStretch
from tyaga.engine.train.model import Haulage
from tyaga.engine.values.cache import CASES_AT_HAND, Same, remembered

_KEPT = 24
_OF_A_PLACE = {"section", "name", "speed_kmh", "siding_m"}
_CONDITIONS = tuple(
    name
    for name, field in Section.model_fields.items()
    if name not in _OF_A_PLACE and field.default != () and name not in ("elements", "stations")
)
_OF_A_RUN = {
    "task",
    "section",
    "direction",
    "stops",
    "mass_t",
    "ruling_grade_permille",
    "route",
    "entry_kmh",
    "exit_kmh",
    "arrival_overheat_c",
    "layover_min",
    "layover_fans",
}
_OF_A_TRAIN = tuple(name for name in Task.model_fields if name not in _OF_A_RUN)

_Fields = tuple[tuple[str, Any], ...]


@lru_cache(_KEPT)
def _haulage(
    task: _Fields, section: _Fields, direction: Direction, stock: tuple[Same[Any], ...], with_margin: bool
) -> Haulage:
    """Its case has nothing but what its key has, so it cannot carry one section's figures to another."""
    edition, consist, *locomotives = (each.held for each in stock)
    own_task, own_section = Task.model_construct(**dict(task)), Section.model_construct(**dict(section))
    for value, fields in ((own_task, task), (own_section, section)):
        for name in vars(value).keys() - dict(fields):
            del vars(value)[name]
    others = dict(zip(own_task.series()[1:], locomotives[1:], strict=True))
    case = Case(own_task, direction, own_section, locomotives[0], consist, edition, others)
    return Haulage(case, with_margin=with_margin)


def shared_haulage(case: Case, *, with_margin: bool = False) -> Haulage:
    return _of_case(case, with_margin and case.task.new_line)


@remembered(CASES_AT_HAND)
def _of_case(case: Case, with_margin: bool) -> Haulage:
    task, section = vars(case.task), vars(case.section)
    kinds = sorted({each.track for each in case.section.tracks})
    tracks = tuple(TrackStretch(from_m=0, to_m=0, track=kind) for kind in kinds)
    return _haulage(
        tuple([(name, task[name]) for name in _OF_A_TRAIN]),
        (*[(name, section[name]) for name in _CONDITIONS], ("tracks", tracks)),
        case.direction if case.task.pushers else "forward",
        tuple(map(Same, (case.edition, case.consist, *map(case.by_series, case.task.series())))),
        with_margin,
    )


@remembered(_KEPT)
def load_curves(haulage: Haulage) -> LoadCurves:
    return LoadCurves(haulage.haulers, haulage.speeds_kmh)
