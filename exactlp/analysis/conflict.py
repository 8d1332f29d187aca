"""An irreducible infeasible subset of a model's rows and bounds, with its checked proof."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Literal

import numpy as np

from exactlp.analysis.conflict_answer import Conflict, Side
from exactlp.analysis.conflict_search import smallest_conflict
from exactlp.analysis.integer_conflict import integer_conflict
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import named, unnamed
from exactlp.engine.tightness import bound_sum
from exactlp.linalg.numbers import (
    CommonDenominator,
    Exacts,
    to_public,
)
from exactlp.runtime.budget import Budget
from exactlp.solver.answer import about
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.solver.solve import near_miss_of, solve_plainly
from exactlp.trusted.certificates import CrossedBounds, Farkas
from exactlp.trusted.checker import accepted, check
from exactlp.trusted.claims.conflict import ConflictProof
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem, constraints_only, require_problem
from exactlp.trusted.vector import Vector

__all__ = ["Conflict", "conflict"]


def conflict(
    problem: Problem,
    *,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Conflict:
    """Find a small irreducible set of rows and bounds that makes a model infeasible.

    If the time limit passes while a smaller one is sought, the best so far is returned.
    """
    require_problem(problem)
    constraints, budget = constraints_only(problem), Budget(time_limit, progress)
    found: Conflict
    if problem.integer_columns:
        found = integer_conflict(constraints, budget, _search)
        result = Result(certificate=found.certificate, run=FloatRun(method=""), exact=ExactWork())
    else:
        result = solve_plainly(constraints, budget)
        found = _reduced(constraints, result, budget)
    result = near_miss_of(constraints, result, budget)
    return about(
        problem, replace(found, least_loosening=result.least_loosening, notes=result.notes)
    )


def _search(constraints: Problem, budget: Budget) -> Conflict:
    return _reduced(constraints, solve_plainly(constraints, budget), budget)


def _reduced(constraints: Problem, result: Result, budget: Budget) -> Conflict:
    if result.status != "infeasible":
        status: Literal["feasible", "unknown"] = "unknown" if result.reason else "feasible"
        return Conflict(status=status, x=result.x, reason=result.reason)
    budget.keep()
    if isinstance(result.certificate, CrossedBounds):
        return _crossed(constraints, result.certificate)
    form = ArrayProblem.of(constraints)
    known = form.combined(unnamed(constraints.row_names, result.y).numerators).rationals()
    best = smallest_conflict(form, known, budget)
    return _checked(constraints, form, known if best is None else best, best is not None)


def _checked(
    problem: Problem, form: ArrayProblem, prices: Exacts, is_irreducible: bool
) -> Conflict:
    whole = CommonDenominator.of(prices).smallest_integers().numerators
    multipliers = [
        Vector(named(names, CommonDenominator(part, 1)).nonzero_numerators())
        for names, part in zip(
            (problem.column_names, problem.row_names), np.split(whole, [form.width]), strict=True
        )
    ]
    bounds: dict[str, Side] = {
        name: "lower" if value > 0 else "upper"
        for name, value in multipliers[0].nonzero_numerators().items()
    }
    margin = to_public(bound_sum(form, whole))
    proof = accepted(
        problem,
        ConflictProof(
            row_multipliers=multipliers[1],
            bound_multipliers=multipliers[0],
            margin=margin,
            is_irreducible=is_irreducible,
        ),
    )
    found = Conflict(
        status="infeasible",
        rows=tuple(multipliers[1]),
        bounds=bounds,
        row_multipliers=multipliers[1],
        bound_multipliers=multipliers[0],
        margin=margin,
        certificate=Farkas(proof.row_multipliers, changes=proof.changes),
        fixed={name: value for name, value in _fixed_columns(problem).items() if name in bounds},
        is_irreducible=is_irreducible,
    )
    return _with_model(problem, found)


def _fixed_columns(problem: Problem) -> dict[str, Fraction]:
    columns = zip(problem.column_names, problem.column_lower, problem.column_upper, strict=True)
    return {name: lower for name, lower, upper in columns if lower is not None and lower == upper}


def _crossed(problem: Problem, certificate: CrossedBounds) -> Conflict:
    found = Conflict(status="infeasible", certificate=certificate)
    if certificate.kind == "row":
        return _with_model(problem, replace(found, rows=(certificate.name,)))
    return _with_model(problem, replace(found, bounds={certificate.name: "both"}))


def _with_model(problem: Problem, found: Conflict) -> Conflict:
    """The certificate, which holds for the user's model, must hold for the members alone too."""
    assert found.certificate is not None
    chosen = set(found.rows)
    rows = {i: k for k, i in enumerate(i for i, n in enumerate(problem.row_names) if n in chosen)}
    entries = [(rows[i], j, value) for i, j, value in problem.matrix if i in rows]
    used = {j for _, j, _ in entries}
    kept = [j for j, name in enumerate(problem.column_names) if j in used or name in found.bounds]
    columns = {j: k for k, j in enumerate(kept)}
    sides = {j: found.bounds.get(problem.column_names[j]) for j in kept}
    model = Problem(
        sense="min",
        name=problem.name,
        changes=problem.changes,
        column_names=tuple(problem.column_names[j] for j in kept),
        row_names=found.rows,
        cost=(ZERO,) * len(kept),
        matrix=Matrix.from_entries((i, columns[j], value) for i, j, value in entries),
        row_lower=tuple(problem.row_lower[i] for i in rows),
        row_upper=tuple(problem.row_upper[i] for i in rows),
        column_lower=tuple(
            problem.column_lower[j] if sides[j] in ("lower", "both") else None for j in kept
        ),
        column_upper=tuple(
            problem.column_upper[j] if sides[j] in ("upper", "both") else None for j in kept
        ),
    )
    check(model, found.certificate)
    return replace(found, model=model)
