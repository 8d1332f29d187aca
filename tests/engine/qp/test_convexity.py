"""The refusal of non-convex objectives, and the witness for singular ones."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

import exactlp
from exactlp import InputError, InvalidCertificate, Optimal, Problem
from exactlp.engine.qp import convexity
from exactlp.linalg.semidefinite import Pivots
from exactlp.trusted import convexity as checker_convexity
from exactlp.trusted.matrix import Matrix
from tests.engine.qp.programs import gram, symmetric_matrices
from tests.support import invoke


def curvature(problem, direction):
    values = [direction.get(name, 0) for name in problem.column_names]
    return sum(value * values[i] * values[j] for i, j, value in problem.quadratic)


def least_squares(rank, width=24, nudge=0):
    draw = random.Random(0).randint
    quadratic = gram([[draw(-9, 9) for _ in range(width)] for _ in range(rank)], width)
    quadratic = Matrix.from_entries([*quadratic, (3, 3, Fraction(nudge))])
    return replace(Problem.from_arrays([1] * width), quadratic=quadratic)


@given(symmetric_matrices())
def test_what_the_checker_would_reject_is_refused_with_a_direction(quadratic):
    problem = Problem.from_arrays([0] * len(quadratic), Q=quadratic)
    try:
        exactlp.check(problem, Optimal(0, {}, {}))
    except InvalidCertificate:
        with pytest.raises(InputError, match="not convex") as caught:
            exactlp.solve(problem, "simplex")
        assert curvature(problem, caught.value.direction) < 0
    else:
        assert exactlp.solve(problem, "simplex").objective == 0


@pytest.mark.parametrize("nudge", ["-1", "-1e-20", "-1e-200"])
def test_a_large_block_that_is_barely_not_convex(nudge):
    problem = least_squares(10, nudge=nudge)
    with pytest.raises(InputError, match="not convex") as caught:
        exactlp.solve(problem)
    assert curvature(problem, pickle.loads(pickle.dumps(caught.value)).direction) < 0
    assert ("--convexify" in str(caught.value)) == (nudge != "-1")


@pytest.mark.parametrize("rank", [2, 10, 23, 24])
def test_the_witness_leaves_a_definite_block(rank, tmp_path, monkeypatch):
    problem = least_squares(rank)
    certificate = exactlp.solve(problem).certificate
    assert len(certificate.dependent_columns) == 24 - rank
    exactlp.check(problem, replace(certificate, dependent_columns={}))
    exactlp.write_certificate(certificate, tmp_path / "proof.json")
    assert exactlp.read_certificate(tmp_path / "proof.json") == certificate
    monkeypatch.setattr(checker_convexity, "first_bad_pivot", lambda *_: pytest.fail("too slow"))
    exactlp.check(problem, certificate)


def test_a_pivot_too_small_for_long_floats_is_not_taken_for_zero():
    assert exactlp.solve(least_squares(10, nudge="1e-200")).objective == 0


@pytest.mark.parametrize("sense", ["min", "max"])
@pytest.mark.parametrize("wrong", [{0: 1, 1: 1}, {0: 2, 1: -1}, {0: 0}])
def test_a_wrong_direction_from_the_search_is_never_shown(sense, wrong, monkeypatch):
    sign = 1 if sense == "min" else -1
    problem = Problem.from_arrays([0, 0], Q=[[sign, 2 * sign], [2 * sign, 4 * sign]], sense=sense)
    monkeypatch.setattr(convexity, "eliminate", lambda *_: Pivots(direction=wrong))
    monkeypatch.setattr(convexity, "_short_directions", lambda *_: iter([wrong]))
    result = exactlp.solve(problem)
    assert result.status == "unknown"
    assert "the checker rejected" in result.reason


def test_a_search_that_misses_negative_curvature_proves_no_optimum(monkeypatch):
    monkeypatch.setattr(convexity, "eliminate", lambda *_: Pivots())
    result = exactlp.solve(Problem.from_arrays([0, 0], Q=[[1, 2], [2, 1]]), "simplex")
    assert result.status == "unknown"


@pytest.mark.parametrize("seed", range(30))
def test_sparse_blocks_are_judged_as_the_checker_judges_them(seed):
    draw, width = random.Random(seed), 40
    factors = [[0] * width for _ in range(draw.choice([25, 60]))]
    for row in factors:
        for j in draw.sample(range(width), 3):
            row[j] = Fraction(draw.randint(1, 9), draw.choice([-3, 1, 7]))
    j, nudge = draw.randrange(width), Fraction(-(seed % 2), 1000)
    quadratic = Matrix.from_entries([*gram(factors, width), (j, j, nudge)])
    problem = replace(Problem.from_arrays([0] * width), quadratic=quadratic)
    try:
        exactlp.check(problem, Optimal(0, {}, {}))
    except InvalidCertificate:
        with pytest.raises(InputError, match="not convex"):
            exactlp.solve(problem, "simplex")
    else:
        assert exactlp.solve(problem, "simplex").objective == 0


@pytest.mark.parametrize("method", ["auto", "simplex"])
def test_an_infeasible_model_is_infeasible_whatever_its_q(method):
    def model(**bounds):
        return Problem.from_arrays([0], [[1]], Q=[[1]], sense="max", **bounds)

    for problem in model(column_lower=1, column_upper=0), model(row_upper=-1):
        result = exactlp.solve(problem, method)
        assert result.status == "infeasible"
        exactlp.check(problem, result.certificate)
        assert exactlp.certify(problem, {"status": "infeasible"}).verdict == "confirmed"
    with pytest.raises(InputError, match=r"not concave.*x1 = 1"):
        exactlp.solve(model(row_upper=1), method)


def test_the_curvature_is_given_relative_to_q_and_to_a_unit_direction():
    with pytest.raises(InputError, match=r"unit direction, at -0\.5 times the largest entry"):
        exactlp.solve(Problem.from_arrays([0, 0], Q=[[1000, 2000], [2000, 1000]]))


def test_convexify_is_not_offered_if_another_direction_curves_far_more():
    with pytest.raises(InputError, match="not convex") as caught:
        exactlp.solve(Problem.from_arrays([0, 0], Q=[[-1e-20, 0], [0, -1]]))
    assert "convexify" not in str(caught.value)


def test_the_command_exits_with_2():
    run = invoke("solve", "-", "--json", stdin="Minimize\n [ x ^ 2 + 4 x * y + y ^ 2 ] / 2\nEnd")
    assert run.exit_code == 2
    assert "dᵀQd = -2, along the direction d with x = 1, y = -1" in run.stderr
