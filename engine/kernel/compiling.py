"""Compiling the kernel's functions, once for each install."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])
_SOURCES = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))))


def _compile(function: _Function, **options: Any) -> _Function:
    """numba's disk cache notices changes in a function's own file only, and would keep code that it inlined from
    another. The cache is filed under the function's name, so the name gets a hash of the whole kernel.
    """
    function.__qualname__ += f"_{_SOURCES.hexdigest()[:12]}"
    return cast(_Function, numba.njit(cache=True, error_model="numpy", **options)(function))


def compiled(function: _Function) -> _Function:
    """For a function that makes and returns no array. It counts no references, which would double its time."""
    return _compile(function, _nrt=False, forceinline=True)


def allocating(function: _Function) -> _Function:
    """For a function that makes arrays."""
    return _compile(function, _nrt=True)
