"""Filling in the curves that a locomotive lacks. Each method has been tested on series that have the curve."""

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.language.messages import _
from tyaga.engine.stock import currents, motor_curves
from tyaga.engine.stock.adhesion import adhesion_force_kgf
from tyaga.engine.stock.locomotive import Locomotive, Supply
from tyaga.engine.stock.notches import exit_speed_kmh
from tyaga.engine.values import Array, Positive, Value
from tyaga.engine.values.curve import Curve, tidy
from tyaga.engine.values.parsing import DocumentError

CONSTANT_POWER_ERROR_PCT = 40.0
FUEL_ERROR_PCT = 11.0
"""The worst errors against printed curves, which the tests measure."""


class Derive(Value):
    """What a document asks to have derived. A `drive` asks for all that follows from it."""

    constant_power: bool = False
    """The force of a diesel with an electric drive, from its design point."""
    fuel_kg_kwh: Positive | None = None
    """The fuel rate of a diesel, from this much for each kWh at the wheel."""
    currents: bool = False
    """Those of electric stock, from its force."""


def constant_power_force(locomotive: Locomotive, edition: Edition) -> Curve:
    """The least of the starting force, adhesion, and the power of the design point."""
    design_kmh, design_kgf = locomotive.design_point
    start_kgf, power = locomotive.starting_force_kgf or design_kgf, design_kmh * design_kgf
    hyperbola = Curve(
        points=tuple((speed, power / speed) for speed in (design_kmh / 10, locomotive.top_speed_kmh)),
        interpolation="hyperbolic",
    )

    def limit_kgf(speeds_kmh: Array) -> Array:
        return np.minimum(adhesion_force_kgf(locomotive, speeds_kmh, edition), start_kgf)

    exit_kmh = exit_speed_kmh(hyperbola, limit_kgf)
    speeds = np.arange(0, exit_kmh, 5.0)
    marks = (exit_kmh, design_kmh, *range(10, int(locomotive.top_speed_kmh), 10), locomotive.top_speed_kmh)
    running = sorted({speed for speed in marks if speed >= exit_kmh})
    return Curve(
        points=tidy([*zip(speeds, limit_kgf(speeds), strict=True), *((each, power / each) for each in running)]),
        provenance="derived",
        source="Наименьшая из силы тяги при трогании, силы сцепления и силы при мощности расчётной точки",
        error_pct=CONSTANT_POWER_ERROR_PCT,
        interpolation="hyperbolic",
    )


def fuel_rate(locomotive: Locomotive, fuel_kg_kwh: float) -> Curve:
    """At full power a diesel burns the same at any speed."""
    speed_kmh, force_kgf = locomotive.design_point
    rate = f"{fuel_kg_kwh:g}".replace(".", ",")
    return Curve(
        points=((0, round(fuel_kg_kwh * float(currents.wheel_power_kw(force_kgf, speed_kmh)) / 60, 2)),),
        provenance="derived",
        source=f"{rate} кг на кВт·ч на ободе колёс в расчётной точке. Способ проверен только на 2М62 и 2ТЭ116",
        error_pct=FUEL_ERROR_PCT,
    )


def _continued(given: Curve | None, derived: Curve | None) -> Curve | None:
    """A given current, carried on by the derived one where it ends before the force does."""
    if given is None or derived is None or given.last >= derived.last:
        return given or derived
    source = f"До {given.last:g} км/ч: ".replace(".", ",") + f"{given.source or 'задан'}. Далее: {derived.source}"
    points = (*given.points, *(point for point in derived.points if point[0] > given.last))
    return derived.replace(points=points, source=source)


def _from_motor(locomotive: Locomotive, edition: Edition) -> Locomotive:
    if (drive := locomotive.drive) is None:
        return locomotive
    for name in ("gear_ratio", "wheel_mm"):
        if getattr(locomotive, name) and not getattr(drive, name) and not locomotive.force_kgf:
            raise DocumentError(
                [(f"drive.{name}", _("is missing, so the motor's curves cannot be brought to {name}", name=name))]
            )
    if motor_curves.gearing_factor(drive, locomotive.gear_ratio, locomotive.wheel_mm) != 1:
        if locomotive.force_kgf or locomotive.notches:
            cause = _(
                "differs in gearing from the locomotive, whose force_kgf and notches would stay as they are. "
                "`tyaga stock export SERIES --from-motor` writes a file without them"
            )
            raise DocumentError([("drive", cause)])
        drive = motor_curves.regeared(drive, locomotive.gear_ratio, locomotive.wheel_mm)
    locomotive = locomotive.replace(drive=drive, notches=locomotive.notches or motor_curves.motor_notches(drive))
    if locomotive.force_kgf or not (force := motor_curves.motor_envelope(locomotive, drive, edition)):
        return locomotive
    locomotive = locomotive.replace(force_kgf=force, starting_force_kgf=locomotive.starting_force_kgf or force(0))
    point = motor_curves.adhesion_design_point(locomotive)
    if point and locomotive.design_speed_kmh is None and not locomotive.formation:
        return locomotive.replace(design_speed_kmh=point[0], design_force_kgf=point[1], design_derived=True)
    return locomotive


def _electric(locomotive: Locomotive, derive: Derive, edition: Edition) -> Locomotive:
    if not (locomotive.drive or derive.currents):
        return locomotive
    locomotive = _from_motor(locomotive, edition)
    notches = {name: currents.with_currents(locomotive, each, edition) for name, each in locomotive.notches.items()}
    locomotive = locomotive.replace(notches=notches)
    if locomotive.force_kgf is None:
        return locomotive
    line = _continued(locomotive.line_current_a, currents.line_current(locomotive, edition))
    if line is None and derive.currents:
        raise DocumentError([("derive.currents", _("needs notches on a DC line, and notches or a design point on AC"))])
    motor = _continued(locomotive.motor_current_a, currents.motor_current(locomotive))
    return locomotive.replace(line_current_a=line, motor_current_a=motor)


def _diesel(locomotive: Locomotive, derive: Derive, edition: Edition) -> Locomotive:
    if (derive.constant_power or derive.fuel_kg_kwh) and locomotive.design_speed_kmh is None:
        raise DocumentError([("derive", _("needs design_speed_kmh and design_force_kgf"))])
    if derive.constant_power and locomotive.force_kgf is None:
        locomotive = locomotive.replace(force_kgf=constant_power_force(locomotive, edition))
    if derive.fuel_kg_kwh and locomotive.fuel_kg_min is None:
        locomotive = locomotive.replace(fuel_kg_min=fuel_rate(locomotive, derive.fuel_kg_kwh))
    return locomotive


def completed(locomotive: Locomotive, derive: Derive, edition: Edition) -> Locomotive:
    """With what is asked for and missing. Nothing that is given is changed."""
    electric = locomotive.traction in ("dc", "ac")
    asked = {
        "derive.constant_power": (derive.constant_power, locomotive.traction == "diesel"),
        "derive.fuel_kg_kwh": (derive.fuel_kg_kwh, locomotive.traction == "diesel"),
        "derive.currents": (derive.currents, electric),
        "drive": (locomotive.drive, electric),
    }
    if wrong := [key for key, (wanted, applies) in asked.items() if wanted and not applies]:
        raise DocumentError(
            (key, _('does not apply to traction = "{traction}"', traction=locomotive.traction)) for key in wrong
        )
    if not electric:
        return _diesel(locomotive, derive, edition)
    if locomotive.on_ac:
        on_ac = _electric(locomotive.on("ac"), derive, edition)
        locomotive = locomotive.replace(on_ac=Supply(**{name: getattr(on_ac, name) for name in Supply.model_fields}))
    return _electric(locomotive, derive, edition)
