"""In a node: bounds that one row implies, and that the LP's point breaks.

Any other bound would only lengthen the proof. It can still be found further down, if it matters.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import EPSILON, HUGE
from exactlp.solver.integer.safe import Weights

# The chance of a find is judged from this many tries, and must repay them.
_TRIAL = 30
_LEAST_SUCCESS = 0.15


class Propagation:
    """Each side of a row is held as aᵀx ≥ b. Sides that rounding cannot affect are left out."""

    def __init__(self, relaxation: Relaxation) -> None:
        floats, is_integer = relaxation.floats, relaxation.box.is_integer
        i, j, height = floats.row_of_entry, floats.matrix.indices, len(floats.lower)
        is_unit = is_integer[j] & (np.abs(floats.matrix.data) == 1)
        is_plain = np.bincount(i, ~is_unit, height) == 0
        is_useful = (np.bincount(i, is_integer[j], height) > 0) & ~is_plain
        lower = np.flatnonzero(is_useful & (floats.lower > -HUGE))
        upper = np.flatnonzero(is_useful & (floats.upper < HUGE))
        rows = floats.take(np.concatenate([lower, upper]))
        self._signs = np.concatenate([np.ones(len(lower)), -np.ones(len(upper))])
        self._sides = np.concatenate([floats.lower[lower], -floats.upper[upper]])
        self._rows, self._is_integer = rows, is_integer
        self._a = rows.matrix.data * self._signs[rows.row_of_entry]
        self._effort = relaxation.effort
        self._tries = self._finds = 0

    def implied(
        self, x: Doubles, lower: Doubles, upper: Doubles
    ) -> Iterator[tuple[Weights, Indices, Doubles, Doubles]]:
        """A row; columns; each one's sign in it; and how far it may be from its best bound."""
        if not len(self._a) or self._finds < _LEAST_SUCCESS * (self._tries - _TRIAL):
            return
        self._tries += 1
        self._effort.work += 0.05 + len(self._a) / 30_000
        rows, a, count = self._rows, self._a, len(self._sides)
        i, j = rows.row_of_entry, rows.matrix.indices
        best = np.where(a > 0, upper[j], lower[j])
        top = a * best
        error = (np.bincount(i, np.abs(top), count) + np.abs(self._sides)) * (rows.counts + 4)
        slack = np.bincount(i, top, count) - self._sides + EPSILON * error
        reach = np.floor(np.maximum(slack, 0)[i] / np.abs(a) * (1 + 4 * EPSILON))
        broken = np.flatnonzero((np.abs(best - x[j]) > reach + 1e-4) & self._is_integer[j])
        if not len(broken):
            return
        self._finds += 1
        broken = broken[np.unique(j[broken], return_index=True)[1]]
        for row in np.unique(i[broken]).tolist():
            own, one = broken[i[broken] == row], slice(row, row + 1)
            weights = Weights(rows.numbers[one], self._signs[one], int(rows.counts[row]))
            yield weights, j[own], a[own], reach[own]
