"""Each method of derivation, tried on the series whose curve is printed.

`python -m tests.derivation_trials` prints the table of docs/rolling-stock.md.
"""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from tests.cases import PTR, locomotive
from tyaga.engine.stock import derivation
from tyaga.engine.stock.derivation import Derive, completed
from tyaga.engine.stock.motor_curves import motor_form

NO_CURRENTS = {"line_current_a": None, "motor_current_a": None}


@dataclass(frozen=True)
class Trial:
    errors_pct: list[float]
    recorded_pct: float
    """What the derived curves say of themselves."""

    @property
    def mean_pct(self):
        return float(np.mean(np.abs(self.errors_pct)))

    @property
    def worst_pct(self):
        return max(self.errors_pct, key=abs)


def trial(pairs):
    """From (derived, printed, lowest speed, highest speed), at the printed points. A jump has no one value."""
    errors, recorded = [], []
    for derived, printed, low, high in pairs:
        jumps = [
            speed for curve in (derived, printed) for speed, n in Counter(s for s, _ in curve.points).items() if n > 1
        ]
        errors += [
            100 * (derived(speed) / value - 1)
            for speed, value in printed.points
            if max(low, derived.first) <= speed <= min(high, derived.last)
            and all(abs(speed - jump) > 2 for jump in jumps)
        ]
        recorded.append(derived.error_pct)
    return Trial(errors, min(recorded))


def rebuilt(series, **changes):
    """From its motor's curves alone."""
    return completed(motor_form(locomotive(series)).replace(**changes), Derive(), PTR)


def without_currents(series, **changes):
    printed = locomotive(series)
    notches = {name: notch.replace(**NO_CURRENTS) for name, notch in printed.notches.items()}
    bare = printed.replace(**NO_CURRENTS, notches=notches, on_ac=None, **changes)
    return completed(bare, Derive(currents=True), PTR)


def _notches(built, printed, name="force_kgf"):
    """Down to a fifth of the starting force: below it, the figures can hardly be read."""
    own = {(notch.position, notch.field): notch for notch in built.notches.values()}
    for notch in printed.notches.values():
        if twin := own.get((notch.position, notch.field)):
            strong = [speed for speed, kgf in notch.force_kgf.points if kgf >= printed.starting_force_kgf / 5]
            yield getattr(twin, name), getattr(notch, name), 0, max(strong)


def _currents(name, *series, running=False, **changes):
    for each in series:
        printed = locomotive(each)
        derived = without_currents(each, **changes)
        # Only so much of the currents of ВЛ80Р is printed.
        yield (
            getattr(derived, name),
            getattr(printed, name),
            printed.design_speed_kmh if running else 0,
            57.5 if each == "ВЛ80Р" else math.inf,
        )


def _top_tap(**changes):
    """The active currents of ВЛ80С on its 33rd notch, at every field."""
    derived = without_currents("ВЛ80С", **changes)
    for name, notch in locomotive("ВЛ80С").notches.items():
        if notch.position == "33":
            yield derived.notches[name].line_current_a, notch.line_current_a, 0, math.inf


def _constant_power(low_share, high_share):
    for printed in map(locomotive, ("М62", "2ТЭ10М", "2ТЭ116", "ТЭП70", "ТЭМ2")):
        speeds = (share * printed.design_speed_kmh for share in (low_share, high_share))
        yield derivation.constant_power_force(printed, PTR), printed.force_kgf, *speeds


def _fuel():
    """The rate of each of the two diesels whose fuel is printed, carried over to the other."""
    m62, te116 = locomotive("2М62"), locomotive("2ТЭ116")
    rates = [derivation.fuel_rate(te116, 0.319), derivation.fuel_rate(m62, 0.288)]
    return Trial([100 * (rates[0](50) / 16 - 1), 100 * (rates[1](50) / 11.6 - 1)], rates[0].error_pct)


def _overheating():
    """The law that gives НБ-412К its curve, at 0.8 to 1.4 of the continuous current."""
    errors = []
    for series, continuous_a in {"ВЛ8": 341, "ВЛ10": 414, "ВЛ80С": 820, "ВЛ82": 511, "ЧС2": 433, "ЧС4": 1098}.items():
        motor = locomotive(series).motor
        limit_c = getattr(getattr(PTR.heating, motor.winding).limit_c, motor.insulation)
        errors += [
            100 * (limit_c * math.exp(2 * (amperes / continuous_a - 1)) / degrees - 1)
            for amperes, degrees in motor.steady_overheat_c.points
            if 0.8 <= amperes / continuous_a <= 1.4
        ]
    return Trial(errors, locomotive("ВЛ60К").motor.steady_overheat_c.error_pct)


DC = ("ВЛ8", "ВЛ10", "ВЛ23", "ВЛ82", "ЧС3")
TRIALS = {
    "notch force from the motor": lambda: trial(
        pair
        for series in ("ВЛ8", "ВЛ80С", "ВЛ80Р", "ВЛ82", "ЧС3", "СР3")
        for pair in _notches(rebuilt(series), locomotive(series))
    ),
    "full power from the motor": lambda: trial(
        (rebuilt(series).force_kgf, locomotive(series).force_kgf, 0, math.inf)
        for series in ("ВЛ60К", "ВЛ80С", "ВЛ80К", "ВЛ80Р", "ВЛ82", "ЧС2", "ЧС4")
    ),
    "motor current from force": lambda: trial(_currents("motor_current_a", *DC, "ВЛ80С", "ВЛ80К", "ВЛ80Р")),
    "DC line current by branches": lambda: trial(_currents("line_current_a", *DC)),
    "DC line current by efficiency": lambda: trial(_currents("line_current_a", *DC, drive=None)),
    "AC active current by the rectifier": lambda: trial([*_currents("line_current_a", "ВЛ80С"), *_top_tap()]),
    "AC active current by efficiency": lambda: trial(
        [*_currents("line_current_a", "ВЛ80С", "ВЛ80Р", running=True, drive=None), *_top_tap(drive=None)]
    ),
    "diesel force, from design speed up": lambda: trial(_constant_power(1, math.inf)),
    "diesel force, below design speed": lambda: trial(_constant_power(0, 0.99)),
    "fuel rate": _fuel,
    "steady overheating": _overheating,
}

if __name__ == "__main__":
    for method, make in TRIALS.items():
        found = make()
        print(f"{method:48}{len(found.errors_pct):4} points {found.mean_pct:5.1f}% mean {found.worst_pct:+6.1f}% worst")
