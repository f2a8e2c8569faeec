"""`tyaga serve` with the real daemon, and its UI in a real browser, all on loopback."""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import suppress

import psutil
import pytest

from tests.libraries import spawn, tyaga
from tests.postgres import free_port
from tyaga.models.errors import StoreRefusedError
from tyaga.pipelines.orchestration.serving import require_servable
from tyaga.pipelines.runtime.workspace import Options

pytestmark = pytest.mark.skipif(os.name != "posix", reason="stops the server by a POSIX signal")


def wait_for(what, probe, seconds=240):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(OSError):
            if probe():
                return
        time.sleep(1)
    pytest.fail(f"waited in vain for {what}")


def run_statuses(port):
    query = json.dumps({"query": "{ runsOrError { ... on Runs { results { status } } } }"}).encode()
    request = urllib.request.Request(f"http://127.0.0.1:{port}/graphql", query, {"Content-Type": "application/json"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=30) as response:
        return [run["status"] for run in json.load(response)["data"]["runsOrError"]["results"]]


def page(port, path, profile):
    """The page as the browser has built it. Every host but this machine is made unresolvable."""
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
    flags += [
        "--disable-component-update",
        "--disable-sync",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    flags += [f"--user-data-dir={profile}", "--window-size=1600,1400", "--virtual-time-budget=8000", "--dump-dom"]
    command = ["chromium", *flags, *(["--no-sandbox"] if os.geteuid() == 0 else []), f"http://127.0.0.1:{port}{path}"]
    return subprocess.run(command, capture_output=True, text=True, timeout=120).stdout


@pytest.fixture
def server(library, tmp_path):
    library.write("tasks.csv", "task,section,locomotive,consist,direction\nT3,flat,2М62,loaded,forward\n")
    library.write("settings.toml", 'quiet_s = 1\npoll_s = 1\ncron = "0 0 29 2 *"\n')
    port = free_port()
    with (tmp_path / "serve.log").open("w") as log:
        process = spawn(
            "serve", library.path, "--out", library.out, "--port", port, "--jobs", 1, stdout=log, start_new_session=True
        )
    yield port, psutil.Process(process.pid)
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGTERM)
    try:
        process.wait(60)
    finally:
        for each in (process, *psutil.wait_procs(family, timeout=2)[1]):
            each.kill()
        print((tmp_path / "serve.log").read_text()[-5000:])


def test_the_daemon_recalculates_once_for_a_change_and_the_ui_shows_the_assets(library, server, tmp_path):
    port, process = server
    wait_for("the first run", lambda: run_statuses(port) == ["SUCCESS"])
    first = library.table("totals")[0]["run_min"]
    library.edit("sections.csv", "flat,70", "flat,50")
    wait_for("the run after the change", lambda: run_statuses(port) == ["SUCCESS"] * 2)
    assert float(library.table("totals")[0]["run_min"]) > float(first)
    assert (library.out / "sheets" / "T3.pdf").exists()

    listening = set()
    for member in (process, *process.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            listening |= {each.laddr.ip for each in member.net_connections("tcp") if each.status == psutil.CONN_LISTEN}
    assert {"127.0.0.1"} <= listening <= {"127.0.0.1", "::1", "::ffff:127.0.0.1"}
    if shutil.which("chromium") is None:
        pytest.skip("the daemon works; its UI needs Chromium, which `make test` installs")
    wanted = ("straightened_profiles", "mass_norms", "heating_checks", "energy_norms", "sheets")
    wait_for("the assets in the UI", lambda: all(map(page(port, "/assets", tmp_path / "browser").__contains__, wanted)))
    assert run_statuses(port) == ["SUCCESS"] * 2


def test_a_port_in_use_is_refused(library):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = tyaga("serve", library.path, "--out", library.out, "--port", taken.getsockname()[1])
    assert (outcome.exit_code, "--port: " in outcome.output) == (2, True)


def test_a_database_server_that_cannot_be_reached_is_refused(library, closed_port):
    url = f"postgresql://127.0.0.1:{closed_port}/norms"
    with pytest.raises(StoreRefusedError, match="cannot connect"):
        require_servable(Options(library.path, library.out, url), free_port())
