"""`tyaga run --no-sheets` on a generated network, from files to tables, beside ALTRIOS in the same run.

Each command is a fresh process. CPU time is that of the command and its workers, and memory is the peak of the sum of
their resident sets. Run it on an idle machine.
"""

import argparse
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from generated import write_network
from kernel import altrios_speed, report_kernel

_SAMPLE_S = 0.1


@dataclass(frozen=True)
class Cost:
    wall_s: float
    cpu_s: float
    memory_mb: float

    def __str__(self) -> str:
        return f"{self.cpu_s:6.1f} s CPU {self.wall_s:6.1f} s wall {self.memory_mb:5.0f} MB"


def _children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def tyaga(*arguments: object) -> Cost:
    start_s, start_cpu_s, peak = time.perf_counter(), _children_cpu_s(), 0
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([sys.executable, "-m", "tyaga", *map(str, arguments)], stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error, subprocess.TimeoutExpired):
                parent = psutil.Process(process.pid)
                peak = max(peak, sum(each.memory_info().rss for each in (parent, *parent.children(recursive=True))))
                process.wait(_SAMPLE_S)
        if process.returncode:
            log.seek(0)
            raise SystemExit(log.read())
    return Cost(time.perf_counter() - start_s, _children_cpu_s() - start_cpu_s, peak / 2**20)


class Bench:
    """A shared machine's speed drifts, so ALTRIOS is measured after every run, and its median is taken."""

    def __init__(self, altrios_python: str | None) -> None:
        self.altrios_python, self.peer_speeds, self.costs = altrios_python, list[float](), dict[str, Cost]()

    def measure_peer(self) -> float | None:
        speed = altrios_speed(self.altrios_python)
        self.peer_speeds += [speed] if speed else []
        return speed

    def run(self, label: str, library: Path, out: Path, jobs: int) -> Cost:
        cost = self.costs[label] = tyaga("run", library, "--out", out, "--no-sheets", "--jobs", jobs)
        print(f"{label:<26}{cost}", flush=True)
        self.measure_peer()
        return cost

    def compare(self, train_km: float) -> None:
        if times_s := sorted(train_km / speed for speed in self.peer_speeds):
            peer_s = statistics.median(times_s)
            print(f"ALTRIOS needs {peer_s:.0f} s CPU for one pass ({times_s[0]:.0f} to {times_s[-1]:.0f}). Of that:")
            for label, cost in self.costs.items():
                print(f"{label:<26}{cost.cpu_s / peer_s:6.3f}")


def edit_one_section(library: Path) -> None:
    """One grade, in the middle of the first profile table."""
    path = min(library.rglob("profile.csv"))
    lines = path.read_text("utf-8").splitlines()
    section, length_m, grade, radius_m = lines[len(lines) // 2].split(",")
    lines[len(lines) // 2] = f"{section},{length_m},{float(grade) + 0.5:.1f},{radius_m}"
    path.write_text("\n".join(lines), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--altrios-python", help="the interpreter of an environment that has altrios")
    parser.add_argument("--sections", type=int, default=1000)
    parser.add_argument("--tenfold", action="store_true", help="also ten times the network, which needs 10 GB of disk")
    arguments = parser.parse_args()

    bench = Bench(arguments.altrios_python)
    report_kernel(bench.measure_peer())
    with tempfile.TemporaryDirectory() as scratch:
        small, library, large, out = (Path(scratch) / name for name in ("small", "library", "large", "out"))
        write_network(small, 1)
        # The kernel is compiled once for an install, and that is not timed.
        tyaga("run", small, "--out", small / "out", "--no-sheets")
        for line in ("--help", "brake distance --speed 80 --grade -6 --wagons 50x88"):
            print(f"tyaga {line[:14]:<20}{tyaga(*line.split())}")
        train_km = write_network(library, arguments.sections)
        print(f"Generated: {arguments.sections} sections, {train_km:,.0f} train-km")
        one = bench.run("empty database, 1 job", library, out, 1)
        shutil.rmtree(out)
        two = bench.run("empty database, 2 jobs", library, out, 2)
        bench.run("no change", library, out, 2)
        edit_one_section(library)
        bench.run("one section edited", library, out, 2)
        print(f"Two cores give {one.wall_s / two.wall_s:.2f} times one")
        bench.compare(train_km)
        if arguments.tenfold:
            shutil.rmtree(out)
            write_network(large, 10 * arguments.sections)
            ten = bench.run("ten times, 2 jobs", large, out, 2)
            print(
                f"Ten times the network costs {ten.cpu_s / two.cpu_s:.1f} times the CPU, "
                f"{ten.wall_s / two.wall_s:.1f} times the wall time and {ten.memory_mb / two.memory_mb:.2f} the memory"
            )


if __name__ == "__main__":
    main()
