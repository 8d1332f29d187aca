from pathlib import Path

import xpress as xp
from common import activity, is_ranged, objective, relation, run


def solve(model):
    p = xp.problem("awkward")
    p.controls.outputlog, p.controls.threads = 0, 1
    x = [
        p.addVariable(
            name=c.name,
            lb=max(c.lower, -xp.infinity),
            ub=min(c.upper, xp.infinity),
            vartype=xp.integer if c.integer else xp.continuous,
        )
        for c in model.columns
    ]
    for row in model.rows:
        if is_ranged(row):
            made = xp.constraint(body=activity(row, x), lb=row.lower, ub=row.upper, name=row.name)
        else:
            made = xp.constraint(relation(row, x), name=row.name)
        p.addConstraint(made)
    p.setObjective(objective(model, x), sense=xp.maximize)
    p.optimize()
    p.writeProb("model.lp", "l")
    p.writeProb("model.mps", "")
    p.writeSlxSol("answer.slx", "")
    if not any(column.integer for column in model.columns):
        p.writeSlxSol("answer-duals.slx", "dsr")
    p.writePrtSol("answer.prt", "")
    if not model.products:  # the barrier method sets small reduced costs to 0
        p.writeSol("answer", "")
        Path("answer.hdr").unlink()
    return p.attributes.objval


run(solve)
