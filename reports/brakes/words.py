"""The words of the brake sheets, in the language now spoken."""

from tyaga.engine.language import pgettext
from tyaga.reports.printing.words import Words


def _terms() -> dict[str, dict[str, str]]:
    return {
        "kind": {
            "freight": pgettext("brake kind", "freight train"),
            "passenger": pgettext("brake kind", "passenger train"),
            "light": pgettext("brake kind", "light engine"),
            "multiple-unit": pgettext("brake kind", "multiple unit"),
        },
        "control": {
            "pneumatic": pgettext("brake control", "pneumatic"),
            "electro-pneumatic": pgettext("brake control", "electro-pneumatic"),
            "hand": pgettext("brake control", "hand"),
        },
        "application": {
            "emergency": pgettext("brake application", "emergency"),
            "autostop": pgettext("brake application", "autostop"),
            "full-service": pgettext("brake application", "full service"),
            "service": pgettext("brake application", "service stop"),
            "step-1": pgettext("brake application", "step I"),
            "step-2": pgettext("brake application", "step II"),
            "step-3": pgettext("brake application", "step III"),
        },
        "friction": {
            "iron": pgettext("brake friction", "cast-iron shoes"),
            "phosphorous": pgettext("brake friction", "phosphorous shoes"),
            "composite": pgettext("brake friction", "composite shoes"),
            "narrow": pgettext("brake friction", "narrow-gauge shoes"),
        },
        "category": {
            "freight": pgettext("brake category", "freight"),
            "empty": pgettext("brake category", "empty, up to 350 axles"),
            "empty-400": pgettext("brake category", "empty, 350 to 400 axles"),
            "empty-500": pgettext("brake category", "empty, over 400 and up to 500 axles"),
            "reefer-100": pgettext("brake category", "refrigerator, up to 100 km/h"),
            "reefer-120": pgettext("brake category", "refrigerator, up to 120 km/h"),
            "mixed": pgettext("brake category", "mixed"),
            "joined": pgettext("brake category", "joined, with one brake pipe"),
            "joined-separate": pgettext("brake category", "joined, with separate brake pipes"),
            "head-and-tail": pgettext("brake category", "with locomotives at the head and the tail"),
            "heavy": pgettext("brake category", "with locomotives at the head and in the last third"),
            "passenger": pgettext("brake category", "passenger, up to 120 km/h"),
            "passenger-130": pgettext("brake category", "passenger, up to 130 km/h"),
            "passenger-140": pgettext("brake category", "passenger, up to 140 km/h"),
            "passenger-160": pgettext("brake category", "passenger, up to 160 km/h"),
            "ric-140": pgettext("brake category", "passenger with RIC coaches, up to 140 km/h"),
            "ric-160": pgettext("brake category", "passenger with RIC coaches, up to 160 km/h"),
        },
        "cause": {
            "top-speed": pgettext("brake cause", "top speed of the train"),
            "stopping": pgettext("brake cause", "braking problem"),
            "provision": pgettext("brake cause", "norms of provision"),
            "railway": pgettext("brake cause", "to be set by the head of the railway"),
        },
        "verdict": {
            "provided": pgettext("brake verdict", "The train has the brake force required."),
            "relieved": pgettext(
                "brake verdict",
                "The force is below the unified minimum, but is allowed with composite shoes (§3.3 of the Norms).",
            ),
            "reduced": pgettext(
                "brake verdict",
                "The force is below the unified minimum: the speed is reduced. The train may run only under "
                "§4.2 and §4.3 of the Norms.",
            ),
            "short": pgettext(
                "brake verdict",
                "The train lacks the brake force required. The head of the railway sets the speed (§5.1 of the Norms).",
            ),
            "too-steep": pgettext(
                "brake verdict",
                "The descent is steeper than the Norms provide for. The head of the railway sets the speed "
                "(§5.2 of the Norms).",
            ),
        },
    }


TERMS = Words(_terms)
