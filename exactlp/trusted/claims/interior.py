"""The claim of `interior`: x is strictly inside every inequality that any feasible point is.

Multipliers y give a dual bound of 0 on the cost 0, so every feasible point attains each side that
has weight in it. All other inequalities are compared with x directly. Equalities and fixed columns
are no inequalities.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar, Literal

from exactlp.trusted.arithmetic import Values, compare
from exactlp.trusted.certificates import SIDES, Proof, Side
from exactlp.trusted.conditions import Axis, Constraints, Tick, dual_bound, require_feasible
from exactlp.trusted.digits import brief_text
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector


@dataclass(frozen=True, kw_only=True)
class InteriorProof(Proof):
    """`rows` and `columns` give the side of each that is always tight.

    Weighted by `y`, the rows add up to: a sum of the named slacks, each with a weight of 1 or
    more, is 0. An infeasible model has an ordinary certificate instead.
    """

    claim: ClassVar[str] = "interior"

    x: Mapping[str, Fraction]
    y: Mapping[str, Fraction] = field(default_factory=Vector)
    rows: Mapping[str, Side] = field(default_factory=dict)
    columns: Mapping[str, Side] = field(default_factory=dict)

    @property
    def status(self) -> Literal["interior", "boundary"]:
        return "boundary" if self.rows or self.columns else "interior"


def check_interior(problem: Problem, claim: InteriorProof, _tick: Tick) -> None:
    _, rows, columns = constraints = Constraints.of(problem)
    x = columns.read(claim.x)
    activities = require_feasible(constraints, x)
    bound = dual_bound(None, rows.read(claim.y), constraints)
    _require_weighted(rows, claim.rows, bound.rows)
    _require_weighted(columns, claim.columns, bound.columns)
    if bound.value[0]:
        total = brief_text(-bound.value[0], bound.value[1])
        raise InvalidCertificate(f"the weighted slacks add up to {total}, not to 0")
    _require_inside(rows, claim.rows, activities)
    _require_inside(columns, claim.columns, x)


def _require_weighted(axis: Axis, tight: Mapping[str, Side], weights: Values) -> None:
    for index, side in zip(axis.indices(tight), tight.values(), strict=True):
        if side not in _inequalities(axis, index):
            raise axis.fault(index, f"has no {side} bound that is an inequality")
        p, q = weights.at(index)
        if (p if side == "lower" else -p) < q:
            raise axis.fault(index, f"needs a weight of 1 or more on its {side} bound")


def _require_inside(axis: Axis, tight: Mapping[str, Side], values: Values) -> None:
    for index, name in enumerate(axis.names):
        for side, bound in _inequalities(axis, index).items():
            if tight.get(name) != side and not compare(values.at(index), bound):
                raise axis.fault(index, f"is at its {side} bound, not strictly inside")


def _inequalities(axis: Axis, index: int) -> dict[Side, Fraction]:
    """The finite bounds by side, unless they are equal."""
    if axis.lower[index] == axis.upper[index]:
        return {}
    return {side: bound for side in SIDES if (bound := axis.bound(index, side)) is not None}
