"""Giving each trip its norm, or the reason why it has none."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tyaga.engine.cases.task import Case, Task
from tyaga.engine.consumption.basis import table_case, trip_task
from tyaga.engine.consumption.table import trip_norms
from tyaga.engine.edition.tabular import look_up
from tyaga.engine.language.messages import _, joined
from tyaga.engine.stock.catalogue import over_catalogue
from tyaga.engine.stock.locomotive import Locomotive
from tyaga.models.schema.consumption import Reason, Tabled
from tyaga.pipelines.consumption.tables import stored_tables
from tyaga.pipelines.reading.cells.spelling import Names
from tyaga.pipelines.reading.faults import Fault, Findings, LibraryError
from tyaga.pipelines.reading.library import Reading, library_editions, read_library
from tyaga.pipelines.reading.trains.series import match_series
from tyaga.pipelines.reading.trains.trips import Columns
from tyaga.pipelines.runtime.workspace import Workspace

_FREEZING_C = 0.0
_IDENTITY = ["trip", "date", "section", "direction"]


def mapped(column: NDArray[Any], convert: Callable[[Any], Any], dtype: Any = object) -> NDArray[Any]:
    """Each distinct value is converted once."""
    codes, distinct = pd.factorize(column, use_na_sentinel=False)
    return np.array([convert(each) for each in distinct], dtype)[codes]


def group_codes(*columns: NDArray[Any]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """A code for each row by its values in all the columns, and a row of each code."""
    codes = np.zeros(len(columns[0]), np.intp)
    for column in columns:
        own, distinct = pd.factorize(column, use_na_sentinel=False)
        codes = pd.factorize(codes * len(distinct) + own)[0] if len(distinct) > 1 else codes
    rows = np.zeros(codes.max(initial=-1) + 1, np.intp)
    rows[codes] = np.arange(len(codes))
    return codes, rows


def _spoilt_series(reading: Reading) -> set[str]:
    return {fault.owner[1] for fault in reading.faults if fault.owner and fault.owner[0] == "locomotive"}


def _sound_locomotives(reading: Reading) -> Mapping[str, Locomotive]:
    return over_catalogue(reading.library.locomotives, without=_spoilt_series(reading))


class Judgement:
    """The trips of a period, each once. It adds the columns of the verdict to theirs."""

    def __init__(self, workspace: Workspace, reading: Reading, trips: Columns, days: tuple[int, int]) -> None:
        self.workspace, self.reading, self.trips = workspace, reading, trips
        self.libraries = {reading.library.edition.name: reading.library}
        self.locomotives = {reading.library.edition.name: _sound_locomotives(reading)}
        self.tables: list[Tabled] = []
        series = {*_sound_locomotives(reading), *_spoilt_series(reading)}
        self.outside = self._keep(~((trips["date"] < days[0]) | (trips["date"] > days[1])))
        for name, find in (
            ("section", Names(reading.library.sections).find),
            ("consist", Names(reading.library.consists).find),
            ("locomotive", lambda text: match_series(text, series)),
        ):
            trips[name] = mapped(trips[name], lambda text, find=find: find(text) or text)  # type: ignore[misc]
        trips["cause"] = np.array(["", "bad_cell"], object)[(trips["fault"] != "").astype(int)]
        self.repeated = self._settle_repeats()
        count = len(trips["trip"])
        trips |= {name: np.full(count, np.nan) for name in ("norm", "actual")}
        trips |= {name: np.full(count, "", object) for name in ("medium", "edition", "season", "derived")}

    def _keep(self, kept: NDArray[np.bool_]) -> int:
        """Returns how many rows go."""
        if not kept.all():
            self.trips.update({name: column[kept] for name, column in self.trips.items()})
        return int(len(kept) - kept.sum())

    def _refuse(self, rows: NDArray[Any], cause: Reason, text: str) -> None:
        self.trips["cause"][rows], self.trips["fault"][rows] = cause, text

    def _settle_repeats(self) -> int:
        trips = self.trips
        rows = np.flatnonzero(
            pd.Series(trips["trip"], dtype=object).duplicated(keep=False).to_numpy() & (trips["trip"] != "")
        )
        contents, __ = group_codes(*(column[rows] for name, column in trips.items() if name not in ("file", "row")))
        is_repeat = pd.Series(contents).duplicated().to_numpy()
        distinct = rows[~is_repeat]
        identities, __ = group_codes(*(trips[name][distinct] for name in _IDENTITY))
        rivals = distinct[(np.bincount(identities)[identities] > 1) & (trips["cause"][distinct] == "")]
        self._refuse(rivals, "conflict", _("the trip stands more than once, with different figures"))
        kept = np.ones(len(trips["trip"]), bool)
        kept[rows[is_repeat]] = False
        return self._keep(kept)

    def _read_by(self, edition: str) -> None:
        """An edition rates the stock, so what is sound under one may have faults under another."""
        options = self.workspace.options

        def its_own(faults: Iterable[Fault]) -> list[Fault]:
            known = set(self.reading.faults)
            return [
                replace(each, cause=_('under the edition "{name}", {cause}', name=edition, cause=each.cause))
                for each in faults
                if each not in known
            ]

        try:
            reading = read_library(options.library, edition=edition, keep_going=options.keep_going)
        except LibraryError as error:
            raise LibraryError([*self.reading.faults, *its_own(error.faults)], error.warnings) from None
        self.workspace.report.faults += map(str, its_own(reading.faults))
        self.libraries[edition], self.locomotives[edition] = reading.library, _sound_locomotives(reading)

    def _edition_names(self) -> NDArray[Any]:
        """Of the edition in force on each trip's date. The library is read again for each."""
        options, findings = self.workspace.options, Findings()
        editions = library_editions(options.library, findings)

        def name_on(ordinal: float) -> str:
            if np.isnan(ordinal):
                return ""
            day = datetime.date.fromordinal(int(ordinal))
            name = editions.choose(None, day, self.reading.settings, findings).name
            if findings.faults:
                raise LibraryError(findings.faults)
            if name not in self.libraries:
                self._read_by(name)
            return name

        return mapped(self.trips["date"], name_on)

    def _winters(self) -> NDArray[np.bool_]:
        """A diesel's trip that gives the air is judged from the summer table, by the factor of table Б.14."""
        trips, months = self.trips, self.reading.settings.winter_months
        by_month = mapped(
            trips["date"], lambda day: day > 0 and datetime.date.fromordinal(int(day)).month in months, bool
        )
        codes, examples = group_codes(trips["edition"], trips["locomotive"])
        known = (self.locomotives.get(trips["edition"][row], {}).get(trips["locomotive"][row]) for row in examples)
        diesels = np.array([each is not None and each.traction == "diesel" for each in known], bool)[codes]
        return np.where(np.isnan(trips["air_c"]), by_month, (trips["air_c"] < _FREEZING_C) & ~diesels)

    def _case(self, row: int, winter: bool, tasks: dict[tuple[str, str], list[Task]]) -> Case | tuple[Reason, str]:
        trip = {name: column[row] for name, column in self.trips.items()}
        library, section, series = self.libraries[trip["edition"]], trip["section"], trip["locomotive"]
        known = self.locomotives[trip["edition"]]
        if section not in library.sections:
            return "no_section", _('the library has no sound section "{section}"', section=section)
        if series not in known:
            return "no_locomotive", _('there is no sound locomotive "{series}"', series=series)
        if trip["consist"] and trip["consist"] not in library.consists:
            return "no_consist", _('the library has no sound consist "{consist}"', consist=trip["consist"])
        consist = "" if not trip["mass_t"] or known[series].formation else trip["consist"] or None
        units = int(np.nan_to_num(trip["units"]))
        if not (task := trip_task(tasks[trip["edition"], section], section, trip["direction"], series, units, consist)):
            return "no_consist", _("no task on the section has a consist, and the trip names none")
        used = {each: known[each] for each in task.series()}
        return table_case(replace(library, locomotives=used), task, trip["direction"], "winter" if winter else "summer")

    def _judge(self, rows: NDArray[np.intp], tabled: Tabled) -> None:
        trips, table, case = self.trips, tabled.table, tabled.case
        if table.failure:
            self._refuse(rows, "no_table", joined("", table.failure))
            return
        own = {name: column[rows] for name, column in trips.items() if column.dtype == float}
        masses_t = own["mass_t"] if case.consist.groups else np.zeros(len(rows))
        norm, returned = trip_norms(table, masses_t, own["axles"], own["stops"], own["idle_min"])
        if table.medium == "energy_kwh":
            actual, wanted = own["energy_kwh"] - np.nan_to_num(own["regen_kwh"]), "energy_kwh"
            norm = np.where(np.isnan(own["regen_kwh"]), norm, norm - returned)
        else:
            actual = np.where(np.isnan(own["fuel_kg"]), own["fuel_l"] * own["density"], own["fuel_kg"])
            wanted = _("fuel_kg, or fuel_l with density")
        if case.locomotive.traction == "diesel":
            norm *= np.nan_to_num(look_up(case.edition.norming.factors.air_factor, own["air_c"]), nan=1.0)
        sound = (actual > 0) & (norm > 0)
        trips["actual"][rows], trips["norm"][rows[sound]] = actual, norm[sound]
        trips["medium"][rows], trips["season"][rows] = table.medium, case.task.season
        trips["derived"][rows] = " ".join(table.derived)
        reach = _("{least:g}-{most:g} t", least=table.masses_t[0], most=table.masses_t[-1])
        if len(loads_t := table.axle_loads_t) > 1:
            reach = _("{masses} and {least:g}-{most:g} t an axle", masses=reach, least=loads_t[0], most=loads_t[-1])
        self._refuse(
            rows[~(norm > 0)],
            "off_table",
            _("the table, for {reach}, has no norm above 0 for this train and its stops", reach=reach),
        )
        self._refuse(
            rows[~(actual > 0)], "no_actual", _("the trip has no consumption above 0 in {wanted}", wanted=wanted)
        )

    def give_norms(self) -> None:
        trips = self.trips
        trips["edition"] = self._edition_names()
        winters = self._winters()
        tasks: dict[tuple[str, str], list[Task]] = defaultdict(list)
        for name, library in self.libraries.items():
            for task in library.tasks.values():
                tasks[name, task.section].append(task)
        names = ("cause", "edition", "section", "direction", "locomotive", "units", "consist")
        codes, examples = group_codes(*(trips[name] for name in names), winters, trips["mass_t"] > 0)
        groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes)))
        cases = []
        for row, rows in zip(examples, groups, strict=False):
            if trips["cause"][row]:
                continue
            if isinstance(case := self._case(row, winters[row], tasks), Case):
                cases.append((rows, case))
            else:
                self._refuse(rows, *case)
        self.tables = stored_tables(self.workspace, (case for _, case in cases))
        for (rows, __), tabled in zip(cases, self.tables, strict=True):
            self._judge(rows, tabled)
