"""The example library that comes with the product."""

import shutil
from pathlib import Path

from tyaga.engine.language.messages import _
from tyaga.pipelines.exporting.template import write_template
from tyaga.pipelines.reading.faults import Fault, LibraryError, Place

EXAMPLE = Path(__file__).parents[1] / "example"
WORKBOOK = "library.xlsx"


def require_empty(folder: Path) -> None:
    """A library is written only where it can overwrite nothing, and mix with nothing."""
    if folder.exists() and (not folder.is_dir() or any(not path.name.startswith(".") for path in folder.iterdir())):
        raise LibraryError([Fault(Place(str(folder)), _("is not an empty folder; name a new one"))])


def write_example(folder: Path, *, excel: bool = False) -> None:
    """With `excel`, its tables are the sheets of one workbook, which serves as a template."""
    require_empty(folder)
    if excel:
        write_template(folder / WORKBOOK, EXAMPLE)
    for source in (path for path in EXAMPLE.rglob("*") if path.is_file() and not (excel and path.suffix == ".csv")):
        target = folder / source.relative_to(EXAMPLE)
        target.parent.mkdir(parents=True, exist_ok=True)
        # The contents alone: an installed package's files may be read-only.
        shutil.copyfile(source, target)
