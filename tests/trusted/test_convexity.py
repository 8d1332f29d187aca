"""Each rejection test changes a valid model and certificate so that one condition fails."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactlp
from exactlp import InvalidCertificate, Optimal, Problem, Unbounded, check
from exactlp.trusted import convexity as checker_convexity
from exactlp.trusted.checker import accepted as check_with_tick
from exactlp.trusted.matrix import Matrix
from tests.engine.qp.programs import (
    by_enumeration,
    convex_programs,
    fewer_examples,
    gram,
    symmetric_matrices,
)
from tests.strategies import SMALL
from tests.support import parse

TINY = Fraction(1, 10**60)
MODEL = """Minimize
 obj: - 3 a + 1 + [ 2 a ^ 2 + 2/3 a * b + b ^ 2 ] / 2
Subject To
 pin: b = 3
End"""
OPTIMUM = Optimal("9/2", {"a": 1, "b": 3}, {"pin": "10/3"})
SINGULAR = [[2, 1, 3, 0], [1, 2, 3, 0], [3, 3, 6, 0], [0, 0, 0, 0]]
WITNESS = {"x3": {"x1": 1, "x2": 1}}


def check_origin(quadratic, witness=None, sense="min"):
    """With no costs the origin is stationary, so only convexity can fail."""
    problem = Problem.from_arrays([0] * len(quadratic), Q=quadratic, sense=sense)
    check(problem, Optimal(0, {}, {}, witness or {}))


def is_semidefinite(quadratic):
    matrix, indices = sympy.Matrix(quadratic), range(len(quadratic))
    subsets = (list(chosen) for count in indices for chosen in combinations(indices, count + 1))
    return all(matrix.extract(chosen, chosen).det() >= 0 for chosen in subsets)


def test_the_valid_pair_in_both_senses():
    problem = parse(MODEL)
    check(problem, OPTIMUM)
    opposite = Matrix.from_entries((i, j, -value) for i, j, value in problem.quadratic)
    mirror = replace(problem, sense="max", cost=[-c for c in problem.cost], quadratic=opposite)
    check(mirror, Optimal("-5/2", OPTIMUM.x, {"pin": "-10/3"}))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"x": {"a": 1 + TINY, "b": 3}}, "column a has reduced cost"),
        ({"y": {"pin": Fraction(10, 3) - TINY}}, "column b has reduced cost"),
        ({"objective": Fraction(9, 2) + TINY}, "objective is stated"),
        ({"objective": -2}, "at x it is 9/2"),  # the linear part alone
        ({"objective": 11}, "at x it is 9/2"),  # xᵀQx not halved
    ],
)
def test_the_gradient_and_the_objective_include_q(change, reason):
    with pytest.raises(InvalidCertificate, match=reason):
        check(parse(MODEL), replace(OPTIMUM, **change))


def test_the_optimum_of_the_linear_part_is_not_accepted():
    linear = Problem.from_arrays([-1], column_upper=2)
    certificate = exactlp.solve(linear).certificate
    with pytest.raises(InvalidCertificate, match="reduced cost 1"):
        check(replace(linear, quadratic=gram([[1]], 1)), certificate)


def test_a_ray_must_be_flat():
    problem = Problem.from_arrays([-1, 0], Q=[[1, -1], [-1, 1]])
    check(problem, Unbounded({}, {"x1": 1, "x2": 1}))
    with pytest.raises(InvalidCertificate, match="Q·ray") as caught:
        check(problem, Unbounded({}, {"x1": 1, "x2": 1 + TINY}))
    assert caught.value.column == "x1"


@pytest.mark.parametrize(
    "quadratic",
    [
        [[-TINY]],
        [[0, TINY], [TINY, 1]],
        [[0, 1], [1, 0]],
        [[1, 1], [1, 1 - TINY]],
        [[1, 10**40], [10**40, 10**80 - 1]],
        [[2, 1, 3], [1, 2, 3], [3, 3, 6 - TINY]],
        [[1, 1, 0], [1, 1, TINY], [0, TINY, 1]],
        [[1, 0, 0], [0, 1, 2], [0, 2, 1]],
    ],
)
def test_a_stationary_point_of_a_non_convex_objective(quadratic):
    with pytest.raises(InvalidCertificate, match="not convex"):
        check_origin(quadratic)


def test_a_maximum_needs_a_concave_objective():
    check_origin([[-1]], sense="max")
    with pytest.raises(InvalidCertificate, match="not concave"):
        check_origin([[1]], sense="max")


@given(symmetric_matrices())
def test_convexity_agrees_with_the_principal_minors(quadratic):
    if is_semidefinite(quadratic):
        check_origin(quadratic)
    else:
        with pytest.raises(InvalidCertificate, match="not convex"):
            check_origin(quadratic)


@given(symmetric_matrices(), st.integers(0, 12))
def test_rounded_cholesky_is_sound_however_coarse(quadratic, bits):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checker_convexity, "_SPARE_BITS", bits)
        problem = Problem.from_arrays([0] * len(quadratic), Q=quadratic)
        rows = checker_convexity.integer_rows(problem.quadratic, problem.column_names, 1)
        passes = rows and checker_convexity._is_sum_of_squares(rows, lambda: None)
    assert not passes or is_semidefinite(quadratic)


def test_definite_blocks_and_witnessed_ones_need_no_exact_elimination(monkeypatch):
    monkeypatch.setattr(checker_convexity, "first_bad_pivot", lambda *_: pytest.fail("too slow"))
    check_origin([[Fraction(1, i + j + 1) for j in range(12)] for i in range(12)])
    check_origin([[1, 10**40], [10**40, 2 * 10**80]])
    check_origin([[1, -1, 0], [-1, 2, -1], [0, -1, 1]])
    check_origin(SINGULAR, WITNESS)


@pytest.mark.parametrize(
    ("witness", "reason"),
    [
        ({"x3": {"x1": 1, "x2": 1 + TINY}}, "x3 of Q is not the stated combination"),
        ({"x3": {}}, "not the stated combination"),
        ({"x3": {"x3": 1}}, "itself dependent"),
        (WITNESS | {"x1": {"x3": 1, "x2": -1}}, "itself dependent"),
        ({"x3": {"x1": 1, "x2": 1, "stranger": 1}}, "stranger .* no entry in Q"),
        ({"x4": {}}, "x4 .* no entry in Q"),
    ],
)
def test_a_false_witness(witness, reason):
    check_origin(SINGULAR)
    with pytest.raises(InvalidCertificate, match=reason):
        check_origin(SINGULAR, witness)


def test_a_true_witness_cannot_hide_negative_curvature():
    with pytest.raises(InvalidCertificate, match="not convex"):
        check_origin([[-1, -1], [-1, -1]], {"x2": {"x1": 1}})


def test_the_proof_of_convexity_can_be_stopped():
    def tick():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        check_with_tick(Problem.from_arrays([0] * 4, Q=SINGULAR), Optimal(0, {}, {}), tick)


@fewer_examples
@given(convex_programs(SMALL, 2, 2), st.data())
def test_a_certificate_for_another_q_passes_only_if_it_is_true(problem, data):
    certificate = exactlp.solve(problem, "simplex").certificate
    width, sign = len(problem.cost), 1 if problem.sense == "min" else -1
    more = gram([data.draw(st.lists(SMALL, min_size=width, max_size=width))], width, sign)
    other = replace(problem, quadratic=Matrix.from_entries([*problem.quadratic, *more]))
    try:
        check(other, certificate)
    except InvalidCertificate:
        assert other != problem
    else:
        assert by_enumeration(other) == (
            certificate.status,
            getattr(certificate, "objective", None),
        )


def sparse_symmetric(random):
    """Nearly semidefinite, and sparse enough that elimination fills it in."""
    size = random.randint(2, 6)
    matrix = [[0] * size for _ in range(size)]
    for i, j in combinations(range(size), 2):
        matrix[i][j] = matrix[j][i] = random.choice([0, random.randint(-400, 400)])
    for i in range(size):
        matrix[i][i] = random.randint(400, 700)
    return matrix


def by_fractions(matrix):
    """Whether it is semidefinite, by dense elimination."""
    while matrix:
        (pivot, *line), *rest = matrix
        if pivot < 0 or (not pivot and any(line)):
            return False
        matrix = [
            [a - Fraction(row[0] * b, pivot or 1) for a, b in zip(row[1:], line, strict=True)]
            for row in rest
        ]
    return True


def by_names(matrix):
    return {
        str(i): {str(j): a for j, a in enumerate(row) if a or i == j}
        for i, row in enumerate(matrix)
    }


def test_each_step_of_the_rounded_cholesky_subtracts_a_semidefinite_matrix(monkeypatch):
    random, pivots, steps = Random(0), checker_convexity.pivots, []

    def watched(rest):
        def dense():
            return [[rest.get(i, {}).get(j, 0) for j in names] for i in names]

        names = list(rest)
        before = dense()
        for step in pivots(rest):
            yield step
            pairs = zip(before, before := dense(), strict=True)
            steps.append([[a - b for a, b in zip(*pair, strict=True)] for pair in pairs])

    monkeypatch.setattr(checker_convexity, "pivots", watched)
    monkeypatch.setattr(checker_convexity, "_SPARE_BITS", 0)
    for _ in range(60):
        checker_convexity._is_sum_of_squares(by_names(sparse_symmetric(random)), lambda: None)
    assert len(steps) > 100
    assert all(map(by_fractions, steps))


def test_exact_elimination_with_fill():
    random = Random(0)
    for _ in range(100):
        matrix = sparse_symmetric(random)
        bad = checker_convexity.first_bad_pivot(by_names(matrix), lambda: None)
        assert (bad is None) == by_fractions(matrix)
    cycle = [[2, -1, 0, -1], [-1, 2, -1, 0], [0, -1, 2, -1], [-1, 0, -1, 2]]
    assert checker_convexity.first_bad_pivot(by_names(cycle), lambda: None) is None
    cycle[3][3] -= TINY
    assert checker_convexity.first_bad_pivot(by_names(cycle), lambda: None) is not None
