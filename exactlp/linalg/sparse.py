"""A sparse rational matrix for the solver's own arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import mpq, mpz
from numpy.typing import NDArray

from exactlp.linalg.groups import GroupDenominators
from exactlp.linalg.numbers import (
    CommonDenominator,
    Doubles,
    Exact,
    Exacts,
    Indices,
    RationalArray,
    ScaledNumerators,
    denominators_of,
    numerators_of,
    to_exact,
    zeros,
)
from exactlp.trusted.matrix import Matrix

_PRODUCT_CHUNK = 4096
_SCALING_PASSES = 8


class IntegerMatrix(NamedTuple):
    """Nonzero integer entries, sorted by row. `words` holds them again as int64, if they fit."""

    height: int
    rows: Indices
    columns: Indices
    values: Exacts
    words: Indices | None = None

    def times(self, vector: Exacts) -> Exacts:
        used = np.flatnonzero(vector.astype(bool)[self.columns])
        totals = zeros(self.height)
        # In pieces, because all the products of long numbers at once would take gigabytes.
        for start in range(0, len(used), _PRODUCT_CHUNK):
            piece = used[start : start + _PRODUCT_CHUNK]
            rows = self.rows[piece]
            firsts = run_starts(rows)
            products = self.values[piece] * vector[self.columns[piece]]
            totals[rows[firsts]] += np.add.reduceat(products, firsts)
        return totals


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """Nonzero entries in any order, no position twice."""

    height: int
    width: int
    rows: Indices
    columns: Indices
    values: RationalArray

    @classmethod
    def of(cls, entries: Matrix, height: int, width: int) -> SparseMatrix:
        rows, columns = (
            np.fromiter(part, np.int64, len(part)) for part in (entries.rows, entries.columns)
        )
        return cls(height, width, rows, columns, RationalArray.of(entries.values))

    @classmethod
    def units(cls, height: int, rows: Indices) -> SparseMatrix:
        """These columns of the identity."""
        return cls(
            height, len(rows), rows, np.arange(len(rows)), RationalArray.filled(len(rows), 1)
        )

    @classmethod
    def row(cls, values: RationalArray) -> SparseMatrix:
        used = np.flatnonzero(values.is_nonzero)
        return cls(1, len(values.exact), np.zeros_like(used), used, values.take(used))

    @cached_property
    def transposed(self) -> SparseMatrix:
        return SparseMatrix(self.width, self.height, self.columns, self.rows, self.values)

    def negated(self) -> SparseMatrix:
        return replace(self, values=self.values.negated())

    def beside(self, right: SparseMatrix) -> SparseMatrix:
        """[self, right]. The shorter of the two ends in zeros."""
        return SparseMatrix(
            max(self.height, right.height),
            self.width + right.width,
            np.concatenate([self.rows, right.rows]),
            np.concatenate([self.columns, self.width + right.columns]),
            RationalArray.joined(self.values, right.values),
        )

    def above(self, bottom: SparseMatrix) -> SparseMatrix:
        return self.transposed.beside(bottom.transposed).transposed

    def with_slacks(self) -> SparseMatrix:
        """[self, -I]."""
        return self.beside(SparseMatrix.units(self.height, np.arange(self.height)).negated())

    def submatrix(self, rows: Indices, columns: Indices) -> SparseMatrix:
        new_rows = _positions(rows, self.height)[self.rows]
        new_columns = _positions(columns, self.width)[self.columns]
        kept = np.flatnonzero((new_rows >= 0) & (new_columns >= 0))
        return SparseMatrix(
            len(rows), len(columns), new_rows[kept], new_columns[kept], self.values.take(kept)
        )

    def by_row(self) -> list[dict[int, Exact]]:
        lines: list[dict[int, Exact]] = [{} for _ in range(self.height)]
        for i, j, value in zip(
            self.rows.tolist(), self.columns.tolist(), self.values.exact, strict=True
        ):
            lines[i][j] = value
        return lines

    @cached_property
    def row_order(self) -> Indices:
        return np.argsort(self.rows, kind="stable")

    @cached_property
    def integer_rows(self) -> tuple[IntegerMatrix, Exacts]:
        """This matrix with each row multiplied up to integers, and those multipliers."""
        order = self.row_order
        if (in_words := self._integer_rows_in_words()) is not None:
            return in_words
        rows, values = self.rows[order], self.values.exact[order]
        numerators, scales = numerators_of(values), np.full(self.height, mpz(1), dtype=object)
        denominators = denominators_of(values)
        fractional = np.flatnonzero(denominators != 1)
        if len(fractional):
            firsts = run_starts(rows[fractional])
            common = np.lcm.reduceat(denominators[fractional], firsts)
            scales[rows[fractional[firsts]]] = common * mpz(1)
            numerators *= scales[rows] // denominators
        return IntegerMatrix(self.height, rows, self.columns[order], numerators), scales

    def _integer_rows_in_words(self) -> tuple[IntegerMatrix, Exacts] | None:
        """`integer_rows` in int64, which is several times as quick; None if that overflows."""
        if (parts := self.values.in_words()) is None:
            return None
        order = self.row_order
        tops, bottoms = parts[0][order], parts[1][order]
        rows, scales = self.rows[order], np.ones(self.height, dtype=np.int64)
        firsts = run_starts(rows)
        scales[rows[firsts]] = np.lcm.reduceat(bottoms, firsts)
        factors, remainders = np.divmod(scales[rows], bottoms)
        sizes = np.abs(tops.astype(np.float64) * factors)
        if remainders.any() or (factors <= 0).any() or (sizes >= 2.0**62).any():
            return None
        words = tops * factors
        matrix = IntegerMatrix(self.height, rows, self.columns[order], words.astype(object), words)
        return matrix, scales.astype(object) * mpz(1)

    def scaled_times(self, numerators: Exacts) -> ScaledNumerators:
        """The product with a vector of integers, which may be long: it takes no gcd."""
        integers, scales = self.integer_rows
        return ScaledNumerators(integers.times(numerators), scales)

    def product(self, vector: CommonDenominator) -> ScaledNumerators:
        """The product, over the denominator that `vector.scaled()` gives."""
        if isinstance(vector, GroupDenominators):
            totals = self.rational_times(vector.rationals())
            return ScaledNumerators(numerators_of(totals), denominators_of(totals))
        return self.scaled_times(vector.numerators)

    def times(self, vector: CommonDenominator) -> CommonDenominator:
        if isinstance(vector, GroupDenominators):
            return GroupDenominators(*self.product(vector))
        return self.scaled_times(vector.numerators).quotients(vector.denominator)

    def maps(self, vector: CommonDenominator, image: Exacts) -> bool:
        """Whether the product with the vector is exactly this."""
        totals, scales = self.product(vector)
        return np.array_equal(totals, image * scales * vector.scaled()[1])

    def rational_times(self, vector: Exacts) -> Exacts:
        """The product with a vector of short rationals, most of which may be zero."""
        used = np.flatnonzero(vector.astype(bool)[self.columns])
        totals = zeros(self.height)
        np.add.at(totals, self.rows[used], self.values.exact[used] * vector[self.columns[used]])
        return totals

    @cached_property
    def _doubles(self) -> Doubles:
        return self.values.wide.doubles()

    def float_times(self, vector: Doubles, absolute: bool = False) -> Doubles:
        """The product in floats, or that of the absolute values. It needs no scipy."""
        with np.errstate(all="ignore"):
            terms = self._doubles * vector[self.columns]
        totals = np.bincount(self.rows, np.abs(terms) if absolute else terms, self.height)
        return np.nan_to_num(totals.astype(np.float64))

    def scaled_entries(
        self, row_shift: Indices, column_shift: Indices, largest_exponent: int = 1000
    ) -> Doubles:
        """The entries in floats, with each row and column multiplied by a power of two."""
        shift = row_shift[self.rows] + column_shift[self.columns]
        return self.values.wide.shifted(shift).doubles(largest_exponent)

    def holding(self, entries: NDArray[Any]) -> Any:
        """scipy's csr_array, with these floats in the places of the entries."""
        from scipy.sparse import csr_array

        positions = self.rows.astype(np.int32), self.columns.astype(np.int32)
        return csr_array((entries, positions), shape=(self.height, self.width))

    def by_columns(self, entries: Doubles) -> Any:
        """The same as a csc_array."""
        from scipy.sparse import csc_array

        order = self.transposed.row_order
        starts = np.searchsorted(self.columns[order], np.arange(self.width + 1)).astype(np.int32)
        parts = entries[order], self.rows[order].astype(np.int32), starts
        return csc_array(parts, shape=(self.height, self.width))

    @cached_property
    def image(self) -> Any:
        return self.holding(self._doubles)

    @cached_property
    def equilibration(self) -> tuple[Indices, Indices]:
        """Powers of two, for rows and for columns, that bring the entries near 1.

        Each pass sets the geometric mean of every row, and then of every column, to 1.
        """
        sizes = self.values.wide.exponent.astype(np.float64)
        row_counts = np.maximum(np.bincount(self.rows, minlength=self.height), 1)
        column_counts = np.maximum(np.bincount(self.columns, minlength=self.width), 1)
        row_shift: Any = np.zeros(self.height)
        column_shift: Any = np.zeros(self.width)
        for _ in range(_SCALING_PASSES):
            row_sums = np.bincount(self.rows, sizes + column_shift[self.columns], self.height)
            row_shift = -row_sums / row_counts
            column_sums = np.bincount(self.columns, sizes + row_shift[self.rows], self.width)
            column_shift = -column_sums / column_counts
        return np.rint(row_shift).astype(np.int64), np.rint(column_shift).astype(np.int64)


def run_starts(sorted_indices: Indices) -> Indices:
    """Where each run of equal indices begins."""
    is_first = np.ones(len(sorted_indices), dtype=bool)
    is_first[1:] = sorted_indices[1:] != sorted_indices[:-1]
    return np.flatnonzero(is_first)


def largest_by_index(indices: Indices, values: Indices, size: int) -> Indices:
    """The greatest value with each index, or 0 where there is none."""
    floor = np.iinfo(np.int64).min
    largest = np.full(size, floor)
    np.maximum.at(largest, indices, values)
    return np.where(largest == floor, 0, largest)


def _positions(chosen: Indices, size: int) -> Indices:
    positions = np.full(size, -1, dtype=np.int64)
    positions[chosen] = np.arange(len(chosen))
    return positions


def matrix_times(matrix: Matrix, vector: Sequence[Exact], height: int) -> list[Exact]:
    """A problem's own matrix times a vector, for one product that would not repay a conversion."""
    values, totals = list(map(mpq, vector)), [mpq(0)] * height
    for i, j, entry in matrix:
        if values[j]:
            totals[i] += to_exact(entry) * values[j]
    return totals
