import gurobipy as gp
from common import activity, is_ranged, objective, relation, run


def solve(model):
    m = gp.Model("awkward")
    m.Params.OutputFlag, m.Params.Threads, m.Params.JSONSolDetail = 0, 1, 1
    x = [
        m.addVar(c.lower, c.upper, vtype="I" if c.integer else "C", name=c.name)
        for c in model.columns
    ]
    for row in model.rows:
        if is_ranged(row):
            m.addRange(activity(row, x), row.lower, row.upper, row.name)
        else:
            m.addConstr(relation(row, x), row.name)
    m.setObjective(objective(model, x), gp.GRB.MAXIMIZE)
    m.optimize()
    for file in ("model.lp", "model.mps", "answer.sol", "answer.json"):
        m.write(file)
    return m.ObjVal


run(solve)
