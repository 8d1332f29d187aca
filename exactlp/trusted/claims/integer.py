"""The claims about a linear program with integer columns.

A tree shows that no feasible point meets row 0, which says "the objective is better than this
value". With no row 0, it shows that no point is feasible. Its steps come in depth-first order.
Every such point lies in the current node or in an open one, and each step keeps that true. So when
no node is left, there is no such point. `docs/reference/integer-certificates.md` has the rules.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exactlp.trusted.certificates import Proof, Unbounded
from exactlp.trusted.claims.status import check_unbounded
from exactlp.trusted.conditions import (
    Constraints,
    Tick,
    dual_bound,
    fractional,
    require_feasible,
    require_objective,
)
from exactlp.trusted.digits import brief, brief_text
from exactlp.trusted.errors import InvalidCertificate, fault
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerInfeasible,
    IntegerOptimal,
    IntegerUnbounded,
    Tree,
)
from exactlp.trusted.numbers import to_fraction
from exactlp.trusted.problem import Problem, sense_sign
from exactlp.trusted.sparse import Row, SparseBound, sparse_dual_bound
from exactlp.trusted.steps import Branch, Cut, Empty, Exact, Leaf, NewBound, Terms, Tighten


def check_integer_optimal(problem: Problem, claim: IntegerOptimal, tick: Tick) -> None:
    best = BestPoint(claim.objective, claim.x)
    check_integer_bound(problem, IntegerBound(best, to_fraction(best.objective), claim.tree), tick)


def check_integer_infeasible(problem: Problem, claim: IntegerInfeasible, tick: Tick) -> None:
    _check_tree(problem, claim.tree, None, tick)


def check_integer_unbounded(problem: Problem, claim: IntegerUnbounded, tick: Tick) -> None:
    """x + t·ray is feasible for t = 0, 1, 2, ..."""
    check_unbounded(problem, Unbounded(claim.x, claim.ray), tick)
    _require_integral(problem, claim.x, "x")
    _require_integral(problem, claim.ray, "the ray")


def check_integer_bound(problem: Problem, claim: IntegerBound, tick: Tick) -> None:
    if claim.best is None and claim.bound is None:
        raise InvalidCertificate("the certificate has neither a point nor a bound")
    if claim.best is not None:
        constraints = Constraints.of(problem)
        x = constraints.columns.read(claim.best.x)
        require_feasible(constraints, x)
        _require_integral(problem, claim.best.x, "x")
        require_objective(problem, x, to_fraction(claim.best.objective))
    if claim.bound is not None:
        if claim.tree is None or problem.quadratic:
            raise InvalidCertificate("a bound needs a tree, and a linear objective")
        _check_tree(problem, claim.tree, to_fraction(claim.bound), tick)


def _require_integral(problem: Problem, values: Mapping[str, Fraction], label: str) -> None:
    columns = Constraints.of(problem).columns
    for index, distance in fractional(problem, columns.read(values)):
        raise columns.fault(index, f"is {brief_text(*distance, 3)} from an integer in {label}")


def _cutoff(problem: Problem, tree: Tree, bound: Fraction) -> Fraction:
    """The right side of row 0: the bound, or with an objective step the next better value."""
    sense = sense_sign(problem)
    cutoff = sense * (bound - problem.constant)
    if tree.objective_step is None:
        return cutoff
    if (step := to_fraction(tree.objective_step)) <= 0:
        raise InvalidCertificate("the objective step must be positive")
    # cᵀx = wᵀAx + dᵀx. Equations and fixed columns give a constant, and the rest whole steps.
    _, rows, columns = constraints = Constraints.of(problem)
    w = rows.read(tree.step_multipliers)
    for i, _ in w.nonzeros():
        if rows.lower[i] is None or rows.lower[i] != rows.upper[i]:
            raise rows.fault(i, "has a step multiplier, but is not an equation")
    d = constraints.reduced_costs(problem.cost, w)
    fixed = [
        low if low == high else None for low, high in zip(columns.lower, columns.upper, strict=True)
    ]
    for j, _ in d.nonzeros():
        is_integer = columns.names[j] in problem.integer_columns
        if fixed[j] is None and (not is_integer or Fraction(*d.at(j)) % step):
            raise columns.fault(j, f"does not move the objective in steps of {brief(step)}")
    at = [value or Fraction(0) for value in fixed]
    within = constraints._replace(columns=columns._replace(lower=at, upper=at))
    offset = sense * Fraction(*dual_bound(problem.cost, w, within).value)
    return offset + step * (math.ceil((cutoff - offset) / step) - 1)


def _check_tree(problem: Problem, tree: Tree, bound: Fraction | None, tick: Tick) -> None:
    node = _Node(problem, tree, None if bound is None else _cutoff(problem, tree, bound))
    for number, step in enumerate(tree.steps, 1):
        tick()
        try:
            if node.is_finished:
                raise InvalidCertificate("no branch is left for this step")
            _RULES[type(step)](node, step)
        except InvalidCertificate as error:
            raise InvalidCertificate(
                f"at step {number}, {error}", error.row, error.column
            ) from None
    if not node.is_finished:
        raise InvalidCertificate("the steps end while a branch is still open")


class _Node:
    """The current bounds and rows, and what it takes to go back to each open branch."""

    def __init__(self, problem: Problem, tree: Tree, cutoff: Fraction | None) -> None:
        _, rows, columns = Constraints.of(problem)
        listed = columns.indices(tree.columns)
        if len(set(listed)) < len(listed):
            raise InvalidCertificate("the tree lists a column twice")
        order = listed + sorted(set(range(len(columns.names))).difference(listed))
        number = {j: position for position, j in enumerate(order)}
        self.listed_count = len(listed)
        self.names = [columns.names[j] for j in order]
        self.is_integer = [name in problem.integer_columns for name in self.names]
        self.lower = self._rounded([columns.lower[j] for j in order], math.ceil)
        self.upper = self._rounded([columns.upper[j] for j in order], math.floor)
        terms: list[list[tuple[int, Exact]]] = [[] for _ in rows.names]
        for i, j, value in problem.matrix:
            terms[i].append((number[j], value))
        sense = sense_sign(problem)
        cost: list[tuple[int, Exact]] = [
            (number[j], sense * value) for j, value in enumerate(problem.cost) if value
        ]
        self.rows = [Row.of(cost, None, cutoff)]
        self.rows += [
            Row.of(terms[i], rows.lower[i], rows.upper[i]) for i in rows.indices(tree.rows)
        ]
        self.is_strict = tree.objective_step is None
        self.trail: list[tuple[list[Exact | None], int, Exact | None]] = []
        self.open: list[tuple[NewBound, int, int]] = []
        self.is_finished = False

    def _rounded(
        self, bounds: Sequence[Fraction | None], inward: Callable[[Fraction], int]
    ) -> list[Exact | None]:
        return [
            inward(bound) if bound is not None and (is_integer or bound.denominator == 1) else bound
            for bound, is_integer in zip(bounds, self.is_integer, strict=True)
        ]

    def leaf(self, step: Leaf) -> None:
        is_strict = self.is_strict and any(weight for i, weight in step.y if i == 0)
        self._require_contradiction(self._combined(step.y), is_strict, "the leaf")
        self._go_to_open_branch()

    def empty(self, step: Empty) -> None:
        self._require_column(j := step.column)
        lower, upper = self.lower[j], self.upper[j]
        if lower is None or upper is None or lower <= upper:
            raise self._fault(j, "does not have a lower bound above its upper bound")
        self._go_to_open_branch()

    def branch(self, step: Branch) -> None:
        self._require_integer(step.first.column)
        self.open.append((step.second, len(self.trail), len(self.rows)))
        self._impose(step.first)

    def tighten(self, step: Tighten) -> None:
        (p, q), a, unbounded = self._combined(step.y)
        for j, side, value in step.bounds:
            self._require_column(j)
            sign = 1 if side == "lower" else -1
            if sign * a.get(j, 0) <= 0 or unbounded not in ([], [j]):
                raise self._fault(j, f"gets no {side} bound from these rows")
            # The dual bound again, with the column's far bound moved to where it is to be cut off.
            far = (self.upper[j] if side == "lower" else self.lower[j]) or 0
            if self.is_integer[j]:
                holds = value.denominator == 1 and p + q * a[j] * (far - value + sign) > 0
            else:
                holds = p + q * a[j] * (far - value) >= 0
            if not holds:
                raise self._fault(
                    j, f"is not shown to have the {side} bound {brief(Fraction(value))}"
                )
        for bound in step.bounds:
            self._impose(bound)

    def cut(self, step: Cut) -> None:
        for j, _ in step.terms:
            self._require_column(j)
        for j, _ in step.split:
            self._require_integer(j)
        cut = Row.of(step.terms, step.lower, None)
        failure = cut._replace(lower=None, upper=cut.lower)
        split = Row(step.split, step.at + 1, step.at, 1)  # each case takes one of the two sides
        for case, sign, label in (step.below, -1, "below"), (step.above, 1, "above"):
            assumed = [(failure, -case.cut_weight), (split, sign * case.split_weight)]
            bound = self._combined(case.y, assumed)
            self._require_contradiction(bound, case.cut_weight > 0, f"the cut, {label} its split,")
        self.rows.append(cut)

    def _combined(self, y: Terms, assumed: Sequence[tuple[Row, int]] = ()) -> SparseBound:
        if y and (last := max(y)[0]) >= len(self.rows):
            raise InvalidCertificate(f"there is no row number {last}")
        weighted = [(self.rows[i], weight) for i, weight in y if weight]
        bound = sparse_dual_bound([*weighted, *assumed], self.lower, self.upper)
        if bound is None:
            raise InvalidCertificate("a multiplier stands on a side that its row does not have")
        return bound

    def _require_contradiction(self, bound: SparseBound, is_strict: bool, what: str) -> None:
        for j in bound.unbounded:
            raise self._fault(j, f"lacks the bound that {what} needs")
        if bound.value[0] < 0 or (bound.value[0] == 0 and not is_strict):
            raise InvalidCertificate(f"{what} has no contradiction")

    def _impose(self, bound: NewBound) -> None:
        j, side, value = bound
        bounds, tighter = (self.lower, max) if side == "lower" else (self.upper, min)
        if self.open:
            self.trail.append((bounds, j, bounds[j]))
        bounds[j] = value if (old := bounds[j]) is None else tighter(old, value)

    def _go_to_open_branch(self) -> None:
        if not self.open:
            self.is_finished = True
            return
        bound, changes, rows = self.open.pop()
        while len(self.trail) > changes:
            bounds, j, old = self.trail.pop()
            bounds[j] = old
        del self.rows[rows:]
        self._impose(bound)

    def _require_column(self, j: int) -> None:
        if j >= self.listed_count:
            raise InvalidCertificate(f"there is no column number {j}")

    def _require_integer(self, j: int) -> None:
        self._require_column(j)
        if not self.is_integer[j]:
            raise self._fault(j, "is continuous, so it cannot be split between two integers")

    def _fault(self, j: int, complaint: str) -> InvalidCertificate:
        return fault("column", self.names[j], complaint)


_RULES: dict[type, Callable[[_Node, Any], None]] = {
    Leaf: _Node.leaf,
    Empty: _Node.empty,
    Branch: _Node.branch,
    Tighten: _Node.tighten,
    Cut: _Node.cut,
}

INTEGER_CHECKS: dict[type[Proof], Callable[[Problem, Any, Tick], None]] = {
    IntegerOptimal: check_integer_optimal,
    IntegerInfeasible: check_integer_infeasible,
    IntegerUnbounded: check_integer_unbounded,
    IntegerBound: check_integer_bound,
}
