"""Horst Hollatz, "On sequels of the supporting hyperballs method by F. Nožička".

Minimise φ(x) subject to Gx ≤ h, where φ is cᵀx, or cᵀx + ½xᵀCx with C positive definite. At a
feasible x, g is the gradient and R holds the active rows. The descent polyhedron is

    Y = {y : Ry ≤ 0, gᵀy = -1, y in the span of g and the rows of R},

and Y₀ is its part with Ry = 0. Every generated start is the origin, often a degenerate point.
"""

from itertools import groupby, islice, pairwise
from unittest import mock

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import assume
from hypothesis import strategies as st
from sympy import Identity, MatrixSymbol, ZeroMatrix

from exactlp.methods.boundary.geometry import cone
from exactlp.methods.boundary.geometry.factor import span_of
from exactlp.methods.boundary.geometry.polyhedron import Objective, Polyhedron, Step, Tolerance
from exactlp.methods.boundary.hollatz import steps
from exactlp.methods.boundary.murty.steps import reaches
from exactlp.methods.matrices import RowMatrix
from exactlp.testing import klee_minty
from proofs.algebra import (
    HALF,
    ONE,
    equal,
    identity,
    matrix,
    null_space,
    ones,
    projection,
    rank,
    solution,
    vector,
    zeros,
)
from proofs.evidence import holds, mutant, proved, reached, refuted, variant, without
from proofs.instances import (
    NONNEGATIVE,
    POSITIVE,
    Instance,
    draw_full_rank,
    draw_matrix,
    draw_nonzero,
    draw_rows,
    draw_size,
    draw_vector,
)
from proofs.oracles import (
    at_most,
    below,
    equals,
    flat_minimiser,
    minimum,
    nonnegative,
    quadratic_minimum,
    solvable,
    steepest_direction,
)
from proofs.product import (
    cone_projection,
    empty_span,
    everything,
    full_span,
    ignoring_signs,
    polyhedron,
)
from proofs.symbolic import column, m, n, same, symmetric

RELEASE_RULES = ["reciprocal", "proportional", "simplex"]
RULES = st.sampled_from([*RELEASE_RULES, "cone"])
MOST_STEPS = 500


def draw_definite(draw, size):
    factor = draw_rows(draw, size, size)
    return factor @ factor.T + identity(size)


@st.composite
def cones(draw):
    R = draw_matrix(draw, most_rows=5, most_columns=3)
    return Instance(R=R, c=draw_vector(draw, R.shape[1]))


@st.composite
def programs(draw, is_quadratic):
    """Rows through the origin or near it, inside a simplex. At times the origin is optimal."""
    rows = draw_matrix(draw, most_rows=4, most_columns=3)
    width, sides = rows.shape[1], draw_vector(draw, len(rows), st.sampled_from([0, 1]))
    G = np.vstack([rows, -identity(width), ones(width)])
    h = np.concatenate([sides, draw_vector(draw, width + 1, st.sampled_from([1, 0, 2, 3, 5]))])
    c = draw_nonzero(draw, width)
    if draw(st.sampled_from([False, False, True, False, False, False])):
        c = -G.T @ (draw_vector(draw, len(G), NONNEGATIVE) * (h == 0))
    C = draw_definite(draw, width) if draw(is_quadratic) else None
    return Instance(G=G, h=h, c=c, C=C, rule=draw(RULES))


@st.composite
def releases(draw, weights=NONNEGATIVE):
    """Independent rows, multipliers of which one is negative, and v ≥ 0 with uᵀv = -1."""
    R = draw_full_rank(draw, most_rows=4, most_columns=4)
    u, v = draw_vector(draw, len(R)), draw_vector(draw, len(R), weights)
    u[0] = -abs(u[0]) or -ONE
    v[0] += max(0, (u @ v + 1) / -u[0])
    return Instance(R=R, u=u, v=v / -(u @ v))


@st.composite
def quadratic_faces(draw):
    R = draw_matrix(draw, most_rows=3, most_columns=4)
    width = R.shape[1]
    return Instance(R=R, g=draw_nonzero(draw, width), C=draw_definite(draw, width))


@st.composite
def unit_vertices(draw):
    """Stereographic projection makes every rational unit vector but one."""
    size = draw_size(draw, 3, least=2)
    points = [draw_vector(draw, size - 1) / draw(POSITIVE) for _ in range(size + 1)]
    *rows, c = (np.append(2 * t, t @ t - 1) / (t @ t + 1) for t in points)
    assume(rank(matrix(rows)) == size)
    return Instance(R=matrix(rows), c=c, radius=draw(POSITIVE))


def objective(c, C=None):
    return Objective(c, None if C is None else RowMatrix.of(C, len(c)))


def descent(G, h, c, C=None, rule="cone", start=None):
    start = zeros(len(c)) if start is None else start
    return list(islice(steps.descend(empty_span(G, h), objective(c, C), start, rule), MOST_STEPS))


def value(x, c, C):
    return c @ x if C is None else c @ x + x @ C @ x / 2


def optimum(G, h, c, C):
    return minimum(c, at_most(G, h)) if C is None else quadratic_minimum(G, h, c, C)


def descent_polyhedron(R, g):
    return at_most(R), equals(g, -1), equals(null_space(np.vstack([R, g])))


def released(R, g, rule):
    """The direction of a release rule on the first independent rows, with no look at the others."""
    span = full_span(R)
    u = span.multipliers(g)
    return span.shortest(-steps.release_weights(u, u < 0, rule))


def assert_finite_descent(G, h, c, C, rule):
    trace, gradient = descent(G, h, c, C, rule), objective(c, C).gradient
    last = trace[-1]
    assert last.action == "optimal" and value(last.x, c, C) == optimum(G, h, c, C)
    u = last.multipliers
    assert (u >= 0).all() and equal(G.T @ u, -gradient(last.x)) and u @ (h - G @ last.x) == 0
    for step in trace:
        assert (G @ step.x <= h).all() and list(step.active) == list(G @ step.x == h)
    assert all(value(b.x, c, C) < value(a.x, c, C) for a, b in pairwise(trace))
    runs = [
        len(list(run)) for is_face, run in groupby(s.action == "face" for s in trace) if is_face
    ]
    assert max(runs, default=0) <= len(c)
    for step in trace:
        R, sides = G[step.active], h[step.active]
        if step.action != "face" and C is None:
            assert c @ step.x == minimum(c, equals(R, sides))
        elif step.action != "face":
            assert equal(step.x, flat_minimiser(R, sides, c, C))
    actions = {step.action for step in trace}
    reached(
        release="release" in actions,
        blocked_release=rule != "cone" and "cone" in actions,
        degenerate=any(rank(G[step.active]) < step.active.sum() for step in trace),
        long=len(trace) > 3,
    )


def stopping_at_once(_):
    """A mutant that takes the minimum of any face for the optimum."""
    return lambda span, objective, x, active, rule: Step(
        "optimal", x, active, span.multipliers(objective.gradient(x))
    )


NO_RELEASE = mutant("no release", steps, "release_step", stopping_at_once)
NO_CONE = mutant("no cone projection", steps, "cone_projection", ignoring_signs)


# The statements


@holds("HOLLATZ-0", cones(), mutant("u of any sign", cone, "cone_projection", ignoring_signs))
def test_the_addition_to_farkas(R, c):
    """HOLLATZ-0. If Ry ≤ 0, cᵀy < 0 is solvable, it has a solution y = -(u₀c + Rᵀu) with u₀ ≥ 0 and
    u ≥ 0. In fact u₀ = 1 will do: the projection d of -c on the cone is one, with cᵀd = -|d|².
    """
    d, u = cone_projection(R, c)
    assert d.any() == solvable(at_most(R), below(c))
    assert equal(d, -(c + R.T @ u)) and (u >= 0).all() and (R @ d <= 0).all() and c @ d == -d @ d
    assert equal(d, steepest_direction(R, c))
    reached(solvable=d.any() and u.any(), unsolvable=not d.any(), dependent_rows=rank(R) < len(R))


@holds("HOLLATZ-OPT", programs(st.booleans()), NO_RELEASE, NO_CONE)
def test_the_optimality_criterion(G, h, c, C, rule):
    """HOLLATZ-OPT. A feasible x, degenerate or not, is optimal if and only if Y is empty."""
    R, is_optimal = G[h == 0], optimum(G, h, c, C) == 0
    assert is_optimal == (not solvable(*descent_polyhedron(R, c)))
    first = next(steps.descend(empty_span(G, h), objective(c, C), zeros(len(c)), rule))
    assert is_optimal == (first.action == "optimal")
    is_degenerate = rank(R) < len(R)
    reached(optimal=is_optimal and is_degenerate, not_optimal=not is_optimal and is_degenerate)


@holds("HOLLATZ-EXT", cones(), mutant("y = d", steps, "unit_descent", lambda _: lambda d: d))
def test_the_face_direction(R, c):
    """HOLLATZ-EXT. Let d be the projection of -c on the null space of R. If c is outside the row
    space of R, then Y₀ = {d/|d|²}, and in y = u₀c + Rᵀu the coefficient is u₀ = -|y|² < 0.
    Otherwise Y₀ is empty.
    """
    Y0 = equals(R), *descent_polyhedron(R, c)
    step = steps.face_step(full_span(R), objective(c), zeros(len(c)), everything(R))
    is_outside = rank(np.vstack([R, c])) > rank(R)
    assert is_outside == solvable(*Y0) == (step is not None)
    if is_outside:
        y, d = step.direction, projection(R, -c)
        assert equal(y, d / (d @ d)) and solution(np.column_stack([c, R.T]), y)[0] == -y @ y
        for unit in identity(len(c)):
            assert minimum(unit, *Y0) == unit @ y == -minimum(-unit, *Y0)
    reached(outside=is_outside and R.any(), inside=not is_outside)


@holds(
    "HOLLATZ-V",
    releases(),
    mutant("v = -u⁻", steps, "release_weights", lambda _: lambda u, negative, rule: -u * negative),
    without("v ≥ 0", releases(st.integers(-3, 3))),
)
def test_the_release_directions(R, u, v):
    """HOLLATZ-V. If R has independent rows, Rᵀu = -g, v ≥ 0 and uᵀv = -1, then the shortest
    solution of Ry = -v lies in Y. The reciprocal, proportional and simplex rules give such a v.
    """
    g, span = -R.T @ u, full_span(R)
    assert equal(span.multipliers(g), u)
    for weights in [v, *(steps.release_weights(u, u < 0, rule) for rule in RELEASE_RULES)]:
        y = span.shortest(-weights)
        assert equal(R @ y, -weights) and not projection(R, y).any()
        assert (R @ y <= 0).all() and g @ y == -1
    reached(several_negative=(u < 0).sum() > 1, some_positive=(u > 0).any())


@proved("HOLLATZ-V", variant("Ry = v", sign=1))
def test_the_slope_of_a_release(*, sign=-1):
    """HOLLATZ-V, for all sizes. If g = -Rᵀu and Ry = -v, then gᵀy = uᵀv."""
    R, u, v, y = MatrixSymbol("R", m, n), column("u", m), column("v", m), column("y", n)
    assert same((-R.T @ u).T @ y, u.T @ v, given=[(R @ y, sign * v)])


@holds(
    "HOLLATZ-KKT",
    quadratic_faces(),
    mutant("no line search", steps, "_best_length", lambda _: lambda objective, direction: ONE),
    variant("+g, as printed", sign=1),
)
def test_the_quadratic_steps(R, g, C, *, sign=-1):
    """HOLLATZ-KKT. If [C Rᵀ; R 0](y, u) = (-g, 0), then x + y minimises φ on {z : Rz = Rx}. Along a
    direction with gᵀy = -1, φ is least at the step 1/(yᵀCy).
    """
    origin, span, phi = zeros(len(g)), full_span(R), objective(g, C)
    y = flat_minimiser(R, zeros(len(R)), -sign * g, C)
    assert not (R @ y).any() and not projection(R, g + C @ y).any()
    assert all(value(y + z, g, C) > value(y, g, C) for z in [*null_space(R), *-null_space(R)])
    step = steps.face_step(span, phi, origin, everything(R))
    assert equal(y, origin if step is None else step.end)
    release = steps.release_step(span, phi, y, everything(R), "cone")
    if release.length is not None:
        d = release.direction
        assert (g + C @ y) @ d == -1 and release.length == 1 / (d @ C @ d)
        assert (g + C @ release.end) @ d == 0
    reached(face_step=step is not None and R.any(), release=release.length is not None)


@proved("HOLLATZ-KKT", variant("+g, as printed", sign=1))
def test_the_minimum_on_a_face(*, sign=-1):
    """HOLLATZ-KKT, for all sizes. If Cy + Rᵀu = -g and Rz = 0, the gradient at x + y is orthogonal
    to z, so φ(x + y + z) exceeds φ(x + y) by ½zᵀCz. And -s + ½s²yᵀCy is least at s = 1/(yᵀCy).
    """
    R, C = MatrixSymbol("R", m, n), symmetric("C", n)
    y, z, u = column("y", n), column("z", n), column("u", m)
    g = sign * (C @ y + R.T @ u)
    assert same((g + C @ y).T @ z, ZeroMatrix(1, 1), given=[(R @ z, ZeroMatrix(m, 1))])
    s, second_derivative = sympy.symbols("s second_derivative", positive=True)
    change = -s + s**2 * second_derivative / 2
    assert (
        sympy.expand(
            change
            - change.subs(s, 1 / second_derivative)
            - second_derivative * (s - 1 / second_derivative) ** 2 / 2
        )
        == 0
    )


@holds("HOLLATZ-1", programs(st.just(False)), NO_RELEASE, NO_CONE)
def test_the_linear_descent_is_finite(G, h, c, rule):
    """HOLLATZ-1. On an LP with an optimum, the descent reaches one from any feasible start in
    finitely many steps, with no constraint qualification. At most n face steps come in a row. After
    them φ depends only on the active set, and it falls strictly, so no such set comes twice.
    """
    assert_finite_descent(G, h, c, None, rule)


@holds("HOLLATZ-2", programs(st.just(True)), NO_RELEASE, NO_CONE)
def test_the_quadratic_descent_is_finite(G, h, c, C, rule):
    """HOLLATZ-2. The same holds for a QP with a positive definite C. Even here n face steps in a
    row are the most: after n blocked ones, the face is a point.
    """
    assert_finite_descent(G, h, c, C, rule)


@holds("HOLLATZ-BALL", unit_vertices(), variant("it descends unless optimal", always=True))
def test_the_supporting_ball(R, c, radius, *, always=False):
    """HOLLATZ-BALL. At a vertex x with R regular, unit rows and |c| = 1, let Ra = -e. The ball of
    radius λ around x + λa touches every active hyperplane, and its lowest point is x + λ(a - c).
    That direction has R(a - c) ≤ 0, and it descends if and only if Σuᵢ < 1.
    """
    span = full_span(R)
    a, u = span.shortest(-ones(len(R))), span.multipliers(c)
    assert equal(-R @ (radius * a), radius * reaches(span.polyhedron, "ball"))
    touching_points, lowest = radius * (a + R), radius * (a - c)
    assert not (R * touching_points).sum(axis=1).any()
    assert c @ lowest == c @ (radius * a) - radius <= (touching_points @ c).min()
    assert (R @ (a - c) <= 0).all()
    assert (c @ (a - c) < 0) == ((u < 0).any() if always else u.sum() < 1)
    reached(descends=u.sum() < 1, stuck=u.sum() >= 1 and (u < 0).any())


@proved("HOLLATZ-BALL", variant("Ra = e", sign=1))
def test_the_slope_of_the_ball(*, sign=-1):
    """HOLLATZ-BALL, for all sizes. With c = -Rᵀu, cᵀ(a - c) = uᵀe - cᵀc."""
    R, u, a, e = MatrixSymbol("R", n, n), column("u", n), column("a", n), column("e", n)
    c = -R.T @ u
    assert same(c.T @ (a - c), u.T @ e @ Identity(1) - c.T @ c, given=[(R @ a, sign * e)])


# The errata

# Minimise x₂ subject to x₁ + x₂ ≥ 3, x₁ + 2x₂ ≥ 4 and x₂ ≥ 0.
SLOPE = -matrix([[1, 1], [1, 2], [0, 1]]), -vector([3, 4, 0]), vector([0, 1])


@refuted("E7")
def test_the_sign_in_the_quadratic_system():
    """E7. The right-hand side is printed as +g, and must be -g. Take φ = x²/2 at x = 1."""
    C, x = identity(1), ones(1)
    assert equal(x + solution(C, C @ x), [2])
    assert equal(descent(zeros(0, 1), zeros(0), zeros(1), C, start=x)[0].end, [0])


@refuted("E8")
def test_the_direction_is_chosen_after_the_face_steps():
    """E8. The printed loop chooses its direction before the face steps, and uses it after them."""
    G, h, c = SLOPE
    first, second, vertex, *rest = descent(G, h, c, start=vector([1, 3]))
    assert equal([first.direction, second.x, vertex.x], [[0, -1], [1, 2], [2, 1]])
    length, _ = polyhedron(G, h).longest_step(vertex.x, first.direction, vertex.active)
    stale = vertex.x + length * first.direction
    assert equal(stale, [2, 0]) and (G @ stale > h).sum() == 2
    assert (G @ vertex.end <= h).all() and c @ rest[-1].x == minimum(c, at_most(G, h))


@refuted("E9")
def test_face_steps_do_not_minimise_over_the_face():
    """E9. The face steps are said to minimise over the closed face they start in, and Y₀ to hold
    the extreme points of Y. They only reach a subface on which cᵀx is constant.
    """
    G, h, c = SLOPE
    trace = descent(G, h, c, start=vector([1, 3]))
    end = next(step for step in trace if step.action != "face")
    assert not trace[0].active.any() and c @ end.x == 1 > minimum(c, at_most(G, h)) == 0
    R, Y = G[end.active], descent_polyhedron(G[end.active], c)
    assert not projection(R, c).any()
    assert not solvable(equals(R), *Y)
    # Y lies on the line y₂ = -1, so its end (2, -1) is an extreme point.
    assert minimum(vector([1, 0]), *Y) == 2 and solvable(equals(identity(2), vector([2, -1])), *Y)


@refuted("E10")
def test_the_printed_stopping_test_never_holds():
    """E10. After a face direction is found the paper tests u₀ > 0, but u₀ = -|y|² (HOLLATZ-EXT).
    The test that works is u ≥ 0 in Rᵀu = -g.
    """
    c = ones(1)
    move, stop = descent(-identity(1), zeros(1), c, start=ones(1))
    assert not move.active.any() and equal(solution(matrix([c]), move.direction), [-1])
    assert stop.action == "optimal" and equal(stop.multipliers, [1])


@refuted("E11")
@pytest.mark.parametrize("rule", RELEASE_RULES)
def test_the_release_rules_fail_at_a_degenerate_vertex(rule):
    """E11. With dependent active rows a release can be infeasible, and a multiplier can be negative
    at an optimum. The cone projection mends both.
    """
    R, c = matrix([[-1, 0], [0, -1], [1, -1]]), vector([-1, 0])
    assert equal(released(R, c, rule), [1, 0]) and R[2] @ released(R, c, rule) > 0
    assert equal(cone_projection(R, c).direction, [HALF, HALF])
    assert equal(descent(R, zeros(3), c, rule=rule)[0].direction, [1, 1])

    c = vector([-1, 1])
    assert equal(full_span(R).multipliers(c), [-1, 1, 0]) and minimum(c, at_most(R)) == 0
    (stop,) = descent(R, zeros(3), c, rule=rule)
    assert stop.action == "optimal" and equal(stop.multipliers, [0, 0, 1])


@refuted("E12")
def test_the_ray_of_the_ball_need_not_descend():
    """E12. The vertex is not optimal, and yet the ball's lowest points rise. Here Σuᵢ > 1."""
    R, c = identity(3), vector([-12, -12, 1]) / 17
    span = full_span(R)
    ray = span.shortest(-ones(3)) - c
    assert c @ c == 1 and solvable(at_most(R), below(c))
    assert equal(17 * ray, [-5, -5, -18]) and c @ ray == mpq(6, 17) == span.multipliers(c).sum() - 1
    assert not solvable(equals(R.T, -c), nonnegative(3))


def moves_on_the_cube(size, epsilon, rule, threshold=0):
    """Slacks and multipliers below the threshold count as zero, as in the paper's own runs."""
    cube = klee_minty(size, epsilon).arrays(mpq)
    G, h = RowMatrix.of(cube["A"], size), vector(cube["row_upper"])
    shape = Polyhedron(G, h, np.zeros(len(h), dtype=bool), Tolerance(absolute=threshold))
    *moves, last = steps.descend(span_of(shape), objective(-vector(cube["c"])), zeros(size), rule)
    assert last.action == "optimal" and (threshold or last.x[-1] == 1)
    return len(moves)


@refuted("E13")
def test_the_counts_on_the_cube_depend_on_the_dimension():
    """E13. The paper's counts on Klee–Minty cubes stop growing with n only through its threshold.
    At the origin uᵢ = -εⁿ⁻ⁱ, so it hides all but a few multipliers. Without it they grow like n.
    """
    rows = matrix(klee_minty(5, "1/4").arrays(mpq)["A"][::2])
    assert equal(full_span(rows).multipliers(-identity(5)[-1]), -vector([1, 4, 16, 64, 256]) / 256)
    for size in 3, 5, 10, 20:
        for epsilon, extra in ("1/20", 1), ("1/4", 1), ("2/5", 2):
            assert moves_on_the_cube(size, epsilon, "proportional") == size
            assert moves_on_the_cube(size, epsilon, "reciprocal") == size + extra
    for size in 10, 20, 30:
        assert moves_on_the_cube(size, "1/20", "reciprocal", threshold=mpq(1, 10**10)) == 9


@refuted("E13")
@pytest.mark.parametrize("size", [3, 5, 8])
def test_the_simplex_rule_is_not_slow_on_the_cube(size):
    """E13. The paper's simplex rule takes one step. It is the least index that takes 2ⁿ - 1."""

    def least_index(u, negative, rule):
        first = np.argmax(negative)
        return -identity(len(u))[first] / u[first]

    assert moves_on_the_cube(size, "1/4", "simplex") == 1
    with mock.patch.object(steps, "release_weights", least_index):
        assert moves_on_the_cube(size, "1/4", "simplex") == 2**size - 1
