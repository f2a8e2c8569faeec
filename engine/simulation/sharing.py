"""One train model for all the cases that have the same train in the same conditions, wherever it runs."""

from functools import lru_cache

from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import CASES_AT_HAND, Case
from tyaga.engine.simulation.loads import LoadCurves
from tyaga.engine.train.model import TrainModel

_KEPT = 24
_by_conditions = lru_cache(_KEPT)(TrainModel)


def shared_train_model(case: Case, *, with_margin: bool = False) -> TrainModel:
    return _of_case(case, with_margin and case.task.new_line)


@lru_cache(CASES_AT_HAND)
def _of_case(case: Case, with_margin: bool) -> TrainModel:
    return _by_conditions(conditions_of(case), with_margin=with_margin)


@lru_cache(_KEPT)
def load_curves(train_model: TrainModel) -> LoadCurves:
    return LoadCurves(train_model.loco_groups, train_model.speeds_kmh)
