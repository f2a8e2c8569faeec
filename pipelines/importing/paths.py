"""Adding the running paths of a file to a library, as sections."""

import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from tyaga.engine.language.messages import _, message_of, ngettext
from tyaga.pipelines.exporting.library import write_tables
from tyaga.pipelines.importing.railtoolkit import RunningPath, read_paths
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Fault, Findings, LibraryError, Place, UnreadableError
from tyaga.pipelines.reading.files.decoding import decode, read_bytes
from tyaga.pipelines.reading.layout.columns import clean_text
from tyaga.pipelines.reading.library import input_files
from tyaga.pipelines.reading.rows import ROW_TYPES, SectionRow
from tyaga.pipelines.reading.rows.parsing import parse_rows
from tyaga.pipelines.reading.rows.sources import find_tables
from tyaga.pipelines.reading.sections.network import build_sections
from tyaga.reports.files.output_folder import file_stems

_RAILML_SUFFIXES = (".railml", ".railmlx", ".xml")
PATH_SUFFIXES = (".yaml", ".yml", ".json", *_RAILML_SUFFIXES)


def _rows(path: RunningPath) -> Iterator[tuple[str, dict[str, Any]]]:
    own, top_kmh = {"section": path.code}, max(each.value for each in path.speeds_kmh)
    yield "sections", {**own, "speed_kmh": top_kmh, "name": path.name}
    for each in path.resistances_permille:
        yield "profile", {**own, "length_m": round(each.to_m - each.from_m, 6), "grade_permille": each.value}
    for each in path.speeds_kmh:
        if each.value < top_kmh:
            yield "limits", {**own, "from_m": each.from_m, "to_m": each.to_m, "speed_kmh": each.value}


def _chosen(paths: list[RunningPath], section: str | None) -> list[RunningPath]:
    """`section` renames the only path, or picks one of several."""
    codes = [path.code for path in paths]
    if len(set(codes)) < len(codes):
        raise UnreadableError(_("has two paths with one id"))
    if section is None:
        return paths
    if len(paths) == 1:
        return [replace(paths[0], code=clean_text(section))]
    if section not in codes:
        raise UnreadableError(
            _('has several paths, and none is "{section}": {names}', section=section, names=", ".join(codes[:12]))
        )
    return [paths[codes.index(section)]]


def _check(folder: Path, file: Path, path: RunningPath) -> None:
    """By the library's own reader, so that an import never leaves a library that is refused."""
    findings = Findings()
    sources = find_tables(folder, input_files(folder), findings).tables
    build_sections(
        {kind: parse_rows(sources, kind, findings) for kind in ROW_TYPES.values() if kind.owner == "section"}, findings
    )
    if findings.faults:
        raise LibraryError(
            Fault(Place(str(file)), _('path "{code}" would make {fault}', code=path.code, fault=each))
            for each in findings.faults
        )


def _account(path: RunningPath, folder: Path) -> Iterator[str]:
    length_km, count = path.resistances_permille[-1].to_m / 1000, len(path.resistances_permille)
    yield ngettext(
        'Wrote section "{code}" to {folder}: {length_km:g} km, {n} element.',
        'Wrote section "{code}" to {folder}: {length_km:g} km, {n} elements.',
        count,
        code=path.code,
        folder=folder,
        length_km=length_km,
    )
    if path.start_m:
        yield _(
            "Its positions count from its first point, which the file puts at {start_m:.10g} m.", start_m=path.start_m
        )
    if path.points_of_interest:
        yield _("Its points of interest are left out: they are not stations.")


def import_path(file: Path, library: Path, section: str | None = None) -> list[str]:
    """Write each path to a new folder of the library, and return the lines that tell the user of it."""
    try:
        if file.suffix.lower() in _RAILML_SUFFIXES:
            raise UnreadableError(
                _("is not imported: of running paths, only those of railtoolkit are read, not railML")
            )
        text = decode(read_bytes(file, size_limits.PATH_BYTES), lambda pages: pages[0])
        paths = _chosen(read_paths(text), section)
    except UnreadableError as error:
        raise LibraryError([Fault(Place(str(file)), message_of(error))]) from None
    if library.exists() and not library.is_dir():
        raise LibraryError([Fault(Place(str(library)), _("is not a folder"))])
    unheeded = Findings()
    defined = parse_rows(find_tables(library, input_files(library), unheeded).tables, SectionRow, unheeded).places
    folders = {code: library / stem for code, stem in file_stems(path.code for path in paths).items()}
    names = Names(defined)
    for code, folder in folders.items():
        if taken := (defined[name] if (name := names.find(code)) else folder.exists() and Place(str(folder))):
            raise LibraryError(
                [Fault(taken, _('"{code}" is there already; import it under another section name', code=code))]
            )

    with tempfile.TemporaryDirectory(prefix="tyaga-") as trial:
        for index, path in enumerate(paths):
            (folder := Path(trial) / str(index)).mkdir()
            write_tables(folder, _rows(path))
            _check(folder, file, path)
    library.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".tyaga-", dir=library) as scratch:
        for path in paths:
            (whole := Path(scratch) / "section").mkdir()
            write_tables(whole, _rows(path))
            whole.rename(folders[path.code])
    return [
        *(line for path in paths for line in _account(path, folders[path.code])),
        _("A path's resistance becomes the grade. Where it includes curves, only the forward direction is exact."),
        _("To calculate a section, name it in a row of the tasks table."),
    ]
