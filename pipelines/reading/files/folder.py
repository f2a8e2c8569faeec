"""The files of a library's folder."""

import os
import stat
from pathlib import Path

from tyaga.engine.language.messages import _
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.faults import Findings, Place, unreadable
from tyaga.reports.files.output_folder import OUTPUT_FILES, OUTPUT_FOLDERS, OUTPUT_MARK

_LITTER = ("thumbs.db", "desktop.ini", "__macosx")


def _is_hidden(entry: os.DirEntry[str]) -> bool:
    """Also the lock files of spreadsheets, and what a system leaves in a folder."""
    if entry.name.startswith((".", "~$")) or entry.name.casefold() in _LITTER:
        return True
    attributes = getattr(entry.stat(follow_symlinks=False), "st_file_attributes", 0) if os.name == "nt" else 0
    return bool(attributes & stat.FILE_ATTRIBUTE_HIDDEN)


def library_files(folder: Path, findings: Findings) -> list[Path]:
    """Results may lie inside a library, and are not its input."""
    files: list[Path] = []
    waiting, seen = [(folder, 0)], set()
    while waiting:
        current, depth = waiting.pop()
        place = Place(current.relative_to(folder).as_posix())
        if (real := current.resolve()) in seen:
            continue
        seen.add(real)
        if depth > size_limits.FOLDER_DEPTH:
            findings.fault(
                place, _("lies more than {most} folders deep, which is the limit", most=size_limits.FOLDER_DEPTH)
            )
            continue
        try:
            with os.scandir(current) as listing:
                entries = sorted((entry for entry in listing if not _is_hidden(entry)), key=lambda entry: entry.name)
            results = (*OUTPUT_FOLDERS, *OUTPUT_FILES) if (current / OUTPUT_MARK).exists() else ()
            for entry in entries:
                path = current / entry.name
                if entry.is_dir():
                    waiting += [] if entry.name in results else [(path, depth + 1)]
                elif entry.is_file():
                    files += [] if ".duckdb" in path.suffixes or entry.name in results else [path]
                else:
                    findings.warn(Place(path.relative_to(folder).as_posix()), _("is not used: it leads to no file"))
        except OSError as error:
            findings.fault(place, unreadable(error))
        if len(files) + len(seen) > size_limits.FILES:
            findings.fault(
                Place(str(folder)), _("holds more than {most} files, which is the limit", most=size_limits.FILES)
            )
            break
    return sorted(files)
