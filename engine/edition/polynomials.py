"""The polynomials of resistance in a user's document: how many terms each must have, and how to give it others."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from tyaga.engine.language.messages import _, any_of
from tyaga.engine.values.parsing import Document, leaves

_TERMS = {
    "powered_kgf_t": (3,),
    "coasting_kgf_t": (3,),
    "per_car_kgf_t": (3,),
    "transmission_kgf_t": (2,),
    "base_kgf_t": (1, 3),
    "axle_kgf": (3,),
}
"""In the formulas of §1.2."""
_FIELDS = {field.partition("_kgf")[0]: field for field in _TERMS}
_KEY = re.compile(rf"(.*\.)?({'|'.join(_FIELDS)})_(?:kgf_t|n_t|n_kn|kgf|n|kn)")


def polynomial_key(key: str) -> str | None:
    """The dotted key in the Rules' units, if it is that of a polynomial."""
    found = _KEY.fullmatch(key)
    return (found[1] or "") + _FIELDS[found[2]] if found else None


def _usual_terms(key: str, old: Any) -> tuple[int, ...]:
    """Those of the formula that is amended, or else of the Rules' formulas of this kind."""
    return (len(old),) if old and any(old) else _TERMS[key.rpartition(".")[2]]


def _fits(coefficients: list[Any], terms: tuple[int, ...]) -> bool:
    """Zeros at the end change nothing, and zeros alone take a part out of the formula."""
    return not any(coefficients) or any(len(coefficients) >= each and not any(coefficients[each:]) for each in terms)


def _lists(document: Document) -> Iterator[tuple[str, str, list[Any]]]:
    """Each by its key as written and in the Rules' units. What is no list of numbers is left to the model."""
    for key, value in leaves(document):
        own_key = polynomial_key(key)
        if own_key and isinstance(value, list) and all(type(each) in (int, float) for each in value):
            yield key, own_key, value


def split_numbers(document: Document) -> Iterator[tuple[str, str]]:
    """Faults of the lists with two whole numbers in a row. No formula has such a coefficient of the speed."""
    for key, __, coefficients in _lists(document):
        for whole, decimals in pairwise(coefficients):
            if isinstance(whole, int) and isinstance(decimals, int) and decimals > 0:
                yield (
                    key,
                    _(
                        "{whole}, {decimals} looks like one number with a decimal comma; write {whole}.{decimals}, "
                        "or {decimals}.0 if that is a coefficient of its own",
                        whole=whole,
                        decimals=decimals,
                    ),
                )
                break


def unusual_lengths(document: Document, amended: Document) -> Iterator[tuple[str, str]]:
    """Faults of the plain lists that have more or fewer terms than their formula, in the norms that are amended."""
    old = dict(leaves(amended))
    for key, own_key, coefficients in _lists(document):
        if not _fits(coefficients, terms := _usual_terms(own_key, old.get(own_key))):
            yield (
                key,
                _(
                    "the number of coefficients is {count}, and its formula has {terms}. Decimals take a point, not "
                    "a comma; a formula of another form is written {example}",
                    count=len(coefficients),
                    terms=any_of(map(str, terms)),
                    example=f"{{ terms = {len(coefficients)}, coefficients = {coefficients} }}",
                ),
            )


def as_stated(key: str, value: Any, old: Any) -> Any:
    """Any value of the norms as a document must state it: a polynomial of another form, with its number of terms."""
    if polynomial_key(key) and isinstance(value, list) and not _fits(value, _usual_terms(key, old)):
        return {"terms": len(value), "coefficients": value}
    return value


def as_lists(document: Document, faults: list[tuple[str, str]], prefix: str = "") -> Document:
    """With a plain list for each polynomial that states its number of terms. Adds to the faults."""
    plain = dict(document)
    for name, value in document.items():
        if not isinstance(value, dict):
            continue
        key, coefficients = prefix + name, value.get("coefficients")
        if not polynomial_key(key):
            plain[name] = as_lists(value, faults, f"{key}.")
        elif set(value) != {"terms", "coefficients"} or not isinstance(coefficients, list):
            faults.append((key, _("takes a list, or a table of just terms and the list of coefficients")))
            plain[name] = [0.0]
        else:
            plain[name] = coefficients
            if value["terms"] != len(coefficients):
                cause = _("must be the number of coefficients, which is {count}", count=len(coefficients))
                faults.append((f"{key}.terms", cause))
    return plain
