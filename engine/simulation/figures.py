"""What a run comes to: in all, and haul by haul (§6.3.1)."""

from typing import Literal, NamedTuple

from tyaga.engine.notes import Note
from tyaga.engine.values import Tuples, Value


class Usage(Value):
    """None for what the train does not use, or what one of its locomotives lacks the curves for."""

    energy_kwh: float | None = None
    """Drawn at the pantographs, with auxiliaries and heating."""
    auxiliary_kwh: float | None = None
    regen_kwh: float | None = None
    fuel_kg: float | None = None
    """With idling."""
    water_kg: float | None = None


class Measures(Usage):
    """Over a whole run, or over one haul of it. The overheating is that of the series nearest to its limit."""

    length_km: float
    run_min: float
    """In motion."""
    dwell_min: float = 0.0
    estimate_min: float | None = None
    """The time by balancing speeds."""
    work_kwh: float
    """At the wheel, in traction."""
    resistance_kwh: float
    """Against basic resistance and unbalanced cant; grades and the rest of the curves are not in it."""
    brake_kwh: float
    peak_overheat_c: float | None = None
    peak_at_m: float | None = None
    end_overheat_c: float | None = None
    rectified_peak_a: float | None = None
    rectified_mean_a: float | None = None
    """The reduced rectified current of an AC train with its auxiliaries (§2.3.3). The mean includes dwells."""
    rectified_derived: bool | None = None
    notches_derived: bool | None = None
    """Whether the consumption rests on derived currents of notches."""
    slow_pulling_min: float | None = None
    """Of a whole run: how long a diesel pulls below its design speed, so that §3.3.1 asks for the heating check."""


class Haul(Measures):
    """From the run with no stop between the section's ends.

    The allowances are what a start or a stop adds within the haul, or None if the train cannot make it. A stop
    often saves energy there, as the train brakes where it had pulled.
    """

    from_station: str
    to_station: str
    start_min: float | None = None
    stop_min: float | None = None
    start_energy_kwh: float | None = None
    stop_energy_kwh: float | None = None
    start_fuel_kg: float | None = None
    stop_fuel_kg: float | None = None


class SlowStretch(NamedTuple):
    """Where the train runs below design speed, braking apart."""

    haul: int
    """From 1."""
    after_start: bool
    """After a start from the haul's first station, rather than in the run without stops."""
    from_m: float
    to_m: float


class Peak(Value):
    """The highest overheating of one series in the task's run."""

    series: str
    overheat_c: float
    at_m: float
    notches_derived: bool | None = None
    """Whether it rests on derived currents of notches."""


class Alternative(Value):
    """The task's run, driven another way: without its stops, or with the other approach to lower limits."""

    kind: Literal["non_stop", "coasting", "braking"]
    run_min: float
    energy_kwh: float | None
    fuel_kg: float | None


class Run(Value):
    """With a failure, no more than the train is described."""

    mass_t: float | None = None
    wagons: int | None = None
    axles: int | None = None
    train_length_m: float | None = None
    brake_ratio: float | None = None
    brake_speed_kmh: float | None = None
    """The lowest that the brakes allow on the alignment, where that is below the other limits."""
    failure: Note | None = None
    notes: tuple[Note, ...] = ()
    total: Measures | None = None
    """The task's own run, with its stops."""
    hauls: tuple[Haul, ...] = ()
    slow_stretches: Tuples[SlowStretch] = ()
    peaks: tuple[Peak, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
