"""Sums of a few rows that are likely to round to a deep cut. `rounding.py` cites the method.

Each sum begins as one row. A continuous column that is far from its bounds is then cancelled by
another row, again and again. A row such as x ≤ M·y serves as a bound of its continuous column.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse

from exactlp.linalg.numbers import Doubles, Indices, Mask
from exactlp.solver.integer.rounding import NOISE, Rounding

_MOST_ROWS = 8
_MOST_ENTRIES = 20_000
_MOST_SUMS = 600
_CHOICES = 3


class Aggregation:
    """Only the first `height` rows are used: the later ones are cuts."""

    def __init__(self, rounding: Rounding, height: int, random: np.random.Generator) -> None:
        floats, width = rounding.floats, rounding.width
        self._floats, self._random, self._x = floats, random, rounding.x
        i, j, a = floats.row_of_entry, floats.matrix.indices, floats.matrix.data
        count, is_integer = len(floats.lower), rounding.is_integer[:width]
        slack, own = rounding.distance[width:], rounding.distance[:width] * ~is_integer
        is_model = (np.arange(count) > 0) & (np.arange(count) < height)
        is_link = is_model & (floats.counts == 2) & (np.bincount(i, is_integer[j], count) == 1)

        links = np.flatnonzero(is_link[i] & ~is_integer[j])
        to_link = slack[i[links]] / np.abs(a[links])
        links = links[to_link <= own[j[links]] + 1e-9]
        links = links[_first_of_each(j[links], slack[i[links]] / np.abs(a[links]))]
        self._links = sparse.csr_array((-1 / a[links], (j[links], i[links])), shape=(width, count))
        far = own.copy()
        far[j[links]] = slack[i[links]] / np.abs(a[links])
        self._is_at_bound = own <= 1e-9
        self._priority = np.where(far > 1e-6, 1 + far, 1.0 * (own > 1e-6))

        is_usable = is_model & ~is_link & (slack < 1e-6 + 0.1 * floats.largest)
        entries = np.flatnonzero(is_usable[i] & (self._priority[j] > 0))
        keys = slack[i[entries]] / np.abs(a[entries]) + 1e-7 * random.random(len(entries))
        self._cancelling = []
        for _ in range(_CHOICES):
            first = _first_of_each(j[entries], keys)
            choice = np.full(width, -1)
            choice[j[entries[first]]] = entries[first]
            self._cancelling.append(choice)
            entries, keys = np.delete(entries, first), np.delete(keys, first)
        is_active = (rounding.fraction > 1e-6) | (self._priority > 0)
        self._starts = np.flatnonzero(is_usable & (np.bincount(i, is_active[j], count) > 0))

    def sums(self) -> Iterator[Any]:
        """Sparse multipliers, one sum in each row: first those of one row, then of two, ..."""
        starts = self._random.permutation(self._starts)[:_MOST_SUMS]
        starts = starts[np.cumsum(self._floats.counts[starts]) <= _MOST_ENTRIES]
        y = self._selection(starts, np.ones(len(starts)))
        for _ in range(_MOST_ROWS):
            if not y.shape[0]:
                return
            sums = (y @ self._floats.matrix).tocsr()
            if sums.nnz > 4 * _MOST_ENTRIES:
                return
            i = np.repeat(np.arange(y.shape[0]), np.diff(sums.indptr))
            yield y + self._for_links(sums, i) if self._links.nnz else y
            y = self._extended(y, i, sums.indices, sums.data)

    def _selection(self, rows: Indices, weights: Doubles) -> Any:
        shape = len(rows), len(self._floats.lower)
        return sparse.csr_array((weights, rows, np.arange(len(rows) + 1)), shape=shape)

    def _for_links(self, sums: Any, i: Indices) -> Any:
        """A column at its own bound takes its link only if it helps to meet the sum."""
        helps: Mask = sums.data * (sums @ self._x)[i] > 0
        chosen = sums.copy()
        chosen.data *= helps | ~self._is_at_bound[sums.indices]
        return chosen @ self._links

    def _extended(self, y: Any, i: Indices, j: Indices, g: Doubles) -> Any:
        """Cancel one more column in each sum, and drop the sums that have none to cancel."""
        is_open = (self._priority[j] > 0) & (np.abs(g) > 100 * NOISE)
        i, j, g = i[is_open], j[is_open], g[is_open]
        height, rows = y.shape[1], self._floats.row_of_entry
        used = np.repeat(np.arange(y.shape[0]), np.diff(y.indptr)) * height + y.indices
        entry = np.full(len(j), -1)
        for choice in reversed(self._cancelling):
            is_new = (choice[j] >= 0) & ~np.isin(i * height + rows[choice[j]], used)
            entry = np.where(is_new, choice[j], entry)
        open_ = np.flatnonzero(entry >= 0)
        keys = -self._priority[j[open_]] * (1 + 0.5 * self._random.random(len(open_)))
        chosen = open_[_first_of_each(i[open_], keys)]
        weights = -g[chosen] / self._floats.matrix.data[entry[chosen]]
        return y[i[chosen]] + self._selection(rows[entry[chosen]], weights)


def _first_of_each(groups: Indices, keys: Doubles) -> Indices:
    """For each group, the position of its least key."""
    order = np.argsort(keys, kind="stable")
    first: Indices = order[np.unique(groups[order], return_index=True)[1]]
    return first
