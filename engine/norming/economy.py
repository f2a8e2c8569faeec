"""The runs that use least for their time, found by putting a price on the minute."""

import math
from dataclasses import replace

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.cooling import Attempt
from tyaga.engine.kernel import economy as e
from tyaga.engine.meters import Leg
from tyaga.engine.values import Array

_SPEEDS = 241
_LEVELS = 41
_SWITCH_KM = 0.005
"""A change of the controls must save what the fastest run uses over this distance."""
_PRICES = (1e-3, 1e3)
"""The range of a minute's price, as multiples of what the fastest run uses in a minute."""
_HALVINGS = 16
_PASSING_SHARE = 0.99
"""Of the fastest run's speed at the end, which must not be spent to save energy."""


def net_amount(attempt: Attempt, leg: Leg) -> float:
    """Of fuel, or of electricity less what is returned."""
    usage = attempt.meters.usage(leg)
    return (usage.fuel_kg or 0.0) + (usage.energy_kwh or 0.0) - (usage.regen_kwh or 0.0)


def rate_table(attempt: Attempt) -> tuple[Array, float]:
    """Problem.rates and Problem.brake_kgf, read off the very meters that measure a run."""
    journey, meters = attempt.journey, attempt.meters
    speeds_kmh = np.arange((int(journey.line.top_kmh) + 2) * e.RATE_SAMPLES_PER_KMH) / e.RATE_SAMPLES_PER_KMH
    brake_kgf = max(meters.most_braking_kgf, 1.0)
    grid = np.meshgrid(np.arange(len(journey.regimes)), speeds_kmh, np.linspace(-1, 1, _LEVELS), indexing="ij")
    # Two rows a minute apart for each point, as a step's speed is the mean of its ends.
    regimes, speeds, levels = (np.repeat(each.ravel(), 2) for each in grid)
    steps = np.zeros((len(levels), attempt.leg.steps.shape[1]))
    steps[:, k.TIME], steps[:, k.SPEED], steps[:, k.REGIME] = np.arange(len(steps)), speeds, regimes
    steps[:, k.POWER_SHARE], steps[:, k.BRAKE_FORCE] = np.maximum(levels, 0), np.maximum(-levels, 0) * brake_kgf
    steps[:, k.MODE] = np.where(levels < 0, k.REGULATING, k.PART_POWER)
    readings = meters.read(replace(attempt.trip, steps=steps)).readings
    net = sum(
        hauler.count * (own[:, k.CONSUMED] - own[:, k.RETURNED])
        for hauler, own in zip(meters.haulers, readings, strict=True)
    )
    rates = np.diff(net)[::2].reshape(grid[0].shape)
    return rates - rates[:, :, [_LEVELS // 2]], brake_kgf


def _test_losses_kmh(attempt: Attempt) -> Array:
    """A brake test takes the same speed off the train, over the same steps, as in the fastest run."""
    steps, losses_kmh = attempt.leg.steps, np.zeros(len(attempt.leg.steps))
    tests_kmh = attempt.trip.course.stretches[:, k.STRETCH_TEST]
    for stretch in np.flatnonzero(tests_kmh):
        row, left_kmh = max(int(np.searchsorted(steps[:, k.STRETCH], stretch)), 1), tests_kmh[stretch]
        while row < len(steps) and steps[row, k.MODE] == k.REGULATING and left_kmh > 1e-6:
            losses_kmh[row] = steps[row - 1, k.SPEED] - steps[row, k.SPEED]
            row, left_kmh = row + 1, left_kmh - losses_kmh[row]
    return losses_kmh


class Economy:
    """The ways to drive the train of a finished run more slowly. A price is a multiple of that run's mean rate."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, steps = attempt, attempt.leg.steps
        drawn = sum(
            hauler.count * own[-1, k.CONSUMED]
            for hauler, own in zip(attempt.meters.haulers, attempt.leg.readings, strict=True)
        )
        drawn = max(float(drawn), 1e-6)
        self.mean_rate = drawn / attempt.leg.run_min
        floors_kmh = np.minimum(steps[:, k.SPEED] / 2, attempt.journey.case.edition.norming.card_least_kmh)
        floors_kmh[-1] = _PASSING_SHARE * steps[-1, k.SPEED]
        self.problem = e.Problem(
            steps,
            floors_kmh,
            _test_losses_kmh(attempt),
            *rate_table(attempt),
            stall_cost=10 * _PRICES[1] * drawn,
            switch_cost=_SWITCH_KM * drawn / (attempt.leg.change(k.POSITION) / 1000),
        )
        self._transitions = e.transitions(attempt.journey.dynamics, attempt.trip.course, self.problem, _SPEEDS)

    def _costs(self, price: float) -> Array:
        return e.costs_to_go(self._transitions, price * self.mean_rate, self.problem.switch_cost)

    def _drive(self, costs: Array, prices: Array) -> Leg | None:
        attempt = self.attempt
        done, steps = e.follow(
            attempt.journey.dynamics, attempt.trip.course, self.problem, costs, prices * self.mean_rate
        )
        return attempt.meters.read(replace(attempt.trip, steps=steps)) if done else None

    def at_price(self, price: float) -> Leg | None:
        return self._drive(self._costs(price), np.full(len(self.problem.fastest), price))

    def within(self, target_min: float) -> Leg:
        """The run that uses least in no more than this time. At worst that is the fastest run.

        Halving the price's range finds two prices whose runs lie on either side of the time. The time may jump
        between them, so the cheaper price then holds over as much of the way as the time allows.
        """
        best = self.attempt.leg

        def in_time(leg: Leg | None) -> bool:
            nonlocal best
            if leg is None or leg.run_min > target_min:
                return False
            best = min(best, leg, key=lambda each: net_amount(self.attempt, each))
            return True

        cheap, dear = _PRICES
        for _ in range(_HALVINGS):
            price = math.sqrt(cheap * dear)
            cheap, dear = (cheap, price) if in_time(self.at_price(price)) else (price, dear)
        rows = np.arange(len(self.problem.fastest))
        # The wider pair gives room where a jump leaves the near one none.
        for slow, fast in ((cheap, dear), (cheap / 1.3, dear)):
            slow_costs, fast_costs = self._costs(slow), self._costs(fast)
            for from_end in (False, True):
                least, most = 0, len(rows)
                while most - least > 1:
                    count = (least + most) // 2
                    is_slow = (rows[::-1] if from_end else rows) < count
                    costs = np.where(is_slow[:, np.newaxis, np.newaxis], slow_costs, fast_costs)
                    leg = self._drive(costs, np.where(is_slow, slow, fast))
                    least, most = (count, most) if in_time(leg) else (least, count)
        return best
