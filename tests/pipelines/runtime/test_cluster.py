"""A real Dask scheduler and two workers, on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing

import psutil
import pytest
from distributed import Client

from tyaga.pipelines.computing import missing_results
from tyaga.pipelines.orchestration.materializing import run_library
from tyaga.pipelines.runtime import cluster
from tyaga.pipelines.runtime.workspace import Options

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def wait_for(what, condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return found


@pytest.fixture
def dask(tmp_path):
    """A client of the cluster, and its workers' processes by name."""
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", "scheduler.json"]
            process = subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            stack.callback(process.wait, 30)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0")
        workers = {name: start("worker", "--nthreads", "1", "--no-nanny", "--name", name) for name in ("a", "b")}
        file = tmp_path / "scheduler.json"
        wait_for("the scheduler", lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        client = stack.enter_context(Client(json.loads(file.read_text())["address"], set_as_default=False))
        client.wait_for_workers(2, 120)
        yield client, workers


def test_a_cluster_gives_the_local_tables_and_sheets_even_if_a_worker_is_killed(library, dask, tmp_path, monkeypatch):
    client, workers = dask
    address, submit, killed = client.scheduler.address, cluster.Cluster.submit, []
    monkeypatch.setattr(missing_results, "_BATCH", 1)

    def submit_and_kill(self, work, job):
        """The first worker to be given a batch dies with it: it is frozen first, so it cannot have finished."""
        if killed:
            return submit(self, work, job)
        for process in workers.values():
            psutil.Process(process.pid).suspend()
        promise = submit(self, work, job)
        busy = wait_for("a batch", lambda: next((own for own, keys in client.processing().items() if keys), None))
        killed.append(client.scheduler_info()["workers"][busy]["name"])
        for name, process in workers.items():
            process.kill() if name in killed else psutil.Process(process.pid).resume()
        return promise

    monkeypatch.setattr(cluster.Cluster, "submit", submit_and_kill)
    library.edit("tasks.csv", "T2,hill,ВЛ80Т,loaded,both,\n", "")
    library.run("--scheduler", address, "--traces", sheets=True)
    assert len(client.nthreads()) == 1
    tables, sheets = library.tables(), {path.name: path.read_bytes() for path in library.out.glob("sheets/*")}
    assert sorted(sheets) == ["T1.pdf", "T3.pdf"]

    # The same calculation gives the same bytes, wherever it is rendered.
    (library.out / "sheets" / "T3.pdf").unlink()
    library.run("--traces", sheets=True)
    assert (library.out / "sheets" / "T3.pdf").read_bytes() == sheets["T3.pdf"]
    library.out = tmp_path / "local"
    library.run("--traces")
    assert library.tables() == tables

    # A worker of another release computes nothing, and a cluster with no worker is not waited on for ever.
    with closing(cluster.Cluster(address)) as crew:
        with monkeypatch.context() as patch:
            patch.setattr(cluster, "engine_version", lambda: "another")
            with pytest.raises(cluster.ClusterError, match="this run has another"):
                crew.submit(abs, -1).result()
        for process in workers.values():
            process.kill()
        monkeypatch.setattr(cluster, "_DESERTED_S", 0)
        with pytest.raises(cluster.ClusterError, match="has no workers"):
            crew.submit(abs, -1).result()


def test_a_scheduler_that_does_not_answer_stops_the_run_with_its_address(library, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_S", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert f"the cluster at {address} cannot be used" in library.run("--scheduler", address, status=3).output
        library.run()
        # With nothing to compute, the cluster is not asked.
        assert run_library(Options(library.path, library.out, sheets=False, scheduler=address)).computed == 0
