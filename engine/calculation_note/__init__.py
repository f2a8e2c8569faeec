"""The calculation note of a stored result: each step with its formula, its numbers and its clause.

A step's result is the stored figure, or what an engine function gives. Its formula is an expression that must come
to that result, both exactly and from the numbers as they are printed. `chapters.work_out` is the way in.
"""


class MismatchError(Exception):
    """A formula does not lead to the figure that it is meant to explain."""

    def __init__(self, title: str, held: float, found: float) -> None:
        super().__init__(title, held, found)
        self.title, self.held, self.found = title, held, found
