"""A model as one-sided inequalities and equations, in its own names."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem

Kind: TypeAlias = Literal["row", "column"]
Relation: TypeAlias = Literal["≥", "≤", "="]
Terms: TypeAlias = Mapping[str, Fraction]


@dataclass(frozen=True, eq=False)
class Constraint:
    """One side of a row or of a column's bounds, or both sides if they are equal.

    `position` counts the rows, and then the columns.
    """

    kind: Kind
    name: str
    position: int
    terms: Terms
    relation: Relation
    bound: Fraction
    has_other_side: bool = False

    @property
    def is_sign_bound(self) -> bool:
        return self.kind == "column" and self.relation == "≥" and not self.bound

    def slack(self, point: Terms) -> Fraction:
        excess = dot(self.terms, point) - self.bound
        return -excess if self.relation == "≤" else excess


Weighted: TypeAlias = tuple[Fraction, Constraint]


def dot(terms: Terms, point: Terms) -> Fraction:
    return sum((a * point.get(name, ZERO) for name, a in terms.items()), ZERO)


class OneSidedForm:
    """Each constraint is made once, when it is first asked for, since few may be needed."""

    def __init__(self, problem: Problem, tick: Callable[[], None] = lambda: None) -> None:
        self.problem, self.tick = problem, tick
        self.variables = problem.column_names
        self._made: dict[tuple[Kind, str], list[Constraint]] = {}

    @cached_property
    def order(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.variables)}

    @cached_property
    def _row_order(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.problem.row_names)}

    @cached_property
    def _rows(self) -> list[dict[int, Fraction]]:
        return self.problem.matrix.by_row(len(self.problem.row_names))

    @cached_property
    def cost(self) -> dict[str, Fraction]:
        return {name: c for name, c in zip(self.variables, self.problem.cost, strict=True) if c}

    @cached_property
    def row_sides(self) -> list[Constraint]:
        return [side for name in self.problem.row_names for side in self.sides("row", name)]

    @cached_property
    def bound_sides(self) -> list[Constraint]:
        return [side for name in self.variables for side in self.sides("column", name)]

    def sides(self, kind: Kind, name: str) -> list[Constraint]:
        """The lower side first."""
        if (kind, name) not in self._made:
            self._made[kind, name] = self._make(kind, name)
        return self._made[kind, name]

    def side(self, kind: Kind, name: str, is_lower: bool) -> Constraint:
        return self.sides(kind, name)[0 if is_lower else -1]

    def _make(self, kind: Kind, name: str) -> list[Constraint]:
        self.tick()
        problem = self.problem
        if kind == "row":
            k = self._row_order[name]
            terms = {self.variables[j]: a for j, a in sorted(self._rows[k].items())}
            lower, upper = problem.row_lower[k], problem.row_upper[k]
        else:
            j = self.order[name]
            terms, k = {name: ONE}, len(problem.row_names) + j
            lower, upper = problem.column_lower[j], problem.column_upper[j]
        sides: list[tuple[Relation, Bound]]
        sides = [("=", lower)] if lower == upper else [("≥", lower), ("≤", upper)]
        is_ranged = lower is not None and upper is not None and lower != upper
        return [
            Constraint(kind, name, k, terms, relation, bound, is_ranged)
            for relation, bound in sides
            if bound is not None
        ]

    def weighted(self, rows: Terms, bounds: Terms, sign: int = 1) -> list[Weighted]:
        """A weight of the given sign multiplies a lower side, and any other an upper side."""
        groups: list[tuple[Kind, Terms]] = [("row", rows), ("column", bounds)]
        return [
            (weight, self.side(kind, name, sign * weight > 0))
            for kind, weights in groups
            for name, weight in weights.items()
            if weight
        ]
