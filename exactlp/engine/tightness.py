"""Bounds that every feasible point meets, and the smaller problem that fixing them leaves.

Multipliers y give the prices p = (-Aᵀy, y), and pᵀ(x, s) = 0 at every point with Ax = s. Multiply
each positive price by its variable's lower bound, and each negative one by the upper. If the sum
is positive, no point is feasible. If it is 0, every feasible point meets each of those bounds.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.point import PrimalDual
from exactlp.linalg.numbers import CommonDenominator, Exact, Exacts, Mask, RationalArray


def margin(form: ArrayProblem, y: CommonDenominator) -> Exact:
    """A positive multiple of that sum. Each price must have a bound on its side."""
    return bound_sum(form, form.combined(y.numerators).rationals())


def bound_sum(form: ArrayProblem, prices: Exacts) -> Exact:
    return mpq((prices * np.where(prices > 0, form.lower.exact, form.upper.exact)).sum())


def tight_sides(form: ArrayProblem, y: CommonDenominator) -> tuple[Mask, Mask]:
    """The lower and the upper bounds that have a price, leaving out the fixed variables."""
    prices = form.combined(y.numerators).numerators
    return (prices > 0) & ~form.is_fixed, (prices < 0) & ~form.is_fixed


def is_strictly_inside(form: ArrayProblem, x: CommonDenominator) -> bool:
    """Whether a feasible x meets no bound but those of the fixed variables."""
    at_lower, at_upper = PrimalDual(form, x).attained
    return not ((at_lower | at_upper) & ~form.is_fixed).any()


def fixed(form: ArrayProblem, at_lower: Mask, at_upper: Mask) -> ArrayProblem:
    count = len(at_lower)
    both, index = RationalArray.joined(form.lower, form.upper), np.arange(count)
    return replace(
        form,
        lower=both.take(index + count * at_upper),
        upper=both.take(index + count * ~at_lower),
        has_lower=form.has_lower | at_upper,
        has_upper=form.has_upper | at_lower,
    )


def lifted(
    form: ArrayProblem, y: CommonDenominator, proof: CommonDenominator, has_cost: bool
) -> CommonDenominator:
    """Multipliers for this form, from those for the form in which `proof`'s bounds were fixed.

    A fixed variable's price may have either sign. Adding enough of the proof, whose margin is 0,
    gives each the sign of its bound strictly, and leaves the dual objective as it is.
    """
    own, prices = (
        form.combined(proof.numerators).rationals(),
        form.combined(y.numerators).rationals(),
    )
    tight = np.flatnonzero((own != 0) & ~form.is_fixed)
    if has_cost:
        prices[: form.width] += form.cost.exact * y.denominator
    needed = (-prices[tight] / (own[tight] * mpq(1))).max(initial=mpq(-1)) / y.denominator
    if needed < 0:
        return y
    # The least power of two that is more than enough keeps the numbers short.
    bits = needed.numerator.bit_length() - needed.denominator.bit_length() + 1 if needed else 0
    return y.plus(CommonDenominator.of(proof.numerators * mpq(2) ** bits))
