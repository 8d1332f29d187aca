"""Solve a PuLP model exactly, and certify what HiGHS says about it."""

import pulp

import exactlp
from exactlp.bridges.pulp import ExactLP

model = pulp.LpProblem("workshop", pulp.LpMaximize)
chairs, tables = model.add_variable("chairs", 0), model.add_variable("tables", 0)
model += 45 * chairs + 80 * tables
model += 0.7 * chairs + 2.1 * tables <= 90, "wood"
model += 1.3 * chairs + 1.5 * tables <= 110, "labour"

solver = ExactLP()
model.solve(solver)
print(solver.result.status, chairs.value(), "exactly", solver.result.x["chairs"])
model.solve(pulp.HiGHS(msg=False))
print(exactlp.certify(model))
