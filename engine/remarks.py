"""What the reader of a finished run must know of it."""

from collections.abc import Iterator

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine import weather
from tyaga.engine.cooling import Attempt
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.journey import Journey, Trip
from tyaga.engine.kernel.summing import gaining_under_brakes
from tyaga.engine.meters import steam_usage
from tyaga.engine.norm import MassNorm
from tyaga.engine.notes import Note, note


def about_the_train(journey: Journey, norm: MassNorm) -> Iterator[Note]:
    mass_t = journey.train.mass_t
    if norm.mass_norm_t is not None and mass_t > norm.mass_norm_t:
        yield note("over_norm", mass_t=mass_t, norm_t=norm.mass_norm_t)
    for code, field in (("over_starting", "starting_mass_t"), ("over_siding", "siding_mass_t")):
        if (allowed_t := getattr(norm, field)) is not None and mass_t > allowed_t:
            station = next(each.station for each in norm.stations if getattr(each, field) == allowed_t)
            yield note(code, station=station, mass_t=max(allowed_t, 0.0))
    for series in journey.case.task.series():
        if weather.diesel_share(journey.case, journey.case.by_series(series)) is None:
            yield note("no_derating", series=series)
    if journey.train.brakes.unbraked and journey.train.brakes.counts_locomotive(journey.route.grades).any():
        yield from (note("no_own_brakes", series=series) for series in journey.train.brakes.unbraked)


def _about_the_brakes(journey: Journey, trip: Trip) -> Iterator[Note]:
    steps = trip.steps
    if row := gaining_under_brakes(steps):
        yield note("brakes_cannot_hold", **journey.route.place(steps[row, k.POSITION]))
    if not journey.line.cycles:
        return
    cycling = trip.course.stretches[steps[:, k.STRETCH].astype(int), k.STRETCH_CYCLES] > 0
    modes = np.where(cycling, steps[:, k.MODE], -1)
    last_rows = [*(modes[1:] != modes[:-1]).nonzero()[0].tolist(), len(steps) - 1]
    phases = list(zip(modes[last_rows].tolist(), last_rows, strict=True))
    # The time between two applications is that of the lightest step at the least.
    least_min = journey.dynamics.stages[0, k.STAGE_RECHARGE_MIN]
    for (before, released), (between, applied), (after, _) in zip(phases, phases[1:], phases[2:], strict=False):
        rushed = steps[applied, k.TIME] - steps[released, k.TIME] < 0.95 * least_min
        if rushed and (before, between, after) == (k.REGULATING, k.COASTING, k.REGULATING):
            yield note("no_recharge", **journey.route.place(steps[applied, k.POSITION]))
            return


def about_the_run(attempt: Attempt) -> Iterator[Note]:
    journey, case = attempt.journey, attempt.journey.case
    entry_kmh = attempt.trip.steps[0, k.SPEED]
    if (
        0 not in journey.stopping(journey.route.station_indices(case.task.stops))
        and entry_kmh < case.task.entry_kmh - 0.05
    ):
        yield note("slower_entry", speed_kmh=entry_kmh)
    yield from _about_the_brakes(journey, attempt.trip)
    for haul, stage in sorted(attempt.stages.items()):
        first, last = journey.route.stations[haul : haul + 2]
        yield note("weaker_field", stage=stage, station=first.station, next=last.station)
    for hauler, readings in zip(attempt.meters.haulers, attempt.leg.readings, strict=True):
        if (boiler := hauler.locomotive.boiler) and boiler.tender_water_t:
            water_t = steam_usage(case, hauler, readings[-1, k.CONSUMED])[1] / 1000
            tender_t = boiler.tender_water_t * float(look_up(case.edition.steam.tender_share, boiler.tender_axles or 0))
            if water_t > tender_t:
                yield note("short_of_water", series=hauler.locomotive.series, water_t=water_t, tender_t=tender_t)
