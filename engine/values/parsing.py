"""From a parsed TOML document to an engine value: SI units, and faults that name the key."""

import difflib
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeVar, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from tyaga.engine.language.messages import _, joined
from tyaga.engine.values import NEWTONS_PER_KGF, Value
from tyaga.engine.values.validation import cause_of

Document = dict[str, Any]
_Model = TypeVar("_Model", bound=Value)

# An SI ending of a key, the Rules' ending that it may stand for, and the factor from the first to the second.
_SI_ENDINGS = (
    ("_per_n_t", "_per_kgf_t", NEWTONS_PER_KGF),
    ("_n_t", "_kgf_t", 1 / NEWTONS_PER_KGF),
    ("_n_kn", "_kgf_t", 1.0),
    ("_kn", "_kgf", 1000 / NEWTONS_PER_KGF),
    ("_kn", "_tf", 1 / NEWTONS_PER_KGF),
    ("_n", "_kgf", 1 / NEWTONS_PER_KGF),
)


class DocumentError(ValueError):
    """Everything that is wrong with a document, as pairs of a dotted key and a cause."""

    def __init__(self, faults: Iterable[tuple[str, str]]) -> None:
        self.faults = list(faults)
        super().__init__(joined("; ", *(joined("", f"{key}: ", cause) for key, cause in self.faults)))


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or a few of them."""
    folded = {each.casefold(): each for each in known}
    if near := difflib.get_close_matches(name.casefold(), folded, n=1, cutoff=0.5):
        return _('did you mean "{name}"?', name=folded[near[0]])
    names = sorted(folded.values())
    shown = ", ".join(names[:12]) + (", …" if len(names) > 12 else "")
    return _("known: {names}", names=shown) if names else _("none is defined")


def leaves(document: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every value that is not itself a table, by its dotted key."""
    for key, value in document.items():
        if isinstance(value, Mapping):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _scaled(value: Any, factor: float) -> Any:
    """A number, a polynomial, or the second members of a table's or a curve's pairs, times the factor."""
    if isinstance(value, dict):
        return {key: _scaled(each, factor) if key == "points" else each for key, each in value.items()}
    if isinstance(value, list):
        return [
            [*each[:1], *_scaled(each[1:], factor)] if isinstance(each, list) else _scaled(each, factor)
            for each in value
        ]
    return value * factor if isinstance(value, int | float) and not isinstance(value, bool) else value


def _spellings(model: type[Value]) -> dict[str, tuple[str, float]]:
    """Each key that a table of this model may hold, with its field and the factor to that field's unit."""
    spellings = {name: (name, 1.0) for name in model.model_fields}
    for name in model.model_fields:
        for si, own, factor in _SI_ENDINGS:
            if name.endswith(own) and si.startswith("_per") == ("_per_" in name):
                spellings[name.removesuffix(own) + si] = (name, factor)
    return spellings


def _convert(annotation: Any, value: Any, path: str, faults: list[tuple[str, str]]) -> Any:
    if not isinstance(value, dict):
        return value
    if get_origin(annotation) is dict:
        return {key: _convert(get_args(annotation)[1], each, f"{path}{key}.", faults) for key, each in value.items()}
    options = (annotation, *get_args(annotation))
    model = next((each for each in options if isinstance(each, type) and issubclass(each, Value)), None)
    if model is None:
        return value
    spellings, converted = _spellings(model), {}
    for key, each in value.items():
        if key not in spellings:
            faults.append((path + key, _("unknown key; {hint}", hint=suggestion(key, spellings))))
            continue
        name, factor = spellings[key]
        if name in converted:
            faults.append((path + key, _("{name} is given twice, in different units", name=name)))
        scaled = each if factor == 1 else _scaled(each, factor)
        converted[name] = _convert(model.model_fields[name].annotation, scaled, f"{path}{key}.", faults)
    return converted


def in_rules_units(model: type[Value], document: Document) -> tuple[Document, list[tuple[str, str]]]:
    """The known keys of a document, with SI values turned into the Rules' units, and the faults of the rest."""
    faults: list[tuple[str, str]] = []
    return _convert(model, document, "", faults), faults


def first_cause(error: ValidationError) -> str:
    return cause_of(error.errors()[0])


def _fault(error: ErrorDetails) -> tuple[str, str]:
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error["loc"]).lstrip(".")
    if error["type"] == "missing":
        return key, _("is missing")
    if error["type"] == "too_long":
        return key, joined("; ", cause_of(error), _("a decimal comma makes two numbers of one, so write a point"))
    if isinstance(error["input"], dict | list | tuple):
        return key, cause_of(error)
    return key, _("{cause}, not {given}", cause=cause_of(error), given=json.dumps(error["input"], ensure_ascii=False))


def validate(model: type[_Model], document: Document, faults: Iterable[tuple[str, str]] = ()) -> _Model:
    """The value that a document in the Rules' units describes. Faults already found are raised with its own."""
    faults = list(faults)
    try:
        value = model.model_validate_json(json.dumps(document, default=str), strict=True)
    except ValidationError as error:
        # A list whose items were refused is also reported as too short, which says nothing new.
        details = error.errors()
        inner = {each["loc"][:depth] for each in details for depth in range(len(each["loc"]))}
        own = [_fault(each) for each in details if not (each["type"] == "too_short" and each["loc"] in inner)]
        raise DocumentError([*faults, *own]) from None
    if faults:
        raise DocumentError(faults)
    return value


def parse(model: type[_Model], document: Document) -> _Model:
    """The value that a document describes, in either system of units."""
    return validate(model, *in_rules_units(model, document))
