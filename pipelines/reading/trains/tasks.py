"""Tasks from their rows, and what becomes of those that rest on faulty input."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from tyaga.engine.cases.task import Pusher, Refusal, Task
from tyaga.engine.language import speaking
from tyaga.engine.language.messages import _
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.track.section import Direction
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Fault, Findings, Owner, Place
from tyaga.pipelines.reading.rows import PusherRow, TaskRow
from tyaga.pipelines.reading.rows.parsing import Parsed
from tyaga.pipelines.reading.sections.network import Network
from tyaga.pipelines.reading.sections.placing import located_rows
from tyaga.pipelines.reading.sections.survey import Survey
from tyaga.pipelines.reading.trains.series import match_series, series_hint
from tyaga.pipelines.reading.trains.stops import read_stops

NO_CONSIST_WORDS = ("none", "light engine", "резервом", "резерв", "без состава", "без складу", "нет", "немає")
"""For a light engine. A consist that bears such a name goes first."""
_NO_CONSIST = Names(NO_CONSIST_WORDS)


class TaskBuilder:
    """`names` holds all the sections and all the consists that the library defines, or None where that is not known.

    `series` has the locomotives that faults spoil as well as the sound ones.
    """

    def __init__(
        self,
        network: Network,
        names: Mapping[str, Names | None],
        locomotives: Mapping[str, Locomotive],
        series: Collection[str],
        findings: Findings,
    ) -> None:
        self.network, self.names, self.locomotives, self.findings = network, names, locomotives, findings
        self.find_series = cache(partial(match_series, known=series))
        self.hint_series = cache(partial(series_hint, known=series))

    def _series(self, text: str, place: Place, owner: Owner) -> str:
        if (found := self.find_series(text)) is None:
            cause = _('there is no locomotive "{series}"; {hint}', series=text, hint=self.hint_series(text))
            self.findings.fault(place.at("locomotive"), cause, owner)
        return found or text

    def _head(self, place: Place, row: TaskRow, owner: Owner) -> dict[str, Any]:
        """`units` counts the first series of several."""
        is_one = self.find_series(row.locomotive) == row.locomotive
        parts = [row.locomotive] if is_one else row.locomotive.split(" + " if " + " in row.locomotive else "+")
        first, *rest = (self._series(part.strip(), place, owner) for part in parts)
        coupled = tuple(each for each in rest if each != first)
        return {"locomotive": first, "units": (row.units or 1) + len(rest) - len(coupled), "coupled": coupled}

    def _reference(self, kind: str, text: str, place: Place, owner: Owner) -> str:
        known = self.names[kind]
        if known and (found := known.find(text)):
            return found
        if kind == "consist" and _NO_CONSIST.find(text):
            return ""
        if known:
            hint = self.findings.hint(text, known.known)
            cause = (
                _('there is no consist "{name}"; {hint}', name=text, hint=hint)
                if kind == "consist"
                else _('there is no section "{name}"; {hint}', name=text, hint=hint)
            )
            self.findings.fault(place.at(kind), cause, owner)
        return text

    def _consist(self, place: Place, row: TaskRow, series: str, owner: Owner) -> str:
        """An empty cell is no light engine: a forgotten consist must not give a running time."""
        consist = row.consist and self._reference("consist", row.consist, place, owner)
        if not row.consist and series in self.locomotives and self.locomotives[series].service != "multiple-unit":
            cause = _('is empty, but must be filled; for a light engine write "none" or "резервом"')
            self.findings.fault(place.at("consist"), cause, owner)
        elif row.mass_t and not consist:
            self.findings.fault(place.at("mass_t"), _("is the mass of a consist, and this task has none"), owner)
        return consist

    def _pushers(self, rows: list[tuple[Place, PusherRow]], survey: Survey, owner: Owner) -> tuple[Pusher, ...]:
        return tuple(
            Pusher(
                **{name: cell for name, cell in cells.items() if name not in ("task", "locomotive")},
                locomotive=self._series(cells["locomotive"], place, owner),
            )
            for place, cells in located_rows(PusherRow, rows, replace(survey, owner=owner))
        )

    def _task(self, place: Place, row: TaskRow, pushers: list[tuple[Place, PusherRow]]) -> Task:
        owner: Owner = ("task", row.task)
        fields = row.fields_for(Task) | self._head(place, row, owner) | {"stops": ()}
        if (row.target_min is not None) + (row.margin_pct is not None) + bool(row.timetable) > 1:
            self.findings.fault(place, _("give only one of target_min, margin_pct and timetable"), owner)
        for name in ("layover_min", "layover_fans") if row.arrival_overheat_c is None else ():
            if getattr(row, name) is not None:
                cause = _("tells how the motors cool after the previous trip, so it needs arrival_overheat_c")
                self.findings.fault(place.at(name), cause, owner)
        fields["section"] = self._reference("section", row.section, place, owner)
        fields["consist"] = self._consist(place, row, fields["locomotive"], owner)
        if row.stops and fields["section"] in self.network.sections:
            fields["stops"], causes = read_stops(row.stops, self.network.sections[fields["section"]], self.findings)
            for cause in causes:
                self.findings.fault(place.at("stops"), cause, owner)
        if pushers and fields["section"] in self.network.sections:
            fields["pushers"] = self._pushers(pushers, self.network.surveys[fields["section"]], owner)
        return Task(**fields)

    def build(self, parsed: Parsed[TaskRow], pushers: Parsed[PusherRow]) -> dict[str, Task]:
        """The tasks whose own rows are sound."""
        for name, place in pushers.places.items() if parsed.whole else ():
            if name not in parsed.places:
                # Not owned by a task: any of them may be the one that lacks this pusher.
                hint = self.findings.hint(name, parsed.places)
                self.findings.fault(place.at("task"), _('there is no task "{name}"; {hint}', name=name, hint=hint))
        tasks: dict[str, Task] = {}
        first_of_route: dict[str, Task] = {}
        for name, ((place, row), *repeats) in parsed.rows.items():
            for repeat, __ in repeats:
                self.findings.fault(
                    repeat.at("task"),
                    _('"{name}" is already defined at {place}', name=name, place=place),
                    ("task", name),
                )
            task = tasks[name] = self._task(place, row, pushers.rows[name])
            if task.route and (first := first_of_route.setdefault(task.route, task)).direction != task.direction:
                cause = _(
                    'differs from that of "{task}", the first task of the route "{route}"',
                    task=first.task,
                    route=task.route,
                )
                self.findings.fault(place.at("direction"), cause, ("task", name))
        return tasks


def _whole_routes(
    sound: dict[str, Task], tasks: Mapping[str, Task], parsed: Parsed[TaskRow], findings: Findings
) -> dict[str, Task]:
    """A route that lacks a section would get too high a unified mass. A row that was not read may be of any route."""
    lacking = {tasks[name].route if name in tasks else "": name for name in parsed.places if name not in sound}
    broken = {task.route for task in sound.values() if task.route and {task.route, ""} & set(lacking)}
    for route in sorted(broken):
        name = lacking.get(route) or lacking[""]
        findings.warn(
            parsed.places[name],
            _('the route "{route}" gets no unified mass while "{name}" is set aside', route=route, name=name),
        )
    return {name: task.replace(route=None) if task.route in broken else task for name, task in sound.items()}


def set_aside(
    parsed: Parsed[TaskRow], tasks: Mapping[str, Task], findings: Findings
) -> tuple[dict[str, Task], tuple[Refusal, ...]]:
    """The tasks that can be computed, and the rest with the first fault in the way of each."""
    faults: dict[Owner | None, list[Fault]] = defaultdict(list)
    for fault in findings.faults:
        faults[fault.owner].append(fault)
    sound, refusals = {}, []
    for name in parsed.places:
        needs: list[Owner] = [("task", name)]
        if task := tasks.get(name):
            needs.append(("section", task.section))
            needs += [("locomotive", series) for series in task.series()]
            needs.append(("consist", task.consist))
        blocking = [fault for owner in needs for fault in faults[owner]]
        if task and not blocking:
            sound[name] = task
            continue
        directions: tuple[Direction, ...] = task.directions() if task else ("forward", "back")
        # It is stored, and hashed into the library's version, so it must not depend on the language.
        with speaking("en"):
            first, more = blocking[0], len(blocking) - 1
            message = str(_("{first} (and {more} more)", first=first, more=more) if more else first)
        refusals += [Refusal(task=name, direction=each, message=message) for each in directions]
    return _whole_routes(sound, tasks, parsed, findings), tuple(refusals)
