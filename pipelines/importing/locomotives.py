"""A locomotive from its workbook: the limit line and the top notch make its curve of full power."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tyaga.engine.edition import Edition
from tyaga.engine.edition.stock import LocomotiveResistance, LocomotiveTracks
from tyaga.engine.language.messages import _, all_of
from tyaga.engine.stock.adhesion import adhesion_force_kgf
from tyaga.engine.stock.catalogue import builtin_locomotives
from tyaga.engine.stock.locomotive import ElectricBrake, Formation, Locomotive, Motor, Notch
from tyaga.engine.stock.notches import exit_speed_kmh, spliced
from tyaga.engine.stock.plausibility import AGREEMENT, doubts
from tyaga.engine.values.curve import Curve, tidy
from tyaga.engine.values.parsing import suggestion
from tyaga.engine.values.validation import cause_of
from tyaga.pipelines.exporting.stock import editable_text, file_name, locomotive_files, read_stock, write_new
from tyaga.pipelines.importing.locomotive_book import Block, Page, read_pages
from tyaga.pipelines.reading.faults import Fault, Findings, LibraryError, Place
from tyaga.pipelines.reading.trains.locomotives import read_locomotive

_SERVICES = {"груз|вант": "freight", "пас": "passenger", "[эе]лектр|мотор": "multiple-unit", "ман": "shunting"}
_FIELD = re.compile(r"[\s-]*(?<![^\W\d])[ОO][ПВЗB]\s?(\d?)\s*$", re.IGNORECASE)
_CAR_M = 22
"""Between the two lengths of cars in table 12."""
_Curves = dict[str, Curve]


@dataclass(frozen=True)
class Choices:
    """What a workbook does not say."""

    series: str | None = None
    design_speed_kmh: float | None = None
    design_force_kgf: float | None = None
    top_notch: str | None = None
    cars: tuple[int, int] | None = None


def _ratings(page: Page, choices: Choices, edition: Edition) -> dict[str, Any]:
    place, title = page.text("сери|серія")
    series = choices.series or re.sub(r'\s*[«"“].*', "", title) or title
    if not series:
        page.findings.fault(place, _("the series is missing; give it here, or with --series"))
    place, word = page.text("служб|назнач|признач")
    service = next((each for pattern, each in _SERVICES.items() if re.match(pattern, word.casefold())), None)
    if service is None:
        page.findings.fault(
            place, _('"Назначение, род службы" must be груз, пасс or электричка, not "{word}"', word=word)
        )
    systems = {edition.energy.dc_voltage_v: "dc", edition.energy.ac_voltage_v: "ac"}
    volts = page.figure("напряж|напруг", "Номинальное напряжение") or 0.0
    if volts and volts not in systems:
        dc_v, ac_v = edition.energy.dc_voltage_v, edition.energy.ac_voltage_v
        page.findings.fault(
            page.text("напряж|напруг")[0],
            _("{volts:g} V is neither {dc_v:g} nor {ac_v:g}", volts=volts, dc_v=dc_v, ac_v=ac_v),
        )
    auxiliary_kw = page.figure("мощность собств|потужність власн")
    return {
        "series": series,
        "traction": systems.get(volts),
        "service": service,
        "source": f"Книга {page.file}" + (f": {title}" if title else ""),
        "mass_t": page.figure("^мас", "Масса"),
        "length_m": page.figure("^длина|^довжина", "Длина"),
        "top_speed_kmh": page.figure("^конструкц", "Конструкционная скорость"),
        "power_kw": page.figure("часов|годин") or None,
        "auxiliary_kwh_min": None if auxiliary_kw is None else round(auxiliary_kw / 60, 4),
    }


def _resistance(page: Page | None, edition: Edition) -> dict[str, Any]:
    """Formulas that the edition has are named, so that its amendments reach them."""
    if page is None:
        return {}
    rows = {}
    for name, pattern in (("powered_kgf_t", "под током|під струмом"), ("coasting_kgf_t", "холост")):
        for place, cells in page.labelled(pattern):
            before = len(page.findings.faults)
            terms = [page.number(cell, place, signed=True) for cell in [*cells, "", ""][:3]]
            if None in terms and any(terms) and len(page.findings.faults) == before:
                page.findings.fault(place, _("needs all three coefficients"))
            rows[place.row or 0] = (name, str(place.column).casefold(), terms)
    tracks: dict[str, dict[str, Any]] = {}
    track = "jointed"
    for name, label, terms in (rows[row] for row in sorted(rows)):
        track = "welded" if re.search("бесстык|безстик", label) else "jointed" if name == "powered_kgf_t" else track
        if None not in terms:
            tracks.setdefault(track, {})[name] = terms
    if not tracks:
        return {}
    if "jointed" not in tracks or any(len(each) < 2 for each in tracks.values()):
        page.findings.fault(
            page.place(), _("needs jointed track, and for each track a row under power and one coasting")
        )
        return {}
    own = LocomotiveTracks(**{name: LocomotiveResistance(**each) for name, each in tracks.items()})
    known = [(None, edition.resistance.locomotive), *edition.resistance.formulas.items()]
    return next(({"resistance": name} for name, each in known if each == own), {"own_resistance": own})


def _motor(page: Page | None, name: str, edition: Edition) -> Motor | None:
    if page is None:
        return None
    rows = [next(page.labelled(pattern), (page.place(), [])) for pattern in ("^ток|^струм", "^устан|^устал")]
    amperes, degrees = ([page.number(cell, place) for cell in cells] for place, cells in rows)
    if not any(amperes) and not any(degrees):
        return None
    limit_c, minutes = page.figure("допуст", "Допустимое превышение"), page.figure("постоянн|стала\\b", "Постоянная T")
    if [each is None for each in amperes] != [each is None for each in degrees]:
        page.findings.fault(rows[1][0], _("needs one temperature under each current"))
    classes = {
        limit: {"winding": winding, "insulation": insulation}
        for winding in ("poles", "armature")
        for insulation, limit in getattr(edition.heating, winding).limit_c
        if limit <= (limit_c or 0)
    }
    if limit_c and limit_c not in classes:
        page.findings.warn(
            page.place(),
            _(
                "no class of insulation has a limit of {limit_c:g} °C, so {taken_c:g} °C is taken",
                limit_c=limit_c,
                taken_c=max(classes),
            )
            if classes
            else _("no class of insulation has a limit of {limit_c:g} °C, so heating is left out", limit_c=limit_c),
        )
    if page.findings.faults or not classes or minutes is None:
        return None
    points = {0.0: 0.0} | {a: b for a, b in zip(amperes, degrees, strict=True) if a is not None and b is not None}
    source = f"Книга {page.file}, лист «{page.name}»"
    return Motor(
        name=name,
        **classes[max(classes)],
        steady_overheat_c=Curve(points=tuple(sorted(points.items())), source=source),
        time_constant_min=Curve(points=((0, minutes),), source=source),
    )


def _curves(page: Page, block: Block, traction: str) -> _Curves:
    """On AC only the active current counts: the rectified one would overstate the energy."""
    columns = {"force_kgf": "force", "motor_current_a": "motor"}
    columns["line_current_a"] = "active" if traction == "ac" else "line"
    curves = {}
    for name, column in columns.items():
        points = block.curves.get(column, [])
        if any(value < 0 for _, value in points):
            page.findings.warn(block.place, _('negative line currents of "{name}" are taken as zero', name=block.name))
        if points:
            source = f"Книга {page.file}, лист «{page.name}»"
            curves[name] = Curve(points=tidy((speed, max(value, 0)) for speed, value in points), source=source)
    return curves


def _joined(limit: _Curves, top: _Curves | None, top_kmh: float) -> _Curves:
    """Along the limit until the top notch falls below it, then along that notch, up to the top speed."""
    curves = limit
    if top and top["force_kgf"](top["force_kgf"].last) <= limit["force_kgf"](top["force_kgf"].last):
        exit_kmh = exit_speed_kmh(top["force_kgf"], limit["force_kgf"].at)
        curves = {name: spliced(curve, top[name], exit_kmh) for name, curve in limit.items() if name in top}
    return {name: curve.up_to(top_kmh) for name, curve in curves.items()}


def _split(page: Page, traction: str) -> tuple[_Curves | None, dict[str, _Curves]]:
    """The limit line, and the other blocks by name."""
    limit, others = None, {}
    for number, block in enumerate(page.blocks(), 1):
        name, curves = block.name or f"№ {number}", _curves(page, block, traction)
        is_limit = bool(re.match("огр|обм", name.casefold()))
        if name in others or (is_limit and limit):
            page.findings.fault(block.place, _('"{name}" stands twice', name=name))
        elif is_limit:
            limit = curves
        else:
            others[name] = curves
    return limit, others


def _notch(name: str, curves: _Curves) -> Notch:
    found = _FIELD.search(name)
    position, field = (name[: found.start()], int(found[1] or 1)) if found else (name, 0)
    return Notch(position=position, field=field, **curves)


def _proposed_speed_kmh(limit: _Curves, force: Curve) -> float:
    """Along the limit the motor's current falls until the field is first weakened: that is the design point."""
    points = [point for point in limit.get("motor_current_a", force).points if 0 < point[0] <= force.last]
    if "motor_current_a" not in limit or not points:
        return min(limit["force_kgf"].last, force.last) or force.last
    strongest_kmh = max(force.points, key=lambda point: point[0] * point[1])[0]
    # Lower connections, and the dips of force before a change of connection, are not it.
    running = [
        (speed, amperes)
        for speed, amperes in points
        if strongest_kmh / 2 <= speed <= strongest_kmh
        and all(kgf <= force(speed) for later, kgf in force.points if later > speed)
    ]
    return min(running or points, key=lambda point: (point[1], -point[0]))[0]


def _traction(page: Page, ratings: dict[str, Any], choices: Choices) -> dict[str, Any]:
    limit, notches = _split(page, ratings["traction"])
    if limit is None and not page.findings.faults:
        page.findings.fault(page.place(), _('has no block "Огранич." with the limit of adhesion or current'))
    if choices.top_notch and choices.top_notch not in notches:
        hint = suggestion(choices.top_notch, notches)
        page.findings.fault(
            Place("--top-notch"), _('there is no notch "{top_notch}"; {hint}', top_notch=choices.top_notch, hint=hint)
        )
    if limit is None or page.findings.faults:
        return {}
    every = [limit, *notches.values()]
    amperes = [value for each in every if "motor_current_a" in each for _, value in each["motor_current_a"].points]
    if len(amperes) > 3 and len(set(amperes)) == 1:
        page.findings.warn(
            page.place(), _("the motor's current is {amperes:g} A everywhere, so it is left out", amperes=amperes[0])
        )
        for each in every:
            each.pop("motor_current_a", None)
    top = notches[choices.top_notch or list(notches)[-1]] if notches else None
    curves = _joined(limit, top, ratings["top_speed_kmh"])
    force = curves["force_kgf"]
    speed_kmh = choices.design_speed_kmh or _proposed_speed_kmh(limit, force)
    return {
        **curves,
        "notches": {name: _notch(name, each) for name, each in notches.items()},
        "starting_force_kgf": force(0),
        "design_speed_kmh": speed_kmh,
        "design_force_kgf": choices.design_force_kgf or round(force(speed_kmh)),
        "design_derived": choices.design_speed_kmh is None,
    }


def _regeneration(page: Page | None, ratings: dict[str, Any]) -> ElectricBrake | None:
    limit, others = _split(page, ratings["traction"]) if page and page.lines else (None, {})
    top = list(others.values())[-1] if others else None
    if (low := limit or top) is None:
        return None
    curves = _joined(low, top, ratings["top_speed_kmh"])
    # Outside its points the brake is not known to work.
    force = curves["force_kgf"]
    before = [(0.0, 0.0), (force.first, 0.0)] if force.first else []
    after = [(force.last, 0.0)] if force.last < ratings["top_speed_kmh"] else []
    curves["force_kgf"] = force.replace(points=(*before, *force.points, *after))
    return ElectricBrake(kind="regenerative", **curves)


def _with_adhesion(locomotive: Locomotive, edition: Edition) -> Locomotive:
    """The Rules' formula, which tight curves and winter need, is named only if the workbook's limit keeps to it."""
    trial = locomotive.replace(adhesion=locomotive.traction, adhesive_mass_t=locomotive.mass_t)
    if locomotive.service != "freight" or locomotive.traction not in edition.adhesion.formulas:
        return locomotive
    points = locomotive.force_curve.points
    keeps = all(kgf <= adhesion_force_kgf(trial, speed, edition) * (1 + AGREEMENT) for speed, kgf in points)
    return trial if keeps else locomotive


def read_workbook(file: Path, choices: Choices, edition: Edition, findings: Findings) -> Locomotive | None:
    """None if the workbook has faults."""
    pages = read_pages(file, findings)
    if findings.faults:
        return None
    ratings = _ratings(pages["ratings"], choices, edition)
    if findings.faults:
        return None
    if ratings["service"] == "multiple-unit":
        cars = max(round(ratings["length_m"] / _CAR_M), 1)
        cars, motor_cars = choices.cars or (cars, max(cars // 2, 1))
        ratings["formation"] = Formation(cars=cars, motor_cars=motor_cars)
    parts = {
        **_resistance(pages.get("resistance"), edition),
        **_traction(pages["traction"], ratings, choices),
        "electric_brake": _regeneration(pages.get("regeneration"), ratings),
        "motor": _motor(pages.get("heating"), pages["ratings"].text("^тип")[1], edition),
    }
    try:
        return None if findings.faults else _with_adhesion(Locomotive(**ratings, **parts), edition)
    except ValidationError as error:
        for each in error.errors():
            place = Place(file.name, column=".".join(map(str, each["loc"])))
            findings.fault(place, cause_of(each))
        return None


def _account(locomotive: Locomotive, choices: Choices) -> Iterator[str]:
    """What was assumed, and what cannot be computed."""
    speed_kmh, force_kgf = locomotive.design_point
    if locomotive.design_derived:
        yield (
            _(
                "Proposed design point, marked derived: {force_kgf:g} kgf at {speed_kmh:g} km/h. "
                "--design-speed-kmh and --design-force-kgf give the norm's.",
                force_kgf=force_kgf,
                speed_kmh=speed_kmh,
            )
        )
    if locomotive.adhesion:
        yield _('Its force is also held to the adhesion formula "{adhesion}".', adhesion=locomotive.adhesion)
    if locomotive.formation and not choices.cars:
        unit = locomotive.formation
        yield _(
            "Going by its length, it has {cars} cars, {motor_cars} with motors; --cars corrects that.",
            cars=unit.cars,
            motor_cars=unit.motor_cars,
        )
    if not (locomotive.resistance or locomotive.own_resistance):
        yield _("Its resistance is that of formulas 13-16.")
    if missing := [name for name in ("line_current_a", "auxiliary_kwh_min") if getattr(locomotive, name) is None]:
        yield _("Energy is not computed until the file has {keys}.", keys=all_of(missing))
    if missing := [name for name in ("motor_current_a", "motor") if getattr(locomotive, name) is None]:
        yield _("Heating is not computed until the file has {keys}.", keys=all_of(missing))


def import_locomotive(file: Path, library: Path, choices: Choices, *, force: bool) -> tuple[list[str], list[Fault]]:
    """Write the workbook's locomotive into the library. Returns what to tell the user, and the warnings."""
    edition = read_stock(library if library.is_dir() else None, locomotives=False).edition
    findings = Findings()
    if (locomotive := read_workbook(file, choices, edition, findings)) is None:
        raise LibraryError(findings.faults, findings.warnings)
    path = library / "locomotives" / file_name(locomotive.series, ".toml")
    for name, other in locomotive_files(library).items() if library.is_dir() else ():
        known = read_locomotive(other, name, edition, Findings())
        if other != path and known and known.series == locomotive.series:
            cause = _('defines "{series}" already; remove it, or give another name with --series', series=known.series)
            raise LibraryError([Fault(Place(str(other)), cause)])
    for key, cause in doubts(locomotive, edition):
        findings.warn(Place(str(path), column=key), cause)
    if locomotive.series in builtin_locomotives():
        findings.warn(
            Place(str(path)),
            _("takes the place of the catalogue's {series}; --series renames it", series=locomotive.series),
        )
    write_new(path, editable_text(locomotive), force=force, warnings=findings.warnings)
    return [
        _("Wrote {series} to {path}.", series=locomotive.series, path=path),
        *_account(locomotive, choices),
    ], findings.warnings
