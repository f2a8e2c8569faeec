"""The steps that describe the train: its wagons, its length and its brakes (§1.3, §1.4.5)."""

from collections import defaultdict
from dataclasses import replace

from tyaga.engine.braking import locomotives
from tyaga.engine.braking.shoes import ShoeRatio
from tyaga.engine.braking.wagons import automatic_force, brake_row, consist_wagons, mode_and_force
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, added, apply, figure, polynomial, scaled
from tyaga.engine.calculation_note.writing.steps import ABOVE, INPUT, NORM, Chapter, Writer
from tyaga.engine.language import _
from tyaga.engine.simulation.figures import Run
from tyaga.engine.stock.consist import wagon_counts
from tyaga.engine.train.model import Train

_FORMULA_64 = "§1.3.5, formula 64"
Ratios = list[tuple[ShoeRatio, Figure]]
"""The brake ratio of each kind of shoes."""


class TrainFigures:
    """Writes the train into a chapter. The stored run describes it, unless no run could be made."""

    def __init__(self, chapter: Chapter, stock: Stock, train: Train, run: Run) -> None:
        self.stock, self.train, self.mass = stock, train, None
        length = stock.head_length
        if stock.groups:
            source = INPUT if stock.case.task.mass_t else ABOVE
            self.mass = chapter.given(_("Mass of the consist"), "Q", train.mass_t, u.TONNES, source)
            length = self._wagons(chapter, self.mass, run) + length
        self.head = chapter.step(_("Mass of the leading locomotives"), "P", stock.mass_of(stock.head), u.TONNES)
        length_m = run.train_length_m or train.length_m
        self.length = chapter.step(
            _("Length of the train"), "l", length, u.FINE_METRES, length_m, cite("§1.4.5"), key=True
        )
        self.ratios = self.brake_ratios(
            chapter, locomotive=bool(train.brakes.counts_locomotive(0.0)), held=run.brake_ratio
        )

    def _wagons(self, chapter: Chapter, mass: Figure, run: Run) -> Term:
        """Returns the length of the consist."""
        counts, clause, pairs = wagon_counts(self.stock.case.consist, mass.value), cite("§1.4.5, formula 81"), []
        for group, count in zip(self.stock.groups, counts, strict=True):
            formula, title = apply("ceiling", group.part(mass) / group.gross), _("Wagons, a part counting as one")
            alone = len(counts) == 1 and run.wagons
            pairs.append((group, chapter.step(title, f"n_{group.number}", formula, u.COUNT, alone or count, clause)))
        if len(pairs) > 1:
            wagons = added(count for _group, count in pairs)
            chapter.step(_("Wagons in all"), "n", wagons, u.COUNT, run.wagons or self.train.wagons)
        axles = added(count * group.axles for group, count in pairs)
        chapter.step(_("Axles of the consist"), "z", axles, u.COUNT, run.axles or self.train.axles)
        return added(count * group.length for group, count in pairs)

    def _wagon_forces(self, chapter: Chapter, mass: Figure) -> list[tuple[ShoeRatio, Term]]:
        stock, unit, found = self.stock, self.stock.forces.shoe_force, list[tuple[ShoeRatio, Term]]()
        for group, wagons in zip(stock.groups, consist_wagons(stock.case.consist, mass.value), strict=True):
            if wagons.brake_ratio is None:
                mode, force_tf = mode_and_force(wagons, stock.edition)
                name = next(
                    name
                    for name, row in stock.edition.brakes.wagons.items()
                    if row is brake_row(wagons.wagon, stock.edition)
                )
                composite = stock.edition.brakes.wagons[name].composite and wagons.shoes == "composite"
                clause = stock.clauses.of(f"brakes.wagons.{name}.{'composite' if composite else 'iron'}.{mode}_tf")
                axle = chapter.given(_("Shoe force on an axle"), f"K_{group.number}", force_tf, unit, NORM, clause)
                formula = axle * group.axles * group.part(mass) / group.gross
            else:
                own = chapter.given(
                    _("Brake ratio of the wagons"), f"ϑ_wag.{group.number}", wagons.brake_ratio, u.FACTOR
                )
                formula = own * stock.forces.weight(group.part(mass))
            part = automatic_force(wagons, stock.edition)
            found.append(
                (part, chapter.step(_("Shoe force of the wagons"), f"ΣK_{group.number}", formula, unit, part.ratio))
            )
        return found

    def _locomotive_forces(self, chapter: Chapter) -> tuple[list[tuple[ShoeRatio, Term]], list[Term]]:
        """And the masses that go with them."""
        stock, brakes = self.stock, self.train.brakes
        forces, masses = list[tuple[ShoeRatio, Term]](), list[Term]()
        for each in stock.head:
            series = each.loco_group.locomotive.series
            source = NORM if series in stock.edition.brakes.locomotives else INPUT
            clause = stock.clauses.of(f"brakes.locomotives.{series}")
            if not (row := locomotives.brake_row(each.loco_group.locomotive, stock.edition)):
                masses.append(each.all(each.mass))
                continue
            part = locomotives.automatic_force(row, "empty" if brakes.kind == "freight" else "loaded", stock.edition)
            title, symbol = _("Shoe force of one locomotive"), f"ΣK_loc.{each.number}"
            forces.append(
                (part, each.all(chapter.given(title, symbol, part.ratio, stock.forces.shoe_force, source, clause)))
            )
            mass = chapter.given(_("Its mass in braking"), f"P_b.{each.number}", row.mass_t, u.TONNES, source, clause)
            masses.append(each.all(mass))
        return forces, masses

    def _unit_ratio(self, chapter: Chapter) -> Term:
        stock, unit = self.stock, self.stock.case.locomotive
        row = stock.edition.brakes.units.get(unit.series) or locomotives.own_unit_row(unit)
        assert row is not None
        motors, cars = (unit.formation.motor_cars, unit.formation.cars) if unit.formation else (1, 1)
        if unit.series not in stock.edition.brakes.units:
            force = chapter.given(_("Shoe force of the wagons"), "ΣK", row.motor.force_tf, stock.forces.shoe_force)
            return force / stock.forces.weight(stock.head[0].mass)
        forces, masses, clause = [], [], stock.clauses.of(f"brakes.units.{unit.series}")
        for name, heading, car, number in (
            ("mot", _("Motor cars"), row.motor, motors),
            ("trl", _("Trailer cars"), row.trailer, cars - motors),
        ):
            count = chapter.given(heading, f"n_{name}", number, u.COUNT)
            force_tf, title = car.axles * car.force_tf, _("Shoe force of one")
            forces.append(count * chapter.given(title, f"ΣK_{name}", force_tf, stock.forces.shoe_force, NORM, clause))
            masses.append(
                count * chapter.given(_("Its mass in braking"), f"P_{name}", car.mass_t, u.TONNES, NORM, clause)
            )
        return added(forces) / stock.forces.weight(added(masses))

    def brake_ratios(self, chapter: Chapter, *, locomotive: bool, held: float | None = None) -> Ratios:
        """With the locomotives' mass and brakes, or without (§1.3.1)."""
        brakes, clause = self.train.brakes, cite(_FORMULA_64)
        if brakes.kind == "multiple-unit":
            (part,), formula = brakes.parts(), self._unit_ratio(chapter)
            return [
                (part, chapter.step(_("Brake ratio"), "ϑ", formula, u.FACTOR, held or part.ratio, clause, key=True))
            ]
        forces = self._wagon_forces(chapter, self.mass) if self.mass else []
        masses: list[Term] = [self.mass] if self.mass else []
        if locomotive:
            own_forces, own_masses = self._locomotive_forces(chapter)
            forces, masses = forces + own_forces, masses + own_masses
        kinds: dict[ShoeRatio, list[Term]] = defaultdict(list)
        for part, force in forces:
            kinds[replace(part, ratio=1.0, empty=False)].append(force)
        weight, whole = self.stock.forces.weight(added(masses)), held or brakes.ratio(locomotive=locomotive)
        if len(kinds) == 1:
            ((kind, parts),) = kinds.items()
            return [
                (kind, chapter.step(_("Brake ratio"), "ϑ", added(parts) / weight, u.FACTOR, whole, clause, key=True))
            ]
        ratios = [
            (
                kind,
                chapter.step(
                    _("Brake ratio of one kind of shoes"), f"ϑ_{number}", added(parts) / weight, u.FACTOR, None, clause
                ),
            )
            for number, (kind, parts) in enumerate(kinds.items(), 1)
        ]
        chapter.step(_("Brake ratio"), "ϑ", added(ratio for _kind, ratio in ratios), u.FACTOR, whole, clause, key=True)
        return ratios

    def mean(self, own: Figure, own_mass: Term, consist: Figure | None) -> Term:
        """A specific resistance of the locomotives and that of the consist, weighted by mass."""
        if self.mass is None or consist is None:
            return own
        return (own_mass * own + self.mass * consist) / (own_mass + self.mass)


def _friction(stock: Stock, kind: ShoeRatio, speed: Figure) -> tuple[Term, str]:
    if kind.shoes != "narrow":
        norms = getattr(stock.edition.brakes.shoes, kind.shoes)
        offset = norms.friction_offset_kmh
        formula = norms.friction_factor * (speed + offset) / (scaled(norms.friction_slope, speed) + offset)
        number = "60" if kind.shoes == "composite" else "59"
        return formula, stock.clauses.of(f"brakes.shoes.{kind.shoes}", f"§1.3.3, formula {number}")
    law = stock.edition.brakes.narrow.friction
    shoe = stock.forces.in_tf(figure("K_shoe", (kind.shoe_tf or 0.0) * stock.forces.shoe_force.scale))
    by_force = law.factor * polynomial((law.c, law.a), shoe) / polynomial((law.c, law.b), shoe)
    formula = by_force * polynomial((law.f, law.d), speed) / polynomial((law.f, law.e), speed)
    return formula, stock.clauses.of("brakes.narrow.friction")


def brake_force(writer: Writer, stock: Stock, ratios: Ratios, speed: Figure, value: float) -> Figure:
    """The specific force of emergency braking (formula 55)."""
    parts = []
    for number, (kind, ratio) in enumerate(ratios, 1):
        formula, clause = _friction(stock, kind, speed)
        symbol = "φ" if len(ratios) == 1 else f"φ_{number}"
        part = ratio * writer.step(_("Friction of the shoes"), symbol, formula, u.FACTOR, clause=clause)
        if kind.gains:
            gain = next((factor for over_kmh, factor in reversed(kind.gains) if speed.value > over_kmh), 1.0)
            title = _("Gain of the brakes at high speed")
            part *= writer.given(
                title, f"K_v.{number}", gain, u.FACTOR, NORM, stock.clauses.of("brakes.gains", "§1.3.4")
            )
        parts.append(part)
    title, clause = _("Specific brake force"), cite("§1.3.2, formula 55")
    return writer.step(title, "b", 1000 * added(parts), stock.forces.specific, value, clause)
