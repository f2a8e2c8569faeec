"""Expressions. One gives the printed formula, the printed substitution, and the value that both must have."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from tyaga.engine.values import rounding

MOST_DECIMALS = 9


@dataclass(eq=False)
class Quantity:
    """What the figures of one step, or of one column, share. `digits.settle` raises its decimals where it must."""

    symbol: str
    """A subscript follows an underscore, and an index follows that after a point: `q_0.2`. A constant has none."""
    unit: str
    decimals: int


class Term:
    def __add__(self, other: "Operand") -> "Term":
        return apply("+", self, other)

    def __radd__(self, other: float) -> "Term":
        return apply("+", other, self)

    def __sub__(self, other: "Operand") -> "Term":
        return apply("-", self, other)

    def __rsub__(self, other: float) -> "Term":
        return apply("-", other, self)

    def __mul__(self, other: "Operand") -> "Term":
        return apply("*", self, other)

    def __rmul__(self, other: float) -> "Term":
        return apply("*", other, self)

    def __truediv__(self, other: "Operand") -> "Term":
        return apply("/", self, other)

    def __rtruediv__(self, other: float) -> "Term":
        return apply("/", other, self)

    def __pow__(self, power: int) -> "Term":
        return self if power == 1 else apply("^", self, power)


Operand = Term | float


@dataclass(frozen=True, eq=False)
class Figure(Term):
    quantity: Quantity
    value: float

    @property
    def printed(self) -> float:
        return self.like(self.value)

    def like(self, value: float) -> float:
        """Another value, rounded as this figure is."""
        return rounding.nearest(value, 10.0**-self.quantity.decimals)


@dataclass(frozen=True, eq=False)
class Operation(Term):
    sign: str
    operands: tuple[Term, ...]


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": lambda *values: math.fsum(values),
    "sum": lambda *values: math.fsum(values),
    "-": operator.sub,
    "*": lambda *values: math.prod(values),
    "/": operator.truediv,
    "^": operator.pow,
    "min": min,
    "max": max,
    "abs": abs,
    "root": math.sqrt,
    "floor": lambda value: rounding.down(value, 1),
    "ceiling": lambda value: rounding.up(value, 1),
}


def own_decimals(value: float, most: int = 6, endless: int = 4) -> int:
    """Those that a number was written with."""
    return next((each for each in range(most + 1) if abs(round(value, each) - value) < 1e-10), endless)


def figure(symbol: str, value: float) -> Figure:
    """An input that needs no line of its own."""
    return Figure(Quantity(symbol, "", own_decimals(value)), float(value))


def term(operand: Operand) -> Term:
    if isinstance(operand, Term):
        return operand
    return Figure(Quantity("", "", own_decimals(operand, MOST_DECIMALS, MOST_DECIMALS)), float(operand))


def apply(sign: str, *operands: Operand) -> Term:
    """Of a single operand, a sum, a product, the least and the greatest are that operand."""
    if len(operands) == 1 and sign in ("+", "*", "min", "max"):
        return term(operands[0])
    return Operation(sign, tuple(map(term, operands)))


def added(terms: Iterable[Operand]) -> Term:
    return apply("+", *terms)


def summed(terms: Iterable[Term]) -> Term:
    """Of like terms, which a formula shows once, under Σ."""
    return apply("sum", *terms)


def scaled(factor: float, operand: Term) -> Term:
    """With no factor of one."""
    return operand if factor == 1 else factor * operand


def polynomial(coefficients: Iterable[float], argument: Term) -> Term:
    """Lowest power first, with no terms that are zero."""
    whole: Term | None = None
    for power, coefficient in enumerate(coefficients):
        if coefficient:
            size = coefficient if whole is None else abs(coefficient)
            part = scaled(size, argument**power) if power else term(size)
            whole = part if whole is None else whole + part if coefficient > 0 else whole - part
    return whole or term(0)


def nearest(operand: Term, step: Operand) -> Term:
    """§1.1.2, for what is not negative."""
    return apply("floor", operand + 0.5) if step == 1 else apply("floor", operand / step + 0.5) * step


def down(operand: Term, step: Operand) -> Term:
    return apply("floor", operand / step) * step


def figures(of: Term) -> Iterator[Figure]:
    if isinstance(of, Figure):
        yield of
    elif isinstance(of, Operation):
        for operand in of.operands:
            yield from figures(operand)


def evaluate(of: Term, read: Callable[[Figure], float] = operator.attrgetter("value")) -> float:
    """NaN where a calculator would show an error."""
    if isinstance(of, Figure):
        return read(of)
    assert isinstance(of, Operation)
    try:
        return float(_OPERATIONS[of.sign](*(evaluate(operand, read) for operand in of.operands)))
    except (ArithmeticError, ValueError):
        return math.nan
