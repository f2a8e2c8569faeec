"""The data sheet of a locomotive: its ratings, its curves, and where each comes from."""

from collections.abc import Iterator
from dataclasses import dataclass

from markupsafe import Markup

from tyaga.engine.edition import Edition
from tyaga.engine.language import _
from tyaga.engine.stock.capabilities import abilities
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.stock.notches import Transition, transitions
from tyaga.engine.values import NEWTONS_PER_KGF, digest
from tyaga.engine.values.curve import Curve
from tyaga.engine.values.version import engine_version
from tyaga.reports.printing.pdf import html_to_pdf, render_html
from tyaga.reports.printing.words import WORDS, in_document_language
from tyaga.reports.stock.charts import other_charts, traction_chart


@dataclass(frozen=True)
class _System:
    """The locomotive as it runs on one system."""

    remark: str
    locomotive: Locomotive
    transitions: list[Transition]
    traction_chart: Markup | None
    other_charts: list[Markup]


def _named_curves(locomotive: Locomotive) -> Iterator[tuple[str, str, Curve]]:
    """Each curve with its title, and with the notch or stage that it belongs to."""
    yield from ((WORDS["curve"][name], "", curve) for name, curve in locomotive.curves())
    for name, curve in locomotive.electric_brake or ():
        if isinstance(curve, Curve):
            title = {"force_kgf": _("braking force"), "line_current_a": _("returned current")}.get(
                name, _("braking current")
            )
            yield title, "", curve
    for name in ("force_kgf", "motor_current_a", "line_current_a", "fuel_kg_min"):
        for label, notch in locomotive.notches.items():
            if curve := getattr(notch, name):
                yield WORDS["curve"][name], label, curve
    for name, title in (("force_kgf", _("tractive force of a motor")), ("speed_kmh", _("speed against motor current"))):
        for label, stage in locomotive.drive.fields.items() if locomotive.drive else ():
            if curve := getattr(stage, name):
                yield title, label, curve


def _sources(locomotive: Locomotive) -> list[tuple[str, list[str], Curve]]:
    """Notches of one source share a row."""
    rows: dict[tuple[str, bool, str, str], tuple[str, list[str], Curve]] = {}
    for title, label, curve in _named_curves(locomotive):
        rows.setdefault((title, bool(label), curve.provenance, curve.source), (title, [], curve))[1].append(label)
    return list(rows.values())


@in_document_language()
def data_sheet_html(locomotive: Locomotive, edition: Edition, *, builtin: bool) -> str:
    locomotive = locomotive.amended(edition)
    systems: list[_System] = []
    for system in locomotive.systems:
        own = locomotive.on(system)
        # What does not depend on the system is shown once.
        own = own.replace(motor=None, electric_brake=None) if systems else own
        remark = (
            " " + (_("on direct current") if system == "dc" else _("on alternating current"))
            if locomotive.on_ac
            else ""
        )
        systems.append(
            _System(remark, own, list(transitions(own, edition)), traction_chart(own, edition), other_charts(own))
        )
    return render_html(
        "stock/data_sheet.html",
        locomotive=locomotive,
        edition=edition,
        builtin=builtin,
        able=abilities(locomotive, builtin=builtin),
        resistance=locomotive.own_resistance
        or edition.resistance.formulas.get(locomotive.resistance or "", edition.resistance.locomotive),
        systems=systems,
        engine_version=engine_version(),
        fingerprint=digest(locomotive.fingerprint(), edition.fingerprint()),
        sources=_sources,
        kn_per_kgf=NEWTONS_PER_KGF / 1000,
    )


def data_sheet_pdf(locomotive: Locomotive, edition: Edition, *, builtin: bool) -> bytes:
    return html_to_pdf(data_sheet_html(locomotive, edition, builtin=builtin))
