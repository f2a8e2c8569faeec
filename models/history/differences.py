"""How the inputs of one case differ between two calculations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Any, Literal

from tyaga.engine.cases.task import Case
from tyaga.engine.edition.amendment import norms
from tyaga.engine.values import Value
from tyaga.engine.values.parsing import leaves

Kind = Literal["task", "section", "consist", "locomotive", "edition", "engine"]

# The library's own names for the lists that engine values hold.
_TABLE_NAMES = {"elements": "profile", "groups": "wagons"}


@dataclass(frozen=True)
class Difference:
    """One input on both sides, as text; a dash stands for one that is absent."""

    kind: Kind
    name: str
    key: str
    old: str
    new: str

    def __str__(self) -> str:
        what = " ".join(filter(None, (self.kind, self.name)))
        return f"{what}{', ' if self.key else ''}{self.key}: {self.old} → {self.new}"


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "(" + ", ".join(f"{key} {_shown(each)}" for key, each in value.items() if each is not None) + ")"
    if isinstance(value, list):
        return "[" + ", ".join(map(_shown, value)) + "]"
    if isinstance(value, float):
        return f"{value:.9g}" if abs(value) >= 1e5 else f"{value:.6g}"
    return "—" if value is None else str(value)


def _row_differences(key: str, old: Sequence[Any], new: Sequence[Any]) -> Iterator[tuple[str, Any, Any]]:
    """Rows are matched first, so that one inserted row does not show as a change in all that follow."""
    matcher = SequenceMatcher(None, [repr(row) for row in old], [repr(row) for row in new], autojunk=False)
    for tag, old_from, old_to, new_from, new_to in matcher.get_opcodes():
        for offset in range(max(old_to - old_from, new_to - new_from) if tag != "equal" else 0):
            before = old[old_from + offset] if old_from + offset < old_to else None
            after = new[new_from + offset] if new_from + offset < new_to else None
            row = f"{key}[{(old_from if after is None else new_from) + offset + 1}]"
            if isinstance(before, dict) and isinstance(after, dict):
                yield from _differences(before, after, f"{row}.")
            else:
                yield row, before, after


def _differences(old: dict[str, Any], new: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any, Any]]:
    before, after = dict(leaves(old, prefix)), dict(leaves(new, prefix))
    for key in {**before, **after}:
        one, other = before.get(key), after.get(key)
        if one == other:
            continue
        if isinstance(one, list) and isinstance(other, list) and isinstance((one or other)[0], dict | list):
            yield from _row_differences(_TABLE_NAMES.get(key, key), one, other)
        else:
            yield key, one, other


def _norms_used(case: Case) -> dict[str, Any]:
    """The edition without what this case cannot depend on: other wagons, other track, other locomotives."""
    used, section = norms(case.edition), case.section
    locomotives = [case.by_series(series) for series in case.task.series()]
    kinds = {name for group in case.consist.groups for name in (group.wagon, case.edition.wagons[group.wagon].like)}
    for table, names in (
        (used["wagons"], kinds),
        (used["adhesion"]["formulas"], {each.adhesion for each in locomotives}),
        (used["resistance"]["formulas"], {each.resistance for each in locomotives}),
        (used["weather"]["diesels"], {each.diesel_type for each in locomotives}),
    ):
        for name in set(table) - names:
            del table[name]
    if section.track == "jointed" and not section.tracks:
        for formulas in (used["resistance"]["locomotive"], *used["wagons"].values()):
            formulas.pop("welded", None)
    del used["locomotives"]
    return used


def input_differences(old: Case, new: Case) -> Iterator[Difference]:
    """A task that names another section, consist or locomotive says just that."""

    def of(kind: Kind, name: str, before: Value, after: Value) -> Iterator[Difference]:
        if before != after:
            dumps = (before.model_dump(mode="json"), after.model_dump(mode="json"))
            yield from (
                Difference(kind, name, key, _shown(one), _shown(other)) for key, one, other in _differences(*dumps)
            )

    yield from of("task", new.task.task, old.task.replace(direction=new.task.direction), new.task)
    kinds: tuple[Kind, ...] = ("section", "consist")
    for kind in kinds:
        if (name := getattr(new.task, kind)) == getattr(old.task, kind):
            yield from of(kind, name, getattr(old, kind), getattr(new, kind))
    for series in (series for series in new.task.series() if series in old.task.series()):
        yield from of("locomotive", series, old.by_series(series), new.by_series(series))
    if old.edition != new.edition:
        # Both sides are cut to what the new case uses, as far as the old edition knows it.
        before, after = dict(leaves(norms(old.edition))), dict(leaves(_norms_used(new)))
        used = {key: before.get(key) for key, value in after.items() if value is not None}
        for key, one, other in _differences(used, after):
            yield Difference("edition", new.edition.name, key, _shown(one), _shown(other))
