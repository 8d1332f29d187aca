"""Claims about a model with integer variables. Feasibility can be proved; optimality is not."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

import numpy as np

from exactlp.analysis.certify.judge import infeasibility, judge_value, opening, refuted
from exactlp.analysis.certify.measures import RoundedVector, Tolerances
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.certify.rounding import rounding_fault
from exactlp.analysis.judgement import Judgement
from exactlp.files.solutions.listing import Listing
from exactlp.linalg.numbers import to_public
from exactlp.methods.request import Request
from exactlp.runtime.budget import Budget
from exactlp.solver.solve import solve_within
from exactlp.trusted.checker import check
from exactlp.trusted.claims.point import PointProof
from exactlp.trusted.digits import brief
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem

_NOT_PROVED = "optimality is not proved, since the model has integer variables"


def judge_integer(answer: Listing, tolerances: Tolerances) -> Judgement:
    problem, budget = tolerances.problem, tolerances.budget
    if answer.status not in ("optimal", None) or not answer.has_point:
        return _judge_status(answer, problem, budget)
    values = [entry.value or ZERO for entry in answer.columns]
    point = ClaimedPoint(tolerances, RoundedVector.point_of(answer))
    judgement = opening(answer, point)
    if fault := infeasibility(judgement) or rounding_fault(point, tolerances):
        return refuted(judgement, fault)
    margin = to_public(sum(np.abs(point.gradient) * point.x.errors, ZERO))
    judgement = judge_value(answer, tolerances, judgement, point.objective, "the point's", margin)
    if judgement.verdict == "refuted":
        return judgement
    if not judgement.violations:
        reason = f"the point is exactly feasible and integral; {_NOT_PROVED}"
        return replace(judgement, verdict="feasible", reason=reason, feasible_point=point.by_name)
    completed = solve_within(Request(_with_integers_fixed(problem, values)), budget)[0]
    if completed.status == "infeasible":
        reason = "the point is within the tolerance, but no feasible point has its integer values"
        return refuted(judgement, reason)
    if completed.status == "unknown":
        return replace(judgement, reason=str(completed.reason))
    check(problem, PointProof(x=completed.x))
    best = None if problem.quadratic else completed.objective
    if (
        best is not None
        and tolerances.sense * (best - point.objective) > 0
        and not point.is_near(best)
    ):
        note = (
            f"The point owes its objective to the tolerance: with its integer values, "
            f"no exactly feasible point is better than {brief(best)}."
        )
        judgement = replace(judgement, notes=(*judgement.notes, note))
    reason = (
        "the point is within the tolerance, and an exactly feasible point has its integer values; "
        + _NOT_PROVED
    )
    return replace(judgement, verdict="feasible", reason=reason, feasible_point=completed.x)


def _with_integers_fixed(problem: Problem, values: list[Fraction]) -> Problem:
    """The continuous problem that is left once each integer variable is rounded."""
    lower, upper = list(problem.column_lower), list(problem.column_upper)
    for j, name in enumerate(problem.column_names):
        if name in problem.integer_columns:
            whole = Fraction(round(values[j]))
            lower[j] = max(bound for bound in (whole, lower[j]) if bound is not None)
            upper[j] = min(bound for bound in (whole, upper[j]) if bound is not None)
    fixed = replace(problem.relaxed(), column_lower=tuple(lower), column_upper=tuple(upper))
    return replace(fixed, quadratic=Matrix())


def _judge_status(answer: Listing, problem: Problem, budget: Budget) -> Judgement:
    """Only the continuous relaxation can be solved, and it settles some claims."""
    judgement = opening(answer, None)
    relaxation, _ = solve_within(Request(problem.relaxed()), budget)
    if relaxation.status == "infeasible":
        note = "The certificate is for the relaxation: check it with --relax."
        judgement = replace(judgement, result=relaxation, notes=(*judgement.notes, note))
        reason = "the model is infeasible even with its integer variables made continuous"
        is_right = "infeasible" in str(answer.status)
        return replace(judgement, verdict="confirmed" if is_right else "refuted", reason=reason)
    if relaxation.status == "optimal" and answer.status == "unbounded":
        return refuted(judgement, "the claim is unbounded, but even the relaxation has an optimum")
    reason = relaxation.reason or (
        f"the model has integer variables, and its relaxation, which is {relaxation.status}, "
        f"neither proves nor refutes that it is {answer.status}"
    )
    return replace(judgement, reason=reason)
