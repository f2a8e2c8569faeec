"""The speeds that the brakes allow: by the norms of provision, and by the braking problem where it is hardest."""

from itertools import pairwise
from typing import Any

from tyaga.engine import kernel as k
from tyaga.engine.braking.ground import Ground
from tyaga.engine.braking.problems import norm_distance_m
from tyaga.engine.braking.stopping import Braking, Stop, stop
from tyaga.engine.calculation_note.resistance import Resistances
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.train import TrainFigures, brake_force
from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.expressions import Figure, apply, evaluate, summed
from tyaga.engine.calculation_note.writing.steps import ABOVE, INPUT, NORM, TRIED, Chapter, Place, Writer, confirm
from tyaga.engine.kernel.stopping import stopping_speeds
from tyaga.engine.language import _
from tyaga.engine.simulation.brake_limits import brake_limits, stopping_on, terrain
from tyaga.engine.simulation.figures import Run
from tyaga.engine.simulation.line import Line
from tyaga.engine.stock.resistance import consist_resistance, locomotive_resistance
from tyaga.engine.values import rounding

_WHOLE_KMH = u.Unit(u.KMH.name, 0)


class _Unaided(Resistances):
    """No axle generator is counted on to help the brakes."""

    def _generators(self) -> None:
        return None


class _Problem:
    """Emergency braking from one place. As in the run, no wind or frost is counted on to help."""

    def __init__(self, chapter: Chapter, stock: Stock, figures: TrainFigures, ground: Ground) -> None:
        self.chapter, self.stock, self.figures, self.brakes = chapter, stock, figures, figures.train.brakes
        self.track = figures.train.train_model.calm_track
        self.braking = Braking(self.brakes, self._coasting_kgf_t, ground)
        self.ratios, self.counted = figures.ratios, self.braking.counts_locomotive
        if self.counted != bool(self.brakes.counts_locomotive(0.0)):
            chapter.remark(_("On so steep a descent the mass and the brakes of the locomotive count too (§1.3.1)."))
            self.ratios = figures.brake_ratios(chapter, locomotive=True)

    def _coasting_kgf_t(self, speed_kmh: Any) -> Any:
        case, train = self.stock.case, self.figures.train
        own_kgf = sum(
            each.loco_group.mass_t
            * locomotive_resistance(speed_kmh, self.track, case.edition, powered=False, of=each.loco_group.locomotive)
            for each in self.stock.head
        )
        wagons_kgf_t = consist_resistance(case.consist, speed_kmh, self.track, case.edition)
        return (own_kgf + train.mass_t * wagons_kgf_t) / (train.train_model.head_t + train.mass_t)

    def _interval(self, writer: Writer, zeta: Figure, outcome: Stop, index: int) -> None:
        stock, interval, unit = self.stock, outcome.intervals[index], self.stock.forces.specific
        before = writer.given(_("Speed at the start"), "v_in", interval.from_kmh, u.KMH, ABOVE)
        after = writer.given(_("Speed at the end"), "v_out", interval.to_kmh, u.KMH, ABOVE)
        mean = writer.step(_("Mean speed"), "v", (before + after) / 2, u.KMH)
        brake = brake_force(writer, stock, self.ratios, mean, interval.brake_kgf_t)
        resistances = _Unaided(writer, stock, mean, self.track, calm=True)
        own = resistances.locomotives(stock.head, powered=False)
        drag = self.figures.mean(own, self.figures.head, resistances.consist() if stock.groups else None)
        coasting = writer.step(_("Retarding force in coasting"), "w_0x", drag, unit, interval.resistance_kgf_t)
        grade = writer.given(_("Grade with curves"), "i_c", interval.grade_permille, u.PERMILLE, ABOVE)
        formula = 500 * (before**2 - after**2) / (zeta * (brake + coasting + grade))
        clause = cite("§1.3.6, formula 67")
        writer.step(_("Distance of the interval"), "Δs", formula, u.FINE_METRES, interval.distance_m, clause)

    def solve(self, speed: Figure, outcome: Stop) -> None:
        chapter, stock, delay = self.chapter, self.stock, self.brakes.delay
        first_kgf_t = self.brakes.force_kgf_t(speed.value, locomotive=self.counted)
        distance_m, clause = norm_distance_m(self.braking, speed.value), stock.clauses.of("brakes.distance.gentle_m")
        allowed = chapter.given(_("Braking distance allowed"), "s_max", distance_m, u.METRES, ABOVE, clause)
        mean_permille = self.braking.ground.mean(0.0, outcome.preparation_m)
        grade = chapter.given(_("Mean grade of the preparation"), "i_prep", mean_permille, u.PERMILLE, ABOVE)
        formula = delay.base_s - delay.grade_s * grade / brake_force(chapter, stock, self.ratios, speed, first_kgf_t)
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
        chapter.check(_("The train stops in time"), distance, allowed, cite("§1.3.6"))


def _provision(chapter: Chapter, stock: Stock, figures: TrainFigures, line: Line) -> None:
    where = terrain(stock.case.section, stock.case.direction, stock.edition)
    permits = [permit for bracket in where.brackets if (permit := figures.train.permit(bracket))]
    if not permits:
        return
    chapter.heading(_("Provision with brakes"))
    table, unit = chapter.table(_("Speeds by the norms of provision")), stock.forces.shoe_force
    clause = stock.clauses.of("brakes.provision.gentle_permille")
    for (first, last), descent, permit in zip(pairwise(line.alignment.stations), where.descents, permits, strict=True):
        row, found = table.row(), permit.provision
        row.label(_("Haul"), f"{first.station} — {last.station}")
        row.given(_("Ruling descent"), "i_d", descent, u.PERMILLE, ABOVE)
        row.given(_("Shoe force on 100 t, in cast-iron terms"), "K_100", found.actual_tf, unit, ABOVE)
        row.given(_("Shoe force required on 100 t"), "K_req", found.required_tf, unit, NORM, clause)
        row.given(_("Speed by provision"), "v_prov", permit.speed_kmh, _WHOLE_KMH, NORM, clause)
    if any(permit.share is None for permit in permits):
        chapter.remark(
            _("A passenger train that has the force of its category keeps that speed, whatever the problem gives.")
        )
    if any(permit.by_the_railway for permit in permits):
        chapter.remark(
            _(
                "Where the norms give no speed, the head of the railway sets one. The table has that of the nearest "
                "case that they cover. A train short of the least force also keeps {percent}% below the speed of the "
                "problem."
            ),
            percent=f"{100 * stock.edition.brakes.provision.exceptional_cut:g}",
        )


def braking_problem(stock: Stock, figures: TrainFigures, line: Line, run: Run) -> Chapter:
    """From the place where the problem allows least; if it limits nowhere, from the top of the steepest element."""
    chapter, alignment, train, case = Chapter(_("Braking problem")), line.alignment, figures.train, stock.case
    lowest_kmh = min(brake_limits(line, train)[:, k.KEPT_SPEED].tolist(), default=None)
    confirm(_("Speed that the brakes allow"), run.brake_speed_kmh, lowest_kmh)
    _provision(chapter, stock, figures, line)

    where = terrain(case.section, case.direction, stock.edition)
    blocks = stopping_speeds(stopping_on(where, train), where.ahead, alignment.length_m, line.top_kmh)
    speed_kmh, at_m, __ = blocks[blocks[:, k.BLOCK_SPEED].argmin()].tolist()
    limits, grades = speed_kmh < line.top_kmh, where.ground.grades[:-1]
    at_m = at_m if limits else where.ground.bounds_m[grades.index(min(grades))]
    chapter.heading(
        _("From {place}: the lowest speed by the braking problem") if limits else _("From {place}: the lowest grade"),
        place=Place(alignment.position_m(at_m)),
    )
    chapter.remark(_("Emergency braking in calm weather, on the actual profile ahead of the middle of the train."))
    ground = Ground(tuple(bound_m - at_m for bound_m in where.ground.bounds_m), where.ground.grades)
    problem, speed_kmh = _Problem(chapter, stock, figures, ground), rounding.down(speed_kmh, 1) if limits else speed_kmh
    outcome = stop(problem.braking, speed_kmh) if speed_kmh else None
    if not isinstance(outcome, Stop):
        chapter.remark(_("The brakes cannot stop the train on this grade from any speed."))
    elif limits:
        problem.solve(chapter.given(_("Speed that the brakes allow"), "v", speed_kmh, _WHOLE_KMH, TRIED), outcome)
    else:
        problem.solve(chapter.given(_("Top speed of the train on the section"), "v", speed_kmh, u.KMH, INPUT), outcome)
    if lowest_kmh is not None:
        title = _("Lowest speed that the run keeps for its brakes")
        chapter.given(title, "v_b", rounding.down(lowest_kmh, 1), _WHOLE_KMH, ABOVE)
    return chapter
