"""The answers about a train that stops: its distance, speed, ratio and force. Text rounds to the safe side."""

from typing import Any

from tyaga.commands.braking.answers import Answer, ratios
from tyaga.commands.terminal import numeric
from tyaga.engine import rounding
from tyaga.engine.braking import problems
from tyaga.engine.braking.stopping import Braking, NoStop, Stop, stop
from tyaga.engine.messages import _, joined, pgettext

_APPLICATIONS = {
    "emergency": _("Emergency braking"),
    "autostop": _("Autostop braking"),
    "full-service": _("Full-service braking"),
    "service": _("Service braking"),
    "step-1": _("Step-1 braking"),
    "step-2": _("Step-2 braking"),
    "step-3": _("Step-3 braking"),
}
_CONTROLS = {
    "pneumatic": pgettext("desk control", "pneumatic"),
    "electro-pneumatic": pgettext("desk control", "electro-pneumatic"),
    "hand": pgettext("desk control", "hand"),
}
_METHODS = {"speed": _("by intervals of speed"), "time": _("by intervals of time")}


def place_text(braking: Braking) -> str:
    if braking.ground.end_m < float("inf"):
        return _("from this place")
    grade = braking.ground.grades[0]
    if not grade:
        return _("on the level")
    return _("on a {grade:g}‰ climb", grade=grade) if grade > 0 else _("on a {grade:g}‰ descent", grade=-grade)


def _intervals(outcome: Stop) -> tuple[list[str], list[list[str]]]:
    headings = [
        pgettext("heading", "From, km/h"),
        pgettext("heading", "To, km/h"),
        pgettext("heading", "Brakes, kgf/t"),
        pgettext("heading", "Resistance, kgf/t"),
        pgettext("heading", "Grade, ‰"),
        pgettext("heading", "Distance, m"),
        pgettext("heading", "Time, s"),
    ]
    return [numeric(each) for each in headings], [[f"{each:.1f}" for each in row] for row in outcome.intervals]


def stopping(braking: Braking, speed_kmh: float, outcome: Stop | NoStop, *, steps: bool = False) -> Answer:
    """A train that does not stop has no distance and no time."""
    brakes = braking.brakes
    figures: dict[str, Any] = {
        "stops": isinstance(outcome, Stop),
        "speed_kmh": speed_kmh,
        "braking": braking.application,
        "method": braking.method,
        "train": brakes.kind,
        "control": brakes.control,
        "zeta": brakes.zeta,
    }
    place = place_text(braking)
    manner = joined(", ", _APPLICATIONS[braking.application], _CONTROLS[brakes.control], _METHODS[braking.method])
    ratio = ratios(brakes, outcome.counts_locomotive)
    if isinstance(outcome, NoStop):
        line = (
            _(
                "The train cannot stop from {speed_kmh:g} km/h {place}: the descent is stronger than its brakes.",
                speed_kmh=speed_kmh,
                place=place,
            )
            if outcome.cause == "runaway"
            else _(
                "The train does not stop from {speed_kmh:g} km/h {place} before the profile ends.",
                speed_kmh=speed_kmh,
                place=place,
            )
        )
        figures |= {"cause": outcome.cause, "distance_m": None, "time_s": None}
        return Answer(figures, [line, joined("", manner, ".")]) + ratio
    top_kmh = max(each.from_kmh for each in outcome.intervals)
    figures |= {"distance_m": outcome.distance_m, "time_s": outcome.time_s, "top_speed_kmh": top_kmh}
    if braking.method == "speed":
        figures |= {"preparation_m": outcome.preparation_m, "preparation_s": outcome.preparation_s}
        manner = joined(
            "; ",
            manner,
            _(
                "the preparation takes {preparation_m:.0f} m and {preparation_s:.1f} s",
                preparation_m=outcome.preparation_m,
                preparation_s=outcome.preparation_s,
            ),
        )
    distance_m = rounding.up(outcome.distance_m, 1)
    lines = [
        _(
            "The train stops from {speed_kmh:g} km/h {place} in {distance_m:.0f} m and {time_s:.1f} s.",
            speed_kmh=speed_kmh,
            place=place,
            distance_m=distance_m,
            time_s=outcome.time_s,
        ),
        joined("", manner, "."),
    ]
    if top_kmh > speed_kmh + 0.05:
        lines.append(_("Its speed first rises to {top_kmh:.1f} km/h.", top_kmh=top_kmh))
    if steps:
        figures["intervals"] = [each._asdict() for each in outcome.intervals]
    return Answer(figures, lines, _intervals(outcome) if steps else None) + ratio


def _within(braking: Braking, distance_m: float | None) -> tuple[float, str]:
    allowed_m = distance_m or problems.norm_distance_m(braking)
    return allowed_m, _("within {allowed_m:g} m {place}", allowed_m=allowed_m, place=place_text(braking))


def permitted_speed(braking: Braking, distance_m: float | None, *, steps: bool) -> Answer:
    allowed_m, within = _within(braking, distance_m)
    speed_kmh = problems.permitted_speed_kmh(braking, allowed_m)
    figures = {"stops": speed_kmh is not None, "speed_kmh": speed_kmh, "allowed_m": allowed_m}
    if speed_kmh is None:
        return Answer(figures, [_("The train cannot stop {within} from any speed.", within=within)])
    shown_kmh = max(rounding.down(speed_kmh, 0.1), problems.LOWEST_KMH)
    lines = [
        _("The brakes permit at least {shown_kmh:g} km/h, to stop {within}.", shown_kmh=shown_kmh, within=within)
        if speed_kmh == problems.HIGHEST_KMH
        else _("The brakes permit {shown_kmh:g} km/h, to stop {within}.", shown_kmh=shown_kmh, within=within)
    ]
    if isinstance(faster := stop(braking, speed_kmh + 0.01), NoStop) and faster.cause == "end":
        lines.append(
            _("From a higher speed the train would reach the end of the profile, beyond which nothing is known.")
        )
    exact = stopping(braking, speed_kmh, stop(braking, speed_kmh), steps=steps)
    return Answer(exact.figures | figures, lines + exact.lines[1:], exact.table)


def needed_ratio(braking: Braking, speed_kmh: float, distance_m: float | None, *, steps: bool) -> Answer:
    allowed_m, within = _within(braking, distance_m)
    ratio, counts = problems.needed_ratio(braking, speed_kmh, allowed_m), _counts_locomotive(braking)
    own = ratios(braking.brakes, counts)
    figures = {"stops": ratio is not None, "needed_ratio": ratio, "speed_kmh": speed_kmh, "allowed_m": allowed_m}
    if ratio is None:
        return (
            Answer(
                figures,
                [
                    _(
                        "The train cannot stop from {speed_kmh:g} km/h {within} with any ratio up to {most:g}.",
                        speed_kmh=speed_kmh,
                        within=within,
                        most=problems.HIGHEST_RATIO,
                    )
                ],
            )
            + own
        )
    shown, fitted = rounding.up(ratio, 0.001), problems.at_ratio(braking, ratio)
    exact = stopping(fitted, speed_kmh, stop(fitted, speed_kmh), steps=steps)
    outcome = stop(braking, speed_kmh)
    enough = isinstance(outcome, Stop) and outcome.distance_m <= allowed_m
    force_tf = 100 * shown
    verdict = (
        _("The train has enough, of the same shoes.") if enough else _("The train has too little, of the same shoes.")
    )
    lines = [
        _(
            "To stop from {speed_kmh:g} km/h {within} takes a brake ratio of {shown:.3f}, or {force_tf:.1f} "
            "tf on 100 t.",
            speed_kmh=speed_kmh,
            within=within,
            shown=shown,
            force_tf=force_tf,
        ),
        exact.lines[1],
        joined(" ", verdict, own.lines[0]),
    ]
    return Answer(exact.figures | own.figures | figures | {"enough": enough}, lines, exact.table)


def _counts_locomotive(braking: Braking) -> bool:
    return bool(braking.brakes.counts_locomotive(braking.ground.lowest(0.0)))


def force(braking: Braking, speed_kmh: float) -> Answer:
    counts = _counts_locomotive(braking)
    force_kgf_t = float(braking.brakes.force_kgf_t(speed_kmh, braking.application, locomotive=counts))
    application = _APPLICATIONS[braking.application]
    line = _(
        "{application} at {speed_kmh:g} km/h gives {force_kgf_t:.1f} kgf/t (N/kN).",
        application=application,
        speed_kmh=speed_kmh,
        force_kgf_t=force_kgf_t,
    )
    figures = {"brake_kgf_t": force_kgf_t, "speed_kmh": speed_kmh, "braking": braking.application}
    return Answer(figures, [line]) + ratios(braking.brakes, counts)
