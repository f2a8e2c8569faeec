"""A diesel's fuel norm by the coefficient method (Bobyr et al., appendix Б), in kg per 10⁴ t·km of the consist."""

import numpy as np

from tyaga.engine.edition import Edition
from tyaga.engine.edition.stock import Track
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.stock.consist import Consist, axle_load_t
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.track.profile import Profile
from tyaga.engine.values import Array, Value


class Factors(Value):
    """The terms of formula Б.2."""

    speed_kmh: float
    equivalent_permille: float
    base: float
    wagons: float
    axle_load: float
    grade: float
    air: float
    wear: float
    stops: float
    idling: float

    @property
    def norm(self) -> float:
        product = self.base * self.wagons * self.axle_load * self.grade * self.air * self.wear
        return product + self.stops + self.idling


def mean_axle_load_t(consist: Consist, edition: Edition) -> float:
    """The consist's mass over its axles."""
    return 1 / sum(group.share / axle_load_t(group, edition) for group in consist.groups)


def base_norm(series: str, speed_kmh: float, mass_t: float, edition: Edition) -> float:
    """Formula Б.1."""
    s, r, t = edition.norming.factors.passports[series]
    return s + r * speed_kmh + t * speed_kmh / mass_t


def work_permille(profile: Profile, span_m: tuple[float, float], resistance_kgf_t: float, edition: Edition) -> float:
    """iп of formula Б.11, between two distances. Curves count by formula 88 of the Rules: the book's is misprinted."""
    norms, elements = edition.norming.factors, profile.elements
    lengths_m: Array = np.diff(np.clip(np.cumsum([0.0, *(each.length_m for each in elements)]), *span_m))
    descents = -np.array([each.grade_permille for each in elements])
    braked = np.where(descents > norms.harmful_permille, np.maximum(descents - resistance_kgf_t, 0.0), 0.0)
    totals = np.array([each.total_permille for each in elements])
    return float((totals + norms.harmful_share * braked) @ lengths_m / lengths_m.sum())


def equivalent_permille(work: float, edition: Edition) -> float:
    """Formula Б.10."""
    return work - look_up(edition.norming.factors.inertia_permille, work) if work >= 0 else work


def _wagons_factor(consist: Consist, track: Track, speed_kmh: float, edition: Edition, *, empty: bool) -> float:
    """k″w by formula Б.6. Light wagons in a loaded train count through its mean axle load instead."""
    table, total = getattr(edition.norming.factors, track), 0.0
    for group in consist.groups:
        kind = edition.wagons[group.wagon]
        plain = kind.jointed == edition.wagons["freight-4-plain"].jointed
        row = table.empty if empty else table.eight_axle if kind.axles == 8 else table.plain_bearings if plain else None
        total += group.share * float(np.interp(speed_kmh, table.speeds_kmh, row)) if row else 0.0
    return total


def by_factors(
    locomotive: Locomotive,
    consist: Consist,
    mass_t: float,
    edition: Edition,
    *,
    track: Track,
    speed_kmh: float,
    length_km: float,
    work: float,
    air_c: float | None,
    stops: int,
) -> Factors | None:
    """None where the book's tables do not reach. A stop is taken to begin at the mean speed."""
    norms, load_t = edition.norming.factors, mean_axle_load_t(consist, edition)
    if locomotive.series not in norms.passports or locomotive.idle_fuel_kg_min is None:
        return None
    empty, grade = round(load_t, 6) <= edition.resistance.empty_axle_t, equivalent_permille(work, edition)
    in_reach = (
        norms.grade_factor[0][0] <= speed_kmh <= norms.grade_factor[-1][0]
        and grade >= norms.idling.rows[0][0]
        and mass_t >= max(norms.stop.rows[0][0], norms.locomotive_share.rows[0][0] * locomotive.mass_t)
        and load_t <= norms.axle_load.rows[-1][0]
    )
    by_load = look_up(norms.empty_grade_factor, speed_kmh) if empty else look_up(norms.loaded_grade_factor, load_t)
    by_grade = 1 + by_load * look_up(norms.grade_factor, speed_kmh) * grade
    if not in_reach or by_grade <= 0:
        return None
    share = norms.locomotive_share.at(mass_t / locomotive.mass_t, speed_kmh)
    return Factors(
        speed_kmh=speed_kmh,
        equivalent_permille=grade,
        base=base_norm(locomotive.series, speed_kmh, mass_t, edition),
        wagons=1 + share * _wagons_factor(consist, track, speed_kmh, edition, empty=empty),
        axle_load=1.0 if empty else 1 + norms.axle_load.at(load_t, speed_kmh),
        grade=by_grade,
        air=look_up(norms.air_factor, norms.standard_air_c if air_c is None else air_c),
        wear=norms.wear,
        stops=100 * stops / length_km * norms.stop.at(mass_t, speed_kmh),
        idling=norms.idling.at(grade, speed_kmh) * locomotive.idle_fuel_kg_min * 60 * 10_000 / (mass_t * speed_kmh),
    )
