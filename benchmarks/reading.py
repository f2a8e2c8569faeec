"""Time and memory of reading a library, at the size of a network and at ten times that.

python benchmarks/reading.py [--sections 100 1000]
"""

import argparse
import csv
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xlsxwriter

from tyaga.engine.stock.catalogue import builtin_edition, builtin_locomotives
from tyaga.pipelines.reading.faults import LibraryError
from tyaga.pipelines.reading.library import read_library

ELEMENTS = 200
Tables = dict[str, list[list[str | float]]]


def network(sections: int) -> Tables:
    """Made-up sections of about 150 km, with a chainage, 11 stations, 10 limits and 2 tasks each."""
    chance = random.Random(1)
    tables: Tables = {
        "Участки": [["Участок", "Скорость, км/ч", "Начало"]],
        "Профиль": [["Участок", "Длина, м", "Уклон, ‰", "Радиус кривой, м", "Станция"]],
        "Ограничения": [["Участок", "Начало", "Конец", "Скорость, км/ч"]],
        "Составы": [["Состав", "Вагон", "Масса брутто, т"], ["гружёный", "freight-4-roller", 84]],
        "Задания": [["Задание", "Участок", "Локомотив", "Состав"]],
    }
    for code in (f"У{number:05}" for number in range(sections)):
        tables["Участки"].append([code, 80, "100 км 3 пк"])
        for index in range(ELEMENTS):
            station = f"Ст. {index}" if index % 20 == 0 or index == ELEMENTS - 1 else ""
            radius = chance.choice(["", "", 650, 1200])
            tables["Профиль"].append(
                [code, chance.randrange(300, 1200), chance.randrange(-90, 90) / 10, radius, station]
            )
        tables["Ограничения"] += [[code, f"{km} км 1 пк", f"{km} км 6 пк", 60] for km in range(105, 155, 5)]
        tables["Задания"] += [[f"{code}-{series}", code, series, "гружёный"] for series in ("вл80т", "2ТЭ116")]
    return tables


def save_csv(folder: Path, tables: Tables) -> None:
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", encoding="cp1251", newline="") as file:
            cells = ([str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row] for row in rows)
            csv.writer(file, delimiter=";").writerows(cells)


def save_xlsx(folder: Path, tables: Tables) -> None:
    with xlsxwriter.Workbook(folder / "library.xlsx") as book:
        for name, rows in tables.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)


def save_too_long(folder: Path, tables: Tables) -> None:
    save_csv(folder, {**network(1), "Профиль": [tables["Профиль"][0], *[["У00000", 100, 0]] * 1_100_000]})


def measure(folder: Path) -> None:
    builtin_edition(), builtin_locomotives()
    before_mb, start_s = peak_mb(), time.process_time()
    try:
        outcome = f"{len(read_library(folder).library.sections)} sections"
    except LibraryError as error:
        outcome = f"refused: {error.faults[0].cause}"
    print(f"{time.process_time() - start_s:6.2f} s CPU, {peak_mb() - before_mb:4.0f} MB more at the peak; {outcome}")


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    forms = {"csv": save_csv, "xlsx": save_xlsx, "past-limit": save_too_long}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sections", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--step", nargs="+", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.step:
        folder, *form = arguments.step
        forms[form[0]](Path(folder), network(arguments.sections[0])) if form else measure(Path(folder))
        return
    # Each step has a process of its own: a child inherits its parent's peak of memory.
    for form in forms:
        for sections in [1] if form == "past-limit" else arguments.sections:
            with tempfile.TemporaryDirectory() as folder:
                command = [sys.executable, __file__, "--sections", str(sections), "--step", folder]
                subprocess.run([*command, form], check=True)
                print(f"{form:>10}: ", end="", flush=True)
                subprocess.run(command, check=True)


if __name__ == "__main__":
    main()
