"""From the options of a brake command to the engine's values."""

import re
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, get_args

import numpy as np
import typer

from tyaga.commands.brakes import options as b
from tyaga.commands.console.looks import chosen_look
from tyaga.commands.console.terminal import warn
from tyaga.engine.braking import BrakeError
from tyaga.engine.braking.coasting import coasting_resistance
from tyaga.engine.braking.filling import filling_table
from tyaga.engine.braking.ground import Ground, ruling_descents
from tyaga.engine.braking.provision import Equipped, Permit
from tyaga.engine.braking.shoes import ShoeRatio
from tyaga.engine.braking.stopping import Braking
from tyaga.engine.braking.train import TrainBrakes, train_brakes, unit_brakes
from tyaga.engine.braking.wagons import ORDINARY_WAGON, Wagons, axles_of, check_axle_load
from tyaga.engine.edition import Edition
from tyaga.engine.edition.brakes import LocomotiveBrakes, Mode, ShoeKind
from tyaga.engine.language.messages import _, joined
from tyaga.engine.simulation.alignment import actual_alignment
from tyaga.engine.stock.catalogue import builtin_locomotives
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.engine.track.profile import Profile, ProfileElement, actual_profile
from tyaga.engine.track.section import Section
from tyaga.engine.values import NEWTONS_PER_KGF
from tyaga.engine.values.parsing import suggestion
from tyaga.models.schema.looks import ForceUnit
from tyaga.pipelines.reading.faults import Findings, LibraryError
from tyaga.pipelines.reading.settings.editions import read_editions
from tyaga.pipelines.reading.settings.file import Settings, read_settings
from tyaga.pipelines.reading.trains.series import match_series, series_hint
from tyaga.reports.printing.look import looking


def read_edition(norms: b.Norms) -> Edition:
    findings = Findings()
    if norms.library:
        from tyaga.pipelines.reading.library import library_editions, require_folder

        require_folder(norms.library)
        editions, settings = library_editions(norms.library, findings), read_settings(norms.library, findings)
    else:
        editions, settings = read_editions({}, findings), Settings()
    edition = editions.choose(norms.edition, None, settings, findings)
    if findings.faults:
        raise LibraryError(findings.faults, findings.warnings)
    warn(findings.warnings)
    return edition


def _number(text: str, least: float, most: float, flag: str) -> float:
    try:
        return b.to_number(text, least, most)
    except typer.BadParameter as error:
        raise BrakeError(joined(": ", flag, error.message)) from None


def _wagons(text: str, shoes: ShoeKind, edition: Edition) -> Wagons:
    size, *words = (word.strip() for word in text.split(":"))
    if not (match := re.fullmatch(r"([1-9]\d{0,2})\s*[xXхХ×*]\s*(.+)", size)):
        raise BrakeError(
            _('--wagons "{text}" does not begin with a number of wagons and their gross mass, as 50x88 does', text=text)
        )
    fields: dict[str, Any] = {}
    for word in words:
        field = "shoes" if word in get_args(ShoeKind) else "mode" if word in get_args(Mode) else "wagon"
        field, value = ("braked", False) if word == "off" else (field, word)
        if field == "wagon" and word not in (known := {*edition.wagons, *edition.brakes.wagons}):
            hint = suggestion(word, {*known, *get_args(ShoeKind), *get_args(Mode), "off"})
            raise BrakeError(
                _(
                    '--wagons "{text}": "{word}" is no kind of wagon, shoes or mode; {hint}',
                    text=text,
                    word=word,
                    hint=hint,
                )
            )
        if fields.setdefault(field, value) != value:
            raise BrakeError(
                _('--wagons "{text}" names both {one} and {other}', text=text, one=fields[field], other=word)
            )
    gross_t = _number(match[2], 1, 400, _('--wagons "{text}", the gross mass of one wagon', text=text))
    wagons = Wagons(**{"wagon": ORDINARY_WAGON, "shoes": shoes, **fields}, gross_t=gross_t, count=int(match[1]))
    check_axle_load(wagons, edition)
    return wagons


def _cars(text: str | None) -> dict[str, int]:
    pairs = [re.fullmatch(r"\s*(\w+)\s*=\s*(\d{1,2})\s*", part) for part in text.split(",")] if text else []
    if not all(pairs):
        raise BrakeError(_('--cars "{text}" is not a formation such as motor=5,trailer=3,head=2', text=text))
    return {pair[1]: int(pair[2]) for pair in pairs if pair}


class Desk:
    """The norms and the stock of one question."""

    def __init__(self, norms: b.Norms, stock: b.Stock, wagon_list: Path | None = None) -> None:
        self.norms, self.stock, self._wagon_list = norms, stock, wagon_list
        self.edition = read_edition(norms)
        self._sections: dict[str, Section] = {}
        self.notes: list[str] = [_("The edition is an example, not a norm.")] if self.edition.example else []

    def looking(self, forces: ForceUnit | None) -> AbstractContextManager[None]:
        """For rendering a document."""
        return looking(chosen_look(self.norms.library, self.norms.lang, forces))

    @cached_property
    def consist(self) -> list[Wagons]:
        consist = [_wagons(text, self.stock.shoes, self.edition) for text in self.stock.wagons or ()]
        if self._wagon_list:
            from tyaga.pipelines.reading.trains.wagon_list import read_wagon_list

            if consist:
                raise BrakeError(_("give a list of wagons or --wagons, not both"))
            consist, warnings = read_wagon_list(self._wagon_list, self.stock.shoes, self.edition)
            warn(warnings)
        if not self.stock.hand_axles:
            return consist
        axles = sum(each.count * axles_of(each, self.edition) for each in consist)
        if self.stock.hand_axles > axles or any(each.hand_axles for each in consist):
            raise BrakeError(_("--hand-axles is more than the wagons have, or the list of wagons gives them already"))
        share = self.stock.hand_axles / axles
        return [replace(each, hand_axles=share * axles_of(each, self.edition)) for each in consist]

    @property
    def _known_series(self) -> list[str]:
        return [*self.edition.brakes.locomotives, *self.edition.brakes.units]

    @cached_property
    def named_series(self) -> list[str]:
        """As the edition spells them, or else as they are typed."""
        return [match_series(text, self._known_series) or text for text in self.stock.locomotive or ()]

    @cached_property
    def series(self) -> list[str]:
        if unknown := [name for name in self.named_series if name not in self._known_series]:
            raise BrakeError(
                _(
                    'the edition has no brakes for the series "{unknown}". A freight train needs none on descents up '
                    "to {locomotive_over_permille:g}‰, and your own edition may add it. Or {hint}",
                    unknown=unknown[0],
                    locomotive_over_permille=self.edition.brakes.locomotive_over_permille,
                    hint=series_hint(unknown[0], self._known_series),
                )
            )
        return self.named_series

    @cached_property
    def locomotive_brakes(self) -> list[LocomotiveBrakes]:
        rows = self.edition.brakes.locomotives
        if units := [name for name in self.series if name not in rows]:
            raise BrakeError(_("{units} is a multiple unit; this question is about locomotives", units=units[0]))
        return [rows[name] for name in self.series]

    @property
    def _leader(self) -> Locomotive | None:
        """The first series as the catalogue has it, for its resistance and its formation."""
        return builtin_locomotives().get(self.series[0]) if self.series else None

    @property
    def is_unit(self) -> bool:
        return not self.consist and len(self.series) == 1 and self.series[0] in self.edition.brakes.units

    def require_train(self) -> None:
        if not (self.consist or self.series):
            raise BrakeError(_("describe the train with --wagons, such as --wagons 50x88, or with --locomotive"))
        if not self.is_unit and (units := [name for name in self.series if name in self.edition.brakes.units]):
            raise BrakeError(
                _("{units} is a multiple unit, which runs with no wagons and no other series", units=units[0])
            )

    def brakes(self, equipment: b.Equipment) -> TrainBrakes:
        self.require_train()
        if equipment.shoe_force and (equipment.control == "hand" or not self.consist):
            raise BrakeError(_("--shoe-force is for the automatic brakes of wagons"))
        if self.is_unit:
            unit, phosphorous = self._leader or self.series[0], self.stock.shoes == "phosphorous"
            brakes = unit_brakes(
                self.edition, unit, _cars(equipment.cars), control=equipment.control, phosphorous=phosphorous
            )
            self.notes.append(
                _("The unit has {cars:g} cars.", cars=brakes.cars)
                if brakes.cars
                else _("ϑ is that of the weakest car.")
            )
        elif equipment.cars:
            raise BrakeError(_("--cars is for a multiple unit, named alone with --locomotive"))
        else:
            brakes = train_brakes(
                self.edition,
                [
                    replace(each, shoe_tf=_tf(equipment.shoe_force), shoes_per_axle=equipment.shoes_per_axle)
                    for each in self.consist
                ],
                self.series,
                kind=equipment.kind,
                control=equipment.control,
                locomotive_mode=equipment.locomotive_mode,
            )
        return self._with_given_ratio(brakes, equipment)

    def _with_given_ratio(self, brakes: TrainBrakes, equipment: b.Equipment) -> TrainBrakes:
        if equipment.ratio is None and equipment.composite_ratio is None:
            return brakes
        if equipment.shoe_force or brakes.narrow:
            raise BrakeError(
                _("a given ratio is one of design forces; it goes with neither --shoe-force nor narrow gauge")
            )
        if equipment.ratio is not None and {each.shoes for each in self.consist} - {self.stock.shoes}:
            raise BrakeError(
                _(
                    "--ratio is for {shoes} shoes, and the wagons name others; give --shoes, or --ratio for the iron "
                    "shoes and --composite-ratio for the rest",
                    shoes=self.stock.shoes,
                )
            )
        if equipment.ratio and self.stock.shoes == "composite":
            self.notes.append(
                _(
                    "--ratio is taken as that of the composite shoes themselves. For a cast-iron equivalent, as a "
                    "brake certificate gives it, leave out --shoes."
                )
            )
        given: tuple[tuple[float | None, ShoeKind], ...] = (
            (equipment.ratio, self.stock.shoes),
            (equipment.composite_ratio, "composite"),
        )
        empty = all(part.empty for part in brakes.alone)
        return brakes.with_ratio(*(ShoeRatio(own, shoes, empty=empty) for own, shoes in given if own is not None))

    def _section(self, name: str) -> Section:
        from tyaga.pipelines.reading.library import read_library

        if name in self._sections:
            return self._sections[name]
        if not self.norms.library:
            raise BrakeError(_("--section needs the --library that holds it"))
        sections = read_library(self.norms.library, edition=self.norms.edition, keep_going=True).library.sections
        if name not in sections:
            raise BrakeError(
                _('the library has no sound section "{name}"; {hint}', name=name, hint=suggestion(name, sections))
            )
        return self._sections.setdefault(name, sections[name])

    def _ground(self, where: b.Where, length_m: float) -> tuple[Ground, Section | None]:
        if sum(each is not None for each in (where.grade, where.ahead or None, where.section)) != 1:
            raise BrakeError(_("give the place in one way: --grade (0 for the level), --ahead, or --section with --at"))
        if (where.section is None) != (where.at is None):
            raise BrakeError(_("--section and --at go together"))
        if where.distributed and not (where.section and length_m):
            raise BrakeError(_("--distributed needs --section, and wagons whose length is known"))
        if where.section is None or where.at is None:
            return Ground.ahead(_profile(where.ahead), 0.0) if where.ahead else Ground.even(where.grade or 0.0), None
        section = self._section(where.section)
        end_m = section.bounds_m()[-1]
        if where.at > end_m:
            raise BrakeError(
                _("--at {at:g} is past the end of the section, which is {end_m:g} m long", at=where.at, end_m=end_m)
            )
        from_m = where.at if where.direction == "forward" else end_m - where.at
        profile = actual_profile(section, where.direction, self.edition)
        return Ground.ahead(profile, from_m, length_m if where.distributed else 0.0), section

    def equipped(self, equipment: b.Equipment | None = None) -> Equipped | None:
        """None if the norms of provision do not cover the train, or its brakes are not given in their terms."""
        consist, rows = self.consist, self.edition.brakes.locomotives
        if equipment and (equipment.shoe_force or equipment.composite_ratio or equipment.kind):
            return None
        if equipment and equipment.ratio is not None:
            consist = [replace(each, brake_ratio=equipment.ratio, braked=True) for each in consist]
        control = equipment.control if equipment else "electro-pneumatic"
        locomotive_brakes = [rows[name] for name in self.named_series if name in rows]
        found = Equipped(self.edition, consist, locomotive_brakes, electro_pneumatic=control == "electro-pneumatic")
        return found if found.covered and control != "hand" else None

    def _ruling_descent(self, where: b.Where) -> float:
        """Of the haul that holds the place, or of all that is given of the way ahead."""
        if where.section is None or where.at is None:
            lengths_m, grades, __ = _profile(where.ahead or [f"1:{where.grade}"]).figures()
            bounds_m = np.concatenate(([0.0], lengths_m.cumsum()))
            return ruling_descents(bounds_m, grades, bounds_m[[0, -1]], self.edition).item()
        route = actual_alignment(self._section(where.section), where.direction, self.edition)
        haul = route.stations_m[1:-1].searchsorted(route.position_m(where.at), side="right")
        return ruling_descents(route.bounds_m, route.bare_grades, route.stations_m, self.edition).item(haul)

    def permit(self, equipment: b.Equipment, where: b.Where) -> tuple[Permit, float] | None:
        """What the norms of provision leave the train at the place, and the ruling descent there."""
        equipped, descent = self.equipped(equipment), self._ruling_descent(where)
        if equipped is None:
            return None
        permit = equipped.permit(descent)
        # A category that counts the locomotive cannot be judged without one, unless the whole ratio is given.
        counts = self.edition.brakes.provision.categories[permit.category].with_locomotive
        return None if counts and not equipped.locomotive_brakes and equipment.ratio is None else (permit, descent)

    def braking(self, equipment: b.Equipment, where: b.Where, how: b.How, *, endless: bool = False) -> Braking:
        """With `endless`, a section goes on past its end as it does for a run."""
        brakes, norm = self.brakes(equipment), self.edition.brakes.distance
        ground, section = self._ground(where, brakes.length_m)
        if endless and section:
            if ground.end_m < max(norm.gentle_m, norm.steep_m, norm.fast_m):
                self.notes.append(
                    _("Past the end of the section its last mean grade is taken to go on, or the level if it climbs.")
                )
            ground = ground.continued(norm.gentle_m)
        track = equipment.track or (section.track if section else "jointed")
        # A multiple unit is the whole train, so its mass drops out.
        own_t = 1.0 if self.is_unit else sum(row.mass_t for row in self.locomotive_brakes)
        coasting = coasting_resistance(self.consist, own_t, track, self.edition, self._leader)
        if how.method == "time" and brakes.control != "hand" and not brakes.passenger:
            longest_m = filling_table(brakes, how.application).columns[-1].size
            if brakes.length_m > longest_m:
                raise BrakeError(
                    _(
                        "the tables of cylinder filling end at {longest_m:g} m, and the consist is {length_m:.0f} m "
                        "long; use --method speed",
                        longest_m=longest_m,
                        length_m=brakes.length_m,
                    )
                )
        return Braking(brakes, coasting, ground, how.application, how.method, how.interval)


def _tf(force_kn: float | None) -> float | None:
    return force_kn and force_kn / NEWTONS_PER_KGF


def lever_arms(texts: list[str]) -> list[tuple[float, float]]:
    pairs = ((text, *text.partition(":")[::2]) for text in texts)
    return [
        (
            _number(one, 1, 1e4, _('--lever "{text}", the driving arm', text=text)),
            _number(other, 1, 1e4, _('--lever "{text}", the driven arm', text=text)),
        )
        for text, one, other in pairs
    ]


def _profile(texts: list[str]) -> Profile:
    elements = []
    for row, text in enumerate(texts, 1):
        length, __, grade = text.partition(":")
        length_m = _number(length, 1, 1e6, _('--ahead "{text}", the length', text=text))
        own = _number(grade, -100, 100, _('--ahead "{text}", the grade', text=text))
        elements.append(
            ProfileElement(first_source=row, last_source=row, length_m=length_m, grade_permille=own, curve_permille=0)
        )
    return Profile(elements=tuple(elements))
