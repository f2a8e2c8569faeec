"""An edition of the norms: every coefficient, table and limit that a calculation uses."""

import datetime
from typing import Annotated

from pydantic import Field

from tyaga.engine.edition.brakes import Brakes
from tyaga.engine.edition.conditions import Steam, Traction, Weather
from tyaga.engine.edition.consumption import Norming
from tyaga.engine.edition.running import Energy, Heating, Mass, Motion, Rounding, Straightening
from tyaga.engine.edition.stock import Adhesion, Ratings, Resistance, Wagons
from tyaga.engine.values import KeyedValue, Value


class Origin(Value):
    """Where a value of an edition comes from."""

    edition: str
    clause: str


class Edition(KeyedValue):
    name: Annotated[str, Field(min_length=1)]
    title: str = ""
    extends: str | None = None
    order: str | None = None
    valid_from: datetime.date | None = None
    example: bool = False
    origins: dict[str, Origin] = Field(default_factory=dict)
    """By dotted key, such as `brakes.service_share`."""

    resistance: Resistance
    wagons: Wagons
    adhesion: Adhesion
    brakes: Brakes
    motion: Motion
    mass: Mass
    straightening: Straightening
    heating: Heating
    energy: Energy
    norming: Norming
    weather: Weather
    traction: Traction
    steam: Steam
    rounding: Rounding
    locomotives: dict[str, Ratings] = Field(default_factory=dict)

    def norms_fingerprint(self) -> str:
        """Hash of what every result depends on. Amended ratings count with their locomotive instead."""
        return self.fingerprint(without={*HEADING, "origins", "locomotives"})


HEADING = ("name", "title", "extends", "order", "valid_from", "example")
"""The fields that describe an edition and hold no norm."""
