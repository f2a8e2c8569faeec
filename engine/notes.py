"""What the engine has to say about a result, as a code with figures, so that it can be worded in any language."""

from collections.abc import Callable
from string import Formatter

from pydantic import Field

from tyaga.engine.language import _, language, later, pgettext, speaking
from tyaga.engine.terms import terms
from tyaga.engine.values import Value

TEXTS = {
    # Why a task could not be computed.
    "stall": later(
        "the train stalls at {place} on a {grade:.1f}‰ climb. The heaviest that passes is {mass_t:g} "
        "t. That mass is no norm."
    ),
    "stall_at_any_mass": later("the train stalls at {place} on a {grade:.1f}‰ climb. No consist passes there."),
    "runaway": later(
        "the brakes cannot hold the train on the {grade:.1f}‰ descent at {place}. Check the grade and"
        " the consist's brake_ratio."
    ),
    "no_limit": later(
        "no climb, station or siding limits the mass. Give siding_m for the section, or mass_t for the task."
    ),
    "no_climb_passed": later("no consist takes the {grade:.1f}‰ climb at {place} at design speed."),
    "no_steady_mass": later("formula 76 leaves no mass for a consist on {grade:.1f}‰."),
    "no_start": later("the locomotive starts no consist at {station}."),
    "no_room": later("the siding at {station} holds no consist."),
    "other_gauge": later("{stock} is of {gauge_mm:g} mm gauge, and the section is of {line_mm:g} mm."),
    "unit_with_consist": later("{series} is a multiple unit, which hauls no consist."),
    "no_wagon_length": later('the norms give no length for "{stock}". Give length_m in the consist.'),
    "no_force": later(
        "no source gives the traction curve of {series}, so it cannot run. Add force_kgf to the file "
        "that `tyaga stock export {series}` writes."
    ),
    "no_current_limit": later(
        "no source gives the starting current of {series}, so it cannot run. Add "
        "drive.current_limit_a, or force_kgf, to the file that `tyaga stock export {series}` writes."
    ),
    "no_ratings": later(
        "{series} has no design point or starting force, so it has no mass norm. Give mass_t for the "
        "task, or design_speed_kmh, design_force_kgf and starting_force_kgf for the locomotive."
    ),
    "stall_unpowered": later(
        "the train comes to a stand at {place} with its locomotive in a neutral section, and cannot start."
    ),
    "no_cool_mass": later("the motors overheat with any consist."),
    "other_power": later("{series} needs a contact line of {needs}, and the section's power is {has}."),
    "two_systems": later("its electric locomotives are of different systems. Give the section's power."),
    "strong_wind": later(
        "the edition has no resistance for a wind above {limit_m_s:g} m/s: the Rules' nomograms for it are lost."
    ),
    "adhesion_loss": later("the Rules allow a loss of adhesion in winter of {limit_pct:g}% at most."),
    "no_notch": later('{series} has no notch "{notch}". Its notches: {known}.'),
    "no_summit_speed": later(
        "the edition has no reduced summit speed for {series}. Add one under mass.summit_speeds_kmh."
    ),
    "no_electric_brake": later("{series} has no curve of an electric brake."),
    "odd_voltage": later(
        "a lowered voltage of {voltage_v:g} V does not suit {series}, which is rated for {rated_v:g} V."
    ),
    "no_brakes": later("its brakes cannot be worked out: {cause}."),
    # What a reader of a computed result must know.
    "no_siding": later("no siding length is given, so the length of the train is not checked."),
    "no_trial_runs": later(
        "without a traction curve, no climb is checked for momentum (§1.4.3). The steepest is {grade:.1f}‰."
    ),
    "under_tare": later("a gross mass of {gross_t:g} t is below the {limit_t:g} t of an empty {stock}."),
    "overloaded": later("a gross mass of {gross_t:g} t is above the {limit_t:g} t of a full {stock}."),
    "over_norm": later("the mass of {mass_t:g} t is above the norm of {norm_t:g} t."),
    "over_starting": later("the train cannot start at {station}: formula 79 allows {mass_t:.0f} t there."),
    "over_siding": later("the train does not fit the siding at {station}, which holds {mass_t:.0f} t."),
    "stall_on_start": later(
        "after a start from {station} the train stalls at {place}, so that start has no allowance."
    ),
    "no_stop": later("the train cannot be brought to a stop at {station}, so that stop has no allowance."),
    "no_recharge": later(
        "on the descent at {place} the train regains its limit before its brakes have recharged "
        "(tables 6, 7). It needs a lower limit there, or the locomotive's own brake."
    ),
    "brakes_cannot_hold": later(
        "on the {grade:.1f}‰ descent at {place} the brakes cannot hold the limit, so the train must enter it slower."
    ),
    "neutral_limits": later(
        "it is no climb that limits the mass: a heavier train stands in the neutral section at {place}."
    ),
    "slower_entry": later("the train cannot enter at the task's speed, and enters at {speed_kmh:.0f} km/h."),
    "weaker_field": later(
        "against overheating, the field is weakened no further than stage {stage:g} from {station} to {next}."
    ),
    "no_derating": later(
        "tables 25 and 26 do not list the diesel of {series}, so heat and altitude are not allowed for."
    ),
    "passenger_norm": later(
        "the mass of a passenger train is set by order (§1.4.1); this norm is only what the locomotive can haul."
    ),
    "short_of_water": later(
        "the run takes {water_t:.1f} t of water, and the tender of {series} gives {tender_t:.1f} t (§4.3.3)."
    ),
    "no_own_brakes": later("the edition has no brakes for {series}, so it counts with its mass and no brake force."),
    "overheats": later(
        "the motors of {series} overheat in {season}: {overheat_c:.0f} °C against the limit of {limit_c:.0f} °C."
    ),
    "may_overheat": later(
        "by a derived curve {series} may overheat in {season}: {overheat_c:.0f} °C against {limit_c:.0f} °C."
    ),
    "two_media": later("the locomotives use different kinds of fuel or energy, which have no common norm."),
    "no_run": later("no train of any mass gets to the end of the section."),
    "too_quick": later("{target_min:.2f} min is impossible: the fastest run takes {fastest_min:.2f} min."),
    "arrives_early": later("the train arrives {spare_min:.1f} min early, as no slower driving was found to use less."),
    "no_curve": later("{series} has no {curve}, so what depends on it is not computed."),
}

_GROUP_OF_FIGURE = {"needs": "power", "has": "power", "season": "season", "curve": "curve"}

NumberFormat = Callable[[float, str], str]
"""Prints a figure by a format specification such as `.1f`."""


def _with_decimal_sign(figure: float, spec: str) -> str:
    text = format(figure, spec)
    return text if language() == "en" else text.replace(".", ",")


def _filled(text: str, figures: dict[str, float | str], number: NumberFormat) -> str:
    pieces = []
    for literal, name, spec, _conversion in Formatter().parse(text):
        figure = figures[name] if name else ""
        pieces += [literal, figure if isinstance(figure, str) else number(figure, spec or "g")]
    return "".join(pieces)


class Note(Value):
    code: str
    figures: dict[str, float | str] = Field(default_factory=dict)

    def __str__(self) -> str:
        """A clause of a message. In English it quotes codes as the library's files spell them."""
        figures = self.figures if language() == "en" else self._worded_figures()
        return self._text(_(TEXTS[self.code]), figures, _with_decimal_sign)

    def english(self) -> str:
        """For result tables, which scripts read, and which are the same in every language."""
        with speaking("en"):
            return str(self)

    def sentence(self, number: NumberFormat) -> str:
        """As a document prints it: with a capital letter, and with words for codes."""
        text = _(TEXTS[self.code])
        return self._text(text[0].upper() + text[1:], self._worded_figures(), number)

    def _worded_figures(self) -> dict[str, float | str]:
        words = terms()
        return {
            name: words[_GROUP_OF_FIGURE[name]].get(str(figure), figure) if name in _GROUP_OF_FIGURE else figure
            for name, figure in self.figures.items()
        }

    @staticmethod
    def _text(text: str, figures: dict[str, float | str], number: NumberFormat) -> str:
        place = (
            pgettext("place", "km {km:.0f} pk {picket:.0f}")
            if "picket" in figures
            else pgettext("place", "km {km:.1f}")
        )
        return _filled(text, {**figures, "place": _filled(place, {"km": 0.0, **figures}, number)}, number)


def note(code: str, **figures: float | str) -> Note:
    return Note(code=code, figures=figures)
