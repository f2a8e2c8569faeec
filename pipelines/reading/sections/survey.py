"""One section's chainage, from the three tables that may tell of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tyaga.engine.language.messages import _, all_of, message_of
from tyaga.engine.track.chainage import PICKET_M, picket_at
from tyaga.engine.track.section import Kilometre
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.numerals import Mark
from tyaga.pipelines.reading.cells.units import METRES
from tyaga.pipelines.reading.faults import Findings, Owner, Place
from tyaga.pipelines.reading.rows import ChainageRow, ElementRow, SectionRow, Where
from tyaga.pipelines.reading.sections.chainage import ChainageConverter, Count


@dataclass
class Survey:
    """Turns one section's places into metres, names them in messages, and takes its faults."""

    section: str
    findings: Findings
    converter: ChainageConverter
    length_m: float = 0.0
    chainage: tuple[Kilometre, ...] = ()
    is_sound: bool = True
    owner: Owner | None = None
    """What its faults spoil, if that is not the section."""

    def fault(self, place: Place, cause: str) -> None:
        self.findings.fault(place, cause, self.owner or ("section", self.section))
        self.is_sound = False

    def name(self, position_m: float) -> str:
        named = picket_at(self.chainage, position_m)
        return f"{named[0]} км {named[1]} пк" if named else METRES.amount(position_m)

    def candidates(self, place: Place, where: Where) -> list[float]:
        try:
            return self.converter.locate(where)
        except ValueError as error:
            self.fault(place, message_of(error))
            return []

    def position_m(self, place: Place, where: Where) -> float | None:
        """None, with a fault, if the place is not on the section, or is on it twice."""
        if not (candidates := self.candidates(place, where)):
            return None
        found = [each for each in candidates if 0 <= each <= self.length_m + 1e-6]
        if not found:
            given = str(where) if isinstance(where, Mark) and self.chainage else METRES.amount(candidates[0])
            start, end = self.name(0), self.name(self.length_m)
            self.fault(
                place,
                _(
                    "{given} is off the section, whose profile runs from {start} to {end}",
                    given=given,
                    start=start,
                    end=end,
                )
                if self.chainage
                else _("{given} is off the section, whose profile ends at {end}", given=given, end=end),
            )
        elif len(found) > 1:
            both = all_of(map(METRES.amount, found[:2]))
            self.fault(
                place,
                _(
                    "{where} is on the section twice, {both} from its start; write the one that is meant",
                    where=where,
                    both=both,
                ),
            )
        return found[0] if len(found) == 1 else None

    def finish(self, length_m: float, place: Place) -> None:
        self.length_m = length_m
        if self.converter.counts and self.converter.counts[-1].from_m > length_m:
            beyond_m = self.converter.counts[-1].from_m - length_m
            self.fault(
                place, _("the chainage has a break {beyond_m:.10g} m past the end of the profile", beyond_m=beyond_m)
            )
            return
        self.chainage = tuple(self.converter.kilometres(length_m))
        if any(each.km < 0 for each in self.chainage):
            self.fault(place, _("the chainage falls below kilometre 0 before the profile ends"))


def nominal_m(where: Where) -> float:
    return where.nominal_m if isinstance(where, Mark) else where


def is_by_picket(profile: Sequence[tuple[Place, ElementRow]]) -> bool:
    """Whether each row is one picket: it has a place and a grade, and no length."""
    rows = [row for _, row in profile]
    if any(row.length_m or row.to_m is not None or row.grade_permille is None for row in rows):
        return False
    places_m = [nominal_m(row.from_m) for row in rows if row.from_m is not None]
    return sum(round(abs(after - before), 6) == PICKET_M for before, after in pairwise(places_m)) * 2 >= len(rows)


def _start_of_profile(profile: Sequence[tuple[Place, ElementRow]], count: str | None) -> Count | None:
    """A profile whose rows have places by the chainage tells where that starts, and which way it goes."""
    places = [each for _, row in profile for each in (row.from_m, row.to_m) if each is not None]
    first = profile[0][1]
    opens = first.from_m is not None or (first.to_m is not None and not (first.length_m or first.grade_permille))
    if not (opens and isinstance(start := places[0], Mark) and (start.by_picket or start.nominal_m)):
        return None
    other = next((each for each in places if isinstance(each, Mark) and each.nominal_m != start.nominal_m), None)
    rising = count == "rising" if count else other is None or other.nominal_m > start.nominal_m
    if not rising and start.whole_picket and is_by_picket(profile):
        # Against the chainage, a picket is entered at its far end.
        start = replace(start, offset_m=start.offset_m + PICKET_M)
    return Count(0.0, start, rising)


def survey_section(
    heading: tuple[Place, SectionRow],
    profile: Sequence[tuple[Place, ElementRow]],
    rows: Sequence[tuple[Place, ChainageRow]],
    findings: Findings,
) -> Survey:
    place, section = heading
    irregular = [(at, row) for at, row in rows if row.position_m is None and row.length_m]
    survey = Survey(
        section.section, findings, ChainageConverter({row.mark.km: row.length_m or 0 for _, row in irregular})
    )
    if len(rows) > size_limits.CHAINAGE_ROWS:
        survey.fault(
            rows[0][0],
            _("the section has more than {most} rows here, which is the limit", most=size_limits.CHAINAGE_ROWS),
        )
        return survey
    listed: set[int] = set()
    for at, row in irregular:
        if row.mark.offset_m or row.mark.km in listed:
            survey.fault(at.at("mark"), _("an irregular kilometre is listed once, by its number alone"))
        listed.add(row.mark.km)

    breaks = [(at, row) for at, row in rows if row.position_m is not None or not row.length_m]
    start = _start_of_profile(profile, section.count)
    if section.start:
        falls = section.count == "falling" if section.count else start is not None and not start.rising
        start = Count(0.0, section.start, not falls)
    if breaks and breaks[0][1].position_m in (None, 0):
        at, row = breaks.pop(0)
        if section.start:
            survey.fault(
                at,
                _("the start of the chainage is given already, at {place}; a break needs its position_m", place=place),
            )
        count = row.count or section.count
        start = Count(0.0, row.mark, count == "rising" if count else start is None or start.rising, row.length_m)
    if start is None:
        if rows or section.count:
            survey.fault(place.at("start"), _("is empty, so the section's chainage has nothing to count from"))
        return survey

    at = place.at("start")
    try:
        survey.converter.begin(start)
        for row_place, row in breaks:
            at, last = row_place.at("position_m"), survey.converter.counts[-1]
            if row.position_m is None:
                raise ValueError(_("is empty, but a break needs it, as an irregular kilometre needs length_m"))
            if (from_m := round(survey.converter.locate(row.position_m)[-1], 6)) < last.from_m:
                raise ValueError(_("lies before the start or the break above; breaks are listed in order"))
            at = row_place.at("mark")
            survey.converter.begin(
                Count(from_m, row.mark, row.count == "rising" if row.count else last.rising, row.length_m)
            )
    except ValueError as error:
        survey.fault(at, message_of(error))
    return survey
