from common import activity, finite, objective, run
from pyscipopt import Expr, ExprCons, Model


def solve(model):
    m = Model("awkward")
    m.hideOutput()
    x = [
        m.addVar(c.name, "I" if c.integer else "C", finite(c.lower), finite(c.upper))
        for c in model.columns
    ]
    for row in model.rows:
        m.addCons(
            ExprCons(Expr() + activity(row, x), finite(row.lower), finite(row.upper)), row.name
        )
    m.setObjective(objective(model, x), "maximize")
    m.writeProblem("model.lp")
    m.writeProblem("model.mps")
    m.optimize()
    m.writeBestSol("answer.sol")
    return m.getObjVal()


run(solve)
