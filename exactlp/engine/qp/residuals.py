"""The errors of an exact pair in doubles, and the active set that they suggest."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq, mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.bound_status import nearer_bounds, weis_rule
from exactlp.engine.point import PrimalDual
from exactlp.engine.qp.float_copy import QuadraticFloatCopy
from exactlp.engine.scaling import Scaling
from exactlp.linalg.numbers import CommonDenominator, Doubles, Exacts, Indices, Mask, exacts
from exactlp.model.basis import BASIC, Basis

_LARGEST_BITS = 700
_DECIMALS_PER_BIT = math.log10(2)


class ActiveGuess(NamedTuple):
    """A status of BASIC means not held. Every variable is held or unpriced, and may be both."""

    bound_status: Basis
    is_unpriced: Mask


class Residuals:
    """A pair's distances from the bounds and its prices, scaled, and then magnified by 2**bits."""

    def __init__(self, scaling: Scaling, point: PrimalDual, bits: int = 0) -> None:
        self.scaling, self.point, self.bits = scaling, point, bits
        self.above, self.below, self.prices = scaling.residuals(point, bits, bits, _LARGEST_BITS)

    @classmethod
    def of_floats(cls, form: ArrayProblem, x: Doubles, y: Doubles | None) -> Residuals:
        scaling = QuadraticFloatCopy(form)
        both = np.concatenate([x, np.zeros(form.height) if y is None else y])
        with np.errstate(all="ignore"):
            both = np.ldexp(both, scaling.xy_shift)
        return cls.of_scaled(scaling, both[: form.width], both[form.width :])

    @classmethod
    def of_scaled(cls, scaling: Scaling, x: Doubles, y: Doubles) -> Residuals:
        form, shift = scaling.form, -scaling.xy_shift
        return cls(
            scaling, PrimalDual(form, dyadic(x, shift[: len(x)]), dyadic(y, shift[len(x) :]))
        )

    def rounded(self, decimals: int | None = None) -> Exacts:
        """(x, y) to so many decimal places once scaled; by default, a few beyond the error."""
        if decimals is None:
            decimals = max(12, math.ceil(min(self.correct_bits, 300) * _DECIMALS_PER_BIT) + 3)
        digits = decimals + np.ceil(self.scaling.xy_shift * _DECIMALS_PER_BIT).astype(np.int64)
        values = np.concatenate([self.point.x.rationals(), self.point.y.rationals()])
        units = (mpq(10) ** count for count in digits.tolist())
        return exacts([round(v * unit) / unit for v, unit in zip(values, units, strict=True)])

    @cached_property
    def error(self) -> float:
        """The most that a step against the prices would move a variable. It is 0 at an optimum."""
        return float(np.abs(np.clip(-self.prices, -self.above, self.below)).max())

    @property
    def correct_bits(self) -> int:
        """Minus the logarithm of the error before magnification."""
        return self.bits - math.frexp(self.error or 2.0**-_LARGEST_BITS)[1]

    def magnified(self) -> Residuals:
        """The same pair, with its error between 1/2 and 1."""
        return Residuals(self.scaling, self.point, self.correct_bits)

    def by_weis_rule(self) -> ActiveGuess:
        bound_status = weis_rule(self.point.form, self.above, self.below, self.prices)
        return ActiveGuess(bound_status, bound_status == BASIC)

    def by_threshold(self) -> ActiveGuess:
        """Take as zero every distance and price below the square root of the error.

        Once the error is small enough, that also finds the variables where both are zero.

        F. Facchinei, A. Fischer and C. Kanzow, "On the accurate identification of active
        constraints", SIAM Journal on Optimization 9 (1998).
        """
        limit = 2.0 ** min(self.bits - self.correct_bits // 2, _LARGEST_BITS - 10)
        is_fixed = self.point.form.is_fixed
        is_held = (np.minimum(self.above, self.below) <= limit) | is_fixed
        is_unpriced = ~is_held | (np.abs(self.prices) <= limit) & ~is_fixed
        bound_status = self.point.form.settled(nearer_bounds(self.above, self.below, is_held))
        return ActiveGuess(bound_status, is_unpriced)

    def leeway(self) -> Doubles:
        """How far each entry of (x, y) may move before it breaks a bound or changes its sign."""
        form, width = self.point.form, self.point.form.width
        unit = 2.0 ** min(max(self.bits, -200), 600)
        room = np.minimum(self.above, self.below)[:width]
        slack = np.where(form.is_fixed, np.inf, np.abs(self.prices))[width:]
        sizes = np.clip(np.concatenate([room, slack]) / unit, 1e-12, 1.0)
        unscaled: Doubles = np.ldexp(sizes, np.clip(-self.scaling.xy_shift, -300, 300))
        return unscaled


def dyadic(values: Doubles, shift: Indices, fraction_bits: int = 60) -> CommonDenominator:
    """values * 2**shift, with the values rounded to so many binary places."""
    rounded = np.rint(np.ldexp(np.clip(np.nan_to_num(values), -1e200, 1e200), fraction_bits))
    powers = (shift - fraction_bits).tolist()
    return CommonDenominator.of(
        exacts(
            [mpz(v) * mpq(2) ** power for v, power in zip(rounded.tolist(), powers, strict=True)]
        )
    )
