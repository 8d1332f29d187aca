"""The linear system of every interior step, in either arithmetic.

With weights D = diag(d) > 0 and a shift R = diag(r) ≥ 0, find dx and y such that

    dx = D(Aᵀy - f),    A dx + R y = g,    and so    (A D Aᵀ + R) y = g + A D f.

Rows may be dependent. Then y is not unique if R = 0, but dx and Aᵀy are.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np

from exactlp.linalg.elimination import RationalLU, Sparse, subtract
from exactlp.methods.arithmetic import Array, Breakdown, Real, rationals
from exactlp.methods.matrices import Operator, RowMatrix
from exactlp.runtime.budget import Budget


class Factors(Protocol):
    def solve(self, f: Array, g: Array) -> tuple[Array, Array]:
        """dx and y."""


class Equations(Protocol):
    def factor(self, weights: Array) -> Factors: ...


class NormalEquations:
    """Made once for a matrix, since in floats every factorisation shares one ordering."""

    def __init__(self, matrix: Operator, budget: Budget | None = None) -> None:
        self.matrix, self._budget = matrix, budget or Budget()
        if not isinstance(matrix, RowMatrix):
            # This loads scipy, which an exact run does not need.
            from exactlp.methods.interior.float_factors import Pattern

            self._pattern = Pattern(matrix, self._budget)

    def factor(self, weights: Array, shift: Real = 0) -> Factors:
        """For the weights d, and the shift r as a vector or as one number for all rows."""
        if isinstance(self.matrix, RowMatrix):
            return _ExactFactors(self.matrix, weights, shift, self._budget)
        return self._pattern.factor(weights, np.asarray(shift, dtype=np.float64))


class _ExactFactors:
    def __init__(self, matrix: RowMatrix, weights: Array, shift: Real, budget: Budget) -> None:
        self._matrix, self._weights = matrix, rationals(weights)
        self._shift = rationals(np.broadcast_to(np.array(shift, dtype=object), matrix.shape[0]))
        rows: list[Sparse] = [{i: r} if r else {} for i, r in enumerate(self._shift)]
        for j in np.flatnonzero(self._weights).tolist():
            indices, entries = matrix.T.entries(j)
            column = dict(zip(indices.tolist(), entries, strict=True))
            for i, entry in column.items():
                budget.tick()
                subtract(rows[i], -self._weights[j] * entry, column)
        self._lu = RationalLU(rows, budget)

    def solve(self, f: Array, g: Array) -> tuple[Array, Array]:
        matrix, weights = self._matrix, self._weights
        rhs = g + matrix @ (weights * f)
        found = self._lu.solve({i: rhs[i] for i in np.flatnonzero(rhs).tolist()})
        y = rationals(found.get(i, 0) for i in range(len(rhs)))
        dx = weights * (matrix.T @ y - f)
        if (matrix @ dx + self._shift * y != g).any():
            raise Breakdown("the rows are inconsistent")
        return dx, y
