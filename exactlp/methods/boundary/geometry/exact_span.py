"""QR factors in rationals: Gram–Schmidt without normalising, so that no square root appears."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from exactlp.methods.arithmetic import Array, Real, filled
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.boundary.geometry.span import Span
from exactlp.methods.matrices import RowMatrix
from exactlp.runtime.budget import Budget


class _Axis(NamedTuple):
    """A vector, less its parts along the earlier axes. `shares` are the factors of those parts."""

    vector: Array
    square: Real
    shares: list[Real]


def _axis(vector: Array, earlier: list[_Axis], budget: Budget) -> _Axis:
    used = np.flatnonzero(vector)
    rest, shares = vector, []
    for axis in earlier:
        budget.tick()
        shares.append(axis.vector[used] @ vector[used] / axis.square)
        if shares[-1]:
            rest = rest - shares[-1] * axis.vector
    return _Axis(rest, rest @ rest, shares)


class ExactSpan(Span):
    def __init__(self, polyhedron: Polyhedron, budget: Budget) -> None:
        self._axes: list[_Axis] = []
        super().__init__(polyhedron, budget)

    def newton(self, curvature: RowMatrix, gradient: Array) -> tuple[Array, bool]:
        """Make a basis of the null space C-conjugate. Its vectors without curvature are flat."""
        step = filled(len(gradient), 0, gradient)
        curved: list[tuple[Array, Array]] = []
        flat: list[_Axis] = []
        for vector in self._null_basis():
            for earlier, image in curved:
                self.budget.tick()
                vector = vector - (image @ vector) * earlier
            image = curvature @ vector
            if second_derivative := vector @ image:
                curved.append((vector, image / second_derivative))
                step = step - (gradient @ vector / second_derivative) * vector
            else:
                flat.append(_axis(vector, flat, self.budget))
        flat_descent = _axis(gradient, flat, self.budget).vector - gradient
        if flat_descent.any():
            return flat_descent, False
        return _axis(step, flat, self.budget).vector, True

    def _null_basis(self) -> list[Array]:
        axes, width = list(self._axes), self.polyhedron.normals.width
        for column in range(width):
            unit = filled(width, 0, self.polyhedron.limits)
            unit[column] += 1
            if len(axes) < width and (axis := _axis(unit, axes, self.budget)).square:
                axes.append(axis)
        return [axis.vector for axis in axes[len(self._axes) :]]

    def _append(self, row: int) -> bool:
        axis = _axis(self.polyhedron.normals.dense(row), self._axes, self.budget)
        if axis.square:
            self._axes.append(axis)
        return bool(axis.square)

    def _delete(self, position: int) -> None:
        del self._axes[position:]
        for row in self.members[position + 1 :].tolist():
            self._append(row)

    def _projected(self, vector: Array) -> Array:
        return _axis(vector, self._axes, self.budget).vector

    def _coefficients(self, vector: Array) -> Array:
        shares = np.array(_axis(vector, self._axes, self.budget).shares, dtype=object)
        for k in reversed(range(1, len(shares))):
            self.budget.tick()
            shares[:k] -= shares[k] * np.array(self._axes[k].shares, dtype=object)
        return shares

    def _shortest(self, values: Array) -> Array:
        y = filled(self.polyhedron.normals.width, 0, values)
        for row, axis, value in zip(self.members.tolist(), self._axes, values, strict=True):
            self.budget.tick()
            columns, entries = self.polyhedron.normals.entries(row)
            y = y + (value - entries @ y[columns]) / axis.square * axis.vector
        return y
