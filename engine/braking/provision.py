"""Whether a train has the brake force of its category, and how fast it may then run (Smagin, appendix 1)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from tyaga.engine.braking import BrakeError, wagons
from tyaga.engine.braking.shoes import friction
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Category, LocomotiveBrakes, Trains
from tyaga.engine.language.messages import _
from tyaga.engine.values import rounding
from tyaga.engine.values.parsing import suggestion

Verdict = Literal["provided", "relieved", "reduced", "short", "too-steep"]
"""`relieved`: below the norm, but allowed its speed for its composite shoes. The last two have no speed."""


@dataclass(frozen=True)
class Conditions:
    category: str
    descent_permille: float
    """The ruling descent, as a magnitude."""
    green: bool = False
    """Under a green cab signal of three-aspect automatic block."""
    pneumatic: bool = False
    """The electro-pneumatic brake has failed."""

    def norms(self, edition: Edition) -> Category:
        categories, name = edition.brakes.provision.categories, self.category
        if name not in categories:
            raise BrakeError(_('unknown category "{name}"; {hint}', name=name, hint=suggestion(name, categories)))
        return categories[name]


@dataclass(frozen=True)
class Provision:
    """Forces are cast-iron ones on 100 t."""

    verdict: Verdict
    required_tf: float
    actual_tf: float
    least_tf: float
    missing_tf: float
    """In whole tonnes, a part of one counting as one."""
    table_speed_kmh: float | None = None
    speed_kmh: float | None = None
    protection_m: float | None = None


def provision(actual_tf: float, conditions: Conditions, edition: Edition, relief_share: float = 0.0) -> Provision:
    """By tables П1 and П2 and §4.4. `relief_share` is the share of composite wagons in a train that §3.3 covers."""
    norms, category = edition.brakes.provision, conditions.norms(edition)
    descent, actual_tf = conditions.descent_permille, round(actual_tf, 9)
    missing_tf = max(rounding.up(category.required_tf - actual_tf, 1), 0.0)
    least_tf = category.least_tf or category.required_tf
    forces = (category.required_tf, actual_tf, least_tf, missing_tf)

    gentle = descent <= norms.gentle_permille
    allowance = category.gentle if gentle else category.steep
    if allowance is None or descent > category.steepest_permille:
        return Provision("too-steep", *forces)
    if gentle and conditions.green and category.green and not missing_tf:
        allowance = category.green
    speed_kmh = table_kmh = allowance.speed_kmh
    verdict: Verdict
    if not missing_tf:
        verdict = "provided"
    elif any(relief_share >= each.composite_share and actual_tf >= each.required_tf for each in norms.reliefs):
        verdict = "relieved"
    elif actual_tf >= least_tf:
        cut_kmh = category.easy_cut_kmh if descent <= norms.easy_permille else category.cut_kmh
        verdict, speed_kmh = "reduced", rounding.down(table_kmh - cut_kmh * missing_tf, norms.speed_step_kmh)
    else:
        return Provision("short", *forces, table_kmh)
    if conditions.pneumatic and category.electro_pneumatic:
        speed_kmh -= norms.pneumatic_cut_kmh
    return Provision(verdict, *forces, table_kmh, max(speed_kmh, 0.0), allowance.protection_m)


_VERDICTS = {"provided": 2, "relieved": 2, "reduced": 1, "short": 0, "too-steep": 0}
"""A reduced speed is for the cases of §4.2 and §4.3 alone, so any category that the train meets in full goes first."""


@dataclass(frozen=True)
class Permit:
    """What the norms of provision leave a train on one ruling descent."""

    category: str
    provision: Provision
    speed_kmh: float
    """Where the norms give none, that of the nearest case that has one: worse never gives more."""
    share: float | None
    """Of the braking problem's speed, which holds as well. None for a passenger train that is provided in full."""

    @property
    def by_the_railway(self) -> bool:
        """Whether it is for the head of the railway to set the speed (§5.1, §5.2)."""
        return self.provision.speed_kmh is None

    def kept_kmh(self, stopping_kmh: float) -> float:
        """The speed of a train that stops within the braking distance from `stopping_kmh`."""
        return self.speed_kmh if self.share is None else min(self.speed_kmh, self.share * stopping_kmh)


def axle_force_tf(each: Wagons, speed_kmh: float, edition: Edition) -> float:
    """In cast-iron terms. That of a coach with composite shoes depends on the train's speed (§1.3.4).

    A ratio given for composite shoes counts as the cast-iron one that stops the train in the same distance.
    """
    if each.brake_ratio is None:
        gains = wagons.automatic_force(each, edition).gains
        gain = next((factor for over_kmh, factor in reversed(gains) if speed_kmh > over_kmh), 1.0)
        return round(gain * wagons.mode_and_force(each, edition)[1], 9)
    speeds_kmh = np.linspace(0.0, speed_kmh, 41)
    iron, own = (float((speeds_kmh / friction(shoes, speeds_kmh, edition)).sum()) for shoes in ("iron", each.shoes))
    return iron / own * each.brake_ratio * each.gross_t / wagons.axles_of(each, edition)


def axle_forces(row: LocomotiveBrakes) -> list[tuple[float, int]]:
    """The force on an axle of a locomotive, and of its tender, each with the number of such axles."""
    return [
        (forces.by_mode()[wagons.nearest_mode(forces, "loaded")], count)
        for count, forces in ((row.axles, row.force), (row.tender_axles, row.tender))
        if forces
    ]


@dataclass(frozen=True)
class Equipped:
    """A train as the norms of provision see it."""

    edition: Edition
    consist: Sequence[Wagons]
    locomotive_brakes: Sequence[LocomotiveBrakes] = ()
    unbraked_t: float = 0.0
    """Of locomotives whose brakes are not known."""
    electro_pneumatic: bool = True
    axles: int | None = None
    """Of whole wagons, where the consist counts parts of one."""

    @property
    def covered(self) -> bool:
        """The norms are for hauled trains of the 1520 mm gauge."""
        return bool(self.consist) and not any(
            wagons.brake_row(each.wagon, self.edition).narrow for each in self.consist
        )

    def _kinds(self) -> list[Trains]:
        """First the kind whose category is open to every such train."""
        edition, consist = self.edition, self.consist
        rows = [wagons.brake_row(each.wagon, edition) for each in consist]
        if all(row.passenger for row in rows):
            return ["passenger", "ric"] if edition.brakes.wagons.get("passenger-ric") in rows else ["passenger"]
        if any(row.passenger for row in rows):
            return ["freight", "mixed"]
        kinds: list[Trains] = ["freight"]
        if all(wagons.load_on_axle_t(each, edition) <= edition.brakes.provision.empty_up_to_t for each in consist):
            kinds.append("empty")
        return [*kinds, "reefer"] if all(row.kind == "reefer" for row in rows) else kinds

    def _fits(self, category: Category) -> bool:
        """A given ratio is a cast-iron equivalent, as a certificate has it, and so tells nothing of the shoes."""
        consist = self.consist
        axles = self.axles or sum(each.count * wagons.axles_of(each, self.edition) for each in consist)
        iron = any(each.braked and each.shoes != "composite" and each.brake_ratio is None for each in consist)
        return not (
            (category.composite and iron)
            or (category.electro_pneumatic and not self.electro_pneumatic)
            or (category.most_axles and axles > category.most_axles)
            or (category.most_t and sum(each.mass_t for each in consist) > category.most_t)
        )

    def categories(self) -> list[str]:
        """Those that its stock admits it to. How a joined or heavy train is made up is not known here."""
        kinds = self._kinds()
        known = self.edition.brakes.provision.categories
        return [kinds[0], *(name for name, each in known.items() if each.trains in kinds and self._fits(each))]

    def _relief_share(self, category: str) -> float:
        """The share of composite wagons in the medium mode, in a freight train with heavy axles and every brake on."""
        consist, edition = self.consist, self.edition
        heavy_t = edition.brakes.provision.relief_over_axle_t
        heavy = any(each.gross_t / wagons.axles_of(each, edition) > heavy_t for each in consist)
        if not (category == "freight" and heavy and all(each.braked for each in consist)):
            return 0.0
        composite = (each for each in consist if each.shoes == "composite")
        medium = sum(each.count for each in composite if wagons.mode_and_force(each, edition)[0] == "medium")
        return medium / sum(each.count for each in consist)

    def _force_tf(self, category: Category, speed_kmh: float) -> float:
        """On 100 t. A ratio given for every wagon stands for the certificate's figure, the locomotive's part in it."""
        force_tf = sum(
            each.count * wagons.axles_of(each, self.edition) * axle_force_tf(each, speed_kmh, self.edition)
            for each in self.consist
            if each.braked
        )
        mass_t = sum(each.mass_t for each in self.consist)
        if category.with_locomotive and any(each.brake_ratio is None for each in self.consist):
            force_tf += sum(own_tf * count for row in self.locomotive_brakes for own_tf, count in axle_forces(row))
            mass_t += sum(row.mass_t for row in self.locomotive_brakes) + self.unbraked_t
        return 100 * force_tf / mass_t

    def provided(self, conditions: Conditions) -> tuple[Provision, float]:
        """And the speed at which the forces were counted: a train slowed for want of force may lose its gain."""
        category = conditions.norms(self.edition)
        speed_kmh, relief_share = category.gentle.speed_kmh, self._relief_share(conditions.category)
        while True:
            found = provision(self._force_tf(category, speed_kmh), conditions, self.edition, relief_share)
            if found.verdict != "reduced" or (found.speed_kmh or 0.0) >= speed_kmh:
                return found, speed_kmh
            speed_kmh = found.speed_kmh or 0.0

    def best(self, conditions: Conditions) -> Conditions:
        """The same conditions, in the category that lets the train run fastest."""

        def merit(own: Conditions) -> tuple[int, float]:
            found = self.provided(own)[0]
            return _VERDICTS[found.verdict], found.speed_kmh or 0.0

        return max((replace(conditions, category=name) for name in dict.fromkeys(self.categories())), key=merit)

    def permit(self, descent_permille: float) -> Permit:
        """On a haul with this ruling descent."""
        conditions = self.best(Conditions("", descent_permille))
        found, category = self.provided(conditions)[0], conditions.norms(self.edition)
        norms = self.edition.brakes.provision
        if found.speed_kmh is not None:
            in_full = found.verdict == "provided" and category.trains in ("passenger", "ric")
            return Permit(conditions.category, found, found.speed_kmh, None if in_full else 1.0)
        steepest = category.steepest_permille if category.steep else norms.gentle_permille
        nearest = replace(conditions, descent_permille=min(descent_permille, steepest, category.steepest_permille))
        if speed_kmh := self.provided(nearest)[0].speed_kmh:
            return Permit(conditions.category, found, speed_kmh, 1.0)
        speed_kmh = provision(found.least_tf, nearest, self.edition).speed_kmh
        return Permit(conditions.category, found, speed_kmh or 0.0, 1 - norms.exceptional_cut)
