"""The list of stations in a task's `stops`, whose names may themselves hold commas."""

import re
from collections.abc import Sequence

from tyaga.engine.language.messages import _
from tyaga.engine.track.section import Section
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Findings

_ITEM = re.compile(r'\s*"(?P<quoted>(?:[^"]|"")+)"\s*(?=[,;]|$)|[^,;]+')
_EVERY = ("все", "всі", "усі", "all")
_NONE = ("нет", "немає", "none", "без остановок", "без зупинок")


def read_stops(text: str, section: Section, findings: Findings) -> tuple[tuple[str, ...], list[str]]:
    """The named stations in the section's order, and what is wrong with the list."""
    known = [station.station for station in section.stations]
    names = Names(known)
    if not names.find(text) and text.casefold() in (*_EVERY, *_NONE):
        return tuple(known[1:-1] if text.casefold() in _EVERY else ()), []
    items = [item for item in _ITEM.finditer(text) if item[0].strip()]
    most = max(len(re.findall("[,;]", name)) for name in known) + 1
    named: set[str] = set()
    causes, at = [], 0
    while at < len(items):
        item = items[at]
        if item["quoted"] and (name := names.find(item["quoted"].replace('""', '"'))):
            readings = [(name, at + 1)]
        else:
            ends = range(at, min(at + most, len(items)))
            found = ((names.find(text[item.start() : items[end].end()].strip()), end + 1) for end in ends)
            readings = [(name, end) for name, end in found if name]
        if not readings:
            hint = findings.hint(item[0].strip(), known)
            causes.append(
                _(
                    'section "{section}" has no station "{item}"; {hint}',
                    section=section.section,
                    item=item[0].strip(),
                    hint=hint,
                )
            )
        elif len(readings) > 1:
            causes.append(
                _(
                    'may mean "{one}" or "{other}"; put each name in double quotes',
                    one=readings[0][0],
                    other=readings[-1][0],
                )
            )
        named.update(name for name, _ in readings)
        at = readings[-1][1] if readings else at + 1
    return tuple(name for name in known if name in named), causes


def stops_text(stops: Sequence[str], section: Section) -> str:
    """What `read_stops` reads back."""
    needs_quotes = any(re.search('[,;"]', station.station) for station in section.stations)
    return ", ".join('"{}"'.format(stop.replace('"', '""')) if needs_quotes else stop for stop in stops)
