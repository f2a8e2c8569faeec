"""The steps of the basic resistance (§1.2)."""

import numpy as np

from tyaga.engine.calculation_note.stock import Engines, Group, Stock
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, added, apply, figure, polynomial
from tyaga.engine.calculation_note.writing.steps import NORM, Writer
from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.edition.stock import Track
from tyaga.engine.language import _
from tyaga.engine.stock.consist import Consist
from tyaga.engine.stock.resistance import generator_resistance, locomotive_resistance, wagon_resistance

_ANY_SPEED_KMH = np.arange(0.0, 400.0, 10.0)


class Resistances:
    """At one speed on one kind of track. Where `calm`, wind and frost are left out."""

    def __init__(self, writer: Writer, stock: Stock, speed: Figure, track: Track, *, calm: bool = False) -> None:
        self.writer, self.stock, self.speed, self.track = writer, stock, speed, track
        self.edition, self.unit = stock.edition, stock.forces.specific
        least_kmh = self.edition.resistance.hold_below_kmh
        self._held = speed if speed.value >= least_kmh else apply("max", speed, least_kmh)
        self._weather: Figure | None = None
        if not (calm or np.allclose(weather.resistance_factor(conditions_of(stock.case), _ANY_SPEED_KMH), 1)):
            factor = weather.resistance_factor(conditions_of(stock.case), np.array([speed.value]))[0]
            clause = stock.clauses.of("weather", "§1.2.10, §1.2.11, tables 1, 2")
            self._weather = writer.given(_("Factor for wind and frost"), "K_wth", factor, u.FACTOR, NORM, clause)

    def _of_locomotive(self, engines: Engines, *, powered: bool) -> tuple[Term, str]:
        locomotive, norms = engines.loco_group.locomotive, self.edition.resistance
        tracks = locomotive.own_resistance or norms.formulas.get(locomotive.resistance or "", norms.locomotive)
        track = self.track if getattr(tracks, self.track) else "jointed"
        formulas, field = getattr(tracks, track), "powered_kgf_t" if powered else "coasting_kgf_t"
        formula = polynomial(getattr(formulas, field), self._held)
        if unit := locomotive.formation:
            cars = figure("n_car", unit.cars)
            if any(formulas.per_car_kgf_t):
                formula += polynomial(formulas.per_car_kgf_t, self._held) / cars
            if any(formulas.transmission_kgf_t) and not powered:
                formula += polynomial(formulas.transmission_kgf_t, self._held) * figure("n_mot", unit.motor_cars) / cars
        if locomotive.own_resistance:
            return formula, _("the locomotive's own data")
        name = f"formulas.{locomotive.resistance}" if locomotive.resistance else "locomotive"
        return formula, self.stock.clauses.of(f"resistance.{name}.{track}.{field}")

    def locomotives(self, present: list[Engines], *, powered: bool, value: float | None = None) -> Figure:
        """w′0 under power, and wx without it."""
        title = _("Resistance of the locomotive under power") if powered else _("Resistance of the locomotive coasting")
        symbol, alone = "w′_0" if powered else "w_x", len(present) == 1 and not self._weather
        own = []
        for each in present:
            formula, clause = self._of_locomotive(each, powered=powered)
            own_kgf_t = locomotive_resistance(
                self.speed.value, self.track, self.edition, powered=powered, of=each.loco_group.locomotive
            )
            if alone:
                return self.writer.step(title, symbol, formula, self.unit, value or own_kgf_t, clause)
            own.append(self.writer.step(title, f"{symbol}.{each.number}", formula, self.unit, own_kgf_t, clause))
        weighted = added(each.all(each.mass) * one for each, one in zip(present, own, strict=True))
        mean = own[0] if len(own) == 1 else weighted / self.stock.mass_of(present)
        title = _("The same of all the locomotives, as they run")
        return self.writer.step(title, symbol, self._weathered(mean), self.unit, value, cite("§1.2.3"))

    def _weathered(self, basic: Term) -> Term:
        return self._weather * basic if self._weather else basic

    def _of_wagons(self, group: Group) -> tuple[Term, str]:
        name = self.edition.wagons[group.wagons.wagon].like or group.wagons.wagon
        track = self.track if getattr(self.edition.wagons[name], self.track) else "jointed"
        formulas = getattr(self.edition.wagons[name], track)
        state = (
            "empty" if formulas.empty and group.axle_load.value <= self.edition.resistance.empty_axle_t else "loaded"
        )
        norm = getattr(formulas, state)
        formula = polynomial(norm.base_kgf_t, self._held)
        if any(norm.axle_kgf):
            formula += polynomial(norm.axle_kgf, self._held) / group.axle_load
        return formula, self.stock.clauses.of(f"wagons.{name}.{track}.{state}")

    def _generators(self) -> Figure | None:
        norms, loads = self.edition.resistance.generators, []
        for group in self.stock.groups:
            alone = Consist(consist="", groups=(group.wagons.replace(share=1.0),))
            if at_first_kgf_t := generator_resistance(alone, norms.from_kmh, self.edition):
                power_kw = at_first_kgf_t * norms.from_kmh * group.axle_load.value / norms.factor_kgf
                power = figure(f"P′_{group.number}", power_kw)
                loads.append(group.part(norms.factor_kgf * power) / (group.axle_load * self.speed))
        if not loads:
            return None
        title, clause = _("Resistance of the axle generators, P′ in kW"), self.stock.clauses.of("resistance.generators")
        value = generator_resistance(self.stock.case.consist, self.speed.value, self.edition)
        if not value:
            return self.writer.given(title, "w_gen", 0.0, self.unit, NORM, clause)
        return self.writer.step(title, "w_gen", added(loads), self.unit, value, clause)

    def consist(self, value: float | None = None) -> Figure:
        """w″0."""
        groups, title, generators = self.stock.groups, _("Resistance of the consist"), self._generators()
        parts = []
        for group in groups:
            formula, clause = self._of_wagons(group)
            own_kgf_t = wagon_resistance(group.wagons, self.speed.value, self.track, self.edition)
            if not (group.share or self._weather or generators):
                return self.writer.step(title, "w″_0", formula, self.unit, value or own_kgf_t, clause)
            symbol = f"w″_0.{group.number}"
            own = self.writer.step(_("Resistance of the wagons"), symbol, formula, self.unit, own_kgf_t, clause)
            parts.append(group.part(own))
        whole = self._weathered(added(parts))
        return self.writer.step(
            title, "w″_0", whole + generators if generators else whole, self.unit, value, cite("§1.2.1")
        )
