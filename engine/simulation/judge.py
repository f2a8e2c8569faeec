"""The one judge of a run: whether it ends, takes its climbs and gathers speed as the Rules ask."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.cases.task import Case
from tyaga.engine.kernel.climbs import judging as j
from tyaga.engine.simulation.simulation import Simulation, Trip
from tyaga.engine.train.model import Regime, TrainModel
from tyaga.engine.values import rounding

Cause = Literal["stall", "neutral", "brakes", "climb", "gathering", "stepped", "heating"]
_CAUSES: dict[int, Cause] = {j.SLOW_ON_CLIMB: "climb", j.DIPS: "gathering"}
_SLACK_STEPS = 0.75
"""Formula 76 is rounded to the nearest step (§1.1.2). Half a step costs a diesel no more of its speed than so many
steps are of its mass. A locomotive at its limit of adhesion loses more, and so has its norm rounded down."""
_HEAT_POWER = 1.5
"""Overheating grows about as this power of the mass. It only guides a search."""


class Fault(NamedTuple):
    """Why a mass is not admissible."""

    cause: Cause
    at_m: float
    """Along the alignment."""
    excess: float = 1.0
    """Of overheating: its peak over its limit."""
    unhindered: bool = False
    """Whether it is found only with the limits on the speed, the force or the voltage lifted."""


def keeps_design_speed(case: Case) -> bool:
    """A light engine need not, nor need a passenger train whose mass is set by order (§1.4.1)."""
    rated = all(case.by_series(series).design_speed_kmh for series in case.task.series())
    return bool(rated and case.consist.groups and not (case.passenger and case.task.mass_t))


@lru_cache(64)
def climbing_rule(train_model: TrainModel, *regimes: Regime) -> j.Rule:
    conditions, norms = train_model.conditions, train_model.conditions.edition.mass
    reduced = conditions.summit_speed == "reduced"
    return j.Rule(
        ratings=np.array([(each.speed_kmh, each.force_kgf) for each in map(train_model.rating, regimes)], float),
        slack_t=0.0 if conditions.mass_method == "momentum" else _SLACK_STEPS * conditions.mass_step_t,
        window_m=float(norms.gathering.dip_m),
        summit_kmh=float(
            max(map(norms.summit_speeds_kmh.__getitem__, dict(conditions.locomotives))) if reduced else math.inf
        ),
        summit_m=float(norms.summit_m if reduced else 0.0),
        dip_kmh=float(norms.gathering.dip_kmh),
    )


def least_speed_kmh(simulation: Simulation) -> float:
    """What passes for the design speed in the train's usual regime."""
    rule = climbing_rule(simulation.line.train_model, *simulation.regimes)
    return min(
        j.least_kmh(rule, 0, simulation.dynamics.masses_t.item(0)),
        rule.ratings.item(0, j.DESIGN_KMH) - simulation.case.edition.rounding.speed_kmh / 2,
    )


def motion_fault(simulation: Simulation, trip: Trip, *, rated: bool = True) -> Fault | None:
    """The first along the way. Heating is apart, as a cure for it changes the run."""
    if trip.status == k.RUNAWAY:
        return Fault("brakes", trip.end_m)
    if trip.status != k.DONE and simulation.stuck(trip):
        return Fault("neutral", trip.end_m)
    if trip.status != k.DONE:
        return Fault("stall", trip.end_m)
    if not rated:
        return None
    rule = climbing_rule(simulation.line.train_model, *simulation.regimes)
    broken, at_m = j.first_fault(trip.steps, simulation.dynamics, trip.course, rule)
    return Fault(_CAUSES[broken], at_m) if broken else None


def heaviest(fault_of: Callable[[float], Fault | None], most_t: float, step_t: float) -> tuple[float, Fault | None]:
    """The heaviest multiple of step_t up to most_t with no fault, or 0; and the fault of the next, if that is tried.

    The answer is most often near most_t, so the strides grow from there.
    """
    low, high = 0, round(rounding.down(most_t, step_t) / step_t)
    fault = fault_of(high * step_t) if high else None
    if fault is None:
        return high * step_t, None
    stride = 1
    while high - low > 1:
        by_heat = math.floor(high * fault.excess ** (-1 / _HEAT_POWER))
        middle = (low + high) // 2
        tried = min(low + stride, middle) if low else max(min(high - stride, by_heat), middle)
        if found := fault_of(tried * step_t):
            high, fault, stride = tried, found, 2 * stride
        else:
            low, stride = tried, 2 * stride if low else 1
    return low * step_t, fault
