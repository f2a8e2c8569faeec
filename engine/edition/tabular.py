"""The forms in which an edition gives a norm that varies: polynomials and tables."""

from itertools import pairwise
from typing import Annotated, Any, overload

import numpy as np
from pydantic import AfterValidator, Field

from tyaga.engine.language.messages import _
from tyaga.engine.values import Array, NonNegative

Polynomial = Annotated[tuple[float, ...], Field(min_length=1, max_length=4)]
"""Coefficients of 1, v, v², … with v in km/h."""


def _rising(rows: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if any(later[0] <= earlier[0] for earlier, later in pairwise(rows)):
        raise ValueError(_("the first numbers of the pairs must rise"))
    return rows


Table = Annotated[tuple[tuple[float, NonNegative], ...], Field(min_length=1), AfterValidator(_rising)]
"""Pairs of an argument and a value."""


@overload
def look_up(table: Table, at: float) -> float: ...
@overload
def look_up(table: Table, at: Array) -> Array: ...
def look_up(table: Table, at: Any) -> Any:
    """Read a table linearly between its rows; beyond its ends the end rows hold."""
    return np.interp(at, [row[0] for row in table], [row[1] for row in table])
