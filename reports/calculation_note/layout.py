"""A chapter's blocks, arranged for the page."""

from collections.abc import Iterator
from itertools import groupby, zip_longest

from markupsafe import Markup

from tyaga.engine.calculation_note.writing.expressions import Figure, Operation
from tyaga.engine.calculation_note.writing.steps import Block, Chapter, Check, Place, Remark, Step, Table
from tyaga.engine.track.section import Section
from tyaga.reports.calculation_note.notation import formula, number
from tyaga.reports.printing.words import place_text

_MOST_COLUMNS = 16
_MOST_ADDENDS = 20
_LETTER_MM = 2.0
_LABEL_MM = (24.0, 100.0)


def runs(chapter: Chapter) -> Iterator[tuple[str, list[Block]]]:
    """Steps, checks and the headings over them share one table, under the name `lines`."""

    def kind(pair: tuple[Block, Block | None]) -> str:
        block, after = pair
        heads = isinstance(block, Remark) and block.heading and isinstance(after, Step | Check)
        return "lines" if heads or isinstance(block, Step | Check) else type(block).__name__.lower()

    for name, pairs in groupby(zip_longest(chapter.blocks, chapter.blocks[1:]), key=kind):
        yield name, [block for block, _after in pairs]


def sentence(remark: Remark, section: Section) -> str:
    def worded(figure: Figure | Place | str) -> str:
        if isinstance(figure, Place):
            return place_text(figure.position_m, section, unit=True)
        return number(figure) if isinstance(figure, Figure) else figure

    return remark.pattern.format(**{name: worded(each) for name, each in remark.figures.items()})


def columns(table: Table) -> dict[str, Step | None]:
    """Each column with its first step. One of labels has none."""
    found: dict[str, Step | None] = {}
    for row in table.rows:
        for name, cell in row.cells.items():
            found[name] = found.get(name) or (cell if isinstance(cell, Step) else None)
    return found


def panels(table: Table) -> Iterator[list[str]]:
    """The columns of each part of a table too wide for one page. The first is in them all."""
    first, *rest = columns(table)
    parts = -(-len(rest) // (_MOST_COLUMNS - 1))
    size = -(-len(rest) // parts)
    return ([first, *rest[start : start + size]] for start in range(0, len(rest), size))


def legend(table: Table) -> Iterator[tuple[str, Markup, str]]:
    """The symbol, the formulas and the clause of each column that is computed."""
    for name in columns(table):
        steps = [(step.formula, step.clause) for step in table.steps() if step.result.quantity.symbol == name]
        if found := {formula(term): clause for term, clause in steps if term}:
            yield name, Markup("; ").join(found), next(iter(found.values()))


def is_spelt(table: Table, name: str) -> bool:
    """Whether some cell of a column shows its substitution."""
    return name in table.spelt and any(step.formula and step.result.quantity.symbol == name for step in table.steps())


def is_long_sum(step: Step) -> bool:
    """Whether it adds up a column that is too long to be written out again."""
    return isinstance(whole := step.formula, Operation) and whole.sign == "sum" and len(whole.operands) > _MOST_ADDENDS


def label_width_mm(table: Table, name: str) -> float:
    longest = max(len(cell) if isinstance(cell := row.cells.get(name), str) else 0 for row in table.rows)
    return min(max(_LETTER_MM * longest, _LABEL_MM[0]), _LABEL_MM[1])
