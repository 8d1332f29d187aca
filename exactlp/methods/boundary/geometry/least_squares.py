"""Sparse solvers for z + Bᵀu = f and Bz = r, where B has independent rows."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import block_array, csc_array, csr_array, eye_array
from scipy.sparse.linalg import splu

from exactlp.linalg.numbers import Doubles, Mask
from exactlp.methods.arithmetic import Breakdown
from exactlp.runtime.budget import Budget

# Without its dense columns B may lose rank. A pivot below this share is then taken from the border.
_NORMAL_THRESHOLD = 1e-6
# A small diagonal makes the pivots come from B, so that its condition is not squared.
_AUGMENTED_DIAGONAL = 2.0**-14
# A row with this squared distance from the earlier ones is independent beyond doubt.
_CLEAR_PIVOT = 1e-5
# Starting a thread costs more than factoring a matrix with fewer entries than this.
_BRIEF_ENTRIES = 50_000


class NormalSolver:
    """By BBᵀu = Bf - r: quick, but with B's condition squared. Dense columns border BBᵀ."""

    def __init__(self, matrix: Any, budget: Budget) -> None:
        self._matrix, self._transposed = matrix, matrix.T
        is_dense = _dense_columns(matrix)
        self._border = np.zeros(np.count_nonzero(is_dense))
        part = matrix[:, ~is_dense] if len(self._border) else matrix
        normal = csr_array(part @ part.T)
        if len(self._border):
            border, corner = matrix[:, is_dense], -eye_array(len(self._border), format="csr")
            normal = block_array([[normal, border], [csr_array(border.T), corner]], format="csr")
        self._lu = _symmetric_lu(normal.T, _NORMAL_THRESHOLD, budget)
        self.entries: int = self._lu.nnz

    def solve(self, f: Doubles, r: Doubles) -> tuple[Doubles, Doubles]:
        # The matrix is symmetric, and SuperLU's transposed solve is the quicker.
        u = self._lu.solve(np.concatenate([self._matrix @ f - r, self._border]), "T")[: len(r)]
        return f - self._transposed @ u, u


class AugmentedSolver:
    """By a pivoted LU of [αI Bᵀ; B 0]: several times slower, and as accurate as B allows."""

    def __init__(self, matrix: Any, budget: Budget) -> None:
        corner = _AUGMENTED_DIAGONAL * eye_array(matrix.shape[1])
        augmented = block_array([[corner, matrix.T], [matrix, None]], format="csc")
        self._lu = sparse_lu(augmented, budget, diag_pivot_thresh=0.1)
        self.entries: int = self._lu.nnz

    def solve(self, f: Doubles, r: Doubles) -> tuple[Doubles, Doubles]:
        both = self._lu.solve(np.concatenate([_AUGMENTED_DIAGONAL * f, r]), "T")
        return both[: len(f)], both[len(f) :] / _AUGMENTED_DIAGONAL


def clearly_independent(matrix: Any, budget: Budget) -> Mask:
    """Some independent rows, usually nearly all, of a matrix with entries of at most 1 in size."""
    part = matrix[:, ~_dense_columns(matrix)]
    shift = _CLEAR_PIVOT**2 * eye_array(matrix.shape[0])
    lu = _symmetric_lu(csc_array(part @ part.T + shift), 0, budget)
    return np.asarray(lu.U.diagonal()[lu.perm_c] > _CLEAR_PIVOT)


def sparse_lu(matrix: Any, budget: Budget, **settings: Any) -> Any:
    def factor() -> Any:
        return splu(matrix, relax=1, panel_size=4, **settings)

    try:
        return factor() if matrix.nnz < _BRIEF_ENTRIES else budget.run(factor)
    except RuntimeError as error:
        raise Breakdown("the held rows are dependent in floats") from error


def _symmetric_lu(matrix: Any, threshold: float, budget: Budget) -> Any:
    options = {"SymmetricMode": True}
    return sparse_lu(
        matrix, budget, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=threshold, options=options
    )


def _dense_columns(matrix: Any) -> Mask:
    """Those that would put more entries into BBᵀ by themselves than a few times all of B's."""
    counts = np.bincount(matrix.indices, minlength=matrix.shape[1])
    return np.asarray(counts > max(30, np.sqrt(3 * matrix.nnz)))
