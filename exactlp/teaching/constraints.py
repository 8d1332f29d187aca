"""A model's one-sided constraints, with the sums and sizes that an explanation needs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain, count
from math import gcd
from typing import Literal, TypeAlias

from exactlp.linalg.numbers import to_public
from exactlp.linalg.sparse import matrix_times
from exactlp.model.constraints import Constraint, OneSidedForm, Terms, Weighted, dot
from exactlp.teaching.numerals import is_for_hand
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem
from exactlp.trusted.vector import Vector, largest_first

# What still fits on a few pages.
MOST_LINES = 40
MOST_TERMS = 300

Convention: TypeAlias = Literal["signed", "textbook"]

# What stands in for a letter of ours that the model uses as a name.
_INSTEAD = dict(zip("abckpstuvwyzADQ", "αβγηπσθμρφλζΛΔΩ", strict=True))
_SPARE = "δξτχψωκΓΘΞΠΦΨ"


@dataclass(frozen=True, eq=False)
class Turned(Constraint):
    """An inequality times -1."""

    original: Constraint = field(kw_only=True)


def turned(side: Constraint) -> Turned:
    terms = {name: -a for name, a in side.terms.items()}
    relation: Literal["≥", "≤"] = "≥" if side.relation == "≤" else "≤"
    return Turned(side.kind, side.name, side.position, terms, relation, -side.bound, original=side)


class Model(OneSidedForm):
    """In the textbook's convention, an inequality is turned round in place of a negative weight."""

    def __init__(
        self,
        problem: Problem,
        tick: Callable[[], None] = lambda: None,
        convention: Convention = "signed",
    ) -> None:
        super().__init__(problem, tick)
        self.convention = convention
        self._letters: dict[str, str] = {}

    def facing(self, side: Constraint, direction: str) -> Constraint:
        """The constraint as it is shown where all are to point in this direction."""
        is_against = self.convention == "textbook" and side.relation not in ("=", direction)
        return turned(side) if is_against else side

    def shown(self, weight: Fraction, side: Constraint) -> Weighted:
        """The same multiple of a constraint, as the convention writes it."""
        if self.convention == "textbook" and weight < 0 and side.relation != "=":
            return -weight, turned(side)
        return weight, side

    def letter(self, wanted: str) -> str:
        """A letter of ours, or another if the model has it as a name, with or without a number."""
        if wanted not in self._stems:
            return wanted
        if wanted not in self._letters:
            taken = self._stems | set(self._letters.values())
            others = filter(str.isalpha, map(chr, count(ord("б"))))
            choices = chain(_INSTEAD.get(wanted, ""), _SPARE, others)
            self._letters[wanted] = next(letter for letter in choices if letter not in taken)
        return self._letters[wanted]

    @cached_property
    def _stems(self) -> set[str]:
        names = (*self.variables, *self.problem.row_names, self.objective_name)
        return {name[0] for name in names if not name[1:].strip("0123456789_'′″")}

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

    def value(self, x: Terms) -> Fraction:
        """The objective at a point."""
        return self.problem.constant + (dot(self.cost, x) + dot(self.gradient(x), x)) / 2

    def by_row(self, weights: Mapping[Constraint, Fraction]) -> dict[str, Fraction]:
        """As a certificate has them: one for both sides of a row, and none for the bounds."""
        y = dict.fromkeys(self.problem.row_names, ZERO)
        for side, weight in weights.items():
            if side.kind == "row":
                y[side.name] += weight
        return y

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


def over(variables: Sequence[str]) -> Model:
    """A model of free variables and nothing else, by which other systems are set out and drawn."""
    zeros = [0] * len(variables)
    return Model(Problem.from_arrays(zeros, column_lower=None, column_names=variables))


def largest(values: Terms, count: int) -> list[str]:
    return largest_first(values)[:count]


def smallest_whole(values: Terms, names: Iterable[str] | None = None) -> dict[str, Fraction]:
    """The positive multiple whose entries are whole and have no common factor."""
    names = tuple(values if names is None else names)
    numerators = Vector.of(values).numerators(names)
    common = gcd(*numerators) or 1
    return {name: Fraction(value // common) for name, value in zip(names, numerators, strict=True)}


def is_multiple(first: Terms, second: Terms) -> bool:
    """Whether they point the same way."""
    names = {*first, *second}
    return smallest_whole(first, names) == smallest_whole(second, names)


def support(values: Terms) -> int:
    return len(Vector.of(values).ratios())
