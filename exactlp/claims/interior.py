"""The claim of `interior`: x is strictly inside every inequality that any feasible point is.

The inequalities that are named as always tight reduce to one certificate, for the problem that
maximises their total slack: its optimum is 0. That certificate also shows that x is feasible. All
other inequalities are compared with x directly. Equalities and fixed columns are no inequalities.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, ClassVar, Literal, Self, TypeAlias

from exactlp import checker
from exactlp.certificate import Optimal
from exactlp.claims.claim import DerivedProof
from exactlp.errors import InputError, InvalidCertificate, fault
from exactlp.formats import certificates
from exactlp.matrix import Matrix
from exactlp.problem import Problem, require_continuous
from exactlp.rationals import ZERO, Bound
from exactlp.vector import Vector

Side: TypeAlias = Literal["lower", "upper"]
_SIGN = {"lower": 1, "upper": -1}


@dataclass(frozen=True, kw_only=True)
class InteriorProof(DerivedProof):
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

    def facts(self) -> dict[str, object]:
        return {"claim": self.claim, "always_tight": [*self.rows, *self.columns]}

    def check(self, problem: Problem) -> None:
        require_continuous(problem)
        # Less the 1 that the objective gives each slack, y is that problem's shadow prices.
        prices = {name: -value for name, value in Vector.of(self.y).items()}
        prices |= {name: prices.get(name, ZERO) + _SIGN[side] for name, side in self.rows.items()}
        derived = total_slack_problem(problem, self.rows, self.columns)
        try:
            checker.check(derived, Optimal(ZERO, self.x, prices))
        except InvalidCertificate as error:
            where = "in the problem of the greatest total slack, " * (self.status == "boundary")
            raise InvalidCertificate(f"{where}{error}", error.row, error.column) from None

        x = Vector.of(self.x)
        values = x.numerators(problem.column_names)
        activities = [ZERO] * len(problem.row_names)
        for i, j, coefficient in problem.matrix:
            activities[i] += coefficient * values[j]
        for kind, tight, scaled in ("row", self.rows, activities), ("column", self.columns, values):
            for (name, sides), value in zip(_inequalities(problem, kind), scaled, strict=True):
                for side, bound in sides.items():
                    if value == bound * x.denominator and tight.get(name) != side:
                        raise fault(kind, name, f"is at its {side} bound, not strictly inside")

    def members(self) -> Iterator[str]:
        tight = {"rows": dict(self.rows), "columns": dict(self.columns)}
        yield f',\n "always_tight": {json.dumps(tight)}'
        yield from certificates.vector_member("x", self.x)
        yield from certificates.vector_member("y", self.y)

    @classmethod
    def parse(cls, document: dict[str, Any]) -> Self:
        tight = certificates.keywords(document.get("always_tight", {}))
        parts = [tight.get(key, {}) for key in ("rows", "columns")] if type(tight) is dict else []
        if not parts or not all(type(part) is dict and _are_sides(part) for part in parts):
            raise InputError(
                '"always_tight" must hold "rows" and "columns", '
                'each an object that maps names to "lower" or "upper"'
            )
        x, y = (certificates.parse_vector(document, key) for key in ("x", "y"))
        rows, columns = ({name: side.lower() for name, side in part.items()} for part in parts)
        proof = cls(x=x, y=y, rows=rows, columns=columns)
        if document.get("status") != proof.status:
            raise InputError(f'with this "always_tight", "status" must be "{proof.status}"')
        return proof


def total_slack_problem(
    problem: Problem, rows: Mapping[str, Side], columns: Mapping[str, Side]
) -> Problem:
    """The same constraints, under which to maximise the sum of the named slacks."""
    constant = ZERO
    for kind, tight in ("row", rows), ("column", columns):
        inequalities = dict(_inequalities(problem, kind))
        for name, side in tight.items():
            if name not in inequalities:
                raise fault(kind, name, "is not in the model")
            if side not in inequalities[name]:
                raise fault(kind, name, f"has no {side} bound that is an inequality")
            constant -= _SIGN[side] * inequalities[name][side]
    cost = [
        ZERO + _SIGN[columns[name]] if name in columns else ZERO for name in problem.column_names
    ]
    for i, j, coefficient in problem.matrix:
        if (name := problem.row_names[i]) in rows:
            cost[j] += _SIGN[rows[name]] * coefficient
    return replace(problem, sense="max", cost=tuple(cost), constant=constant, quadratic=Matrix())


def _inequalities(problem: Problem, kind: str) -> Iterator[tuple[str, dict[str, Fraction]]]:
    """Each row's or each column's name, and its finite bounds by side unless they are equal."""
    lowers: tuple[Bound, ...] = getattr(problem, f"{kind}_lower")
    uppers: tuple[Bound, ...] = getattr(problem, f"{kind}_upper")
    for name, lower, upper in zip(getattr(problem, f"{kind}_names"), lowers, uppers, strict=True):
        sides = {} if lower == upper else {"lower": lower, "upper": upper}
        yield name, {side: bound for side, bound in sides.items() if bound is not None}


def _are_sides(part: dict[str, object]) -> bool:
    return all(type(side) is str and side.lower() in _SIGN for side in part.values())
