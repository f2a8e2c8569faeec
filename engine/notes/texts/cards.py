"""Of driving cards and tables of norms."""

from tyaga.engine.language import later

TEXTS = {
    "two_media": later("the locomotives use different kinds of fuel or energy, which have no common norm."),
    "no_run": later("no train of any mass gets to the end of the section."),
    "too_quick": later("{target_min:.2f} min is impossible: the fastest run takes {fastest_min:.2f} min."),
    "timetable_too_short": later(
        "the timetable's hauls and allowances come to {timetable_min:g} min, which the train cannot keep; "
        "the card is for {target_min:g} min."
    ),
    "arrives_early": later("the train arrives {spare_min:.1f} min early, as no slower driving was found to use less."),
}
