"""The brakes of locomotives and multiple units (§1.3.4, tables 4, 5; §5.2.2, table 38)."""

from collections.abc import Mapping

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.shoes import ShoeRatio
from tyaga.engine.braking.wagons import nearest_mode
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Car, LocomotiveBrakes, Mode, ModeForces, UnitBrakes
from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.language.messages import _
from tyaga.engine.stock.locomotive import Locomotive


def brake_row(loco_group: Locomotive | str, edition: Edition) -> LocomotiveBrakes | None:
    """The edition's row for the series, or else one made of what the locomotive's own file gives."""
    rows = edition.brakes.locomotives
    if isinstance(loco_group, str) or loco_group.series in rows:
        return rows.get(loco_group if isinstance(loco_group, str) else loco_group.series)
    if not (loco_group.shoe_force_tf and loco_group.gauge_mm == BROAD_GAUGE_MM):
        return None
    axles = loco_group.braked_axles or 1
    return LocomotiveBrakes(
        traction="electric" if loco_group.traction in ("dc", "ac") else loco_group.traction,
        axles=axles,
        hand_axles=0,
        mass_t=loco_group.mass_t,
        force=ModeForces(loaded_tf=loco_group.shoe_force_tf / axles),
        passenger=loco_group.service == "passenger",
    )


def automatic_force(row: LocomotiveBrakes, mode: Mode, edition: Edition) -> ShoeRatio:
    """ΣK of a locomotive with its tender in tf, in the nearest mode that it has."""
    forces, own = row.force.by_mode(), nearest_mode(row.force, mode)
    if row.narrow_hand_tf:
        return ShoeRatio(forces[own], "narrow", forces[own] / row.axles / edition.brakes.narrow.shoes_per_axle)
    tender_tf = row.tender_axles * row.tender.by_mode()[nearest_mode(row.tender, mode)] if row.tender else 0.0
    total_tf = row.axles * forces[own] + tender_tf
    if own != "high-speed":
        return ShoeRatio(total_tf, empty=own == "empty")
    slow_tf = row.axles * forces[nearest_mode(row.force, "loaded")] + tender_tf
    return ShoeRatio(slow_tf, gains=((edition.brakes.gains.high_speed_from_kmh, total_tf / slow_tf),))


def hand_force(row: LocomotiveBrakes, edition: Edition) -> ShoeRatio:
    """ΣK of a locomotive's hand brake in tf (§1.3.7)."""
    if row.narrow_hand_tf:
        shoes = max(row.hand_axles, 1) * edition.brakes.narrow.shoes_per_axle
        return ShoeRatio(row.narrow_hand_tf, "narrow", row.narrow_hand_tf / shoes)
    norms = edition.brakes.holding
    return ShoeRatio(row.hand_axles * (norms.steam_hand_tf if row.traction == "steam" else norms.locomotive_hand_tf))


def light_zeta(row: LocomotiveBrakes, edition: Edition) -> float:
    """ζ of a light engine (§1.3.6)."""
    norms = edition.brakes.zeta
    if row.traction == "diesel":
        return norms.passenger_diesel_per_kgf_t if row.passenger else norms.freight_diesel_per_kgf_t
    return norms.electric_per_kgf_t if row.traction == "electric" else norms.steam_per_kgf_t


def unit_cars(row: UnitBrakes, cars: Mapping[str, int]) -> list[tuple[Car, int]]:
    """Each kind of car that a formation names, with its number."""
    known = {"motor": row.motor, "trailer": row.trailer, **({"head": row.head} if row.head else {})}
    if unknown := [name for name, count in cars.items() if count and name not in known]:
        raise BrakeError(
            _("this series has no {unknown} car; it has {names}", unknown=unknown[0], names=", ".join(known))
        )
    return [(known[name], count) for name, count in cars.items() if count]


def unit_ratio(row: UnitBrakes, cars: Mapping[str, int], edition: Edition, *, hand: bool = False) -> float:
    """ϑ of a full multiple unit. With no formation it is that of the weakest car, which no formation falls below."""

    def force_tf(car: Car) -> float:
        return car.hand_axles * edition.brakes.holding.locomotive_hand_tf if hand else car.axles * car.force_tf

    if formation := unit_cars(row, cars):
        return sum(n * force_tf(car) for car, n in formation) / sum(n * car.mass_t for car, n in formation)
    return min(force_tf(car) / car.mass_t for car in (row.motor, row.trailer, row.head) if car)


def own_unit_row(unit: Locomotive) -> UnitBrakes | None:
    """For a multiple unit that the edition lacks: its own file's force and mass, as if it were one car."""
    if not unit.shoe_force_tf:
        return None
    whole = Car(axles=1, hand_axles=0, mass_t=unit.mass_t, force_tf=unit.shoe_force_tf)
    return UnitBrakes(traction="diesel" if unit.traction == "diesel" else "electric", motor=whole, trailer=whole)
