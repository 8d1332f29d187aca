"""The two searches of a repair: for the least shift, and for the optimum of the shifted model."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import OptimalCandidate, named, unnamed
from exactlp.engine.point import PrimalDual
from exactlp.engine.tightness import lifted, tight_sides
from exactlp.linalg.numbers import CommonDenominator, Mask, RationalArray
from exactlp.methods.interior.popov.search import PathSearch
from exactlp.methods.interior.popov.setup import Settings
from exactlp.runtime.budget import Budget
from exactlp.trusted.certificates import Certificate, Optimal
from exactlp.trusted.claims.repair import shift_problem
from exactlp.trusted.numbers import ONE, ZERO, fraction
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

Finder: TypeAlias = Literal["popov", "qp"]


class Shift(NamedTuple):
    """`y` is a Farkas vector of the model. On a row that may shift, it is -weight · correction."""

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
    inverse = CommonDenominator.of(inverse_row_weight.exact)
    shift = CommonDenominator(
        -inverse.numerators * y.numerators, inverse.denominator * y.denominator
    )
    square = -(shift.numerators * y.numerators).sum()
    norm_squared = fraction(int(square), int(shift.denominator * y.denominator))
    return Shift(y, named(names, shift), norm_squared, found_by, search.iterations)


def optimum_after(
    repaired: Problem, shift: Shift, solve: Callable[[Problem], Certificate]
) -> Certificate:
    """The certificate of the shifted model.

    That model is only just feasible, which floats cannot tell from infeasible. But its points all
    attain the bounds that the shift's y gives a price, so those variables are fixed first. Adding
    enough of that y to the multipliers then gives those variables' prices the right signs.
    """
    form = ArrayProblem.of(repaired)
    found = solve(_with_fixed(repaired, *tight_sides(form, shift.y)))
    if not isinstance(found, Optimal):
        return found
    x, y = unnamed(repaired.column_names, found.x), unnamed(repaired.row_names, found.y)
    y = y if repaired.sense == "min" else y.negated()
    if PrimalDual(form, x, y).is_optimal:
        return found
    if form.quadratic is not None:
        gradient = form.cost.exact + form.quadratic.times(x).rationals()
        form = replace(form, cost=RationalArray.of(gradient.tolist()))
    y = lifted(form, y, shift.y, has_cost=True)
    return replace(
        found, y=named(repaired.row_names, y if repaired.sense == "min" else y.negated())
    )


def _with_fixed(problem: Problem, at_lower: Mask, at_upper: Mask) -> Problem:
    width = len(problem.column_names)
    lower = np.array(problem.column_lower + problem.row_lower, dtype=object)
    upper = np.array(problem.column_upper + problem.row_upper, dtype=object)
    lower[at_upper], upper[at_lower] = upper[at_upper], lower[at_lower]
    return replace(
        problem,
        column_lower=tuple(lower[:width]),
        column_upper=tuple(upper[:width]),
        row_lower=tuple(lower[width:]),
        row_upper=tuple(upper[width:]),
    )
