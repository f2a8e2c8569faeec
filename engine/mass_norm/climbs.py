"""What each climb of a line allows: steadily by formula 76 (§1.4.2), and with the help of momentum (§1.4.3)."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tyaga.engine import kernel as k
from tyaga.engine.kernel.climbs import momentum as c
from tyaga.engine.kernel.course import lay_course
from tyaga.engine.simulation.brake_limits import brake_limits
from tyaga.engine.simulation.judge import climbing_rule
from tyaga.engine.simulation.line import Line
from tyaga.engine.stock.consist import wagon_length_m
from tyaga.engine.stock.resistance import starting_resistance
from tyaga.engine.train.locomotive_groups import LocomotiveGroup
from tyaga.engine.train.mass_formulas import Rating, steady_mass_t
from tyaga.engine.train.model import ABSENT, Regime, TrainModel
from tyaga.engine.values import Array, rounding

_LISTED = 3


class Climb(NamedTuple):
    """The hardest place of one climb. Places are positions of the section, in the order of travel."""

    from_m: float
    to_m: float
    """Its foot and its summit."""
    at_m: float
    """Where the hardest element ends."""
    grade_permille: float
    """Of that element with its curves; for a short one, no more than the mean of the track around it."""
    steady_mass_t: float
    momentum_mass_t: float | None
    allowed_t: float | None
    """None where momentum takes over it any consist that the locomotives haul on the level."""


class Spot(NamedTuple):
    """What formula 76 was worked with on a climb."""

    regime: Regime
    grip: float = 1.0
    stretch_m: tuple[float, float] | None = None
    """The distances between which the track has the climb's grade."""


class Found(NamedTuple):
    climbs: list[Climb]
    """From the one that allows least; then the steepest, if it is not among them."""
    ruling: Spot | None
    """Of the first, unless no climb limits the mass."""
    momentum_t: float | None = None
    momentum_at_m: float | None = None
    """The least of all the climbs, in whole steps, and its place."""


@lru_cache(64)
def _pull(train_model: TrainModel, *regimes: Regime) -> c.Pull:
    """Above design speed no more than the design force is counted on: the rest is for a short time alone."""
    sampled, consist, edition = (
        list(map(train_model.sampled, regimes)),
        train_model.conditions.consist,
        train_model.conditions.edition,
    )
    forces = np.array([each.rows_kgf for each in sampled])
    for rows, own, rating in zip(forces, sampled, map(train_model.rating, regimes), strict=True):
        rows[c.WAGONS_RESISTANCE] = own.wagons_kgf_t
        fast = train_model.speeds_kmh >= rating.speed_kmh
        rows[k.TRACTION, fast] = np.minimum(rows[k.TRACTION, fast], rating.force_kgf)
    brakes = train_model.train(level_mass_t(train_model, train_model.usual)).brakes
    return c.Pull(
        forces,
        own_t=np.array([each.own_mass_t for each in sampled], float),
        coupled_t=np.array([each.coupled_t for each in sampled], float),
        zeta=float(brakes.zeta),
        test_kgf_t=float(brakes.force_kgf_t(train_model.train_speed_kmh / 2, "step-1")),
        head_m=float(train_model.head_m),
        m_per_t=sum(group.share * wagon_length_m(group, edition) / group.gross_t for group in consist.groups),
    )


@lru_cache(64)
def level_mass_t(train_model: TrainModel, regime: Regime) -> float:
    """The steady mass on level track, in whole steps."""
    step_t = train_model.conditions.mass_step_t
    return max(rounding.down(steady_mass_t(train_model.rating(regime), 0.0), step_t), step_t)


def _lost_in_steps_kgf(loco_group: LocomotiveGroup, voltage: float) -> float:
    """What the dashed line of §2.2.3 lies below the design force. It is nowhere lower in a start."""
    locomotive = loco_group.locomotive
    if locomotive.stepped_force_kgf is None or locomotive.force_kgf is None:
        return 0.0
    rated_kmh = locomotive.design_point[0]
    share = min(locomotive.stepped_force_kgf(rated_kmh) / locomotive.force_kgf(rated_kmh), 1.0)
    return (1 - share) * loco_group.count * loco_group.design_force_kgf(loco_group.design_speed_kmh(voltage), voltage)


@lru_cache(64)
def _stepped_rating(train_model: TrainModel, regime: Regime, grip: float) -> Rating:
    present = (each for each in zip(train_model.loco_groups, regime.voltages, strict=True) if each[1] != ABSENT)
    force_kgf = train_model.rating(regime).force_kgf - sum(
        _lost_in_steps_kgf(each, voltage or 1.0) for each, voltage in present
    )
    rating = train_model.rating(regime, grip)
    return replace(rating, force_kgf=min(rating.force_kgf, force_kgf))


@lru_cache(64)
def _brackets_t(train_model: TrainModel) -> list[float]:
    """The heaviest consists that keep each time of preparing the brakes (formulas 68-70)."""
    consist, edition, step_t = (
        train_model.conditions.consist,
        train_model.conditions.edition,
        train_model.conditions.mass_step_t,
    )
    axles_per_t = sum(each.share * edition.wagons[each.wagon].axles / each.gross_t for each in consist.groups)
    masses_t = []
    for axles in sorted(row.over_axles for row in edition.brakes.preparation if row.over_axles):
        mass_t = rounding.up(axles / axles_per_t, step_t)
        while mass_t > step_t and train_model.train(mass_t).axles > axles:
            mass_t -= step_t
        masses_t.append(mass_t)
    return masses_t


class Climbs:
    """Of a line on its actual profile. `mass_t` only places the neutral sections, which the head meets."""

    def __init__(self, line: Line, mass_t: float) -> None:
        self.line, alignment, train_model = line, line.alignment, line.train_model
        _, self._regimes, spans = line.laid_out(train_model.train(mass_t), ())
        self._course = lay_course(alignment.bounds_m, alignment.grades, alignment.grades, spans, alignment.stations_m)
        self._pull, self._rule = _pull(train_model, *self._regimes), climbing_rule(train_model, *self._regimes)
        self._grades = c.sustained_grades(self._course, self._rule)
        self._steady_t = self._steady_masses_t(train_model.rating)
        self.level_regime = min(
            (each for each, _ in self._conditions), key=lambda each: level_mass_t(train_model, each)
        )
        self.level_t = level_mass_t(train_model, self.level_regime)
        """No consist is heavier than what the locomotives haul at design speed on the level."""

    def _steady_masses_t(self, rating: Callable[[Regime, float], Rating]) -> Array:
        """Formula 76 on each stretch that climbs."""
        grades = self._grades[c.GRADE]
        masses_t = np.full(len(grades), math.inf)
        for conditions, where in self._conditions.items():
            climbing = where & (grades > 0)
            masses_t[climbing] = np.maximum(steady_mass_t(rating(*conditions), grades[climbing]), 0.0)
        return masses_t

    @cached_property
    def _conditions(self) -> dict[tuple[Regime, float], NDArray[np.bool_]]:
        """The stretches of each regime and grip."""
        if len(self._regimes) == 1 and not self.line.curves:
            return {(self._regimes[0], 1.0): np.ones(len(self._course.stretches), bool)}
        regimes, grips = self._course.stretches[:, k.STRETCH_REGIME], self._course.stretches[:, k.STRETCH_GRIP]
        kinds = sorted(set(zip(regimes.tolist(), grips.tolist(), strict=True)))
        return {(self._regimes[int(regime)], grip): (regimes == regime) & (grips == grip) for regime, grip in kinds}

    @cached_property
    def _by_brakes(self) -> tuple[Array, Array]:
        """Limits.of_brakes and Limits.brackets_t. A consist that no climb is too steep for is never tried."""
        train_model, step_t = self.line.train_model, self.line.case.mass_step_t
        least_t = max(rounding.down(min(self._steady_t.min(), self.level_t), step_t), step_t)
        brackets_t = [] if self.line.case.passenger else _brackets_t(train_model)
        last_t = brackets_t[-1] + step_t if brackets_t else least_t
        brackets_t = [mass_t for mass_t in brackets_t if mass_t >= least_t]
        limits = [brake_limits(self.line, train_model.train(mass_t)) for mass_t in (*brackets_t, last_t)]
        rows = np.full((len(limits), max(map(len, limits)), 3), math.inf)
        for own, found in zip(rows, limits, strict=True):
            own[: len(found)] = found
        return rows, np.array(brackets_t, float)

    @cached_property
    def _sided(self) -> list[int]:
        """The stations whose side speed holds for a train that stops there."""
        return [index for index, each in enumerate(self.line.alignment.stations) if each.side_speed_kmh]

    @cached_property
    def _speed_limits(self) -> Array:
        return self.line.speed_limits[self.line.speed_limits[:, 0].argsort()]

    def _limits(self, stops: Collection[int]) -> c.Limits:
        line, rows, at_rest = self.line, self._speed_limits, self.line.at_rest(stops)
        if sided := [index for index in self._sided if at_rest[index]]:
            rows = np.concatenate((rows, line.stations[sided, k.ENTRY : k.SIDE_SPEED + 1]))
            rows = rows[rows[:, 0].argsort()]
        return c.Limits(rows, *self._by_brakes, float(line.case.task.entry_kmh), line.alignment.stations_m[at_rest > 0])

    def _climbing(self, stops: Collection[int]) -> c.Plain:
        return c.plain(self._pull, self._course, self._limits(stops), self._rule, self._steady_t, False)

    def _climb(self, row: list[float], reserve: float) -> Climb:
        hardest, bounds_m, place = int(row[c.HARDEST]), self._course.bounds_m, self.line.alignment.position_m
        steady_t = self._steady_t.item(hardest)
        momentum_t = max(row[c.MOMENTUM_T], steady_t)
        limits = momentum_t + self.line.case.mass_step_t <= self.level_t * (1 + reserve)
        return Climb(
            from_m=place(bounds_m.item(int(row[c.FOOT]))),
            to_m=place(bounds_m.item(int(row[c.SUMMIT]))),
            at_m=place(bounds_m.item(hardest + 1)),
            grade_permille=self._grades.item(c.GRADE, hardest),
            steady_mass_t=steady_t,
            momentum_mass_t=momentum_t if limits else None,
            allowed_t=max(steady_t, momentum_t / (1 + reserve)) if limits else None,
        )

    def hardest(self, stops: Collection[int], reserve: float, *, listed: bool = True) -> Found:
        """With a stop at each of these stations. Unless `listed`, only the first climb is found."""
        step_t, top_t = float(self.line.case.mass_step_t), self.level_t * (1 + reserve)
        reserves = np.array([0.0] * (reserve > 0) + ([reserve] * _LISTED + [math.inf] if listed else [reserve]), float)
        rows = c.hardest_climbs(self._climbing(stops), step_t, top_t, reserves).tolist()
        weakest, rows = rows[0], rows[reserve > 0 :]
        by_foot = {row[c.FOOT]: row for row in reversed(rows) if row[c.HARDEST] >= 0}
        climbs = [self._climb(row, reserve) for row in rows if row in by_foot.values()][: len(by_foot)]
        if (hardest := int(rows[0][c.HARDEST])) < 0:
            return Found(climbs, None)
        own, (from_m, to_m) = self._course.stretches[hardest], self._grades[c.GRADE_FROM :, hardest].tolist()
        spot = Spot(self._regimes[int(own[k.STRETCH_REGIME])], own.item(k.STRETCH_GRIP), (from_m, to_m))
        return Found(climbs, spot, weakest[c.MOMENTUM_T], self._climb(weakest, reserve).at_m)

    def allowed_t(self, stops: Collection[int], reserve: float, most_t: float) -> tuple[float, float]:
        """What the climbs allow with these stops, and where; most_t, if they allow that."""
        step_t = float(self.line.case.mass_step_t)
        top_t = rounding.up(most_t * (1 + reserve), step_t)
        (row,) = c.hardest_climbs(self._climbing(stops), step_t, top_t, np.array([reserve], float)).tolist()
        if (hardest := int(row[c.HARDEST])) < 0:
            return most_t, math.nan
        return max(self._steady_t.item(hardest), row[c.MOMENTUM_T] / (1 + reserve)), self._course.bounds_m.item(
            hardest + 1
        )

    def not_taken_m(self, stations: list[int], mass_t: float, reserve: float) -> dict[int, float]:
        """For the stations that have one: the end of the first element that allows less than this mass after a stop."""
        line, places_m = self.line, dict[int, float]()
        tried_t = rounding.up(mass_t * (1 + reserve), line.case.mass_step_t)
        sided = [station for station in stations if station in self._sided]
        # A station's side speed holds only in the trial that stops there.
        for own, more in (
            ([each for each in stations if each not in sided], []),
            *(([each], [each]) for each in sided),
        ):
            found_m = c.not_taken_m(
                self._climbing(line.stops + more), tried_t, float(mass_t), line.alignment.stations_m[own]
            )
            places_m |= {each: at_m for each, at_m in zip(own, found_m.tolist(), strict=True) if not math.isnan(at_m)}
        return places_m

    def stepped_starts(self) -> list[tuple[float, float]]:
        """For each station but the last: the mass that gathers speed with the least force of a stepped start, and
        where a heavier one does not (§2.2.3). Empty if that force is not known.
        """
        line, step_t = self.line, float(self.line.case.mass_step_t)
        if all(loco_group.locomotive.stepped_force_kgf is None for loco_group in line.train_model.loco_groups):
            return []
        limits = self._limits(range(len(line.alignment.stations)))._replace(rests_m=np.zeros(0))
        rule = self._rule._replace(summit_kmh=math.inf, summit_m=0.0)
        steady_t = self._steady_masses_t(partial(_stepped_rating, line.train_model))
        climbing = c.plain(self._pull, self._course, limits, rule, steady_t, True)
        found = c.heaviest_starts(climbing, step_t, float(self.level_t), line.alignment.stations_m[:-1])
        return [(mass_t, at_m) for mass_t, at_m in found.tolist()]

    def no_restart_m(self, mass_t: float) -> list[tuple[float, float]]:
        """Where this train could not go on after a stop with its middle there (§1.4.4), as it meets the places."""
        train_model, grades = self.line.train_model, self._course.stretches[:, k.STRETCH_GRADE]
        resistance_kgf_t, starts = (
            starting_resistance(train_model.conditions.consist, train_model.conditions.edition),
            grades < 0,
        )
        for (regime, grip), where in self._conditions.items():
            train_t, grade = mass_t + train_model.rating(regime).mass_t, -resistance_kgf_t
            # The force that the couplers bear depends a little on the grade itself.
            for _ in range(3 * (max(regime.voltages) > 0)):
                grade = train_model.starting(grade, regime, grip)[0] / train_t - resistance_kgf_t
            starts[where] = grades[where] <= grade
        places = c.no_restart_m(
            self._pull, self._course, float(mass_t), starts, float(train_model.train(mass_t).length_m)
        )
        return [(from_m, to_m) for from_m, to_m in places[::-1].tolist()]
