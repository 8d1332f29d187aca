"""A model as a plain list of constraints, under names that any of the languages accepts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Literal, NamedTuple

from exactlp.trusted.certificates import Certificate, CrossedBounds, Farkas, Optimal
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import Problem

_LONGEST_NAME = 60


class Constraint(NamedTuple):
    """terms ≥ bound (G), ≤ bound (L) or = bound (E). `owner` is ("row" or "column", its name)."""

    label: str
    relation: Literal["G", "L", "E"]
    terms: dict[int, Fraction]
    bound: Fraction
    owner: tuple[str, str]


class Statement:
    """The column bounds come first in `constraints`, and are `bound_count` many."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._taken: set[str] = set()
        self.variables = [self._fresh("x_", name) for name in problem.column_names]
        self.objective = {j: cost for j, cost in enumerate(problem.cost) if cost}
        self.constraints: list[Constraint] = []
        for j, name in enumerate(problem.column_names):
            self._add(("column", name), {j: ONE}, problem.column_lower[j], problem.column_upper[j])
        self.bound_count = len(self.constraints)
        for i, terms in enumerate(problem.matrix.by_row(len(problem.row_names))):
            owner = "row", problem.row_names[i]
            self._add(owner, terms, problem.row_lower[i], problem.row_upper[i])

    def _fresh(self, prefix: str, name: str) -> str:
        """The prefix keeps a name apart from every keyword."""
        label = stem = prefix + re.sub(r"[^A-Za-z0-9]+", "_", name)[:_LONGEST_NAME]
        while label in self._taken:
            label = f"{stem}_{len(self._taken)}" if label == stem else label + "_"
        self._taken.add(label)
        return label

    def _add(
        self,
        owner: tuple[str, str],
        terms: dict[int, Fraction],
        lower: Fraction | None,
        upper: Fraction | None,
    ) -> None:
        kind, name = owner
        sides: list[tuple[str, Literal["G", "L", "E"], Fraction | None]]
        sides = [("lo_", "G", lower), ("up_", "L", upper)]
        if lower == upper:
            sides = [("fix_", "E", lower)]
        for prefix, relation, bound in sides:
            if bound is not None:
                is_only = kind == "row" and (None in (lower, upper) or lower == upper)
                label = self._fresh("r_" if is_only else "r" * (kind == "row") + prefix, name)
                self.constraints.append(Constraint(label, relation, terms, bound, owner))

    def point(self, certificate: Certificate, key: str = "x") -> list[Fraction]:
        values = getattr(certificate, key)
        return [values.get(name, ZERO) for name in self.problem.column_names]

    def multipliers(self, certificate: Optimal | Farkas | CrossedBounds) -> dict[int, Fraction]:
        """By constraint: positive on G and negative on L, so that each product is a ≥.

        They add up to the objective of the minimisation, or for an infeasible model to 0.
        """
        if isinstance(certificate, CrossedBounds):
            return {
                k: ONE if constraint.relation == "G" else -ONE
                for k, constraint in enumerate(self.constraints)
                if constraint.owner == (certificate.kind, certificate.name)
            }
        problem, is_optimal = self.problem, isinstance(certificate, Optimal)
        sense = -1 if is_optimal and problem.sense == "max" else 1
        y = [sense * certificate.y.get(name, ZERO) for name in problem.row_names]
        reduced = [sense * cost if is_optimal else ZERO for cost in problem.cost]
        for i, j, coefficient in problem.matrix:
            if y[i]:
                reduced[j] -= coefficient * y[i]
        prices = {("row", name): price for name, price in zip(problem.row_names, y, strict=True)}
        prices |= {("column", n): d for n, d in zip(problem.column_names, reduced, strict=True)}
        return {
            k: price
            for k, constraint in enumerate(self.constraints)
            if (price := prices[constraint.owner])
            and constraint.relation != ("L" if price > 0 else "G")
        }

    def renamings(self) -> Iterator[str]:
        """A line for a comment, for each name that its label does not spell out."""
        owners = [
            *zip(self.variables, (("column", n) for n in self.problem.column_names), strict=True),
            *((c.label, c.owner) for c in self.constraints[self.bound_count :]),
        ]
        for label, (kind, name) in owners:
            if label.partition("_")[2] != name:
                yield f"{label} stands for {kind} {inert(name)}"


def inert(text: str) -> str:
    """Text that can neither end a comment nor start anything, in any of the languages."""
    return re.sub(r"[^A-Za-z0-9 _.,:+\-\[\]/=<>]", lambda match: f"#{ord(match[0]):X}#", text)
