"""Holding a standing train on a grade (§1.3.7). Resistance to starting is left out, which is the safe side."""

from collections.abc import Sequence
from dataclasses import dataclass

from tyaga.engine.braking import BrakeError, locomotives, wagons
from tyaga.engine.braking.wagons import Wagons
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import LocomotiveBrakes
from tyaga.engine.language.messages import _
from tyaga.engine.values import rounding


@dataclass(frozen=True)
class Holding:
    pull_kgf: float
    """Of the grade on the whole train."""
    auxiliary_kgf: float | None
    """Of the locomotives' auxiliary brake; None without a locomotive, as are the next two."""
    auxiliary_holds: bool | None
    auxiliary_steepest_permille: float | None
    hand_axles_needed: int
    """To hold the consist alone."""
    hand_axles: int
    by_norm: bool


def holding_force_kgf(force_tf: float, edition: Edition) -> float:
    """Formula 75."""
    return 1000 * edition.brakes.holding.friction * force_tf


def holding(
    consist: Sequence[Wagons],
    loco_groups: Sequence[LocomotiveBrakes],
    grade_permille: float,
    edition: Edition,
    hand_axles_per_100_t: float | None = None,
) -> Holding:
    """The hand axles follow the railway's own norm if it is given, and else formula 75 with the weakest hand brake."""
    if any(row.narrow_hand_tf for row in loco_groups) or any(
        wagons.brake_row(each.wagon, edition).narrow for each in consist
    ):
        raise BrakeError(_("formula 75 is for design forces, which the Rules do not give for narrow gauge"))
    mass_t, grade = sum(each.mass_t for each in consist), abs(grade_permille)
    total_t = mass_t + sum(row.mass_t for row in loco_groups)
    own_tf = sum(locomotives.automatic_force(row, "loaded", edition).ratio for row in loco_groups)
    auxiliary_kgf = holding_force_kgf(own_tf, edition)
    if hand_axles_per_100_t is not None:
        needed = mass_t * hand_axles_per_100_t / 100
    else:
        equipped = [each for each in consist if each.hand_axles] or consist
        axle_tf = min((wagons.hand_axle_tf(each, edition) for each in equipped), default=1.0)
        needed = mass_t * grade / holding_force_kgf(axle_tf, edition)
    return Holding(
        pull_kgf=total_t * grade,
        auxiliary_kgf=auxiliary_kgf if loco_groups else None,
        auxiliary_holds=auxiliary_kgf >= total_t * grade if loco_groups else None,
        auxiliary_steepest_permille=auxiliary_kgf / total_t if loco_groups else None,
        hand_axles_needed=int(rounding.up(needed, 1)),
        hand_axles=round(sum(each.count * each.hand_axles for each in consist)),
        by_norm=hand_axles_per_100_t is not None,
    )
