"""The answers of the brake commands: the same figures as JSON and as text. Text rounds to the safe side."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import typer

from tyaga.commands.terminal import numeric, say, show_table
from tyaga.engine import rounding
from tyaga.engine.braking import problems
from tyaga.engine.braking.certificate import Certificate
from tyaga.engine.braking.holding import Holding
from tyaga.engine.braking.provision import Conditions, Provision
from tyaga.engine.braking.rigging import RiggingForces
from tyaga.engine.braking.stopping import Braking, NoStop, Stop, stop
from tyaga.engine.braking.train import TrainBrakes
from tyaga.engine.edition import Edition
from tyaga.engine.messages import _, joined, ngettext, pgettext
from tyaga.engine.values import NEWTONS_PER_KGF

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
_SHOES = {
    "iron": pgettext("of shoes", "iron"),
    "phosphorous": pgettext("of shoes", "phosphorous"),
    "composite": pgettext("of shoes", "composite"),
    "narrow": pgettext("of shoes", "narrow"),
}


@dataclass
class Answer:
    figures: dict[str, Any] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    table: tuple[list[str], list[list[str]]] | None = None

    def __add__(self, other: "Answer") -> "Answer":
        """The first one's figures win."""
        return Answer(self.figures | other.figures | self.figures, self.lines + other.lines, self.table or other.table)

    def give(self, edition: Edition, notes: list[str], *, as_json: bool) -> None:
        notes = list(dict.fromkeys(notes))
        if as_json:
            typer.echo(json.dumps({**self.figures, "edition": edition.name, "notes": notes}, indent=2))
            return
        for line in (*self.lines, *notes, _("Edition: {name}.", name=edition.name)):
            say(line)
        if self.table:
            say()
            show_table(*self.table)


def _kn(force_kgf: float) -> float:
    return force_kgf * NEWTONS_PER_KGF / 1000


def _ratio(name: str, ratio: float) -> str:
    shoes = _SHOES[name.removesuffix("-actual")]
    if name.endswith("-actual"):
        return _("{ratio:.3f} ({shoes} shoes, actual force)", ratio=ratio, shoes=shoes)
    return _("{ratio:.3f} ({shoes} friction)", ratio=ratio, shoes=shoes)


def ratios(brakes: TrainBrakes, locomotive: bool) -> Answer:
    """The full brake ratio by the friction that goes with it, and what it was counted from."""
    by_shoes: dict[str, float] = {}
    for part in (part for part in brakes.parts(locomotive=locomotive) if part.ratio):
        name = part.shoes + ("" if part.shoe_tf is None else "-actual")
        by_shoes[name] = by_shoes.get(name, 0.0) + part.ratio
    shown = joined(" + ", *(_ratio(name, ratio) for name, ratio in by_shoes.items()))
    if brakes.basis == "given":
        basis = _("as given")
    elif not locomotive:
        basis = _("without the locomotive (§1.3.1)")
    elif brakes.basis == "consist":
        basis = _("of the wagons alone. §1.3.1 counts the locomotive here: name it with --locomotive")
    else:
        basis = _("with the brakes and the mass of the whole train (§1.3.1)")
    figures = {
        "brake_ratio": sum(by_shoes.values()),
        "brake_ratios": by_shoes,
        "counts_locomotive": None if brakes.basis == "given" else locomotive and brakes.basis == "train",
    }
    return Answer(figures, [_("Brake ratio {shown}, {basis}.", shown=shown or 0, basis=basis)])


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


def written(paths: list[Path]) -> Answer:
    return Answer({"files": list(map(str, paths))}, [_("Written: {names}", names=", ".join(map(str, paths)))])


def provision(found: Provision, conditions: Conditions, edition: Edition) -> Answer:
    cut = edition.brakes.provision.exceptional_cut
    speed = _(
        "{speed_kmh:g} km/h, with obstacles protected at {protection_m:g} m",
        speed_kmh=found.speed_kmh or 0,
        protection_m=found.protection_m or 0,
    )
    verdicts = {
        "provided": _("The train is provided with brakes, and may run at {speed}.", speed=speed),
        "relieved": _(
            "The force is below the norm, but with its composite shoes the train may run at {speed} (§3.3).",
            speed=speed,
        ),
        "reduced": _(
            "The force is {missing_tf:g} tf short: the speed falls from {table_speed_kmh:g} to {speed}. Such "
            "a train may run only in the cases of §4.2 and §4.3 of the norms of provision.",
            missing_tf=found.missing_tf,
            table_speed_kmh=found.table_speed_kmh or 0,
            speed=speed,
        ),
        "short": _(
            "The train is not provided with brakes: the least force is {least_tf:g} tf. Only the head of the "
            "railway may set a speed, {cut:.0%} below that of the nomograms (`tyaga brake speed`).",
            least_tf=found.least_tf,
            cut=cut,
        ),
        "too-steep": _(
            "The norms give this category no speed on so steep a descent. The head of the railway sets one "
            "by the nomograms (`tyaga brake speed`), or by trial."
        ),
    }
    figures = {
        "verdict": found.verdict,
        "category": conditions.category,
        "descent_permille": conditions.descent_permille,
        **{
            f"{name}_per_100_t": getattr(found, name) for name in ("required_tf", "actual_tf", "least_tf", "missing_tf")
        },
        **{name: getattr(found, name) for name in ("speed_kmh", "table_speed_kmh", "protection_m")},
    }
    actual_tf = rounding.down(found.actual_tf, 0.1)
    forces = _(
        "Force on 100 t: {actual_tf:g} tf, of {required_tf:g} required; category {category}, ruling "
        "descent {descent_permille:g}‰.",
        actual_tf=actual_tf,
        required_tf=found.required_tf,
        category=conditions.category,
        descent_permille=conditions.descent_permille,
    )
    return Answer(figures, [verdicts[found.verdict], forces])


def _holding_lines(found: Holding) -> Iterator[str]:
    if found.auxiliary_kgf is not None:
        steepest = rounding.down(found.auxiliary_steepest_permille or 0.0, 0.1)
        verdict = (
            _("The locomotive's auxiliary brake holds the train")
            if found.auxiliary_holds
            else _("The locomotive's auxiliary brake does not hold the train")
        )
        yield (
            _(
                "{verdict}: {auxiliary_kgf:.0f} kgf ({kn:.0f} kN) against {pull_kgf:.0f} kgf. It holds on grades "
                "up to {steepest:g}‰ (formula 75).",
                verdict=verdict,
                auxiliary_kgf=found.auxiliary_kgf,
                kn=_kn(found.auxiliary_kgf),
                pull_kgf=found.pull_kgf,
                steepest=steepest,
            )
        )
    basis = (
        _("by the norm given")
        if found.by_norm
        else _("an estimate by formula 75; --hand-norm gives your railway's norm")
    )
    yield _(
        "Hand-braked axles to hold the consist: {hand_axles_needed} ({basis}). It has {hand_axles}.",
        hand_axles_needed=found.hand_axles_needed,
        basis=basis,
        hand_axles=found.hand_axles,
    )


def holding(found: Holding) -> Answer:
    return Answer(asdict(found), list(_holding_lines(found)))


def certificate(found: Certificate, edition: Edition) -> Answer:
    figures = {name: value for name, value in asdict(found).items() if name not in ("conditions", "provision")}
    wagons, axles = ngettext("{n} wagon", "{n} wagons", found.wagons), ngettext("{n} axle", "{n} axles", found.axles)
    composite_pct = rounding.down(100 * found.composite_share, 1)
    lines = [
        _("{wagons}; {mass_t:g} t and {axles} with the locomotive.", wagons=wagons, mass_t=found.mass_t, axles=axles)
        if found.counts_locomotive
        else _(
            "{wagons}; {mass_t:g} t and {axles} without the locomotive.",
            wagons=wagons,
            mass_t=found.mass_t,
            axles=axles,
        ),
        _(
            "Force of the shoes: {actual_tf:g} tf, of {required_tf:g} required.",
            actual_tf=found.actual_tf,
            required_tf=found.required_tf,
        ),
        _(
            "Composite shoes: К-{composite_pct:g}%. Wagons with the brake off: {unbraked_wagons}.",
            composite_pct=composite_pct,
            unbraked_wagons=found.unbraked_wagons,
        ),
        *([_("Tail wagon: {tail_wagon}.", tail_wagon=found.tail_wagon)] if found.tail_wagon else []),
        *([] if found.tail_braked else [_("The tail wagon's brake is off.")]),
        *_holding_lines(found.holding),
    ]
    rows = [[f"{line.axle_force_tf:g}", str(line.axles), f"{line.force_tf:g}"] for line in found.lines]
    table = (
        [
            numeric(pgettext("heading", "On an axle, tf")),
            numeric(pgettext("heading", "Axles")),
            numeric(pgettext("heading", "Force, tf")),
        ],
        rows,
    )
    return provision(found.provision, found.conditions, edition) + Answer(figures, lines, table)


def rigging(found: RiggingForces, shoes: str) -> Answer:
    def both(force_kn: float) -> str:
        return _("{kn:.2f} kN ({tf:.2f} tf)", kn=force_kn, tf=force_kn / NEWTONS_PER_KGF)

    lines = [
        _("Force on the rod: {force}.", force=both(found.rod_kn)),
        _("Lever ratio: {lever_ratio:.2f}.", lever_ratio=found.lever_ratio),
        _(
            "Force on one shoe: actual {actual}, design {design}.",
            actual=both(found.shoe_kn),
            design=both(found.design_shoe_kn),
        ),
        _(
            "Force on all shoes: actual {actual}, design {design}.",
            actual=both(found.total_kn),
            design=both(found.design_total_kn),
        ),
        _(
            "Brake coefficient: {brake_coefficient:.3f}, for the friction of {shoes} shoes; by the actual "
            "force, {actual_coefficient:.3f}.",
            brake_coefficient=found.brake_coefficient,
            shoes=_SHOES[shoes],
            actual_coefficient=found.actual_coefficient,
        ),
    ]
    return Answer({**asdict(found), "shoes": shoes}, lines)
