"""Train-km per CPU-second of the run kernel, with energy and heating on, beside ALTRIOS in the same run.

The sections are generated from a seed: they are not railway data. Timed for each run: laying its course, the
drive, and the metering. Building the train with its limits is not, as it is not for ALTRIOS.
"""

import argparse
import statistics
import time
from itertools import product

from generated import SERIES, generated_section
from peer import Peer, started_peer

from tyaga.engine import kernel
from tyaga.engine.cases.task import Case, Task
from tyaga.engine.simulation.meters import Meters
from tyaga.engine.simulation.runner import TrialRunner
from tyaga.engine.simulation.simulation import STEP_M, Simulation
from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.engine.stock.consist import Consist, WagonGroup
from tyaga.engine.track.profile import actual_profile

REPEATS = 7


def one_pass(runs: list[tuple[Simulation, Meters]], step_m: float) -> tuple[float, list[float]]:
    """Train-km per CPU-second, and each run's minutes."""
    kilometres, minutes, start_s = 0.0, [], time.process_time()
    for simulation, meters in runs:
        simulation.step_m = step_m
        trip = simulation.drive(())
        meters.read(trip)
        if trip.status != kernel.DONE:
            raise SystemExit("a train did not finish its run")
        kilometres += trip.end_m / 1000
        minutes.append(trip.steps[-1, kernel.TIME])
    return kilometres / (time.process_time() - start_s), minutes


def report_kernel(peer: Peer | None, sections: int = 40) -> None:
    edition, consist = (
        builtin_edition(),
        Consist(consist="loaded", groups=[WagonGroup(wagon="freight-4-roller", gross_t=80)]),
    )
    runs = []
    for section in map(generated_section, range(sections)):
        for series, direction in product(SERIES, ("forward", "back")):
            task = Task(task="generated", section=section.section, locomotive=series, consist="loaded")
            case = Case(task, direction, section, builtin_locomotives()[series], consist, edition)
            meters = TrialRunner(case, actual_profile(section, direction, edition)).run(3500).meters
            runs.append((meters.simulation, meters))
    _, fine = one_pass(runs, 1)
    passes, peer_paces = [], []
    for _ in range(REPEATS):
        passes.append(one_pass(runs, STEP_M))
        peer_paces += [peer.seconds_per_km()] if peer else []
    speed = statistics.median(each for each, _ in passes)
    worst = max(abs(coarse / exact - 1) for coarse, exact in zip(passes[0][1], fine, strict=True))
    print(
        f"tyaga:   {speed:9,.0f} train-km per CPU-second over {len(runs)} runs"
        f"; worst time against 1 m steps {worst:.4%}"
    )
    if peer:
        other = 1 / statistics.median(peer_paces)
        print(f"ALTRIOS: {other:9,.0f} train-km per CPU-second; tyaga is {speed / other:.1f} times as fast")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--altrios-python", help="the interpreter of an environment that has altrios")
    parser.add_argument("--sections", type=int, default=40)
    arguments = parser.parse_args()
    with started_peer(arguments.altrios_python) as peer:
        report_kernel(peer, arguments.sections)


if __name__ == "__main__":
    main()
