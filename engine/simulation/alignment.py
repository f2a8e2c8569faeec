"""A section as a train meets it in one direction.

Distances run from the end of the profile where the train enters. `position_m` turns them back into the section's
own positions, in which every result is given.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TypeVar

import numpy as np

from tyaga.engine.cases.task import Case
from tyaga.engine.edition import Edition
from tyaga.engine.track.chainage import place_figures
from tyaga.engine.track.profile import Profile, actual_figures, elements_at
from tyaga.engine.track.section import Direction, Point, Section, Station, Stretch
from tyaga.engine.values import Array

DIGITS = 6
"""Distances are kept to a micrometre, so that a station on a boundary is on it from both sides."""

_Placed = TypeVar("_Placed", bound=Stretch | Point)


class Alignment:
    def __init__(self, section: Section, direction: Direction, profile: Profile | Array) -> None:
        """The profile is in the alignment's direction, and may be given by its `figures`."""
        lengths_m, grades, curves = profile.figures() if isinstance(profile, Profile) else profile
        self.section, self.direction = section, direction
        self.bounds_m = np.concatenate(([0.0], lengths_m.cumsum())).round(DIGITS)
        self.bare_grades, self.grades = grades, grades + curves
        self._bounds_m: list[float] = self.bounds_m.tolist()
        self.length_m = self._bounds_m[-1]
        self.stations = section.stations if direction == "forward" else section.stations[::-1]
        self.stations_m = np.array([self.position_m(station.position_m) for station in self.stations])

    @cached_property
    def station_grades(self) -> list[float]:
        """With curves. A station on a boundary has the steeper climb."""
        bounds_m, grades = self._bounds_m, self.grades.tolist()
        return [max([grades[at] for at in elements_at(bounds_m, at_m)]) for at_m in self.stations_m.tolist()]

    def position_m(self, distance_m: float) -> float:
        """The section's position at a distance along the alignment, and the other way round."""
        position_m = float(distance_m) if self.direction == "forward" else self.length_m - float(distance_m)
        # Rounding is slow, and most places are whole metres.
        return position_m if position_m.is_integer() else round(position_m, DIGITS)

    def as_met(self, from_m: float, to_m: float) -> tuple[float, float]:
        """The distances at which the train enters and leaves a stretch between two positions."""
        one_m, other_m = self.position_m(from_m), self.position_m(to_m)
        return (one_m, other_m) if one_m <= other_m else (other_m, one_m)

    def between_points(self, station: Station) -> tuple[float, float]:
        return self.as_met(station.position_m - (station.entry_m or 0.0), station.position_m + (station.exit_m or 0.0))

    def in_force(self, things: Iterable[_Placed]) -> list[_Placed]:
        """Those that hold in this direction."""
        return [each for each in things if each.direction in (None, self.direction)]

    def station_indices(self, names: Collection[str]) -> list[int]:
        return [index for index, station in enumerate(self.stations) if station.station in names]

    def grade_behind(self, distance_m: float) -> float:
        """The grade that brought a train to a distance; at the first station, the one it starts on."""
        index = self.bounds_m.searchsorted(distance_m, side="left" if distance_m > self.stations_m[0] else "right")
        return float(self.grades[min(max(index - 1, 0), len(self.grades) - 1)])

    def mean_grade(self, from_m: float, to_m: float) -> float:
        """With curves, over as much of the stretch as lies on the profile."""
        first, after = bisect_right(self._bounds_m, from_m), bisect_left(self._bounds_m, to_m)
        first, after = max(first - 1, 0), min(after, len(self.grades))
        if after - first <= 1:
            return self.grade_behind(to_m)
        ends_m = [max(from_m, 0.0), *self._bounds_m[first + 1 : after], min(to_m, self.length_m)]
        grades = self.grades[first:after].tolist()
        rises = [(end_m - start_m) * grade for (start_m, end_m), grade in zip(pairwise(ends_m), grades, strict=True)]
        return math.fsum(rises) / float(ends_m[-1] - ends_m[0])

    def place(self, distance_m: float) -> dict[str, float]:
        """The figures with which a note names a place."""
        return {**place_figures(self.section, self.position_m(distance_m)), "grade": abs(self.grade_behind(distance_m))}


shared_alignment = lru_cache(8)(Alignment)
"""For the cases that follow one another on a section."""


@lru_cache(4)
def actual_alignment(section: Section, direction: Direction, edition: Edition) -> Alignment:
    return Alignment(section, direction, actual_figures(section, direction, edition))


def task_alignment(case: Case, straightened: Profile) -> Alignment:
    """On the profile that the task names."""
    if case.task.profile == "straightened":
        return shared_alignment(case.section, case.direction, straightened)
    return actual_alignment(case.section, case.direction, case.edition)


def distributed_grades(bounds_m: Array, grades: Array, middles_m: Array, parts: Iterable[tuple[float, float]]) -> Array:
    """The mean grade under a train while its middle goes from each of middles_m to the next (Bobyr et al., §8.4).

    `parts` are the length and mass of its locomotives and of its consist, from the head. The mean is the rise of
    the centre of mass over the way, so no work is lost or gained. Past the profile its end grades go on.
    """
    parts = [part for part in parts if part[0] > 0]
    length_m, total_t = sum(part[0] for part in parts), sum(part[1] for part in parts)
    edges_m = np.concatenate(([bounds_m[0] - length_m], bounds_m[1:-1], [bounds_m[-1] + length_m]))
    lengths_m = np.diff(edges_m)
    heights = np.concatenate(([0.0], np.cumsum(grades * lengths_m)))
    areas = np.concatenate(([0.0], np.cumsum((heights[1:] + heights[:-1]) / 2 * lengths_m)))

    def area(at_m: Array) -> Array:
        index = np.clip(np.searchsorted(edges_m, at_m, side="right") - 1, 0, len(grades) - 1)
        run_m = at_m - edges_m[index]
        return np.asarray(areas[index] + heights[index] * run_m + grades[index] * run_m**2 / 2)

    centre, front_m = np.zeros_like(middles_m), middles_m + length_m / 2
    for part_m, part_t in parts:
        centre += part_t / total_t * (area(front_m) - area(front_m - part_m)) / part_m
        front_m = front_m - part_m
    return np.diff(centre) / np.diff(middles_m)
