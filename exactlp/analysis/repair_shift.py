"""The two searches of a repair: for the least shift, and for the optimum of the shifted model."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpz

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import OptimalCandidate, named, unnamed
from exactlp.engine.point import PrimalDual
from exactlp.engine.qp.pair import Pair
from exactlp.linalg.numbers import CommonDenominator, RationalArray, WideFloats, zeros
from exactlp.methods.interior.popov.search import PathSearch
from exactlp.methods.interior.popov.setup import Settings
from exactlp.runtime.budget import Budget
from exactlp.trusted.certificates import Certificate, Optimal
from exactlp.trusted.claims.repair import shift_problem
from exactlp.trusted.numbers import ONE, ZERO, Bound, fraction
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.vector import Vector

Finder: TypeAlias = Literal["popov", "qp"]


class Shift(NamedTuple):
    """`y` is a Farkas vector of the model. On a row that may give, it is -weight · correction."""

    y: CommonDenominator
    correction: Vector
    norm_squared: Fraction
    found_by: Finder
    iterations: int


def least_shift(
    problem: Problem,
    weights: Mapping[str, Fraction],
    held: frozenset[str],
    budget: Budget,
    solve: Callable[[Problem], Certificate],
) -> Shift:
    """By Popov's path without a cost, or else as a general QP. The held rows must be feasible."""
    names = problem.row_names
    inverse_row_weight = RationalArray.of(
        [ZERO if n in held else 1 / weights.get(n, ONE) for n in names]
    )
    search = PathSearch(Settings(), budget)
    found_by: Finder = "popov"
    found = search.outcome(
        ArrayProblem.of(problem).without_objective(), inverse_row_weight=inverse_row_weight
    )
    if isinstance(found, OptimalCandidate):
        y = found.y
    else:
        optimum, found_by = solve(shift_problem(problem, weights, held)), "qp"
        assert isinstance(optimum, Optimal)
        twice = unnamed(names, optimum.y)
        y = CommonDenominator(twice.numerators, 2 * twice.denominator)
    give = CommonDenominator.of(inverse_row_weight.exact)
    shift = CommonDenominator(-give.numerators * y.numerators, give.denominator * y.denominator)
    square = -(shift.numerators * y.numerators).sum()
    norm_squared = fraction(int(square), int(shift.denominator * y.denominator))
    return Shift(y, named(names, shift), norm_squared, found_by, search.iterations)


def optimum_after(
    repaired: Problem, shift: Shift, solve: Callable[[Problem], Certificate]
) -> Certificate:
    """The certificate of the shifted model.

    That model is only just feasible, which floats cannot tell from infeasible. But its points all
    attain the bounds that the shift's y gives a price, so those variables are fixed first. Adding
    enough of that y to the multipliers then mends the signs that fixing left free, at no cost.
    """
    form, width = ArrayProblem.of(repaired), len(repaired.column_names)
    origin = CommonDenominator(zeros(width), mpz(1))
    pressure = PrimalDual(form.without_objective(), origin, shift.y).prices
    columns = _pinned(repaired.column_lower, repaired.column_upper, pressure.take(slice(width)))
    rows = _pinned(repaired.row_lower, repaired.row_upper, pressure.take(slice(width, None)))
    face = replace(
        repaired,
        column_lower=columns[0],
        column_upper=columns[1],
        row_lower=rows[0],
        row_upper=rows[1],
    )
    found = solve(face)
    if not isinstance(found, Optimal):
        return found
    sense = sense_sign(repaired)
    x, y = unnamed(repaired.column_names, found.x), unnamed(repaired.row_names, found.y)
    kind = Pair if repaired.quadratic else PrimalDual
    prices = kind(form, x, CommonDenominator(sense * y.numerators, y.denominator)).prices
    is_wrong = ~form.is_fixed & (prices.mantissa * pressure.mantissa < 0)
    if not is_wrong.any():
        return found
    bits = int((prices.exponent - pressure.exponent)[is_wrong].max()) + 1
    lift = CommonDenominator(
        shift.y.numerators * (sense << max(bits, 0)), shift.y.denominator << max(-bits, 0)
    )
    return replace(found, y=named(repaired.row_names, y.plus(lift)))


def _pinned(
    lower: tuple[Bound, ...], upper: tuple[Bound, ...], prices: WideFloats
) -> tuple[tuple[Bound, ...], tuple[Bound, ...]]:
    sides = list(zip(lower, upper, np.sign(prices.mantissa).tolist(), strict=True))
    return (
        tuple(high if sign < 0 else low for low, high, sign in sides),
        tuple(low if sign > 0 else high for low, high, sign in sides),
    )
