"""The overheating with which a locomotive sets out (§2.3.2, §3.3.2)."""

import math

import numpy as np

from tyaga.engine.cases.task import Case
from tyaga.engine.stock.locomotive import Motor
from tyaga.engine.train.locomotive_groups import LocomotiveGroup


def fans_run(case: Case, loco_group: LocomotiveGroup) -> bool:
    """In the layover. By default a diesel follows its cooling curve, and an electric cools the slower way."""
    return not loco_group.electric if case.task.layover_fans is None else case.task.layover_fans


def starts_warm(case: Case, loco_group: LocomotiveGroup) -> bool:
    """Whether its previous trip counts. The task gives that of the leading locomotives alone."""
    task = case.task
    if task.arrival_overheat_c is None or loco_group.pushing:
        return False
    return (task.layover_min or 0.0) <= case.edition.heating.cold_after_min


def layover_constant_min(case: Case, motor: Motor, *, fans: bool) -> float:
    """T without current; with the fans off, a multiple of T at the rated current, which settles at the limit."""
    if fans:
        return motor.time_constant_min(0.0)
    norms = case.edition.heating
    rated_a = motor.current_at(np.asarray(getattr(getattr(norms, motor.winding).limit_c, motor.insulation)))
    return norms.fans_off_factor * motor.time_constant_min(float(rated_a))


def initial_overheat_c(case: Case, loco_group: LocomotiveGroup) -> float:
    """Formula 108 over the layover. A short one never leaves the motors cooler than a long one does."""
    task, motor, cold_c = case.task, loco_group.locomotive.motor, float(case.edition.heating.initial_c)
    if motor is None or not starts_warm(case, loco_group):
        return cold_c
    constant_min = layover_constant_min(case, motor, fans=fans_run(case, loco_group))
    return max((task.arrival_overheat_c or 0.0) * math.exp(-(task.layover_min or 0.0) / constant_min), cold_c)
