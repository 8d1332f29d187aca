"""Solve a square sparse system exactly, by the quickest means that works on it."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpz

from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.numbers import CommonDenominator, Exact, Exacts, zeros
from exactlp.linalg.sparse import SparseMatrix
from exactlp.runtime.budget import Budget

if TYPE_CHECKING:
    from exactlp.linalg.blocks import BlockTriangular
    from exactlp.linalg.lifting import Lifter

# Up to here elimination is done before scipy would even be imported.
_SMALL_SIZE = 120
_SMALL_NONZEROS = 600


class Singular(Exception):
    """The matrix has no inverse."""


class SquareSystem:
    """Exact solves with a matrix and its transpose, which share their factors.

    A short solution is quickest to lift whole. One that turns out long is solved block by block,
    unless the matrix `is_one_block`, or nearly so.
    """

    def __init__(self, matrix: SparseMatrix, budget: Budget, is_one_block: bool = False) -> None:
        self._matrix, self._budget, self._is_one_block = matrix, budget, is_one_block
        is_small = matrix.height <= _SMALL_SIZE and len(matrix.rows) <= _SMALL_NONZEROS
        self._is_liftable = not is_small
        self._is_small = is_small
        self._denominator: Exact = mpz(1)

    def solve(self, rhs: Exacts, transposed: bool = False) -> CommonDenominator:
        if not rhs.any():
            return CommonDenominator(zeros(len(rhs)), mpz(1))
        if self._is_liftable:
            # Both denominators divide the determinant, so each is a good guess at the other.
            solution = self._lifter.solve(rhs, transposed, self._denominator, self._has_blocks)
            if solution is not None:
                self._denominator = solution.denominator
                return solution
            self._is_liftable = self._has_blocks()
        if not self._is_small and self._blocks is not None:
            return self._blocks.solve(rhs, transposed)
        return self._eliminate(rhs, transposed)

    def approximate(self, rhs: Exacts, transposed: bool, precision: int) -> CommonDenominator:
        """The solution to at least about so many binary places."""
        if self._is_liftable and rhs.any():
            found = self._lifter.solve(rhs, transposed, mpz(1), precision=precision)
            if found is not None:
                return found
        return self.solve(rhs, transposed)

    def is_clearly_regular(self) -> bool:
        """Whether the float factors, which a solve needs anyway, leave no doubt of an inverse."""
        return self._is_liftable and self._lifter.is_well_conditioned()

    def _has_blocks(self) -> bool:
        return self._blocks is not None

    @cached_property
    def _blocks(self) -> BlockTriangular | None:
        from exactlp.linalg.blocks import BlockTriangular, block_labels, has_dominant_block

        if self._is_one_block or (labels := block_labels(self._matrix)) is None:
            return None
        if has_dominant_block(self._matrix, labels):
            return None
        solver_for = partial(SquareSystem, budget=self._budget, is_one_block=True)
        return BlockTriangular(self._matrix, labels, solver_for, self._budget)

    @cached_property
    def _lifter(self) -> Lifter:
        from exactlp.linalg.lifting import Lifter

        return Lifter(self._matrix, self._budget)

    @cached_property
    def _lu(self) -> RationalLU:
        return RationalLU(self._matrix.by_row(), self._budget)

    def _eliminate(self, rhs: Exacts, transposed: bool) -> CommonDenominator:
        if len(self._lu.pivot_rows) < self._matrix.height:
            raise Singular
        sparse = {index: rhs[index] for index in np.flatnonzero(rhs).tolist()}
        values = zeros(len(rhs))
        solve = self._lu.solve_transposed if transposed else self._lu.solve
        for index, value in solve(sparse).items():
            values[index] = value
        return CommonDenominator.of(values)
