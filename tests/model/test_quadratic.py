"""Q in the Python interface."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.sparse import csr_array

from exactlp import Builder, InputError, Problem
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.problem import require_linear

ONE = Fraction(1)


@pytest.mark.parametrize("convert", [list, np.array, csr_array])
def test_arrays_and_algebra_give_the_same_problem(convert):
    model = Builder()
    x, y = model.column("x1"), model.column("x2")
    model.minimize((x - 2 * y + 1) ** 2 / 10 + x * (y + 3) - y * x + (x - x + 2) * y**1)
    expected = Problem.from_arrays([3.2, 1.6], Q=convert([[0.2, -0.4], [-0.4, 0.8]]), constant=0.1)
    assert model.build() == expected
    assert "4 in Q" in repr(expected)


def test_squares_that_cancel_leave_a_linear_program():
    model = Builder()
    x = model.column("x")
    model.row("r", (x + 1) ** 2 - x * x <= 5)
    model.minimize(x * x - x**2)
    problem = model.build()
    assert (problem.quadratic, problem.row_upper) == (Matrix(), (4,))
    require_linear(problem, "this test")


@pytest.mark.parametrize(
    ("quadratic", "cause"),
    [
        ([[1, 2], [0, 1]], r"Q\[x1, x2\] is 2 and Q\[x2, x1\] is 0"),
        ([[1, 0]], "Q has 1 rows"),
        ([[1], [0]], "1 entries"),
        ([[1, 0], [0, float("nan")]], r"Q\[1, 1\]"),
    ],
)
def test_bad_arrays(quadratic, cause):
    with pytest.raises(InputError, match=cause):
        Problem.from_arrays([0, 0], Q=quadratic)


@pytest.mark.parametrize(
    ("quadratic", "cause"),
    [
        (Matrix((0, 0), (0, 0), (-ONE, ONE)), "twice"),
        (Matrix((1,), (1,), (ONE,)), "outside"),
        (Matrix((0,), (0,), (1.0,)), "no Fraction"),
        ([[1]], "from_arrays"),
    ],
)
def test_what_the_checker_relies_on(quadratic, cause):
    with pytest.raises(InputError, match=cause):
        replace(Problem.from_arrays([0]), quadratic=quadratic)
