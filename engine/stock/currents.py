"""Currents of electric stock from its force (steps 3 and 9 of the course project guide)."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.stock.locomotive import Locomotive, Notch
from tyaga.engine.stock.notches import at_force, current_at, exit_speed_kmh, ladder
from tyaga.engine.values import KGF_M_PER_KWH, Array
from tyaga.engine.values.curve import Curve, Point, tidy

EFFICIENCY = {"dc": 0.905, "ac": 0.92}
"""From the pantograph to the wheel on running notches, as the printed curves of ВЛ8 and ВЛ80С have it."""
START_SHARE = 0.15
"""The active current at rest, of that at full voltage, as ВЛ80С has it."""
RECTIFIED_PER_ACTIVE = 1.25
"""The reduced rectified current for each ampere of active current, as ВЛ80Р has it at full voltage."""
FORCE_POWER = 1.5
"""At one field, a series motor's force goes with about this power of its current."""

MOTOR_ERROR_PCT = 7.0
EFFICIENCY_ERROR_PCT = {"dc": 20.0, "ac": 10.0}
BALANCE_ERROR_PCT = 12.0
"""The worst errors against printed curves, which the tests measure."""

_REACH = 0.95
"""A notch is taken to give a force that it misses by no more than printed curves disagree."""


def wheel_power_kw(force_kgf: Array | float, speed_kmh: Array | float) -> Array:
    return np.asarray(1000 * force_kgf * speed_kmh / KGF_M_PER_KWH)


def line_voltage_v(locomotive: Locomotive, edition: Edition) -> float:
    return edition.energy.dc_voltage_v if locomotive.traction == "dc" else edition.energy.ac_voltage_v


def by_efficiency(locomotive: Locomotive, force: Curve, edition: Edition) -> Curve:
    """The line current of a curve on which no resistor is in circuit."""
    efficiency = EFFICIENCY[locomotive.traction]
    kw_per_a = efficiency * line_voltage_v(locomotive, edition) / 1000
    return Curve(
        points=tidy((speed, float(wheel_power_kw(kgf, speed)) / kw_per_a) for speed, kgf in force.points),
        provenance="derived",
        source=f"По мощности на ободе колёс при КПД {efficiency:g}".replace(".", ","),
        error_pct=EFFICIENCY_ERROR_PCT[locomotive.traction],
    )


def _motor_current(locomotive: Locomotive, notch: Notch) -> Curve | None:
    """At a given field the force sets the current, whatever the voltage."""
    drive = locomotive.drive
    if drive is None or notch.field >= len(drive.fields):
        return None
    stage = list(drive.fields.values())[notch.field]
    by_force = [(kgf * drive.motors, amperes) for amperes, kgf in stage.force_kgf.points]
    return Curve(
        points=tidy((speed, current_at(by_force, kgf)) for speed, kgf in notch.force_kgf.points),
        provenance="derived",
        source="По силе тяги и электротяговой характеристике двигателя",
        error_pct=MOTOR_ERROR_PCT,
    )


def with_currents(locomotive: Locomotive, notch: Notch, edition: Edition) -> Notch:
    """A notch with the currents that it lacks."""
    drive, motor = locomotive.drive, notch.motor_current_a or _motor_current(locomotive, notch)
    position = drive.positions.get(notch.position) if drive else None
    branches = position.branches if position and locomotive.traction == "dc" else None
    line = notch.line_current_a
    if line is None and motor and branches:
        line = motor.scaled(branches).replace(
            provenance="derived", source="Ток двигателя, умноженный на число параллельных ветвей"
        )
    elif line is None and motor and drive and position and position.no_load_v and locomotive.traction == "ac":
        # Formulas 25-29 of the guide come to this: the line gives what the rectifier does, less its lossless drop.
        per_a = drive.motors / line_voltage_v(locomotive, edition)
        line = Curve(
            points=tidy(
                (speed, per_a * amperes * max(position.no_load_v - position.reactance_ohm * amperes, 0))
                for speed, amperes in motor.points
            ),
            provenance="derived",
            source="По току двигателей и напряжению выпрямителя",
            error_pct=BALANCE_ERROR_PCT,
        )
    elif line is None:
        line = by_efficiency(locomotive, notch.force_kgf, edition)
    if motor is None and branches:
        motor = line.scaled(1 / branches).replace(
            provenance="derived", source="Ток электровоза, делённый на число параллельных ветвей"
        )
    return notch.replace(motor_current_a=motor, line_current_a=line)


def _in_use(locomotive: Locomotive) -> Iterator[tuple[float, Notch]]:
    """The notch at each point of the force curve, and on both sides of each change of position."""
    force, steps = locomotive.force_curve, list(ladder(locomotive).values())
    floor_kmh = 0.0
    for notch, following in pairwise(steps):
        if notch.position != following.position:
            exit_kmh = min(max(exit_speed_kmh(notch.force_kgf, force.at), floor_kmh), force.last)
            inside = [speed for speed, _ in force.points if floor_kmh < speed < exit_kmh]
            yield from ((speed, notch) for speed in (floor_kmh, *inside, exit_kmh))
            floor_kmh = exit_kmh
    top = [notch for notch in steps if notch.position == steps[-1].position]
    for speed in (floor_kmh, *(speed for speed, _ in force.points if speed > floor_kmh)):
        able = (
            notch
            for notch in top
            if speed <= notch.force_kgf.first
            or (speed <= notch.force_kgf.last and notch.force_kgf(speed) >= _REACH * force(speed))
        )
        yield speed, next(able, top[-1])


def _along(locomotive: Locomotive, name: str) -> Curve | None:
    """A current at full power: that of the notch in use at the same force, as resistors burn the rest."""
    used = [(speed, notch, getattr(notch, name)) for speed, notch in _in_use(locomotive)]
    if any(current is None for _, _, current in used):
        return None
    points = ((speed, at_force(notch, current, locomotive.force_curve(speed))) for speed, notch, current in used)
    last: Curve = used[-1][2]
    return Curve(
        points=tuple(dict.fromkeys(tidy(points))),
        provenance="derived",
        source="По токам ходовых позиций при той же силе тяги"
        + (f". {last.source}" if last.provenance == "derived" else ""),
        error_pct=last.error_pct or MOTOR_ERROR_PCT,
    )


def motor_current(locomotive: Locomotive) -> Curve | None:
    """At full power, if the notches have theirs."""
    return _along(locomotive, "motor_current_a") if locomotive.notches else None


def line_current(locomotive: Locomotive, edition: Edition) -> Curve | None:
    """At full power. A start through resistors cannot be told without the notches."""
    force = locomotive.force_curve
    full = [notch for notch in ladder(locomotive).values() if notch.field == 0]
    if locomotive.starts_on_resistors:
        return _along(locomotive, "line_current_a") if full else None
    running = _along(locomotive, "line_current_a") if full else by_efficiency(locomotive, force, edition)
    full_kmh = exit_speed_kmh(full[-1].force_kgf, force.at) if full else locomotive.design_speed_kmh
    if running is None or full_kmh is None:
        return None
    points: list[Point] = [(0, START_SHARE * running(full_kmh)), (full_kmh, running(full_kmh))]
    points += [point for point in running.points if point[0] > full_kmh]
    return running.replace(points=tidy(points), source=f"{running.source}; при разгоне — по прямой от 15% этого тока")
