"""Keeping Python's search for cycles out of the way. By default it would take a third of a run."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

RARELY = 1_000_000
"""New objects between two collections. Values hold few cycles."""


@contextmanager
def collecting_after(objects: int = RARELY) -> Iterator[None]:
    """With 0, never."""
    thresholds = gc.get_threshold()
    gc.set_threshold(objects)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
