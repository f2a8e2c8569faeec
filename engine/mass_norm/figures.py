"""What a mass norm comes to, with the figures of each of its checks."""

from typing import Any, Literal, NamedTuple

from tyaga.engine.mass_norm.climbs import Climb
from tyaga.engine.notes import Note
from tyaga.engine.simulation.judge import Cause
from tyaga.engine.values import Tuples, Value

LimitedBy = Literal["steady", "momentum", "starting", "siding", "heating", "gathering"]
Figures = dict[str, Any]
"""Fields of a MassNorm, which is checked when it is put together."""


class StationCheck(NamedTuple):
    station: str
    position_m: float
    grade_permille: float
    """With curves, in the direction of the run."""
    starting_mass_t: float | None
    siding_m: float | None
    siding_mass_t: float | None
    may_stop: bool | None = None
    """Whether a train at the norm may stop here and go on (§1.4.8). None at the ends, and with no norm."""
    stop_fault: Cause | None = None
    stop_fault_at_m: float | None = None


class Place(NamedTuple):
    """Two positions of the section, in the order of travel."""

    from_m: float
    to_m: float


class HaulMass(Value):
    """One step of the tonne-kilometre diagram."""

    from_station: str
    to_station: str
    length_km: float
    ruling_grade_permille: float | None
    mass_t: float | None
    """The norm of this haul alone, entered at the speed of the section's train, and with sidings left out."""
    pushed_norm_t: float | None
    """The norm of the whole section, were one more leading locomotive to push on this haul."""


class MassNorm(Value):
    """A mass is None where nothing of its kind limits the consist, and a rating where the locomotive lacks it."""

    ruling_grade_permille: float | None = None
    ruling_at_m: float | None = None
    """Where the ruling grade was found; None if the task names it, or if it is that of level track."""
    momentum_at_m: float | None = None
    """Where a train one step heavier than the momentum mass fails."""
    steady_mass_t: float | None = None
    momentum_mass_t: float | None = None
    starting_mass_t: float | None = None
    siding_mass_t: float | None = None
    heating_mass_t: float | None = None
    """Given only where the motors overheat at the norm that the other checks allow."""
    gathering_mass_t: float | None = None
    """Likewise, where that norm would not gather speed after a start (§1.4.8, §2.2.3)."""
    mass_norm_t: float | None = None
    critical_mass_t: float | None = None
    """The heaviest that is admissible with no reserve of momentum, and whatever the sidings hold."""
    stop_anywhere_mass_t: float | None = None
    """The norm with a stop at every station; 0 if there is none. None where stops were not checked."""
    limited_by: LimitedBy | None = None
    design_speed_kmh: float | None = None
    design_force_kgf: float | None = None
    locomotives_t: float | None = None
    """These three, and the resistances, are of all the locomotives on the ruling climb."""
    starting_force_kgf: float | None = None
    locomotive_resistance_kgf_t: float | None = None
    consist_resistance_kgf_t: float | None = None
    starting_resistance_kgf_t: float | None = None
    failure: Note | None = None
    """Why there is no norm, where one is due."""
    notes: tuple[Note, ...] = ()
    stations: Tuples[StationCheck] = ()
    climbs: Tuples[Climb] = ()
    """The hardest few, from the one that allows least."""
    no_restart: Tuples[Place] = ()
    """Where a train at the norm could not go on after a stop with its middle there."""
    hauls: tuple[HaulMass, ...] = ()
    """For a task on a route."""

    @property
    def barred_stations(self) -> list[StationCheck]:
        """Those at which a train at the norm may not stop."""
        return [each for each in self.stations if each.may_stop is False]

    @property
    def stops_checked(self) -> bool:
        """They are not without a norm or a traction curve, nor in a norm that was stored before they were."""
        return self.stop_anywhere_mass_t is not None

    @property
    def ruled_by_momentum(self) -> bool:
        """Whether the ruling grade is not that of the climb that allows least, but equivalent to it (§1.4.3)."""
        found = self.climbs and self.ruling_at_m is not None
        return bool(found and self.ruling_grade_permille != self.climbs[0].grade_permille)
