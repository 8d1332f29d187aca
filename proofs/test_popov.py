"""L. D. Popov, "Newton-type methods and generalized solutions to improper linear programs".

Minimise cᵀx subject to Ax = b and x ≥ 0, where A has any rank and the system may be infeasible.
ζ(u) is the optimum with b - u in place of b, and ū is the shortest u that makes that feasible.
Slater's condition is that Aᵀy < c for some y. For ε > 0,

    F(x) = cᵀx - ε Σ ln xⱼ + |Ax - b|² / (2ε),    and (P) is
    Ax + u = b,    Aᵀu + v = εc,    xv = ε²e,    x > 0,    v > 0.

A solution of (P) is irrational for most data, so the tests choose the solution first.
"""

import numpy as np
import sympy
from gmpy2 import mpq
from hypothesis import strategies as st
from sympy import Identity, MatrixSymbol, ZeroMatrix

import exactlp
from exactlp.methods.boundary.geometry import cone
from exactlp.methods.interior.popov import steps
from exactlp.methods.matrices import RowMatrix
from proofs.algebra import (
    diagonal,
    equal,
    identity,
    inverse,
    ones,
    rank,
    shortened,
    solution,
    vector,
    zeros,
)
from proofs.evidence import holds, mutant, proved, reached, variant, without
from proofs.instances import (
    NONNEGATIVE,
    POSITIVE,
    Instance,
    draw_matrix,
    draw_nonzero,
    draw_side,
    draw_vector,
    systems,
)
from proofs.oracles import (
    UNBOUNDED,
    at_most,
    below,
    equals,
    least_shift,
    least_squares_points,
    minimum,
    nonnegative,
    solvable,
    standard_minimum,
)
from proofs.product import Answer, cone_projection, ignoring_signs, in_order, program, standard
from proofs.symbolic import column, entries, m, n, same, symmetric, vanishes

SIZES = [(1, 1), (1, 2), (2, 1), (2, 2), (2, 3), (3, 2)]
MOST_STEPS = 200
EPSILONS = POSITIVE | st.sampled_from([mpq(1, 10), mpq(1, 1000), mpq(1, 10**9)])


@st.composite
def path_points(draw, epsilons=EPSILONS):
    """(x, u, v) solves (P) at ε. `other` is another positive point, and d a direction."""
    A, eps = draw_matrix(draw, most_columns=4), draw(epsilons)
    x, other = (draw_vector(draw, A.shape[1], POSITIVE) for _ in range(2))
    u, v, d = draw_vector(draw, len(A)), eps * eps / x, draw_nonzero(draw, len(x))
    return Instance(
        A=A, b=A @ x + u, c=(A.T @ u + v) / eps, eps=eps, x=x, u=u, v=v, other=other, d=d
    )


@st.composite
def dual_feasible(draw, slacks):
    A = draw_matrix(draw, most_columns=4)
    c = A.T @ draw_vector(draw, len(A)) + draw_vector(draw, A.shape[1], slacks)
    return Instance(A=A, b=draw_side(draw, A), c=c, eps=draw(POSITIVE))


def path_of(A, b, c):
    return steps.Path(RowMatrix.of(A), b, c)


def solves_p(A, b, c, eps, *point):
    return not any(
        part.any() for part in steps.residual(path_of(A, b, c), steps.PathPoint(*point), eps)
    )


def gradient(A, b, c, eps, x):
    return c - eps / x + A.T @ (A @ x - b) / eps


def jacobian(A, x, v, corner=1):
    height, width = A.shape
    return np.block(
        [
            [A, corner * identity(height), zeros(height, width)],
            [zeros(width, width), A.T, identity(width)],
            [diagonal(v), zeros(width, height), diagonal(x)],
        ]
    )


def newton_iterates(A, b, c, eps, x):
    """The damped steps at one ε, from u = 0 and v = e. Long entries are cut short."""
    path, point = path_of(A, b, c), steps.PathPoint(x, zeros(len(A)), ones(len(x)))
    for _ in range(MOST_STEPS):
        yield point
        direction = steps.newton_direction(steps.Jacobian(path, point, eps))
        point = point.moved(direction, steps.step_length(path, point, direction, mpq(99, 100)))
        point = steps.PathPoint(*map(shortened, point[:3]))


def derivatives(A, D, H, c, over_v, eps, identity_n):
    """The paper's formulas, for numbers and for symbols alike. `over_v` is V⁻¹e."""
    M = A.T @ H @ A
    return (
        (D @ M - identity_n) @ D @ c + 2 * eps * (identity_n - D @ M) @ over_v,
        H @ A @ D @ c - 2 * eps * H @ A @ over_v,
        (identity_n - M @ D) @ c + 2 * eps * M @ over_v,
    )


def corrected(A, b, c):
    """ū and ζ(ū), by enumeration."""
    shift = least_shift(A, b)
    reached(feasible=not shift.any(), infeasible=shift.any(), dependent_rows=rank(A) < len(A))
    return shift, standard_minimum(A, b - shift, c)


def with_plain_barrier(residual):
    """A mutant with xv = εe, as on the usual central path."""

    def mutated(path, point, eps):
        return residual(path, point, eps)._replace(product=eps - point.x * point.v)

    return mutated


PLAIN_BARRIER = mutant("xv = εe", steps, "residual", with_plain_barrier)


@holds("POPOV-0", path_points(), PLAIN_BARRIER)
def test_the_path_minimises_f(A, b, c, eps, x, other):
    """POPOV-0. x > 0 minimises F if and only if (x, u, v) solves (P), where u = b - Ax and
    v = εc - Aᵀu. F is convex, so that is where its gradient vanishes.
    """
    for point in x, other:
        u = b - A @ point
        is_stationary = not gradient(A, b, c, eps, point).any()
        assert solves_p(A, b, c, eps, point, u, eps * c - A.T @ u) == is_stationary
        assert is_stationary == equal(point, x)
    # Since ln s ≤ s - 1, this rational number is at most F(other) - F(x).
    squares = [(A @ point - b) @ (A @ point - b) for point in (other, x)]
    assert (
        c @ (other - x) - eps * (other / x - 1).sum() + (squares[0] - squares[1]) / (2 * eps) >= 0
    )


@proved("POPOV-0", variant("xv = εe", power=1))
def test_the_optimality_system(*, power=2):
    """POPOV-0, for the m × n in SIZES. εx∇F = xv - ε²e, and the Hessian is εX⁻² + AᵀA/ε ≻ 0."""
    eps = sympy.Symbol("epsilon", positive=True)
    for height, width in SIZES:
        A, b, c = entries("a", height, width), entries("b", height), entries("c", width)
        x = entries("x", width, positive=True)
        u, X = b - A @ x, sympy.diag(*x)
        F = sympy.Matrix([c.dot(x) - eps * sum(map(sympy.log, x)) + u.dot(u) / (2 * eps)])
        slope, v = F.jacobian(x).T, eps * c - A.T @ u
        assert vanishes(eps * X @ slope - X @ v + eps**power * sympy.ones(width, 1))
        assert vanishes(slope.jacobian(x) - eps * X**-2 - A.T @ A / eps)


@holds(
    "POPOV-U",
    systems(),
    mutant("x of any sign", cone, "cone_projection", ignoring_signs),
    variant("without xᵀAᵀu = 0", is_complementary=False),
)
def test_the_least_shift(A, b, *, is_complementary=True):
    """POPOV-U. For x ≥ 0 and u = b - Ax: u = ū if and only if Aᵀu ≤ 0 and xᵀAᵀu = 0. So ū is unique
    and rational. And bᵀū = |ū|², so a nonzero ū is a Farkas vector.
    """
    shift, width = least_shift(A, b), A.shape[1]
    for x in [*least_squares_points(A, b), ones(width)]:
        u = b - A @ x
        is_least = (A.T @ u <= 0).all() and not (is_complementary and x @ A.T @ u)
        assert is_least == (u @ u == shift @ shift) == equal(u, shift)
    assert b @ shift == shift @ shift
    assert equal(cone_projection(A.T, -b).direction, shift)
    problem = standard(A, b, zeros(width))
    assert equal(in_order(exactlp.repair(problem).correction, problem.row_names), -shift)
    reached(feasible=not shift.any(), infeasible=shift.any())


@holds("POPOV-1", systems(), variant("bounded or empty", may_be_empty=True))
def test_slater_means_a_bounded_optimal_set(A, b, c, *, may_be_empty=False):
    """POPOV-1, its hypothesis. The corrected LP has a nonempty and bounded optimal set if and only
    if Slater's condition holds.
    """
    shift, zeta = corrected(A, b, c)
    is_bounded = may_be_empty
    if zeta != UNBOUNDED:
        optimal_set = equals(A, b - shift), nonnegative(len(c)), at_most(c, zeta)
        is_bounded = minimum(-ones(len(c)), *optimal_set) != UNBOUNDED
    assert is_bounded == solvable(below(A.T, c))
    reached(bounded=is_bounded, empty=zeta == UNBOUNDED, ray=not is_bounded and zeta != UNBOUNDED)


@holds("POPOV-1", dual_feasible(POSITIVE), without("Slater", dual_feasible(NONNEGATIVE)))
def test_the_path_exists(A, b, c, eps):
    """POPOV-1, existence. Under Slater's condition (P) has a solution for every ε > 0.

    F/ε is self-concordant, so it has a minimiser if the Newton decrement is below 1 anywhere
    (Nesterov's theorem). The square of that number is rational, and the steps reach such a point.
    """
    for x, *_ in newton_iterates(A, b, c, eps, ones(len(c))):
        slope = gradient(A, b, c, eps, x) / eps
        if slope @ solution(diagonal(1 / (x * x)) + A.T @ A / eps**2, slope) < 1:
            return
    raise AssertionError("the decrement stayed at 1 or more")


@holds("POPOV-1", path_points(POSITIVE), PLAIN_BARRIER)
def test_the_path_is_unique(A, b, c, eps, x, u, other):
    """POPOV-1, uniqueness and the converse. A solution of (P) is the only one, since the gradient
    of F is strictly monotone, and u/ε is a Slater point. From another start Newton's steps come so
    near that rounding to a fine grid, which holds the solution, gives the solution itself.
    """
    assert (A.T @ u / eps < c).all()
    assert equal(other, x) or (other - x) @ gradient(A, b, c, eps, other) > 0
    grid = 12 * 10**6
    iterates = newton_iterates(A, b, c, eps, other)
    assert any(equal(vector(map(round, point.x * grid)) / grid, x) for point in iterates)


@proved("POPOV-1", variant("x is about ε", power=1))
def test_a_path_in_closed_form(*, power=2):
    """POPOV-1, for A = [1], b = -1 and c = 1. The one solution is x = ε² + O(ε³)."""
    eps, x = sympy.symbols("epsilon x", positive=True)
    root = (sympy.sqrt((1 + eps) ** 2 + 4 * eps**2) - 1 - eps) / 2
    u = -1 - x
    # The product of the two roots is -ε², so just one is positive.
    assert sympy.expand(x * (eps - u) - eps**2 - (x - root) * (x + eps + 1 + root)) == 0
    assert sympy.series(root, eps, 0, 3).removeO() == eps**power


@holds("POPOV-2", path_points(), PLAIN_BARRIER, variant("without nε", barrier=0))
def test_the_path_is_bounded(A, b, c, eps, x, u, v, *, barrier=1):
    """POPOV-2. Under Slater's condition x and u are bounded on every interval 0 < ε < ε₁. For, with
    s = c - Aᵀy₀ > 0, sᵀx ≤ ζ(ū) + nε - y₀ᵀ(b - u), and POPOV-4 bounds u.
    """
    assert solves_p(A, b, c, eps, x, u, v)
    zeta, width = corrected(A, b, c)[1], len(x)
    # The Slater point with the widest margin, up to 1. It knows nothing of ε.
    rows = np.vstack([np.column_stack([A.T, ones(width)]), identity(len(A) + 1)[-1]])
    y0 = Answer(program(rows[-1], rows, upper=np.append(c, 1), sense="max")).x[:-1]
    slack = c - A.T @ y0
    assert (slack > 0).all() and slack @ x <= zeta + barrier * width * eps - y0 @ (b - u)


@holds(
    "POPOV-3",
    path_points(),
    PLAIN_BARRIER,
    variant("nε/2", share=mpq(1, 2)),
    variant("cᵀx ≥ ζ(ū)", is_upper_bound=True),
)
def test_the_value_on_the_path(A, b, c, eps, x, u, v, *, share=1, is_upper_bound=False):
    """POPOV-3. Every solution of (P) has ζ(u) ≤ cᵀx ≤ ζ(ū) + nε. More sharply, with Δ = u - ū:
    cᵀx + |Δ|²/ε ≤ ζ(ū) + nε, and cᵀx ≤ ζ(u) + nε.
    """
    assert solves_p(A, b, c, eps, x, u, v)
    (shift, zeta), own, gap = (
        corrected(A, b, c),
        standard_minimum(A, b - u, c),
        share * len(x) * eps,
    )
    assert (zeta if is_upper_bound else own) <= c @ x <= zeta + gap
    assert c @ x + (u - shift) @ (u - shift) / eps <= zeta + gap and c @ x <= own + gap


@holds("POPOV-4", path_points(), PLAIN_BARRIER, variant("without εy*ᵀΔ", weight=0))
def test_the_path_converges(A, b, c, eps, x, u, v, *, weight=1):
    """POPOV-4. Under Slater's condition u tends to ū and cᵀx to ζ(ū), both with an error O(ε). For,
    with Δ = u - ū and y* a dual optimum of the corrected LP, |Δ|² ≤ nε² + εy*ᵀΔ and
    cᵀx ≥ ζ(ū) - y*ᵀΔ. The generalised solution that `exactlp.repair` proves is that limit.
    """
    assert solves_p(A, b, c, eps, x, u, v)
    (shift, zeta), problem = corrected(A, b, c), standard(A, b, c)
    repaired = exactlp.repair(problem)
    y_star, error = in_order(repaired.y, problem.row_names), u - shift
    assert repaired.objective == zeta == (b - shift) @ y_star and (A.T @ y_star <= c).all()
    assert error @ error <= len(x) * eps * eps + weight * eps * y_star @ error
    assert c @ x >= zeta - y_star @ error


@holds("POPOV-J", path_points(), variant("without the block I", corner=0))
def test_the_jacobian_is_regular(A, b, c, eps, x, u, other, d, *, corner=1):
    """POPOV-J. J = [A I 0; 0 Aᵀ I; V 0 X] is regular for all x > 0 and v > 0, whatever A's rank."""
    J, v = jacobian(A, x, other, corner), other
    assert rank(J) == len(J)
    factored = steps.Jacobian(path_of(A, b, c), steps.PathPoint(x, u, v), eps)
    found = factored.solve(steps.Residual(b, c, d))
    assert equal(J @ np.concatenate(found[:3]), np.concatenate([b, c, d]))
    reached(dependent_rows=rank(A) < len(A))


@proved("POPOV-J", variant("I - A D Aᵀ", sign=-1))
def test_the_kernel_of_the_jacobian(*, sign=1):
    """POPOV-J, for all sizes. If J(dx, du, dv) = 0, then dv = -Aᵀdu and dx = -D dv with D = XV⁻¹.
    The first row is left as (I + A D Aᵀ)du = 0, and that matrix is positive definite.
    """
    A, D, V, du = MatrixSymbol("A", m, n), symmetric("D", n), symmetric("V", n), column("du", m)
    dv = -A.T @ du
    dx = -D @ dv
    assert same(V @ dx + V @ D @ dv, ZeroMatrix(n, 1))
    assert same(A @ dx + du, (Identity(m) + sign * A @ D @ A.T) @ du)


@holds(
    "POPOV-D",
    path_points(),
    mutant(
        "no cost",
        steps.Jacobian,
        "solve_with_cost",
        lambda _: lambda jacobian, rhs, share: jacobian.solve(rhs),
    ),
)
def test_the_tangent(A, b, c, eps, x, u, v):
    """POPOV-D. With D = XV⁻¹, H = (I + A D Aᵀ)⁻¹ and M = AᵀHA, the derivatives of the path in ε are
    ẋ = (DM - I)Dc + 2ε(I - DM)V⁻¹e,  u̇ = HADc - 2εHAV⁻¹e,  v̇ = (I - MD)c + 2εMV⁻¹e.
    """
    D = diagonal(x / v)
    printed = derivatives(
        A, D, inverse(identity(len(A)) + A @ D @ A.T), c, 1 / v, eps, identity(len(x))
    )
    rhs = np.concatenate([zeros(len(A)), c, 2 * eps * ones(len(x))])
    assert equal(np.concatenate(printed), solution(jacobian(A, x, v), rhs))
    tangent = steps.tangent(steps.Jacobian(path_of(A, b, c), steps.PathPoint(x, u, v), eps))
    assert equal(np.concatenate(printed), np.concatenate(tangent[:3]))


@proved("POPOV-D", variant("ε for 2ε", factor=1))
def test_the_derivatives_of_the_path(*, factor=2):
    """POPOV-D. For all sizes, the formulas solve J(ẋ, u̇, v̇) = (0, c, 2εe). For the m × n in SIZES,
    that system is what differentiating (P) gives.
    """
    A, D, V, H = MatrixSymbol("A", m, n), symmetric("D", n), symmetric("V", n), symmetric("H", m)
    c, over_v, eps = column("c", n), column("q", n), sympy.Symbol("epsilon")
    dx, du, dv = derivatives(A, D, H, c, over_v, eps, Identity(n))
    definition = [(A @ D @ A.T @ H, Identity(m) - H)]
    assert same(A @ dx + du, ZeroMatrix(m, 1), given=definition)
    assert same(A.T @ du + dv, c)
    assert same(V @ dx + V @ D @ dv, factor * eps * V @ over_v)

    for height, width in SIZES:
        A, b, c = entries("a", height, width), entries("b", height), entries("c", width)
        x, u, v = (
            sympy.Matrix([sympy.Function(f"{name}{j}")(eps) for j in range(size)])
            for name, size in [("x", width), ("u", height), ("v", width)]
        )
        dx, du, dv, e = x.diff(eps), u.diff(eps), v.diff(eps), sympy.ones(width, 1)
        X, V = sympy.diag(*x), sympy.diag(*v)
        assert vanishes((A @ x + u - b).diff(eps) - (A @ dx + du))
        assert vanishes((A.T @ u + v - eps * c).diff(eps) - (A.T @ du + dv - c))
        assert vanishes((X @ v - eps**2 * e).diff(eps) - (V @ dx + X @ dv - factor * eps * e))
