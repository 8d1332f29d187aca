"""Each atom, evaluated in rationals, agrees with CVXPY's own value of it."""

import math

import numpy as np
import pytest
import scipy.sparse

from exactlp.bridges import to_problem

cp = pytest.importorskip("cvxpy")

RNG = np.random.default_rng(1)
X, T, V, S = (cp.Variable(shape) for shape in ((2, 3), (2, 3, 3), 3, ()))
M, W = RNG.integers(-9, 9, (3, 3)) / 10, RNG.integers(1, 9, 3) / 10
P = cp.Parameter(3, value=W - 0.45)

AFFINE = {
    "products": lambda: (X @ M).T @ W[:2] + M @ V + V @ M + W @ V,
    "sparse": lambda: scipy.sparse.csr_array(M * (M > 0)) @ X.T,
    "stacks": lambda: T @ M + M @ T + RNG.normal(size=(2, 3, 3)) @ T,
    "broadcasts": lambda: cp.multiply(X, W) / W + V - S + cp.multiply(S, M[:2]),
    "indices": lambda: cp.hstack([X[1, ::-1], X[[0, 1], [2, 0]], V[W > 0.3], T[1, :, 2]]),
    "shapes": lambda: cp.reshape(X, (3, 2), order="F") + cp.reshape(X, (3, 2), order="C"),
    "axes": lambda: cp.transpose(T, (2, 0, 1)),
    "stacking": lambda: cp.concatenate([cp.vstack([X, V, W]), np.ones((4, 1))], axis=1),
    "sums": lambda: cp.sum(T, axis=(0, 2)) + cp.mean(X, axis=0) + cp.sum(X),
    "kept axes": lambda: cp.sum(X, axis=1, keepdims=True),
    "diagonals": lambda: cp.diag(V[:2], 1) + cp.diag(cp.diag(T[0])) + cp.trace(T[1]),
    "triangle": lambda: cp.upper_tri(T[0]),
    "kron": lambda: cp.kron(M[:, :2], X) + cp.kron(X, M[:, :2]),
    "convolve": lambda: cp.convolve(W[:2], V),
    "differences": lambda: cp.diff(X, axis=1) - cp.outer(W[:2], V[:2]),
    "constants": lambda: V + cp.abs(P) + cp.pos(P) + cp.min(P) + cp.norm1(P) + cp.cumsum(P),
    "constant powers": lambda: V + cp.square(P) + cp.sum_squares(P) + cp.quad_form(P, np.eye(3)),
}
QUADRATIC = {
    "form": lambda: cp.quad_form(V, np.eye(3) + 0.1) + W @ cp.square(V) + S**2,
    "axis": lambda: W @ cp.sum_squares(X, axis=0) + cp.quad_over_lin(V, 7),
}


def point(model, problem):
    values = {}
    for variable in model.variables():
        variable.value = RNG.normal(size=variable.shape)
        for index, value in np.ndenumerate(variable.value):
            values[variable.name() + (f"[{','.join(map(str, index))}]" if index else "")] = value
    return [values[name] for name in problem.column_names]


@pytest.mark.parametrize("name", AFFINE)
def test_affine_atoms(name):
    expression = AFFINE[name]()
    model = cp.Problem(cp.Minimize(0), [expression <= 0])
    problem = to_problem(model)
    x = point(model, problem)
    rows = [-side for side in problem.row_upper]
    for i, j, value in problem.matrix:
        rows[i] += value * x[j]
    assert rows == pytest.approx(np.ravel(expression.value, order="F").tolist())


@pytest.mark.parametrize("name", QUADRATIC)
def test_quadratic_atoms(name):
    model = cp.Problem(cp.Maximize(-QUADRATIC[name]()))
    problem = to_problem(model)
    x = point(model, problem)
    value = math.fsum(q * x[i] * x[j] / 2 for i, j, q in problem.quadratic)
    assert value == pytest.approx(model.objective.value)
