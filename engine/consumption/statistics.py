"""What trips' deviations from their norms tell: of single trips, and of norms, locomotives and crews.

A deviation is the logarithm of actual over norm, so that causes add. Trips belong to groups by codes from 0;
−1 is for a trip that does not name its locomotive or crew.
"""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from tyaga.engine.values import Array

Codes = NDArray[np.intp]
Kind = Literal["norm", "unit", "crew"]

FLAGS = ("", "high", "low", "decimal_point")
_MAD_TO_SIGMA = 1.4826
_LEAST_SPREAD = 0.01
_ASSUMED_SPREAD = 0.05
"""Where there are too few trips to measure one."""
_FOR_A_CENTRE, _FOR_A_SPREAD, _FOR_OWN_SPREAD, _FOR_A_FINDING = 5, 10, 100, 8
_DECIMAL_SLACK = np.log(1.4)
_GROSS = np.log(1.5)
"""A trip further from its group is a slip or an accident, and says nothing of its locomotive."""
_PEERS = 3
"""Of two locomotives that differ, either may be the odd one."""
_CONFIDENCE = 0.95
_TIED = 0.9
"""A locomotive and a crew that make this share of each other's trips cannot be told apart."""


@dataclass(frozen=True)
class Finding:
    kind: Kind
    code: int
    trips: int
    share: float
    """By which consumption is above what the other causes account for; for a norm, its proposed correction."""
    low: float
    high: float
    """The ends of its 95% confidence interval."""
    rival: Kind | None
    """Another cause that these trips cannot tell from this one."""


def _medians(values: Array, codes: Codes, size: int) -> tuple[Array, Codes]:
    """With the size of each group. An empty one's is 0."""
    counts, order = np.bincount(codes, minlength=size), np.argsort(values)
    ordered = np.append(values[order[np.argsort(codes[order], kind="stable")]], 0.0)
    starts = np.cumsum(counts) - counts
    return np.where(counts, (ordered[starts + (counts - 1) // 2] + ordered[starts + counts // 2]) / 2, 0.0), counts


def _spread(residuals: Array) -> float:
    if len(residuals) < _FOR_A_SPREAD:
        return _ASSUMED_SPREAD
    return max(_MAD_TO_SIGMA * float(np.median(np.abs(residuals))), _LEAST_SPREAD)


def screen(deviations: Array, norms: Codes, limit: float) -> tuple[Array, Array, Codes]:
    """Each trip's distance from the median of those with its norm, its modified z-score, and its index in FLAGS."""
    size = int(norms.max(initial=-1)) + 1
    centres, counts = _medians(deviations, norms, size)
    residuals = deviations - np.where(counts >= _FOR_A_CENTRE, centres, 0.0)[norms]
    own = np.maximum(_MAD_TO_SIGMA * _medians(np.abs(residuals), norms, size)[0], _LEAST_SPREAD)
    scores = residuals / np.where(counts >= _FOR_OWN_SPREAD, own, _spread(residuals))[norms]
    decades = np.round(deviations / np.log(10))
    slipped = (decades != 0) & (np.abs(deviations - decades * np.log(10)) < _DECIMAL_SLACK)
    return residuals, scores, np.select([slipped, scores > limit, scores < -limit], [3, 1, 2], 0)


class _Cause:
    """Locomotives or crews. Each is measured against the median of its pool: those linked to it by shared norms."""

    def __init__(self, codes: Codes, norms: Codes, norm_count: int) -> None:
        self.codes, self.size = codes + 1, int(codes.max(initial=-1)) + 2
        self.own, self.norm = np.divmod(np.unique((codes * norm_count + norms)[codes >= 0]), norm_count)
        self.own += 1
        pools, before = np.arange(self.size), None
        while before is None or (pools != before).any():
            before, self.norm_pools = pools.copy(), np.full(norm_count, self.size)
            np.minimum.at(self.norm_pools, self.norm, pools[self.own])
            np.minimum.at(pools, self.own, self.norm_pools[self.norm])
        self.pools, self.effects = pools, np.zeros(self.size)
        self.counts: Array = np.zeros(self.size)

    def fit(self, residuals: Array, weights: Array) -> None:
        self.counts = np.bincount(self.codes, weights, self.size).astype(float)
        means = np.bincount(self.codes, residuals * weights, self.size) / np.maximum(self.counts, 1)
        seen = self.counts > 0
        centres, self.peers = _medians(means[seen], self.pools[seen], self.size + 1)
        self.effects = np.where(seen, means - centres[self.pools], 0.0)

    def centre_variance(self) -> Array:
        """Of each pool's median, which moves every effect in the pool one way and its norms the other."""
        effects = self.effects[1:][self.counts[1:] > 0]
        spread = _MAD_TO_SIGMA * np.median(np.abs(effects)) if len(effects) else 0.0
        return np.asarray(np.where(self.peers > 1, np.pi / 2 * spread**2 / np.maximum(self.peers, 1), 0.0))


def _fit(deviations: Array, norms: Codes, size: int, causes: list[_Cause], weights: Array) -> tuple[Array, Array]:
    """Backfitting: the effects of the norms, and what no cause accounts for."""
    effects, counts = np.zeros(size), np.maximum(np.bincount(norms, weights, size), 1)
    residuals = deviations - sum(cause.effects[cause.codes] for cause in causes)
    for _ in range(50):
        moves = np.bincount(norms, residuals * weights, size) / counts
        effects, residuals, moved = effects + moves, residuals - moves[norms], np.abs(moves).max()
        for cause in causes:
            before = cause.effects
            cause.fit(residuals + before[cause.codes], weights)
            residuals = residuals + (before - cause.effects)[cause.codes]
            moved = max(moved, np.abs(before - cause.effects).max())
        if moved < 1e-4:
            break
    return effects, residuals


def _student(probability: float, freedom: float) -> float:
    """Its quantile, by the Cornish-Fisher expansion."""
    z = NormalDist().inv_cdf(probability)
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


def _is_tied(code: int, own: Codes, other: Codes) -> bool:
    partners = np.bincount(other[own == code])
    partner = int(partners.argmax())
    return bool(partner and partners[partner] >= _TIED * max(partners.sum(), np.count_nonzero(other == partner)))


def findings(
    deviations: Array, screened: Array, norms: Codes, units: Codes, crews: Codes, limit: float, tolerance: float
) -> list[Finding]:
    """The causes that move consumption by `tolerance` or more, and by more than chance would among so many.

    `screened` is the distance of each trip from its norm's median. The largest come first.
    """
    if len(deviations) < _FOR_A_FINDING:
        return []
    size = int(norms.max()) + 1
    unit, crew = causes = [_Cause(codes, norms, size) for codes in (units, crews)]
    kept = np.abs(screened) < _GROSS
    effects, residuals = _fit(deviations, norms, size, causes, kept.astype(float))
    kept &= np.abs(residuals) < limit * _spread(residuals[kept]) * 1.5
    effects, residuals = _fit(deviations, norms, size, causes, kept.astype(float))
    counts = np.bincount(norms, kept, size)
    fitted = np.count_nonzero(counts) + sum(max(int(np.count_nonzero(each.counts[1:])) - 1, 0) for each in causes)
    if (freedom := int(kept.sum() - fitted)) < 3:
        return []
    variance = float(np.sum(residuals[kept] ** 2)) / freedom
    shared = sum(each.centre_variance()[each.norm_pools] for each in causes)
    families: dict[Kind, tuple[Array, Array, Array]] = {
        "norm": (effects, counts.astype(float), np.asarray(shared)),
        "unit": (unit.effects[1:], unit.counts[1:], unit.centre_variance()[unit.pools[1:]]),
        "crew": (crew.effects[1:], crew.counts[1:], crew.centre_variance()[crew.pools[1:]]),
    }

    def rival(kind: Kind, code: int) -> Kind | None:
        if kind == "norm":
            few = [0 < each.peers[each.norm_pools[code]] < _PEERS for each in causes]
            return "unit" if few[0] else "crew" if few[1] else None
        own, other = (unit, crew) if kind == "unit" else (crew, unit)
        if own.peers[own.pools[code + 1]] < _PEERS:
            return "norm"
        return ("crew" if kind == "unit" else "unit") if _is_tied(code + 1, own.codes, other.codes) else None

    tested = max(sum(np.count_nonzero(trips >= _FOR_A_FINDING) for _, trips, _ in families.values()), 1)
    # Bonferroni: of audits in which nothing is wrong, one in twenty at most finds something.
    sure, usual = (_student(1 - (1 - _CONFIDENCE) / (2 * count), freedom) for count in (tested, 1))
    found = []
    for kind, (own_effects, trips, centre_variance) in families.items():
        errors = np.sqrt(variance / np.maximum(trips, 1) + centre_variance)
        telling = (trips >= _FOR_A_FINDING) & (np.abs(np.expm1(own_effects)) >= tolerance)
        for code in np.flatnonzero(telling & (np.abs(own_effects) > sure * errors)).tolist():
            share, low, high = np.expm1(own_effects[code] + usual * errors[code] * np.array([0, -1, 1])).tolist()
            found.append(Finding(kind, code, int(trips[code]), share, low, high, rival(kind, code)))
    return sorted(found, key=lambda each: -abs(each.share))
