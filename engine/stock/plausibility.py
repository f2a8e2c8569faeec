"""Checks of a locomotive against physics. They find slips of a digit or a unit; their bounds are no norms."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.language.messages import _
from tyaga.engine.stock.adhesion import adhesion_force_kgf
from tyaga.engine.stock.currents import line_voltage_v, wheel_power_kw
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.curve import Curve

Doubt = tuple[str, str]
"""A dotted key, and what is odd about it."""

AGREEMENT = 0.03
"""How far two figures of one locomotive may differ: the Rules' own do by up to 2%."""
_STARTING_ADHESION = (0.04, 0.45)
_OVERLOAD = 1.6
"""Motors may give this many times their hourly power while the field is weakened."""
_DIESEL_SHARE = (0.55, 0.9)
"""Of the diesels' power, at the wheel."""
_MOST_KW_PER_T = 80
_LINE_EFFICIENCY = (0.7, 1.02)
"""The printed active currents of ВЛ80С come to 1.01."""
_FUEL_KG_KWH = (0.2, 0.45)
_SHOE_TF_PER_T = (0.2, 1.5)
_SHOE_TF_PER_AXLE = (4.0, 25.0)
"""The catalogue has from 0.29 to 0.8 tf for a tonne, and on the 1520 mm gauge from 5.6 to 16 tf for an axle."""
_RETURN_VOLTAGE_SHARE = {"dc": 1.1, "ac": 1.0}


def _ratings(locomotive: Locomotive) -> Iterator[Doubt]:
    mass_t, start_kgf = locomotive.adhesive_mass_t or locomotive.mass_t, locomotive.starting_force_kgf
    if mass_t > locomotive.mass_t * (1 + AGREEMENT):
        yield (
            "adhesive_mass_t",
            _(
                "{mass_t:g} t is more than the whole mass of {other_mass_t:g} t",
                mass_t=mass_t,
                other_mass_t=locomotive.mass_t,
            ),
        )
    if start_kgf and not _STARTING_ADHESION[0] <= start_kgf / (1000 * mass_t) <= _STARTING_ADHESION[1]:
        share = start_kgf / (1000 * mass_t)
        yield (
            "starting_force_kgf",
            _("is {share:.1%} of the weight. For kilonewtons, end the key with _kn", share=share),
        )
    if start_kgf and (locomotive.design_force_kgf or 0) > start_kgf * (1 + AGREEMENT):
        yield "design_force_kgf", _("is above the starting force of {start_kgf:.0f} kgf", start_kgf=start_kgf)


def _on_the_curve(locomotive: Locomotive, force: Curve) -> Iterator[Doubt]:
    if force.first > 0:
        yield "force_kgf", _("begins at {first:g} km/h; its first force is taken to hold from rest", first=force.first)
    if force.last < locomotive.top_speed_kmh:
        yield (
            "force_kgf",
            _("ends at {last:g} km/h, so no train runs faster, whatever top_speed_kmh says", last=force.last),
        )
    if locomotive.starting_force_kgf and abs(force(0) / locomotive.starting_force_kgf - 1) > AGREEMENT:
        yield (
            "starting_force_kgf",
            _(
                "is {starting_force_kgf:.0f} kgf, and the curve has {force:.0f} kgf",
                starting_force_kgf=locomotive.starting_force_kgf,
                force=force(0),
            ),
        )
    if locomotive.design_speed_kmh:
        speed_kmh, design_kgf = locomotive.design_point
        excess = force(speed_kmh) / design_kgf - 1
        # The continuous rating of passenger stock lies on its full field, below the curve of full power.
        continuous = locomotive.service in ("passenger", "multiple-unit")
        if excess < -AGREEMENT or (excess > AGREEMENT and not continuous):
            curve_kgf = force(speed_kmh)
            yield (
                "design_force_kgf",
                _(
                    "is {design_kgf:.0f} kgf, and the curve has {curve_kgf:.0f} kgf at {speed_kmh:g} km/h",
                    design_kgf=design_kgf,
                    curve_kgf=curve_kgf,
                    speed_kmh=speed_kmh,
                ),
            )


def _adhesion(locomotive: Locomotive, edition: Edition) -> Iterator[Doubt]:
    named = [("starting_force_kgf", 0.0, locomotive.starting_force_kgf or 0.0)]
    named += [("design_force_kgf", locomotive.design_speed_kmh or 0.0, locomotive.design_force_kgf or 0.0)]
    named += [("force_kgf", *point) for point in (locomotive.force_kgf.points if locomotive.force_kgf else ())]
    for key, speed_kmh, force_kgf in named:
        limit_kgf = adhesion_force_kgf(locomotive, speed_kmh, edition)
        if force_kgf > limit_kgf * (1 + AGREEMENT):
            yield (
                key,
                _(
                    'is {force_kgf:.0f} kgf at {speed_kmh:g} km/h, where the adhesion formula "{adhesion}" allows '
                    "{limit_kgf:.0f} kgf, and the calculation takes no more",
                    force_kgf=force_kgf,
                    speed_kmh=speed_kmh,
                    adhesion=locomotive.adhesion,
                    limit_kgf=limit_kgf,
                ),
            )
            return


def _power(locomotive: Locomotive, force: Curve) -> Iterator[Doubt]:
    speeds = np.array([speed for speed, _ in force.points if speed <= locomotive.top_speed_kmh] or [0.0])
    powers_kw = wheel_power_kw(force.at(speeds), speeds)
    peak_kw, rating_kw = float(powers_kw.max()), locomotive.power_kw
    speed_kmh = speeds[powers_kw.argmax()]
    low, high = _DIESEL_SHARE if locomotive.traction == "diesel" else (0.5, _OVERLOAD)
    if rating_kw and not low * rating_kw <= peak_kw <= high * rating_kw:
        share = peak_kw / rating_kw
        yield (
            "force_kgf",
            _(
                "gives {peak_kw:.0f} kW at the wheel at {speed_kmh:g} km/h, which is {share:.0%} of power_kw",
                peak_kw=peak_kw,
                speed_kmh=speed_kmh,
                share=share,
            ),
        )
    elif peak_kw > _MOST_KW_PER_T * locomotive.mass_t:
        yield (
            "force_kgf",
            _(
                "gives {peak_kw:.0f} kW at the wheel at {speed_kmh:g} km/h, too much for {mass_t:g} t",
                peak_kw=peak_kw,
                speed_kmh=speed_kmh,
                mass_t=locomotive.mass_t,
            ),
        )


def _efficiency(key: str, force: Curve, current: Curve, voltage_v: float, running_kmh: float) -> Iterator[Doubt]:
    """Below the running speed resistors may burn any share of the power."""
    for speed_kmh, force_kgf in force.points:
        if speed_kmh and force_kgf and current.first <= speed_kmh <= current.last:
            drawn_kw = max(voltage_v * current(speed_kmh) / 1000, 1.0)
            share = float(wheel_power_kw(force_kgf, speed_kmh)) / drawn_kw
            if share > _LINE_EFFICIENCY[1] or (share < _LINE_EFFICIENCY[0] and speed_kmh >= running_kmh):
                yield (
                    f"{key}line_current_a",
                    _("gives an efficiency of {share:.2f} at {speed_kmh:g} km/h", share=share, speed_kmh=speed_kmh),
                )
                return


def _consumption(locomotive: Locomotive, force: Curve, edition: Edition) -> Iterator[Doubt]:
    strongest_kmh, strongest_kgf = max(force.points, key=lambda point: point[0] * point[1])
    if locomotive.traction in ("dc", "ac"):
        voltage_v = line_voltage_v(locomotive, edition)
        if locomotive.line_current_a:
            yield from _efficiency("", force, locomotive.line_current_a, voltage_v, strongest_kmh)
        for name, notch in locomotive.notches.items():
            if notch.line_current_a:
                yield from _efficiency(f"notches.{name}.", notch.force_kgf, notch.line_current_a, voltage_v, np.inf)
    elif locomotive.traction == "diesel" and locomotive.fuel_kg_min and strongest_kgf * strongest_kmh:
        rate = 60 * locomotive.fuel_kg_min(strongest_kmh) / float(wheel_power_kw(strongest_kgf, strongest_kmh))
        if not _FUEL_KG_KWH[0] <= rate <= _FUEL_KG_KWH[1]:
            yield (
                "fuel_kg_min",
                _("comes to {rate:.2f} kg for a kWh at the wheel, where diesels burn about 0.3", rate=rate),
            )
    for name in ("line_current_a", "motor_current_a"):
        # A jump in a current is read as its last value, and a short tail changes little.
        if (curve := getattr(locomotive, name)) and 0 < curve.last < 0.85 * min(force.last, locomotive.top_speed_kmh):
            yield name, _("ends at {last:g} km/h; its last value is taken to hold above that", last=curve.last)


def _braking(locomotive: Locomotive, edition: Edition) -> Iterator[Doubt]:
    brake = locomotive.electric_brake
    if brake and brake.line_current_a and locomotive.traction in _RETURN_VOLTAGE_SHARE:
        voltage_v = line_voltage_v(locomotive, edition) * _RETURN_VOLTAGE_SHARE[locomotive.traction]
        for speed_kmh, __ in brake.line_current_a.points:
            returned_kw = voltage_v * brake.line_current_a(speed_kmh) / 1000
            if returned_kw > float(wheel_power_kw(brake.force_kgf(speed_kmh), speed_kmh)):
                yield (
                    "electric_brake.line_current_a",
                    _("returns more power than the wheels give at {speed_kmh:g} km/h", speed_kmh=speed_kmh),
                )
                return


def _shoes(locomotive: Locomotive) -> Iterator[Doubt]:
    if not (force_tf := locomotive.shoe_force_tf):
        return
    per_t, axles = force_tf / locomotive.mass_t, locomotive.braked_axles
    if not _SHOE_TF_PER_T[0] <= per_t <= _SHOE_TF_PER_T[1]:
        cause = _("makes {force:.1f} tf on 100 t, where 30 to 80 are usual", force=100 * per_t)
    elif (
        axles
        and locomotive.gauge_mm == BROAD_GAUGE_MM
        and not _SHOE_TF_PER_AXLE[0] <= force_tf / axles <= _SHOE_TF_PER_AXLE[1]
    ):
        cause = _("makes {force:.1f} tf on each of braked_axles, where 5 to 16 are usual", force=force_tf / axles)
    else:
        return
    yield "shoe_force_tf", _("{cause}; it should be the force of all the axles together, in tf", cause=cause)


def _order(locomotive: Locomotive) -> Iterator[Doubt]:
    for (name, notch), (next_name, following) in pairwise(locomotive.notches.items()):
        shared_kmh = max(notch.force_kgf.first, following.force_kgf.first)
        if locomotive.traction == "diesel" and notch.position == following.position:
            continue  # At constant power a weaker field gives no more force.
        if shared_kmh <= min(notch.force_kgf.last, following.force_kgf.last) and (
            following.force_kgf(shared_kmh) < notch.force_kgf(shared_kmh) * (1 - AGREEMENT)
        ):
            yield (
                f"notches.{next_name}",
                _(
                    'is weaker than "{name}" at {shared_kmh:g} km/h; notches go in rising order',
                    name=name,
                    shared_kmh=shared_kmh,
                ),
            )
    if locomotive.motor and any(b[1] < a[1] for a, b in pairwise(locomotive.motor.steady_overheat_c.points)):
        yield "motor.steady_overheat_c", _("falls where the current rises")


def doubts(locomotive: Locomotive, edition: Edition) -> Iterator[Doubt]:
    """All that is physically odd in a locomotive."""
    yield from _ratings(locomotive)
    yield from _adhesion(locomotive, edition)
    yield from _braking(locomotive, edition)
    yield from _shoes(locomotive)
    yield from _order(locomotive)
    if force := locomotive.force_kgf:
        yield from _on_the_curve(locomotive, force)
        yield from _power(locomotive, force)
        yield from _consumption(locomotive, force, edition)
    if locomotive.on_ac:
        shared = set(doubts(locomotive.replace(on_ac=None), edition))
        on_ac = (each for each in doubts(locomotive.on("ac"), edition) if each not in shared)
        yield from ((f"on_ac.{key}", cause) for key, cause in on_ac)
