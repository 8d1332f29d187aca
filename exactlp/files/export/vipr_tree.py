"""An integer certificate's tree as complete VIPR derivations.

A branch becomes two assumptions and `uns`, a leaf `lin`, a bound `lin` and `rnd`, and a cut one
split of its own. Each column bound that the checker supplies by itself is written out.

Row 0 needs care, since VIPR has no strict inequality. With an objective step it is one side of a
split. Without one, let f = s·cᵀx − T, so that row 0 says f < 0. What follows from it with weight λ
is written as the valid inequality aᵀx + λ·f ≥ b. So a leaf with λ > 0 gives the bound f ≥ 0 itself,
and an integer's bound with λ > 0 becomes a branch whose other side is such a leaf. Only a cut with
λ > 0 has to assume f ≤ 0, which VIPR allows by the reason `sol`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from exactlp.files.export.statement import Statement
from exactlp.files.export.vipr_facts import (
    Derivations,
    Fact,
    Sum,
    exact,
    negated,
    size_of,
    vector_text,
)
from exactlp.model.constraints import Kind
from exactlp.trusted.integer_certificates import Tree
from exactlp.trusted.problem import sense_sign
from exactlp.trusted.steps import Branch, Cut, Empty, Exact, Leaf, NewBound, Terms, Tighten

_SMALLEST_GROUP = 8


class _Split(NamedTuple):
    """Two assumptions. Once the first is `refuted`, the second is being worked on."""

    first: Fact
    second: Fact
    refuted: int | None
    trail_size: int
    row_count: int


def derive(statement: Statement, tree: Tree, optimum: Fraction | None, out: Derivations) -> None:
    """The last derivation is the bound `optimum`, or with None an absurdity."""
    writer = _TreeWriter(statement, tree, optimum, out)
    if optimum is not None and tree.objective_step is not None:
        writer.split_on_objective(tree.objective_step, tree.step_multipliers)
    for step in tree.steps:
        _RULES[type(step)](writer, step)


class _TreeWriter:
    def __init__(
        self, statement: Statement, tree: Tree, optimum: Fraction | None, out: Derivations
    ) -> None:
        problem = statement.problem
        self.statement, self.out = statement, out
        self.index = {constraint: k for k, constraint in enumerate(statement.constraints)}
        self.columns = [statement.order[name] for name in tree.columns]
        self.is_integer = [name in problem.integer_columns for name in statement.variables]
        self.sense = sense_sign(problem)
        self.cost = {j: exact(self.sense * c) for j, c in enumerate(problem.cost) if c}
        self.target = None if optimum is None else self.sense * (optimum - problem.constant)
        # By sign: 1 for the lower side, and -1 for the upper side, negated.
        self.bounds = [self._sides("column", name) for name in statement.variables]
        self.rows = [{}, *(self._sides("row", name) for name in tree.rows)]
        if self.target is not None:
            self.rows[0][-1] = Fact(None, 1, negated(self.cost), -self.target, 1)
        self.trail: list[tuple[int, int, Fact | None]] = []
        self.splits: list[_Split] = []
        for j, sides in enumerate(self.bounds):
            for sign, fact in sides.items():
                if self.is_integer[j] and fact.bound.denominator > 1:
                    sides[sign] = self._rounded(Sum([(1, fact)]), j, math.ceil(fact.bound))

    def _sides(self, kind: Kind, name: str) -> dict[int, Fact]:
        facts = {}
        for side in self.statement.sides(kind, name):
            for sign in {"≥": (1,), "≤": (-1,), "=": (1, -1)}[side.relation]:
                terms = {self.statement.order[v]: exact(sign * a) for v, a in side.terms.items()}
                facts[sign] = Fact(self.index[side], sign, terms, exact(sign * side.bound))
        return facts

    def split_on_objective(self, step: Fraction, multipliers: Mapping[str, Fraction]) -> None:
        """s·cᵀx = offset + step·πᵀx, by equations. Either πᵀx gives the bound, or row 0 holds."""
        assert self.target is not None
        equations = Sum([])
        for name, weight in multipliers.items():
            if weight:
                equations.add(self.sense * weight, self._sides("row", name)[1])
        split = {}
        for j in sorted({*self.cost, *equations.terms}):
            rest = self.cost.get(j, 0) - equations.terms.get(j, 0)
            name = self.statement.variables[j]
            if any(side.relation == "=" for side in self.statement.sides("column", name)):
                equations.add(rest, self._sides("column", name)[1])
            elif rest:
                split[j] = exact(rest / step)
        at = math.ceil((self.target - equations.bound) / step) - 1
        below, above = self.out.split(split, at)
        bound = Sum([(step, above)])
        bound.add_sum(1, equations)
        refuted = self._goal(bound.reason(self.sense))
        self.splits.append(_Split(above, below, refuted, 0, len(self.rows)))
        cutoff = Sum([(step, below)])
        cutoff.add_sum(-1, equations)
        self.rows[0][-1] = self._stated(cutoff)

    def leaf(self, step: Leaf) -> None:
        self._close(self._refutation(self._cancelled(self._combined(step.y))))

    def empty(self, step: Empty) -> None:
        sides = self.bounds[self.columns[step.column]]
        self._close(self._refutation(Sum([(1, sides[1]), (1, sides[-1])])))

    def branch(self, step: Branch) -> None:
        first, second = self._assumed(step.first)
        self.splits.append(_Split(first, second, None, len(self.trail), len(self.rows)))
        self._impose(first)

    def tighten(self, step: Tighten) -> None:
        """Bounds go in groups, so that n of them take n·√n multipliers and not n²."""
        combined = self._combined(step.y)
        size = max(_SMALLEST_GROUP, math.isqrt(len(combined.terms)))
        bounds, facts = list(filter(self._is_tighter, step.bounds)), []
        for start in range(0, len(bounds), size):
            group = bounds[start : start + size]
            shared = self._cancelled(combined, {self.columns[bound.column] for bound in group})
            if len(group) > 1:
                shared = Sum([(1, self._stated(shared))])
            facts += [self._implied(shared, bound) for bound in group]
        for fact in facts:
            self._impose(fact)

    def _implied(self, combined: Sum, bound: NewBound) -> Fact:
        j, sign = self.columns[bound.column], _sign(bound)
        alone = self._cancelled(combined, {j})
        if not self.is_integer[j]:
            return self._stated(alone, {j: sign}, sign * bound.value, size_of(alone.terms[j]))
        if not alone.objective_weight:
            return self._rounded(alone, j, sign * bound.value)
        holds, fails = self._assumed(bound)
        alone.add(size_of(alone.terms[j]), fails)
        refuted = self._refutation(alone)
        self.splits.append(_Split(fails, holds, refuted, len(self.trail), len(self.rows)))
        return holds

    def cut(self, step: Cut) -> None:
        terms = self._renumbered(step.terms)
        failure = Fact(None, 1, negated(terms), -step.lower)
        assumptions = self.out.split(self._renumbered(step.split), step.at)
        left, reasons = vector_text(terms), []
        for case, assumed in zip((step.below, step.above), assumptions, strict=True):
            total = self._combined(case.y)
            total.add(case.split_weight, assumed)
            total.add(case.cut_weight, failure)
            total = self._cancelled(total)
            if total.objective_weight:
                total.add(total.objective_weight, self._incumbent)
            reason = total.reason(case.cut_weight or 1)
            reasons.append(f"{self.out.add('G', step.lower, left, reason)} {assumed.number}")
        index = self.out.add("G", step.lower, left, f"uns {' '.join(reasons)}")
        self.rows.append({1: Fact(index, 1, terms, step.lower)})

    @cached_property
    def _incumbent(self) -> Fact:
        """−f ≥ 0, which cancels the objective's weight in a sum."""
        assert self.target is not None
        relation = "L" if self.sense > 0 else "G"
        index = self.out.add(relation, self.sense * self.target, "OBJ", "sol")
        return Fact(index, -self.sense, {}, 0, -1)

    def _combined(self, y: Terms) -> Sum:
        return Sum((abs(w), self.rows[i][1 if w > 0 else -1]) for i, w in y if w)

    def _cancelled(self, total: Sum, kept: Container[int] = ()) -> Sum:
        """The sum with the current bounds added, so that only the `kept` columns are left."""
        result = Sum([])
        result.add_sum(1, total)
        for j, a in total.terms.items():
            if a and j not in kept:
                result.add(size_of(a), self.bounds[j][-1 if a > 0 else 1])
        return result

    def _stated(
        self,
        total: Sum,
        terms: Mapping[int, Exact] | None = None,
        bound: Exact | None = None,
        divisor: Exact = 1,
    ) -> Fact:
        """The sum over `divisor`, as a constraint of its own; or the weaker one that is given."""
        terms = {j: a for j, a in total.terms.items() if a} if terms is None else terms
        bound = total.bound if bound is None else bound
        weight, left, right = exact(Fraction(total.objective_weight, divisor)), dict(terms), bound
        if weight:
            assert self.target is not None
            right += weight * self.target
            for j, c in self.cost.items():
                left[j] = left.get(j, 0) + weight * c
        index = self.out.add("G", right, vector_text(left), total.reason(divisor))
        return Fact(index, 1, terms, bound, weight)

    def _rounded(self, alone: Sum, j: int, bound: Exact) -> Fact:
        """In two steps, since VIPR does not round a sum of equations."""
        size = size_of(alone.terms[j])
        terms, reached = {j: 1 if alone.terms[j] > 0 else -1}, Fraction(alone.bound, size)
        fact = self._stated(alone, terms, min(reached, bound), size)
        if reached >= bound:
            return fact
        index = self.out.add("G", bound, vector_text(terms), f"rnd 1 {fact.number} 1")
        return Fact(index, 1, terms, bound)

    def _refutation(self, total: Sum) -> int:
        """From a sum in which every column has cancelled."""
        if total.objective_weight:
            return self._goal(total.reason(self.sense * total.objective_weight))
        return self.out.add("G", total.bound, "0", total.reason())

    def _goal(self, reason: str) -> int:
        """What the whole tree shows: the bound on the objective, or else an absurdity."""
        if self.target is None:
            return self.out.add("G", 1, "0", reason)
        return self.out.add("G" if self.sense > 0 else "L", self.sense * self.target, "OBJ", reason)

    def _close(self, refuted: int) -> None:
        """Join each split whose second side this ends, and go on to the next open one."""
        while self.splits:
            split = self.splits.pop()
            if split.refuted is None:
                while len(self.trail) > split.trail_size:
                    j, sign, old = self.trail.pop()
                    if old is None:
                        del self.bounds[j][sign]
                    else:
                        self.bounds[j][sign] = old
                del self.rows[split.row_count :]
                self.splits.append(split._replace(refuted=refuted))
                self._impose(split.second)
                return
            refuted = self._goal(
                f"uns {split.refuted} {split.first.number} {refuted} {split.second.number}"
            )

    def _assumed(self, bound: NewBound) -> tuple[Fact, Fact]:
        """That an integer column has this bound, and that it has not."""
        is_lower = bound.side == "lower"
        below, above = self.out.split({self.columns[bound.column]: 1}, bound.value - is_lower)
        return (above, below) if is_lower else (below, above)

    def _is_tighter(self, bound: NewBound) -> bool:
        old = self.bounds[self.columns[bound.column]].get(_sign(bound))
        return old is None or _sign(bound) * bound.value > old.bound

    def _impose(self, fact: Fact) -> None:
        ((j, coefficient),) = fact.terms.items()
        old = self.bounds[j].get(sign := int(coefficient))
        if old is None or fact.bound > old.bound:
            self.trail.append((j, sign, old))
            self.bounds[j][sign] = fact

    def _renumbered(self, terms: Iterable[tuple[int, Exact]]) -> dict[int, Exact]:
        total: dict[int, Exact] = {}
        for position, value in terms:
            total[self.columns[position]] = total.get(self.columns[position], 0) + value
        return total


def _sign(bound: NewBound) -> int:
    return 1 if bound.side == "lower" else -1


_RULES: dict[type, Callable[[_TreeWriter, Any], None]] = {
    Leaf: _TreeWriter.leaf,
    Empty: _TreeWriter.empty,
    Branch: _TreeWriter.branch,
    Tighten: _TreeWriter.tighten,
    Cut: _TreeWriter.cut,
}
