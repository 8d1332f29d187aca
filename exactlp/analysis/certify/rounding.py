"""Whether rounding alone can explain a point's misses.

A point is first measured row by row, and each row gets the whole benefit of the digits that were
never printed. But the solver had only one point. With a large coefficient the difference matters:
under x ≥ 0, a printed 0.000 cannot have been -0.0005, whatever that would do for the objective.
So a point that needs those digits passes only if one point near it meets all conditions at once.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from exactlp.analysis.certify.measures import Tolerances
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.linalg.numbers import to_exact, to_public
from exactlp.solver.result import Result
from exactlp.solver.solve import proved
from exactlp.trusted.numbers import Bound
from exactlp.trusted.problem import Problem, constraints_only

_Box = tuple[list[Fraction], list[Fraction]]


def rounding_fault(
    point: ClaimedPoint, tolerances: Tolerances, truth: Result | None = None
) -> str | None:
    """Why no point that prints as this one is feasible, and optimal too if the truth is given."""
    best = None if truth is None else truth.objective
    if not point.needs_digits(best):
        return None
    box = _box(point, tolerances)
    if truth is not None and all(
        low <= truth.x.get(name, 0) <= high
        for name, low, high in zip(tolerances.problem.column_names, *box, strict=True)
    ):
        return None
    within = _within(box, tolerances)
    tolerances.budget.report("allowing for the digits that were not printed")
    found, _ = proved(constraints_only(within) if best is None else within, tolerances.budget)
    if found.objective is None:
        return "the point is not feasible, and neither is any point that rounds to it"
    if best is not None and tolerances.sense * (found.objective - best) > _room(tolerances, best):
        return "the point is not optimal, and neither is any feasible point that rounds to it"
    return None


def _room(tolerances: Tolerances, size: Fraction) -> Fraction:
    return to_public(tolerances.allowed(to_exact(size)))


def _box(point: ClaimedPoint, tolerances: Tolerances) -> _Box:
    """Where the solver's own values may lie, to within the tolerance."""
    lower, upper = [], []
    values, errors = map(to_public, point.x.values), map(to_public, point.x.errors)
    for name, value, error in zip(tolerances.problem.column_names, values, errors, strict=True):
        radius = error + _room(tolerances, value)
        if name in tolerances.problem.integer_columns and error < Fraction(1, 2):
            value, radius = Fraction(round(value)), to_public(tolerances.tolerance)
        lower.append(value - radius)
        upper.append(value + radius)
    return lower, upper


def _within(box: _Box, tolerances: Tolerances) -> Problem:
    """The continuous model inside the box, with every bound loosened by the tolerance."""
    problem = tolerances.problem

    def loosened(bounds: Iterable[Bound], way: int) -> tuple[Bound, ...]:
        return tuple(None if b is None else b + way * _room(tolerances, b) for b in bounds)

    lower = zip(loosened(problem.column_lower, -1), box[0], strict=True)
    upper = zip(loosened(problem.column_upper, 1), box[1], strict=True)
    return replace(
        problem.relaxed(),
        row_lower=loosened(problem.row_lower, -1),
        row_upper=loosened(problem.row_upper, 1),
        column_lower=tuple(side if b is None else max(b, side) for b, side in lower),
        column_upper=tuple(side if b is None else min(b, side) for b, side in upper),
    )
