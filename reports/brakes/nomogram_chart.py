"""A nomogram of the braking distance, as in the Rules' appendix 3."""

import numpy as np
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from tyaga.engine.braking.nomogram import Nomogram
from tyaga.engine.language import _
from tyaga.engine.values.rounding import up
from tyaga.reports.printing.charts import drawing, svg
from tyaga.reports.printing.look import look
from tyaga.reports.printing.numbers import exact, force_unit, in_force_unit, rounded

_LONGEST_M = 2400


def nomogram_chart(nomogram: Nomogram, height_in: float) -> Markup:
    """Half a page wide. Each curve is named by its speed at its right end."""
    in_kn = look().forces == "kN"
    # The force on 100 t at a ratio of 1.
    whole = in_force_unit(100_000) if in_kn else 100
    forces = whole * np.array(nomogram.ratios)
    distances_m = np.array(nomogram.distances_m, dtype=float)
    known_m = distances_m[np.isfinite(distances_m)]
    top_m = min(up(known_m.max(initial=1.0), 100), _LONGEST_M)
    with drawing():
        figure = Figure(figsize=(5.15, height_in))
        axes = figure.add_axes((0.115, 0.42 / height_in, 0.815, 1 - 0.68 / height_in))
        labelled_m = -top_m
        for speed_kmh, curve_m in zip(nomogram.speeds_kmh, distances_m, strict=True):
            axes.plot(forces, curve_m, color="black")
            if labelled_m + top_m * 0.085 / height_in < curve_m[-1] <= top_m:
                labelled_m = curve_m[-1]
                end = (forces[-1], labelled_m)
                axes.annotate(exact(speed_kmh), end, (3, 0), textcoords="offset points", va="center", size=6.5)
        axes.axvline(whole * nomogram.own_ratio, color="0.35", linewidth=0.8, dashes=(5, 2))
        axes.set(xlim=(forces[0], forces[-1]), ylim=(0, top_m), ylabel=_("braking distance, m"))
        axes.set_xlabel(_("{factor}ϑ, {unit} per 100 t", factor=exact(whole), unit=force_unit() if in_kn else _("tf")))
        axes.xaxis.set_major_locator(MaxNLocator(12, steps=[1, 5, 10], integer=True))
        axes.yaxis.set_major_locator(MaxNLocator(12, steps=[1, 2, 5, 10], integer=True))
        axes.set_title(f"i = {rounded(nomogram.grade_permille, 0.1)} ‰", size=8.5)
        axes.set_title(_("v, km/h"), size=6.5, loc="right", x=1.08)
        axes.grid()
        return svg(figure)
