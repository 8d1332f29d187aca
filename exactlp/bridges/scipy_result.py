"""An exact result, in the fields of SciPy's `OptimizeResult`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from exactlp.bridges.values import activities, in_order, reduced_costs
from exactlp.model.change_text import change_notes
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.solver.result import Result
from exactlp.trusted.integer_certificates import BestPoint
from exactlp.trusted.numbers import ZERO, Bound, fraction
from exactlp.trusted.problem import Problem

_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully. (Proved in exact arithmetic.)"),
    "infeasible": (2, "The problem is infeasible. (Proved in exact arithmetic.)"),
    "unbounded": (3, "The problem is unbounded. (Proved in exact arithmetic.)"),
}
_SECTIONS = ("ineqlin", "eqlin", "lower", "upper")
_SEARCH_KEYS = ("mip_node_count", "mip_dual_bound", "mip_gap")


def as_scipy_milp(problem: Problem, result: Result, names: tuple[str, ...]) -> Any:
    """`names` are the user's own columns. A stopped search gives its best point."""
    stopped = (1, "Time limit reached.") if result.reason == TIME_IS_UP else (4, result.reason)
    code, message = _OUTCOMES.get(result.status, stopped)
    if remarks := [*change_notes(result.changes), *result.notes]:
        message = " ".join([str(message), *remarks])
    best, bound = result.best, result.bound
    if result.objective is not None:
        best, bound = BestPoint(result.objective, result.x), result.objective
    return OptimizeResult(
        x=None if best is None else _objects(in_order(best.x, names)),
        fun=None if best is None else best.objective,
        success=code == 0,
        status=code,
        message=message,
        mip_node_count=result.nodes,
        mip_dual_bound=bound,
        mip_gap=None if best is None or bound is None else _gap(best.objective, bound),
        certificate=result.certificate,
        problem=problem,
        result=result,
    )


def _gap(best: Fraction, bound: Fraction) -> Fraction | float:
    if best == bound:
        return ZERO
    return abs((best - bound) / best) if best else math.inf


def as_scipy(
    problem: Problem,
    result: Result,
    split: int,
    sides: Sequence[Bound],
    with_integers: Problem | None = None,
) -> Any:
    """Residuals are measured from `sides`, which are b_ub and b_eq before any loosening."""
    answer = as_scipy_milp(with_integers or problem, result, problem.column_names)
    residuals, marginals = [None] * 4, [None] * 4
    if answer.x is not None:
        point = list(answer.x)
        room = _differences(sides, activities(problem, result))
        above = _differences(point, problem.column_lower)
        below = _differences(problem.column_upper, point)
        residuals = list(map(_objects, (room[:split], room[split:], above, below)))
    if with_integers is None:
        for key in _SEARCH_KEYS:
            del answer[key]
        if answer.success:
            answer.update(mip_node_count=0, mip_dual_bound=0.0, mip_gap=0.0)
            y, reduced = in_order(result.y, problem.row_names), reduced_costs(problem, result)
            at_lower = [d if d.numerator > 0 else ZERO for d in reduced]
            at_upper = [d if d.numerator < 0 else ZERO for d in reduced]
            marginals = list(map(_objects, (y[:split], y[split:], at_lower, at_upper)))
    for name, residual, marginal in zip(_SECTIONS, residuals, marginals, strict=True):
        answer[name] = OptimizeResult(residual=residual, marginals=marginal)
    iterations = result.run.iterations + result.exact.pivots
    answer.update(slack=residuals[0], con=residuals[1], nit=iterations, crossover_nit=0)
    return answer


def _differences(larger: Sequence[Bound], smaller: Sequence[Bound]) -> list[Fraction | float]:
    return [
        math.inf if a is None or b is None else _difference(a, b)
        for a, b in zip(larger, smaller, strict=True)
    ]


def _difference(a: Fraction, b: Fraction) -> Fraction:
    """Subtracting Fractions would lose the type that lets a very long one print."""
    (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
    return fraction(p * s - r * q, q * s) if r else a


def _objects(values: Sequence[object]) -> Any:
    return np.fromiter(values, dtype=object, count=len(values))
