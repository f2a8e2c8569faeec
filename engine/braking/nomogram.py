"""The braking distance against the brake ratio and the speed on one grade, as in the Rules' appendix 3."""

from collections.abc import Callable

import numpy as np

from tyaga.engine.braking.problems import at_ratio
from tyaga.engine.braking.stopping import Braking
from tyaga.engine.braking.train import preparation_distance_m
from tyaga.engine.values import Value, rounding

_AROUND_OWN_RATIO = (0.6, 1.6)
_RATIO_MARK = 0.05
_RATIOS_PER_MARK = 4


class Nomogram(Value):
    grade_permille: float
    own_ratio: float
    """The train's own ϑ."""
    ratios: tuple[float, ...]
    speeds_kmh: tuple[float, ...]
    distances_m: tuple[tuple[int | None, ...], ...]
    """For each speed, at each ratio, rounded up. None where the train cannot stop."""


def nomograms(braking: Braking, top_kmh: float) -> Callable[[float], Nomogram]:
    """Formulas 65-67 for any grade, from each multiple of the interval of speed up to top_kmh.

    The locomotive counts as it does on the braking's own ground.
    """
    brakes, locomotive = braking.brakes, braking.counts_locomotive
    own, step_kmh = brakes.ratio(locomotive=locomotive), brakes.edition.brakes.intervals.speed_kmh
    low = max(rounding.down(own * _AROUND_OWN_RATIO[0], _RATIO_MARK), _RATIO_MARK)
    high = max(rounding.up(own * _AROUND_OWN_RATIO[1], _RATIO_MARK), low + _RATIO_MARK)
    ratios = np.linspace(low, high, round((high - low) / _RATIO_MARK) * _RATIOS_PER_MARK + 1).round(9)

    # The ends of the intervals and their middles, by turns.
    samples_kmh = np.arange(2 * max(int(top_kmh // step_kmh), 1) + 1) * step_kmh / 2
    brake = ratios[:, np.newaxis] * at_ratio(braking, 1.0).brakes.force_kgf_t(samples_kmh, braking.application)
    retarding, speeds_kmh = brake + braking.coasting_kgf_t(samples_kmh), samples_kmh[2::2]
    works = 500 * np.diff(samples_kmh[::2] ** 2)

    def on(grade: float) -> Nomogram:
        net = retarding + grade
        stops = np.logical_and.accumulate(net > 0, axis=1)[:, 2::2]
        braked_m = (works / (brakes.zeta * np.where(stops, net[:, 1::2], 1.0))).cumsum(1)
        preparation_s = brakes.preparation_time_s(grade, brake[:, 2::2], braking.application)
        distances_m = np.ceil(braked_m + preparation_distance_m(speeds_kmh, preparation_s)).astype(int)
        return Nomogram(
            grade_permille=grade,
            own_ratio=own,
            ratios=ratios.tolist(),
            speeds_kmh=speeds_kmh.tolist(),
            distances_m=(distances_m if stops.all() else np.where(stops, distances_m, np.array(None))).T.tolist(),
        )

    return on


def nomogram(braking: Braking, top_kmh: float) -> Nomogram:
    """On the braking's first grade."""
    return nomograms(braking, top_kmh)(braking.ground.piece(0.0)[0])
