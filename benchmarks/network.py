"""`tyaga run --no-sheets` on a generated network, from files to tables, beside ALTRIOS in the same run.

Each command is a fresh process. CPU time is that of the command and its workers, and memory is the peak of the sum of
their resident sets. Every two seconds the command is suspended and ALTRIOS is timed, so that both meet the same drift
of the machine's speed. Run it on an idle machine.
"""

import argparse
import math
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from generated import edit_one_section, write_network
from kernel import report_kernel
from peer import Peer, started_peer

_SAMPLE_S = 0.25
_TURN_S = 2
_ROUNDS = 3


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    memory_mb: float
    peer_s_per_km: float
    """ALTRIOS's mean meanwhile; NaN without it."""

    def __str__(self) -> str:
        return f"{self.cpu_s:6.1f} s CPU {self.wall_s:6.1f} s wall {self.memory_mb:5.0f} MB"


def _children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _resume(process: psutil.Process) -> None:
    with suppress(psutil.Error):
        process.resume()


def _peer_alone(peer: Peer, family: list[psutil.Process]) -> float:
    with ExitStack() as resuming:
        for each in family:
            with suppress(psutil.Error):
                each.suspend()
                resuming.callback(_resume, each)
        return peer.seconds_per_km()


def tyaga(*arguments: object, peer: Peer | None = None) -> Cost:
    paces = [peer.seconds_per_km()] if peer else []
    start_s, start_cpu_s, peak = time.perf_counter(), _children_cpu_s(), 0
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([sys.executable, "-m", "tyaga", *map(str, arguments)], stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error, subprocess.TimeoutExpired):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
                if peer and (now_s := time.perf_counter()) - start_s > _TURN_S * len(paces):
                    paces.append(_peer_alone(peer, family))
                    start_s += time.perf_counter() - now_s
                process.wait(_SAMPLE_S)
        if process.returncode:
            log.seek(0)
            raise SystemExit(log.read())
    wall_s, cpu_s = time.perf_counter() - start_s, _children_cpu_s() - start_cpu_s
    # The samples are even in time, so it is ALTRIOS's speed that is averaged.
    return Cost(wall_s, cpu_s, peak / 2**20, statistics.harmonic_mean(paces) if paces else math.nan)


def run(label: str, library: Path, out: Path, jobs: int, train_km: float, peer: Peer | None) -> Cost:
    cost = tyaga("run", library, "--out", out, "--no-sheets", "--jobs", jobs, peer=peer)
    peer_s = cost.peer_s_per_km * train_km
    share = f"; {cost.cpu_s / peer_s:.3f} of ALTRIOS's {peer_s:.0f} s" if peer else ""
    print(f"{label:<26}{cost}{share}", flush=True)
    return cost


def middle(costs: list[Cost], figure: str) -> float:
    return statistics.median(getattr(cost, figure) for cost in costs)


def measure(scratch: Path, sections: int, peer: Peer | None, *, tenfold: bool) -> None:
    small, library, large, out = (scratch / name for name in ("small", "library", "large", "out"))
    write_network(small, 1)
    # The kernel is compiled once for an install, and that is not timed.
    tyaga("run", small, "--out", small / "out", "--no-sheets")
    for line in ("--help", "brake distance --speed 80 --grade -6 --wagons 50x88"):
        print(f"tyaga {line[:14]:<20}{tyaga(*line.split())}")
    train_km = write_network(library, sections)
    print(f"Generated: {sections} sections, {train_km:,.0f} train-km")
    ones, twos = list[Cost](), list[Cost]()
    for _ in range(_ROUNDS):
        for costs, jobs in ((ones, 1), (twos, 2)):
            shutil.rmtree(out, ignore_errors=True)
            costs.append(run(f"empty database, --jobs {jobs}", library, out, jobs, train_km, peer))
    for _ in range(_ROUNDS):
        run("no change", library, out, 2, train_km, peer)
        edit_one_section(library)
        run("one section edited", library, out, 2, train_km, peer)
    print(f"Two cores give {middle(ones, 'wall_s') / middle(twos, 'wall_s'):.2f} times one, by the medians")
    if tenfold:
        shutil.rmtree(out)
        ten = run("ten times, --jobs 2", large, out, 2, write_network(large, 10 * sections), peer)
        cpu, wall, memory = (getattr(ten, name) / middle(twos, name) for name in ("cpu_s", "wall_s", "memory_mb"))
        print(f"Ten times the network: {cpu:.1f} times the CPU, {wall:.1f} the wall time and {memory:.2f} the memory")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--altrios-python", help="the interpreter of an environment that has altrios")
    parser.add_argument("--sections", type=int, default=1000)
    parser.add_argument("--tenfold", action="store_true", help="also ten times the network, which needs 10 GB of disk")
    arguments = parser.parse_args()
    with started_peer(arguments.altrios_python) as peer, tempfile.TemporaryDirectory() as scratch:
        report_kernel(peer)
        measure(Path(scratch), arguments.sections, peer, tenfold=arguments.tenfold)


if __name__ == "__main__":
    main()
