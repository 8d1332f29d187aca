"""`Problem.convexified`."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import exactlp
from exactlp import InputError, InvalidCertificate, Optimal, Problem
from exactlp.trusted.matrix import Matrix


def covariance(days, assets, seed=1):
    returns = np.random.default_rng(seed).normal(0.001, 0.02, (days, assets))
    returns += np.random.default_rng(seed + 1).normal(0, 0.03, (days, 1))
    return 2 * np.cov(returns, rowvar=False)


def model(Q, sense="min"):
    return Problem.from_arrays(np.zeros(len(Q)), Q=Q, sense=sense)


def is_convex(problem, shift=0):
    diagonal = [(j, j, Fraction(shift)) for j in set(problem.quadratic.rows)]
    shifted = replace(problem, quadratic=Matrix.from_entries([*problem.quadratic, *diagonal]))
    try:
        exactlp.check(shifted, Optimal(0, {}, {}))
    except InvalidCertificate:
        return False
    return True


def nearly_singular_path(size, deficit):
    """A path's Laplacian, which is sparse and singular, less `deficit` on its diagonal."""
    Q = [[Fraction(-(abs(i - j) == 1)) for j in range(size)] for i in range(size)]
    for i, row in enumerate(Q):
        row[i] = -sum(row) - Fraction(deficit)
    return Q


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "Q",
    [
        covariance(5, 8),
        covariance(6, 25),
        covariance(6, 25) * 1e9,
        np.array(nearly_singular_path(40, "3e-13")),
        np.array(nearly_singular_path(40, "3e-41")),
        np.array(nearly_singular_path(3, "3e-200")),
        np.array([[0, 1e-20], [1e-20, 1]]),
    ],
)
def test_the_shift_is_the_least_power_of_ten_that_suffices(Q, sign):
    problem = model(sign * Q, "min" if sign > 0 else "max")
    convex = problem.convexified()
    ((name, shift),) = convex.changes
    assert (name, shift.numerator, str(shift.denominator).rstrip("0")) == ("convexify", 1, "1")
    diagonal = [(j, j, sign * shift) for j in range(len(Q))]
    assert convex.quadratic == Matrix.from_entries([*problem.quadratic, *diagonal])
    assert is_convex(convex)
    assert not is_convex(problem, sign * shift / 10)


def test_a_semidefinite_q_is_left_as_it_is():
    factors = np.random.default_rng(0).integers(-9, 9, (5, 30))
    for Q in factors.T @ factors, covariance(50, 20), [[1, 2], [2, 4]], [[0]]:
        problem = model(Q)
        assert problem.convexified() is problem


def test_a_column_without_an_entry_in_q_stays_linear():
    convex = model([[1, 0, 0], [0, -1e-15, 0], [0, 0, 0]]).convexified()
    assert list(convex.quadratic) == [(0, 0, 1 + Fraction("1e-15"))]


@pytest.mark.parametrize("size", [2, 20])
def test_more_than_rounding_is_refused(size):
    def with_deficit(deficit):
        Q = np.array(nearly_singular_path(size, deficit))
        return model(Q * Fraction(3, 2) / Q.max())

    assert with_deficit("5e-10").convexified().changes == (("convexify", Fraction("1e-9")),)
    with pytest.raises(InputError, match="not convex, and by more than rounding"):
        with_deficit("2e-9").convexified()


def test_least_variance_from_fewer_days_than_assets():
    rows = {"A": np.ones((1, 8)), "row_lower": 1, "row_upper": 1}
    problem = Problem.from_arrays(np.zeros(8), Q=covariance(5, 8), **rows)
    with pytest.raises(InputError, match="give --convexify"):
        exactlp.solve(problem)
    assert abs(exactlp.solve(problem.convexified()).objective - 0.00108968) < 1e-8
