"""A section's chainage, with its breaks and irregular kilometres (§6.1.2 г): from places to metres and back."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from tyaga.engine.language.messages import _
from tyaga.engine.track.chainage import KILOMETRE_M, SLACK_M
from tyaga.engine.track.section import Kilometre
from tyaga.pipelines.reading.cells.numerals import Mark


@dataclass(frozen=True)
class Count:
    """An unbroken count of kilometres, which holds until the next one begins."""

    from_m: float
    start: Mark
    rising: bool
    first_km_m: float | None = None
    """The length of the kilometre in which it begins."""


class ChainageConverter:
    def __init__(self, irregular_m: Mapping[int, float]) -> None:
        """`irregular_m` holds the length of each kilometre that is not 1000 m long."""
        self.counts: list[Count] = []
        self.notations: set[bool] = set()
        """`by_picket` of the marks that it has met."""
        self._irregular_m, self._irregular = irregular_m, sorted(irregular_m)
        self._excess_m = [0.0, *accumulate(irregular_m[km] - KILOMETRE_M for km in self._irregular)]

    def _size_m(self, count: Count, km: int) -> float:
        return (km == count.start.km and count.first_km_m) or self._irregular_m.get(km, KILOMETRE_M)

    def _true_m(self, count: Count, mark: Mark) -> float:
        own_m = self._size_m(count, count.start.km) - self._irregular_m.get(count.start.km, KILOMETRE_M)
        excess_m = self._excess_m[bisect_left(self._irregular, mark.km)] + (own_m if mark.km > count.start.km else 0)
        return mark.nominal_m + excess_m

    def _too_short(self, count: Count, mark: Mark) -> ValueError:
        return ValueError(
            _(
                "{mark} does not exist: kilometre {km} is {size_m:g} m long; an irregular one is listed in the "
                "chainage table",
                mark=mark,
                km=mark.km,
                size_m=self._size_m(count, mark.km),
            )
        )

    def begin(self, count: Count) -> None:
        if count.start.offset_m > self._size_m(count, count.start.km):
            raise self._too_short(count, count.start)
        self.counts.append(count)
        self.notations.add(count.start.by_picket)

    def locate(self, where: float | Mark) -> list[float]:
        """Every position that a place may mean, in order: after a break a kilometre may come again.

        A place beyond either end gets the position that it would have. A ValueError says why there is none.
        """
        if not isinstance(where, Mark):
            return [where]
        if not self.counts:
            if where.by_picket or where.offset_m >= KILOMETRE_M:
                raise ValueError(
                    _("{where} cannot be found: give the section's start in the sections table", where=where)
                )
            return [round(where.nominal_m, 6)]
        self.notations.add(where.by_picket)
        found, before, error = set(), [], None
        for count, until_m in zip(self.counts, [*(each.from_m for each in self.counts[1:]), math.inf], strict=True):
            if where.offset_m + (SLACK_M if where.whole_picket else 0) > self._size_m(count, where.km):
                error = self._too_short(count, where)
                continue
            run_m = self._true_m(count, where) - self._true_m(count, count.start)
            position_m = round(count.from_m + (run_m if count.rising else -run_m), 6)
            if count.from_m <= position_m <= until_m:
                found.add(position_m)
            elif position_m < 0 and count is self.counts[0]:
                before.append(position_m)
        if not (found or before):
            raise error or ValueError(_("{where} falls in a break of the chainage, or off the section", where=where))
        return sorted(found) or before

    def kilometres(self, length_m: float) -> Iterator[Kilometre]:
        ends_m = [*(count.from_m for count in self.counts[1:]), length_m]
        for count, end_m in zip(self.counts, ends_m, strict=False):
            # A section that ends at a kilometre post ends in the first picket of that kilometre.
            reach_m = end_m + (SLACK_M if count is self.counts[-1] and count.rising else -SLACK_M) / 2
            from_m, km, offset_m = count.from_m, count.start.km, count.start.offset_m
            while True:
                yield Kilometre(from_m=from_m, km=km, offset_m=offset_m, rising=count.rising)
                from_m = round(from_m + (self._size_m(count, km) - offset_m if count.rising else offset_m), 6)
                if from_m > reach_m:
                    break
                km += 1 if count.rising else -1
                offset_m = 0.0 if count.rising else self._size_m(count, km)


def _follows(before: Kilometre, after: Kilometre) -> bool:
    """Whether `after` comes by itself, where kilometres are regular."""
    step, offset_m, run_m = (
        (1, 0, KILOMETRE_M - before.offset_m) if before.rising else (-1, KILOMETRE_M, before.offset_m)
    )
    expected = round(before.from_m + run_m, 6), before.km + step, offset_m, before.rising
    return (after.from_m, after.km, after.offset_m, after.rising) == expected


def chainage_rows(chainage: Sequence[Kilometre], length_m: float) -> Iterator[dict[str, Any]]:
    """The rows of the chainage table from which a converter lays out these very kilometres."""
    for index, each in enumerate(chainage):
        is_last = index + 1 == len(chainage)
        span_m = (length_m if is_last else chainage[index + 1].from_m) - each.from_m
        reach_m = round(each.offset_m + (span_m if each.rising else 0), 6)
        is_long = reach_m > KILOMETRE_M or (reach_m == KILOMETRE_M and is_last and each.rising)
        if index == 0 or is_long or not _follows(chainage[index - 1], each):
            yield {
                "position_m": each.from_m,
                "mark": str(Mark(each.km, each.offset_m)),
                "count": "rising" if each.rising else "falling",
                "length_m": (math.floor(reach_m) + 1 if is_last else math.ceil(reach_m)) if is_long else None,
            }
