"""The figures of a brake certificate, form ВУ-45, from a list of wagons."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from tyaga.engine import rounding
from tyaga.engine.braking import BrakeError, wagons
from tyaga.engine.braking.holding import Holding, holding
from tyaga.engine.braking.provision import Conditions, Provision, category_of, provision
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Category, LocomotiveBrakes
from tyaga.engine.messages import _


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


def default_category(consist: Sequence[Wagons], edition: Edition) -> str:
    coaches = [wagons.brake_row(each.wagon, edition).passenger for each in consist]
    return "passenger" if coaches and all(coaches) else "freight"


def _lines(
    consist: Sequence[Wagons], haulers: Sequence[LocomotiveBrakes], speed_kmh: float, edition: Edition
) -> tuple[ForceLine, ...]:
    """Braked axles by their force. That of a coach with composite shoes depends on the train's speed (§1.3.4)."""
    axles: Counter[float] = Counter()
    for each in (each for each in consist if each.braked):
        gains = wagons.automatic_force(each, edition).gains
        gain = next((factor for over_kmh, factor in reversed(gains) if speed_kmh > over_kmh), 1.0)
        force_tf = round(gain * wagons.mode_and_force(each, edition)[1], 9)
        axles[force_tf] += round(each.count * wagons.axles_of(each, edition))
    for row in haulers:
        for count, forces in ((row.axles, row.force), (row.tender_axles, row.tender)):
            if forces:
                axles[forces.by_mode()[wagons.nearest_mode(forces, "loaded")]] += count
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


def _relief_share(consist: Sequence[Wagons], category: str, edition: Edition) -> float:
    """The share of composite wagons in the medium mode, in a freight train with heavy axles and every brake on."""
    heavy_t = edition.brakes.provision.relief_over_axle_t
    heavy = any(each.gross_t / wagons.axles_of(each, edition) > heavy_t for each in consist)
    if not (category == "freight" and heavy and all(each.braked for each in consist)):
        return 0.0
    composite = (each for each in consist if each.shoes == "composite")
    medium = sum(each.count for each in composite if wagons.mode_and_force(each, edition)[0] == "medium")
    return medium / sum(each.count for each in consist)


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
    category = category_of(conditions.category, edition)
    _check_category(conditions.category, category, consist, edition)
    haulers = [row for name in series if (row := edition.brakes.locomotives.get(name))]
    haulers = haulers if len(haulers) == len(series) else []
    if category.with_locomotive and not haulers:
        raise BrakeError(
            _(
                "the category {category} counts the locomotive; name one whose brakes are known",
                category=conditions.category,
            )
        )
    counted = haulers if category.with_locomotive else []
    mass_t = sum(each.mass_t for each in consist) + sum(row.mass_t for row in counted)
    count = sum(each.count for each in consist)

    # A train slowed for want of force may lose the gain that its coaches had at the higher speed.
    speed_kmh, relief_share = category.gentle.speed_kmh, _relief_share(consist, conditions.category, edition)
    while True:
        lines = _lines(consist, counted, speed_kmh, edition)
        actual_tf = sum(line.force_tf for line in lines)
        found = provision(100 * actual_tf / mass_t, conditions, edition, relief_share)
        if found.verdict != "reduced" or (found.speed_kmh or 0.0) >= speed_kmh:
            break
        speed_kmh = found.speed_kmh or 0.0
    return Certificate(
        conditions=conditions,
        counts_locomotive=bool(counted),
        wagons=round(count),
        mass_t=mass_t,
        axles=round(sum(each.count * wagons.axles_of(each, edition) for each in consist))
        + sum(row.axles + row.tender_axles for row in counted),
        lines=lines,
        required_tf=rounding.up(mass_t * category.required_tf / 100, 1),
        actual_tf=actual_tf,
        composite_share=sum(each.count for each in consist if each.shoes == "composite") / count,
        unbraked_wagons=round(sum(each.count for each in consist if not each.braked)),
        tail_wagon=consist[-1].number,
        tail_braked=consist[-1].braked,
        provision=found,
        holding=holding(consist, haulers, conditions.descent_permille, edition, hand_axles_per_100_t),
    )
