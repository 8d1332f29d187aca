"""Expressions in a builder's columns, and the relations that comparing them makes."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any, NoReturn, TypeAlias

from exactlp.model.algebra_text import number_text, sum_text
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import Polynomial, degree, product, scaled, total
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO, Bound, Number, to_fraction

# A number, an expression, or a numpy array of either. With an array, the result is an array.
Operand: TypeAlias = Any

_SHOWN_TERMS = 50


@dataclass(frozen=True, eq=False, repr=False)
class Relation:
    """`lower <= body <= upper`, as made by comparing expressions. `prove` takes strict ones."""

    _body: Expression
    _lower: Bound
    _upper: Bound
    _is_strict: bool = False

    def __bool__(self) -> bool:
        # Python would silently keep only half of `1 <= x <= 2`.
        raise InputError(
            "a relation has no truth value; for two sides write (x + y).between(1, 2), "
            "and to compare whole arrays, make them with Builder.columns"
        )

    def _text(self, most: int | None) -> str:
        terms = self._body._polynomial
        body = Expression(self._body._owner, {key: a for key, a in terms.items() if key})
        left, or_equal = body._text(most), "" if self._is_strict else "="
        lower, upper = (
            None if bound is None else number_text(bound - terms.get((), ZERO))
            for bound in (self._lower, self._upper)
        )
        if lower is None:
            return f"{left} <{or_equal} {upper or 'inf'}"
        if upper is None:
            return f"{left} >{or_equal} {lower}"
        return f"{left} = {lower}" if lower == upper else f"{lower} <= {left} <= {upper}"

    def __str__(self) -> str:
        return self._text(None)

    def __repr__(self) -> str:
        return self._text(_SHOWN_TERMS)


class Expression:
    """A linear or quadratic expression in the columns of one `Builder`."""

    __slots__ = ("_base", "_owner", "_terms")
    # Makes a numpy number or array on the left defer to the reflected operators below.
    __array_priority__ = 100

    def __init__(
        self, owner: ProblemAssembler, terms: Polynomial, base: Expression | None = None
    ) -> None:
        """The terms of `base` are added on first use, or `sum` would take n² steps."""
        self._owner, self._terms, self._base = owner, terms, base

    @property
    def name(self) -> str | None:
        """The column's name, if this is just one column."""
        if len(terms := self._polynomial) == 1:
            ((key, a),) = terms.items()
            if len(key) == 1 and a == 1:
                return self._owner.column_names[key[0]]
        return None

    def between(self, lower: Number | None, upper: Number | None) -> Relation:
        """The relation `lower <= self <= upper`."""
        return self._relation(lower, upper)

    def __add__(self, other: Operand) -> Any:
        if _is_array(other):
            return self._broadcast(operator.add, other)
        return Expression(self._owner, expression_in(self._owner, other)._polynomial, base=self)

    def __mul__(self, other: Operand) -> Any:
        if _is_array(other):
            return self._broadcast(operator.mul, other)
        if not isinstance(other, Expression):
            return self._scaled(self._owner.number(other))
        first, second = self._polynomial, expression_in(self._owner, other)._polynomial
        if degree(first) + degree(second) > 2:
            raise InputError("a product of degree 3 or more is not supported")
        return Expression(self._owner, product(first, second))

    def __pow__(self, power: int) -> Any:
        if isinstance(power, Expression) or power not in (1, 2):
            raise InputError("the only powers of an expression are 1 and 2")
        return self if power == 1 else self * self

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> Any:
        if _is_array(other):
            return self._broadcast(operator.truediv, other)
        if isinstance(other, Expression):
            raise InputError("a quotient of two expressions is neither linear nor quadratic")
        return self._scaled(1 / self._owner.number(other))

    def __rtruediv__(self, other: object) -> NoReturn:
        raise InputError("dividing by an expression is neither linear nor quadratic")

    def __abs__(self) -> NoReturn:
        raise InputError("abs is not linear; for abs(x) <= 1 write x.between(-1, 1)")

    def __pos__(self) -> Expression:
        return self

    def __neg__(self) -> Expression:
        return self._scaled(Fraction(-1))

    def __sub__(self, other: Operand) -> Any:
        if _is_array(other):
            return self._broadcast(operator.sub, other)
        return self + -expression_in(self._owner, other)

    def __rsub__(self, other: Operand) -> Any:
        return -self + other

    def __le__(self, other: Operand) -> Any:
        return self._compared(operator.le, other)

    def __ge__(self, other: Operand) -> Any:
        return self._compared(operator.ge, other)

    def __lt__(self, other: Operand) -> Any:
        return self._compared(operator.lt, other)

    def __gt__(self, other: Operand) -> Any:
        return self._compared(operator.gt, other)

    def __eq__(self, other: Operand) -> Any:
        if _is_array(other):
            return self._broadcast(operator.eq, other)
        return (self - other).between(0, 0)

    def __ne__(self, other: object) -> NoReturn:
        raise InputError("a row takes <=, >= or ==, since <, > and != may leave no optimum")

    # By identity, so that a column can be the key of a dict.
    __hash__ = object.__hash__

    def __str__(self) -> str:
        return self._text(None)

    def __repr__(self) -> str:
        return self._text(_SHOWN_TERMS)

    def _text(self, most: int | None) -> str:
        names, terms = self._owner.column_names, []
        for key, a in sorted(self._polynomial.items(), key=lambda term: (-len(term[0]), term[0])):
            is_square = len(key) == 2 and key[0] == key[1]
            terms.append(
                (a, f"{names[key[0]]}^2" if is_square else " ".join(names[j] for j in key))
            )
        return sum_text(terms, most)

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

    def _compared(self, comparison: Callable[[Any, Any], Any], other: Operand) -> Any:
        if _is_array(other):
            return self._broadcast(comparison, other)
        if isinstance(other, Expression):
            return comparison(self - other, 0)
        is_upper = comparison in (operator.le, operator.lt)
        is_strict = comparison in (operator.lt, operator.gt)
        return self._relation(None if is_upper else other, other if is_upper else None, is_strict)

    def _relation(self, lower: Any, upper: Any, is_strict: bool = False) -> Relation:
        if degree(self._polynomial) > 1:
            raise InputError("a row must be linear; only the objective may be quadratic")
        return Relation(self, *self._owner.bounds(lower, upper), is_strict)

    def _broadcast(self, operation: Callable[[Any, Any], Any], array: Any) -> Any:
        from exactlp.model.expression_array import array_of

        return operation(array_of([self], (1,)), array)


def _is_array(value: object) -> bool:
    return bool(getattr(value, "ndim", 0))


def expression_in(owner: ProblemAssembler, value: Expression | Number) -> Expression:
    if isinstance(value, Relation):
        raise InputError(
            f"expected an expression or a number, not the relation {excerpt(repr(value))}"
        )
    if not isinstance(value, Expression):
        return Expression(owner, {(): owner.number(value)})
    if value._owner is not owner:
        raise InputError("an expression mixes the columns of two builders")
    return value


def value_at(given: Any, x: Mapping[str, Fraction]) -> Any:
    """The value of an expression; or of each one in an array, a list or a dict."""
    if isinstance(given, Expression):
        names, terms = given._owner.column_names, given._polynomial.items()
        return sum((a * prod(_entry(x, names[j]) for j in key) for key, a in terms), ZERO)
    if type(given) is dict:
        return {key: value_at(entry, x) for key, entry in given.items()}
    if isinstance(given, list | tuple):
        return [value_at(entry, x) for entry in given]
    if _is_array(given) and hasattr(given, "flat"):
        import numpy as np

        return np.array([value_at(entry, x) for entry in given.flat], object).reshape(given.shape)
    if isinstance(name := given if isinstance(given, str) else getattr(given, "name", None), str):
        return _entry(x, name)
    try:
        return to_fraction(given)
    except InputError:
        raise InputError(
            "expected an expression in a Builder's columns, a variable or its name, or an array, "
            f"list or dict of those, not {type(given).__name__}"
        ) from None


def _entry(x: Mapping[str, Fraction], name: str) -> Fraction:
    if name not in x:
        raise InputError(f"the model has no column {excerpt(name)}")
    return x[name]
