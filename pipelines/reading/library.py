"""Reading a whole library."""

import datetime
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tyaga.engine.cases.task import Library
from tyaga.engine.language.messages import _
from tyaga.engine.stock.catalogue import over_catalogue
from tyaga.models.schema.looks import Look
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Fault, Findings, LibraryError, Place
from tyaga.pipelines.reading.files.folder import library_files
from tyaga.pipelines.reading.layout.columns import Row
from tyaga.pipelines.reading.rows import ROW_TYPES, ElementRow, PusherRow, SectionRow, TaskRow, WagonRow
from tyaga.pipelines.reading.rows.parsing import Parsed, parse_rows
from tyaga.pipelines.reading.rows.sources import find_tables
from tyaga.pipelines.reading.sections.network import build_sections
from tyaga.pipelines.reading.sections.section_cache import SectionCache
from tyaga.pipelines.reading.settings.editions import Editions, read_editions
from tyaga.pipelines.reading.settings.file import Settings, read_settings, settings_path
from tyaga.pipelines.reading.settings.looks import check_odd_sections, look_files, read_look
from tyaga.pipelines.reading.trains.consists import build_consists
from tyaga.pipelines.reading.trains.locomotives import read_locomotives
from tyaga.pipelines.reading.trains.tasks import TaskBuilder, set_aside


@dataclass(frozen=True)
class Reading:
    library: Library
    settings: Settings
    warnings: list[Fault]
    faults: list[Fault]
    """Those that were passed over to keep going."""
    look: Look


def input_files(folder: Path) -> list[Path]:
    """The files of a library. Results may lie inside it, and are not its input."""
    return library_files(folder, Findings())


def _toml_files(folder: Path, files: list[Path], kind: str) -> dict[str, Path]:
    return {
        path.relative_to(folder).as_posix(): path
        for path in files
        if path.suffix.lower() == ".toml" and kind in (part.lower() for part in path.relative_to(folder).parts[:-1])
    }


def library_editions(folder: Path, findings: Findings) -> Editions:
    return read_editions(_toml_files(folder, input_files(folder), "editions"), findings)


def require_folder(folder: Path) -> None:
    if not folder.is_dir():
        raise LibraryError(
            [Fault(Place(str(folder)), _("is not a folder; `tyaga init DIR` writes an example library"))]
        )


def _read_tables(folder: Path, files: list[Path], findings: Findings) -> dict[type[Row], Parsed[Any]]:
    before = len(findings.faults)
    sources = find_tables(folder, files, findings)
    all_read = len(findings.faults) == before
    sections, tasks = parse_rows(sources.tables, SectionRow, findings), parse_rows(sources.tables, TaskRow, findings)
    named = Names([*sections.places, *(row.section for rows in tasks.rows.values() for _, row in rows)])
    spoilt = set()
    for place, cause, name in sources.unread:
        # A workbook that bears a section's name spoils that section alone.
        section = name and named.find(name)
        findings.fault(place, cause, ("section", section) if section else None)
        if section:
            spoilt.add(section)
            sections.places.setdefault(section, place)
        all_read = all_read and bool(section)
    tables: dict[type[Row], Parsed[Any]] = {SectionRow: sections, TaskRow: tasks}
    names = {"section": Names(sections.places), "task": Names(tasks.places)}
    for kind in ROW_TYPES.values():
        if kind not in tables:
            tables[kind] = parse_rows(sources.tables, kind, findings, names.get(kind.owner))
        is_missing = kind.is_required and not any(source.kind is kind for source in sources.tables)
        if is_missing and all_read and not (spoilt and kind.owner == "section"):
            title = kind.titles.split("|")[0]
            findings.fault(Place(str(folder)), _("has no {table} table ({title})", table=kind.table, title=title))
        tables[kind].whole &= all_read and not is_missing
    tables[ElementRow].broken |= spoilt
    return tables


def _with_pushers(tables: dict[type[Row], Parsed[Any]]) -> set[str]:
    """The sections of the tasks that have pushers."""
    sections = Names(tables[SectionRow].places)
    rows = (row for task in tables[PusherRow].places for __, row in tables[TaskRow].rows.get(task, ()))
    return {sections.find(row.section) or row.section for row in rows}


def read_library(
    folder: Path,
    *,
    edition: str | None = None,
    as_of: datetime.date | None = None,
    keep_going: bool = False,
    section_cache: SectionCache | None = None,
) -> Reading:
    """Read and check a library, or raise LibraryError with every fault in it.

    With keep_going, a fault that spoils one section, consist, locomotive or task sets aside only the tasks that
    need it.
    """
    require_folder(folder)
    findings = Findings()
    files = library_files(folder, findings)
    if findings.faults:
        raise LibraryError(findings.faults, findings.warnings)
    settings = read_settings(folder, findings)
    look = read_look(folder, settings, findings)
    edition_files, locomotive_files = (_toml_files(folder, files, kind) for kind in ("editions", "locomotives"))
    editions = read_editions(edition_files, findings)
    chosen = editions.choose(edition, as_of, settings, findings)
    own = read_locomotives(locomotive_files, chosen, findings)
    spoilt = {name for kind, name in findings.spoilt() if kind == "locomotive"}
    locomotives = over_catalogue(own, without=spoilt)
    editions.check_amended(locomotives, {*locomotives, *spoilt}, findings)

    documents = {*edition_files.values(), *locomotive_files.values(), settings_path(folder), *look_files(folder)}
    tables = _read_tables(folder, [path for path in files if path not in documents], findings)
    of_sections = {kind: rows for kind, rows in tables.items() if kind.owner == "section"}
    network = build_sections(of_sections, findings, _with_pushers(tables), section_cache)
    consists, task_rows = build_consists(tables[WagonRow], chosen, findings), tables[TaskRow]
    names: dict[str, Names | None] = {
        kind.owner: Names(tables[kind].places) if tables[kind].whole else None for kind in (SectionRow, WagonRow)
    }
    check_odd_sections(look, names["section"], findings)
    tasks = TaskBuilder(network, names, locomotives, {*locomotives, *spoilt}, findings).build(
        task_rows, tables[PusherRow]
    )
    if not task_rows.places and all(fault.owner for fault in findings.faults):
        findings.fault(Place(str(folder)), _("the tasks table has no rows"))
    if findings.faults and not (keep_going and all(fault.owner for fault in findings.faults)):
        raise LibraryError(findings.faults, findings.warnings)

    tasks, refusals = set_aside(task_rows, tasks, findings)
    used = {series: locomotives[series] for task in tasks.values() for series in task.series()}
    library = Library(network.sections, consists, {**own, **used}, tasks, chosen, refusals)
    return Reading(library, settings, findings.warnings, findings.faults, look)
