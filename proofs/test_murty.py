"""Katta G. Murty, "The gravitational method for linear programming".

Minimise cᵀx subject to Ax ≥ b, with c ≠ 0 and optimum z*. The dual is: maximise bᵀπ subject to
Aᵀπ = c and π ≥ 0. A drop of radius ε > 0 has its centre in Ax ≥ b + εw, and touches the rows J that
are tight there. For a ball w holds the norms of the rows, but the statements hold for every w > 0.
The drop halts where no d has A_J d ≥ 0 and cᵀd < 0.

Every generated drop starts at the origin. In exactlp the rows are Gx ≤ h, with G = -A and h = -b.
"""

from itertools import islice, pairwise

import numpy as np
import pytest
import sympy
from gmpy2 import mpq
from hypothesis import assume
from hypothesis import strategies as st
from sympy import MatrixSymbol

from exactlp.methods.boundary.geometry.cone import Projection
from exactlp.methods.boundary.murty import steps
from proofs.algebra import (
    HALF,
    ONE,
    equal,
    identity,
    independent_rows,
    matrix,
    ones,
    rank,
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
)
from proofs.instances import (
    FRACTIONS,
    NONNEGATIVE,
    POSITIVE,
    Instance,
    draw_matrix,
    draw_nonzero,
    draw_rows,
    draw_size,
    draw_vector,
)
from proofs.oracles import (
    UNBOUNDED,
    above,
    at_least,
    at_most,
    below,
    equals,
    minimum,
    nonnegative,
    solvable,
    steepest_direction,
    vertices,
)
from proofs.product import (
    Answer,
    cone_projection,
    empty_span,
    everything,
    ignoring_signs,
    polyhedron,
    program,
)
from proofs.symbolic import column, m, n, same

MOST_STEPS = 200


@st.composite
def drops(draw, has_optimum=False):
    """The drop is a cube, a ball or of any shape, and may fill all the room that it has."""
    A = draw_matrix(draw, most_rows=5, most_columns=3)
    b, c = -draw_vector(draw, len(A), POSITIVE), draw_nonzero(draw, A.shape[1])
    if has_optimum or draw(st.booleans()):
        planted = A.T @ draw_vector(draw, len(A), NONNEGATIVE)
        c = planted if planted.any() else c
        A[0] = A[0] if planted.any() else c
    shape, walls = draw(st.sampled_from(["cube", "ball", None])), polyhedron(-A, -b)
    w = steps.reaches(walls, shape) if shape else draw_vector(draw, len(A), POSITIVE)
    radius = draw(st.just(ONE) | FRACTIONS) * (-b / w).min()
    return Instance(A=A, b=b, c=c, w=w, radius=radius)


@st.composite
def touching_rows(draw):
    width = draw_size(draw, 3, least=2)
    return Instance(A=draw_rows(draw, draw_size(draw, 5), width), c=draw_nonzero(draw, width))


@st.composite
def planted_optima(draw):
    """An LP, perhaps with no interior, and one of its dual optima."""
    A = draw_matrix(draw, most_rows=4, most_columns=3)
    pi, slack = (draw_vector(draw, len(A), NONNEGATIVE) for _ in range(2))
    b = A @ draw_vector(draw, A.shape[1]) - slack * (pi == 0)
    return Instance(A=A, b=b, c=A.T @ pi, pi=pi, excess=draw(POSITIVE))


def fall(A, b, c, w, radius, start=None):
    """Every step of the drop, and the factors that it leaves."""
    span, start = empty_span(-A, -b), zeros(len(c)) if start is None else start
    return list(islice(steps.fall(span, c, start, radius, w), MOST_STEPS)), span


def can_fall(rows, c):
    return solvable(at_least(rows), below(c))


# The paper leaves open which independent rows to choose. Each of these ranks the gathered rows.
RANKINGS = {
    "lowest index": lambda old, blocking: sorted({*old, *blocking}),
    "oldest": lambda old, blocking: list(dict.fromkeys(old + blocking)),
    "newest": lambda old, blocking: list(dict.fromkeys(blocking + old)),
}


def papers_procedure(A, c, ranking="lowest index"):
    """The direction procedure, step by step as in the paper.

    It returns (y, None), or (0, π) at a halt, or None once it is back in an earlier state.
    """
    y, gathered, seen = -c, [], []
    while blocking := np.flatnonzero(A @ y < 0).tolist():
        gathered = RANKINGS[ranking](gathered, blocking)
        if gathered in seen:
            return None
        seen.append(gathered)
        chosen = [gathered[k] for k in independent_rows(A[gathered])]
        while True:
            mu = solution(A[chosen] @ A[chosen].T, A[chosen] @ c)
            if (y := A[chosen].T @ mu - c).any():
                break
            if (mu >= 0).all():
                return y, identity(len(A))[:, chosen] @ mu
            del chosen[np.argmin(mu)]
    return y, None


def paper_direction(A, c):
    return steps.paper_direction(empty_span(-A), everything(A), c)


def with_halved_radius(fall):
    return lambda span, cost, x, radius, reach: fall(span, cost, x, radius / 2, reach)


def by_the_paper(project):
    """A mutant that takes the paper's direction, where there is one, for the steepest."""
    return lambda span, active, g, start: (
        steps.paper_direction(span, active, g) or project(span, active, g)
    )


def never_releasing(_):
    """A mutant that halts wherever the rows that it touches span the cost."""

    def mutated(span, touching, cost):
        return Projection(*ignoring_signs(None)(span, touching, cost))

    return mutated


NO_RELEASE = mutant("π of any sign", steps, "cone_projection", ignoring_signs)


# The statements


@holds("MURTY-1", drops(), NO_RELEASE)
def test_the_halting_condition(A, b, c, w, radius):
    """MURTY-1. The drop halts if and only if J is not empty and some π ≥ 0 with Aᵀπ = c vanishes
    outside J.
    """
    for step in fall(A, b, c, w, radius)[0]:
        J = A @ step.x == b + radius * w
        halts = not can_fall(A[J], c)
        assert halts == (J.any() and solvable(equals(A[J].T, c), nonnegative(J.sum())))
        assert halts == (step.action == "halt")
        if halts:
            pi = step.multipliers
            assert equal(A.T @ pi, c) and (pi >= 0).all() and not pi[~J].any()
        else:
            assert (A[J] @ step.direction >= 0).all() and c @ step.direction < 0
        reached(halt=halts, slide=not halts and J.any(), degenerate=rank(A[J]) < J.sum())


@holds(
    "MURTY-2",
    drops(has_optimum=True),
    mutant("half the radius", steps, "fall", with_halved_radius),
    variant("without w, as printed", has_norms=False),
)
def test_the_gap_at_a_halt(A, b, c, w, radius, *, has_norms=True):
    """MURTY-2, corrected. At a halt the LP has an optimum, and with gap = ε Σ πᵢwᵢ over J:
    cᵀx = bᵀπ + gap, and bᵀπ ≤ z* ≤ cᵀx ≤ z* + gap. And x is optimal for the side b + εw.
    """
    halt = fall(A, b, c, w, radius)[0][-1]
    x, pi, best = halt.x, halt.multipliers, minimum(c, at_least(A, b))
    gap = radius * (pi * w if has_norms else pi)[halt.active].sum()
    assert halt.action == "halt" and c @ x == b @ pi + gap
    assert b @ pi <= best <= c @ x <= best + gap
    assert c @ x == minimum(c, at_least(A, b + radius * w))
    reached(dual_optimal=b @ pi == best, not_dual_optimal=b @ pi < best)


@proved("MURTY-2", variant("without w, as printed", has_norms=False))
def test_the_gap_identity(*, has_norms=True):
    """MURTY-2, for all sizes. If c = A_Jᵀπ and A_J x = b_J + εw_J, then cᵀx = πᵀb_J + επᵀw_J."""
    A, x, eps = MatrixSymbol("A", m, n), column("x", n), sympy.Symbol("epsilon")
    pi, b, w, e = (column(name, m) for name in ["π", "b", "w", "e"])
    gap = eps * pi.T @ (w if has_norms else e)
    assert same((A.T @ pi).T @ x, pi.T @ b + gap, given=[(A @ x, b + eps * w)])


@holds(
    "MURTY-3",
    drops(has_optimum=True),
    mutant(
        "no test of feasibility",
        steps,
        "landing",
        lambda landing: lambda span, halt: steps.Landing(landing(span, halt)[0], True),
    ),
)
def test_a_feasible_landing_is_optimal(A, b, c, w, radius):
    """MURTY-3. At a halt, every feasible x̂ with A_J x̂ = b_J is optimal, and then so is π."""
    (*_, halt), span = fall(A, b, c, w, radius)
    J, pi, best = halt.active, halt.multipliers, minimum(c, at_least(A, b))
    landings = at_least(A, b), equals(A[J], b[J])
    if solvable(*landings):
        assert -minimum(-c, *landings) == best == b @ pi
    point, is_optimal = steps.landing(span, halt)
    if is_optimal:
        assert (A @ point >= b).all() and c @ point == best == b @ pi
    reached(landing=is_optimal, miss=not is_optimal)


@holds(
    "MURTY-FALL", drops(), mutant("the paper's direction", steps, "cone_projection", by_the_paper)
)
def test_the_fall_ends(A, b, c, w, radius):
    """MURTY-FALL. Along the steepest directions, at a fixed radius, the drop halts or finds a ray
    after finitely many moves: |d|² depends only on J, and strictly decreases.
    """
    trace = fall(A, b, c, w, radius)[0]
    directions = [zeros(len(c)) if step.direction is None else step.direction for step in trace]
    for step, d in zip(trace, directions, strict=True):
        slack = A @ step.x - b - radius * w
        assert (slack >= 0).all() and equal(d, steepest_direction(-A[slack == 0], c))
    assert all(later @ later < d @ d for d, later in pairwise(directions))
    assert trace[-1].action == ("ray" if minimum(c, at_least(A, b)) == UNBOUNDED else "halt")
    reached(ray=trace[-1].action == "ray", long=len(trace) > 3)


@holds("MURTY-SMALL", drops(has_optimum=True), variant("at any radius", must_be_small=False))
def test_a_small_drop_finds_the_dual_optimum(A, b, c, w, radius, *, must_be_small=True):
    """MURTY-SMALL. Each LP has an ε₀ > 0 such that π is dual optimal at every halt with ε < ε₀.

    A halt has bᵀπ + εwᵀπ ≥ z*. So, among radii that leave the drop room, ε₀ can be the least
    (z* - bᵀπ) / wᵀπ over the dual vertices that are not optimal.
    """
    best = minimum(c, at_least(A, b))
    limits = [(best - b @ pi) / (w @ pi) for pi in vertices(A.T, c) if b @ pi < best]
    reached(too_large=limits and radius >= min(limits))
    if must_be_small and limits:
        radius = min(radius, min(limits) * mpq(999, 1000))
    assert b @ fall(A, b, c, w, radius)[0][-1].multipliers == best


@holds("MURTY-ART", planted_optima(), variant("M = eᵀπ*", is_strict=False))
def test_the_artificial_variable_vanishes(A, b, c, pi, excess, *, is_strict=True):
    """MURTY-ART. If M > eᵀπ* for some dual optimum π*, then every optimum of: minimise cᵀx + Mt
    subject to Ax + te ≥ b and t ≥ 0, has t = 0.
    """
    cost, t = np.append(c, pi.sum() + is_strict * excess), identity(len(c) + 1)[-1]
    region = at_least(np.column_stack([A, ones(len(A))]), b), at_least(t)
    best = minimum(cost, *region)
    assert best == b @ pi == minimum(c, at_least(A, b))
    assert not solvable(*region, at_most(cost, best), above(t))

    relaxed = polyhedron(-A, -b).relaxed(ones(len(A)), floor=0)
    G = matrix([relaxed.normals.dense(i) for i in range(len(A) + 1)])
    start, reach = t * (1 + max(0, b.max())), ones(len(G))
    for radius in (HALF**k for k in range(MOST_STEPS)):
        (*_, halt), span = fall(-G, -relaxed.limits, cost, reach, radius, start)
        start, (point, is_optimal) = halt.x, steps.landing(span, halt)
        if is_optimal:
            break
    assert point[-1] == 0 and cost @ point == best
    reached(no_interior=not solvable(above(A, b)), interior=solvable(above(A, b)))


@holds(
    "MURTY-DIR", touching_rows(), mutant("no release", steps, "paper_direction", never_releasing)
)
def test_the_papers_direction_is_sound_if_it_comes(A, c):
    """MURTY-DIR. If the paper's direction procedure stops, it gives a feasible descent direction or
    a valid halt. It need not stop, and its direction need not be the steepest.
    """
    found, literal = paper_direction(A, c), papers_procedure(A, c)
    assert (found is None) == (literal is None)
    reached(loop=found is None)
    if found is not None:
        y, pi = found
        assert equal(y, literal[0]) and y.any() == can_fall(A, c)
        if y.any():
            assert (A @ y >= 0).all() and c @ y < 0
        else:
            assert equal(A.T @ pi, c) and (pi >= 0).all() and equal(pi, literal[1])
        reached(halt=not y.any(), not_steepest=not equal(y, steepest_direction(-A, c)))


# The errata


@refuted("E14", "MURTY-2")
@pytest.mark.parametrize("scale", [ONE, mpq(1, 10**30)], ids=["large", "tiny"])
def test_a_halt_need_not_be_dual_optimal(scale):
    """E14 and MURTY-2 as printed. (11) and (12) lack the norms and sum over the rows outside J, and
    π is called dual optimal. Scaling b and ε together shows that no small gap makes it so.
    """
    A, b, c = matrix([[4, 3], [-4, 3], [0, 1]]), scale * vector([0, 0, 1]), vector([0, 1])
    w, radius = steps.reaches(polyhedron(-A, -b), "ball"), 3 * scale
    halt = fall(A, b, c, w, radius, start=scale * vector([0, 10]))[0][-1]
    x, J, pi, best = halt.x, halt.active, halt.multipliers, minimum(c, at_least(A, b))
    assert equal(x / scale, [0, 5]) and list(J) == [True, True, False] and equal(6 * pi, [1, 1, 0])
    assert b @ pi == 0 < best == scale
    for printed in radius * pi[J].sum(), radius * pi[~J].sum():
        assert c @ x != b @ pi + printed and not c @ x <= best + printed
    assert c @ x == b @ pi + radius * pi[J] @ w[J] == 5 * scale
    assert b @ fall(A, b, c, w, radius / 100, start=x)[0][-1].multipliers == best


@searched("E14", "MURTY-2")
def test_hypothesis_refutes_dual_optimality():
    """E14 and MURTY-2 as printed. The search is among true balls: every row has a rational norm."""

    def pi_is_dual_optimal(A, b, c, w, radius):
        assert b @ fall(A, b, c, w, radius)[0][-1].multipliers == minimum(c, at_least(A, b))

    rows = [[0, 1], [1, 0], [-1, 0], [0, -1], [4, 3], [-4, 3], [3, 4], [-3, 4], [4, -3], [-3, -4]]

    @st.composite
    def balls(draw):
        walls = draw(
            st.lists(st.tuples(st.sampled_from(rows), st.integers(1, 9)), min_size=1, max_size=5)
        )
        A, c = matrix([row for row, _ in walls]), vector([0, 1])
        assume(not can_fall(A, c))
        w = steps.reaches(polyhedron(-A, zeros(len(A))), "ball")
        return Instance(A=A, b=-w * vector(room for _, room in walls), c=c, w=w, radius=ONE)

    found = counterexample(pi_is_dual_optimal, balls())
    A, b, c, w, radius = vars(found).values()
    halt = fall(A, b, c, w, radius)[0][-1]
    assert equal(w * w, (A * A).sum(axis=1)) and not can_fall(A[halt.active], c)
    assert b @ halt.multipliers < max(b @ pi for pi in vertices(A.T, c))


@refuted("E15", "MURTY-DIR")
def test_the_papers_direction_procedure_can_loop():
    """E15 and MURTY-DIR as printed. The paper says that the procedure is finite whenever the drop
    can move. With its open choice made by lowest index, it loops there, and also at a halt.
    """
    A, c = matrix([[-1, 1], [-2, 1], [-1, 2]]), vector([0, 1])
    assert papers_procedure(A, c) is None and paper_direction(A, c) is None
    assert equal(solution(A[:2].T, c), [2, -1]) and A[2] @ vector([-HALF, -HALF]) < 0
    assert can_fall(A, c) and equal(5 * cone_projection(-A, c).direction, [-2, -1])

    A = matrix([[-2, 1], [-1, 1], [0, 1]])
    assert papers_procedure(A, c) is None and paper_direction(A, c) is None
    assert not can_fall(A, c) and not cone_projection(-A, c).direction.any()

    A, c = matrix([[1, -2, 1], [0, -1, 1]]), vector([0, 0, 1])
    assert equal(3 * paper_direction(A, c).direction, [-1, -1, -1])
    assert equal(2 * cone_projection(-A, c).direction, [0, -1, -1])


@refuted("E15")
@pytest.mark.parametrize(
    ("ranking", "rows"),
    [
        ("oldest", [[-1, 1], [-2, 1], [-1, 2]]),
        ("newest", [[-2, 2, 1], [0, 1, 1], [-1, 2, 2], [-2, -2, 1], [-1, 0, 0], [-1, -1, 2]]),
    ],
)
def test_other_choices_of_rows_loop_too(ranking, rows):
    """E15. Preferring the rows that blocked first, or those that blocked last, is no cure."""
    A, c = matrix(rows), identity(len(rows[0]))[-1]
    assert can_fall(A, c) and papers_procedure(A, c, ranking) is None


@searched("E15", "MURTY-DIR")
def test_hypothesis_refutes_the_finiteness_of_the_procedure():
    """E15 and MURTY-DIR as printed. A state that comes twice shows that the loop never ends."""

    def it_stops_if_the_drop_can_move(A, c):
        assert paper_direction(A, c) is not None or not can_fall(A, c)

    found = counterexample(it_stops_if_the_drop_can_move, touching_rows())
    assert papers_procedure(found.A, found.c) is None and can_fall(found.A, found.c)


@refuted("E16")
@pytest.mark.parametrize("M", [2, 10, 1000])
def test_the_artificial_variable_needs_its_sign(M):
    """E16. (3) leaves t free. Minimise x over x ≥ 0, and over 0 ≤ x ≤ 1: both go wrong."""
    cost, rows, sides = vector([1, M]), matrix([[1, 1], [-1, 1]]), vector([0, -1])
    assert minimum(cost, at_least(rows[0])) == UNBOUNDED
    assert equal(Answer(program(cost, rows, sides)).x, [HALF, -HALF])
    for count in 1, 2:
        mended = program(cost, rows[:count], sides[:count], floor=[None, 0])
        assert equal(Answer(mended).x, [0, 0])
