"""The claim that some rows and bounds cannot all hold, though without any one the rest can.

The members are the rows and column bounds that have weight in a Farkas proof, so their normals are
dependent, with no weight 0. If the normals of all but one are independent, that is their only
dependence. Then without any one member the others are independent too, and can all hold with
equality (Gleeson and Ryan, ORSA Journal on Computing 2, 1990).
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from exactlp.trusted.arithmetic import compare
from exactlp.trusted.certificates import Proof
from exactlp.trusted.claims.status import require_contradiction
from exactlp.trusted.conditions import Constraints, Tick
from exactlp.trusted.digits import brief, brief_text
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.rank import are_independent


@dataclass(frozen=True, kw_only=True)
class ConflictProof(Proof):
    """With these weights, the rows and the column bounds add up to 0 ≥ `margin`.

    Unless `is_irreducible`, it is not claimed that each of them is needed.
    """

    row_multipliers: Mapping[str, Fraction]
    bound_multipliers: Mapping[str, Fraction]
    margin: Fraction
    is_irreducible: bool = True


def check_conflict(problem: Problem, claim: ConflictProof, tick: Tick) -> None:
    _, rows, columns = constraints = Constraints.of(problem)
    bound = require_contradiction(constraints, rows.read(claim.row_multipliers))
    if compare(bound.value, claim.margin):
        raise InvalidCertificate(
            f"the margin is {brief_text(*bound.value)}, not {brief(claim.margin)}"
        )
    columns.indices(claim.bound_multipliers)
    for j, name in enumerate(columns.names):
        if compare(bound.columns.at(j), claim.bound_multipliers.get(name, ZERO)):
            raise columns.fault(j, f"needs the multiplier {brief_text(*bound.columns.at(j))}")
    if not claim.is_irreducible:
        return
    members = [i for i, _ in bound.rows.nonzeros()]
    if len(members) + len(list(bound.columns.nonzeros())) > 1:
        for i in filter(rows.is_crossed, members):
            raise rows.fault(i, "cannot hold even by itself")
    # A bound's normal is a unit vector, which takes its column out of the rows' normals.
    others = set(members[1:])
    normals = [
        (i, j, value)
        for i, j, value in problem.matrix
        if i in others and not bound.columns.numerators[j]
    ]
    if not are_independent(others, normals, tick):
        raise InvalidCertificate("it is not shown that each member of the conflict is needed")
