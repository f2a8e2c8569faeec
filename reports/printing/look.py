"""The look that the document now being made has: its language, its unit of force and its title block."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from tyaga.engine.language import speaking
from tyaga.models.schema.looks import Look

_Contents = TypeVar("_Contents")
_Document = TypeVar("_Document")

_PLAIN = Look()
_current: ContextVar[Look] = ContextVar("look")


def look() -> Look:
    return _current.get(_PLAIN)


@contextmanager
def looking(chosen: Look) -> Iterator[None]:
    token = _current.set(chosen)
    try:
        with speaking(chosen.lang):
            yield
    finally:
        _current.reset(token)


def rendered(job: tuple[Callable[[_Contents], _Document], Look, _Contents]) -> _Document:
    """Call a renderer in a look. A worker process knows none but that of its job."""
    renderer, chosen, contents = job
    with looking(chosen):
        return renderer(contents)
