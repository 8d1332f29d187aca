"""The sparse matrices that the steps work on, in floats or in rationals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from exactlp.linalg.numbers import Indices
from exactlp.linalg.sparse import SparseMatrix, run_starts
from exactlp.methods.arithmetic import Array, filled, is_exact, rationals

Operator: TypeAlias = Any  # a csr_array, for which scipy ships no types, or a rational RowMatrix


@dataclass(frozen=True, eq=False)
class RowMatrix:
    """A sparse matrix, with its entries sorted by row."""

    height: int
    width: int
    rows: Indices
    columns: Indices
    values: Array

    @classmethod
    def sorted(
        cls, height: int, width: int, rows: Indices, columns: Indices, values: Array
    ) -> RowMatrix:
        order = np.argsort(rows, kind="stable")
        return cls(height, width, rows[order], columns[order], values[order])

    @classmethod
    def of(cls, table: Sequence[Sequence[Any]], width: int | None = None) -> RowMatrix:
        """From dense rows of integers or fractions. Without rows, give the width."""
        width = len(table[0]) if width is None else width
        dense = rationals([value for row in table for value in row]).reshape(len(table), width)
        rows, columns = np.nonzero(dense)
        return cls(len(table), width, rows, columns, dense[rows, columns])

    def __matmul__(self, vector: Array) -> Array:
        if not (is_exact(self.values) or is_exact(vector)):
            return np.asarray(self.compressed @ vector)
        return self.by_row(np.add, self.values * vector[self.columns])

    def by_row(self, operation: np.ufunc, terms: Array) -> Array:
        """Each row's terms, one for each of its entries, reduced to a number. No terms give 0."""
        totals = filled(self.height, 0, terms)
        starts, occupied = self._runs
        totals[occupied] = operation.reduceat(terms, starts)
        return totals

    def entries(self, row: int) -> tuple[Indices, Array]:
        part = slice(self._bounds[row], self._bounds[row + 1])
        return self.columns[part], self.values[part]

    def dense(self, row: int) -> Array:
        columns, values = self.entries(row)
        vector = filled(self.width, 0, values)
        vector[columns] = values
        return vector

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    @cached_property
    def T(self) -> RowMatrix:
        return RowMatrix.sorted(self.width, self.height, self.columns, self.rows, self.values)

    @cached_property
    def compressed(self) -> Operator:
        """A matrix of floats, as scipy's."""
        from scipy.sparse import csr_array  # an exact run does not need scipy

        return csr_array((self.values, (self.rows, self.columns)), self.shape)

    @cached_property
    def sizes(self) -> Array:
        """Each row's largest entry, or 1 for an empty row."""
        sizes = self.by_row(np.maximum, np.abs(self.values))
        return np.where(sizes == 0, sizes + 1, sizes)

    @cached_property
    def _runs(self) -> tuple[Indices, Indices]:
        starts = run_starts(self.rows)
        return starts, self.rows[starts]

    @cached_property
    def _bounds(self) -> list[int]:
        return [int(k) for k in np.searchsorted(self.rows, np.arange(self.height + 1))]


def operator(matrix: SparseMatrix, exact: bool) -> Operator:
    if not exact:
        return matrix.image
    values = rationals(matrix.values.exact)
    return RowMatrix.sorted(matrix.height, matrix.width, matrix.rows, matrix.columns, values)
