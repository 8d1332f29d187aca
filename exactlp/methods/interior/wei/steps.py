"""The steps of Wei's two methods on: minimise cᵀz subject to Az = b and z ≥ 0.

Each is a pure function that is exact on rationals, and the runs in floats call the same ones.
Throughout, z > 0 and D = diag(z), and products of vectors are taken entry by entry.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from exactlp.linalg.numbers import Mask
from exactlp.methods.arithmetic import Array, Real, rationals, zeros_like
from exactlp.methods.interior.normal_equations import Equations, Factors, NormalEquations
from exactlp.methods.matrices import Operator, RowMatrix


class System(NamedTuple):
    matrix: Operator
    rhs: Array
    cost: Array
    equations: Equations

    @classmethod
    def exact(
        cls, rows: Sequence[Sequence[Real]], rhs: Sequence[Real], cost: Sequence[Real] | None = None
    ) -> System:
        """From dense rows of integers or fractions. The cost is zero unless given."""
        cost = [0] * len(rows[0]) if cost is None else cost
        matrix = RowMatrix.of(rows, len(cost))
        return cls(matrix, rationals(rhs), rationals(cost), NormalEquations(matrix))


@dataclass(frozen=True, eq=False)
class Position:
    """A point z > 0. Whatever is computed there shares one factorisation of A D² Aᵀ."""

    system: System
    z: Array

    @cached_property
    def factors(self) -> Factors:
        return self.system.equations.factor(self.z * self.z)

    @cached_property
    def residual(self) -> Array:
        residual: Array = self.system.rhs - self.system.matrix @ self.z
        return residual

    def is_within(self, tolerance: float, floor: float = 0) -> bool:
        """In floats: whether |b - Az| ≤ tolerance · (floor + |A|z) in every row."""
        sizes = floor + abs(self.system.matrix) @ self.z
        return bool((abs(self.residual) <= tolerance * sizes).all())


class Correction(NamedTuple):
    """y = (A D² Aᵀ)⁻¹ r, and p = D Aᵀy, which is the shortest solution of A D p = r."""

    y: Array
    p: Array


class Estimates(NamedTuple):
    """The dual estimate y = (A D² Aᵀ)⁻¹ A D² c, v = c - Aᵀy, and the projected cost D v."""

    y: Array
    v: Array
    projected: Array


def correction(at: Position) -> Correction:
    """Algorithm A's direction, for the residual r = b - Az."""
    change, y = at.factors.solve(zeros_like(at.z, len(at.z)), at.residual)
    return Correction(y, change / at.z)


def proves_infeasible(system: System, found: Correction) -> bool:
    """The paper's test. It is sufficient, but on some infeasible systems it never fires."""
    return bool((found.p <= 0).all() and system.rhs @ found.y > 0)


def reaches_interior(p: Array, limit: Real = 1) -> bool:
    """Whether the full step keeps z positive. Floats need a limit below the paper's 1."""
    return bool((p > -limit).all())


def damping(p: Array, fraction: Real) -> Real:
    """The step length that takes at most this fraction from the residual, and from each of z."""
    return fraction / max(1, -p.min())


def moved(z: Array, p: Array, length: Real) -> Array:
    """z(1 + length·p). Along a correction, the residual shrinks by the factor 1 - length."""
    return z * (1 + length * p)  # type: ignore[no-any-return]


def estimates(at: Position, near: Array | None = None) -> Estimates:
    """`near`, an earlier y, changes nothing in rationals, and in floats it avoids cancellation."""
    system, origin = at.system, zeros_like(at.z, len(at.system.rhs))
    near = origin if near is None else near
    change, y = at.factors.solve(system.cost - system.matrix.T @ near, origin)
    projected = -change / at.z
    return Estimates(near + y, projected / at.z, projected)


def descent_length(projected: Array, fraction: Real) -> Real | None:
    """For `moved(z, -projected, length)`: this fraction of the way to the nearest bound.

    None if no bound is in the way. Then z is optimal if the projected cost is zero, and otherwise
    -D·projected is a ray.
    """
    return fraction / projected.max() if (projected > 0).any() else None


def kept(z: Array, v: Array) -> Mask:
    """The discard rule: a variable stays if it exceeds its multiplier, and the rest go to zero."""
    return z > abs(v)
