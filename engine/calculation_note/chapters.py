"""The chapters of a calculation note, for one case and its stored results."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from tyaga.engine.braking import BrakeError
from tyaga.engine.calculation_note import masses
from tyaga.engine.calculation_note.braking import braking_problem
from tyaga.engine.calculation_note.climbs import ruling_grade, ruling_of
from tyaga.engine.calculation_note.consumption import consumption
from tyaga.engine.calculation_note.forces import specific_forces
from tyaga.engine.calculation_note.heating import heating
from tyaga.engine.calculation_note.momentum import momentum
from tyaga.engine.calculation_note.ruling import DesignPoint
from tyaga.engine.calculation_note.running import running_times
from tyaga.engine.calculation_note.stock import Stock
from tyaga.engine.calculation_note.straightening import Curves, straightening
from tyaga.engine.calculation_note.train import TrainFigures
from tyaga.engine.calculation_note.writing.clauses import cite
from tyaga.engine.calculation_note.writing.digits import settle
from tyaga.engine.calculation_note.writing.expressions import Figure
from tyaga.engine.calculation_note.writing.steps import Chapter, confirm
from tyaga.engine.calculation_note.writing.units import Forces
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.cases.task import Case
from tyaga.engine.language import _
from tyaga.engine.mass_norm.admission import Admission
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.mass_norm.search import mass_norm
from tyaga.engine.results.energy import EnergyNorm
from tyaga.engine.simulation.alignment import Alignment
from tyaga.engine.simulation.figures import Run
from tyaga.engine.simulation.heating import HeatingCheck
from tyaga.engine.simulation.line import Line
from tyaga.engine.simulation.runner import TrialRunner
from tyaga.engine.track.profile import Profile, actual_profile
from tyaga.engine.train.model import TrainModel
from tyaga.engine.train.suitability import misfit


@dataclass(frozen=True)
class Stored:
    """A case with its results."""

    case: Case
    profile: Profile
    norm: MassNorm
    run: Run
    heating: HeatingCheck
    energy: EnergyNorm


def _confirm_trials(stored: Stored) -> None:
    """No formula leads to the masses that trial runs find, so the trials are made again."""
    again = mass_norm(replace(stored.case, task=stored.case.task.replace(route=None)), stored.profile)
    for title, name in (
        (_("Heaviest consist that takes every climb"), "momentum_mass_t"),
        (_("Mass that the heating allows"), "heating_mass_t"),
        (_("Mass that gathers speed after a start"), "gathering_mass_t"),
        (_("Critical mass"), "critical_mass_t"),
        (_("Mass that may stop at any station"), "stop_anywhere_mass_t"),
        (_("Norm of mass"), "mass_norm_t"),
    ):
        confirm(title, getattr(stored.norm, name), getattr(again, name))


def _norm(
    stock: Stock, stored: Stored, actual: Profile, curves: Curves, limits: dict[str, Figure | None]
) -> Iterator[Chapter]:
    """Puts into `limits` the mass that each check allows, and the norm."""
    case, norm = stored.case, stored.norm
    line = Line(
        TrainModel(conditions_of(case), with_margin=True), Alignment(case.section, case.direction, actual), case
    )
    if rated := norm.design_speed_kmh is not None:
        tried = all(each.loco_group.locomotive.force_kgf for each in stock.engines)
        ruling = ruling_of(line, norm, Admission(line, stored.profile) if tried else None)
        _confirm_trials(stored)
        chapter, grade = ruling_grade(stock, line, actual, curves, norm, ruling)
        yield chapter
        yield (chapter := Chapter(_("Basic resistance and force at design speed"), case.derived_force))
        point, limits["steady"] = DesignPoint(chapter, stock, line, norm, ruling.spot), None
        if grade:
            yield (chapter := Chapter(_("Mass on the ruling grade"), case.derived_force))
            limits["steady"] = point.steady_mass(chapter, grade)
        chapter, limits["momentum"] = momentum(stock, line, norm, ruling.found)
        yield chapter
    chapter, limits["starting"] = masses.starting(stock, line, actual, curves, norm)
    yield chapter
    chapter, limits["siding"] = masses.sidings(stock, norm)
    yield chapter
    if rated:
        chapter, limits["norm"] = masses.the_norm(stock, norm, limits)
        yield chapter


def _given_mass(chapter: Chapter, mass: Figure, limits: dict[str, Figure | None]) -> None:
    for name, title, clause in (
        ("norm", _("The given mass is within the norm"), "§1.4.1"),
        ("starting", _("The train starts at every station"), "§1.4.4"),
        ("siding", _("The train fits every siding"), "§1.4.5"),
    ):
        if limit := limits.get(name):
            chapter.check(title, mass, limit, cite(clause))


def _run(stock: Stock, stored: Stored, runner: TrialRunner, train: TrainFigures) -> Iterator[Chapter]:
    if (total := stored.run.total) is None:
        return
    attempt = runner.run(train.train.mass_t)
    chapter, work = running_times(stock, attempt, stored.run, total)
    yield chapter
    if stored.heating.verdict:
        yield heating(stock, attempt, stored.heating)
    yield consumption(stock, train, attempt, total, stored.energy, work)


def _chapters(stored: Stored, forces: Forces) -> Iterator[Chapter]:
    """A variant shares all but its run with the main one. A case that failed goes as far as it came."""
    case, run, main = stored.case, stored.run, not stored.case.variant
    actual, curves = actual_profile(case.section, case.direction, case.edition), Curves(case)
    profile = stored.profile if case.task.profile == "straightened" else actual
    if misfit(case):
        yield from [straightening(case, profile, curves)] if main else []
        return
    inputs, limits = Chapter(_("Rolling stock in the formulas")), dict[str, Figure | None]()
    stock = Stock(inputs, case, forces)
    if main:
        yield from (inputs, straightening(case, profile, curves))
        yield from _norm(stock, stored, actual, curves, limits) if stock.groups else ()
    mass_t = run.mass_t if run.mass_t is not None else case.task.mass_t or stored.norm.mass_norm_t
    train = None
    with suppress(BrakeError):
        train = TrainModel(conditions_of(case)).train(mass_t or 0.0) if mass_t or not stock.groups else None
    if train is None:
        return
    chapter = Chapter(_("The train and its brakes"), () if case.task.mass_t or not mass_t else case.derived_force)
    figures = TrainFigures(chapter, stock, train, run)
    if case.task.mass_t and figures.mass:
        _given_mass(chapter, figures.mass, limits)
    yield from [chapter] if main else []
    if run.mass_t is None:
        return
    runner = TrialRunner(case, stored.profile)
    if main:
        yield specific_forces(stock, figures, runner.line)
        yield braking_problem(stock, figures, runner.line, run)
    yield from _run(stock, stored, runner, figures)


def work_out(stored: Stored, *, kilonewtons: bool = False) -> list[Chapter]:
    """In the language now spoken. Raises MismatchError if a formula does not lead to its stored figure."""
    chapters = list(_chapters(stored, Forces(kilonewtons=kilonewtons)))
    settle(chapters)
    return chapters
