"""Norms for the conditions of a run: weather, several locomotives, and steam."""

from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, Field

from tyaga.engine.edition.tabular import Table, look_up
from tyaga.engine.language.messages import _
from tyaga.engine.values import Array, NonNegative, Positive, Share, Value


class FactorRow(Value):
    """Factors against the speed in km/h, for one wind speed or air temperature."""

    at: float
    factors: Table


def _rising(rows: tuple[FactorRow, ...]) -> tuple[FactorRow, ...]:
    if any(later.at <= earlier.at for earlier, later in pairwise(rows)):
        raise ValueError(_("the rows must be in the rising order of `at`"))
    return rows


FactorTable = Annotated[tuple[FactorRow, ...], Field(min_length=1), AfterValidator(_rising)]


def look_up_factors(rows: FactorTable, at: float, speeds_kmh: Array) -> Array:
    """Read a table of two arguments linearly in both; beyond its ends the end rows hold."""
    weights = (np.interp(at, [row.at for row in rows], unit) for unit in np.eye(len(rows)))
    return np.asarray(sum(weight * look_up(row.factors, speeds_kmh) for weight, row in zip(weights, rows, strict=True)))


class Derating(Value):
    """The shares of its force that a diesel loses: against the air in °C, and against the pressure in hPa."""

    heat: Table
    pressure: Table


class Weather(Value):
    wind: FactorTable
    freight_frost: FactorTable
    passenger_frost: FactorTable
    winter_adhesion_loss: NonNegative
    """The most that a section may claim."""
    diesels: dict[str, Derating]


class Couplers(Value):
    starting_kgf: Positive
    starting_up_to_kmh: NonNegative
    running_kgf: Positive
    light_axle_t: Positive
    four_axle_light_kgf: Positive
    four_axle_kgf: Positive
    many_axle_light_kgf: Positive
    many_axle_kgf: Positive


class Traction(Value):
    new_line_electric_share: Share
    new_line_diesel_share: Share
    motor_current_factor: Table
    """Against the number of electric locomotives that work together."""
    couplers: Couplers


class Firing(Value):
    closed_kg_m2h: NonNegative
    steam_factor: Positive
    water_factor: Positive


class Steam(Value):
    hand: Firing
    stoker: Firing
    oil: Firing
    blowdown_share: NonNegative
    winter_water_share: NonNegative
    tender_share: Table
    """Of its water that may be used, against the tender's axles."""
    normal_steam_factor: Positive
    evaporation: Positive
