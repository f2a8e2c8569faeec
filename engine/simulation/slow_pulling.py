"""What counts as pulling below the design speed, for which §3.3.1 asks for the heating check of a diesel."""

from tyaga.engine.simulation.simulation import Simulation
from tyaga.engine.train.locomotive_groups import LocomotiveGroup

START_MIN = 3.0
"""A train that gathers speed up to the design speed within this time makes an ordinary start."""
_MOST_SHORTFALL = 0.02
_HARD_SHARE = 0.5
_LEAST_CLIMB_PERMILLE = 3.0
"""On gentler lines, a train that holds a limit on level track would seem to be on the hardest climb."""


def continuous_floor_kmh(simulation: Simulation, loco_group: LocomotiveGroup) -> float:
    """The design speed, less what a norm that is rounded up may take off it."""
    train_t = simulation.train.mass_t + simulation.line.train_model.head_t
    return loco_group.locomotive.design_point[0] * (1 - min(simulation.case.mass_step_t / train_t, _MOST_SHORTFALL))


def hard_pull_kgf(simulation: Simulation) -> float:
    """A limit is on a hard climb where it takes half the design force, or half the pull of the steepest climb."""
    train_model = simulation.line.train_model
    steepest_permille = max(float(simulation.alignment.grades.max()), _LEAST_CLIMB_PERMILLE / _HARD_SHARE)
    head = (each for each in train_model.loco_groups if not each.pushing)
    design_kgf = sum(each.count * (each.locomotive.design_force_kgf or 0.0) for each in head)
    return _HARD_SHARE * min(design_kgf, steepest_permille * (simulation.train.mass_t + train_model.head_t))
