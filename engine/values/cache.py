"""Remembering what pure functions made of frozen values."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, Generic, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Held = TypeVar("_Held")
CASES_AT_HAND = 12
"""So many cases may be worked on side by side, and each still finds what was made for it."""
_BY_VALUE = frozenset((str, float, int, bool))


class ByIdentity(Generic[_Held]):
    """A key that stands for one very object. To compare two sections or editions costs more than most results do."""

    __slots__ = ("held",)

    def __init__(self, held: _Held) -> None:
        self.held = held

    def __hash__(self) -> int:
        return id(self.held)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ByIdentity) and other.held is self.held


def cached_by_identity(size: int) -> Callable[[_Function], _Function]:
    """Keep so many results, by the identity of the arguments. Texts and numbers go by their value.

    The arguments are positional, and neither they nor the result may ever be changed.
    """

    def decorate(function: _Function) -> _Function:
        cell_for: Callable[..., list[Any]] = lru_cache(size)(lambda *key: [])

        @wraps(function)
        def by_arguments(*arguments: Any) -> Any:
            cell = cell_for(*[each if type(each) in _BY_VALUE else id(each) for each in arguments])
            if not cell:
                # The arguments are kept too, or their identities could pass to other objects.
                cell[:] = function(*arguments), arguments
            return cell[0]

        return cast(_Function, by_arguments)

    return decorate
