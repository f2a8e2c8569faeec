"""The layout of what the meters know of one locomotive: its levels of force, in traction and in electric braking."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tyaga.engine.values import Array

# Rows of a level of Loads.extras. Each DERIVED row is the part of the rate, of the heat or of the rectified current
# that rests on a derived curve.
RECTIFIED, DERIVED_RECTIFIED, DERIVED_RATE, DERIVED_HEAT = range(4)


class Loads(NamedTuple):
    """What one locomotive consumes and how its motors heat. RATE is per minute, HEAT is τ∞/T and PACE is 1/T."""

    ladder: Array
    """By level, row and sample, at rated voltage: from no power to full power in the order of rising force.

    Where regimes restrict the field, each stage has samples of its own, one stage after another.
    """
    extras: Array
    """Laid out as the ladder."""
    first_samples: NDArray[np.intp]
    """By regime: where the samples of its stage begin."""
    samples: int
    """Of one stage."""
    braking: Array
    """By level, row and sample: its electric brake at even steps of force, with RATE the energy returned."""
    used_kgf: Array
    """By regime and sample: its force when the train is at full power."""
    voltages: Array
    """By regime: the share of the rated voltage; 0 with no power, and negative where it is not in the train."""
    train_braking_kgf: Array
    """By regime and sample: the electric brakes of all the locomotives together."""
    braking_cap_kgf: float
    currents_a: Array
    """The motor current that settles at each whole degree of overheating. Empty if that is not known."""
