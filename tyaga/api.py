"""The public Python API: the three commands that a script most needs."""

import datetime
from dataclasses import replace
from pathlib import Path

from tyaga.engine.language import Language, speaking
from tyaga.models.errors import StoreError
from tyaga.models.schema.looks import ForceUnit
from tyaga.pipelines.exporting.example_library import write_example
from tyaga.pipelines.orchestration.materializing import run_library
from tyaga.pipelines.reading.faults import LibraryError
from tyaga.pipelines.reading.library import read_library
from tyaga.pipelines.runtime.workspace import Options, RunReport

__all__ = ["LibraryError", "RunReport", "StoreError", "check", "init", "run"]


def init(folder: str | Path) -> None:
    """Write the example library to a new or empty folder."""
    write_example(Path(folder))


def check(library: str | Path, *, edition: str | None = None, as_of: datetime.date | None = None) -> list[str]:
    """Read and check a library, storing nothing. Returns the warnings, or raises LibraryError with every fault."""
    return [str(warning) for warning in read_library(Path(library), edition=edition, as_of=as_of).warnings]


def run(
    library: str | Path,
    *,
    out: str | Path = "out",
    db: str | Path | None = None,
    edition: str | None = None,
    as_of: datetime.date | None = None,
    sheets: bool = True,
    traces: bool = False,
    jobs: int = 1,
    keep_going: bool = False,
    lang: Language | None = None,
    forces: ForceUnit | None = None,
    scheduler: str | None = None,
) -> RunReport:
    """Do what `tyaga run` does. Raises LibraryError for refused input; a task that fails is listed in the report.

    With jobs above 1, call it under `if __name__ == "__main__":`, as worker processes import the calling script.
    """
    options = Options(Path(library), Path(out), db, edition, as_of, sheets, traces, jobs, keep_going)
    with speaking(lang or "en"):
        return run_library(replace(options, lang=lang, forces=forces, scheduler=scheduler))
