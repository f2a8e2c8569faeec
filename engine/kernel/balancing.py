"""A quick estimate of the running time by balancing speeds (Bobyr et al., §8.1)."""

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.values import Array


@allocating
def surplus_kgf_t(forces: Array) -> Array:
    """Of full power over the resistance, never rising with the speed. `forces` are those of one regime."""
    surplus, least = np.empty(forces.shape[1]), np.inf
    for sample in range(len(surplus)):
        least = surplus[sample] = min(least, forces[k.TRACTION, sample] - forces[k.POWERED_RESISTANCE, sample])
    return surplus


@compiled
def balancing_speed_kmh(surplus: Array, grade_permille: float) -> float:
    """The highest at which full power meets the resistance on a grade."""
    low, high = 0, len(surplus) - 1
    if not surplus[low] >= grade_permille > surplus[high]:
        return (high if surplus[high] >= grade_permille else low) / k.SAMPLES_PER_KMH
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if surplus[middle] >= grade_permille else (low, middle)
    part: float = (surplus[low] - grade_permille) / (surplus[low] - surplus[high])
    return (low + part) / k.SAMPLES_PER_KMH


@compiled
def _has_power(forces: Array) -> bool:
    most_kgf_t = 0.0
    for force_kgf_t in forces[k.TRACTION]:
        most_kgf_t = max(most_kgf_t, force_kgf_t)
    return most_kgf_t > 0


@allocating
def estimate_min(dynamics: k.Dynamics, course: k.Course, least_kmh: float) -> Array:
    """The time up to each bound of a course, at the balancing speed or the limit of each stretch.

    A climb that the train takes by its momentum counts at least_kmh, and a neutral section as if it had power.
    """
    stretches, minutes = course.stretches, np.zeros(len(course.bounds_m))
    for regime in range(len(dynamics.forces)):
        surplus = surplus_kgf_t(dynamics.forces[regime if _has_power(dynamics.forces[regime]) else 0])
        for at in range(len(stretches)):
            if stretches[at, k.STRETCH_REGIME] == regime:
                speed_kmh = max(balancing_speed_kmh(surplus, stretches[at, k.STRETCH_GRADE]), least_kmh)
                length_m = course.bounds_m[at + 1] - course.bounds_m[at]
                minutes[at + 1] = length_m / min(speed_kmh, stretches[at, k.STRETCH_LIMIT]) * 60 / 1000
    for at in range(len(stretches)):
        minutes[at + 1] += minutes[at]
    return minutes
