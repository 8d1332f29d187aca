"""A model as a list of inequalities and equations in its own names."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from exactlp.linalg.numbers import to_public
from exactlp.linalg.sparse import matrix_times
from exactlp.teaching.numerals import is_for_hand
from exactlp.teaching.pictures.scene import HUES
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector, largest_first

Kind: TypeAlias = Literal["row", "column"]
Relation: TypeAlias = Literal["≥", "≤", "="]
Terms: TypeAlias = Mapping[str, Fraction]

# What still fits on a few pages.
MOST_LINES = 40
MOST_TERMS = 300


@dataclass(frozen=True, eq=False)
class Constraint:
    """One side of a row or of a column's bounds, or both sides if they are equal."""

    kind: Kind
    name: str
    terms: Terms
    relation: Relation
    bound: Fraction
    colour: str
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


class Model:
    """Constraints are made when they are asked for, since a large model shows only a few."""

    def __init__(self, problem: Problem, tick: Callable[[], None] = lambda: None) -> None:
        self.problem, self.tick = problem, tick
        self.variables = problem.column_names
        self.objective_name = problem.objective_name or "objective"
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
    def is_small(self) -> bool:
        problem = self.problem
        return (
            max(len(problem.row_names), len(self.variables)) <= MOST_LINES
            and len(problem.matrix) + len(problem.quadratic) <= MOST_TERMS
            and all(map(is_for_hand, self.numbers()))
        )

    def numbers(self) -> list[Fraction]:
        problem = self.problem
        bounds = problem.row_lower + problem.row_upper + problem.column_lower + problem.column_upper
        entries = problem.matrix.values + problem.quadratic.values + problem.cost
        return [*entries, problem.constant, *filter(None, bounds)]

    @cached_property
    def constraints(self) -> list[Constraint]:
        rows = [side for name in self.problem.row_names for side in self.sides("row", name)]
        return rows + [side for name in self.variables for side in self.sides("column", name)]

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
        lower: Bound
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
        hue = HUES[k % len(HUES)]
        return [
            Constraint(
                kind, name, terms, sign, b, hue if b or kind == "row" else "muted", is_ranged
            )
            for sign, b in sides
            if b is not None
        ]

    def weighted(self, rows: Terms, bounds: Terms, sign: int = 1) -> list[Weighted]:
        """A weight of the given sign stands on a lower side, and any other on an upper side."""
        groups: list[tuple[Kind, Terms]] = [("row", rows), ("column", bounds)]
        return [
            (weight, self.side(kind, name, sign * weight > 0))
            for kind, weights in groups
            for name, weight in weights.items()
            if weight
        ]

    def used(self, forms: Iterable[Iterable[str]]) -> list[str]:
        """The variables that occur, in the model's order."""
        return sorted({name for terms in forms for name in terms}, key=self.order.__getitem__)

    def gradient(self, x: Terms) -> dict[str, Fraction]:
        if not self.problem.quadratic:
            return self.cost
        point = Vector.of(x)
        bend = matrix_times(
            self.problem.quadratic, point.numerators(self.variables), len(self.order)
        )
        slopes = (c + q / point.denominator for c, q in zip(self.problem.cost, bend, strict=True))
        return {name: to_public(g) for name, g in zip(self.variables, slopes, strict=True) if g}

    def remainder(self, target: Terms, y: Terms) -> Vector:
        """target - Aᵀy: the multipliers of the columns' bounds that complete those of the rows."""
        weights, goal = Vector.of(y), Vector.of(target)
        numerators = weights.numerators(self.problem.row_names)
        combined = matrix_times(self.problem.matrix.transposed(), numerators, len(self.variables))
        parts = zip(self.variables, goal.numerators(self.variables), combined, strict=True)
        scaled = {name: g * weights.denominator - a * goal.denominator for name, g, a in parts}
        small = Vector.from_ratios(
            {name: (int(v.numerator), int(v.denominator)) for name, v in scaled.items() if v}
        )
        below = small.denominator * weights.denominator * goal.denominator
        return Vector(small.nonzero_numerators(), below)


def largest(values: Terms, count: int) -> list[str]:
    return largest_first(values)[:count]


def support(values: Terms) -> int:
    return len(Vector.of(values).nonzero_numerators())
