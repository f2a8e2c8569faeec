"""The meters of every locomotive over a trip, and what they come to between two of its points."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.consist import wagon_counts
from tyaga.engine.haulers import Hauler
from tyaga.engine.heating import limit_c, missing_for_heating
from tyaga.engine.journey import Journey, Trip
from tyaga.engine.kernel import summing as s
from tyaga.engine.kernel.metering import consumed, consumed_by_trips, meter
from tyaga.engine.loads import LoadCurves, firing_norms, missing_for_energy
from tyaga.engine.outcome import Peak, Usage
from tyaga.engine.task import Case
from tyaga.engine.values import KGF_M_PER_KWH, Array

_Amount = TypeVar("_Amount", float, Array)
_WORKS = {"work_kwh": k.TRACTION_WORK, "resistance_kwh": k.RESISTANCE_WORK, "brake_kwh": k.BRAKE_WORK}


@dataclass(frozen=True)
class Leg:
    """Rows of a trip, with the readings of each hauler."""

    steps: Array
    readings: list[Array]

    def __getitem__(self, rows: slice) -> "Leg":
        return Leg(self.steps[rows], [each[rows] for each in self.readings])

    def change(self, column: int) -> float:
        return self.steps.item(-1, column) - self.steps.item(0, column)

    def peak_c(self, hauler: int) -> float:
        overheat_c = self.readings[hauler][:, k.OVERHEAT]
        return overheat_c.item(overheat_c.argmax())

    @property
    def dwell_min(self) -> float:
        return s.standing_min(self.steps)

    @property
    def run_min(self) -> float:
        return self.change(k.TIME) - self.dwell_min


def steam_usage(case: Case, hauler: Hauler, steam_kg: float) -> tuple[float, float]:
    """The fuel (formulas 126-129) and the water (§4.3.3) that make so much steam."""
    norms, firing = case.edition.steam, firing_norms(hauler.locomotive, case.edition)
    winter = norms.winter_water_share if case.task.season == "winter" else 0.0
    water_kg = steam_kg * (firing.water_factor if firing else 1.0) * (1 + norms.blowdown_share) * (1 + winter)
    return steam_kg * norms.normal_steam_factor / norms.evaporation / (case.task.fuel_equivalent or 1.0), water_kg


def auxiliaries_per_min(case: Case, hauler: Hauler) -> float:
    """Of one locomotive, beside traction and idling: kWh (§2.4.3, §2.4.4), or kg of fuel (§3.4.2)."""
    unit, winter = hauler.locomotive.formation, case.task.season == "winter"
    if not hauler.electric:
        return (unit.auxiliary_fuel_kg_min or 0.0) if unit else 0.0
    heating = (unit.heating_kwh_min or 0.0) if unit else case.edition.energy.cab_heating_kwh_min
    return (
        (hauler.locomotive.auxiliary_kwh_min or 0.0)
        + winter * heating
        + ((unit.lighting_kwh_min or 0.0) if unit else 0.0)
    )


class Meters:
    def __init__(self, journey: Journey, curves: LoadCurves) -> None:
        self.journey, self.case, self.haulers = journey, journey.case, journey.line.haulage.haulers
        self._loads = curves.on(journey)
        self.heated = [index for index, hauler in enumerate(self.haulers) if not missing_for_heating(hauler)]

    @property
    def most_braking_kgf(self) -> float:
        """Of the train's electric brakes together."""
        return float(self._loads[0].train_braking_kgf.max())

    def read(self, trip: Trip) -> Leg:
        return Leg(trip.steps, [meter(trip.steps, loads, self.case.edition.heating.initial_c) for loads in self._loads])

    def _coach_heating_kwh_min(self) -> float:
        if self.case.task.season != "winter" or not self.haulers[0].electric:
            return 0.0
        groups, counts = self.case.consist.groups, wagon_counts(self.case.consist, self.journey.train.mass_t)
        heated = sum(count for group, count in zip(groups, counts, strict=True) if group.electric_heating)
        return heated * self.case.edition.energy.coach_heating_kwh_min

    @cached_property
    def _tariffs(self) -> list[tuple[Hauler, float, float, set[str]]]:
        """Each hauler, with its auxiliaries and the heating of coaches for a minute, and what it cannot meter."""
        tariffs = []
        for hauler in self.haulers:
            brake, unknown = hauler.electric_brake(), set()
            if missing_for_energy(hauler.locomotive):
                unknown |= set(self._own(hauler, 0.0, 0.0, 0.0))
            if brake and brake.kind == "regenerative" and not brake.line_current_a:
                unknown.add("regen_kwh")
            heating = self._coach_heating_kwh_min() if hauler is self.haulers[0] else 0.0
            tariffs.append((hauler, auxiliaries_per_min(self.case, hauler), heating, unknown))
        return tariffs

    def _own(self, hauler: Hauler, used: float, returned: float, extra: float) -> dict[str, float]:
        if hauler.electric:
            return {"energy_kwh": used + extra, "auxiliary_kwh": extra, "regen_kwh": returned}
        if hauler.locomotive.traction == "steam":
            return dict(zip(("fuel_kg", "water_kg"), steam_usage(self.case, hauler, used), strict=True))
        return {"fuel_kg": used + extra}

    def _amounts(self, readings: Iterable[Any], minutes: _Amount, pushers: bool = True) -> dict[str, _Amount]:
        """From what each hauler's meters have gone on by, over one part of a trip or over each of several."""
        sums: dict[str, Any] = {}
        unknown: set[str] = set()
        for (hauler, auxiliaries, heating, lacking), own in zip(self._tariffs, readings, strict=True):
            if pushers or not hauler.pushing:
                count = hauler.count
                extra = auxiliaries * (count * own[k.WORKED_MIN]) + heating * minutes
                for name, amount in self._own(hauler, count * own[k.CONSUMED], count * own[k.RETURNED], extra).items():
                    sums[name] = sums.get(name, 0.0) + amount
                unknown |= lacking
        return {name: amount for name, amount in sums.items() if name not in unknown} if unknown else sums

    def amounts(self, leg: Leg, *, pushers: bool = True) -> dict[str, float]:
        """The fields of Usage that are known."""
        return self._amounts([(each[-1] - each[0]).tolist() for each in leg.readings], leg.change(k.TIME), pushers)

    def amounts_of_trip(self, trip: Trip) -> dict[str, float]:
        """The same for a trip that has not been read."""
        return self._amounts([consumed(trip.steps, loads) for loads in self._loads], trip.steps.item(-1, k.TIME))

    def amounts_of_trips(self, steps: Array, rows: NDArray[np.intp], minutes: Array) -> dict[str, list[float]]:
        """Of several trips, whose steps lie between each two of `rows`."""
        amounts = self._amounts([consumed_by_trips(steps, rows, loads) for loads in self._loads], minutes)
        return {name: each.tolist() for name, each in amounts.items()}

    def usage(self, leg: Leg, *, pushers: bool = True) -> Usage:
        return Usage(**self.amounts(leg, pushers=pushers))

    def peak(self, leg: Leg, index: int) -> Peak:
        overheat_c = leg.readings[index][:, k.OVERHEAT]
        row = int(overheat_c.argmax())
        at_m = self.journey.route.position_m(leg.steps.item(row, k.POSITION))
        return Peak(series=self.haulers[index].locomotive.series, overheat_c=overheat_c.item(row), at_m=at_m)

    def hottest(self, leg: Leg) -> int | None:
        """The hauler that comes nearest to its limit, of those whose heating can be worked out."""

        def share(index: int) -> float:
            return leg.peak_c(index) / limit_c(self.case, self.haulers[index].locomotive)

        return max(self.heated, key=share) if len(self.heated) > 1 else next(iter(self.heated), None)

    def measures(
        self, leg: Leg, rows: NDArray[np.intp], hottest: int | None, estimates_min: Iterable[float]
    ) -> list[dict[str, Any]]:
        """The fields of Measures that are known, for the part of the leg between each two of `rows`."""
        measures, by_hauler = [], [s.parts_of_trip(leg.steps, each, rows).tolist() for each in leg.readings]
        for estimate_min, *parts in zip(estimates_min, *by_hauler, strict=True):
            part = parts[hottest or 0]
            own = self._amounts([each[s.METERED :] for each in parts], part[k.TIME])
            own["length_km"], own["run_min"] = round(part[k.POSITION] / 1000, 9), part[k.TIME] - part[s.STANDING_MIN]
            own["dwell_min"], own["estimate_min"] = part[s.STANDING_MIN], estimate_min
            for name, column in _WORKS.items():
                own[name] = part[column] / KGF_M_PER_KWH
            if hottest is not None:
                own["peak_overheat_c"], own["end_overheat_c"] = part[s.PEAK_C], part[s.END_C]
                own["peak_at_m"] = self.journey.route.position_m(part[s.PEAK_M])
            measures.append(own)
        return measures
