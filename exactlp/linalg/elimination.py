"""Sparse Gaussian elimination over the rationals: slow on long numbers, but it cannot fail."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from heapq import heapify, heappop, heappush
from typing import NamedTuple, TypeAlias

import numpy as np

from exactlp.linalg.numbers import Exact, Indices
from exactlp.runtime.budget import Budget

Sparse: TypeAlias = dict[int, Exact]


class _Step(NamedTuple):
    row: int
    column: int
    pivot: Exact
    rest: Sparse  # the pivot row, without the pivot
    multipliers: Sparse  # by row: how much of the pivot row was subtracted from it


def subtract(target: Sparse, factor: Exact, source: Sparse) -> None:
    """target -= factor * source, keeping no zeros."""
    for index, value in source.items():
        if entry := target.get(index, 0) - factor * value:
            target[index] = entry
        else:
            del target[index]


class RationalLU:
    """LU factors of a matrix of any shape and rank, given as rows of nonzero `mpq`s.

    Every nonzero is a sound pivot, so pivots are chosen for sparsity alone (Markowitz 1957).
    With `merit`, a function of an entry's column and value, each row takes its best entry instead.
    The solves use only the rows and columns that hold a pivot. The rows given are consumed.
    """

    def __init__(
        self, rows: list[Sparse], budget: Budget, merit: Callable[[int, Exact], Exact] | None = None
    ) -> None:
        self._merit = merit
        self._budget = budget
        self._steps: list[_Step] = []
        self._eliminate(rows)
        self.pivot_rows = [step.row for step in self._steps]
        self.pivot_columns = [step.column for step in self._steps]
        self._lower = [step for step in self._steps if step.multipliers]
        self.nonzeros = sum(1 + len(step.rest) + len(step.multipliers) for step in self._steps)

    def block(self) -> tuple[Indices, Indices]:
        """The rows and the columns, in order, of a largest nonsingular block."""
        rows, columns = sorted(self.pivot_rows), sorted(self.pivot_columns)
        return np.array(rows, dtype=np.int64), np.array(columns, dtype=np.int64)

    def _eliminate(self, rows: list[Sparse]) -> None:
        holders: dict[int, set[int]] = {}
        for i, row in enumerate(rows):
            for j in row:
                holders.setdefault(j, set()).add(i)
        # Both queues hold (count, index), with stale counts skipped as they surface.
        column_queue = [(len(found), j) for j, found in holders.items()]
        row_queue = [(len(row), i) for i, row in enumerate(rows) if row]
        heapify(column_queue)
        heapify(row_queue)
        while True:
            while column_queue and len(holders[column_queue[0][1]]) != column_queue[0][0]:
                heappop(column_queue)
            if not column_queue:
                return
            count, j = column_queue[0]
            i = min(holders[j], key=lambda k: len(rows[k]))
            if cost := (count - 1) * (len(rows[i]) - 1):
                while len(rows[row_queue[0][1]]) != row_queue[0][0]:
                    heappop(row_queue)
                length, short_row = row_queue[0]
                column = min(rows[short_row], key=lambda k: len(holders[k]))
                if (length - 1) * (len(holders[column]) - 1) < cost:
                    i, j = short_row, column
            if (merit := self._merit) is not None:
                j = max(rows[i].items(), key=lambda entry: merit(*entry))[0]
            step = self._pivot(rows, holders, i, j)
            for k in step.multipliers:
                if rows[k]:
                    heappush(row_queue, (len(rows[k]), k))
            for k in step.rest:
                if holders[k]:
                    heappush(column_queue, (len(holders[k]), k))

    def _pivot(self, rows: list[Sparse], holders: dict[int, set[int]], i: int, j: int) -> _Step:
        rest, rows[i] = rows[i], {}
        for column in rest:
            holders[column].discard(i)
        step = _Step(i, j, rest.pop(j), rest, {})
        for k in holders[j]:
            self._budget.tick()
            row = rows[k]
            factor = step.multipliers[k] = row.pop(j) / step.pivot
            for column, value in rest.items():
                if column not in row:
                    row[column] = -factor * value
                    holders[column].add(k)
                elif entry := row[column] - factor * value:
                    row[column] = entry
                else:
                    del row[column]
                    holders[column].discard(k)
        holders[j] = set()
        self._steps.append(step)
        return step

    @cached_property
    def _upper_by_column(self) -> dict[int, Sparse]:
        return _transposed((step.row, step.rest) for step in self._steps)

    @cached_property
    def _lower_by_row(self) -> dict[int, Sparse]:
        return _transposed((step.row, step.multipliers) for step in self._lower)

    def solve(self, rhs: Sparse) -> Sparse:
        """x, by column, with Bx = rhs."""
        work, solution, tick = dict(rhs), {}, self._budget.tick
        for step in self._lower:
            if value := work.get(step.row):
                tick()
                subtract(work, value, step.multipliers)
        above = self._upper_by_column
        for step in reversed(self._steps):
            if value := work.get(step.row):
                value = solution[step.column] = value / step.pivot
                if step.column in above:
                    tick()
                    subtract(work, value, above[step.column])
        return solution

    def solve_transposed(self, rhs: Sparse) -> Sparse:
        """y, by row, with Bᵀy = rhs."""
        work, tick = dict(rhs), self._budget.tick
        solution: Sparse = {}
        for step in self._steps:
            if value := work.get(step.column):
                tick()
                value = solution[step.row] = value / step.pivot
                subtract(work, value, step.rest)
        left = self._lower_by_row
        for row in reversed(self.pivot_rows):
            if row in left and (value := solution.get(row)):
                tick()
                subtract(solution, value, left[row])
        return solution


def _transposed(lines: Iterable[tuple[int, Sparse]]) -> dict[int, Sparse]:
    result: dict[int, Sparse] = {}
    for index, line in lines:
        for other, value in line.items():
            result.setdefault(other, {})[index] = value
    return result
