"""Permitted speeds and warnings, as the library gives them."""

from collections.abc import Iterator

from tyaga.engine.language import _, pgettext
from tyaga.reports.appendix.grid import Block, Cell, Form, Part, Row, blocks, columns, figure
from tyaga.reports.appendix.wording import SectionResults


def part() -> Part:
    title, speed = _("Permitted speeds and warnings"), _("Permitted speed, km/h")
    limits = Form(
        _("Speeds on the line"),
        _("Speeds on the line"),
        columns(
            (50, _("In force")),
            (16, _("Direction")),
            (18, _("From, km")),
            (18, _("To, km")),
            (14, _("Length, m")),
            (22, speed),
        ),
        (
            _(
                "The lowest speed that applies to a place holds there. A warning holds only in the tables of times and "
                "energy that name it. The speeds that the brakes permit are in the next part."
            ),
        ),
    )
    stations = Form(
        _("Speeds at stations"),
        _("Speeds at stations"),
        columns((66, _("Station")), (18, _("Axis, km")), (27, speed, _("main track")), (27, speed, _("side track"))),
        (_("A station that is not listed has no speed limit of its own."),),
    )
    return Part(title, (limits, stations))


def _limits(results: SectionResults) -> Iterator[Row]:
    section, both = results.section, pgettext("parity", "both")

    def row(name: str, way: str, from_m: float, to_m: float, speed_kmh: float) -> Row:
        places = (results.place(from_m), results.place(to_m))
        return [Cell(name), Cell(way), *places, figure(abs(to_m - from_m), 1), Cell(speed_kmh, bold=True)]

    yield row(_("the section's speed"), both, 0.0, section.bounds_m()[-1], section.speed_kmh)
    for limit in sorted(section.limits, key=lambda each: (each.variant or "", each.from_m)):
        name = _("warning “{variant}”", variant=limit.variant) if limit.variant else _("permanent limit")
        way = results.parity(limit.direction) if limit.direction else both
        yield row(name, way, limit.from_m, limit.to_m, limit.speed_kmh)


def tables(own: Part, results: SectionResults) -> list[Block]:
    section = results.section
    stations = (
        [Cell(each.station), results.place(each.position_m), Cell(each.main_speed_kmh), Cell(each.side_speed_kmh)]
        for each in section.stations
        if each.main_speed_kmh or each.side_speed_kmh
    )
    return [
        *blocks(own.forms[0], section.section, _limits(results), [results.convention()]),
        *blocks(own.forms[1], section.section, stations),
    ]
