"""The claims that a continuous problem is optimal, infeasible or unbounded.

To maximise is to minimise with -c and -Q; `sense` below is 1 or -1 accordingly.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from exactlp.trusted.arithmetic import Ratio, Values, add, dot, vector_sum
from exactlp.trusted.certificates import CrossedBounds, Farkas, Optimal, Proof, Unbounded
from exactlp.trusted.conditions import (
    Axis,
    Constraints,
    DualBound,
    Tick,
    dual_bound,
    q_times,
    require_complementary,
    require_feasible,
    require_objective,
    side_of,
)
from exactlp.trusted.convexity import require_convex
from exactlp.trusted.digits import brief_text
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.problem import Problem, sense_sign


def check_optimal(problem: Problem, claim: Optimal, tick: Tick) -> None:
    constraints = Constraints.of(problem)
    x, y = constraints.columns.read(claim.x), constraints.rows.read(claim.y)
    slope = require_stationary(problem, x, y)
    require_objective(problem, x, claim.objective, slope)
    require_convex(problem, claim.dependent_columns, tick)


def require_stationary(problem: Problem, x: Values, y: Values) -> Ratio | None:
    """The KKT conditions. With d = c + Qx - Aᵀy, the objective at any z exceeds that at x by

        yᵀ(Az - Ax) + dᵀ(z - x) + ½(z - x)ᵀQ(z - x).

    If each nonzero of y and d stands at a bound that x attains, with the sign of that bound, and Q
    is positive semidefinite, then for a feasible z no term is negative. So none is better than x.

    For a quadratic objective this returns xᵀ(c + Qx) = yᵀAx + dᵀx, summed over those bounds.
    """
    constraints, sense = Constraints.of(problem), sense_sign(problem)
    activities = require_feasible(constraints, x)
    rows = require_complementary(constraints.rows, activities, y, sense, "multiplier")
    reduced = constraints.reduced_costs(problem.cost, y)
    if problem.quadratic:
        reduced = vector_sum(reduced, q_times(problem, x))
    columns = require_complementary(constraints.columns, x, reduced, sense, "reduced cost")
    return add(dot(rows, y), dot(columns, reduced)) if problem.quadratic else None


def check_farkas(problem: Problem, claim: Farkas, _tick: Tick) -> None:
    constraints = Constraints.of(problem)
    require_contradiction(constraints, constraints.rows.read(claim.y))


def require_contradiction(constraints: Constraints, y: Values) -> DualBound:
    """With no cost, a feasible point would show that 0 is at least the dual bound."""
    bound = dual_bound(None, y, constraints)
    if bound.value[0] <= 0:
        raise InvalidCertificate(
            "there is no contradiction: the weighted rows and bounds add up to "
            f"0 >= {brief_text(*bound.value)}"
        )
    return bound


def check_crossed(problem: Problem, claim: CrossedBounds, _tick: Tick) -> None:
    _, rows, columns = Constraints.of(problem)
    axis = rows if claim.kind == "row" else columns
    (index,) = axis.indices([claim.name])
    if not axis.is_crossed(index):
        raise axis.fault(index, "does not have a lower bound above its upper bound")


def check_unbounded(problem: Problem, claim: Unbounded, _tick: Tick) -> None:
    """x + t·ray is feasible for every t ≥ 0, and its objective improves in proportion to t.

    That holds for a quadratic objective too once Q·ray = 0, which leaves cᵀray as the slope.
    """
    _, rows, columns = constraints = Constraints.of(problem)
    x, ray = columns.read(claim.x), columns.read(claim.ray)
    require_feasible(constraints, x)
    _require_unblocked(columns, ray)
    _require_unblocked(rows, constraints.activities(ray))
    q_times_ray = q_times(problem, ray)
    for index, _ in q_times_ray.nonzeros():
        value = brief_text(*q_times_ray.at(index))
        raise columns.fault(index, f"has {value} in Q·ray, which must be 0")
    slope = dot(enumerate(problem.cost), ray)
    if sense_sign(problem) * slope[0] >= 0:
        raise InvalidCertificate(
            f"the objective does not improve along the ray: its slope is {brief_text(*slope)}"
        )


def _require_unblocked(axis: Axis, direction: Values) -> None:
    for index, change in direction.nonzeros():
        side = side_of(-change)
        if axis.bound(index, side) is not None:
            raise axis.fault(index, f"stops the ray at its {side} bound")


# What a larger proof may hold as a part. `checker.py` has the whole table.
STATUS_CHECKS: dict[type[Proof], Callable[[Problem, Any, Tick], None]] = {
    Optimal: check_optimal,
    Farkas: check_farkas,
    CrossedBounds: check_crossed,
    Unbounded: check_unbounded,
}
