"""The figures of a brake certificate, form ВУ-45, from a list of wagons."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from tyaga.engine.braking import BrakeError, wagons
from tyaga.engine.braking.holding import Holding, holding
from tyaga.engine.braking.provision import Conditions, Equipped, Provision, axle_force_tf, axle_forces
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Category, LocomotiveBrakes
from tyaga.engine.language.messages import _
from tyaga.engine.values import rounding


@dataclass(frozen=True)
class ForceLine:
    axle_force_tf: float
    axles: int
    force_tf: float


@dataclass(frozen=True)
class Certificate:
    """Forces are cast-iron ones. Mass, axles and forces take in the locomotive if its category counts it."""

    conditions: Conditions
    counts_locomotive: bool
    wagons: int
    mass_t: float
    axles: int
    lines: tuple[ForceLine, ...]
    required_tf: float
    actual_tf: float
    composite_share: float
    """Of the wagons."""
    unbraked_wagons: int
    tail_wagon: str
    tail_braked: bool
    provision: Provision
    holding: Holding


def _lines(
    consist: Sequence[Wagons], loco_groups: Sequence[LocomotiveBrakes], speed_kmh: float, edition: Edition
) -> tuple[ForceLine, ...]:
    """Braked axles by their force."""
    axles: Counter[float] = Counter()
    for each in (each for each in consist if each.braked):
        axles[axle_force_tf(each, speed_kmh, edition)] += round(each.count * wagons.axles_of(each, edition))
    for force_tf, count in (each for row in loco_groups for each in axle_forces(row)):
        axles[force_tf] += count
    return tuple(ForceLine(force_tf, count, force_tf * count) for force_tf, count in sorted(axles.items()))


def _check_category(name: str, category: Category, consist: Sequence[Wagons], edition: Edition) -> None:
    axles = sum(each.count * wagons.axles_of(each, edition) for each in consist)
    mass_t = sum(each.mass_t for each in consist)
    if any(wagons.brake_row(each.wagon, edition).narrow for each in consist):
        raise BrakeError(_("the norms of provision are for the 1520 mm gauge alone"))
    if any(each.brake_ratio is not None for each in consist):
        raise BrakeError(_("provision is counted from the forces on the axles, and the consist gives a brake_ratio"))
    if category.composite and any(each.braked and each.shoes != "composite" for each in consist):
        raise BrakeError(_("the category {name} is for composite shoes, and the train has iron ones", name=name))
    if category.most_axles and axles > category.most_axles:
        raise BrakeError(
            _(
                "the category {name} is for up to {most_axles} axles, and the train has {axles:.0f}",
                name=name,
                most_axles=category.most_axles,
                axles=axles,
            )
        )
    if category.most_t and mass_t > category.most_t:
        raise BrakeError(
            _(
                "the category {name} is for up to {most_t:g} t, and the train has {mass_t:g}",
                name=name,
                most_t=category.most_t,
                mass_t=mass_t,
            )
        )


def certificate(
    consist: Sequence[Wagons],
    series: Sequence[str],
    conditions: Conditions,
    edition: Edition,
    hand_axles_per_100_t: float | None = None,
) -> Certificate:
    """For wagons in their order from the head, behind the locomotives of `series`.

    A series whose brakes are not known is no fault where the locomotive does not count.
    """
    category = conditions.norms(edition)
    _check_category(conditions.category, category, consist, edition)
    loco_groups = [row for name in series if (row := edition.brakes.locomotives.get(name))]
    loco_groups = loco_groups if len(loco_groups) == len(series) else []
    if category.with_locomotive and not loco_groups:
        raise BrakeError(
            _(
                "the category {category} counts the locomotive; name one whose brakes are known",
                category=conditions.category,
            )
        )
    counted = loco_groups if category.with_locomotive else []
    mass_t = sum(each.mass_t for each in consist) + sum(row.mass_t for row in counted)
    count = sum(each.count for each in consist)

    found, speed_kmh = Equipped(edition, consist, loco_groups).provided(conditions)
    lines = _lines(consist, counted, speed_kmh, edition)
    return Certificate(
        conditions=conditions,
        counts_locomotive=bool(counted),
        wagons=round(count),
        mass_t=mass_t,
        axles=round(sum(each.count * wagons.axles_of(each, edition) for each in consist))
        + sum(row.axles + row.tender_axles for row in counted),
        lines=lines,
        required_tf=rounding.up(mass_t * category.required_tf / 100, 1),
        actual_tf=sum(line.force_tf for line in lines),
        composite_share=sum(each.count for each in consist if each.shoes == "composite") / count,
        unbraked_wagons=round(sum(each.count for each in consist if not each.braked)),
        tail_wagon=consist[-1].number,
        tail_braked=consist[-1].braked,
        provision=found,
        holding=holding(consist, loco_groups, conditions.descent_permille, edition, hand_axles_per_100_t),
    )
