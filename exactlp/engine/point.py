"""An exact primal and dual pair, and how far it is from proving optimality."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.groups import GroupDenominators, vector_sum
from exactlp.linalg.numbers import (
    CommonDenominator,
    Exact,
    Mask,
    RationalArray,
    ScaledNumerators,
    WideFloats,
    denominators_of,
    numerators_of,
    zeros,
)
from exactlp.linalg.sparse import SparseMatrix, largest_by_index

_LONG_BITS, _ROUNDED_BITS, _DOUBLE_BITS = 5000, 300, 60
_CHUNK = 4096


class Violations(NamedTuple):
    """The variables below their lower bound, and those above their upper."""

    too_low: Mask
    too_high: Mask

    @property
    def either(self) -> Mask:
        return self.too_low | self.too_high


class PrimalDual:
    """A point x, and row multipliers y that are zero unless given.

    The measures are floats whose signs, and zeros, are exact.
    """

    def __init__(
        self, form: ArrayProblem, x: CommonDenominator, y: CommonDenominator | None = None
    ) -> None:
        self.form, self.x = form, x
        self.y = y or CommonDenominator(zeros(form.height), mpz(1))

    @cached_property
    def _values(self) -> tuple[ScaledNumerators, Exact]:
        """(x, Ax), and the denominator that they share."""
        x, denominator = self.x.scaled()
        return x.then(self.form.matrix.product(self.x)), denominator

    @cached_property
    def above_lower(self) -> WideFloats:
        """value - lower bound, for every variable. It is 0 where there is no bound."""
        return _difference(*self._values, self.form.lower, self.form.has_lower)

    @cached_property
    def below_upper(self) -> WideFloats:
        """upper bound - value."""
        excess = _difference(*self._values, self.form.upper, self.form.has_upper)
        return WideFloats(-excess.mantissa, excess.exponent)

    @cached_property
    def prices(self) -> WideFloats:
        """The reduced costs c + Qx - Aᵀy, and then y: for each variable, the cost of raising it."""
        form, y = self.form, self.y
        if form.quadratic is None:
            excess = _product_less(form.matrix.transposed, y, form.cost)
        else:
            q_times_x = form.quadratic.times(self.x)
            total = vector_sum(form.matrix.transposed.times(y), q_times_x.negated())
            excess = _difference(*total.scaled(), form.cost, np.ones(form.width, dtype=bool))
        rows = y.wide()
        return WideFloats(
            np.concatenate([-excess.mantissa, rows.mantissa]),
            np.concatenate([excess.exponent, rows.exponent]),
        )

    @property
    def attained(self) -> tuple[Mask, Mask]:
        """The variables that are exactly at their lower bound, and those at their upper."""
        at_lower = self.form.has_lower & (self.above_lower.mantissa == 0)
        return at_lower, self.form.has_upper & (self.below_upper.mantissa == 0)

    @property
    def violations(self) -> Violations:
        return Violations(self.above_lower.mantissa < 0, self.below_upper.mantissa < 0)

    @property
    def is_feasible(self) -> bool:
        return not self.violations.either.any()

    @property
    def is_mispriced(self) -> Mask:
        """The variables that have room to move in the direction that their price favours."""
        can_fall = ~self.form.has_lower | (self.above_lower.mantissa > 0)
        can_rise = ~self.form.has_upper | (self.below_upper.mantissa > 0)
        prices = self.prices.mantissa
        return ((prices > 0) & can_fall) | ((prices < 0) & can_rise)

    @property
    def is_optimal(self) -> bool:
        return self.is_feasible and not self.is_mispriced.any()


def _product_less(
    matrix: SparseMatrix, vector: CommonDenominator, other: RationalArray
) -> WideFloats:
    """matrix·vector - other. A long vector is rounded first, which settles all but tiny entries."""
    everywhere = np.ones(matrix.height, dtype=bool)
    if isinstance(vector, GroupDenominators) or vector.longest_bits() < _LONG_BITS:
        return _difference(matrix.product(vector), vector.scaled()[1], other, everywhere)
    rounded = (vector.numerators << _ROUNDED_BITS) // vector.denominator
    found = _difference(matrix.scaled_times(rounded), mpz(1) << _ROUNDED_BITS, other, everywhere)
    largest = largest_by_index(matrix.rows, matrix.values.wide.exponent, matrix.height)
    error = largest + matrix.width.bit_length() - _ROUNDED_BITS
    tiny = np.flatnonzero((found.mantissa == 0) | (found.exponent < error + _DOUBLE_BITS))
    totals = matrix.submatrix(tiny, np.arange(matrix.width)).product(vector)
    exact = _difference(totals, vector.denominator, other.take(tiny), everywhere[tiny])
    found.mantissa[tiny], found.exponent[tiny] = exact
    return found


def _difference(
    values: ScaledNumerators, denominator: Exact, other: RationalArray, wanted: Mask
) -> WideFloats:
    """values / denominator - other, where wanted, and else 0."""
    found = WideFloats(
        np.where(wanted, -other.wide.mantissa, 0.0), np.where(wanted, other.wide.exponent, 0)
    )
    used = np.flatnonzero(wanted & values.numerators.astype(bool))
    # In pieces, because all the long numbers at once would take gigabytes.
    for start in range(0, len(used), _CHUNK):
        piece = used[start : start + _CHUNK]
        tops, bottoms = values.numerators[piece], values.scales[piece] * denominator
        moved = np.flatnonzero(other.wide.mantissa[piece])
        subtracted = other.exact[piece[moved]]
        p, q = numerators_of(subtracted), denominators_of(subtracted)
        tops[moved] = tops[moved] * q - p * bottoms[moved]
        bottoms[moved] *= q
        found.mantissa[piece], found.exponent[piece] = WideFloats.of_long_quotients(tops, bottoms)
    return found
