"""The steps of the mass that is hauled up the ruling grade (§1.4.2)."""

from tyaga.engine.calculation_note import traction
from tyaga.engine.calculation_note.resistance import Resistances
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, added, apply, figure
from tyaga.engine.calculation_note.writing.steps import Chapter
from tyaga.engine.language import _
from tyaga.engine.mass_norm.climbs import Spot
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.simulation.line import Line

_FORMULA_76 = "§1.4.2, formula 76"


class DesignPoint:
    """The speed, the resistances and the force of the locomotives on the ruling climb."""

    def __init__(self, chapter: Chapter, stock: Stock, line: Line, norm: MassNorm, spot: Spot) -> None:
        self.stock, self.norm, self.rating = stock, norm, line.train_model.rating(spot.regime, spot.grip)
        self.present = stock.present(spot.regime)
        powered = [(each, spot.regime.voltages[each.number - 1] or 1.0) for each in self.present]
        speed = traction.design_speed(chapter, stock, powered, norm.design_speed_kmh or 0.0)
        resistances = Resistances(chapter, stock, speed, spot.regime.track)
        self.own = resistances.locomotives(self.present, powered=True, value=norm.locomotive_resistance_kgf_t)
        self.consist = resistances.consist(norm.consist_resistance_kgf_t)
        mass = stock.mass_of(self.present)
        self.mass = chapter.step(_("Mass of the locomotives"), "P", mass, u.TONNES, norm.locomotives_t)
        grip = traction.curve_grip(chapter, stock, spot.grip)
        exact = figure("v", self.rating.speed_kmh) if speed.value != self.rating.speed_kmh else speed
        forces = {
            each.number: traction.design_force(chapter, stock, each, share, exact, grip) for each, share in powered
        }
        whole, unit = added(forces[each.number] for each in stock.head), stock.forces.force
        self.pushers = [each for each in self.present if each.loco_group.pushing]
        self.push: Figure | None = None
        if self.pushers:
            most = traction.compression_limit(chapter, stock) + stock.forces.drag(stock.mass_of(self.pushers), self.own)
            push = apply("min", added(forces[each.number] for each in self.pushers), most)
            self.push = chapter.step(_("Force of the pushers"), "F_push", push, unit, clause=cite("§1.4.6"))
            whole += self.push
        self.force = chapter.step(_("Design force"), "F_d", whole, unit, norm.design_force_kgf, cite("§1.4.2"))

    def steady_mass(self, chapter: Chapter, grade: Figure) -> Figure:
        """Formula 76, and formula 83 where the couplers may limit the force."""
        stock, forces, held = self.stock, self.stock.forces, self.norm.steady_mass_t
        title, drag = _("Mass hauled at design speed"), forces.weight(self.consist + grade)
        formula = (forces.pull(self.force) - (self.own + grade) * forces.weight(self.mass)) / drag
        if len(self.present) > 1 or self.present[0].count or self.rating.force_kgf > self.rating.pull_kgf:
            by_force = chapter.step(_("Mass by the force"), "Q_F", formula, u.TONNES, clause=cite(_FORMULA_76))
            bears: Term = traction.coupler_limit(chapter, stock, starting=False)
            bears = forces.pull(bears + self.push if self.push else bears)
            if self.pushers:
                bears -= (self.own + grade) * forces.weight(stock.mass_of(self.pushers))
            clause = cite("§1.4.6, formula 83")
            by_couplers = chapter.step(_("Mass by the couplers"), "Q_cpl", bears / drag, u.TONNES, clause=clause)
            formula = apply("min", by_force, by_couplers)
        formula = formula if held else apply("max", formula, 0)
        return chapter.step(title, "Q_r", formula, u.TONNES, held, cite(_FORMULA_76), key=True)
