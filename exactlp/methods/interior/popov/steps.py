"""The generalised central path, and the steps along it. They run on floats or on rationals.

For min cᵀx with Ax = b and x ≥ 0, feasible or not, the point of the path at ε > 0 minimises

    cᵀx - ε Σ ln xⱼ + |Ax - b|² / (2ε),

which is to say that it solves

    Ax + u = b,    Aᵀu + v = εc,    xv = ε²e,    x > 0, v > 0.

That is what `Path(A, b, c)` and `PathPoint(x, u, v)` mean. The other fields widen it to

    Ax + Ru = b,    Aᵀu + v - w = εc + ε²Tx,    x + t = upper,    xv = ε²e,    tw = ε²e.

Only boxed columns have t and w, and a free column has v = 0 and no product. The diagonal R holds
the inverse of each row's weight in the norm. The diagonal T holds the weights of a proximal term
εxᵀTx/2, which makes the path exist for every model, and which vanishes with ε.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from math import comb
from typing import NamedTuple

import numpy as np

from exactlp.linalg.numbers import Indices
from exactlp.methods.arithmetic import Array, Real, is_exact
from exactlp.methods.interior.normal_equations import NormalEquations
from exactlp.methods.matrices import Operator
from exactlp.runtime.budget import Budget

_NONE: Array = np.zeros(0, dtype=np.int64)
_ROUNDING = 2.0**-51
# While |u|² is at most this many times the barrier's nε², u vanishes with ε.
_VANISHING_U = 100
_LEAST_CURVATURE = 1e-20


class PathPoint(NamedTuple):
    """The unknowns, or a direction in them."""

    x: Array
    u: Array
    v: Array
    t: Array = _NONE
    w: Array = _NONE

    def moved(self, direction: PathPoint, length: Real) -> PathPoint:
        return PathPoint(
            *(mine + length * step for mine, step in zip(self, direction, strict=True))
        )


class Residual(NamedTuple):
    """Right side minus left side, for each of the path's equations in turn."""

    primal: Array
    dual: Array
    product: Array
    box: Array = _NONE
    box_product: Array = _NONE


@dataclass(frozen=True, eq=False)
class Path:
    """`upper` has an entry for each column in `boxed`. A `free` one needs a proximal weight."""

    matrix: Operator
    rhs: Array
    cost: Array
    boxed: Indices = field(default_factory=_NONE.copy)
    upper: Array = field(default_factory=_NONE.copy)
    free: Indices = field(default_factory=_NONE.copy)
    inverse_row_weight: Array | Real = 1
    proximal_weight: Array | Real = 0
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
    def penalty_curvature(self) -> Array:
        """Along each column, in floats, as if every row had the least weight."""
        return np.asarray(
            self.transposed.power(2).sum(axis=1) / np.max(self.inverse_row_weight, initial=0)
        )

    def gaps(self, point: PathPoint) -> Array:
        """The distance from each bound: first the lower ones, then the upper."""
        return np.concatenate([point.x[self.signed], point.t])

    def prices(self, point: PathPoint) -> Array:
        """The multiplier of each bound, in the order of `gaps`."""
        return np.concatenate([point.v[self.signed], point.w])


def residual(path: Path, point: PathPoint, eps: Real) -> Residual:
    """All zero exactly on the path."""
    x, u, v, t, w = point
    dual = eps * path.cost + eps * eps * path.proximal_weight * x - path.transposed @ u - v
    dual[path.boxed] += w
    product = eps * eps - x * v
    product[path.free] *= 0
    primal = path.rhs - path.matrix @ x - path.inverse_row_weight * u
    if not is_exact(x):
        # Correcting rounding errors would move the tiny entries of x and v off the path.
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

    def __init__(self, path: Path, point: PathPoint, eps: Real) -> None:
        self.path, self.point, self.eps = path, point, eps
        self.residual = residual(path, point, eps)
        self._divisor = point.x.copy()
        self._divisor[path.free] = 1
        curvature = point.v / self._divisor + eps * eps * path.proximal_weight
        curvature[path.boxed] += point.w / point.t
        self.u_vanishes = (path.inverse_row_weight * point.u**2).sum() <= _VANISHING_U * len(
            point.x
        ) * eps * eps
        if not self.u_vanishes and not is_exact(point.x):
            # With a larger D, R would be lost to rounding in R + A D Aᵀ.
            curvature = np.maximum(curvature, _LEAST_CURVATURE * path.penalty_curvature)
        self._factors = path.equations.factor(1 / curvature, path.inverse_row_weight)

    def solve(self, rhs: Residual) -> PathPoint:
        boxed, (_, _, v, t, w) = self.path.boxed, self.point
        f = rhs.dual - rhs.product / self._divisor
        f[boxed] += (rhs.box_product - w * rhs.box) / t
        dx, du = self._factors.solve(f, rhs.primal)
        dt = rhs.box - dx[boxed]
        return PathPoint(
            dx, du, (rhs.product - v * dx) / self._divisor, dt, (rhs.box_product - w * dt) / t
        )

    def solve_with_cost(self, rhs: Residual, share: Real) -> PathPoint:
        """`solve`, with `share` times εc added to the dual part.

        Where u vanishes with ε, du is nearly that share of u, and in floats Aᵀdu and εc would
        cancel. So εc is substituted from the dual equation, and only the rest of du is solved for.
        """
        path, (x, u, v, _, w), eps = self.path, self.point, self.eps
        if not self.u_vanishes:
            return self.solve(rhs._replace(dual=rhs.dual + share * eps * path.cost))
        bound_terms = v - eps * eps * path.proximal_weight * x + self.residual.dual
        bound_terms[path.boxed] -= w
        rest = self.solve(
            rhs._replace(
                primal=rhs.primal - share * path.inverse_row_weight * u,
                dual=rhs.dual + share * bound_terms,
            )
        )
        return rest._replace(u=rest.u + share * u)


def newton_direction(jacobian: Jacobian) -> PathPoint:
    """Toward the point of the path at the Jacobian's own ε."""
    return jacobian.solve(jacobian.residual)


def step_length(path: Path, point: PathPoint, direction: PathPoint, share: Real) -> Real:
    """1, or that share of the longest step that keeps x and v positive, whichever is less."""
    values = np.concatenate([path.gaps(point), path.prices(point)])
    changes = np.concatenate([path.gaps(direction), path.prices(direction)])
    blocking = changes < -share * values
    return (
        share * (values[blocking] / -changes[blocking]).min() if blocking.any() else share / share
    )


def tangent(jacobian: Jacobian) -> PathPoint:
    """The derivative in ε, from J (ẋ, u̇, v̇) = (0, c, 2εe). Its u estimates the dual optimum.

    2εe is taken as 2xv/ε. That is the same on the path, and does not bias the exponents off it.
    """
    (x, u, v, t, w), eps = jacobian.point, jacobian.eps
    dual = 2 * eps * jacobian.path.proximal_weight * x
    rhs = Residual(0 * u, dual, 2 * x * v / eps, 0 * t, 2 * t * w / eps)
    return jacobian.solve_with_cost(rhs, 1 / eps)


def exponents(path: Path, point: PathPoint, slope: PathPoint, eps: Real) -> Array:
    """k = εẋ/x for each of the `gaps`, given the tangent: near ε, the gap behaves like ε to the k.

    As ε falls, k tends to 0 where the gap stays open, to 1 where the cost closes it, and to 2
    where the least shift does. It tends to -1 along a ray.
    """
    return np.asarray(eps * path.gaps(slope) / path.gaps(point))


def arc(
    jacobian: Jacobian, order: int, shorten: Callable[[PathPoint], PathPoint] | None = None
) -> list[PathPoint]:
    """Taylor coefficients in s of the path at (1 - s)ε, from the point itself to the given order.

    On the path the first-order term is -ε times the tangent. A line cannot follow the entries that
    behave like ε² for more than a halving of ε, which is why there are further terms. Off the
    path, each product keeps its ratio to ε², and the other residuals shrink like ε³.

    In rationals each term is much longer than the one before, unless `shorten` rounds them.
    """
    path, point, eps = jacobian.path, jacobian.point, jacobian.eps
    off, terms = jacobian.residual, [point]
    for k in range(1, order + 1):
        cube, square = -_binomial_term(3, k), _binomial_term(2, k)
        proximal = sum(_binomial_term(2, i) * terms[k - i].x for i in (1, 2) if i <= k)
        dual = cube * off.dual + eps * eps * path.proximal_weight * proximal
        product, box_product = square * point.x * point.v, square * point.t * point.w
        for i in range(1, k):
            product -= terms[i].x * terms[k - i].v
            box_product -= terms[i].t * terms[k - i].w
        rhs = Residual(cube * off.primal, dual, product, cube * off.box, box_product)
        term = jacobian.solve_with_cost(rhs, -1) if k == 1 else jacobian.solve(rhs)
        terms.append(term if shorten is None else shorten(term))
    return terms


def along(terms: list[PathPoint], s: Real) -> PathPoint:
    """The arc's prediction for (1 - s)ε."""
    point = terms[-1]
    for term in reversed(terms[:-1]):
        point = term.moved(point, s)
    return point


def centrality(path: Path, point: PathPoint, eps: Real) -> Array:
    """Each product over ε², or 0 where the point is outside a bound. All are 1 on the path."""
    gaps = path.gaps(point)
    return np.where(gaps > 0, gaps * path.prices(point) / (eps * eps), 0 * gaps)


def _binomial_term(power: int, k: int) -> int:
    """The coefficient of s to the k in (1 - s) to the power."""
    return -comb(power, k) if k % 2 else comb(power, k)
