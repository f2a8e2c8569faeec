"""How many digits each figure is printed with, so that a calculator leads from the printed numbers to the result.

A step must give its printed result to the last digit. A cell of a table, whose column has one number of decimals,
may be off by one unit in that digit. A figure has the same digits wherever it appears.
"""

import math
from collections.abc import Iterable
from operator import attrgetter

from tyaga.engine.calculation_note import MismatchError
from tyaga.engine.calculation_note.writing.expressions import MOST_DECIMALS, Quantity, Term, evaluate, figures
from tyaga.engine.calculation_note.writing.steps import Chapter, Check, Step, Table

_NEAR_HALF = 0.005
"""Of a unit in the last digit. A result so near to where its rounding turns gets one more digit itself."""
_PRINTED = attrgetter("printed")


def _loosest(formula: Term) -> Quantity | None:
    """The quantity whose rounding moves the result most."""
    exact = evaluate(formula)
    rounded = dict.fromkeys(
        each.quantity
        for each in figures(formula)
        if each.quantity.decimals < MOST_DECIMALS and abs(each.printed - each.value) > 1e-12
    )

    def error(quantity: Quantity) -> float:
        found = evaluate(formula, lambda each: each.printed if each.quantity is quantity else each.value)
        return math.inf if math.isnan(found) else abs(found - exact)

    return max(rounded, key=error, default=None)


def _sharpen(step: Step, slack: int) -> bool:
    """Returns whether any figure needed more digits."""
    result, changed = step.result, False
    while step.formula:
        found, unit = evaluate(step.formula, _PRINTED), 10.0**-result.quantity.decimals
        if not math.isnan(found) and abs(result.like(found) - result.printed) < (slack + 0.5) * unit:
            break
        loosest = _loosest(step.formula)
        if loosest is None:
            raise MismatchError(step.title, result.value, found)
        on_edge = abs(abs(result.value) / unit % 1 - 0.5) < _NEAR_HALF and result.quantity.decimals < MOST_DECIMALS
        (result.quantity if on_edge and not slack else loosest).decimals += 1
        changed = True
    return changed


def _separate(check: Check) -> bool:
    """The printed figures must compare as the true ones do."""
    changed = False
    while (check.low.printed <= check.high.printed) != check.holds:
        coarser = min(check.low.quantity, check.high.quantity, key=attrgetter("decimals"))
        if coarser.decimals >= MOST_DECIMALS:
            raise MismatchError(check.title, check.high.value, check.low.value)
        coarser.decimals += 1
        changed = True
    return changed


def settle(chapters: Iterable[Chapter]) -> None:
    """From the last step to the first, as each asks digits of those before it, until nothing changes."""
    blocks = [block for chapter in chapters for block in chapter.blocks][::-1]
    changes = 1
    while changes:
        changes = 0
        for block in blocks:
            if isinstance(block, Table):
                changes += sum(_sharpen(step, 1) for step in list(block.steps())[::-1])
            elif isinstance(block, Step):
                changes += _sharpen(block, 0)
            elif isinstance(block, Check):
                changes += _separate(block)
