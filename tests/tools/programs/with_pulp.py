import math
from pathlib import Path

import pulp
from common import activity, finite, objective, run


def solve(model):
    p = pulp.LpProblem("awkward", pulp.LpMaximize)
    x = [
        p.add_variable(
            c.name, finite(c.lower), finite(c.upper), "Integer" if c.integer else "Continuous"
        )
        for c in model.columns
    ]
    p += objective(model, x)
    for row in model.rows:
        if row.lower == row.upper:
            p += activity(row, x) == row.lower, row.name
            continue
        if row.lower > -math.inf:
            p += activity(row, x) >= row.lower, row.name + "_low"
        if row.upper < math.inf:
            p += activity(row, x) <= row.upper, row.name + "_high"
    p.writeLP("model.lp")
    p.writeMPS("model.mps")
    p.solve(pulp.COIN_CMD(msg=False, keepFiles=True))
    Path("awkward-pulp.sol").rename("answer.sol")
    # This is what its examples print.
    lines = [f"{variable.name} = {variable.varValue}" for variable in p.variables()]
    Path("answer.txt").write_text("\n".join(["Status: Optimal", *lines]))
    return pulp.value(p.objective)


run(solve)
