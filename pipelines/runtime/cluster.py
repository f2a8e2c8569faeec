"""Workers on a Dask cluster. They get the same batches as local ones, and need neither the files nor the database."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, CancelledError
from functools import partial
from typing import Any

from tyaga.engine.language import _
from tyaga.engine.values.garbage_collection import collecting_after
from tyaga.engine.values.version import engine_version
from tyaga.reports.version import reports_version

_CONNECT_S = 10
_DESERTED_S = 60.0
"""How long a cluster may be without any worker."""
_POLL_S = 1.0

_one_at_a_time = threading.Lock()


class ClusterError(BrokenExecutor):
    """The cluster could not do the work."""


def _release() -> str:
    return f"{engine_version()}/{reports_version()[:8]}"


def _perform(release: str, work: Callable[[Any], Any], job: Any) -> Any:
    """A result is stored under the caller's version, so no other may make it. Rendering is not safe in threads."""
    if release != _release():
        raise ClusterError(_("a worker has tyaga {found}, and this run has {own}", found=_release(), own=release))
    with _one_at_a_time, collecting_after():
        return work(job)


class _Promise:
    def __init__(self, cluster: "Cluster", future: Any) -> None:
        self.cluster, self.future = cluster, future

    def result(self) -> Any:
        """The scheduler hands the job of a lost worker to another, and would wait for ever if none is left."""
        from distributed import KilledWorker

        while True:
            try:
                return self.future.result(_POLL_S)
            except TimeoutError:
                self.cluster.size()
            except (KilledWorker, CancelledError, ConnectionError, ImportError) as error:
                raise self.cluster.broken(error) from None


class Cluster:
    def __init__(self, address: str) -> None:
        self.address = address
        try:
            from distributed import Client
        except ImportError:
            raise ClusterError(_("--scheduler needs Dask: install tyaga with its extra `cluster`")) from None
        try:
            self._client: Any = Client(address, timeout=_CONNECT_S, set_as_default=False, name="tyaga")
        except (OSError, ValueError, RuntimeError) as error:
            raise self.broken(error) from None

    def close(self) -> None:
        self._client.close()

    def broken(self, error: BaseException) -> ClusterError:
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        return ClusterError(_("the cluster at {address} cannot be used: {cause}", address=self.address, cause=cause))

    def _ask(self, method: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        try:
            return method(*arguments, **options)
        except Exception as error:  # Dask has no one class of error for a scheduler that is gone.
            raise self.broken(error) from None

    def size(self) -> int:
        """How many workers it has, once it has any."""
        deadline = time.monotonic() + _DESERTED_S
        while not (workers := len(self._ask(self._client.nthreads))):
            if time.monotonic() > deadline:
                raise ClusterError(_("the cluster at {address} has no workers", address=self.address))
            time.sleep(_POLL_S)
        return workers

    def submit(self, work: Callable[[Any], Any], job: Any, /) -> _Promise:
        # Dask would search a job's lists and tuples for tasks of its own, but does not look into a partial.
        return _Promise(self, self._ask(self._client.submit, partial(_perform, _release(), work, job), pure=False))
