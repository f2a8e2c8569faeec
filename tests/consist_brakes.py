"""The brakes of a freight consist whose locomotive is left out, as the books' examples take them."""

from typing import Any

from tyaga.engine.braking.shoes import total_force_kgf_t
from tyaga.engine.braking.train import (
    delay_s,
    freight_delay,
)
from tyaga.engine.braking.wagons import automatic_force, consist_wagons
from tyaga.engine.edition import Edition
from tyaga.engine.stock.consist import Consist
from tyaga.engine.stock.resistance import Speed


def brake_ratio(consist: Consist, edition: Edition) -> float:
    """ϑ of the consist (§1.3.5, formula 64)."""
    return sum(automatic_force(each, edition).ratio for each in consist_wagons(consist, 1.0))


def brake_force(consist: Consist, speed_kmh: Speed, edition: Edition) -> Speed:
    """Specific force of emergency braking in kgf/t (§1.3.2, formula 55)."""
    parts = (automatic_force(each, edition) for each in consist_wagons(consist, 1.0))
    return total_force_kgf_t(parts, speed_kmh, edition)


def preparation_time_s(axles: int, grade_permille: Any, brake_kgf_t: Any, edition: Edition) -> Any:
    """Time before the brakes act (§1.3.6, formulas 68-70), with the brake force at the initial speed."""
    return delay_s(freight_delay(axles, edition), grade_permille, brake_kgf_t)
