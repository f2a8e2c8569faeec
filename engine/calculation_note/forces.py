"""The table and the diagram of specific forces (§1.4.8), as the run itself samples them."""

from collections.abc import Iterator
from dataclasses import dataclass

from tyaga.engine import kernel as k
from tyaga.engine.calculation_note.resistance import Resistances
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.train import TrainFigures, brake_force
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, figure
from tyaga.engine.calculation_note.writing.steps import READ, Chapter, Diagram, Row, Writer
from tyaga.engine.language import _
from tyaga.engine.simulation.line import Line
from tyaga.engine.train.model import ABSENT, Regime
from tyaga.engine.values import Array

_STEP_KMH = 10


@dataclass(frozen=True)
class _Regime:
    """One regime, and the kernel's samples of its forces."""

    stock: Stock
    train: TrainFigures
    regime: Regime
    own_mass: Term
    forces: Array
    mass_t: float

    def at(self, pulling: Writer, retarding: Writer, sample: int) -> None:
        stock, train, unit, clause = self.stock, self.train, self.stock.forces.specific, cite("§1.4.8")
        row, present = self.forces[:, sample], stock.present(self.regime)
        speed = pulling.given(_("Speed"), "v", sample / k.SAMPLES_PER_KMH, u.KMH)
        force = pulling.given(_("Force at full power"), "F", row[k.TRACTION] * self.mass_t, stock.forces.force, READ)
        resistances = Resistances(pulling, stock, speed, self.regime.track)
        own = resistances.locomotives(present, powered=True)
        consist = resistances.consist() if stock.groups else None
        drag = self._mean(
            pulling, _("Resistance of the train under power"), "w_0", own, consist, row[k.POWERED_RESISTANCE]
        )
        weight = stock.forces.weight(self.own_mass + train.mass if train.mass else self.own_mass)
        pull = pulling.step(
            _("Specific force of traction"), "f", stock.forces.pull(force) / weight, unit, row[k.TRACTION]
        )
        net_kgf_t = row[k.TRACTION] - row[k.POWERED_RESISTANCE]
        pulling.step(_("Accelerating force in traction"), "r_tr", pull - drag, unit, net_kgf_t, clause)

        if isinstance(retarding, Row):
            retarding.repeat(_("Speed"), speed)
            if consist:
                retarding.repeat(_("Resistance of the consist"), consist)
        resistances.writer = retarding
        idle = resistances.locomotives(present, powered=False)
        coasting_kgf_t, brake_kgf_t = row[k.COASTING_RESISTANCE], row[k.EMERGENCY_BRAKE]
        coasting = self._mean(retarding, _("Retarding force in coasting"), "w_0x", idle, consist, coasting_kgf_t)
        brake, share = brake_force(retarding, stock, train.ratios, speed, brake_kgf_t), train.train.brakes.service_share
        name = (
            "passenger_service_share" if train.train.brakes.kind in ("passenger", "multiple-unit") else "service_share"
        )
        title, service_kgf_t = _("Retarding force in service braking"), coasting_kgf_t + share * brake_kgf_t
        retarding.step(
            title, "r_ser", coasting + share * brake, unit, service_kgf_t, stock.clauses.of(f"brakes.{name}")
        )
        title = _("Retarding force in emergency braking")
        retarding.step(title, "r_em", coasting + brake, unit, coasting_kgf_t + brake_kgf_t, cite("§1.3.5"))

    def _mean(
        self, writer: Writer, title: str, symbol: str, own: Figure, consist: Figure | None, value: float
    ) -> Figure:
        formula = self.train.mean(own, self.own_mass, consist)
        return writer.step(title, symbol, formula, self.stock.forces.specific, value, cite("§1.4.8"))


def _regimes(line: Line, length_m: float) -> Iterator[Regime]:
    """The usual one, and each other set of locomotives and kind of track, at the rated voltage."""
    met = (
        Regime(regime.track, tuple(each if each == ABSENT else 1.0 for each in regime.voltages))
        for _from_m, _to_m, regime in line.regimes(length_m)
    )
    return iter(dict.fromkeys((line.train_model.usual, *met)))


def specific_forces(stock: Stock, figures: TrainFigures, line: Line) -> Chapter:
    case, train = stock.case, figures.train
    chapter = Chapter(_("Specific forces"), case.derived_force)
    regimes = list(_regimes(line, train.length_m))
    dynamics, top = train.dynamics(regimes), int(line.train_model.train_speed_kmh * k.SAMPLES_PER_KMH)
    design_kmh = case.locomotive.design_speed_kmh if stock.groups and not case.passenger else None
    worked = min(round((design_kmh or case.section.speed_kmh) * k.SAMPLES_PER_KMH), top)
    samples = sorted({*range(0, top, _STEP_KMH * k.SAMPLES_PER_KMH), worked, top})
    chapter.remark(
        _(
            "On straight level track. The force of traction is that of all the locomotives, read from their "
            "characteristics under the conditions of the task. Below {speed} km/h the resistance is that at this speed."
        ),
        speed=figure("", stock.edition.resistance.hold_below_kmh),
    )
    if dynamics.head_shares.any():
        chapter.remark(_("In the run, the couplers limit this force wherever it is above formulas 82 and 83."))
    tracks = {"jointed": _("jointed track"), "welded": _("welded track")}
    for index, regime in enumerate(regimes):
        present = stock.present(regime)
        own_mass = figures.head if len(present) == len(stock.head) else stock.mass_of(present)
        sampled = _Regime(stock, figures, regime, own_mass, dynamics.forces[index], dynamics.masses_t[index])
        series = " + ".join(
            each.loco_group.locomotive.series for each in present for _one in range(each.loco_group.count)
        )
        chapter.heading(_("{series} on {track}"), series=series, track=tracks[regime.track])
        sampled.at(chapter, chapter, worked)
        pulling = chapter.table(_("Under power"), worked=True)
        retarding = chapter.table(_("In coasting and braking"), worked=True)
        for sample in samples:
            sampled.at(pulling.row(), retarding.row(), sample)
        if not index:
            rows = dynamics.forces[0, :, : top + 1]
            coasting, brake = rows[k.COASTING_RESISTANCE], rows[k.EMERGENCY_BRAKE]
            chapter.blocks.append(
                Diagram(
                    line.train_model.speeds_kmh[: top + 1],
                    rows[k.TRACTION] - rows[k.POWERED_RESISTANCE],
                    coasting,
                    coasting + dynamics.service_share * brake,
                    coasting + brake,
                )
            )
    return chapter
