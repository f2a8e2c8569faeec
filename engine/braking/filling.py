"""How the brake force builds up as the cylinders fill (§1.3.6, tables 8-11)."""

from itertools import pairwise

import numpy as np

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.train import Application, TrainBrakes
from tyaga.engine.edition.brakes import Filling
from tyaga.engine.language.messages import _

_TABLES = {"autostop": "emergency", "service": "full-service"}


def filling_table(brakes: TrainBrakes, application: Application) -> Filling:
    if brakes.narrow:
        raise BrakeError(_("the Rules have no tables of cylinder filling for narrow gauge; use the intervals of speed"))
    tables = brakes.edition.brakes.filling
    name = _TABLES.get(application, application).replace("-", "_")
    table: Filling = getattr(tables.passenger if brakes.passenger else tables.freight, name)
    return table


def filling(brakes: TrainBrakes, application: Application) -> list[tuple[float, float]]:
    """Each interval's length in seconds, and the share of the application's force that acts in it.

    A freight consist is read between the columns by its length; beyond the table the end column holds.
    """
    table = filling_table(brakes, application)
    sizes = [column.size for column in table.columns]
    size = max((each for each in sizes if each <= brakes.cars), default=0.0) if brakes.passenger else brakes.length_m

    def share(index: int) -> float:
        columns = (column.percent for column in table.columns)
        return float(np.interp(size, sizes, [each[min(index, len(each) - 1)] / each[-1] for each in columns]))

    return [(end_s - start_s, share(at)) for at, (start_s, end_s) in enumerate(pairwise((0.0, *table.ends_s)))]
