"""Taking over the steps of an earlier drive of the same train, where they would come out the same.

A piece of a plan that is entered at the same speed, on the same ground and with no brakes at work, has one outcome.
A trip to a stop thus repeats the run without stops up to its braking, and one from rest does once it has caught up.
"""

import math

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel import planning as p
from tyaga.engine.kernel.compiling import compiled
from tyaga.engine.values import Array

NOT_DRIVEN = k.Driven(np.zeros((0, p.COLUMNS)), np.zeros((0, k.STRETCH_COLUMNS)), np.zeros((0, 12)))
_SAME_U = 1e-10
"""What the rounding of a square root and its square leaves between two equal speeds."""


@compiled
def twin_of(earlier: k.Driven, twin: int, position_m: float) -> int:
    """The earlier plan's first piece, from `twin` on, that does not begin before a place; at the latest, its last."""
    while twin > 0 and earlier.plan[twin, p.FROM] < position_m:
        twin -= 1
    return twin


@compiled
def can_repeat(plan: Array, piece: int, stretches: Array, earlier: k.Driven, twin: int) -> bool:
    """The last piece cannot be repeated, as no later one tells how it was left."""
    if twin <= 0 or math.isnan(earlier.plan[twin - 1, p.ENTRY_U]):
        return False
    if not abs(plan[piece, p.ENTRY_U] - earlier.plan[twin, p.ENTRY_U]) <= _SAME_U:
        return False
    same = plan[piece, p.HOLDING] == earlier.plan[twin, p.HOLDING]
    own, other = int(plan[piece, p.OF_STRETCH]), int(earlier.plan[twin, p.OF_STRETCH])
    for column in range(p.OF_STRETCH):
        same &= plan[piece, column] == earlier.plan[twin, column]
    for column in range(stretches.shape[1]):
        same &= stretches[own, column] == earlier.stretches[other, column]
    return bool(same)


@compiled
def repeat(steps: Array, row: int, stretch: int, earlier: k.Driven, twin: int) -> int:
    """Add the steps of a piece. Returns the row after them, which is past the end if there is no room."""
    first, after = int(earlier.plan[twin, p.FIRST_ROW]), int(earlier.plan[twin - 1, p.FIRST_ROW])
    own, other = steps[row - 1 :], earlier.steps[first - 1 : after]
    for at in range(1, min(len(own), len(other))):
        for column in range(12):
            own[at, column] = other[at, column]
        own[at, k.STRETCH] = stretch
        for column in (k.TIME, k.TRACTION_WORK, k.RESISTANCE_WORK, k.BRAKE_WORK):
            own[at, column] += own[0, column] - other[0, column]
    return row + after - first
