"""The driving card of one task."""

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from tyaga.engine.consumption.card import Card
from tyaga.engine.language import _, pgettext
from tyaga.engine.track.section import Section
from tyaga.models.schema.records import Result
from tyaga.reports.printing.charts import drawing, plain_ticks, svg
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.stamp import Stamp
from tyaga.reports.printing.words import WORDS, in_document_language, place_text

_SHADES = {"traction": "0.15", "part_power": "0.6", "coasting": "white", "regulating": "0.85", "braking": "white"}
_HATCHES = {"regulating": "///", "braking": "xxxx"}
_NAMED_STATIONS = 15
_LETTERS_ACROSS = 120


def _stations(axes: Axes, section: Section) -> None:
    """Each name is cut to the room beside its neighbours. Many stations get short marks, which hide no curve."""
    places_m = np.array([station.position_m for station in section.stations])
    across = axes.get_xaxis_transform()
    if len(places_m) > _NAMED_STATIONS:
        axes.vlines(places_m, 0, 0.08, transform=across, color="black", linewidth=0.5)
        return
    axes.vlines(places_m, 0, 1, transform=across, color="black", linewidth=0.5)
    gaps = np.diff(places_m, prepend=-np.inf, append=np.inf) * _LETTERS_ACROSS / np.ptp(places_m)
    for station, before, after in zip(section.stations, gaps, gaps[1:], strict=False):
        room, name = int(np.clip(min(before, after), 2, 14)), station.station
        name = name if len(name) <= room else name[: room - 1] + "…"
        axes.text(station.position_m, 1.02, name, ha="center", size=6.5, transform=across)


def _chart(result: Result, card: Card) -> Markup:
    section, (positions_m, speeds_kmh, fastest_kmh, limits_kmh) = result.case.section, np.array(card.speeds).T
    with drawing():
        figure = Figure(figsize=(10.6, 3.3))
        motion, band = figure.add_axes((0.05, 0.29, 0.67, 0.55)), figure.add_axes((0.05, 0.22, 0.67, 0.06))
        motion.step(
            positions_m,
            limits_kmh,
            where="pre",
            color="0.35",
            linewidth=0.7,
            dashes=(5, 2),
            label=pgettext("speed", "permitted"),
        )
        motion.plot(positions_m, fastest_kmh, color="0.55", linewidth=0.8, label=_("at the shortest time"))
        motion.plot(positions_m, speeds_kmh, color="black", linewidth=1.5, label=_("by the card"))
        motion.set(ylabel=_("v, km/h"), ylim=(0, 1.08 * limits_kmh.max()), xlim=positions_m[[0, -1]])
        motion.tick_params(labelbottom=False, bottom=False)
        motion.legend(loc="lower center", bbox_to_anchor=(0.5, 1.1), ncols=3)
        _stations(motion, section)
        for mode, shade in _SHADES.items():
            if spans := [(each.from_m, each.to_m - each.from_m) for each in card.phases if each.mode == mode]:
                label = WORDS["card_mode"][mode]
                band.broken_barh(
                    spans,
                    (0, 1),
                    facecolor=shade,
                    edgecolor="black",
                    linewidth=0.3,
                    hatch=_HATCHES.get(mode),
                    label=label,
                )
        band.set(xlim=positions_m[[0, -1]], ylim=(0, 1), yticks=[])
        band.xaxis.set_major_formatter(
            FuncFormatter(
                lambda at_m, position: (
                    place_text(at_m, section, unit=True) if 0 <= at_m <= section.bounds_m()[-1] else ""
                )
            )
        )
        band.legend(loc="upper center", bbox_to_anchor=(0.5, -1.3), ncols=5)
        trade = figure.add_axes((0.8, 0.22, 0.19, 0.62))
        trade.plot([each.run_min for each in card.curve], [each.amount for each in card.curve], color="black")
        trade.plot(card.run_min or 0.0, card.amount or 0.0, "o", color="black")
        trade.set(xlabel=_("running time, min"), ylabel=_("consumption, {unit}", unit=WORDS["medium"][card.medium]))
        trade.set_title(_("Consumption and running time"), size=7.5)
        for axis in (trade.xaxis, trade.yaxis):
            axis.set_major_formatter(plain_ticks())
        motion.grid()
        trade.grid()
        return svg(figure)


@in_document_language()
def card_html(sheet: tuple[Stamp, list[tuple[Result, Card]]]) -> str:
    stamp, cards = sheet
    drawn = [(result, card, None if card.failure else _chart(result, card)) for result, card in cards]
    results = [result for result, _card in cards]
    return render_html("consumption/card.html", stamp=stamp, results=results, case=results[0].case, cards=drawn)


def card_pdf(sheet: tuple[Stamp, list[tuple[Result, Card]]]) -> bytes:
    return html_to_pdf(card_html(sheet))
