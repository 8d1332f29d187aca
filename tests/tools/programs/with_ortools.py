from pathlib import Path

from common import objective, run
from ortools.linear_solver import pywraplp


def solve(model):
    is_integer = any(column.integer for column in model.columns)
    solver = pywraplp.Solver.CreateSolver("SCIP" if is_integer else "GLOP")
    x = [solver.Var(c.lower, c.upper, c.integer, c.name) for c in model.columns]
    for row in model.rows:
        made = solver.Constraint(row.lower, row.upper, row.name)
        for j, value in row.terms:
            made.SetCoefficient(x[j], value)
    solver.Maximize(objective(model, x))
    solver.Solve()
    Path("model.lp").write_text(solver.ExportModelAsLpFormat(False))
    Path("model.mps").write_text(solver.ExportModelAsMpsFormat(False, False))
    # It writes no answer file, so this is what its examples print.
    lines = [f"Objective value = {solver.Objective().Value()}"]
    lines += [f"{variable.name()} = {variable.solution_value()}" for variable in x]
    Path("answer.txt").write_text("\n".join(["Solution:", *lines]))
    return solver.Objective().Value()


run(solve)
