"""The LP relaxation at the root, with the steps that were proved for the whole tree."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from exactlp.engine.backends.highs_warm import Run, WarmLP
from exactlp.linalg.numbers import Doubles, Exact, Indices
from exactlp.solver.integer import step_text
from exactlp.solver.integer.effort import Effort
from exactlp.solver.integer.exact_lp import ExactLP
from exactlp.solver.integer.incumbent import Incumbent
from exactlp.solver.integer.rows import HUGE, Box, FloatRows, Row, fit_floats, rows_of
from exactlp.trusted.problem import Problem
from exactlp.trusted.steps import Cut

# With so few rows, exact pivots are quicker than refining floats that cannot hold the data.
_FEW_ROWS = 30


class Refuted(Exception):
    """The steps at the root are a whole proof."""


class Relaxation:
    """`rows` and `floats` hold the same rows, and the LP all but row 0.

    The LP keeps the model's own bounds on continuous columns. Tighter ones follow from the rows,
    so they would only make it degenerate. They serve to pay for rounded multipliers.
    """

    def __init__(self, problem: Problem, effort: Effort, uses_floats: bool) -> None:
        self.effort, self.width = effort, len(problem.cost)
        self.rows, self.box, self.own_box = rows_of(problem), Box(problem), Box(problem)
        self.integers: Indices = np.flatnonzero(self.box.is_integer)
        self.has_floats = uses_floats and fit_floats(self.rows)
        self._allows_floats = self.has_floats or (uses_floats and len(self.rows) > _FEW_ROWS)
        self.incumbent = Incumbent(problem, self.rows, effort, self._allows_floats)
        self.lines: list[str] = []
        self.check_work = 1 + len(problem.matrix) / 300
        self.next_number = len(self.rows)
        self.iterations = 0
        self._exact_lp: ExactLP | None = None

    # Steps

    def write(self, line: str, entries: int) -> None:
        self.lines.append(line)
        self.check_work += 0.03 + entries / 3000

    def refute(self, line: str) -> Refuted:
        self.write(line, 0)
        return Refuted()

    def write_cut(self, cut: Cut, terms: dict[int, Exact], lower: Exact, entries: int) -> Row:
        self.write(step_text.cut(cut), entries)
        self.next_number += 1
        return Row(self.next_number - 1, terms, lower, None)

    # Rows

    @cached_property
    def floats(self) -> FloatRows:
        return FloatRows.of(self.rows, self.width)

    def rows_with_cutoff(self) -> list[Row]:
        return [self.rows[0]._replace(upper=self.incumbent.cutoff), *self.rows[1:]]

    def add_float_rows(self, new: FloatRows) -> None:
        self.lp.add_rows(new.matrix, new.lower, new.upper)
        self.floats = self.floats.above(new)

    def delete_float_rows(self, positions: Indices) -> None:
        self.lp.delete_rows(positions - 1)
        self.floats = self.floats.take(np.delete(np.arange(len(self.floats.lower)), positions))

    def set_rows(self, rows: list[Row]) -> None:
        """Once the float rows have been changed, these are the same in rationals."""
        self.rows, self._exact_lp = rows, None

    def exchange(self, old: Iterable[int], new: Sequence[Row]) -> None:
        """Drop the rows at the `old` positions, which the `new` ones imply."""
        dropped = set(old)
        self.add_float_rows(FloatRows.of(new, self.width))
        if dropped:
            self.delete_float_rows(np.array(sorted(dropped)))
        self.set_rows([*(row for i, row in enumerate(self.rows) if i not in dropped), *new])

    # The LP

    @cached_property
    def cost_scale(self) -> float:
        """HiGHS's tolerances are absolute, so it gets costs of an ordinary size."""
        exponent = math.frexp(self.floats.largest[0])[1]
        return 2.0 ** (min(max(exponent, 1), 14) - exponent)

    @cached_property
    def cost(self) -> Doubles:
        cost: Doubles = self.floats.matrix[:1].toarray()[0]
        return cost

    @cached_property
    def lp(self) -> WarmLP:
        box, floats = self.own_box, self.floats
        lp = WarmLP(self.cost * self.cost_scale, box.float_lower, box.float_upper, self.effort)
        lp.add_rows(floats.matrix[1:], floats.lower[1:], floats.upper[1:])
        return lp

    def solve(
        self,
        lower: Doubles,
        upper: Doubles,
        cutoff: float = math.inf,
        most_iterations: int | None = None,
        is_tight: bool = False,
    ) -> Run:
        """Within these bounds on the integer columns."""
        size, entries = self.width + len(self.floats.lower), len(self.floats.matrix.data)
        self.effort.spend(0.25 + size / 3000 + entries / 30_000)
        if len(self.integers) < self.width:
            lower = np.where(self.box.is_integer, lower, self.own_box.float_lower)
            upper = np.where(self.box.is_integer, upper, self.own_box.float_upper)
        limit = cutoff * self.cost_scale if cutoff < HUGE else math.inf
        self.lp.set_tolerance(is_tight)
        status, objective, iterations = self.lp.solve(lower, upper, limit, most_iterations)
        self.iterations += iterations
        self.effort.work += iterations * (0.01 + size / 100_000 + entries / 300_000)
        return Run(status, objective / self.cost_scale, iterations)

    def solve_root(self) -> Run:
        return self.solve(self.box.float_lower, self.box.float_upper)

    def multipliers(self, run: Run) -> Doubles | None:
        """After that run: its duals with -1 on row 0, or its Farkas vector with 0 there."""
        if run.status in ("failed", "unbounded"):
            return None
        is_ray = run.status == "infeasible"
        if (y := self.lp.dual_ray() if is_ray else self.lp.duals()) is None:
            return None
        y = np.concatenate([[0.0], y] if is_ray else [[-1.0], y / self.cost_scale])
        return y if np.isfinite(y).all() else None

    @property
    def exact_lp(self) -> ExactLP:
        if self._exact_lp is None:
            self._exact_lp = ExactLP(self.rows, self.width, self.effort, self._allows_floats)
        return self._exact_lp
