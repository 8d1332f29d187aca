"""Claims about an integer model that give no point: a status, and perhaps the optimal value."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from exactlp.analysis.certify.integer_search import Demands, searched, stop_text, truth_text
from exactlp.analysis.certify.judge import opening, refuted
from exactlp.analysis.certify.measures import Tolerances
from exactlp.analysis.judgement import Judgement
from exactlp.files.solutions.listing import Listing
from exactlp.linalg.numbers import to_exact, to_public
from exactlp.methods.request import Request
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.solver.result import Result
from exactlp.solver.solve import solve_within
from exactlp.trusted.digits import brief


def judge_status(answer: Listing, tolerances: Tolerances, demands: Demands) -> Judgement:
    judgement = opening(answer, None)
    if tolerances.problem.quadratic:
        reason = "exactlp does not search an integer model that has a quadratic objective"
        return _by_relaxation(answer, tolerances, replace(judgement, reason=reason))
    truth = searched(tolerances, demands)
    judgement = replace(judgement, result=truth)
    if truth.status == "unknown":
        reason = f"it is not known whether the model is {answer.status}: "
        judgement = replace(judgement, reason=reason + stop_text(truth, demands))
    elif truth.status not in str(answer.status).split():
        true = truth.status if truth.objective is None else f"optimal at {brief(truth.objective)}"
        return refuted(judgement, f"the claim is {answer.status}, but the model is {true}")
    elif truth.objective is None:
        return replace(judgement, verdict="confirmed", reason=f"{truth_text(truth)}, as claimed")
    if answer.status == "optimal":
        return _judge_value(answer, tolerances, demands, judgement, truth)
    is_feasible, is_bounded = truth.best is not None, truth.bound is not None
    if ruled_out := _ruled_out(answer, is_feasible, is_bounded):
        return refuted(judgement, ruled_out)
    if is_bounded or answer.status == "infeasible" or truth.reason == TIME_IS_UP:
        return judgement
    return _by_relaxation(answer, tolerances, judgement)


def _ruled_out(answer: Listing, is_feasible: bool, is_bounded: bool) -> str | None:
    facts = {
        "infeasible": (is_feasible, "the model has a feasible point"),
        "unbounded": (is_bounded, "the objective has a proved bound"),
    }
    against = [facts[word] for word in str(answer.status).split() if word in facts]
    if against and all(holds for holds, _ in against):
        return f"the claim is {answer.status}, but {', and '.join(text for _, text in against)}"
    return None


def _judge_value(
    answer: Listing, tolerances: Tolerances, demands: Demands, judgement: Judgement, truth: Result
) -> Judgement:
    """The value must lie between the bound and the best point, or within the gap of that point."""
    assert answer.objective is not None
    stated, sense = answer.objective, tolerances.sense
    judgement = replace(judgement, claimed_objective=stated)

    def is_beyond(value: Fraction, limit: Fraction, way: int) -> bool:
        room = to_public(tolerances.allowed_in_objective(to_exact(limit)))
        return way * sense * (value - limit) > room + answer.objective_precision.error(stated)

    def fault(value: Fraction) -> str | None:
        if truth.bound is not None and is_beyond(value, truth.bound, -1):
            return f"no feasible point is better than {brief(truth.bound)}"
        best = None if truth.best is None else truth.best.objective
        if best is not None and is_beyond(value, best, 1) and not demands.allows(value, best):
            return f"a feasible point has {brief(best)}"
        return None

    constant = tolerances.problem.constant
    faults = [fault(stated + (1 - multiple) * constant) for multiple in answer.constants]
    if all(faults):
        why = faults[0] if truth.objective is None else truth_text(truth)
        return refuted(judgement, f"the objective is stated as {brief(stated)}, but {why}")
    if truth.objective is None:
        return judgement
    reason = "the status is right, and the value is within the gap; it gives no point"
    return replace(judgement, verdict="confirmed", reason=reason)


def _by_relaxation(answer: Listing, tolerances: Tolerances, judgement: Judgement) -> Judgement:
    """The continuous relaxation settles some claims that no search has."""
    relaxation, _ = solve_within(Request(tolerances.problem.relaxed()), tolerances.budget)
    if relaxation.status == "infeasible":
        note = "The certificate is for the relaxation: check it with --relax."
        judgement = replace(judgement, result=relaxation, notes=(*judgement.notes, note))
        reason = "the model is infeasible even with its integer variables made continuous"
        is_right = "infeasible" in str(answer.status)
        return replace(judgement, verdict="confirmed" if is_right else "refuted", reason=reason)
    if relaxation.status == "optimal":
        if answer.status == "unbounded":
            reason = "the claim is unbounded, but even the relaxation has an optimum"
            return refuted(judgement, reason)
        if ruled_out := _ruled_out(answer, judgement.best is not None, True):
            return refuted(judgement, ruled_out)
    if relaxation.status == "unbounded" and answer.status == "infeasible or unbounded":
        # A multiple of the relaxation's ray is whole, and improves any integer point for ever.
        reason = "the relaxation is unbounded, so the model is infeasible or unbounded, as claimed"
        return replace(judgement, verdict="confirmed", reason=reason)
    reason = relaxation.reason or (
        f"{judgement.reason}; its relaxation, which is {relaxation.status}, "
        f"neither proves nor refutes that it is {answer.status}"
    )
    return replace(judgement, reason=reason)
