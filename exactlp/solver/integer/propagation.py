"""In a node: bounds that one row implies, and that the LP's point breaks.

Any other bound would only lengthen the proof. It can still be found further down, if it matters.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Doubles
from exactlp.solver.integer.exact_sums import ExactWeights
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import EPSILON, HUGE, WHOLE_BELOW
from exactlp.trusted.steps import NewBound

# The chance of a find is judged from this many tries, and must repay them.
_TRIAL = 30
_LEAST_SUCCESS = 0.15
_MOST_BOUNDS = 50


class Implied(NamedTuple):
    weights: ExactWeights
    bound: NewBound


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
        signs = np.repeat([1, -1], [len(lower), len(upper)])
        sides = np.concatenate([floats.lower[lower], -floats.upper[upper]])
        # Each rounding error is allowed for in the direction that weakens the bound.
        errors = EPSILON * (rows.counts + 4)
        self._sides, self._errors = sides - errors * np.abs(sides), errors[rows.row_of_entry]
        self._rows, self._columns = rows, rows.matrix.indices.astype(np.int64)
        self._a = rows.matrix.data * signs[rows.row_of_entry]
        self._is_positive, self._inverses = self._a > 0, (1 + 4 * EPSILON) / np.abs(self._a)
        self._margins = np.where(is_integer[self._columns], 1e-4, np.inf)
        triples = zip(rows.numbers.tolist(), signs.tolist(), rows.counts.tolist(), strict=True)
        self._weights = [ExactWeights([(number, sign)], count) for number, sign, count in triples]
        self._effort = relaxation.effort
        self._tries = self._finds = 0

    def implied(self, x: Doubles, lower: Doubles, upper: Doubles) -> list[Implied]:
        if not len(self._a) or self._finds < _LEAST_SUCCESS * (self._tries - _TRIAL):
            return []
        self._tries += 1
        self._effort.work += 0.05 + len(self._a) / 30_000
        rows, a, count = self._rows, self._a, len(self._sides)
        i, j = rows.row_of_entry, self._columns
        best = np.where(self._is_positive, upper[j], lower[j])
        top = a * best
        slack = np.bincount(i, top + self._errors * np.abs(top), count) - self._sides
        reach = np.floor(np.maximum(slack, 0)[i] * self._inverses)
        broken = (np.abs(best - x[j]) > reach + self._margins).nonzero()[0]
        self._finds += bool(len(broken))
        found = []
        for k in broken[:_MOST_BOUNDS].tolist():
            if abs(best[k]) + reach[k] < WHOLE_BELOW:
                if a[k] > 0:
                    bound = NewBound(int(j[k]), "lower", int(best[k] - reach[k]))
                else:
                    bound = NewBound(int(j[k]), "upper", int(best[k] + reach[k]))
                found.append(Implied(self._weights[i[k]], bound))
        return found
