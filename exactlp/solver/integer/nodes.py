"""The work on one node: close it, or else tighten it and branch. Floats only propose."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from exactlp.engine.backends.highs_warm import Run
from exactlp.linalg.numbers import Doubles, Indices
from exactlp.solver.integer import safe, step_text
from exactlp.solver.integer.branching import Pseudocosts
from exactlp.solver.integer.closing import leaf_weights, weights_from_basis
from exactlp.solver.integer.exact_sums import ExactWeights
from exactlp.solver.integer.position import Position
from exactlp.solver.integer.propagation import Propagation
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import HUGE, WHOLE_BELOW
from exactlp.solver.integer.tree import Change, Dual, Node, Tree, check_work, safe_dual
from exactlp.trusted.steps import Branch, NewBound

_CLEARLY_FRACTIONAL = 1e-6
_BARELY_FRACTIONAL = 1e-12
# Distances of the LP's objective from the cutoff, relative to the cutoff's size.
_TIE = 1e-12
_NEAR_TIE = 1e-7
_CLEARLY_PAST = 1e-6
_MOST_RESOLVES = 10
_FIXING_BITS = 24
# A step that fixes less than this share of the open columns costs more than it saves.
_LEAST_FIXED_SHARE = 0.2
_TRIAL_ITERATIONS = 50
# Branching is thorough while its trials have taken less than this work and this share of the rest.
_TRIAL_WORK = 50
_TRIAL_SHARE = 0.15


class Origin(NamedTuple):
    """How far a branch moved its column, and the LP's objective and multipliers before that."""

    distance: float
    objective: float
    y: Doubles | None = None


class NodeSolver:
    """With `plain`, a node gets no step but its branch or its leaf."""

    def __init__(
        self, relaxation: Relaxation, tree: Tree, pseudocosts: Pseudocosts, plain: bool
    ) -> None:
        self._relaxation, self._incumbent = relaxation, relaxation.incumbent
        self._tree, self._pseudocosts, self._plain = tree, pseudocosts, plain
        self._position = Position(relaxation.box)
        self._first_work, self._trial_work = relaxation.effort.work, 0.0
        self._propagation = None
        if relaxation.has_floats and not plain:
            self._propagation = Propagation(relaxation)

    def solve(self, node: Node) -> None:
        """Afterwards the node is closed, or has two children, the more promising one first."""
        if node.dual.weights is not None and self._incumbent.rules_out(node.dual.bound):
            self._tree.leaf(node, node.dual.weights)
            return
        self._position.move_to(node)
        if not (self._relaxation.has_floats and self._solve_in_floats(node)):
            self._solve_exactly(node)

    def set_aside(self, node: Node) -> None:
        """Let it wait, with the bound that its parent's multipliers prove for it."""
        if node.origin is not None and node.origin.y is not None:
            self._position.move_to(node)
            floats, position = self._relaxation.floats, self._position
            dual = safe_dual(floats, node.origin.y, position.lower, position.upper)
            if dual.bound > node.dual.bound:
                node.inherited = node.dual = dual
            node.origin = node.origin._replace(y=None)
        self._tree.wait(node)

    def _solve_in_floats(self, node: Node) -> bool:
        """False if floats cannot settle the node."""
        relaxation, resolves = self._relaxation, 0
        while True:
            run, weights = self._run(node.origin)
            if node.origin is not None and node.split is not None:
                self._learn(node.split.column, node.split.side == "lower", node.origin, run)
                node.origin = None
            if weights is not None:
                self._tree.leaf(node, weights)
                return True
            if run.status != "optimal" or run.objective > self._early_cutoff:
                return False
            x = relaxation.lp.point()
            columns, is_clear = self._fractional(x)
            if not is_clear:
                if self._is_worth_rounding(run, columns) and self._incumbent.try_floats(x):
                    continue
                if not len(columns) or self._is_hopeless(run):
                    return False
            if resolves < _MOST_RESOLVES and self._propagate(node, x):
                if node.is_closed:
                    return True
                resolves += 1
                continue
            if (y := relaxation.multipliers(run)) is None:
                return False
            self._fix_by_reduced_costs(node, run, y)
            return self._branch(node, Origin(0.0, run.objective, y), x, columns)

    def _run(self, origin: Origin | None) -> tuple[Run, safe.Weights | ExactWeights | None]:
        """Solve the node's LP, and find the weights of a leaf if there is one."""
        relaxation, position = self._relaxation, self._position
        is_tight = origin is not None and self._is_nearly_tied(origin.objective)
        run = relaxation.solve(position.lower, position.upper, self._early_cutoff, None, is_tight)
        if weights := self._leaf_weights(run):
            return run, weights
        is_close = self._is_nearly_tied(run.objective)
        if run.status == "cut off" or (is_close and not is_tight and not self._is_hopeless(run)):
            run = relaxation.solve(position.lower, position.upper, is_tight=is_close)
            if weights := self._leaf_weights(run):
                return run, weights
        if run.status == "optimal" and self._is_hopeless(run):
            return run, weights_from_basis(relaxation, position)
        return run, None

    def _is_nearly_tied(self, objective: float) -> bool:
        """So nearly that HiGHS's usual tolerance could hide a tie with a strict cutoff."""
        gap = abs(objective - self._incumbent.float_cutoff)
        return self._incumbent.step is None and gap < _NEAR_TIE * self._scale

    def _is_worth_rounding(self, run: Run, fractional: Indices) -> bool:
        """With continuous columns it takes an exact LP, and that of the node may serve as well."""
        if len(self._relaxation.integers) == self._relaxation.width:
            return True
        is_better = run.objective < self._incumbent.float_cutoff - _NEAR_TIE * self._scale
        return is_better and len(fractional) > 0

    @property
    def _scale(self) -> float:
        return max(abs(self._incumbent.float_cutoff), 1 / self._relaxation.cost_scale)

    @property
    def _early_cutoff(self) -> float:
        return self._incumbent.float_cutoff + _CLEARLY_PAST * self._scale

    def _is_hopeless(self, run: Run) -> bool:
        """A tie with the cutoff is hopeless only if the cutoff is strict."""
        margin = _TIE * self._scale * (-1 if self._incumbent.step is None else 1)
        return run.status == "cut off" or run.objective > self._incumbent.float_cutoff + margin

    def _leaf_weights(self, run: Run) -> safe.Weights | ExactWeights | None:
        """A tie is left to `weights_from_basis`."""
        is_past = run.objective > self._incumbent.float_cutoff + _TIE * self._scale
        if not is_past or (y := self._relaxation.multipliers(run)) is None:
            return None
        return leaf_weights(self._relaxation, self._position, y, self._plain)

    def _fix_by_reduced_costs(self, node: Node, run: Run, y: Doubles) -> None:
        """A column cannot move so far that its reduced cost would use up the gap to the cutoff."""
        relaxation, position, j = self._relaxation, self._position, self._relaxation.integers
        cutoff, spans = self._incumbent.float_cutoff, (position.upper - position.lower)[j]
        if self._plain or cutoff > HUGE:
            return
        reduced = np.abs((relaxation.floats.transposed @ y)[j])
        count = np.count_nonzero(reduced * spans > cutoff - run.objective)
        if count <= _LEAST_FIXED_SHARE * np.count_nonzero(spans):
            return
        whole = safe.rounded(relaxation.floats, y, _FIXING_BITS)
        found = safe.combined(relaxation.floats, whole, position.lower, position.upper)
        if not 0 <= (gap := -found.excess_at(cutoff)) < HUGE:
            return
        sizes = np.abs(found.a[j]) - found.error[j]
        fixable = (sizes * spans > gap * 1.000001).nonzero()[0]
        reach = np.floor(gap / sizes[fixable] * (1 + 1e-12))
        self._tighten(node, found.weights, j[fixable], found.a[j[fixable]], reach)

    def _tighten(
        self, node: Node, weights: safe.Weights, columns: Indices, a: Doubles, reach: Doubles
    ) -> None:
        """Each column lies within `reach` of the bound that its entry of `a` favours."""
        lower, upper = self._position.lower[columns], self._position.upper[columns]
        is_exact = np.abs(np.where(a > 0, upper, lower)) + reach < WHOLE_BELOW
        if not is_exact.all():
            columns, a, reach = columns[is_exact], a[is_exact], reach[is_exact]
            lower, upper = lower[is_exact], upper[is_exact]
        if not len(columns):
            return
        values = np.where(a > 0, upper - reach, lower + reach)
        change = Change(columns, np.where(a > 0, values, lower), np.where(a > 0, upper, values))
        bounds = (
            NewBound(j, "lower" if entry > 0 else "upper", int(value))
            for j, entry, value in zip(columns.tolist(), a.tolist(), values.tolist(), strict=True)
        )
        work = check_work(weights) + len(columns) / 200
        self._tree.write(node, step_text.tighten(weights.terms(), bounds), work)
        node.changes.append(change)
        self._position.apply(change)

    def _propagate(self, node: Node, x: Doubles) -> bool:
        """Say whether a bound was found. One that crosses the other bound closes the node."""
        if self._propagation is None:
            return False
        position, found = self._position, False
        for weights, bound in self._propagation.implied(x, position.lower, position.upper):
            j, side, value = bound
            lower, upper = position.lower[j], position.upper[j]
            if value <= lower if side == "lower" else value >= upper:
                continue
            found = True
            self._tree.write(node, step_text.tighten(weights.terms(), [bound]), check_work(weights))
            if not lower <= value <= upper:
                self._tree.empty(node, j)
                break
            change = Change(j, value, upper) if side == "lower" else Change(j, lower, value)
            node.changes.append(change)
            position.apply(change)
        return found

    def _fractional(self, x: Doubles) -> tuple[Indices, bool]:
        """The columns to choose from, and whether they are clearly not whole."""
        integers = self._relaxation.integers
        values = np.minimum(np.maximum(x, self._position.lower), self._position.upper)[integers]
        distance = np.abs(values - np.rint(values))
        if (is_clear := distance > _CLEARLY_FRACTIONAL).any():
            return integers[is_clear], True
        return integers[distance > _BARELY_FRACTIONAL * (1 + np.abs(values))], False

    def _learn(self, column: int, is_up: bool, origin: Origin, run: Run) -> float:
        """The gain of a child. One that is past the cutoff counts as a little past it."""
        gain = run.objective - origin.objective
        if (gap := self._incumbent.float_cutoff - origin.objective) < HUGE:
            gain = min(gain, 1.2 * gap)
        if math.isfinite(gain):
            self._pseudocosts.record(column, is_up, origin.distance, gain)
        return min(gain, HUGE)

    def _branch(self, node: Node, here: Origin, x: Doubles, columns: Indices) -> bool:
        relaxation, position = self._relaxation, self._position
        # Reduced-cost fixing may have moved a bound past a value that was barely fractional.
        columns = columns[
            (x[columns] > position.lower[columns]) & (x[columns] < position.upper[columns])
        ]
        if not len(columns):
            return False
        closed: dict[bool, safe.Weights | ExactWeights] = {}

        def origin(column: int, is_up: bool) -> Origin:
            value = float(x[column])
            return Origin(-value % 1 if is_up else value % 1, here.objective, here.y)

        def trial(column: int, is_up: bool) -> float | None:
            bounds = position.lower if is_up else position.upper
            old, bounds[column] = bounds[column], math.floor(x[column]) + is_up
            child = relaxation.solve(
                position.lower, position.upper, self._early_cutoff, _TRIAL_ITERATIONS
            )
            weights = None if self._plain else self._leaf_weights(child)
            bounds[column] = old
            gain = self._learn(column, is_up, origin(column, is_up), child)
            if weights is None:
                return gain
            closed[is_up] = weights
            return None

        before = relaxation.effort.work
        is_thorough = self._trial_work < _TRIAL_WORK + _TRIAL_SHARE * (before - self._first_work)
        column = self._pseudocosts.choose(columns, x[columns] % 1, trial, is_thorough)
        self._trial_work += relaxation.effort.work - before
        is_up_first = False in closed or (not closed and x[column] % 1 > 0.3)
        for child in self._split(node, column, math.floor(x[column]), is_up_first):
            is_up = child.split is not None and child.split.side == "lower"
            child.origin = origin(column, is_up)
            if is_up in closed:
                self._tree.leaf(child, closed[is_up])
        return True

    def _split(self, node: Node, column: int, floor: int, is_up_first: bool) -> tuple[Node, Node]:
        first = (
            NewBound(column, "lower", floor + 1)
            if is_up_first
            else NewBound(column, "upper", floor)
        )
        return self._tree.branch(node, first, Branch(first).second)

    def _solve_exactly(self, node: Node) -> None:
        relaxation, incumbent = self._relaxation, self._incumbent
        lower, upper = self._position.exact(relaxation.own_box)
        for j in relaxation.integers.tolist():  # floats do not see a huge branch, and may cross it
            if lower[j] is not None and upper[j] is not None and lower[j] > upper[j]:
                self._tree.empty(node, j)
                return
        basis = relaxation.lp.basis() if relaxation.has_floats else None
        y, x, value = relaxation.exact_lp.solve(lower, upper, basis)
        weights = ExactWeights.of(relaxation.rows, y)
        if x is None or incumbent.rules_out(value):
            self._tree.leaf(node, weights)
            return
        if value > node.dual.bound:
            node.dual = Dual(value, weights)
        if fractional := [j for j in relaxation.integers.tolist() if x[j].denominator > 1]:
            column = max(fractional, key=lambda j: min(x[j] % 1, -x[j] % 1))
            self._split(node, column, int(x[column] // 1), x[column] % 1 > 0.5)
        else:
            incumbent.offer(x)
            self._tree.leaf(node, weights)
