"""Results of OSQP and of qpsolvers, as claims."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import exactlp
from exactlp import InputError, Problem

osqp = pytest.importorskip("osqp")
qpsolvers = pytest.importorskip("qpsolvers")

# qpsolvers warns when it finds no optimum, and when it converts a matrix.
pytestmark = pytest.mark.filterwarnings("ignore")

RNG = np.random.default_rng(3)
B = RNG.normal(size=(6, 3))
P, Q = B.T @ np.diag(RNG.uniform(1, 2, 6)) @ B, RNG.normal(size=3)
A = np.array([[1.0, 1, 1], [1, -1, 0]])
TIGHT = {"eps_abs": 1e-9, "eps_rel": 1e-9}


def run_osqp(P, A, lower, upper, **settings):
    solver = osqp.OSQP()
    matrices = scipy.sparse.triu(P, format="csc"), Q, scipy.sparse.csc_matrix(A)
    solver.setup(*matrices, np.array(lower), np.array(upper), verbose=False, **TIGHT, **settings)
    problem = Problem.from_arrays(Q, A, Q=P, row_lower=lower, row_upper=upper, column_lower=None)
    return problem, solver.solve(raise_error=False)


def test_osqps_point_and_duals():
    problem, result = run_osqp(P, A, [1, -np.inf], [1, -0.2])
    assert exactlp.certify(problem, result).verdict == "confirmed"
    sides = {"row_lower": [1, None], "row_upper": [1, -0.2], "column_lower": None}
    negated = Problem.from_arrays(-Q, A, Q=-P, sense="max", constant=4, **sides)
    assert exactlp.certify(negated, result).verdict == "confirmed"
    result.y = -result.y
    assert "duals are wrong" in exactlp.certify(problem, result).reason


def test_osqps_other_statuses():
    infeasible = exactlp.certify(*run_osqp(P, A[[0, 0]], [1, 2], [1, 3]))
    unbounded = exactlp.certify(*run_osqp(0 * P, A, [1, 0], [1, 1]))
    assert (infeasible.verdict, infeasible.status) == ("confirmed", "infeasible")
    assert (unbounded.verdict, unbounded.status) == ("confirmed", "unbounded")
    with pytest.raises(InputError, match="claims nothing: its status is maximum iterations"):
        exactlp.certify(*run_osqp(P, A, [1, 0], [1, 1], max_iter=1))


def test_bounds_that_osqp_had_as_rows():
    _, result = run_osqp(P, np.vstack([A, np.eye(3)]), [1, 0, 0, 0, 0], [1] * 5)
    problem = Problem.from_arrays(Q, A, Q=P, row_lower=[1, 0], row_upper=1, column_upper=1)
    judgement = exactlp.certify(problem, result)
    assert judgement
    assert "duals are not judged" in judgement.notes[0]


def run_qpsolvers(solver, upper):
    settings = {} if solver == "clarabel" else TIGHT
    bounds = np.full(3, -np.inf), np.full(3, upper)
    model = qpsolvers.Problem(P, Q, A[1:], np.array([-0.2]), A[:1], np.array([1.0]), *bounds)
    return qpsolvers.solve_problem(model, solver, **settings)


@pytest.mark.parametrize("solver", ["osqp", "piqp", "clarabel"])
def test_a_qpsolvers_solution_holds_its_problem(solver):
    solution = run_qpsolvers(solver, 0.5)
    assert exactlp.certify(solution).verdict == "confirmed"
    solution.y = np.add(solution.y, 1)
    assert "duals are wrong" in exactlp.certify(solution.problem, solution).reason


def test_a_qpsolvers_solution_beside_arrays_with_the_equations_first():
    solution = run_qpsolvers("osqp", np.inf)
    sides = {"row_lower": [1, None], "row_upper": [1, -0.2], "column_lower": None}
    judgement = exactlp.certify(Problem.from_arrays(Q, A, Q=P, **sides), solution)
    assert judgement
    assert "the test of the claimed duals" in judgement.unchecked


@pytest.mark.parametrize("solver", ["osqp", "clarabel"])
def test_qpsolvers_without_an_optimum(solver):
    solution = run_qpsolvers(solver, 0.1)
    assert exactlp.certify(solution).verdict == "confirmed"
    assert "A[0]" in exactlp.conflict(solution.problem).rows
    solution.extras = {}
    with pytest.raises(InputError, match="claims nothing"):
        exactlp.certify(solution)


def test_a_claimed_series_is_matched_by_labels_that_are_numbers():
    problem = Problem.from_arrays(pd.Series({7: 1, 9: -1}), column_upper=1)
    assert exactlp.certify(problem, pd.Series({9: 1, 7: 0})).verdict == "exact"
