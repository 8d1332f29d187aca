import math
import re
import subprocess
from pathlib import Path

from common import run


def solve(model):
    """The model is in lp_solve's own LP format, which takes few odd characters in a name."""
    x = [re.sub(r"[-+>, ]", "_", column.name) for column in model.columns]
    costs = " ".join(f"{c.cost:+} {x[j]}" for j, c in enumerate(model.columns) if c.cost)
    lines = [f"max: {costs} {model.constant:+};"]
    for row in model.rows:
        name = re.sub(r"[-+>, ]", "_", row.name)
        body = " ".join(f"{value:+} {x[j]}" for j, value in row.terms)
        low, high = max(row.lower, -1e30), min(row.upper, 1e30)
        lines.append(
            f"{name}: {body} = {low};" if low == high else f"{name}: {low} <= {body} <= {high};"
        )
    for name, column in zip(x, model.columns, strict=True):
        lines.append(f"{name} >= {max(column.lower, -1e30)};")
        lines += [f"{name} <= {column.upper};"] * (column.upper < math.inf)
    lines += [f"int {name};" for name, c in zip(x, model.columns, strict=True) if c.integer]
    Path("source.txt").write_text("\n".join(lines))
    command = "lp_solve -S4 source.txt -wfmps model.mps -wmps model-fixed.mps"
    printed = subprocess.run(command.split(), check=True, capture_output=True, text=True).stdout
    Path("answer.txt").write_text(printed)
    return re.search(r"Value of objective function: (\S+)", printed)[1]


run(solve)
