"""The table of the speeds that the brakes permit on descents, and wherever else they limit a train."""

from tyaga.engine.cases.task import Case
from tyaga.engine.kernel import CAUSES
from tyaga.engine.results.brake_speeds import BrakeSpeeds, Descent
from tyaga.reports.files.csv_files import csv_figures, csv_texts

COLUMNS = ("task", "direction", "section", "profile", *Descent._fields)
_ANSWERS = (b",no", b",yes")
_CAUSES = {cause: (cause or "").encode() for cause in (None, *CAUSES)}


def descent_lines(case: Case, speeds: BrakeSpeeds) -> bytes:
    """These are half of all the lines of a network's tables, and so are made with no rows between."""
    head = csv_texts(case.task.task, case.direction, case.task.section, case.task.profile)
    figures = csv_figures([each[:-3] for each in speeds.descents])
    return b"".join(
        [
            b"%b,%b%b%b,%b\r\n" % (head, own, _ANSWERS[each.at_top_speed], _ANSWERS[each.limits], _CAUSES[each.cause])
            for own, each in zip(figures, speeds.descents, strict=True)
        ]
    )
