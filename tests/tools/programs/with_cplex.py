import math

import cplex
from common import is_ranged, run


def solve(model):
    m = cplex.Cplex()
    for stream in (m.set_log_stream, m.set_results_stream, m.set_warning_stream):
        stream(None)
    m.parameters.threads.set(1)
    m.objective.set_sense(m.objective.sense.maximize)
    m.objective.set_offset(model.constant)
    m.variables.add(
        obj=[c.cost for c in model.columns],
        lb=[max(c.lower, -cplex.infinity) for c in model.columns],
        ub=[min(c.upper, cplex.infinity) for c in model.columns],
        names=[c.name for c in model.columns],
    )
    for j, column in enumerate(model.columns):
        if column.integer:
            m.variables.set_types(j, "I")
    for row in model.rows:
        sense = "L" if row.lower == -math.inf else "G" if row.upper == math.inf else "E"
        m.linear_constraints.add(
            lin_expr=[list(zip(*row.terms, strict=True))],
            senses="R" if is_ranged(row) else sense,
            rhs=[row.upper if sense == "L" else row.lower],
            range_values=[row.upper - row.lower if is_ranged(row) else 0],
            names=[row.name],
        )
    for i, j, value in model.products:
        m.objective.set_quadratic_coefficients(i, j, 2 * value if i == j else value)
    m.solve()
    m.write("model.lp")
    m.write("model.mps")
    m.solution.write("answer.sol")
    return m.solution.get_objective_value()


run(solve)
