"""Sparse factors of the system y + Rᵀu = f, Ry = r, as rows of R come and go.

With r = 0, y is the projection of f on the null space of R. With f = 0, it is the shortest solution
of Ry = r. A vector holds y and then u, or f and then r, with a place for every row, held or not.

The system is factored for one set of rows. Each later change adds a symmetric term of rank one to
its inverse, as in P. Gill, W. Murray, M. Saunders and M. Wright, "A Schur-complement method for
sparse quadratic programming" (1990).
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from scipy.sparse import csr_array, hstack

from exactlp.linalg.numbers import Doubles, Indices
from exactlp.methods.boundary.geometry.least_squares import AugmentedSolver, NormalSolver
from exactlp.runtime.budget import Budget


class KktFactors:
    """A row that bounds one column is solved by substitution, so only the others are factored.

    Such a row may also have an entry in the last column, where an artificial variable stands. The
    bounded columns then move with the last one, along the unit vector `_slope`.
    """

    def __init__(self, normals: Any, held: Indices, is_pivoted: bool, budget: Budget) -> None:
        height, self._width = normals.shape
        last = self._width - 1
        first, count = normals.indptr[held], np.diff(normals.indptr)[held]
        is_eased = normals.indices[first + count - 1] == last
        bounds = np.flatnonzero(count - is_eased == 1)
        self._fixed, once = np.unique(normals.indices[first[bounds]], return_index=True)
        bounds = bounds[once]
        self._entries = normals.data[first[bounds]]
        self._slope = np.zeros(self._width)
        easing = normals.data[(first + count - 1)[bounds]] * is_eased[bounds]
        self._slope[self._fixed], self._slope[last] = -easing / self._entries, 1
        self._slope /= np.linalg.norm(self._slope)
        self._fixed_slope = self._slope[self._fixed]
        self._free = np.delete(np.arange(last), self._fixed)
        general = np.delete(held, bounds)
        self._bound_places, self._general_places = self._width + held[bounds], self._width + general
        rows = normals[general]
        self._on_fixed = rows[:, self._fixed]
        self._on_fixed_t = csr_array(self._on_fixed.T)
        along = csr_array((rows @ self._slope)[:, None])
        reduced = hstack([rows[:, self._free], along], format="csr")
        self._solver = (AugmentedSolver if is_pivoted else NormalSolver)(reduced, budget)
        self.is_pivoted = is_pivoted

        # The count at which the terms have cost about as much as new factors would.
        size = self._width + height
        most = int(np.clip(math.sqrt(400 * (self._solver.entries + 30_000) / size), 10, 150))
        self._terms, self._weights = np.empty((most, size)), np.empty(most)
        self.updates = 0

    @property
    def is_full(self) -> bool:
        return self.updates == len(self._weights)

    def update(self, term: Doubles, weight: float) -> None:
        """Add weight · term · termᵀ to the inverse."""
        self._terms[self.updates], self._weights[self.updates] = term, weight
        self.updates += 1

    def solve(self, rhs: Doubles, support: Indices | None = None) -> Doubles:
        """`support` saves time, if the places of the nonzero entries are few and known."""
        solution = self._solve_factored(rhs)
        if self.updates:
            terms = self._terms[: self.updates]
            shares = terms @ rhs if support is None else terms[:, support] @ rhs[support]
            solution += (shares * self._weights[: self.updates]) @ terms
        return solution

    def _solve_factored(self, rhs: Doubles) -> Doubles:
        free, fixed, slope = self._free, self._fixed, self._slope
        f, r = rhs[: self._width], rhs[self._general_places]
        bounded, along = rhs[self._bound_places] / self._entries, slope @ f
        if bounded.any():
            r -= self._on_fixed @ bounded
            along -= self._fixed_slope @ bounded
        z, u = self._solver.solve(np.concatenate([f[free], [along]]), r)
        bounded += z[-1] * self._fixed_slope
        solution = np.zeros(len(rhs))
        solution[free], solution[fixed] = z[:-1], bounded
        solution[self._width - 1] = z[-1] * slope[-1]
        solution[self._general_places] = u
        solution[self._bound_places] = (f[fixed] - bounded - self._on_fixed_t @ u) / self._entries
        return solution
