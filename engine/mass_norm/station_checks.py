"""The checks of starting and of sidings at each station (§1.4.4, §1.4.5). They need no design point and no run."""

from collections.abc import Iterator
from functools import lru_cache

from tyaga.engine.mass_norm.figures import MassNorm, StationCheck
from tyaga.engine.notes import note
from tyaga.engine.simulation.line import Line
from tyaga.engine.stock.resistance import starting_resistance
from tyaga.engine.train.mass_formulas import siding_mass_t
from tyaga.engine.train.suitability import misfit, odd_loads

_siding_mass_t = lru_cache(64)(siding_mass_t)


def _at_stations(line: Line, *, fits: bool) -> Iterator[StationCheck]:
    case, alignment, train_model = line.case, line.alignment, line.train_model
    hauls = fits and bool(case.consist.groups)
    starts = hauls and all(loco_group.locomotive.starting_force_kgf for loco_group in train_model.loco_groups)
    regimes = line.regimes(0.0) if starts else []
    for station, at_m, grade in zip(
        alignment.stations, alignment.stations_m.tolist(), alignment.station_grades, strict=True
    ):
        siding_m = station.siding_m or case.section.siding_m
        ahead = next((regime for _, to_m, regime in regimes if to_m > at_m), None)
        yield StationCheck(
            station=station.station,
            position_m=station.position_m,
            grade_permille=grade,
            starting_mass_t=train_model.starting(grade, ahead, line.grip(at_m, at_m))[1] if starts else None,
            siding_m=siding_m,
            siding_mass_t=_siding_mass_t(train_model.head_m, case.consist, siding_m, case.edition)
            if hauls and siding_m
            else None,
        )


def station_checks(line: Line) -> MassNorm:
    """A norm with no more than these."""
    case, failure = line.case, misfit(line.case)
    stations = tuple(_at_stations(line, fits=failure is None))
    if failure or not case.consist.groups:
        return MassNorm(stations=stations, failure=failure)
    siding_t = min((each.siding_mass_t for each in stations if each.siding_mass_t is not None), default=None)
    starts = all(loco_group.locomotive.starting_force_kgf for loco_group in line.train_model.loco_groups)
    return MassNorm(
        starting_mass_t=min(
            (each.starting_mass_t for each in stations if each.starting_mass_t is not None), default=None
        ),
        siding_mass_t=siding_t,
        starting_force_kgf=line.train_model.starting(0.0)[0] if starts else None,
        starting_resistance_kgf_t=starting_resistance(case.consist, case.edition),
        notes=(*([note("no_siding")] if siding_t is None else []), *odd_loads(case)),
        stations=stations,
    )
