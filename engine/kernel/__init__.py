"""The compiled run kernel: formula 92 integrated along the track, driven as §6.3.2 says.

It sees sampled curves and plain arrays only, so any edition or train model runs through it. This module holds the
layout of those arrays. `course` cuts the track into stretches, `planning` works back from the end to what the
train may do, `driving` runs it, with `repeating` where it has done so before, and `metering` and `summing` read the
steps of a run. `trips` does all that from station to station. `stopping` finds the speeds that the brakes allow,
`descents` what the profile asks of the driver, `climbs` what the mass norm needs, `balancing` a quick estimate of the
time, and `economy` slower runs that use less.

The state is the square of the speed, `u` in (km/h)², which is linear in the distance under a constant force.
"""

from typing import NamedTuple

import numpy as np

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
    electric: Array = np.zeros((0, 0))
    """By regime and sample: the force of the electric brakes. Empty for a train with none."""


class Stopping(NamedTuple):
    """All of a train that its emergency braking depends on."""

    curves: Array
    """Without the locomotive and with it; then the brake force, alone and with the resistance; at each whole km/h."""
    base_s: float
    grade_s: float
    zeta: float
    interval_kmh: float
    gentle_m: float
    steep_m: float
    fast_m: float
    fast_over_kmh: float
    counted_below_permille: float
    """The mean grade ahead below which the locomotive counts."""


# Rows of the ground on which a train may have to stop. HEIGHT, in m·‰, and the length of STEEP descents add up.
AHEAD_BOUND, AHEAD_GRADE, AHEAD_HEIGHT, AHEAD_STEEP = range(4)
# Columns of the blocks of track: the lowest speed by the braking problem, where it is, and the distance allowed there.
BLOCK_SPEED, BLOCK_AT, BLOCK_ALLOWED = range(3)
# Columns of the speeds that a train keeps for its brakes. AT and ALLOWED are those of the block that set the speed.
KEPT_FROM, KEPT_TO, KEPT_SPEED, KEPT_CAUSE, KEPT_AT, KEPT_ALLOWED = range(6)
CAUSES = ("top-speed", "stopping", "provision", "railway")
BY_TOP_SPEED, BY_STOPPING, BY_PROVISION, BY_RAILWAY = range(4)
# Columns of the hauls' permits: where each ends, its speed and that speed's cause and distance, and the share of the
# braking problem's speed that holds as well, which is infinite where none does.
PERMIT_TO, PERMIT_SPEED, PERMIT_CAUSE, PERMIT_ALLOWED, PERMIT_SHARE = range(5)


class Descending(NamedTuple):
    """How descents are told on a profile, and what they ask of one train (§1.4.8)."""

    drops_kmh: Array
    """Table 13: a row of descents, and one of Δv."""
    shortest_m: float
    longest_m: float
    steepest_permille: float
    """Beyond these two it runs in cycles. They are infinite for a train that needs none."""
    gap_m: float
    sag_share: float
    noise_permille: float
    """Grades that differ by less are the same."""


# Columns of Course.stretches.
STRETCH_COLUMNS = 11
(
    STRETCH_GRADE,
    STRETCH_LIMIT,
    STRETCH_DROP,  # Δv of table 13, on a long descent
    STRETCH_CYCLES,  # 1 on a long descent that is run by cycles of braking instead
    STRETCH_REGIME,
    STRETCH_GRIP,  # what a tight curve leaves of the adhesion
    STRETCH_CANT,  # the resistance of a curve with cant is CANT · |u − CANT_U|
    STRETCH_CANT_U,
    STRETCH_TEST,  # km/h to lose in a brake test that begins with the stretch
    STRETCH_DWELL,  # minutes to stand at the stretch's end; negative where the train does not stop
    STRETCH_SAG,  # the u that the train may lack within a descent, which it will regain without power
) = range(STRETCH_COLUMNS)


class Course(NamedTuple):
    """Stretches over which nothing changes, for the middle of the train."""

    bounds_m: Array
    stretches: Array


# Columns of Way.stations. ENTRY and EXIT are where its points are met; a SIDE_SPEED of 0 is none.
AXIS, ENTRY, EXIT, SIDE_SPEED, DWELL = range(5)


class Way(NamedTuple):
    """All that an alignment asks of one train, from which the course of any trip is laid."""

    bounds_m: Array
    grades: Array
    drops_kmh: Array
    placed: Array
    """Spans for the middle of this very train: the limits of its brakes, and those of its descents."""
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
