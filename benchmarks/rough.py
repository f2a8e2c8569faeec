"""How far roughening a descent, at the same length and fall, moves work and time. The profiles are not railway data.

python benchmarks/rough.py [PAIRS]
"""

import argparse
import random
from collections import defaultdict

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.cases.task import Case, Task
from tyaga.engine.simulation.runner import TrialRunner
from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.engine.stock.consist import Consist, WagonGroup
from tyaga.engine.track.profile import straightened_profile
from tyaga.engine.track.section import Element, Section, Station
from tyaga.engine.values import Array

MOST_MOVE = 0.03
_KINDS = {range(3, 10): "3 to 9‰", range(10, 11): "10‰", range(11, 17): "11 to 16‰"}


def _work_and_time(descent: list[tuple[int, int]], draw: random.Random) -> Array:
    """Between 3 km and 2 km of level track."""
    elements = [
        Element(length_m=length_m, grade_permille=grade) for length_m, grade in [(3000, 0), *descent, (2000, 0)]
    ]
    ends = [
        Station(station="A", position_m=0),
        Station(station="B", position_m=sum(each.length_m for each in elements)),
    ]
    speed_kmh = draw.choice([60, 70, 80, 100, 120])
    section = Section(section="S", speed_kmh=speed_kmh, siding_m=1500, elements=elements, stations=ends)
    consist = Consist(consist="C", groups=[WagonGroup(wagon="freight-4-roller", gross_t=draw.choice([80, 84]))])
    series, profile = draw.choice(["ВЛ10", "ВЛ80Т", "2ТЭ116"]), draw.choice(["actual", "straightened", "distributed"])
    task = Task.model_validate({"task": "T", "section": "S", "locomotive": series, "consist": "C", "profile": profile})
    case = Case(task, "forward", section, builtin_locomotives()[series], consist, builtin_edition())
    runner = TrialRunner(case, straightened_profile(section, "forward", case.edition))
    return runner.simulation(draw.choice([800, 2000, 4000])).drive(()).steps[-1, [k.TRACTION_WORK, k.TIME]]


def moves(seed: int) -> tuple[int, Array]:
    """The mean descent of a drawn pair, and the shares by which its rough one differs in work and in time."""
    draw = random.Random(f"descent {seed}")
    mean, piece_m = draw.randint(3, 16), draw.choice([100, 200, 300, 500])
    swing, count = draw.choice([1, -1]) * min(draw.randint(1, 6), mean), 1500 * draw.randint(1, 4) // piece_m
    even, rough = [(2 * piece_m * count, -mean)], [(piece_m, swing - mean), (piece_m, -swing - mean)] * count
    return mean, np.abs(_work_and_time(rough, random.Random(seed)) / _work_and_time(even, random.Random(seed)) - 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", type=int, nargs="?", default=3000)
    found = defaultdict(list)
    for mean, shares in map(moves, range(1, parser.parse_args().pairs + 1)):
        found[next(name for means, name in _KINDS.items() if mean in means)].append(shares)
    for name in _KINDS.values():
        shares = np.array(found[name])
        work, time = shares.max(axis=0)
        over = (shares.max(axis=1) > MOST_MOVE).sum()
        print(f"{name:10} {over} of {len(shares)} move by over {MOST_MOVE:.0%}; most: work {work:.1%}, time {time:.1%}")


if __name__ == "__main__":
    main()
