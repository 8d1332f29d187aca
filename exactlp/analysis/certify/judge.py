"""Compare a claim about a continuous model with the proved truth."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from exactlp.analysis.certify.measures import RoundedVector, Tolerances
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.certify.rays import farkas_fault, ray_fault
from exactlp.analysis.certify.rounding import rounding_fault
from exactlp.analysis.judgement import Judgement, Violation
from exactlp.files.solutions.listing import Listing
from exactlp.linalg.numbers import to_exact
from exactlp.runtime.budget import STOPS, reason_for
from exactlp.solver.result import Result
from exactlp.trusted.digits import brief, rough
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO

DIGITS = "the allowance for digits that were not printed"
_HANDLING = {0: "leaves out", -1: "takes the other sign of"}


def opening(answer: Listing, point: ClaimedPoint | None) -> Judgement:
    """What can be said before the truth is known."""
    return Judgement(
        verdict="unknown",
        reason="",
        source=answer.source,
        claimed_status=answer.status,
        claimed_objective=answer.objective if point is not None else None,
        point_objective=None if point is None else point.objective,
        violations=() if point is None else point.violations,
        notes=tuple(answer.notes),
        unchecked=(DIGITS,) * (point is not None and point.needs_digits(None)),
    )


def refuted(judgement: Judgement, reason: str) -> Judgement:
    return replace(judgement, verdict="refuted", reason=reason)


def with_unchecked(judgement: Judgement, part: str) -> Judgement:
    return replace(judgement, unchecked=tuple(dict.fromkeys([*judgement.unchecked, part])))


def describe(violation: Violation) -> str:
    where = f"{violation.kind} {excerpt(violation.name)}"
    if violation.side == "integer":
        return f"{where} is {rough(violation.amount)} away from an integer"
    way = "below" if violation.side == "lower" else "above"
    return f"{where} is {way} its {violation.side} bound by {rough(violation.amount)}"


def infeasibility(judgement: Judgement) -> str | None:
    if not judgement.violations or judgement.violations[0].is_tolerated:
        return None
    return f"the point is not feasible: {describe(judgement.violations[0])}"


def judge(
    answer: Listing, point: ClaimedPoint | None, tolerances: Tolerances, truth: Result
) -> Judgement:
    judgement = replace(opening(answer, point), result=truth)
    if truth.status == "unknown":
        if fault := infeasibility(judgement):
            return refuted(judgement, fault)
        return replace(judgement, reason=str(truth.reason))
    if not answer.is_basis and truth.status not in str(answer.status).split():
        true = truth.status if truth.objective is None else f"optimal at {brief(truth.objective)}"
        return refuted(judgement, f"the claim is {answer.status}, but the model is {true}")
    if truth.objective is None:
        return _judge_rays(answer, tolerances, judgement)
    return _judge_optimum(answer, point, tolerances, judgement, truth.objective)


def _judge_rays(answer: Listing, tolerances: Tolerances, judgement: Judgement) -> Judgement:
    is_farkas = judgement.status == "infeasible"
    values = [entry.ray for entry in (answer.rows if is_farkas else answer.columns)]
    reason = f"the model is {judgement.status}, as claimed"
    if any(value is not None for value in values):
        label, find_fault = ("Farkas vector", farkas_fault) if is_farkas else ("ray", ray_fault)
        judgement = with_unchecked(judgement, f"the test of the claimed {label}")
        if fault := find_fault(tolerances, RoundedVector(values, answer.value_precision)):
            return refuted(judgement, f"{reason}, but the claimed {label} is wrong: {fault}")
        reason += f", and the claimed {label} shows it within the tolerance"
    return replace(judgement, verdict="confirmed", reason=reason)


def _judge_optimum(
    answer: Listing,
    point: ClaimedPoint | None,
    tolerances: Tolerances,
    judgement: Judgement,
    best: Fraction,
) -> Judgement:
    if point is not None:
        judgement = replace(judgement, gap=tolerances.sense * (point.objective - best))
        if point.needs_digits(best):
            judgement = with_unchecked(judgement, DIGITS)
        if fault := infeasibility(judgement):
            return refuted(judgement, fault)
        if not point.is_near(best):
            return refuted(
                judgement,
                f"the point is not optimal: its objective is {brief(point.objective)}, "
                f"and the optimum is {brief(best)}",
            )
        try:
            if fault := rounding_fault(point, tolerances, judgement.result):
                return refuted(judgement, fault)
        except STOPS as stop:
            return replace(judgement, reason=reason_for(stop))
    judgement = replace(judgement, claimed_objective=answer.objective)
    judgement = judge_value(answer, tolerances, judgement, best, "the optimum")
    if judgement.verdict == "refuted":
        return judgement
    if point is None:
        what = "status is" if answer.objective is None else "status and the value are"
        return replace(
            judgement, verdict="confirmed", reason=f"the {what} right; it gives no point"
        )
    is_given = [entry.price is not None for entry in answer.columns]
    if answer.has_duals or any(is_given):
        y = RoundedVector([entry.price for entry in answer.rows], answer.price_precision)
        reduced = RoundedVector([entry.price for entry in answer.columns], answer.price_precision)
        judgement = with_unchecked(judgement, "the test of the claimed duals")
        if fault := point.dual_fault(y if answer.has_duals else None, reduced, is_given):
            return refuted(judgement, f"the point is right, but the duals are wrong: {fault}")
    if not judgement.violations and not judgement.gap:
        return replace(
            judgement, verdict="exact", reason="the point is exactly feasible and optimal"
        )
    reason = "the point is within the tolerance of feasible and of the optimal value"
    if point.needs_digits(best):
        reason += ", allowing for the digits that were not printed"
    return replace(judgement, verdict="confirmed", reason=reason)


def judge_value(
    answer: Listing,
    tolerances: Tolerances,
    judgement: Judgement,
    true: Fraction,
    label: str,
    margin: Fraction = ZERO,
) -> Judgement:
    """Hold the stated objective against the true one, in each way its solver treats a constant."""
    stated, constant = answer.objective, tolerances.problem.constant
    if stated is None:
        return judgement
    room = tolerances.allowed_in_objective(to_exact(true)) + to_exact(
        answer.objective_precision.error(stated) + margin
    )
    fitting = [k for k in (1, 0, -1) if to_exact(abs(stated + (1 - k) * constant - true)) <= room]
    if 1 in fitting:
        return judgement
    reason = f"the objective is stated as {brief(stated)}, but {label} is {brief(true)}"
    for multiple in fitting:
        handling = f"{_HANDLING[multiple]} the objective's constant {brief(constant)}"
        if multiple in answer.constants:
            note = f"The stated objective {handling}, as this solver is known to."
            return replace(judgement, notes=(*judgement.notes, note))
        reason += f"; it {handling}"
    return refuted(judgement, reason)
