"""Choose a largest nonsingular block of a sparse matrix, in floats.

This is Gaussian elimination that keeps only the positions of its pivots. Each round takes many
pivots that share no row or column, so one sparse product eliminates them all. A dense
factorisation finishes what has filled in.

To tell a small entry from the rounding error of a zero, every entry carries a tiny random
imaginary part. After elimination that part shows how far the entry moves when the data do.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import lu, qr
from scipy.sparse import csr_array

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.linalg.sparse import SparseMatrix, run_starts
from exactlp.runtime.budget import Budget

_PROBE = 1e-40
_NOISE = 1e-11
# A pivot is at least this part of the largest weighted entry in its row.
_THRESHOLD = 0.1
_DENSE_FROM = 0.15


def independent_block(
    matrix: SparseMatrix, weights: Doubles, budget: Budget
) -> tuple[Indices, Indices]:
    """The block's rows and columns. Columns of large positive weight are preferred."""
    row_shift, column_shift = matrix.equilibration

    random = np.random.default_rng(0)
    entries = matrix.scaled_entries(row_shift, column_shift, 200)
    probes = 1 + 1j * _PROBE * random.standard_normal(len(entries))
    rest = matrix.holding(entries * probes)
    weights = np.clip(weights, 1e-60, 1e60) * 2.0 ** np.clip(-column_shift, -200, 200)
    rows, columns = np.arange(matrix.height), np.arange(matrix.width)
    pivot_rows, pivot_columns = [rows[:0]], [columns[:0]]
    with np.errstate(all="ignore"):
        while True:
            budget.tick()
            rest.data[~(np.abs(rest.data.real) > _NOISE / _PROBE * np.abs(rest.data.imag))] = 0
            rest.data[~np.isfinite(rest.data)] = 0
            rest.eliminate_zeros()
            used_rows, used_columns = np.flatnonzero(np.diff(rest.indptr)), np.unique(rest.indices)
            if not rest.nnz:
                break
            if rest.nnz > _DENSE_FROM * len(used_rows) * len(used_columns) > 400:
                dense = rest[used_rows][:, used_columns].real.toarray()
                rows, columns = rows[used_rows], columns[used_columns]
                i, j = _dense_pivots(dense, weights[columns], budget)
                pivot_rows.append(rows[i])
                pivot_columns.append(columns[j])
                break
            i, j = _sparse_pivots(rest, weights[columns], random)
            pivot_rows.append(rows[i])
            pivot_columns.append(columns[j])
            other_rows, other_columns = np.setdiff1d(used_rows, i), np.setdiff1d(used_columns, j)
            rest = _eliminated(rest, i, j, other_rows, other_columns)
            # Rounding is probed too: where terms cancel for any data, their old probes do as well.
            rest.data += 1j * _PROBE * random.standard_normal(rest.nnz) * rest.data.real
            rows, columns = rows[other_rows], columns[other_columns]
    return np.sort(np.concatenate(pivot_rows)), np.sort(np.concatenate(pivot_columns))


def _sparse_pivots(rest: csr_array, weights: Doubles, random: Any) -> tuple[Indices, Indices]:
    """Pivots that cause little fill (Markowitz 1957), and that form a diagonal block."""
    height, width = rest.shape
    lengths, columns = np.diff(rest.indptr), rest.indices
    rows = np.repeat(np.arange(height), lengths)
    sizes = np.abs(rest.data.real) * weights[columns]
    largest = np.zeros(height)
    largest[lengths > 0] = np.maximum.reduceat(sizes, rest.indptr[:-1][lengths > 0])
    sound = np.flatnonzero(sizes >= _THRESHOLD * largest[rows])
    heights = np.bincount(columns, minlength=width)
    fill = (lengths[rows[sound]] - 1.0) * (heights[columns[sound]] - 1) + random.random(len(sound))
    order = np.lexsort((fill, rows[sound]))
    best = order[run_starts(rows[sound][order])]
    best = best[fill[best] <= max(2 * fill[best].min() + 4, np.quantile(fill[best], 0.3))]
    chosen = sound[best[np.argsort(fill[best])]]
    chosen = chosen[np.sort(np.unique(columns[chosen], return_index=True)[1])]
    # Where one pivot's row meets another's column, the later of the two waits.
    row_rank, column_rank = np.full(height, -1), np.full(width, -1)
    row_rank[rows[chosen]] = column_rank[columns[chosen]] = np.arange(len(chosen))
    first, second = row_rank[rows], column_rank[columns]
    clashes = (first >= 0) & (second >= 0) & (first != second)
    chosen = np.delete(chosen, np.maximum(first, second)[clashes])
    return rows[chosen], columns[chosen].astype(np.int64)


def _eliminated(
    rest: csr_array, i: Indices, j: Indices, other_rows: Indices, other_columns: Indices
) -> csr_array:
    top, bottom = rest[i], rest[other_rows]
    multipliers = bottom[:, j]
    multipliers.data /= top[:, j].diagonal()[multipliers.indices]
    return csr_array(bottom[:, other_columns] - multipliers @ top[:, other_columns])


def _dense_pivots(dense: Doubles, weights: Doubles, budget: Budget) -> tuple[Indices, Indices]:
    """The rank and the rows come from a pivoted QR, and the columns from a weighted LU."""
    dense = dense / np.abs(dense).max(axis=1, keepdims=True)
    sizes = np.abs(dense).max(axis=0) + 1e-300
    triangle, order = budget.run(lambda: qr((dense / sizes).T, mode="r", pivoting=True))
    diagonal = np.abs(triangle.diagonal())
    rows = order[: np.count_nonzero(diagonal > _NOISE * diagonal[0])].astype(np.int64)
    # Weights too far apart would let a heavy column's rounding error pass for a pivot.
    scaled = weights * sizes
    scaled = np.clip(scaled / np.sort(scaled)[-len(rows)], 1e-2, 1e3)
    positions = budget.run(lambda: lu((dense[rows] / sizes * scaled).T, p_indices=True))[0]
    return rows, np.flatnonzero(positions < len(rows))
