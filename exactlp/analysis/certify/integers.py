"""Claims about a model with integer variables: first whether the point stands, then the search."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from exactlp.analysis.certify.integer_search import Demands, searched, stop_text, truth_text
from exactlp.analysis.certify.integer_status import judge_status
from exactlp.analysis.certify.judge import infeasibility, judge_value, opening, refuted
from exactlp.analysis.certify.leaks import leak_text, rounded_leak_note
from exactlp.analysis.certify.measures import RoundedVector, Tolerances
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.certify.rounding import rounding_fault
from exactlp.analysis.judgement import Judgement
from exactlp.files.solutions.listing import Listing
from exactlp.linalg.numbers import to_public
from exactlp.methods.request import Request
from exactlp.model.fixing import with_integers_fixed
from exactlp.solver.result import Result
from exactlp.solver.solve import solve_within
from exactlp.trusted.checker import check
from exactlp.trusted.claims.point import PointProof
from exactlp.trusted.digits import brief, rough
from exactlp.trusted.integer_certificates import BestPoint
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO

_QUADRATIC = "optimality is not proved for an integer model with a quadratic objective"


class _Standing(NamedTuple):
    """The verdict on the point alone, and an exactly feasible point that it led to."""

    judgement: Judgement
    known: BestPoint | None = None


def judge_integer(answer: Listing, tolerances: Tolerances, demands: Demands) -> Judgement:
    if answer.status not in ("optimal", None) or not answer.has_point:
        return judge_status(answer, tolerances, demands)
    point = ClaimedPoint(tolerances, RoundedVector.point_of(answer))
    judgement, known = _judge_point(answer, point, tolerances)
    if judgement.verdict == "unknown":
        return judgement
    if tolerances.problem.quadratic:
        return _with_reason(judgement, _QUADRATIC) if judgement else judgement
    tolerances.budget.keep()
    truth = searched(tolerances, demands, point.by_name, known)
    judgement = replace(judgement, result=truth)
    if truth.objective is not None:
        judgement = replace(judgement, gap=tolerances.sense * (point.objective - truth.objective))
    if not judgement:
        return judgement
    must_be_optimal = demands.prove or (answer.status == "optimal" and answer.is_stated)
    if better := _improvement(point, tolerances, demands, truth):
        if must_be_optimal:
            return refuted(judgement, f"the point is not optimal: {better}")
        return _with_reason(judgement, f"it is not optimal, and was not stated to be: {better}")
    return _judge_optimality(point, demands, judgement, truth)


def _with_reason(judgement: Judgement, more: str) -> Judgement:
    return replace(judgement, reason=f"{judgement.reason}; {more}")


def _judge_point(answer: Listing, point: ClaimedPoint, tolerances: Tolerances) -> _Standing:
    judgement = opening(answer, point)
    if fault := infeasibility(judgement) or rounding_fault(point, tolerances):
        if note := rounded_leak_note(tolerances.problem, judgement.violations[0]):
            judgement = replace(judgement, notes=(*judgement.notes, note))
        return _Standing(refuted(judgement, fault))
    margin = to_public(sum(np.abs(point.gradient) * point.x.errors, ZERO))
    judgement = judge_value(answer, tolerances, judgement, point.objective, "the point's", margin)
    if judgement.verdict == "refuted":
        return _Standing(judgement)
    if judgement.violations:
        return _judge_completion(point, tolerances, judgement)
    reason = "the point is exactly feasible and integral"
    judgement = replace(judgement, verdict="feasible", reason=reason, feasible_point=point.by_name)
    return _Standing(judgement, BestPoint(point.objective, point.by_name))


def _judge_completion(
    point: ClaimedPoint, tolerances: Tolerances, judgement: Judgement
) -> _Standing:
    """The point passes only within the tolerance. So fix its integers, and solve for the rest."""
    problem = tolerances.problem
    fixed = replace(with_integers_fixed(problem, point.by_name), quadratic=Matrix())
    completed, _ = solve_within(Request(fixed), tolerances.budget)
    if completed.status == "unknown":
        return _Standing(replace(judgement, reason=str(completed.reason)))
    if completed.status == "infeasible":
        reason = "the point is within the tolerance, but no feasible point has its integer values"
        return _Standing(refuted(judgement, f"{reason}: {leak_text(point, fixed, completed)}"))
    check(problem, PointProof(x=completed.x))
    judgement = replace(judgement, feasible_point=completed.x)
    known = None
    if not problem.quadratic and (best := completed.objective) is not None:
        known = BestPoint(best, completed.x)
        if tolerances.sense * (best - point.objective) > 0 and not point.is_near(best):
            reason = (
                f"the point owes its objective {rough(point.objective, 12)} to the tolerance: "
                f"{leak_text(point, fixed, completed)}; with its integer values, "
                f"no exactly feasible point is better than {brief(best)}"
            )
            return _Standing(refuted(judgement, reason), known)
    reason = (
        "the point is within the tolerance, and an exactly feasible point has its integer values"
    )
    return _Standing(replace(judgement, verdict="feasible", reason=reason), known)


def _improvement(
    point: ClaimedPoint, tolerances: Tolerances, demands: Demands, truth: Result
) -> str | None:
    """What was proved to be better than the point by more than the gap, if anything was."""
    if truth.status == "unbounded":
        return truth_text(truth)
    if truth.best is None:
        return None
    claimed, best = point.objective, truth.best.objective
    is_worse = tolerances.sense * (claimed - best) > 0
    if not is_worse or point.is_near(best) or demands.allows(claimed, best):
        return None
    better = f"a feasible point has {brief(best)}" if truth.objective is None else truth_text(truth)
    return f"its objective is {brief(claimed)}, and {better}"


def _judge_optimality(
    point: ClaimedPoint, demands: Demands, judgement: Judgement, truth: Result
) -> Judgement:
    """For a point that stands, and that nothing known beats by more than the gap."""
    if truth.objective is None:
        return _with_reason(judgement, f"optimality is not proved: {stop_text(truth, demands)}")
    if not judgement.gap:
        how = "its objective is proved optimal"
    else:
        room = "tolerance" if point.is_near(truth.objective) else "gap"
        how = f"its objective is within the {room} of the proved optimum {brief(truth.objective)}"
    if not demands.prove:
        return _with_reason(judgement, how)
    if judgement.violations or judgement.gap:
        return replace(_with_reason(judgement, how), verdict="confirmed")
    return replace(judgement, verdict="exact", reason="the point is exactly feasible and optimal")
