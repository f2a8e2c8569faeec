"""The steps of the electricity, fuel and water that a run takes (§2.4, §3.4, §4.3)."""

from collections import defaultdict

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.calculation_note.stock import Engines, Stock
from tyaga.engine.calculation_note.train import TrainFigures
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, added, figure, scaled, term
from tyaga.engine.calculation_note.writing.steps import INPUT, INTEGRATED, NORM, Chapter
from tyaga.engine.language import _
from tyaga.engine.results.energy import EnergyNorm
from tyaga.engine.simulation.figures import Measures
from tyaga.engine.simulation.loads import consumption_per_min, firing_norms, idle_per_min, missing_for_energy
from tyaga.engine.simulation.meters import auxiliaries_per_min, steam_usage
from tyaga.engine.simulation.runner import Attempt
from tyaga.engine.stock.consist import wagon_counts
from tyaga.engine.train.locomotive_groups import rated_voltage_v

Parts = dict[str, list[Term]]
"""By the total that they add to."""


class _Meter:
    """What the run's steps say of one locomotive of a group."""

    def __init__(self, chapter: Chapter, stock: Stock, attempt: Attempt, engines: Engines) -> None:
        self.chapter, self.stock, self.engines, self.number = chapter, stock, engines, engines.number
        self.locomotive, steps = engines.loco_group.locomotive, attempt.leg.steps[1:]
        changes = np.diff(attempt.leg.readings[self.number - 1], axis=0)
        voltages = np.array([regime.voltages[self.number - 1] for regime in attempt.simulation.regimes])
        powered = (steps[:, k.POWER_SHARE] > 0) & (voltages[steps[:, k.REGIME].astype(int)] > 0)
        self.consumed, self.returned, worked_min = changes[:, :3].sum(axis=0).tolist()
        self.powered_min = float(changes[powered, k.WORKED_MIN].sum())
        self.under_power = float(changes[powered, k.CONSUMED].sum())
        self.returning_min = float(changes[changes[:, k.RETURNED] > 0, k.WORKED_MIN].sum())
        self.worked = self._minutes(_("Time in the train, with dwells"), "t_all", worked_min)

    def _minutes(self, title: str, symbol: str, minutes: float) -> Figure:
        return self.chapter.given(title, f"{symbol}.{self.number}", minutes, u.MINUTES, INTEGRATED)

    def _energy(self, title: str, symbol: str, voltage: Figure, time: Figure, kwh: float, clause: str) -> Figure:
        mean_a = kwh * 60_000 / (voltage.value * time.value) if time.value else 0.0
        name = f"I_{symbol}.{self.number}"
        current = self.chapter.given(_("Mean line current over that time"), name, mean_a, u.AMPERES, INTEGRATED)
        formula = self.engines.all(voltage * current * time) / (term(60) * 1000)
        return self.chapter.step(
            title, f"A_{symbol}.{self.number}", formula, u.KWH, kwh * self.engines.loco_group.count, clause
        )

    def electric(self) -> Parts:
        chapter, stock, direct = self.chapter, self.stock, self.locomotive.traction == "dc"
        clause = stock.clauses.of("energy.dc_voltage_v" if direct else "energy.ac_voltage_v")
        voltage = chapter.given(
            _("Rated voltage"), "U", rated_voltage_v(self.locomotive, stock.edition), u.VOLTS, NORM, clause
        )
        time = self._minutes(_("Time under power"), "t_tr", self.powered_min)
        drawn = self._energy(_("Energy for traction"), "tr", voltage, time, self.consumed, clause)
        rate_kwh, clause = (
            auxiliaries_per_min(stock.case, self.engines.loco_group),
            stock.clauses.of(f"locomotives.{self.locomotive.series}.auxiliary_kwh_min", "§2.4.3, §2.4.4"),
        )
        rate = chapter.given(
            _("Rate of auxiliaries and heating"), f"a_aux.{self.number}", rate_kwh, u.KWH_PER_MIN, INPUT, clause
        )
        own = chapter.step(
            _("Energy for auxiliaries"), f"A_aux.{self.number}", self.engines.all(rate * self.worked), u.KWH
        )
        parts: Parts = {"energy_kwh": [drawn, own], "traction_kwh": [drawn]}
        if self.returned:
            if direct:
                back_v, clause = (
                    stock.edition.energy.dc_regeneration_voltage_v,
                    stock.clauses.of("energy.dc_regeneration_voltage_v"),
                )
                voltage = chapter.given(_("Voltage in regeneration"), "U_reg", back_v, u.VOLTS, NORM, clause)
            time = self._minutes(_("Time in regeneration"), "t_reg", self.returning_min)
            parts["regen_kwh"] = [
                self._energy(_("Energy returned"), "reg", voltage, time, self.returned, cite("§2.4.6"))
            ]
        return parts

    def diesel(self) -> Parts:
        chapter, stock, number = self.chapter, self.stock, self.number
        time = self._minutes(_("Time under power"), "t_tr", self.powered_min)
        mean_kg = self.under_power / self.powered_min if self.powered_min else 0.0
        rate = chapter.given(_("Mean rate of fuel over that time"), f"G_{number}", mean_kg, u.KG_PER_MIN, INTEGRATED)
        idle_kg, clause = idle_per_min(self.locomotive, stock.edition), stock.rated(self.engines, "idle_fuel_kg_min")
        idle = chapter.given(_("Rate of fuel in idling"), f"g_x.{number}", idle_kg, u.KG_PER_MIN, INPUT, clause)
        formula = rate * time + idle * (self.worked - time)
        if extra_kg := auxiliaries_per_min(stock.case, self.engines.loco_group):
            title = _("Rate of the auxiliary diesels")
            formula += (
                chapter.given(title, f"g_aux.{number}", extra_kg, u.KG_PER_MIN, INPUT, cite("§3.4.2")) * self.worked
            )
        fuel_kg = self.engines.loco_group.count * (self.consumed + extra_kg * self.worked.value)
        clause = cite("§3.4.1, formula 122")
        return {
            "fuel_kg": [
                chapter.step(_("Fuel burnt"), f"E_{number}", self.engines.all(formula), u.KILOGRAMS, fuel_kg, clause)
            ]
        }

    def steam(self) -> Parts:
        chapter, case, number, boiler = self.chapter, self.stock.case, self.number, self.locomotive.boiler
        norms, firing = case.edition.steam, firing_norms(self.locomotive, case.edition)
        assert boiler is not None and firing is not None
        full_kg = float(consumption_per_min(self.locomotive, self.locomotive, np.zeros(1), case.edition)[0])
        idle_kg, clause = idle_per_min(self.locomotive, case.edition), self.stock.clauses.of("steam")
        open_min = (self.consumed - idle_kg * self.worked.value) / (full_kg - idle_kg)
        time = self._minutes(_("Time with the regulator open"), "t_tr", open_min)
        surface = chapter.given(_("Heating surface"), f"H_{number}", boiler.heating_surface_m2 or 0.0, u.SQUARE_METRES)
        rate_kg = full_kg * 60 / (firing.steam_factor * surface.value)
        rate = chapter.given(_("Rate of steaming"), f"Z_{number}", rate_kg, u.KG_PER_M2H)
        formula = surface * (firing.steam_factor * rate * time + firing.closed_kg_m2h * (self.worked - time)) / 60
        steam_kg = self.engines.loco_group.count * self.consumed
        steam = chapter.step(_("Steam made"), f"B_{number}", self.engines.all(formula), u.KILOGRAMS, steam_kg, clause)
        fuel_kg, water_kg = steam_usage(case, self.engines.loco_group, steam_kg)
        fuel = norms.normal_steam_factor * steam / norms.evaporation
        if case.task.fuel_equivalent:
            fuel /= chapter.given(_("Equivalent of the fuel"), "K_fuel", case.task.fuel_equivalent, u.FACTOR)
        water = firing.water_factor * steam * (1 + term(norms.blowdown_share))
        water = water * (1 + term(norms.winter_water_share)) if case.task.season == "winter" else water
        return {
            "fuel_kg": [
                chapter.step(
                    _("Fuel burnt"), f"E_{number}", fuel, u.KILOGRAMS, fuel_kg, cite("§4.3.4, formulas 128, 129")
                )
            ],
            "water_kg": [chapter.step(_("Water used"), f"W_{number}", water, u.KILOGRAMS, water_kg, cite("§4.3.3"))],
        }


def _coach_heating(chapter: Chapter, stock: Stock, mass_t: float, total: Measures) -> list[Term]:
    consist = stock.case.consist
    counts = zip(consist.groups, wagon_counts(consist, mass_t), strict=True)
    heated = sum(count for group, count in counts if group.electric_heating)
    if not (heated and stock.case.task.season == "winter" and stock.engines[0].loco_group.electric):
        return []
    coaches = chapter.given(_("Coaches heated from the locomotive"), "n_car", heated, u.COUNT)
    time = chapter.given(
        _("Time in the train, with dwells"), "t_all", total.run_min + total.dwell_min, u.MINUTES, INTEGRATED
    )
    formula, clause = (
        stock.edition.energy.coach_heating_kwh_min * coaches * time,
        stock.clauses.of("energy.coach_heating_kwh_min"),
    )
    return [chapter.step(_("Energy for heating them"), "A_car", formula, u.KWH, clause=clause)]


def consumption(
    stock: Stock, train: TrainFigures, attempt: Attempt, total: Measures, held: EnergyNorm, work: Figure
) -> Chapter:
    case, chapter = stock.case, Chapter(_("Energy and fuel"), held.derived)
    parts: Parts = defaultdict(list)
    for engines in stock.engines:
        locomotive = engines.loco_group.locomotive
        chapter.heading(_("Traction {number}: {series}"), number=str(engines.number), series=locomotive.series)
        if missing_for_energy(locomotive):
            chapter.remark(_("Not computed: there are no data on its consumption."))
            continue
        meter = _Meter(chapter, stock, attempt, engines)
        own = {"diesel": meter.diesel, "steam": meter.steam}.get(locomotive.traction, meter.electric)()
        for name, terms in own.items():
            parts[name] += terms
    if total.energy_kwh is None and total.fuel_kg is None:
        return chapter
    chapter.heading(_("The whole train, in the task's run"))
    length, one_kind = figure("L", total.length_km), len({each.loco_group.electric for each in stock.engines}) == 1
    if total.energy_kwh is not None:
        whole = added(parts["energy_kwh"] + _coach_heating(chapter, stock, train.train.mass_t, total))
        net: Term = chapter.step(_("Energy drawn"), "A", whole, u.KWH, total.energy_kwh, cite("§2.4.1"), key=True)
        if one_kind and work.value:
            chapter.step(
                _("As a check: the share of traction energy that reaches the wheel"),
                "η",
                work / added(parts["traction_kwh"]),
                u.FACTOR,
            )
        if total.regen_kwh:
            back = added(parts["regen_kwh"])
            net -= chapter.step(_("Energy returned"), "A_reg", back, u.KWH, total.regen_kwh, cite("§2.4.6"), key=True)
        formula = 1000 * net / ((train.head + train.mass if train.mass else train.head) * length)
        clause = cite("§2.4.7, formula 112")
        chapter.step(_("Specific energy"), "a", formula, u.WH_PER_TKM, held.specific_wh_tkm, clause, key=True)
    if total.water_kg is not None:
        chapter.step(_("Water used"), "W", added(parts["water_kg"]), u.KILOGRAMS, total.water_kg, key=True)
    if total.fuel_kg is not None:
        fuel = chapter.step(_("Fuel burnt"), "E", added(parts["fuel_kg"]), u.KILOGRAMS, total.fuel_kg, key=True)
        if one_kind and work.value:
            chapter.step(_("As a check: fuel for a kilowatt-hour at the wheel"), "e_F", fuel / work, u.KG_PER_KWH)
        formula, clause = 10_000 * fuel / ((train.mass or train.head) * length), cite("§4.3.4, formula 130")
        specific = chapter.step(
            _("Specific fuel"), "e", formula, u.KG_PER_1E4TKM, held.specific_kg_1e4tkm, clause, key=True
        )
        if held.standard_specific is not None:
            steam = any(each.loco_group.locomotive.traction == "steam" for each in stock.engines)
            factor = (case.task.fuel_equivalent or 1.0) if steam else case.edition.energy.standard_fuel_factor
            clause = cite("§4.3.4, formula 129") if steam else stock.clauses.of("energy.standard_fuel_factor")
            title = _("The same in standard fuel")
            chapter.step(title, "e_std", scaled(factor, specific), u.KG_PER_1E4TKM, held.standard_specific, clause)
    return chapter
