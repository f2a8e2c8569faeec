"""Norms of braking (§1.3, §5.2.2), and of providing trains with brakes."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tyaga.engine.edition.tabular import Table
from tyaga.engine.language.messages import _
from tyaga.engine.values import NonNegative, Positive, Share, Value

Shoes = Literal["iron", "composite"]
"""With design forces, phosphorous shoes count as iron ones (formula 59)."""
ShoeKind = Literal["iron", "phosphorous", "composite"]
Mode = Literal["empty", "medium", "loaded", "high-speed"]
Trains = Literal["freight", "empty", "reefer", "mixed", "passenger", "ric"]
Count = Annotated[int, Field(ge=0)]
Percent = Annotated[float, Field(ge=0, le=100)]


class ActualFriction(Value):
    """φ = factor · (a·K + c) / (b·K + c) · (d·v + f) / (e·v + f), K in tf on one shoe."""

    factor: Positive
    a: NonNegative
    b: NonNegative
    c: Positive
    d: NonNegative
    e: NonNegative
    f: Positive


class ShoeNorms(Value):
    """Design friction is factor · (v + offset) / (slope·v + offset); design force is design_factor · K · its term."""

    friction_factor: Positive
    friction_offset_kmh: Positive
    friction_slope: Positive
    design_factor: Positive
    actual: ActualFriction


class ShoeKinds(Value):
    iron: ShoeNorms
    phosphorous: ShoeNorms
    composite: ShoeNorms


class ModeForces(Value):
    """The force in each mode that a brake has."""

    empty_tf: Positive | None = None
    medium_tf: Positive | None = None
    loaded_tf: Positive | None = None
    high_speed_tf: Positive | None = None

    def by_mode(self) -> dict[Mode, float]:
        """From the weakest to the strongest."""
        forces: dict[Mode, float | None] = {
            "empty": self.empty_tf,
            "medium": self.medium_tf,
            "loaded": self.loaded_tf,
            "high-speed": self.high_speed_tf,
        }
        return {mode: force_tf for mode, force_tf in forces.items() if force_tf}

    @model_validator(mode="after")
    def _has_a_mode(self) -> Self:
        if not self.by_mode():
            raise ValueError(_("give the force of one mode at least"))
        return self


class WagonBrakes(Value):
    """Cast-iron forces on one axle (table 3); on narrow gauge, actual forces on the whole wagon (table 37)."""

    iron: ModeForces
    composite: ModeForces | None = None
    by_tare_tf: Table | None = None
    """The force from each tare up, in place of loaded_tf."""
    hand_tf: Positive
    kind: str
    """The key of the edition's `wagons` that gives its axles, length and resistance."""
    tare_axle_t: Positive | None = None
    """Where the tare is not known."""
    loaded_over_t: NonNegative | None = None
    passenger: bool = False
    narrow: bool = False


class ModeChoice(Value):
    """The load on one axle above which a mode is set, where the user names none."""

    medium_over_t: NonNegative
    loaded_over_t: NonNegative
    composite_medium_over_t: NonNegative
    passenger_load_t: NonNegative


class LocomotiveBrakes(Value):
    """Forces on one axle (tables 4, 5); on narrow gauge, actual forces on all axles (table 38)."""

    traction: Literal["electric", "diesel", "steam"]
    axles: Annotated[int, Field(gt=0)]
    hand_axles: Count
    mass_t: Positive
    force: ModeForces
    tender_axles: Count = 0
    tender: ModeForces | None = None
    passenger: bool = False
    narrow_hand_tf: Positive | None = None
    """Given for narrow gauge alone."""


class Car(Value):
    axles: Annotated[int, Field(gt=0)]
    hand_axles: Count
    mass_t: Positive
    force_tf: Positive


class UnitBrakes(Value):
    """The cars of a multiple unit (tables 4, 5)."""

    traction: Literal["electric", "diesel"]
    motor: Car
    trailer: Car
    head: Car | None = None


class Gains(Value):
    composite_passenger: Table
    """The factor above each speed."""
    phosphorous_unit: Positive
    high_speed_from_kmh: NonNegative


class Zeta(Value):
    """Of what is not a hauled train, which has the edition's `motion.zeta_per_kgf_t`."""

    electric_per_kgf_t: Positive
    passenger_diesel_per_kgf_t: Positive
    freight_diesel_per_kgf_t: Positive
    steam_per_kgf_t: Positive
    electric_unit_per_kgf_t: Positive
    diesel_unit_per_kgf_t: Positive


class Delay(Value):
    """t = base_s − grade_s · i / b."""

    base_s: NonNegative
    grade_s: NonNegative = 0.0


class Preparation(Delay):
    """For freight consists of more than over_axles axles."""

    over_axles: Count


class Delays(Value):
    passenger: Delay
    electro_pneumatic: Delay
    hand: Delay
    autostop_s: NonNegative


class StoppingDistance(Value):
    gentle_m: Positive
    steep_m: Positive
    steep_over_permille: NonNegative
    fast_m: Positive = 1200.0
    """For a train faster than the speed of its kind."""
    freight_fast_over_kmh: Positive = 100.0
    passenger_fast_over_kmh: Positive = 140.0


class Step(Value):
    """A step of service braking (tables 6, 7)."""

    share: Share
    empty_share: Share
    least_min: NonNegative
    recharge_min: NonNegative


class Steps(Value):
    freight: tuple[Step, Step, Step]
    passenger: tuple[Step, Step, Step]


class FillingColumn(Value):
    size: NonNegative
    """Of a freight consist, its length in metres; of a passenger one, the fewest cars that the column serves."""
    percent: Annotated[tuple[Percent, ...], Field(min_length=1)]
    """In each interval; the last holds from then on."""


class Filling(Value):
    ends_s: Annotated[tuple[Positive, ...], Field(min_length=1)]
    columns: Annotated[tuple[FillingColumn, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        for name, values in (("ends_s", self.ends_s), (_("the sizes"), [column.size for column in self.columns])):
            if any(later <= earlier for earlier, later in pairwise(values)):
                raise ValueError(_("{name} must rise", name=name))
        if any(len(column.percent) > len(self.ends_s) or not column.percent[-1] for column in self.columns):
            raise ValueError(_("a column must end above zero, and have no more values than ends_s"))
        return self


class Fillings(Value):
    emergency: Filling
    full_service: Filling
    step_1: Filling
    step_2: Filling
    step_3: Filling


class FillingTables(Value):
    freight: Fillings
    passenger: Fillings


class Intervals(Value):
    speed_kmh: Positive
    time_s: Positive


class Holding(Value):
    friction: Positive
    locomotive_hand_tf: Positive
    steam_hand_tf: Positive


class Narrow(Value):
    friction: ActualFriction
    shoes_per_axle: Annotated[int, Field(gt=0)]
    automatic: Delay
    hand: Delay


class Allowance(Value):
    """A speed, and the distance at which an obstacle must be protected for it."""

    speed_kmh: Positive
    protection_m: Positive


class Category(Value):
    """A category of train. Forces are cast-iron ones on 100 t."""

    required_tf: Positive
    least_tf: Positive | None = None
    gentle: Allowance
    green: Allowance | None = None
    """On gentle descents under a green cab signal of three-aspect automatic block."""
    steep: Allowance | None = None
    steepest_permille: Positive
    cut_kmh: NonNegative
    """For each missing tonne."""
    easy_cut_kmh: NonNegative
    with_locomotive: bool = False
    composite: bool = False
    electro_pneumatic: bool = False
    most_axles: Count | None = None
    most_t: Positive | None = None
    trains: Trains | None = None
    """The stock that is taken to be of this category unasked, if it has the equipment that the category needs."""


class Relief(Value):
    """A loaded freight train with this share of composite shoes keeps its speed down to this force."""

    composite_share: Share
    required_tf: Positive


class Provision(Value):
    easy_permille: NonNegative
    gentle_permille: NonNegative
    speed_step_kmh: Positive
    pneumatic_cut_kmh: NonNegative
    exceptional_cut: Share
    relief_over_axle_t: Positive
    reliefs: tuple[Relief, ...]
    categories: dict[str, Category]
    empty_up_to_t: NonNegative = 0.5
    """The load on one axle of a wagon that still counts as empty."""


class Rigging(Value):
    piston_efficiency: Share


class Brakes(Value):
    service_share: Share
    passenger_service_share: Share
    full_service_share: Share
    locomotive_over_permille: NonNegative
    shoes: ShoeKinds
    preparation: Annotated[tuple[Preparation, ...], Field(min_length=1)]
    delays: Delays
    zeta: Zeta
    distance: StoppingDistance
    intervals: Intervals
    steps: Steps
    filling: FillingTables
    holding: Holding
    narrow: Narrow
    modes: ModeChoice
    gains: Gains
    wagons: dict[str, WagonBrakes]
    wagon_rows: dict[str, str]
    """The key of `wagons` for a wagon kind of the edition that has another name."""
    locomotives: dict[str, LocomotiveBrakes]
    units: dict[str, UnitBrakes]
    provision: Provision
    rigging: Rigging

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if min(row.over_axles for row in self.preparation) > 0:
            raise ValueError(_("preparation needs a row with over_axles = 0"))
        if unknown := sorted(set(self.wagon_rows.values()) - set(self.wagons)):
            raise ValueError(_("wagon_rows names {unknown}, which is not among brakes.wagons", unknown=unknown[0]))
        return self
