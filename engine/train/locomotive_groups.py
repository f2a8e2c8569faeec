"""The locomotives of a train, and the force that each gives under the conditions of its task."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import Conditions
from tyaga.engine.edition import Edition
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.stock import adhesion
from tyaga.engine.stock.consist import axle_load_t
from tyaga.engine.stock.locomotive import ElectricBrake, Locomotive, Notch
from tyaga.engine.track.section import Stretch
from tyaga.engine.values import Array


def rated_voltage_v(locomotive: Locomotive, edition: Edition) -> float:
    return edition.energy.dc_voltage_v if locomotive.traction == "dc" else edition.energy.ac_voltage_v


def compression_limit_kgf(conditions: Conditions) -> float:
    """The most that may push the consist, or hold it back from the head (§1.4.6)."""
    norms, limits_kgf = conditions.edition.traction.couplers, []
    for group in conditions.consist.groups:
        light = axle_load_t(group, conditions.edition) <= norms.light_axle_t
        if conditions.edition.wagons[group.wagon].axles > 4:
            limits_kgf.append(norms.many_axle_light_kgf if light else norms.many_axle_kgf)
        else:
            limits_kgf.append(norms.four_axle_light_kgf if light else norms.four_axle_kgf)
    return min(limits_kgf, default=math.inf)


def notch_force_kgf(notch: Notch, speeds_kmh: Array) -> Array:
    """Below its points a notch is above the adhesion limit. Past them its force falls with the square of the speed."""
    force = notch.force_kgf
    beyond = np.minimum(force.last / np.maximum(speeds_kmh, 1e-9), 1.0) ** 2
    return np.where(speeds_kmh < force.first, np.inf, force.at(speeds_kmh) * beyond)


@dataclass(frozen=True, eq=False)
class LocomotiveGroup:
    """Like locomotives that work together, at the head or as pushers. Forces are those of one of them."""

    conditions: Conditions
    locomotive: Locomotive
    count: int
    share: float
    """What the task's share of power, heat, altitude and a margin leave of its force."""
    pushing: Stretch | None = None

    @property
    def electric(self) -> bool:
        return self.locomotive.traction in ("dc", "ac")

    @property
    def mass_t(self) -> float:
        return self.count * self.locomotive.mass_t

    def notches(self) -> list[Notch]:
        """Those within the task's range, which holds for the leading series."""
        conditions, names = self.conditions, list(self.locomotive.notches)
        if self.locomotive.series == conditions.head[0]:
            last = names.index(conditions.max_notch) if conditions.max_notch else len(names)
            names = names[min(names.index(conditions.min_notch), last) if conditions.min_notch else 0 : last + 1]
        return [self.locomotive.notches[name] for name in names]

    def notch_limit_kgf(self, speeds_kmh: Array, field: int | None) -> Array | float:
        """The most that the allowed notches give, if the task or a highest stage of field weakening restricts them."""
        restricted = self.conditions.max_notch and self.locomotive.series == self.conditions.head[0]
        if not (restricted or (field is not None and self.electric)):
            return math.inf
        allowed = [notch for notch in self.notches() if field is None or notch.field <= field]
        return np.max([notch_force_kgf(notch, speeds_kmh) for notch in allowed], axis=0) if allowed else math.inf

    def adhesion_kgf(self, speeds_kmh: Array) -> Array:
        return weather.adhesion_share(self.conditions) * adhesion.adhesion_force_kgf(
            self.locomotive, speeds_kmh, self.conditions.edition
        )

    def _in_winter(self, force_kgf: Array, speeds_kmh: Array) -> Array:
        """A locomotive with no adhesion formula is taken to start at its adhesion limit."""
        kept = weather.adhesion_share(self.conditions)
        if kept == 1:
            return force_kgf
        known = self.locomotive.adhesion is not None
        return np.minimum(
            force_kgf,
            self.adhesion_kgf(speeds_kmh) if known else kept * (self.locomotive.starting_force_kgf or math.inf),
        )

    def force_kgf(self, speeds_kmh: Array, voltage: float = 1.0, field: int | None = None) -> Array:
        """At full power, with a share of the rated voltage (formula 105)."""
        if voltage <= 0:
            return np.zeros_like(speeds_kmh)
        rated_kmh = speeds_kmh / voltage
        curve = adhesion.usable_curve(self.locomotive, self.conditions.edition)
        force_kgf = curve.at(rated_kmh) * np.minimum(curve.last / np.maximum(rated_kmh, 1e-9), 1.0) ** 2
        return self._in_winter(self.share * np.minimum(force_kgf, self.notch_limit_kgf(rated_kmh, field)), speeds_kmh)

    def design_speed_kmh(self, voltage: float = 1.0) -> float:
        """On lower notches, or at a lower voltage, the design force comes at a lower speed (§2.2.6)."""
        speed_kmh, force_kgf = self.locomotive.design_point
        if self.conditions.max_notch:
            speeds_kmh = np.arange(speed_kmh, 0, -0.1)
            enough = np.broadcast_to(self.notch_limit_kgf(speeds_kmh, None) >= force_kgf, speeds_kmh.shape)
            speed_kmh = float(speeds_kmh[enough.argmax() if enough.any() else -1])
        return speed_kmh * voltage

    def design_force_kgf(self, speed_kmh: float, voltage: float = 1.0) -> float:
        """At the design speed of the train, which may be above its own (§1.4.6)."""
        own_kmh, speeds_kmh = self.design_speed_kmh(voltage), np.array([speed_kmh])
        if speed_kmh > own_kmh and self.locomotive.force_kgf:
            return float(self.force_kgf(speeds_kmh, voltage)[0])
        force_kgf = (
            self.share * adhesion.design_force_kgf(self.locomotive, self.conditions.edition) * own_kmh / speed_kmh
        )
        return float(self._in_winter(np.array([force_kgf]), speeds_kmh)[0])

    def starting_force_kgf(self, grip: float) -> float:
        """With what a curve leaves of the adhesion (§2.2.3, §3.2.3)."""
        at_rest = np.zeros(1)
        force_kgf = np.array(
            [self.conditions.power_share * adhesion.starting_force_kgf(self.locomotive, self.conditions.edition)]
        )
        return min(
            float(self._in_winter(force_kgf, at_rest)[0]),
            grip * float(self.adhesion_kgf(at_rest)[0]) if grip < 1 else math.inf,
        )

    def electric_brake(self) -> ElectricBrake | None:
        """The one that it uses. Unasked, that is one whose heating is known and whose energy has somewhere to go."""
        brake, asked = self.locomotive.electric_brake, self.conditions.electric_braking
        if brake is None or asked is False or self.pushing:
            return None
        usable = brake.motor_current_a is not None and (brake.kind == "rheostatic" or self.conditions.regeneration)
        return brake if asked or usable else None


def loco_groups(conditions: Conditions, *, with_margin: bool = False) -> list[LocomotiveGroup]:
    """Those at the head, the leading series first, and then the pushers."""
    norms = conditions.edition.traction

    def loco_group(series: str, count: int, pushing: Stretch | None = None) -> LocomotiveGroup:
        locomotive = dict(conditions.locomotives)[series]
        margins = {
            "dc": norms.new_line_electric_share,
            "ac": norms.new_line_electric_share,
            "diesel": norms.new_line_diesel_share,
        }
        margin = margins.get(locomotive.traction, 1.0) if with_margin and conditions.new_line else 1.0
        return LocomotiveGroup(
            conditions,
            locomotive,
            count,
            conditions.power_share * margin * (weather.diesel_share(conditions, locomotive) or 1.0),
            pushing,
        )

    at_head = Counter(conditions.head)
    pushers = [loco_group(each.locomotive, each.units, each) for each in conditions.pushers]
    return [loco_group(series, count) for series, count in at_head.items()] + pushers


@lru_cache(64)
def motor_current_factor(loco_group: LocomotiveGroup) -> float:
    """Of electric locomotives that work together, one is loaded above the rest (§2.2.1 г, formula 101).

    The head and the tail are counted apart. A pusher whose company changes on the way takes its highest factor.
    """
    if not loco_group.electric or loco_group.locomotive.formation:
        return 1.0

    def ends_m(each: LocomotiveGroup) -> list[float]:
        return sorted((each.pushing.from_m, each.pushing.to_m)) if each.pushing else [0.0, math.inf]

    company = [
        (*ends_m(each), each.count * each.locomotive.multiplicity)
        for each in loco_groups(loco_group.conditions)
        if each.electric and bool(each.pushing) == bool(loco_group.pushing)
    ]
    first_m, last_m = ends_m(loco_group)
    cuts_m = sorted({end_m for *ends, _ in company for end_m in ends if first_m <= end_m <= last_m})
    counts = (
        sum(count for from_m, to_m, count in company if from_m <= before_m and after_m <= to_m)
        for before_m, after_m in pairwise(cuts_m)
    )
    table = loco_group.conditions.edition.traction.motor_current_factor
    return max((float(look_up(table, count)) for count in counts), default=1.0)
