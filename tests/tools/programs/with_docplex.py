from contextlib import redirect_stdout
from pathlib import Path

from common import activity, is_ranged, objective, relation, run
from docplex.mp.model import Model


def solve(model):
    m = Model("awkward")
    m.parameters.threads = 1
    x = [
        (m.integer_var if c.integer else m.continuous_var)(
            max(c.lower, -m.infinity), min(c.upper, m.infinity), c.name
        )
        for c in model.columns
    ]
    for row in model.rows:
        if is_ranged(row):
            m.add_range(row.lower, activity(row, x), row.upper, row.name)
        else:
            m.add_constraint(relation(row, x), row.name)
    m.maximize(objective(model, x))
    solution = m.solve()
    m.export_as_lp("model.lp")
    m.export_as_mps("model.mps")
    solution.export("answer.json", format="json")
    solution.export_as_sol(".", "answer")
    solution.export_as_mst(".", "answer", write_level="all")
    Path("answer.txt").write_text(str(solution))
    with open("answer-printed.txt", "w") as file, redirect_stdout(file):
        m.print_solution()
    return solution.objective_value


run(solve)
