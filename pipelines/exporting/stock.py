"""The locomotives at a user's hand, and files for the user to edit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from tyaga.engine.edition import Edition
from tyaga.engine.language.messages import _, message_of, spoken
from tyaga.engine.stock.catalogue import builtin_documents, builtin_edition, builtin_locomotives, over_catalogue
from tyaga.engine.stock.definition import resolved
from tyaga.engine.stock.locomotive import Locomotive, MissingDataError
from tyaga.engine.stock.motor_curves import motor_form
from tyaga.engine.values.parsing import Document
from tyaga.models.atomic import replacing
from tyaga.pipelines.exporting.locomotive_text import document_text, locomotive_document
from tyaga.pipelines.reading.faults import Fault, Findings, LibraryError, Place
from tyaga.pipelines.reading.library import input_files, library_editions, require_folder
from tyaga.pipelines.reading.settings.file import read_settings
from tyaga.pipelines.reading.trains.locomotives import read_locomotive, read_locomotives
from tyaga.pipelines.reading.trains.series import match_series, series_hint
from tyaga.reports.files.output_folder import file_stems

HOW_TO_EDIT = (
    _(
        "Put this file in the folder locomotives/ of a library, and name its series in a task. `tyaga "
        "check` then warns of all that is physically odd in it."
    ),
    _(
        "Curves are [speed in km/h, value] for the whole locomotive; those of a motor are against its "
        "current in A. Forces are in kgf, or in kN under a key that ends in _kn. A printed curve whose "
        "points you change becomes your own: say in its source where they come from. A curve that you "
        "delete is derived anew, where [drive] or [derive] provides for it."
    ),
)


def refuse(place: object, cause: str) -> NoReturn:
    raise LibraryError([Fault(Place(str(place)), cause)])


@dataclass(frozen=True)
class Stock:
    """The catalogue, with a library's own locomotives in front of it."""

    own: dict[str, Locomotive]
    edition: Edition
    warnings: list[Fault]

    @property
    def locomotives(self) -> Mapping[str, Locomotive]:
        return over_catalogue(self.own)

    def find(self, text: str) -> Locomotive:
        """By its series, however that is typed, or by the path of its file."""
        if text.casefold().endswith(".toml"):
            findings = Findings()
            locomotive = read_locomotive(Path(text), text, self.edition, findings)
            if locomotive is None:
                raise LibraryError(findings.faults, findings.warnings)
            self.warnings.extend(findings.warnings)
            return locomotive
        if (series := match_series(text, self.locomotives)) is None:
            refuse(text, _("there is no such locomotive; {hint}", hint=series_hint(text, self.locomotives)))
        return self.locomotives[series]


def is_builtin(locomotive: Locomotive) -> bool:
    return builtin_locomotives().get(locomotive.series) == locomotive


def locomotive_files(library: Path) -> dict[str, Path]:
    """By their names within the library."""
    named = {path.relative_to(library).as_posix(): path for path in input_files(library)}
    return {name: path for name, path in named.items() if re.search(r"(^|/)locomotives/.*\.toml$", name.lower())}


def read_stock(library: Path | None, *, locomotives: bool = True) -> Stock:
    """Only the library's editions and locomotives are read, so its tables may be unfinished."""
    if library is None:
        return Stock({}, builtin_edition(), [])
    require_folder(library)
    findings = Findings()
    chosen = library_editions(library, findings).choose(None, None, read_settings(library, findings), findings)
    own = read_locomotives(locomotive_files(library) if locomotives else {}, chosen, findings)
    if findings.faults:
        raise LibraryError(findings.faults, findings.warnings)
    return Stock(own, chosen, findings.warnings)


def _what_is_missing(locomotive: Locomotive) -> Iterator[str]:
    if locomotive.force_kgf is None and not locomotive.drive:
        yield (
            _(
                "It has no traction curve. Add a table [force_kgf] at the end, with source, and with points = "
                "[[0, force at rest], …] up to the top speed."
            )
        )
    elif locomotive.drive and not (locomotive.force_kgf or locomotive.adhesion or locomotive.drive.current_limit_a):
        yield _("It has no traction curve. Under [drive], add current_limit_a: the mean starting current of one motor.")
    elif locomotive.force_kgf is None:
        yield _("Its forces, currents and design point are built from [drive] each time that the file is read.")


def editable_text(locomotive: Locomotive, like: str | None = None) -> str:
    """A catalogue series that it is like lends its [derive], so that a derived curve, once deleted, comes back."""
    document: Document = locomotive_document(locomotive)
    if like and (derive := resolved(builtin_documents()[like], builtin_documents()).get("derive")):
        document["derive"] = derive
    return document_text(document, [spoken(each) for each in (*HOW_TO_EDIT, *_what_is_missing(locomotive))])


def with_gearing(locomotive: Locomotive, gear_ratio: float | None, wheels_mm: tuple[float, float] | None) -> Locomotive:
    """Its motor's curves alone, for another gear ratio, and for the second of two wheel diameters."""
    try:
        bare = motor_form(locomotive)
    except MissingDataError as error:
        refuse(locomotive.series, _("{cause}. Export it whole, and add a table [drive]", cause=message_of(error)))
    drives = [each.drive for each in (bare, bare.on_ac) if each and each.drive]
    if gear_ratio and not all(drive.gear_ratio for drive in drives):
        refuse(locomotive.series, _("its [drive] has no gear_ratio, so the motor's curves cannot be converted"))
    if wheels_mm:
        drives = [drive.replace(wheel_mm=wheels_mm[0]) for drive in drives]
        on_ac = bare.on_ac and bare.on_ac.replace(drive=drives[-1])
        bare = bare.replace(drive=drives[0], on_ac=on_ac, wheel_mm=wheels_mm[1])
    source = f"Построен по характеристикам двигателя {locomotive.series}; прочие данные: {locomotive.source or '—'}"
    return bare.replace(gear_ratio=gear_ratio or bare.gear_ratio, source=source)


def file_name(series: str, suffix: str) -> str:
    return file_stems([series])[series] + suffix


def write_new(path: Path, text: str, *, force: bool, warnings: Sequence[Fault] = ()) -> None:
    """A file that is there may hold the user's edits, so it stays unless force is given."""
    if path.exists() and not force and path.read_bytes() != text.encode():
        raise LibraryError([Fault(Place(str(path)), _("is there already, and differs; --force replaces it"))], warnings)
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())
