"""Editions as documents: one that states every norm, or one that amends another."""

import datetime
from collections.abc import Iterable, Iterator
from typing import Any

from tyaga.engine.edition import HEADING, Edition
from tyaga.engine.edition.polynomials import as_lists, as_stated, polynomial_key
from tyaga.engine.language.messages import _
from tyaga.engine.values.parsing import Document, DocumentError, in_rules_units, leaves, suggestion, validate

_RUNNING_KMH = 50.0


def _without_clauses(document: Document) -> Document:
    return {
        key: _without_clauses(value) if isinstance(value, dict) else value
        for key, value in document.items()
        if key != "clause"
    }


def _clauses(document: Document, prefix: str = "") -> Iterator[tuple[str, str]]:
    """The clauses that a document cites, each by the dotted key of what it covers."""
    for key, value in document.items():
        if key != "clause":
            yield from _clauses(value, f"{prefix}{key}.") if isinstance(value, dict) else ()
        elif isinstance(value, dict):
            yield from ((prefix + name, str(clause)) for name, clause in value.items())
        else:
            yield prefix.rstrip("."), str(value)


def _nearest_clause(key: str, clauses: dict[str, str]) -> str | None:
    while key not in clauses and key:
        key = key.rpartition(".")[0]
    return clauses.get(key)


def _merged(base: Document, changes: Document) -> Document:
    """Tables merge key by key; any other value, a list too, replaces the old one whole."""
    merged = dict(base)
    for key, value in changes.items():
        old = base.get(key)
        merged[key] = _merged(old, value) if isinstance(old, dict) and isinstance(value, dict) else value
    return merged


def norms(edition: Edition) -> Document:
    """The values of an edition, without its heading."""
    return edition.model_dump(mode="json", exclude={*HEADING, "origins"}, exclude_none=True)


def _blame_new_names(faults: list[tuple[str, str]], base: Document) -> Iterator[tuple[str, str]]:
    """A wagon kind or a formula that is new and incomplete is most often a misspelt old one."""
    for key, cause in faults:
        parts, table = key.split("."), base
        for depth, part in enumerate(parts[:-1] if cause == "is missing" else ()):
            if part not in table and table:
                hint = suggestion(part, table)
                key, cause = (
                    ".".join(parts[: depth + 1]),
                    _("unknown key; {hint} A new one must give all its values", hint=hint),
                )
                break
            table = table.get(part, {})
        yield key, cause


def build_edition(document: Document, parent: Edition | None = None) -> Edition:
    """The edition that a document states, on top of its parent if it has one."""
    faults: list[tuple[str, str]] = []
    own, of_keys = in_rules_units(Edition, as_lists(_without_clauses(document), faults))
    faults += of_keys
    if own.pop("origins", None) is not None:
        faults.append(("origins", _("unknown key; cite a source with clause")))
    base = norms(parent) if parent else {}
    origins = {key: origin.model_dump() for key, origin in parent.origins.items()} if parent else {}
    clauses = dict(_clauses(document))
    for key, __ in leaves({key: value for key, value in own.items() if key not in HEADING}):
        clause = _nearest_clause(key, clauses) or origins.get(key, {}).get("clause", "")
        origins[key] = {"edition": str(own.get("name", "")), "clause": clause}
    try:
        return validate(Edition, {**_merged(base, own), "origins": origins}, faults)
    except DocumentError as error:
        raise DocumentError(dict.fromkeys(_blame_new_names(error.faults, base))) from None


def as_amendment(edition: Edition, parent: Edition) -> Document:
    """A document that turns the parent into this edition."""

    def differences(new: Document, old: Document, prefix: str) -> Document:
        changed: Document = {}
        for key, value in new.items():
            if isinstance(value, dict):
                if inner := differences(value, old.get(key, {}), f"{prefix}{key}."):
                    changed[key] = inner
            elif value != old.get(key):
                changed[key] = as_stated(key, value, old.get(key))
                if (origin := edition.origins.get(prefix + key)) and origin.clause:
                    changed.setdefault("clause", {})[key] = origin.clause
        return changed

    heading = edition.model_dump(include=set(HEADING), exclude_defaults=True)
    return {**heading, "extends": parent.name, **differences(norms(edition), norms(parent), "")}


def _numbers(value: Any) -> list[float]:
    if isinstance(value, list):
        return [number for each in value for number in _numbers(each)]
    return [float(value)] if isinstance(value, int | float) else []


def _size(key: str, value: Any) -> float:
    """Of a polynomial, that of its terms at a running speed, so that one in the wrong place shows too."""
    numbers = _numbers(value)
    if polynomial_key(key):
        return sum(abs(each) * _RUNNING_KMH**power for power, each in enumerate(numbers))
    return max(map(abs, numbers), default=0.0)


def suspect_units(edition: Edition, parent: Edition) -> Iterator[str]:
    """Keys of forces that moved fivefold or more, as they do when newtons are written under a key in kgf."""
    old = dict(leaves(norms(parent)))
    for key, value in leaves(norms(edition)):
        if key.endswith(("_kgf", "_kgf_t", "_tf")):
            new_size, old_size = _size(key, value), _size(key, old.get(key))
            if new_size and old_size and not 1 / 5 < new_size / old_size < 5:
                yield key


def in_force(editions: Iterable[Edition], day: datetime.date) -> list[Edition]:
    """The editions that came into force last by the day, less those that another of them extends.

    More than one means that the choice is ambiguous. An example is never in force.
    """
    dated = [each for each in editions if each.valid_from and each.valid_from <= day and not each.example]
    last = max((each.valid_from for each in dated if each.valid_from), default=None)
    latest = [each for each in dated if each.valid_from == last]
    return [each for each in latest if each.name not in {other.extends for other in latest}]
