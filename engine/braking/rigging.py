"""From the brake cylinder to the shoes (Smagin, problem 2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.shoes import design_force_tf
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import ShoeKind
from tyaga.engine.language.messages import _
from tyaga.engine.values import NEWTONS_PER_KGF


@dataclass(frozen=True)
class Cylinder:
    bore_mm: float
    pressure_mpa: float
    stroke_mm: float
    spring_n: float
    """Of the release spring with the brake off."""
    spring_n_cm: float
    regulator_n: float = 0.0
    """Of the slack adjuster, at the rod."""


@dataclass(frozen=True)
class RiggingForces:
    rod_kn: float
    lever_ratio: float
    shoe_kn: float
    """Actual, on one shoe."""
    design_shoe_kn: float
    total_kn: float
    """Actual, on all shoes of the vehicle."""
    design_total_kn: float
    actual_coefficient: float
    brake_coefficient: float
    """δ: the design force over the weight. It goes with the friction of the vehicle's own shoes."""


def rod_force_n(cylinder: Cylinder, edition: Edition) -> float:
    """Formulas 6 and 7."""
    air_n = cylinder.pressure_mpa * math.pi * cylinder.bore_mm**2 / 4 * edition.brakes.rigging.piston_efficiency
    return air_n - (cylinder.spring_n + cylinder.stroke_mm / 10 * cylinder.spring_n_cm + cylinder.regulator_n)


def lever_ratio(levers: Sequence[tuple[float, float]], outputs: int, angle_deg: float) -> float:
    """Formula 12, for levers in series as (driving arm, driven arm) that end in `outputs` shoes or beams."""
    return outputs * math.prod(driving / driven for driving, driven in levers) * math.cos(math.radians(angle_deg))


def rigging_forces(
    cylinder: Cylinder,
    ratio: float,
    efficiency: float,
    shoes: int,
    cylinders: int,
    kind: ShoeKind,
    mass_t: float,
    edition: Edition,
) -> RiggingForces:
    """Formulas 13-16, with `shoes` on each cylinder. The design force is by the Rules' formulas 61-63."""
    rod_n = rod_force_n(cylinder, edition)
    if rod_n <= 0:
        raise BrakeError(_("the air does not overcome the springs; check the bore in mm and the pressure in MPa"))
    kn_per_tf, count = NEWTONS_PER_KGF, shoes * cylinders
    shoe_kn = rod_n / 1000 * ratio * efficiency / shoes
    design_kn = design_force_tf(kind, shoe_kn / kn_per_tf, edition) * kn_per_tf
    return RiggingForces(
        rod_kn=rod_n / 1000,
        lever_ratio=ratio,
        shoe_kn=shoe_kn,
        design_shoe_kn=design_kn,
        total_kn=shoe_kn * count,
        design_total_kn=design_kn * count,
        actual_coefficient=shoe_kn * count / (mass_t * kn_per_tf),
        brake_coefficient=design_kn * count / (mass_t * kn_per_tf),
    )
