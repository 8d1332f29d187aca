"""Branch and bound as in a textbook (Land and Doig 1960; Dakin 1965), for a known answer.

The solver's own tree has cuts, tightened bounds and rounded multipliers, which are hard to follow.
This one has an exact LP at each node and nothing else, and the checker accepts it too.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exactlp.runtime.budget import Budget
from exactlp.solver.integer import step_text
from exactlp.solver.result import Result
from exactlp.solver.solve import proved
from exactlp.trusted.certificates import Certificate, CrossedBounds, Optimal, Unbounded
from exactlp.trusted.checker import accepted
from exactlp.trusted.integer_certificates import IntegerInfeasible, IntegerOptimal, Tree
from exactlp.trusted.problem import Problem, constraints_only, sense_sign
from exactlp.trusted.steps import Branch, NewBound, Steps
from exactlp.trusted.vector import Vector


@dataclass
class Node:
    """`lp` is the relaxation with the bounds on the `path`, and `proof` is its answer."""

    number: int
    path: tuple[NewBound, ...]
    lp: Problem
    proof: Certificate
    children: list[Node] = field(default_factory=list)

    @property
    def value(self) -> Fraction | None:
        return self.proof.objective if isinstance(self.proof, Optimal) else None


@dataclass(frozen=True)
class SmallTree:
    """The `nodes` are in depth-first order. Feasible values differ by multiples of `step`.

    If there is an `optimum`, then `x` reaches it.
    """

    problem: Problem
    nodes: list[Node]
    optimum: Fraction | None
    step: Fraction | None
    x: Mapping[str, Fraction]

    def holds_optimum(self, node: Node) -> bool:
        values = [self.x.get(self.problem.column_names[bound.column], 0) for bound in node.path]
        return all(
            value >= bound.value if bound.side == "lower" else value <= bound.value
            for value, bound in zip(values, node.path, strict=True)
        )

    def is_closed(self, node: Node) -> bool:
        if node.value is None or self.optimum is None:
            return node.value is None
        return self.gain(node) <= 0 or (self.step is not None and self.gain(node) < self.step)

    def gain(self, node: Node) -> Fraction:
        """By how much the node's relaxation beats the optimum."""
        assert self.optimum is not None
        assert node.value is not None
        return sense_sign(self.problem) * (self.optimum - node.value)


def small_tree(
    problem: Problem, known: Result, most_nodes: int, budget: Budget
) -> SmallTree | None:
    """None if it takes more nodes. The `known` result is optimal or infeasible."""
    optimum = known.objective
    step = None if optimum is None else _objective_step(problem)
    tree = SmallTree(problem, [], optimum, step, known.x)
    relaxed = replace(problem, integer_columns=frozenset())
    root = constraints_only(relaxed) if optimum is None else relaxed
    waiting: list[tuple[Node | None, tuple[NewBound, ...], Problem]] = [(None, (), root)]
    while waiting:
        if len(tree.nodes) + len(waiting) > most_nodes:
            return None
        parent, path, lp = waiting.pop()
        node = Node(len(tree.nodes) + 1, path, lp, proved(lp, budget, "simplex")[1])
        tree.nodes.append(node)
        if parent is not None:
            parent.children.append(node)
        if not tree.is_closed(node):
            branch = _branch(problem, node)
            waiting += [(node, (*path, b), _within(lp, b)) for b in (branch.second, branch.first)]
    return tree


def _objective_step(problem: Problem) -> Fraction | None:
    costs = {name: c for name, c in zip(problem.column_names, problem.cost, strict=True) if c}
    if not costs or not costs.keys() <= problem.integer_columns:
        return None
    whole = Vector.of(costs)
    return Fraction(math.gcd(*whole.nonzero_numerators().values()), whole.denominator)


def _branch(problem: Problem, node: Node) -> Branch:
    """On the column that is furthest from a whole number."""
    assert isinstance(node.proof, Optimal)
    x = {
        j: node.proof.x[name]
        for j, name in enumerate(problem.column_names)
        if name in problem.integer_columns
    }
    j = min(x, key=lambda j: abs(x[j] % 1 - Fraction(1, 2)))
    return Branch(NewBound(j, "upper", math.floor(x[j])))


def _within(lp: Problem, bound: NewBound) -> Problem:
    lower, upper = list(lp.column_lower), list(lp.column_upper)
    (lower if bound.side == "lower" else upper)[bound.column] = Fraction(bound.value)
    return replace(lp, column_lower=tuple(lower), column_upper=tuple(upper))


def checked(
    tree: SmallTree, known: IntegerOptimal | IntegerInfeasible, budget: Budget
) -> IntegerOptimal | IntegerInfeasible:
    """The certificate with this tree in place of its own."""
    problem = tree.problem
    steps = Steps(_steps(tree))
    own = Tree(
        rows=problem.row_names, columns=problem.column_names, steps=steps, objective_step=tree.step
    )
    return accepted(problem, replace(known, tree=own), budget.tick)


def _steps(tree: SmallTree) -> Iterator[str]:
    problem = tree.problem
    for node in tree.nodes:
        proof = node.proof
        if node.children:
            yield step_text.branch(node.children[0].path[-1])
        elif isinstance(proof, CrossedBounds) and proof.kind == "column":
            yield step_text.empty(problem.column_names.index(proof.name))
        elif isinstance(proof, CrossedBounds):
            i = problem.row_names.index(proof.name) + 1
            yield step_text.leaf([(i, 1), (i, -1)])
        else:
            assert not isinstance(proof, Unbounded)
            y, is_bound = Vector.of(proof.y), node.value is not None
            sign = sense_sign(problem) if is_bound else 1
            weights = [(i, sign * w) for i, w in enumerate(y.numerators(problem.row_names), 1) if w]
            yield step_text.leaf([(0, -y.denominator)] * is_bound + weights)
