"""What one run works with: its options, its database and output folder, and its report."""

import datetime
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Self, TypeVar

from tyaga.engine.cases.task import Library
from tyaga.engine.language import Language, _
from tyaga.engine.values.garbage_collection import collecting_after
from tyaga.engine.values.version import engine_version
from tyaga.models.database import Database
from tyaga.models.errors import StoreRefusedError
from tyaga.models.schema import tables
from tyaga.models.schema.consumption import Audit, Tabled
from tyaga.models.schema.looks import ForceUnit, Look
from tyaga.models.schema.records import Calculation, Plan
from tyaga.models.store.calculations import load_calculation
from tyaga.models.store.libraries import load_library
from tyaga.models.store.looks import load_look
from tyaga.pipelines.runtime.cache import Cache
from tyaga.pipelines.runtime.cluster import Cluster
from tyaga.pipelines.runtime.workers import Crew, in_order, local_crew
from tyaga.reports.files.output_folder import OutputFolder

DATABASE_FILE = "tyaga.duckdb"

_Job = TypeVar("_Job")
_Outcome = TypeVar("_Outcome")

Progress = Callable[[str, int, int], None]
"""Called with the name of a stage, the items done and the items in all."""


@dataclass(frozen=True)
class Options:
    library: Path = Path()
    out: Path = Path("out")
    db: str | Path | None = field(default=None, repr=False)
    """A URL may hold a password."""
    edition: str | None = None
    as_of: datetime.date | None = None
    sheets: bool = True
    traces: bool = False
    jobs: int = 1
    keep_going: bool = False
    publish: bool = True
    """False to stop at the stored calculation and leave the output folder alone."""
    first_day: datetime.date | None = None
    last_day: datetime.date | None = None
    """These two bound the trips of an audit."""
    lang: Language | None = None
    forces: ForceUnit | None = None
    """These two take the place of the library's own choice."""
    scheduler: str | None = None
    """The address of a Dask scheduler, whose workers take the place of local ones."""

    @property
    def database(self) -> str | Path:
        return self.db or self.out / DATABASE_FILE


@dataclass
class RunReport:
    """What a run did."""

    calculation: int = 0
    is_new: bool = False
    """False if the library, the edition and the engine were those of the last calculation."""
    edition: str = ""
    cases: int = 0
    """Tasks times their directions and variants."""
    computed: int = 0
    """Cases that had no stored result."""
    sheets_rendered: int = 0
    sheets_removed: int = 0
    """These two count the sheets of tasks."""
    other_sheets_rendered: int = 0
    tables_written: int = 0
    failures: list[str] = field(default_factory=list)
    """A message for each case that could not be computed."""
    overheated: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """In the input, passed over with keep_going."""
    warnings: list[str] = field(default_factory=list)


class Workspace(ExitStack):
    """Nothing is opened or created before it is first needed, so refused input leaves no trace."""

    def __init__(self, options: Options, progress: Progress | None = None) -> None:
        super().__init__()
        self.options, self.report = options, RunReport()
        self.progress: Progress = progress or (lambda stage, done, total: None)
        self.plans: dict[str, tuple[Plan, Library]] = {}
        self.norms: list[Tabled] = []
        self.audit: Audit | None = None
        self.library_look: Look | None = None
        """Set by whatever reads the library."""

    def __enter__(self) -> Self:
        self.enter_context(collecting_after())
        return self

    @cached_property
    def database(self) -> Database:
        database = Database(self.options.database, create=True)
        self.report.warnings += database.notices
        self.enter_context(database.held())
        return database

    @cached_property
    def output(self) -> OutputFolder:
        """Held to the end of the run, so that two runs never leave a mix of their files."""
        return self.enter_context(OutputFolder(self.options.out))

    def in_order(self, work: Callable[[_Job], _Outcome], jobs: Iterable[_Job], worth: int) -> Iterator[_Outcome]:
        """Like `map`, over the run's workers. `worth` is how many of them the jobs would repay starting."""
        if self.options.scheduler:
            jobs = iter(jobs)
            # A run with nothing to do needs no cluster.
            for first in islice(jobs, 1):
                yield from in_order(work, chain([first], jobs), self._cluster, self._cluster.size())
        elif (processes := min(self.options.jobs, worth)) > 1:
            yield from in_order(work, jobs, self._local_crew, processes)
        else:
            yield from map(work, jobs)

    @cached_property
    def _local_crew(self) -> Crew:
        """It starts a process only when it has a job and none is idle."""
        return self.enter_context(local_crew(self.options.jobs))

    @cached_property
    def _cluster(self) -> Cluster:
        return self.enter_context(closing(Cluster(self.options.scheduler or "")))

    def cache(self, kind: str) -> Cache:
        return Cache(self.options.out, kind)

    def plan(self, key: str) -> tuple[Plan, Library]:
        """A stored plan with its library. A run that has just stored them has them at hand."""
        if key not in self.plans:
            with self.database.transaction() as connection:
                plan = tables.plans.load(connection, [key]).get(key)
                if plan is None or plan.engine_version != engine_version():
                    raise StoreRefusedError(
                        _("this database or engine has not seen the library; materialize `library` first")
                    )
                self.plans[key] = plan, load_library(connection, plan)
        return self.plans[key]

    def look(self, calculation: int | None = None) -> Look:
        """That of the library if it has been read, or else that stored with a calculation."""
        look = self.library_look
        if look is None and calculation:
            with self.database.transaction() as connection:
                look = load_look(connection, calculation)
        return (look or Look()).overridden(self.options.lang, self.options.forces)

    def calculation(self, number: int) -> Calculation:
        with self.database.transaction() as connection:
            return load_calculation(connection, number, self.plans)
