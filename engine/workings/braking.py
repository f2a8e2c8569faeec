"""The braking problem, on the grades that decide the speed which the brakes allow (§1.3.6)."""

from typing import Any

from tyaga.engine import rounding
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.problems import permitted_speed_kmh
from tyaga.engine.braking.stopping import Braking, Stop, stop
from tyaga.engine.braking.train import allowed_distance_m
from tyaga.engine.edition.stock import Track
from tyaga.engine.language import _
from tyaga.engine.line import Line
from tyaga.engine.outcome import Run
from tyaga.engine.resistance import consist_resistance, generator_resistance, locomotive_resistance
from tyaga.engine.workings import units as u
from tyaga.engine.workings.clauses import cite
from tyaga.engine.workings.lines import ABOVE, INPUT, NORM, TRIED, Chapter, Place, Writer, confirm
from tyaga.engine.workings.resistance import Resistances
from tyaga.engine.workings.stock import Stock
from tyaga.engine.workings.terms import Figure, apply, evaluate, summed
from tyaga.engine.workings.train import TrainFigures, brake_force


class _Problem:
    """Emergency braking on one endless grade. As in the run, no wind or frost is counted on to help."""

    def __init__(self, chapter: Chapter, stock: Stock, figures: TrainFigures, grade_permille: float) -> None:
        self.chapter, self.stock, self.figures, self.brakes = chapter, stock, figures, figures.train.brakes
        section = stock.case.section
        self.track: Track = "welded" if any(each.track == "welded" for each in section.tracks) else section.track
        self.braking = Braking(self.brakes, self._coasting_kgf_t, Ground.even(grade_permille))
        self.grade = chapter.given(_("Grade with curves"), "i_c", grade_permille, u.PERMILLE, ABOVE)
        self.allowed = chapter.given(
            _("Braking distance allowed"),
            "s_max",
            float(allowed_distance_m(grade_permille, stock.edition)),
            u.METRES,
            NORM,
            stock.clauses.of("brakes.distance"),
        )
        self.ratios, self.counted = figures.ratios, bool(self.brakes.counts_locomotive(grade_permille))
        if self.counted != bool(self.brakes.counts_locomotive(0.0)):
            chapter.remark(_("On so steep a descent the mass and the brakes of the locomotive count too (§1.3.1)."))
            self.ratios = figures.brake_ratios(chapter, locomotive=True)

    def _coasting_kgf_t(self, speed_kmh: Any) -> Any:
        case, train = self.stock.case, self.figures.train
        own_kgf = sum(
            each.hauler.mass_t
            * locomotive_resistance(speed_kmh, self.track, case.edition, powered=False, of=each.hauler.locomotive)
            for each in self.stock.head
        )
        wagons_kgf_t = consist_resistance(case.consist, speed_kmh, self.track, case.edition)
        wagons_kgf_t += generator_resistance(case.consist, speed_kmh, case.edition)
        return (own_kgf + train.mass_t * wagons_kgf_t) / (train.haulage.head_t + train.mass_t)

    def _interval(self, writer: Writer, zeta: Figure, outcome: Stop, index: int) -> None:
        stock, interval, unit = self.stock, outcome.intervals[index], self.stock.forces.specific
        before = writer.given(_("Speed at the start"), "v_in", interval.from_kmh, u.KMH, ABOVE)
        after = writer.given(_("Speed at the end"), "v_out", interval.to_kmh, u.KMH, NORM)
        mean = writer.step(_("Mean speed"), "v", (before + after) / 2, u.KMH)
        brake = brake_force(writer, stock, self.ratios, mean, interval.brake_kgf_t)
        resistances = Resistances(writer, stock, mean, self.track, calm=True)
        own = resistances.locomotives(stock.head, powered=False)
        drag = self.figures.mean(own, self.figures.head, resistances.consist() if stock.groups else None)
        coasting = writer.step(_("Retarding force in coasting"), "w_0x", drag, unit, interval.resistance_kgf_t)
        formula = 500 * (before**2 - after**2) / (zeta * (brake + coasting + self.grade))
        clause = cite("§1.3.6, formula 67")
        writer.step(_("Distance of the interval"), "Δs", formula, u.FINE_METRES, interval.distance_m, clause)

    def solve(self, speed: Figure, outcome: Stop) -> None:
        chapter, stock, delay = self.chapter, self.stock, self.brakes.delay
        first_kgf_t = self.brakes.force_kgf_t(speed.value, locomotive=self.counted)
        formula = delay.base_s - delay.grade_s * self.grade / brake_force(
            chapter, stock, self.ratios, speed, first_kgf_t
        )
        formula = formula if evaluate(formula) >= 0 else apply("max", formula, 0)
        key = "narrow.automatic" if self.brakes.narrow else "preparation"
        if self.brakes.passenger and not self.brakes.narrow:
            key = "delays.passenger" if self.brakes.control == "pneumatic" else "delays.electro_pneumatic"
        title, clause = _("Time to prepare the brakes"), stock.clauses.of(f"brakes.{key}")
        time = chapter.step(title, "t_prep", formula, u.SECONDS, outcome.preparation_s, clause)
        title, clause = _("Distance run meanwhile"), cite("§1.3.6, formula 66")
        idle = chapter.step(title, "s_prep", speed * time / 3.6, u.FINE_METRES, outcome.preparation_m, clause)
        zeta = stock.zeta(chapter, self.brakes.zeta)
        chapter.heading(_("The first interval of speed"))
        self._interval(chapter, zeta, outcome, 0)
        table = chapter.table(_("Intervals of speed"), worked=True)
        for index in range(len(outcome.intervals)):
            self._interval(table.row(), zeta, outcome, index)
        whole, clause = idle + summed(table.column("Δs")), cite("§1.3.6, formula 65")
        distance = chapter.step(_("Braking distance"), "s_b", whole, u.METRES, outcome.distance_m, clause, key=True)
        chapter.check(_("The train stops in time"), distance, self.allowed, cite("§1.3.6"))


def braking_problem(stock: Stock, figures: TrainFigures, line: Line, run: Run) -> Chapter:
    """On the element where the brakes allow least, and on the steepest descent if that is another."""
    chapter, route, top_kmh = Chapter(_("Braking problem")), line.route, line.top_kmh
    permitted_kmh = figures.train.permitted_speeds_kmh(route.grades)
    slowest, steepest = int(permitted_kmh.argmin()), int(route.grades.argmin())
    limits = permitted_kmh[slowest] < top_kmh
    confirm(_("Speed that the brakes allow"), run.brake_speed_kmh, permitted_kmh[slowest] if limits else None)
    chapter.remark(_("Emergency braking in calm weather, as if the grade went on until the train is at rest."))
    for index in dict.fromkeys((slowest if limits else steepest, steepest)):
        chapter.heading(
            _("Element {number}, from {start} to {end}: the lowest grade")
            if index == steepest
            else _("Element {number}, from {start} to {end}: the lowest speed by the brakes"),
            number=str(index + 1),
            start=Place(route.position_m(route.bounds_m[index])),
            end=Place(route.position_m(route.bounds_m[index + 1])),
        )
        problem = _Problem(chapter, stock, figures, float(route.grades[index]))
        # The run samples the forces every 2 km/h, and the problem takes wider intervals: they differ by hundredths.
        own_kmh = permitted_speed_kmh(problem.braking, problem.allowed.value) or 0.0
        speed_kmh = min(top_kmh, rounding.down(min(own_kmh, permitted_kmh[index]), stock.edition.rounding.speed_kmh))
        outcome = stop(problem.braking, speed_kmh) if speed_kmh else None
        if not isinstance(outcome, Stop):
            chapter.remark(_("The brakes cannot stop the train on this grade from any speed."))
        elif speed_kmh < top_kmh:
            problem.solve(chapter.given(_("Speed that the brakes allow"), "v", speed_kmh, u.KMH, TRIED), outcome)
        else:
            problem.solve(
                chapter.given(_("Top speed of the train on the section"), "v", speed_kmh, u.KMH, INPUT), outcome
            )
    return chapter
