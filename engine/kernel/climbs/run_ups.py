"""Where a train that spares its motors must use every stage of the field all the same, to keep its design speed."""

import math

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.forces import POWER, Ground, ground_of, net_force, read, usable
from tyaga.engine.values import Array


@compiled
def _net(dynamics: k.Dynamics, ground: Ground, brakes: float, spared_kgf: Array, stage: int, u: float) -> float:
    """With the force of a stage of the field, or for -1 with all of it."""
    net = net_force(dynamics.forces, ground, brakes, u)
    if stage < 0 or brakes != POWER:
        return net
    speed_kmh = math.sqrt(max(u, 0.0))
    full = usable(dynamics.forces, ground, read(dynamics.forces, ground.regime, k.TRACTION, speed_kmh), speed_kmh)
    spared = read(spared_kgf, ground.regime, stage, speed_kmh) / float(dynamics.masses_t[ground.regime])
    return net - max(full - spared, 0.0)


@compiled
def _change(
    steps: Array, row: int, dynamics: k.Dynamics, ground: Ground, spared_kgf: Array, stage: int, u: float, way: float
) -> float:
    """Of u over a step, forwards (way 1) or backwards (-1). The train pulls where the plain run does."""
    mode, before_u, after_u = steps[row, k.MODE], steps[row - 1, k.SPEED] ** 2, steps[row, k.SPEED] ** 2
    if mode == k.REGULATING and after_u < before_u:
        return float(way * (after_u - before_u))
    brakes = POWER if mode == k.FULL_POWER or mode == k.PART_POWER else 0.0
    scale = way * ground.zeta / 500 * (steps[row, k.POSITION] - steps[row - 1, k.POSITION])
    middle_u = u + scale * _net(dynamics, ground, brakes, spared_kgf, stage, u) / 2
    return float(scale * _net(dynamics, ground, brakes, spared_kgf, stage, middle_u))


@allocating
def needed_u(steps: Array, dynamics: k.Dynamics, course: k.Course, design_kmh: Array) -> Array:
    """At each point of a plain run, the least u that keeps design speed wherever that run keeps it."""
    needed, none = np.empty(len(steps)), dynamics.forces
    needed[-1] = min(steps[-1, k.SPEED], design_kmh[int(steps[-1, k.REGIME])]) ** 2
    for row in range(len(steps) - 1, 0, -1):
        ground = ground_of(dynamics, course.stretches, int(steps[row, k.STRETCH]))
        u = needed[row] + _change(steps, row, dynamics, ground, none, -1, needed[row], -1.0)
        needed[row - 1] = min(max(u, design_kmh[ground.regime] ** 2), steps[row - 1, k.SPEED] ** 2)
    return needed


@allocating
def spared_stretches(
    steps: Array, dynamics: k.Dynamics, course: k.Course, needed: Array, spared_kgf: Array, wanted: Array
) -> Array:
    """Rows of from, to and stage: what is left of the `wanted` ones beside the run-ups.

    `spared_kgf` is the force of the train by regime, highest stage of the field, and sample of speed.
    """
    left, count, span = np.empty((len(steps), 3)), 0, 0
    u, running_up = steps[0, k.SPEED] ** 2, False
    for row in range(1, len(steps)):
        from_m, to_m, plain_u = steps[row - 1, k.POSITION], steps[row, k.POSITION], steps[row, k.SPEED] ** 2
        while span < len(wanted) and wanted[span, 1] <= from_m:
            span += 1
        stage = int(wanted[span, 2]) if span < len(wanted) and wanted[span, 0] <= from_m else -1
        ground = ground_of(dynamics, course.stretches, int(steps[row, k.STRETCH]))
        spared_u = min(u + _change(steps, row, dynamics, ground, spared_kgf, stage, u, 1.0), plain_u)
        # A run-up goes on while the spared train falls behind what is needed, so that it is not cut into many.
        behind = spared_u < needed[row] or (running_up and spared_u - u < needed[row] - needed[row - 1])
        full_u = spared_u
        if behind and stage >= 0:
            full_u = min(u + _change(steps, row, dynamics, ground, spared_kgf, -1, u, 1.0), plain_u)
        running_up, u = behind and (running_up or full_u > spared_u + k.U_NOISE), full_u
        if stage < 0 or running_up or to_m == from_m:
            continue
        if count and left[count - 1, 1] == from_m and left[count - 1, 2] == stage:
            left[count - 1, 1] = to_m
        else:
            left[count, 0], left[count, 1], left[count, 2], count = from_m, to_m, stage, count + 1
    return left[:count]
