"""The meters of every locomotive over a trip, and what they come to between two of its points."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from tyaga.engine import kernel as k
from tyaga.engine.consist import wagon_counts
from tyaga.engine.haulers import Hauler
from tyaga.engine.heating import limit_c, missing_for_heating
from tyaga.engine.journey import Journey, Trip
from tyaga.engine.kernel.metering import consumed_by_trips, meter, standing_min
from tyaga.engine.loads import LoadCurves, firing_norms, missing_for_energy
from tyaga.engine.outcome import Peak, Usage
from tyaga.engine.task import Case
from tyaga.engine.values import KGF_M_PER_KWH, Array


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
        return standing_min(self.steps)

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

    def _own(self, hauler: Hauler, consumed: float, returned: float, extra: float) -> dict[str, float]:
        if hauler.electric:
            return {"energy_kwh": consumed + extra, "auxiliary_kwh": extra, "regen_kwh": returned}
        if hauler.locomotive.traction == "steam":
            return dict(zip(("fuel_kg", "water_kg"), steam_usage(self.case, hauler, consumed), strict=True))
        return {"fuel_kg": consumed + extra}

    def _amounts(self, readings: Iterable[Sequence[float]], minutes: float, pushers: bool = True) -> dict[str, float]:
        """From what each hauler's meters have gone on by."""
        sums: dict[str, float] = {}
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

    def amounts_of_trips(self, steps: Array, rows: Array, minutes: Sequence[float]) -> list[dict[str, float]]:
        """Of several trips, whose steps lie between each two of `rows`."""
        readings = [consumed_by_trips(steps, rows, loads).tolist() for loads in self._loads]
        return [self._amounts(own, each) for each, *own in zip(minutes, *readings, strict=True)]

    def usage(self, leg: Leg, *, pushers: bool = True) -> Usage:
        return Usage(**self.amounts(leg, pushers=pushers))

    def _peak(self, leg: Leg, index: int) -> tuple[float, float]:
        overheat_c = leg.readings[index][:, k.OVERHEAT]
        row = int(overheat_c.argmax())
        return overheat_c.item(row), self.journey.route.position_m(leg.steps.item(row, k.POSITION))

    def peak(self, leg: Leg, index: int) -> Peak:
        overheat_c, at_m = self._peak(leg, index)
        return Peak(series=self.haulers[index].locomotive.series, overheat_c=overheat_c, at_m=at_m)

    def hottest(self, leg: Leg) -> int | None:
        """The hauler that comes nearest to its limit, of those whose heating can be worked out."""

        def share(index: int) -> float:
            return leg.peak_c(index) / limit_c(self.case, self.haulers[index].locomotive)

        return max(self.heated, key=share) if len(self.heated) > 1 else next(iter(self.heated), None)

    def measures(self, leg: Leg, hottest: int | None, estimate_min: float) -> dict[str, float]:
        """The fields of Measures that are known."""
        dwell_min = leg.dwell_min
        measures = {
            **self.amounts(leg),
            "length_km": round(leg.change(k.POSITION) / 1000, 9),
            "run_min": leg.change(k.TIME) - dwell_min,
            "dwell_min": dwell_min,
            "estimate_min": estimate_min,
            "work_kwh": leg.change(k.TRACTION_WORK) / KGF_M_PER_KWH,
            "resistance_kwh": leg.change(k.RESISTANCE_WORK) / KGF_M_PER_KWH,
            "brake_kwh": leg.change(k.BRAKE_WORK) / KGF_M_PER_KWH,
        }
        if hottest is not None:
            measures["peak_overheat_c"], measures["peak_at_m"] = self._peak(leg, hottest)
            measures["end_overheat_c"] = leg.readings[hottest].item(-1, k.OVERHEAT)
        return measures
