"""What lets one step run on sparse floats or on exact rationals.

A vector is a numpy array, of doubles or of rationals. A matrix is a `matrices.Operator`, and has
`@`, `.T` and `.shape`. A step that uses only these, comparisons and the four operations, with no
float literal, is exact whenever its data are.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactlp.linalg.numbers import Exacts, RationalArray, exacts, to_exact
from exactlp.linalg.sparse import SparseMatrix

Array: TypeAlias = NDArray[Any]
Real: TypeAlias = Any  # a float or a rational


class Breakdown(ArithmeticError):
    """A run cannot go on: a system has no solution, floats have failed, or the steps are spent."""


def rationals(values: Iterable[Real]) -> Exacts:
    """Every entry as an mpq, since the quotient of two of gmpy2's integers is a float."""
    return exacts([_rational(value) for value in values])


def double(value: Real) -> float:
    return float(value if isinstance(value, float) else RationalArray.of([value]).wide.doubles()[0])


def is_exact(values: Array) -> bool:
    return bool(values.dtype == object)


def vector(values: RationalArray, exact: bool) -> Array:
    return rationals(values.exact) if exact else values.wide.doubles()


def number(value: Fraction | int, exact: bool) -> Real:
    return _rational(value) if exact else float(value)


def like(values: RationalArray, model: Array) -> Array:
    return vector(values, is_exact(model))


def filled(size: int, value: int, like: Array) -> Array:
    """A constant vector in the arithmetic of another."""
    return np.full(size, mpq(value) if is_exact(like) else value, dtype=like.dtype)


def largest(vector: Array) -> Real:
    return np.abs(vector).max(initial=0)


def zeros_like(model: Array, size: int) -> Array:
    return filled(size, 0, model)


def product(matrix: SparseMatrix, values: Array) -> Array:
    if is_exact(values):
        return rationals(matrix.rational_times(values))
    return matrix.float_times(values)


def decade(value: Real) -> int:
    """About log10 of the size of a nonzero rational."""
    bits: int = value.numerator.bit_length() - value.denominator.bit_length()
    return round(bits * math.log10(2))


def significant(value: Real, digits: int) -> Real:
    """A nonzero rational, rounded to about so many digits."""
    unit = mpq(10) ** (decade(value) - digits)
    return round(value / unit) * unit


def _rational(value: Real) -> Real:
    """gmpy2 takes no subclass of Fraction."""
    return to_exact(value) if isinstance(value, Fraction) else mpq(value)
