"""Norm tables and audits, as the reports take them."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from tyaga.engine.cases.task import Case
from tyaga.engine.consumption.statistics import Finding
from tyaga.engine.consumption.table import NormTable
from tyaga.engine.edition import Edition

if TYPE_CHECKING:
    import pandas as pd

Reason = Literal[
    "bad_cell", "conflict", "no_section", "no_locomotive", "no_consist", "no_table", "no_actual", "off_table"
]
"""Why a trip cannot be judged."""


@dataclass(frozen=True)
class Tabled:
    key: str
    case: Case
    table: NormTable


@dataclass(frozen=True)
class NamedFinding:
    finding: Finding
    name: str
    """The section, the locomotive's number, or the crew."""
    locomotive: str = ""
    direction: str = ""
    derived: bool = False
    edition: str = ""


@dataclass(frozen=True)
class Audit:
    first_day: datetime.date | None
    last_day: datetime.date | None
    trips: pd.DataFrame
    """With the columns of tables/audit.csv, and `cause`: a Reason."""
    sums: pd.DataFrame
    findings: list[NamedFinding]
    repeated: int
    """Rows that repeat another exactly, and count once."""
    outside: int
    """Trips of other dates."""
    editions: list[Edition]
    fingerprint: str
    score_limit: float
    tolerance: float

    @property
    def unjudged(self) -> pd.DataFrame:
        return self.trips[self.trips["norm"].isna()]

    @property
    def flagged(self) -> pd.DataFrame:
        """The furthest first."""
        own = self.trips[self.trips["flag"].notna() & self.trips["norm"].notna()]
        return own.sort_values("score", key=abs, ascending=False)
