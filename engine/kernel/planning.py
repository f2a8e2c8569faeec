"""Working back from the end of a course to what the train may do, and should do, at each place."""

import math

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import compiled
from tyaga.engine.kernel.forces import POWER, ground_of, holding_share, net_force, slowing_share, step, until
from tyaga.engine.values import Array

# Columns of a plan. Over each of its pieces, the ceiling and the aim are linear in u. Power is used only below both
# the aim and the FLOOR. BRAKES is the share of the brakes along a ceiling that is not flat, and HARMFUL is 1 on a
# grade that would take the train past its limit. Driving fills in FIRST_ROW, of a piece's steps; ENTRY_U, which stays
# NaN if brakes are applied or recharging; and HOLDING, 1 if the train has already met its limit on this long descent.
COLUMNS = 13
FROM, TO, CEILING_FROM, CEILING_TO, AIM_FROM, AIM_TO, FLOOR, BRAKES, HARMFUL, OF_STRETCH = range(10)
FIRST_ROW, ENTRY_U, HOLDING = range(10, COLUMNS)
_LOWEST_SAG = 0.75**2
"""Under a low limit a sag would take most of the speed. It may take a quarter."""


@compiled
def make_plan(dynamics: k.Dynamics, course: k.Course, driving: k.Driving, plan: Array) -> tuple[int, int, float]:
    """Fill the plan from the end of the course back: the status, the pieces made, and where it ended.

    The ceiling is the limit, or the curve of braking to what lies ahead. The aim is the speed to hold: the limit,
    less Δv on a long descent. Two curves take its place: the release, up to the limit at the foot of a heavy climb,
    and, if asked for, the glide down to a lower limit.
    """
    forces, stretches, step_m = dynamics.forces, course.stretches, driving.step_m
    count, glide, top_ahead = 0, math.inf, math.inf
    ceiling = release = driving.exit_kmh**2
    for stretch in range(len(stretches) - 1, -1, -1):
        ground, limit_kmh = ground_of(dynamics, stretches, stretch), stretches[stretch, k.STRETCH_LIMIT]
        position_m, from_m, top = course.bounds_m[stretch + 1], course.bounds_m[stretch], limit_kmh**2
        if top == 0:
            return k.RUNAWAY, count, position_m
        stops = stretches[stretch, k.STRETCH_DWELL] >= 0
        ceiling = 0.0 if stops else min(ceiling, top)
        harmful = net_force(forces, ground, 0.0, top) > 0
        brakes_hold = net_force(forces, ground, holding_share(dynamics), top) <= 0
        hold = max(limit_kmh - stretches[stretch, k.STRETCH_DROP], limit_kmh / 2) ** 2
        sag = stretches[stretch, k.STRETCH_SAG]
        floor = max(hold - sag, _LOWEST_SAG * hold)
        rolls = hold < top and (harmful or sag > 0)
        release = min(release, ceiling)
        glide = min(glide, top_ahead) if driving.coast_to_limits and not (harmful or stops) else math.inf

        while position_m > from_m:
            length_m = position_m - from_m
            aim, aim_slope, ceiling_slope, brakes = hold, 0.0, 0.0, 0.0
            if ceiling < top - k.U_NOISE or not brakes_hold:
                brakes = slowing_share(dynamics, ground, ceiling)
                length_m, ceiling_slope, _ = step(forces, ground, brakes, ceiling, length_m, step_m, -1.0)
                length_m = until(top - ceiling, ceiling_slope, length_m)
            gliding = glide < hold - k.U_NOISE and net_force(forces, ground, 0.0, glide) < 0
            releasing = not gliding and release > hold + k.U_NOISE
            if gliding or (releasing and rolls and (harmful or release < top - k.U_NOISE)):
                aim = glide if gliding else release
                length_m, aim_slope, _ = step(forces, ground, 0.0, aim, length_m, step_m, -1.0)
                length_m = until(abs(aim - hold), aim_slope if gliding else -aim_slope, length_m)
                length_m = until(top - aim, aim_slope, length_m)
            elif releasing:
                aim = release
            earlier_m = from_m if position_m - length_m < from_m + k.M_NOISE else position_m - length_m
            earlier_ceiling, earlier_aim = min(ceiling + ceiling_slope * length_m, top), aim + aim_slope * length_m
            if ceiling_slope <= 0 and earlier_ceiling < min(k.CRAWL_KMH**2, top):
                return k.RUNAWAY, count, position_m
            if count == len(plan):
                return k.OUT_OF_ROOM, count, position_m
            plan[count, FROM], plan[count, TO], plan[count, OF_STRETCH] = earlier_m, position_m, stretch
            plan[count, CEILING_FROM], plan[count, CEILING_TO] = earlier_ceiling, ceiling
            plan[count, AIM_FROM], plan[count, AIM_TO] = earlier_aim, aim
            plan[count, FLOOR] = top if releasing else max(floor, release)
            plan[count, BRAKES], plan[count, HARMFUL], plan[count, ENTRY_U] = brakes, harmful, math.nan
            count += earlier_m < position_m
            position_m, ceiling = earlier_m, earlier_ceiling
            if rolls:
                release = earlier_aim if releasing else 0.0
            glide = earlier_aim if gliding else math.inf

        top_ahead = top
        if not rolls:
            # Where power can be used, the train needs at the start what full power leaves lacking at the end.
            surplus = net_force(forces, ground, POWER, top)
            length_m = course.bounds_m[stretch + 1] - from_m
            release = ceiling if surplus <= 0 and sag == 0 else release - 2 * ground.zeta / 1000 * surplus * length_m
    return k.DONE, count, course.bounds_m[0]
