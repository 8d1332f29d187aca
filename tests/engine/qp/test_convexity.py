"""The refusal of non-convex objectives, and the witness for singular ones."""

import pickle
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given

import exactlp
from exactlp import InputError, InvalidCertificate, Optimal, Problem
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
    assert nudge == "-1" or "was rounded" in str(caught.value)


@pytest.mark.parametrize("rank", [2, 10, 23, 24])
def test_the_witness_leaves_a_definite_block(rank, tmp_path, monkeypatch):
    problem = least_squares(rank)
    certificate = exactlp.solve(problem).certificate
    assert len(certificate.dependent_columns) == 24 - rank
    exactlp.check(problem, replace(certificate, dependent_columns={}))
    exactlp.write_certificate(certificate, tmp_path / "proof.json")
    assert exactlp.read_certificate(tmp_path / "proof.json") == certificate
    monkeypatch.setattr(checker_convexity, "_first_bad_pivot", lambda *_: pytest.fail("too slow"))
    exactlp.check(problem, certificate)


def test_a_pivot_too_small_for_long_floats_is_not_taken_for_zero():
    assert exactlp.solve(least_squares(10, nudge="1e-200")).objective == 0


def test_the_refusal_comes_before_any_other_status():
    problem = Problem.from_arrays([0], Q=[[1]], column_lower=1, column_upper=0, sense="max")
    with pytest.raises(InputError, match=r"not concave.*x1 = 1"):
        exactlp.solve(problem)


def test_the_command_exits_with_2():
    run = invoke("solve", "-", "--json", stdin="Minimize\n [ x ^ 2 + 4 x * y + y ^ 2 ] / 2\nEnd")
    assert run.exit_code == 2
    assert "dᵀQd = -2, along the direction d with x = 1, y = -1" in run.stderr
