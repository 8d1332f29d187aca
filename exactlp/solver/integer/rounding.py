"""Mixed-integer rounding of many weighted sums of rows at once. Nothing here is proved.

With s = Ax, any multipliers give an equation in (x, s). Measure each variable from its nearer
bound, as t ≥ 0, so that it reads gᵀt = r, and let f be the fractional part of r. Round g to π on
the integer variables, and let h = g - π. Either πᵀt ≤ ⌊r⌋, and then hᵀt ≥ f; or πᵀt ≥ ⌊r⌋ + 1, and
then -hᵀt ≥ 1 - f. In both cases Σ max(h/f, -h/(1 - f))·t ≥ 1.

R. Gomory, "An algorithm for the mixed integer problem", RAND RM-2597 (1960).
H. Marchand and L. Wolsey, "Aggregation and mixed integer rounding to solve MIPs", Operations
Research 49 (2001).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from exactlp.linalg.numbers import Doubles, Indices, Mask
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import HUGE

NOISE = 1e-11
# Since each cut is proved, fractional parts may be far smaller than float solvers allow.
_LEAST_FRACTION = 1e-5
_LARGEST_SIDE = 1e9
_DIVISORS = 4


class Proposal(NamedTuple):
    """Stacked cuts aᵀx ≥ something, from the splits splitᵀx ≤ at.

    `weights` and `y` have the split's and the rows' multipliers, below the split and above it.
    """

    a: Doubles
    violation: Doubles
    split: Doubles
    at: Doubles
    weights: tuple[Doubles, Doubles]
    y: tuple[Doubles, Doubles]

    def take(self, chosen: Indices) -> Proposal:
        weights = self.weights[0][chosen], self.weights[1][chosen]
        y = self.y[0][chosen], self.y[1][chosen]
        return Proposal(
            self.a[chosen], self.violation[chosen], self.split[chosen], self.at[chosen], weights, y
        )


class Rounding:
    """At the point x. Variable j < width is a column, and width + i the activity of row i."""

    def __init__(self, relaxation: Relaxation, x: Doubles, threshold: float) -> None:
        """An integer column counts from its upper bound once it is `threshold` of the way there."""
        self.floats, self.width, self.x = relaxation.floats, relaxation.width, x
        floats, box, own = self.floats, relaxation.box, relaxation.own_box
        is_own = ~box.is_integer & ((own.float_lower > -HUGE) | (own.float_upper < HUGE))
        lower = np.concatenate([np.where(is_own, own.float_lower, box.float_lower), floats.lower])
        upper = np.concatenate([np.where(is_own, own.float_upper, box.float_upper), floats.upper])
        values = np.concatenate([x, floats.matrix @ x])
        self.is_integer = np.concatenate([box.is_integer, self._whole_rows(box.is_integer)])
        share = np.where(self.is_integer, threshold, 0.5)
        is_low = (values - lower) * (1 - share) <= (upper - values + NOISE) * share
        self.sign = np.where(is_low & (lower > -HUGE), 1.0, -1.0)
        near = np.where(self.sign > 0, lower, upper)
        is_free = np.abs(near) > HUGE
        self.near = np.where(is_free, 0.0, near)
        self.is_fixed = lower == upper
        self.distance = np.where(is_free, _LARGEST_SIDE, np.abs(values - near)) * ~self.is_fixed
        self.fraction = box.is_integer * np.abs(x - np.rint(x))
        identity = sparse.eye_array(len(floats.lower))
        self._extended = sparse.hstack([floats.matrix, -identity], format="csr")
        squares = np.bincount(floats.row_of_entry, floats.matrix.data**2, len(floats.lower))
        self._squares = np.concatenate([np.ones(self.width), squares]) * ~self.is_fixed

    def _whole_rows(self, is_integer: Mask) -> Mask:
        floats = self.floats
        is_fractional = (floats.matrix.data % 1 != 0) | ~is_integer[floats.matrix.indices]
        count = np.bincount(floats.row_of_entry, is_fractional, len(floats.lower))
        is_whole: Mask = (count == 0) & (floats.lower % 1 == 0) & (floats.upper % 1 == 0)
        return is_whole

    def best_multiples(self, y: Any) -> tuple[Doubles, Doubles]:
        """For each row of the sparse y: the factor that gives the deepest cut, and that depth."""
        sums, count = (y @ self._extended).tocsr(), y.shape[0]
        i, j, g = np.repeat(np.arange(count), np.diff(sums.indptr)), sums.indices, sums.data
        side = -np.bincount(i, g * self.near[j], count)
        kept = (np.abs(g) > NOISE) & ~self.is_fixed[j]
        i, j, g = i[kept], j[kept], (g * self.sign[j])[kept]
        is_integer, distance, squares = self.is_integer[j], self.distance[j], self._squares[j]
        best, deepest = np.ones(count), np.zeros(count)

        def attempt(factor: Doubles) -> None:
            f = (side * factor) % 1
            coefficients = _coefficients(g * factor[i], f[i], is_integer)[1]
            violation = 1 - np.bincount(i, coefficients * distance, count)
            depth = violation / np.sqrt(np.bincount(i, coefficients**2 * squares, count) + 1e-30)
            is_better = _is_usable(side * factor, f) & (violation > 1e-3) & (depth > deepest)
            best[is_better], deepest[is_better] = factor[is_better], depth[is_better]

        for divisor in _divisors(i, np.abs(g), is_integer & (j < self.width), distance, count):
            attempt(1 / divisor)
        first = best.copy()
        for multiple in (2, 4) if deepest.any() else ():
            attempt(first * multiple)
        return best, deepest

    def proposal(self, y: Doubles) -> Proposal:
        """The cuts from the rows of the dense y."""
        width, transposed = self.width, self.floats.transposed
        g = np.hstack([(transposed @ y.T).T, -y])
        g[np.abs(g) < NOISE] = 0
        side = -(g @ self.near)
        f = (side % 1)[:, None]
        split, coefficients = _coefficients(g * self.sign, f, self.is_integer & ~self.is_fixed)
        coefficients *= ~self.is_fixed
        violation = np.where(_is_usable(side, f[:, 0]), 1 - coefficients @ self.distance, 0)
        split, coefficients = split * self.sign, coefficients * self.sign
        on_rows, rest = coefficients[:, width:], (g - split)[:, width:]
        return Proposal(
            a=coefficients[:, :width] + (transposed @ on_rows.T).T,
            violation=violation,
            split=np.rint(split[:, :width] + (transposed @ split[:, width:].T).T),
            at=np.floor(side) + np.rint(split @ self.near),
            weights=(1 / f[:, 0], 1 / (1 - f[:, 0])),
            y=(on_rows - rest / f, on_rows + rest / (1 - f)),
        )


def _coefficients(g: Doubles, f: Doubles, is_integer: Mask) -> tuple[Doubles, Doubles]:
    """The split π, and the cut."""
    split = np.ceil(g - f - 1e-9) * is_integer
    rest = g - split
    rest *= np.abs(rest) > NOISE
    return split, np.maximum(rest / f, rest / (f - 1))


def _is_usable(side: Doubles, f: Doubles) -> Mask:
    return (f > _LEAST_FRACTION) & (f < 1 - _LEAST_FRACTION) & (np.abs(side) < _LARGEST_SIDE)


def _divisors(
    i: Indices, sizes: Doubles, is_integer: Mask, distance: Doubles, count: int
) -> list[Doubles]:
    """For each sum: its extreme integer entries, and those of columns off their bounds."""
    largest = np.zeros(count)
    np.maximum.at(largest, i[is_integer], sizes[is_integer])
    found = [np.where(largest > 0, largest, 1.0)]
    smallest = found[0].copy()
    np.minimum.at(smallest, i[is_integer], sizes[is_integer])
    is_open = is_integer & (distance > 1e-6) & (sizes != largest[i])
    i, sizes = i[is_open], sizes[is_open]
    while len(i) and len(found) <= _DIVISORS:
        divisor = np.zeros(count)
        np.maximum.at(divisor, i, sizes)
        found.append(np.where(divisor > 0, divisor, found[0]))
        is_left = sizes < divisor[i] * (1 - 1e-9)
        i, sizes = i[is_left], sizes[is_left]
    return found if np.array_equal(smallest, found[0]) else [*found, smallest]
