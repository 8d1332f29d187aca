"""The two searches of a repair: for the least shift, and for the optimum of the shifted model."""

from __future__ import annotations

from collections.abc import Callable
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
from exactlp.trusted.claims.repair_problems import (
    Member,
    Movable,
    Norm,
    freed,
    shift_columns,
    shift_problem,
)
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ONE, ZERO, fraction
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

Finder: TypeAlias = Literal["popov", "qp", "lp", "cover"]
Solve: TypeAlias = Callable[[Problem], Certificate]


class Shift(NamedTuple):
    """`y` proves the optimum of the shift problem, and is a Farkas vector of the model."""

    y: CommonDenominator
    correction: Vector
    bound_correction: Vector
    norm_squared: Fraction
    found_by: Finder
    iterations: int = 0


def least_shift(problem: Problem, movable: Movable, budget: Budget, solve: Solve) -> Shift:
    """The least sum of squares, by Popov's path without a cost, or else as a general QP.

    What may not move must be feasible. The path shifts only rows, so it is given bounds as rows.
    """
    lifted_problem, members = _with_bounds_as_rows(problem, movable)
    inverse_row_weight = RationalArray.of(
        [1 / movable[m] if m in movable else ZERO for m in members]
    )
    search = PathSearch(Settings(), budget)
    found = search.outcome(
        ArrayProblem.of(lifted_problem).without_objective(), inverse_row_weight=inverse_row_weight
    )
    if not isinstance(found, OptimalCandidate):
        shift = by_shift_problem(problem, movable, "2", solve)
        return shift._replace(iterations=search.iterations)
    y, inverse = found.y, CommonDenominator.of(inverse_row_weight.exact)
    shifts, denominator = -inverse.numerators * y.numerators, inverse.denominator * y.denominator
    square = -(shifts * y.numerators).sum()
    height = len(problem.row_names)
    by_column = dict(
        zip((m.name for m in members[height:]), map(int, shifts[height:]), strict=True)
    )
    return Shift(
        CommonDenominator(2 * y.numerators[:height], y.denominator),
        named(problem.row_names, CommonDenominator(shifts[:height], denominator)),
        Vector(by_column, int(denominator)),
        fraction(int(square), int(denominator * y.denominator)),
        "popov",
        search.iterations,
    )


def by_shift_problem(problem: Problem, movable: Movable, norm: Norm, solve: Solve) -> Shift:
    """The least sum of squares as a QP, or the least sum of sizes as an LP."""
    optimum = solve(shift_problem(problem, movable, norm))
    assert isinstance(optimum, Optimal)
    shifts = {"row": dict.fromkeys(problem.row_names, ZERO), "column": {}}
    for member in movable:
        parts = (sign * optimum.x.get(name, ZERO) for name, sign in shift_columns(member, norm))
        shifts[member.kind][member.name] = sum(parts, ZERO)
    return Shift(
        unnamed(problem.row_names, optimum.y),
        Vector.of(shifts["row"]),
        Vector.of(shifts["column"]),
        optimum.objective if norm == "2" else ZERO,
        "qp" if norm == "2" else "lp",
    )


def _with_bounds_as_rows(problem: Problem, movable: Movable) -> tuple[Problem, list[Member]]:
    """The constraints with a row for each column's bounds that may move, and each row's member."""
    members = [Member("row", name) for name in problem.row_names]
    limits = zip(problem.column_names, problem.column_lower, problem.column_upper, strict=True)
    columns = [
        j
        for j, (name, lower, upper) in enumerate(limits)
        if Member("column", name) in movable and (lower, upper) != (None, None)
    ]
    if not columns:
        return problem, members
    units = [(i, j, ONE) for i, j in enumerate(columns, len(members))]
    bounds = [Member("column", problem.column_names[j]) for j in columns]
    with_rows = replace(
        freed(problem, set(bounds)),
        row_names=tuple(member.label for member in members + bounds),
        matrix=Matrix.from_entries([*problem.matrix, *units]),
        row_lower=problem.row_lower + tuple(problem.column_lower[j] for j in columns),
        row_upper=problem.row_upper + tuple(problem.column_upper[j] for j in columns),
    )
    return with_rows, members + bounds


def optimum_after(repaired: Problem, shift: Shift, solve: Solve) -> Certificate:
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
