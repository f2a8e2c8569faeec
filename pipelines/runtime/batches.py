"""The work that a worker does on a batch of like calls. It needs the engine alone, so a worker starts quickly."""

from collections.abc import Callable, Sequence
from typing import Any


def compute_batch(job: tuple[Callable[..., Any], Sequence[tuple[Any, ...]]]) -> list[Any]:
    """Call a function of the engine on each row of arguments."""
    function, rows = job
    return [function(*arguments) for arguments in rows]
