"""The figures of the rolling stock that the formulas take."""

from dataclasses import dataclass

from tyaga.engine.calculation_note.writing import units as u
from tyaga.engine.calculation_note.writing.clauses import Clauses, cite
from tyaga.engine.calculation_note.writing.expressions import Figure, Term, added
from tyaga.engine.calculation_note.writing.steps import INPUT, NORM, Chapter, Place
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case
from tyaga.engine.language import _
from tyaga.engine.stock.consist import WagonGroup, axle_load_t, wagon_length_m
from tyaga.engine.train.locomotive_groups import LocomotiveGroup, loco_groups
from tyaga.engine.train.model import ABSENT, Regime


@dataclass(frozen=True)
class Engines:
    """Like locomotives that work together."""

    loco_group: LocomotiveGroup
    number: int
    count: Figure | None
    """None for one."""
    mass: Figure
    length: Figure

    def all(self, of_one: Term) -> Term:
        return self.count * of_one if self.count else of_one


@dataclass(frozen=True)
class Group:
    wagons: WagonGroup
    number: int
    share: Figure | None
    """None for the whole consist."""
    gross: Figure
    axles: Figure
    length: Figure
    axle_load: Figure

    def part(self, of_whole: Term) -> Term:
        return self.share * of_whole if self.share else of_whole


class Stock:
    """Writes its figures into a chapter, and holds them for the later ones."""

    def __init__(self, chapter: Chapter, case: Case, forces: u.Forces) -> None:
        self.case, self.edition, self.forces, self.clauses = case, case.edition, forces, Clauses(case.edition)
        self.engines = [
            self._engines(chapter, each, number) for number, each in enumerate(loco_groups(conditions_of(case)), 1)
        ]
        self.groups = [self._group(chapter, each, number) for number, each in enumerate(case.consist.groups, 1)]
        self.head = [each for each in self.engines if not each.loco_group.pushing]

    def rated(self, engines: Engines, field: str) -> str:
        """The clause of an amendment that sets one of a locomotive's ratings, if there is one."""
        return self.clauses.of(f"locomotives.{engines.loco_group.locomotive.series}.{field}")

    def zeta(self, chapter: Chapter, value: float) -> Figure:
        clause = self.clauses.of("motion.zeta_per_kgf_t" if self.groups else "brakes.zeta")
        return chapter.given(_("Acceleration in km/h² under a unit specific force"), "ζ", value, u.COUNT, NORM, clause)

    def present(self, regime: Regime) -> list[Engines]:
        return [each for each, voltage in zip(self.engines, regime.voltages, strict=True) if voltage != ABSENT]

    @staticmethod
    def mass_of(engines: list[Engines]) -> Term:
        return added(each.all(each.mass) for each in engines)

    @property
    def head_length(self) -> Term:
        return added(each.all(each.length) for each in self.head)

    def _engines(self, chapter: Chapter, loco_group: LocomotiveGroup, number: int) -> Engines:
        locomotive = loco_group.locomotive
        if loco_group.pushing:
            chapter.heading(
                _("Traction {number}: {series}, pushing from {start} to {end}"),
                number=str(number),
                series=locomotive.series,
                start=Place(loco_group.pushing.from_m),
                end=Place(loco_group.pushing.to_m),
            )
        else:
            chapter.heading(_("Traction {number}: {series}"), number=str(number), series=locomotive.series)
        several = loco_group.count > 1
        amended = self.clauses.of(f"locomotives.{locomotive.series}.mass_t")
        return Engines(
            loco_group,
            number,
            chapter.given(_("Number of locomotives"), f"m_{number}", loco_group.count, u.COUNT) if several else None,
            chapter.given(_("Mass of one"), f"P_{number}", locomotive.mass_t, u.TONNES, clause=amended),
            chapter.given(_("Length of one"), f"l_loc.{number}", locomotive.length_m, u.METRES),
        )

    def _group(self, chapter: Chapter, group: WagonGroup, number: int) -> Group:
        chapter.heading(_("Wagons {number}: {kind}"), number=str(number), kind=group.wagon)
        mixed = group.share != 1
        share = chapter.given(_("Share of the consist's mass"), f"α_{number}", group.share, u.FACTOR) if mixed else None
        gross = chapter.given(_("Gross mass of a wagon"), f"q_{number}", group.gross_t, u.TONNES)
        axles = chapter.given(_("Axles of a wagon"), f"z_{number}", self.edition.wagons[group.wagon].axles, u.COUNT)
        length = chapter.given(
            _("Length of a wagon"),
            f"l_{number}",
            wagon_length_m(group, self.edition),
            u.METRES,
            INPUT if group.length_m else NORM,
            "" if group.length_m else self.clauses.of(f"wagons.{group.wagon}.length_m"),
        )
        load_t = axle_load_t(group, self.edition)
        load = chapter.step(_("Mass on an axle"), f"q_0.{number}", gross / axles, u.AXLE_TONNES, load_t, cite("§1.2.1"))
        return Group(group, number, share, gross, axles, length, load)
