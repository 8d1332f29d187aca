"""The claim about a point: its objective, and every condition that it misses.

With no violations, the point is feasible, and integral where the model asks for that.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exactlp.trusted.arithmetic import Ratio, compare
from exactlp.trusted.certificates import Proof
from exactlp.trusted.conditions import Constraints, Tick, fractional, require_objective, violations
from exactlp.trusted.digits import brief_text
from exactlp.trusted.errors import fault
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem


@dataclass(frozen=True, kw_only=True)
class PointProof(Proof):
    """`violations` gives each amount by its kind, its name, and "lower", "upper" or "integer".

    An `objective` of None is not stated.
    """

    x: Mapping[str, Fraction]
    objective: Fraction | None = None
    violations: Mapping[tuple[str, str, str], Fraction] = field(default_factory=dict)


def check_point(problem: Problem, claim: PointProof, _tick: Tick) -> None:
    _, rows, columns = constraints = Constraints.of(problem)
    x = columns.read(claim.x)
    found: dict[tuple[str, str, str], Ratio] = {}
    for axis, values in (columns, x), (rows, constraints.activities(x)):
        for index, side, _, amount in violations(axis, values):
            found[axis.kind, axis.names[index], side] = amount
    for index, amount in fractional(problem, x):
        found["column", columns.names[index], "integer"] = amount
    for key in found | dict.fromkeys(claim.violations):
        kind, name, condition = key
        if key not in found:
            raise fault(kind, name, f"does not miss its {condition} condition")
        if compare(found[key], claim.violations.get(key, ZERO)):
            raise fault(
                kind, name, f"misses its {condition} condition by {brief_text(*found[key])}"
            )
    if claim.objective is not None:
        require_objective(problem, x, claim.objective)
