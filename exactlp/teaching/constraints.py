"""A model's one-sided constraints, with the sums and sizes that an explanation needs."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property

from exactlp.linalg.numbers import to_public
from exactlp.linalg.sparse import matrix_times
from exactlp.model.constraints import Constraint, OneSidedForm, Terms
from exactlp.teaching.numerals import is_for_hand
from exactlp.trusted.vector import Vector, largest_first

# What still fits on a few pages.
MOST_LINES = 40
MOST_TERMS = 300


class Model(OneSidedForm):
    @property
    def objective_name(self) -> str:
        return self.problem.objective_name or "objective"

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
        return self.row_sides + self.bound_sides

    def used(self, forms: Iterable[Iterable[str]]) -> list[str]:
        """The variables that occur, in the model's order."""
        return sorted({name for terms in forms for name in terms}, key=self.order.__getitem__)

    def gradient(self, x: Terms) -> dict[str, Fraction]:
        if not self.problem.quadratic:
            return self.cost
        point = Vector.of(x)
        q_times_x = matrix_times(
            self.problem.quadratic, point.numerators(self.variables), len(self.order)
        )
        slopes = (
            c + q / point.denominator for c, q in zip(self.problem.cost, q_times_x, strict=True)
        )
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
