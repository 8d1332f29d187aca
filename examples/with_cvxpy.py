"""Solve a CVXPY least-squares problem exactly."""

import cvxpy as cp
import numpy as np

from exactlp.bridges.cvxpy import exact
from exactlp.bridges.cvxpy_solver import ExactLP

A, b = np.array([[1, 2], [3, 1], [1, 1]]), np.array([1, 2, 0.5])
x = cp.Variable(2, name="x", nonneg=True)
budget = cp.sum(x) <= 0.7
model = cp.Problem(cp.Minimize(cp.sum_squares(A @ x - b)), [budget])

model.solve(solver=ExactLP())
print(model.status, model.value, x.value)
answer = exact(model)
print("exactly", answer.result.objective, *answer.value(x), answer.dual_value(budget))
