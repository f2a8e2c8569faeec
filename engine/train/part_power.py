"""The levels of force between which a locomotive alternates below full power (§6.3.2), each with its own currents."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np

from tyaga.engine.stock import currents
from tyaga.engine.stock.locomotive import Locomotive, Notch
from tyaga.engine.stock.notches import ladder
from tyaga.engine.train.locomotive_groups import LocomotiveGroup, notch_force_kgf
from tyaga.engine.values import Array
from tyaga.engine.values.curve import Curve

NOTCH_CURRENT = "notch_current_a"
"""The name by which a result is marked, where it rests on derived currents of notches."""

# Rows of a level. DRAWN is the line current or the fuel. Each DERIVED row is 1 where its figure is derived.
FORCE, DRAWN, MOTOR, RECTIFIED, DRAWN_DERIVED, MOTOR_DERIVED, RECTIFIED_DERIVED = _ROWS = range(7)

_SAME = 1 - 1e-6
_JUST_BELOW = 0.98
_TAP_SHARES = (0.1, 0.25, 0.4, 0.55, 0.7, 0.85)
_NEXT_CONNECTION = 1.15
"""A line current that rises by this much over the power at the wheel marks a change of connection."""


def rate_curve(locomotive: Locomotive) -> str:
    return "fuel_kg_min" if locomotive.traction == "diesel" else "line_current_a"


def _falling_kgf(force: Curve, speeds_kmh: Array) -> Array:
    """Past its points a force falls with the square of the speed, as it does in the run."""
    return np.asarray(force.at(speeds_kmh) * np.minimum(force.last / np.maximum(speeds_kmh, 1e-9), 1.0) ** 2)


def _carried_on(current: Curve, force: Curve, speeds_kmh: Array, from_kmh: float) -> Array:
    """Past a speed the voltage and the efficiency stay, so the current goes with the power at the wheel."""
    last_power = force(from_kmh) * from_kmh
    if not last_power:
        return current.at(speeds_kmh)
    further = current(from_kmh) * _falling_kgf(force, speeds_kmh) * speeds_kmh / last_power
    return np.where(speeds_kmh > from_kmh, further, current.at(speeds_kmh))


def _in_step(current: Curve, force: Curve) -> Curve:
    """Read at the force's own points. Between them a chord overstates the force, and the current must go with it."""
    inside = [speed for speed, _ in force.points if current.first <= speed <= current.last]
    if force.interpolation != "linear" or len(inside) < 2:
        return current
    speeds = np.unique([current.first, *inside, current.last])
    points = tuple(zip(speeds.tolist(), current.at(speeds).tolist(), strict=True))
    return current.model_copy(update={"points": points})


def _full_power(loco_group: LocomotiveGroup, speeds_kmh: Array) -> Array:
    locomotive, level = loco_group.locomotive, np.zeros((len(_ROWS), len(speeds_kmh)))
    force = locomotive.force_curve
    level[FORCE] = _falling_kgf(force, speeds_kmh)
    for row, name in ((DRAWN, rate_curve(locomotive)), (MOTOR, "motor_current_a")):
        if curve := getattr(locomotive, name):
            level[row] = (
                _carried_on(curve, force, speeds_kmh, force.last) if loco_group.electric else curve.at(speeds_kmh)
            )
    return level


def _lowered(level: Array, force_shares: Array | float, drawn_shares: Array | float) -> Array:
    """The same field at a lower force, which sets the motors' current whatever their voltage."""
    lower = level.copy()
    lower[FORCE] *= force_shares
    lower[DRAWN] *= drawn_shares
    lower[MOTOR] *= force_shares ** (1 / currents.FORCE_POWER)
    lower[MOTOR_DERIVED] = 1
    return lower


def _notch(loco_group: LocomotiveGroup, notch: Notch, full: Array, speeds_kmh: Array) -> Array | None:
    """From its first point up. None for a diesel's notch that lacks a curve: that cannot be derived."""
    locomotive, force, level = loco_group.locomotive, notch.force_kgf, np.zeros_like(full)
    level[FORCE] = _falling_kgf(force, speeds_kmh)
    for row, flag, name in ((DRAWN, DRAWN_DERIVED, rate_curve(locomotive)), (MOTOR, MOTOR_DERIVED, "motor_current_a")):
        curve = getattr(notch, name)
        if getattr(locomotive, name) is None:
            continue
        if curve is None and not loco_group.electric:
            return None
        if curve is None and row == MOTOR:
            shares = np.divide(level[FORCE], full[FORCE], out=np.ones_like(speeds_kmh), where=full[FORCE] > 0)
            level[row], level[flag] = _lowered(full, shares, 1.0)[MOTOR], 1
            continue
        curve = curve or currents.by_efficiency(locomotive, force, loco_group.conditions.edition)
        last_kmh = min(curve.last, force.last)
        level[row] = (
            _carried_on(_in_step(curve, force), force, speeds_kmh, last_kmh)
            if loco_group.electric
            else curve.at(speeds_kmh)
        )
        level[flag] = (speeds_kmh > last_kmh) | ("derived" in (curve.provenance, force.provenance))
        level[FORCE, speeds_kmh < max(curve.first, force.first)] = 0
    level[FORCE, speeds_kmh < force.first] = 0
    return level


def _known_notches(loco_group: LocomotiveGroup, full: Array, speeds_kmh: Array, field: int | None) -> list[Array]:
    """Those that the task and the stage allow. One in reserve, or past its points, serves only where it must.

    That is where it sets the most force allowed; and for a connection at full field, where no other notch is known.
    """
    locomotive, limit_kgf = loco_group.locomotive, loco_group.notch_limit_kgf(speeds_kmh, field)
    in_use, allowed = max((each.field for each in ladder(locomotive).values()), default=0), loco_group.notches()
    found, covered = [], np.zeros(len(speeds_kmh), bool)
    for notch in allowed:
        if loco_group.electric and field is not None and notch.field > field:
            continue
        if (level := _notch(loco_group, notch, full, speeds_kmh)) is None:
            continue
        spare = locomotive.starts_on_resistors and notch.field == 0
        level = _within_full_power(level, full) if spare else level
        last_kmh = min(curve.last for _, curve in notch if isinstance(curve, Curve))
        known = (speeds_kmh <= last_kmh) | (loco_group.electric and notch.position == allowed[-1].position)
        usable = (known & (notch.field <= in_use)) | (notch_force_kgf(notch, speeds_kmh) >= limit_kgf)
        covered |= usable & (level[FORCE] > 0) & (level[FORCE] < _SAME * full[FORCE]) & (notch.field == 0)
        found.append((level, usable, spare))
    for level, usable, spare in found:
        level[FORCE] *= usable | (spare & ~covered)
    return [level for level, _, _ in found]


def _within_full_power(level: Array, full: Array) -> Array:
    """A connection at full field takes no more motor current than full power does, whatever two tables disagree by.

    Where it is stronger than full power and draws much less, a little resistance brings it within.
    """
    shares = np.divide(_JUST_BELOW * full[FORCE], level[FORCE], out=np.ones_like(full[FORCE]), where=level[FORCE] > 0)
    held = _lowered(level, shares, shares ** (1 / currents.FORCE_POWER))
    held[DRAWN_DERIVED] = 1
    level = np.where((shares < 1) & (_NEXT_CONNECTION * held[DRAWN] < full[DRAWN]), held, level)
    level[MOTOR] = np.minimum(level[MOTOR], full[MOTOR])
    return level


def _connections(locomotive: Locomotive, full: Array, speeds_kmh: Array) -> Iterator[Array]:
    """With no notches given, the running ones at full field, found from the curves of full power.

    Each leaves full power where its resistors are out: before the line current steps up, and at the design speed.
    """
    force, line = locomotive.force_curve, locomotive.line_current_a
    exits_kmh = [locomotive.design_speed_kmh] if locomotive.design_speed_kmh else []
    for (speed, amperes), (next_speed, next_amperes) in pairwise(line.points if line else ()):
        if speed and next_amperes * force(speed) * speed > _NEXT_CONNECTION * amperes * force(next_speed) * next_speed:
            exits_kmh.append(speed)
    for exit_kmh in exits_kmh:
        sample = max(int(speeds_kmh.searchsorted(exit_kmh)) - 1, 1)
        # At one voltage the power goes with the current.
        shares = (speeds_kmh[sample] / np.maximum(speeds_kmh, speeds_kmh[sample])) ** (1 / (currents.FORCE_POWER - 1))
        level = _lowered(np.repeat(full[:, [sample]], len(speeds_kmh), 1), shares**currents.FORCE_POWER, shares)
        level[FORCE, :sample], level[DRAWN_DERIVED] = 0, 1
        yield level


def _lower_taps(known: Array) -> Iterator[Array]:
    """With no lower taps given, steps of force below the lowest level that is. A transformer keeps its efficiency."""
    lowest = np.where(known[:, FORCE] > 0, known[:, FORCE], np.inf).argmin(axis=0)
    level = np.take_along_axis(known, lowest[np.newaxis, np.newaxis], axis=0)[0]
    return (_lowered(level, share, share) for share in _TAP_SHARES)


def _in_order(levels: Array) -> Array:
    """By rising force, from no power. A level that heats or draws more than a stronger one is not worth using.

    Each pass sorts out those that the one before has dropped, so the last drops none.
    """
    levels = np.concatenate((np.zeros_like(levels[:1]), levels))
    for row in (MOTOR, DRAWN, FORCE):
        levels *= levels[:, [FORCE]] > 0
        levels = np.take_along_axis(levels, levels[:, [FORCE]].argsort(axis=0, kind="stable"), axis=0)
        levels[:, FORCE] *= levels[:, row] <= np.minimum.accumulate(levels[::-1, row])[::-1]
    return levels[min(int(levels[:, FORCE].any(axis=1).argmax()), len(levels) - 1) - 1 if levels.any() else 0 :]


def _add_rectified(locomotive: Locomotive, full: Array, lower: list[Array], speeds_kmh: Array) -> None:
    """The given curve at full power, as far as it goes. Elsewhere it is derived from the active current."""
    given, factor = locomotive.rectified_current_a, currents.RECTIFIED_PER_ACTIVE
    for level in (full, *lower):
        level[RECTIFIED], level[RECTIFIED_DERIVED] = factor * level[DRAWN], 1
    if given:
        known = (speeds_kmh >= given.first) & (speeds_kmh <= given.last)
        full[RECTIFIED, known] = given.at(speeds_kmh[known])
        full[RECTIFIED_DERIVED, known] = given.provenance == "derived"


def levels(loco_group: LocomotiveGroup, speeds_kmh: Array, field: int | None = None) -> Array:
    """By level, row and speed at rated voltage: from no power up to the most that the task and the stage allow."""
    locomotive, full = loco_group.locomotive, _full_power(loco_group, speeds_kmh)
    lower = _known_notches(loco_group, full, speeds_kmh, field)
    if locomotive.starts_on_resistors and not locomotive.notches:
        lower = list(_connections(locomotive, full, speeds_kmh))
    for level in lower:
        level[FORCE] *= level[FORCE] < _SAME * full[FORCE]
    if lower:
        strongest_kgf = np.max([level[FORCE] for level in lower], axis=0)
        full[FORCE] *= strongest_kgf < _SAME * loco_group.notch_limit_kgf(speeds_kmh, field)
    one_tap = (
        len({notch.position for notch in locomotive.notches.values()}) <= 1 and not loco_group.conditions.min_notch
    )
    if loco_group.electric and one_tap and not locomotive.starts_on_resistors:
        lower += _lower_taps(np.array([*lower, full]))
    if locomotive.traction == "ac":
        _add_rectified(locomotive, full, lower, speeds_kmh)
    found = _in_order(np.array([*lower, full]))
    # A result that rests on a derived curve of full power is marked by that.
    for flag, name in ((DRAWN_DERIVED, rate_curve(locomotive)), (MOTOR_DERIVED, "motor_current_a")):
        curve = getattr(locomotive, name)
        found[:, flag] *= curve is not None and curve.provenance != "derived"
    return found


@lru_cache(64)
def has_derived_levels(loco_group: LocomotiveGroup) -> bool:
    """Whether some force at some speed would rest on a derived current, though full power does not."""
    if loco_group.locomotive.force_kgf is None or not (loco_group.electric or loco_group.locomotive.notches):
        return False
    return bool(
        levels(loco_group, np.arange(loco_group.locomotive.top_speed_kmh))[:, [DRAWN_DERIVED, MOTOR_DERIVED]].any()
    )
