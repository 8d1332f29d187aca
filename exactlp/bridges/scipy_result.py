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
from exactlp.trusted.numbers import ZERO, Bound, fraction
from exactlp.trusted.problem import Problem

_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully. (Proved in exact arithmetic.)"),
    "infeasible": (2, "The problem is infeasible. (Proved in exact arithmetic.)"),
    "unbounded": (3, "The problem is unbounded. (Proved in exact arithmetic.)"),
}
_SECTIONS = ("ineqlin", "eqlin", "lower", "upper")


def as_scipy(problem: Problem, result: Result, split: int, sides: Sequence[Bound]) -> Any:
    """Residuals are measured from `sides`, which are b_ub and b_eq before any loosening."""
    stopped = (1, "Time limit reached.") if result.reason == TIME_IS_UP else (4, result.reason)
    code, message = _OUTCOMES.get(result.status, stopped)
    if remarks := [*change_notes(result.changes), *result.notes]:
        message = " ".join([str(message), *remarks])
    x, residuals, marginals = None, [None] * 4, [None] * 4
    if result.status == "optimal":
        point, y = in_order(result.x, problem.column_names), in_order(result.y, problem.row_names)
        room = _differences(sides, activities(problem, result))
        above = _differences(point, problem.column_lower)
        below = _differences(problem.column_upper, point)
        reduced = reduced_costs(problem, result)
        at_lower = [d if d.numerator > 0 else ZERO for d in reduced]
        at_upper = [d if d.numerator < 0 else ZERO for d in reduced]
        x = _objects(point)
        residuals = list(map(_objects, (room[:split], room[split:], above, below)))
        marginals = list(map(_objects, (y[:split], y[split:], at_lower, at_upper)))
    return OptimizeResult(
        x=x,
        fun=result.objective,
        slack=residuals[0],
        con=residuals[1],
        success=code == 0,
        status=code,
        message=message,
        nit=result.run.iterations + result.exact.pivots,
        crossover_nit=0,
        **{
            name: OptimizeResult(residual=residual, marginals=marginal)
            for name, residual, marginal in zip(_SECTIONS, residuals, marginals, strict=True)
        },
        **({"mip_node_count": 0, "mip_dual_bound": 0.0, "mip_gap": 0.0} if code == 0 else {}),
        certificate=result.certificate,
        problem=problem,
        result=result,
    )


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
