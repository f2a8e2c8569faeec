"""Of the mass norm."""

from tyaga.engine.language import later

TEXTS = {
    "no_limit": later(
        "no climb, station or siding limits the mass. Give siding_m for the section, or mass_t for the task."
    ),
    "no_climb_passed": later("no consist takes the {grade:.1f}‰ climb at {place} at design speed."),
    "no_steady_mass": later("formula 76 leaves no mass for a consist on {grade:.1f}‰."),
    "no_start": later("the locomotive starts no consist at {station}."),
    "no_room": later("the siding at {station} holds no consist."),
    "no_ratings": later(
        "{series} has no design point or starting force, so it has no mass norm. Give mass_t for the "
        "task, or design_speed_kmh, design_force_kgf and starting_force_kgf for the locomotive."
    ),
    "no_cool_mass": later("the motors overheat with any consist."),
    "no_siding": later("no siding length is given, so the length of the train is not checked."),
    "no_trial_runs": later(
        "without a traction curve, no climb is checked for momentum (§1.4.3). The steepest is {grade:.1f}‰."
    ),
    "over_norm": later("the mass of {mass_t:g} t is above the norm of {norm_t:g} t."),
    "over_starting": later("the train cannot start at {station}: formula 79 allows {mass_t:.0f} t there."),
    "over_siding": later("the train does not fit the siding at {station}, which holds {mass_t:.0f} t."),
    "neutral_limits": later(
        "it is no climb that limits the mass: a heavier train stands in the neutral section at {place}."
    ),
    "brakes_limit": later(
        "it is no climb that limits the mass: the brakes cannot hold a heavier train on the descent at {place}."
    ),
    "dip_limits": later("a heavier train loses too much speed at {place}, after its start (§1.4.8)."),
    "steps_limit": later(
        "a heavier train does not gather speed at {place} with the least force of a stepped start (§2.2.3)."
    ),
    "unhindered_limits": later(
        "the norm is no more than the train would have with full force, rated voltage and no speed limits. It is "
        "then limited at {place}."
    ),
    "barred_stops": later(
        "a train of {norm_t:g} t may not stop at {stations} (§1.4.8). One of {mass_t:g} t may stop at any station."
    ),
    "barred_at_any_mass": later(
        "a train of {norm_t:g} t may not stop at {stations} (§1.4.8), and no mass may stop at every station."
    ),
    "stops_together": later(
        "a train of {norm_t:g} t may stop at any one station, but not at all of them (§1.4.8). The mass that "
        "may is {mass_t:g} t."
    ),
    "passenger_norm": later(
        "the mass of a passenger train is set by order (§1.4.1); this norm is only what the locomotive can haul."
    ),
    "no_summit_speed": later(
        "the edition has no reduced summit speed for {series}. Add one under mass.summit_speeds_kmh."
    ),
}
