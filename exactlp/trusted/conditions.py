"""The conditions that every claim is made of, for the problem

    minimise  c0 + cᵀx + ½xᵀQx   subject to   L ≤ Ax ≤ U,   l ≤ x ≤ u.

Is x feasible, what is its objective, and what bound do multipliers y give? There is no float and
no tolerance here. A condition that fails raises `InvalidCertificate`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.trusted.arithmetic import (
    Ratio,
    Values,
    add,
    compare,
    dot,
    inner,
    minus,
    product,
    residual,
)
from exactlp.trusted.certificates import Side
from exactlp.trusted.digits import brief, brief_text
from exactlp.trusted.errors import InvalidCertificate, fault
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO, Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector

Kind: TypeAlias = Literal["row", "column"]
# A long check calls this often. It may raise to stop the check.
Tick: TypeAlias = Callable[[], None]


class Axis(NamedTuple):
    """The rows or the columns of a problem, with their bounds. A bound of None is infinite."""

    kind: Kind
    names: tuple[str, ...]
    lower: Sequence[Bound]
    upper: Sequence[Bound]

    def bound(self, index: int, side: Side) -> Bound:
        return self.lower[index] if side == "lower" else self.upper[index]

    def is_crossed(self, index: int) -> bool:
        lower, upper = self.lower[index], self.upper[index]
        return lower is not None and upper is not None and lower > upper

    def indices(self, names: Iterable[str]) -> list[int]:
        known = {name: index for index, name in enumerate(self.names)}
        try:
            return [known[name] for name in names]
        except KeyError as error:
            raise fault(self.kind, error.args[0], "is not in the model") from None

    def read(self, values: Mapping[str, Fraction]) -> Values:
        """A certificate's vector, in this order. An omitted entry is zero."""
        vector = Vector.of(values)
        if strangers := set(vector).difference(self.names):
            raise fault(self.kind, min(strangers, key=str), "is not in the model")
        return vector.in_order(self.names)

    def fault(self, index: int, complaint: str) -> InvalidCertificate:
        return fault(self.kind, self.names[index], complaint)


class Constraints(NamedTuple):
    """L ≤ Ax ≤ U and l ≤ x ≤ u. To check within other bounds, replace an axis."""

    matrix: Matrix
    rows: Axis
    columns: Axis

    @classmethod
    def of(cls, problem: Problem) -> Constraints:
        rows = Axis("row", problem.row_names, problem.row_lower, problem.row_upper)
        columns = Axis("column", problem.column_names, problem.column_lower, problem.column_upper)
        return cls(problem.matrix, rows, columns)

    def activities(self, x: Values) -> Values:
        """Ax."""
        return product(self.matrix, x, len(self.rows.names))

    def reduced_costs(self, cost: Sequence[Fraction] | None, y: Values) -> Values:
        """cost - Aᵀy. A cost of None is zero."""
        width = len(self.columns.names)
        return residual(cost or [ZERO] * width, self.matrix.transposed(), y)


# Points


def require_feasible(constraints: Constraints, x: Values) -> Values:
    """Require l ≤ x ≤ u and L ≤ Ax ≤ U, and return Ax."""
    activities = constraints.activities(x)
    for axis, values in (constraints.columns, x), (constraints.rows, activities):
        for index, side, bound, amount in violations(axis, values):
            way = "below" if side == "lower" else "above"
            miss = f"{brief(bound)} by {brief_text(*amount, 3)}"
            raise axis.fault(index, f"is {way} its {side} bound {miss}")
    return activities


def violations(axis: Axis, values: Values) -> Iterator[tuple[int, Side, Fraction, Ratio]]:
    """Each bound that the values miss: its index, its side, the bound, and by how much."""
    for index, (lower, upper) in enumerate(zip(axis.lower, axis.upper, strict=True)):
        if lower is not None and values.compare(index, lower) < 0:
            p, q = minus(values.at(index), lower)
            yield index, "lower", lower, (-p, q)
        if upper is not None and values.compare(index, upper) > 0:
            yield index, "upper", upper, minus(values.at(index), upper)


def fractional(problem: Problem, x: Values) -> Iterator[tuple[int, Ratio]]:
    """Each integer column whose value is not whole, and its distance from the nearest integer."""
    for index, name in enumerate(problem.column_names):
        if name in problem.integer_columns:
            p, q = x.at(index)
            if rest := p % q:
                yield index, (min(rest, q - rest), q)


def q_times(problem: Problem, x: Values) -> Values:
    return product(problem.quadratic, x, len(problem.cost))


def require_objective(
    problem: Problem, x: Values, stated: Fraction, slope: Ratio | None = None
) -> None:
    """`slope` is xᵀ(c + Qx), if that is known. It saves a long product for each column."""
    value = dot(enumerate(problem.cost), x)
    if slope is not None:
        p, q = add(value, slope)
        value = p, 2 * q
    elif problem.quadratic:
        p, q = inner(q_times(problem, x), x)
        value = add(value, (p, 2 * q))
    if compare(value, stated - problem.constant):
        true = Fraction(*value) + problem.constant
        raise InvalidCertificate(
            f"the objective is stated as {brief(stated)}, but at x it is {brief(true)}"
            f" (off by {brief(abs(stated - true), 3)})"
        )


# Multipliers


class DualBound(NamedTuple):
    """A lower bound, and the weight in it of each row's and each column's bound.

    A positive weight is on the lower side, and a negative one on the upper. A point whose cost
    equals `value` attains every side that has weight, so none does if such a side is strict.
    """

    value: Ratio
    rows: Values
    columns: Values


def dual_bound(cost: Sequence[Fraction] | None, y: Values, within: Constraints) -> DualBound:
    """The least that costᵀx can be for a feasible x, as far as the multipliers y show.

    costᵀx = yᵀ(Ax) + (cost - Aᵀy)ᵀx, and each term is least at one of its own bounds.
    """
    reduced = within.reduced_costs(cost, y)
    from_rows = _least(within.rows, y, "multiplier")
    from_columns = _least(within.columns, reduced, "reduced cost")
    return DualBound(add(from_rows, from_columns), y, reduced)


def _least(axis: Axis, weights: Values, label: str) -> Ratio:
    """The minimum of the weighted sum within the bounds."""
    chosen = []
    for index, weight in weights.nonzeros():
        side = side_of(weight)
        if (bound := axis.bound(index, side)) is None:
            value = brief_text(*weights.at(index))
            raise axis.fault(index, f"has {label} {value}, but has no {side} bound")
        chosen.append((index, bound))
    return dot(chosen, weights)


def side_of(weight: int) -> Side:
    """The bound at which a term with this nonzero weight is least."""
    return "lower" if weight > 0 else "upper"


def require_complementary(
    axis: Axis, values: Values, prices: Values, sense: int, label: str
) -> list[tuple[int, Fraction]]:
    """In a minimisation, a positive price needs the lower bound attained; a negative, the upper.

    Returns the index of each nonzero price, and the bound that is attained there.
    """
    attained = []
    for index, price in prices.nonzeros():
        side = side_of(sense if price > 0 else -sense)
        bound = axis.bound(index, side)
        if bound is None or values.compare(index, bound):
            flaw = f"has no {side} bound" if bound is None else f"is not at its {side} bound"
            raise axis.fault(index, f"has {label} {brief_text(*prices.at(index))}, but {flaw}")
        attained.append((index, bound))
    return attained


@contextmanager
def as_part(where: str) -> Iterator[None]:
    """Lead a rejection with the part of a larger proof that it is about."""
    try:
        yield
    except InvalidCertificate as error:
        raise InvalidCertificate(f"{where}, {error}", error.row, error.column) from None
