"""A model as equations in nonnegative variables, with a first basis."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from exactlp.model.constraints import Constraint, Terms, dot
from exactlp.teaching.constraints import Model
from exactlp.trusted.numbers import ONE, ZERO


class Substitution(NamedTuple):
    """A variable of the model, as a constant plus a sum of nonnegative ones."""

    constant: Fraction
    terms: Terms


@dataclass(frozen=True)
class Equation:
    """`sign` times the side, once it has its slack. Its right side is not negative."""

    side: Constraint
    sign: int
    terms: Terms
    bound: Fraction
    slack: str | None
    artificial: str | None


class StandardForm:
    """`columns` are the model's, then the slacks. The `artificials` come after them."""

    def __init__(self, model: Model) -> None:
        self.model, self.columns = model, list[str]()
        # The constraint that is tight where a column is 0.
        self.bounds: dict[str, Constraint] = {}
        self._fresh = 0
        self.substitutions = {name: self._substitution(name) for name in model.variables}
        boxed = [sides[1] for v in model.variables if len(sides := model.sides("column", v)) > 1]
        sides = [*model.row_sides, *boxed]
        self.equations = [self._equation(number, side) for number, side in enumerate(sides, 1)]
        self.artificials = [e.artificial for e in self.equations if e.artificial is not None]

    def _substitution(self, name: str) -> Substitution:
        sides = self.model.sides("column", name)
        if not sides:
            return Substitution(ZERO, {self._new_column(): ONE, self._new_column(): -ONE})
        side = sides[0]
        if side.relation == "=":
            return Substitution(side.bound, {})
        if side.is_sign_bound:
            self.columns.append(column := name)
        else:
            column = self._new_column()
        self.bounds[column] = side
        return Substitution(side.bound, {column: ONE if side.relation == "≥" else -ONE})

    def _new_column(self) -> str:
        self._fresh += 1
        self.columns.append(f"{self.model.letter('u')}{self._fresh}")
        return self.columns[-1]

    def _equation(self, number: int, side: Constraint) -> Equation:
        constant, own = self.substituted(side.terms)
        terms, bound, slack = dict(own), side.bound - constant, None
        if side.relation != "=":
            slack = f"{self.model.letter('s')}{number}"
            terms[slack] = ONE if side.relation == "≤" else -ONE
            self.columns.append(slack)
            self.bounds[slack] = side
        sign = -1 if bound < 0 or (not bound and side.relation == "≥") else 1
        terms, artificial = {name: sign * a for name, a in terms.items()}, None
        if slack is None or terms[slack] < 0:
            artificial = f"{self.model.letter('a')}{number}"
            terms[artificial] = ONE
        return Equation(side, sign, terms, sign * bound, slack, artificial)

    def substituted(self, terms: Terms) -> Substitution:
        parts = [(a, self.substitutions[name]) for name, a in terms.items() if a]
        constant = sum((a * part.constant for a, part in parts), ZERO)
        return Substitution(
            constant, {c: a * b for a, part in parts for c, b in part.terms.items()}
        )

    def original(self, values: Terms, is_ray: bool = False) -> dict[str, Fraction]:
        """A point, or a direction, in the model's own variables."""
        return {
            name: dot(terms, values) + (ZERO if is_ray else constant)
            for name, (constant, terms) in self.substitutions.items()
        }
