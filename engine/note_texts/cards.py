"""Of driving cards and tables of norms."""

from tyaga.engine.language import later

TEXTS = {
    "two_media": later("the locomotives use different kinds of fuel or energy, which have no common norm."),
    "no_run": later("no train of any mass gets to the end of the section."),
    "too_quick": later("{target_min:.2f} min is impossible: the fastest run takes {fastest_min:.2f} min."),
    "arrives_early": later("the train arrives {spare_min:.1f} min early, as no slower driving was found to use less."),
}
