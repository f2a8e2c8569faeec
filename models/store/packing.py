"""Sections kept small. A network's profiles take gigabytes as values, and few are needed at any one time."""

import zlib
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from tyaga.engine.track.section import Direction, Section


class PackedSection(NamedTuple):
    """With all that planning a calculation needs to know of it."""

    version: str
    elements: int
    variants: dict[Direction, list[str]]
    data: bytes


def pack(section: Section, version: str | None = None) -> PackedSection:
    return PackedSection(
        version or section.fingerprint(),
        len(section.elements),
        {"forward": section.variants("forward"), "back": section.variants("back")},
        zlib.compress(section.model_dump_json(exclude_defaults=True).encode(), 1),
    )


@lru_cache(16)
def _unpack(data: bytes) -> Section:
    return Section.model_validate_json(zlib.decompress(data))


class PackedSections(Mapping[str, Section]):
    """By name. Each is unpacked when it is asked for."""

    def __init__(self, packed: dict[str, PackedSection]) -> None:
        self.packed = packed

    def __getitem__(self, name: str) -> Section:
        return _unpack(self.packed[name].data)

    def __contains__(self, name: object) -> bool:
        return name in self.packed

    def __iter__(self) -> Iterator[str]:
        return iter(self.packed)

    def __len__(self) -> int:
        return len(self.packed)


def packed(sections: Mapping[str, Section]) -> dict[str, PackedSection]:
    if isinstance(sections, PackedSections):
        return sections.packed
    return {name: pack(section) for name, section in sections.items()}
