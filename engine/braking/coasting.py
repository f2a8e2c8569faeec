"""The resistance of a train that brakes, from its wagons as the braking problems describe them."""

from collections.abc import Callable, Sequence
from typing import Any

from tyaga.engine.braking.wagons import Wagons, axles_of, wagon_kind
from tyaga.engine.edition import Edition
from tyaga.engine.edition.stock import Track
from tyaga.engine.stock.consist import WagonGroup
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.stock.resistance import locomotive_resistance, wagon_resistance


def coasting_resistance(
    consist: Sequence[Wagons], locomotive_mass_t: float, track: Track, edition: Edition, of: Locomotive | None = None
) -> Callable[[Any], Any]:
    """w0x by speed: the mean by mass of the wagons and of the locomotives without power (§1.2.1-1.2.4)."""
    masses_t: dict[tuple[str, float], float] = {}
    for each in consist:
        kind = wagon_kind(each.wagon, edition)
        like = (kind, each.gross_t * edition.wagons[kind].axles / axles_of(each, edition))
        masses_t[like] = masses_t.get(like, 0.0) + each.mass_t
    groups = [(WagonGroup(wagon=kind, gross_t=gross_t), mass_t) for (kind, gross_t), mass_t in masses_t.items()]
    total_t = locomotive_mass_t + sum(masses_t.values())

    def resistance_kgf_t(speed_kmh: Any) -> Any:
        own_kgf = locomotive_mass_t * locomotive_resistance(speed_kmh, track, edition, powered=False, of=of)
        wagons_kgf = sum(mass_t * wagon_resistance(group, speed_kmh, track, edition) for group, mass_t in groups)
        return (own_kgf + wagons_kgf) / total_t

    return resistance_kgf_t
