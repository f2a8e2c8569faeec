"""Of the brakes in a run."""

from tyaga.engine.language import later

TEXTS = {
    "runaway": later(
        "the brakes cannot hold the train on the {grade:.1f}‰ descent at {place}. Check the grade and"
        " the consist's brake_ratio."
    ),
    "no_brakes": later("its brakes cannot be worked out: {cause}."),
    "no_recharge": later(
        "on the descent at {place} the train regains its limit before its brakes have recharged "
        "(tables 6, 7). It needs a lower limit there, or the locomotive's own brake."
    ),
    "brakes_cannot_hold": later(
        "on the {grade:.1f}‰ descent at {place} the brakes cannot hold the limit, so the train must enter it slower."
    ),
    "no_own_brakes": later("the edition has no brakes for {series}, so it counts with its mass and no brake force."),
    "slower_entry": later("the train cannot enter at the task's speed, and enters at {speed_kmh:.0f} km/h."),
    "slower_exit": later("the train does not reach the task's {exit_kmh:g} km/h, and leaves at {speed_kmh:.1f} km/h."),
    "held_by_stopping": later(
        "the braking problem (§1.3.6) holds the train below {top_kmh:g} km/h over {length_km:.1f} km. The lowest "
        "speed is {speed_kmh:g} km/h from {place}, to stop within {distance_m:.0f} m."
    ),
    "held_by_provision": later(
        "the norms of brake provision hold the train below {top_kmh:g} km/h over {length_km:.1f} km. The lowest "
        "speed is {speed_kmh:g} km/h from {place}, for {force_tf:g} tf on 100 t and a ruling descent of {grade:.1f}‰."
    ),
    "speed_by_provision": later(
        "the train runs at up to {speed_kmh:.0f} km/h by the norms of brake provision, with obstacles protected at "
        "{distance_m:g} m. The braking problem (§1.3.6) alone would hold it to {stopping_kmh:g} km/h on the level."
    ),
    "short_of_brakes": later(
        "with {force_tf:g} tf on 100 t, below the least of {least_tf:g} tf, the norms of brake provision give no "
        "speed: the head of the railway sets it. From {station} to {next} the run keeps {speed_kmh:g} km/h at most."
    ),
    "too_steep_for_provision": later(
        "on the ruling descent of {grade:.1f}‰ from {station} to {next} the norms of brake provision give no speed: "
        "the head of the railway sets it. The run keeps {speed_kmh:g} km/h at most there."
    ),
}
