"""What the weather of a task's season does to resistance and to the force of traction."""

import numpy as np

from tyaga.engine.cases.conditions import Conditions
from tyaga.engine.edition.conditions import look_up_factors
from tyaga.engine.edition.tabular import Table, look_up
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.values import Array


def air_c(conditions: Conditions) -> float | None:
    """A task with no season runs in summer."""
    return conditions.winter_air_c if conditions.season == "winter" else conditions.summer_air_c


def pressure_hpa(conditions: Conditions) -> float | None:
    """As given, or that of the standard atmosphere (ISO 2533) at the section's altitude."""
    if conditions.pressure_hpa or conditions.altitude_m is None:
        return conditions.pressure_hpa
    return float(1013.25 * (1 - 2.25577e-5 * conditions.altitude_m) ** 5.25588)


def resistance_factor(conditions: Conditions, speeds_kmh: Array) -> Array:
    """What wind and frost multiply the basic resistance by (§1.2.10, §1.2.11)."""
    norms, factors = conditions.edition.weather, np.ones_like(speeds_kmh)
    if conditions.wind_m_s:
        factors = factors * look_up_factors(norms.wind, conditions.wind_m_s, speeds_kmh)
    if (temperature_c := air_c(conditions)) is not None:
        frost = norms.passenger_frost if conditions.passenger else norms.freight_frost
        factors = factors * look_up_factors(frost, temperature_c, speeds_kmh)
    return factors


def adhesion_share(conditions: Conditions) -> float:
    """What ice and snow leave of the adhesion (§2.1.2, §3.1.2)."""
    return 1 - (conditions.winter_adhesion_loss or 0.0) if conditions.season == "winter" else 1.0


def diesel_share(conditions: Conditions, locomotive: Locomotive) -> float | None:
    """What heat and thin air leave of a diesel's force (formula 118); None if they count and its type is not listed."""
    if locomotive.traction != "diesel":
        return 1.0
    temperature_c, pressure = air_c(conditions), pressure_hpa(conditions)
    diesels = conditions.edition.weather.diesels
    own = diesels.get(locomotive.diesel_type or "")
    losses = [
        (0.0 if temperature_c is None else _extended(each.heat, temperature_c))
        + (0.0 if pressure is None else _extended(each.pressure, pressure))
        for each in ([own] if own else diesels.values())
    ]
    return 1 - losses[0] if own else None if any(losses) else 1.0


def _extended(table: Table, at: float) -> float:
    """The losses grow evenly, so a hotter or higher place than the table's goes on along its chord."""
    (first, first_loss), (last, last_loss) = table[0], table[-1]
    if first <= at <= last or first == last:
        return float(look_up(table, at))
    return max(first_loss + (last_loss - first_loss) * (at - first) / (last - first), 0.0)
