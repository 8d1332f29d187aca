"""A rounded solution tells a wrong basis from the optimal one, however small the error."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import exactlp
from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.lp.vertex import Vertex
from exactlp.model.basis import AT_LOWER, BASIC
from exactlp.runtime.budget import Budget

SIZE = 101


@pytest.fixture(scope="module")
def problem():
    """Ax = b in free columns with long values, and a last column that is in no row."""
    random = np.random.default_rng(0)
    matrix, sides = np.c_[random.random((SIZE, SIZE)), np.zeros(SIZE)], random.random(SIZE)
    return exactlp.Problem.from_arrays(
        np.r_[random.random(SIZE), 0],
        matrix,
        row_lower=sides,
        row_upper=sides,
        column_lower=[None] * SIZE + [0],
        column_upper=[None] * SIZE + [1],
    )


def vertex_of(problem):
    basis = np.array([BASIC] * SIZE + [AT_LOWER] * (SIZE + 1), dtype=np.int8)
    return Vertex(ArrayProblem.of(problem), basis, Budget(), is_doubtful=True)


def test_rounding_is_not_taken_for_an_error(problem):
    vertex = vertex_of(problem)
    assert vertex.visibly_wrong is None
    assert vertex.is_optimal


def test_a_tiny_error_shows_without_the_exact_solution(problem):
    exact = vertex_of(problem).x
    bound = Fraction(int(exact.numerators[0]), int(exact.denominator)) + Fraction(1, 10**60)
    wrong = replace(
        problem,
        column_lower=(bound, *problem.column_lower[1:]),
        cost=(*problem.cost[:-1], Fraction(-1, 10**60)),
    )
    rounded = vertex_of(wrong).visibly_wrong
    assert np.flatnonzero(rounded.violations.either).tolist() == [0]
    assert np.flatnonzero(rounded.is_mispriced).tolist() == [SIZE]
    assert rounded.above_lower.doubles()[0] == pytest.approx(-1e-60, rel=1e-12, abs=0)
    assert rounded.x.longest_bits() < exact.longest_bits() / 4


def test_an_error_below_the_precision_is_left_to_the_exact_solution(problem):
    wrong = replace(problem, cost=(*problem.cost[:-1], Fraction(-1, 10**300)))
    assert vertex_of(wrong).visibly_wrong is None
    assert exactlp.solve(wrong).x[wrong.column_names[-1]] == 1
