"""The claims that a basis of a linear program is singular, or is or is not optimal.

A basis names the nonbasic rows and columns, as many as the model has columns, and where each is
held. Its equations are that those take their stated values, and that all others have price 0.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.trusted.arithmetic import Values, compare
from exactlp.trusted.certificates import Proof
from exactlp.trusted.claims.status import require_stationary
from exactlp.trusted.conditions import Axis, Constraints, Tick
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.rank import are_independent

# A variable with no bound is held at 0.
Held: TypeAlias = Literal["lower", "upper", "free"]


class Nonbasic(NamedTuple):
    rows: Mapping[str, Held]
    columns: Mapping[str, Held]


@dataclass(frozen=True, kw_only=True)
class SingularBasisProof(Proof):
    """x can move along `direction` while every nonbasic row and column stays as it is."""

    nonbasic: Nonbasic
    direction: Mapping[str, Fraction]


@dataclass(frozen=True, kw_only=True)
class BasisProof(Proof):
    """The basis is nonsingular, and its solution `x`, `y` is optimal or not as stated."""

    nonbasic: Nonbasic
    x: Mapping[str, Fraction]
    y: Mapping[str, Fraction]
    is_optimal: bool


def check_singular_basis(problem: Problem, claim: SingularBasisProof, _tick: Tick) -> None:
    _, rows, columns = constraints = Constraints.of(problem)
    direction = columns.read(claim.direction)
    if not any(direction.numerators):
        raise InvalidCertificate("the direction is zero")
    moves = constraints.activities(direction), direction
    for axis, held, changes in zip((rows, columns), claim.nonbasic, moves, strict=True):
        for index in axis.indices(held):
            if changes.numerators[index]:
                raise axis.fault(index, "is nonbasic, but moves along the direction")


def check_basis(problem: Problem, claim: BasisProof, tick: Tick) -> None:
    _, rows, columns = constraints = Constraints.of(problem)
    if problem.quadratic:
        raise InvalidCertificate("a basis gives no point of a quadratic program")
    if sum(map(len, claim.nonbasic)) != len(columns.names):
        raise InvalidCertificate("a basis needs one basic variable for each row")
    x, y = columns.read(claim.x), rows.read(claim.y)
    _require_solved(rows, claim.nonbasic.rows, constraints.activities(x), y)
    _require_solved(columns, claim.nonbasic.columns, x, constraints.reduced_costs(problem.cost, y))
    tight = set(rows.indices(claim.nonbasic.rows))
    held = set(columns.indices(claim.nonbasic.columns))
    square = [(i, j, value) for i, j, value in problem.matrix if i in tight and j not in held]
    if not are_independent(tight, square, tick):
        raise InvalidCertificate("it is not shown that the basis is nonsingular")
    try:
        require_stationary(problem, x, y)
    except InvalidCertificate:
        if claim.is_optimal:
            raise
    else:
        if not claim.is_optimal:
            raise InvalidCertificate("the solution of the basis is optimal")


def _require_solved(axis: Axis, held: Mapping[str, Held], values: Values, prices: Values) -> None:
    for index, status in zip(axis.indices(held), held.values(), strict=True):
        if status == "free":
            is_free = axis.lower[index] is None and axis.upper[index] is None
            bound = ZERO if is_free else None
        else:
            bound = axis.bound(index, status)
        if bound is None or compare(values.at(index), bound):
            raise axis.fault(index, "is not where the basis holds it")
    for index, _ in prices.nonzeros():
        if axis.names[index] not in held:
            raise axis.fault(index, "is basic, but its price is not 0")
