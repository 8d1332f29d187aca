"""The whole combinations of integer variables that a system bounds.

Branching on a variable need never end if it is unbounded, as in 2a - 2b = 1. Branching on a basis
of the bounded combinations, here a - b, always ends. And it is enough: in every other direction the
solutions hold balls of any size, so a solution that is whole in these can be moved to one that is
whole in every integer variable.

M. Bromberger, "A reduction from unbounded linear mixed arithmetic problems into bounded problems",
IJCAR 2018.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import permutations

from exactlp.analysis.prove.systems import Point, alternative, variables_of
from exactlp.model.constraints import Terms, dot
from exactlp.runtime.budget import Budget
from exactlp.trusted.implication import Comparison
from exactlp.trusted.integer_implication import step_of
from exactlp.trusted.numbers import ONE, ZERO


class BoundedForms:
    """`forms` is the basis, for a system that has a rational solution."""

    def __init__(
        self, relations: Sequence[Comparison], integers: Collection[str], budget: Budget
    ) -> None:
        self._relations, self._budget = relations, budget
        variables = variables_of(relations)
        self._integers = [name for name in variables if name in integers]
        self._bounded, self._ray = _recession(relations, budget)
        rows = _eliminated(self._bounded, [n for n in variables if n not in integers], budget)
        basis, rank = _unimodular(rows, self._integers, budget)
        self.forms, self._others = _shortened(basis[:rank]), basis[rank:]

    def completed(self, point: Point) -> Point:
        """From a solution that is whole in the forms, one that is whole in every integer."""
        if all(point[name].denominator == 1 for name in self._integers):
            return point
        values = [(terms, dot(terms, point)) for terms in self._bounded]
        values += [(form, Fraction(round(dot(form, point)))) for form in self._others]
        equations = [Comparison("", terms, "=", value) for terms, value in values]
        moved = alternative(equations, self._budget).point
        assert moved is not None
        moved = point | moved
        scale = math.lcm(*(self._ray.get(name, ZERO).denominator for name in self._integers))
        steps = 0
        for relation in self._relations:
            if slope := dot(relation.terms, self._ray) * scale:
                needed = (relation.bound - dot(relation.terms, moved)) / slope
                steps = max(steps, math.floor(needed) + 1)
        return {name: v + steps * scale * self._ray.get(name, ZERO) for name, v in moved.items()}


def _recession(relations: Sequence[Comparison], budget: Budget) -> tuple[list[Terms], Point]:
    """The sums that are bounded on both sides, and a ray along which every other gains slack."""
    cone = [
        Comparison("", r.terms, "=" if r.sign == "=" else ">" if r.direction > 0 else "<", ZERO)
        for r in relations
    ]
    while (found := alternative(cone, budget)).point is None:
        for i in found.weights or {}:
            cone[i] = cone[i]._replace(sign="=")
    return [relation.terms for relation in cone if relation.sign == "="], found.point


def _eliminated(rows: list[Terms], continuous: list[str], budget: Budget) -> list[Terms]:
    """A spanning set of the combinations of rows in which no continuous variable is left."""
    for name in continuous:
        budget.tick()
        if (pivot := next((row for row in rows if name in row), None)) is not None:
            rows = [_plus(row, -row.get(name, ZERO) / pivot[name], pivot) for row in rows]
    return [row for row in rows if row]


def _unimodular(rows: list[Terms], names: list[str], budget: Budget) -> tuple[list[Terms], int]:
    """A basis of all whole forms, and how many of its first members span the rows.

    Euclid's algorithm on the columns brings the rows to echelon form, as for Hermite's.
    """
    steps = map(step_of, rows)
    matrix = [
        [int(row.get(name, ZERO) / step) for name in names]
        for row, step in zip(rows, steps, strict=True)
    ]
    basis: list[Terms] = [{name: ONE} for name in names]
    spanning: list[int] = []
    for line in matrix:
        while len(rest := [j for j, a in enumerate(line) if a and j not in spanning]) > 1:
            budget.tick()
            pivot = min(rest, key=lambda j: abs(line[j]))
            for j in rest:
                if j != pivot:
                    factor = round(Fraction(line[j], line[pivot]))
                    basis[pivot] = _plus(basis[pivot], Fraction(factor), basis[j])
                    for other in matrix:
                        other[j] -= factor * other[pivot]
        spanning += rest
    order = spanning + [j for j in range(len(names)) if j not in spanning]
    return [basis[j] for j in order], len(spanning)


def _shortened(forms: list[Terms]) -> list[Terms]:
    """Subtract one form from another while that shortens it. Each then starts with a plus."""
    is_shorter = True
    while is_shorter:
        is_shorter = False
        for i, j in permutations(range(len(forms)), 2):
            if factor := round(dot(forms[i], forms[j]) / dot(forms[j], forms[j])):
                forms[i], is_shorter = _plus(forms[i], Fraction(-factor), forms[j]), True
    return [_plus({}, ONE if next(iter(form.values())) > 0 else -ONE, form) for form in forms]


def _plus(first: Terms, factor: Fraction, second: Terms) -> Terms:
    sums = {n: first.get(n, ZERO) + factor * second.get(n, ZERO) for n in {**first, **second}}
    return {name: a for name, a in sums.items() if a}
