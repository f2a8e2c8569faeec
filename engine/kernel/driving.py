"""Driving a train along its plan, as fast as the plan lets it (§6.3.2)."""

import math
from typing import NamedTuple

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel import planning as p
from tyaga.engine.kernel.compiling import allocating, compiled
from tyaga.engine.kernel.forces import (
    POWER,
    Ground,
    ground_of,
    holding_share,
    net_force,
    read,
    slowing_share,
    step,
    until,
    usable,
)
from tyaga.engine.kernel.repeating import NOT_DRIVEN, can_repeat, repeat, twin_of
from tyaga.engine.values import Array

_LEAST_SLOWING_KGF_T = 1.0
"""A step of the brakes that slows the train by less than this is passed over for the next."""
_LOWEST_RELEASE = 0.25
"""The brakes are released at this share of the speed they were applied at, whatever else holds."""
_APPLIED_STEP = 0.2
"""Of the usual step. An error in the moment of release shifts every later cycle."""


class Move(NamedTuple):
    """What the train does over one step."""

    mode: int
    power: float
    """The share of the time under power."""
    brakes: float
    """The share of the emergency brake force."""
    length_m: float
    slope: float
    middle_u: float


class _Application(NamedTuple):
    """Brakes that stay on until both a speed and a time are reached: in a brake test, or in a cycle."""

    release_u: float
    until_min: float
    floor_u: float
    test: bool


@compiled
def _stage(dynamics: k.Dynamics, ground: Ground, u: float) -> int:
    """The lightest step of regulating braking that slows the train."""
    for stage in range(len(dynamics.stages) - 1):
        if net_force(dynamics.forces, ground, dynamics.stages[stage, k.STAGE_SHARE], u) <= -_LEAST_SLOWING_KGF_T:
            return stage
    return len(dynamics.stages) - 1


@compiled
def _apply(dynamics: k.Dynamics, ground: Ground, u: float, now_min: float, test_kmh: float) -> _Application:
    """A test loses its speed. A cycle loses what the train will regain while its brakes recharge."""
    stage, speed_kmh, loss_kmh = _stage(dynamics, ground, u), math.sqrt(u), test_kmh
    if test_kmh == 0:
        hours = dynamics.stages[stage, k.STAGE_RECHARGE_MIN] / 60
        for _ in range(3):
            mean_kmh = max(speed_kmh - loss_kmh / 2, 0.0)
            loss_kmh = dynamics.zeta * hours * net_force(dynamics.forces, ground, 0.0, mean_kmh**2)
    floor_kmh = _LOWEST_RELEASE * speed_kmh
    until_min = now_min + (0.0 if test_kmh > 0 else dynamics.stages[stage, k.STAGE_LEAST_MIN])
    return _Application(max(speed_kmh - loss_kmh, floor_kmh) ** 2, until_min, floor_kmh**2, test_kmh > 0)


@compiled
def _free(forces: Array, ground: Ground, mode: int, brakes: float, u: float, room_m: float, step_m: float) -> Move:
    """A step at a fixed setting of the controls."""
    length_m, slope, middle_u = step(forces, ground, brakes, u, room_m, step_m, 1.0)
    return Move(mode, 1.0 if brakes == POWER else 0.0, max(brakes, 0.0), length_m, slope, middle_u)


@compiled
def _hold(dynamics: k.Dynamics, ground: Ground, u: float, room_m: float, step_m: float) -> Move:
    """A step at a steady speed, if power or brakes can keep it. Part power alternates power with coasting."""
    forces, length_m = dynamics.forces, min(room_m, step_m)
    coasting = net_force(forces, ground, 0.0, u)
    if coasting >= 0:
        brakes = coasting / read(forces, ground.regime, k.EMERGENCY_BRAKE, math.sqrt(u))
        if brakes > holding_share(dynamics):
            return _free(forces, ground, k.BRAKING, holding_share(dynamics), u, room_m, step_m)
        return Move(k.REGULATING, 0.0, brakes, length_m, 0.0, u)
    powered = net_force(forces, ground, POWER, u)
    if powered < 0:
        return _free(forces, ground, k.FULL_POWER, POWER, u, room_m, step_m)
    return Move(k.PART_POWER, coasting / (coasting - powered), 0.0, length_m, 0.0, u)


@compiled
def _place(steps: Array, row: int, before: int, position_m: float, speed_kmh: float) -> None:
    """With the time from the point before (formula 160)."""
    length_m = position_m - steps[before, k.POSITION]
    minutes = 2 * length_m / max(steps[before, k.SPEED] + speed_kmh, k.U_NOISE) * 60 / 1000
    steps[row, k.POSITION], steps[row, k.SPEED] = position_m, speed_kmh
    steps[row, k.TIME] = steps[before, k.TIME] + minutes


@compiled
def record(
    steps: Array, row: int, forces: Array, mass_t: float, ground: Ground, move: Move, position_m: float, u: float
) -> None:
    """Add the point that ends a step, with the works."""
    length_m, regime = position_m - steps[row - 1, k.POSITION], ground.regime
    speed_kmh, middle_kmh = math.sqrt(u), math.sqrt(max(move.middle_u, 0.0))
    mode, power, traction, brake = move.mode, move.power, 0.0, 0.0
    resistance = ground.cant * abs(move.middle_u - ground.cant_u)
    if power > 0:
        full = read(forces, regime, k.TRACTION, middle_kmh)
        traction = power * usable(forces, ground, full, middle_kmh)
        resistance += power * read(forces, regime, k.POWERED_RESISTANCE, middle_kmh)
        mode, power = (mode, traction / full) if full > 0 else (k.COASTING, 0.0)
    if move.power < 1:
        resistance += (1 - move.power) * read(forces, regime, k.COASTING_RESISTANCE, middle_kmh)
        brake = move.brakes * read(forces, regime, k.EMERGENCY_BRAKE, middle_kmh)
    _place(steps, row, row - 1, position_m, speed_kmh)
    steps[row, k.REGIME], steps[row, k.MODE] = regime, mode
    steps[row, k.POWER_SHARE], steps[row, k.BRAKE_FORCE] = power, brake * mass_t
    steps[row, k.TRACTION_WORK] = steps[row - 1, k.TRACTION_WORK] + traction * mass_t * length_m
    steps[row, k.RESISTANCE_WORK] = steps[row - 1, k.RESISTANCE_WORK] + resistance * mass_t * length_m
    steps[row, k.BRAKE_WORK] = steps[row - 1, k.BRAKE_WORK] + brake * mass_t * length_m


@compiled
def _follow(
    dynamics: k.Dynamics,
    course: k.Course,
    plan: Array,
    driving: k.Driving,
    earlier: k.Driven,
    steps: Array,
) -> tuple[int, int]:
    """Returns the status, and the rows of the steps that it filled."""
    forces, stretches, step_m = dynamics.forces, course.stretches, driving.step_m
    u = min(driving.entry_kmh**2, plan[-1, p.CEILING_FROM])
    for column in range(steps.shape[1]):
        steps[0, column] = 0.0
    steps[0, k.POSITION], steps[0, k.SPEED] = course.bounds_m[0], math.sqrt(u)
    steps[0, k.LIMIT], steps[0, k.REGIME] = stretches[0, k.STRETCH_LIMIT], stretches[0, k.STRETCH_REGIME]
    applied, recharging, application = False, False, _Application(0.0, 0.0, 0.0, False)
    row, twin = 1, len(earlier.plan) - 1
    for piece in range(len(plan) - 1, -1, -1):
        position_m, to_m, stretch = plan[piece, p.FROM], plan[piece, p.TO], int(plan[piece, p.OF_STRETCH])
        plan[piece, p.FIRST_ROW], plan[piece, p.ENTRY_U] = row, math.nan if applied or recharging else u
        twin = twin_of(earlier, twin, position_m)
        if can_repeat(plan, piece, stretches, earlier, twin):
            row, u = repeat(steps, row, stretch, earlier, twin), earlier.plan[twin - 1, p.ENTRY_U]
            if row + 1 >= len(steps):
                return k.OUT_OF_ROOM, row
            continue
        ground, harmful = ground_of(dynamics, stretches, stretch), plan[piece, p.HARMFUL] > 0
        mass_t = dynamics.masses_t[ground.regime]
        ceiling_slope = (plan[piece, p.CEILING_TO] - plan[piece, p.CEILING_FROM]) / (to_m - position_m)
        aim_slope = (plan[piece, p.AIM_TO] - plan[piece, p.AIM_FROM]) / (to_m - position_m)
        on_brake_curve = abs(plan[piece, p.CEILING_TO] - plan[piece, p.CEILING_FROM]) > k.U_NOISE
        cycling = harmful and stretches[stretch, k.STRETCH_CYCLES] > 0
        test_kmh = stretches[stretch, k.STRETCH_TEST]
        if test_kmh > 0 and position_m == course.bounds_m[stretch] and u > test_kmh**2:
            applied, application = True, _apply(dynamics, ground, u, steps[row - 1, k.TIME], test_kmh)

        while position_m < to_m:
            room_m, now_min = to_m - position_m, steps[row - 1, k.TIME]
            ceiling = plan[piece, p.CEILING_TO] - ceiling_slope * room_m
            aim = plan[piece, p.AIM_TO] - aim_slope * room_m
            at_ceiling, at_aim = u >= ceiling - k.U_NOISE, abs(u - aim) <= k.U_NOISE
            if applied:
                # A cycle also ends with its descent, or at the curve that leads to the limit before a heavy climb.
                needless = not application.test and (not cycling or (aim_slope > 0 and u <= aim + k.U_NOISE))
                slow_enough = needless or u <= application.release_u + k.U_NOISE
                applied = u > application.floor_u + k.U_NOISE and not (
                    slow_enough and now_min >= application.until_min - k.M_NOISE
                )
                recharging = not applied
            elif cycling and at_ceiling and not on_brake_curve:
                applied, application = True, _apply(dynamics, ground, u, now_min, 0.0)
            recharging = recharging and cycling and net_force(forces, ground, 0.0, u) > 0

            length_m = min(room_m, step_m)
            if on_brake_curve and at_ceiling:
                move = Move(
                    k.BRAKING,
                    0.0,
                    plan[piece, p.BRAKES],
                    length_m,
                    ceiling_slope,
                    ceiling + ceiling_slope * length_m / 2,
                )
            elif applied:
                brakes = dynamics.stages[_stage(dynamics, ground, u), k.STAGE_SHARE]
                if net_force(forces, ground, brakes, u) > 0:
                    brakes = holding_share(dynamics)
                length_m = min(length_m, _APPLIED_STEP * step_m)
                if now_min < application.until_min - k.M_NOISE:
                    length_m = min(length_m, max((application.until_min - now_min) * math.sqrt(u) * 1000 / 60, 0.01))
                move = _free(forces, ground, k.REGULATING, brakes, u, length_m, step_m)
            elif at_aim and aim_slope != 0:
                move = Move(k.COASTING, 0.0, 0.0, length_m, aim_slope, aim + aim_slope * length_m / 2)
            elif recharging or (cycling and at_aim) or (u > aim + k.U_NOISE and (cycling or not harmful)):
                move = _free(forces, ground, k.COASTING, 0.0, u, room_m, step_m)
            elif at_aim:
                move = _hold(dynamics, ground, u, room_m, step_m)
            elif u > aim:
                move = _free(forces, ground, k.BRAKING, slowing_share(dynamics, ground, u), u, room_m, step_m)
            else:
                move = _free(forces, ground, k.FULL_POWER, POWER, u, room_m, step_m)

            length_m = until(ceiling - u, move.slope - ceiling_slope, move.length_m)
            length_m = until(abs(aim - u), (move.slope - aim_slope) * (1 if u < aim else -1), length_m)
            if applied:
                length_m = until(
                    u - application.floor_u, -move.slope, until(u - application.release_u, -move.slope, length_m)
                )
            stalled = move.mode == k.FULL_POWER and move.slope <= 0 and u + move.slope * length_m < k.CRAWL_KMH**2
            if stalled:
                length_m = min(length_m, u / -move.slope) if move.slope < 0 else 0.0
            if row + 1 >= len(steps):
                return k.OUT_OF_ROOM, row
            position_m = to_m if room_m - length_m < k.M_NOISE else position_m + length_m
            ceiling = plan[piece, p.CEILING_TO] - ceiling_slope * (to_m - position_m)
            u = 0.0 if stalled else max(min(u + move.slope * length_m, ceiling), 0.0)
            record(steps, row, forces, mass_t, ground, move, position_m, u)
            steps[row, k.LIMIT], steps[row, k.STRETCH] = stretches[stretch, k.STRETCH_LIMIT], stretch
            row += 1
            if stalled:
                return k.STALLED, row

        dwell_min = stretches[stretch, k.STRETCH_DWELL] if to_m == course.bounds_m[stretch + 1] else -1.0
        if dwell_min >= 0:
            applied = recharging = False
        if dwell_min > 0:
            for column in range(steps.shape[1]):
                steps[row, column] = steps[row - 1, column]
            steps[row, k.TIME] += dwell_min
            steps[row, k.MODE], steps[row, k.POWER_SHARE], steps[row, k.BRAKE_FORCE] = k.STANDING, 0.0, 0.0
            row += 1
    return k.DONE, row


@allocating
def drive_after(
    dynamics: k.Dynamics, course: k.Course, driving: k.Driving, earlier: k.Driven
) -> tuple[int, Array, float, Array]:
    """As `drive`, for the kernel itself."""
    room = int((course.bounds_m[-1] - course.bounds_m[0]) / driving.step_m) + 4 * len(course.stretches) + 1000
    while True:
        plan, steps = np.empty((room, p.COLUMNS)), np.empty((room, 12))
        status, count, position_m = p.make_plan(dynamics, course, driving, plan)
        if status == k.RUNAWAY:
            return status, steps[:0], position_m, plan[:0]
        if status == k.DONE:
            plan = plan[:count]
            status, count = _follow(dynamics, course, plan, driving, earlier, steps)
        if status != k.OUT_OF_ROOM:
            return status, steps[:count], steps[count - 1, k.POSITION], plan
        room *= 2


def drive(
    dynamics: k.Dynamics, course: k.Course, driving: k.Driving, earlier: k.Driven = NOT_DRIVEN
) -> tuple[int, Array, float, Array]:
    """Returns DONE, STALLED or RUNAWAY (the brakes cannot hold the train), the steps, where it ended, and its plan.

    `earlier` is a drive with the same dynamics and length of step. It saves time, and moves only the last digit.
    """
    return drive_after(dynamics, course, driving, earlier)
