"""Brake norms: each train's brake force, and the speeds that it permits."""

from collections.abc import Iterable, Iterator

from tyaga.engine.language import _
from tyaga.engine.results.brake_speeds import BrakeSpeeds, Descent
from tyaga.engine.results.timetable import shoe_force_kgf_100t
from tyaga.engine.values.rounding import down
from tyaga.models.schema.records import Result
from tyaga.reports.appendix import wording
from tyaga.reports.appendix.grid import Block, Cell, Form, Part, Row, blocks, columns, figure
from tyaga.reports.appendix.wording import SectionResults
from tyaga.reports.brakes.words import TERMS
from tyaga.reports.printing.look import look
from tyaga.reports.printing.numbers import in_force_unit
from tyaga.reports.printing.words import WORDS

_BRAKE_COLUMNS, _LIMITING_COLUMNS = 8, 7
_KGF_PER_TF = 1000


def part() -> Part:
    task, steepest = ((24, _("Task")), (13, _("Direction"))), _("Place with the lowest speed")
    grade, distance, speed = _("Grade with curves, ‰"), _("Braking distance, m"), _("Permitted speed, km/h")
    trains = Form(
        _("Brakes of trains"),
        _("Brakes of trains"),
        columns(
            *task,
            (16, _("Locomotive")),
            (18, _("Kind of train, consist")),
            (10, _("Consist mass, t")),
            (8, _("Axles")),
            (16, _("Brake shoes")),
            (14, _("Brake ratio ϑ")),
            (12, _("Shoe force on 100 t, {unit}", unit=_("tf") if look().forces == "kgf" else _("kN"))),
            (11, steepest, grade),
            (12, steepest, distance),
            (14, steepest, speed),
        ),
        (
            _(
                "The brake ratio and the shoe force are those that the calculation assumes, for the train's own kind "
                "of shoes. The times and speeds of this appendix hold for a train that has at least as much."
            ),
            _(
                "The permitted speed is the one that the run keeps, by the braking problem (§1.3.6) or by the norms "
                "of provision, rounded down. The sign ≥ means that the brakes permit the train's top speed."
            ),
        ),
    )
    descents = Form(
        _("Hauls where the brakes limit the speed"),
        _("Limiting descents"),
        columns(
            *task,
            (30, _("Haul")),
            (13, steepest, _("From, km")),
            (13, steepest, _("To, km")),
            (11, steepest, grade),
            (12, steepest, distance),
            (14, steepest, speed),
            (22, steepest, _("What sets the speed")),
        ),
        (
            _(
                "A haul is listed with the lowest limit of the brakes on it; the section's brake sheet has every "
                "limit. On a haul that is not listed, the brakes permit the speed of the section or of the train."
            ),
        ),
    )
    return Part(_("Brake norms"), (trains, descents))


def _slowest(descents: Iterable[Descent]) -> Descent | None:
    return min(descents, key=lambda each: (each.speed_kmh, each.total_permille), default=None)


def _descent(result: Result, descent: Descent) -> Row:
    step = result.case.edition.rounding
    speed_kmh = down(descent.speed_kmh, 1)
    speed = Cell(speed_kmh, 1, bold=descent.limits, sign="≥ " if descent.at_top_speed else "")
    return [
        figure(descent.total_permille, step.grade_permille),
        figure(descent.distance_m, 1),
        speed if speed_kmh else Cell(_("the brakes cannot hold it"), bold=True),
    ]


def _brakes(result: Result, speeds: BrakeSpeeds | None) -> Row:
    """A calculation from before brake speeds were stored has none, which is not to say that it has no descents."""
    run = result.run
    if run.brake_ratio is None:
        return [wording.failure(result, _BRAKE_COLUMNS)]
    shoes = dict.fromkeys(WORDS["shoes"][group.shoes] for group in result.case.consist.groups)
    force_kgf = shoe_force_kgf_100t(run.brake_ratio)
    worst = speeds and _slowest(speeds.descents)
    return [
        Cell(run.mass_t or None),
        Cell(run.axles or None),
        Cell(", ".join(shoes) or None),
        figure(run.brake_ratio, 0.001),
        figure(force_kgf / _KGF_PER_TF, 0.1) if look().forces == "kgf" else figure(in_force_unit(force_kgf), 1),
        *(_descent(result, worst) if worst else [Cell(_("no descents") if speeds else _("not computed"), span=3)]),
    ]


def _limiting(section: SectionResults, result: Result, speeds: BrakeSpeeds | None) -> Iterator[Row]:
    task = section.task(result)
    if speeds is None:
        yield [*task, Cell(_("not computed"), span=_LIMITING_COLUMNS, bold=True)]
        return
    for ends in section.hauls(result.entry.direction):
        from_m, to_m = sorted(each.position_m for each in ends)
        own = [
            each
            for each in speeds.descents
            if min(each.from_m, each.to_m) < to_m and max(each.from_m, each.to_m) > from_m
        ]
        if worst := _slowest(BrakeSpeeds(descents=tuple(own)).limits()):
            places = (section.place(min(max(at_m, from_m), to_m)) for at_m in (worst.from_m, worst.to_m))
            cause = Cell(TERMS["cause"][worst.cause or "stopping"])
            yield [*task, wording.haul_name(ends), *places, *_descent(result, worst), cause]


def tables(own: Part, section: SectionResults) -> list[Block]:
    mains = [(each, section.brakes.get(each.entry.result_key)) for each in section.mains]
    trains = (
        [
            *section.task(result),
            Cell(wording.locomotives(result.case)),
            Cell(wording.train(result.case)),
            *_brakes(result, speeds),
        ]
        for result, speeds in mains
    )
    limiting = (row for result, speeds in mains for row in _limiting(section, result, speeds))
    name, caption = section.section.section, section.caption(section.mains, ())
    return [*blocks(own.forms[0], name, trains, caption), *blocks(own.forms[1], name, limiting, caption)]
