"""The forces on the train at one place and speed, and one step of the integration."""

import math
from typing import NamedTuple

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import compiled
from tyaga.engine.values import Array

POWER = -1.0
"""In place of a share of the brakes: full power. A share of 0 is coasting."""

_KMH_PER_STEP_M = 0.02
"""A step of 50 m may change the speed by 1 km/h, and a finer step by less in proportion."""


class Ground(NamedTuple):
    """All of a stretch that the forces depend on."""

    regime: int
    grade: float
    grip: float
    cant: float
    cant_u: float
    head_share: float
    zeta: float


@compiled
def ground_of(dynamics: k.Dynamics, stretches: Array, index: int) -> Ground:
    regime = int(stretches[index, k.STRETCH_REGIME])
    grade, grip = stretches[index, k.STRETCH_GRADE], stretches[index, k.STRETCH_GRIP]
    cant, cant_u = stretches[index, k.STRETCH_CANT], stretches[index, k.STRETCH_CANT_U]
    return Ground(regime, grade, grip, cant, cant_u, dynamics.head_shares[regime], dynamics.zeta)


@compiled
def read(forces: Array, regime: int, row: int, speed_kmh: float) -> float:
    place = speed_kmh * k.SAMPLES_PER_KMH
    index = min(int(place), forces.shape[2] - 2)
    # Unsigned, so that no time goes on asking whether an index counts from the end.
    below, above = forces[regime, row, np.uint64(index)], forces[regime, row, np.uint64(index + 1)]
    return float(below + (above - below) * (place - index))


@compiled
def usable(forces: Array, ground: Ground, force: float, speed_kmh: float) -> float:
    """What the adhesion in a tight curve and the couplers (formulas 82, 83) leave of a force of traction."""
    if ground.grip < 1:
        force = min(force, ground.grip * read(forces, ground.regime, k.ADHESION, speed_kmh))
    if ground.head_share > 0:
        force = min(force, read(forces, ground.regime, k.COUPLER, speed_kmh) + ground.head_share * ground.grade)
    return force


@compiled
def net_force(forces: Array, ground: Ground, brakes: float, u: float) -> float:
    """The accelerating force under POWER, or with a share of the emergency brake force."""
    speed_kmh = math.sqrt(max(u, 0.0))
    track = ground.grade + ground.cant * abs(u - ground.cant_u)
    if brakes == POWER:
        traction = usable(forces, ground, read(forces, ground.regime, k.TRACTION, speed_kmh), speed_kmh)
        return traction - read(forces, ground.regime, k.POWERED_RESISTANCE, speed_kmh) - track
    brake = brakes * read(forces, ground.regime, k.EMERGENCY_BRAKE, speed_kmh)
    return -brake - read(forces, ground.regime, k.COASTING_RESISTANCE, speed_kmh) - track


@compiled
def holding_share(dynamics: k.Dynamics) -> float:
    """The most of its brakes that a train uses short of an emergency."""
    return float(max(dynamics.service_share, dynamics.stages[-1, k.STAGE_SHARE]))


@compiled
def slowing_share(dynamics: k.Dynamics, ground: Ground, u: float) -> float:
    """Service braking, unless the descent is too steep for it."""
    slows = net_force(dynamics.forces, ground, dynamics.service_share, u) < 0
    return dynamics.service_share if slows else holding_share(dynamics)


@compiled
def step(
    forces: Array, ground: Ground, brakes: float, u: float, room_m: float, step_m: float, way: float
) -> tuple[float, float, float]:
    """One midpoint step, forwards (way 1) or backwards (-1): its length, du per metre, and u at its middle."""
    scale = way * 2 * ground.zeta / 1000
    slope = scale * net_force(forces, ground, brakes, u)
    speed_kmh = math.sqrt(u)
    change_kmh = _KMH_PER_STEP_M * step_m
    # Near rest a metre takes long, and the equation turns stiff: shorten the step below 10 km/h.
    length_m = min(room_m, step_m * min(max(speed_kmh, k.CRAWL_KMH) / 10, 1.0))
    if abs(slope) * length_m > change_kmh * (2 * speed_kmh + change_kmh):
        length_m = change_kmh * (2 * speed_kmh + change_kmh) / abs(slope)
    middle_u = max(u + slope * length_m / 2, 0.0)
    return length_m, scale * net_force(forces, ground, brakes, middle_u), middle_u


@compiled
def until(gap_u: float, closing: float, length_m: float) -> float:
    """Shorten a step to where a gap that closes at the given rate is gone."""
    # Most gaps are far from closing, and the next step need not wait for a division to learn that.
    if k.U_NOISE < gap_u < 2 * closing * length_m:
        return min(length_m, gap_u / closing)
    return length_m
