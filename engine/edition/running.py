"""Norms of the mass, the run, heating, energy and rounding."""

from typing import Annotated, Literal

from pydantic import Field

from tyaga.engine.edition.tabular import Table
from tyaga.engine.values import NonNegative, Positive, Value

Season = Literal["summer", "winter"]
Winding = Literal["armature", "poles"]
Insulation = Literal["B", "F", "H"]


class Descents(Value):
    speed_drop_kmh: Table
    passenger_drop_kmh: Table
    electro_pneumatic_drop_kmh: Table
    longest_m: Positive
    shortest_m: Positive = 2000.0
    """A shorter descent is no long one: it has neither Δv nor cycles."""
    gap_m: NonNegative = 1000.0
    sag_share: Annotated[float, Field(ge=0, le=0.25)] = 0.1
    """A gentler piece parts two descents if it is longer than gap_m, or costs a coasting train more of its speed."""


class Motion(Value):
    zeta_per_kgf_t: Positive
    descents: Descents
    freight_test_kmh: Positive
    passenger_test_kmh: Positive
    estimate_start_min: NonNegative
    estimate_stop_min: NonNegative


class Gathering(Value):
    """How a train that is still gathering speed is judged on a climb."""

    dip_kmh: NonNegative
    dip_m: Positive
    gain_kmh: Positive | None = None
    longest_m: Positive | None = None
    """These two bear on nothing. Stored editions have them, and amendments may."""


class Mass(Value):
    siding_margin_m: NonNegative
    gathering: Gathering
    summit_m: NonNegative
    summit_speeds_kmh: dict[str, Positive]
    """By series: how low the speed may fall at the top of a momentum grade."""
    conventional_wagon_m: Positive = 14.0
    momentum_reserve: NonNegative = 0.25
    """A climb counts as taken by momentum if a consist heavier by this share would take it too."""


class Straightening(Value):
    tolerance_m_permille: Positive


class InsulationLimits(Value):
    B: Positive
    F: Positive
    H: Positive


class WindingNorms(Value):
    limit_c: InsulationLimits
    air_factor: Table


class SeasonNorms(Value):
    least_air_c: float
    snow_factor: Positive


class Heating(Value):
    initial_c: NonNegative
    limit_air_c: float
    armature: WindingNorms
    poles: WindingNorms
    summer: SeasonNorms
    winter: SeasonNorms
    cold_after_min: Positive = 120.0
    """A longer stand leaves the motors at initial_c."""
    fans_off_factor: Positive = 3.0
    """On the time constant at the rated current, for motors that stand with their fans off."""


class Energy(Value):
    dc_voltage_v: Positive
    ac_voltage_v: Positive
    dc_regeneration_voltage_v: Positive
    cab_heating_kwh_min: NonNegative
    coach_heating_kwh_min: NonNegative
    standard_fuel_factor: Positive


class Rounding(Value):
    haul_km: Positive
    grade_permille: Positive
    force_kgf: Positive
    speed_kmh: Positive
    mass_t: Annotated[float, Field(ge=1)]
    passenger_mass_t: Annotated[float, Field(ge=1)]
    water_kg: Positive
    fuel_kg: Positive
    energy_kwh: Positive
    specific: Positive
    time_min: Positive
    timetable_min: Positive
    overheat_c: Positive
    fine_timetable_min: Positive = 0.5
    fine_over_kmh: Positive = 140.0
    """The finer step is for suburban trains, and for passenger trains above this speed."""
    timetable_rule: Literal["up", "nearest", "shared"] = "shared"
    """How a haul gets its timetable minutes. The default is for editions that were stored without a rule."""
