"""Popov's path as `solve` follows it: with a proximal term, which is our addition.

The notation is that of test_popov.py. T and R are positive diagonal matrices. Some columns have an
upper bound, at the distance t, and some are free, with v = 0 and no barrier. The path minimises

    G(x) = cᵀx - ε Σ ln xⱼ - ε Σ ln tⱼ + (b - Ax)ᵀR⁻¹(b - Ax) / (2ε) + εxᵀTx/2,    and (Q) is
    Ax + Ru = b,    Aᵀu + v - w = εc + ε²Tx,    x + t = upper,    xv = ε²e,    tw = ε²e.
"""

from dataclasses import replace

import numpy as np
from gmpy2 import mpq
from hypothesis import strategies as st

from exactlp.methods.interior.popov import steps
from exactlp.methods.matrices import RowMatrix
from proofs.algebra import diagonal, equal, ones, shortened, solution, zeros
from proofs.evidence import holds, mutant, reached, variant
from proofs.instances import POSITIVE, Instance, draw_matrix, draw_vector, systems
from proofs.oracles import (
    UNBOUNDED,
    below,
    least_shift,
    least_squares_points,
    solvable,
    standard_minimum,
)
from proofs.product import Answer, standard

MOST_STEPS = 200
EPSILONS = POSITIVE | st.sampled_from([mpq(1, 10), mpq(1, 1000), mpq(1, 10**9)])


@st.composite
def path_points(draw, is_plain=False):
    """`point` solves (Q) at ε. A plain path has R = I, and neither boxed nor free columns."""
    A, eps = draw_matrix(draw, most_columns=4), draw(EPSILONS)
    height, width = A.shape
    kinds = st.sampled_from(["signed"] if is_plain else ["signed", "boxed", "free"])
    kind = np.array([draw(kinds) for _ in range(width)])
    boxed, free = np.flatnonzero(kind == "boxed"), np.flatnonzero(kind == "free")
    x, T, t = (draw_vector(draw, size, POSITIVE) for size in (width, width, len(boxed)))
    R = ones(height) if is_plain else draw_vector(draw, height, POSITIVE)
    u, v, w = draw_vector(draw, height), eps * eps / x, eps * eps / t
    x[free], v[free] = draw_vector(draw, len(free)), zeros(len(free))
    dual = A.T @ u + v - eps * eps * T * x
    dual[boxed] -= w
    path = steps.Path(RowMatrix.of(A), A @ x + R * u, dual / eps, boxed, x[boxed] + t, free, R, T)
    return Instance(A=A, path=path, point=steps.PathPoint(x, u, v, t, w), eps=eps)


@st.composite
def any_models(draw):
    system = draw(systems())
    return system.plus(T=draw_vector(draw, len(system.c), POSITIVE), eps=draw(POSITIVE))


def gradient(A, path, eps, x):
    slope = path.cost + A.T @ ((A @ x - path.rhs) / path.inverse_row_weight) / eps
    slope[path.signed] -= eps / x[path.signed]
    slope[path.boxed] += eps / (path.upper - x[path.boxed])
    return slope + eps * path.proximal_weight * x


def solves_q(path, point, eps):
    return not np.concatenate(steps.residual(path, point, eps)).any()


NO_PROXIMAL_TERM = mutant(
    "no proximal term",
    steps,
    "residual",
    lambda residual: lambda path, *rest: residual(replace(path, proximal_weight=0), *rest),
)


@holds("POPOV-T0", path_points(), NO_PROXIMAL_TERM)
def test_the_path_minimises_g(A, path, point, eps):
    """POPOV-T0. x minimises G if and only if it solves (Q) with the u, v, t and w that it defines.
    There is at most one such x, since the gradient of G is strictly monotone.
    """
    for x in point.x, point.x / 2:
        v, t = zeros(len(x)), path.upper - x[path.boxed]
        v[path.signed] = eps * eps / x[path.signed]
        u = (path.rhs - A @ x) / path.inverse_row_weight
        slope = gradient(A, path, eps, x)
        is_solution = solves_q(path, steps.PathPoint(x, u, v, t, eps * eps / t), eps)
        assert is_solution == (not slope.any()) == equal(x, point.x)
        assert is_solution or (x - point.x) @ slope > 0
    reached(boxed=len(path.boxed), free=len(path.free))


@holds("POPOV-T1", any_models(), variant("T = 0", weight=0))
def test_the_path_always_exists(A, b, c, T, eps, *, weight=1):
    """POPOV-T1. (Q) has a solution for every model, with or without Slater's condition. As in
    POPOV-1, Newton's steps reach a point at which the Newton decrement of G/ε is below 1.
    """
    reached(slater=solvable(below(A.T, c)), no_slater=not solvable(below(A.T, c)))
    path = steps.Path(RowMatrix.of(A), b, c, proximal_weight=weight * T)
    point = steps.PathPoint(ones(len(c)), zeros(len(A)), ones(len(c)))
    for _ in range(MOST_STEPS):
        slope = gradient(A, path, eps, point.x) / eps
        hessian = diagonal(1 / (point.x * point.x) + weight * T) + A.T @ A / eps**2
        if slope @ solution(hessian, slope) < 1:
            return
        direction = steps.newton_direction(steps.Jacobian(path, point, eps))
        point = point.moved(direction, steps.step_length(path, point, direction, mpq(99, 100)))
        point = steps.PathPoint(*map(shortened, point[:3]))
    raise AssertionError("the decrement stayed at 1 or more")


@holds("POPOV-T4", path_points(is_plain=True), NO_PROXIMAL_TERM, variant("K = n", weight=0))
def test_the_path_has_the_same_limit(A, path, point, eps, *, weight=1):
    """POPOV-T4. Let z ≥ 0 solve Az = b - ū, and put K = n + zᵀTz/4 and Δ = u - ū. Then
    cᵀx + |Δ|²/ε ≤ cᵀz + Kε. If the corrected LP has an optimum z, with the dual optimum y*, also
    cᵀx ≥ ζ(ū) - y*ᵀΔ and |Δ|² ≤ Kε² + εy*ᵀΔ. So u tends to ū and cᵀx to ζ(ū), with errors O(ε),
    even if the optimal set is unbounded.
    """
    assert solves_q(path, point, eps)
    b, c, x = path.rhs, path.cost, point.x
    shift = least_shift(A, b)
    zeta, error = standard_minimum(A, b - shift, c), point.u - shift
    y_star = None if zeta == UNBOUNDED else Answer(standard(A, b - shift, c)).y
    for z in least_squares_points(A, b):
        if equal(A @ z, b - shift):
            K = len(x) + weight * (z * path.proximal_weight) @ z / 4
            assert c @ x + error @ error / eps <= c @ z + K * eps
            if c @ z == zeta:
                assert c @ x >= zeta - y_star @ error
                assert error @ error <= K * eps * eps + eps * y_star @ error
    reached(infeasible=shift.any(), unbounded=y_star is None, bounded=y_star is not None)


@holds("POPOV-TD", path_points(), variant("without 2εTx", weight=0))
def test_the_tangent_and_the_arc(A, path, point, eps, *, weight=1):
    """POPOV-TD. The tangent solves the system that differentiating (Q) in ε gives, and the first
    term of the predictor's arc is -ε times the tangent.
    """
    jacobian, (x, _, v, t, w), T = steps.Jacobian(path, point, eps), point, path.proximal_weight
    dx, du, dv, dt, dw = tangent = steps.tangent(jacobian)
    dual = A.T @ du + dv
    dual[path.boxed] -= dw
    assert not (A @ dx + path.inverse_row_weight * du).any()
    assert equal(dual, path.cost + weight * 2 * eps * T * x + eps * eps * T * dx)
    assert not (dx[path.boxed] + dt).any() and not dv[path.free].any()
    assert ((v * dx + x * dv)[path.signed] == 2 * eps).all() and (w * dt + t * dw == 2 * eps).all()
    assert equal(np.concatenate(steps.arc(jacobian, 1)[1]), -eps * np.concatenate(tangent))
    reached(boxed=len(path.boxed), free=len(path.free))
