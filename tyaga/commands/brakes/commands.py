"""`tyaga brake`: one question about brakes, answered with no library and no database."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tyaga.commands.brakes import options as b
from tyaga.commands.console import options as o
from tyaga.commands.console.terminal import Status, complain, errors_as_messages
from tyaga.engine.language.messages import _, message_of

if TYPE_CHECKING:
    from tyaga.commands.brakes.arguments import Desk
    from tyaga.engine.braking.provision import Conditions

app = typer.Typer(help="Brakes: distances, permitted speeds, provision and rigging.", no_args_is_help=True)

_List = Annotated[Path | None, typer.Option("--list", metavar="FILE", help="A list of wagons, in place of --wagons.")]
_Steps = Annotated[bool, typer.Option("--steps", help="Show each interval.")]
_NOMOGRAM_GRADES = range(0, -21, -2)


@contextmanager
def _desk(norms: b.Norms, stock: b.Stock, wagon_list: Path | None = None) -> Iterator["Desk"]:
    from tyaga.commands.brakes.arguments import Desk
    from tyaga.engine.braking import BrakeError

    with errors_as_messages():
        try:
            yield Desk(norms, stock, wagon_list)
        except BrakeError as error:
            cause = message_of(error)
            complain(
                [
                    _("Refused: {cause}", cause=cause)
                    if cause.endswith(("?", "…"))
                    else _("Refused: {cause}.", cause=cause)
                ]
            )
            raise typer.Exit(Status.REFUSED) from None


def _conditions(desk: "Desk", line: b.Line) -> "Conditions":
    from tyaga.engine.braking.provision import Conditions

    conditions = Conditions(line.category or "freight", abs(line.descent), line.green, line.pneumatic)
    equipped = None if line.category else desk.equipped()
    return equipped.best(conditions) if equipped else conditions


@app.command("distance")
@b.grouped
def find_distance(
    speed: b.Speed,
    stock: b.Stock,
    equipment: b.Equipment,
    where: b.Where,
    how: b.How,
    norms: b.Norms,
    wagon_list: _List = None,
    steps: _Steps = False,
    as_json: b.Json = False,
) -> None:
    """The distance and the time in which a train stops."""
    from tyaga.commands.brakes import stopping_answers
    from tyaga.engine.braking.stopping import stop

    with _desk(norms, stock, wagon_list) as desk:
        braking = desk.braking(equipment, where, how)
        answer = stopping_answers.stopping(braking, speed, stop(braking, speed), steps=steps)
        answer.give(desk.edition, desk.notes, as_json=as_json)


@app.command("speed")
@b.grouped
def find_speed(
    stock: b.Stock,
    equipment: b.Equipment,
    where: b.Where,
    how: b.How,
    norms: b.Norms,
    distance: b.Distance = None,
    wagon_list: _List = None,
    steps: _Steps = False,
    as_json: b.Json = False,
) -> None:
    """The highest speed from which a train stops within a distance."""
    from tyaga.commands.brakes import stopping_answers

    with _desk(norms, stock, wagon_list) as desk:
        braking = desk.braking(equipment, where, how, endless=True)
        permit = None if distance or how.application != "emergency" else desk.permit(equipment, where)
        answer = stopping_answers.permitted_speed(braking, distance, permit, steps=steps)
        answer.give(desk.edition, desk.notes, as_json=as_json)


@app.command("ratio")
@b.grouped
def find_ratio(
    speed: b.Speed,
    stock: b.Stock,
    equipment: b.Equipment,
    where: b.Where,
    how: b.How,
    norms: b.Norms,
    distance: b.Distance = None,
    wagon_list: _List = None,
    steps: _Steps = False,
    as_json: b.Json = False,
) -> None:
    """The least brake ratio that stops a train within a distance."""
    from tyaga.commands.brakes import stopping_answers

    with _desk(norms, stock, wagon_list) as desk:
        braking = desk.braking(equipment, where, how, endless=True)
        answer = stopping_answers.needed_ratio(braking, speed, distance, steps=steps)
        answer.give(desk.edition, desk.notes, as_json=as_json)


@app.command("force")
@b.grouped
def find_force(
    speed: b.Speed,
    stock: b.Stock,
    equipment: b.Equipment,
    norms: b.Norms,
    grade: Annotated[float, b.number("--grade", "PERMILLE", -100, 100, "Settles whether the locomotive counts.")] = 0,
    application: b.Application = "emergency",
    wagon_list: _List = None,
    as_json: b.Json = False,
) -> None:
    """A train's brake ratio, and its brake force at a speed."""
    from tyaga.commands.brakes import stopping_answers

    with _desk(norms, stock, wagon_list) as desk:
        braking = desk.braking(equipment, b.Where(grade=grade), b.How(application))
        stopping_answers.force(braking, speed).give(desk.edition, desk.notes, as_json=as_json)


@app.command("provision")
@b.grouped
def check_provision(
    line: b.Line,
    stock: b.Stock,
    norms: b.Norms,
    force: Annotated[
        float | None, b.number("--force", "TF", 1, 200, "The cast-iron force on 100 t, in place of the train.")
    ] = None,
    wagon_list: _List = None,
    as_json: b.Json = False,
) -> None:
    """Whether a train has the brake force of its category, and how fast it may run."""
    from tyaga.commands.brakes import equipment_answers
    from tyaga.engine.braking import BrakeError
    from tyaga.engine.braking.certificate import certificate
    from tyaga.engine.braking.provision import provision

    with _desk(norms, stock, wagon_list) as desk:
        if (force is None) != bool(desk.consist):
            raise BrakeError(_("give either the wagons or --force"))
        conditions = _conditions(desk, line)
        found = (
            certificate(desk.consist, desk.named_series, conditions, desk.edition).provision
            if force is None
            else provision(force, conditions, desk.edition)
        )
        equipment_answers.provision(found, conditions, desk.edition).give(desk.edition, desk.notes, as_json=as_json)


@app.command("hold")
@b.grouped
def check_holding(
    descent: b.Descent,
    stock: b.Stock,
    norms: b.Norms,
    hand_norm: b.HandNorm = None,
    wagon_list: _List = None,
    as_json: b.Json = False,
) -> None:
    """What holds a standing train on a grade: the locomotive's auxiliary brake, or hand brakes."""
    from tyaga.commands.brakes import equipment_answers
    from tyaga.engine.braking.holding import holding

    with _desk(norms, stock, wagon_list) as desk:
        desk.require_train()
        found = holding(desk.consist, desk.locomotive_brakes, descent, desk.edition, hand_norm)
        equipment_answers.holding(found).give(desk.edition, desk.notes, as_json=as_json)


@app.command("certificate")
@b.grouped
def make_certificate(
    line: b.Line,
    stock: b.Stock,
    norms: b.Norms,
    wagon_list: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="The list of wagons, from the head: CSV or a workbook.")
    ] = None,
    train: Annotated[str, typer.Option("--train", metavar="NUMBER", help="The train's number.")] = "",
    station: Annotated[str, typer.Option("--station", metavar="NAME", help="Where the brakes are tested.")] = "",
    hand_norm: b.HandNorm = None,
    pdf: Annotated[bool, typer.Option("--pdf", help="Also write the certificate to desk/ in --out.")] = False,
    forces: o.Forces = None,
    out: o.Out = o.DEFAULT_OUT,
    db: b.UnusedDb = None,
    as_json: b.Json = False,
) -> None:
    """A brake certificate with the contents of form ВУ-45."""
    from tyaga.commands.brakes import answers, equipment_answers
    from tyaga.engine.braking import BrakeError
    from tyaga.engine.braking.certificate import certificate

    with _desk(norms, stock, wagon_list) as desk:
        if not desk.consist:
            raise BrakeError(_("name a file with the list of wagons, or give --wagons"))
        found = certificate(desk.consist, desk.named_series, _conditions(desk, line), desk.edition, hand_norm)
        answer = equipment_answers.certificate(found, desk.edition)
        if pdf:
            from tyaga.reports.brakes.desk_files import write_certificate

            with desk.looking(forces):
                path = write_certificate(out, found, desk.named_series, train, station, desk.edition)
            answer += answers.written([path])
        answer.give(desk.edition, desk.notes, as_json=as_json)


@app.command("nomogram")
@b.grouped
def draw_nomograms(
    stock: b.Stock,
    equipment: b.Equipment,
    norms: b.Norms,
    grades: Annotated[
        list[float] | None, b.number("--grade", "PERMILLE", -100, 100, "Repeat it. By default 0 to -20, by twos.")
    ] = None,
    speed: Annotated[
        float | None, b.number("--speed", "KMH", 10, 200, "The highest. By default 100, or 160 for passenger stock.")
    ] = None,
    application: b.Application = "emergency",
    wagon_list: _List = None,
    no_sheets: o.NoSheets = False,
    forces: o.Forces = None,
    out: o.Out = o.DEFAULT_OUT,
    db: b.UnusedDb = None,
    as_json: b.Json = False,
) -> None:
    """Nomograms of the distance against the brake ratio and the speed, written to desk/ in --out."""
    from tyaga.commands.brakes import answers
    from tyaga.engine.braking.nomogram import nomogram
    from tyaga.reports.brakes.desk_files import write_nomograms

    with _desk(norms, stock, wagon_list) as desk:
        brakings = [
            desk.braking(equipment, b.Where(grade=grade), b.How(application)) for grade in grades or _NOMOGRAM_GRADES
        ]
        found = [nomogram(each, speed or (160 if each.brakes.passenger else 100)) for each in brakings]
        with desk.looking(forces):
            paths = write_nomograms(out, found, brakings[0], desk.consist, desk.series, sheet=not no_sheets)
        answers.written(paths).give(desk.edition, desk.notes, as_json=as_json)


@app.command("rigging")
@b.grouped
def work_out_rigging(
    bore: Annotated[float, b.number("--bore", "MM", 50, 1000, "The diameter of the cylinder.")],
    pressure: Annotated[float, b.number("--pressure", "MPA", 0.01, 1, "In the cylinder; 4 kgf/cm² is 0.4.")],
    stroke: Annotated[float, b.number("--stroke", "MM", 0, 500, "The greatest travel of the rod.")],
    spring: Annotated[float, b.number("--spring", "N", 0, 1e5, "The release spring's force with the brake off.")],
    stiffness: Annotated[float, b.number("--stiffness", "N/CM", 0, 1e4, "Of the release spring.")],
    efficiency: Annotated[float, b.number("--efficiency", "SHARE", 0.1, 1, "Of the rigging, such as 0.95.")],
    shoe_count: Annotated[int, typer.Option("--shoe-count", min=1, max=64, help="Shoes that one cylinder works.")],
    mass: Annotated[float, b.number("--mass", "T", 1, 1000, "Of the vehicle.")],
    norms: b.Norms,
    levers: Annotated[
        list[str] | None,
        typer.Option("--lever", metavar="A:B", help="A lever's driving and driven arms. Repeat it for each in series."),
    ] = None,
    lever_ratio: Annotated[float | None, b.number("--lever-ratio", "N", 0.1, 100, "In place of the levers.")] = None,
    beams: Annotated[
        int | None, typer.Option("--beams", min=1, max=64, help="If the levers press beams, not single shoes.")
    ] = None,
    angle: Annotated[float, b.number("--angle", "DEG", 0, 80, "Between the push and the wheel's radius.")] = 0,
    regulator: Annotated[float, b.number("--regulator", "N", 0, 1e5, "The slack adjuster's force at the rod.")] = 0,
    cylinders: Annotated[int, typer.Option("--cylinders", min=1, max=64, help="On the vehicle.")] = 1,
    shoes: Annotated[b.Shoes, typer.Option("--shoes", help="Their kind.")] = "iron",
    as_json: b.Json = False,
) -> None:
    """The rod force, lever ratio, shoe forces and brake coefficient of a vehicle, from its dimensions."""
    from tyaga.commands.brakes import equipment_answers
    from tyaga.commands.brakes.arguments import lever_arms
    from tyaga.engine.braking import BrakeError, rigging

    with _desk(norms, b.Stock()) as desk:
        if bool(levers) == bool(lever_ratio) or (lever_ratio and (angle or beams)):
            raise BrakeError(_("give either each --lever, with --angle and --beams, or the whole --lever-ratio"))
        ratio = lever_ratio or rigging.lever_ratio(lever_arms(levers or []), beams or shoe_count, angle)
        cylinder = rigging.Cylinder(bore, pressure, stroke, spring, stiffness, regulator)
        found = rigging.rigging_forces(cylinder, ratio, efficiency, shoe_count, cylinders, shoes, mass, desk.edition)
        equipment_answers.rigging(found, shoes).give(desk.edition, desk.notes, as_json=as_json)
