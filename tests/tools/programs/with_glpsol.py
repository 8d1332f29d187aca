import math
import re
import subprocess
from pathlib import Path

from common import run


def solve(model):
    """The model is in MathProg, where the names are subscripts."""
    x = [f"x{j}['{column.name}']" for j, column in enumerate(model.columns)]
    lines = []
    for j, column in enumerate(model.columns):
        parts = [f">= {column.lower}"] * (column.lower > -math.inf)
        parts += [f"<= {column.upper}"] * (column.upper < math.inf) + ["integer"] * column.integer
        lines.append(f"var x{j}{{{{'{column.name}'}}}} {', '.join(parts)};")
    costs = " + ".join(f"{column.cost} * {x[j]}" for j, column in enumerate(model.columns))
    lines.append(f"maximize profit: {costs} + {model.constant};")
    for i, row in enumerate(model.rows):
        body = " + ".join(f"{value} * {x[j]}" for j, value in row.terms)
        if row.lower == -math.inf:
            relation = f"{body} <= {row.upper}"
        elif row.upper == math.inf:
            relation = f"{body} >= {row.lower}"
        else:
            relation = f"{row.lower} <= {body} <= {row.upper}"
        lines.append(f"s.t. r{i}{{{{'{row.name}'}}}}: {relation};")
    Path("source.mod").write_text("\n".join([*lines, "end;", ""]))
    command = "glpsol -m source.mod --wlp model.lp --wfreemps model.mps --wmps model-fixed.mps"
    subprocess.run([*command.split(), "-w", "answer.sol", "-o", "answer.txt"], check=True)
    return re.search(r"profit = (\S+)", Path("answer.txt").read_text())[1]


run(solve)
