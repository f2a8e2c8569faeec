"""What stops do to a train at the norm (§1.4.8), and how much heavier a train could still pass."""

from tyaga.engine.mass_norm.admission import Admission
from tyaga.engine.mass_norm.climbs import Climbs
from tyaga.engine.mass_norm.figures import Figures, Place, StationCheck
from tyaga.engine.notes import note


def stop_figures(admission: Admission, norm: Figures) -> Figures:
    """The verdict of each intermediate station, and the mass that may stop at them all."""
    mass_t, line = norm["mass_norm_t"], admission.line
    inner = range(1, len(line.alignment.stations) - 1)
    others = [index for index in inner if index not in line.stops]
    anywhere_t = admission.allowed(mass_t, sorted({*inner, *line.stops}))[0] if others else mass_t
    faults = admission.stop_faults(mass_t, others) if anywhere_t < mass_t else {}
    stations: list[StationCheck] = list(norm["stations"])
    for index in inner:
        fault = faults.get(index)
        verdict = (False, fault.cause, line.alignment.position_m(fault.at_m)) if fault else (True, None, None)
        stations[index] = StationCheck._make((*stations[index][: -len(verdict)], *verdict))
    barred, notes = ", ".join(stations[index].station for index in sorted(faults)), norm["notes"]
    if anywhere_t < mass_t:
        code = "stops_together" if not barred else "barred_stops" if anywhere_t else "barred_at_any_mass"
        notes = (*notes, note(code, stations=barred, norm_t=mass_t, mass_t=anywhere_t))
    return {"stations": tuple(stations), "stop_anywhere_mass_t": anywhere_t, "notes": notes}


def no_restart(admission: Admission, mass_t: float) -> tuple[Place, ...]:
    line = admission.line
    climbs = Climbs(line, mass_t) if line.varies_with_length else admission.climbs
    return tuple(Place(*map(line.alignment.position_m, each)) for each in climbs.no_restart_m(mass_t))


def critical_mass_t(admission: Admission, norm: Figures) -> float | None:
    """None where nothing but level track would limit it."""
    mass_t, momentum_t, line = float(norm["mass_norm_t"]), norm["momentum_mass_t"], admission.line
    if norm["limited_by"] in ("momentum", "heating", "gathering"):
        return mass_t
    if momentum_t is None or momentum_t >= admission.climbs.level_t:
        return None
    starts = zip(norm["stations"][:-1], line.at_rest(line.stops).tolist(), strict=False)
    starting_t = [each.starting_mass_t for each, rests in starts if rests and each.starting_mass_t is not None]
    return max(admission.judged(min([momentum_t, *starting_t]), line.stops, reserved=False)[0], mass_t)
