"""Writing a stored library back as files that load to the same results."""

import datetime
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import tomlkit

from tyaga.engine.cases.task import Library
from tyaga.engine.edition.amendment import as_amendment
from tyaga.engine.stock.catalogue import builtin_edition
from tyaga.engine.track.section import Section
from tyaga.engine.values.parsing import Document
from tyaga.pipelines.exporting.example_library import require_empty
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.layout.columns import REQUIRED
from tyaga.pipelines.reading.rows import ROW_TYPES
from tyaga.pipelines.reading.sections.chainage import chainage_rows
from tyaga.pipelines.reading.settings.file import SETTINGS_FILE
from tyaga.pipelines.reading.trains.stops import stops_text
from tyaga.pipelines.reading.trains.tasks import NO_CONSIST_WORDS
from tyaga.reports.files.csv_files import csv_writer
from tyaga.reports.files.output_folder import file_stems


def section_rows(section: Section) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each with its table's name."""
    yield "sections", dict(section)
    parts: dict[str, Iterable[Any]] = {
        kind.table: getattr(section, kind.part) for kind in ROW_TYPES.values() if kind.part
    }
    parts["profile"] = section.elements
    parts["chainage"] = chainage_rows(section.chainage, round(section.bounds_m()[-1], 6))
    yield from ((table, {"section": section.section, **dict(part)}) for table, own in parts.items() for part in own)


def _rows(library: Library) -> Iterator[tuple[str, dict[str, Any]]]:
    for section in library.sections.values():
        yield from section_rows(section)
    for consist in library.consists.values():
        yield from (("consists", {**dict(consist), **dict(group)}) for group in consist.groups)
    consists = Names(library.consists)
    no_consist = next((word for word in NO_CONSIST_WORDS if not consists.find(word)), "")
    for task in library.tasks.values():
        as_text = {
            "locomotive": " + ".join((task.locomotive, *task.coupled)),
            "consist": task.consist or no_consist,
            "stops": stops_text(task.stops, library.sections[task.section]),
        }
        yield "tasks", dict(task) | as_text
        yield from (("pushers", {"task": task.task, **dict(pusher)}) for pusher in task.pushers)


def write_tables(folder: Path, rows: Iterable[tuple[str, dict[str, Any]]], always: Iterable[str] = ()) -> None:
    """As CSV files, with the columns that are needed or filled."""
    tables: dict[str, list[dict[str, Any]]] = {name: [] for name in always}
    for table, row in rows:
        flags = {name: "yes" if value else "no" for name, value in row.items() if isinstance(value, bool)}
        tables.setdefault(table, []).append(row | flags)
    for table, own in tables.items():
        kind = ROW_TYPES[table]
        columns = [
            name
            for name, column in kind.columns.items()
            if column.default is REQUIRED
            or any(name == group[0] for group in kind.needs)
            or any(row.get(name) not in (None, "") for row in own)
        ]
        with csv_writer(folder / f"{table}.csv", columns, encoding="utf-8-sig") as write:
            write(own)


def write_toml(path: Path, document: Document) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(tomlkit.dumps(document), "utf-8")


def _write(folder: Path, library: Library) -> None:
    write_tables(folder, _rows(library), (name for name, kind in ROW_TYPES.items() if kind.is_required))

    # Those of the catalogue too: a later release may correct its curves.
    for series, stem in file_stems(library.locomotives).items():
        write_toml(
            folder / "locomotives" / f"{stem}.toml",
            library.locomotives[series].model_dump(mode="json", exclude_defaults=True),
        )

    edition, builtin = library.edition, builtin_edition()
    if edition.name == builtin.name and edition.norms_fingerprint() != builtin.norms_fingerprint():
        edition = edition.replace(
            name=f"{builtin.name}-as-stored", order="as stored by an earlier release", valid_from=datetime.date.min
        )
    if edition.name != builtin.name:
        write_toml(
            folder / "editions" / f"{file_stems([edition.name])[edition.name]}.toml", as_amendment(edition, builtin)
        )
        write_toml(folder / SETTINGS_FILE, {"edition": edition.name})


def export_library(library: Library, folder: Path) -> None:
    """The edition is written as one amendment of the built-in one, and the settings select it."""
    require_empty(folder)
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".tyaga-", dir=folder.parent) as scratch:
        whole = Path(scratch) / "library"
        whole.mkdir()
        _write(whole, library)
        if not folder.exists():
            whole.rename(folder)
            return
        # Tasks last: without them, what an interruption leaves is refused rather than calculated.
        for path in sorted(whole.iterdir(), key=lambda path: path.name == "tasks.csv"):
            shutil.move(path, folder)
