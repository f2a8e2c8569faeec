"""Users' editions, and the choice of the one to calculate by."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from tyaga.engine.edition import Edition
from tyaga.engine.edition.amendment import build_edition, in_force, norms, suspect_units
from tyaga.engine.edition.polynomials import unusual_lengths
from tyaga.engine.language.messages import _
from tyaga.engine.stock.catalogue import builtin_edition
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.parsing import Document, DocumentError, first_cause, suggestion
from tyaga.pipelines.reading.faults import Findings, Place
from tyaga.pipelines.reading.files.toml_files import read_figures, report
from tyaga.pipelines.reading.settings.file import SETTINGS_FILE, Settings

_REQUIRED = {
    "extends": _('the edition that this one amends, such as "ptr-1985"'),
    "order": _("the order that brought the edition in"),
    "valid_from": _("the date from which it holds, such as 2027-01-01"),
}


@dataclass(frozen=True)
class Editions:
    by_name: dict[str, Edition]
    """The built-in one, and the user's sound ones."""
    files: dict[str, str]
    """Of the user's editions, sound or not."""

    def choose(self, name: str | None, day: datetime.date | None, settings: Settings, findings: Findings) -> Edition:
        """The edition that is named, else the one in force on the day, else the settings', else today's."""
        place = Place("--edition")
        if name is not None and day is not None:
            findings.fault(place, _("give either --edition or --as-of, not both"))
        if name is None and day is None:
            name, place = settings.edition, Place(SETTINGS_FILE, column="edition")
        if name is not None:
            if name not in self.by_name and name not in self.files:
                findings.fault(
                    place, _('there is no edition "{name}"; {hint}', name=name, hint=suggestion(name, self.by_name))
                )
            return self.by_name.get(name, builtin_edition())
        current = in_force(self.by_name.values(), day or settings.today())
        for rival in current[1:]:
            cause = _(
                '"{name}" comes into force on the same day; let one of the two extend the other', name=current[0].name
            )
            findings.fault(Place(self.files[rival.name], column="valid_from"), cause)
        return current[0] if current else builtin_edition()

    def check_amended(self, locomotives: Mapping[str, Locomotive], known: set[str], findings: Findings) -> None:
        """Each edition must amend locomotives that exist, and leave them sound."""
        for name, edition in self.by_name.items():
            for series in edition.locomotives:
                prefix = f"locomotives.{series}"
                if not any(
                    key.startswith(f"{prefix}.") and each.edition == name for key, each in edition.origins.items()
                ):
                    continue
                place = Place(self.files[name], column=prefix)
                if series not in known:
                    findings.fault(
                        place,
                        _('there is no locomotive "{series}"; {hint}', series=series, hint=suggestion(series, known)),
                    )
                elif series in locomotives:
                    try:
                        locomotives[series].amended(edition)
                    except ValidationError as error:
                        findings.fault(place, first_cause(error))


def _build(document: Document, parent: Edition, file: str, findings: Findings) -> Edition | None:
    faults = list(unusual_lengths(document, norms(parent)))
    try:
        edition = build_edition(document, parent)
    except DocumentError as error:
        faults += error.faults
    if faults:
        report(DocumentError(faults), file, findings)
        return None
    for key in suspect_units(edition, parent):
        findings.warn(
            Place(file, column=key),
            _(
                'differs fivefold or more from "{name}"; a value in SI needs a key that ends in _n_t, _n or _kn',
                name=parent.name,
            ),
        )
    if edition.valid_from and parent.valid_from and edition.valid_from < parent.valid_from:
        findings.fault(
            Place(file, column="valid_from"), _('is before that of "{name}", which it extends', name=parent.name)
        )
    return edition


def _warn_of_dropped_amendments(editions: Editions, findings: Findings) -> None:
    """An edition that does not build on the one it follows undoes that one's changes, which is seldom meant."""
    for name, edition in editions.by_name.items():
        if edition.valid_from is None or edition.valid_from == datetime.date.min or edition.example:
            continue
        lineage = [edition]
        while (parent := lineage[-1].extends) is not None:
            lineage.append(editions.by_name[parent])
        for earlier in in_force(editions.by_name.values(), edition.valid_from - datetime.timedelta(days=1)):
            if earlier.name not in (each.name for each in lineage):
                cause = _(
                    'does not lead to "{name}", so the changes of that edition end on {valid_from}',
                    name=earlier.name,
                    valid_from=edition.valid_from,
                )
                findings.warn(Place(editions.files[name], column="extends"), cause)


def read_editions(files: Mapping[str, Path], findings: Findings) -> Editions:
    builtin = builtin_edition()
    editions = Editions({builtin.name: builtin}, {})
    waiting: dict[str, Document] = {}
    for file, path in files.items():
        if (read := read_figures(path, file, findings)) is None:
            continue
        document, commas = read
        name = str(document.setdefault("name", path.stem))
        if name in editions.files or name == builtin.name:
            findings.fault(Place(file, column="name"), _('there is already an edition "{name}"', name=name))
            continue
        editions.files[name] = file
        for key, meaning in _REQUIRED.items():
            if document.get(key, "") == "":
                findings.fault(Place(file, column=key), _("is missing: {meaning}", meaning=meaning))
        if commas:
            report(DocumentError(commas), file, findings)
            continue
        waiting[name] = {**document, "extends": str(document.get("extends") or builtin.name)}

    while ready := [name for name, document in waiting.items() if document["extends"] in editions.by_name]:
        for name in ready:
            document = waiting.pop(name)
            if edition := _build(document, editions.by_name[document["extends"]], editions.files[name], findings):
                editions.by_name[name] = edition
    _warn_of_dropped_amendments(editions, findings)
    for name, document in waiting.items():
        parent, place = document["extends"], Place(editions.files[name], column="extends")
        if parent not in editions.files:
            findings.fault(
                place,
                _('there is no edition "{name}"; {hint}', name=parent, hint=suggestion(parent, editions.by_name)),
            )
        else:
            findings.fault(place, _('"{parent}" has faults of its own, or leads back to this edition', parent=parent))
    return editions
