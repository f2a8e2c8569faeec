"""The version of the engine, by which stored results are known to be its own."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

from tyaga.engine.values import digest


def sources_digest(folder: Path, *suffixes: str) -> str:
    """Of the text of all such files under a folder."""
    files = sorted((path for path in folder.rglob("*") if path.suffix in suffixes), key=Path.as_posix)
    return digest([file.read_text("utf-8") for file in files])


@cache
def engine_version() -> str:
    """The release, and a hash of the engine's source: a change that moves results cannot go unversioned."""
    return f"{version('tyaga')}+{sources_digest(Path(__file__).parents[1], '.py')[:8]}"
