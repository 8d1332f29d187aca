"""Factors of a changing, independent set of a polyhedron's rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from exactlp.linalg.numbers import Indices, Mask
from exactlp.methods.arithmetic import Array, filled, largest
from exactlp.methods.boundary.geometry.polyhedron import Polyhedron
from exactlp.methods.matrices import RowMatrix
from exactlp.runtime.budget import Budget


class Span(ABC):
    """The held rows, R, in the order in which they came. The equalities come first, and stay.

    Vectors by row, such as multipliers, have an entry for every row of the polyhedron.
    """

    def __init__(self, polyhedron: Polyhedron, budget: Budget) -> None:
        self.polyhedron, self.budget = polyhedron, budget
        self.members: Indices = np.zeros(0, dtype=np.int64)
        self.is_held: Mask = np.zeros(polyhedron.normals.height, dtype=bool)
        self.extend(polyhedron.is_equality)
        self._equalities = len(self.members)

    @property
    def inequalities(self) -> Indices:
        return self.members[self._equalities :]

    def add(self, row: int) -> bool:
        """Hold a row, unless it depends on those held."""
        self.budget.tick()
        if len(self.members) == self.polyhedron.normals.width or not self._append(row):
            return False
        self.members = np.append(self.members, row)
        self.is_held[row] = True
        return True

    def extend(self, rows: Mask) -> None:
        """Hold as many of these rows as are independent."""
        for row in np.flatnonzero(rows & ~self.is_held).tolist():
            self.add(row)

    def release(self, rows: Indices) -> None:
        is_leaving = np.zeros(len(self.is_held), dtype=bool)
        is_leaving[rows] = True
        for position in np.flatnonzero(is_leaving[self.members])[::-1].tolist():
            self.budget.tick()
            self._delete(position)
            self.is_held[self.members[position]] = False
            self.members = np.delete(self.members, position)

    def keep(self, rows: Mask) -> None:
        """Release every inequality but these."""
        if len(others := self.inequalities[~rows[self.inequalities]]):
            self.release(others)

    def descent(self, gradient: Array) -> Array:
        """The projection of -gradient on the null space of R, or 0 if that is negligible."""
        direction = self._projected(-gradient)
        is_noise = largest(direction) <= self.polyhedron.tolerance.gradient * largest(gradient)
        return filled(len(direction), 0, direction) if is_noise else direction

    def multipliers(self, gradient: Array) -> Array:
        """The u that minimises |gradient + Rᵀu|."""
        multipliers = filled(len(self.is_held), 0, gradient)
        if len(self.members):
            multipliers[self.members] = self._coefficients(-gradient)
        return multipliers

    def shortest(self, values: Array) -> Array:
        """The shortest y whose product with each held row is that row's value."""
        if not len(self.members):
            return filled(self.polyhedron.normals.width, 0, values)
        return self._shortest(values[self.members])

    def nearest(self, x: Array) -> Array:
        """The point nearest to x at which every held row is tight."""
        for _ in range(1 if self.polyhedron.is_exact else 2):
            x = x + self.shortest(self.polyhedron.slack(x))
        return x

    @abstractmethod
    def newton(self, curvature: RowMatrix, gradient: Array) -> tuple[Array, bool]:
        """The shortest y that minimises gᵀy + ½yᵀCy subject to Ry = 0, and True.

        A semidefinite C may leave no minimum. Then: the projection of -g on {Ry = 0, Cy = 0},
        along which the objective falls linearly, and False.
        """

    @abstractmethod
    def _append(self, row: int) -> bool: ...

    @abstractmethod
    def _delete(self, position: int) -> None: ...

    @abstractmethod
    def _projected(self, vector: Array) -> Array: ...

    @abstractmethod
    def _coefficients(self, vector: Array) -> Array: ...

    @abstractmethod
    def _shortest(self, values: Array) -> Array: ...


class FloatSpan(Span):
    """In doubles the order in which rows come decides the condition of R."""

    def extend(self, rows: Mask) -> None:
        """Take first the rows furthest from those held, judged along one generic direction."""
        waiting = rows & ~self.is_held
        while waiting.any() and len(self.members) < len(self._generic):
            row = int(np.argmax(waiting))
            if np.count_nonzero(waiting) > 1:
                rates = self.polyhedron.rates(self._projected(self._generic))
                scores = np.abs(rates) / self.polyhedron.normals.sizes * waiting
                if not scores[row := int(np.argmax(scores))]:
                    return
            self.add(row)
            waiting[row] = False

    @cached_property
    def _generic(self) -> Array:
        return np.random.default_rng(0).uniform(1, 2, self.polyhedron.normals.width)
