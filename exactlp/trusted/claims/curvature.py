"""The claim that the objective is not convex, or in a maximisation not concave."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from exactlp.trusted.arithmetic import compare, inner
from exactlp.trusted.certificates import Proof
from exactlp.trusted.conditions import Constraints, Tick, q_times
from exactlp.trusted.digits import brief, brief_text
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.problem import Problem, sense_sign


@dataclass(frozen=True, kw_only=True)
class CurvatureProof(Proof):
    """Along the `direction` d, dᵀQd is `curvature`, which has the wrong sign."""

    direction: Mapping[str, Fraction]
    curvature: Fraction


def check_curvature(problem: Problem, claim: CurvatureProof, _tick: Tick) -> None:
    direction = Constraints.of(problem).columns.read(claim.direction)
    curvature = inner(q_times(problem, direction), direction)
    if compare(curvature, claim.curvature):
        raise InvalidCertificate(f"dᵀQd is {brief_text(*curvature)}, not {brief(claim.curvature)}")
    if sense_sign(problem) * claim.curvature >= 0:
        raise InvalidCertificate("the curvature does not have the wrong sign")
