"""The brakes of wagons: their modes and forces (§1.3.4, table 3; §5.2.2, table 37)."""

from dataclasses import dataclass
from typing import get_args

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.shoes import Friction, ShoeRatio
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Mode, ModeForces, ShoeKind, WagonBrakes
from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.language.messages import _
from tyaga.engine.stock.consist import Consist
from tyaga.engine.values.parsing import suggestion

ORDINARY_WAGON = "freight-4-roller"
"""For wagons that name no kind."""
_CREDIBLE_AXLE_T = (1.0, 40.0)


@dataclass(frozen=True)
class Wagons:
    """Like wagons. What is left out comes from the edition."""

    wagon: str
    """A key of the edition's `wagons` or `brakes.wagons`."""
    gross_t: float
    """Of one wagon."""
    count: float = 1
    axles: int | None = None
    tare_t: float | None = None
    length_m: float | None = None
    shoes: ShoeKind = "iron"
    mode: Mode | None = None
    braked: bool = True
    hand_axles: float = 0
    """Of one wagon."""
    axle_force_tf: float | None = None
    """A cast-iron force in place of the edition's."""
    brake_ratio: float | None = None
    """ϑ for the wagons' own kind of shoes, in place of any force."""
    shoe_tf: float | None = None
    """The actual force on one shoe, in place of any design force."""
    shoes_per_axle: int = 2
    number: str = ""

    @property
    def mass_t(self) -> float:
        return self.count * self.gross_t


def consist_wagons(consist: Consist, mass_t: float) -> tuple[Wagons, ...]:
    """A consist's groups, in parts of a wagon where the mass asks for them."""
    return tuple(
        Wagons(
            group.wagon,
            group.gross_t,
            mass_t * group.share / group.gross_t,
            length_m=group.length_m,
            shoes=group.shoes,
            brake_ratio=group.brake_ratio,
        )
        for group in consist.groups
    )


def brake_row(wagon: str, edition: Edition) -> WagonBrakes:
    """The wagon's own row, or that of the kind which it is like, or that of its service and gauge."""
    rows, kind = edition.brakes.wagons, edition.wagons.get(wagon)
    names = [wagon]
    if kind:
        names += [kind.like or wagon, kind.service + ("" if kind.gauge_mm == BROAD_GAUGE_MM else f"-{kind.gauge_mm}")]
    for name in names:
        if row := rows.get(edition.brakes.wagon_rows.get(name, name)):
            return row
    raise BrakeError(
        _('unknown wagon "{wagon}"; {hint}', wagon=wagon, hint=suggestion(wagon, {*edition.wagons, *rows}))
    )


def wagon_kind(wagon: str, edition: Edition) -> str:
    """The key of the edition's `wagons`."""
    kind = wagon if wagon in edition.wagons else brake_row(wagon, edition).kind
    if kind not in edition.wagons:
        raise BrakeError(
            _('brakes.wagons.{wagon} is of the kind "{kind}", which the edition does not have', wagon=wagon, kind=kind)
        )
    return kind


def axles_of(wagons: Wagons, edition: Edition) -> int:
    """Of one wagon."""
    return wagons.axles or edition.wagons[wagon_kind(wagons.wagon, edition)].axles


def length_of(wagons: Wagons, edition: Edition) -> float:
    """Of one wagon; 0 if it is not known."""
    return wagons.length_m or edition.wagons[wagon_kind(wagons.wagon, edition)].length_m or 0.0


def check_axle_load(wagons: Wagons, edition: Edition) -> None:
    """Catches the mass of a whole group given as that of one wagon, and a wrong number of axles."""
    load_t = wagons.gross_t / axles_of(wagons, edition)
    if not _CREDIBLE_AXLE_T[0] <= load_t <= _CREDIBLE_AXLE_T[1]:
        raise BrakeError(
            _(
                "one wagon of {gross_t:g} t has {load_t:.1f} t on an axle; check its mass and its kind",
                gross_t=wagons.gross_t,
                load_t=load_t,
            )
        )


def nearest_mode(forces: ModeForces, wanted: Mode) -> Mode:
    """The wanted mode, or the next weaker that the brake has, or else its weakest."""
    modes, order = list(forces.by_mode()), get_args(Mode)
    return next((mode for mode in reversed(modes) if order.index(mode) <= order.index(wanted)), modes[0])


def _tare_t(wagons: Wagons, row: WagonBrakes, edition: Edition) -> float:
    if tare_t := wagons.tare_t or edition.wagons[wagon_kind(wagons.wagon, edition)].tare_t:
        return tare_t
    if row.tare_axle_t:
        return row.tare_axle_t * axles_of(wagons, edition)
    return wagons.gross_t - edition.brakes.modes.passenger_load_t


def load_on_axle_t(wagons: Wagons, edition: Edition) -> float:
    """The tare apart."""
    tare_t = _tare_t(wagons, brake_row(wagons.wagon, edition), edition)
    return round((wagons.gross_t - tare_t) / axles_of(wagons, edition), 9)


def _mode_by_load(wagons: Wagons, row: WagonBrakes, edition: Edition) -> Mode:
    norms, load_t = edition.brakes.modes, load_on_axle_t(wagons, edition)
    if row.passenger:
        return "loaded"
    if wagons.shoes == "composite" and row.composite:
        return "medium" if load_t > norms.composite_medium_over_t else "empty"
    if load_t > (norms.loaded_over_t if row.loaded_over_t is None else row.loaded_over_t):
        return "loaded"
    return "medium" if load_t > norms.medium_over_t else "empty"


def mode_and_force(wagons: Wagons, edition: Edition) -> tuple[Mode, float]:
    """The mode, and the force on one axle in tf: a cast-iron equivalent, or on narrow gauge an actual force."""
    row = brake_row(wagons.wagon, edition)
    forces = (row.composite if wagons.shoes == "composite" else None) or row.iron
    mode = wagons.mode or nearest_mode(forces, _mode_by_load(wagons, row, edition))
    if wagons.axle_force_tf:
        return mode, wagons.axle_force_tf
    if mode not in forces.by_mode():
        raise BrakeError(
            _(
                "{wagon} with {shoes} shoes has no {mode} mode; it has {names}",
                wagon=wagons.wagon,
                shoes=wagons.shoes,
                mode=mode,
                names=", ".join(forces.by_mode()),
            )
        )
    force_tf = forces.by_mode()[mode]
    if row.by_tare_tf and mode == "loaded":
        tare_t = _tare_t(wagons, row, edition)
        force_tf = next((own_tf for from_t, own_tf in reversed(row.by_tare_tf) if tare_t >= from_t), force_tf)
    return mode, force_tf / axles_of(wagons, edition) if row.narrow else force_tf


def _pressing(force_tf: float, axles: float, narrow: bool, edition: Edition, *, empty: bool = False) -> ShoeRatio:
    if narrow:
        return ShoeRatio(force_tf * axles, "narrow", force_tf / edition.brakes.narrow.shoes_per_axle, empty)
    return ShoeRatio(force_tf * axles, empty=empty)


def automatic_force(wagons: Wagons, edition: Edition) -> ShoeRatio:
    """ΣK of the wagons in tf, which is their brake ratio on one tonne."""
    row, axles = brake_row(wagons.wagon, edition), axles_of(wagons, edition)
    mode, force_tf = mode_and_force(wagons, edition)
    if wagons.shoe_tf:
        total_tf = wagons.shoe_tf * wagons.shoes_per_axle * axles * wagons.count * wagons.braked
        shoes: Friction = "narrow" if row.narrow else wagons.shoes
        return ShoeRatio(total_tf, shoes, wagons.shoe_tf, mode == "empty")
    if wagons.brake_ratio is not None:
        force_tf = wagons.brake_ratio * wagons.gross_t / axles
    part = _pressing(force_tf, axles * wagons.count * wagons.braked, row.narrow, edition, empty=mode == "empty")
    if wagons.brake_ratio is not None and not row.narrow:
        return ShoeRatio(part.ratio, wagons.shoes, empty=part.empty)
    if row.passenger and wagons.shoes == "composite" and not (row.narrow or row.composite or wagons.axle_force_tf):
        return ShoeRatio(part.ratio, gains=edition.brakes.gains.composite_passenger)
    return part


def hand_axle_tf(wagons: Wagons, edition: Edition) -> float:
    """The force of the hand brake on one axle (§1.3.7, table 37)."""
    row = brake_row(wagons.wagon, edition)
    return row.hand_tf / axles_of(wagons, edition) if row.narrow else row.hand_tf


def hand_force(wagons: Wagons, edition: Edition) -> ShoeRatio:
    """ΣK of the wagons' hand brakes in tf."""
    narrow = brake_row(wagons.wagon, edition).narrow
    return _pressing(hand_axle_tf(wagons, edition), wagons.hand_axles * wagons.count, narrow, edition)
