"""The result tables: their columns, and the rows that one result gives each."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from tyaga.engine.cases.task import Refusal
from tyaga.engine.kernel import MODES
from tyaga.engine.notes import Note
from tyaga.engine.results.timetable import timetable_times
from tyaga.engine.simulation.trace import unpack_trace
from tyaga.engine.track.chainage import kilometre_and_picket
from tyaga.models.schema.records import Result

Row = dict[str, Any]


@dataclass(frozen=True)
class Table:
    columns: list[str]
    source: Callable[[Result], Iterator[Row]]

    def rows(self, result: Result) -> Iterator[Row]:
        rows = self.source(result)
        return (_with_places(result, row) for row in rows) if result.case.section.chainage else rows


def _case(result: Result, derived: tuple[str, ...] | None = None) -> Row:
    names = result.derived if derived is None else derived
    return {
        "task": result.entry.task,
        "direction": result.entry.direction,
        "variant": result.entry.variant,
        "derived": " ".join(names),
    }


_PLACES = {
    "position_m": "place",
    **{f"{name}_m": name for name in ("peak_at", "ruling_at", "momentum_at", "stop_fault_at", "hardest_at")},
    **{f"{end}_m": f"{end}_at" for end in ("from", "to")},
}
_ANSWERS = {True: "yes", False: "no", None: None}


def _with_places(result: Result, row: Row) -> Row:
    """Beside each position, its kilometre and picket, if the section has a chainage."""
    for position, place in _PLACES.items() if result.case.section.chainage else ():
        if row.get(position) is not None and (named := kilometre_and_picket(result.case.section, row[position])):
            row[place] = f"{named[0]} км {named[1]} пк"
    return row


def _profile(result: Result) -> Iterator[Row]:
    way = {"section": result.case.section.section, "direction": result.entry.direction}
    for number, element in enumerate(result.profile.elements, 1):
        yield {**way, "element": number, **vars(element), "total_permille": element.total_permille}


def _message(notes: Iterable[Note]) -> str:
    """In English whatever the language, as scripts read the tables."""
    return " ".join(text[0].upper() + text[1:] for text in map(Note.english, notes))


def _mass_norms(result: Result) -> Iterator[Row]:
    if result.main is None:
        notes = (*filter(None, [result.norm.failure]), *result.norm.notes)
        barred = "; ".join(each.station for each in result.norm.barred_stations)
        yield dict(
            vars(result.norm), **_case(result, result.norm_derived), message=_message(notes), barred_stations=barred
        )


def _climbs(result: Result) -> Iterator[Row]:
    case = _case(result, result.case.derived_force)
    for climb in () if result.main else result.norm.climbs:
        yield dict(zip(climb._fields, climb, strict=True), hardest_at_m=climb.at_m, **case)


def _no_restart(result: Result) -> Iterator[Row]:
    for from_m, to_m in () if result.main else result.norm.no_restart:
        yield dict(_case(result, result.norm_derived), mass_t=result.norm.mass_norm_t, from_m=from_m, to_m=to_m)


def _station_checks(result: Result) -> Iterator[Row]:
    case = _case(result)
    for station in () if result.main else result.norm.stations:
        yield dict(zip(station._fields, station, strict=True), may_stop=_ANSWERS[station.may_stop], **case)


def _hauls(result: Result) -> Iterator[Row]:
    case = _case(result)
    minutes = timetable_times(result.case, result.run).run_min if result.run.total else []
    for (haul, specific), timetable_min in zip(result.hauls(), minutes, strict=True):
        yield {**vars(haul), **vars(specific), **case, "timetable_min": timetable_min}


def _slow_stretches(result: Result) -> Iterator[Row]:
    case = _case(result)
    hauls = [dict(case, from_station=each.from_station, to_station=each.to_station) for each in result.run.hauls]
    for haul, after_start, from_m, to_m in result.run.slow_stretches:
        yield dict(hauls[haul - 1], run="after_start" if after_start else "non_stop", from_m=from_m, to_m=to_m)


def _totals(result: Result) -> Iterator[Row]:
    run, task = result.run, result.case.task
    yield {
        **(vars(run.total) if run.total else {}),
        **vars(result.energy),
        **_case(result),
        "status": "ok" if run.total else "failed",
        "message": _message(result.notes),
        "mass_t": run.mass_t,
        "heating": result.heating.verdict,
        "section": task.section,
        "locomotive": " + ".join(task.head()),
        "consist": task.consist,
        "edition": result.case.edition.name,
    }


def _comparisons(result: Result) -> Iterator[Row]:
    """A variant against the main one, and the main one's other ways of driving against itself."""
    base = (result.main or result).run.total
    others: list[tuple[str, Any]] = (
        [("variant", result.run.total)] if result.main else [(each.kind, each) for each in result.run.alternatives]
    )
    for kind, other in others:
        if base and other:
            own = {
                name: value
                for name in ("run_min", "energy_kwh", "fuel_kg")
                if (value := getattr(other, name)) is not None
            }
            yield {
                **_case(result),
                "kind": kind,
                **own,
                **{f"extra_{name}": value - getattr(base, name) for name, value in own.items()},
            }


def _heating(result: Result) -> Iterator[Row]:
    for season in result.heating.seasons:
        yield {**_case(result, result.heating.derived), **vars(season)}


def refused_total(refusal: Refusal) -> Row:
    return {**dict(refusal), "status": "failed"}


def trace_rows(result: Result, packed: bytes) -> Iterator[Row]:
    trace, case = unpack_trace(packed), _case(result)
    absent = {
        "current_a": result.case.locomotive.motor_current_a is None,
        "overheat_c": result.run.total is None or result.run.total.peak_overheat_c is None,
    }
    names = [name for name in trace.dtype.names or () if not absent.get(name)]
    for point in trace:
        yield _with_places(result, {**case, **{name: point[name] for name in names}, "mode": MODES[point["mode"]]})


_MEASURES = (
    "auxiliary_kwh water_kg specific_wh_tkm specific_kg_1e4tkm resistance_kwh brake_kwh peak_at_m peak_at "
    "end_overheat_c estimate_min"
)
_RECTIFIED = "rectified_peak_a rectified_mean_a rectified_derived"


def _table(source: Callable[[Result], Iterator[Row]], *columns: str) -> Table:
    return Table(" ".join(columns).split(), source)


TABLES = {
    "profile": _table(
        _profile,
        "section direction element first_source last_source length_m grade_permille curve_permille total_permille",
    ),
    "mass_norms": _table(
        _mass_norms,
        "task direction ruling_grade_permille steady_mass_t momentum_mass_t starting_mass_t siding_mass_t",
        "mass_norm_t limited_by heating_mass_t ruling_at_m ruling_at momentum_at_m momentum_at message derived",
        "gathering_mass_t critical_mass_t stop_anywhere_mass_t barred_stations",
    ),
    "climbs": _table(
        _climbs,
        "task direction from_m from_at to_m to_at hardest_at_m hardest_at grade_permille steady_mass_t momentum_mass_t",
        "allowed_t derived",
    ),
    "no_restart": _table(_no_restart, "task direction mass_t from_m from_at to_m to_at derived"),
    "station_checks": _table(
        _station_checks,
        "task direction station position_m place grade_permille starting_mass_t siding_m siding_mass_t",
        "may_stop stop_fault stop_fault_at_m stop_fault_at",
    ),
    "hauls": _table(
        _hauls,
        "task direction variant from_station to_station length_km run_min start_min stop_min energy_kwh regen_kwh",
        "fuel_kg work_kwh peak_overheat_c",
        _MEASURES,
        "start_energy_kwh stop_energy_kwh start_fuel_kg stop_fuel_kg derived",
        _RECTIFIED,
        "timetable_min",
    ),
    "slow_stretches": _table(_slow_stretches, "task direction variant from_station to_station run from_m to_m derived"),
    "totals": _table(
        _totals,
        "task direction variant status message mass_t run_min energy_kwh fuel_kg work_kwh peak_overheat_c heating",
        "length_km dwell_min regen_kwh",
        _MEASURES,
        "section locomotive consist edition derived",
        _RECTIFIED,
        "slow_pulling_min",
    ),
    "comparisons": _table(
        _comparisons,
        "task direction variant kind run_min energy_kwh fuel_kg extra_run_min extra_energy_kwh extra_fuel_kg derived",
    ),
    "heating": _table(
        _heating,
        "task direction variant series pushing season peak_overheat_c peak_at_m peak_at air_c snow_factor air_factor",
        "overheat_c limit_c verdict derived initial_c current_factor",
    ),
}
TRACE_COLUMNS = [
    "task",
    "direction",
    "variant",
    "position_m",
    "speed_kmh",
    "time_min",
    "limit_kmh",
    "mode",
    "current_a",
    "overheat_c",
    "place",
    "derived",
]
