"""The generalised central path, and the steps along it. They run on floats or on rationals.

For min cᵀx with Ax = b and x ≥ 0, feasible or not, the point of the path at ε > 0 minimises

    cᵀx - ε Σ ln xⱼ + |Ax - b|² / (2ε),

which is to say that it solves

    Ax + u = b,    Aᵀu + v = εc,    xv = ε²e,    x > 0, v > 0.

That is what `Path(A, b, c)` and `Point(x, u, v)` mean. The other fields widen it to

    Ax + Ru = b,    Aᵀu + v - w = εc + ε²Tx,    x + t = upper,    xv = ε²e,    tw = ε²e.

Only boxed columns have t and w, and a free column has v = 0 and no product. The diagonal R holds
each row's compliance, the inverse of its weight in the norm. The diagonal T is a tether that
makes the path exist for every model, and that fades as ε does.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import comb
from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Indices
from exactlp.methods.arithmetic import Array, Operator, Real, is_exact
from exactlp.methods.interior.normal_equations import NormalEquations
from exactlp.runtime.budget import Budget

_NONE: Array = np.zeros(0, dtype=np.int64)
_ROUNDING = 2.0**-51
# While |u|² is at most this many times the barrier's nε², u fades with ε.
_FADING = 100
_LEAST_CURVATURE = 1e-20


class Point(NamedTuple):
    """The unknowns, or a direction in them."""

    x: Array
    u: Array
    v: Array
    t: Array = _NONE
    w: Array = _NONE

    def moved(self, direction: Point, length: Real) -> Point:
        return Point(*(mine + length * step for mine, step in zip(self, direction, strict=True)))


class Residual(NamedTuple):
    """Right side minus left side, for each of the path's equations in turn."""

    primal: Array
    dual: Array
    product: Array
    box: Array = _NONE
    box_product: Array = _NONE


@dataclass(frozen=True, eq=False)
class Path:
    """`upper` has an entry for each column in `boxed`. A column in `free` needs a tether."""

    matrix: Operator
    rhs: Array
    cost: Array
    boxed: Indices = field(default_factory=_NONE.copy)
    upper: Array = field(default_factory=_NONE.copy)
    free: Indices = field(default_factory=_NONE.copy)
    compliance: Array | Real = 1
    tether: Array | Real = 0
    budget: Budget = field(default_factory=Budget)

    @cached_property
    def signed(self) -> Indices:
        """The columns that must be positive."""
        return np.setdiff1d(np.arange(len(self.cost)), self.free)

    @cached_property
    def transposed(self) -> Operator:
        return self.matrix.T

    @cached_property
    def equations(self) -> NormalEquations:
        return NormalEquations(self.matrix, self.budget)

    @cached_property
    def magnitudes(self) -> Operator:
        return abs(self.matrix)

    @cached_property
    def stiffness(self) -> Array:
        """The penalty's curvature along each column in floats, were all rows like the softest."""
        return np.asarray(self.transposed.power(2).sum(axis=1) / np.max(self.compliance, initial=0))

    def gaps(self, point: Point) -> Array:
        """The distance from each bound: first the lower ones, then the upper."""
        return np.concatenate([point.x[self.signed], point.t])

    def prices(self, point: Point) -> Array:
        """The multiplier of each bound, in the order of `gaps`."""
        return np.concatenate([point.v[self.signed], point.w])


def residual(path: Path, point: Point, eps: Real) -> Residual:
    """All zero exactly on the path."""
    x, u, v, t, w = point
    dual = eps * path.cost + eps * eps * path.tether * x - path.transposed @ u - v
    dual[path.boxed] += w
    product = eps * eps - x * v
    product[path.free] *= 0
    primal = path.rhs - path.matrix @ x - path.compliance * u
    if not is_exact(x):
        # Chasing rounding errors would throw the tiny entries of x and v off the path.
        primal[np.abs(primal) <= _ROUNDING * (path.magnitudes @ np.abs(x) + np.abs(path.rhs))] = 0
        terms = path.magnitudes.T @ np.abs(u) + eps * np.abs(path.cost) + v
        dual[np.abs(dual) <= _ROUNDING * terms] = 0
    box = path.upper - x[path.boxed] - t
    if not is_exact(x):
        box[np.abs(box) <= _ROUNDING * path.upper] = 0
    return Residual(primal, dual, product, box, eps * eps - t * w)


class Jacobian:
    """J = [A I 0; 0 Aᵀ I; V 0 X], factored at one point. It is nonsingular whatever A's rank.

    Eliminating dv leaves I + A D Aᵀ with D = X V⁻¹.
    """

    def __init__(self, path: Path, point: Point, eps: Real) -> None:
        self.path, self.point, self.eps = path, point, eps
        self.residual = residual(path, point, eps)
        self._divisor = point.x.copy()
        self._divisor[path.free] = 1
        curvature = point.v / self._divisor + eps * eps * path.tether
        curvature[path.boxed] += point.w / point.t
        self._is_fading = (path.compliance * point.u**2).sum() <= _FADING * len(point.x) * eps * eps
        if not self._is_fading and not is_exact(point.x):
            # Floats could not see the penalty beside a larger D, and the steps would be noise.
            curvature = np.maximum(curvature, _LEAST_CURVATURE * path.stiffness)
        self._factors = path.equations.factor(1 / curvature, path.compliance)

    def solve(self, rhs: Residual) -> Point:
        boxed, (_, _, v, t, w) = self.path.boxed, self.point
        f = rhs.dual - rhs.product / self._divisor
        f[boxed] += (rhs.box_product - w * rhs.box) / t
        dx, du = self._factors.solve(f, rhs.primal)
        dt = rhs.box - dx[boxed]
        return Point(
            dx, du, (rhs.product - v * dx) / self._divisor, dt, (rhs.box_product - w * dt) / t
        )

    def solve_with_cost(self, rhs: Residual, share: Real) -> Point:
        """`solve`, with `share` times εc added to the dual part.

        Where u fades with ε, du is nearly that share of u, and in floats Aᵀdu and εc would cancel
        to noise. So εc is replaced by what the point says it equals, and the rest of du is found.
        """
        path, (x, u, v, _, w), eps = self.path, self.point, self.eps
        if not self._is_fading:
            return self.solve(rhs._replace(dual=rhs.dual + share * eps * path.cost))
        beside = v - eps * eps * path.tether * x + self.residual.dual
        beside[path.boxed] -= w
        rest = self.solve(
            rhs._replace(
                primal=rhs.primal - share * path.compliance * u, dual=rhs.dual + share * beside
            )
        )
        return rest._replace(u=rest.u + share * u)


def newton_direction(jacobian: Jacobian) -> Point:
    """Toward the point of the path at the Jacobian's own ε."""
    return jacobian.solve(jacobian.residual)


def step_length(path: Path, point: Point, direction: Point, share: Real) -> Real:
    """1, or that share of the longest step that keeps x and v positive, whichever is less."""
    values = np.concatenate([path.gaps(point), path.prices(point)])
    changes = np.concatenate([path.gaps(direction), path.prices(direction)])
    blocking = changes < -share * values
    return (
        share * (values[blocking] / -changes[blocking]).min() if blocking.any() else share / share
    )


def tangent(jacobian: Jacobian) -> Point:
    """The derivative in ε, from J (ẋ, u̇, v̇) = (0, c, 2εe). Its u estimates the dual optimum.

    2εe is taken as 2xv/ε, which is the same on the path, and beside it does not bias the exponents.
    """
    (x, u, v, t, w), eps = jacobian.point, jacobian.eps
    dual = 2 * eps * jacobian.path.tether * x
    rhs = Residual(0 * u, dual, 2 * x * v / eps, 0 * t, 2 * t * w / eps)
    return jacobian.solve_with_cost(rhs, 1 / eps)


def exponents(path: Path, point: Point, slope: Point, eps: Real) -> Array:
    """k = εẋ/x for each of the `gaps`, given the tangent: near ε, the gap behaves like ε to the k.

    As ε falls, k tends to 0 where the gap stays open, to 1 where the cost closes it, and to 2
    where the least shift does. It tends to -1 along a ray.
    """
    return np.asarray(eps * path.gaps(slope) / path.gaps(point))


def arc(
    jacobian: Jacobian, order: int, shorten: Callable[[Point], Point] | None = None
) -> list[Point]:
    """Taylor coefficients in s of the path at (1 - s)ε, from the point itself to the given order.

    On the path the first-order term is -ε times the tangent. A line cannot follow the entries that
    behave like ε² for more than a halving of ε, which is why there are further terms. Off the
    path, each product keeps its ratio to ε², and the other residuals shrink like ε³.

    In rationals each term is much longer than the one before, unless `shorten` rounds them.
    """
    path, point, eps = jacobian.path, jacobian.point, jacobian.eps
    off, terms = jacobian.residual, [point]
    for k in range(1, order + 1):
        fading, square = -_falling(3, k), _falling(2, k)
        pulled = sum(_falling(2, i) * terms[k - i].x for i in (1, 2) if i <= k)
        dual = fading * off.dual + eps * eps * path.tether * pulled
        product, box_product = square * point.x * point.v, square * point.t * point.w
        for i in range(1, k):
            product -= terms[i].x * terms[k - i].v
            box_product -= terms[i].t * terms[k - i].w
        rhs = Residual(fading * off.primal, dual, product, fading * off.box, box_product)
        term = jacobian.solve_with_cost(rhs, -1) if k == 1 else jacobian.solve(rhs)
        terms.append(term if shorten is None else shorten(term))
    return terms


def along(terms: list[Point], s: Real) -> Point:
    """The arc's prediction for (1 - s)ε."""
    point = terms[-1]
    for term in reversed(terms[:-1]):
        point = term.moved(point, s)
    return point


def centrality(path: Path, point: Point, eps: Real) -> Array:
    """Each product over ε², or 0 where the point is outside a bound. All are 1 on the path."""
    gaps = path.gaps(point)
    return np.where(gaps > 0, gaps * path.prices(point) / (eps * eps), 0 * gaps)


def _falling(power: int, k: int) -> int:
    """The coefficient of s to the k in (1 - s) to the power."""
    return -comb(power, k) if k % 2 else comb(power, k)
