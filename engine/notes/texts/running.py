"""Of a run that stalls, or that is driven otherwise than its task says."""

from tyaga.engine.language import later

TEXTS = {
    "stall": later(
        "the train stalls at {place} on a {grade:.1f}‰ climb. The heaviest that passes is {mass_t:g} "
        "t. That mass is no norm."
    ),
    "stall_at_any_mass": later("the train stalls at {place} on a {grade:.1f}‰ climb. No consist passes there."),
    "stall_unpowered": later(
        "the train comes to a stand at {place} with its locomotive in a neutral section, and cannot start."
    ),
    "slow_on_climb": later("the train is below design speed on the climb at {place} (§1.4.3)."),
    "slow_start": later("after its start the train loses more speed at {place} than §1.4.8 allows."),
    "stall_on_start": later(
        "after a start from {station} the train stalls at {place}, so that start has no allowance."
    ),
    "no_stop": later("the train cannot be brought to a stop at {station}, so that stop has no allowance."),
    "weaker_field": later(
        "against overheating, the field is weakened no further than stage {stage:g} from {station} to {next}."
    ),
}
