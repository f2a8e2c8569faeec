"""Whether the rolling stock of a case belongs together and on its section."""

from collections.abc import Iterator
from functools import lru_cache

from tyaga.engine.cases.task import CASES_AT_HAND, Case
from tyaga.engine.notes import Note, note
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.train.locomotive_groups import rated_voltage_v

_LOWEST_VOLTAGE = 0.5
"""Of the rated one. Less is taken for the voltage of another system, or for kilovolts."""


def _unfit_locomotive(case: Case, locomotive: Locomotive) -> Note | None:
    section, series = case.section, locomotive.series
    if locomotive.gauge_mm != section.gauge_mm:
        return note("other_gauge", stock=series, gauge_mm=locomotive.gauge_mm, line_mm=section.gauge_mm)
    if locomotive.service == "multiple-unit" and (case.consist.groups or len(case.task.series()) > 1):
        return note("unit_with_consist", series=series)
    if locomotive.traction in ("dc", "ac") and section.power not in (None, locomotive.traction):
        return note("other_power", series=series, needs=locomotive.traction, has=section.power or "")
    return None


def _unfit_conditions(case: Case) -> Note | None:
    task, section, edition, locomotive = case.task, case.section, case.edition, case.locomotive
    if len({case.by_series(series).traction for series in task.series()} & {"dc", "ac"}) > 1:
        return note("two_systems")
    if (section.wind_m_s or 0) > edition.weather.wind[-1].at:
        return note("strong_wind", limit_m_s=edition.weather.wind[-1].at)
    if (section.winter_adhesion_loss or 0) > edition.weather.winter_adhesion_loss:
        return note("adhesion_loss", limit_pct=100 * edition.weather.winter_adhesion_loss)
    for notch in filter(None, (task.min_notch, task.max_notch)):
        if notch not in locomotive.notches:
            return note("no_notch", series=locomotive.series, notch=notch, known=", ".join(locomotive.notches) or "—")
    if task.summit_speed == "reduced" and (lacking := set(task.series()) - set(edition.mass.summit_speeds_kmh)):
        return note("no_summit_speed", series=min(lacking))
    if task.electric_braking and not any(case.by_series(series).electric_brake for series in task.series()):
        return note("no_electric_brake", series=locomotive.series)
    if locomotive.traction in ("dc", "ac"):
        rated_v = rated_voltage_v(locomotive, edition)
        for stretch in section.voltages:
            if not _LOWEST_VOLTAGE <= stretch.voltage_v / rated_v <= 1:
                return note("odd_voltage", voltage_v=stretch.voltage_v, rated_v=rated_v, series=locomotive.series)
    return None


@lru_cache(CASES_AT_HAND)
def misfit(case: Case) -> Note | None:
    """Why nothing can be computed for the case, if so."""
    for series in case.task.series():
        if cause := _unfit_locomotive(case, case.by_series(series)):
            return cause
    for group in case.consist.groups:
        kind = case.edition.wagons[group.wagon]
        if kind.gauge_mm != case.section.gauge_mm:
            return note("other_gauge", stock=group.wagon, gauge_mm=kind.gauge_mm, line_mm=case.section.gauge_mm)
        if (group.length_m or kind.length_m) is None:
            return note("no_wagon_length", stock=group.wagon)
    return _unfit_conditions(case)


def missing_force(locomotive: Locomotive) -> Note | None:
    """What the user must supply before the locomotive can run."""
    if locomotive.force_kgf is not None:
        return None
    return note("no_current_limit" if locomotive.drive else "no_force", series=locomotive.series)


def odd_loads(case: Case) -> Iterator[Note]:
    """Wagons of a known model that are lighter than empty, or heavier than full."""
    for group in case.consist.groups:
        kind = case.edition.wagons[group.wagon]
        if kind.tare_t and group.gross_t < kind.tare_t:
            yield note("under_tare", stock=group.wagon, gross_t=group.gross_t, limit_t=kind.tare_t)
        if kind.tare_t and kind.capacity_t and group.gross_t > round(kind.tare_t + kind.capacity_t, 6):
            yield note("overloaded", stock=group.wagon, gross_t=group.gross_t, limit_t=kind.tare_t + kind.capacity_t)


def cannot_run(case: Case) -> Note | None:
    """A misfit, or a locomotive with no curve of force."""
    lacking = (missing_force(case.by_series(series)) for series in case.task.series())
    return misfit(case) or next(filter(None, lacking), None)
