"""The output folder: which files tyaga put there, and from what."""

import hashlib
import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType

from filelock import FileLock

from tyaga.engine.values import digest
from tyaga.models.atomic import discard_scratch, replacing

OUTPUT_MARK = ".tyaga-files.json"
OUTPUT_FOLDERS = (
    "tables",
    "sheets",
    "changes",
    "brakes",
    "routes",
    "desk",
    "cards",
    "norms",
    "audit",
    "stock",
    "comparisons",
    "notes",
    "appendices",
    "site",
)
OUTPUT_FILES = ("appendix.pdf", "appendix.xlsx", "index.html")

_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """A file name for each name, safe on any system. One that had to change gets a hash, so no two collide."""
    stems = {name: re.sub(r"[^\w. -]", "_", unicodedata.normalize("NFC", name))[:60].strip(". ") for name in names}
    uses = Counter(stem.casefold() for stem in stems.values())
    return {
        name: stem
        if stem == name and uses[stem.casefold()] == 1 and not _RESERVED_ON_WINDOWS.match(stem)
        else f"{stem.replace('.', '_')}~{digest(name)[:8]}"
        for name, stem in stems.items()
    }


def _checksum(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class OutputFolder:
    """Holds the folder against other runs. It removes only files that it wrote itself.

    Each file is listed with a key of what it was made from and with its checksum, so one that is missing, altered
    or out of date is made again.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._lock = FileLock(folder / ".tyaga.lock")
        self._files: dict[str, list[str]] = {}
        self._saved = ""

    def __enter__(self) -> "OutputFolder":
        self.folder.mkdir(parents=True, exist_ok=True)
        self._lock.acquire()
        try:
            self._saved = (self.folder / OUTPUT_MARK).read_text("utf-8")
            listed = dict(json.loads(self._saved))
        except (FileNotFoundError, ValueError, TypeError):
            listed = {}
        own = re.compile(rf"({'|'.join(OUTPUT_FOLDERS)})/[^/\\]+\.\w+")
        self._files = {
            name: entry
            for name, entry in listed.items()
            if (own.fullmatch(name) or name in OUTPUT_FILES) and isinstance(entry, list)
        }
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        try:
            self._save()
        finally:
            self._lock.release()

    def _save(self) -> None:
        text = json.dumps(self._files, ensure_ascii=False, indent=0, sort_keys=True)
        if text != self._saved:
            with replacing(self.folder / OUTPUT_MARK) as scratch:
                scratch.write_text(text, "utf-8")
            self._saved = text

    def reconcile(self, subfolder: str, keys: Mapping[str, str]) -> tuple[list[str], int]:
        """Remove the outdated among a subfolder's files and those named.

        Returns the names to make, and how many files are gone for good.
        """
        listed = {name: entry[1:] for name, key in keys.items() if (entry := self._files.get(name, []))[:1] == [key]}
        current = {name for name, checksum in listed.items() if checksum == [_checksum(self.folder / name)]}
        outdated = [
            name for name in self._files if (name.startswith(f"{subfolder}/") or name in keys) and name not in current
        ]
        gone = sum(name not in keys and (self.folder / name).exists() for name in outdated)
        for name in outdated:
            (self.folder / name).unlink(missing_ok=True)
            if not self._files.pop(name):
                discard_scratch(self.folder / name)
        return [name for name in keys if name not in current], gone

    def checksum(self, name: str) -> str:
        """The SHA-256 of a file that `reconcile` has found current."""
        return self._files[name][1]

    def announce(self, names: Iterable[str]) -> None:
        """List files before they are written, so that one written just before a crash is not forgotten."""
        self._files |= {name: [] for name in names}
        self._save()

    @contextmanager
    def writing(self, name: str, key: str) -> Iterator[Path]:
        with replacing(self.folder / name) as scratch:
            yield scratch
        self._files[name] = [key, _checksum(self.folder / name) or ""]
