"""Wei Zi-luan, "A method of finding a strictly feasible solution for linear constraints".

A is m × n of rank m, x > 0, D = diag(x), K = A D² Aᵀ and r = b - Ax. Algorithm A computes y = K⁻¹r,
p = D Aᵀy and P = min pⱼ. It stops with "infeasible" if p ≤ 0 and bᵀy > 0, and with the interior
point x(1 + p) if P > -1. Otherwise it moves to x(1 + αp).

LP1 is: minimise t subject to Ax + t r₀ = b and (x, t) ≥ 0. There r = t r₀, and ρ = r₀ᵀK⁻¹r₀.
"""

from itertools import count, islice

import numpy as np
import sympy
from gmpy2 import mpq
from hypothesis import assume
from hypothesis import strategies as st
from sympy import Identity, MatrixSymbol, ZeroMatrix

from exactlp.methods.boundary.geometry import cone
from exactlp.methods.interior.wei import steps
from proofs.algebra import (
    HALF,
    ONE,
    equal,
    identity,
    inverse,
    matrix,
    ones,
    projection,
    rank,
    shortened,
    solution,
    vector,
    zeros,
)
from proofs.evidence import (
    counterexample,
    holds,
    mutant,
    proved,
    reached,
    refuted,
    searched,
    variant,
    without,
)
from proofs.instances import (
    FRACTIONS,
    POSITIVE,
    Instance,
    draw_full_rank,
    draw_regular,
    draw_size,
    draw_vector,
    systems,
)
from proofs.oracles import (
    above,
    at_least,
    at_most,
    below,
    equals,
    nonnegative,
    positive,
    solvable,
    vertices,
)
from proofs.product import Answer, cone_projection, ignoring_signs, program
from proofs.symbolic import column, entries, m, n, same, symmetric, vanishes

TWO_THIRDS = mpq(2, 3)
MOST_STEPS = 100


@st.composite
def starts(draw):
    """Any system of full rank, a point x > 0, and a fraction."""
    system = draw(systems(full_rank=True))
    x = draw_vector(draw, len(system.c), POSITIVE)
    return Instance(A=system.A, b=system.b, x=x, gamma=draw(FRACTIONS))


@st.composite
def starts_with_interior(draw):
    A = draw_full_rank(draw)
    inside, x = (draw_vector(draw, A.shape[1], POSITIVE) for _ in range(2))
    return Instance(A=A, b=A @ inside, x=x, gamma=draw(st.sampled_from([TWO_THIRDS, HALF])))


@st.composite
def feasible_starts(draw, is_nondegenerate):
    start = draw(starts())
    points = vertices(start.A, start.b)
    assume(points)
    assume(not is_nondegenerate or all(np.count_nonzero(x) == len(start.A) for x in points))
    return start


@st.composite
def points_of_lp1(draw):
    A = draw_full_rank(draw)
    x, r0, t = draw_vector(draw, A.shape[1], POSITIVE), draw_vector(draw, len(A)), draw(POSITIVE)
    return Instance(A=A, b=A @ x + t * r0, x=x, t=t, r0=r0, gamma=draw(FRACTIONS))


@st.composite
def square_starts(draw):
    size = draw_size(draw, 3)
    A, b = draw_regular(draw, size), draw_vector(draw, size)
    return Instance(A=A, b=b, x=draw_vector(draw, size, POSITIVE))


def correction(A, b, x):
    return steps.correction(steps.Position(steps.System.exact(A, b), x))


def is_exit(A, b, found):
    return steps.reaches_interior(found.p) or steps.proves_infeasible(
        steps.System.exact(A, b), found
    )


def iterates(A, b, x, gamma=HALF, lengths=None):
    """Each x with its y and p, for ever. The exact digits multiply at every step, so an x of more
    than 256 bits is cut short. That starts the algorithm anew, as it may from any x > 0.
    """
    while True:
        found = correction(A, b, x)
        yield x, found
        length = steps.damping(found.p, gamma) if lengths is None else next(lengths)
        x = shortened(steps.moved(x, found.p, length))


def assert_interior_is_reached(A, b, x, gamma, lengths=None):
    for number, (point, found) in enumerate(islice(iterates(A, b, x, gamma, lengths), MOST_STEPS)):
        assert (point > 0).all()
        if steps.reaches_interior(found.p):
            inside = steps.moved(point, found.p, 1)
            assert equal(A @ inside, b) and (inside > 0).all()
            return number
    raise AssertionError(f"no interior point in {MOST_STEPS} steps")


def on_lp1(A, b, x, t, r0):
    cost = np.append(zeros(len(x)), ONE)
    return steps.Position(steps.System.exact(np.column_stack([A, r0]), b, cost), np.append(x, t))


def solved_for(A, x, r0):
    """K⁻¹r₀ and ρ, without exactlp."""
    y = solution(A * x * x @ A.T, r0)
    return y, r0 @ y


def halving():
    return (mpq(1, 2 ** (k + 5)) for k in count())


def weighted_by_x(correct):
    """A mutant that has D where D² belongs."""

    def mutated(at):
        change, y = at.system.equations.factor(at.z).solve(0 * at.z, at.residual)
        return steps.Correction(y, change / at.z)

    return mutated


WRONG_WEIGHTS = mutant("D for D²", steps, "correction", weighted_by_x)
ADDITIVE_STEP = mutant("x + αp", steps, "moved", lambda _: lambda x, p, alpha: x + alpha * p)


# The statements


@holds("WEI-F-2.1", systems(), mutant("u of any sign", cone, "cone_projection", ignoring_signs))
def test_feasibility(A, b):
    """WEI-F-2.1. Ax = b, x ≥ 0 is solvable if and only if bᵀy ≥ 0 for every y with Aᵀy ≥ 0."""
    is_feasible = bool(vertices(A, b))
    assert is_feasible == (not solvable(at_least(A.T), below(b)))
    d, x = cone_projection(A.T, -b)
    if is_feasible:
        assert equal(A @ x, b) and (x >= 0).all()
    else:
        assert (A.T @ -d >= 0).all() and b @ -d < 0
    reached(feasible=is_feasible, infeasible=not is_feasible)


@holds("WEI-F-2.1s", systems(full_rank=True), without("rank m", systems()))
def test_strict_feasibility(A, b):
    """WEI-F-2.1s. If A has rank m, then Ax = b, x > 0 is solvable if and only if bᵀy > 0 for every
    y ≠ 0 with Aᵀy ≥ 0.
    """
    has_interior = solvable(equals(A, b), positive(A.shape[1]))
    ways_not_to_be_zero = (sign(unit) for unit in identity(len(A)) for sign in (above, below))
    has_witness = any(solvable(at_least(A.T), at_most(b), way) for way in ways_not_to_be_zero)
    assert has_interior != has_witness
    # Ax = τb with x ≥ 1 and τ ≥ 1 is the same question, without a strict inequality.
    answer = Answer(program(zeros(A.shape[1] + 1), np.column_stack([A, -b]), 0, 0, floor=1))
    if has_interior:
        assert equal(A @ answer.x[:-1] / answer.x[-1], b) and (answer.x > 0).all()
    else:
        assert answer.y.any() and (A.T @ -answer.y >= 0).all() and b @ -answer.y <= 0
    reached(interior=has_interior, boundary=not has_interior and vertices(A, b))


@holds("WEI-F-2.2", feasible_starts(True), without("nondegeneracy", feasible_starts(False)))
def test_a_nondegenerate_system_has_an_interior(A, b, x):
    """WEI-F-2.2. If A has rank m, the system is feasible, and every basic feasible solution has m
    positive entries, then Ax = b has a solution x > 0. Algorithm A finds one.
    """
    assert solvable(equals(A, b), positive(len(x)))
    assert_interior_is_reached(A, b, x, TWO_THIRDS)
    reached(several_rows=1 < len(A) < len(x))


@holds("WEI-F-3.15", starts(), ADDITIVE_STEP, WRONG_WEIGHTS)
def test_the_residual_shrinks_along_a_line(A, b, x, gamma):
    """WEI-F-3.15. If A has rank m and x > 0, then b - Ax(1 + αp) = (1 - α)r. So rₖ = tₖr₀, where tₖ
    is the product of the earlier 1 - α, and pₖ = tₖ D AᵀK⁻¹r₀.
    """
    r0, t = b - A @ x, ONE
    for _ in range(2):
        p = correction(A, b, x).p
        alpha = steps.damping(p, gamma)
        following = steps.moved(x, p, alpha)
        assert equal(b - A @ following, (1 - alpha) * t * r0) and (following > 0).all()
        assert equal(p, t * x * (A.T @ solved_for(A, x, r0)[0]))
        reached(damped=alpha < gamma)
        x, t = following, (1 - alpha) * t


@proved("WEI-F-3.15", variant("p = Aᵀy", is_scaled=False))
def test_the_residual_identity(*, is_scaled=True):
    """WEI-F-3.15, for all sizes."""
    A, D, inverse_K = MatrixSymbol("A", m, n), symmetric("D", n), symmetric("K⁻¹", m)
    b, x, alpha = column("b", m), column("x", n), sympy.Symbol("alpha")
    r = b - A @ x
    p = (D if is_scaled else Identity(n)) @ A.T @ inverse_K @ r
    definition = (A @ D @ D @ A.T @ inverse_K, Identity(m))
    assert same(b - A @ (x + alpha * D @ p), (1 - alpha) * r, given=[definition])


@holds("WEI-F-ID", starts(), WRONG_WEIGHTS)
def test_the_exits_exclude_each_other(A, b, x):
    """WEI-F-ID. If A has rank m and x > 0, then bᵀy = pᵀp + eᵀp. So both exits never apply."""
    y, p = found = correction(A, b, x)
    assert b @ y == p @ p + p.sum()
    exits = steps.proves_infeasible(steps.System.exact(A, b), found), steps.reaches_interior(p)
    assert not all(exits)
    reached(infeasible=exits[0], interior=exits[1], neither=not any(exits))


@proved("WEI-F-ID", variant("without eᵀp", weight=0))
def test_the_exit_identity(*, weight=1):
    """WEI-F-ID, for all sizes. K is regular, so every b is Ax + Ky for some y."""
    A, D, e, y = MatrixSymbol("A", m, n), symmetric("D", n), column("e", n), column("y", m)
    b, p = A @ D @ e + A @ D @ D @ A.T @ y, D @ A.T @ y
    assert same(b.T @ y, p.T @ p + weight * e.T @ p)


@holds("WEI-F-3.7", points_of_lp1(), WRONG_WEIGHTS, variant("1 + tρ", power=1))
def test_the_rank_one_update(A, x, t, r0, *, power=2):
    """WEI-F-3.7. If A has rank m and x > 0, then (K + t²r₀r₀ᵀ)⁻¹r₀ = K⁻¹r₀ / (1 + t²ρ)."""
    y, rho = solved_for(A, x, r0)
    assert equal(inverse(A * x * x @ A.T + t * t * np.outer(r0, r0)) @ r0, y / (1 + t**power * rho))
    # This side leaves the residual r₀ on LP1, whose normal matrix is the updated one.
    widened = steps.correction(on_lp1(A, A @ x + (t + 1) * r0, x, t, r0))
    assert equal(widened.y, correction(A, A @ x + r0, x).y / (1 + t**power * rho))


@proved("WEI-F-3.7", variant("1 - t²ρ", sign=-1))
def test_sherman_morrison(*, sign=1):
    """WEI-F-3.7, for all sizes. With r₀ = Ky, (K + t²r₀r₀ᵀ)y = r₀(1 + t²ρ)."""
    K, y, t = symmetric("K", m), column("y", m), sympy.Symbol("t")
    r0 = K @ y
    assert same((K + t**2 * r0 @ r0.T) @ y, r0 @ (Identity(1) + sign * t**2 * r0.T @ y))


@holds("WEI-F-3.8", points_of_lp1(), variant("the null space of [A, r₀]", is_scaled=False))
def test_the_projected_cost_of_lp1(A, b, x, t, r0, *, is_scaled=True):
    """WEI-F-3.8. The projection of (0, t) on the null space of [AD, t r₀] is
    C = t / (1 + t²ρ) · (-t D AᵀK⁻¹r₀, 1).
    """
    y, rho = solved_for(A, x, r0)
    C = t / (1 + t * t * rho) * np.append(-t * x * (A.T @ y), ONE)
    rows = np.column_stack([A * x, t * r0] if is_scaled else [A, r0])
    assert equal(C, projection(rows, np.append(zeros(len(x)), t)))
    assert equal(C, steps.estimates(on_lp1(A, b, x, t, r0)).projected)


@proved("WEI-F-3.8", variant("+t D AᵀK⁻¹r₀", sign=1))
def test_the_projection_formula(*, sign=-1):
    """WEI-F-3.8, for all sizes. Times 1 + t²ρ: C is in the null space, and (0, t) - C is the
    combination of the rows with the weights t²y, where y = K⁻¹r₀.
    """
    A, D, y, t = MatrixSymbol("A", m, n), symmetric("D", n), column("y", m), sympy.Symbol("t")
    r0, one = A @ D @ D @ A.T @ y, Identity(1)
    head, tail, weights = sign * t**2 * D @ A.T @ y, t * one, t**2 * y
    assert same(A @ D @ head + t * r0 @ tail, ZeroMatrix(m, 1))
    assert same(-head, (A @ D).T @ weights)
    assert same(t * (one + t**2 * r0.T @ y) - tail, t * r0.T @ weights)


@holds(
    "WEI-F-3.11",
    points_of_lp1(),
    ADDITIVE_STEP,
    mutant("α = γ", steps, "damping", lambda _: lambda p, gamma: gamma),
)
def test_algorithm_a_is_affine_scaling_on_lp1(A, b, x, t, r0, gamma):
    """WEI-F-3.11. The step (x, t)(1 - δC) on LP1 is Algorithm A's with α = δt / (1 + t²ρ). It adds
    δD²Aᵀȳ to x, where ȳ = t²K⁻¹r₀ / (1 + t²ρ). Going the fraction γ of the way to the boundary of
    LP1 is taking α = γ / max(1, -P).
    """
    at, (y, rho), p = on_lp1(A, b, x, t, r0), solved_for(A, x, r0), correction(A, b, x).p
    C = steps.estimates(at).projected
    delta = steps.descent_length(C, gamma)
    alpha = delta * t / (1 + t * t * rho)
    assert equal(steps.moved(at.z, -C, delta), np.append(steps.moved(x, p, alpha), (1 - alpha) * t))
    assert equal(
        steps.moved(x, p, alpha), x + delta * x * x * (A.T @ y) * t * t / (1 + t * t * rho)
    )
    assert alpha == steps.damping(p, gamma)
    reached(x_blocks=alpha < gamma, t_blocks=alpha == gamma)


@proved("WEI-F-3.11", variant("D for D², as printed", power=1))
def test_the_two_steps_agree(*, power=2):
    """WEI-F-3.11, for all sizes, with y = K⁻¹r₀."""
    A, D, y = MatrixSymbol("A", m, n), symmetric("D", n), column("y", m)
    t, rho, delta = sympy.symbols("t rho delta")
    share = t / (1 + t**2 * rho)
    change, alpha, p = -delta * D @ (share * -t * D @ A.T @ y), delta * share, t * D @ A.T @ y
    assert same(change, alpha * D @ p)
    assert same(change, delta * D**power @ A.T @ (t * share * y))


@holds(
    "WEI-F-3.1",
    starts_with_interior(),
    variant("any step lengths", lengths=halving),
    without("an interior", feasible_starts(False)),
)
def test_an_interior_point_is_reached(A, b, x, gamma, *, lengths=lambda: None):
    """WEI-F-3.1, corrected. If A has rank m, Ax = b has a solution x > 0, and α = γ / max(1, -P)
    with a fixed 0 < γ ≤ 2/3, then P > -1 after finitely many steps. The test allows 100.
    """
    reached(several_steps=assert_interior_is_reached(A, b, x, gamma, lengths()) > 2)


@holds(
    "WEI-F-3.2",
    starts(),
    mutant("p ≥ 0", steps, "proves_infeasible", lambda _: lambda s, f: min(f.p) >= 0 < s.rhs @ f.y),
)
def test_the_infeasible_exit_is_sound(A, b, x, gamma):
    """WEI-F-3.2, in the one direction that holds. If p ≤ 0 and bᵀy > 0 at an iterate, then
    Ax = b, x ≥ 0 has no solution, and y is a Farkas vector.
    """
    for number, (_, found) in enumerate(islice(iterates(A, b, x, gamma), 4)):
        fires = steps.proves_infeasible(steps.System.exact(A, b), found)
        reached(at_once=fires and not number, later=fires and number)
        if fires:
            assert not vertices(A, b) and (A.T @ found.y <= 0).all() and b @ found.y > 0
            return


# The errata


@refuted("E1")
def test_the_lemma_needs_a_weak_inequality():
    """E1. Lemma 2.1 asks bᵀy > 0 of a feasible system. It is bᵀy ≥ 0, or else x > 0."""
    A, b, y = matrix([[1]]), vector([0]), vector([1])
    assert vertices(A, b) and (A.T @ y >= 0).all() and not b @ y > 0
    assert not solvable(at_least(A.T), below(b))
    assert not solvable(equals(A, b), positive(1))


@refuted("E2")
def test_the_residual_is_that_of_the_unscaled_matrix():
    """E2. (2.3) has r = b - ADx for r = b - Ax, and step 3 returns the old iterate for the new."""
    A, b, x = matrix([[1]]), vector([3]), vector([2])
    printed = x * (A.T @ solved_for(A, x, b - A * x @ x)[0])
    assert equal(printed, [-HALF]) and steps.reaches_interior(printed)
    assert equal(A @ steps.moved(x, printed, 1), [1]) and not equal(A @ x, b)
    assert equal(A @ steps.moved(x, correction(A, b, x).p, 1), b)


@refuted("E3", "WEI-F-3.2", "WEI-F-3.3")
def test_the_infeasible_exit_may_never_be_taken():
    """E3, WEI-F-3.2 and WEI-F-3.3. They say that on an infeasible system some iterate has p ≤ 0 and
    bᵀy > 0. On these two, p₁ stays positive. The next two tests show that it does so for ever.
    """
    A, b = identity(2), vector([2, -1])
    first = [found.p for _, found in islice(iterates(A, b, ones(2)), 3)]
    assert equal(first, matrix([[1, -2], ["3/5", -3], ["5/11", -5]]))
    assert (A.T @ vector([-1, -3]) < 0).all() and b @ vector([-1, -3]) > 0
    wide = matrix([[1, -1, 0], [0, 0, 1]]), vector([1, -1])
    assert not solvable(below(wide[0].T), above(wide[1]))
    for rows, side in (A, b), wide:
        assert not vertices(rows, side)
        for _, found in islice(iterates(rows, side, ones(rows.shape[1])), MOST_STEPS):
            assert found.p[0] > 0 and not is_exit(rows, side, found)


@proved("E3", variant("the distance grows", sign=1))
def test_a_square_system_keeps_the_signs_of_p(*, sign=-1):
    """E3, for all square sizes. If A is regular and Az = b, then Dp = z - x, and a step multiplies
    that by 1 - α. So with α < 1 no entry of p ever changes sign.
    """
    A, inverse_A, D = MatrixSymbol("A", n, n), MatrixSymbol("A⁻¹", n, n), symmetric("D", n)
    x, y, alpha = column("x", n), column("y", n), sympy.Symbol("alpha")
    z, change = inverse_A @ (A @ x + A @ D @ D @ A.T @ y), D @ D @ A.T @ y
    regular = [(inverse_A @ A, Identity(n))]
    assert same(change, z - x, given=regular)
    assert same(z - (x + alpha * change), (1 + sign * alpha) * (z - x), given=regular)


@proved("E3", variant("p₂ is positive too", index=1))
def test_the_wide_system_keeps_a_positive_entry(*, index=0):
    """E3, for its second system. At any x > 0 with the residual t r₀ and t > 0, p₁ is positive."""
    A, x = sympy.Matrix([[1, -1, 0], [0, 0, 1]]), entries("x", 3, positive=True)
    D, r0 = sympy.diag(*x), sympy.Matrix([1, -1]) - A @ sympy.ones(3, 1)
    p = D @ A.T @ (A @ D @ D @ A.T).inv() @ (sympy.Symbol("t", positive=True) * r0)
    assert p[index].is_positive


@searched("E3", "WEI-F-3.3")
def test_hypothesis_refutes_the_completeness_of_the_exit():
    """E3 and WEI-F-3.3. The search is among square systems, where a finite run settles the matter:
    there the signs of p never change, so if p ≤ 0 fails at first it fails for ever.
    """

    def some_iterate_proves_infeasibility(A, b, x):
        if not vertices(A, b):
            assert any((found.p <= 0).all() for _, found in islice(iterates(A, b, x), 4))

    found = counterexample(some_iterate_proves_infeasibility, square_starts())
    z = solution(found.A, found.b)
    assert rank(found.A) == len(z) and (z < 0).any() and (z > found.x).any()


@refuted("E4", "WEI-F-3.1")
def test_termination_needs_a_step_rule():
    """E4 and WEI-F-3.1 as printed, which allows any α in (0, 1). With αₖ = 2⁻⁽ᵏ⁺⁵⁾ the iterates
    converge with P < -1. The next test shows that they never leave the box checked here.
    """
    A, b, x = matrix([[1, 1]]), vector([1]), vector([2, 8])
    for point, found in islice(iterates(A, b, x, lengths=halving()), MOST_STEPS):
        assert (vector(["19/10", 7]) <= point).all() and (point <= x).all()
        assert not is_exit(A, b, found)
    digits = [round(10_000 * value) for value in (*point, found.p.min())]
    assert digits == [19_666, 74_826, -10_562]
    assert assert_interior_is_reached(A, b, x, TWO_THIRDS) == 1


@proved("E4", variant("lengths that add up to 1/2", total=sympy.Rational(1, 2)))
def test_short_steps_stay_in_a_box(*, total=sympy.Rational(1, 16)):  # noqa: B008
    """E4, for its system. In the box from (19/10, 7) to (2, 8), p is negative, and so small that
    steps whose lengths add up to 1/16 cannot lead out of it; and there p₂ < -1.
    """
    low, high = sympy.Matrix([sympy.Rational(19, 10), 7]), sympy.Matrix([2, 8])
    x1, x2 = x = entries("x", 2, positive=True)
    A, D = sympy.Matrix([[1, 1]]), sympy.diag(*x)
    p = D @ A.T @ (A @ D @ D @ A.T).inv() @ (sympy.Matrix([1]) - A @ x)
    assert vanishes(p + x * (x1 + x2 - 1) / (x1**2 + x2**2))
    largest = high * (sum(high) - 1) / low.dot(low)
    assert all(high[j] * (1 - total * largest[j]) >= low[j] for j in range(2))
    assert vanishes([p[1] + 1 + (x2 * (x1 - 1) - x1**2) / (x1**2 + x2**2)])
    assert low[1] * (low[0] - 1) - high[0] ** 2 > 0


@refuted("E5")
def test_the_sign_and_the_power_in_the_scaling_step():
    """E5. (3.5) adds δC where it must subtract it, and (3.11) has D for D²."""
    A, b, x, t, r0, delta = matrix([[1]]), vector([3]), vector([2]), ONE, vector([1]), HALF
    at, (y, rho) = on_lp1(A, b, x, t, r0), solved_for(A, x, r0)
    C, pull = steps.estimates(at).projected, delta * A.T @ y * t * t / (1 + t * t * rho)
    assert steps.moved(at.z, C, delta)[-1] > t
    assert equal(steps.moved(at.z, -C, delta), vector(["12/5", "3/5"]))
    assert equal(x + x * pull, [mpq(11, 5)]) and not equal(A @ (x + x * pull) + mpq(3, 5) * r0, b)
    assert equal(A @ (x + x * x * pull) + mpq(3, 5) * r0, b)


@refuted("E6")
def test_three_steps_in_the_proofs():
    """E6. DAᵀy ≥ 0 does not show infeasibility; LP1 can have a point with x = 0; and that every K
    is regular puts no bound on D AᵀK⁻¹r₀.
    """
    A, b = matrix([[1]]), vector([3])
    y, p = found = correction(A, b, vector([2]))
    assert equal(y, [mpq(1, 4)]) and (p >= 0).all() and b @ y > 0 and vertices(A, b)
    assert not steps.proves_infeasible(steps.System.exact(A, b), found)

    wide = matrix([[1, 1]])
    lp1 = np.column_stack([wide, b - wide @ ones(2)])
    assert any(equal(point, [0, 0, 3]) for point in vertices(lp1, b))
    assert solvable(equals(lp1, b), nonnegative(3), equals(identity(3)[:2]))

    for size in 10, 10**6, 10**100:
        x = vector([mpq(1, size)])
        assert equal(correction(A, A @ x + 1, x).p, [size])
