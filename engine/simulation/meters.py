"""The meters of every locomotive over a trip, and what they come to between two of its points."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.cases.task import Case
from tyaga.engine.kernel import summing as s
from tyaga.engine.kernel.levels import DERIVED_HEAT, DERIVED_RATE, DERIVED_RECTIFIED, RECTIFIED
from tyaga.engine.kernel.metering import consumed, consumed_by_trips, meter, meter_extras
from tyaga.engine.simulation.figures import Peak, Usage
from tyaga.engine.simulation.heating import limit_c, missing_for_heating
from tyaga.engine.simulation.loads import LoadCurves, firing_norms, missing_for_energy
from tyaga.engine.simulation.simulation import Simulation, Trip
from tyaga.engine.simulation.slow_pulling import START_MIN, continuous_floor_kmh, hard_pull_kgf
from tyaga.engine.stock.consist import wagon_counts
from tyaga.engine.stock.currents import RECTIFIED_PER_ACTIVE
from tyaga.engine.train.locomotive_groups import LocomotiveGroup
from tyaga.engine.train.part_power import has_derived_levels
from tyaga.engine.train.warm_start import initial_overheat_c
from tyaga.engine.values import KGF_M_PER_KWH, Array

MATERIAL_SHARE = 0.1
"""A figure is marked derived where more than this share of it comes from derived currents. With less, their error of
up to a tenth moves it by under 1%."""

_Amount = TypeVar("_Amount", float, Array)
_WORKS = {"work_kwh": k.TRACTION_WORK, "resistance_kwh": k.RESISTANCE_WORK, "brake_kwh": k.BRAKE_WORK}


@dataclass(frozen=True)
class Leg:
    """Rows of a trip, with the readings of each locomotive group."""

    steps: Array
    readings: list[Array]

    def __getitem__(self, rows: slice) -> "Leg":
        return Leg(self.steps[rows], [each[rows] for each in self.readings])

    def change(self, column: int) -> float:
        return self.steps.item(-1, column) - self.steps.item(0, column)

    def peak_c(self, loco_group: int) -> float:
        overheat_c = self.readings[loco_group][:, k.OVERHEAT]
        return overheat_c.item(overheat_c.argmax())

    @property
    def dwell_min(self) -> float:
        return s.standing_min(self.steps)

    @property
    def run_min(self) -> float:
        return self.change(k.TIME) - self.dwell_min


def steam_usage(case: Case, loco_group: LocomotiveGroup, steam_kg: float) -> tuple[float, float]:
    """The fuel (formulas 126-129) and the water (§4.3.3) that make so much steam."""
    norms, firing = case.edition.steam, firing_norms(loco_group.locomotive, case.edition)
    winter = norms.winter_water_share if case.task.season == "winter" else 0.0
    water_kg = steam_kg * (firing.water_factor if firing else 1.0) * (1 + norms.blowdown_share) * (1 + winter)
    return steam_kg * norms.normal_steam_factor / norms.evaporation / (case.task.fuel_equivalent or 1.0), water_kg


def auxiliaries_per_min(case: Case, loco_group: LocomotiveGroup) -> float:
    """Of one locomotive, beside traction and idling: kWh (§2.4.3, §2.4.4), or kg of fuel (§3.4.2)."""
    unit, winter = loco_group.locomotive.formation, case.task.season == "winter"
    if not loco_group.electric:
        return (unit.auxiliary_fuel_kg_min or 0.0) if unit else 0.0
    heating = (unit.heating_kwh_min or 0.0) if unit else case.edition.energy.cab_heating_kwh_min
    return (
        (loco_group.locomotive.auxiliary_kwh_min or 0.0)
        + winter * heating
        + ((unit.lighting_kwh_min or 0.0) if unit else 0.0)
    )


def auxiliary_current_a(case: Case, loco_group: LocomotiveGroup, kwh_min: float) -> float:
    """What so much for auxiliaries and heating adds to the rectified current: table 20's figure, as far as it goes."""
    locomotive = loco_group.locomotive
    per_kwh_min = RECTIFIED_PER_ACTIVE * 60 * 1000 / case.edition.energy.ac_voltage_v
    if locomotive.auxiliary_current_a is None:
        return per_kwh_min * kwh_min
    return locomotive.auxiliary_current_a + per_kwh_min * (kwh_min - (locomotive.auxiliary_kwh_min or 0.0))


class Meters:
    def __init__(self, simulation: Simulation, curves: LoadCurves) -> None:
        self.simulation, self.case, self.loco_groups = (
            simulation,
            simulation.case,
            simulation.line.train_model.loco_groups,
        )
        self._loads = curves.on(simulation)
        self._extras_of: tuple[Leg | None, list[Array | None]] = None, []
        self.initial_c = [initial_overheat_c(self.case, loco_group) for loco_group in self.loco_groups]
        self.heated = [
            index for index, loco_group in enumerate(self.loco_groups) if not missing_for_heating(loco_group)
        ]

    @property
    def most_braking_kgf(self) -> float:
        """Of the train's electric brakes together."""
        return float(self._loads[0].train_braking_kgf.max())

    def read(self, trip: Trip) -> Leg:
        return Leg(trip.steps, [meter(trip.steps, *each) for each in zip(self._loads, self.initial_c, strict=True)])

    def _coach_heating_kwh_min(self) -> float:
        if self.case.task.season != "winter" or not self.loco_groups[0].electric:
            return 0.0
        groups, counts = self.case.consist.groups, wagon_counts(self.case.consist, self.simulation.train.mass_t)
        heated = sum(count for group, count in zip(groups, counts, strict=True) if group.electric_heating)
        return heated * self.case.edition.energy.coach_heating_kwh_min

    @cached_property
    def _tariffs(self) -> list[tuple[LocomotiveGroup, float, float, set[str]]]:
        """Each group, with its auxiliaries and the heating of coaches for a minute, and what it cannot meter."""
        tariffs = []
        for loco_group in self.loco_groups:
            brake, unknown = loco_group.electric_brake(), set()
            if missing_for_energy(loco_group.locomotive):
                unknown |= set(self._own(loco_group, 0.0, 0.0, 0.0))
            if brake and brake.kind == "regenerative" and not brake.line_current_a:
                unknown.add("regen_kwh")
            heating = self._coach_heating_kwh_min() if loco_group is self.loco_groups[0] else 0.0
            tariffs.append((loco_group, auxiliaries_per_min(self.case, loco_group), heating, unknown))
        return tariffs

    def _own(self, loco_group: LocomotiveGroup, used: float, returned: float, extra: float) -> dict[str, float]:
        if loco_group.electric:
            return {"energy_kwh": used + extra, "auxiliary_kwh": extra, "regen_kwh": returned}
        if loco_group.locomotive.traction == "steam":
            return dict(zip(("fuel_kg", "water_kg"), steam_usage(self.case, loco_group, used), strict=True))
        return {"fuel_kg": used + extra}

    def _amounts(self, readings: Iterable[Any], minutes: _Amount, pushers: bool = True) -> dict[str, _Amount]:
        """From what each locomotive group's meters have gone on by, over one part of a trip or over each of several."""
        sums: dict[str, Any] = {}
        unknown: set[str] = set()
        for (loco_group, auxiliaries, heating, lacking), own in zip(self._tariffs, readings, strict=True):
            if pushers or not loco_group.pushing:
                count = loco_group.count
                extra = auxiliaries * (count * own[k.WORKED_MIN]) + heating * minutes
                for name, amount in self._own(
                    loco_group, count * own[k.CONSUMED], count * own[k.RETURNED], extra
                ).items():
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
        at_m = self.simulation.alignment.position_m(leg.steps.item(row, k.POSITION))
        peak_c, extras = overheat_c.item(row), self._extras(leg)[index]
        derived = extras is not None and extras.item(DERIVED_HEAT, row) > MATERIAL_SHARE * peak_c
        return Peak(
            series=self.loco_groups[index].locomotive.series, overheat_c=peak_c, at_m=at_m, notches_derived=derived
        )

    def _extras(self, leg: Leg) -> list[Array | None]:
        """The further readings of each group that has any. Trials need none, so they are taken only when asked for."""
        if self._extras_of[0] is not leg:
            extras: list[Array | None] = []
            for (loco_group, auxiliaries, heating, _), loads in zip(self._tariffs, self._loads, strict=True):
                own_a = auxiliary_current_a(self.case, loco_group, auxiliaries + heating / loco_group.count)
                needed = loco_group.locomotive.traction == "ac" or has_derived_levels(loco_group)
                extras.append(meter_extras(leg.steps, loads, loco_group.count, own_a) if needed else None)
            self._extras_of = leg, extras
        return self._extras_of[1]

    def _on_derived_notches(self, leg: Leg, rows: NDArray[np.intp]) -> list[bool]:
        """For the part between each two of `rows`: whether some group's consumption rests on derived currents."""
        found = [False] * (len(rows) - 1)
        for extras, readings, tariff in zip(self._extras(leg), leg.readings, self._tariffs, strict=True):
            if extras is not None and extras.item(DERIVED_RATE, -1):
                excess = [
                    extras.item(DERIVED_RATE, row)
                    - MATERIAL_SHARE * (readings.item(row, k.CONSUMED) + tariff[1] * readings.item(row, k.WORKED_MIN))
                    for row in rows.tolist()
                ]
                found = [
                    known or after > before for known, (before, after) in zip(found, pairwise(excess), strict=True)
                ]
        return found

    def _rectified(self, leg: Leg, rows: NDArray[np.intp]) -> list[list[float]] | None:
        """As `peaks_and_sums`, for all the AC locomotives together (formula 103), if each has its current."""
        own = [index for index, loco_group in enumerate(self.loco_groups) if loco_group.locomotive.traction == "ac"]
        if not own or any(missing_for_energy(self.loco_groups[index].locomotive) for index in own):
            return None
        extras = reduce(np.add, [each for index in own if (each := self._extras(leg)[index]) is not None])
        return list(s.peaks_and_sums(leg.steps, extras[RECTIFIED], extras[DERIVED_RECTIFIED], rows).tolist())

    def slow_pulling_min(self, leg: Leg) -> float | None:
        """Of the diesel that has the most. None with no diesel, or one with no design speed."""
        found = []
        for loco_group, readings in zip(self.loco_groups, leg.readings, strict=True):
            if loco_group.locomotive.traction == "diesel":
                if loco_group.locomotive.design_speed_kmh is None:
                    return None
                floor_kmh, hard_kgf = continuous_floor_kmh(self.simulation, loco_group), hard_pull_kgf(self.simulation)
                found.append(s.slow_pulling_min(leg.steps, readings, floor_kmh, START_MIN, hard_kgf))
        return max(found, default=None)

    def hottest(self, leg: Leg) -> int | None:
        """The locomotive group that comes nearest to its limit, of those whose heating can be worked out."""

        def share(index: int) -> float:
            return leg.peak_c(index) / limit_c(self.case, self.loco_groups[index].locomotive)

        return max(self.heated, key=share) if len(self.heated) > 1 else next(iter(self.heated), None)

    def measures(
        self, leg: Leg, rows: NDArray[np.intp], hottest: int | None, estimates_min: Iterable[float]
    ) -> list[dict[str, Any]]:
        """The fields of Measures that are known, for the part of the leg between each two of `rows`."""
        measures, by_loco_group = [], [s.parts_of_trip(leg.steps, each, rows).tolist() for each in leg.readings]
        rectified, derived = self._rectified(leg, rows), self._on_derived_notches(leg, rows)
        for number, (estimate_min, *parts) in enumerate(zip(estimates_min, *by_loco_group, strict=True)):
            part = parts[hottest or 0]
            own = self._amounts([each[s.METERED :] for each in parts], part[k.TIME])
            own["length_km"], own["run_min"] = round(part[k.POSITION] / 1000, 9), part[k.TIME] - part[s.STANDING_MIN]
            own["dwell_min"], own["estimate_min"] = part[s.STANDING_MIN], estimate_min
            for name, column in _WORKS.items():
                own[name] = part[column] / KGF_M_PER_KWH
            if hottest is not None:
                own["peak_overheat_c"], own["end_overheat_c"] = part[s.PEAK_C], part[s.END_C]
                own["peak_at_m"] = self.simulation.alignment.position_m(part[s.PEAK_M])
            if rectified:
                peak_a, derived_a, total, derived_total = rectified[number]
                own["rectified_peak_a"], own["rectified_mean_a"] = peak_a, total / part[k.TIME]
                own["rectified_derived"] = derived_a > MATERIAL_SHARE * peak_a or derived_total > MATERIAL_SHARE * total
            own["notches_derived"] = derived[number]
            measures.append(own)
        if len(measures) == 1:
            measures[0]["slow_pulling_min"] = self.slow_pulling_min(leg)
        return measures
