"""The plan of the search.

A small tree comes first, since it settles easy models. Then HiGHS looks for a good point, the root
is tightened and cut, and a new tree is grown. If that takes long, HiGHS gets further turns.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from exactlp.engine.backends.highs_mip import FloatMip, find_points
from exactlp.linalg.numbers import Doubles, Exact, to_exact
from exactlp.solver.integer import safe
from exactlp.solver.integer.branching import Pseudocosts
from exactlp.solver.integer.cuts import add_cuts
from exactlp.solver.integer.effort import Effort, OutOfWork
from exactlp.solver.integer.nodes import NodeSolver
from exactlp.solver.integer.relaxation import Refuted, Relaxation
from exactlp.solver.integer.rows import outer_floats
from exactlp.solver.integer.strengthening import strengthen
from exactlp.solver.integer.tightening import bound_by_lp, propagate, require_uncrossed
from exactlp.solver.integer.tree import Dual, Node, Tree
from exactlp.trusted import limits
from exactlp.trusted.problem import Problem

_FIRST_TREE_WORK = 20
_CUT_WORK = 3000
_PATIENCE = 25
_MOST_POINTS = 4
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
        self._is_float_mip_done = False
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
        model, patience = self._float_mip(), _PATIENCE
        mip_work = self._find_points(model, patience)
        self._tighten()
        if not self._plain:
            bound_by_lp(relaxation)
            self._tighten()
            add_cuts(
                relaxation, min(_CUT_WORK + 20 * root_work, (effort.work_limit - effort.work) / 3)
            )
        self._plant()
        while not self._grow(math.inf if self._is_float_mip_done else 1000 + 3 * mip_work):
            patience *= 4
            mip_work = max(2 * mip_work, self._find_points(model, patience))

    def _tighten(self) -> None:
        if not self._plain:
            propagate(self.relaxation)
            strengthen(self.relaxation)

    def _plant(self) -> None:
        """Begin a new tree, with the bound of the root's LP."""
        relaxation, dual = self.relaxation, self.tree.root.dual
        if self.tree.root.changes:  # that dual may rest on steps that are now thrown away
            dual = self.tree.root.inherited
        run = relaxation.solve_root()
        if run.status == "optimal" and (y := relaxation.multipliers(run)) is not None:
            whole, box = safe.rounded(relaxation.floats, y, 40), relaxation.box
            found = safe.combined(relaxation.floats, whole, box.float_lower, box.float_upper)
            if found.objective_bound > dual.bound:
                dual = Dual(found.objective_bound, found.weights)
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
            if has_room and length >= (5 if node.children else 1) * _DIVE_NODES:
                while dive:
                    tree.wait(dive.pop())
        return tree.root.is_closed

    def _float_mip(self) -> FloatMip:
        """The rows as they are now, which have no cuts yet, but may have smaller big Ms."""
        relaxation = self.relaxation
        floats, box = relaxation.floats, relaxation.own_box
        cost = relaxation.cost * relaxation.cost_scale
        rows = floats.matrix[1:], floats.lower[1:], floats.upper[1:]
        return FloatMip(cost, *rows, box.float_lower, box.float_upper, box.is_integer)

    def _find_points(self, model: FloatMip, patience: float) -> float:
        """Give HiGHS a turn, and a second one at tight tolerances if its best point is false."""
        effort, before = self._effort, self._effort.work
        poll_work = 3 + model.matrix.nnz / 300
        for is_tight in (False, True):
            effort.spend(5)
            most_polls = min(20 * patience, (effort.work_limit - effort.work) / 2 / poll_work)
            if most_polls < 3:
                break
            x = self.incumbent.x
            found = find_points(
                model,
                effort,
                patience=patience,
                most_polls=most_polls,
                seconds=effort.remaining / 2,
                start=None if x is None else outer_floats(x, 1),
                is_tight=is_tight,
            )
            effort.work += found.polls * poll_work
            self._is_float_mip_done = found.is_complete
            if not found.points or self._try(found.points):
                break
        return effort.work - before

    def _try(self, points: Sequence[Doubles]) -> bool:
        """Say whether the incumbent is now about as good as the best of the points seemed."""
        values = [float(self.relaxation.cost @ x) for x in points]
        for k in np.argsort(values, kind="stable")[:_MOST_POINTS].tolist():
            if not self._is_matched(values[k]):
                self.incumbent.try_floats(points[k])
        return self._is_matched(min(values))

    def _is_matched(self, value: float) -> bool:
        best = self.incumbent.value
        return best is not None and bool(best <= value + 1e-9 * abs(value))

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
