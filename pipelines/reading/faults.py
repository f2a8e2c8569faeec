"""What is wrong with a library, and where."""

import errno
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from tyaga.engine.language.messages import _, joined, spoken
from tyaga.engine.values.parsing import suggestion

Owner = tuple[Literal["section", "consist", "locomotive", "task"], str]
"""The one thing that a fault spoils, so that the rest can still be computed."""

_HINTS = 200
"""A hint looks through every known name, so a library with a fault in every row gets only so many."""


@dataclass(frozen=True, slots=True)
class Place:
    file: str
    """With the sheet, in a workbook."""
    row: int | None = None
    column: str | None = None
    """A table's column, or a key of a TOML file."""
    headings: Mapping[str, str] | None = field(default=None, compare=False, repr=False)
    """What the user's table calls each column."""

    def at(self, column: str) -> "Place":
        return replace(self, column=(self.headings or {}).get(column, column))

    def sheet(self, name: str) -> "Place":
        return Place(_('{file}, sheet "{name}"', file=self.file, name=name))

    def __str__(self) -> str:
        return spoken(joined(", ", self.file, self.row and _("row {row}", row=self.row), self.column))


@dataclass(frozen=True)
class Fault:
    place: Place
    cause: str
    """In English. The fault as a whole is printed in the language now spoken."""
    owner: Owner | None = None

    def __str__(self) -> str:
        return f"{self.place}: {spoken(self.cause)}"


@dataclass
class Findings:
    """Collects everything, so that a user mends a library in one go."""

    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def fault(self, place: Place, cause: str, owner: Owner | None = None) -> None:
        self.faults.append(Fault(place, cause, owner))

    def warn(self, place: Place, cause: str) -> None:
        self.warnings.append(Fault(place, cause))

    def spoilt(self) -> set[Owner]:
        return {fault.owner for fault in self.faults if fault.owner}

    def hint(self, name: str, known: Iterable[str]) -> str:
        """The end of a message about an unknown name."""
        return suggestion(name, known) if len(self.faults) < _HINTS else _("check its spelling")


def system_cause(error: OSError) -> str:
    """The system's own words, which are translated if they are common ones."""
    known = {
        errno.EACCES: _("Permission denied"),
        errno.ENOENT: _("No such file or directory"),
        errno.EISDIR: _("Is a directory"),
        errno.ENOTDIR: _("Not a directory"),
        errno.EEXIST: _("File exists"),
        errno.ENOSPC: _("No space left on device"),
        errno.EROFS: _("Read-only file system"),
    }
    return known.get(error.errno or 0, str(error.strerror))


def unreadable(error: OSError) -> str:
    return _("cannot be read: {cause}", cause=system_cause(error))


class UnreadableError(ValueError):
    """A whole file or sheet cannot be read. The text says why, and follows its name."""


class LibraryError(Exception):
    """The input is refused, and nothing has been changed."""

    def __init__(self, faults: Iterable[Fault], warnings: Iterable[Fault] = ()) -> None:
        self.faults = sorted(faults, key=lambda fault: (fault.place.file, fault.place.row or 0))
        self.warnings = list(warnings)
        super().__init__("\n".join(map(str, self.faults)))
