"""SuperLU, kept from the matrices on which it prints."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import maximum_flow
from scipy.sparse.linalg import splu


def float_lu(image: csc_array) -> Any:
    """SuperLU's factors, or None for a matrix that is singular in floats."""
    # On a matrix that is singular by its pattern alone, SuperLU prints to standard output.
    if not _has_transversal(image):
        return None
    try:
        return splu(image, relax=1)  # padded supernodes only slow the solves with an LP basis
    except RuntimeError:
        return None


def _has_transversal(image: csc_array) -> bool:
    """Whether each column can be matched to a row of its own.

    This is a maximum flow because scipy's `structural_rank` takes seconds on some LP bases.
    """
    size = image.shape[0]
    source, sink = 2 * size, 2 * size + 1
    heads = np.concatenate([image.indices + size, np.full(size, sink), np.arange(size)])
    ends = image.nnz + np.concatenate([np.arange(1, size + 1), [2 * size, 2 * size]])
    starts = np.concatenate([image.indptr, ends])
    edges = np.ones(len(heads), dtype=np.int32), heads.astype(np.int32), starts.astype(np.int32)
    network = csr_array(edges, shape=(sink + 1, sink + 1))
    return bool(maximum_flow(network, source, sink).flow_value == size)
