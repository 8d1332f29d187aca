import highspy
import pyomo.environ as pyo
from common import activity, finite, objective, run


def solve(model):
    m = pyo.ConcreteModel()
    columns = {column.name: column for column in model.columns}
    m.x = pyo.Var(
        list(columns),
        bounds=lambda _, name: (finite(columns[name].lower), finite(columns[name].upper)),
        domain=lambda _, name: pyo.Integers if columns[name].integer else pyo.Reals,
    )
    x = [m.x[name] for name in columns]
    for row in model.rows:
        body = activity(row, x)
        bounded = (finite(row.lower), body, finite(row.upper))
        m.add_component(row.name, pyo.Constraint(expr=bounded))
    m.profit = pyo.Objective(expr=objective(model, x), sense=pyo.maximize)
    for file in ("model.mps", "model.lp"):
        m.write(file, io_options={"symbolic_solver_labels": True})
    # Pyomo has no solver, but hands one the file.
    highs = highspy.Highs()
    highs.silent()
    highs.readModel("model.lp")
    highs.run()
    highs.writeSolution("answer.sol", 0)
    return highs.getObjectiveValue()


run(solve)
