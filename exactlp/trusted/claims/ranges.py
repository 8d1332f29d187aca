"""The claim of `sensitivity`: an optimal basis, and how far each number can move while it stays so.

As one right-hand side moves, the solution of the basis follows a line, and so do its prices as one
cost moves. The proof gives the direction of that line. It is checked against the equations of the
basis, which leave only one, and then a ratio test gives both ends of the range.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.trusted.arithmetic import Ratio, Values, compare, minus
from exactlp.trusted.certificates import Proof
from exactlp.trusted.claims.basis import BasisProof, Held, check_basis
from exactlp.trusted.conditions import Axis, Constraints, Tick
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem, sense_sign

Place: TypeAlias = Literal["basic", "lower", "upper", "fixed", "free"]
# Two ends, of which None is infinite.
Range: TypeAlias = tuple[Bound, Bound]
Direction: TypeAlias = Callable[[int], Mapping[str, Fraction]]
# A quantity that must not become negative, and how quickly it changes.
_Limit: TypeAlias = tuple[Ratio, Ratio]


@dataclass(frozen=True)
class RowSensitivity:
    """The basis stays optimal while the row's `rhs` is within `rhs_range`.

    The `rhs` of a row with two sides is the one that binds, or else the nearer one.
    """

    place: Place
    activity: Fraction
    shadow_price: Fraction
    rhs: Bound
    rhs_range: Range


@dataclass(frozen=True)
class ColumnSensitivity:
    """The basis stays optimal while the column's `cost` is within `cost_range`."""

    place: Place
    value: Fraction
    reduced_cost: Fraction
    cost: Fraction
    cost_range: Range


@dataclass(frozen=True, kw_only=True)
class RangesProof(Proof):
    """`dx` is the change in x as a nonbasic row's right-hand side rises by 1, and `dy` the change
    in y as a column's cost does. They are functions, since all those vectors may not fit in memory.
    """

    basis: BasisProof
    rows: Mapping[str, RowSensitivity]
    columns: Mapping[str, ColumnSensitivity]
    dx: Direction
    dy: Direction


class _Variables(NamedTuple):
    """The rows or the columns, at the solution of the basis."""

    axis: Axis
    held: Mapping[str, Held]
    values: Values
    prices: Values

    def place(self, index: int) -> Place:
        lower, name = self.axis.lower[index], self.axis.names[index]
        if name not in self.held:
            return "basic"
        return "fixed" if lower is not None and lower == self.axis.upper[index] else self.held[name]


def check_ranges(problem: Problem, claim: RangesProof, tick: Tick) -> None:
    basis, constraints = claim.basis, Constraints.of(problem)
    if not basis.is_optimal:
        raise InvalidCertificate("only an optimal basis has ranges")
    check_basis(problem, basis, tick)
    x, y = constraints.columns.read(basis.x), constraints.rows.read(basis.y)
    rows = _Variables(constraints.rows, basis.nonbasic.rows, constraints.activities(x), y)
    reduced = constraints.reduced_costs(problem.cost, y)
    columns = _Variables(constraints.columns, basis.nonbasic.columns, x, reduced)
    for i, row in zip(rows.axis.indices(claim.rows), claim.rows.values(), strict=True):
        tick()
        if row != _row(constraints, rows, columns, i, claim.dx):
            raise rows.axis.fault(i, "does not have the stated values and range")
    stated = claim.columns.values()
    for j, column in zip(columns.axis.indices(claim.columns), stated, strict=True):
        tick()
        if column != _column(problem, rows, columns, j, claim.dy):
            raise columns.axis.fault(j, "does not have the stated values and range")


def _row(
    constraints: Constraints, rows: _Variables, columns: _Variables, i: int, direction: Direction
) -> RowSensitivity:
    place, lower, upper = rows.place(i), rows.axis.lower[i], rows.axis.upper[i]
    activity, price = Fraction(*rows.values.at(i)), Fraction(*rows.prices.at(i))
    if lower is None and upper is None:
        return RowSensitivity(place, activity, price, None, (None, None))
    if place == "basic":
        if lower == upper:
            return RowSensitivity(place, activity, price, lower, (lower, upper))
        if lower is None or (upper is not None and upper - activity <= activity - lower):
            return RowSensitivity(place, activity, price, upper, (activity, None))
        return RowSensitivity(place, activity, price, lower, (None, activity))
    dx = columns.axis.read(direction(i))
    moves = constraints.activities(dx)
    if compare(moves.at(i), ONE):
        raise rows.axis.fault(i, "does not rise by 1 along its direction")
    limits = [*_bound_limits(rows, moves, i), *_bound_limits(columns, dx, None)]
    return RowSensitivity(place, activity, price, activity, _range(activity, limits))


def _bound_limits(variables: _Variables, moves: Values, moved: int | None) -> Iterator[_Limit]:
    """Basic variables stay within their bounds, and the side that moves cannot pass the other."""
    axis = variables.axis
    for index, _ in moves.nonzeros():
        place, value, rate = variables.place(index), variables.values.at(index), moves.at(index)
        if place != "basic" and index != moved:
            raise axis.fault(index, "is nonbasic, but moves along another row's direction")
        if place in ("basic", "upper") and (lower := axis.lower[index]) is not None:
            yield minus(value, lower), rate
        if place in ("basic", "lower") and (upper := axis.upper[index]) is not None:
            yield _times(-1, minus(value, upper)), _times(-1, rate)


def _column(
    problem: Problem, rows: _Variables, columns: _Variables, j: int, direction: Direction
) -> ColumnSensitivity:
    dy, sense, cost = rows.axis.read(direction(j)), sense_sign(problem), problem.cost[j]
    unit = [ZERO] * len(problem.cost)
    unit[j] = ONE
    changes = Constraints.of(problem).reduced_costs(unit, dy)
    limits = [*_sign_limits(rows, dy, sense), *_sign_limits(columns, changes, sense)]
    value, reduced = Fraction(*columns.values.at(j)), Fraction(*columns.prices.at(j))
    return ColumnSensitivity(columns.place(j), value, reduced, cost, _range(cost, limits))


def _sign_limits(variables: _Variables, changes: Values, sense: int) -> Iterator[_Limit]:
    """Basic prices stay 0, and each other one keeps the sign that its bound asks for."""
    for index, _ in changes.nonzeros():
        place, price, rate = variables.place(index), variables.prices.at(index), changes.at(index)
        if place == "basic":
            raise variables.axis.fault(index, "is basic, but its price moves along a direction")
        if place in ("lower", "free"):
            yield _times(sense, price), _times(sense, rate)
        if place in ("upper", "free"):
            yield _times(-sense, price), _times(-sense, rate)


def _range(present: Fraction, limits: list[_Limit]) -> Range:
    down = _shortest((room, rate) for room, rate in limits if rate[0] > 0)
    up = _shortest((room, _times(-1, rate)) for room, rate in limits if rate[0] < 0)
    return None if down is None else present - down, None if up is None else present + up


def _shortest(limits: Iterable[_Limit]) -> Fraction | None:
    """The ratio test: the least room / rate, where every rate is positive."""
    least = None
    for (p, q), (r, s) in limits:
        if least is None or compare((p * s, q * r), least) < 0:
            least = Fraction(p * s, q * r)
    return least


def _times(sign: int, value: Ratio) -> Ratio:
    return sign * value[0], value[1]
