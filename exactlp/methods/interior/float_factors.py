"""Sparse float factors for `normal_equations`.

A D Aᵀ + R is first factored without pivoting, at unit diagonal and with a tiny shift for the
dependent rows. Dense columns stay out of the product and border it instead. Refinement then
corrects dx itself, so A dx is as accurate as dx is. Where that does not converge, the augmented
matrix, whose condition is the square root, is factored with pivoting. If the factors are large,
pivoting would cost as much as many steps, so a larger error is accepted first.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import block_array, csc_array, csr_array, diags_array
from scipy.sparse.linalg import splu

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.methods.arithmetic import Breakdown
from exactlp.methods.interior.dense_tail import DenseTailCholesky, tail_size
from exactlp.runtime.budget import Budget

Solve: TypeAlias = Callable[[Doubles], Doubles]

_NORMAL_SHIFTS = (1e-14, 1e-12, 1e-9)
_AUGMENTED_DIAGONAL = 1e-6
_AUGMENTED_SHIFT = 1e-26
_CONVERGED = 1e-15
_ACCEPTABLE = 1e-11
_MOST_REFINEMENTS = 12
# From this share of a full triangle, LAPACK's Cholesky is quicker than a sparse LU.
_DENSE_FILL = 0.25
# Factors with more entries than this are large, and a solve with them may leave the next error.
_LARGE_ENTRIES = 1_000_000
_TOLERABLE = 1e-4
# Starting a thread costs more than factoring a matrix with fewer entries than this.
_BRIEF_ENTRIES = 20_000


class Pattern:
    """What depends on A alone: its dense columns, and the order of elimination."""

    def __init__(self, matrix: Any, budget: Budget) -> None:
        self.matrix, self.budget = csr_array(matrix), budget
        self.transposed = csr_array(self.matrix.T)
        with np.errstate(all="ignore"):
            self.squares = self.matrix.power(2)
        counts = np.diff(self.transposed.indptr)
        is_dense = counts > max(50, 10 * counts.mean() if len(counts) else 0, matrix.shape[0] / 10)
        self.dense, self.sparse = np.flatnonzero(is_dense), np.flatnonzero(~is_dense)
        self._order: Indices | None = None
        self._is_full, self._tail = False, 0
        self.is_large = False

    def factor(self, weights: Doubles, shift: Doubles) -> FloatFactors:
        return FloatFactors(self, weights, shift)

    def call(self, work: Callable[[], Any], matrix: Any) -> Any:
        self.budget.tick()
        return work() if matrix.nnz < _BRIEF_ENTRIES else self.budget.run(work)

    def symmetric_solver(self, matrix: Any) -> Solve:
        """Raises RuntimeError at a pivot that is zero."""
        if self._is_full:
            lower, failed = self.call(lambda: lapack.dpotrf(matrix.toarray().T, 1, 0, 1), matrix)
            if failed:
                raise RuntimeError("not positive definite")
            return lambda rhs: lapack.dpotrs(lower, rhs, 1)[0]
        order = self._order
        matrix = csc_array(matrix if order is None else matrix[order][:, order])
        ordering = "MMD_AT_PLUS_A" if order is None else "NATURAL"
        options = {"SymmetricMode": True, "Equil": False}
        if self._tail:
            lu = self.call(lambda: DenseTailCholesky(matrix, self._tail), matrix)
        else:
            lu = self.call(lambda: splu(matrix, ordering, 0.0, options=options), matrix)
        if order is None:
            self._order = np.argsort(lu.perm_c)
            self._is_full = not len(self.dense) and lu.nnz > _DENSE_FILL * matrix.shape[0] ** 2
            self.is_large = lu.nnz > _LARGE_ENTRIES
            if self.is_large and not (self._is_full or len(self.dense)):
                self._tail = min(tail_size(np.diff(lu.L.indptr)), matrix.shape[0] - 1)
            return lu.solve  # type: ignore[no-any-return]
        back = np.argsort(order)
        return lambda rhs: lu.solve(rhs[order])[back]


class FloatFactors:
    """Works on B = S A √D, where S gives B Bᵀ + S R S a unit diagonal, and on p = dx / √d.

    `error` is the relative residual of the latest solve.
    """

    def __init__(self, pattern: Pattern, weights: Doubles, shift: Doubles) -> None:
        self._pattern = pattern
        with np.errstate(all="ignore"):
            diagonal = pattern.squares @ weights + shift
            self._roots = np.sqrt(weights)
        if not (np.isfinite(diagonal).all() and np.isfinite(self._roots).all()):
            raise Breakdown("the weights overflow")
        self._row_scale = 1 / np.sqrt(np.where(diagonal > 1e-300, diagonal, 1.0))
        self._shift = np.where(diagonal > 1e-300, shift * self._row_scale**2, 1.0)
        self._scaled = scaled = pattern.matrix.copy()
        scaled.data *= np.repeat(self._row_scale, np.diff(scaled.indptr))
        scaled.data *= self._roots[scaled.indices]
        self._scaled_t = scaled.T
        self._needs_pivoting = False
        self.error = 0.0

    def solve(self, f: Doubles, g: Doubles) -> tuple[Doubles, Doubles]:
        with np.errstate(all="ignore"):
            f, g = self._roots * f, self._row_scale * g
            if not len(g):
                return -self._roots * f, g
            error, p, y = np.inf, f, g
            if not self._needs_pivoting:
                error, p, y = self._refined(self._by_normal, f, g)
            is_large = self._pattern.is_large and not self._needs_pivoting
            if not error <= (_TOLERABLE if is_large else _ACCEPTABLE):
                second = self._refined(self._by_augmented, f, g)
                self._needs_pivoting = second[0] < error
                if self._needs_pivoting:
                    error, p, y = second
            self.error = error
            if not np.isfinite(error):
                raise Breakdown("the normal equations cannot be solved in floats")
            return self._roots * p, self._row_scale * y

    def _refined(
        self, correct: Callable[[Doubles], tuple[Doubles, Doubles]], f: Doubles, g: Doubles
    ) -> tuple[float, Doubles, Doubles]:
        p, y = -f, np.zeros(len(g))
        best = np.inf, p, y
        residual = g - self._scaled @ p
        for _ in range(_MOST_REFINEMENTS):
            try:
                dp, dy = correct(residual)
            except RuntimeError:
                break
            p, y = p + dp, y + dy
            residual = g - self._scaled @ p - self._shift * y
            size = max(np.abs(p).max(initial=0), np.abs(g).max(), 1e-30 * np.abs(f).max(initial=0))
            error = float(np.abs(residual).max() / (size + 1e-300))
            is_stalled = not error < best[0] / 2
            if error < best[0]:
                best = error, p, y
            if is_stalled or error <= _CONVERGED:
                break
        return best

    def _by_normal(self, residual: Doubles) -> tuple[Doubles, Doubles]:
        border = np.zeros(len(self._pattern.dense))
        y = self._normal(np.concatenate([residual, border]))[: len(residual)]
        return self._scaled_t @ y, y

    def _by_augmented(self, residual: Doubles) -> tuple[Doubles, Doubles]:
        width = len(self._roots)
        both = self._augmented(np.concatenate([np.zeros(width), residual]))
        return both[:width], both[width:] / _AUGMENTED_DIAGONAL

    @cached_property
    def _normal(self) -> Solve:
        pattern = self._pattern
        part = self._scaled[:, pattern.sparse] if len(pattern.dense) else self._scaled
        product = part @ part.T
        for extra in _NORMAL_SHIFTS:
            matrix = product + diags_array(self._shift + extra)
            if len(pattern.dense):
                border = self._scaled[:, pattern.dense]
                corner = diags_array(-np.ones(len(pattern.dense)))
                matrix = block_array([[matrix, border], [border.T, corner]], format="csr")
            try:
                return pattern.symmetric_solver(matrix)
            except RuntimeError:
                continue
        raise RuntimeError("singular")

    @cached_property
    def _augmented(self) -> Solve:
        top = diags_array(np.full(len(self._roots), -_AUGMENTED_DIAGONAL))
        bottom = diags_array((self._shift + _AUGMENTED_SHIFT) / _AUGMENTED_DIAGONAL)
        matrix = block_array([[top, self._scaled_t], [self._scaled, bottom]], format="csc")
        solve: Solve = self._pattern.call(lambda: splu(matrix, "COLAMD", 0.1), matrix).solve
        return solve
