"""What an alignment holds for the trains of one case: limits, curves and regimes."""

import math
from collections.abc import Collection, Iterator
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.cases.task import Case
from tyaga.engine.simulation.alignment import Alignment
from tyaga.engine.stock.resistance import cant_resistance
from tyaga.engine.track.profile import curve_span_m, curves_by_radius
from tyaga.engine.train.locomotive_groups import rated_voltage_v
from tyaga.engine.train.model import ABSENT, Regime, Train, TrainModel
from tyaga.engine.values import Array

Span = tuple[float, float, int, float]
"""From, to, a column of the kernel's stretches, and its value there."""
Stretches = list[tuple[float, float, Regime]]
Fields = tuple[tuple[float, float, int], ...]
"""From, to, and the highest stage of field weakening there, where overheating calls for one."""


@lru_cache(8)
def _stations(alignment: Alignment, dwell_min: float | None) -> Array:
    """A task's dwell takes the place of each station's own."""
    rows = [
        (at_m, *alignment.between_points(each), each.side_speed_kmh, each.dwell_min if dwell_min is None else dwell_min)
        for each, at_m in zip(alignment.stations, alignment.stations_m, strict=True)
    ]
    return np.array([[figure or 0.0 for figure in row] for row in rows], dtype=float)


@lru_cache(64)
def _at_rest(stations: int, first: bool, last: bool, *stops: int) -> Array:
    at_rest = np.zeros(stations)
    at_rest[0], at_rest[-1] = first, last
    at_rest[list(stops)] = 1.0
    return at_rest


class Line:
    """What an alignment holds for the trains of a train model, whatever their mass."""

    def __init__(self, train_model: TrainModel, alignment: Alignment, case: Case) -> None:
        self.train_model, self.alignment, self.case = train_model, alignment, case
        self.stops = alignment.station_indices(self.case.task.stops)
        self.varies_with_length = bool(self.case.section.voltages or self.case.section.neutral_sections)
        """Whether the places of its regimes do."""
        self._regimes: dict[Any, tuple[Stretches, list[Regime], Array]] = {}

    @cached_property
    def limits(self) -> list[tuple[float, float, float]]:
        """From, to and speed of the section's own limits that hold in the case's variant."""
        alignment, section = self.alignment, self.case.section
        own = (each for each in alignment.in_force(section.limits) if each.variant in (None, self.case.variant))
        limits = [(*alignment.as_met(each.from_m, each.to_m), each.speed_kmh) for each in own]
        return limits + [
            (*alignment.between_points(each), each.main_speed_kmh) for each in alignment.stations if each.main_speed_kmh
        ]

    @cached_property
    def curves(self) -> list[Span]:
        """Tight curves and curves with cant."""
        alignment, section, edition = self.alignment, self.case.section, self.case.edition
        spans: list[Span] = []
        for radius_m, places_m in curves_by_radius(section).items():
            if (grip := self.train_model.grip(radius_m)) < 1:
                spans += [(*alignment.as_met(*place_m), k.STRETCH_GRIP, grip) for place_m in places_m]
        for curve in section.curves:
            if curve.cant_mm is not None and curve.radius_m:
                values = cant_resistance(curve.radius_m, curve.cant_mm, edition)
                spans += [
                    (*alignment.as_met(*curve_span_m(curve)), *each)
                    for each in zip((k.STRETCH_CANT, k.STRETCH_CANT_U), values, strict=True)
                ]
        return spans

    @cached_property
    def top_kmh(self) -> float:
        return float(min(self.case.section.speed_kmh, self.train_model.train_speed_kmh))

    @cached_property
    def speed_limits(self) -> Array:
        """From, to and speed: first the top speed over the whole alignment, and then its limits."""
        return np.array([(0.0, self.alignment.length_m, self.top_kmh), *self.limits], dtype=float)

    def _fixed_spans(self, passenger: bool) -> Iterator[Span]:
        """Those that depend on neither the mass nor the stops."""
        alignment, train_model, motion = self.alignment, self.train_model, self.case.edition.motion
        for loco_group in train_model.loco_groups:
            if pushing := loco_group.pushing:
                yield (
                    *alignment.as_met(pushing.from_m, pushing.to_m),
                    k.STRETCH_LIMIT,
                    train_model.top_speed_kmh(loco_group),
                )
        yield from self.curves
        loss_kmh = motion.passenger_test_kmh if passenger else motion.freight_test_kmh
        for test in alignment.in_force(self.case.section.brake_tests):
            yield alignment.position_m(test.position_m), alignment.position_m(test.position_m), k.STRETCH_TEST, loss_kmh

    def laid_out(self, train: Train, fields: Fields) -> tuple[Stretches, list[Regime], Array]:
        """The stretches of one regime, those regimes with the usual one first, and all spans but those of speed."""
        length_m = train.length_m if self.varies_with_length else 0.0
        key = length_m, train.brakes.passenger, fields
        if key not in self._regimes:
            stretches = self.regimes(length_m, fields)
            regimes = list(dict.fromkeys([self.train_model.usual, *(regime for _, _, regime in stretches)]))
            spans = [(from_m, to_m, k.STRETCH_REGIME, regimes.index(regime)) for from_m, to_m, regime in stretches]
            self._regimes[key] = (
                stretches,
                regimes,
                np.array([*spans, *self._fixed_spans(train.brakes.passenger)], dtype=float),
            )
        return self._regimes[key]

    @cached_property
    def stations(self) -> Array:
        """As the kernel's Way has them."""
        return _stations(self.alignment, self.case.task.dwell_min)

    def at_rest(self, stops: Collection[int]) -> Array:
        """1 for the stations named, and for each end unless the task passes it."""
        task = self.case.task
        return _at_rest(len(self.alignment.stations), not task.entry_kmh, not task.exit_kmh, *stops)

    def grip(self, from_m: float, to_m: float) -> float:
        """The least on a stretch, its ends included."""
        if not self.curves:
            return 1.0
        return min(
            (
                grip
                for start_m, end_m, column, grip in self.curves
                if column == k.STRETCH_GRIP and start_m <= to_m and end_m >= from_m
            ),
            default=1.0,
        )

    def mean_grade(self, from_m: float, to_m: float, speed_kmh: float) -> float:
        """With curves, those with cant as they resist at the speed."""
        from_m, canted = max(from_m, 0.0), [span for span in self.curves if span[2] != k.STRETCH_GRIP]
        work = sum(
            max(min(end_m, to_m) - max(start_m, from_m), 0.0) * factor * abs(speed_kmh**2 - balanced[3])
            for (start_m, end_m, _, factor), balanced in zip(canted[::2], canted[1::2], strict=True)
        )
        return self.alignment.mean_grade(from_m, to_m) + (work / (to_m - from_m) if work else 0.0)

    def regimes(self, length_m: float, fields: Fields = ()) -> Stretches:
        """The alignment in stretches of one regime, for the middle of a train of this length.

        The contact line is met where each locomotive is: half the train ahead of the middle, or half behind.
        """
        alignment, section, loco_groups = self.alignment, self.case.section, self.train_model.loco_groups
        varied = fields or section.tracks or section.voltages or section.neutral_sections or self.case.task.pushers
        if not varied:
            return [(0.0, alignment.length_m, self.train_model.usual)]
        tracks = [
            (*alignment.as_met(each.from_m, each.to_m), each.track) for each in alignment.in_force(section.tracks)
        ]
        working: list[tuple[float, float]] = []
        supplies: list[list[tuple[float, float, float]]] = []
        for loco_group in loco_groups:
            pushing = loco_group.pushing
            working.append(alignment.as_met(pushing.from_m, pushing.to_m) if pushing else (-math.inf, math.inf))
            supplies.append([])
            if loco_group.electric:
                rated_v, own_m = (
                    rated_voltage_v(loco_group.locomotive, self.case.edition),
                    loco_group.count * loco_group.locomotive.length_m,
                )
                front_m, rear_m = (
                    (-length_m / 2, -length_m / 2 - own_m)
                    if pushing
                    else (length_m / 2, length_m / 2 - self.train_model.head_m)
                )
                lowered = [(each, each.voltage_v / rated_v) for each in alignment.in_force(section.voltages)]
                for stretch, voltage in (
                    *lowered,
                    *((each, 0.0) for each in alignment.in_force(section.neutral_sections)),
                ):
                    from_m, to_m = alignment.as_met(stretch.from_m, stretch.to_m)
                    supplies[-1].append((from_m - front_m, to_m - rear_m, voltage))
        spans = [*tracks, *fields, *working, *(each for supply in supplies for each in supply)]
        cuts_m = sorted(
            {
                0.0,
                alignment.bounds_m[-1],
                *(min(max(end_m, 0.0), alignment.bounds_m[-1]) for span in spans for end_m in span[:2]),
            }
        )
        found = []
        for from_m, to_m in pairwise(cuts_m):
            at_m = (from_m + to_m) / 2
            voltages = tuple(
                min((voltage for start_m, end_m, voltage in supply if start_m < at_m < end_m), default=1.0)
                if work[0] < at_m < work[1]
                else ABSENT
                for work, supply in zip(working, supplies, strict=True)
            )
            track = next((track for start_m, end_m, track in tracks if start_m < at_m < end_m), section.track)
            field = next((field for start_m, end_m, field in fields if start_m < at_m < end_m), None)
            found.append((from_m, to_m, Regime(track, voltages, field)))
        return found
