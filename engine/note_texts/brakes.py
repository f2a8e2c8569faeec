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
}
