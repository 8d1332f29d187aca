"""A sparse matrix whose rows are read one at a time, in floats or in rationals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from exactlp.linalg.numbers import Indices
from exactlp.linalg.sparse import run_starts
from exactlp.methods.arithmetic import Array, filled, rationals


@dataclass(frozen=True, eq=False)
class Rows:
    """A sparse matrix, with its entries sorted by row."""

    height: int
    width: int
    rows: Indices
    columns: Indices
    values: Array

    @classmethod
    def sorted(
        cls, height: int, width: int, rows: Indices, columns: Indices, values: Array
    ) -> Rows:
        order = np.argsort(rows, kind="stable")
        return cls(height, width, rows[order], columns[order], values[order])

    @classmethod
    def of(cls, table: Sequence[Sequence[Any]], width: int) -> Rows:
        """From dense rows of integers or fractions."""
        dense = rationals([value for row in table for value in row]).reshape(len(table), width)
        rows, columns = np.nonzero(dense)
        return cls(len(table), width, rows, columns, dense[rows, columns])

    def __matmul__(self, vector: Array) -> Array:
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

    @cached_property
    def transposed(self) -> Rows:
        return Rows.sorted(self.width, self.height, self.columns, self.rows, self.values)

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
