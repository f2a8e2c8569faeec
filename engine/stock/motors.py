"""The traction motors of electric stock, and the ways in which they are fed (§2.1.1)."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tyaga.engine.language.messages import _
from tyaga.engine.values import NonNegative, Positive, Share, Value
from tyaga.engine.values.curve import Curve

Count = Annotated[int, Field(gt=0)]


def _steady(curve: Curve | None, name: str, *, rising: bool) -> None:
    """A motor's curves are read both ways, so each value may stand only once."""
    if curve is None:
        return
    if len(curve.points) < 2 or min(min(point) for point in curve.points) <= 0:
        raise ValueError(_("{name} needs two points or more, all above zero", name=name))
    for earlier, following in pairwise(curve.points):
        if following[0] == earlier[0] or (following[1] - earlier[1]) * (1 if rising else -1) <= 0:
            raise ValueError(
                _("{name} must rise with the current; see {current:g} A", name=name, current=following[0])
                if rising
                else _("{name} must fall with the current; see {current:g} A", name=name, current=following[0])
            )


class FieldStage(Value):
    """One motor at one stage of its field, against its current in A."""

    force_kgf: Curve
    """At the wheel."""
    speed_kmh: Curve | None = None
    """At the full voltage."""

    @model_validator(mode="after")
    def _monotonic(self) -> Self:
        _steady(self.force_kgf, "force_kgf", rising=True)
        _steady(self.speed_kmh, "speed_kmh", rising=False)
        return self


class Position(Value):
    """A connection of the motors, or a tap of the transformer."""

    branches: Count | None = None
    """Parallel circuits of motors on a DC line."""
    speed_kmh: Curve | None = None
    """Against the motor's current, at full field. The last position has the stages' own speeds."""
    voltage_share: Share | None = None
    """Of the last position's voltage. It stands in for speed_kmh, by formula 105."""
    no_load_v: Positive | None = None
    """Of the rectifier."""
    reactance_ohm: NonNegative = 0.0
    """The rectifier's equivalent resistance less its active one, for one motor: it drops voltage without loss."""

    @model_validator(mode="after")
    def _monotonic(self) -> Self:
        _steady(self.speed_kmh, "speed_kmh", rising=False)
        return self


class Drive(Value):
    motors: Count
    start: Literal["resistors", "transformer"] | None = None
    """By default resistors on a DC line, and the transformer on an AC line."""
    gear_ratio: Positive | None = None
    wheel_mm: Positive | None = None
    """The gearing for which the curves hold. If the locomotive's own differs, they are converted."""
    current_limit_a: Positive | None = None
    """The mean starting current of one motor, where that limits the force before adhesion does."""
    reserve_fields: Annotated[int, Field(ge=0)] = 0
    """How many of the weakest stages are kept for making up time, and so stay out of the calculation."""
    fields: Annotated[dict[str, FieldStage], Field(min_length=1)]
    """From the full field to the weakest."""
    positions: Annotated[dict[str, Position], Field(min_length=1)]
    """From the lowest voltage to the full one."""

    @model_validator(mode="after")
    def _keeps_the_full_field(self) -> Self:
        if self.reserve_fields >= len(self.fields):
            raise ValueError(_("reserve_fields leaves no stage of the field to run on"))
        return self
