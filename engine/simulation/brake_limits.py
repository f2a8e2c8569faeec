"""The speeds that its brakes permit a train along an alignment: by the braking problem, and by the norms of provision.

They are found on the actual profile, whichever the run uses, and hold for the middle of the train.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.braking.ground import Ground, ruling_descents
from tyaga.engine.braking.problems import HIGHEST_KMH
from tyaga.engine.braking.train import train_brakes
from tyaga.engine.braking.wagons import consist_wagons
from tyaga.engine.cases.task import CASES_AT_HAND, Case
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Delay
from tyaga.engine.edition.stock import Track
from tyaga.engine.kernel.stopping import kept_speeds
from tyaga.engine.simulation.alignment import actual_alignment
from tyaga.engine.simulation.line import Line
from tyaga.engine.stock.consist import Consist
from tyaga.engine.stock.resistance import consist_resistance
from tyaga.engine.track.section import Direction, Section
from tyaga.engine.train.model import Train
from tyaga.engine.values import Array

_HEAVY = 10
"""A heavy consist has so many times the mass of its locomotives."""


@dataclass(frozen=True, eq=False)
class Terrain:
    """All of an alignment that the brakes depend on, which is the same for every train."""

    ground: Ground
    ahead: Array
    ends_m: list[float]
    """Of each haul. The first and the last take in the profile beyond their stations."""
    descents: list[float]
    """The ruling one of each haul."""
    brackets: list[float]
    """For each haul, the steepest descent that the norms of provision treat as they do its own."""
    steepest_permille: float
    """The lowest grade of any element."""


@lru_cache(4)
def _thresholds(edition: Edition) -> list[float]:
    norms = edition.brakes.provision
    steepest = {each.steepest_permille for each in norms.categories.values()}
    return sorted({norms.easy_permille, norms.gentle_permille, *steepest, math.inf})


@lru_cache(4)
def terrain(section: Section, direction: Direction, edition: Edition) -> Terrain:
    alignment = actual_alignment(section, direction, edition)
    ground = Ground(tuple(alignment.bounds_m.tolist()), tuple(alignment.grades.tolist()))
    ground = ground.continued(edition.brakes.distance.gentle_m)
    descents = ruling_descents(alignment.bounds_m, alignment.bare_grades, alignment.stations_m, edition).tolist()
    brackets = [next(most for most in _thresholds(edition) if descent <= most) for descent in descents]
    ends_m = [*alignment.stations_m[1:-1].tolist(), alignment.length_m]
    return Terrain(ground, ground.for_kernel(edition), ends_m, descents, brackets, min(ground.grades))


@dataclass(frozen=True, eq=False)
class _Wagons:
    stopping: k.Stopping


@lru_cache(32)
def _of_the_wagons(consist: Consist, track: Track, edition: Edition, delay: Delay) -> _Wagons:
    brakes = replace(train_brakes(edition, consist_wagons(consist, 1.0)), delay=delay)
    speeds_kmh = np.arange(2 * HIGHEST_KMH)
    return _Wagons(brakes.stopping(speeds_kmh, consist_resistance(consist, speeds_kmh, track, edition)))


def _braked(where: Terrain, train: Train) -> Train | _Wagons:
    """A heavy freight train stops as its wagons alone would, wherever §1.3.1 leaves out its locomotive.

    The locomotive resists more than they do, but is so small a part of the train that it would add a few tenths of
    a km/h at most. So all the masses and series that have one time of preparation share their speeds.
    """
    train_model, brakes = train.train_model, train.brakes
    heavy = train.mass_t >= _HEAVY * train_model.head_t and train_model.head_resists_more
    if not heavy or brakes.counts_locomotive(where.steepest_permille):
        return train
    return _of_the_wagons(train_model.conditions.consist, train_model.calm_track, brakes.edition, brakes.delay)


def stopping_on(where: Terrain, train: Train) -> k.Stopping:
    return _braked(where, train).stopping


@lru_cache(2048)
def _permit(train: Train, descent_permille: float) -> tuple[float, float, float, float]:
    """A row of the kernel's permits, less its end."""
    top_kmh, norm = float(train.train_model.train_speed_kmh), train.brakes.edition.brakes.distance
    if (permit := train.permit(descent_permille)) is None:
        return top_kmh, k.BY_TOP_SPEED, norm.gentle_m, 1.0
    cause = k.BY_RAILWAY if permit.by_the_railway else k.BY_PROVISION
    return (
        min(permit.speed_kmh, top_kmh),
        cause if permit.speed_kmh < top_kmh else k.BY_TOP_SPEED,
        permit.provision.protection_m or norm.steep_m,
        permit.share or math.inf,
    )


@lru_cache(4 * CASES_AT_HAND)
def _solved(where: Terrain, braked: Train | _Wagons, permits: tuple[tuple[float, ...], ...]) -> Array:
    rows = [(end_m, *permit) for end_m, permit in zip(where.ends_m, permits, strict=True)]
    return kept_speeds(braked.stopping, where.ahead, np.array(rows, float))


@lru_cache(4 * CASES_AT_HAND)
def _kept(where: Terrain, train: Train) -> Array:
    permits = {bracket: _permit(train, bracket) for bracket in set(where.brackets)}
    return _solved(where, _braked(where, train), tuple([permits[each] for each in where.brackets]))


def kept_by_brakes(case: Case, train: Train) -> Array:
    """From end to end of the alignment and up to the train's top speed, in the kernel's KEPT columns. It is shared."""
    return _kept(terrain(case.section, case.direction, case.edition), train)


def brake_limits(line: Line, train: Train) -> Array:
    """From, to and speed, in order, wherever that is below the line's top speed: the limits that a simulation keeps."""
    kept = kept_by_brakes(line.case, train)
    return kept[kept[:, k.KEPT_SPEED] < line.top_kmh, : k.KEPT_SPEED + 1]
