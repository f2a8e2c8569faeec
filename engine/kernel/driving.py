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
    step,
    until,
    usable,
)
from tyaga.engine.kernel.repeating import NOT_DRIVEN, can_repeat, repeat, twin_of
from tyaga.engine.values import Array

_LEAST_SLOWING_KGF_T = 1.0
"""A step of the brakes that slows the train by less than this is passed over for the next."""
_LEAST_ELECTRIC_KGF_T = 0.5
"""An electric brake that slows the train by less than this is helped by the air brakes."""
_LOWEST_RELEASE = 0.25
"""The brakes are released at this share of the speed they were applied at, whatever else holds."""
_BRAKED_M = 6000.0
"""The step of a cycle is chosen for the mean grade of so much track ahead."""
_NEAR_LIMIT_KMH, _PASSING_KMH = 1.0, 0.5
_APPLIED_STEP, _LAST_STEP = 0.2, 0.01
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

    share: float
    """Of the step that was chosen. A steeper piece may call for more, but a gentler one does not ease it."""
    release_u: float
    until_min: float
    floor_u: float
    recharge_min: float
    test: bool


@compiled
def _stage(dynamics: k.Dynamics, ground: Ground, u: float) -> int:
    """The lightest step of regulating braking that slows the train."""
    for stage in range(len(dynamics.stages) - 1):
        if net_force(dynamics.forces, ground, dynamics.stages[stage, k.STAGE_SHARE], u) <= -_LEAST_SLOWING_KGF_T:
            return stage
    return len(dynamics.stages) - 1


@compiled
def _step_share(dynamics: k.Dynamics, ground: Ground, u: float) -> float:
    """That of the lightest step that slows the train, or else all that it has short of an emergency."""
    brakes = float(dynamics.stages[_stage(dynamics, ground, u), k.STAGE_SHARE])
    return brakes if net_force(dynamics.forces, ground, brakes, u) <= 0 else holding_share(dynamics)


@compiled
def _dropping_share(dynamics: k.Dynamics, ground: Ground, u: float) -> float:
    """To lose Δv: the electric brake alone, if it is enough (§2.2.5)."""
    brakes, speed_kmh = _step_share(dynamics, ground, u), math.sqrt(u)
    if len(dynamics.electric):
        sample = min(int(speed_kmh * k.SAMPLES_PER_KMH + 0.5), dynamics.electric.shape[1] - 1)
        electric = float(dynamics.electric[ground.regime, sample])
        if electric - net_force(dynamics.forces, ground, 0.0, u) >= _LEAST_ELECTRIC_KGF_T:
            return min(brakes, electric / read(dynamics.forces, ground.regime, k.EMERGENCY_BRAKE, speed_kmh))
    return brakes


@compiled
def _ground_ahead(dynamics: k.Dynamics, course: k.Course, stretch: int, position_m: float) -> Ground:
    """With the mean grade of as much of the descent ahead as a cycle brakes over."""
    own, rise, from_m = ground_of(dynamics, course.stretches, stretch), 0.0, position_m
    while stretch < len(course.stretches) and course.stretches[stretch, k.STRETCH_CYCLES] > 0:
        to_m = min(course.bounds_m[stretch + 1], position_m + _BRAKED_M)
        rise, from_m = rise + course.stretches[stretch, k.STRETCH_GRADE] * (to_m - from_m), to_m
        if to_m < course.bounds_m[stretch + 1]:
            break
        stretch += 1
    grade = rise / (from_m - position_m) if from_m > position_m else own.grade
    return Ground(own.regime, grade, own.grip, own.cant, own.cant_u, own.head_share, own.zeta)


@compiled
def _would_pass(dynamics: k.Dynamics, course: k.Course, stretch: int, position_m: float, u: float) -> bool:
    """Whether a coasting train would gain enough, before the grade eases, to be worth a cycle of braking.

    A cycle is planned to end at the limit just there, and a few centimetres must not decide on one more.
    """
    lacking_u = 2 * math.sqrt(u) * _PASSING_KMH
    while stretch < len(course.stretches) and lacking_u > 0:
        net = net_force(dynamics.forces, ground_of(dynamics, course.stretches, stretch), 0.0, u)
        if net <= 0:
            return False
        stretch += 1
        lacking_u -= dynamics.zeta / 500 * net * (course.bounds_m[stretch] - position_m)
        position_m = course.bounds_m[stretch]
    return True


@compiled
def _apply(dynamics: k.Dynamics, ground: Ground, u: float, now_min: float, test_kmh: float) -> _Application:
    """A test loses its speed. What a cycle loses is found as it goes."""
    stage, speed_kmh = dynamics.stages[_stage(dynamics, ground, u)], math.sqrt(u)
    floor_kmh, share = _LOWEST_RELEASE * speed_kmh, stage[k.STAGE_SHARE]
    if test_kmh > 0:
        return _Application(share, max(speed_kmh - test_kmh, floor_kmh) ** 2, now_min, floor_kmh**2, 0.0, True)
    return _Application(share, u, now_min + stage[k.STAGE_LEAST_MIN], floor_kmh**2, stage[k.STAGE_RECHARGE_MIN], False)


@compiled
def _regained(
    dynamics: k.Dynamics, course: k.Course, stretch: int, position_m: float, u: float, minutes: float
) -> tuple[float, bool]:
    """The most u that a train gains in coasting for so long, and whether its descent ends sooner.

    Past the course its last stretch goes on.
    """
    hours, start_u, most_u = minutes / 60, u, u
    while course.stretches[stretch, k.STRETCH_CYCLES] > 0:
        ground, speed_kmh = ground_of(dynamics, course.stretches, stretch), math.sqrt(u)
        room_km = (course.bounds_m[stretch + 1] - position_m) / 1000 if stretch + 1 < len(course.stretches) else 1e3
        end_kmh, spent = speed_kmh, hours
        for _ in range(2):
            pace = dynamics.zeta * net_force(dynamics.forces, ground, 0.0, (speed_kmh**2 + end_kmh**2) / 2)
            end_kmh = math.sqrt(max(u + 2 * pace * room_km, k.CRAWL_KMH**2))
            spent = 2 * room_km / (speed_kmh + end_kmh)
            if spent >= hours or room_km == 1e3:
                end_kmh, spent = max(speed_kmh + pace * hours, k.CRAWL_KMH), hours
        u, hours = end_kmh**2, hours - spent
        most_u = max(most_u, u)
        if hours <= 0:
            return most_u - start_u, False
        stretch, position_m = stretch + 1, course.bounds_m[stretch + 1]
    return most_u - start_u, True


@compiled
def _cycle(
    dynamics: k.Dynamics, course: k.Course, stretch: int, position_m: float, u: float, applied: _Application
) -> _Application:
    """A cycle loses what the train will regain while its brakes recharge; the last one, what it will by the foot."""
    gain_u, last = _regained(dynamics, course, stretch, position_m, u, applied.recharge_min)
    release_u = max(applied.floor_u / _LOWEST_RELEASE**2 - gain_u, applied.floor_u)
    until_min = 0.0 if last else applied.until_min
    return _Application(applied.share, release_u, until_min, applied.floor_u, applied.recharge_min, False)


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
def _steady(forces: Array, ground: Ground, u: float, least_u: float, may_not_gain: bool) -> bool:
    """Whether coasting would take the train past the speed that it is to keep, on one side or the other."""
    at_least = u <= least_u + k.U_NOISE
    if at_least == may_not_gain:
        return at_least
    return (net_force(forces, ground, 0.0, u) >= 0) == may_not_gain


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
    applied, recharging, application = False, False, _Application(0.0, 0.0, 0.0, 0.0, 0.0, False)
    row, twin = 1, twin_of(earlier, len(earlier.plan) - 1, course.bounds_m[0])
    # A trip that takes up an earlier one on the way finds the train as that one had it there.
    holding = u > 0 and twin >= 0 and earlier.plan[twin, p.HOLDING] > 0
    for piece in range(len(plan) - 1, -1, -1):
        position_m, to_m, stretch = plan[piece, p.FROM], plan[piece, p.TO], int(plan[piece, p.OF_STRETCH])
        plan[piece, p.FIRST_ROW], plan[piece, p.ENTRY_U] = row, math.nan if applied or recharging else u
        plan[piece, p.HOLDING], twin = holding, twin_of(earlier, twin, position_m)
        if can_repeat(plan, piece, stretches, earlier, twin):
            row, u = repeat(steps, row, stretch, earlier, twin), earlier.plan[twin - 1, p.ENTRY_U]
            holding = earlier.plan[twin - 1, p.HOLDING] > 0
            if row + 1 >= len(steps):
                return k.OUT_OF_ROOM, row
            continue
        ground, harmful = ground_of(dynamics, stretches, stretch), plan[piece, p.HARMFUL] > 0
        mass_t = dynamics.masses_t[ground.regime]
        ceiling_slope = (plan[piece, p.CEILING_TO] - plan[piece, p.CEILING_FROM]) / (to_m - position_m)
        aim_slope = (plan[piece, p.AIM_TO] - plan[piece, p.AIM_FROM]) / (to_m - position_m)
        on_brake_curve = abs(plan[piece, p.CEILING_TO] - plan[piece, p.CEILING_FROM]) > k.U_NOISE
        cycling, floor = stretches[stretch, k.STRETCH_CYCLES] > 0, plan[piece, p.FLOOR]
        holding = holding and stretches[stretch, k.STRETCH_DROP] > 0
        test_kmh = stretches[stretch, k.STRETCH_TEST]
        if test_kmh > 0 and position_m == course.bounds_m[stretch] and u > test_kmh**2:
            applied, application = True, _apply(dynamics, ground, u, steps[row - 1, k.TIME], test_kmh)

        while position_m < to_m:
            room_m, now_min = to_m - position_m, steps[row - 1, k.TIME]
            ceiling = plan[piece, p.CEILING_TO] - ceiling_slope * room_m
            aim = plan[piece, p.AIM_TO] - aim_slope * room_m
            at_ceiling, at_aim = u >= ceiling - k.U_NOISE, abs(u - aim) <= k.U_NOISE
            at_limit = harmful and at_ceiling and not on_brake_curve
            if cycling and at_limit and not applied and _would_pass(dynamics, course, stretch, position_m, u):
                ahead = _ground_ahead(dynamics, course, stretch, position_m)
                applied, application = True, _apply(dynamics, ahead, u, now_min, 0.0)
            if applied:
                if not application.test:
                    application = _cycle(dynamics, course, stretch, position_m, u, application)
                applied = u > application.floor_u + k.U_NOISE and not (
                    u <= application.release_u + k.U_NOISE and now_min >= application.until_min - k.M_NOISE
                )
                applied = applied and (cycling or application.test)
                recharging = not applied
            recharging = recharging and cycling
            holding = holding or (at_limit and u > aim + k.U_NOISE)
            # While the brakes recharge, only the speed that no cycle goes below is worth any power.
            least = min(aim, application.floor_u if recharging else floor)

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
                length_m = min(length_m, _APPLIED_STEP * step_m)
                if now_min < application.until_min - k.M_NOISE:
                    length_m = min(length_m, max((application.until_min - now_min) * math.sqrt(u) * 1000 / 60, 0.01))
                brakes = application.share
                if net_force(forces, ground, brakes, u) > -_LEAST_SLOWING_KGF_T:
                    # A steep piece calls for more at the limit. Below it, only the descent as a whole does.
                    near = math.sqrt(ceiling) - math.sqrt(u) < _NEAR_LIMIT_KMH or application.test
                    own = ground if near else _ground_ahead(dynamics, course, stretch, position_m)
                    brakes = max(brakes, _step_share(dynamics, own, u))
                move = _free(forces, ground, k.REGULATING, brakes, u, length_m, step_m)
            elif at_aim and aim_slope != 0:
                move = Move(k.COASTING, 0.0, 0.0, length_m, aim_slope, aim + aim_slope * length_m / 2)
            elif u < least - k.U_NOISE:
                move, holding = _free(forces, ground, k.FULL_POWER, POWER, u, room_m, step_m), False
            elif holding and harmful and u > aim + k.U_NOISE:
                brakes = _dropping_share(dynamics, ground, u)
                mode = k.REGULATING if net_force(forces, ground, brakes, u) < 0 else k.BRAKING
                move = _free(forces, ground, mode, brakes, u, room_m, step_m)
            elif _steady(forces, ground, u, least, at_ceiling or (at_aim and holding)):
                move = _hold(dynamics, ground, u, room_m, step_m)
            else:
                move = _free(forces, ground, k.COASTING, 0.0, u, room_m, step_m)

            length_m = until(ceiling - u, move.slope - ceiling_slope, move.length_m)
            length_m = until(abs(aim - u), (move.slope - aim_slope) * (1 if u < aim else -1), length_m)
            if least < aim:
                length_m = until(abs(least - u), move.slope * (1 if u < least else -1), length_m)
            if applied:
                length_m = until(
                    u - application.floor_u, -move.slope, until(u - application.release_u, -move.slope, length_m)
                )
                if not application.test and move.slope < 0 and u > application.release_u:
                    # The speed of release moves with the train, so it is approached in ever shorter steps.
                    length_m = min(length_m, max((application.release_u - u) / move.slope / 3, _LAST_STEP * step_m))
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
            applied = recharging = holding = False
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
