"""Whether a train has the brake force of its category, and how fast it may then run (Smagin, appendix 1)."""

from dataclasses import dataclass
from typing import Literal

from tyaga.engine import rounding
from tyaga.engine.braking import BrakeError
from tyaga.engine.documents import suggestion
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import Category
from tyaga.engine.messages import _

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
