"""A locomotive or a multiple unit: its ratings and its curves, each with its provenance."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tyaga.engine.edition import Edition
from tyaga.engine.edition.running import Insulation, Winding
from tyaga.engine.edition.stock import BROAD_GAUGE_MM, Gauge, LocomotiveTracks
from tyaga.engine.language.messages import _, joined
from tyaga.engine.stock.motors import Count, Drive
from tyaga.engine.values import Array, KeyedValue, NonNegative, Positive, Share, Value
from tyaga.engine.values.curve import Curve

Traction = Literal["dc", "ac", "diesel", "steam"]
Service = Literal["freight", "passenger", "shunting", "multiple-unit"]


class MissingDataError(LookupError):
    """A calculation was asked of a locomotive that lacks the data for it. `train.suitability` tells that beforehand."""


class Motor(Value):
    """The machine whose winding limits the heating."""

    name: str = ""
    winding: Winding
    insulation: Insulation
    steady_overheat_c: Curve
    """τ∞ against the current in A."""
    time_constant_min: Curve
    """T against the current in A."""

    @model_validator(mode="after")
    def _has_inertia(self) -> Self:
        if min(minutes for _, minutes in self.time_constant_min.points) <= 0:
            raise ValueError(_("time_constant_min must be above zero"))
        return self

    def current_at(self, steady_c: Array) -> Array:
        """The currents that settle at these overheatings. Where the curve is level, the highest."""
        last_a = self.steady_overheat_c.last
        currents_a = np.array([0.0, *(amperes for amperes, _ in self.steady_overheat_c.points), 10 * last_a])
        known_c = np.where(currents_a > 0, self.steady_overheat_c.extended_at(currents_a), 0.0)
        return np.asarray(np.interp(steady_c, np.maximum.accumulate(known_c), currents_a))


class Characteristic(Value):
    """Curves against the speed in km/h, for the whole locomotive."""

    line_current_a: Curve | None = None
    """At the pantograph; for AC, the active current."""
    fuel_kg_min: Curve | None = None
    motor_current_a: Curve | None = None


class Notch(Characteristic):
    """A running position of the controller. Its force is not held to adhesion, and is known only between its ends."""

    position: str = ""
    """The connection of the motors, or the tap, that it shares with the notches of other fields."""
    field: Annotated[int, Field(ge=0)] = 0
    """The stage of field weakening; 0 is the full field."""
    force_kgf: Curve


class Supply(Characteristic):
    """What depends on the line's system. Its own curves are those of full power: the thick lines of the figures."""

    force_kgf: Curve | None = None
    stepped_force_kgf: Curve | None = None
    """The dashed line of §2.2.3: the least force in a stepped start. It ends where the last resistor is cut out."""
    rectified_current_a: Curve | None = None
    """On AC, the reduced rectified current of §2.3.3. It is for the design of power supply, and gives no energy."""
    notches: dict[str, Notch] = Field(default_factory=dict)
    """By name, in rising order. The last ones may lie above force_kgf: they are a reserve for making up time."""
    drive: Drive | None = None


class ElectricBrake(Value):
    """The most that it gives at each speed. The force is zero where it does not work, or is not known."""

    kind: Literal["regenerative", "rheostatic"]
    force_kgf: Curve
    motor_current_a: Curve | None = None
    line_current_a: Curve | None = None
    """Returned to the line: at 3300 V, or the active current at 25 kV (§2.1.1)."""


class Formation(Value):
    """The cars of a multiple unit. Its ratings and curves are those of the whole train, with passengers."""

    cars: Count
    motor_cars: Count
    heating_kwh_min: NonNegative | None = None
    lighting_kwh_min: NonNegative | None = None
    auxiliary_fuel_kg_min: NonNegative | None = None
    """Of auxiliary diesels (§3.4.2)."""

    @model_validator(mode="after")
    def _motor_cars_are_cars(self) -> Self:
        if self.motor_cars > self.cars:
            raise ValueError(_("motor_cars is above cars"))
        return self


class Boiler(Value):
    """What chapter 4 needs of a steam locomotive."""

    cutoff: Share | None = None
    coal_firing_kg_m2h: Positive | None = None
    oil_firing_kg_m2h: Positive | None = None
    """Zм of table 30: steam for the cylinders from a square metre in an hour."""
    heating_surface_m2: Positive | None = None
    firing: Literal["hand", "stoker", "oil"] | None = None
    tender_axles: Count | None = None
    tender_water_t: Positive | None = None


class Locomotive(KeyedValue, Supply):
    """A rating or a curve is None where no source gives it."""

    series: Annotated[str, Field(min_length=1)]
    traction: Traction
    service: Service = "freight"
    gauge_mm: Gauge = BROAD_GAUGE_MM
    source: str = ""
    """Where the ratings come from."""
    mass_t: Positive
    adhesive_mass_t: Positive | None = None
    adhesion: str | None = None
    """A key of the edition's `adhesion.formulas`. Without it, only the curve limits the force."""
    resistance: str | None = None
    """A key of the edition's `resistance.formulas`. Without it, formulas 13-16 hold."""
    own_resistance: LocomotiveTracks | None = None
    """Measured for this series; it takes the place of the edition's."""
    length_m: Positive
    top_speed_kmh: Annotated[float, Field(gt=0, le=400)]
    design_speed_kmh: Positive | None = None
    design_force_kgf: Positive | None = None
    """For passenger stock, which has no design point (§2.2.2), the continuous rating."""
    design_derived: bool = False
    """The design point is proposed by tyaga, and no norm."""
    starting_force_kgf: Positive | None = None
    power_kw: Positive | None = None
    """Of the diesels; of an electric, the hourly rating of its motors."""
    gear_ratio: Positive | None = None
    wheel_mm: Positive | None = None
    braked_axles: Count | None = None
    shoe_force_tf: Positive | None = None
    """The design force of all its cast-iron shoes, in the loaded mode (tables 4, 5)."""
    auxiliary_kwh_min: NonNegative | None = None
    auxiliary_current_a: NonNegative | None = None
    """On AC, what the auxiliaries add to the rectified current (table 20)."""
    counts_as: Annotated[float, Field(ge=1, le=4)] | None = None
    """So many six- or eight-axle locomotives, in formula 101."""
    idle_fuel_kg_min: NonNegative | None = None
    diesel_type: str | None = None
    """As tables 25 and 26 name it."""

    motor: Motor | None = None
    electric_brake: ElectricBrake | None = None
    on_ac: Supply | None = None
    """The curves of a dual-system locomotive on an AC line. Its own are those on a DC line."""
    formation: Formation | None = None
    boiler: Boiler | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        def faults() -> Iterator[str]:
            if (self.design_speed_kmh or 0) > self.top_speed_kmh:
                yield _("design_speed_kmh is above top_speed_kmh")
            if (self.design_speed_kmh is None) != (self.design_force_kgf is None):
                yield _("design_speed_kmh and design_force_kgf go together")
            if self.adhesion is not None and self.adhesive_mass_t is None:
                yield _("adhesion needs adhesive_mass_t")
            if self.on_ac is not None and self.traction != "dc":
                yield _('on_ac needs traction = "dc"')
            if (self.formation is None) == (self.service == "multiple-unit"):
                yield _('formation and service = "multiple-unit" go together')
            if self.force_kgf is not None and self.force_kgf.last == 0:
                yield _("force_kgf must go on past 0 km/h")

        if found := list(faults()):
            raise ValueError(joined("; ", *found))
        return self

    @property
    def design_point(self) -> tuple[float, float]:
        """The design speed in km/h and force in kgf, which the locomotive must have."""
        if self.design_speed_kmh is None or self.design_force_kgf is None:
            raise MissingDataError(_("{series} has no design point", series=self.series))
        return self.design_speed_kmh, self.design_force_kgf

    @property
    def force_curve(self) -> Curve:
        """force_kgf, which the locomotive must have."""
        if self.force_kgf is None:
            raise MissingDataError(_("{series} has no force_kgf", series=self.series))
        return self.force_kgf

    @property
    def multiplicity(self) -> float:
        """n of formula 101. Unless counts_as gives it, each eight axles are one locomotive: twelve are 1.5."""
        axles = self.drive.motors if self.drive else self.braked_axles or 0
        return self.counts_as or max(axles / 8, 1.0)

    @property
    def starts_on_resistors(self) -> bool:
        return ((self.drive and self.drive.start) or ("resistors" if self.traction == "dc" else "")) == "resistors"

    @property
    def systems(self) -> tuple[Traction, ...]:
        """What it runs on."""
        return ("dc", "ac") if self.on_ac else (self.traction,)

    def on(self, system: Traction) -> "Locomotive":
        """As it runs on one of its systems."""
        if system not in self.systems:
            raise MissingDataError(_("{series} does not run on {system}", series=self.series, system=system))
        return self.replace(traction="ac", on_ac=None, **dict(self.on_ac)) if self.on_ac and system == "ac" else self

    def amended(self, edition: Edition) -> "Locomotive":
        """With the ratings that the edition sets for this series."""
        ratings = edition.locomotives.get(self.series)
        return self.replace(**ratings.model_dump(exclude_none=True)) if ratings else self

    def curves(self) -> Iterator[tuple[str, Curve]]:
        """The curves of full power and of heating that the locomotive has, by name."""
        for owner in (self, self.motor):
            found = {name: value for name, value in owner or () if isinstance(value, Curve)}
            yield from sorted(found.items(), key=lambda item: item[0] != "force_kgf")

    def derived(self, *names: str) -> tuple[str, ...]:
        """Those of the named curves that are derived, and so must be flagged beside a result.

        A proposed design point counts with the force, as it sets the mass that other results rest on. Heating is
        apart: its verdict holds for the train that was run, however its mass was chosen.
        """
        found = tuple(name for name, curve in self.curves() if name in names and curve.provenance == "derived")
        proposed = self.design_derived and "force_kgf" in names and "steady_overheat_c" not in names
        return (*found, "design_point") if proposed else found
