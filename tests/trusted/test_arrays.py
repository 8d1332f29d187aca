"""`Problem.from_arrays` with labelled data, and with a Q that is not quite symmetric."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import exactlp
from exactlp import InputError, Problem

A = pd.DataFrame({"doors": [1, 0, 3], "windows": [0, 2, 2]}, index=["p1", "p2", "p3"])
COST = pd.Series({"windows": 5, "doors": 3})
LIMIT = pd.Series({"p3": 18, "p1": 4, "p2": 12})


def wyndor(c=COST, A=A, row_upper=LIMIT, **others):
    return Problem.from_arrays(c, A, row_upper=row_upper, sense="max", **others)


def test_labels_are_aligned_and_become_names():
    result = exactlp.solve(wyndor())
    assert (result.objective, dict(result.x)) == (36, {"doors": 2, "windows": 6})
    assert result.y["p3"] == 1


def test_every_argument_is_aligned():
    Q = pd.DataFrame([[1, 4], [2, 1]], index=["windows", "doors"], columns=["doors", "windows"])
    problem = wyndor(Q=Q, row_lower=-LIMIT, column_lower=-COST, column_upper=COST.to_frame().T)
    assert (problem.column_lower, problem.column_upper) == ((-3, -5), (3, 5))
    assert problem.row_lower == (-4, -12, -18)
    assert sorted(problem.quadratic) == [(0, 0, 2), (0, 1, 1), (1, 0, 1), (1, 1, 4)]


@pytest.mark.parametrize(
    "arguments",
    [
        {"c": COST.to_frame()},
        {"c": [3, 5], "column_lower": [0, 0]},
        {"c": pd.Series([3, 5])},
        {"column_lower": [0, 0]},
        {"column_names": ["windows", "doors"]},
        {"A": [A.loc["p3"], A.loc["p1"][::-1], A.loc["p2"]]},
        {"A": A.set_axis([0, 1], axis=1), "c": pd.Series({1: 5, 0: 3})},
        {"A": A.set_axis(["7", "9"], axis=1), "c": pd.Series({9: 5, 7: 3})},
        {"A": A.set_axis(["a", "a", "b"]), "row_upper": pd.Series([4, 12, 18], ["a", "a", "b"])},
        {
            "A": A.set_axis(pd.MultiIndex.from_tuples([("a", 1), ("a", 2)]), axis=1),
            "c": pd.Series({("a", 2): 5, ("a", 1): 3}),
        },
    ],
)
def test_other_ways_to_give_the_same_model(arguments):
    assert exactlp.solve(wyndor(**arguments)).objective == 36


def test_data_with_pandas_default_labels_keeps_our_default_names():
    problem = wyndor(pd.Series([3, 5]), pd.DataFrame(A.to_numpy()), pd.Series([4, 12, 18]))
    assert problem == wyndor([3, 5], A.to_numpy(), [4, 12, 18])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"c": COST.rename({"doors": "door"})}, "A has the column doors, but c does not"),
        ({"row_upper": LIMIT[:2]}, "A has the row p2, but row_upper does not"),
        ({"c": pd.concat([COST, COST])}, "c has a column label twice"),
        ({"column_upper": [1, 2]}, "the order of column_upper is not clear"),
        ({"column_names": ["u", "v"]}, "the order of column_names is not clear"),
        ({"A": A.to_numpy(), "column_upper": COST[::-1]}, "the order of A is not clear"),
        ({"A": A.set_axis([1, 2, 3]), "row_upper": pd.Series([4, 12, 18])}, "A has the row 3"),
    ],
)
def test_labels_that_do_not_settle_the_order_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        wyndor(**arguments)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_rounding_in_q_is_averaged_exactly(dtype):
    rng = np.random.default_rng(3)
    B = rng.normal(size=(9, 5)).astype(dtype)
    Q = B.T @ np.diag(rng.uniform(1, 2, 9).astype(dtype)) @ B
    Q[0, 1] = np.nextafter(Q[1, 0], dtype(9))
    entries = Problem.from_arrays([0] * 5, Q=Q).quadratic.by_row(5)
    assert entries[0][1] == entries[1][0] == (Fraction(str(Q[0, 1])) + Fraction(str(Q[1, 0]))) / 2


@pytest.mark.parametrize(
    "Q", [[[2, 1], [0, 2]], scipy.sparse.csc_array([[2, 0], [1, 2]]), [[1, 1e-11], [0, 1]]]
)
def test_a_triangular_q_is_refused_with_both_meanings(Q):
    with pytest.raises(InputError, match=r"Q \+ Q.T - diag\(Q\).*\(Q \+ Q.T\) / 2"):
        Problem.from_arrays([0, 0], Q=Q)


def test_a_q_that_is_plainly_not_symmetric_is_refused():
    with pytest.raises(InputError, match="Q must be symmetric"):
        Problem.from_arrays([0, 0], Q=[[2, 1], [1.000001, 2]])


def test_farkas_matches_labels_too():
    assert exactlp.farkas(A, pd.Series({"p3": 18, "p1": 2, "p2": 12})).x == (2, 6)
