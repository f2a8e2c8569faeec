"""The diagram of specific forces, drawn in the usual way: speed upwards, and accelerating forces to the left."""

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MultipleLocator

from tyaga.engine.calculation_note.writing.steps import Diagram
from tyaga.engine.language import _, pgettext
from tyaga.reports.printing.charts import STYLE, svg
from tyaga.reports.printing.numbers import exact, specific_force_unit

_SIZE_IN = (10.6, 4.6)


def force_diagram(diagram: Diagram) -> Markup:
    """Braking is several times the rest, and has a panel of its own."""
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=_SIZE_IN)
        figure.subplots_adjust(left=0.05, right=0.99, bottom=0.1, top=0.93, wspace=0.06)
        running, braking = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
        for axes, forces, label, style in (
            (running, diagram.traction, pgettext("forces", "traction"), "-"),
            (running, -diagram.coasting, pgettext("forces", "coasting"), "--"),
            (braking, -diagram.service, pgettext("forces", "service braking"), "-."),
            (braking, -diagram.emergency, pgettext("forces", "emergency braking"), "-"),
        ):
            axes.plot(forces, diagram.speeds_kmh, color="black", linestyle=style, linewidth=1.3, label=label)
        for axes in (running, braking):
            axes.axvline(0, color="black", linewidth=0.8)
            axes.invert_xaxis()
            axes.minorticks_on()
            axes.grid()
            axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _place: exact(value)))
            axes.set_xlabel(_("Resultant specific force, {unit}", unit=specific_force_unit()))
            axes.legend(loc="lower center", bbox_to_anchor=(0.5, 0.99), ncols=2, handlelength=3.5)
        running.set_ylim(0, diagram.speeds_kmh[-1])
        running.yaxis.set_major_locator(MultipleLocator(10))
        running.set_ylabel(_("Speed, km/h"))
        return svg(figure)
