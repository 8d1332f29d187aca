"""SuperLU, kept from the matrices on which it prints."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import maximum_flow
from scipy.sparse.linalg import splu

from exactlp.linalg.numbers import Indices


def float_lu(image: csc_array) -> Any:
    """SuperLU's factors, or None for a matrix that is singular in floats."""
    # On a matrix that is singular by its pattern alone, SuperLU prints to standard output.
    if transversal(image) is None:
        return None
    try:
        return splu(image, relax=1)  # padded supernodes only slow the solves with an LP basis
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
