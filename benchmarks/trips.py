"""The audit of a million trips beside a bare pandas read of their file, and its rate of false alarms.

The trips are generated from a seed, around the norms of the example library: they are not railway data.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import tyaga
from tyaga.engine.consumption import statistics

WAYS = [("А-Д", "ВЛ80Т"), ("А-Д", "ВЛ10"), ("7.3", "2ТЭ116"), ("2.1", "2ТЭ116"), ("8.1", "2М62")]
NOISE, UNIT_SPREAD = 0.03, 0.005


def command(*arguments: object) -> tuple[float, float]:
    """The seconds and the peak megabytes of a command."""
    started = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def write_trips(library: Path, norms: pd.DataFrame, count: int) -> Path:
    draw = np.random.default_rng(1)
    ways, masses_t = draw.integers(len(WAYS), size=count), draw.integers(1500, 3700, count)
    amounts = np.zeros(count)
    for index, (section, series) in enumerate(WAYS):
        own = norms[(norms["section"] == section) & (norms["locomotive"] == series)]
        own = own.query("direction == 'forward' and season == 'summer' and axle_load_t == 21")
        amounts[ways == index] = np.interp(masses_t[ways == index], own["mass_t"], own["amount"])
    amounts = (amounts * np.exp(draw.normal(0, NOISE, count))).round(1)
    trips = {
        "trip": np.char.add("generated-", np.arange(count).astype(str)),
        "date": (np.datetime64("2026-04-01") + draw.integers(200, size=count)).astype(str),
        "section": np.array(WAYS)[ways, 0],
        "direction": "forward",
        "locomotive": np.array(WAYS)[ways, 1],
        "mass_t": masses_t,
        "fuel_kg": np.where(ways >= 2, amounts, np.nan),
        "energy_kwh": np.where(ways < 2, amounts, np.nan),
        "axles": masses_t // 21,
        "stops": 0,
        "unit": draw.integers(100, size=count),
        "crew": draw.integers(1000, size=count),
    }
    pd.DataFrame(trips).to_csv(library / "trips.csv", index=False)
    return library / "trips.csv"


def speed(count: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        library, out = Path(folder) / "library", Path(folder) / "out"
        tyaga.init(library)
        command("-m", "tyaga", "norms", library, "--out", out, "--no-sheets")
        path = write_trips(library, pd.read_csv(out / "norms" / "norms.csv", dtype={"section": str}), count)
        started = time.perf_counter()
        pd.read_csv(path, low_memory=False)
        read_s = time.perf_counter() - started
        bare_s, _ = command("-c", f"import pandas; pandas.read_csv({str(path)!r}, low_memory=False)")
        print(f"pandas reads {count:,} trips in {read_s:.2f} s; as a process of its own, in {bare_s:.2f} s")
        for options in ((), ("--no-sheets",)):
            seconds, megabytes = command("-m", "tyaga", "audit", library, "--out", out, *options)
            print(
                f"tyaga audit {' '.join(options)}: {seconds:.1f} s, "
                f"{seconds / read_s:.1f} and {seconds / bare_s:.1f} times those; {megabytes:.0f} MB"
            )


def alarms(audits: int = 400, count: int = 2000) -> None:
    """Each audit has 10 norms, 30 locomotives and 60 crews; half of the audits have faults planted."""
    draw, flagged, alarmed, found, covered = np.random.default_rng(2), 0, 0, np.zeros(3), 0
    for number in range(audits):
        norms, units, crews = (draw.integers(size, size=count) for size in (10, 30, 60))
        deviations = draw.normal(0, NOISE, count) + draw.normal(0, UNIT_SPREAD, 30)[units]
        if is_planted := number % 2:
            deviations += np.log(1.12) * (units == 0) - np.log(0.92) * (norms == 0)
            deviations[0] += np.log(10)
        screened, _, flags = statistics.screen(deviations, norms, 3.5)
        findings = {
            (each.kind, each.code): each
            for each in statistics.findings(deviations, screened, norms, units, crews, 3.5, 0.03)
        }
        if is_planted:
            found += [
                ("unit", 0) in findings,
                ("norm", 0) in findings,
                flags[0] == statistics.FLAGS.index("decimal_point"),
            ]
            covered += (norm := findings.get(("norm", 0))) is not None and norm.low < 1 / 0.92 - 1 < norm.high
        else:
            flagged, alarmed = flagged + np.count_nonzero(flags), alarmed + bool(findings)
    half = audits // 2
    print(f"of {half} audits with faults, the unit, the norm and the decimal point are found in {found.astype(int)}")
    print(f"the norm's interval holds its true error in {covered}")
    print(
        f"of {half} sound audits, {alarmed} have a finding; {flagged / (half * count):.3%} of their trips are flagged"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trips", type=int, default=1_000_000)
    speed(parser.parse_args().trips)
    alarms()
