"""An expression as a note prints it: once in symbols, and once in numbers, as they are keyed into a calculator."""

from functools import cache, lru_cache

from markupsafe import Markup, escape

from tyaga.engine.calculation_note.writing.expressions import Figure, Operation, Term
from tyaga.engine.language import Language, language, pgettext, speaking
from tyaga.reports.printing.look import look
from tyaga.reports.printing.numbers import rounded

_SUM, _PRODUCT, _ATOM = range(3)
_BRACKETS = {"min": "min({})", "max": "max({})", "abs": "|{}|", "root": "√({})", "floor": "⌊{}⌋", "ceiling": "⌈{}⌉"}
_Printed = tuple[Markup, int]
"""With how tightly it binds."""


@cache
def _subscripts(spoken: Language) -> dict[str, str]:
    """Those that abbreviate a word, which each language does in its own way."""
    with speaking(spoken):
        return {
            "acc": pgettext("subscript", "acc"),
            "adh": pgettext("subscript", "adh"),
            "air": pgettext("subscript", "air"),
            "all": pgettext("subscript", "all"),
            "aux": pgettext("subscript", "aux"),
            "b": pgettext("subscript", "b"),
            "bal": pgettext("subscript", "bal"),
            "c": pgettext("subscript", "c"),
            "cant": pgettext("subscript", "cant"),
            "car": pgettext("subscript", "car"),
            "cl": pgettext("subscript", "cl"),
            "cmp": pgettext("subscript", "cmp"),
            "cpl": pgettext("subscript", "cpl"),
            "cr": pgettext("subscript", "cr"),
            "cur": pgettext("subscript", "cur"),
            "d": pgettext("subscript", "d"),
            "dec": pgettext("subscript", "dec"),
            "em": pgettext("subscript", "em"),
            "fuel": pgettext("subscript", "fuel"),
            "gen": pgettext("subscript", "gen"),
            "heat": pgettext("subscript", "heat"),
            "in": pgettext("subscript", "in"),
            "kin": pgettext("subscript", "kin"),
            "loc": pgettext("subscript", "loc"),
            "mom": pgettext("subscript", "mom"),
            "mot": pgettext("subscript", "mot"),
            "n": pgettext("subscript", "n"),
            "need": pgettext("subscript", "need"),
            "new": pgettext("subscript", "new"),
            "out": pgettext("subscript", "out"),
            "prep": pgettext("subscript", "prep"),
            "push": pgettext("subscript", "push"),
            "r": pgettext("subscript", "r"),
            "red": pgettext("subscript", "red"),
            "reg": pgettext("subscript", "reg"),
            "ser": pgettext("subscript", "ser"),
            "shoe": pgettext("subscript", "shoe"),
            "sid": pgettext("subscript", "sid"),
            "snow": pgettext("subscript", "snow"),
            "st": pgettext("subscript", "st"),
            "std": pgettext("subscript", "std"),
            "stop": pgettext("subscript", "stop"),
            "thru": pgettext("subscript", "thru"),
            "tr": pgettext("subscript", "tr"),
            "trl": pgettext("subscript", "trl"),
            "use": pgettext("subscript", "use"),
            "wag": pgettext("subscript", "wag"),
            "win": pgettext("subscript", "win"),
            "wth": pgettext("subscript", "wth"),
        }


def symbol(name: str) -> Markup:
    """`F_st.2` is F with the subscript for starting, of the second traction."""
    base, _mark, subscript = name.partition("_")
    parts = (_subscripts(language()).get(part, part) for part in subscript.split("."))
    return Markup("{}<sub>{}</sub>").format(base, ".".join(parts)) if subscript else escape(base)


@lru_cache(maxsize=4096)
def _number(value: float, decimals: int, spoken: Language) -> str:
    """Most numbers recur, and the language is part of what they are kept by."""
    return rounded(value, 10.0**-decimals)


def number(figure: Figure) -> str:
    return _number(figure.printed, figure.quantity.decimals, look().lang)


def _within(printed: _Printed, binding: int) -> Markup:
    return printed[0] if printed[1] >= binding else Markup("({})").format(printed[0])


def _printed(term: Term, *, symbolic: bool) -> _Printed:
    if isinstance(term, Figure):
        if symbolic and term.quantity.symbol:
            return symbol(term.quantity.symbol), _ATOM
        return escape(number(term)), _ATOM if term.printed >= 0 else _SUM
    assert isinstance(term, Operation)
    parts = [_printed(each, symbolic=symbolic) for each in term.operands]
    if term.sign in _BRACKETS:
        return Markup(_BRACKETS[term.sign]).format(Markup("; ").join(text for text, _binding in parts)), _ATOM
    if term.sign == "^":
        return Markup("{}<sup>{}</sup>").format(_within(parts[0], _ATOM), parts[1][0]), _PRODUCT
    if term.sign == "*":
        return Markup("·").join(_within(each, _PRODUCT) for each in parts), _PRODUCT
    if term.sign == "/":
        return Markup("{} / {}").format(_within(parts[0], _PRODUCT), _within(parts[1], _ATOM)), _PRODUCT
    if term.sign == "-":
        return Markup("{} − {}").format(parts[0][0], _within(parts[1], _PRODUCT)), _SUM
    if term.sign == "sum" and symbolic:
        parts = [(Markup("Σ{}").format(_within(each, _ATOM)), _ATOM) for each in dict.fromkeys(parts)]
    if len(parts) == 1:
        return parts[0]
    # Only a term that opens with a minus needs brackets in a sum.
    later = (_within(each, _PRODUCT if each[0].startswith("−") else _SUM) for each in parts[1:])
    return Markup(" + ").join((parts[0][0], *later)), _SUM


def formula(term: Term) -> Markup:
    return _printed(term, symbolic=True)[0]


def substitution(term: Term) -> Markup:
    return _printed(term, symbolic=False)[0]
