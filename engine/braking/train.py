"""The brakes of a whole train: their force and their preparation time (§1.3.1, §1.3.5, §1.3.6).

One frozen value describes the brakes of any train:

    brakes = train_brakes(edition, consist_wagons(consist, mass_t), [locomotive] * units, axles=axles)

With no wagons it is a light engine, or a multiple unit if the locomotive is one. The wagons settle the gauge, and
freight or passenger unless `kind` does; `control` is `pneumatic`, `electro-pneumatic` or `hand`. A train that the
norms do not cover raises `BrakeError`. Speeds and grades may be arrays:

    brakes.force_kgf_t(speeds)                     emergency force, the locomotive counted as on the level
    brakes.force_kgf_t(speeds, locomotive=True)    with its mass and brakes; False, without
    brakes.force_kgf_t(speeds, "service")          also "full-service", "step-1", "step-2", "step-3"
    brakes.counts_locomotive(grades)               §1.3.1
    brakes.ratio(), brakes.service_share, brakes.zeta
    brakes.steps                                   tables 6, 7: share, least_min and recharge_min of each step
    brakes.preparation_time_s(grades, force)
    brakes.unbraked                                series that count with their mass and no force, for lack of data
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.braking import BrakeError, locomotives, wagons
from tyaga.engine.braking.shoes import ShoeRatio, total_force_kgf_t
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Delay, Mode, Step
from tyaga.engine.language.messages import _
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.stock.resistance import Speed
from tyaga.engine.values import Array
from tyaga.engine.values.parsing import suggestion

TrainKind = Literal["freight", "passenger", "light", "multiple-unit"]
Control = Literal["pneumatic", "electro-pneumatic", "hand"]
Application = Literal["emergency", "autostop", "full-service", "service", "step-1", "step-2", "step-3"]


def freight_delay(axles: int, edition: Edition) -> Delay:
    """Formulas 68-70."""
    rows = (row for row in edition.brakes.preparation if row.over_axles < max(axles, 1))
    return max(rows, key=lambda row: row.over_axles)


def delay_s(delay: Delay, grade_permille: Any, brake_kgf_t: Any) -> Any:
    """Formulas 68-72 and 153, with the brake force at the initial speed."""
    return np.maximum(delay.base_s - delay.grade_s * grade_permille / np.maximum(brake_kgf_t, 1e-9), 0.0)


def preparation_distance_m(speed_kmh: Any, time_s: Any) -> Any:
    """Formula 66."""
    return speed_kmh / 3.6 * time_s


@dataclass(frozen=True)
class TrainBrakes:
    """Made by `train_brakes`."""

    edition: Edition
    kind: TrainKind
    control: Control
    passenger: bool
    """Whether it brakes as a passenger train does, as multiple units and light passenger engines do too."""
    narrow: bool
    alone: tuple[ShoeRatio, ...]
    """The consist's forces over its own mass."""
    whole: tuple[ShoeRatio, ...]
    """The forces of the consist and the locomotives over the mass of all (formula 64)."""
    zeta: float
    delay: Delay
    cars: float
    length_m: float
    """Of the consist."""
    basis: Literal["train", "consist", "given"] = "train"
    """What the ratios come from: `consist` if no locomotive was named."""
    unbraked: tuple[str, ...] = ()
    """Series whose brakes neither the edition nor their own file gives: their mass is counted, and no force."""

    @property
    def _counted_below_permille(self) -> float:
        """Grades are compared to the precision of §1.1.2."""
        if self.kind != "freight" or self.control == "hand":
            return math.inf
        return -self.edition.brakes.locomotive_over_permille - self.edition.rounding.grade_permille / 2

    def counts_locomotive(self, grade_permille: Any) -> Any:
        """§1.3.1 and §1.3.7: always, but for a freight train under automatic brakes on descents up to 20‰."""
        return grade_permille < self._counted_below_permille

    @property
    def fast_over_kmh(self) -> float:
        """Above this speed it has the longer braking distance on any grade."""
        norm = self.edition.brakes.distance
        return norm.passenger_fast_over_kmh if self.passenger else norm.freight_fast_over_kmh

    @cached_property
    def _counts_on_the_level(self) -> bool:
        return bool(self.counts_locomotive(0.0))

    @property
    def service_share(self) -> float:
        """Of the emergency force, in stopping by the timetable (§1.3.5)."""
        norms = self.edition.brakes
        return norms.passenger_service_share if self.kind in ("passenger", "multiple-unit") else norms.service_share

    @property
    def steps(self) -> tuple[Step, Step, Step]:
        """The steps of regulating braking (tables 6, 7)."""
        return self.edition.brakes.steps.passenger if self.passenger else self.edition.brakes.steps.freight

    def parts(self, application: Application = "emergency", *, locomotive: bool | None = None) -> list[ShoeRatio]:
        """The brake ratio of an application (§1.3.5). By default the locomotive counts as it does on the level."""
        parts = self.whole if (self._counts_on_the_level if locomotive is None else locomotive) else self.alone
        if application.startswith("step-"):
            step = self.steps[int(application[-1]) - 1]
            return [part.times(step.empty_share if part.empty else step.share) for part in parts]
        shares = {"full-service": self.edition.brakes.full_service_share, "service": self.service_share}
        return [part.times(shares[application]) for part in parts] if application in shares else list(parts)

    def ratio(self, *, locomotive: bool | None = None) -> float:
        """The full ϑ, over all kinds of shoes."""
        return sum(part.ratio for part in self.parts(locomotive=locomotive))

    def force_kgf_t(
        self, speed_kmh: Speed, application: Application = "emergency", *, locomotive: bool | None = None
    ) -> Speed:
        """The specific brake force (formula 55)."""
        return total_force_kgf_t(self.parts(application, locomotive=locomotive), speed_kmh, self.edition)

    def preparation_time_s(self, grade_permille: Any, brake_kgf_t: Any, application: Application = "emergency") -> Any:
        """With the brake force of the application at the initial speed."""
        extra_s = self.edition.brakes.delays.autostop_s if application == "autostop" else 0.0
        return delay_s(self.delay, grade_permille, brake_kgf_t) + extra_s

    def stopping(self, speeds_kmh: Array, coasting_kgf_t: Array) -> k.Stopping:
        """For the kernel, with the resistance at each whole km/h from 0."""
        norms = self.edition.brakes
        forces = [self.force_kgf_t(speeds_kmh, locomotive=counted) for counted in (False, True)]
        figures = (
            *(self.delay.base_s, self.delay.grade_s, self.zeta, norms.intervals.speed_kmh),
            *(norms.distance.gentle_m, norms.distance.steep_m, norms.distance.fast_m, self.fast_over_kmh),
            self._counted_below_permille,
        )
        return k.Stopping(np.array([[force, force + coasting_kgf_t] for force in forces], float), *map(float, figures))

    def with_ratio(self, *parts: ShoeRatio) -> "TrainBrakes":
        """The same train with a given ϑ, which holds whether the locomotive counts or not."""
        return replace(self, alone=parts, whole=parts, basis="given", unbraked=())


def _delay(passenger: bool, narrow: bool, control: Control, axles: int, edition: Edition) -> Delay:
    norms = edition.brakes
    if control == "electro-pneumatic" and (narrow or not passenger):
        raise BrakeError(_("the Rules give electro-pneumatic brakes to passenger stock of the 1520 mm gauge alone"))
    if narrow:
        return norms.narrow.hand if control == "hand" else norms.narrow.automatic
    if control != "pneumatic":
        return norms.delays.hand if control == "hand" else norms.delays.electro_pneumatic
    return norms.delays.passenger if passenger else freight_delay(axles, edition)


def _series(loco_group: Locomotive | str) -> str:
    return loco_group if isinstance(loco_group, str) else loco_group.series


def _no_brakes(series: str, table: str, edition: Edition) -> BrakeError:
    hint = suggestion(series, getattr(edition.brakes, table))
    return BrakeError(
        _(
            'the edition has no brakes for "{series}" under brakes.{table}; {hint}',
            series=series,
            table=table,
            hint=hint,
        )
    )


def unit_brakes(
    edition: Edition,
    unit: Locomotive | str,
    cars: Mapping[str, int] | None = None,
    *,
    control: Control = "pneumatic",
    phosphorous: bool = False,
) -> TrainBrakes:
    """Of a multiple unit. `cars` counts its `motor`, `trailer` and `head` cars; by default, its own formation does."""
    norms, row = edition.brakes, edition.brakes.units.get(_series(unit))
    if not isinstance(unit, str):
        row = row or locomotives.own_unit_row(unit)
        if unit.formation and not cars:
            cars = {"motor": unit.formation.motor_cars, "trailer": unit.formation.cars - unit.formation.motor_cars}
    if row is None:
        raise _no_brakes(_series(unit), "units", edition)
    ratio = locomotives.unit_ratio(row, cars or {}, edition, hand=control == "hand")
    parts = (ShoeRatio(ratio * (norms.gains.phosphorous_unit if phosphorous and control != "hand" else 1.0)),)
    zeta = norms.zeta.electric_unit_per_kgf_t if row.traction == "electric" else norms.zeta.diesel_unit_per_kgf_t
    delay = _delay(True, False, control, 0, edition)
    return TrainBrakes(
        edition, "multiple-unit", control, True, False, parts, parts, zeta, delay, sum((cars or {}).values()), 0.0
    )


def train_brakes(
    edition: Edition,
    consist: Sequence[Wagons] = (),
    loco_groups: Sequence[Locomotive | str] = (),
    *,
    kind: TrainKind | None = None,
    control: Control = "pneumatic",
    axles: int | None = None,
    locomotive_mode: Mode | None = None,
) -> TrainBrakes:
    """Of a consist with its locomotives, of light engines, or of a multiple unit. A series may stand for either.

    The gauge is that of the stock, and so is the kind unless it is given. A locomotive brakes in its empty mode in
    a freight train, and in its loaded mode otherwise.
    """
    if not (consist or loco_groups):
        raise BrakeError(_("a train needs wagons or a locomotive"))
    if not consist and (getattr(loco_groups[0], "formation", None) or _series(loco_groups[0]) in edition.brakes.units):
        return unit_brakes(edition, loco_groups[0], control=control)
    wagon_rows = [wagons.brake_row(each.wagon, edition) for each in consist]
    rows = [locomotives.brake_row(each, edition) for each in loco_groups]
    known = [row for row in rows if row]
    lacking = [loco_group for loco_group, row in zip(loco_groups, rows, strict=True) if not row]
    unbraked = [loco_group for loco_group in lacking if not isinstance(loco_group, str)]
    if len(unbraked) < len(lacking) or not (consist or known):
        raise _no_brakes(_series(lacking[0]), "locomotives", edition)
    kind = "light" if not consist else kind or ("passenger" if all(row.passenger for row in wagon_rows) else "freight")
    gauges = {row.narrow for row in wagon_rows} | {bool(row.narrow_hand_tf) for row in known}
    if len(gauges) > 1:
        raise BrakeError(_("the train mixes stock of narrow gauge with stock of the 1520 mm gauge"))
    narrow, passenger = gauges.pop(), all(row.passenger for row in known) if kind == "light" else kind == "passenger"

    if control == "hand":
        forces = [wagons.hand_force(each, edition) for each in consist]
        own_forces = [locomotives.hand_force(row, edition) for row in known]
    else:
        mode = locomotive_mode or ("empty" if kind == "freight" else "loaded")
        forces = [wagons.automatic_force(each, edition) for each in consist]
        own_forces = [locomotives.automatic_force(row, mode, edition) for row in known]
    mass_t = sum(each.mass_t for each in consist)
    total_t = mass_t + sum(row.mass_t for row in known) + sum(each.mass_t for each in unbraked)
    whole = tuple(part.times(1 / total_t) for part in (*forces, *own_forces))
    if axles is None:
        axles = round(sum(each.count * wagons.axles_of(each, edition) for each in consist))
    return TrainBrakes(
        edition=edition,
        kind=kind,
        control=control,
        passenger=passenger,
        narrow=narrow,
        alone=tuple(part.times(1 / mass_t) for part in forces) if mass_t else whole,
        whole=whole,
        zeta=edition.motion.zeta_per_kgf_t if consist else min(locomotives.light_zeta(row, edition) for row in known),
        delay=_delay(passenger, narrow, control, axles, edition),
        cars=sum(each.count for each in consist),
        length_m=sum(each.count * wagons.length_of(each, edition) for each in consist),
        basis="train" if loco_groups else "consist",
        unbraked=tuple(dict.fromkeys(each.series for each in unbraked)),
    )
