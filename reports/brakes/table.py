"""The table of the speeds that the brakes permit on descents."""

from collections.abc import Iterator
from typing import Any

from tyaga.engine.descents import BrakeSpeeds, Descent
from tyaga.engine.task import Case

COLUMNS = ("task", "direction", "section", "profile", *Descent.model_fields)


def descent_rows(case: Case, speeds: BrakeSpeeds) -> Iterator[dict[str, Any]]:
    own = {"task": case.task.task, "direction": case.direction, "section": case.task.section}
    for descent in speeds.descents:
        flags = {"at_top_speed": "yes" if descent.at_top_speed else "no", "limits": "yes" if descent.limits else "no"}
        yield {**own, "profile": case.task.profile, **vars(descent), **flags}
