"""Wei Zi-luan, "An exact solution to linear programming using an interior point method".

Minimise cᵀx subject to Ax = b and x ≥ 0, with A of rank m. At x > 0, with D = diag(x), the
estimates are y = (A D² Aᵀ)⁻¹A D²c and v = c - Aᵀy, and the projected cost is Dv.

Hypotheses H: x* is the only optimum and is nondegenerate, with basis B and complement N; y* is the
dual optimum and v* = c - Aᵀy*; x is strictly feasible; and δ, the largest |xⱼ - x*ⱼ|, is at most
half of the least entry of x*_B.

Our copy of the paper breaks off in Lemma 2.3. The statements R1 and R2 are a reconstruction.
"""

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import strategies as st
from sympy import Identity, MatrixSymbol, ZeroMatrix

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.lp.face import optimum_near
from exactlp.methods.interior.wei import steps
from exactlp.model.basis import AT_LOWER, BASIC
from exactlp.runtime.budget import Budget
from proofs.algebra import equal, inverse, matrix, ones, projection, solution, vector, zeros
from proofs.evidence import holds, mutant, proved, reached, variant
from proofs.instances import (
    FRACTIONS,
    NONNEGATIVE,
    POSITIVE,
    Instance,
    draw_full_rank,
    draw_regular,
    draw_rows,
    draw_size,
    draw_vector,
)
from proofs.oracles import (
    UNBOUNDED,
    above,
    at_most,
    equals,
    minimum,
    nonnegative,
    solvable,
    standard_minimum,
)
from proofs.product import Answer, standard
from proofs.symbolic import column, entries, m, n, same, symmetric, vanishes

SIZES = [(1, 2), (1, 3), (2, 3), (2, 4)]


@st.composite
def interior_points(draw):
    A = draw_full_rank(draw)
    x, c = draw_vector(draw, A.shape[1], POSITIVE), draw_vector(draw, A.shape[1])
    return Instance(A=A, b=A @ x, c=c, x=x, y_star=draw_vector(draw, len(A)), gamma=draw(FRACTIONS))


@st.composite
def near_optima(draw, prices=POSITIVE):
    """With positive prices, H holds at x and at every point between x* and x."""
    height, extra = draw_size(draw, 3), draw_size(draw, 3)
    basic, others = draw_regular(draw, height), draw_rows(draw, height, extra)
    x_star = np.append(draw_vector(draw, height, POSITIVE), zeros(extra))
    v_star = np.append(zeros(height), draw_vector(draw, extra, prices))
    w, y_star = draw_vector(draw, extra, POSITIVE), draw_vector(draw, height)
    step = np.append(-solution(basic, others @ w), w)
    delta = x_star[:height].min() / 2 ** draw(st.sampled_from([1, 2, 4, 10, 30, 60, 1]))
    A, x = np.hstack([basic, others]), x_star + delta * step / abs(step).max()
    return Instance(
        A=A, b=A @ x_star, c=A.T @ y_star + v_star, x=x, x_star=x_star, y_star=y_star, delta=delta
    )


def estimates(A, c, x):
    return steps.estimates(steps.Position(steps.System.exact(A, A @ x, c), x))


def constant(A, x_star, v_star):
    """A number L, free of x, such that H gives |y - y*| ≤ Lδ².

    A D² Aᵀ is at least A_B diag(x*_B / 2)² A_Bᵀ, so the trace of that matrix's inverse bounds the
    norm of its own. And A D²v* has only the terms of N, each with xⱼ ≤ δ.
    """
    return inverse(A * x_star * x_star @ A.T / 4).trace() * (abs(A) @ v_star).sum()


def weighted_by_x(_):
    """A mutant that has D where D² belongs. Its estimate converges too, but to first order."""

    def mutated(at):
        change, y = at.system.equations.factor(at.z).solve(at.system.cost, 0 * at.system.rhs)
        return steps.Estimates(y, -change / at.z, -change)

    return mutated


WRONG_WEIGHTS = mutant("D for D²", steps, "estimates", weighted_by_x)


@holds("WEI-X-ID", interior_points(), WRONG_WEIGHTS)
def test_the_error_of_the_estimates(A, c, x, y_star):
    """WEI-X-ID. For any x > 0, any y* and v* = c - Aᵀy*: y - y* = (A D² Aᵀ)⁻¹A D²v*, and
    v - v* = -Aᵀ(y - y*).
    """
    (y, v, _), v_star = estimates(A, c, x), c - A.T @ y_star
    assert equal(y - y_star, solution(A * x * x @ A.T, A * x * x @ v_star))
    assert equal(v - v_star, -A.T @ (y - y_star))


@proved("WEI-X-ID", variant("A Dv*", power=1))
def test_the_error_identity(*, power=2):
    """WEI-X-ID, for all sizes."""
    A, D, inverse_K = MatrixSymbol("A", m, n), symmetric("D", n), symmetric("K⁻¹", m)
    y_star, v_star = column("y*", m), column("v*", n)
    c = A.T @ y_star + v_star
    y = inverse_K @ A @ D @ D @ c
    definition = (inverse_K @ A @ D @ D @ A.T, Identity(m))
    assert same(y - y_star, inverse_K @ A @ D**power @ v_star, given=[definition])
    assert same(c - A.T @ y - v_star, -A.T @ (y - y_star))


@holds("WEI-X-2.1", near_optima(), WRONG_WEIGHTS, variant("third order", order=3))
def test_y_is_right_to_second_order(A, c, x, x_star, y_star, delta, *, order=2):
    """WEI-X-2.1. Under H, |y - y*| = O(δ²). The test has an explicit constant."""
    error = estimates(A, c, x).y - y_star
    assert error @ error <= (constant(A, x_star, c - A.T @ y_star) * delta**order) ** 2
    reached(tiny=delta < mpq(1, 10**9), inexact=error.any())


@holds("WEI-X-2.2", near_optima(), WRONG_WEIGHTS, variant("third order", order=3))
def test_v_is_right_to_second_order(A, c, x, x_star, y_star, delta, *, order=2):
    """WEI-X-2.2. Under H, |v - v*| = O(δ²). The test has an explicit constant."""
    v_star = c - A.T @ y_star
    error = estimates(A, c, x).v - v_star
    assert error @ error <= (A * A).sum() * (constant(A, x_star, v_star) * delta**order) ** 2
    reached(tiny=delta < mpq(1, 10**9), inexact=error.any())


def _expansion(height, width):
    """y - y* at x = x* + δh, as a numerator and a denominator that are polynomials in δ."""
    delta, A, h = sympy.Symbol("delta"), entries("a", height, width), entries("h", width)
    x_star = entries("x", height).col_join(sympy.zeros(width - height, 1))
    v_star = sympy.zeros(height, 1).col_join(entries("v", width - height))
    D = sympy.diag(*(x_star + delta * h))
    K, pull = A @ D @ D @ A.T, A @ D @ D @ v_star
    adjugate = sympy.Matrix([[K[1, 1], -K[0, 1]], [-K[1, 0], K[0, 0]]] if height == 2 else [1])
    basic = A[:, :height] @ sympy.diag(*x_star[:height])
    leading = A @ sympy.diag(*h) ** 2 @ v_star
    return delta, A, adjugate @ pull, (adjugate @ K)[0, 0], basic, leading


def _coefficient(polynomials, delta, order):
    return polynomials.diff(delta, order).subs(delta, 0) / sympy.factorial(order)


@proved("WEI-X-2.1", variant("third order", order=3))
def test_the_series_of_y(*, order=2):
    """WEI-X-2.1, for the m × n in SIZES and every direction h. By WEI-X-ID and Cramer's rule, the
    terms of order 0 and 1 vanish, and (y - y*)/δ² tends to (A_B diag(x*_B)² A_Bᵀ)⁻¹A diag(h)²v*.
    """
    for size in SIZES:
        delta, _, numerator, denominator, basic, leading = _expansion(*size)
        at_zero = denominator.subs(delta, 0)
        assert vanishes([at_zero - basic.det() ** 2])
        assert all(vanishes(_coefficient(numerator, delta, k)) for k in range(order))
        assert vanishes(basic @ basic.T @ _coefficient(numerator, delta, 2) - at_zero * leading)


@proved("WEI-X-2.2", variant("third order", order=3))
def test_the_series_of_v(*, order=2):
    """WEI-X-2.2, for the m × n in SIZES. In v - v* = -Aᵀ(y - y*) the same terms vanish."""
    for size in SIZES:
        delta, A, numerator, *_ = _expansion(*size)
        assert all(vanishes(_coefficient(-A.T @ numerator, delta, k)) for k in range(order))


def test_the_order_is_exactly_two():
    """WEI-X-2.1 on one LP: the limit of (y - y*)/δ² is not zero, and exactlp is on the curve."""
    A, c = sympy.Matrix([[1, 1, 1, 0], [1, 3, 0, 1]]), sympy.Matrix([-1, -2, 0, 0])
    delta = sympy.Symbol("delta")
    D = sympy.diag(3 - delta, 1, delta, delta)
    y = (A @ D @ D @ A.T).inv() @ A @ D @ D @ c
    quotient = ((y + sympy.ones(2, 1) / 2) / delta**2).applyfunc(sympy.cancel)
    assert list(quotient.subs(delta, 0)) == [sympy.Rational(1, 12), sympy.Rational(-1, 36)]
    small = sympy.Rational(1, 10**5)
    x, on_curve = (vector(map(str, part.subs(delta, small))) for part in (D.diagonal(), y))
    assert equal(
        estimates(matrix([[1, 1, 1, 0], [1, 3, 0, 1]]), vector(map(int, c)), x).y, on_curve
    )


@pytest.mark.parametrize("digits", [0, 3, 50])
def test_the_estimates_need_nondegeneracy(digits):
    """WEI-X-2.2 fails at a degenerate optimum: here y is always 1, and each dual optimum ≤ 0."""
    A, c = matrix([[1, 1, -1]]), vector([0, 10, 1])
    assert equal(estimates(A, c, vector([1, 1, 2]) / 10**digits).y, [1])
    assert standard_minimum(A, zeros(1), c) == 0 == minimum(-ones(1), at_most(A.T, c))


@holds(
    "WEI-X-R1",
    interior_points(),
    WRONG_WEIGHTS,
    mutant("length γ", steps, "descent_length", lambda _: lambda cp, g: g if max(cp) > 0 else None),
)
def test_affine_scaling_descends(A, b, c, x, gamma):
    """WEI-X-R1. The projected cost q has ADq = 0 and cᵀDq = |q|². If it has a positive entry, then
    x(1 - γq / max q) is strictly feasible and cheaper. If not, x is optimal or -Dq is a ray.
    """
    q = estimates(A, c, x).projected
    assert not (A * x @ q).any() and c * x @ q == q @ q and equal(q, projection(A * x, c * x))
    length = steps.descent_length(q, gamma)
    if length is None:
        assert standard_minimum(A, b, c) == (UNBOUNDED if q.any() else c @ x)
    else:
        following = steps.moved(x, -q, length)
        assert equal(A @ following, b) and (following > 0).all() and c @ following < c @ x
    reached(step=length is not None, ray=length is None and q.any(), optimal=not q.any())


@proved("WEI-X-R1", variant("without the definition of y", is_estimate=False))
def test_the_descent_identity(*, is_estimate=True):
    """WEI-X-R1, for all sizes. The estimate y is defined by A D²v = 0, where c = Aᵀy + v."""
    A, D, y, v = MatrixSymbol("A", m, n), symmetric("D", n), column("y", m), column("v", n)
    definition = [(A @ D @ D @ v, ZeroMatrix(m, 1))] if is_estimate else []
    c, q = A.T @ y + v, D @ v
    assert same(c.T @ D @ q, q.T @ q, given=definition)


@holds("WEI-X-R2", near_optima(NONNEGATIVE), variant("one positive price", quantifier=any))
def test_a_unique_optimum_has_positive_prices(A, b, c, x_star, y_star, *, quantifier=all):
    """WEI-X-R2, first part. A nondegenerate optimum is the only one if and only if v*_N > 0."""
    is_outside = x_star == 0
    optimal_set = equals(A, b), nonnegative(len(c)), at_most(c, c @ x_star)
    is_unique = not solvable(*optimal_set, above(ones(len(c)) * is_outside))
    assert is_unique == quantifier((c - A.T @ y_star)[is_outside] > 0)
    assert Answer(standard(A, b, c)).value == c @ x_star
    reached(unique=is_unique, several=not is_unique)


@holds(
    "WEI-X-R2",
    near_optima(),
    mutant("x > 0", steps, "kept", lambda _: lambda x, v: x > 0),
    variant("at any δ", must_be_near=False),
)
def test_the_discard_rule_finds_the_basis(A, b, c, x, x_star, y_star, delta, *, must_be_near=True):
    """WEI-X-R2. Under H, once δ is small, xⱼ > |vⱼ| holds just on B, and solving on B
    gives x* and y*. Small means that δ and the error of WEI-X-2.2 add up to less than every
    nonzero entry of x* and v*.
    """
    v_star = c - A.T @ y_star
    spread = abs(A).sum(axis=0).max() * constant(A, x_star, v_star)
    while must_be_near and delta + spread * delta**2 >= (x_star + v_star).min():
        x, delta = (x + x_star) / 2, delta / 2
    y, v, _ = estimates(A, c, x)
    kept = steps.kept(x, v)
    assert list(kept) == list(x_star > 0)
    bound_status = np.append(np.where(kept, BASIC, AT_LOWER), [AT_LOWER] * len(A))
    found = optimum_near(ArrayProblem.of(standard(A, b, c)), x, y, Budget(), bound_status)
    assert equal(found.x.rationals(), x_star) and equal(found.y.rationals(), y_star)
