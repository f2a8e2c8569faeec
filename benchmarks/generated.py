"""A network drawn from a seed, for the benchmarks. It is generated, and is not railway data."""

import csv
import random
from pathlib import Path

from tyaga.engine.track.section import Element, Limit, Section, Station

SERIES = ("ВЛ10", "ВЛ80С", "2М62", "2ТЭ116", "2ТЭ10М")
SECTIONS_PER_FOLDER = 1000
"""A table holds no more rows than a spreadsheet does, so a larger network is kept in several."""


def generated_section(seed: int) -> Section:
    """About 100 km in 200 elements, with grades up to 9‰, curves, nine stations and three limits."""
    draw, grade, elements = random.Random(seed), 0.0, []
    for _ in range(200):
        grade = round(min(max(0.8 * grade + draw.gauss(0, 3), -9), 9), 1)
        elements.append(
            Element(
                length_m=draw.randrange(200, 850, 50),
                grade_permille=grade,
                curve_radius_m=draw.choice([None, None, None, 900, 1500]),
            )
        )
    length_m = sum(element.length_m for element in elements)
    stations = [Station(station=f"S{index}", position_m=round(length_m * index / 8)) for index in range(9)]
    starts_m = [draw.randrange(int(length_m) - 500) for _ in range(3)]
    limits = [Limit(from_m=start_m, to_m=start_m + 500, speed_kmh=draw.choice([40, 60])) for start_m in starts_m]
    return Section(
        section=f"generated-{seed}", speed_kmh=80, siding_m=1050, elements=elements, stations=stations, limits=limits
    )


def _write(path: Path, headings: str, rows: list[tuple[object, ...]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([headings.split(), *rows])


def write_network(folder: Path, sections: int) -> float:
    """As CSV tables, with a task in both directions for each section and series. Returns the train-km of its runs."""
    _write(folder / "consists.csv", "consist wagon gross_t", [("loaded", "freight-4-roller", 80)])
    train_km = 0.0
    for first in range(0, sections, SECTIONS_PER_FOLDER):
        own = [generated_section(seed) for seed in range(first, min(first + SECTIONS_PER_FOLDER, sections))]
        part = folder / f"generated-from-{first:05}"
        train_km += sum(each.bounds_m()[-1] for each in own) / 1000 * 2 * len(SERIES)
        _write(
            part / "sections.csv",
            "section name speed_kmh siding_m",
            [(each.section, "Generated, not railway data", each.speed_kmh, each.siding_m) for each in own],
        )
        for table, field, columns in (
            ("profile", "elements", "length_m grade_permille curve_radius_m"),
            ("stations", "stations", "station position_m"),
            ("limits", "limits", "from_m to_m speed_kmh"),
        ):
            rows = [
                (each.section, *(getattr(row, column) for column in columns.split()))
                for each in own
                for row in getattr(each, field)
            ]
            _write(part / f"{table}.csv", f"section {columns}", rows)
        _write(
            part / "tasks.csv",
            "task section locomotive consist",
            [(f"{each.section} {series}", each.section, series, "loaded") for each in own for series in SERIES],
        )
    return train_km


def edit_one_section(library: Path) -> None:
    """One grade, in the middle of the first profile table."""
    path = min(library.rglob("profile.csv"))
    lines = path.read_text("utf-8").splitlines()
    section, length_m, grade, radius_m = lines[len(lines) // 2].split(",")
    lines[len(lines) // 2] = f"{section},{length_m},{float(grade) + 0.5:.1f},{radius_m}"
    path.write_text("\n".join(lines), "utf-8")
