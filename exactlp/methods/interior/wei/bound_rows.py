"""Normal equations from which the rows z + w = u of boxed columns are eliminated.

Such a row, with right-hand side r and weights d and e, gives dz and dw in closed form. What remains
is the system of the other rows, where z has the weight de/(d + e) and has moved by rd/(d + e).
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from exactlp.linalg.numbers import Indices
from exactlp.methods.arithmetic import Array, Real, zeros_like
from exactlp.methods.interior.normal_equations import Factors, NormalEquations


@dataclass(frozen=True, eq=False)
class BoundRows:
    """`inner` holds the other rows without the columns w. Rows and columns of bounds come last."""

    inner: NormalEquations
    boxed: Indices

    def factor(self, weights: Array) -> Factors:
        return _Factors(self, weights)


class _Factors:
    def __init__(self, rows: BoundRows, weights: Array) -> None:
        self._matrix, self._boxed = rows.inner.matrix, rows.boxed
        width = self._matrix.shape[1]
        self._total: Real = weights[rows.boxed] + weights[width:]
        self._own, self._other = weights[rows.boxed] / self._total, weights[width:] / self._total
        merged = weights[:width].copy()
        merged[rows.boxed] *= self._other
        self._inner = rows.inner.factor(merged)

    def solve(self, f: Array, g: Array) -> tuple[Array, Array]:
        matrix, boxed = self._matrix, self._boxed
        height, width = matrix.shape
        share, merged = zeros_like(f, width), f[:width].copy()
        share[boxed] = self._own * g[height:]
        merged[boxed] -= f[width:]
        dz, y = self._inner.solve(merged, g[:height] - matrix @ share)
        excess = (matrix.T @ y - f[:width])[boxed]
        bound_y = g[height:] / self._total - self._own * excess + self._other * f[width:]
        dw = self._other * g[height:] - dz[boxed]
        return np.concatenate([dz + share, dw]), np.concatenate([y, bound_y])
