"""The locomotives and the consist of a case as one train, in each regime that it meets, sampled for the kernel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.locomotives import brake_row
from tyaga.engine.braking.provision import Equipped, Permit
from tyaga.engine.braking.train import Control, TrainBrakes, train_brakes
from tyaga.engine.braking.wagons import consist_wagons
from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import Conditions
from tyaga.engine.edition.stock import Track
from tyaga.engine.kernel.stopping import stopping_speeds
from tyaga.engine.stock.adhesion import curve_factor
from tyaga.engine.stock.consist import axle_count, consist_length_m, wagon_counts
from tyaga.engine.stock.resistance import (
    consist_resistance,
    generator_resistance,
    locomotive_resistance,
    starting_resistance,
)
from tyaga.engine.train.locomotive_groups import LocomotiveGroup, compression_limit_kgf, loco_groups
from tyaga.engine.train.mass_formulas import Rating, starting_mass_t
from tyaga.engine.values import Array

ABSENT = -1.0
_TRAINS_KEPT = 192
_DYNAMICS_KEPT = 3
"""Of one train. The first stay, as those of its plain run and its strongest cure are asked for most."""


class Regime(NamedTuple):
    """One state of all that changes the train's forces along the line, but for grades and curves."""

    track: Track
    voltages: tuple[float, ...]
    """For each locomotive group: its share of the rated voltage, 0 in a neutral section, or ABSENT."""
    field: int | None = None
    """The highest stage of field weakening, where overheating calls for one."""


class _Sampled(NamedTuple):
    """A regime's forces in kgf, which do not depend on the consist's mass."""

    rows_kgf: Array
    """Laid out as a regime of Dynamics.forces, for the locomotives alone."""
    wagons_kgf_t: Array
    own_mass_t: float
    coupled_t: float
    """The mass of the leading locomotives, if their couplers can limit the force; else 0."""
    electric_kgf: Array
    """Of the electric brakes in use, within what the wagons bear (§2.2.5)."""


@dataclass(frozen=True, eq=False)
class Train:
    train_model: "TrainModel"
    mass_t: float
    """Of the consist."""
    wagons: int
    axles: int
    length_m: float
    brakes: TrainBrakes
    _dynamics: dict[tuple[Regime, ...], k.Dynamics] = field(default_factory=dict, repr=False)
    _permits: dict[float, Permit] = field(default_factory=dict, repr=False)

    @cached_property
    def stopping(self) -> k.Stopping:
        """No wind, frost or axle generator is counted on to help the brakes."""
        speeds_kmh, own_kgf, wagons_kgf_t = self.train_model.calm_coasting
        coasting_kgf_t = (own_kgf + self.mass_t * wagons_kgf_t) / (self.train_model.head_t + self.mass_t)
        return self.brakes.stopping(speeds_kmh, coasting_kgf_t)

    def permitted_speeds_kmh(self, grades_permille: Array) -> Array:
        """By the braking problem on each grade, were it endless, up to the train's top speed."""
        edition, top_kmh = self.brakes.edition, float(self.train_model.train_speed_kmh)
        aheads = (Ground.even(grade).for_kernel(edition) for grade in grades_permille.tolist())
        return np.array([stopping_speeds(self.stopping, each, 1.0, top_kmh)[0, k.BLOCK_SPEED] for each in aheads])

    @cached_property
    def equipped(self) -> Equipped | None:
        """None if the norms of provision do not cover the train."""
        conditions, head = self.train_model.conditions, self.train_model.head
        rows = [brake_row(each, conditions.edition) for each in head]
        found = Equipped(
            conditions.edition,
            # The shares of a consist settle its force, so one of no mass is judged as one of a tonne.
            consist_wagons(conditions.consist, self.mass_t or 1.0),
            [row for row in rows if row],
            sum(each.mass_t for each, row in zip(head, rows, strict=True) if not row),
            self.brakes.control == "electro-pneumatic",
            self.axles,
        )
        return found if found.covered else None

    def permit(self, descent_permille: float) -> Permit | None:
        """By the norms of provision, on a haul with this ruling descent."""
        if self.equipped and descent_permille not in self._permits:
            self._permits[descent_permille] = self.equipped.permit(descent_permille)
        return self._permits.get(descent_permille)

    def dynamics(self, regimes: Sequence[Regime] | None = None) -> k.Dynamics:
        """Its specific forces: the diagram of §1.4.8. By default in its usual regime alone."""
        key = tuple(regimes or [self.train_model.usual])
        if (found := self._dynamics.get(key)) is None:
            if len(self._dynamics) == _DYNAMICS_KEPT:
                del self._dynamics[next(reversed(self._dynamics))]
            found = self._dynamics[key] = self._sample(key)
        return found

    def _sample(self, regimes: Sequence[Regime]) -> k.Dynamics:
        train_model = self.train_model
        sampled = [train_model.sampled(regime) for regime in regimes]
        masses_t = np.array([self.mass_t + each.own_mass_t for each in sampled])
        forces = np.array([each.rows_kgf for each in sampled])
        for rows, each in zip(forces, sampled, strict=True):
            rows[k.POWERED_RESISTANCE : k.COASTING_RESISTANCE + 1] += self.mass_t * each.wagons_kgf_t
        forces /= masses_t[:, np.newaxis, np.newaxis]
        forces[:, k.EMERGENCY_BRAKE] = self.brakes.force_kgf_t(train_model.speeds_kmh)
        parts = self.brakes.parts()
        empty = sum(part.ratio for part in parts if part.empty) / sum(part.ratio for part in parts)
        stages = [
            (each.share + (each.empty_share - each.share) * empty, each.least_min, each.recharge_min)
            for each in self.brakes.steps
        ]
        head_shares = np.array([each.coupled_t for each in sampled]) / masses_t
        electric = np.array([each.electric_kgf for each in sampled]) / masses_t[:, np.newaxis]
        zeta, service_share = float(self.brakes.zeta), float(self.brakes.service_share)
        return k.Dynamics(forces, masses_t, head_shares, zeta, service_share, np.array(stages), electric)


class TrainModel:
    """A train before the mass of its consist is chosen. The margin for new lines is for the mass norm alone."""

    def __init__(self, conditions: Conditions, *, with_margin: bool = False) -> None:
        self.conditions, self.loco_groups = conditions, loco_groups(conditions, with_margin=with_margin)
        head = [loco_group for loco_group in self.loco_groups if not loco_group.pushing]
        self.head_t = sum(loco_group.mass_t for loco_group in head)
        self.head_m = sum(loco_group.count * loco_group.locomotive.length_m for loco_group in head)
        self.usual = Regime(
            conditions.track, tuple(ABSENT if loco_group.pushing else 1.0 for loco_group in self.loco_groups)
        )
        self.head = [loco_group.locomotive for loco_group in head for _ in range(loco_group.count)]
        self._sampled: dict[Regime, _Sampled] = {}
        self._ratings: dict[tuple[Regime, float], Rating] = {}
        self.train = lru_cache(_TRAINS_KEPT, typed=True)(self._train)
        """With a consist of a mass. Raises BrakeError if the norms do not cover its brakes."""
        self.used_kgf = lru_cache(_TRAINS_KEPT)(self._used_kgf)
        self._at_rest = lru_cache(_TRAINS_KEPT)(self._starting)
        self.grip = lru_cache(_TRAINS_KEPT)(self._grip)

    def top_speed_kmh(self, loco_group: LocomotiveGroup) -> float:
        """No force is known past the end of its curve."""
        return min(loco_group.locomotive.top_speed_kmh, loco_group.locomotive.force_curve.last)

    @cached_property
    def train_speed_kmh(self) -> float:
        """The most that the leading locomotives and the wagons allow."""
        wagons = (
            group.speed_kmh or self.conditions.edition.wagons[group.wagon].speed_kmh or math.inf
            for group in self.conditions.consist.groups
        )
        return min(
            *(self.top_speed_kmh(loco_group) for loco_group in self.loco_groups if not loco_group.pushing),
            *wagons,
            math.inf,
        )

    @cached_property
    def speeds_kmh(self) -> Array:
        return np.arange((int(self.train_speed_kmh) + 5) * k.SAMPLES_PER_KMH) / k.SAMPLES_PER_KMH

    def _own_kgf(self, loco_group: LocomotiveGroup, speeds_kmh: Array, track: Track, *, powered: bool) -> Array:
        return loco_group.mass_t * locomotive_resistance(
            speeds_kmh, track, self.conditions.edition, powered=powered, of=loco_group.locomotive
        )

    def _wagons_kgf_t(self, speeds_kmh: Array, track: Track, factors: Array) -> Array:
        consist, edition = self.conditions.consist, self.conditions.edition
        return factors * consist_resistance(consist, speeds_kmh, track, edition) + generator_resistance(
            consist, speeds_kmh, edition
        )

    @cached_property
    def calm_track(self) -> Track:
        """The one of the section's kinds that helps the brakes least."""
        return "welded" if self.conditions.partly_welded else self.conditions.track

    @cached_property
    def head_resists_more(self) -> bool:
        """Than the wagons do, on each tonne, in coasting at any speed."""
        _, own_kgf, wagons_kgf_t = self.calm_coasting
        return bool((own_kgf >= self.head_t * wagons_kgf_t).all())

    @cached_property
    def calm_coasting(self) -> tuple[Array, Array, Array]:
        """Speeds for braking, and there the resistance of the leading locomotives in kgf and of the wagons in kgf/t."""
        speeds_kmh, track = self.speeds_kmh[:: k.SAMPLES_PER_KMH], self.calm_track
        own_kgf = np.sum(
            [self._own_kgf(each, speeds_kmh, track, powered=False) for each in self.loco_groups if not each.pushing],
            axis=0,
        )
        return (
            speeds_kmh,
            own_kgf,
            consist_resistance(self.conditions.consist, speeds_kmh, track, self.conditions.edition),
        )

    def _present(self, regime: Regime) -> list[tuple[LocomotiveGroup, float]]:
        return [
            (loco_group, voltage)
            for loco_group, voltage in zip(self.loco_groups, regime.voltages, strict=True)
            if voltage != ABSENT
        ]

    def _used_kgf(self, index: int, regime: Regime) -> Array:
        """The force of one locomotive of a group at full power. Pushers keep within what the wagons bear."""
        loco_group = self.loco_groups[index]
        force_kgf = loco_group.force_kgf(self.speeds_kmh, regime.voltages[index], regime.field)
        if not loco_group.pushing:
            return force_kgf
        pushing = sum(each.count for each, _ in self._present(regime) if each.pushing)
        own_kgf = self._own_kgf(loco_group, self.speeds_kmh, regime.track, powered=True) / loco_group.count
        return np.minimum(force_kgf, compression_limit_kgf(self.conditions) / max(pushing, 1) + own_kgf)

    def sampled(self, regime: Regime) -> _Sampled:
        if regime in self._sampled:
            return self._sampled[regime]
        speeds_kmh, couplers = self.speeds_kmh, self.conditions.edition.traction.couplers
        factors = weather.resistance_factor(self.conditions, speeds_kmh)
        rows, electric_kgf = np.zeros((6, len(speeds_kmh))), np.zeros(len(speeds_kmh))
        rows[k.COUPLER] = np.where(
            speeds_kmh < couplers.starting_up_to_kmh, couplers.starting_kgf, couplers.running_kgf
        )
        for index, (loco_group, voltage) in enumerate(zip(self.loco_groups, regime.voltages, strict=True)):
            if voltage == ABSENT:
                continue
            force_kgf = loco_group.count * self.used_kgf(index, regime)
            own_kgf = factors * self._own_kgf(loco_group, speeds_kmh, regime.track, powered=voltage > 0)
            rows[k.TRACTION] += force_kgf
            rows[k.POWERED_RESISTANCE] += own_kgf
            rows[k.COASTING_RESISTANCE] += factors * self._own_kgf(loco_group, speeds_kmh, regime.track, powered=False)
            # With no adhesion formula the limit is infinite, which cannot be interpolated.
            rows[k.ADHESION] += np.minimum(loco_group.count * loco_group.adhesion_kgf(speeds_kmh), 10 * force_kgf)
            rows[k.COUPLER] += force_kgf if loco_group.pushing else own_kgf
            if voltage > 0 and (brake := loco_group.electric_brake()):
                electric_kgf += loco_group.count * brake.force_kgf.at(speeds_kmh)
        limited = self.conditions.consist.groups and (rows[k.TRACTION] > 0.9 * rows[k.COUPLER]).any()
        own_mass_t = sum(loco_group.mass_t for loco_group, _ in self._present(regime))
        self._sampled[regime] = _Sampled(
            rows,
            self._wagons_kgf_t(speeds_kmh, regime.track, factors),
            own_mass_t,
            self.head_t if limited else 0.0,
            np.minimum(electric_kgf, compression_limit_kgf(self.conditions)) if electric_kgf.any() else electric_kgf,
        )
        return self._sampled[regime]

    def rating(self, regime: Regime | None = None, grip: float = 1.0) -> Rating:
        """The design point in a regime, with what a curve leaves of the adhesion. A neutral section is passed over."""
        regime = regime or self.usual
        if (regime, grip) in self._ratings:
            return self._ratings[regime, grip]
        present = [(loco_group, voltage or 1.0) for loco_group, voltage in self._present(regime)]
        speed_kmh = max(loco_group.design_speed_kmh(voltage) for loco_group, voltage in present)
        speeds_kmh = np.array([speed_kmh])
        factors = weather.resistance_factor(self.conditions, speeds_kmh)
        head_kgf = pushing_kgf = own_kgf = pushers_t = 0.0
        for loco_group, voltage in present:
            force_kgf = loco_group.count * loco_group.design_force_kgf(speed_kmh, voltage)
            if grip < 1:
                force_kgf = min(force_kgf, grip * loco_group.count * float(loco_group.adhesion_kgf(speeds_kmh)[0]))
            own_kgf += float((factors * self._own_kgf(loco_group, speeds_kmh, regime.track, powered=True))[0])
            if loco_group.pushing:
                pushing_kgf, pushers_t = pushing_kgf + force_kgf, pushers_t + loco_group.mass_t
            else:
                head_kgf += force_kgf
        mass_t = self.head_t + pushers_t
        pushing_kgf = min(pushing_kgf, compression_limit_kgf(self.conditions) + pushers_t * own_kgf / mass_t)
        self._ratings[regime, grip] = Rating(
            speed_kmh=speed_kmh,
            force_kgf=head_kgf + pushing_kgf,
            mass_t=mass_t,
            own_kgf_t=own_kgf / mass_t,
            consist_kgf_t=float(self._wagons_kgf_t(speeds_kmh, regime.track, factors)[0]),
            pull_kgf=self.conditions.edition.traction.couplers.running_kgf + pushing_kgf,
            pushers_t=pushers_t,
        )
        return self._ratings[regime, grip]

    def _starting(self, regime: Regime, grip: float) -> tuple[float, float, float, float]:
        """The forces of the leading and the pushing locomotives at rest, their mass, and the resistance."""
        present = self._present(regime)
        head_kgf, pushing_kgf = (
            sum(
                loco_group.count * loco_group.starting_force_kgf(grip)
                for loco_group, _ in present
                if bool(loco_group.pushing) == pushes
            )
            for pushes in (False, True)
        )
        own_mass_t = sum(loco_group.mass_t for loco_group, _ in present)
        resistance_kgf_t = starting_resistance(self.conditions.consist, self.conditions.edition)
        return head_kgf, min(pushing_kgf, compression_limit_kgf(self.conditions)), own_mass_t, resistance_kgf_t

    def starting(
        self, grade_permille: float, regime: Regime | None = None, grip: float = 1.0
    ) -> tuple[float, float | None]:
        """The force at the start, within what the couplers bear (formula 82), and the mass that it starts."""
        head_kgf, pushing_kgf, own_mass_t, resistance_kgf_t = self._at_rest(regime or self.usual, grip)
        coupler_kgf = self.conditions.edition.traction.couplers.starting_kgf + self.head_t * (
            resistance_kgf_t + grade_permille
        )
        force_kgf = min(head_kgf, coupler_kgf) + pushing_kgf
        return force_kgf, starting_mass_t(force_kgf, own_mass_t, resistance_kgf_t, grade_permille)

    def _grip(self, radius_m: float) -> float:
        """What a curve leaves of the adhesion."""
        return min(curve_factor(each.locomotive, radius_m, self.conditions.edition) for each in self.loco_groups)

    def _train(self, mass_t: float) -> Train:
        consist, edition = self.conditions.consist, self.conditions.edition
        counts = wagon_counts(consist, mass_t)
        axles = axle_count(consist, counts, edition)
        electric = bool(consist.groups) and all(group.brakes == "electro-pneumatic" for group in consist.groups)
        control: Control = "electro-pneumatic" if electric else "pneumatic"
        brakes = train_brakes(edition, consist_wagons(consist, mass_t), self.head, control=control, axles=axles)
        return Train(self, mass_t, sum(counts), axles, self.head_m + consist_length_m(consist, counts, edition), brakes)
