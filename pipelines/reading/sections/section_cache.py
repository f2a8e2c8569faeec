"""Sections that an earlier run built from the very same cells, and found nothing to say of."""

import json
from collections.abc import Callable, Collection, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from tyaga.engine.values import digest
from tyaga.engine.values.version import engine_version, sources_digest
from tyaga.models.store.packing import PackedSection
from tyaga.pipelines.runtime.cache import Cache


@cache
def _reader_version() -> str:
    return digest(engine_version(), sources_digest(Path(__file__).parents[1], ".py"))


def section_key(*sources: object) -> str:
    return digest(_reader_version(), sources)


class SectionCache:
    """It writes nothing until it is told to keep what it has learnt, so refused input leaves no trace."""

    def __init__(self, cache: Cache | None = None, spread: Callable[..., Iterator[Any]] | None = None) -> None:
        """`spread` is the run's `in_order`, if it has workers to build the sections that are not recalled."""
        self._cache, self.spread = cache, spread
        self._asked: set[str] = set()
        self._learnt: dict[str, PackedSection] = {}

    def known(self, keys: Collection[str]) -> dict[str, PackedSection]:
        self._asked.update(keys)
        found = {}
        for key, value in self._cache.get(keys).items() if self._cache else ():
            head, _, data = value.partition(b"\n")
            version, elements, variants = json.loads(head)
            found[key] = PackedSection(version, elements, variants, data)
        return found

    def learn(self, key: str, section: PackedSection) -> None:
        self._learnt[key] = section

    def keep(self) -> None:
        if self._cache:
            self._cache.keep_only(self._asked)
            self._cache.put({key: json.dumps(own[:3]).encode() + b"\n" + own.data for key, own in self._learnt.items()})
