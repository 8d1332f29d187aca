"""Solve a square system block by block, so that each block keeps a denominator of its own.

Match each row with a column. The strong components of the graph that the matched matrix defines
are the diagonal blocks of its block triangular form. Each is solved in turn, with the unknowns of
the blocks before it known.

I. Duff and J. Reid, "An implementation of Tarjan's algorithm for the block triangularization of a
matrix", ACM Transactions on Mathematical Software 4 (1978).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

import numpy as np
from gmpy2 import gcd, lcm, mpz
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from exactlp.linalg.float_lu import transversal
from exactlp.linalg.groups import of_quotients, sum_of_quotients
from exactlp.linalg.numbers import (
    CommonDenominator,
    Exact,
    Exacts,
    Indices,
    bit_lengths,
    exacts,
    numerators_of,
)
from exactlp.linalg.sparse import SparseMatrix, largest_by_index
from exactlp.runtime.budget import Budget

_DOMINANT_SHARE = 0.2
_ZERO = mpz(0), mpz(1)


class BlockSolver(Protocol):
    def solve(self, rhs: Exacts, transposed: bool = False) -> CommonDenominator: ...


def block_labels(matrix: SparseMatrix) -> tuple[Indices, Indices] | None:
    """The block of each row and of each column. No entry lies in a later block than its row.

    None if the matrix is one block, or singular by its pattern alone.
    """
    row_of = transversal(matrix.by_columns(np.ones(len(matrix.rows))))
    if row_of is None:
        return None
    edges = matrix.rows.astype(np.int32), row_of[matrix.columns].astype(np.int32)
    graph = csr_array((np.ones(len(matrix.rows)), edges), shape=(matrix.height, matrix.height))
    count, labels = connected_components(graph, connection="strong")
    # scipy numbers the components in this order, but does not promise to.
    if count == 1 or (labels[edges[0]] < labels[edges[1]]).any():
        return None
    return labels.astype(np.int64), labels[row_of].astype(np.int64)


def has_dominant_block(matrix: SparseMatrix, labels: tuple[Indices, Indices]) -> bool:
    """Whether one block makes so much of the determinant's length that splitting saves little.

    Each row adds about as many bits as the longest numerator that it has within its block.
    """
    row_labels, column_labels = labels
    inside = row_labels[matrix.rows] == column_labels[matrix.columns]
    bits = bit_lengths(numerators_of(matrix.values.exact[inside])) - 1
    row_bits = largest_by_index(matrix.rows[inside], bits, matrix.height)
    is_shared = np.bincount(row_labels)[row_labels] > 1
    block_bits = np.bincount(row_labels, row_bits + is_shared)
    return bool(block_bits.max() > _DOMINANT_SHARE * block_bits.sum())


class BlockTriangular:
    """Exact solves with a matrix and its transpose. `solver_for` takes the blocks past 1 × 1."""

    def __init__(
        self,
        matrix: SparseMatrix,
        labels: tuple[Indices, Indices],
        solver_for: Callable[[SparseMatrix], BlockSolver],
        budget: Budget,
    ) -> None:
        self._budget = budget
        # Rows and columns are sorted by block, so that each block is one range of both.
        self._row_order, self._column_order = (np.argsort(part, kind="stable") for part in labels)
        self._matrix = matrix = matrix.submatrix(self._row_order, self._column_order)
        block_of = labels[0][self._row_order]
        ends = np.cumsum(np.bincount(block_of)).tolist()
        self._blocks = list(zip([0, *ends], ends, strict=False))

        inside = np.flatnonzero(block_of[matrix.rows] == block_of[matrix.columns])
        inside = inside[np.argsort(matrix.rows[inside], kind="stable")]
        firsts = np.searchsorted(matrix.rows[inside], np.arange(matrix.height + 1))
        self._solvers = {}
        for start, end in self._blocks:
            if (size := end - start) > 1:
                own = inside[firsts[start] : firsts[end]]
                rows, columns = matrix.rows[own] - start, matrix.columns[own] - start
                block = SparseMatrix(size, size, rows, columns, matrix.values.take(own))
                self._solvers[start] = solver_for(block)

    @cached_property
    def _rows(self) -> _Rows:
        return _Rows(self._matrix)

    @cached_property
    def _columns(self) -> _Rows:
        return _Rows(self._matrix.transposed)

    def solve(self, rhs: Exacts, transposed: bool) -> CommonDenominator:
        rows, given, wanted = (
            (self._columns, self._column_order, self._row_order)
            if transposed
            else (self._rows, self._row_order, self._column_order)
        )
        targets = (rhs[given] * rows.scales).tolist()
        # Unknowns count as 0 until they are solved for.
        values = [_ZERO] * len(rhs)
        for start, end in reversed(self._blocks) if transposed else self._blocks:
            self._budget.tick()
            if end == start + 1:
                values[start] = rows.solved(start, targets[start], values)
                continue
            left = [rows.residual(i, targets[i], values) for i in range(start, end)]
            left = [
                (p, q * scale) for (p, q), scale in zip(left, rows.scales[start:end], strict=True)
            ]
            values[start:end] = _solve_block(self._solvers[start], left, transposed)
        positions = np.argsort(wanted)
        tops, bottoms = (exacts(part)[positions] for part in zip(*values, strict=True))
        return of_quotients(tops, bottoms)


class _Rows:
    """A matrix's rows, multiplied by `scales` up to integers. A value is a pair (p, q) for p/q."""

    def __init__(self, matrix: SparseMatrix) -> None:
        integers, self.scales = matrix.integer_rows
        self._firsts = np.searchsorted(integers.rows, np.arange(matrix.height + 1)).tolist()
        self._entries = list(zip(integers.columns.tolist(), integers.values.tolist(), strict=True))
        self._diagonal = dict(
            zip(
                integers.rows[integers.rows == integers.columns].tolist(),
                integers.values[integers.rows == integers.columns],
                strict=True,
            )
        )

    def residual(
        self, i: int, target: Exact, values: list[tuple[Exact, Exact]]
    ) -> tuple[Exact, Exact]:
        """The target, less row i times the values."""
        terms = [(target.numerator, target.denominator)] if target else []
        for j, entry in self._entries[self._firsts[i] : self._firsts[i + 1]]:
            p, q = values[j]
            if p:
                terms.append((-entry * p, q))
        return terms[0] if len(terms) == 1 else sum_of_quotients(terms)

    def solved(
        self, i: int, target: Exact, values: list[tuple[Exact, Exact]]
    ) -> tuple[Exact, Exact]:
        """Unknown i, where it is the only one left in row i."""
        p, q = self.residual(i, target, values)
        if not p:
            return _ZERO
        # Only the pivot is cancelled. It is short, so this gcd is quick however long p is.
        pivot = self._diagonal[i]
        shared = gcd(p, pivot) if pivot > 0 else -gcd(p, pivot)
        return p // shared, q * (pivot // shared)


def _solve_block(
    solver: BlockSolver, rhs: list[tuple[Exact, Exact]], transposed: bool
) -> list[tuple[Exact, Exact]]:
    common = lcm(1, *{q for p, q in rhs if p})
    solution = solver.solve(exacts([p * (common // q) for p, q in rhs]), transposed)
    denominator = solution.denominator * common
    shared = gcd(denominator, *solution.numerators)
    denominator //= shared
    return [(p // shared, denominator) if p else _ZERO for p in solution.numerators]
