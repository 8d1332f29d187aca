"""Turn any choice of small integers into a problem whose answer is known.

A template is a matrix and a point, with the bounds given by their distance from that point. Prices
on the tight bounds then define the cost that makes the point optimal. No choice is ever rejected,
so Hypothesis can drop a row or a column, or lower any number, and still has a planted problem.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from exactlp.linalg.echelon import independent_positions
from exactlp.testing.case import Case
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.problem import Problem, Sense

Kind: TypeAlias = Literal["nonnegative", "lower", "upper", "range", "fixed", "free"]
Exact: TypeAlias = int | Fraction


@dataclass
class Bounds:
    """The bounds of one row or column: `below` and `above` its value, where its kind has them.

    `weight` is its price if a bound is tight.
    """

    kind: Kind
    below: Exact = 0
    above: Exact = 0
    weight: int = 0

    @property
    def has_lower(self) -> bool:
        return self.kind not in ("upper", "free")

    @property
    def has_upper(self) -> bool:
        return self.kind in ("upper", "range", "fixed")

    def around(self, value: Exact) -> tuple[Exact | None, Exact | None]:
        if self.kind == "fixed":
            return value + self.above, value + self.above
        lower, upper = value - self.below, value + self.above
        return lower if self.has_lower else None, upper if self.has_upper else None

    @property
    def is_tight(self) -> bool:
        return 0 in self.around(0)

    @property
    def price(self) -> int:
        """For a minimisation: positive only at a lower bound, and negative only at an upper."""
        at_lower, at_upper = (bound == 0 for bound in self.around(0))
        return self.weight if at_lower and at_upper else (at_lower - at_upper) * abs(self.weight)

    def tighten(self) -> None:
        if self.kind == "free":
            self.kind = "lower"
        if not self.is_tight:
            self.below, self.above = (0, self.above) if self.has_lower else (self.below, 0)

    def allowed(self, change: int) -> int:
        """This change with the sign that the bounds allow a ray, or 0 if they allow neither."""
        if self.kind == "free":
            return change
        return (self.has_lower - self.has_upper) * abs(change)


@dataclass
class Column:
    """`spare` is the column's cost in an infeasible problem, or its entry of an unbounded ray."""

    bounds: Bounds
    offset: int
    spare: int

    @property
    def value(self) -> Exact:
        return self.bounds.below if self.bounds.kind == "nonnegative" else self.offset


@dataclass
class Row:
    bounds: Bounds
    entries: list[int]


@dataclass
class Template:
    """Q is FᵀF, where F has the rows `factors`. A maximisation negates the whole objective."""

    columns: list[Column]
    rows: list[Row]
    sense: Sense = "min"
    constant: int = 0
    factors: list[list[int]] = field(default_factory=list)

    def optimal(self) -> Case:
        x, prices = self._point(), self._priced_normal()
        q_times_x = [dot(row, x) for row in self._quadratic()]
        cost = [price - entry for price, entry in zip(prices, q_times_x, strict=True)]
        problem = self._problem(cost)
        value = self._sign * (dot(cost, x) + Fraction(dot(q_times_x, x), 2)) + self.constant
        y = _named(problem.row_names, (self._sign * row.bounds.price for row in self.rows))
        return Case(problem, Optimal(value, _named(problem.column_names, x), y))

    def infeasible(self, kind: Kind, gap: Exact, position: int) -> Case:
        """Add a row that bounds (Aᵀy + d)ᵀx at `gap` below its minimum on the feasible set."""
        y, normal = [row.bounds.price for row in self.rows], self._priced_normal()
        sign = -1 if kind == "lower" else 1
        bounds = Bounds(kind, below=-gap if kind == "lower" else gap + 1, above=-gap)
        self.rows.insert(position, Row(bounds, [sign * entry for entry in normal]))
        y.insert(position, -sign)
        problem = self._problem([column.spare for column in self.columns])
        return Case(problem, Farkas(_named(problem.row_names, y)))

    def unbounded(self, pivot: int, slope: int) -> Case:
        """The ray is ±1 in the pivot column, whose entries are set so that no row blocks it."""
        pivot_bounds = self.columns[pivot].bounds
        if not pivot_bounds.allowed(1):
            pivot_bounds.kind = "lower"
        ray = [column.bounds.allowed(column.spare) for column in self.columns]
        ray[pivot] = pivot_bounds.allowed(1)

        def set_rate(entries: list[int], rate: int) -> None:
            entries[pivot] += ray[pivot] * (rate - int(dot(entries, ray)))

        for row in self.rows:
            rate = int(dot(row.entries, ray))
            set_rate(row.entries, rate if row.bounds.allowed(rate) == rate else 0)
        for factor in self.factors:
            set_rate(factor, 0)
        cost = [column.bounds.weight for column in self.columns]
        set_rate(cost, min(-slope, int(dot(cost, ray))))
        problem = self._problem(cost)
        names = problem.column_names
        return Case(problem, Unbounded(_named(names, self._point()), _named(names, ray)))

    def make_vertex(self, first: int = 0) -> list[Bounds]:
        """Tighten columns from `first` on, until independent tight bounds fix the point."""
        width = len(self.columns)
        rows = [(row.bounds, row.entries) for row in self.rows if row.bounds.is_tight]
        columns = [
            (column.bounds, [int(j == k) for k in range(width)])
            for j, column in enumerate(self.columns)
            if j >= first
        ]
        columns.sort(key=lambda pair: not pair[0].is_tight)
        candidates = rows + columns
        chosen = independent_positions(normal for _, normal in candidates)
        basis = [candidates[k][0] for k in chosen]
        for bounds in basis:
            bounds.tighten()
        return basis

    def make_unique(self, first: int = 0) -> None:
        for bounds in self.make_vertex(first):
            bounds.weight = bounds.weight or 1

    def make_degenerate(self) -> None:
        self.make_vertex()
        everything = [row.bounds for row in self.rows] + [column.bounds for column in self.columns]
        if sum(bounds.is_tight for bounds in everything) == len(self.columns):
            next(bounds for bounds in everything if not bounds.is_tight).tighten()

    def make_ill_conditioned(self, factor: int) -> None:
        """Make the first two rows tight and nearly parallel, in a way that no scaling undoes."""
        upper, lower = (row.entries for row in self.rows[:2])
        upper[:2] = upper[0] or 1, upper[1] or 1
        lower[1] += upper[0] * lower[1] == upper[1] * lower[0]
        lower[:] = [factor * a + b for a, b in zip(upper, lower, strict=True)]
        for row, column in zip(self.rows[:2], self.columns[:2], strict=True):
            row.bounds.tighten()
            loose = column.bounds
            if loose.kind == "fixed":
                loose.kind = "free"
            loose.below, loose.above = loose.below or 1, loose.above or 1
        self.make_unique(first=2)

    @property
    def _sign(self) -> int:
        return 1 if self.sense == "min" else -1

    def _point(self) -> list[Exact]:
        return [column.value for column in self.columns]

    def _priced_normal(self) -> list[int]:
        """Aᵀy + d, for the prices y and d. The point minimises it over the feasible set."""
        return [
            column.bounds.price + sum(row.bounds.price * row.entries[j] for row in self.rows)
            for j, column in enumerate(self.columns)
        ]

    def _quadratic(self) -> list[list[int]]:
        span = range(len(self.columns))
        return [[sum(row[i] * row[j] for row in self.factors) for j in span] for i in span]

    def _problem(self, cost: Sequence[Exact]) -> Problem:
        x = self._point()
        rows = [row.bounds.around(dot(row.entries, x)) for row in self.rows]
        columns = [column.bounds.around(column.value) for column in self.columns]
        return Problem.from_arrays(
            [self._sign * value for value in cost],
            [row.entries for row in self.rows],
            Q=[[self._sign * value for value in row] for row in self._quadratic()],
            row_lower=[lower for lower, _ in rows],
            row_upper=[upper for _, upper in rows],
            column_lower=[lower for lower, _ in columns],
            column_upper=[upper for _, upper in columns],
            sense=self.sense,
            constant=self.constant,
        )


def dot(first: Sequence[Exact], second: Sequence[Exact]) -> Exact:
    return sum(a * b for a, b in zip(first, second, strict=True))


def _named(names: tuple[str, ...], values: Iterable[Exact]) -> dict[str, Fraction]:
    return dict(zip(names, map(Fraction, values), strict=True))
