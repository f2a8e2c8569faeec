"""What a sheet says of the calculation that it comes from."""

import datetime
from dataclasses import dataclass

from tyaga.models.schema.records import Approval, Calculation


@dataclass(frozen=True)
class Stamp:
    number: int
    created_at: datetime.datetime
    engine_version: str
    approval: Approval | None


def stamp_of(calculation: Calculation) -> Stamp:
    return Stamp(calculation.number, calculation.created_at, calculation.plan.engine_version, calculation.approval)
