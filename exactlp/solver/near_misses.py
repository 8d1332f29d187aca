"""Say when "infeasible" or "unbounded" holds only by as little as rounding in the data explains.

The certificate at hand usually shows that the miss is large. Only if it does not is a second
problem solved.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from exactlp.runtime.budget import STOPS, Budget, OutOfTime, reason_for
from exactlp.solver.result import Result
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.changes import Change
from exactlp.trusted.checker import accepted
from exactlp.trusted.convexify import exponent_below
from exactlp.trusted.digits import rough
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.loosening import LARGEST_LOOSENING, before_loosening, loosening_problem
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.same_changes import count_simplifiable
from exactlp.trusted.vector import Vector

# Solves another problem within the same budget, and looks for no near miss in it.
Solver: TypeAlias = Callable[[Problem], Result]

# A ray's slope is of rounding size below this share of the largest cost.
_ROUNDING_SLOPE = Fraction(1, 10**12)
_NOT_SETTLED = "Whether a tiny loosening would make the model feasible was not settled: {}."


def with_near_miss(problem: Problem, result: Result, solve: Solver, budget: Budget) -> Result:
    """The result with its `least_loosening` and `notes`. If time runs out, its proof is kept."""
    if result.status not in ("infeasible", "unbounded") or result.least_loosening is not None:
        return result
    budget.keep()
    if result.status == "infeasible":
        return _with_least_loosening(problem, result, solve, budget)
    if (note := _slope_note(problem, result, solve, budget)) and note not in result.notes:
        return replace(result, notes=(*result.notes, note))
    return result


def _with_least_loosening(
    problem: Problem, result: Result, solve: Solver, budget: Budget
) -> Result:
    if any(c.name == "loosen" and c.size >= LARGEST_LOOSENING for c in problem.changes):
        return result
    try:
        given = before_loosening(problem)
        if _survives_loosening(given, result):
            return result
        budget.report("finding the least loosening")
        least = solve(loosening_problem(given))
        if least.status == "unknown":
            return replace(result, notes=(*result.notes, _NOT_SETTLED.format(least.reason)))
        if least.objective is None:
            return result
        note = _loosening_note(given, least.objective)
        return replace(result, least_loosening=least.objective, notes=(*result.notes, note))
    except STOPS as stop:
        cause = "time ran out" if isinstance(stop, OutOfTime) else reason_for(stop)
        return replace(result, notes=(*result.notes, _NOT_SETTLED.format(cause)))


def _survives_loosening(problem: Problem, result: Result) -> bool:
    """Whether the same certificate shows that the largest loosening is not enough."""
    assert result.certificate is not None
    if isinstance(result.certificate, Certificate):
        problem = problem.relaxed()
    try:
        accepted(problem.loosened(LARGEST_LOOSENING), replace(result.certificate, changes=()))
    except InvalidCertificate:
        return False
    return True


def _loosening_note(problem: Problem, least: Fraction) -> str:
    enough = Change("loosen", Fraction(10) ** (exponent_below(least) + 1))
    return (
        f"The model misses being feasible by only {rough(least)}, relative to its row bounds, "
        "so rounding in the data can explain it. "
        f"{enough.flag} makes it feasible "
        f"({enough.in_python} in Python).{_simplest_advice(problem)}"
    )


def _simplest_advice(problem: Problem) -> str:
    if not (count := count_simplifiable(problem)):
        return ""
    return (
        f" It also has {counted(count, 'number')} within rounding of a short fraction, so "
        '--floats simplest may give the model that was meant (floats="simplest" in Python).'
    )


def _slope_note(problem: Problem, result: Result, solve: Solver, budget: Budget) -> str | None:
    """Speaks of the proved ray. The second solve only keeps it quiet if a steep ray exists too."""
    steps = Vector.of(result.ray).numerators(problem.column_names)
    slope = sum((c * step for c, step in zip(problem.cost, steps, strict=True) if step), ZERO)
    largest = max(map(abs, problem.cost))
    share = abs(slope) / (largest * max(map(abs, steps)))
    if share > _ROUNDING_SLOPE:
        return None
    try:
        budget.report("finding the steepest ray")
        steepest = solve(_steepest_ray_problem(problem)).objective
    except STOPS:
        steepest = None
    if steepest is not None and abs(steepest) > largest * _ROUNDING_SLOPE * len(steps):
        return None
    advice = _simplest_advice(problem) or (
        " --floats simplest would change no number here, so bound the columns of the ray."
    )
    return (
        f"Along the ray the objective has a slope of only {rough(share)}, relative to the largest "
        f"cost, so rounding in the data can explain it.{advice}"
    )


def _steepest_ray_problem(problem: Problem) -> Problem:
    """The best cost of a direction that no bound stops, with Qd = 0 and entries in [-1, 1]."""

    def limits(bounds: Sequence[Bound], free: Bound) -> tuple[Bound, ...]:
        return tuple(free if bound is None else ZERO for bound in bounds)

    height, flat = len(problem.row_names), len(problem.cost) if problem.quadratic else 0
    q_rows = ((height + i, j, value) for i, j, value in problem.quadratic)
    return Problem(
        sense=problem.sense,
        column_names=problem.column_names,
        row_names=tuple(f"r{i}" for i in range(height + flat)),
        cost=problem.cost,
        matrix=Matrix.from_entries([*problem.matrix, *q_rows]),
        row_lower=limits(problem.row_lower, None) + (ZERO,) * flat,
        row_upper=limits(problem.row_upper, None) + (ZERO,) * flat,
        column_lower=limits(problem.column_lower, -ONE),
        column_upper=limits(problem.column_upper, ONE),
    )
