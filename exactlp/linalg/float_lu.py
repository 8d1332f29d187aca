"""Sparse LU factors in floats, from SuperLU."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import maximum_flow
from scipy.sparse.linalg import splu

from exactlp.linalg.numbers import Doubles, Indices

# SuperLU's ordering leaves out a row with more entries than this times the root of the size.
_DENSE_FROM = 10
_DENSE_ROW_SCALE = 2.0**-10


class FloatLU:
    """Factors of a square matrix, with little fill even if it has dense rows.

    A dense row that becomes a pivot early fills every row below it, while a dense column is simply
    put last. So the transpose is factored if its rows are the sparser. Dense rows that remain are
    scaled down, which keeps partial pivoting from choosing them unless it must.
    """

    def __init__(self, image: csc_array) -> None:
        size = image.shape[0]
        row_counts, column_counts = (
            np.bincount(image.indices, minlength=size),
            np.diff(image.indptr),
        )
        row_fill, column_fill = (
            np.square(c, dtype=float).sum() for c in (row_counts, column_counts)
        )
        # A tie goes to the transpose, since SuperLU's transposed solve is its quicker one.
        self._is_transposed = bool(row_fill >= column_fill)
        if self._is_transposed:
            image, row_counts = image.T.tocsc(), column_counts
        is_dense = row_counts > _DENSE_FROM * math.sqrt(size)
        self._scales = np.where(is_dense, _DENSE_ROW_SCALE, 1.0) if is_dense.any() else None
        if self._scales is not None:
            image = image.copy()
            image.data *= self._scales[image.indices]
        self._lu = splu(image, relax=1)  # padded supernodes only slow the solves with an LP basis
        self.nonzeros: int = self._lu.nnz

    def solve(self, rhs: Doubles, trans: Literal["N", "T"] = "N") -> Doubles:
        """As SuperLU's: with "T", solve with the transpose. `rhs` is a vector or has columns."""
        solution: Doubles
        if (trans == "T") == self._is_transposed:
            solution = self._lu.solve(self._scaled(rhs))
        else:
            solution = self._scaled(self._lu.solve(rhs, "T"))
        return solution

    def _scaled(self, values: Doubles) -> Doubles:
        return values if self._scales is None else (values.T * self._scales).T


def float_lu(image: csc_array) -> FloatLU | None:
    """The factors, or None for a matrix that is singular in floats."""
    # On a matrix that is singular by its pattern alone, SuperLU prints to standard output.
    if transversal(image) is None:
        return None
    try:
        return FloatLU(image)
    except RuntimeError:
        return None


def transversal(image: csc_array) -> Indices | None:
    """For each column a row of its own, in which it has an entry; None if there is none.

    This is a maximum flow because scipy's `structural_rank` takes seconds on some LP bases.
    """
    size = image.shape[0]
    source, sink = 2 * size, 2 * size + 1
    heads = np.concatenate([image.indices + size, np.full(size, sink), np.arange(size)])
    ends = image.nnz + np.concatenate([np.arange(1, size + 1), [2 * size, 2 * size]])
    starts = np.concatenate([image.indptr, ends])
    edges = np.ones(len(heads), dtype=np.int32), heads.astype(np.int32), starts.astype(np.int32)
    network = csr_array(edges, shape=(sink + 1, sink + 1))
    found = maximum_flow(network, source, sink)
    if found.flow_value < size:
        return None
    flow, end = found.flow, found.flow.indptr[size]
    rows: Indices = flow.indices[:end][flow.data[:end] > 0].astype(np.int64) - size
    return rows
