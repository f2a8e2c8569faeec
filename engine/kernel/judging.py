"""Whether a run takes its climbs as the mass norm requires (§1.4.3, §1.4.8)."""

import math
from typing import NamedTuple

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import compiled
from tyaga.engine.kernel.forces import ground_of, read, usable
from tyaga.engine.values import Array


class Judging(NamedTuple):
    design_kmh: Array
    design_forces: Array
    summit_kmh: float
    summit_m: float
    dip_kmh: float
    dip_m: float
    gain_kmh: float
    longest_m: float


@compiled
def _too_steep(dynamics: k.Dynamics, course: k.Course, rule: Judging, stretch: int) -> bool:
    """Whether a stretch is a climb that formula 76 does not allow this train."""
    ground = ground_of(dynamics, course.stretches, stretch)
    speed_kmh = rule.design_kmh[ground.regime]
    grade = ground.grade + ground.cant * abs(speed_kmh**2 - ground.cant_u)
    force = usable(dynamics.forces, ground, rule.design_forces[ground.regime], speed_kmh)
    return bool(grade > max(force - read(dynamics.forces, ground.regime, k.POWERED_RESISTANCE, speed_kmh), 0.0))


@compiled
def first_failure(steps: Array, dynamics: k.Dynamics, course: k.Course, rule: Judging) -> float:
    """Where a run first fails on a climb too steep for it; NaN if it never does.

    A train that has reached design speed must not fall below it, further than the rule lets it at a summit. One
    still gathering speed after a start or a low limit may dip a little, and must not settle.
    """
    foot_m = gained_m = steps[0, k.POSITION]
    best_kmh = gained_kmh = steps[0, k.SPEED]
    gathering, below_m = best_kmh < rule.design_kmh[int(steps[0, k.REGIME])], math.nan
    for row in range(1, len(steps)):
        position_m, speed_kmh, before_kmh = steps[row, k.POSITION], steps[row, k.SPEED], steps[row - 1, k.SPEED]
        design_kmh = rule.design_kmh[int(steps[row, k.REGIME])]
        if speed_kmh >= design_kmh or steps[row, k.MODE] != k.FULL_POWER:
            gathering, below_m, judged = speed_kmh < design_kmh, math.nan, False
        else:
            judged = _too_steep(dynamics, course, rule, int(steps[row, k.STRETCH]))
            # A change of regime can raise the design speed past a train that did nothing wrong.
            gathering = gathering or (before_kmh < design_kmh > rule.design_kmh[int(steps[row - 1, k.REGIME])])
        if judged and not gathering and math.isnan(below_m):
            part = max(before_kmh - design_kmh, 0.0) / max(before_kmh - speed_kmh, k.U_NOISE)
            below_m = steps[row - 1, k.POSITION] + part * (position_m - steps[row - 1, k.POSITION])
        if not math.isnan(below_m) and (speed_kmh < rule.summit_kmh or position_m - below_m >= rule.summit_m):
            return float(below_m)

        judged = judged and gathering
        best_kmh = max(best_kmh, speed_kmh) if judged else speed_kmh
        if not judged:
            foot_m = position_m
        if not judged or speed_kmh >= gained_kmh + rule.gain_kmh:
            gained_m, gained_kmh = position_m, speed_kmh
        dips = best_kmh - speed_kmh > rule.dip_kmh or position_m - gained_m > rule.dip_m + k.M_NOISE
        if dips or position_m - foot_m > rule.longest_m + k.M_NOISE:
            return float(position_m)
    return math.nan
