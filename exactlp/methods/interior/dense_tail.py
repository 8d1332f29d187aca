"""Cholesky factors whose last columns fill in: a sparse head, and LAPACK for the dense tail.

For M = [H C; Cᵀ E] with H = LU, the tail is the Schur complement E - CᵀH⁻¹C.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import blas, lapack
from scipy.sparse import block_array, csc_array, csr_array, diags_array, eye_array
from scipy.sparse.linalg import splu

from exactlp.linalg.numbers import Doubles, Indices

# About how many times longer an operation takes in a sparse product than in LAPACK.
_SPARSE_COST = 100
# A tail that fills less of its triangle, as a band does, is quicker in the sparse factorisation.
_LEAST_FILL = 0.4


def tail_size(counts: Indices) -> int:
    """How many last columns are best taken as dense, given each column's entries in the factor."""
    sparse = np.concatenate([[0], np.cumsum(counts.astype(float) ** 2)])[::-1]
    size = int(np.argmin(_SPARSE_COST * sparse + np.arange(len(sparse), dtype=float) ** 3 / 3))
    return size if counts[len(counts) - size :].sum() >= _LEAST_FILL * size * size / 2 else 0


class DenseTailCholesky:
    """For a matrix in its order of elimination. Raises RuntimeError if it is not definite."""

    def __init__(self, matrix: Any, tail: int) -> None:
        matrix, head = csr_array(matrix), matrix.shape[0] - tail
        # With unit rows in place of the tail's, the upper factor holds L⁻¹C, and nothing fills in.
        rows = matrix[:head]
        stopped = block_array([[rows[:, :head], rows[:, head:]], [None, eye_array(tail)]])
        options = {"SymmetricMode": True, "Equil": False}
        self._lu = splu(csc_array(stopped), "NATURAL", 0.0, relax=1, options=options)
        places = self._lu.perm_c
        upper = self._lu.U
        coupling = csr_array(upper[:, places[head:]])[places[:head]]
        scaled = diags_array(1 / upper.diagonal()[places[:head]]) @ coupling
        schur = (matrix[head:, head:] - csr_array(coupling.T) @ scaled).toarray()
        self._lower, failed = lapack.dpotrf(schur.T, 1, 0, 1)
        if failed:
            raise RuntimeError("not positive definite")
        self._head, self._below = head, matrix[head:, :head]

    def solve(self, rhs: Doubles) -> Doubles:
        head, known = self._head, rhs.copy()
        known[head:] = 0
        rest = rhs[head:] - self._below @ self._lu.solve(known)[:head]
        halfway = blas.dtrsv(self._lower, rest, lower=1)
        known[head:] = blas.dtrsv(self._lower, halfway, lower=1, trans=1)
        return np.asarray(self._lu.solve(known))
