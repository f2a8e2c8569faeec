"""References to the norms, in the language now spoken."""

import re
from bisect import bisect_left

from tyaga.engine.edition import Edition
from tyaga.engine.language import _, pgettext

_BUILT_IN = "ptr-1985"
_NUMBERS = r"А?\.?\d+(?:\.\d+)*(?:(?:, |-)\d+)*"
_REFERENCE = re.compile(rf"§(\d+(?:\.\d+)*(?:-\d+(?:\.\d+)*)?)|(formulas?|tables?) ({_NUMBERS})")


def cite(reference: str) -> str:
    """From the form in which the built-in edition cites: `§1.2.1, formula 3`. Its comments are left out."""
    if reference.startswith("tyaga's choice"):
        return _("tyaga's choice")
    forms = {
        "": pgettext("reference", "§{n}"),
        "formula": pgettext("reference", "formula {n}"),
        "formulas": pgettext("reference", "formulas {n}"),
        "table": pgettext("reference", "table {n}"),
        "tables": pgettext("reference", "tables {n}"),
    }
    parts = [forms[kind].format(n=clause or numbers) for clause, kind, numbers in _REFERENCE.findall(reference)]
    books = {"Bobyr": _("Bobyr et al."), "Kuzmenko": _("Kuzmenko et al."), "Smagin": _("Smagin")}
    return ", ".join([*(title for name, title in books.items() if reference.startswith(name)), *dict.fromkeys(parts)])


class Clauses:
    """Where the values of an edition come from."""

    def __init__(self, edition: Edition) -> None:
        self._origins, self._names = edition.origins, sorted(edition.origins)
        self._found: dict[tuple[str, str], str] = {}

    def of(self, key: str, reference: str = "") -> str:
        """For the values under a dotted key: the reference, or else their own, and every amendment of them."""
        if (key, reference) not in self._found:
            first, last = (bisect_left(self._names, f"{key}{mark}") for mark in "./")
            origins = [self._origins[name] for name in (key, *self._names[first:last]) if name in self._origins]
            own = [reference] if reference else [each.clause for each in origins if each.edition == _BUILT_IN]
            amended = (
                ": ".join(filter(None, (each.edition, each.clause))) for each in origins if each.edition != _BUILT_IN
            )
            parts = (*(cite(each.partition("; ")[0]) for each in own[:1]), *amended)
            self._found[key, reference] = "; ".join(dict.fromkeys(filter(None, parts)))
        return self._found[key, reference]
