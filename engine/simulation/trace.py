"""The curves of a run, thinned for charts and for storing."""

import io
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tyaga.engine.kernel.summing import fill_trace, outline
from tyaga.engine.simulation.alignment import Alignment
from tyaga.engine.values import Array

_SPACING_M = 100.0
_CHANGE_KMH = 2.0
_FIELDS = np.dtype(
    [
        ("position_m", "<f8"),
        ("time_min", "<f8"),
        ("speed_kmh", "<f4"),
        ("limit_kmh", "<f4"),
        ("mode", "u1"),
        ("current_a", "<f4"),
        ("overheat_c", "<f4"),
    ]
)


def pack_trace(alignment: Alignment, steps: Array, readings: Array) -> bytes:
    """A structured array in NumPy's .npy form. Limit, mode and current are those of the step that ends at a point."""
    trace, kept = np.empty(len(steps), _FIELDS), outline(steps, _SPACING_M, _CHANGE_KMH)
    points = fill_trace(trace, kept, steps, readings, alignment.length_m if alignment.direction == "back" else 0.0)
    return _header(points) + trace[:points].view(np.uint8).data


@lru_cache(1024)
def _header(points: int) -> bytes:
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": _FIELDS.descr, "fortran_order": False, "shape": (points,)})
    return header.getvalue()


def unpack_trace(packed: bytes) -> NDArray[Any]:
    """The array again; its `mode` is an index into `kernel.MODES`."""
    return np.asarray(np.load(io.BytesIO(packed), allow_pickle=False))
