"""Build a problem by name, with ordinary algebra."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn

from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial, degree, product, scaled, total
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import (
    ONE,
    Bound,
    Floats,
    Number,
)
from exactlp.trusted.problem import Problem, Sense


@dataclass(frozen=True, eq=False)
class Relation:
    """`lower <= body <= upper`, as made by comparing expressions."""

    _owner: Builder
    _body: Polynomial
    _lower: Bound
    _upper: Bound

    def __bool__(self) -> bool:
        # Python would silently keep only half of `1 <= x <= 2`.
        raise InputError("a relation has no truth value; for two sides write (x + y).between(1, 2)")


class Expression:
    """A linear or quadratic expression in the columns of one `Builder`."""

    __slots__ = ("_base", "_owner", "_terms")
    # Makes a numpy number on the left defer to the reflected operators below.
    __array_priority__ = 100

    def __init__(self, owner: Builder, terms: Polynomial, base: Expression | None = None) -> None:
        """The terms of `base` are added on first use, or `sum` would take n² steps."""
        self._owner, self._terms, self._base = owner, terms, base

    def between(self, lower: Number | None, upper: Number | None) -> Relation:
        """The relation `lower <= self <= upper`."""
        if degree(self._polynomial) > 1:
            raise InputError("a row must be linear; only the objective may be quadratic")
        low, high = self._owner._assembler.bounds(lower, upper)
        return Relation(self._owner, self._polynomial, low, high)

    def __add__(self, other: Expression | Number) -> Expression:
        return Expression(self._owner, self._owner._expression(other)._polynomial, base=self)

    def __mul__(self, other: Expression | Number) -> Expression:
        if not isinstance(other, Expression):
            return self._scaled(self._owner._assembler.number(other))
        first, second = self._polynomial, self._owner._expression(other)._polynomial
        if degree(first) + degree(second) > 2:
            raise InputError("a product of degree 3 or more is not supported")
        return Expression(self._owner, product(first, second))

    def __pow__(self, power: int) -> Expression:
        if isinstance(power, Expression) or power not in (1, 2):
            raise InputError("the only powers of an expression are 1 and 2")
        return self if power == 1 else self * self

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Expression:
        if isinstance(other, Expression):
            raise InputError("a quotient of two expressions is neither linear nor quadratic")
        return self._scaled(1 / self._owner._assembler.number(other))

    def __pos__(self) -> Expression:
        return self

    def __neg__(self) -> Expression:
        return self * -1

    def __sub__(self, other: Expression | Number) -> Expression:
        return self + -self._owner._expression(other)

    def __rsub__(self, other: Number) -> Expression:
        return -self + other

    def __le__(self, other: Expression | Number) -> Relation:
        if isinstance(other, Expression):
            return self - other <= 0
        return self.between(None, other)

    def __ge__(self, other: Expression | Number) -> Relation:
        if isinstance(other, Expression):
            return self - other >= 0
        return self.between(other, None)

    def __eq__(self, other: Expression | Number) -> Relation:  # type: ignore[override]
        return (self - other).between(0, 0)

    def __lt__(self, other: object) -> NoReturn:
        raise InputError("a row takes <=, >= or ==, since <, > and != may leave no optimum")

    __gt__ = __ne__ = __lt__

    @property
    def _polynomial(self) -> Polynomial:
        if self._base is not None:
            chain = [self]
            while (base := chain[-1]._base) is not None:
                chain.append(base)
            self._terms, self._base = total(link._terms for link in reversed(chain)), None
        return self._terms

    def _scaled(self, factor: Fraction) -> Expression:
        return Expression(self._owner, scaled(self._polynomial, factor))


class Builder:
    """Collects columns, rows and an objective; `build` returns the immutable `Problem`."""

    def __init__(self, name: str = "", *, floats: Floats = "decimal") -> None:
        self._name = name
        self._assembler = ProblemAssembler(floats, keeps_names=True)
        self._sense: Sense = "min"
        self._objective = Expression(self, {})

    def column(
        self, name: str, lower: Number | None = 0, upper: Number | None = None
    ) -> Expression:
        """Add a variable, nonnegative by default. A bound of None is infinite."""
        return Expression(self, {(self._assembler.column(name, lower, upper),): ONE})

    def row(self, name: str, relation: Relation) -> None:
        """Add a constraint such as `x + y <= 4`, `x == 2 * y` or `(x - y).between(1, 3)`."""
        if not isinstance(relation, Relation) or relation._owner is not self:
            raise InputError(f"row {name} must compare expressions of this builder's columns")
        self._assembler.row(name, relation._body, relation._lower, relation._upper)

    def minimize(self, objective: Expression | Number) -> None:
        self._sense, self._objective = "min", self._expression(objective)

    def maximize(self, objective: Expression | Number) -> None:
        self._sense, self._objective = "max", self._expression(objective)

    def build(self) -> Problem:
        return self._assembler.problem(self._name, self._sense, self._objective._polynomial)

    def _expression(self, value: Expression | Number) -> Expression:
        if not isinstance(value, Expression):
            return Expression(self, {(): self._assembler.number(value)})
        if value._owner is not self:
            raise InputError("an expression mixes the columns of two builders")
        return value
