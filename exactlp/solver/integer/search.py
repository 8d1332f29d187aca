"""The plan of the search.

A small tree comes first, since it settles easy models. Then HiGHS looks for a good point, the root
is tightened and cut, and a new tree is grown. If that takes long, HiGHS gets further turns.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactlp.linalg.numbers import Exact, to_exact
from exactlp.solver.integer import step_text
from exactlp.solver.integer.branching import Pseudocosts
from exactlp.solver.integer.cuts import add_cuts
from exactlp.solver.integer.effort import Effort, OutOfWork
from exactlp.solver.integer.exact_sums import ExactWeights
from exactlp.solver.integer.float_points import FloatPoints
from exactlp.solver.integer.nodes import NodeSolver
from exactlp.solver.integer.position import Position
from exactlp.solver.integer.relaxation import Refuted, Relaxation
from exactlp.solver.integer.strengthening import strengthen
from exactlp.solver.integer.tightening import bound_by_lp, propagate, require_uncrossed
from exactlp.solver.integer.tree import Dual, Node, Tree, safe_dual
from exactlp.trusted import limits
from exactlp.trusted.problem import Problem

_FIRST_TREE_WORK = 20
_CUT_WORK = 3000
_WORK_BETWEEN_TURNS = 1000
_DIVE_NODES = 40
# With more waiting nodes than this, dives run to their end, which takes no further memory.
_MOST_WAITING_ROWS = 2 * 10**7


class Search:
    """Once `run` returns, `lines()` refute any point better than the incumbent."""

    def __init__(self, problem: Problem, effort: Effort, plain: bool, uses_floats: bool) -> None:
        self._effort, self._plain = effort, plain
        self.relaxation = Relaxation(problem, effort, uses_floats)
        self.incumbent = self.relaxation.incumbent
        self._pseudocosts = Pseudocosts(self.relaxation.width)
        self.tree = Tree(Dual(-math.inf))
        self._solver: NodeSolver | None = None
        self._dive: list[Node] = []
        self._is_refuted = False
        self._most_size = limits.SIZE.value * 0.9
        self._awaits_cutoff = False
        self.nodes = 0

    def run(self, start: Sequence[Fraction] | None) -> None:
        try:
            require_uncrossed(self.relaxation)
            if start is not None:
                self.incumbent.try_point(list(map(to_exact, start)))
            if self.relaxation.has_floats:
                self._run_with_floats()
            else:
                self._grow(math.inf)
        except Refuted:
            self._is_refuted, self.nodes = True, max(self.nodes, 1)

    def _run_with_floats(self) -> None:
        relaxation, effort = self.relaxation, self._effort
        self._tighten()
        before = effort.work
        self._plant()
        root_work = effort.work - before
        if self._grow(0 if self._plain else _FIRST_TREE_WORK + root_work):
            return
        if needs_exact_bound := self.tree.root.inherited.weights is None:
            self._solve_root_exactly()
        points = FloatPoints(relaxation)
        points.take_turn()
        if self.incumbent.value is None and not needs_exact_bound:
            self._solve_root_exactly()
        self._bound_columns()
        if not self._plain:
            work_left = effort.work_limit - effort.work
            add_cuts(relaxation, min(_CUT_WORK + 20 * root_work, work_left / 3))
        self._plant()
        while not self._grow(_WORK_BETWEEN_TURNS + 2 * points.work):
            points.take_turn()
            if self._awaits_cutoff and self.incumbent.value is not None:
                self._bound_columns()
                self._plant()

    def _bound_columns(self) -> None:
        """Infinite bounds make leaves costly. A cutoff often bounds what the rows alone do not."""
        if self._plain:
            return
        self._tighten()
        bound_by_lp(self.relaxation)
        self._tighten()
        box = self.relaxation.box
        is_unbounded = any(bound is None for bound in box.lower + box.upper)
        self._awaits_cutoff = is_unbounded and self.incumbent.value is None

    def _solve_root_exactly(self) -> None:
        """The root's exact LP needs no finite column bounds, and sees infeasibility by a hair."""
        relaxation, root = self.relaxation, self.tree.root
        relaxation.solve_root()
        bounds = Position(relaxation.box).exact(relaxation.own_box)
        y, x, value = relaxation.exact_lp.solve(*bounds, relaxation.lp.basis())
        weights = ExactWeights.of(relaxation.rows, y)
        if x is None:
            raise relaxation.refute(step_text.leaf(weights.terms()))
        root.inherited = root.dual = Dual(value, weights)

    def _tighten(self) -> None:
        if not self._plain:
            propagate(self.relaxation)
            strengthen(self.relaxation)

    def _plant(self) -> None:
        """Begin a new tree, with the bound of the root's LP."""
        relaxation, box, dual = self.relaxation, self.relaxation.box, self.tree.root.inherited
        run = relaxation.solve_root()
        if run.status == "optimal" and (y := relaxation.multipliers(run)) is not None:
            found = safe_dual(relaxation.floats, y, box.float_lower, box.float_upper)
            dual = found if found.bound > dual.bound else dual
        self.tree, self._solver, self._dive = Tree(dual), None, []

    def _grow(self, work: float) -> bool:
        """Dive from the weakest node, again and again. Say whether the tree is closed."""
        tree, effort, dive = self.tree, self._effort, self._dive
        if self._solver is None:
            self._solver = NodeSolver(self.relaxation, tree, self._pseudocosts, self._plain)
        last_work, length = effort.work + work, 0
        while not tree.root.is_closed and (effort.work < last_work or not tree.root.text):
            effort.spend(0.1)
            if tree.size > self._most_size:
                raise OutOfWork(f"the proof would pass the limit of {limits.SIZE.variable}")
            if not dive:
                dive.append(tree.weakest())
                length = 0
            node = dive[-1]
            self._solver.solve(node)
            self.nodes, length = self.nodes + 1, length + 1
            dive[-1:] = [child for child in reversed(node.children) if not child.is_closed]
            has_room = tree.waiting * len(self.relaxation.rows) < _MOST_WAITING_ROWS
            longest = 5 * _DIVE_NODES if node.children else min(_DIVE_NODES, self.nodes // 8)
            if has_room and length >= longest:
                while dive:
                    self._solver.set_aside(dive.pop())
        return tree.root.is_closed

    def lines(self, bound: float | Exact = None) -> Iterator[str]:
        yield from self.relaxation.lines
        if not self._is_refuted:
            yield from self.tree.lines(bound)

    def provable_bound(self, most_work: float) -> float | Exact:
        return -math.inf if self._is_refuted else self.tree.provable_bound(most_work)

    @property
    def check_work(self) -> float:
        return self.relaxation.check_work + self.tree.work

    @property
    def least_bound(self) -> float | Exact:
        """That of the open nodes, as news. It has not been checked."""
        return min([self.tree.least_waiting, *(node.dual.bound for node in list(self._dive))])
