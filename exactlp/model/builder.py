"""Build a problem by name, with ordinary algebra."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NoReturn, TypeVar

from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import (
    ONE,
    ZERO,
    Bound,
    Floats,
    Number,
    require_floats,
    to_bound,
    to_fraction,
)
from exactlp.trusted.problem import Problem, Sense

K = TypeVar("K")


@dataclass(frozen=True, eq=False)
class Relation:
    """`lower <= terms <= upper`, as made by comparing expressions."""

    _owner: Builder
    _terms: dict[int, Fraction]
    _lower: Bound
    _upper: Bound

    def __bool__(self) -> bool:
        # Python would silently keep only half of `1 <= x <= 2`.
        raise InputError("a relation has no truth value; for two sides write (x + y).between(1, 2)")


class Expression:
    """A linear or quadratic expression in the columns of one `Builder`."""

    __slots__ = ("_base", "_constant", "_owner", "_parts")
    # Makes a numpy number on the left defer to the reflected operators below.
    __array_priority__ = 100

    def __init__(
        self,
        owner: Builder,
        terms: dict[int, Fraction],
        constant: Fraction,
        products: dict[tuple[int, int], Fraction] | None = None,
        base: Expression | None = None,
    ) -> None:
        """The terms and products of `base` are added on first use, or `sum` would take n² steps."""
        self._owner, self._constant = owner, constant
        self._parts, self._base = (terms, products or {}), base

    def between(self, lower: Number | None, upper: Number | None) -> Relation:
        """The relation `lower <= self <= upper`."""
        if any(self._products.values()):
            raise InputError("a row must be linear; only the objective may be quadratic")
        floats = self._owner._floats
        low, high = (
            None if bound is None else bound - self._constant
            for bound in (to_bound(lower, -1, floats), to_bound(upper, 1, floats))
        )
        return Relation(self._owner, self._terms, low, high)

    def __add__(self, other: Expression | Number) -> Expression:
        addend = self._owner._expression(other)
        constant = self._constant + addend._constant
        return Expression(self._owner, addend._terms, constant, addend._products, base=self)

    def __mul__(self, other: Expression | Number) -> Expression:
        if not isinstance(other, Expression):
            return self._scaled(to_fraction(other, self._owner._floats))
        other = self._owner._expression(other)
        if self._degree + other._degree > 2:
            raise InputError("a product of degree 3 or more is not supported")
        pairs = (
            ((min(i, j), max(i, j)), first * second)
            for i, first in self._terms.items()
            for j, second in other._terms.items()
        )
        crossed = Expression(self._owner, {}, -self._constant * other._constant, _summed(pairs))
        return self._scaled(other._constant) + other._scaled(self._constant) + crossed

    def __pow__(self, power: int) -> Expression:
        if isinstance(power, Expression) or power not in (1, 2):
            raise InputError("the only powers of an expression are 1 and 2")
        return self if power == 1 else self * self

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Number) -> Expression:
        if isinstance(other, Expression):
            raise InputError("a quotient of two expressions is neither linear nor quadratic")
        return self._scaled(1 / to_fraction(other, self._owner._floats))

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
    def _terms(self) -> dict[int, Fraction]:
        return self._settled()[0]

    @property
    def _products(self) -> dict[tuple[int, int], Fraction]:
        return self._settled()[1]

    def _settled(self) -> tuple[dict[int, Fraction], dict[tuple[int, int], Fraction]]:
        if self._base is not None:
            chain = [self]
            while (base := chain[-1]._base) is not None:
                chain.append(base)
            terms = _summed(term for link in reversed(chain) for term in link._parts[0].items())
            products = _summed(term for link in reversed(chain) for term in link._parts[1].items())
            self._parts, self._base = (terms, products), None
        return self._parts

    @property
    def _degree(self) -> int:
        return 2 if any(self._products.values()) else 1 if any(self._terms.values()) else 0

    def _scaled(self, factor: Fraction) -> Expression:
        terms = {column: value * factor for column, value in self._terms.items()}
        products = {pair: value * factor for pair, value in self._products.items()}
        return Expression(self._owner, terms, self._constant * factor, products)


def _summed(terms: Iterable[tuple[K, Fraction]]) -> dict[K, Fraction]:
    sums: dict[K, Fraction] = {}
    for key, value in terms:
        sums[key] = sums[key] + value if key in sums else value
    return sums


class Builder:
    """Collects columns, rows and an objective; `build` returns the immutable `Problem`."""

    def __init__(self, name: str = "", *, floats: Floats = "decimal") -> None:
        require_floats(floats)
        self._name = name
        self._floats = floats
        self._columns: dict[str, tuple[Bound, Bound]] = {}
        self._rows: dict[str, Relation] = {}
        self._sense: Sense = "min"
        self._objective = Expression(self, {}, ZERO)

    def column(
        self, name: str, lower: Number | None = 0, upper: Number | None = None
    ) -> Expression:
        """Add a variable, nonnegative by default. A bound of None is infinite."""
        if name in self._columns:
            raise InputError(f"two columns are named {name}")
        self._columns[name] = to_bound(lower, -1, self._floats), to_bound(upper, 1, self._floats)
        return Expression(self, {len(self._columns) - 1: ONE}, ZERO)

    def row(self, name: str, relation: Relation) -> None:
        """Add a constraint such as `x + y <= 4`, `x == 2 * y` or `(x - y).between(1, 3)`."""
        if not isinstance(relation, Relation) or relation._owner is not self:
            raise InputError(f"row {name} must compare expressions of this builder's columns")
        if name in self._rows:
            raise InputError(f"two rows are named {name}")
        self._rows[name] = relation

    def minimize(self, objective: Expression | Number) -> None:
        self._sense, self._objective = "min", self._expression(objective)

    def maximize(self, objective: Expression | Number) -> None:
        self._sense, self._objective = "max", self._expression(objective)

    def build(self) -> Problem:
        rows, bounds = self._rows.values(), self._columns.values()
        return Problem(
            sense=self._sense,
            column_names=tuple(self._columns),
            row_names=tuple(self._rows),
            cost=tuple(self._objective._terms.get(j, ZERO) for j in range(len(bounds))),
            constant=self._objective._constant,
            quadratic=Matrix.from_entries(
                entry
                for (i, j), value in self._objective._products.items()
                for entry in ((i, j, value), (j, i, value))
            ),
            matrix=Matrix.from_entries(
                (i, j, value) for i, row in enumerate(rows) for j, value in row._terms.items()
            ),
            row_lower=tuple(row._lower for row in rows),
            row_upper=tuple(row._upper for row in rows),
            column_lower=tuple(lower for lower, _ in bounds),
            column_upper=tuple(upper for _, upper in bounds),
            name=self._name,
        )

    def _expression(self, value: Expression | Number) -> Expression:
        if not isinstance(value, Expression):
            return Expression(self, {}, to_fraction(value, self._floats))
        if value._owner is not self:
            raise InputError("an expression mixes the columns of two builders")
        return value
