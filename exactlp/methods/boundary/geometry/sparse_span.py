"""The held rows on sparse factors. Each solve is refined until its residual is negligible."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import blas
from scipy.sparse import block_array, csr_array, diags_array, eye_array

from exactlp.linalg.numbers import Doubles, Indices, Mask
from exactlp.methods.arithmetic import Array, Breakdown, largest
from exactlp.methods.boundary.geometry.kkt_factors import KktFactors
from exactlp.methods.boundary.geometry.least_squares import clearly_independent, sparse_lu
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.geometry.span import FloatSpan
from exactlp.methods.matrices import RowMatrix
from exactlp.runtime.budget import Budget

_ROUNDING = 1e-15
# Residuals, relative to y: of a direction to move along, and of a term of the inverse.
_DIRECTION_ERROR = 1e-12
_TERM_ERROR = 1e-10
# A row that needs the others this many times larger than its own part counts as dependent.
_WORST_CONDITION = 1e13
_MOST_REFINEMENTS = 5
# The updates through which a solution is tracked without being asked for.
_LONGEST_IDLE = 10
# To change more rows than this at once, new factors are quicker than updates.
_FEW_ROWS = 20
# The shift that makes a semidefinite Hessian regular, as a part of its largest entry.
_HESSIAN_SHIFT = 1e-11
_SHIFTED_SOLVES = 6


@dataclass
class _Tracked:
    """A solution that follows the updates, so that the next step need not solve for it again."""

    rhs: Doubles
    solution: Doubles
    idle: int = 0


class SparseSpan(FloatSpan):
    """Works on rows scaled to a largest entry of 1, with vectors laid out as in `kkt_factors`."""

    def __init__(self, polyhedron: Polyhedron, budget: Budget) -> None:
        normals = polyhedron.normals
        self._width, self._sizes = normals.width, normals.sizes
        self._rows = csr_array(diags_array(1 / self._sizes) @ normals.compressed)
        self._rows.sort_indices()
        self._columns = csr_array(self._rows.T)
        self._factors: KktFactors | None = None
        self._tracked: list[_Tracked] = []
        super().__init__(polyhedron, budget)

    def extend(self, rows: Mask) -> None:
        if not len(self.members) and len(first := np.flatnonzero(rows)) > _FEW_ROWS:
            self.is_held[first] = clearly_independent(self._rows[first], self.budget)
            self.members = np.flatnonzero(self.is_held)
            self._factors, self._tracked = None, []
        super().extend(rows)

    def release(self, rows: Indices) -> None:
        if len(rows) <= _FEW_ROWS:
            super().release(rows)
            return
        self.is_held[rows] = False
        self.members = self.members[self.is_held[self.members]]
        self._factors, self._tracked = None, []

    def newton(self, curvature: RowMatrix, gradient: Array) -> tuple[Array, bool]:
        """By solves with C + δI. Repeated, they keep a flat direction and damp every other."""
        hessian, held = curvature.compressed, self._rows[self.members]
        scale = largest(curvature.values) or 1.0
        shifted = hessian / scale + _HESSIAN_SHIFT * eye_array(self._width)
        matrix = block_array([[shifted, held.T], [held, None]], format="csc")
        lu = sparse_lu(matrix, self.budget)

        def solve(vector: Doubles) -> Doubles:
            return np.asarray(lu.solve(self._padded(vector)[: matrix.shape[0]])[: self._width])

        def flat_part(vector: Doubles) -> Doubles:
            for _ in range(_SHIFTED_SOLVES):
                vector = _HESSIAN_SHIFT * solve(vector)
            return vector

        descent = self._projected(-gradient)
        flat = flat_part(descent)
        if largest(flat) > self.polyhedron.tolerance.gradient * largest(gradient):
            return self._projected(flat), False
        step = np.zeros(self._width)
        for _ in range(_SHIFTED_SOLVES):
            step += solve(descent - hessian @ step) / scale
        return self._projected(step - flat_part(step)), True

    def _append(self, row: int) -> bool:
        columns, values = self.polyhedron.normals.entries(row)
        rhs = np.zeros(self._width + len(self._sizes))
        rhs[columns] = values / self._sizes[row]
        term = self._term(rhs, columns)
        own = term[: self._width]
        least = max(self.polyhedron.tolerance.rate, _largest(term) / _WORST_CONDITION)
        if not (square := float(own @ own)) > least * least:
            return False
        term[self._width + row] = -1
        self._update(term, -1 / square)
        return True

    def _delete(self, position: int) -> None:
        place = self._width + self.members[position : position + 1]
        rhs = np.zeros(self._width + len(self._sizes))
        rhs[place] = 1
        term = self._term(rhs, place)
        self._update(term, float(1 / (term[: self._width] @ term[: self._width])))

    def _projected(self, vector: Array) -> Array:
        if len(self.members) == self._width:
            return np.zeros(self._width)
        tracked = self._track(vector)
        y = tracked.solution[: self._width]
        if _largest(self._rows @ y * self.is_held) >= _DIRECTION_ERROR * _largest(y):
            tracked.solution = self._refined(tracked.rhs, tracked.solution, _DIRECTION_ERROR)
            y = tracked.solution[: self._width]
        is_noise = _largest(y) <= _ROUNDING * _largest(tracked.solution)
        return np.zeros(self._width) if is_noise else y.copy()

    def _coefficients(self, vector: Array) -> Array:
        tracked = self._track(vector)
        if len(self.members) == self._width:
            tracked.solution = self._refined(tracked.rhs, tracked.solution, _DIRECTION_ERROR)
        return np.asarray((tracked.solution[self._width :] / self._sizes)[self.members])

    def _shortest(self, values: Array) -> Array:
        rhs = np.zeros(self._width + len(self._sizes))
        rhs[self._width + self.members] = values / self._sizes[self.members]
        return self._refined(rhs, self._current().solve(rhs), _DIRECTION_ERROR)[: self._width]

    def _track(self, vector: Doubles) -> _Tracked:
        """y and u with y + Rᵀu = vector and Ry = 0. The last two vectors are kept."""
        for tracked in self._tracked:
            if (tracked.rhs[: self._width] == vector).all():
                tracked.idle = 0
                return tracked
        rhs = self._padded(vector)
        tracked = _Tracked(rhs, self._refined(rhs, self._current().solve(rhs), _DIRECTION_ERROR))
        self._tracked = [*self._tracked[-1:], tracked]
        return tracked

    def _padded(self, vector: Doubles) -> Doubles:
        return np.concatenate([vector, np.zeros(len(self._sizes))])

    def _current(self) -> KktFactors:
        if self._factors is None or self._factors.is_full:
            return self._factor(is_pivoted=False)
        return self._factors

    def _factor(self, is_pivoted: bool) -> KktFactors:
        try:
            self._factors = KktFactors(self._rows, self.members, is_pivoted, self.budget)
        except Breakdown:
            if is_pivoted:
                raise
            return self._factor(is_pivoted=True)
        return self._factors

    def _update(self, term: Doubles, weight: float) -> None:
        assert self._factors is not None
        self._factors.update(term, weight)
        self._tracked = [each for each in self._tracked if each.idle < _LONGEST_IDLE]
        for tracked in self._tracked:
            tracked.solution += weight * (term[: self._width] @ tracked.rhs[: self._width]) * term
            tracked.idle += 1

    def _term(self, rhs: Doubles, support: Indices) -> Doubles:
        """The solution for one row. Its product with rhs is ±|y|², which tests it cheaply."""
        term = self._current().solve(rhs, support)
        square = term[: self._width] @ term[: self._width]
        if abs(abs(term[support] @ rhs[support]) - square) < _TERM_ERROR * square:
            return term
        return self._refined(rhs, term, _TERM_ERROR)

    def _refined(self, rhs: Doubles, solution: Doubles, error: float) -> Doubles:
        """Where refinement is slow, make new factors, and if those fail too, pivoted ones."""
        for _ in range(_MOST_REFINEMENTS):
            if (residual := self._residual(rhs, solution, error)) is None:
                return solution
            solution += self._current().solve(residual)
        factors = self._current()
        if factors.updates or not factors.is_pivoted:
            factors = self._factor(factors.is_pivoted or not factors.updates)
            return self._refined(rhs, factors.solve(rhs), error)
        if not np.isfinite(solution).all():
            raise Breakdown("the held rows are dependent in floats")
        return solution

    def _residual(self, rhs: Doubles, solution: Doubles, error: float) -> Doubles | None:
        """None if it is negligible. What must be exactly 0 in the solution is first made so."""
        f, r = rhs[: self._width], rhs[self._width :]
        y, u = solution[: self._width], solution[self._width :]
        u *= self.is_held
        if len(self.members) == self._width and not r.any():
            y[:] = 0
        size, noise = _largest(y), _ROUNDING * (_largest(f) + _largest(u))
        first, second = f - y - self._columns @ u, (r - self._rows @ y) * self.is_held
        if _largest(first) <= _TERM_ERROR * size + noise:
            if _largest(second) <= error * size or (size <= noise and not r.any()):
                return None
            # Correcting rounding errors would only put new ones into a short y.
            first[:] = 0
        return np.concatenate([first, second])


def _largest(vector: Doubles) -> float:
    """As `largest`, in one pass, since every step needs several."""
    return float(abs(vector[blas.idamax(vector)])) if len(vector) else 0.0
