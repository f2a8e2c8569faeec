"""What the engine has to say about a result, as a code with figures, so that it can be worded in any language."""

from collections.abc import Callable
from string import Formatter

from pydantic import Field

from tyaga.engine.language import _, language, pgettext, speaking
from tyaga.engine.language.codes import terms
from tyaga.engine.notes.texts import TEXTS
from tyaga.engine.values import Value, rounding

_GROUP_OF_FIGURE = {"needs": "power", "has": "power", "season": "season", "curve": "curve"}

NumberFormat = Callable[[float, str], str]
"""Prints a figure by a format specification such as `.1f`."""


def _with_decimal_sign(figure: float, spec: str) -> str:
    """A half goes up, as it does on the sheets."""
    if spec.endswith("f"):
        figure = rounding.nearest(figure, 10.0 ** -int(spec[1:-1]))
    text = format(figure, spec)
    return text if language() == "en" else text.replace(".", ",")


def _filled(text: str, figures: dict[str, float | str], number: NumberFormat) -> str:
    pieces = []
    for literal, name, spec, _conversion in Formatter().parse(text):
        figure = figures[name] if name else ""
        pieces += [literal, figure if isinstance(figure, str) else number(figure, spec or "g")]
    return "".join(pieces)


class Note(Value):
    code: str
    figures: dict[str, float | str] = Field(default_factory=dict)

    def __str__(self) -> str:
        """A clause of a message. In English it quotes codes as the library's files spell them."""
        figures = self.figures if language() == "en" else self._worded_figures()
        return self._text(_(TEXTS[self.code]), figures, _with_decimal_sign)

    def english(self) -> str:
        """For result tables, which scripts read, and which are the same in every language."""
        with speaking("en"):
            return str(self)

    def sentence(self, number: NumberFormat) -> str:
        """As a document prints it: with a capital letter, and with words for codes."""
        text = _(TEXTS[self.code])
        return self._text(text[0].upper() + text[1:], self._worded_figures(), number)

    def _worded_figures(self) -> dict[str, float | str]:
        words = terms()
        return {
            name: words[_GROUP_OF_FIGURE[name]].get(str(figure), figure) if name in _GROUP_OF_FIGURE else figure
            for name, figure in self.figures.items()
        }

    @staticmethod
    def _text(text: str, figures: dict[str, float | str], number: NumberFormat) -> str:
        place = (
            pgettext("place", "km {km:.0f} pk {picket:.0f}")
            if "picket" in figures
            else pgettext("place", "km {km:.1f}")
        )
        return _filled(text, {**figures, "place": _filled(place, {"km": 0.0, **figures}, number)}, number)


def note(code: str, **figures: float | str) -> Note:
    return Note(code=code, figures=figures)
