"""A section's elements from its profile, whether that gives lengths or places, and grades or elevations."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from tyaga.engine.language.messages import _, joined
from tyaga.engine.track.chainage import PICKET_M
from tyaga.engine.track.section import Element
from tyaga.pipelines.reading import size_limits
from tyaga.pipelines.reading.cells.numerals import Mark
from tyaga.pipelines.reading.faults import Place
from tyaga.pipelines.reading.rows import ElementRow, Where
from tyaga.pipelines.reading.sections.survey import Survey, is_by_picket

Entry = tuple[Place, ElementRow]

_JOINT_M = 0.5
"""Two places that differ by less are one."""
_LEVEL_M = 0.011
"""Elevations are written to a centimetre."""
_STEEPEST_PERMILLE = 100


@dataclass(slots=True)
class Stretch:
    """One element, with what its own row and its neighbours say of its ends."""

    place: Place
    row: ElementRow
    start: Where | None
    end: Where | None
    start_level_m: float | None
    end_level_m: float | None
    end_place: Place
    from_m: float = 0.0
    length_m: float = 0.0


@dataclass(frozen=True)
class ProfileStation:
    place: Place
    name: str
    position_m: float
    span_m: tuple[float, float]
    """Of its element."""


def _either(one: float | None, other: float | None) -> float | None:
    return other if one is None else one


def _is_point(row: ElementRow, *, graded: bool) -> bool:
    """A first or last row that only tells where, or how high, the profile begins or ends."""
    tells = (row.from_m, row.to_m, row.elevation_m, row.end_elevation_m)
    has_grade = row.grade_permille is not None if graded else bool(row.grade_permille)
    has_extent = bool(row.length_m) or (row.from_m is not None and row.to_m is not None)
    return not has_extent and not has_grade and any(each is not None for each in tells)


def _by_ends(entries: Sequence[Entry], opening: ElementRow | None) -> list[Stretch]:
    """Each row tells of its element's end."""
    stretches, start, level_m = [], None, None
    if opening:
        start = opening.from_m if opening.to_m is None else opening.to_m
        level_m = _either(opening.end_elevation_m, opening.elevation_m)
    for place, row in entries:
        end_level_m = _either(row.end_elevation_m, row.elevation_m)
        if row.to_m is None:
            stretches.append(Stretch(place, row, start, row.from_m, level_m, end_level_m, place.at("from_m")))
        else:
            own = start if row.from_m is None else row.from_m
            stretches.append(Stretch(place, row, own, row.to_m, level_m, end_level_m, place.at("to_m")))
        start, level_m = None, end_level_m
    return stretches


def _by_starts(entries: Sequence[Entry], closing: Entry | None) -> list[Stretch]:
    """Each row tells of its element's start, and perhaps of its end."""
    stretches, level_m = [], None
    for (place, row), after in zip(entries, [*entries[1:], closing], strict=True):
        end, end_place = row.to_m, place if row.to_m is None else place.at("to_m")
        if end is None and after and after[1].from_m is not None and (not row.length_m or after is closing):
            end, end_place = after[1].from_m, after[0].at("from_m")
        end_level_m = _either(row.end_elevation_m, after[1].elevation_m if after else None)
        stretches.append(
            Stretch(place, row, row.from_m, end, _either(row.elevation_m, level_m), end_level_m, end_place)
        )
        level_m = row.end_elevation_m
    return stretches


class ProfileBuilder:
    def __init__(self, entries: Sequence[Entry], survey: Survey) -> None:
        self.survey, self.entries = survey, entries
        rows = [row for _, row in entries]
        graded = any(row.grade_permille for row in rows)
        self.by_picket = is_by_picket(entries)
        by_starts_alone = not any(row.length_m or row.to_m is not None for row in rows)
        self.by_points = by_starts_alone and not graded and any(row.elevation_m is not None for row in rows)
        self.opening = self.closing = None
        counts, first = survey.converter.counts, rows[0].from_m
        if self.by_picket and counts and not counts[0].rising and isinstance(first, Mark) and first.whole_picket:
            self.stretches = _by_ends(entries, None)
        elif len(rows) > 1 and not by_starts_alone and _is_point(rows[0], graded=graded):
            self.opening = entries[0]
            self.stretches = _by_ends(entries[1:], rows[0])
        elif len(rows) > 1 and not self.by_picket and _is_point(rows[-1], graded=graded):
            self.closing = entries[-1]
            self.stretches = _by_starts(entries[:-1], self.closing)
        else:
            self.stretches = _by_starts(entries, None)

    def _miss_m(self, place: Place, where: Where, expected_m: float, *, is_label: bool) -> float:
        """How far a place is past where it should be. Beside lengths, a bare picket only labels the place."""
        candidates = self.survey.candidates(place, where)
        miss_m = min((each - expected_m for each in candidates), key=abs, default=0.0)
        is_rough = is_label and isinstance(where, Mark) and where.whole_picket
        return 0.0 if abs(miss_m) < (PICKET_M if is_rough else _JOINT_M) else round(miss_m, 3)

    def _check_start(self, stretch: Stretch, start: Where, at_m: float) -> float:
        place = stretch.place.at("from_m")
        miss_m = self._miss_m(place, start, at_m, is_label=bool(stretch.row.length_m))
        if miss_m and stretch is self.stretches[0]:
            self.survey.fault(
                place,
                _(
                    "the profile begins {miss_m:.10g} m from the section's start; metres count from 0, and other "
                    "places are written as 1245 км 3 пк",
                    miss_m=abs(miss_m),
                ),
            )
        elif miss_m:
            cause = (
                _("the element leaves a gap of {miss_m:.10g} m after the one above", miss_m=miss_m)
                if miss_m > 0
                else _("the element overlaps by {miss_m:.10g} m with the one above", miss_m=-miss_m)
            )
            advice = _("breaks and irregular kilometres are listed in the chainage table")
            self.survey.fault(place, joined("; ", cause, advice) if isinstance(start, Mark) else cause)
        return miss_m

    def _length_m(self, stretch: Stretch, at_m: float) -> float:
        length_m, end = stretch.row.length_m, stretch.end
        if length_m and end is not None:
            if miss_m := self._miss_m(stretch.end_place, end, at_m + length_m, is_label=True):
                self.survey.fault(
                    stretch.place.at("length_m"),
                    _(
                        "is {length_m:.10g} m, but the element's ends are {span_m:.10g} m apart",
                        length_m=length_m,
                        span_m=length_m + miss_m,
                    ),
                )
            return length_m + miss_m
        if end is not None:
            candidates = self.survey.candidates(stretch.end_place, end)
            ahead = [round(each - at_m, 6) for each in candidates if each - at_m >= 0.01]
            if candidates and not ahead:
                self.survey.fault(stretch.end_place, _("is not past the place before it; the rows must be in order"))
            if self.by_picket and ahead and ahead[0] >= 2 * PICKET_M:
                cause = _("is {ahead:.10g} m past the picket above: a row may be missing", ahead=ahead[0])
                self.survey.findings.warn(stretch.end_place, cause)
            return ahead[0] if ahead else 0.0
        if not length_m and not self.by_picket:
            is_last = stretch is self.stretches[-1] and stretch.start is not None
            self.survey.fault(
                stretch.place.at("length_m"),
                _("is empty, but must be filled; or end the profile with a row that has a place and no grade")
                if is_last
                else _("is empty, but must be filled"),
            )
        return length_m or float(PICKET_M)

    def measure(self) -> float:
        """Place the elements, and return the length of the profile."""
        at_m = 0.0
        for stretch in self.stretches:
            if stretch.start is not None:
                at_m += self._check_start(stretch, stretch.start, at_m)
            stretch.from_m, stretch.length_m = at_m, self._length_m(stretch, at_m)
            at_m += stretch.length_m
        place = self.entries[0][0]
        if at_m > size_limits.SECTION_M:
            self.survey.fault(
                place,
                _(
                    "the profile is {km:.0f} km long, and the limit is {most} km",
                    km=at_m / 1000,
                    most=size_limits.SECTION_M // 1000,
                ),
            )
        elif len(self.stretches) > size_limits.SECTION_ELEMENTS:
            self.survey.fault(
                place,
                _("the profile has more than {most} elements, which is the limit", most=size_limits.SECTION_ELEMENTS),
            )
        elif self.survey.is_sound and at_m < max(10 * len(self.stretches), 100):
            cause = _(
                'section "{section}" is only {at_m:.10g} m long; if these are kilometres, head the column '
                '"length_km" or "Длина, км"',
                section=self.survey.section,
                at_m=at_m,
            )
            report = self.survey.fault if at_m < 100 else self.survey.findings.warn
            report(place.at("length_m"), cause)
        return round(at_m, 6)

    def _grade_permille(self, stretch: Stretch) -> float:
        grade, start_m, end_m = stretch.row.grade_permille, stretch.start_level_m, stretch.end_level_m
        if grade is not None:
            return grade
        if start_m is None or end_m is None:
            self.survey.fault(
                stretch.place.at("grade_permille"),
                _("is empty, but must be filled")
                if start_m is None and end_m is None
                else _(
                    "is empty, but must be filled, or else the elevations of both ends; the profile's last or first "
                    "one takes a row of its own"
                ),
            )
            return 0.0
        # Formula 85. Rounded, so that pickets of one grade stay equal.
        grade = round((end_m - start_m) * 1000 / (stretch.length_m or 1), 8) + 0.0
        if abs(grade) > _STEEPEST_PERMILLE and stretch.length_m:
            self.survey.fault(
                stretch.place.at("elevation_m"), _("the elevations give a grade of {grade:.0f}‰", grade=grade)
            )
        return grade

    def _check_levels(self) -> None:
        for before, after in pairwise(self.stretches):
            one_m, other_m = before.row.end_elevation_m, after.row.elevation_m
            if one_m is not None and other_m is not None and abs(one_m - other_m) > _LEVEL_M:
                self.survey.fault(
                    after.place.at("elevation_m"),
                    _("is {other_m:g} m, but the element above ends at {one_m:g} m", other_m=other_m, one_m=one_m),
                )
        for each in self.stretches:
            grade, start_m, end_m = each.row.grade_permille, each.start_level_m, each.end_level_m
            # A grade is written to 0.1‰.
            if (
                grade is not None
                and start_m is not None
                and end_m is not None
                and abs(end_m - start_m - grade * each.length_m / 1000) > _LEVEL_M + 0.051 * each.length_m / 1000
            ):
                found = (end_m - start_m) * 1000 / (each.length_m or 1)
                cause = _(
                    "is {grade:g}‰, but the elevations give {found:.1f}‰; the grades are used", grade=grade, found=found
                )
                self.survey.findings.warn(each.place.at("grade_permille"), cause)
                return

    def _check_curve(self, stretch: Stretch) -> None:
        row = stretch.row
        is_curved = row.curve_radius_m or row.curve_angle_deg
        if row.curve_length_m is None:
            return
        if row.curve_length_m > stretch.length_m > 0:
            cause = _(
                "the curve of {curve_length_m:g} m is longer than its element of {length_m:g} m",
                curve_length_m=row.curve_length_m,
                length_m=stretch.length_m,
            )
            self.survey.fault(stretch.place.at("curve_length_m"), cause)
        if bool(row.curve_length_m) != bool(is_curved):
            cause = _("should be greater than 0") if is_curved else _("the curve needs a radius or an angle too")
            self.survey.fault(stretch.place.at("curve_length_m"), cause)

    def elements(self) -> list[Element]:
        grades = [self._grade_permille(each) for each in self.stretches]
        for each in self.stretches:
            self._check_curve(each)
        for place, row in filter(None, (self.opening, self.closing)):
            if row.curve_radius_m or row.curve_length_m or row.curve_angle_deg:
                self.survey.fault(place, _("has a curve, but is only an end of the profile, with no length"))
        self._check_levels()
        if not self.survey.is_sound:
            return []
        if 0 < max(map(abs, grades)) < 0.1:
            cause = _(
                'no grade of section "{section}" reaches 0.1‰; a rise of 9 m in 1 km is written as 9',
                section=self.survey.section,
            )
            self.survey.findings.warn(self.entries[0][0].at("grade_permille"), cause)
        return [
            Element(
                length_m=each.length_m,
                grade_permille=grade,
                curve_radius_m=each.row.curve_radius_m,
                curve_length_m=each.row.curve_length_m or None,
                curve_angle_deg=each.row.curve_angle_deg,
            )
            for each, grade in zip(self.stretches, grades, strict=True)
        ]

    def stations(self) -> list[ProfileStation]:
        """In the middle of its element, or at the point that its row gives."""
        spans: list[tuple[Entry | None, float, float]] = [(self.opening, 0.0, 0.0)]
        for each in self.stretches:
            if each.row.station:
                spans.append(((each.place, each.row), each.from_m, each.from_m + each.length_m * (not self.by_points)))
        spans.append((self.closing, self.survey.length_m, self.survey.length_m))
        return [
            ProfileStation(entry[0], entry[1].station, round((from_m + to_m) / 2, 6), (from_m, to_m))
            for entry, from_m, to_m in spans
            if entry and entry[1].station
        ]
