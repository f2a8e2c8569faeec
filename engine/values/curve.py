"""A characteristic as points, with where it comes from."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tyaga.engine.language.messages import _
from tyaga.engine.values import Array, NonNegative, Value

Provenance = Literal["printed", "corrected", "secondary", "derived", "user"]
Point = tuple[float, float]


class Curve(Value):
    """An argument given twice marks a jump."""

    points: Annotated[tuple[tuple[NonNegative, NonNegative], ...], Field(min_length=1)]
    provenance: Provenance = "user"
    source: str = ""
    error_pct: NonNegative | None = None
    """Of a derived curve: the worst error of its method where that could be tested."""
    interpolation: Literal["linear", "hyperbolic"] = "linear"
    """`hyperbolic` follows a constant power between sparse points, where a chord would overstate the force."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for earlier, following in pairwise(self.points):
            if following[0] < earlier[0]:
                raise ValueError(
                    _(
                        "the first numbers of the points must not fall, but {following:g} follows {earlier:g}",
                        following=following[0],
                        earlier=earlier[0],
                    )
                )
        if self.interpolation == "hyperbolic" and min(value for _, value in self.points) == 0:
            raise ValueError(_("a hyperbolic curve cannot pass through zero"))
        return self

    @property
    def first(self) -> float:
        """The least argument."""
        return self.points[0][0]

    @property
    def last(self) -> float:
        """The greatest argument."""
        return self.points[-1][0]

    def at(self, arguments: Array) -> Array:
        """Values at the arguments; beyond the ends the end points hold."""
        known, values = np.array(self.points).T
        if self.interpolation == "hyperbolic":
            return np.asarray(1 / np.interp(arguments, known, 1 / values))
        return np.asarray(np.interp(arguments, known, values))

    def __call__(self, argument: float) -> float:
        """As `at`, for one argument."""
        return float(self.at(np.asarray(argument)))

    def extended_at(self, arguments: Array) -> Array:
        """As `at`, but past the last point a rising curve goes on along its last chord."""
        last, last_value = self.points[-1]
        before, before_value = self.points[max(len(self.points) - 2, 0)]
        slope = max(last_value - before_value, 0) / (last - before) if last > before else 0.0
        return self.at(arguments) + slope * np.maximum(arguments - last, 0)

    def up_to(self, argument: float) -> "Curve":
        """Cut off past this argument."""
        if argument >= self.last:
            return self
        return self.replace(
            points=tidy([*(each for each in self.points if each[0] < argument), (argument, self(argument))])
        )

    def scaled(self, values: float = 1.0, arguments: float = 1.0) -> "Curve":
        """With its values and arguments times these factors."""
        return self.replace(points=tidy((first * arguments, second * values) for first, second in self.points))


def tidy(points: Iterable[Point]) -> tuple[Point, ...]:
    """Computed points to five digits, so that they read well in a file and hash alike on every machine."""
    return tuple((float(f"{first:.5g}"), float(f"{second:.5g}")) for first, second in points)
