"""Places as railway people name them: by kilometre and picket where a section has a chainage (§6.1.2 г)."""

from bisect import bisect_right
from collections.abc import Sequence

from tyaga.engine.track.section import Kilometre, Section

KILOMETRE_M = 1000
PICKET_M = 100
SLACK_M = 1e-6


def picket_at(chainage: Sequence[Kilometre], position_m: float) -> tuple[int, int] | None:
    """Pickets count from 1 towards the next higher kilometre. None if there is no chainage."""
    if not chainage:
        return None
    index = max(bisect_right(chainage, position_m + SLACK_M, key=lambda each: each.from_m) - 1, 0)
    stretch, before = chainage[index], chainage[max(index - 1, 0)]
    run_m = position_m - stretch.from_m
    if not stretch.rising and run_m < SLACK_M:
        # A post belongs to the kilometre that it begins, which a falling chainage has just left.
        if not before.rising and abs(before.from_m + before.offset_m - position_m) < 2 * SLACK_M:
            return before.km, 1
        if stretch.offset_m == KILOMETRE_M:
            return stretch.km, KILOMETRE_M // PICKET_M
    offset_m = stretch.offset_m + (run_m if stretch.rising else -run_m)
    return stretch.km, int(max(offset_m + SLACK_M, 0.0) // PICKET_M) + 1


def kilometre_and_picket(section: Section, position_m: float) -> tuple[int, int] | None:
    """None if the section has no chainage."""
    return picket_at(section.chainage, position_m)


def place_figures(section: Section, position_m: float) -> dict[str, float]:
    """The figures with which a note names a place."""
    if named := kilometre_and_picket(section, position_m):
        return {"km": named[0], "picket": named[1]}
    return {"km": position_m / 1000}
