"""Whether a run takes its climbs as the mass norm requires (§1.4.3, §1.4.8)."""

import math

from tyaga.engine import kernel as k
from tyaga.engine.kernel.compiling import compiled
from tyaga.engine.kernel.forces import ground_of, read, usable
from tyaga.engine.values import Array

_STALLING_KMH = 20
"""A step changes the speed by about 1 km/h, so none that begins above this can end at rest."""


@compiled
def _too_steep(dynamics: k.Dynamics, course: k.Course, rule: k.Judging, stretch: int) -> bool:
    """Whether a stretch is a climb that formula 76 does not allow this train."""
    ground = ground_of(dynamics, course.stretches, stretch)
    speed_kmh = rule.design_kmh[ground.regime]
    grade = ground.grade + ground.cant * abs(speed_kmh**2 - ground.cant_u)
    force = usable(dynamics.forces, ground, rule.design_forces[ground.regime], speed_kmh)
    return bool(grade > max(force - read(dynamics.forces, ground.regime, k.POWERED_RESISTANCE, speed_kmh), 0.0))


@compiled
def _least_surplus_kgf_t(dynamics: k.Dynamics) -> float:
    """Of full power on level, straight track in the first regime, at the speeds from which a step could end at rest."""
    forces, least = dynamics.forces[0], math.inf
    for sample in range(min(_STALLING_KMH * k.SAMPLES_PER_KMH, forces.shape[1])):
        coupler = forces[k.COUPLER, sample] if dynamics.head_shares[0] > 0 else math.inf
        least = min(least, min(forces[k.TRACTION, sample], coupler) - forces[k.POWERED_RESISTANCE, sample])
    return least


@compiled
def safe_from_m(dynamics: k.Dynamics, course: k.Course, rule: k.Judging) -> float:
    """A place past which the train can neither fail the rule nor stall, so that a trial may end there."""
    stretches, surplus, after = course.stretches, _least_surplus_kgf_t(dynamics), len(course.stretches)
    while after > 0:
        own = stretches[after - 1]
        plain = own[k.STRETCH_REGIME] == 0 and own[k.STRETCH_GRIP] == 1 and own[k.STRETCH_CANT] == 0
        if not plain or max(own[k.STRETCH_GRADE], 0.0) >= surplus or _too_steep(dynamics, course, rule, after - 1):
            break
        after -= 1
    safe_m: float = course.bounds_m[after] + rule.summit_m
    return safe_m


@compiled
def first_failure(steps: Array, dynamics: k.Dynamics, course: k.Course, rule: k.Judging) -> float:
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
