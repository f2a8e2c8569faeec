"""The edition and the locomotives that come with the product."""

import tomllib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import TypeVar

from tyaga.engine.edition import Edition
from tyaga.engine.edition.amendment import build_edition
from tyaga.engine.stock.definition import assemble
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.parsing import Document

_DATA = Path(__file__).parents[1] / "data"
_Item = TypeVar("_Item")


class _OnDemand(Mapping[str, _Item]):
    """Knows its keys at once, and makes each value when it is first asked for."""

    def __init__(self, keys: Iterable[str], make: Callable[[str], _Item]) -> None:
        self._keys, self._make = dict.fromkeys(keys), cache(make)

    def __getitem__(self, key: str) -> _Item:
        if key not in self._keys:
            raise KeyError(key)
        return self._make(key)

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


@cache
def builtin_edition() -> Edition:
    """`ptr-1985`."""
    parts = (
        tomllib.loads(file.read_text("utf-8")) for file in sorted((_DATA / "editions" / "ptr-1985").glob("*.toml"))
    )
    return build_edition({key: value for part in parts for key, value in part.items()})


@cache
def builtin_documents() -> Mapping[str, Document]:
    """The catalogue's files by series, which each of them names in its first line."""
    texts = [file.read_text("utf-8") for file in sorted((_DATA / "locomotives").glob("*.toml"))]
    by_series = {text.split('"')[1]: text for text in texts}
    return _OnDemand(by_series, lambda series: tomllib.loads(by_series[series]))


@cache
def builtin_locomotives() -> Mapping[str, Locomotive]:
    """By series. Only those that are asked for are read and completed."""
    documents = builtin_documents()
    return _OnDemand(documents, lambda series: assemble(documents[series], documents, builtin_edition()))


def over_catalogue(own: Mapping[str, Locomotive], without: Collection[str] = ()) -> Mapping[str, Locomotive]:
    """The catalogue, with a user's locomotives in the place of those that bear their names.

    `without` is for the user's faulty ones, for which the catalogue must not stand in.
    """
    builtin = builtin_locomotives()
    names = (series for series in (*builtin, *own) if series not in without)
    return _OnDemand(names, lambda series: own[series] if series in own else builtin[series])
