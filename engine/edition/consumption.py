"""The norms of an edition for fuel and energy: norm tables, depot rates, and the coefficient method."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from tyaga.engine.edition.tabular import Table
from tyaga.engine.language.messages import _
from tyaga.engine.values import NonNegative, Positive, Share, Value

_Figures = Annotated[tuple[float, ...], Field(min_length=1)]


def _require_rising(figures: tuple[float, ...], name: str) -> None:
    if any(later <= earlier for earlier, later in pairwise(figures)):
        raise ValueError(_("{name} must rise", name=name))


class SpeedGrid(Value):
    speeds_kmh: _Figures
    rows: Annotated[tuple[_Figures, ...], Field(min_length=1)]
    """Each is its argument, and then a value for each speed."""

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if any(len(row) != len(self.speeds_kmh) + 1 for row in self.rows):
            raise ValueError(_("each row needs its argument and one value for each speed"))
        _require_rising(self.speeds_kmh, _("the speeds"))
        _require_rising(tuple(row[0] for row in self.rows), _("the first numbers of the rows"))
        return self

    def at(self, argument: float, speed_kmh: float) -> float:
        """Linear between rows and between speeds; beyond its edges the edges hold."""
        by_row = [np.interp(speed_kmh, self.speeds_kmh, row[1:]) for row in self.rows]
        return float(np.interp(argument, [row[0] for row in self.rows], by_row))


class WagonFactors(Value):
    """k″w: how much more a kind resists than loaded four-axle wagons on roller bearings, at each speed."""

    speeds_kmh: _Figures
    empty: _Figures
    eight_axle: _Figures
    plain_bearings: _Figures

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if {len(self.empty), len(self.eight_axle), len(self.plain_bearings)} != {len(self.speeds_kmh)}:
            raise ValueError(_("each kind needs one value for each speed"))
        _require_rising(self.speeds_kmh, _("the speeds"))
        return self


class FactorNorms(Value):
    passports: dict[str, tuple[float, float, float]]
    wear: Positive
    harmful_permille: Positive
    harmful_share: Share
    standard_air_c: float
    grade_factor: Table
    inertia_permille: Table
    loaded_grade_factor: Table
    empty_grade_factor: Table
    air_factor: Table
    jointed: WagonFactors
    welded: WagonFactors
    locomotive_share: SpeedGrid
    axle_load: SpeedGrid
    stop: SpeedGrid
    idling: SpeedGrid


class DepotEnergy(Value):
    outing_kwh: tuple[NonNegative, NonNegative]
    daily_kwh: tuple[NonNegative, NonNegative]


class Shunting(Value):
    dc: NonNegative
    ac: NonNegative


class Depot(Value):
    shunting_kwh_h: Shunting
    electrics: dict[str, DepotEnergy]
    diesels_kg_min: dict[str, NonNegative]
    other_diesel_kg_min: NonNegative


class Norming(Value):
    axle_loads_t: tuple[Positive, ...]
    warning_speeds_kmh: tuple[Positive, ...]
    warning_m: NonNegative
    card_least_kmh: Positive
    depot: Depot
    factors: FactorNorms
