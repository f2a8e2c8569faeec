"""The answers about a train that stops: its distance, speed, ratio and force. Text rounds to the safe side."""

from typing import Any

from tyaga.commands.brakes.answers import Answer, ratios
from tyaga.commands.console.terminal import numeric
from tyaga.engine.braking import problems
from tyaga.engine.braking.provision import Permit
from tyaga.engine.braking.stopping import Braking, NoStop, Stop, stop
from tyaga.engine.language.messages import _, joined, pgettext
from tyaga.engine.values import rounding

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
    if braking.ground.bounds_m[1] < float("inf"):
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


def _within(braking: Braking, allowed_m: float) -> str:
    return _("within {allowed_m:g} m {place}", allowed_m=rounding.down(allowed_m, 0.1), place=place_text(braking))


def _shown_kmh(speed_kmh: float) -> float:
    return rounding.down(speed_kmh, 1)


def _by_provision(permit: Permit, descent: float, stopping_kmh: float) -> Answer:
    """And the speed that a run keeps by both."""
    kept_kmh, force_tf = permit.kept_kmh(stopping_kmh), rounding.down(permit.provision.actual_tf, 0.1)
    train = _(
        "category {category}, {force_tf:g} tf on 100 t, ruling descent {descent:g}‰",
        category=permit.category,
        force_tf=force_tf,
        descent=descent,
    )
    if permit.by_the_railway:
        line = _("The norms of provision give no speed ({train}): the head of the railway sets one.", train=train)
    else:
        line = _("The norms of provision permit {kmh:g} km/h ({train}).", kmh=permit.speed_kmh, train=train)
    figures = {
        "stopping_kmh": stopping_kmh,
        "provision_kmh": permit.provision.speed_kmh,
        "category": permit.category,
        "descent_permille": descent,
        "run_kmh": kept_kmh,
    }
    return Answer(figures, [line, _("A run keeps {kmh:g} km/h at most.", kmh=_shown_kmh(kept_kmh))])


def _by_category(braking: Braking, permit: Permit, within: str, stopping_kmh: float, *, steps: bool) -> Answer:
    """A passenger train that is provided with brakes in full has its category's speed and distance."""
    exact = stopping(braking, permit.speed_kmh, stop(braking, permit.speed_kmh), steps=steps)
    allowed_m = permit.provision.protection_m
    lines = [
        _(
            "The brakes permit {kmh:g} km/h, the speed of the train's category, with obstacles protected at "
            "{allowed_m:g} m. To stop {within} it would have to run at {stopping_kmh:g} km/h.",
            kmh=permit.speed_kmh,
            allowed_m=allowed_m,
            within=within,
            stopping_kmh=_shown_kmh(stopping_kmh),
        )
    ]
    return Answer(exact.figures | {"allowed_m": allowed_m}, lines + exact.lines, exact.table)


def permitted_speed(
    braking: Braking, distance_m: float | None, provided: tuple[Permit, float] | None, *, steps: bool
) -> Answer:
    """`provided` is what the norms of provision leave the train, and the ruling descent."""
    speed_kmh, allowed_m = (
        (problems.permitted_speed_kmh(braking, distance_m), distance_m)
        if distance_m
        else problems.speed_within_norm(braking)
    )
    within, figures = _within(braking, allowed_m), {"stops": speed_kmh is not None, "speed_kmh": speed_kmh}
    figures["allowed_m"] = allowed_m
    if speed_kmh is None:
        return Answer(figures, [_("The train cannot stop {within} from any speed.", within=within)])
    provision = _by_provision(*provided, speed_kmh) if provided else Answer()
    if provided and provided[0].kept_kmh(speed_kmh) > speed_kmh:
        return _by_category(braking, provided[0], within, speed_kmh, steps=steps) + provision
    shown_kmh = _shown_kmh(speed_kmh)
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
    return Answer(exact.figures | figures | provision.figures, lines + provision.lines + exact.lines[1:], exact.table)


def needed_ratio(braking: Braking, speed_kmh: float, distance_m: float | None, *, steps: bool) -> Answer:
    allowed_m = distance_m or problems.norm_distance_m(braking, speed_kmh)
    ratio, within = problems.needed_ratio(braking, speed_kmh, allowed_m), _within(braking, allowed_m)
    own = ratios(braking.brakes, braking.counts_locomotive)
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


def force(braking: Braking, speed_kmh: float) -> Answer:
    counts = braking.counts_locomotive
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
