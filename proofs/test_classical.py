"""The classical base: four theorems of the alternative, duality, and complementary slackness.

Elimination decides which alternative holds, and exactlp must produce the witness of that one.
"""

import numpy as np
from hypothesis import strategies as st
from sympy import MatrixSymbol

import exactlp
from exactlp.trusted.claims import status as checker
from proofs.algebra import equal, identity, ones, zeros
from proofs.evidence import holds, mutant, proved, reached, variant
from proofs.instances import (
    NONNEGATIVE,
    Instance,
    draw_matrix,
    draw_rows,
    draw_size,
    draw_vector,
    systems,
)
from proofs.oracles import (
    INFEASIBLE,
    UNBOUNDED,
    above,
    at_least,
    at_most,
    below,
    equals,
    minimum,
    nonnegative,
    positive,
    solvable,
    standard_minimum,
)
from proofs.product import Answer, program, standard
from proofs.symbolic import column, m, n, same


@st.composite
def matrices(draw):
    return Instance(A=draw_matrix(draw, most_rows=5, most_columns=3))


@st.composite
def three_blocks(draw):
    width = draw_size(draw, 3)
    A, B, C = (draw_rows(draw, draw_size(draw, *sizes), width) for sizes in [(3,), (2, 0), (1, 0)])
    return Instance(A=A, B=B, C=C)


@st.composite
def feasible_pairs(draw):
    """x is primal feasible and y dual feasible. Zeros are so common that many are complementary."""
    A = draw_matrix(draw)
    x, v = (draw_vector(draw, A.shape[1], NONNEGATIVE) for _ in range(2))
    y = draw_vector(draw, len(A))
    return Instance(A=A, b=A @ x, c=A.T @ y + v, x=x, y=y)


@holds("FARKAS", systems(), variant("Aᵀy < 0 in place of Aᵀy ≤ 0", relation=below))
def test_farkas(A, b, *, relation=at_most):
    """FARKAS. Exactly one is solvable: Ax = b, x ≥ 0; or Aᵀy ≤ 0, bᵀy > 0."""
    first = solvable(equals(A, b), nonnegative(A.shape[1]))
    assert first != solvable(relation(A.T), above(b))
    answer = Answer(standard(A, b, zeros(A.shape[1])))
    if first:
        assert equal(A @ answer.x, b) and (answer.x >= 0).all()
    else:
        assert (A.T @ answer.y <= 0).all() and b @ answer.y > 0
    reached(first=first, second=not first)


@holds("GORDAN", matrices(), variant("y > 0 in place of y ≥ 0", signs=positive))
def test_gordan(A, *, signs=nonnegative):
    """GORDAN. Exactly one is solvable: Ax > 0; or Aᵀy = 0, y ≥ 0, y ≠ 0."""
    first = solvable(above(A))
    assert first != solvable(equals(A.T), signs(len(A)), above(ones(len(A))))
    answer = Answer(program(zeros(A.shape[1]), A, lower=1))
    if first:
        assert (A @ answer.x > 0).all()
    else:
        assert not (A.T @ answer.y).any() and (answer.y >= 0).all() and answer.y.any()
    reached(first=first, second=not first)


@holds("STIEMKE", systems(), variant("Aᵀy > 0 in place of Aᵀy ≥ 0", relation=above))
def test_stiemke(A, *, relation=at_least):
    """STIEMKE. Exactly one is solvable: Ax = 0, x > 0; or Aᵀy ≥ 0, Aᵀy ≠ 0."""
    width = A.shape[1]
    first = solvable(equals(A), positive(width))
    assert first != solvable(relation(A.T), above(A @ ones(width)))
    answer = Answer(program(zeros(width), A, 0, 0, floor=1))
    if first:
        assert not (A @ answer.x).any() and (answer.x > 0).all()
    else:
        assert (A.T @ -answer.y >= 0).all() and (A.T @ answer.y).any()
    reached(first=first, second=not first)


@holds("MOTZKIN", three_blocks(), variant("(y, z) ≠ 0 in place of y ≠ 0", counts_z=True))
def test_motzkin(A, B, C, *, counts_z=False):
    """MOTZKIN. Exactly one is solvable: Ax > 0, Bx ≥ 0, Cx = 0; or Aᵀy + Bᵀz + Cᵀw = 0 with
    y ≥ 0, y ≠ 0 and z ≥ 0.
    """
    rows, strict, signed = np.vstack([A, B, C]), len(A), len(A) + len(B)
    first = solvable(above(A), at_least(B), equals(C))
    pick = identity(len(rows))
    total = pick[: signed if counts_z else strict].sum(axis=0)
    assert first != solvable(equals(rows.T), at_least(pick[:signed]), above(total))
    lower, upper = [1] * strict + [0] * (len(rows) - strict), [None] * signed + [0] * len(C)
    answer = Answer(program(zeros(A.shape[1]), rows, lower, upper))
    x, y = answer.x, answer.y
    if first:
        assert (A @ x > 0).all() and (B @ x >= 0).all() and not (C @ x).any()
    else:
        assert not (rows.T @ y).any() and (y[:signed] >= 0).all() and y[:strict].any()
    reached(first=first, second=not first, all_blocks=len(B) and len(C))


@holds("WEAK-DUALITY", feasible_pairs(), variant("bᵀy < cᵀx", is_strict=True))
def test_weak_duality(A, b, c, x, y, *, is_strict=False):
    """WEAK-DUALITY. If Ax = b, x ≥ 0 and Aᵀy ≤ c, then bᵀy ≤ cᵀx, and the optimum lies between."""
    assert b @ y < c @ x if is_strict else b @ y <= c @ x
    assert b @ y <= Answer(standard(A, b, c)).value <= c @ x
    reached(gap=b @ y < c @ x, no_gap=b @ y == c @ x)


@proved("WEAK-DUALITY", variant("without Ax = b", is_feasible=False))
def test_the_duality_gap(*, is_feasible=True):
    """WEAK-DUALITY, for all sizes. If Ax = b and v = c - Aᵀy, then cᵀx - yᵀb = vᵀx."""
    A, x, c, y = MatrixSymbol("A", m, n), column("x", n), column("c", n), column("y", m)
    b = A @ x if is_feasible else column("b", m)
    assert same(c.T @ x - y.T @ b, (c - A.T @ y).T @ x)


@holds(
    "STRONG-DUALITY",
    systems(),
    variant("an infeasible LP has an unbounded dual", if_infeasible=[UNBOUNDED]),
)
def test_strong_duality(A, b, c, *, if_infeasible=(UNBOUNDED, INFEASIBLE)):
    """STRONG-DUALITY. If min cᵀx, Ax = b, x ≥ 0 has an optimum, so has max bᵀy, Aᵀy ≤ c, and of
    the same value. If either is unbounded the other is infeasible, and both may be infeasible.
    """
    primal, dual = standard_minimum(A, b, c), minimum(-b, at_most(A.T, c))
    answer = Answer(standard(A, b, c))
    assert answer.value == primal
    if primal == INFEASIBLE:
        assert dual in if_infeasible
    elif primal == UNBOUNDED:
        assert dual == INFEASIBLE
    else:
        assert primal == -dual == b @ answer.y and (A.T @ answer.y <= c).all()
    reached(
        optimal=answer.status == "optimal",
        unbounded=primal == UNBOUNDED,
        both_infeasible=primal == dual == INFEASIBLE,
    )


@holds(
    "SLACKNESS",
    feasible_pairs(),
    mutant("the checker skips it", checker, "require_complementary", lambda _: lambda *_: None),
)
def test_complementary_slackness(A, b, c, x, y):
    """SLACKNESS. Feasible x and y are both optimal if and only if xⱼ(c - Aᵀy)ⱼ = 0 for every j.
    The checker accepts just those pairs.
    """
    v = c - A.T @ y
    is_optimal = c @ x == standard_minimum(A, b, c) and -b @ y == minimum(-b, at_most(A.T, c))
    assert is_optimal == (not (x * v).any())
    assert is_optimal == _is_accepted(standard(A, b, c), c @ x, x, y)
    reached(optimal=is_optimal, not_optimal=not is_optimal, degenerate=(x + v == 0).any())


def _is_accepted(problem, objective, x, y):
    x, y = (
        dict(zip(problem.column_names, x, strict=True)),
        dict(zip(problem.row_names, y, strict=True)),
    )
    try:
        exactlp.check(problem, exactlp.Optimal(objective, x, y))
    except exactlp.InvalidCertificate:
        return False
    return True
