"""The options of the brake commands, in groups that several of them share."""

import functools
import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import bad_parameter
from tyaga.engine.language.messages import _

# The engine's own words, stated again so that --help need not load it. A test keeps the two alike.
Shoes = Literal["iron", "phosphorous", "composite"]
Control = Literal["pneumatic", "electro-pneumatic", "hand"]
Braking = Literal["emergency", "autostop", "full-service", "service", "step-1", "step-2", "step-3"]


def to_number(text: Any, least: float, most: float) -> float:
    """With a decimal point or comma."""
    try:
        value = float(str(text).replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if not least <= value <= most:
        raise bad_parameter(_('"{text}" is not a number from {least:g} to {most:g}', text=text, least=least, most=most))
    return value


def number(flag: str, unit: str, least: float, most: float, text: str, panel: str | None = None) -> Any:
    def parse(value: Any) -> float:
        return to_number(value, least, most)

    return typer.Option(flag, metavar=unit, parser=parse, help=text, rich_help_panel=panel)


def _option(flag: str, text: str, panel: str, **settings: Any) -> Any:
    return typer.Option(flag, help=text, rich_help_panel=panel, **settings)


Speed = Annotated[float, number("--speed", "KMH", 0.1, 200, "The speed at which the braking begins.")]
Distance = Annotated[
    float | None,
    number("--distance", "M", 1, 20000, "The distance to stop in. By default the edition's for the grade."),
]
Descent = Annotated[float, number("--descent", "PERMILLE", -100, 100, "The ruling descent, with either sign.")]
HandNorm = Annotated[
    float | None, number("--hand-norm", "AXLES", 0, 20, "Your railway's norm of hand-braked axles on 100 t.")
]
Json = Annotated[bool, typer.Option("--json", help="Answer in JSON, unrounded.")]
UnusedDb = Annotated[str | None, typer.Option("--db", hidden=True)]
"""Every command that writes files takes --db, so that a script may pass it to all."""


@dataclass(frozen=True)
class Norms:
    library: Annotated[
        Path | None, typer.Option("--library", metavar="DIR", help="A library, for its editions and sections.")
    ] = None
    edition: o.EditionName = None
    lang: o.Lang = None


@dataclass(frozen=True)
class Stock:
    wagons: Annotated[
        list[str] | None,
        _option(
            "--wagons",
            "Like wagons: 50x88 is fifty of 88 t gross. After colons, in any order: the kind of wagon, the shoes, "
            "the mode, or off. Repeat it for each group.",
            "Train",
            metavar="NxTONNES",
        ),
    ] = None
    locomotive: Annotated[
        list[str] | None, _option("--locomotive", "A series; repeat it for each unit.", "Train", metavar="SERIES")
    ] = None
    shoes: Annotated[Shoes, _option("--shoes", "Of the wagons that name none.", "Train")] = "iron"
    hand_axles: Annotated[int, _option("--hand-axles", "Hand-braked axles of the wagons.", "Train", min=0)] = 0


@dataclass(frozen=True)
class Equipment:
    ratio: Annotated[
        float | None, number("--ratio", "RATIO", 0, 2, "The train's ϑ for its own shoes, such as 0.33.", "Train")
    ] = None
    composite_ratio: Annotated[
        float | None, number("--composite-ratio", "RATIO", 0, 2, "ϑ of composite shoes beside iron ones.", "Train")
    ] = None
    shoe_force: Annotated[
        float | None, number("--shoe-force", "KN", 0.1, 100, "The actual force on one shoe of the wagons.", "Train")
    ] = None
    shoes_per_axle: Annotated[int, _option("--shoes-per-axle", "With --shoe-force.", "Train", min=1, max=8)] = 2
    control: Annotated[Control, _option("--control", "How the brakes are worked.", "Train")] = "pneumatic"
    kind: Annotated[
        Literal["freight", "passenger"] | None, _option("--kind", "By default, by the wagons.", "Train")
    ] = None
    locomotive_mode: Annotated[
        Literal["empty", "loaded", "high-speed"] | None,
        _option("--locomotive-mode", "By default empty in a freight train, else loaded.", "Train"),
    ] = None
    cars: Annotated[
        str | None, _option("--cars", "Of a multiple unit: motor=5,trailer=3,head=2.", "Train", metavar="CARS")
    ] = None
    track: Annotated[
        Literal["jointed", "welded"] | None, _option("--track", "By default the section's, or jointed.", "Place")
    ] = None


@dataclass(frozen=True)
class Where:
    grade: Annotated[
        float | None, number("--grade", "PERMILLE", -100, 100, "One grade; a descent is negative.", "Place")
    ] = None
    ahead: Annotated[
        list[str] | None,
        _option("--ahead", "An element ahead, such as 600:-8. Repeat it for each.", "Place", metavar="M:PERMILLE"),
    ] = None
    section: Annotated[str | None, _option("--section", "A section of --library.", "Place", metavar="NAME")] = None
    at: Annotated[float | None, number("--at", "M", 0, 1e8, "Where on it the train's middle is.", "Place")] = None
    direction: Annotated[Literal["forward", "back"], _option("--direction", "On the section.", "Place")] = "forward"
    distributed: Annotated[
        bool, _option("--distributed", "Take the mean grade under the train, not that at its middle.", "Place")
    ] = False


Application = Annotated[Braking, _option("--braking", "The kind of braking.", "Braking")]


@dataclass(frozen=True)
class How:
    application: Application = "emergency"
    method: Annotated[
        Literal["speed", "time"], _option("--method", "By intervals of speed, or of time.", "Braking")
    ] = "speed"
    interval: Annotated[
        float | None,
        number("--interval", "KMH", 0.1, 10, "The interval of speed. By default the edition's.", "Braking"),
    ] = None


@dataclass(frozen=True)
class Line:
    descent: Descent
    category: Annotated[
        str | None, typer.Option("--category", metavar="NAME", help="By default the best that the train meets.")
    ] = None
    green: Annotated[bool, typer.Option("--green", help="Three-aspect automatic block, green cab signal.")] = False
    pneumatic: Annotated[bool, typer.Option("--pneumatic", help="The electro-pneumatic brake has failed.")] = False


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take a group of options as one argument: Typer sees the group's fields in its place."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {name: each.annotation for name, each in own.items() if is_dataclass(each.annotation)}
    flat = [
        field.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, each in own.items()
        for field in (inspect.signature(each.annotation).parameters.values() if name in groups else [each])
    ]

    @functools.wraps(command)
    def call(**values: Any) -> None:
        for name, group in groups.items():
            values[name] = group(**{field: values.pop(field) for field in inspect.signature(group).parameters})
        command(**values)

    call.__dict__["__signature__"] = inspect.Signature(flat)
    call.__annotations__ = {each.name: each.annotation for each in flat}
    return call
