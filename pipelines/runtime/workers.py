"""Spreading work over processes, here or on a cluster. Workers only compute; the calling process alone writes."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar

from tyaga.engine.values.garbage_collection import RARELY

_Job = TypeVar("_Job")
_Outcome = TypeVar("_Outcome")


class Promise(Protocol):
    def result(self) -> Any: ...


class Crew(Protocol):
    def submit(self, work: Callable[[Any], Any], job: Any, /) -> Promise: ...


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive one that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(RARELY)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def local_crew(processes: int) -> Iterator[Crew]:
    # Spawned, not forked: the parent holds DuckDB's and Dagster's threads and locks.
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _serve_parent)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def in_order(work: Callable[[_Job], _Outcome], jobs: Iterable[_Job], crew: Crew, size: int) -> Iterator[_Outcome]:
    """Like `map`, over so many workers. Few jobs are drawn ahead, so neither jobs nor outcomes pile up in memory."""
    pending: deque[Promise] = deque()
    for job in jobs:
        pending.append(crew.submit(work, job))
        if len(pending) > 2 * size:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
