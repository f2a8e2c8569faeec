"""The runs that use least for their time, found by putting a price on the minute."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel import economy as e
from tyaga.engine.simulation.meters import Leg
from tyaga.engine.simulation.runner import Attempt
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


@dataclass(frozen=True)
class FastestRun:
    """All that the search knows of a train and its line. Like the kernel, it takes any model of either."""

    dynamics: k.Dynamics
    course: k.Course
    steps: Array
    meter: Callable[[Array], Array]
    """Of any steps: what traction has consumed and the brakes have returned, row for row, as in the readings."""
    amount: Callable[[Array], float]
    """Of the steps of a run: what is to be least."""
    brake_kgf: float
    """The most that the electric brakes give."""
    least_kmh: float


def _rate_table(fastest: FastestRun) -> Array:
    """Problem.rates, read off the very meters that measure a run."""
    samples = (int(fastest.steps[:, k.SPEED].max()) + 2) * e.RATE_SAMPLES_PER_KMH
    grid = np.meshgrid(
        np.arange(len(fastest.dynamics.forces)),
        np.arange(samples) / e.RATE_SAMPLES_PER_KMH,
        np.linspace(-1, 1, _LEVELS),
        (k.REGULATING, k.BRAKING),
        indexing="ij",
    )
    # Two rows a minute apart for each point, as a step's speed is the mean of its ends.
    regimes, speeds, levels, brakings = (np.repeat(each.ravel(), 2) for each in grid)
    steps = np.zeros((len(levels), fastest.steps.shape[1]))
    steps[:, k.TIME], steps[:, k.SPEED], steps[:, k.REGIME] = np.arange(len(steps)), speeds, regimes
    steps[:, k.POWER_SHARE] = np.maximum(levels, 0)
    steps[:, k.BRAKE_FORCE] = np.maximum(-levels, 0) * fastest.brake_kgf
    steps[:, k.MODE] = np.where(levels < 0, brakings, k.PART_POWER)
    readings = fastest.meter(steps)
    rates = np.diff(readings[:, k.CONSUMED] - readings[:, k.RETURNED])[::2].reshape(grid[0].shape)
    return np.ascontiguousarray(rates - rates[:, :, [_LEVELS // 2]])


def _test_losses_kmh(fastest: FastestRun) -> Array:
    """A brake test takes the same speed off the train, over the same steps, as in the fastest run."""
    steps, losses_kmh = fastest.steps, np.zeros(len(fastest.steps))
    tests_kmh = fastest.course.stretches[:, k.STRETCH_TEST]
    for stretch in np.flatnonzero(tests_kmh):
        row, left_kmh = max(int(np.searchsorted(steps[:, k.STRETCH], stretch)), 1), tests_kmh[stretch]
        while row < len(steps) and steps[row, k.MODE] == k.REGULATING and left_kmh > 1e-6:
            losses_kmh[row] = steps[row - 1, k.SPEED] - steps[row, k.SPEED]
            row, left_kmh = row + 1, left_kmh - losses_kmh[row]
    return losses_kmh


def _run_min(steps: Array) -> float:
    return Leg(steps, []).run_min


class Search:
    """The steps of slower runs. A price is a multiple of the fastest run's mean rate."""

    def __init__(self, fastest: FastestRun) -> None:
        self.fastest, steps = fastest, fastest.steps
        drawn = max(float(fastest.meter(steps)[-1, k.CONSUMED]), 1e-6)
        self.mean_rate = drawn / _run_min(steps)
        floors_kmh = np.minimum(steps[:, k.SPEED] / 2, fastest.least_kmh)
        floors_kmh[-1] = _PASSING_SHARE * steps[-1, k.SPEED]
        self.problem = e.Problem(
            steps,
            floors_kmh,
            _test_losses_kmh(fastest),
            _rate_table(fastest),
            fastest.brake_kgf,
            stall_cost=10 * _PRICES[1] * drawn,
            switch_cost=_SWITCH_KM * drawn / (Leg(steps, []).change(k.POSITION) / 1000),
        )
        self._transitions = e.transitions(fastest.dynamics, fastest.course, self.problem, _SPEEDS)

    def _costs(self, price: float) -> Array:
        return e.costs_to_go(self._transitions, price * self.mean_rate, self.problem.switch_cost)

    def _drive(self, costs: Array, prices: Array) -> Array | None:
        done, steps = e.follow(self.fastest.dynamics, self.fastest.course, self.problem, costs, prices * self.mean_rate)
        return steps if done else None

    def at_price(self, price: float) -> Array | None:
        return self._drive(self._costs(price), np.full(len(self.problem.fastest), price))

    def within(self, target_min: float) -> Array:
        """The run that uses least in no more than this time. At worst that is the fastest run.

        Halving the price's range finds two prices whose runs lie on either side of the time. The time may jump
        between them, so the cheaper price then holds over as much of the way as the time allows.
        """
        best = self.fastest.steps

        def in_time(steps: Array | None) -> bool:
            nonlocal best
            if steps is None or _run_min(steps) > target_min:
                return False
            best = min(best, steps, key=self.fastest.amount)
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
                    steps = self._drive(costs, np.where(is_slow, slow, fast))
                    least, most = (count, most) if in_time(steps) else (least, count)
        return best


class Economy:
    """The ways to drive the train of a finished run more slowly, with the readings of its meters."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, simulation = attempt, attempt.simulation
        self._search = Search(
            FastestRun(
                simulation.dynamics,
                attempt.trip.course,
                attempt.leg.steps,
                self._meter,
                lambda steps: net_amount(attempt, self._read(steps)),
                max(attempt.meters.most_braking_kgf, 1.0),
                simulation.case.edition.norming.card_least_kmh,
            )
        )

    def _read(self, steps: Array) -> Leg:
        return self.attempt.meters.read(replace(self.attempt.trip, steps=steps))

    def _meter(self, steps: Array) -> Array:
        own = zip(self.attempt.meters.loco_groups, self._read(steps).readings, strict=True)
        return np.asarray(sum(loco_group.count * readings for loco_group, readings in own))

    def at_price(self, price: float) -> Leg | None:
        steps = self._search.at_price(price)
        return None if steps is None else self._read(steps)

    def within(self, target_min: float) -> Leg:
        return self._read(self._search.within(target_min))
