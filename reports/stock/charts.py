"""The charts of a locomotive's data sheet."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tyaga.engine.edition import Edition
from tyaga.engine.language import _, pgettext
from tyaga.engine.stock.adhesion import adhesion_force_kgf
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values.curve import Curve
from tyaga.reports.printing.charts import drawing, plain_ticks, svg
from tyaga.reports.printing.numbers import force_unit, in_force_unit

_SIZE_IN = (10.6, 6.3)
_Panel = Callable[[Axes], None]


def _speed() -> str:
    return _("v, km/h")


def _current() -> str:
    return _("I motor, A")


def _in_force_unit(curve: Curve) -> Curve:
    return curve.scaled(in_force_unit(1.0))


def from_zero(axes: Axes, x_label: str, y_label: str) -> None:
    """From zero, on a grid, with numbers as the sheets print them. Call it after all is drawn."""
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(plain_ticks())
    axes.set(xlabel=x_label, ylabel=y_label, xlim=(0, None), ylim=(0, None))
    axes.grid(True)


def _draw(axes: Axes, curve: Curve, up_to: float | None = None, **style: Any) -> None:
    """As the calculation reads it, with its own points marked. A single point holds everywhere."""
    known, values = np.array(curve.points).T
    if len(known) == 1:
        axes.plot([0, up_to or 1], [values[0]] * 2, **style)
    elif curve.interpolation == "linear":
        axes.plot(known, values, marker="o", markersize=style.get("linewidth", 1) * 1.6, **style)
    else:
        between = np.union1d(known, np.linspace(curve.first, curve.last, 120))
        marks = np.searchsorted(between, known).tolist()
        size = style.get("linewidth", 1) * 1.6
        axes.plot(between, curve.at(between), marker="o", markersize=size, markevery=marks, **style)


def _notches(axes: Axes, locomotive: Locomotive, name: str) -> None:
    for number, (label, notch) in enumerate(locomotive.notches.items()):
        if curve := getattr(notch, name, None):
            curve = _in_force_unit(curve) if name == "force_kgf" else curve
            legend = _("running notches") if number == 0 else None
            _draw(axes, curve, color="0.45", linewidth=0.6, label=legend)
            if name == "force_kgf":
                shown = [point for point in curve.points if point[0] <= locomotive.top_speed_kmh] or [curve.points[0]]
                box = {"facecolor": "white", "edgecolor": "none", "pad": 0.4}
                axes.annotate(label, shown[-1], (2, 0), textcoords="offset points", fontsize=5, va="center", bbox=box)


def _title(text: str, curve: Curve | None) -> str:
    return _("{curve} (derived)", curve=text) if curve and curve.provenance == "derived" else text


def _traction(locomotive: Locomotive, edition: Edition, axes: Axes) -> None:
    force = _in_force_unit(locomotive.force_kgf) if locomotive.force_kgf else None
    _notches(axes, locomotive, "force_kgf")
    if force:
        _draw(axes, force, color="black", linewidth=1.8, label=_title(_("full power"), force))
    if stepped := locomotive.stepped_force_kgf:
        label = _("least force in a stepped start")
        _draw(axes, _in_force_unit(stepped), color="black", linewidth=1.1, dashes=(2, 1.5), label=label)
    if locomotive.adhesion:
        speeds = np.linspace(0, 0.7 * locomotive.top_speed_kmh, 100)
        limit = in_force_unit(1.0) * adhesion_force_kgf(locomotive, speeds, edition)
        axes.plot(speeds, limit, color="black", linewidth=0.8, dashes=(5, 2), label=_("adhesion force"))
    if locomotive.design_speed_kmh:
        label = _("design point (proposed by the program)") if locomotive.design_derived else _("design point")
        speed_kmh, force_kgf = locomotive.design_point
        axes.plot(
            speed_kmh, in_force_unit(force_kgf), "o", color="white", markeredgecolor="black", markersize=7, label=label
        )
    from_zero(axes, _speed(), _("F, {unit}", unit=force_unit()))
    axes.set_xlim(0, locomotive.top_speed_kmh * 1.06)
    if force:
        axes.set_ylim(0, 1.15 * max(value for _at, value in force.points))
    axes.legend(loc="upper right", handlelength=3.5)


def _against_speed(locomotive: Locomotive, name: str, title: str, unit: str, axes: Axes) -> None:
    curve = getattr(locomotive, name)
    _notches(axes, locomotive, name)
    _draw(axes, curve, locomotive.top_speed_kmh, color="black", linewidth=1.5)
    axes.set_title(_title(title, curve))
    from_zero(axes, _speed(), unit)
    axes.set(xlim=(0, locomotive.top_speed_kmh), ylim=(0, 1.25 * max(value for _at, value in curve.points) or 1))


def _family(title: str, x_label: str, y_label: str, curves: Mapping[str, Curve], axes: Axes) -> None:
    looks = zip(cycle(["-", "--", "-.", ":"]), cycle(["black"] * 4 + ["0.5"] * 4))
    for (label, curve), (dashes, colour) in zip(curves.items(), looks, strict=False):
        _draw(axes, curve, color=colour, linestyle=dashes, label=f" {label}")
    axes.set_title(_title(title, next(iter(curves.values()))))
    from_zero(axes, x_label, y_label)
    if len(curves) > 1:
        axes.legend(fontsize=6, handlelength=3)


def _panels(locomotive: Locomotive) -> Iterator[_Panel]:
    for name, title, unit in (
        (
            "line_current_a",
            _("Line current") if locomotive.traction == "dc" else _("Active line current"),
            _("I line, A"),
        ),
        ("rectified_current_a", _("Reduced rectified current"), _("I, A")),
        ("fuel_kg_min", _("Fuel consumption"), _("G, kg/min")),
        ("motor_current_a", _("Motor current"), _current()),
    ):
        if getattr(locomotive, name):
            yield partial(_against_speed, locomotive, name, title, unit)
    if motor := locomotive.motor:
        yield partial(_family, _("Steady overheating"), _current(), "τ∞, °C", {"": motor.steady_overheat_c})
    if brake := locomotive.electric_brake:
        kind = _("Regenerative braking") if brake.kind == "regenerative" else _("Rheostatic braking")
        yield partial(_family, kind, _speed(), f"B, {force_unit()}", {"": _in_force_unit(brake.force_kgf)})
        named = {
            pgettext("current", "of the motor"): brake.motor_current_a,
            pgettext("current", "into the line"): brake.line_current_a,
        }
        if currents := {_title(label, curve): curve for label, curve in named.items() if curve}:
            title = (
                _("Currents in braking")
                if len(currents) > 1
                else _("In braking: motor current")
                if brake.motor_current_a
                else _("In braking: current into the line")
            )
            yield partial(_family, title, _speed(), _("I, A"), currents)
    if drive := locomotive.drive:
        forces = {name: _in_force_unit(stage.force_kgf) for name, stage in drive.fields.items()}
        yield partial(
            _family, _("Tractive force of a motor"), _current(), _("F of a motor, {unit}", unit=force_unit()), forces
        )
        if speeds := {name: stage.speed_kmh for name, stage in drive.fields.items() if stage.speed_kmh}:
            yield partial(_family, _("Speed at full voltage"), _current(), _speed(), speeds)


def _page(panels: list[_Panel], rows: int, columns: int) -> Markup:
    with drawing(), matplotlib.rc_context({"axes.titlesize": 8}):
        figure = Figure(figsize=_SIZE_IN, layout="constrained")
        for number, panel in enumerate(panels, 1):
            panel(figure.add_subplot(rows, columns, number))
        return svg(figure)


def traction_chart(locomotive: Locomotive, edition: Edition) -> Markup | None:
    if not (locomotive.force_kgf or locomotive.notches):
        return None
    return _page([partial(_traction, locomotive, edition)], 1, 1)


def other_charts(locomotive: Locomotive) -> list[Markup]:
    """Four to a page."""
    panels = list(_panels(locomotive))
    return [_page(panels[start : start + 4], 2, 2) for start in range(0, len(panels), 4)]
