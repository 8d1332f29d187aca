"""Prove proposed cuts. The entries are rounded first, and the split then gives the right side.

W. Cook, S. Dash, R. Fukasawa and M. Goycoolea, "Numerically safe Gomory mixed-integer cuts",
INFORMS Journal on Computing 21 (2009).
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.solver.integer import safe
from exactlp.solver.integer.rounding import Proposal, Rounding
from exactlp.solver.integer.rows import EPSILON, WHOLE_BELOW, Box, FloatRows
from exactlp.trusted.steps import Case, Cut

_ENTRY_GRID = 2.0**26
_SIDE_GRID = 2.0**32
_SMALLEST_ENTRY = 1e-6
_MULTIPLIER_BITS = 44
# Over a range this wide, even a rounding error would cost much of the right side.
_WIDE_RANGE = 1e6
_LEAST_VIOLATION = 1e-6


class SafeCut(NamedTuple):
    """Its floats are exact. Each case has the cut's, the split's and the rows' weights."""

    columns: Indices
    values: Doubles
    lower: float
    split_columns: Indices
    split_values: Doubles
    at: int
    cases: tuple[tuple[int, int, safe.Weights], ...]

    @property
    def rows_used(self) -> list[int]:
        return [number for _, _, y in self.cases for number in y.numbers.tolist()]

    def step(self, renumbered: Mapping[int, int]) -> Cut:
        below, above = (
            Case(s, t, [(renumbered.get(i, i), weight) for i, weight in y.terms()])
            for s, t, y in self.cases
        )
        terms = zip(self.columns.tolist(), map(Fraction, self.values.tolist()), strict=True)
        split = zip(self.split_columns.tolist(), map(int, self.split_values), strict=True)
        return Cut(list(terms), Fraction(self.lower), list(split), self.at, below, above)


def proved_cuts(proposal: Proposal, rounding: Rounding, box: Box) -> list[SafeCut]:
    """Those that still cut off the point once they are safe."""
    floats, sign = rounding.floats, rounding.sign[: rounding.width]
    lower, upper = box.float_lower, box.float_upper
    scale = 2.0 ** -np.frexp(np.abs(proposal.a).max(1))[1]
    widest = ((proposal.y[0] != 0) | (proposal.y[1] != 0)) * floats.largest
    cut_weight = 2.0 ** (_MULTIPLIER_BITS + np.frexp(widest.max(1, initial=1))[1])
    factor = scale * cut_weight
    ys = [np.rint(np.clip(y * factor[:, None], *floats.multiplier_range)) for y in proposal.y]
    errors = [(floats.errors @ np.abs(y).T).T for y in ys]

    # Rounding away from the nearer bound costs nothing, and keeps errors off a far one.
    is_wide = (upper - lower > _WIDE_RANGE) & (errors[0] + errors[1] > 0)
    a = proposal.a * scale[:, None]
    a = sign * np.ceil(sign * a * _ENTRY_GRID + np.where(is_wide, 1e-3, -1e-4)) / _ENTRY_GRID
    a[(lower == upper) | (np.abs(a) * np.maximum(upper - lower, 1) < _SMALLEST_ENTRY)] = 0

    split_weights = [np.rint(weight * factor) for weight in proposal.weights]
    sides = []
    for y, error, t, at in (
        (ys[0], errors[0], -split_weights[0], proposal.at),
        (ys[1], errors[1], split_weights[1], proposal.at + 1),
    ):
        parts = (floats.transposed @ y.T).T, t[:, None] * proposal.split, -cut_weight[:, None] * a
        error = error + 2 * EPSILON * (np.abs(parts[0]) + np.abs(parts[1]) + np.abs(parts[2]))
        most = safe.greatest(parts[0] + parts[1] + parts[2], error, lower, upper)
        terms = np.array([safe.least_sides(floats, y), t * at, -most])
        sides.append((terms.sum(0) - 4 * EPSILON * np.abs(terms).sum(0)) / cut_weight)
    side = np.floor(np.minimum(*sides) * _SIDE_GRID) / _SIDE_GRID
    is_good = (side - a @ rounding.x > _LEAST_VIOLATION) & (np.abs(proposal.at) < WHOLE_BELOW)
    return [
        SafeCut(
            *_sparse(a[k]),
            float(side[k]),
            *_sparse(proposal.split[k]),
            int(proposal.at[k]),
            tuple(
                _case(floats, cut_weight[k], t[k], y[k])
                for t, y in zip(split_weights, ys, strict=True)
            ),
        )
        for k in np.flatnonzero(is_good).tolist()
    ]


def _sparse(values: Doubles) -> tuple[Indices, Doubles]:
    columns = np.flatnonzero(values)
    return columns, values[columns]


def _case(floats: FloatRows, s: float, t: float, y: Doubles) -> tuple[int, int, safe.Weights]:
    return int(s), int(t), safe.weights_of(floats, y)
