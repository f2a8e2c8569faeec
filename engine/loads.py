"""What a locomotive consumes and how its motors heat, at each force and speed, sampled for the kernel."""

from functools import lru_cache

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.curve import Curve
from tyaga.engine.edition import Edition
from tyaga.engine.edition.conditions import Firing
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.haulers import Hauler, compression_limit_kgf, rated_voltage_v
from tyaga.engine.journey import Journey
from tyaga.engine.locomotive import Characteristic, Locomotive, Notch
from tyaga.engine.train import Haulage, Regime
from tyaga.engine.values import Array


def _rate_curve(locomotive: Locomotive) -> str:
    return "fuel_kg_min" if locomotive.traction == "diesel" else "line_current_a"


def missing_for_energy(locomotive: Locomotive) -> list[str]:
    if locomotive.traction == "steam":
        return [] if _boiler(locomotive) else ["boiler"]
    idling = "idle_fuel_kg_min" if locomotive.traction == "diesel" else "auxiliary_kwh_min"
    return [name for name in (_rate_curve(locomotive), idling) if getattr(locomotive, name) is None]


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


def consumption_per_min(locomotive: Locomotive, of: Characteristic, speeds_kmh: Array, edition: Edition) -> Array:
    """kWh by formulas 110 and 111, kg of fuel (122) or kg of steam (124, 125). Zero without the curve."""
    if (boiler := _boiler(locomotive)) and (firing := firing_norms(locomotive, edition)):
        return np.full_like(speeds_kmh, firing.steam_factor * boiler[1] * boiler[2] / 60)
    curve: Curve | None = getattr(of, _rate_curve(locomotive))
    per_unit = 1.0 if locomotive.traction == "diesel" else rated_voltage_v(locomotive, edition) / (60 * 1000)
    return per_unit * curve.at(speeds_kmh) if curve else np.zeros_like(speeds_kmh)


def _level(
    hauler: Hauler, force_kgf: Array, rates: Array, current: Curve | None, speeds_kmh: Array, factor: float = 1.0
) -> Array:
    level = np.zeros((5, len(speeds_kmh)))
    level[k.LEVEL_FORCE], level[k.LEVEL_RATE], level[k.LEVEL_PACE] = force_kgf, rates, 1.0
    if current:
        level[k.LEVEL_CURRENT] = factor * current.at(speeds_kmh)
    if motor := hauler.locomotive.motor:
        level[k.LEVEL_PACE] = 1 / motor.time_constant_min.at(level[k.LEVEL_CURRENT])
        level[k.LEVEL_HEAT] = motor.steady_overheat_c.extended_at(level[k.LEVEL_CURRENT]) * level[k.LEVEL_PACE]
    return level


def _sound(locomotive: Locomotive, notch: Notch) -> list[Curve] | None:
    """A notch's curves, if it has each that full power has, and none of them would make a result derived."""
    curves = []
    for name in ("force_kgf", _rate_curve(locomotive), "motor_current_a"):
        full, own = getattr(locomotive, name), getattr(notch, name)
        if full and (own is None or own.provenance == "derived" != full.provenance):
            return None
        curves += [own] if full else []
    return curves


def ladder(hauler: Hauler, speeds_kmh: Array) -> Array:
    """No power, each notch where it is known and below full power, and full power, in the order of their force."""
    locomotive, edition = hauler.locomotive, hauler.case.edition
    factor = 1.0
    if hauler.electric and locomotive.formation is None:
        # Of several locomotives, one is loaded above the rest (formula 101).
        together = hauler.count if hauler.pushing else hauler.case.task.units + len(hauler.case.task.coupled)
        factor = float(look_up(edition.traction.motor_current_factor, together))

    def level(of: Locomotive | Notch, force: Curve) -> Array:
        return _level(
            hauler,
            force.at(speeds_kmh),
            consumption_per_min(locomotive, of, speeds_kmh, edition),
            of.motor_current_a,
            speeds_kmh,
            factor,
        )

    nothing = np.zeros_like(speeds_kmh)
    idle, full = (
        _level(hauler, nothing, nothing + idle_per_min(locomotive, edition), None, speeds_kmh),
        level(locomotive, locomotive.force_curve),
    )
    levels = [idle]
    for notch in hauler.notches():
        if curves := _sound(locomotive, notch):
            own = level(notch, notch.force_kgf)
            known = (speeds_kmh >= max(curve.first for curve in curves)) & (
                speeds_kmh <= min(curve.last for curve in curves)
            )
            levels.append(np.where(known & (own[k.LEVEL_FORCE] < full[k.LEVEL_FORCE] * (1 - 1e-6)), own, idle))
    stacked = np.array([*levels, full])
    order = stacked[:, k.LEVEL_FORCE].argsort(axis=0, kind="stable")
    return np.take_along_axis(stacked, order[:, np.newaxis], axis=0)


def _braking(hauler: Hauler, speeds_kmh: Array) -> Array:
    brake, nothing, energy = hauler.electric_brake(), np.zeros_like(speeds_kmh), hauler.case.edition.energy
    if brake is None:
        return _level(hauler, nothing, nothing, None, speeds_kmh)
    voltage_v = energy.dc_regeneration_voltage_v if hauler.locomotive.traction == "dc" else energy.ac_voltage_v
    rates = voltage_v * brake.line_current_a.at(speeds_kmh) / (60 * 1000) if brake.line_current_a else nothing
    return _level(hauler, brake.force_kgf.at(speeds_kmh), rates, brake.motor_current_a, speeds_kmh)


class LoadCurves:
    """The curves of each hauler of a case, which hold for any mass and regime."""

    def __init__(self, haulers: list[Hauler], speeds_kmh: Array) -> None:
        # All that is read at one speed lies together in memory.
        self._ladders = [np.asfortranarray(ladder(hauler, speeds_kmh)) for hauler in haulers]
        self._brakings = [_braking(hauler, speeds_kmh) for hauler in haulers]
        self._in_regimes = lru_cache(8)(self._loads)

    def on(self, journey: Journey) -> list[k.Loads]:
        """For each hauler, in the regimes of a journey."""
        return self._in_regimes(journey.line.haulage, *journey.regimes)

    def _loads(self, haulage: Haulage, *regimes: Regime) -> list[k.Loads]:
        voltages = np.array([regime.voltages for regime in regimes])
        forces_kgf = np.array(
            [
                hauler.count * braking[k.LEVEL_FORCE]
                for hauler, braking in zip(haulage.haulers, self._brakings, strict=True)
            ]
        )
        together_kgf = (voltages > 0) @ forces_kgf
        return [
            k.Loads(
                self._ladders[index],
                self._brakings[index],
                np.array([haulage.used_kgf(index, regime) for regime in regimes]),
                voltages[:, index].copy(),
                together_kgf,
                float(compression_limit_kgf(haulage.case)),
            )
            for index in range(len(haulage.haulers))
        ]
