"""An exact primal and dual pair, and how far it is from proving optimality."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.groups import vector_sum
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
            priced, denominator = form.matrix.transposed.product(y), y.scaled()[1]
        else:
            total = vector_sum(
                form.matrix.transposed.times(y), form.quadratic.times(self.x).negated()
            )
            priced, denominator = total.scaled()
        everywhere = np.ones(form.width, dtype=bool)
        excess = _difference(priced, denominator, form.cost, everywhere)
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


def _difference(
    values: ScaledNumerators, denominator: Exact, other: RationalArray, wanted: Mask
) -> WideFloats:
    """values / denominator - other, where wanted, and else 0."""
    tops, bottoms = zeros(len(wanted)), values.scales * denominator
    tops[wanted] = values.numerators[wanted]
    moved = np.flatnonzero(wanted & other.is_nonzero)
    p, q = numerators_of(other.exact[moved]), denominators_of(other.exact[moved])
    tops[moved] = tops[moved] * q - p * bottoms[moved]
    bottoms[moved] *= q
    return WideFloats.of_quotients(tops, bottoms)
