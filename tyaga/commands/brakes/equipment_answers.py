"""The answers about a train's brakes as they stand: provision, holding, the certificate and the rigging."""

from collections.abc import Iterator
from dataclasses import asdict

from tyaga.commands.brakes.answers import SHOES, Answer, in_kn
from tyaga.commands.console.terminal import numeric
from tyaga.engine.braking.certificate import Certificate
from tyaga.engine.braking.holding import Holding
from tyaga.engine.braking.provision import Conditions, Provision
from tyaga.engine.braking.rigging import RiggingForces
from tyaga.engine.edition import Edition
from tyaga.engine.language.messages import _, ngettext, pgettext
from tyaga.engine.values import NEWTONS_PER_KGF, rounding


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
                kn=in_kn(found.auxiliary_kgf),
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
            shoes=SHOES[shoes],
            actual_coefficient=found.actual_coefficient,
        ),
    ]
    return Answer({**asdict(found), "shoes": shoes}, lines)
