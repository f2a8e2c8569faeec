"""Starting Dagster's web UI and daemon for one library."""

import os
import socket
import sys

from tyaga.engine.language import _
from tyaga.models.connections.locations import Address, locate
from tyaga.models.database import database_exists
from tyaga.pipelines.reading.faults import Findings, LibraryError, Place
from tyaga.pipelines.reading.library import library_editions, require_folder
from tyaga.pipelines.reading.settings.file import read_settings
from tyaga.pipelines.runtime.workspace import Options

HOST = "127.0.0.1"
"""The UI has no login, so it listens on loopback alone."""

CHOICES = ("edition", "lang", "forces", "scheduler")
"""The options that reach Dagster as they are, each as TYAGA_ and its name in capitals."""

# Runs are not limited to one at a time: they take turns by locks, and a run lost with its machine would
# hold the only place for ever.
_INSTANCE = """\
telemetry:
  enabled: false
"""


def require_servable(options: Options, port: int) -> None:
    """Refuse what would make the schedule itself wrong. Faults in the tables are for each run to report."""
    require_folder(options.library)
    findings = Findings()
    settings = read_settings(options.library, findings)
    library_editions(options.library, findings).choose(options.edition, None, settings, findings)
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        findings.fault(
            Place("--port"), _("{port} cannot be used: {cause}", port=port, cause=os.strerror(error.errno or 0))
        )
    if findings.faults:
        raise LibraryError(findings.faults)
    # A server that cannot be used would fail every run, with nobody looking.
    database_exists(options.database)


def dagster_command(options: Options, port: int) -> tuple[list[str], dict[str, str]]:
    """The command and its environment. Dagster keeps its own records in OUT/.dagster."""
    place = locate(options.database)
    home = options.out.resolve() / ".dagster"
    home.mkdir(parents=True, exist_ok=True)
    if not (home / "dagster.yaml").exists():
        (home / "dagster.yaml").write_text(_INSTANCE, "utf-8")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TYAGA_")}
    environment |= {
        "DAGSTER_HOME": str(home),
        "TYAGA_LIBRARY": str(options.library.resolve()),
        "TYAGA_OUT": str(options.out.resolve()),
        "TYAGA_DB": str(options.database if isinstance(place, Address) else place),
        "TYAGA_JOBS": str(options.jobs),
        **{f"TYAGA_{name.upper()}": value for name in CHOICES if (value := getattr(options, name))},
    }
    command = [sys.executable, "-m", "dagster", "dev", "--module-name", "tyaga.pipelines.definitions"]
    return [*command, "--working-directory", str(home), "--host", HOST, "--port", str(port)], environment
