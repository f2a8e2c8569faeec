"""Users' own locomotives, beside those of the catalogue."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from tyaga.engine.edition import Edition
from tyaga.engine.edition.polynomials import as_lists, unusual_lengths
from tyaga.engine.language.messages import _
from tyaga.engine.stock.catalogue import builtin_documents, builtin_locomotives
from tyaga.engine.stock.definition import assemble
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.stock.plausibility import doubts
from tyaga.engine.values.parsing import Document, DocumentError
from tyaga.pipelines.reading.faults import Findings, Owner, Place
from tyaga.pipelines.reading.files.toml_files import read_figures, report
from tyaga.pipelines.reading.trains.series import match_series


def _curves(document: Document) -> Iterator[Document]:
    for value in document.values():
        if isinstance(value, dict):
            yield from [value] if "points" in value else _curves(value)


def _edited(document: Document, series: object) -> list[Document]:
    """The curves that cite what a curve of the catalogue does, but have other points."""
    claims = [curve for curve in _curves(document) if curve.get("provenance") in ("printed", "corrected", "secondary")]
    cited: list[Document] = []
    # The series of the same name comes first, so that a plain copy loads no other.
    for name in sorted(builtin_locomotives(), key=lambda each: each != series):
        if not claims:
            break
        own = list(_curves(builtin_locomotives()[name].model_dump(mode="json")))
        claims = [each for each in claims if not any(_claim(each) == _claim(other) for other in own)]
        cited += own
    return [each for each in claims if any(each.get("source") == other["source"] for other in cited)]


def _claim(curve: Document) -> tuple[object, object]:
    return curve.get("source"), curve["points"]


def _with_base(document: Document) -> Document:
    """A file that is like a series may spell it freely, and does not pass its own ratings off as printed."""
    if not isinstance(like := document.get("like"), str):
        return document
    like = match_series(like, builtin_documents()) or like
    return {"source": f"Задан пользователем на основе {like} из каталога", "series": like, **document, "like": like}


def _with_changes_named(locomotive: Locomotive) -> Locomotive:
    """A copy of a series that keeps the catalogue's source must say which ratings are no longer from there."""
    original = builtin_locomotives().get(locomotive.series)
    if original is None or original.source != locomotive.source:
        return locomotive
    old, new = original.model_dump(), locomotive.model_dump()
    changed = [
        key for key in new if new[key] != old[key] and not any(isinstance(each[key], dict) for each in (old, new))
    ]
    source = f"{locomotive.source}. Изменено пользователем: {', '.join(changed)}"
    return locomotive.replace(source=source) if changed else locomotive


def read_locomotive(path: Path, file: str, edition: Edition, findings: Findings) -> Locomotive | None:
    """One file, with a warning for all that is physically odd in it. None if it has faults."""
    if (read := read_figures(path, file, findings)) is None:
        return None
    written, faults = read
    document = _with_base(as_lists(written, faults))
    for curve in _edited(document, document.get("series")):
        # A sheet must not pass the user's points off as printed ones.
        curve |= {"provenance": "user", "source": f"Изменена пользователем; исходная: {curve['source']}"}
    owner: Owner | None = ("locomotive", document["series"]) if isinstance(document.get("series"), str) else None
    if faults:
        report(DocumentError(faults), file, findings, owner)
        return None
    try:
        locomotive = assemble(document, builtin_documents(), edition)
    except DocumentError as error:
        report(error, file, findings, owner)
        return None
    # A measured resistance amends no formula, and so may have any form.
    for key, cause in (*unusual_lengths(written, {}), *doubts(locomotive, edition)):
        findings.warn(Place(file, column=key), cause)
    return _with_changes_named(locomotive)


def read_locomotives(files: Mapping[str, Path], edition: Edition, findings: Findings) -> dict[str, Locomotive]:
    """The sound ones, by series. One that bears a catalogue's name takes its place."""
    locomotives: dict[str, Locomotive] = {}
    for file, path in files.items():
        if (locomotive := read_locomotive(path, file, edition, findings)) is None:
            continue
        series, place = locomotive.series, Place(file, column="series")
        if series in locomotives:
            findings.fault(place, _('"{series}" is defined in another file too', series=series), ("locomotive", series))
        if builtin_locomotives().get(series, locomotive) != locomotive:
            findings.warn(place, _("takes the place of the catalogue's {series}", series=series))
        locomotives[series] = locomotive
    spoilt = findings.spoilt()
    return {series: each for series, each in locomotives.items() if ("locomotive", series) not in spoilt}
