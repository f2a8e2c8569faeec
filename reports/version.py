"""The version of the reports, by which files made by other templates are known to be out of date."""

from functools import cache
from pathlib import Path

from tyaga.engine.language import CATALOGUES
from tyaga.engine.values import digest
from tyaga.engine.values.version import sources_digest


@cache
def reports_version() -> str:
    return digest(
        sources_digest(Path(__file__).parent, ".py", ".html", ".css", ".js"), sources_digest(CATALOGUES, ".po")
    )
