"""Sections from the rows of their tables, with the checks of sense that §6.3.1 asks for."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any, get_args

from tyaga.engine.edition.stock import BROAD_GAUGE_MM
from tyaga.engine.language.messages import _
from tyaga.engine.track.profile import curve_span_m
from tyaga.engine.track.section import Element, PlanCurve, Section, Station, TrackStretch
from tyaga.engine.values import Value
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Findings, Place
from tyaga.pipelines.reading.layout.columns import Row
from tyaga.pipelines.reading.rows import ChainageRow, CurveRow, ElementRow, SectionRow, StationRow, TrackRow
from tyaga.pipelines.reading.rows.parsing import Parsed
from tyaga.pipelines.reading.sections.placing import Located, located_rows
from tyaga.pipelines.reading.sections.profiles import ProfileBuilder, ProfileStation
from tyaga.pipelines.reading.sections.survey import Survey, survey_section

END_NAMES = ("Начало", "Конец")
"""For the stations that a profile without its own gets at its ends."""

Tables = Mapping[type[Row], Parsed[Any]]


def _value(model: type[Value], cells: Mapping[str, Any]) -> Any:
    return model(**{name: cell for name, cell in cells.items() if name in model.__pydantic_fields__})


def _check_order(listed: Sequence[tuple[Place, Station]], survey: Survey) -> None:
    """A list may run from either end, but a station out of its turn has a slip in its place."""
    steps = [after.position_m - before.position_m for (_, before), (_, after) in pairwise(listed)]
    forward = sum(step > 0 for step in steps) * 2 >= len(steps)
    for ((above, before), (place, after)), step in zip(pairwise(listed), steps, strict=True):
        if (step < 0 if forward else step > 0) and above.file == place.file:
            survey.fault(
                place.at("position_m"),
                _(
                    '"{station}" at {place} is out of order: it is listed after "{other_station}" at {other_place}',
                    station=after.station,
                    place=survey.name(after.position_m),
                    other_station=before.station,
                    other_place=survey.name(before.position_m),
                ),
            )


def _stations(in_profile: Sequence[ProfileStation], rows: Located, survey: Survey) -> list[tuple[Place, Station]]:
    marked: dict[str, ProfileStation] = {}
    for each in in_profile:
        if (first := marked.setdefault(each.name, each)) is not each:
            cause = _(
                '"{name}" already stands in row {row}; a station marks one element', name=each.name, row=first.place.row
            )
            survey.fault(each.place.at("station"), cause)
    found = {name: (each.place, Station(station=name, position_m=each.position_m)) for name, each in marked.items()}
    names, described, listed = Names(marked), set(), []
    for place, cells in rows:
        name = names.find(cells["station"]) or cells["station"]
        if name in described:
            survey.fault(place.at("station"), _('"{name}" is described twice', name=name))
            continue
        described.add(name)
        if (position_m := cells.get("position_m", marked[name].position_m if name in marked else None)) is None:
            hint = survey.findings.hint(name, marked)
            survey.fault(
                place.at("position_m"), _('is empty, and the profile has no "{name}"; {hint}', name=name, hint=hint)
            )
            continue
        if name in marked and not marked[name].span_m[0] - 100 <= position_m <= marked[name].span_m[1] + 100:
            cause = _(
                'puts "{name}" at {place}, away from its element at {other_place}',
                name=name,
                place=survey.name(position_m),
                other_place=marked[name].place,
            )
            survey.fault(place.at("position_m"), cause)
        found[name] = place, _value(Station, cells | {"station": name, "position_m": position_m})
        listed += [found[name]] if "position_m" in cells else []
    _check_order(listed, survey)
    placed = sorted(found.values(), key=lambda each: each[1].position_m)
    for (__, before), (place, after) in pairwise(placed):
        if after.position_m - before.position_m < 1:
            survey.fault(
                place,
                _(
                    '"{station}" stands at the same place as "{other_station}"',
                    station=after.station,
                    other_station=before.station,
                ),
            )
        elif before.position_m + (before.exit_m or 0) > after.position_m - (after.entry_m or 0):
            cause = _(
                'the points of "{station}" and "{other_station}" overlap; they count from each axis',
                station=after.station,
                other_station=before.station,
            )
            survey.findings.warn(place, cause)
    return placed


def _with_ends(placed: Sequence[tuple[Place, Station]], survey: Survey) -> list[Station]:
    """A run needs two stations: an end of the profile stands in for each that is missing."""
    stations = [station for _, station in placed]
    names = [f"{name} профиля" if stations and stations[0].station == name else name for name in END_NAMES]
    ends = [Station(station=names[0], position_m=0.0), Station(station=names[1], position_m=survey.length_m)]
    if len(stations) != 1:
        return stations or ends
    cause = _(
        'section "{section}" has one station, so its runs use the far end of the profile as the other',
        section=survey.section,
    )
    survey.findings.warn(placed[0][0], cause)
    return [stations[0], ends[1]] if stations[0].position_m <= survey.length_m / 2 else [ends[0], stations[0]]


def _curves(rows: Located, elements: Sequence[Element], gauge_mm: int, survey: Survey) -> list[PlanCurve]:
    curves: list[tuple[Place, PlanCurve]] = []
    for place, cells in rows:
        if "to_m" in cells:
            span_m = round(cells["to_m"] - cells["from_m"], 6)
            if not span_m or abs(cells.setdefault("length_m", span_m) - span_m) >= 100:
                survey.fault(
                    place.at("to_m"),
                    _("the curve's ends are {span_m:.10g} m apart, which is not its length", span_m=span_m),
                )
                continue
        curve = _value(PlanCurve, cells)
        if not (curve.angle_deg or (curve.radius_m and curve.length_m)):
            survey.fault(place, _("the curve needs angle_deg, or radius_m with length_m"))
        if curve.cant_mm is not None and not (curve.radius_m and gauge_mm == BROAD_GAUGE_MM):
            survey.fault(place.at("cant_mm"), _("formula 46 needs the curve's radius, and holds for the 1520 mm gauge"))
        if (beyond_m := curve_span_m(curve)[1] - survey.length_m) > 1e-6:
            survey.fault(place.at("from_m"), _("the curve ends {beyond_m:.6g} m off the section", beyond_m=beyond_m))
        curves.append((place, curve))
    for (first, before), (place, after) in pairwise(sorted(curves, key=lambda each: each[1].from_m)):
        if curve_span_m(before)[1] - after.from_m > 1 or before == after:
            survey.fault(
                place.at("from_m"),
                _("the curve at {place} overlaps that of {first}", place=survey.name(after.from_m), first=first),
            )
    starts_m = [0.0, *accumulate(element.length_m for element in elements[:-1])] if curves else []
    for place, curve in curves:
        under = elements[bisect_right(starts_m, sum(curve_span_m(curve)) / 2) - 1]
        if under.curve_radius_m or under.curve_angle_deg:
            survey.findings.warn(
                place, _("the profile has a curve at {place} too, and both count", place=survey.name(curve.from_m))
            )
            break
    return [curve for _, curve in curves]


def _tracks(rows: Located, survey: Survey) -> list[TrackStretch]:
    tracks = sorted(((place, _value(TrackStretch, cells)) for place, cells in rows), key=lambda each: each[1].from_m)
    for direction in ("forward", "back"):
        reach: dict[str, tuple[float, Place]] = {}
        for place, each in (pair for pair in tracks if pair[1].direction in (None, direction)):
            for track, (to_m, first) in reach.items():
                if track != each.track and each.from_m < to_m:
                    cause = (
                        _("the welded track overlaps the jointed one of {first}", first=first)
                        if each.track == "welded"
                        else _("the jointed track overlaps the welded one of {first}", first=first)
                    )
                    survey.fault(place.at("from_m"), cause)
                    return []
            reach[each.track] = max(reach.get(each.track, (0.0, place)), (each.to_m, place), key=lambda end: end[0])
    return [each for _, each in tracks]


def build_section(
    heading: tuple[Place, SectionRow], tables: Tables, findings: Findings
) -> tuple[Section, Survey] | None:
    place, row = heading
    entries = tables[ElementRow].rows[row.section]
    survey = survey_section(heading, entries, tables[ChainageRow].rows[row.section], findings)
    if len(files := dict.fromkeys(each.file for each, _ in entries)) > 1:
        survey.fault(
            place.at("section"),
            _(
                'the profile of "{section}" stands in several files: {names}',
                section=row.section,
                names=", ".join(files),
            ),
        )
    if not survey.is_sound:
        return None
    profile = ProfileBuilder(entries, survey)
    length_m = profile.measure()
    if not (elements := profile.elements()):
        return None
    survey.finish(length_m, place)

    special: dict[type[Row], Callable[[Located], Sequence[Value]]] = {
        StationRow: lambda rows: _with_ends(_stations(profile.stations(), rows, survey), survey),
        CurveRow: lambda rows: _curves(rows, elements, row.gauge_mm or BROAD_GAUGE_MM, survey),
        TrackRow: lambda rows: _tracks(rows, survey),
    }
    parts: dict[str, Any] = {"elements": tuple(elements), "chainage": survey.chainage}
    for kind, parsed in tables.items():
        if kind.part:
            rows = located_rows(kind, parsed.rows[row.section], survey)
            model = get_args(Section.model_fields[kind.part].annotation)[0]
            parts[kind.part] = tuple(
                special[kind](rows) if kind in special else (_value(model, each) for _, each in rows)
            )
    if len(survey.converter.notations) > 1:
        findings.warn(
            place,
            _(
                'section "{section}" has places both with pickets and without: 1245,2 км and 1245+200 are read '
                "as 1245 км 3 пк, not as 1246 км 3 пк",
                section=row.section,
            ),
        )
    return (Section(**row.fields_for(Section), **parts), survey) if survey.is_sound else None
