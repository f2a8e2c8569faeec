"""An answer of a brake command: the same figures as JSON and as text."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import typer

from tyaga.commands.console.terminal import say, show_table
from tyaga.engine.braking.train import TrainBrakes
from tyaga.engine.edition import Edition
from tyaga.engine.language.messages import _, joined, pgettext
from tyaga.engine.values import NEWTONS_PER_KGF

SHOES = {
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


def in_kn(force_kgf: float) -> float:
    return force_kgf * NEWTONS_PER_KGF / 1000


def ratio_text(name: str, ratio: float) -> str:
    shoes = SHOES[name.removesuffix("-actual")]
    if name.endswith("-actual"):
        return _("{ratio:.3f} ({shoes} shoes, actual force)", ratio=ratio, shoes=shoes)
    return _("{ratio:.3f} ({shoes} friction)", ratio=ratio, shoes=shoes)


def ratios(brakes: TrainBrakes, locomotive: bool) -> Answer:
    """The full brake ratio by the friction that goes with it, and what it was counted from."""
    by_shoes: dict[str, float] = {}
    for part in (part for part in brakes.parts(locomotive=locomotive) if part.ratio):
        name = part.shoes + ("" if part.shoe_tf is None else "-actual")
        by_shoes[name] = by_shoes.get(name, 0.0) + part.ratio
    shown = joined(" + ", *(ratio_text(name, ratio) for name, ratio in by_shoes.items()))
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


def written(paths: list[Path]) -> Answer:
    return Answer({"files": list(map(str, paths))}, [_("Written: {names}", names=", ".join(map(str, paths)))])
