"""The compiled run kernel: formula 92 integrated along the track, driven as §6.3.2 says.

It sees sampled curves and plain arrays only, so any edition or train model runs through it. This module holds the
layout of those arrays. `course` cuts the track into stretches, `planning` works back from the end to what the
train may do, `driving` runs it, with `repeating` where it has done so before, and `metering`, `summing` and `judging`
read the steps of a run. `trips` does all that for a route. `stopping` finds the speeds that the brakes allow,
`balancing` a quick estimate of the time, and `economy` slower runs that use less.

The state is the square of the speed, `u` in (km/h)², which is linear in the distance under a constant force.
"""

from typing import NamedTuple

from tyaga.engine.values import Array

SAMPLES_PER_KMH = 10
"""Curves are sampled at 0, 0.1, 0.2, … km/h, the precision to which the Rules give speeds."""

U_NOISE = 1e-7
M_NOISE = 1e-9
CRAWL_KMH = 0.5
"""A train under full power that is not gaining on this speed has stalled."""

MODES = ("traction", "part_power", "coasting", "regulating", "braking", "standing")
FULL_POWER, PART_POWER, COASTING, REGULATING, BRAKING, STANDING = range(6)

DONE, STALLED, RUNAWAY, OUT_OF_ROOM = range(4)

# Rows of Dynamics.forces, in kgf/t of the train. ADHESION counts where grip is below 1, and COUPLER, the limit on
# level track, where the head share is above 0.
TRACTION, POWERED_RESISTANCE, COASTING_RESISTANCE, EMERGENCY_BRAKE, ADHESION, COUPLER = range(6)
# Columns of Dynamics.stages: the steps of regulating braking, from the lightest (tables 6 and 7).
STAGE_SHARE, STAGE_LEAST_MIN, STAGE_RECHARGE_MIN = range(3)


class Dynamics(NamedTuple):
    """The train in each of its regimes. A regime is one state of track, voltage, pushers and notches."""

    forces: Array
    """By regime, row and sample of speed."""
    masses_t: Array
    head_shares: Array
    """The share of the mass that is in the leading locomotives, if their couplers limit the force; else 0."""
    zeta: float
    service_share: float
    stages: Array


class Stopping(NamedTuple):
    """All of a train that its emergency braking depends on."""

    curves: Array
    """As `highest_speeds_kmh` takes them: without the locomotive, and with it."""
    delay: tuple[float, float]
    zeta: float
    top_kmh: float
    free_permille: float
    """From this grade up, the brakes are known to allow the top speed."""


# Rows of the slopes on which a train may have to stop. COUNTED is 1 where its locomotive counts.
SLOPE_GRADE, SLOPE_ALLOWED_M, SLOPE_COUNTED = range(3)


# Columns of Course.stretches.
(
    STRETCH_GRADE,
    STRETCH_LIMIT,
    STRETCH_DROP,  # Δv of table 13, should the stretch prove a harmful descent
    STRETCH_CYCLES,  # 1 where a harmful descent is run by cycles of braking instead
    STRETCH_REGIME,
    STRETCH_GRIP,  # what a tight curve leaves of the adhesion
    STRETCH_CANT,  # the resistance of a curve with cant is CANT · |u − CANT_U|
    STRETCH_CANT_U,
    STRETCH_TEST,  # km/h to lose in a brake test that begins with the stretch
    STRETCH_DWELL,  # minutes to stand at the stretch's end; negative where the train does not stop
) = range(10)


class Course(NamedTuple):
    """Stretches over which nothing changes, for the middle of the train."""

    bounds_m: Array
    stretches: Array


# Columns of Way.stations. ENTRY and EXIT are where its points are met; a SIDE_SPEED of 0 is none.
AXIS, ENTRY, EXIT, SIDE_SPEED, DWELL = range(5)


class Way(NamedTuple):
    """All that a route asks of one train, from which the course of any trip is laid."""

    bounds_m: Array
    grades: Array
    drops_kmh: Array
    elements_m: Array
    permitted_kmh: Array
    """By the brakes, between each two of elements_m."""
    limits: Array
    """Rows of from, to and speed. The first is the top speed."""
    spans: Array
    """Those of `lay_course` that do not depend on the train's length."""
    stations: Array
    length_m: float


class Driving(NamedTuple):
    entry_kmh: float
    exit_kmh: float
    """The most at which the train may leave the course."""
    step_m: float
    coast_to_limits: bool


# Columns of the steps. Each row is a point, and from LIMIT to BRAKE_FORCE they describe the step that ends at it.
(
    POSITION,
    SPEED,
    TIME,
    LIMIT,
    STRETCH,
    REGIME,
    MODE,
    POWER_SHARE,  # of the regime's TRACTION
    BRAKE_FORCE,  # kgf
    TRACTION_WORK,  # the works add up from the first row, in kgf·m
    RESISTANCE_WORK,
    BRAKE_WORK,
) = range(12)


class Driven(NamedTuple):
    """A drive, with all that a later one needs to repeat parts of it."""

    plan: Array
    stretches: Array
    steps: Array


# Rows of a level of Loads.ladder, and of Loads.braking.
LEVEL_FORCE, LEVEL_RATE, LEVEL_CURRENT, LEVEL_HEAT, LEVEL_PACE = range(5)

# Columns of the readings, row for row with the steps.
CONSUMED, RETURNED, WORKED_MIN, CURRENT, OVERHEAT = range(5)
