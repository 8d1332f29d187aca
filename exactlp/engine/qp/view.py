"""The errors of an exact pair in doubles, and the active set that they suggest."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.qp.pair import Pair, dyadic
from exactlp.engine.qp.scaling import Scaling
from exactlp.linalg.numbers import Doubles, Exacts, Mask, exacts
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis

_LARGEST_BITS = 700
_DECIMALS_PER_BIT = math.log10(2)


class Guess(NamedTuple):
    """A place of BASIC means not held. Every variable is held or unpriced, and may be both."""

    places: Basis
    is_unpriced: Mask


class View:
    """A pair's distances from the bounds and its prices, scaled, and then magnified by 2**bits."""

    def __init__(self, scaling: Scaling, pair: Pair, bits: int = 0) -> None:
        self.scaling, self.pair, self.bits = scaling, pair, bits
        form = pair.form
        above, below = (
            gap.shifted(scaling.value_shift + bits).doubles(_LARGEST_BITS)
            for gap in (pair.above_lower, pair.below_upper)
        )
        self.above = np.where(form.has_lower, above, np.inf)
        self.below = np.where(form.has_upper, below, np.inf)
        self.prices = pair.prices.shifted(scaling.price_shift + bits).doubles(_LARGEST_BITS)

    @classmethod
    def of_floats(cls, form: ArrayProblem, x: Doubles, y: Doubles | None) -> View:
        scaling = Scaling(form)
        both = np.concatenate([x, np.zeros(form.height) if y is None else y])
        with np.errstate(all="ignore"):
            both = np.ldexp(both, scaling.pair_shift)
        return cls.of_scaled(scaling, both[: form.width], both[form.width :])

    @classmethod
    def of_scaled(cls, scaling: Scaling, x: Doubles, y: Doubles) -> View:
        form, shift = scaling.form, -scaling.pair_shift
        return cls(scaling, Pair(form, dyadic(x, shift[: len(x)]), dyadic(y, shift[len(x) :])))

    def rounded(self, decimals: int | None = None) -> Exacts:
        """(x, y) to so many decimal places once scaled; by default, a few beyond the error."""
        if decimals is None:
            decimals = max(12, math.ceil(min(self.correct_bits, 300) * _DECIMALS_PER_BIT) + 3)
        places = decimals + np.ceil(self.scaling.pair_shift * _DECIMALS_PER_BIT).astype(np.int64)
        values = np.concatenate([self.pair.x.rationals(), self.pair.y.rationals()])
        units = (mpq(10) ** count for count in places.tolist())
        return exacts([round(v * unit) / unit for v, unit in zip(values, units, strict=True)])

    @cached_property
    def error(self) -> float:
        """The most that a step against the prices would move a variable. It is 0 at an optimum."""
        return float(np.abs(np.clip(-self.prices, -self.above, self.below)).max())

    @property
    def correct_bits(self) -> int:
        """Minus the logarithm of the error before magnification."""
        return self.bits - math.frexp(self.error or 2.0**-_LARGEST_BITS)[1]

    def magnified(self) -> View:
        """The same pair, with its error between 1/2 and 1."""
        return View(self.scaling, self.pair, self.correct_bits)

    def by_comparison(self) -> Guess:
        """Wei's rule: a variable is at a bound if it is nearer to it than its price is to zero."""
        is_low = (self.above <= self.prices) | self.pair.form.is_fixed
        places = np.where(is_low, AT_LOWER, np.where(self.below <= -self.prices, AT_UPPER, BASIC))
        return Guess(places.astype(np.int8), places == BASIC)

    def by_threshold(self) -> Guess:
        """Take as zero every distance and price below the square root of the error.

        Once the error is small enough, that also finds the variables where both are zero.

        F. Facchinei, A. Fischer and C. Kanzow, "On the accurate identification of active
        constraints", SIAM Journal on Optimization 9 (1998).
        """
        limit = 2.0 ** min(self.bits - self.correct_bits // 2, _LARGEST_BITS - 10)
        is_fixed = self.pair.form.is_fixed
        is_held = (np.minimum(self.above, self.below) <= limit) | is_fixed
        places = np.where(is_held, np.where(self.above <= self.below, AT_LOWER, AT_UPPER), BASIC)
        places[is_fixed] = AT_LOWER
        return Guess(places.astype(np.int8), ~is_held | (np.abs(self.prices) <= limit) & ~is_fixed)

    def leeway(self) -> Doubles:
        """How far each entry of (x, y) may move before it breaks a bound or changes its sign."""
        form, width = self.pair.form, self.pair.form.width
        unit = 2.0 ** min(max(self.bits, -200), 600)
        room = np.minimum(self.above, self.below)[:width]
        slack = np.where(form.is_fixed, np.inf, np.abs(self.prices))[width:]
        sizes = np.clip(np.concatenate([room, slack]) / unit, 1e-12, 1.0)
        unscaled: Doubles = np.ldexp(sizes, np.clip(-self.scaling.pair_shift, -300, 300))
        return unscaled
