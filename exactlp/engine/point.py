"""An exact primal and dual pair, and how far it is from proving optimality."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import (
    CommonDenominator,
    Exacts,
    Mask,
    RationalArray,
    ScaledNumerators,
    WideFloats,
    denominators_of,
    numerators_of,
    zeros,
)


class Point(ABC):
    """A subclass gives x and y. The measures are floats whose signs, and zeros, are exact."""

    def __init__(self, form: ArrayProblem) -> None:
        self.form = form

    @property
    @abstractmethod
    def x(self) -> CommonDenominator: ...

    @property
    @abstractmethod
    def y(self) -> CommonDenominator: ...

    @cached_property
    def _values(self) -> ScaledNumerators:
        return self.form.variables(self.x.numerators)

    @cached_property
    def above_lower(self) -> WideFloats:
        """value - lower bound, for every variable. It means nothing where there is no bound."""
        return _difference(*self._values, self.x, self.form.lower, self.form.has_lower)

    @cached_property
    def below_upper(self) -> WideFloats:
        """upper bound - value."""
        excess = _difference(*self._values, self.x, self.form.upper, self.form.has_upper)
        return WideFloats(-excess.mantissa, excess.exponent)

    @cached_property
    def prices(self) -> WideFloats:
        """The reduced costs c - Aᵀy, and then y: for each variable, the cost of raising it."""
        form, y = self.form, self.y
        priced = form.matrix.transposed.scaled_times(y.numerators)
        everywhere = np.ones(form.width, dtype=bool)
        excess = _difference(*priced, y, form.cost, everywhere)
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
    def is_feasible(self) -> bool:
        return not ((self.above_lower.mantissa < 0) | (self.below_upper.mantissa < 0)).any()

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


class PrimalDual(Point):
    """A point that was found some other way. Its y is zero unless given."""

    def __init__(
        self, form: ArrayProblem, x: CommonDenominator, y: CommonDenominator | None = None
    ) -> None:
        super().__init__(form)
        self._x, self._y = x, y or CommonDenominator(zeros(form.height), mpz(1))

    @property
    def x(self) -> CommonDenominator:
        return self._x

    @property
    def y(self) -> CommonDenominator:
        return self._y


def _difference(
    numerators: Exacts,
    scales: Exacts,
    vector: CommonDenominator,
    other: RationalArray,
    wanted: Mask,
) -> WideFloats:
    """numerators / (scales * the vector's denominator) - other, where wanted, and else 0."""
    tops, bottoms = zeros(len(wanted)), scales * vector.denominator
    tops[wanted] = numerators[wanted]
    moved = np.flatnonzero(wanted & other.is_nonzero)
    p, q = numerators_of(other.exact[moved]), denominators_of(other.exact[moved])
    tops[moved] = tops[moved] * q - p * bottoms[moved]
    bottoms[moved] *= q
    return WideFloats.of_quotients(tops, bottoms)
