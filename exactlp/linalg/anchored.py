"""The anchored solve: an exact solution of Mz = r near a float vector, for any shape and rank.

The unknowns outside a largest nonsingular block of M are fixed at short rationals near their float
values. The block determines the others, and the equations outside it are then verified. This is
what lets a degenerate active set give a certificate without being forced into a square basis.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.numbers import CommonDenominator, Doubles, Exact, Exacts, Indices, exacts, zeros
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular, SquareSystem
from exactlp.runtime.budget import Budget

_ANCHOR_DIGITS = 12
# Up to this many nonzeros the block is chosen in rationals, so the rank is exact at any scaling.
_SMALL_NONZEROS = 300
_PLAUSIBLE_RESIDUAL = 1e-7


class AnchoredSystem:
    """Unknowns of large weight absorb the correction; those of small weight stay at the anchor.

    A solution that is returned is exact. For a large matrix the rank is judged in floats, so None
    means that none was found, and proves nothing.
    """

    def __init__(
        self, matrix: SparseMatrix, budget: Budget, weights: Doubles | None = None
    ) -> None:
        self.matrix, self._budget = matrix, budget
        self._is_small = len(matrix.rows) <= _SMALL_NONZEROS
        weights = np.ones(matrix.width) if weights is None else weights
        if not self._is_small and matrix.height == matrix.width:
            # The usual case, for which one factorisation is far quicker than a search for a block.
            self._block, self._system = matrix, SquareSystem(matrix, budget)
            if self._system.is_clearly_regular():
                self.rows = self.columns = np.arange(matrix.height)
                return
        if self._is_small:
            self.rows, self.columns = _exact_block(matrix, weights, budget)
        else:
            from exactlp.linalg.independent import independent_block

            self.rows, self.columns = independent_block(matrix, weights, budget)
        self._block = matrix.submatrix(self.rows, self.columns)
        self._system = SquareSystem(self._block, budget)

    def solve(self, rhs: Exacts, anchor: Doubles | Exacts) -> CommonDenominator | None:
        """`anchor` holds floats, which are rounded to short decimals, or rationals."""
        try:
            solution = self.solve_block(rhs, anchor)
        except Singular:
            return None
        matrix = self.matrix
        others = np.setdiff1d(np.arange(matrix.height), self.rows)
        is_met = matrix.submatrix(others, np.arange(matrix.width)).maps(solution, rhs[others])
        return solution if is_met else None

    def solve_block(self, rhs: Exacts, anchor: Doubles | Exacts) -> CommonDenominator:
        """`solve` with no regard for the equations outside the block. It may raise `Singular`."""
        surplus = np.setdiff1d(np.arange(self.matrix.width), self.columns)
        known = zeros(self.matrix.width)
        known[surplus] = short(anchor[surplus])
        left = rhs - self.matrix.rational_times(known)
        return self._system.solve(left[self.rows]).written_into(known, self.columns)

    def eliminating(self, row: int) -> CommonDenominator:
        """Multipliers of this row and the block's that eliminate the block's unknowns."""
        unit = zeros(self.matrix.height)
        unit[row] = mpq(1)
        entries = self.matrix.transposed.rational_times(unit)[self.columns]
        return self._system.solve(-entries, transposed=True).written_into(unit, self.rows)

    def preview(self, rhs: Doubles, anchor: Doubles) -> Doubles | None:
        """What `solve` would give, in floats and so far sooner; None if it looks inconsistent.

        A small system is quick to solve exactly and may not fit floats, so it gives the anchor.
        """
        if self._is_small or not len(self.rows):
            return anchor
        if self._float_lu is None:
            return None
        image, guess = self.matrix.image, anchor.copy()
        with np.errstate(all="ignore"):
            for _ in range(3):
                guess[self.columns] += self._float_lu.solve((rhs - image @ guess)[self.rows])
            sizes = abs(image) @ (np.abs(guess) + 1e-4 * np.abs(guess).max()) + np.abs(rhs)
            fits = np.abs(rhs - image @ guess) <= _PLAUSIBLE_RESIDUAL * (sizes + 1e-4)
        return guess if fits.all() else None

    @cached_property
    def _float_lu(self) -> Any:
        from exactlp.linalg.float_lu import float_lu

        image = self._block.image.tocsc()
        return self._budget.run(lambda: float_lu(image))


def short(values: Doubles | Exacts) -> Exacts:
    """Decimals of a dozen digits near the given floats. Rationals stay as they are."""
    if values.dtype == object:
        return values.astype(object)
    finite = np.nan_to_num(values).tolist()
    return exacts([mpq(f"{value:.{_ANCHOR_DIGITS - 1}e}") if value else mpq(0) for value in finite])


def _exact_block(matrix: SparseMatrix, weights: Doubles, budget: Budget) -> tuple[Indices, Indices]:
    factors = [mpq(weight) for weight in np.clip(np.nan_to_num(weights), 1e-300, 1e300).tolist()]

    def merit(column: int, entry: Exact) -> Exact:
        return abs(entry) * factors[column]

    return RationalLU(matrix.by_row(), budget, merit).block()
