"""Decide an implication: refute each way for a goal to be false, or find a point where it is."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace

from exactlp.analysis.decision import Decision
from exactlp.analysis.prove.fewest import fewest
from exactlp.analysis.prove.integers import branched
from exactlp.analysis.prove.simplest import simple_solution, simplified
from exactlp.analysis.prove.systems import Point, alternative, meets
from exactlp.runtime.budget import STOPS, Budget, OutOfTime, reason_for
from exactlp.trusted.checker import accepted
from exactlp.trusted.claims.implication import ImplicationProof, Refutation, TreeRefutation
from exactlp.trusted.implication import Comparison, Implication
from exactlp.trusted.integer_implication import rounded
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.vector import Vector

# The work for asking whether integer premises are consistent, once the claim is known to hold.
_WORK_FOR_VACUITY = 5000


def decide(claim: Implication, budget: Budget) -> Decision:
    try:
        proof = accepted(claim, _proof(claim, budget))
    except STOPS as stop:
        return Decision(claim=claim, reason=reason_for(stop), changes=claim.changes)
    if proof.status == "holds":
        with contextlib.suppress(OutOfTime):
            proof = accepted(claim, _with_consistency(claim, proof, budget))
    return Decision(claim=claim, certificate=proof, changes=claim.changes)


def _proof(claim: Implication, budget: Budget) -> ImplicationProof:
    refutations = []
    for denial in claim.denials:
        budget.report("looking for a counterexample")
        is_empty = not denial.terms and meets(denial, {})  # as the denial of "false" is
        found = settled(claim, claim.premises if is_empty else [*claim.premises, denial], budget)
        assert found is not None
        if isinstance(found, dict):
            return ImplicationProof(status="fails", x=_in_order(claim, found))
        if is_empty or (isinstance(found, Refutation) and not found.goal):
            return ImplicationProof(status="vacuous", refutations=(found,))
        refutations.append(found)
    return ImplicationProof(status="holds", refutations=tuple(refutations))


def _with_consistency(
    claim: Implication, proof: ImplicationProof, budget: Budget
) -> ImplicationProof:
    """The proof with a point that meets the premises, or else their contradiction."""
    budget.report("testing the premises")
    found = settled(claim, claim.premises, budget, _WORK_FOR_VACUITY)
    if found is None:
        return proof
    if isinstance(found, dict):
        return replace(proof, x=_in_order(claim, found))
    return ImplicationProof(status="vacuous", refutations=(found,))


def settled(
    claim: Implication, given: Sequence[Comparison], budget: Budget, work: float = math.inf
) -> Point | Refutation | TreeRefutation | None:
    """A solution of the premises and any denial after them, or a refutation. None is undecided."""
    relations = [rounded(relation, claim.integers) for relation in given]
    point, weights = alternative(relations, budget)
    if point is None:
        assert weights is not None
        weights = fewest(relations, weights, budget)
        goal = weights.pop(len(claim.premises), ZERO)
        return Refutation({relations[i].name: weight for i, weight in weights.items()}, goal)
    if (simple := simple_solution(relations, claim.integers, budget)) is not None:
        return simple
    if any(point.get(name, ZERO).denominator > 1 for name in claim.integers):
        if not isinstance(found := branched(claim, relations, budget, work), dict):
            return found
        point = found
    return simplified(relations, claim.integers, point, budget)


def _in_order(claim: Implication, point: Point) -> Vector:
    return Vector.of({name: point.get(name, ZERO) for name in claim.variables})
