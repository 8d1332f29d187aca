"""Dense QR factors, updated by one reflection for a new row and by rotations for a lost one.

P. Gill, G. Golub, W. Murray and M. Saunders, "Methods for modifying matrix factorizations",
Mathematics of Computation 28 (1974).
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import blas, lapack, qr, qr_delete, solve_triangular

from exactlp.methods.arithmetic import Array, Breakdown, largest
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.geometry.span import FloatSpan
from exactlp.methods.matrices import RowMatrix
from exactlp.runtime.budget import Budget

_FLAT = 1e-13
# The order from which one dense factorisation can outlast a time limit.
_SLOW_ORDER = 500


class DenseSpan(FloatSpan):
    """Rᵀ = QT with a square Q, whose trailing columns are a basis of the null space of R.

    Both factors are stored by column, so that LAPACK works on their leading parts in place.
    """

    def __init__(self, polyhedron: Polyhedron, budget: Budget) -> None:
        width = polyhedron.normals.width
        self._q = np.eye(width, order="F")
        self._t = np.zeros((width, width), order="F")
        super().__init__(polyhedron, budget)

    def newton(self, curvature: RowMatrix, gradient: Array) -> tuple[Array, bool]:
        noise = self.polyhedron.tolerance.gradient * largest(gradient)
        null = self._null

        def solve() -> tuple[Array, bool]:
            with np.errstate(all="ignore"):
                return _newton(null, curvature, gradient, noise)

        return self.budget.run(solve) if null.shape[1] > _SLOW_ORDER else solve()

    @property
    def _null(self) -> Array:
        return self._q[:, len(self.members) :]

    def _append(self, row: int) -> bool:
        count = len(self.members)
        columns, values = self.polyhedron.normals.entries(row)
        image = values @ self._q[columns]
        reflector = image[count:]
        length = np.copysign(np.linalg.norm(reflector), reflector[0])
        if not abs(length) > self.polyhedron.tolerance.rate * largest(values):
            return False
        reflector[0] += length
        null = self._null
        blas.dger(
            -1 / (length * reflector[0]), null @ reflector, reflector, a=null, overwrite_a=True
        )
        image[count:] = 0
        image[count] = -length
        self._t[:, count] = image
        return True

    def _delete(self, position: int) -> None:
        count = len(self.members)
        if position < count - 1:
            held = self._t[:, :count]
            qr_delete(self._q, held, position, which="col", overwrite_qr=True, check_finite=False)

    def _projected(self, vector: Array) -> Array:
        return np.asarray(self._null @ (vector @ self._null))

    def _coefficients(self, vector: Array) -> Array:
        return self._solved(vector @ self._q[:, : len(self.members)], transposed=False)

    def _shortest(self, values: Array) -> Array:
        return np.asarray(self._q[:, : len(values)] @ self._solved(values, transposed=True))

    def _solved(self, rhs: Array, transposed: bool) -> Array:
        solution, failure = lapack.dtrtrs(self._t[:, : len(rhs)], rhs, trans=int(transposed))
        if failure or not np.isfinite(solution).all():
            raise Breakdown
        return np.asarray(solution)


def _newton(null: Array, curvature: RowMatrix, gradient: Array, noise: float) -> tuple[Array, bool]:
    """By a pivoted Cholesky factor of the reduced Hessian, which also shows the flat directions."""
    nonlinear = np.unique(curvature.rows)
    hessian = null[nonlinear].T @ (curvature.compressed[nonlinear] @ null)
    least = _FLAT * largest(curvature.values)
    factor, order, rank, _ = lapack.dpstrf(hessian, tol=least)
    # LAPACK accepts any positive first pivot, whatever the tolerance.
    rank = rank if hessian.diagonal().max() > least else 0
    null = null[:, order - 1]
    reduced = gradient @ null
    if not rank:
        return -(null @ reduced), False
    upper = factor[:rank, :rank]
    step = np.zeros(len(reduced))
    halfway = solve_triangular(upper, -reduced[:rank], trans="T", check_finite=False)
    step[:rank] = solve_triangular(upper, halfway, check_finite=False)
    if rank == len(reduced):
        return null @ step, True
    curved = qr(np.triu(factor[:rank]).T, mode="economic", check_finite=False)[0]
    flat_descent = -reduced
    for _ in range(2):
        flat_descent -= curved @ (flat_descent @ curved)
    if largest(flat_descent) > noise:
        return null @ flat_descent, False
    return null @ (curved @ (step @ curved)), True
