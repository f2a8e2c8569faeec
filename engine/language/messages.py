"""Messages that are made in English, and said in the reader's language when they are shown.

A message is a `str` with the English text, so what is stored, hashed, cached or written to a CSV file never depends on
the language. `spoken` translates it. An f-string or a sum of strings keeps the English alone: put messages together as
figures of another, or with `joined`.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, Self

from tyaga.engine import language


class Message(str):
    say: Callable[..., str]
    parts: tuple[Any, ...]
    figures: dict[str, Any]

    def __new__(cls, say: Callable[..., str], parts: tuple[Any, ...], figures: dict[str, Any]) -> Self:
        with language.speaking("en"):
            self = super().__new__(cls, say(*parts, **figures))
        self.say, self.parts, self.figures = say, parts, figures
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.say, self.parts, self.figures)


def message_of(error: BaseException) -> str:
    """Unlike `str(error)`, it can still be translated."""
    return error.args[0] if len(error.args) == 1 and isinstance(error.args[0], Message) else str(error)


def _said(figure: Any) -> Any:
    return spoken(figure) if isinstance(figure, Message) else figure


def spoken(text: object) -> str:
    """A message, or an error that holds one, in the language now spoken. Any other text stays as it is."""
    if isinstance(text, BaseException):
        text = message_of(text)
    if not isinstance(text, Message):
        return str(text)
    return text.say(*map(_said, text.parts), **{name: _said(each) for name, each in text.figures.items()})


def _(text: str, /, **figures: object) -> str:
    return Message(language._, (text,), figures)


def ngettext(one: str, many: str, n: int, /, **figures: object) -> str:
    return Message(language.ngettext, (one, many, n), figures)


def pgettext(context: str, text: str, /, **figures: object) -> str:
    return Message(language.pgettext, (context, text), figures)


def _join(separator: str, *parts: object) -> str:
    return separator.join(map(str, parts))


def joined(separator: str, *parts: object) -> str:
    """Those parts that are not empty."""
    return Message(_join, (separator, *filter(None, parts)), {})


def all_of(items: Iterable[str]) -> str:
    return reduce(lambda one, other: _("{one} and {other}", one=one, other=other), items)


def any_of(items: Iterable[str]) -> str:
    return reduce(lambda one, other: _("{one} or {other}", one=one, other=other), items)
