"""What the reader of a finished run must know of it."""

from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from tyaga.engine import kernel as k
from tyaga.engine.cases import weather
from tyaga.engine.cases.conditions import conditions_of
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.kernel.descents import held_by_brakes
from tyaga.engine.kernel.summing import gaining_under_brakes
from tyaga.engine.mass_norm.figures import MassNorm
from tyaga.engine.notes import Note, note
from tyaga.engine.simulation.brake_limits import terrain
from tyaga.engine.simulation.meters import steam_usage
from tyaga.engine.simulation.runner import Attempt
from tyaga.engine.simulation.simulation import Simulation, Trip
from tyaga.engine.track.chainage import place_figures
from tyaga.engine.values.rounding import down

_NOTED_GAIN_KMH = 2.0
"""A dip on which a braking train gains less than this, the least Δv of table 13, is not worth a note."""


def about_the_train(simulation: Simulation, norm: MassNorm) -> Iterator[Note]:
    mass_t = simulation.train.mass_t
    if norm.mass_norm_t is not None and mass_t > norm.mass_norm_t:
        yield note("over_norm", mass_t=mass_t, norm_t=norm.mass_norm_t)
    for code, field in (("over_starting", "starting_mass_t"), ("over_siding", "siding_mass_t")):
        if (allowed_t := getattr(norm, field)) is not None and mass_t > allowed_t:
            station = next(each.station for each in norm.stations if getattr(each, field) == allowed_t)
            yield note(code, station=station, mass_t=max(allowed_t, 0.0))
    for series in simulation.case.task.series():
        if weather.diesel_share(conditions_of(simulation.case), simulation.case.by_series(series)) is None:
            yield note("no_derating", series=series)
    if (
        simulation.train.brakes.unbraked
        and simulation.train.brakes.counts_locomotive(simulation.alignment.grades).any()
    ):
        yield from (note("no_own_brakes", series=series) for series in simulation.train.brakes.unbraked)
    yield from _for_the_railway(simulation)


def _for_the_railway(simulation: Simulation) -> Iterator[Note]:
    """Of the steepest haul on which the norms of provision give no speed, for each reason that they have."""
    case, train, kept = simulation.case, simulation.train, simulation.by_brakes
    where, worst = terrain(case.section, case.direction, case.edition), {}
    unsettled = {each: own for each in set(where.brackets) if (own := train.permit(each)) and own.by_the_railway}
    for haul in sorted(range(len(where.descents)), key=where.descents.__getitem__) if unsettled else ():
        if permit := unsettled.get(where.brackets[haul]):
            worst[permit.provision.verdict] = haul, permit
    for verdict, (haul, permit) in worst.items():
        from_m, to_m = simulation.alignment.stations_m[haul : haul + 2]
        own = kept[(kept[:, k.KEPT_TO] > from_m) & (kept[:, k.KEPT_FROM] < to_m), k.KEPT_SPEED]
        figures: dict[str, float | str] = {
            "speed_kmh": down(min(own.max(initial=0.0), simulation.line.top_kmh), 1),
            "station": simulation.alignment.stations[haul].station,
            "next": simulation.alignment.stations[haul + 1].station,
        }
        if verdict == "short":
            force_tf = down(permit.provision.actual_tf, 0.1)
            yield note("short_of_brakes", **figures, force_tf=force_tf, least_tf=permit.provision.least_tf)
        else:
            yield note("too_steep_for_provision", **figures, grade=where.descents[haul])


def _held_back(simulation: Simulation, trip: Trip) -> Iterator[Note]:
    """One note for each cause, with the lowest of its speeds that the train came up to."""
    case, alignment, top_kmh = simulation.case, simulation.alignment, simulation.line.top_kmh
    held = held_by_brakes(trip.steps, trip.course, simulation.by_brakes, top_kmh).tolist()
    for cause in (k.BY_STOPPING, k.BY_PROVISION):
        if not (length_m := held[cause][0]):
            continue
        from_m, to_m, speed_kmh, _, _, allowed_m = simulation.by_brakes[int(held[cause][1])].tolist()
        from_m = max(from_m, trip.steps.item(0, k.POSITION))
        figures = {
            **place_figures(case.section, alignment.position_m(from_m)),
            "top_kmh": top_kmh,
            "length_km": length_m / 1000,
            "speed_kmh": down(speed_kmh, 1),
        }
        if cause == k.BY_STOPPING:
            yield note("held_by_stopping", **figures, distance_m=allowed_m)
            continue
        where = terrain(case.section, case.direction, case.edition)
        haul = bisect_right(where.ends_m, (from_m + min(to_m, from_m + 1)) / 2)
        if permit := simulation.train.permit(where.brackets[haul]):
            force_tf = down(permit.provision.actual_tf, 0.1)
            yield note("held_by_provision", **figures, force_tf=force_tf, grade=where.descents[haul])


def _by_provision_alone(simulation: Simulation, trip: Trip) -> Iterator[Note]:
    """A passenger train with the force of its category may run faster than it stops within the usual distance."""
    train = simulation.train
    if not train.brakes.passenger or (permit := train.permit(0.0)) is None or permit.share is not None:
        return
    speed_kmh, stopping_kmh = trip.steps[:, k.SPEED].max(), down(train.permitted_speeds_kmh(np.zeros(1)).item(), 1)
    if speed_kmh >= stopping_kmh + 1 and (distance_m := permit.provision.protection_m):
        yield note("speed_by_provision", speed_kmh=down(speed_kmh, 1), distance_m=distance_m, stopping_kmh=stopping_kmh)


def _about_the_brakes(simulation: Simulation, trip: Trip) -> Iterator[Note]:
    steps = trip.steps
    first = 0
    while row := gaining_under_brakes(steps[first:]):
        row = first = first + row
        while first + 1 < len(steps) and gaining_under_brakes(steps[first : first + 2]):
            first += 1
        if steps[first, k.SPEED] - steps[row - 1, k.SPEED] > _NOTED_GAIN_KMH:
            yield note("brakes_cannot_hold", **simulation.alignment.place(steps[row, k.POSITION]))
            break
    if not trip.course.stretches[:, k.STRETCH_CYCLES].any():
        return
    cycling = trip.course.stretches[steps[:, k.STRETCH].astype(int), k.STRETCH_CYCLES] > 0
    modes = np.where(cycling, steps[:, k.MODE], -1)
    last_rows = [*(modes[1:] != modes[:-1]).nonzero()[0].tolist(), len(steps) - 1]
    phases = list(zip(modes[last_rows].tolist(), last_rows, strict=True))
    # The time between two applications is that of the lightest step at the least.
    least_min = simulation.dynamics.stages[0, k.STAGE_RECHARGE_MIN]
    for (before, released), (between, applied), (after, _) in zip(phases, phases[1:], phases[2:], strict=False):
        rushed = steps[applied, k.TIME] - steps[released, k.TIME] < 0.95 * least_min
        if rushed and (before, between, after) == (k.REGULATING, k.COASTING, k.REGULATING):
            yield note("no_recharge", **simulation.alignment.place(steps[applied, k.POSITION]))
            return


def about_the_run(attempt: Attempt) -> Iterator[Note]:
    simulation, case = attempt.simulation, attempt.simulation.case
    entry_kmh, exit_kmh = attempt.trip.steps.item(0, k.SPEED), attempt.trip.steps.item(-1, k.SPEED)
    if entry_kmh < case.task.entry_kmh - 0.05 and 0 not in simulation.stopping(simulation.line.stops):
        yield note("slower_entry", speed_kmh=entry_kmh)
    if exit_kmh < case.task.exit_kmh - 0.05 and len(simulation.alignment.stations) - 1 not in simulation.line.stops:
        yield note("slower_exit", speed_kmh=down(exit_kmh, 0.1), exit_kmh=case.task.exit_kmh)
    yield from _held_back(simulation, attempt.trip)
    yield from _by_provision_alone(simulation, attempt.trip)
    yield from _about_the_brakes(simulation, attempt.trip)
    for haul, stage in sorted(attempt.stages.items()):
        first, last = simulation.alignment.stations[haul : haul + 2]
        yield note("weaker_field", stage=stage, station=first.station, next=last.station)
    for loco_group, readings in zip(attempt.meters.loco_groups, attempt.leg.readings, strict=True):
        if (boiler := loco_group.locomotive.boiler) and boiler.tender_water_t:
            water_t = steam_usage(case, loco_group, readings[-1, k.CONSUMED])[1] / 1000
            tender_t = boiler.tender_water_t * float(look_up(case.edition.steam.tender_share, boiler.tender_axles or 0))
            if water_t > tender_t:
                yield note("short_of_water", series=loco_group.locomotive.series, water_t=water_t, tender_t=tender_t)
