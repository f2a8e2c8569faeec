"""A norm table: what the leading locomotives use on a section, by the consist's mass and axle load."""

from typing import Literal

import numpy as np

from tyaga.engine.consumption.factors import Factors
from tyaga.engine.notes import Note
from tyaga.engine.values import Array, Value

Medium = Literal["fuel_kg", "energy_kwh"]


class Consumption(Value):
    mass_t: float
    amount: float
    """In the table's medium. Electricity is what is drawn, with auxiliaries."""
    regen_kwh: float
    run_min: float


class Cell(Consumption):
    """One run with no stop between the section's ends."""

    axle_load_t: float
    factors: Factors | None = None


class Extra(Consumption):
    """What something adds to that run, at the consist's own axle load. Standing time is not in it."""

    kind: Literal["stop", "planned_stops", "warning", "variant"]
    name: str = ""
    """Of the station or the variant, or a warning's speed."""


class NormTable(Value):
    failure: Note | None = None
    medium: Medium = "fuel_kg"
    length_km: float = 0.0
    head_t: float = 0.0
    mass_norm_t: float | None = None
    own_axle_load_t: float = 0.0
    idle_per_min: float = 0.0
    planned_dwell_min: float = 0.0
    standard_factor: float | None = None
    """Turns its fuel into standard fuel."""
    derived: tuple[str, ...] = ()
    cells: tuple[Cell, ...] = ()
    extras: tuple[Extra, ...] = ()

    @property
    def masses_t(self) -> list[float]:
        return sorted({cell.mass_t for cell in self.cells})

    @property
    def axle_loads_t(self) -> list[float]:
        return sorted({cell.axle_load_t for cell in self.cells})

    def specific(self, cell: Cell, *, of_train: bool = False) -> float:
        """For 10⁴ t·km of the consist, or of the whole train, less what is returned."""
        mass_t = cell.mass_t + self.head_t if of_train or not cell.mass_t else cell.mass_t
        return (cell.amount - cell.regen_kwh) * 10_000 / (mass_t * self.length_km)

    def mean_extras(self, kind: str) -> dict[float, tuple[float, float]]:
        """By mass: the mean of what those of a kind add to the amount, and to what is returned."""
        found: dict[float, list[tuple[float, float]]] = {}
        for each in self.extras:
            if each.kind == kind:
                found.setdefault(each.mass_t, []).append((each.amount, each.regen_kwh))
        return {mass_t: tuple(np.mean(own, axis=0).tolist()) for mass_t, own in sorted(found.items())}


def _neighbours(points: Array, at: Array) -> list[tuple[Array, Array]]:
    """The index and weight of the point on each side. The weights are NaN beyond the ends."""
    place = np.interp(at, points, np.arange(len(points)), left=np.nan, right=np.nan)
    below = np.nan_to_num(place).astype(int)
    return [(below, 1 - (place - below)), (np.minimum(below + 1, len(points) - 1), place - below)]


def _through(table: NormTable, masses_t: Array, loads_t: Array) -> Array:
    """Linear in the mass, and in the inverse of the axle load, as resistance is."""
    rows, columns = table.masses_t, table.axle_loads_t
    grid = np.full((len(rows), len(columns), 2), np.nan)
    for cell in table.cells:
        grid[rows.index(cell.mass_t), columns.index(cell.axle_load_t)] = cell.amount, cell.regen_kwh
    by_load = [(np.zeros(len(masses_t), int), np.ones(len(masses_t)))]
    across = _neighbours(-1 / np.array(columns), -1 / loads_t) if len(columns) > 1 else by_load
    total = np.zeros((len(masses_t), 2))
    for row, row_weight in _neighbours(np.array(rows), masses_t):
        for column, column_weight in across:
            weight = (row_weight * column_weight)[:, np.newaxis]
            total += np.where(weight == 0, 0.0, weight * grid[row.astype(int), column.astype(int)])
    return total


def _extra(table: NormTable, kind: str, masses_t: Array) -> Array:
    if not (known := table.mean_extras(kind)):
        return np.full((len(masses_t), 2), np.nan)
    figures = np.array(list(known.values()))
    return np.column_stack([np.interp(masses_t, list(known), column, right=np.nan) for column in figures.T])


def trip_norms(table: NormTable, masses_t: Array, axles: Array, stops: Array, idle_min: Array) -> tuple[Array, Array]:
    """The amount and the energy returned for each trip, or NaN past the table's edges.

    What a trip leaves as NaN is as its task has it: the axle load, the stops, and with them the standing time.
    """
    with np.errstate(all="ignore"):
        loads_t = np.where(np.isnan(axles), table.own_axle_load_t, masses_t / axles)
        total = _through(table, masses_t, loads_t)
    as_planned, counts = np.isnan(stops), stops[:, np.newaxis]
    counted = np.where(counts > 0, counts * _extra(table, "stop", masses_t), 0.0)
    total += np.where(as_planned[:, np.newaxis], _extra(table, "planned_stops", masses_t), counted)
    standing_min = np.where(np.isnan(idle_min), as_planned * table.planned_dwell_min, idle_min)
    return total[:, 0] + table.idle_per_min * standing_min, total[:, 1]
