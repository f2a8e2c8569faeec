"""The driving that costs least when a minute has a price: dynamic programming over place and speed.

The places are the steps of the fastest run, and its speeds are the ceiling. So every limit, Δv and braking curve
that it keeps is kept, and following it is always possible.
"""

import math
from typing import NamedTuple

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.driving import Move, record
from tyaga.engine.kernel.forces import POWER, Ground, ground_of, net_force, read, usable
from tyaga.engine.values import Array

PULL, HOLD, COAST = range(3)
"""The driver's choices. Brakes are used only where the ceiling calls for them."""
NEXT, ENERGY, MINUTES = range(3)
RATE_SAMPLES_PER_KMH = 2
_NEARLY_FULL = 0.98


class Problem(NamedTuple):
    fastest: Array
    """The steps of the fastest run."""
    floors_kmh: Array
    """By row: a speed below this counts as a stall."""
    losses_kmh: Array
    """By row: what a brake test takes off the speed."""
    rates: Array
    """Consumption a minute above idling: by regime, speed, level from −1 (`brake_kgf`) to 1 (full power), and whether
    the brakes regulate (0) or bring the train down to a limit or a stop (1)."""
    brake_kgf: float
    stall_cost: float
    switch_cost: float
    """Of a change of the controls, so that a driver can follow the card."""


@compiled
def _move(forces: Array, ground: Ground, problem: Problem, row: int, choice: int, u: float) -> tuple[Move, float]:
    """A step by the driver's choice, cut to the ceiling, and u at its end."""
    fastest = problem.fastest
    length_m = fastest[row, k.POSITION] - fastest[row - 1, k.POSITION]
    scale = 2 * ground.zeta / 1000 * length_m
    if choice == HOLD and net_force(forces, ground, 0.0, u) >= 0:
        choice = COAST
    elif choice == HOLD and net_force(forces, ground, POWER, u) <= 0:
        choice = PULL
    setting, free_u = POWER if choice == PULL else 0.0, u
    if choice != HOLD:
        free_u += scale * net_force(forces, ground, setting, u + scale * net_force(forces, ground, setting, u) / 2)
    end_u = min(free_u, fastest[row, k.SPEED] ** 2)
    if problem.losses_kmh[row] > 0:
        end_u = min(end_u, max(math.sqrt(u) - problem.losses_kmh[row], problem.floors_kmh[row]) ** 2)
    middle_u, power, brakes = (u + max(end_u, 0.0)) / 2, 1.0 if choice == PULL else 0.0, 0.0
    if choice == HOLD or end_u < free_u:
        coasting = net_force(forces, ground, 0.0, middle_u)
        lacking, most = (end_u - u) / scale - coasting, net_force(forces, ground, POWER, middle_u) - coasting
        power = min(lacking / most, 1.0) if lacking > 0 and most > 0 else 0.0
        brakes = max(-lacking, 0.0) / read(forces, ground.regime, k.EMERGENCY_BRAKE, math.sqrt(middle_u))
    mode = k.FULL_POWER if power > _NEARLY_FULL else k.PART_POWER if power > 0 else k.COASTING
    if brakes > 0:
        mode = k.BRAKING if fastest[row, k.MODE] == k.BRAKING else k.REGULATING
    return Move(mode, power, brakes, length_m, (end_u - u) / length_m, middle_u), end_u


@compiled
def _outcome(
    dynamics: k.Dynamics, ground: Ground, problem: Problem, row: int, move: Move, u: float, end_u: float
) -> tuple[float, float, float]:
    """Where a move ends, as a share of the ceiling; what it consumes; and how long it takes."""
    forces, rates, top_kmh = dynamics.forces, problem.rates, problem.fastest[row, k.SPEED]
    end_kmh = math.sqrt(max(end_u, 0.0))
    speed_kmh = (math.sqrt(u) + end_kmh) / 2
    share = end_kmh / top_kmh if top_kmh > 0 else 1.0
    if end_u < problem.floors_kmh[row] ** 2 - k.U_NOISE or speed_kmh == 0:
        return share, problem.stall_cost, 0.0
    full, level = read(forces, ground.regime, k.TRACTION, speed_kmh), 0.0
    if move.power > 0 and full > 0:
        level = move.power * usable(forces, ground, full, speed_kmh) / full
    elif move.brakes > 0:
        brake_kgf_t = move.brakes * read(forces, ground.regime, k.EMERGENCY_BRAKE, speed_kmh)
        level = -min(brake_kgf_t * dynamics.masses_t[ground.regime] / problem.brake_kgf, 1.0)
    at_speed, at_level = speed_kmh * RATE_SAMPLES_PER_KMH, (level + 1) / 2 * (rates.shape[2] - 1)
    slow, low, rate = min(int(at_speed), rates.shape[1] - 2), min(int(at_level), rates.shape[2] - 2), 0.0
    slowing = int(move.mode == k.BRAKING)
    for sample in (slow, slow + 1):
        below, above = rates[ground.regime, sample, low, slowing], rates[ground.regime, sample, low + 1, slowing]
        rate += (1 - abs(at_speed - sample)) * (below + (above - below) * (at_level - low))
    minutes = move.length_m / speed_kmh * 60 / 1000
    return share, rate * minutes, minutes


@allocating
def transitions(dynamics: k.Dynamics, course: k.Course, problem: Problem, speeds: int) -> Array:
    """The outcome of each choice from each of so many speeds, which part the ceiling evenly. They fit any price."""
    fastest = problem.fastest
    found = np.zeros((len(fastest), speeds, 3, 3), np.float32)
    for row in range(1, len(fastest)):
        ground = ground_of(dynamics, course.stretches, int(fastest[row, k.STRETCH]))
        for index in range(speeds):
            u = (fastest[row - 1, k.SPEED] * index / (speeds - 1)) ** 2
            for choice in range(3):
                share, energy, minutes = index / (speeds - 1), 0.0, 0.0
                if fastest[row, k.POSITION] > fastest[row - 1, k.POSITION]:
                    move, end_u = _move(dynamics.forces, ground, problem, row, choice, u)
                    share, energy, minutes = _outcome(dynamics, ground, problem, row, move, u, end_u)
                found[row, index, choice, NEXT], found[row, index, choice, ENERGY] = share, energy
                found[row, index, choice, MINUTES] = minutes
    return found  # type: ignore[return-value]


@compiled
def _ahead(costs: Array, row: int, share: float, choice: int) -> float:
    place = min(share, 1.0) * (costs.shape[1] - 1)
    below = min(int(place), costs.shape[1] - 2)
    return float(
        costs[row, below, choice] + (costs[row, below + 1, choice] - costs[row, below, choice]) * (place - below)
    )


@allocating
def costs_to_go(found: Array, price: float, switch_cost: float) -> Array:
    """The least cost from each row and speed to the end, by the choice that the train arrives with."""
    costs, totals = np.zeros((len(found), found.shape[1], 3)), np.zeros(3)
    for row in range(len(found) - 1, 0, -1):
        for index in range(found.shape[1]):
            for choice in range(3):
                own = found[row, index, choice, ENERGY] + price * found[row, index, choice, MINUTES]
                totals[choice] = own + _ahead(costs, row, found[row, index, choice, NEXT], choice)
            switched = min(totals[0], totals[1], totals[2]) + switch_cost
            for choice in range(3):
                costs[row - 1, index, choice] = min(totals[choice], switched)
    return costs


@allocating
def follow(dynamics: k.Dynamics, course: k.Course, problem: Problem, costs: Array, prices: Array) -> tuple[bool, Array]:
    """Drive by the costs to go, with a price for each row. Returns whether the train got through, and its steps."""
    fastest = problem.fastest
    steps, u, held = fastest.copy(), fastest[0, k.SPEED] ** 2, PULL
    for row in range(1, len(steps)):
        if fastest[row, k.POSITION] == fastest[row - 1, k.POSITION]:
            steps[row, k.TIME] = steps[row - 1, k.TIME] + fastest[row, k.TIME] - fastest[row - 1, k.TIME]
            for column in (k.SPEED, k.TRACTION_WORK, k.RESISTANCE_WORK, k.BRAKE_WORK):
                steps[row, column] = steps[row - 1, column]
            continue
        ground = ground_of(dynamics, course.stretches, int(fastest[row, k.STRETCH]))
        least, best, stalls = math.inf, held, False
        for choice in range(3):
            move, end_u = _move(dynamics.forces, ground, problem, row, choice, u)
            share, energy, minutes = _outcome(dynamics, ground, problem, row, move, u, end_u)
            cost = energy + prices[row] * minutes + _ahead(costs, row, share, choice)
            cost += 0.0 if choice == held else problem.switch_cost
            if cost < least:
                least, best, stalls = cost, choice, energy == problem.stall_cost
        if stalls:
            return False, steps
        move, end_u = _move(dynamics.forces, ground, problem, row, best, u)
        held, u = best, max(end_u, 0.0)
        record(steps, row, dynamics.forces, dynamics.masses_t[ground.regime], ground, move, fastest[row, k.POSITION], u)
    return True, steps
