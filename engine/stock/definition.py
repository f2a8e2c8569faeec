"""From a locomotive's document to its value: what it takes from a series that it is `like`, and what is derived."""

from collections.abc import Iterator, Mapping

from pydantic import ValidationError

from tyaga.engine.edition import Edition
from tyaga.engine.language.messages import _
from tyaga.engine.stock.derivation import Derive, completed
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.parsing import (
    Document,
    DocumentError,
    first_cause,
    in_rules_units,
    parse,
    suggestion,
    validate,
)

_BELONGS_TO = {
    "stepped_force_kgf": ("force_kgf",),
    "rectified_current_a": ("force_kgf", "line_current_a"),
    "auxiliary_current_a": ("auxiliary_kwh_min",),
}
"""What a series gives only together with other figures, and so is not passed on where those are changed."""


def _figures(document: Document, key: str) -> object:
    found = document.get(key)
    return found.get("points") if isinstance(found, dict) else found


def _merged(base: Document, changes: Document) -> Document:
    """Tables merge key by key. A curve is replaced whole, so that new points never keep an old provenance."""
    merged = {
        key: value
        for key, value in base.items()
        if all(_figures(changes, owner) in (None, _figures(base, owner)) for owner in _BELONGS_TO.get(key, ()))
    }
    for key, value in changes.items():
        old = base.get(key)
        tables = isinstance(old, dict) and isinstance(value, dict) and "points" not in old
        merged[key] = _merged(base[key], value) if tables else value
    return merged


def resolved(document: Document, bases: Mapping[str, Document]) -> Document:
    """The document in the Rules' units, with all that it takes from the series that it is like."""
    own = dict(document)
    like, derive = own.pop("like", None), own.pop("derive", {})
    own, faults = in_rules_units(Locomotive, own)
    if like is not None and (not isinstance(like, str) or like not in bases):
        raise DocumentError(
            [
                *faults,
                ("like", _('the catalogue has no "{like}"; {hint}', like=like, hint=suggestion(str(like), bases))),
            ]
        )
    if derive:
        own["derive"] = derive
    whole = own if like is None else _merged(resolved(bases[like], bases), own)
    if faults:
        validate(Locomotive, {key: value for key, value in whole.items() if key != "derive"}, faults)
    return whole


def unknown_formulas(locomotive: Locomotive, edition: Edition) -> Iterator[tuple[str, str]]:
    """Faults of the keys by which a locomotive names the edition's formulas."""
    for key, known in (("adhesion", edition.adhesion.formulas), ("resistance", edition.resistance.formulas)):
        if (name := getattr(locomotive, key)) is not None and name not in known:
            yield key, _('there is no {key} formula "{name}"; {hint}', key=key, name=name, hint=suggestion(name, known))


def assemble(document: Document, bases: Mapping[str, Document], edition: Edition) -> Locomotive:
    """The locomotive that a document describes."""
    whole = resolved(document, bases)
    try:
        derive = parse(Derive, whole.pop("derive", {}))
    except DocumentError as error:
        raise DocumentError((f"derive.{key}".rstrip("."), cause) for key, cause in error.faults) from None
    locomotive = validate(Locomotive, whole)
    if faults := list(unknown_formulas(locomotive, edition)):
        raise DocumentError(faults)
    try:
        return completed(locomotive, derive, edition)
    except (ValidationError, ArithmeticError) as error:
        cause = first_cause(error) if isinstance(error, ValidationError) else str(error)
        key = "drive" if locomotive.drive else "derive"
        raise DocumentError(
            [(key, _("no sound curve follows from these figures ({cause}); check their units", cause=cause))]
        ) from None
