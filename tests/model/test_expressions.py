"""The builder, as a user of PuLP or CVXPY would try it."""

import copy
import operator
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import exactlp
from exactlp import Builder, InputError, Problem


@pytest.fixture
def builder():
    return Builder()


def test_expressions_and_relations_print_as_algebra(builder):
    x, y = builder.column("x"), builder.column("y")
    assert str(2 - y / 3 + 0.35 * x) == "0.35 x - 1/3 y + 2"
    assert repr(-((x - y) ** 2) + x) == "-x^2 + 2 x y - y^2 + x"
    assert list(map(repr, [x + 1 <= 2 * y, x > 3, x == 1, (x - y).between(1, 3), x - x])) == [
        *("x - 2 y <= -1", "x > 3", "x = 1", "1 <= x - y <= 3", "0")
    ]
    assert repr(builder.columns("v", 60).sum()).endswith("v(49) + (10 more)")


def test_a_row_needs_no_name(builder):
    x = builder.column("x")
    names = [
        builder.row(x <= 1),
        builder.row("r3", x <= 2),
        builder.row(x <= 3),
        builder.row(x <= 4, "after"),
        builder.row(x <= 5, name="keyword"),
        builder.row(name="both", relation=x <= 6),
        builder.row("first", relation=x <= 7),
        builder.row(relation=x <= 8),
    ]
    builder += x <= 9
    builder += x <= 10, "pair"
    assert names == ["r1", "r3", "r4", "after", "keyword", "both", "first", "r8"]
    assert builder.build().row_names == (*names, "r9", "pair")
    assert builder.build().row_upper == tuple(range(1, 11))


A = np.array([[0.1, 0, 2], [0, 0, 0], [1, -1, 3]])
B = np.array([1, 2, 0.3])


@pytest.mark.parametrize(
    "relations",
    [
        lambda xs: A @ xs <= B,
        lambda xs: operator.ge(B, A @ xs),
        lambda xs: A.tolist() @ xs <= B.tolist(),
        lambda xs: A.astype(np.float32) @ xs <= B.astype(np.float32),
        lambda xs: xs @ scipy.sparse.csr_array(A).T <= B,
        lambda xs: xs @ A.T - B <= 0,
        lambda xs: np.dot(A, xs) <= B,
        lambda xs: (A * xs).sum(axis=1) <= B,
        lambda xs: (A @ xs).between(None, B),
        lambda xs: A[:, 0] * xs[0] + xs[1] * A[:, 1] + A[:, 2] * xs[2] <= B,
        lambda xs: np.concatenate([A[:1] @ xs, A[1:] @ xs]) <= B,
        lambda xs: (A[i] @ xs <= B[i] for i in range(3)),
    ],
)
def test_arrays_of_columns_work_with_numpy(builder, relations):
    xs = builder.columns("x", 3, upper=[1, None, "1/3"])
    builder.row("cap", relations(xs))
    builder.minimize(B @ xs + xs @ np.eye(3) @ xs)
    assert builder.build() == Problem.from_arrays(
        B,
        A,
        Q=2 * np.eye(3),
        row_upper=B,
        column_upper=[1, None, "1/3"],
        row_names=["cap(0)", "cap(1)", "cap(2)"],
        column_names=["x(0)", "x(1)", "x(2)"],
    )


def test_an_assignment_problem_in_a_matrix_of_columns(builder, tmp_path):
    xs = builder.columns("x", (2, 2), integer=True)
    builder.row(xs.sum(axis=0) == 1)
    builder.row(np.sum(xs, axis=1) == 1)
    builder.minimize((np.array([[3, 1], [1, 4]]) * xs).sum())
    assert exactlp.solve(builder).value(xs).tolist() == [[0, 1], [1, 0]]
    exactlp.write(builder, tmp_path / "model.lp")
    assert exactlp.read(tmp_path / "model.lp") == builder.build()


@pytest.fixture
def solved(builder):
    x, y = builder.column("x"), builder.column("y")
    row = builder.row(3 * x + y <= 1)
    builder.maximize(x)
    return exactlp.solve(builder), x, y, row


def test_a_result_takes_variables_and_expressions(solved):
    result, x, y, row = solved
    third = Fraction(1, 3)
    assert (result.x[x], result.x.get(y), x in result.x, result.y[row]) == (third, 0, True, third)
    assert result.value(6 * x * x - y + 1) == Fraction(5, 3)
    assert result.value({x: [x, "y", 2]}) == {x: [third, 0, 2]}
    assert x + y not in result.x


def test_a_vector_converts_and_still_iterates_over_its_names(solved):
    x = solved[0].x
    assert list(x) == ["x", "y"]
    assert dict(x) == {"x": Fraction(1, 3), "y": 0}
    assert np.array(x).tolist() == [Fraction(1, 3), 0]
    assert np.array(x, dtype=float).tolist() == x.to_numpy().tolist() == [1 / 3, 0.0]
    assert x.to_pandas().equals(pd.Series({"x": 1 / 3, "y": 0.0}))
    assert x.to_pandas(object).to_dict() == pd.Series(x).to_dict() == dict(x)


def test_a_builder_can_be_copied_and_pickled(builder):
    builder.row(builder.column("x") <= 1)
    for twin in (copy.deepcopy(builder), pickle.loads(pickle.dumps(builder))):
        assert twin.build() == builder.build()


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda b, x: b.row(x < 1), "<=, >= or =="),
        (lambda b, x: b.row(0 <= x <= 1), "between"),
        (lambda b, x: b.row(np.array([x, x]) <= 1), "Builder.columns"),
        (lambda b, x: b.row(x), "minimize or maximize"),
        (lambda b, x: b.row("name"), "must compare"),
        (lambda b, x: b.row(True), "must compare"),
        (lambda b, x: b.row(x <= 1, 7), "must be a string"),
        (lambda b, x: b.row(Builder().column("y") <= 1), "this builder's"),
        (lambda b, x: b.column(3), "must be a string"),
        (lambda b, x: b.columns("y", 2.5), "shape"),
        (lambda b, x: b.columns("y", 2, [1, 2, 3]), "shape"),
        (lambda b, x: b.minimize(x <= 1), "not the relation x <= 1"),
        (lambda b, x: b.minimize(b.columns("y", 2)), "sum"),
        (lambda b, x: np.eye(3) @ b.columns("y", 2), "needs 3"),
        (lambda b, x: 1 / x, "dividing"),
        (lambda b, x: abs(x), "between"),
        (lambda b, x: exactlp.solve(b).value(Builder().column("y")), "no column y"),
        (lambda b, x: exactlp.solve(b).value(None), "expected an expression"),
        (lambda b, x: b.row(x <= -1) and exactlp.solve(b).value(x), "infeasible"),
    ],
)
def test_a_mistake_says_what_to_do(builder, mistake, advice):
    with pytest.raises(InputError, match=advice):
        mistake(builder, builder.column("x"))
