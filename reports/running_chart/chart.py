"""The running chart of a result, with the train going from left to right."""

from markupsafe import Markup

from tyaga.engine.language import _
from tyaga.engine.simulation.alignment import Alignment
from tyaga.engine.simulation.trace import unpack_trace
from tyaga.engine.track.profile import actual_profile
from tyaga.models.schema.records import Result
from tyaga.reports.running_chart import bands, curves
from tyaga.reports.running_chart.paper import pages
from tyaga.reports.running_chart.scene import Key, Scene

_ROWS_BESIDE_HEIGHTS = 2
"""More rows of things along the line take the place of the drawn profile, as a page has no room for both."""


def running_scene(result: Result, packed: bytes) -> Scene:
    """Above the profile that the train was run on."""
    case, trace = result.case, unpack_trace(packed)
    straightened = case.task.profile == "straightened"
    profile = result.profile if straightened else actual_profile(case.section, case.direction, case.edition)
    alignment = Alignment(case.section, case.direction, profile)
    length_m = float(alignment.bounds_m[-1])
    along_km = (trace["position_m"] if case.direction == "forward" else length_m - trace["position_m"]) / 1000
    scene, lineside = Scene(length_m / 1000), bands.lineside(case, alignment)
    curves.draw_motion(scene, result, trace, along_km)
    curves.draw_modes(scene, trace, along_km)
    curves.draw_load(scene, result, trace, along_km)
    if len(lineside) <= _ROWS_BESIDE_HEIGHTS or len(scene.panels) == 1:
        bands.draw_heights(scene, alignment, profile)
    else:
        scene.height_mm += 1.5
    bands.draw_grades(scene, alignment, profile, case.edition.rounding.grade_permille)
    bands.draw_curves(scene, alignment)
    bands.draw_lineside(scene, lineside)
    bands.draw_kilometres(scene, alignment)
    bands.draw_stations(scene, alignment)
    if any(key.text.endswith("*") for key in scene.keys):
        scene.keys.append(Key(_("* rests on a derived curve")))
    return scene


def running_charts(result: Result, packed: bytes) -> list[Markup]:
    """One chart for each page, at one scale."""
    return pages(running_scene(result, packed))
