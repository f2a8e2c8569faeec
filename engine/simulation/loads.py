"""What a locomotive consumes and how its motors heat, at each force and speed, sampled for the kernel."""

import math
from functools import cache, lru_cache

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.edition import Edition
from tyaga.engine.edition.conditions import Firing
from tyaga.engine.kernel.levels import Loads
from tyaga.engine.simulation.simulation import Simulation
from tyaga.engine.stock.locomotive import Characteristic, Locomotive, Motor
from tyaga.engine.train import part_power as p
from tyaga.engine.train.locomotive_groups import (
    LocomotiveGroup,
    compression_limit_kgf,
    motor_current_factor,
    rated_voltage_v,
)
from tyaga.engine.train.model import Regime, TrainModel
from tyaga.engine.values import Array
from tyaga.engine.values.curve import Curve

_BRAKING_LEVELS = 11


def missing_for_energy(locomotive: Locomotive) -> list[str]:
    if locomotive.traction == "steam":
        return [] if _boiler(locomotive) else ["boiler"]
    idling = "idle_fuel_kg_min" if locomotive.traction == "diesel" else "auxiliary_kwh_min"
    return [name for name in (p.rate_curve(locomotive), idling) if getattr(locomotive, name) is None]


def _boiler(locomotive: Locomotive) -> tuple[str, float, float] | None:
    """Its firing, its heating surface H and its firing rate Zм, if all are known."""
    boiler = locomotive.boiler
    rate = boiler and (boiler.oil_firing_kg_m2h if boiler.firing == "oil" else boiler.coal_firing_kg_m2h)
    return (
        (boiler.firing, boiler.heating_surface_m2, rate)
        if boiler and boiler.firing and boiler.heating_surface_m2 and rate
        else None
    )


def firing_norms(locomotive: Locomotive, edition: Edition) -> Firing | None:
    boiler = _boiler(locomotive)
    return getattr(edition.steam, boiler[0]) if boiler else None


def idle_per_min(locomotive: Locomotive, edition: Edition) -> float:
    """gx of formula 122, or the steam of formula 125 with the regulator closed."""
    if (boiler := _boiler(locomotive)) and (firing := firing_norms(locomotive, edition)):
        return boiler[1] * firing.closed_kg_m2h / 60
    return locomotive.idle_fuel_kg_min or 0.0 if locomotive.traction == "diesel" else 0.0


def _per_unit(locomotive: Locomotive, edition: Edition) -> float:
    """Consumption in a minute for each unit of the curve that gives it."""
    return 1.0 if locomotive.traction == "diesel" else rated_voltage_v(locomotive, edition) / (60 * 1000)


def consumption_per_min(locomotive: Locomotive, of: Characteristic, speeds_kmh: Array, edition: Edition) -> Array:
    """kWh by formulas 110 and 111, kg of fuel (122) or kg of steam (124, 125). Zero without the curve."""
    if (boiler := _boiler(locomotive)) and (firing := firing_norms(locomotive, edition)):
        return np.full_like(speeds_kmh, firing.steam_factor * boiler[1] * boiler[2] / 60)
    curve: Curve | None = getattr(of, p.rate_curve(locomotive))
    return _per_unit(locomotive, edition) * curve.at(speeds_kmh) if curve else np.zeros_like(speeds_kmh)


def _with_heat(motor: Motor | None, forces_kgf: Array, rates: Array, currents_a: Array) -> Array:
    """Levels as the kernel has them, from three arrays by level and sample."""
    paces, heats = np.ones_like(currents_a), np.zeros_like(currents_a)
    if motor:
        paces = 1 / motor.time_constant_min.at(currents_a)
        heats = np.where(currents_a > 0, motor.steady_overheat_c.extended_at(currents_a) * paces, 0.0)
    return np.stack((forces_kgf, rates, currents_a, heats, paces), axis=1)


def ladder(loco_group: LocomotiveGroup, speeds_kmh: Array, field: int | None = None) -> tuple[Array, Array]:
    """The kernel's ladder and its extras, with no more than a stage of field weakening."""
    locomotive, edition = loco_group.locomotive, loco_group.conditions.edition
    own = p.levels(loco_group, speeds_kmh, field).swapaxes(0, 1)
    rates = _per_unit(locomotive, edition) * own[p.DRAWN]
    if locomotive.traction == "steam":
        rates = consumption_per_min(locomotive, locomotive, speeds_kmh, edition)
    rates = np.where(own[p.FORCE] > 0, rates, idle_per_min(locomotive, edition))
    levels = _with_heat(locomotive.motor, own[p.FORCE], rates, motor_current_factor(loco_group) * own[p.MOTOR])
    extras = (
        own[p.RECTIFIED],
        own[p.RECTIFIED] * own[p.RECTIFIED_DERIVED],
        rates * own[p.DRAWN_DERIVED],
        levels[:, k.LEVEL_HEAT] * own[p.MOTOR_DERIVED],
    )
    return levels, np.stack(extras, axis=1)


def _braking(loco_group: LocomotiveGroup, speeds_kmh: Array) -> Array:
    """At one speed, the current into the line's voltage goes with the force, and that into a resistor with its root.

    Formula 101 has no factor here (§2.2.1 г).
    """
    brake, nothing, energy = (
        loco_group.electric_brake(),
        np.zeros_like(speeds_kmh),
        loco_group.conditions.edition.energy,
    )
    if brake is None:
        return np.zeros((2, 5, len(speeds_kmh)))
    voltage_v = energy.dc_regeneration_voltage_v if loco_group.locomotive.traction == "dc" else energy.ac_voltage_v
    rates = voltage_v * brake.line_current_a.at(speeds_kmh) / (60 * 1000) if brake.line_current_a else nothing
    shares = np.linspace(0, 1, _BRAKING_LEVELS)[:, np.newaxis]
    currents_a = brake.motor_current_a.at(speeds_kmh) if brake.motor_current_a else nothing
    currents_a = currents_a * (np.sqrt(shares) if brake.kind == "rheostatic" else shares)
    return _with_heat(loco_group.locomotive.motor, shares * brake.force_kgf.at(speeds_kmh), shares * rates, currents_a)


def _equivalent_currents_a(motor: Motor | None) -> Array:
    """τ∞(I) read backwards, to its last point and a degree past it. From there on it is a straight line."""
    if motor is None:
        return np.zeros(0)
    return motor.current_at(np.arange(math.ceil(motor.steady_overheat_c.points[-1][1]) + 2.0))


def _one_after_another(stages: list[Array]) -> Array:
    """With as many levels in each, the idle one repeated. All that is read at one speed lies together in memory."""
    most = max(map(len, stages))
    even = [np.pad(each, ((most - len(each), 0), (0, 0), (0, 0)), "edge") for each in stages]
    return np.asfortranarray(np.concatenate(even, axis=2))


class LoadCurves:
    """The curves of each locomotive group of a case, which hold for any mass and regime."""

    def __init__(self, loco_groups: list[LocomotiveGroup], speeds_kmh: Array) -> None:
        self._loco_groups, self._samples = loco_groups, len(speeds_kmh)
        self._brakings = [np.asfortranarray(_braking(loco_group, speeds_kmh)) for loco_group in loco_groups]
        self._currents_a = [_equivalent_currents_a(loco_group.locomotive.motor) for loco_group in loco_groups]
        self._in_stage, self._in_stages = cache(self._ladder), lru_cache(8)(self._ladders)
        self._in_regimes = lru_cache(8)(self._loads)

    def on(self, simulation: Simulation) -> list[Loads]:
        """For each locomotive group, in the regimes of a simulation."""
        return self._in_regimes(simulation.line.train_model, *simulation.regimes)

    def _ladder(self, index: int, samples: int, field: int | None) -> tuple[Array, Array]:
        return ladder(self._loco_groups[index], np.arange(samples) / k.SAMPLES_PER_KMH, field)

    def _ladders(self, index: int, samples: int, *fields: int | None) -> tuple[Array, Array]:
        levels, extras = zip(*(self._in_stage(index, samples, field) for field in fields), strict=True)
        return _one_after_another(list(levels)), _one_after_another(list(extras))

    def _loads(self, train_model: TrainModel, *regimes: Regime) -> list[Loads]:
        voltages = np.array([regime.voltages for regime in regimes])
        forces_kgf = np.array(
            [
                loco_group.count * braking[-1, k.LEVEL_FORCE]
                for loco_group, braking in zip(train_model.loco_groups, self._brakings, strict=True)
            ]
        )
        together_kgf = (voltages > 0) @ forces_kgf
        # A lower voltage reads the curves at a higher speed.
        samples = self._samples * math.ceil(1 / voltages.min(where=voltages > 0, initial=1.0))
        stages = [regime.field for regime in regimes if regime.field is not None]
        fields = [None, *(range(min(stages), max(stages) + 1) if stages else ())]
        first_samples = np.array([samples * fields.index(regime.field) for regime in regimes], np.intp)
        return [
            Loads(
                *self._in_stages(index, samples, *fields),
                first_samples,
                samples,
                self._brakings[index],
                np.array([train_model.used_kgf(index, regime) for regime in regimes]),
                voltages[:, index].copy(),
                together_kgf,
                float(compression_limit_kgf(train_model.conditions)),
                self._currents_a[index],
            )
            for index in range(len(train_model.loco_groups))
        ]
