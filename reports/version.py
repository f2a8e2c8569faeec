"""The version of the reports, by which files made by other templates are known to be out of date."""

from functools import cache
from pathlib import Path

from tyaga.engine.language import CATALOGUES
from tyaga.engine.values import digest


@cache
def reports_version() -> str:
    files = sorted(
        (path for path in Path(__file__).parent.rglob("*") if path.suffix in (".py", ".html", ".css", ".js")),
        key=Path.as_posix,
    )
    return digest([file.read_text("utf-8") for file in (*files, *sorted(CATALOGUES.glob("*/*.po")))])
