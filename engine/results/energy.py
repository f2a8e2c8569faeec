"""Energy norms: what a run and its hauls use for each tonne-kilometre (§2.4.7, §4.3.4)."""

from collections.abc import Iterator
from functools import lru_cache

from tyaga.engine.cases.task import Case
from tyaga.engine.notes import Note, note
from tyaga.engine.simulation.figures import Measures, Run
from tyaga.engine.simulation.loads import missing_for_energy
from tyaga.engine.simulation.sharing import shared_train_model
from tyaga.engine.train.locomotive_groups import LocomotiveGroup
from tyaga.engine.train.part_power import NOTCH_CURRENT, has_derived_levels
from tyaga.engine.values import Value


class Specific(Value):
    specific_wh_tkm: float | None = None
    """For each t·km of the whole train, less what is returned (formula 112)."""
    specific_kg_1e4tkm: float | None = None
    """For each 10⁴ t·km of the consist (formula 130); with no consist, of the train."""


class EnergyNorm(Specific):
    standard_specific: float | None = None
    """The specific fuel as standard fuel, unless the train burns two kinds."""
    derived: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    hauls: tuple[Specific, ...] = ()


def specific_energy_wh_tkm(energy_kwh: float, mass_t: float, length_km: float) -> float:
    """Formula 112."""
    return energy_kwh * 1000 / (mass_t * length_km)


def specific_fuel_kg_1e4tkm(fuel_kg: float, mass_t: float, length_km: float) -> float:
    """Formula 130."""
    return fuel_kg * 10_000 / (mass_t * length_km)


def _derived_at_full_power(loco_group: LocomotiveGroup) -> Iterator[str]:
    yield from loco_group.locomotive.derived("force_kgf", "line_current_a" if loco_group.electric else "fuel_kg_min")
    if (brake := loco_group.electric_brake()) and brake.line_current_a and brake.line_current_a.provenance == "derived":
        yield "returned_current_a"


def derived_for_energy(loco_group: LocomotiveGroup) -> Iterator[str]:
    """The derived curves that its consumption rests on, in runs at any force and speed."""
    yield from _derived_at_full_power(loco_group)
    if has_derived_levels(loco_group):
        yield NOTCH_CURRENT


@lru_cache(64)
def _derived(loco_group: LocomotiveGroup) -> tuple[str, ...]:
    return tuple(_derived_at_full_power(loco_group))


def standard_fuel_factor(case: Case, traction: str) -> float | None:
    """What a kilogram of a diesel's or a steam locomotive's fuel is in standard fuel."""
    factors = {"diesel": case.edition.energy.standard_fuel_factor, "steam": case.task.fuel_equivalent or 1.0}
    return factors.get(traction)


def _lacking(loco_group: LocomotiveGroup) -> list[str]:
    brake = loco_group.electric_brake()
    unmetered = brake and brake.kind == "regenerative" and brake.line_current_a is None
    return missing_for_energy(loco_group.locomotive) + (["returned_current_a"] if unmetered else [])


def energy_norm(case: Case, run: Run) -> EnergyNorm:
    if run.total is None or run.mass_t is None:
        return EnergyNorm()
    working, consist_t = shared_train_model(case).loco_groups, run.mass_t
    train_t = consist_t + sum(loco_group.mass_t for loco_group in working if not loco_group.pushing)

    def specific(measures: Measures) -> Specific:
        energy_kwh, fuel_kg, length_km = measures.energy_kwh, measures.fuel_kg, measures.length_km
        return Specific(
            specific_wh_tkm=None
            if energy_kwh is None
            else specific_energy_wh_tkm(energy_kwh - (measures.regen_kwh or 0.0), train_t, length_km),
            specific_kg_1e4tkm=None
            if fuel_kg is None
            else specific_fuel_kg_1e4tkm(fuel_kg, consist_t or train_t, length_km),
        )

    total = specific(run.total)
    burnt = {loco_group.locomotive.traction for loco_group in working if not loco_group.electric}
    factor = standard_fuel_factor(case, burnt.pop()) if len(burnt) == 1 else None
    lacking = dict.fromkeys(
        (loco_group.locomotive.series, name) for loco_group in working for name in _lacking(loco_group)
    )
    derived = [name for loco_group in working for name in _derived(loco_group)]
    derived += [NOTCH_CURRENT for each in (run.total, *run.hauls) if each.notches_derived]
    return EnergyNorm(
        **dict(total),
        standard_specific=total.specific_kg_1e4tkm * factor
        if total.specific_kg_1e4tkm is not None and factor
        else None,
        derived=tuple(dict.fromkeys(derived)),
        notes=tuple(note("no_curve", series=series, curve=name) for series, name in lacking),
        hauls=tuple(map(specific, run.hauls)),
    )
