"""Each of Wei's steps on numbers worked by hand, with the cases at the edge of each exit."""

import numpy as np
import pytest
from gmpy2 import mpq
from scipy.sparse import csr_array

from exactlp.methods.arithmetic import rationals
from exactlp.methods.interior.wei import steps


def position(rows, rhs, z, cost=None):
    return steps.Position(steps.System.exact(rows, rhs, cost), rationals(z))


def test_a_system_has_no_cost_unless_it_is_given():
    assert list(steps.System.exact([[1, 2, 3]], [4]).cost) == [0, 0, 0]


def test_the_correction_is_the_shortest_relative_change_that_removes_the_residual():
    at = position([[1, 2]], [58], [3, 2])
    y, p = steps.correction(at)
    assert (list(at.residual), list(y)) == ([51], [mpq(51, 25)])
    assert list(p) == [mpq(153, 25), mpq(204, 25)]
    assert list(position([[1, 2]], [58], steps.moved(at.z, p, mpq(1, 3))).residual) == [34]


@pytest.mark.parametrize(
    ("rows", "rhs", "p", "is_infeasible", "is_interior"),
    [
        ([[1, 0]], ["-1/4"], ["-5/4", 0], True, False),  # a zero in p does not bar the exit
        ([[1]], [-1], [-2], True, False),
        ([[1]], [0], [-1], False, False),  # feasible, with bᵀy = 0 and no interior
        ([[1]], ["1/4"], ["-3/4"], False, True),
        ([[1]], [1], [0], False, True),
        ([[1, 0], [0, 1]], ["3/2", -1], ["1/2", -2], False, False),
    ],
)
def test_the_exits_at_their_edges(rows, rhs, p, is_infeasible, is_interior):
    at = position(rows, rationals(rhs), [1] * len(p))
    found = steps.correction(at)
    assert list(found.p) == list(rationals(p))
    assert steps.proves_infeasible(at.system, found) == is_infeasible
    assert steps.reaches_interior(found.p) == is_interior


@pytest.mark.parametrize(("p", "length"), [([-7, 9], "2/21"), (["-1/2", 9], "2/3"), ([5], "2/3")])
def test_damping_takes_at_most_the_fraction_of_the_residual_and_of_each_variable(p, length):
    assert steps.damping(rationals(p), mpq(2, 3)) == mpq(length)


@pytest.mark.parametrize("near", [None, rationals([7])])
def test_the_estimates_do_not_depend_on_the_earlier_one(near):
    y, v, projected = steps.estimates(position([[1, 2]], [7], [3, 2], [5, 1]), near)
    assert list(y) == [mpq(53, 25)]
    assert list(v) == [mpq(72, 25), mpq(-81, 25)]
    assert list(projected) == [mpq(216, 25), mpq(-162, 25)]


def test_an_earlier_estimate_avoids_cancellation():
    matrix = csr_array([[1.0, 1.0]])
    cost = np.array([2.0**52, 2.0**52 + 1])
    system = steps.System(matrix, np.ones(1), cost, steps.NormalEquations(matrix))
    found = steps.estimates(steps.Position(system, np.array([0.3, 0.6])), cost[:1])
    assert found.v == pytest.approx([-0.8, 0.2])


@pytest.mark.parametrize(
    ("projected", "length"), [(["1/5", -9], mpq(10, 3)), ([0, -1], None), ([0], None)]
)
def test_only_a_falling_variable_limits_the_descent(projected, length):
    assert steps.descent_length(rationals(projected), mpq(2, 3)) == length


def test_a_variable_that_only_equals_its_multiplier_is_discarded():
    assert list(steps.kept(rationals([2] * 4), rationals([1, 2, 3, -3]))) == [1, 0, 0, 0]


@pytest.mark.parametrize(
    ("rhs", "floor", "is_within"),
    [(0, (), True), (1, (), True), (1.125, (), False), (2.5, (3,), True), (2.625, (3,), False)],
)
def test_a_residual_is_measured_against_its_rows_terms(rhs, floor, is_within):
    system = steps.System(csr_array([[1.0, -2.0]]), np.array([rhs]), None, None)
    assert steps.Position(system, np.array([1, 0.5])).is_within(0.5, *floor) == is_within
