"""Polynomials of degree at most 2 in a model's columns, in exact arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias

from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import ONE, ZERO

# A coefficient for each monomial, which is a sorted tuple of columns: () is the constant.
Polynomial: TypeAlias = dict[tuple[int, ...], Fraction]


def total(terms: Iterable[Polynomial]) -> Polynomial:
    sums: Polynomial = {}
    for term in terms:
        for monomial, value in term.items():
            sums[monomial] = sums[monomial] + value if monomial in sums else value
    return {monomial: value for monomial, value in sums.items() if value}


def scaled(polynomial: Polynomial, factor: Fraction) -> Polynomial:
    return {monomial: value * factor for monomial, value in polynomial.items()} if factor else {}


def product(first: Polynomial, second: Polynomial) -> Polynomial:
    terms = total(
        {tuple(sorted(left + right)): a * b for right, b in second.items()}
        for left, a in first.items()
    )
    if degree(terms) > 2:
        raise InputError("it has a term of degree 3 or more")
    return terms


def power(base: Polynomial, exponent: Fraction | None) -> Polynomial:
    """An exponent of None stands for one that is not constant."""
    value = constant_of(base)
    if value is not None and exponent is not None and exponent.denominator == 1:
        if not value and exponent < 0:
            raise InputError("it divides by zero")
        return {(): value**exponent.numerator}
    if exponent not in (0, 1, 2):
        raise InputError("it is not linear or quadratic with rational coefficients")
    return {(): ONE} if exponent == 0 else base if exponent == 1 else product(base, base)


def degree(polynomial: Polynomial) -> int:
    return max(map(len, polynomial), default=0)


def constant_of(polynomial: Polynomial) -> Fraction | None:
    """The value, or None if it depends on a column."""
    return None if degree(polynomial) else polynomial.get((), ZERO)
