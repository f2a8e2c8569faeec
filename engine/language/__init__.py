"""Russian, Ukrainian and English. The source speaks English, and `locale/<language>/*.po` hold the rest.

A text takes its figures by name, as in `_("row {row} is empty", row=7)`, so that a translation can reorder them.
Users' text goes in as a figure, and so is never taken for a pattern.
"""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Literal

Language = Literal["ru", "uk", "en"]
CATALOGUES = Path(__file__).parent / "locale"

_spoken: ContextVar[Language] = ContextVar("language", default="en")


def language() -> Language:
    return _spoken.get()


@contextmanager
def speaking(spoken: Language) -> Iterator[None]:
    token = _spoken.set(spoken)
    try:
        yield
    finally:
        _spoken.reset(token)


@cache
def _translations(spoken: Language) -> gettext.NullTranslations:
    """Compiled on first use, so that no compiled catalogue can fall behind its source."""
    translations = gettext.NullTranslations()
    for file in sorted((CATALOGUES / spoken).glob("*.po")):
        from babel.messages.mofile import write_mo
        from babel.messages.pofile import read_po

        compiled = io.BytesIO()
        write_mo(compiled, read_po(io.BytesIO(file.read_bytes()), locale=spoken))
        compiled.seek(0)
        translations.add_fallback(gettext.GNUTranslations(compiled))
    return translations


def _(text: str, /, **figures: object) -> str:
    """The text in the language now spoken. Without figures, its braces are left as they are."""
    translated = _translations(language()).gettext(text)
    return translated.format(**figures) if figures else translated


def ngettext(one: str, many: str, n: int, /, **figures: object) -> str:
    """The form that suits a count, which the text names as {n}."""
    return _translations(language()).ngettext(one, many, n).format(n=n, **figures)


def pgettext(context: str, text: str, /, **figures: object) -> str:
    """For English words that are translated in more than one way."""
    translated = _translations(language()).pgettext(context, text)
    return translated.format(**figures) if figures else translated


def later(text: str) -> str:
    """Marks a text in a constant for the catalogues. `_` translates it where it is used."""
    return text
