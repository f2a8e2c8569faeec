"""The rows of the norm tables' CSV files."""

from collections.abc import Callable, Iterator
from typing import Any

from tyaga.models.schema.consumption import Tabled

Row = dict[str, Any]


def _heading(tabled: Tabled) -> Row:
    case = tabled.case
    return {
        "section": case.section.section,
        "direction": case.direction,
        "locomotive": " + ".join(case.task.head()),
        "consist": case.task.consist,
        "season": case.task.season,
        "edition": case.edition.name,
        "medium": None if tabled.table.failure else tabled.table.medium,
        "derived": " ".join(tabled.table.derived),
    }


def _norms(tabled: Tabled) -> Iterator[Row]:
    table, heading = tabled.table, _heading(tabled)
    if table.failure:
        yield {**heading, "message": table.failure.english()}
    for cell in table.cells:
        factors = {f"factor_{name}": value for name, value in cell.factors or ()}
        yield {
            **heading,
            **dict(cell),
            **factors,
            "per_1e4tkm": table.specific(cell),
            "per_1e4tkm_of_train": table.specific(cell, of_train=True),
            "standard_per_1e4tkm": table.standard_factor and table.standard_factor * table.specific(cell),
            "by_factors_per_1e4tkm": cell.factors and cell.factors.norm,
        }


def _extras(tabled: Tabled) -> Iterator[Row]:
    if not tabled.table.failure:
        yield {**_heading(tabled), "kind": "idle_minute", "amount": tabled.table.idle_per_min}
    yield from ({**_heading(tabled), **dict(each)} for each in tabled.table.extras)


def depot_rates(tabled: Tabled) -> Iterator[tuple[str, str, float, float]]:
    """The series, kind and range of each rate of §2.4.5 and §3.4.3 that the edition has for the leading locomotives."""
    norms = tabled.case.edition.norming.depot
    for series in dict.fromkeys(tabled.case.task.head()):
        locomotive = tabled.case.by_series(series)
        if own := norms.electrics.get(series):
            yield from ((series, kind, *span) for kind, span in own)
        if locomotive.traction in ("dc", "ac") and not locomotive.formation:
            yield series, "shunting_kwh_h", *[getattr(norms.shunting_kwh_h, locomotive.traction)] * 2
        if locomotive.traction == "diesel":
            rate = norms.diesels_kg_min.get(series, norms.other_diesel_kg_min)
            yield series, "station_kg_min", rate, rate


def _depot(tabled: Tabled) -> Iterator[Row]:
    for series, kind, least, most in depot_rates(tabled) if tabled.case.task.season == "summer" else ():
        yield {**_heading(tabled), "series": series, "kind": kind, "least": least, "most": most}


_KEY = "section direction locomotive consist"
NORM_TABLES: dict[str, tuple[str, Callable[[Tabled], Iterator[Row]]]] = {
    "norms": (
        f"{_KEY} season mass_t axle_load_t medium amount regen_kwh run_min per_1e4tkm per_1e4tkm_of_train "
        "standard_per_1e4tkm by_factors_per_1e4tkm factor_speed_kmh factor_equivalent_permille factor_base "
        "factor_wagons factor_axle_load factor_grade factor_air factor_wear factor_stops factor_idling edition "
        "derived message",
        _norms,
    ),
    "extras": (f"{_KEY} season kind name mass_t medium amount regen_kwh run_min edition derived", _extras),
    "depot": (f"{_KEY} series kind least most edition", _depot),
}
