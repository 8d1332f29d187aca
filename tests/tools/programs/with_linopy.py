import math
from pathlib import Path

import linopy
from common import activity, objective, run


def solve(model):
    m = linopy.Model()
    x = [m.add_variables(c.lower, c.upper, name=c.name, integer=c.integer) for c in model.columns]
    for row in model.rows:
        if row.lower == row.upper:
            m.add_constraints(activity(row, x) == row.lower, name=row.name)
            continue
        if row.lower > -math.inf:
            m.add_constraints(activity(row, x) >= row.lower, name=row.name + " low")
        if row.upper < math.inf:
            m.add_constraints(activity(row, x) <= row.upper, name=row.name + " high")
    constant, model.constant = model.constant, 0  # linopy's objective holds none
    one = m.add_variables(1, 1, name="one")
    m.add_objective(objective(model, x) + constant * one, sense="max")
    m.to_file(Path("model.lp"), progress=False)
    m.to_file(Path("model.mps"), progress=False)
    m.solve("highs", io_api="lp", solution_fn="answer.sol", keep_files=True, output_flag=False)
    return m.objective.value


run(solve)
