"""The hauls of a run without stops, with what a start or a stop adds within each (§1.4.8)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.kernel import trips
from tyaga.engine.kernel.summing import slow_stretches_m
from tyaga.engine.notes import Note, note
from tyaga.engine.simulation.figures import SlowStretch
from tyaga.engine.simulation.meters import Leg, Meters
from tyaga.engine.simulation.runner import station_rows
from tyaga.engine.simulation.simulation import Trip

Fields = dict[str, Any]
"""Of a value that is checked when the run is put together."""


class Hauls:
    """Haul h has two more trips: 2h from rest at its first station, and 2h + 1 to rest at its last."""

    def __init__(self, meters: Meters, trip: Trip, through: Leg) -> None:
        self.meters, self.through, self.alignment = meters, through, meters.simulation.alignment
        self._rows = station_rows(through, self.alignment)
        outcomes, self._steps = meters.simulation.from_and_to_rest(trip)
        self._outcomes: list[list[float]] = outcomes.tolist()

    def notes(self) -> Iterator[Note]:
        """Of the starts and stops that the train cannot make."""
        for trip, (status, end_m, _, _) in enumerate(self._outcomes):
            if status != k.DONE:
                station = self.alignment.stations[(trip + 1) // 2].station
                yield note("no_stop" if trip % 2 else "stall_on_start", station=station, **self.alignment.place(end_m))

    def measured(self, hottest: int | None, estimates_min: Sequence[float]) -> Iterator[Fields]:
        """The fields of each Haul. Where the train is at rest anyway, an allowance is 0."""
        outcomes, stations = self._outcomes, self.alignment.stations
        minutes = [
            self._steps.item(int(after) - 1, k.TIME) if after > first else 0.0 for _, _, first, after in outcomes
        ]
        rows = np.array([0, *(each[trips.AFTER_ROW] for each in outcomes)], np.intp)
        amounts = self.meters.amounts_of_trips(self._steps, rows, np.array(minutes))
        metered = [name for name in ("energy_kwh", "fuel_kg") if name in amounts]
        for haul, own in enumerate(self.meters.measures(self.through, self._rows, hottest, estimates_min)):
            own["from_station"], own["to_station"] = stations[haul].station, stations[haul + 1].station
            for trip, kind in enumerate(("start_", "stop_"), 2 * haul):
                status, _, first, after = outcomes[trip]
                if status == k.DONE:
                    own[kind + "min"] = max(minutes[trip] - own["run_min"], 0.0)
                    for name in metered:
                        own[kind + name] = amounts[name][trip] - own[name] if after > first else 0.0
            yield own

    def slow_stretches(self, floor_kmh: float) -> tuple[SlowStretch, ...]:
        """By haul, and there first those of the run without stops."""
        through = np.array([(first, last + 1.0) for first, last in pairwise(self._rows.tolist())])
        started = np.array([(first, after * (status == k.DONE)) for status, _, first, after in self._outcomes[::2]])
        found = [
            (int(haul) + 1, after_start, from_m, to_m)
            for after_start, steps, parts in ((False, self.through.steps, through), (True, self._steps, started))
            for haul, from_m, to_m in slow_stretches_m(steps, parts, floor_kmh).tolist()
        ]
        position_m = self.alignment.position_m
        return tuple(
            SlowStretch(haul, after_start, position_m(from_m), position_m(to_m))
            for haul, after_start, from_m, to_m in sorted(found)
        )
