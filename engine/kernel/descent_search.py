"""Finding a descent on the profile as a whole, whatever its single elements are.

This is plain Python, so that the desk's commands can use it without the compiler. `descents` compiles it for the run.
"""

from typing import Any


def next_descent(
    bounds_m: Any, grades: Any, first: int, after: int, least_permille: float, gap_m: float, drag: float, sag: float
) -> tuple[int, int]:
    """The first element, and the one after the last, of the next descent steeper than `least_permille`.

    It ends where it has fallen furthest below a line of that grade, so it takes in every gentler piece that the
    steeper ones on both sides make up for. A gentler piece longer than `gap_m` parts two descents, and so does one
    that takes more than `sag`, in kgf·m/t, from a train that coasts against `drag`. With none left, both are `after`.
    """
    while first < after and -grades[first] <= least_permille:
        first += 1
    end, excess, most, gentle_m, lost = first, 0.0, 0.0, 0.0, 0.0
    for at in range(first, after):
        length_m = bounds_m[at + 1] - bounds_m[at]
        excess += (-grades[at] - least_permille) * length_m
        gentle_m = 0.0 if -grades[at] > least_permille else gentle_m + length_m
        lost = max(lost + (grades[at] + drag) * length_m, 0.0)
        if excess >= most:
            end, most = at + 1, excess
        elif excess <= 0 or gentle_m > gap_m + 1e-6 or lost > sag:
            break
    return first, end
