"""Turn float multipliers into integers that the checker is sure to accept.

Any multipliers give a valid bound, if the columns' bounds pay for what is left over. That bound is
worked out here in floats, with an allowance for every rounding error.

A. Neumaier and O. Shcherbina, "Safe bounds in linear and mixed-integer linear programming",
Mathematical Programming 99 (2004).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.solver.integer.rows import HUGE, FloatRows
from exactlp.trusted.steps import Terms

# numpy adds in pairs, so this covers a sum of any length.
_SUM_ERROR = 2e-14


class Weights(NamedTuple):
    """Whole floats, on the rows with these numbers in the proof. Those rows have `entries`."""

    numbers: Indices
    values: Doubles
    entries: int

    def terms(self) -> Terms:
        return list(zip(self.numbers.tolist(), map(int, self.values.tolist()), strict=True))


class Combination(NamedTuple):
    """The weighted rows give aᵀx ≥ b, where each entry of `a` is off by at most its `error`.

    `excess` is at most b less the greatest aᵀx, leaving out the cutoff, which has `cutoff_weight`.
    """

    weights: Weights
    a: Doubles
    error: Doubles
    excess: float
    cutoff_weight: float

    def excess_at(self, cutoff: float) -> float:
        """If this is positive, no point within the bounds meets the rows and the cutoff."""
        side = self.cutoff_weight * cutoff
        return self.excess - side - _SUM_ERROR * abs(side)

    @property
    def objective_bound(self) -> float:
        """Any cutoff up to this one is refuted."""
        if self.cutoff_weight == 0 or not self.excess > -HUGE:
            return -math.inf
        bound = self.excess / self.cutoff_weight
        return bound - _SUM_ERROR * abs(bound)


def rounded(rows: FloatRows, y: Doubles, bits: int) -> Doubles:
    """A multiple of y in whole floats. Its largest weighted entry keeps about so many bits."""
    least, most = rows.multiplier_range
    y = np.minimum(np.maximum(y, least), most)
    sizes = np.abs(y) * rows.largest
    if not 1e-100 < (top := sizes.max()) < 1e100:
        return np.zeros(len(y))
    is_used = sizes > top * 2.0 ** -min(bits, 46)
    is_used[0] = y[0] != 0
    widest = rows.largest[is_used].max()
    whole: Doubles = np.rint(y * is_used * 2.0 ** (bits + math.frexp(widest / top)[1]))
    return whole


def weights_of(rows: FloatRows, w: Doubles) -> Weights:
    used = w.nonzero()[0]
    return Weights(rows.numbers[used], w[used], int(rows.counts[used].sum()))


def combined(rows: FloatRows, w: Doubles, lower: Doubles, upper: Doubles) -> Combination:
    a, error = rows.transposed @ w, rows.errors @ np.abs(w)
    excess = least_sides(rows, w) - greatest(a, error, lower, upper)
    return Combination(weights_of(rows, w), a, error, float(excess), float(-w[0]))


def least_sides(rows: FloatRows, w: Doubles) -> Doubles:
    """At most the weighted sum of the sides, without row 0. Several w may be stacked."""
    sides = (w * np.where(w > 0, rows.lower, rows.upper))[..., 1:]
    total: Doubles = (sides - _SUM_ERROR * np.abs(sides)).sum(-1)
    return total


def greatest(a: Doubles, error: Doubles, lower: Doubles, upper: Doubles) -> Doubles:
    """At least the greatest aᵀx within the bounds. Several a may be stacked."""
    terms = np.maximum(a * upper + error * np.abs(upper), a * lower + error * np.abs(lower))
    total: Doubles = (terms + _SUM_ERROR * np.abs(terms)).sum(-1)
    return total
